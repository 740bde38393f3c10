"""The paper's pictures of vertices, and the traffic that links share with one link."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.patches import FancyArrowPatch

from ..labels import EdgeLabels
from . import layout, text

if TYPE_CHECKING:
    from ..result import CoBetweenness

_ALL_VERTICES_UP_TO = 80
_LINK, _VERTEX, _CHOSEN, _UNUSED = "#2b5d8a", "#f2b84b", "#d1342f", "#d9d9d9"


class _Vertices(NamedTuple):
    points: np.ndarray
    areas: np.ndarray
    names: list[Any]
    importance: np.ndarray  # the order in which names get room
    most_names: int


def draw_vertices(result: CoBetweenness, ax: Any, pos: Any, max_pairs: int) -> None:
    ranked = list(result._ranking(max_pairs + 1))
    pairs = ranked[:max_pairs][::-1]  # the strongest are drawn last
    ends = np.array([pair[:2] for pair in pairs], int).reshape(-1, 2)
    values = np.array([pair[2] for pair in pairs])
    shown = np.arange(len(result)) if len(result) <= _ALL_VERTICES_UP_TO else np.unique(ends)
    ends = shown.searchsorted(ends)
    has_arcs = result._measure == "conditional"
    if pos is not None:
        points = layout.given(pos, result._labels, shown.tolist())
    else:
        points = layout.circle(len(shown)) if has_arcs else layout.spread(len(shown), ends)

    betweenness = result.betweenness[shown]
    areas = np.full(len(shown), 130.0 if len(shown) <= _ALL_VERTICES_UP_TO else 40.0)
    if result._measure == "raw":
        largest = 900 if len(shown) <= _ALL_VERTICES_UP_TO else 300
        areas = 18 + largest * betweenness / (betweenness.max(initial=0) or 1)
    strengths = values / (values.max(initial=0) or 1)
    if has_arcs:
        for (u, v), strength in zip(ends, strengths, strict=True):
            _arrow(ax, points[v], points[u], 0.3 + 3 * strength, (_LINK, 0.25 + 0.6 * strength), 7)
    else:
        colors = [(_LINK, 0.3 + 0.6 * strength) for strength in strengths]
        widths = 0.4 + (8 if result._measure == "raw" else 5) * strengths
        ax.add_collection(LineCollection(list(points[ends]), linewidths=widths, colors=colors))
    remarks = [
        f"the {max_pairs:,} strongest pairs" * (len(ranked) > max_pairs),
        f"{len(shown):,} vertices drawn" * (len(shown) < len(result)),
        "an arc from v to u is C(u|v)" * has_arcs,
        f"widest link: {values.max():,.4g}" if len(values) else "no pair shares a path",
    ]
    names = [result._labels.names[i] for i in shown.tolist()]
    heavy = points[ends[strengths > 0.15]]
    most_names = _ALL_VERTICES_UP_TO if len(shown) <= _ALL_VERTICES_UP_TO else 25
    vertices = _Vertices(points, areas, names, betweenness, most_names)
    _finish(ax, vertices, heavy, result._title(), remarks)


def draw_edges(
    result: CoBetweenness, labels: EdgeLabels, ax: Any, pos: Any, chosen: int | None
) -> None:
    chosen = int(result.betweenness.argmax()) if chosen is None else chosen
    shared = result._block(slice(None), slice(chosen, chosen + 1))[:, 0].astype(float)
    shown, ends = np.unique(np.r_[labels.tails, labels.heads], return_inverse=True)
    ends = ends.reshape(2, -1).T
    if pos is None:
        points = layout.spread(len(shown), ends)
    else:
        points = layout.given(pos, labels.vertices, shown.tolist())

    is_small = len(shown) <= _ALL_VERTICES_UP_TO
    order = np.argsort(shared, kind="stable")
    order = order[order != chosen]
    scale = Normalize(0, shared[order].max(initial=0) or 1)
    shades = ListedColormap(colormaps["Blues"](np.linspace(0.35, 1, 256)))
    colors: list[Any] = [shades(scale(x)) if x else _UNUSED for x in shared[order]] + [_CHOSEN]
    widths = np.r_[1 + 4 * scale(shared[order]), 5.5] * (1 if is_small else 0.6)
    segments = points[ends[np.r_[order, chosen]]]
    if labels.directed and is_small:
        for (start, end), width, color in zip(segments, widths, colors, strict=True):
            _arrow(ax, start, end, 0.7 * width, color, 5)
    else:
        ax.add_collection(LineCollection(list(segments), linewidths=widths, colors=colors))
    meaning = {"raw": "traffic shared with", "conditional": "share of the traffic of"}
    bar = f"{meaning.get(result._measure, 'standardized co-betweenness with')} the red link"
    ax.figure.colorbar(ScalarMappable(scale, shades), ax=ax, shrink=0.6, label=bar)

    importance = np.bincount(ends.ravel(), np.repeat(shared, 2), len(shown))
    importance[ends[chosen]] = np.inf
    names = [labels.vertices.names[i] for i in shown]
    link = text.short(tuple(names[end] for end in ends[chosen]), labels.directed)
    remarks = [f"red: {link}, which carries {result.betweenness[chosen]:,.6g}"]
    areas = np.full(len(shown), 50.0 if is_small else 0.0)
    vertices = _Vertices(points, areas, names, importance, _ALL_VERTICES_UP_TO if is_small else 2)
    _finish(ax, vertices, segments[-200:], result._title(), remarks)


def _arrow(ax: Any, start: Any, end: Any, width: float, color: Any, gap: float) -> None:
    """Bent a little, so that the two directions lie apart."""
    arrow = FancyArrowPatch(
        start, end, arrowstyle="-|>", connectionstyle="arc3,rad=0.1", mutation_scale=8 + 2 * width,
        linewidth=width, color=color, shrinkA=gap, shrinkB=gap,
    )  # fmt: skip
    ax.add_patch(arrow)


def _finish(
    ax: Any, vertices: _Vertices, heavy_links: np.ndarray, title: str, remarks: list[str]
) -> None:
    points, areas, names, importance, most_names = vertices
    ax.scatter(*points.T, s=areas, c=_VERTEX, edgecolors="#5b4410", linewidths=0.6, zorder=3)
    ax.set_axis_off()
    # Set at its longest for now, so that the layout does not move under the names.
    text.set_title(ax, title, *remarks, f"{most_names} named" * (len(names) > most_names))
    if not names:
        return
    low, high = points.min(axis=0), points.max(axis=0)
    margin = np.array([0.13, 0.06]) * ((high - low).max() or 1)
    ax.set(xlim=(low[0] - margin[0], high[0] + margin[0]), aspect="equal")
    ax.set(ylim=(low[1] - margin[1], high[1] + margin[1]))
    order = np.argsort(-importance, kind="stable")
    labels = [text.short(names[i]) for i in order[:most_names]]
    named = text.place_names(ax, labels, points[order], areas[order], heavy_links)
    if named < len(names):
        text.set_title(ax, title, *remarks, f"{named} named")
