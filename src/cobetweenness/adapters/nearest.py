"""Assigning the amounts at points or buildings to their nearest junctions."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import option, warn
from .._utils.series import plain_array
from ..engine.inputs import Floats
from ..spatial import geometry
from ..tables import components
from .host import Host


def is_layer(given: Any) -> bool:
    """Whether it is a GeoDataFrame or GeoSeries, alone or paired with a column's name."""
    geopandas = sys.modules.get("geopandas")
    layer = given[0] if isinstance(given, tuple) and len(given) == 2 else given
    return geopandas is not None and isinstance(layer, geopandas.GeoDataFrame | geopandas.GeoSeries)


def gather(given: Any, argument: str, host: Host) -> Floats:
    """The total amount at each vertex, by straight-line distance from each shape's centroid."""
    from scipy.spatial import KDTree

    layer, column = given if isinstance(given, tuple) else (given, None)
    places, shapely = host.places(), geometry.library()
    if places is None:
        raise ValueError(f"{argument} is a layer, but the vertices have no positions")
    amounts, shapes = _amounts(layer, column, argument), geometry.parse(layer.geometry.array)
    has_place = ~shapely.is_missing(shapes)
    if n_lost := np.count_nonzero(amounts[~has_place]):
        warn(f"in {argument}, {n_lost:,} row(s) have no geometry, and are left out")
    points, amounts = shapely.get_coordinates(shapely.centroid(shapes)), amounts[has_place]
    crs = places.crs or (4326 if places.geographic else None)
    if layer.crs is not None and crs is not None:
        points = geometry.moved(points, layer.crs, crs)
    points, vertices = (geometry.in_space(x, places.geographic) for x in (points, places.points))
    if not np.isfinite(points).all():
        raise ValueError(f"{argument} lies outside the network's CRS; check the CRS of both")
    is_junction = np.bincount(np.r_[host.tails, host.heads], minlength=len(vertices)) > 0
    junctions = (is_junction & np.isfinite(vertices).all(axis=1)).nonzero()[0]
    if not len(junctions):
        return np.zeros(len(vertices))
    distances, nearest = KDTree(vertices[junctions]).query(points)
    spans = np.linalg.norm(vertices[host.tails] - vertices[host.heads], axis=1)
    if n_far := np.count_nonzero((distances > np.nanmax([0, *spans])) & (amounts > 0)):
        warn(
            f"in {argument}, {n_far:,} of {len(points):,} places lie further from a junction than "
            f"the longest edge spans, up to {distances.max():,.6g}; they still go to the nearest, "
            "so clip the layer to the network, or check its CRS"
        )
    is_main, _ = components.in_largest(len(vertices), host.tails, host.heads)
    if (is_stray := ~is_main[junctions[nearest]] & (amounts > 0)).any():
        warn(
            f"in {argument}, {is_stray.sum():,} of {len(points):,} places, which count for "
            f"{amounts[is_stray].sum():,.6g}, go to a junction that no path joins to the largest "
            f"component; {option('largest_component', True, of='read_graph')} takes them to that"
        )
    return np.bincount(junctions[nearest], amounts, len(vertices)).astype(float)


def _amounts(layer: Any, column: Any, argument: str) -> Floats:
    if column is None:
        return np.ones(len(layer))
    known = list(getattr(layer, "columns", ()))
    if not isinstance(column, str) or column not in known:
        raise ValueError(f"the layer of {argument} has no column {column!r}; it has: {known}")
    rows = layer.index.tolist()
    return checks.amounts(
        plain_array(layer[column]), lambda i: f"in {argument}, {column!r} of the row {rows[i]!r}"
    )
