"""Pictures from plain data: points, edges, values and names. Nothing here knows a result."""

from __future__ import annotations

from typing import Any

FIGURE: dict[str, Any] = {"figsize": (10, 7.5), "layout": "constrained"}
OURS = "cobetweenness"  # the id of a figure that may take the shape of what it shows


def first_axes(figure: Any) -> Any:
    figure.set_gid(OURS)
    return figure.add_subplot()


def axes_or_new(ax: Any) -> Any:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return first_axes(pyplot.figure(**FIGURE))
