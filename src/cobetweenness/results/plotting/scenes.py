"""A result's graph as a scene: where its vertices and edges are drawn."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._utils.formatting import count
from ..._utils.series import is_frame
from ...adapters.drawing import Drawing
from ...adapters.labels import EdgeLabels, Labels
from ...spatial import geometry
from ...spatial.places import Places
from ...views import layout
from ...views.scene import Frame, Scene, aspect

_METRES_PER_DEGREE = 111_320  # at the equator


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
