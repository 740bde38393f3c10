"""The positions of a file's vertices, from its node table or its lines, in the network's CRS."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..engine.inputs import Floats
from ..spatial import geometry
from ..spatial.places import find_in_dicts
from ..tables.edge_table import EdgeTable


def place_vertices(table: EdgeTable) -> None:
    """Give the vertices `x` and `y`. A node table's columns come first, and then the lines."""
    if table.node_rows is not None:
        sheet, vertices = table.node_rows
        if sheet.geometry is not None:
            _place_at_points(table, vertices, sheet.shapes(sheet.geometry), sheet.crs)
    layer, data = table.layer, table.vertex_data
    if layer is None:
        return
    own = find_in_dicts(list(data.values()), layer.crs) if data else None
    if own is None:
        _put(table, range(len(table.names)), layer.places(table.names).points)
    elif own.geographic and own.crs is None and layer.crs is not None and not layer.geographic:
        _put(table, list(data), geometry.moved(own.points, 4326, layer.crs))


def _place_at_points(table: EdgeTable, vertices: list[int], cells: Any, own_crs: Any) -> None:
    """Put the vertices at a layer's points, unless other columns or the lines place them."""
    shapely, shapes = geometry.library(), geometry.parse(cells)
    points = np.column_stack([shapely.get_x(shapes), shapely.get_y(shapes)])
    data = [table.vertex_data.get(vertex, {}) for vertex in vertices]
    if (stated := find_in_dicts(data)) is not None:
        # Columns that repeat the points, as OSMnx's do, are in the CRS of the points.
        is_repeat = np.isclose(stated.points, points, rtol=1e-5).all(axis=1)
        if 2 * is_repeat.sum() <= len(points):
            return
    elif table.layer is not None or any("x" in own or "y" in own for own in data):
        return
    crs = table.graph_data.get("crs")
    if own_crs is not None and crs is not None and own_crs != crs:
        _put(table, vertices, geometry.moved(points, own_crs, crs))
        return
    if stated is None:
        _put(table, vertices, points)
    if own_crs is not None and crs is None and table.layer is None:
        table.graph_data["crs"] = own_crs


def _put(table: EdgeTable, vertices: Iterable[int], points: Floats) -> None:
    for vertex, (x, y) in zip(vertices, points.tolist(), strict=True):
        if math.isfinite(x):
            own = table.vertex_data.setdefault(vertex, {})
            own["x"], own["y"] = x, y
