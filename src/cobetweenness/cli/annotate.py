"""--annotate: the user's own rows, with their loads."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._utils import checks
from ..adapters.table import TableHost
from ..files import arrow_writing
from ..results.exports import fresh_name
from ..tables.arrow import ArrowSheet
from ..tables.frame import FrameSheet
from ..tables.numbers import typed_cells
from ..tables.rows import RowMap
from ..tables.sheet import Sheet, as_text
from . import maps
from .inputs import Loaded
from .messages import tell
from .outputs import Draft
from .routes import LENGTH


def check(host: TableHost, of_edges: bool) -> None:
    records = host.table
    if not (of_edges or records.node_rows or records.vertex_data or not records.is_table):
        raise ValueError("--annotate needs --edges for the links, or else a --node-table")


def write(draft: Draft, loaded: Loaded, values: Any, of_edges: bool, name: str = "load") -> None:
    """`values` are in the graph's order."""
    host = loaded.host
    sheet, table = _edges(host) if of_edges else _vertices(host)
    values = np.asarray(values)
    loads = {name: table.spread(values)}
    backward, sides = table.backward, {"": np.ones(len(table.rows), bool)}
    if host.directed and backward is not None and backward.any():
        sides = {"_ab": ~backward, "_ba": backward}
        loads |= {name + side: table.spread(values, chosen) for side, chosen in sides.items()}
    for column, of_each in loaded.congestion.items() if of_edges else ():
        for side, chosen in sides.items():
            loads[column + side] = _of_parts(table, np.asarray(of_each), chosen, LENGTH in column)
    header = sheet.header or [f"column {j + 1}" for j in range(sheet.width)]
    loads = {fresh_name(own, header): some for own, some in loads.items()}
    if name not in loads:
        tell(f"there is a column {name} already, so the new one is {next(iter(loads))}")
    if draft.is_arrow:
        _write_arrow(draft, host, (sheet, table), header, loads, of_edges)
        return
    if draft.is_layer:
        _write_layer(draft, host, (sheet, table), header, loads, of_edges)
        return
    columns = [_texts(sheet, j) for j in range(sheet.width)]
    columns += [["" if math.isnan(x) else x for x in some.tolist()] for some in loads.values()]
    draft.write_csv([*header, *loads], zip(*columns, strict=True), host.directed)


def _of_parts(table: RowMap, values: np.ndarray, chosen: np.ndarray, adds: bool) -> np.ndarray:
    """For each row, the sum or else the largest of its chosen edges' values; NaN if it has none."""
    if table.shares is not None:  # a row that was merged into a shorter one has no edge of its own
        chosen = chosen & (table.shares > 0)
    rows, found = table.rows[chosen], np.full(len(table.index), np.nan)
    found[rows] = 0
    (np.add if adds else np.maximum).at(found, rows, values[table.places[chosen]])
    return found


def _texts(sheet: Sheet, j: int) -> list[str]:
    if j == sheet.geometry:
        return ["" if shape is None else shape.wkt for shape in sheet.shapes(j)]
    return list(sheet.column(j).to_pylist())


def _write_layer(
    draft: Draft,
    host: TableHost,
    rows: tuple[Sheet, RowMap],
    header: list[str],
    loads: dict[str, Any],
    of_edges: bool,
) -> None:
    """A layer's columns keep their types; a text's become numbers if they hold only those."""
    pandas, records, sheet = checks.optional("pandas", "gis"), host.table, rows[0]
    kept = _not_drawn(host, sheet, of_edges)
    if isinstance(sheet, FrameSheet):
        columns = [sheet.frame.iloc[:, j] for j in kept]
    elif isinstance(sheet, ArrowSheet):
        columns = [sheet.array(j).to_pandas(integer_object_nulls=True) for j in kept]
    else:
        cells = (typed_cells(_texts(sheet, j), sheet.decimal) for j in kept)
        columns = [pandas.Series([None if x == "" else x for x in c], dtype=object) for c in cells]
    frame = pandas.concat([*columns, *map(pandas.Series, loads.values())], axis=1)
    frame.columns = [*(header[j] for j in kept), *loads]
    ids = records.feature_ids if of_edges else None
    maps.write(draft, host, frame, _shapes(host, rows, of_edges), of_edges, ids)


def _write_arrow(
    draft: Draft,
    host: TableHost,
    rows: tuple[Sheet, RowMap],
    header: list[str],
    loads: dict[str, Any],
    of_edges: bool,
) -> None:
    sheet, places = rows[0], host.places() if draft.is_layer else None
    kept = range(sheet.width) if places is None else _not_drawn(host, sheet, of_edges)
    columns = [(header[j], arrow_writing.from_sheet(sheet, j)) for j in kept]
    columns += arrow_writing.from_frame(loads)
    shapes = None if places is None else _shapes(host, rows, of_edges)
    arrow_writing.write(draft.path, draft.suffix, columns, shapes, places)


def _not_drawn(host: TableHost, sheet: Sheet, of_edges: bool) -> list[int]:
    """The columns other than the one that becomes the layer's geometry."""
    drawn, layer = sheet.geometry, host.table.layer
    if of_edges and drawn is None:
        drawn = layer.column if layer else sheet.look_up("geometry")
    return [j for j in range(sheet.width) if j != drawn]


def _shapes(host: TableHost, rows: tuple[Sheet, RowMap], of_edges: bool) -> Any:
    if of_edges:
        return maps.of_rows(host)
    sheet, table = rows
    points = dict(zip(table.rows.tolist(), maps.of_vertices(host, table.places), strict=True))
    return list(map(points.get, range(sheet.height)))


def _edges(host: TableHost) -> tuple[Sheet, RowMap]:
    assert host.table.sheet is not None
    return host.table.sheet, host.edge_rows(range(len(host.tails)))


def _vertices(host: TableHost) -> tuple[Sheet, RowMap]:
    """The node table; or else the vertices as a graph's file lists them."""
    node_rows, table = host.table.node_rows, host.vertices.table
    if node_rows is not None and table is not None:
        return node_rows.sheet, table
    names, each = list(host.vertices.names), np.arange(len(host.vertices))
    data = host.vertex_data(each) or []
    keys = list({key: None for attributes in data for key in attributes})
    columns = [as_text(names), *(as_text([x.get(key) for x in data]) for key in keys)]
    header = [fresh_name("node", keys), *map(str, keys)]
    sheet = Sheet(header, (len(names), len(header)), lambda j, _: columns[j], str)
    return sheet, RowMap(sheet.index, names, each, each)
