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
from ...views import colors, layout
from ...views.chart import Chart, Markers, Swatch, VertexGroups
from ...views.scene import Frame, Scene, aspect
from ..names import drawing_of, rows_of
from .plot_data import PlotData

MAX_LAID_OUT = 400  # vertices; among more, a layout would bury the few that matter
_METRES_PER_DEGREE = 111_320  # at the equator


class PlotOptions(NamedTuple):
    pos: Any
    color: Any
    top: int | None

    @classmethod
    def of(cls, pos: Any, color: Any, top: Any) -> PlotOptions:
        return cls(pos, color, None if top is None else checks.whole_number(top, "top", 1))


class PlacedChart(NamedTuple):
    chart: Chart
    vertices: np.ndarray  # the scene's, by their positions in the drawing
    edges: np.ndarray


def place(
    showing: PlotData, look: PlotOptions, only: np.ndarray | None = None, pulls: Any = ()
) -> PlacedChart:
    """With `only`, just these vertices of the drawing need a place, and without one of their own
    the others are left out. `pulls` are further links among them, for their layout.
    """
    labels = showing.labels
    whole, of_edges = drawing_of(labels), isinstance(labels, EdgeLabels)
    drawing, vertices, edges = whole, np.arange(len(whole.names)), np.arange(len(whole.tails))
    points = None if look.pos is None else given(look.pos, labels, whole)
    if points is not None:
        is_placed = ~np.isnan(points[:, 0])
        for v in (vertices if only is None else only).tolist():
            if not is_placed[v]:
                name = whole.names[v]
                raise ValueError(f"pos has no finite (x, y) for the vertex {name!r}, by its label")
        vertices, points = vertices[is_placed], points[is_placed]
    elif only is not None and whole.places is None and len(vertices) > MAX_LAID_OUT:
        vertices = only
    is_part = len(vertices) < len(whole.names)
    if is_part:
        drawing, edges = whole.among(vertices)
    scene = scene_of(drawing, points, vertices.searchsorted(pulls) if is_part else ())
    caption = showing.caption.adding(*remarks_on(drawing, scene, look.pos))
    if is_part:
        caption = caption.adding(
            f"{len(vertices):,} of the {len(whole.names):,} vertices are drawn"
        )

    bands = []
    for band in showing.bands:
        everywhere = np.full(len(whole.tails if of_edges else whole.names), np.nan)
        everywhere[rows_of(labels)] = band.values
        bands.append(band._replace(values=everywhere[edges if of_edges else vertices]))
    own = showing.marked
    marked = Markers(
        vertices.searchsorted(own.vertices), edges.searchsorted(own.edges), own.meaning
    )
    groups = None if look.color is None else groups_of(look.color, labels)
    groups = groups and groups._replace(codes=groups.codes[vertices])
    named = (edges if of_edges else vertices).searchsorted(rows_of(labels)[list(showing.named)])
    chart = Chart(caption, scene, of_edges, bands, showing.quantity, marked, named, groups)
    return PlacedChart(chart, vertices, edges)


def scene_of(drawing: Drawing, points: np.ndarray | None, pulls: Any = ()) -> Scene:
    """At these points, or else at its own places, or else laid out; `pulls` are further links."""
    ends, places = np.column_stack([drawing.tails, drawing.heads]), drawing.places
    frame, metres = Frame.LAYOUT, None
    if points is not None or places is None or np.isnan(places.points).all():
        links = np.r_[ends, np.reshape(pulls, (-1, 2)).astype(int)]
        points = layout.spread(len(drawing.names), links) if points is None else points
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


def remarks_on(drawing: Drawing, scene: Scene, pos: Any) -> list[str]:
    if pos is not None:
        return []
    said = ["the positions are a layout, and no map"] if scene.frame is Frame.LAYOUT else []
    if drawing.places is not None:
        unplaced = int(np.isnan(drawing.places.points[:, 0]).sum())
        if unplaced:
            said.append(f"{count(unplaced, 'vertices')} without a position put near others")
    return said


def given(pos: Any, labels: Labels, drawing: Drawing) -> np.ndarray:
    """From a mapping by label, or from a list by id, such as an igraph layout; NaN for none."""
    if isinstance(pos, str) or is_frame(pos):
        raise TypeError(f"pos must map each vertex to its (x, y), and be no {type(pos).__name__}")
    vertices = labels.vertices if isinstance(labels, EdgeLabels) else labels
    ids = vertices.ids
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


def groups_of(color: Any, labels: Labels) -> VertexGroups:
    """For each vertex of the drawing. The largest groups get a colour of their own."""
    texts = [None if per_vertex.is_missing(x) else text_of(x) for x in _values(color, labels)]
    sizes = Counter(text for text in texts if text is not None)
    named = sorted(name for name, _ in sizes.most_common(len(colors.GROUPS)))
    swatches = [Swatch(name, *look) for name, look in zip(named, colors.GROUPS, strict=False)]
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


def _values(color: Any, labels: Labels) -> Any:
    drawing = drawing_of(labels)
    own = labels.vertices if isinstance(labels, EdgeLabels) else labels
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
