"""The legend: an entry for each size, width and colour of a picture."""

from __future__ import annotations

import math
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from .._utils.formatting import number
from .chart import VertexGroups
from .text import PLAIN, short, wrapped

WIDTH = 165  # points, about
_TEXT_WIDTH = WIDTH - 30
# matplotlib's marker, and the size at which it has a disc's area
SHAPES = {
    "circle": ("o", 1), "square": ("s", 0.89), "triangle": ("^", 1.25), "diamond": ("D", 0.89),
    "hex": ("h", 1.1), "inverted_triangle": ("v", 1.25), "plus": ("P", 1.19),
}  # fmt: skip


def round_below(value: float) -> float:
    """The largest of 1, 2, 5, 10 and so on that is no greater."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (0.5, 1, 2, 5) if step * power <= value * (1 + 1e-9))


def samples(largest: float) -> list[float]:
    half = round_below(largest / 2)
    return [largest, half, round_below(half / 4)]


class Legend:
    def __init__(self) -> None:
        self._entries: list[Line2D] = []
        self._headings: list[int] = []

    def heading(self, text: str) -> None:
        self._headings.append(len(self._entries))
        self._entries.append(Line2D([], [], linestyle="", label=wrapped(text, _TEXT_WIDTH, 8.5)))

    def line(self, text: str, color: str, width: float, detail: str = "", **style: Any) -> None:
        style |= {"color": color, "linewidth": width, "solid_capstyle": "butt"}
        lines = [wrapped(short(part, 80), _TEXT_WIDTH, 8.5) for part in (text, detail) if part]
        self._entries.append(Line2D([], [], label="\n".join(lines), **style))

    def dot(self, text: str, fill: str, size: float, marker: Any = "o", **style: Any) -> None:
        outline = {"markeredgecolor": "#333333", "markeredgewidth": 0.5} | style
        self.line(text, fill, 0, "", marker=marker, markersize=size, linestyle="", **outline)

    def widths(self, meaning: str, color: str, largest: float, widest: float) -> None:
        self.heading(meaning)
        for value in samples(largest):
            self.line(number(value), color, widest * value / largest)

    def groups(self, groups: VertexGroups) -> None:
        self.heading(f"Vertices by {short(groups.title)}")
        for name, fill, shape in groups.swatches:
            self.dot(name, fill, 8 * SHAPES[shape][1], SHAPES[shape][0])

    def height(self) -> float:
        """About how many points the legend takes from top to bottom."""
        return sum(18 + 10 * str(entry.get_label()).count("\n") for entry in self._entries)

    def draw(self, ax: Any, gap: float = 5) -> None:
        """Draw the legend so many points to the right of the picture."""
        if not self._entries:
            return
        beside = ax.transAxes + ScaledTranslation(gap / 72, 0, ax.figure.dpi_scale_trans)
        legend = ax.legend(
            self._entries, [entry.get_label() for entry in self._entries], loc="upper left",
            bbox_to_anchor=(1, 1), bbox_transform=beside, frameon=False, labelspacing=0.9,
            fontsize=8.5, handlelength=3, borderaxespad=0,
        )  # fmt: skip
        rows = legend.legend_handles, legend.get_texts(), self._entries
        for i, (handle, text, entry) in enumerate(zip(*rows, strict=True)):
            text.set(
                **PLAIN,
                multialignment="left",
                fontweight="bold" if i in self._headings else "normal",
            )
            box = next(x for x in legend.findobj() if handle in x.get_children())
            if i in self._headings:
                box.width = -legend.handletextpad * text.get_fontsize()
            elif entry.get_marker() != "None":  # a large disc needs a taller row
                box.height = max(box.height, entry.get_markersize() - 4)
                handle.set_ydata([box.height / 2] * len(handle.get_xdata()))
