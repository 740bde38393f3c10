"""A dot plot: a row for each pair, with its value and what the checks say of it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter
from matplotlib.transforms import ScaledTranslation

from .._utils.formatting import number
from . import OURS, colors, fonts, frame, legend, text
from .chart import DotPlot, VertexGroups, capitalized

# The fill, the marker and its size in points.
_DOTS = {
    "expected": ("white", "D", 5.5),
    "other": (colors.LOAD, "s", 6),
    "value": (colors.SHARED, "o", 7.5),
}
_BARS = {"spread": ("#eebf99", 6), "error": (colors.MARKED, 1.2)}  # the colour and the width
_ROW, _NOTE, _SWATCH = 21, 70, 13  # points: a row's height, and the widths of columns


def draw(ax: Any, plot: DotPlot) -> None:
    names = [f"{text.short(u, 40)} {sign} {text.short(v, 40)}" for u, sign, v in plot.names]
    words = [*plot.caption[:2], *plot.caption.facts, *names, *(x.meaning for x in plot.series)]
    if plot.groups:
        words += [plot.groups.title, *(swatch.name for swatch in plot.groups.swatches)]
    with fonts.covering(ax, words):
        _draw(ax, plot, names)


def _draw(ax: Any, plot: DotPlot, names: list[str]) -> None:
    rows, key, figure = np.arange(len(names)), legend.Legend(), ax.figure.figure
    for style, meaning, values, highs in plot.series:
        if highs is None:
            fill, marker, size = _DOTS[style]
            outline = {"edgecolors": "#333333", "linewidths": 0.5, "clip_on": False}
            level = 3 + list(_DOTS).index(style)
            ax.scatter(
                values, rows, size**2, fill, marker=marker, zorder=level, gid=style, **outline
            )
            key.dot(meaning, fill, size, marker)
        else:
            color, width = _BARS[style]
            ax.hlines(rows, values, highs, color, linewidth=width, zorder=2, gid=style)
            key.line(meaning, color, width)
    if plot.threshold:
        meaning, value = plot.threshold
        ax.axvline(value, color="#333333", linewidth=1, linestyle="--", gid="threshold")
        key.line(meaning, "#333333", 1, linestyle="--")
    if plot.groups:
        key.groups(plot.groups)
        _draw_groups(ax, plot.groups)
    ax.set_yticks(rows, names, fontsize=9, **text.PLAIN)
    ax.tick_params("y", length=0, pad=11 + 2 * _SWATCH * bool(plot.groups))
    ax.tick_params("x", labelsize=8)
    ax.set(xlim=(0, None), ylim=(max(len(rows), 1) - 0.5, -1.2), axisbelow=True)
    ax.xaxis.set_major_formatter(FuncFormatter(lambda x, _: number(x)))
    ax.set_xlabel(capitalized(plot.quantity), fontsize=9, **text.PLAIN)
    ax.grid(axis="y", color="#eeeeee")
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color("#bbbbbb")
    for column, (heading, cells) in enumerate(plot.notes.items(), 1):
        for row, cell in enumerate([heading, *cells], -1):
            ax.annotate(
                cell, (1, max(row, -0.8)), (column * _NOTE, 0), ax.get_yaxis_transform(),
                "offset points", ha="right", va="center", fontsize=8.5, gid="note",
                fontweight="bold" if row < 0 else "normal", annotation_clip=False, **text.PLAIN,
            )  # fmt: skip
    if figure.get_gid() == OURS:
        figure.set_figheight(max(_ROW * (len(rows) + 1), key.height()) / 72 + 1.9)
    widest_name = max((x.get_window_extent().width for x in ax.get_yticklabels()), default=0)
    text.write_caption(ax, plot.caption, frame.make_room(ax) - widest_name * 72 / figure.dpi)
    key.draw(ax, _NOTE * len(plot.notes) + 12)


def _draw_groups(ax: Any, groups: VertexGroups) -> None:
    """Put the swatches of u and of v between each row's name and the axis."""
    for end, codes in enumerate(groups.codes):
        shift = ScaledTranslation((end - 2) * _SWATCH / 72, 0, ax.figure.dpi_scale_trans)
        beside = ax.get_yaxis_transform() + shift
        for code, (_, fill, shape) in enumerate(groups.swatches):
            rows, (marker, factor) = (codes == code).nonzero()[0], legend.SHAPES[shape]
            ax.plot(
                0 * rows, rows, marker, color=fill, markersize=8 * factor, transform=beside,
                markeredgecolor="#333333", markeredgewidth=0.5, clip_on=False, scalex=False,
                in_layout=False, gid="groups",
            )  # fmt: skip
