"""From what a result shows to a chart, by the caller's choices."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...adapters.labels import EdgeLabels
from ...views.chart import Chart, Markers
from ..names import drawing_of, rows_of
from . import scenes
from .coloring import groups_of
from .look import PlotOptions
from .plot_data import PlotData

MAX_LAID_OUT = 400  # vertices; among more, a layout would bury the few that matter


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
    points = None if look.pos is None else scenes.given(look.pos, labels, whole)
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
    scene = scenes.scene_of(drawing, points, vertices.searchsorted(pulls) if is_part else ())
    caption = showing.caption.adding(*scenes.remarks_on(drawing, scene, look.pos))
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
