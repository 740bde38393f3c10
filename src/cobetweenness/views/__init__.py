"""Pictures from plain data: points, links, values and names. Nothing here knows a result."""

from __future__ import annotations

from typing import Any

FIGURE: dict[str, Any] = {"figsize": (9, 7.5), "layout": "constrained"}


def axes_or_new(ax: Any) -> Any:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(**FIGURE).add_subplot()
