"""A table read as an edge list."""

from __future__ import annotations

import numpy as np
import pyarrow.compute as pc

from ..._utils.messages import option
from ...tables import attributes, column_names, listing, reading, vertices
from ...tables.edge_table import EdgeTable
from ...tables.ends import end_options
from ...tables.layer import is_line
from ...tables.sheet import Sheet
from .. import limits
from ..errors import FileError
from ..options import ReadOptions
from . import comments
from .grid import SAMPLE_ROWS, CellGrid, flatten
from .header import Header, are_numbered, can_be_one, numeric_columns

_TITLE_HINT = "if it is a title, start it with '# '"


def read(grid: CellGrid, options: ReadOptions, header: Header | None) -> EdgeTable:
    title = grid.rows(0, header.first_row - 1) if header and header.first_row else []
    is_settled = options.source_column is not None and options.target_column is not None
    sheet = body_of(grid, header, may_be_ragged=is_settled)
    _name_columns(sheet, header)
    declared = comments.direction(grid)
    table = reading.read_edge_list(sheet, options, declared[1] if declared else None)
    attributes.add(table, sheet, sheet.column)
    if header and header.is_comment and len(table.columns) == 1:
        table.column_aliases["weight"] = next(iter(table.columns))

    table.notes.insert(1, "no header" if header is None else f"header on line {header.line}")
    if declared and table.directed == declared[1]:
        table.notes.append(f"direction from line {declared[0]}")
    comments.check_size(grid, table)
    if header is None and not (table.ends.rival or options.names_ends or options.input_format):
        rows = [row[: sheet.width] for row in grid.rows(0, SAMPLE_ROWS)]
        if table.ends.pair == (0, 1):
            _warn_of_neighbour_lists(table, rows)
        if options.header is None:
            _warn_of_counts(table, rows[0])
    above = [row for row in title if len(row) == sheet.width and not column_names.named_ends(row)]
    if header and above and not is_settled:
        other = next((row for row in above if can_be_one(row, sheet.width)), None)
        if other or not flatten(above).isdisjoint(table.names):
            confirm = end_options(*map(sheet.handle, table.ends.pair))
            table.warnings.append(
                f"rows above the header on line {header.line} were not read, though they may be "
                f"a header or edges; give {confirm} to confirm it, or name the ends as an earlier "
                f"header does, or give {option('header', False)}"
            )
    return table


def _name_columns(sheet: Sheet, header: Header | None) -> None:
    """Let options call the columns by the names that their attributes will have."""
    sheet.aliases = {f"column {j + 1}": j for j in range(sheet.width)}
    if header is None or (header.is_comment and sheet.width == 3):
        sheet.aliases["weight"] = 2
    sheet.aliases = {name: j for name, j in sheet.aliases.items() if j < sheet.width}


def body_of(grid: CellGrid, header: Header | None, may_be_ragged: bool = False) -> Sheet:
    """The sheet of the rows below the header. Only a table without a header may be ragged."""
    names = None
    if header is not None:
        names = list(header.names)
        grid.keep(slice(header.first_row, None))
        if not len(grid):
            raise FileError(f"line {header.line}: there is a header but no edge")
        if grid.widths[0] == len(names) + 1 and are_numbered(grid.rows(0, 100)):
            names.insert(0, "")  # R writes row numbers without a heading
        while len(names) > 2 and not names[-1] and not _is_filled(grid, len(names) - 1):
            names.pop()
    width = max(len(names) if names else grid.usual_width(), 1 if is_line(grid.row(0)[0]) else 2)
    if may_be_ragged and names is None:
        width = max(int(grid.widths.max()), 2)
        limits.check(width * len(grid), limits.MAX_CELLS, "cells")
    else:
        _check_widths(grid, width, names is not None)
    if names and len(names) > 1:
        same = pc.and_(pc.equal(grid.column(0), names[0]), pc.equal(grid.column(1), names[1]))
        for i in np.asarray(same).nonzero()[0][:100]:
            if grid.row(i)[: len(names)] == names:
                raise FileError(f"line {grid.lines[i]}: the header is repeated")
    sheet = grid.sheet(names, width)
    sheet.header_place = f"line {header.line if header else grid.lines[0]}: "
    return sheet


def _is_filled(grid: CellGrid, j: int) -> bool:
    return bool(np.asarray(pc.binary_length(grid.column(j))).any())


def _check_widths(grid: CellGrid, width: int, has_header: bool) -> None:
    odd = grid.widths < width
    longer = (grid.widths > width).nonzero()[0]
    if len(longer):  # empty cells at the end do no harm
        before = np.r_[0, np.asarray(pc.binary_length(grid.cells)).cumsum()]
        starts = grid.starts[longer]
        odd[longer] = before[starts + grid.widths[longer]] > before[starts + width]
    if not odd.any():
        return
    i = int(odd.argmax())
    cause = "the file may be cut off" if i == len(grid) - 1 else "the row is ragged"
    if grid.widths[i] > width:
        cause = "put a cell that holds the delimiter in quotes, or name the column"
    if not has_header:
        cause = _TITLE_HINT if i == 0 else cause
        cause += (
            f"; if each line starts with an edge, give {end_options(1, 2)}; for a vertex and "
            f"its neighbours on each line, give {option('input_format', 'adjlist')}"
        )
    raise FileError(
        f"line {grid.lines[i]}: {grid.widths[i]} cell(s) where {width} are expected; {cause}"
    )


def from_columns(grid: CellGrid, tail: int, head: int) -> EdgeTable:
    """The edges that two columns name, whatever the other columns hold."""
    cells = {"source": grid.column(tail), "target": grid.column(head)}
    for end, column in cells.items():
        listing.check_names(
            column, end, np.ones(len(grid), bool), lambda i: f"line {grid.lines[i]}"
        )
    table = EdgeTable.from_cells(*cells.values())
    table.rename(vertices.whole_numbers(table.names))
    table.lines = grid.lines
    return table


def _warn_of_neighbour_lists(table: EdgeTable, rows: list[list[str]]) -> None:
    """Warn if a third column holds vertices too, since each line may then list neighbours."""
    if len(rows[0]) < 3 or numeric_columns(rows, 3)[2]:
        return
    thirds = {row[2] for row in rows} - {""}
    if 2 * len(thirds & flatten(row[:2] for row in rows)) > len(thirds):
        table.warnings.append(
            f"{table.where(0)}: column 3 holds names too, and was not read as edges; give "
            f"{option('input_format', 'adjlist')} if each line lists neighbours, "
            f"or {option('input_format', 'edgelist')} if not"
        )


def _warn_of_counts(table: EdgeTable, first: list[str]) -> None:
    """Warn if the first row may give the numbers of vertices and edges."""
    n, m = map(column_names.whole_number, first[:2])
    if len(first) == 2 and m == len(table.tails) - 1 > 2 and n and len(table.names) <= n + 2:
        table.warnings.append(
            f"{table.where(0)} was read as an edge, but may give the numbers of vertices and "
            f"edges; give {option('header', True)} if it does, or {option('header', False)}"
        )
