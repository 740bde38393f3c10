"""The geometry of the command's layers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._utils import checks
from ..adapters.table import TableHost
from ..files import arrow_writing, layer_writing, writing
from ..results.exports import fresh_name, with_ours
from ..spatial import geometry
from ..spatial.places import Places
from .messages import tell
from .outputs import Draft, Outputs, Table


def check(draft: Draft, host: TableHost) -> None:
    places = host.places()
    if not draft.is_arrow:
        layer_writing.check(draft.target, places)
    assert places is not None
    if places.is_guess:
        tell("x and y are taken as longitude and latitude")
    if missing := np.isnan(places.points[:, 0]).sum():
        tell(
            f"warning: {missing:,} vertices have no position; they and their edges get no geometry"
        )


def _places(host: TableHost) -> Places:
    places = host.places()
    assert places is not None
    return places


def write(
    draft: Draft,
    host: TableHost,
    table: Any,
    shapes: Any,
    of_edges: bool,
    ids: Any = None,
    topic: str = "loads",
) -> None:
    name = f"{'link' if of_edges else 'node'}_{topic}"
    _write_frame(draft, name, table, shapes, _places(host), ids)


def _write_frame(
    draft: Draft, name: str, frame: Any, shapes: Any, places: Places, ids: Any = None
) -> None:
    if draft.is_arrow:
        columns = arrow_writing.from_frame(frame)
        arrow_writing.write(draft.path, draft.suffix, columns, shapes, places)
    else:
        layer_writing.write(draft.path, draft.target, name, frame, shapes, places, ids)


def write_items(
    outputs: Outputs,
    host: TableHost,
    table: Table,
    items: np.ndarray,
    of_edges: bool,
    topic: str = "loads",
) -> None:
    """Write the layer of -o. The table has a row for each of these vertices or edges."""
    draft, places = outputs.data, _places(host)
    assert draft is not None
    if not of_edges:  # an edge's street is among its own columns
        table = outputs.with_streets(table, host, of_edges)
    drawn: Sequence[Any] = list(places.points)
    if of_edges:
        drawn = host.drawing(host.directed).lines(places.points, with_shapes=True)
    drawn = [drawn[i] for i in items.tolist()]
    own = host.edge_data(items) if of_edges else host.vertex_data(items)
    own = own and _clear_of(table, own)
    if draft.suffix == ".geojson":
        if not geometry.is_wgs84(places.crs) and drawn:
            points = geometry.moved(np.vstack(drawn), places.crs, 4326)
            parts = np.split(points, np.cumsum([x.size // 2 for x in drawn])[:-1])
            drawn = [part.reshape(x.shape) for part, x in zip(parts, drawn, strict=True)]
        writing.write_geojson(draft.path, *table, drawn, own)
        return
    columns, rows = table
    features = [
        with_ours(
            {name: value for name, value in attributes.items() if name != "geometry"},
            **dict(zip(columns, row, strict=True)),
        )
        for row, attributes in zip(rows, own or [{}] * len(rows), strict=True)
    ]
    frame = checks.optional("pandas", "gis").DataFrame(features or None, dtype=object)
    write(draft, host, frame, list(map(_shape, drawn)), of_edges, topic=topic)


def _clear_of(table: Table, own: list[dict[Any, Any]]) -> list[dict[Any, Any]]:
    """The user's attributes. One that has a column's name but not its values gets a new name."""
    columns, rows = table
    keys = list({key: None for attributes in own for key in attributes})
    renamed: dict[Any, str] = {}
    for key in keys:
        if str(key).casefold() in columns:
            j = columns.index(str(key).casefold())
            if any(str(x.get(key)) != str(row[j]) for x, row in zip(own, rows, strict=True)):
                renamed[key] = fresh_name(str(key), [*columns, *keys, *renamed.values()])
    return [{renamed.get(key, key): value for key, value in x.items()} for x in own]


def _shape(points: np.ndarray) -> Any:
    if np.isnan(points).any():
        return None
    return (geometry.library().Point if points.ndim == 1 else geometry.library().LineString)(points)


def of_vertices(host: TableHost, vertices: np.ndarray) -> list[Any]:
    return list(map(_shape, _places(host).points[vertices]))


def of_rows(host: TableHost) -> Any:
    """Each link's own geometry as it was given, or else the straight line between its ends."""
    records = host.table
    sheet, shapes = records.sheet, records.row_shapes
    assert sheet is not None
    if shapes is None and (j := sheet.look_up("geometry")) is not None:
        shapes = sheet.shapes(j)
    shapes = geometry.parse([None] * sheet.height if shapes is None else shapes)
    if len(set(records.ends.columns)) > 1:
        points = np.r_[_places(host).points, [[np.nan, np.nan]]]
        tails, heads = (sheet.column(j).to_pylist() for j in records.ends.pair)
        for i in geometry.library().is_missing(shapes).nonzero()[0].tolist():
            ends = (host.vertices.position(name) for name in (tails[i], heads[i]))
            shapes[i] = _shape(points[[-1 if v is None else v for v in ends]])
    return shapes


def write_stretches(draft: Draft, host: TableHost, table: Table, edges: list[list[Any]]) -> None:
    """Write a layer with one feature for each row, made of the lines of that row's edges.

    A line that edges run along in both directions is written once.
    """
    labels, shapely = host.edge_labels(host.directed), geometry.library()
    lines = host.drawing(host.directed).lines(_places(host).points, with_shapes=True)
    parts = ([_shape(lines[labels.find(edge)]) for edge in own] for own in edges)
    distinct = ({x.normalize().wkb: x for x in own if x is not None} for own in parts)
    shapes = [shapely.MultiLineString(list(own.values())) for own in distinct]
    frame = checks.optional("pandas", "gis").DataFrame(table[1], columns=table[0], dtype=object)
    _write_frame(draft, "corridors", frame, shapes, _places(host))
