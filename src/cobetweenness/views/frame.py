"""What surrounds a network: a map has axes and a scale bar, and a layout has neither."""

from __future__ import annotations

from typing import Any

import numpy as np
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from .._utils.formatting import number
from . import OURS, legend
from .chart import Chart
from .scene import Frame, Scene


def set_up(ax: Any, chart: Chart, legend_height: float) -> float:
    """Prepare the axes, and return the width in points of the picture with its legend."""
    figure, scene, points = ax.figure.figure, chart.scene, chart.close_up
    if points is None:
        points = np.concatenate([scene.points, *scene.lines])
    if scene.frame is Frame.LAYOUT:
        ax.set_axis_off()
    else:
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.tick_params(labelsize=7, colors="#777777", length=2)
        ax.locator_params(nbins=4)
        ax.spines[:].set_color("#dddddd")
    if scene.frame is Frame.GLOBE:
        ax.xaxis.set_major_formatter("{x:.7g}°")
        ax.yaxis.set_major_formatter("{x:.7g}°")
    if len(points):
        low, high, stretch = points.min(axis=0), points.max(axis=0), np.array([1, scene.aspect])
        size = (high - low) * stretch
        margin = np.array([0.07, 0.05] if len(scene.points) < 400 else [0.02, 0.04])
        margin = margin * (size.max() or 1)
        ax.update_datalim([low - margin / stretch, high + margin / stretch])
        ax.margins(0)
        ax.set_aspect(scene.aspect, adjustable="datalim")
        if figure.get_gid() == OURS:
            width, height = size + 2 * margin
            inches = max(7.2 * height / width, legend_height / 72) + 1.3
            figure.set_figheight(np.clip(inches, 5, max(9, legend_height / 72 + 1.3)))
    return make_room(ax)


def make_room(ax: Any) -> float:
    """Leave room for the legend and the words, and return the whole width in points."""
    figure, box = ax.figure.figure, ax.get_position(original=True)
    if figure.get_layout_engine() is None:  # nothing else makes room for the legend and the words
        ax.set_position([box.x0, box.y0 + 0.05 * box.height, 0.7 * box.width, 0.85 * box.height])
        return float(box.width * ax.figure.bbox.width * 72 / figure.dpi)
    columns = ax.get_gridspec().ncols if ax.get_gridspec() else 1
    return float(ax.figure.bbox.width * 72 / figure.dpi / columns - 60)


def add_scale_bar(ax: Any, scene: Scene) -> list[np.ndarray]:
    """Put a map's scale bar in the emptier lower corner, and return its box in a list."""
    if scene.frame is Frame.LAYOUT:
        return []
    length = legend.round_below(abs(np.diff(ax.get_xlim())[0]) * (scene.metres or 1) / 5)
    text = f"{number(length)} units"
    if scene.metres is not None:
        text = f"{number(length / 1000)} km" if length >= 1000 else f"{number(length)} m"
    x, y = ax.transLimits.transform(scene.points).T
    is_left = np.sum((y < 0.1) & (x < 0.3)) <= np.sum((y < 0.1) & (x > 0.7))
    bar = AnchoredSizeBar(
        ax.transData, length / (scene.metres or 1), text, f"lower {'left' if is_left else 'right'}",
        frameon=False, label_top=True, borderpad=0.6, sep=3, fontproperties={"size": 8},
    )  # fmt: skip
    bar.set(gid="scale", in_layout=False, zorder=6)
    ax.add_artist(bar)
    return [bar.get_window_extent().extents]
