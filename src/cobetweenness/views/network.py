"""The paper's pictures of vertices, and the traffic that links share with one link."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import FancyArrowPatch

from . import text
from .scene import Frame, aspect
from .text import Caption

ALL_VERTICES_UP_TO = 80
_LINK, _VERTEX, _CHOSEN, _UNUSED = "#2b5d8a", "#f2b84b", "#d1342f", "#d9d9d9"


class Vertices(NamedTuple):
    points: np.ndarray
    names: list[str]
    importance: np.ndarray  # the order in which names get room
    frame: Frame = Frame.LAYOUT

    @property
    def are_few(self) -> bool:
        return len(self.names) <= ALL_VERTICES_UP_TO


class Links(NamedTuple):
    ends: np.ndarray  # [link, 2], as positions among the vertices
    values: np.ndarray
    directed: bool
    lines: list[np.ndarray] | None = None  # where they are not straight


def draw_pairs(ax: Any, vertices: Vertices, pairs: Links, sized: bool, caption: Caption) -> None:
    """Links as wide as their values; with `sized`, vertices as large as their importance."""
    points, importance = vertices.points, vertices.importance
    areas = np.full(len(points), 130.0 if vertices.are_few else 40.0)
    if sized:
        largest = 900 if vertices.are_few else 300
        areas = 18 + largest * importance / (importance.max(initial=0) or 1)
    strengths = pairs.values / (pairs.values.max(initial=0) or 1)
    if pairs.directed:
        for (u, v), strength in zip(pairs.ends, strengths, strict=True):
            _arrow(ax, points[u], points[v], 0.3 + 3 * strength, (_LINK, 0.25 + 0.6 * strength), 7)
    else:
        colors = [(_LINK, 0.3 + 0.6 * strength) for strength in strengths]
        widths = 0.4 + (8 if sized else 5) * strengths
        ax.add_collection(
            LineCollection(list(points[pairs.ends]), linewidths=widths, colors=colors)
        )
    most_names = ALL_VERTICES_UP_TO if vertices.are_few else 25
    finish(ax, vertices, areas, most_names, points[pairs.ends[strengths > 0.15]], caption)


def draw_shared(
    ax: Any, vertices: Vertices, links: Links, chosen: int, meaning: str, caption: Caption
) -> None:
    """Each link shaded by its value, and the chosen one in red."""
    shared, is_small = links.values, vertices.are_few
    order = np.argsort(shared, kind="stable")
    order = order[order != chosen]
    scale = Normalize(0, shared[order].max(initial=0) or 1)
    shades = ListedColormap(colormaps["Blues"](np.linspace(0.35, 1, 256)))
    colors: list[Any] = [shades(scale(x)) if x else _UNUSED for x in shared[order]] + [_CHOSEN]
    widths = np.r_[1 + 4 * scale(shared[order]), 5.5] * (1 if is_small else 0.6)
    segments = vertices.points[links.ends[np.r_[order, chosen]]]
    if links.lines is not None:
        lines = [links.lines[i] for i in (*order, chosen)]
        ax.add_collection(LineCollection(lines, linewidths=widths, colors=colors))
    elif links.directed and is_small:
        for (start, end), width, color in zip(segments, widths, colors, strict=True):
            _arrow(ax, start, end, 0.7 * width, color, 5)
    else:
        ax.add_collection(LineCollection(list(segments), linewidths=widths, colors=colors))
    bar = f"{meaning} the red link"
    ax.figure.colorbar(ScalarMappable(scale, shades), ax=ax, shrink=0.6, label=bar)
    areas = np.full(len(vertices.names), 50.0 if is_small else 0.0)
    finish(ax, vertices, areas, ALL_VERTICES_UP_TO if is_small else 2, segments[-200:], caption)


def _arrow(ax: Any, start: Any, end: Any, width: float, color: Any, gap: float) -> None:
    """Bent a little, so that the two directions lie apart."""
    arrow = FancyArrowPatch(
        start, end, arrowstyle="-|>", connectionstyle="arc3,rad=0.1", mutation_scale=8 + 2 * width,
        linewidth=width, color=color, shrinkA=gap, shrinkB=gap,
    )  # fmt: skip
    ax.add_patch(arrow)


def draw_backdrop(ax: Any, lines: list[np.ndarray]) -> None:
    width = 1.0 if len(lines) < 2000 else 0.3
    ax.add_collection(LineCollection(lines, linewidths=width, colors="#c8c8c8", zorder=1))


def set_frame(ax: Any, points: np.ndarray, frame: Frame) -> None:
    """A map keeps the data's own coordinates on its axes."""
    if frame is Frame.LAYOUT:
        ax.set_axis_off()
    else:
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.tick_params(labelsize=8, colors="#555555")
        ax.locator_params(nbins=6)
    if frame is Frame.GLOBE:
        ax.set(xlabel="longitude", ylabel="latitude")
    if len(points):
        low, high, stretch = points.min(axis=0), points.max(axis=0), aspect(frame, points)
        extent = ((high - low) * [1, stretch]).max() or 1
        margin = (
            np.array([0.13 if len(points) <= ALL_VERTICES_UP_TO else 0.04, 0.06 / stretch]) * extent
        )
        ax.set(xlim=(low[0] - margin[0], high[0] + margin[0]), aspect=stretch)
        ax.set(ylim=(low[1] - margin[1], high[1] + margin[1]))


def finish(
    ax: Any,
    vertices: Vertices,
    areas: np.ndarray,
    most_names: int,
    heavy_links: np.ndarray,
    caption: Caption,
) -> None:
    """Draw the vertices, frame the picture, and name as many as find room."""
    points, names, importance, frame = vertices
    ax.scatter(*points.T, s=areas, c=_VERTEX, edgecolors="#5b4410", linewidths=0.6, zorder=3)
    set_frame(ax, points, frame)
    # Set at its longest for now, so that the layout does not move under the names.
    text.set_title(ax, caption.adding(f"{most_names} named") if names[most_names:] else caption)
    if not names:
        return
    order = np.argsort(-importance, kind="stable")
    labels = [text.short(names[i]) for i in order[:most_names]]
    named = text.place_names(ax, labels, points[order], areas[order], heavy_links)
    if named < len(names):
        text.set_title(ax, caption.adding(f"{named} named"))
