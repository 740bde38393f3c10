"""Loads on a network: links as wide, and vertices as large, as what they carry."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from . import network, text
from .scene import Band, Scene, shifted

_MARK = "#111111"
_MOST_NAMED = 20


class Marked(NamedTuple):
    vertices: np.ndarray
    edges: np.ndarray
    meaning: str


def draw(
    ax: Any, scene: Scene, bands: list[Band], of_edges: bool, marked: Marked, caption: text.Caption
) -> None:
    network.set_frame(ax, np.concatenate([scene.points, *scene.lines]), scene.frame)
    network.draw_backdrop(ax, scene.lines)
    is_small = len(scene.points) <= network.ALL_VERTICES_UP_TO
    total = np.sum([band.values.clip(0) for band in bands], axis=0)
    largest = float(total.max(initial=0)) or 1
    widest = _widest(scene)
    keys = [
        Line2D([], [], color=band.color, linewidth=4, label=band.meaning)
        for band in bands
        if len(bands) > 1
    ]
    areas, importance = np.full(len(scene.points), 14.0 if is_small else 0), total
    if of_edges:
        importance = np.bincount(scene.ends.ravel(), total.repeat(2), len(scene.points))
        keys += [
            Line2D(
                [],
                [],
                color="#777777",
                linewidth=widest * x / largest,
                label=f"{x:,.12g}",
                solid_capstyle="butt",
            )
            for x in _round_values(largest)
        ]
    else:
        areas = areas + 7 * widest**2 * total / largest
        keys += [
            Line2D(
                [],
                [],
                color=bands[0].color,
                marker="o",
                linestyle="",
                label=f"{x:,.12g}",
                markersize=widest * (7 * x / largest) ** 0.5,
            )
            for x in _round_values(largest)
        ]
    if len(marked.vertices) + len(marked.edges):
        marker = "o" if len(marked.vertices) else ""
        style: Any = "-" if len(marked.edges) else ""
        keys.append(
            Line2D(
                [],
                [],
                color=_MARK,
                linewidth=4,
                linestyle=style,
                marker=marker,
                markerfacecolor="none",
                markeredgewidth=2,
                markersize=10,
                label=marked.meaning,
            )
        )
    ax.legend(
        handles=keys, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, labelspacing=1.3
    )
    text.set_title(ax, caption)

    if of_edges:
        _draw_bands(ax, scene, bands, widest / largest, marked.edges)
    color = "#555555" if of_edges else bands[0].color
    ax.scatter(*scene.points.T, s=areas, c=color, alpha=0.85, linewidths=0, zorder=4)
    areas[marked.vertices] = (np.sqrt(areas[marked.vertices]) + 7) ** 2
    ring = {"facecolors": "none", "edgecolors": _MARK, "linewidths": 2, "zorder": 5}
    ax.scatter(*scene.points[marked.vertices].T, s=areas[marked.vertices], **ring)

    pointed_out = np.unique(np.r_[marked.vertices, scene.ends[marked.edges].ravel()])[:_MOST_NAMED]
    order = pointed_out
    if is_small and not all(name.isdecimal() and len(name) > 5 for name in scene.names):
        by_load = np.argsort(-importance, kind="stable")
        order = np.r_[pointed_out, by_load[~np.isin(by_load, pointed_out)]]
    names = [text.short(scene.names[i]) for i in order]
    heavy = scene.points[scene.ends[:200]] if is_small else np.empty((0, 2, 2))
    if names:
        text.place_names(ax, names, scene.points[order], areas[order].clip(widest**2), heavy)


def _widest(scene: Scene) -> float:
    """In points: so that the usual link is longer than it is wide."""
    if not len(scene.ends):
        return 10
    spans = np.hypot(*(scene.points[scene.ends[:, 0]] - scene.points[scene.ends[:, 1]]).T)
    extent = np.ptp(scene.points, axis=0).max() or 1
    return float(np.clip(120 * np.median(spans) / extent, 5, 10))


def _round_values(largest: float) -> list[float]:
    first = float(f"{largest:.1g}")
    return [first, first / 2, first / 5]


def _draw_bands(
    ax: Any, scene: Scene, bands: list[Band], points_per_load: float, marked: np.ndarray
) -> None:
    """Bands lie side by side: to the right of a directed link, and around an undirected one."""
    ax.figure.figure.draw_without_rendering()  # settles the scale
    left, right = ax.transData.transform([[0, 0], [1, 0]])[:, 0]
    x_per_point = ax.figure.dpi / 72 / (right - left)
    widths = np.array([band.values.clip(0) for band in bands]) * points_per_load
    widths[widths > 0] = widths[widths > 0].clip(0.25 if len(scene.lines) > 2000 else 0.7)
    widths[:, marked] = 0
    own = np.zeros(len(scene.lines))
    own[marked] = np.maximum(sum(band.values[marked] for band in bands) * points_per_load, 2.5)
    layers = [*zip(widths, (band.color for band in bands), strict=True), (own, _MARK)]
    start = np.full(len(own), 0.25) if scene.directed else -(widths.sum(axis=0) + own) / 2
    for width, color in layers:
        drawn = width.nonzero()[0]
        distances = (start + width / 2)[drawn] * x_per_point
        lines = shifted([scene.lines[i] for i in drawn], distances, scene.aspect)
        style: dict[str, Any] = {"capstyle": "round", "joinstyle": "round", "zorder": 3}
        ax.add_collection(LineCollection(lines, linewidths=width[drawn], colors=color, **style))
        start = start + width
