"""`nx.co_betweenness` and `nx.edge_co_betweenness`.

They live at the top of a module, so that pickle finds them in a process that never registered.
"""

from __future__ import annotations

from typing import Any

import networkx as nx

from ..measures import pairs


def _dispatchable(function: Any) -> Any:
    dispatched = nx._dispatchable(function)  # noqa: SLF001 (its only name)
    dispatched.__module__ = __name__
    return dispatched


co_betweenness = _dispatchable(pairs.co_betweenness)
edge_co_betweenness = _dispatchable(pairs.edge_co_betweenness)
