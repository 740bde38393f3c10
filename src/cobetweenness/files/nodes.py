"""Tables of vertices that go with a network: positions, zones and other attributes."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

from .._utils.series import is_frame, is_table
from ..adapters.frames import sheet_of
from ..tables import column_names, numbers
from ..tables.edge_table import EdgeTable, NodeRows
from ..tables.frame import FrameSheet
from ..tables.sheet import Sheet
from ..tables.typed import TypedSheet
from ..tables.vertices import whole_numbers
from . import columnar, delimited, layers
from .errors import FileError, about
from .options import ReadOptions
from .side_files import for_side_file, naming_side_file
from .source import Source

_ID_COLUMNS = ("nodeid", "node", "id", "osmid", "vertex", "name", "label")
_AXES = {"x": "x", "y": "y", "xcoord": "x", "ycoord": "y"}


def attach(path: Any, table: EdgeTable, options: ReadOptions) -> None:
    """Read a node table into `table`, with any vertices that it lacks. An error changes nothing."""
    known = table.aliases | {name: i for i, name in enumerate(table.names)}
    doubts: list[str] = []
    with naming_side_file(path):
        sheet = _frame_sheet(path) if is_table(path) else _file_sheet(path, options, doubts)
        key, ids, originals = _find_ids(sheet, known)
    for name in ids:
        if name not in known:
            known[name] = len(table.names)
            table.names.append(name)
            if table.originals and name in originals:
                table.originals[name] = originals[name]
            if table.shown is not None:
                table.shown.append(name)
    vertices = [known[name] for name in ids]
    label = None if options.label is None else sheet.look_up(options.label)
    for j in range(sheet.width):
        if j == key and j != label:
            continue
        name = _AXES.get(column_names.word(sheet.name(j)), sheet.name(j))
        values = sheet.column(j).to_pylist() if j == label else _values(sheet, j)
        for vertex, value in zip(vertices, values, strict=True):
            if value is not None:
                table.vertex_data.setdefault(vertex, {})[name] = value
    _read_zones(table, vertices, sheet)
    table.warnings += [about(path, for_side_file(doubt)) for doubt in doubts]
    table.node_rows = NodeRows(sheet, vertices)
    if not is_table(path):
        table.notes.append(f"node table {Path(path).name}")


def _file_sheet(path: Any, options: ReadOptions, doubts: list[str]) -> Sheet:
    """The sheet of a node table's file. Any warnings about it are added to `doubts`."""
    source = Source.beside(path, options.encoding)
    if layers.suffix_of(source):
        frame = layers.load(source, ReadOptions(encoding=options.encoding), layers.POINTS).frame
        return FrameSheet(frame)
    if typed := columnar.open_sheet(source):
        return typed
    is_tntp = source.suffix == ".tntp"
    if is_tntp:  # rows end in a semicolon, and the header may follow a ~
        source.text = re.sub(r"(?m)[;~]|^[ \t]*<.*", " ", source.text)
    grid = delimited.read_table(
        source, ReadOptions(delimiter=" " if is_tntp else None), of_nodes=True
    )
    header = grid.row(0)
    if all(map(numbers.is_number, header[1:])) and len(header) == 3:
        header = ["id", "x", "y"]
    else:
        grid.keep(slice(1, None))
    sheet = grid.sheet(header, len(header))
    doubts += [] if source.members else grid.warnings  # a workbook's other sheets may hold edges
    if grid.delimiter == ";" and grid.decimal is None:
        for j in range(1, sheet.width):
            doubts += numbers.about_points(sheet.column(j).to_pylist(), sheet.where)
    return sheet


def _frame_sheet(frame: Any) -> Sheet:
    """A frame's sheet. The index may hold ids, so it is a column unless it only counts the rows."""
    if not is_frame(frame):
        return sheet_of(frame)
    name = frame.index.name
    has_ids = any(column_names.word(str(column)) in _ID_COLUMNS for column in frame.columns)
    is_count = name is None and frame.index.dtype.kind in "iu" and has_ids
    sheet = FrameSheet(frame if is_count or name in frame.columns else frame.reset_index())
    sheet.index = frame.index
    return sheet


def _find_ids(sheet: Sheet, known: dict[str, int]) -> tuple[int, list[str], dict[str, Any]]:
    """The column that names most vertices, its names, and a frame's own values for those."""
    names = [column_names.word(sheet.name(j)) for j in range(sheet.width)]
    named = [names.index(name) for name in _ID_COLUMNS if name in names]
    candidates = []
    for j in dict.fromkeys([*named, 0] if names[0] or not named else named):
        (cells,), originals = sheet.vertex_columns([j])
        candidates.append((j, whole_numbers(cells.to_pylist()), originals or {}))
    key, ids, originals = max(
        candidates, key=lambda candidate: len(known.keys() & set(candidate[1]))
    )
    seen = {""}
    for i, name in enumerate(ids):
        if name in seen:
            raise FileError(f"{sheet.where(i)}: the id {name!r} is empty or repeated")
        seen.add(name)
    if seen.isdisjoint(known):
        some = ", ".join(map(repr, list(known)[:3]))
        raise FileError(f"its column {sheet.title(key)} names no vertex; those are such as {some}")
    return key, ids, originals


def _values(sheet: Sheet, j: int) -> list[Any]:
    """A column's values, with None for an empty cell. Codes such as 02134 stay text."""
    if isinstance(sheet, TypedSheet):
        values = sheet.attribute(j).tolist()
        return [None if isinstance(x, float) and math.isnan(x) else x for x in values]
    cells = sheet.column(j).to_pylist()
    if any(re.fullmatch(r"0\d+", cell) for cell in cells):
        return [cell or None for cell in cells]
    decimal = sheet.decimal or numbers.mark_shown_by(cells)
    typed = (numbers.typed(cell, decimal) for cell in cells)
    return [cell or None if isinstance(x, str) else x for cell, x in zip(cells, typed, strict=True)]


def _read_zones(table: EdgeTable, vertices: list[int], sheet: Sheet) -> None:
    """Give each zone its centroid, or else all its nodes. No path may pass a centroid."""
    names = {column_names.word(sheet.name(j)): j for j in range(sheet.width)}
    cells = {x: sheet.column(names[x]).to_pylist() for x in ("zoneid", "nodetype") if x in names}
    kinds = zip(vertices, cells.get("nodetype", []), strict=False)
    centroids = {i for i, kind in kinds if "centroid" in kind.lower()}
    table.no_through = sorted(centroids.union(table.no_through))
    members: dict[str, list[int]] = {}
    for i, zone in zip(vertices, cells.get("zoneid", []), strict=False):
        if zone not in ("", "NaN"):  # GMNS has both for a missing value
            members.setdefault(whole_numbers([zone])[0], []).append(i)
    for zone, some in members.items():
        table.zone_nodes[zone] = [i for i in some if i in centroids] or some
