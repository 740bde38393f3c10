"""A chart on matplotlib's axes: edges as wide, and vertices as large, as what they carry."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import FancyArrowPatch
from matplotlib.patheffects import withStroke

from .._utils.formatting import number
from . import annotating, colors, fonts, frame, legend, text
from .chart import Annotation, Chart, PairArcs
from .scene import Scene, middle_of, shifted

_MAX_DOTTED = 120  # vertices, each of which gets a dot
_FAINT, _UNSEEN = 0.4, 0.02  # points: a thinner line fades, and one thinner still is left out
_MIN_GROUP_DISC = 5.5  # points across, at which a colour and a shape still show
_BOW = 0.14  # of an arc's length; it sets the pairs apart from the network's own edges
MAX_LISTED = 12  # corridors, in the legend


def draw(ax: Any, chart: Chart, names: Sequence[Annotation]) -> None:
    words = [*chart.caption[:2], *chart.caption.facts, *(annotation.text for annotation in names)]
    if chart.groups:
        words += [chart.groups.title, *(swatch.name for swatch in chart.groups.swatches)]
    words += [corridor.name for corridor in chart.corridors]
    with fonts.covering(ax, words):
        _draw(ax, chart, names)


def _draw(ax: Any, chart: Chart, names: Sequence[Annotation]) -> None:
    scene, sizes = chart.scene, chart.sizes()
    largest = float(sizes.max(initial=0))
    shares = sizes / (largest or 1)
    largest_disc = chart.largest_disc()
    widest = 7.0 if chart.arcs else scene.widest()
    if chart.corridors:  # they are few, and much longer than an edge
        widest = 9.0
    key = _legend(chart, largest, widest, largest_disc)
    text.write_caption(ax, chart.caption, frame.set_up(ax, chart, key.height()))
    key.draw(ax)
    ax.figure.figure.draw_without_rendering()  # settles the layout, so that sizes are true
    taken = frame.add_scale_bar(ax, scene)

    _add_lines(ax, scene.lines, _backdrop_width(scene), colors.NETWORK, zorder=1, gid="network")
    heavy: list[np.ndarray] = []
    diameters = np.zeros(len(scene.points))
    if chart.of_edges:
        (_draw_corridors if chart.corridors else _draw_bands)(ax, chart, widest / (largest or 1))
        heavy = [scene.lines[i] for i in np.argsort(-shares)[:300] if shares[i] > 0.1]
    else:
        diameters = largest_disc * np.sqrt(shares)
    if chart.arcs:
        # Bands, or crowded discs, would hide short arcs.
        is_crowded = chart.of_edges or largest_disc < 0.6 * chart.usual_disc()
        heavy = _draw_arcs(ax, chart, chart.arcs, widest, diameters, 4.5 if is_crowded else 2)
    diameters = _draw_vertices(ax, chart, diameters)
    diameters = _draw_marks(ax, chart, diameters)

    points = [
        middle_of(scene.lines[x.position]) if x.of_edge else scene.points[x.position] for x in names
    ]
    radii = [widest * 0.8 if x.of_edge else max(diameters[x.position] / 2, 3) for x in names]
    shown = annotating.place(
        ax, names, np.array(points), np.array(radii), _dots_along(heavy), taken
    )
    if chart.of_edges and len(scene.points) > _MAX_DOTTED:  # nothing else shows what a name is of
        named = scene.points[[x.position for x in shown if not x.of_edge]]
        ax.scatter(*named.T, 12, "white", edgecolors="#333333", linewidths=0.7, zorder=4.8)


def _backdrop_width(scene: Scene) -> float:
    return 0.6 if len(scene.lines) < 200 else 0.4 if len(scene.lines) < 3000 else 0.15


def _legend(chart: Chart, largest: float, widest: float, largest_disc: float) -> legend.Legend:
    found, arcs, bands = legend.Legend(), chart.arcs, chart.bands
    color = bands[0].color if len(bands) == 1 else "#888888"
    if chart.of_edges and not np.delete(chart.sizes(), chart.marked.edges).any():
        color = colors.MARKED
    if arcs and len(arcs.values):
        found.widths(f"Arc: {arcs.meaning}", colors.SHARED, float(arcs.values.max()), widest)
        if arcs.arrow_meaning and arcs.has_arrow.any():
            found.line(arcs.arrow_meaning, colors.SHARED, 2, marker=">", markersize=8)
    if chart.corridors:
        found.heading(f"Width: {chart.quantity}")
        for i, (name, amounts, load, own, *_) in enumerate(chart.corridors[:MAX_LISTED], 1):
            found.line(f"No. {i}: {name}", own, widest * load / largest, amounts)
    elif largest and chart.of_edges:
        found.widths(f"Width: {chart.quantity}", color, largest, widest)
    elif largest:
        found.heading(f"Area: {chart.quantity}")
        for value in legend.samples(largest):
            size = largest_disc * (value / largest) ** 0.5
            found.dot(number(value), "white" if chart.groups else _fill(color), size)
    if len(bands) > 1:
        found.heading("Colour")
        for band in bands:
            found.line(band.meaning, band.color, 5)
    if len(chart.marked.vertices) + len(chart.marked.edges):
        width = 3 if len(chart.marked.edges) else 0
        found.line(chart.marked.meaning, colors.MARKED, width, **_mark_style(chart, 11))
    if len(chart.scene.lines):
        found.line("edge of the network", colors.NETWORK, _backdrop_width(chart.scene))
    if chart.groups:
        found.groups(chart.groups)
    return found


def _fill(color: str) -> Any:
    """A paler shade of the colour, on which a name is legible."""
    return tuple(0.45 + 0.55 * to_rgba_array(color)[0])


def _add_lines(ax: Any, lines: list[np.ndarray], widths: Any, color: Any, **style: Any) -> None:
    style = {"capstyle": "round", "joinstyle": "round"} | style
    ax.add_collection(LineCollection(lines, linewidths=widths, colors=color, **style), False)


def _faded(color: str, widths: np.ndarray, opacity: float = 1) -> np.ndarray:
    """Viewers draw no line under a pixel wide, so a thinner one must be paler instead."""
    found = np.tile(to_rgba_array(color), (len(widths), 1))
    found[:, 3] = opacity * np.minimum(widths / _FAINT, 1)
    return found


def _draw_bands(ax: Any, chart: Chart, points_per_load: float) -> None:
    """Bands lie side by side: to the right of a directed edge, and around an undirected one."""
    scene, marked = chart.scene, chart.marked.edges
    left, right = ax.transData.transform([[0, 0], [1, 0]])[:, 0]
    x_per_point = ax.figure.dpi / 72 / (right - left)
    widths = np.nan_to_num([band.values for band in chart.bands]) * points_per_load
    own = np.zeros(len(scene.lines))
    own[marked], widths[:, marked] = widths[:, marked].sum(axis=0), 0
    layers = [*zip(widths, (band.color for band in chart.bands), strict=True), (own, colors.MARKED)]
    start = np.full(len(own), 0.25) if scene.directed else -(widths.sum(axis=0) + own) / 2
    for width, color in layers:
        drawn = (width >= _UNSEEN).nonzero()[0]
        distances = (start + width / 2)[drawn] * x_per_point
        lines = shifted([scene.lines[i] for i in drawn], distances, scene.aspect)
        _add_lines(ax, lines, width[drawn], _faded(color, width[drawn]), zorder=3, gid=color)
        start = start + width


def _draw_corridors(ax: Any, chart: Chart, points_per_load: float) -> None:
    """Each lies along the middle of its edges, the narrowest on top, with a dot at each end."""
    scene = chart.scene
    for corridor in sorted(chart.corridors, key=lambda corridor: -corridor.load):
        lines, width = [scene.lines[i] for i in corridor.edges], corridor.load * points_per_load
        _add_lines(ax, lines, width, corridor.color, zorder=3, gid="corridor")
        style = {"edgecolors": corridor.color, "linewidths": 1.3, "zorder": 3.2}
        ax.scatter(*scene.points[corridor.ends].T, max(width, 4) ** 2, "white", **style)


def _draw_arcs(
    ax: Any, chart: Chart, arcs: PairArcs, widest: float, diameters: np.ndarray, level: float
) -> list[np.ndarray]:
    """Draw the arcs with the strongest on top, and return the lines of the wide ones."""
    ends, widths = arcs.ends[::-1], (widest * arcs.values / arcs.values.max(initial=1e-300))[::-1]
    scene, centres, has_arrow = chart.scene, chart.centres(ends), arcs.has_arrow[::-1]
    starts, stops = centres[:, :1], centres[:, 1:]
    aside = (stops - starts)[..., ::-1] * [scene.aspect, -1 / scene.aspect]
    along = np.linspace(0, 1, 33)[:, None]
    chords, bows = starts + along * (stops - starts), 2 * _BOW * along * (1 - along) * aside
    sides = np.ones(len(ends))
    if not chart.of_edges:
        right, left = (
            _discs_crossed(ax, scene, chords + x, ends, diameters) for x in (bows, -bows)
        )
        pairs = set(map(tuple, ends.tolist()))
        is_alone = np.array([(v, u) not in pairs for u, v in ends.tolist()], bool)
        sides[is_alone & (left < right)] = -1
    lines = chords + sides[:, None, None] * bows
    shades = _faded(colors.SHARED, widths)
    shades[:, 3] *= 0.35 + 0.55 * widths / widest
    if not has_arrow.all():
        plain = ~has_arrow
        _add_lines(ax, list(lines[plain]), widths[plain], shades[plain], zorder=level, gid="pairs")
    radii = np.zeros(ends.shape) if chart.of_edges else diameters[ends] / 2
    for i in has_arrow.nonzero()[0]:
        width = widths[i]
        arrow = FancyArrowPatch(
            centres[i, 0], centres[i, 1], connectionstyle=f"arc3,rad={sides[i] * _BOW}",
            arrowstyle=f"simple,tail_width={width},head_width={4 + 1.3 * width},head_length=8",
            linewidth=0, color=shades[i], zorder=level, shrinkA=radii[i, 0],
            shrinkB=radii[i, 1] + 2, gid="arrow",
        )  # fmt: skip
        ax.add_artist(arrow)
    return list(lines[widths > widest / 5])


def _discs_crossed(
    ax: Any, scene: Scene, lines: np.ndarray, ends: np.ndarray, diameters: np.ndarray
) -> np.ndarray:
    """For each arc, the summed diameters of the other vertices that it would seem to touch."""
    to_points = 72 / ax.figure.dpi
    lines = ax.transData.transform(lines.reshape(-1, 2)).reshape(lines.shape) * to_points
    crossed = np.zeros(len(lines))
    for v in np.argsort(-diameters, kind="stable")[:_MAX_DOTTED]:
        centre, size = ax.transData.transform(scene.points[v]) * to_points, diameters[v] + 8
        gaps = np.linalg.norm(lines - centre, axis=2).min(axis=1)
        crossed += size * ((gaps < size / 2 + 2) & (ends != v).all(axis=1))
    return crossed


def _draw_vertices(ax: Any, chart: Chart, diameters: np.ndarray) -> np.ndarray:
    """Draw the vertices, and return their diameters as drawn."""
    points, groups = chart.scene.points, chart.groups
    order = np.argsort(-diameters, kind="stable")  # a small one is not hidden by a large one
    style = {"edgecolors": "#333333", "linewidths": 0.5, "zorder": 4, "gid": "vertices"}
    if groups is not None:
        diameters = diameters.clip(_MIN_GROUP_DISC if len(points) <= 1000 else 2)
        for code, (_, fill, shape) in enumerate(groups.swatches):
            own, (marker, factor) = order[groups.codes[order] == code], legend.SHAPES[shape]
            ax.scatter(*points[own].T, (factor * diameters[own]) ** 2, fill, marker=marker, **style)
        return diameters
    if len(points) <= (_MAX_DOTTED if chart.of_edges else 400):
        # These dots must stay too small to be taken for loads.
        area = 9 if chart.of_edges else min(9, diameters.max(initial=0) ** 2 / 40) or 9
        ax.scatter(*points.T, area, "#8a8a8a", linewidths=0, zorder=3.5, gid="places")
    for band in [] if chart.of_edges else chart.bands:
        own = order[band.values[order] > 0]
        outlines = style | {"linewidths": np.minimum(diameters[own] / 12, 0.5)}
        ax.scatter(*points[own].T, diameters[own] ** 2, color=_fill(band.color), **outlines)
    return diameters


def _mark_style(chart: Chart, size: float) -> dict[str, Any]:
    """A cross for what is closed, and otherwise a ring."""
    if chart.marked.meaning == "closed":
        style = {"marker": "X", "markerfacecolor": colors.MARKED, "markeredgecolor": "white"}
        return style | {"markersize": size + 2, "markeredgewidth": 1}
    style = {"marker": "o", "markerfacecolor": "none", "markeredgecolor": colors.MARKED}
    return style | {"markersize": size, "markeredgewidth": 1.6}


def _draw_marks(ax: Any, chart: Chart, diameters: np.ndarray) -> np.ndarray:
    """Mark items so that even short or idle ones show, and return the enlarged diameters."""
    scene, (vertices, edges, _), diameters = chart.scene, chart.marked, diameters.copy()
    diameters[vertices] = np.maximum(diameters[vertices] + 6, 11)
    _add_lines(ax, [scene.lines[i] for i in edges], 0.8, colors.MARKED, zorder=3)
    places = [*scene.points[vertices], *(middle_of(scene.lines[i]) for i in edges)]
    for point, size in zip(places, [*diameters[vertices], *[15] * len(edges)], strict=True):
        style = _mark_style(chart, min(size, 13) if chart.marked.meaning == "closed" else size)
        style["path_effects"] = [withStroke(linewidth=3, foreground="white")]
        ax.plot(*point, zorder=5, gid="marked", scalex=False, scaley=False, **style)
    return diameters


def _dots_along(lines: list[np.ndarray]) -> np.ndarray:
    dots = [np.empty((0, 2))]
    for line in lines:
        steps, along = np.arange(len(line)), np.linspace(0, len(line) - 1, 24)
        dots.append(np.column_stack([np.interp(along, steps, axis) for axis in line.T]))
    return np.concatenate(dots)
