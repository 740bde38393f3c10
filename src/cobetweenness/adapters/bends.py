"""In which direction each edge starts and ends, and how much it bends on the way."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._utils.messages import named, option, warn
from ..engine.inputs import Floats
from ..engine.turns import angle_between
from ..spatial import geometry
from ..spatial.places import Places
from .host import Host


def measure(host: Host, name: Callable[[int], str]) -> tuple[Floats, Floats]:
    """The headings and windings that `Turns` needs. An edge without geometry is straight."""
    places = host.places()
    if places is None:
        raise ValueError(
            f"{named('bend')} needs positions, but the vertices have none: give them x and y, or "
            f"lon and lat with {option('node_table', of='read_graph')}, or read a layer of lines"
        )
    is_lost = np.isnan(places.points[:, 0])
    for vertex in np.intersect1d(np.r_[host.tails, host.heads], is_lost.nonzero()[0])[:1]:
        raise ValueError(
            f"{named('bend')} needs positions, but the vertex "
            f"{host.vertices.names[vertex]!r} has none"
        )
    points, edges = _points_along(host, places, name)
    steps = np.diff(points, axis=0)
    if places.geographic:
        steps[:, 0] = (steps[:, 0] + 180) % 360 - 180
        steps[:, 0] *= np.cos(np.radians(points[:-1, 1] + steps[:, 1] / 2))
    is_step = (np.diff(edges) == 0) & steps.any(axis=1)
    edges, directions = edges[1:][is_step], np.degrees(np.arctan2(*steps[is_step].T[::-1]))
    starts_edge = np.diff(edges, prepend=-1) != 0
    ends_edge = np.roll(starts_edge, -1)
    headings = np.full((2, len(host.tails)), np.nan)
    headings[:, edges[starts_edge]] = directions[starts_edge], directions[ends_edge]
    angles = angle_between(directions[:-1], directions[1:]) * ~starts_edge[1:]
    return headings, np.bincount(edges[1:], angles, len(host.tails)).astype(float)


def _points_along(host: Host, places: Places, name: Callable[[int], str]) -> tuple[Floats, Any]:
    """The points of all edges, each from tail to head; and the edge of each point."""
    ends = np.stack([places.points[host.tails], places.points[host.heads]], axis=1)
    shapes = host.shapes()
    if shapes is None or not any((isinstance(x, str) and x) or hasattr(x, "wkt") for x in shapes):
        return ends.reshape(-1, 2), np.arange(len(ends)).repeat(2)
    shapely = geometry.library()
    return shapely.get_coordinates(_lines(shapes, ends, name), return_index=True)  # type: ignore[no-any-return]


def _lines(shapes: Sequence[Any], ends: Floats, name: Callable[[int], str]) -> Any:
    shapely, lines = geometry.library(), geometry.single_lines(geometry.parse(shapes))
    drawn = geometry.end_points(lines)
    gaps = [np.hypot(*(way - ends).T).sum(axis=0) for way in (drawn, drawn[:, ::-1])]
    is_off = np.minimum(*gaps) > shapely.length(lines) + np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    is_off |= shapely.is_missing(lines) & ~shapely.is_missing(geometry.parse(shapes))
    if is_off.any():
        warn(
            f"the geometry of {is_off.sum():,} edge(s), such as {name(int(is_off.argmax()))}, is "
            f"no line between their ends, so {named('bend')} takes them as straight"
        )
    lines = np.where(gaps[1] < gaps[0], shapely.reverse(lines), lines)
    return np.where(is_off | shapely.is_missing(lines), shapely.linestrings(ends), lines)
