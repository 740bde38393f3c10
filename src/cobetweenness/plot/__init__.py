"""Pictures of a result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import checks
from ..labels import EdgeLabels
from . import heatmap, network

if TYPE_CHECKING:
    from ..result import CoBetweenness

FIGURE: dict[str, Any] = {"figsize": (9, 7.5), "layout": "constrained"}


def draw(result: CoBetweenness, ax: Any, pos: Any, kind: str, edge: Any, max_pairs: int) -> Any:
    if kind not in ("network", "heatmap"):
        raise ValueError(f"kind must be 'network' or 'heatmap', not {kind!r}")
    max_pairs = checks.whole_number(max_pairs, "max_pairs", 1)
    labels = result._labels
    if edge is not None and not (kind == "network" and isinstance(labels, EdgeLabels)):
        raise ValueError("edge= is for the network picture of an edge result")
    chosen = None if edge is None else labels.find(edge)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(**FIGURE).add_subplot()
    if not len(result):
        ax.set_title(result._title())
    elif kind == "heatmap":
        heatmap.draw(result, ax)
    elif isinstance(labels, EdgeLabels):
        network.draw_edges(result, labels, ax, pos, chosen)
    else:
        network.draw_vertices(result, ax, pos, max_pairs)
    return ax
