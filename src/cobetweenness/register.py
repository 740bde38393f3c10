"""`G.co_betweenness()` on the host libraries' graph classes."""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable
from typing import Any

from .adapters import HOSTS
from .measures.flows import flows
from .measures.pairs import co_betweenness, edge_co_betweenness


def register() -> None:
    """Add `G.co_betweenness()`, `.edge_co_betweenness()` and `.flows()` to the graph libraries.

    NetworkX also gets the dispatchable `nx.co_betweenness` and `nx.edge_co_betweenness`.
    Calling it again does no harm.

    Returns
    -------
    None

    See Also
    --------
    co_betweenness, edge_co_betweenness, flows

    Notes
    -----
    It imports each graph library that is installed, which can take a second.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.register()
    >>> cb.datasets.karate().co_betweenness().top(1)[0][:2]
    (1, 32)
    """
    for name in HOSTS:
        try:
            library = importlib.import_module(name)
        except ImportError:
            continue
        for function in _METHODS:
            method = _IGRAPH_METHODS[function] if name == "igraph" else function
            setattr(library.Graph, function.__name__, method)
        if name == "networkx":
            from .backend import dispatchable

            library.co_betweenness = dispatchable.co_betweenness  # type: ignore[attr-defined]
            library.edge_co_betweenness = dispatchable.edge_co_betweenness  # type: ignore[attr-defined]


def _with_igraph_spelling(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def method(graph: Any, weight: Any = None, *, weights: Any = None, **options: Any) -> Any:
        if weight is not None and weights is not None:
            raise TypeError("give weight or weights, not both")
        return function(graph, weight if weights is None else weights, **options)

    # Pickle finds a function by its module and name.
    method.__module__, method.__qualname__ = __name__, f"igraph_{function.__name__}"
    globals()[method.__qualname__] = method
    return method


_METHODS: tuple[Callable[..., Any], ...] = (co_betweenness, edge_co_betweenness, flows)
_IGRAPH_METHODS = {function: _with_igraph_spelling(function) for function in _METHODS}
