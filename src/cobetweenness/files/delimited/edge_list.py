"""A table read as an edge list."""

from __future__ import annotations

import numpy as np
import pyarrow.compute as pc

from ...tables import column_names, listing, reading, vertices
from ...tables.edge_table import EdgeTable
from ...tables.layer import is_line
from ...tables.sheet import Sheet
from ...tables.vertices import NamedGraph
from .. import limits, sheets
from ..errors import FileError
from ..options import ReadOptions
from . import comments
from .grid import SAMPLE_ROWS, CellGrid, flatten
from .header import Header, are_numbered, numeric_columns

_TITLE_HINT = "if it is a title, start it with '# '"


def read(table: CellGrid, request: ReadOptions, header: Header | None) -> EdgeTable:
    title = table.rows(0, header.first_row - 1) if header and header.first_row else []
    is_settled = request.source_column is not None and request.target_column is not None
    sheet = body_of(table, header, may_be_ragged=is_settled)
    _name_columns(sheet, header)
    declared = comments.direction(table)
    found = reading.read(sheet, request, declared[1] if declared else None)
    records = sheets.from_ties(sheet, found, sheet.column)
    if header and header.is_comment and len(records.columns) == 1:
        records.column_aliases["weight"] = next(iter(records.columns))

    records.notes.insert(1, "no header" if header is None else f"header on line {header.line}")
    if declared and found.directed == declared[1]:
        records.notes.append(f"direction from line {declared[0]}")
    comments.check_size(table, records)
    if header is None and not (found.ends.rival or request.names_ends or request.input_format):
        rows = [row[: sheet.width] for row in table.rows(0, SAMPLE_ROWS)]
        if found.ends.pair == (0, 1):
            _doubt_lists(records, rows)
        if request.header is None:
            _doubt_counts(records, rows[0])
    above = flatten(
        row for row in title if len(row) == sheet.width and not column_names.named_ends(row)
    )
    if header and not above.isdisjoint(records.names if above else ()):
        records.warnings.append(f"rows above the header on line {header.line} were not read")
    return records


def _name_columns(sheet: Sheet, header: Header | None) -> None:
    """Options can call them as their attributes will be called."""
    sheet.aliases = {f"column {j + 1}": j for j in range(sheet.width)}
    if header is None or (header.is_comment and sheet.width == 3):
        sheet.aliases["weight"] = 2
    sheet.aliases = {name: j for name, j in sheet.aliases.items() if j < sheet.width}


def body_of(table: CellGrid, header: Header | None, may_be_ragged: bool = False) -> Sheet:
    """The rows below the header. Only without one may they be ragged."""
    names = None
    if header is not None:
        names = list(header.names)
        table.keep(slice(header.first_row, None))
        if not len(table):
            raise FileError(f"line {header.line}: there is a header but no edge")
        if table.widths[0] == len(names) + 1 and are_numbered(table.rows(0, 100)):
            names.insert(0, "")  # R writes row numbers without a heading
        while len(names) > 2 and not names[-1] and not _is_filled(table, len(names) - 1):
            names.pop()
    width = max(len(names) if names else table.usual_width(), 1 if is_line(table.row(0)[0]) else 2)
    if may_be_ragged and names is None:
        width = max(int(table.widths.max()), 2)
        limits.check(width * len(table), limits.MAX_CELLS, "cells")
    else:
        _check_widths(table, width, names is not None)
    if names and len(names) > 1:
        same = pc.and_(pc.equal(table.column(0), names[0]), pc.equal(table.column(1), names[1]))
        for i in np.asarray(same).nonzero()[0][:100]:
            if table.row(i)[: len(names)] == names:
                raise FileError(f"line {table.lines[i]}: the header is repeated")
    sheet = table.sheet(names, width)
    sheet.header_place = f"line {header.line if header else table.lines[0]}: "
    return sheet


def _is_filled(table: CellGrid, j: int) -> bool:
    return bool(np.asarray(pc.binary_length(table.column(j))).any())


def _check_widths(table: CellGrid, width: int, has_header: bool) -> None:
    odd = table.widths < width
    longer = (table.widths > width).nonzero()[0]
    if len(longer):  # empty cells at the end do no harm
        before = np.r_[0, np.asarray(pc.binary_length(table.cells)).cumsum()]
        starts = table.starts[longer]
        odd[longer] = before[starts + table.widths[longer]] > before[starts + width]
    if not odd.any():
        return
    i = int(odd.argmax())
    cause = "the file may be cut off" if i == len(table) - 1 else "the row is ragged"
    if table.widths[i] > width:
        cause = "put a cell that holds the delimiter in quotes, or name the column"
    if not has_header:
        cause = _TITLE_HINT if i == 0 else cause
        cause += (
            "; if each line starts with an edge, give --source-column 1 --target-column 2; "
            "for a vertex and its neighbours on each line, give --input-format adjlist"
        )
    raise FileError(
        f"line {table.lines[i]}: {table.widths[i]} cell(s) where {width} are expected; {cause}"
    )


def from_columns(table: CellGrid, tail: int, head: int) -> EdgeTable:
    """The vertices and ends that two columns name, where no other column has a say."""
    cells = {"source": table.column(tail), "target": table.column(head)}
    for end, column in cells.items():
        listing.check_names(
            column, end, np.ones(len(table), bool), lambda i: f"line {table.lines[i]}"
        )
    network = NamedGraph.from_cells(*cells.values())
    network.rename(vertices.whole_numbers(network.names))
    ends = network.tails, network.heads
    return EdgeTable(network.names, *ends, lines=table.lines, aliases=network.aliases)


def _doubt_lists(records: EdgeTable, rows: list[list[str]]) -> None:
    """A third column of vertices' names suggests lists of neighbours, all of one length."""
    if len(rows[0]) < 3 or numeric_columns(rows, 3)[2]:
        return
    thirds = {row[2] for row in rows} - {""}
    if 2 * len(thirds & flatten(row[:2] for row in rows)) > len(thirds):
        records.warnings.append(
            f"{records.where(0)}: column 3 holds names too, and was not read as edges; give "
            "--input-format adjlist if each line lists neighbours, or edgelist if not"
        )


def _doubt_counts(records: EdgeTable, first: list[str]) -> None:
    """Some edge lists start with the numbers of their vertices and edges."""
    n, m = map(column_names.whole_number, first[:2])
    if len(first) == 2 and m == len(records.tails) - 1 > 2 and n and len(records.names) <= n + 2:
        records.warnings.append(
            f"{records.where(0)} was read as an edge, but may give the numbers of vertices and "
            "edges; give --header if it does, or --no-header"
        )
