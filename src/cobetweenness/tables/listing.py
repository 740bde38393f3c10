"""Lists the edges that a table's end columns name."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils.messages import option
from . import ends as end_columns
from . import vertices
from .edge_table import EdgeTable
from .errors import TableError
from .options import TableOptions
from .sheet import MISSING, Sheet, is_among


class Listing(NamedTuple):
    """An edge for every pair of ends in a sheet, before any is left out."""

    table: EdgeTable
    is_kept: np.ndarray  # for each edge, whether its row is wanted and it has both ends
    missing: Sequence[str] = ()  # the names that stand for no vertex
    fits_lines: bool = False  # whether a layer's lines confirm that these are the ends


def by_columns(sheet: Sheet, options: TableOptions, is_wanted: np.ndarray) -> Listing:
    """List an edge for each source and target that a row names. `is_wanted` marks rows."""
    ends, separator = end_columns.choose(sheet, options), options.name_separator
    (tails, *named), originals = sheet.vertex_columns(ends.columns)
    heads, rows = named[0], None
    if len(named) > 1:
        rows = np.arange(sheet.height, dtype=np.int32).repeat(len(named))
        by_row = np.arange(len(rows)).reshape(len(named), -1).T.ravel()
        tails, heads = tails.take(rows), pa.concat_arrays(named).take(by_row)
    if separator and ends.tail in ends.heads:
        tails, heads = _halves(sheet, tails, separator, is_wanted)
    elif separator:
        tails, cells = _split(tails, separator)
        rows, heads = cells if rows is None else rows[cells], heads.take(cells)
        heads, cells = _split(heads, separator)
        rows, tails = rows[cells], tails.take(cells)
    missing = [] if rows is None else _missing_names(tails, heads)
    is_kept = is_wanted if rows is None else is_wanted[rows] & ~is_among(heads, missing)

    table = EdgeTable.from_cells(tails, heads)
    table.set_sheet(sheet, ends, rows)
    table.originals = originals or {}
    for end, j, names in (("source", ends.tail, tails), ("target", ends.heads[0], heads)):
        remedy = sheet.where_option(j, '!= ""') if options.is_network else ""
        check_names(names, end, is_kept, table.where, remedy)
    _settle_names(table, options)
    return Listing(table, is_kept, missing)


def _split(cells: Any, separator: str) -> tuple[Any, np.ndarray]:
    """The names in the cells, and the position of each one's cell."""
    lists = pc.split_pattern(cells, separator)
    return pc.utf8_trim_whitespace(lists.flatten()), np.asarray(pc.list_parent_indices(lists))


def _halves(sheet: Sheet, cells: Any, separator: str, is_wanted: np.ndarray) -> tuple[Any, Any]:
    """The sources and the targets, from cells that hold both, such as `8-33`."""
    counts = np.asarray(pc.count_substring(cells, separator))
    if (is_odd := (counts != 1) & is_wanted).any():
        i = int(is_odd.argmax())
        raise TableError(f"{sheet.where(i)}: {cells[i].as_py()!r} is not two names")
    names, _ = _split(pc.if_else(counts == 1, cells, pa.scalar(separator, cells.type)), separator)
    return names[::2], names[1::2]


def _missing_names(tails: Any, heads: Any) -> list[str]:
    """Where a row may name several targets, blanks and codes such as 0 or 999 give no edge."""
    listed = set(pc.unique(tails).to_pylist())
    longest = max(map(len, listed), default=0)
    code = re.compile(rf"(0|-\d+|99{{{longest},}})(\.0)?")
    codes = set(filter(code.fullmatch, pc.unique(heads).to_pylist())) - listed
    return [*MISSING, *codes]


def check_names(
    cells: Any, end: str, is_edge: np.ndarray, where: Callable[[int], str], skip: str = ""
) -> None:
    """Refuse empty names and spreadsheet errors. `skip` is the option that leaves out the rows."""
    is_empty = (np.asarray(pc.binary_length(cells)) == 0) & is_edge
    if is_empty.any():
        i = int(is_empty.argmax())
        hint = f"; {skip} leaves out such rows" if skip else ""
        if not i and where(i).startswith("line"):
            hint += "; if it is a title, start it with '# '"
            if skip and 2 * is_empty.sum() > len(is_empty):
                hint += f"; if the lines were cut at the wrong mark, give {option('delimiter')}"
        raise TableError(f"{where(i)}: the {end} name is empty or missing{hint}")
    if pc.any(pc.starts_with(cells, "#")).as_py():
        is_error = np.asarray(pc.match_substring_regex(cells, f"^{vertices.SPREADSHEET_ERROR}$"))
        if (is_error & is_edge).any():
            i = int((is_error & is_edge).argmax())
            raise TableError(
                f"{where(i)}: the {end} is {cells[i].as_py()}, a spreadsheet's error value; "
                "mend the formula, or delete the row"
            )


def _settle_names(table: EdgeTable, options: TableOptions) -> None:
    """Decide which names are the same vertex."""
    if not table.originals and table.rename(vertices.whole_numbers(table.names)):
        table.notes.append("ids such as 1.0 read as 1")
    if options.merge_names:
        table.notes.append(f"{table.merge_look_alikes():,} spellings merged")
    if options.two_mode:
        table.part_modes()
        table.notes.append("two modes")
