"""From a result's `PlotData` and the caller's options to a `Chart`, with positions and colours."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ..._utils import checks
from ..._utils.formatting import count
from ..._utils.series import is_frame, text_of
from ...adapters import captions, per_vertex
from ...adapters.drawing import Drawing
from ...adapters.host import missing_attribute
from ...adapters.labels import EdgeLabels, Labels
from ...spatial import geometry
from ...spatial.places import Places
from ...views import colors
from ...views.chart import Chart, Markers, Swatch, VertexGroups
from ...views.scene import Frame, Scene, aspect
from ..names import drawing_of, rows_of, spread_over_drawing, vertices_of
from .plot_data import PlotData

MAX_LAID_OUT = 400  # vertices; among more, a layout would bury the few that matter
_METRES_PER_DEGREE = 111_320  # at the equator


class PlotOptions(NamedTuple):
    """The arguments that every `plot` or `explore` takes."""

    pos: Any
    color: Any
    top: int | None
    tiles: Any

    @classmethod
    def of(cls, pos: Any, color: Any, top: Any, tiles: Any = None) -> PlotOptions:
        return cls(pos, color, None if top is None else checks.whole_number(top, "top", 1), tiles)


class PlacedChart(NamedTuple):
    chart: Chart
    vertices: np.ndarray  # the scene's, by their positions in the drawing
    edges: np.ndarray


def place(data: PlotData, options: PlotOptions) -> PlacedChart:
    """The chart of the data. Vertices that are not essential may be left out of it."""
    labels, essential = data.labels, data.essential
    whole, of_edges = drawing_of(labels), isinstance(labels, EdgeLabels)
    drawing, vertices, edges = whole, np.arange(len(whole.names)), np.arange(len(whole.tails))
    points = None if options.pos is None else _given_points(options.pos, labels, whole)
    if points is not None:
        is_placed = ~np.isnan(points[:, 0])
        for v in (vertices if essential is None else essential).tolist():
            if not is_placed[v]:
                name = whole.names[v]
                raise ValueError(f"pos has no finite (x, y) for the vertex {name!r}, by its label")
        vertices, points = vertices[is_placed], points[is_placed]
    elif essential is not None and whole.places is None and len(vertices) > MAX_LAID_OUT:
        vertices = essential
    is_part = len(vertices) < len(whole.names)
    if is_part:
        drawing, edges = whole.among(vertices)
    items, own = edges if of_edges else vertices, data.marked
    arcs = data.arcs and data.arcs._replace(ends=items.searchsorted(data.arcs.ends))
    close = () if not (arcs and is_part) else drawing.tails[arcs.ends] if of_edges else arcs.ends
    scene = _scene(drawing, points, close)
    facts = _position_facts(drawing, scene) if options.pos is None else []
    if is_part:
        facts.append(f"{len(vertices):,} of the {len(whole.names):,} vertices are drawn")
    caption = data.caption.adding(*facts, *data.remarks)

    bands = [
        band._replace(values=spread_over_drawing(band.values, labels, np.nan)[items])
        for band in data.bands
    ]
    marked = Markers(
        vertices.searchsorted(own.vertices), edges.searchsorted(own.edges), own.meaning
    )
    groups = None if options.color is None else vertex_groups(options.color, labels)
    groups = groups and groups._replace(codes=groups.codes[vertices])
    named = items.searchsorted(rows_of(labels)[list(data.named)])
    corridors = tuple(
        x._replace(ends=vertices.searchsorted(x.ends), edges=edges.searchsorted(x.edges))
        for x in data.corridors
    )
    chart = Chart(
        caption, scene, of_edges, bands, data.quantity, marked, named, groups, arcs, corridors
    )
    return PlacedChart(chart, vertices, edges)


def _scene(drawing: Drawing, points: np.ndarray | None, pairs: Any) -> Scene:
    """The graph at these points, or at its own, or in a layout that keeps `pairs` close."""
    from ...views import layout  # it imports NetworkX, which `import cobetweenness` must not

    ends, places = np.column_stack([drawing.tails, drawing.heads]), drawing.places
    frame, metres = Frame.LAYOUT, None
    if points is not None or places is None or np.isnan(places.points).all():
        joined = np.r_[ends, np.reshape(pairs, (-1, 2)).astype(int)]
        points = layout.spread(len(drawing.names), joined) if points is None else points
        return Scene(points, ends, drawing.lines(points, False), drawing.directed, frame)
    points = layout.complete(places.points, ends)
    if not places.is_layout:
        frame = Frame.GLOBE if places.geographic else Frame.PLANE
        metres = _metres(places, points)
    return Scene(points, ends, drawing.lines(points, True), drawing.directed, frame, metres)


def _metres(places: Places, points: np.ndarray) -> float | None:
    if places.geographic:
        return _METRES_PER_DEGREE / aspect(Frame.GLOBE, points)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return None if places.crs is None else geometry.metres_per_unit(middle, places.crs)


def _position_facts(drawing: Drawing, scene: Scene) -> list[str]:
    facts = ["the positions are a layout, and no map"] if scene.frame is Frame.LAYOUT else []
    if drawing.places is not None:
        unplaced = int(np.isnan(drawing.places.points[:, 0]).sum())
        if unplaced:
            facts.append(f"{count(unplaced, 'vertices')} without a position put near others")
    return facts


def _given_points(pos: Any, labels: Labels, drawing: Drawing) -> np.ndarray:
    """Each vertex's point in `pos`, or NaN. It maps labels, or is a list by id as igraph's is."""
    if isinstance(pos, str) or is_frame(pos):
        raise TypeError(f"pos must map each vertex to its (x, y), and be no {type(pos).__name__}")
    ids = vertices_of(labels).ids
    if ids is not None and labels.drawing is not None:
        ids = range(len(drawing.names))
    points = np.full((len(drawing.names), 2), math.nan)
    for i, name in enumerate(drawing.names):
        key = name if ids is None or (hasattr(pos, "keys") and name in pos) else ids[i]
        try:
            x, y = map(float, pos[key])
        except (LookupError, TypeError, ValueError):
            continue
        points[i] = (x, y) if math.isfinite(x + y) else math.nan
    return points


def vertex_groups(color: Any, labels: Labels) -> VertexGroups:
    """The group of each vertex of the drawing. The largest groups get a colour of their own."""
    texts = [None if per_vertex.is_missing(x) else text_of(x) for x in _color_values(color, labels)]
    sizes = Counter(text for text in texts if text is not None)
    named = sorted(name for name, _ in sizes.most_common(len(colors.GROUPS)))
    swatches = [Swatch(name, *style) for name, style in zip(named, colors.GROUPS, strict=False)]
    codes: dict[str | None, int] = {name: i for i, name in enumerate(named)}
    if len(sizes) > len(named):
        codes |= dict.fromkeys(sizes.keys() - named, len(swatches))
        swatches.append(
            Swatch(count(len(sizes) - len(named), "other groups"), *colors.OTHER_GROUPS)
        )
    if None in texts:
        codes[None] = len(swatches)
        swatches.append(Swatch("(none)", *colors.NO_GROUP))
    title = color if isinstance(color, str) else getattr(color, "name", None)
    title = title if isinstance(title, str) else "group"
    return VertexGroups(title, swatches, np.array([codes[text] for text in texts], int))


def _color_values(color: Any, labels: Labels) -> Any:
    drawing, own = drawing_of(labels), vertices_of(labels)
    if isinstance(color, str):
        columns = drawing.columns
        if columns is None and own.attributes and len(own) == len(drawing.names):
            columns = captions.columns_of(own.attributes)  # it was stored without its graph's
        if color not in (columns or {}):
            raise missing_attribute(color, columns or {}, "vertex")
        assert columns is not None
        return columns[color]
    if len(own) < len(drawing.names):
        own = Labels(drawing.names, None if own.ids is None else range(len(drawing.names)))
    return per_vertex.by_labels(color, "color", own)
