"""Whether a table has a header, and where. The first rule that holds decides.

1. The caller says so, or names columns.
2. A row near the top, or a comment just above the rows, names the ends in words that we know.
3. The first row has text above numbers, or the column asked for, or an empty corner.
4. Its names appear again, or are shaped like the names below: it is an edge.
5. Its names appear nowhere else, which is true of hardly any row below: it is a header.
6. It is in order with many sorted rows below: it is an edge, with a warning.
7. Otherwise it could be either, and the caller must say.
"""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..._utils.messages import option
from ...tables import column_names, directions
from ...tables.column_names import find_name
from ...tables.layer import is_line
from ...tables.numbers import is_number
from ...tables.sheet import MISSING, is_time
from ...tables.vertices import NamedGraph
from ..errors import FileError
from ..options import ReadOptions
from . import delimiter
from .grid import SAMPLE_ROWS, CellGrid, flatten

LONGEST_TITLE = 30  # rows
_ENOUGH_ROWS = 20
_MAX_LONE_SHARE = 0.05


class Header(NamedTuple):
    names: list[str]
    line: int
    first_row: int  # of the body
    is_comment: bool = False


def _header_at(grid: CellGrid, row: int) -> Header:
    return Header(grid.row(row), int(grid.lines[row]), row + 1)


def find_named(grid: CellGrid, options: ReadOptions) -> Header | None:
    """The header that names the end columns, by known names or by those that the caller gave."""
    if options.header is False:
        return None
    asked = (options.source_column, options.target_column)
    given = [name for name in asked if name and not re.fullmatch(r"[\d, ]+", name)]
    rows = grid.rows(0, LONGEST_TITLE)
    for i, row in enumerate(rows):
        if _has_all(row, given) if given else _names_ends(grid, rows[: i + 1]):
            return _header_at(grid, i)
    for line, row in _commented_rows(grid):
        if _has_all(row, given) if given else _reads_as_header(row, grid, options):
            return Header(row, line, 0, is_comment=True)
    if given:
        raise FileError(
            f"no header has the column {' and '.join(map(repr, given))}; "
            f"line {grid.lines[0]} has: {', '.join(map(repr, rows[0][:50]))}"
        )
    return None


def _has_all(row: list[str], names: list[str]) -> bool:
    """Whether the row has all these names. A name may be a list with commas."""

    def has(name: str) -> bool:
        return find_name(row, name.strip(), by_number=False) is not None

    return all(has(name) or all(map(has, name.split(","))) for name in names)


def can_be_one(row: list[str], width: int) -> bool:
    """Whether a row could be the header of a table of this width."""
    return len(row) == width and all(row[1:]) and not any(map(is_number, row))


def _names_ends(grid: CellGrid, rows: list[list[str]]) -> bool:
    """Whether the last of the table's first rows is a header that names the ends."""
    i, row = len(rows) - 1, rows[-1]
    pairs = column_names.named_ends(row)
    if not pairs or len(row) < grid.widths[min(i + 1, len(grid) - 1)] - 1:
        return False
    names = [row[end] for end in pairs[0]]
    below = grid.rows(i + 1, SAMPLE_ROWS)
    if pairs[0] != (0, 1) and any(x != row and set(names) <= set(x) for x in below):
        return False  # cells that say Source and Target, row after row
    is_first = not any(can_be_one(x, len(row)) for x in rows[:-1])
    if is_first and column_names.word(names[0]) in ("source", "from"):
        return True
    # `u,v` and `n1,n2` may also be edges, so the rows below decide.
    is_numbered_like_rows = re.search(r"\d", names[0]) and _is_shaped_like(names, below)
    recurs = any(x[2:3] == row[2:3] for x in below if x != row) and len(row) > 2 and bool(row[2])
    if is_numbered_like_rows or any(map(is_number, row)) or (recurs and pairs[0] == (0, 1)):
        return False
    return grid.count(names) == len(names) * (1 + below.count(row))


def _commented_rows(grid: CellGrid) -> list[tuple[int, list[str]]]:
    """The comments above the rows that have as many cells as those, the nearest first."""
    width, found = grid.usual_width(), []
    for line, comment in reversed(grid.comments):
        for cut in dict.fromkeys([grid.delimiter or " ", "\t", ",", " "]):
            row = delimiter.split(comment.lstrip("#% \t"), cut)
            if len(row) == width:
                found.append((line, row))
                break
    return found


def _reads_as_header(row: list[str], grid: CellGrid, options: ReadOptions) -> bool:
    """Whether a comment is a header, and not a sentence with as many words as columns."""
    if any(map(is_number, row)) or grid.count(row[:2]):
        return False
    if pairs := column_names.named_ends(row):
        return grid.delimiter != " " or pairs[0][1] == pairs[0][0] + 1
    asked = options.amount is not None and _has_all(row[2:], [options.amount])
    amounts = [column_names.is_amount(cell) for cell in row]
    return bool(options.header) or ((asked or any(amounts)) and not any(amounts[:2]))


def numeric_columns(rows: list[list[str]], width: int) -> list[bool]:
    rows = [row for row in rows if len(row) >= width]
    filled = ([row[i] for row in rows if row[i]] for i in range(width))
    return [bool(cells) and all(map(is_number, cells)) for cells in filled]


def find_unnamed(grid: CellGrid, options: ReadOptions) -> Header | None:
    top = grid.rows(0, LONGEST_TITLE)
    if options.header is False or _has_arrows(top):
        return None
    if len(top) > 1 and any(
        a and is_line(b) and not is_line(a) for a, b in zip(*top[:2], strict=False)
    ):
        return _header_at(grid, 0)
    width = grid.usual_width()
    fitting = (i for i, row in enumerate(top) if len(row) == width and sum(map(bool, row)) > 1)
    first = next(fitting, 0)
    if len(top[0]) == width - 1 > 1 and are_numbered(grid.rows(1, 100)):
        return _header_at(grid, 0)
    row, body = top[first], grid.rows(first + 1, SAMPLE_ROWS)
    if options.header or (len(row) > 2 and not row[0] and are_numbered(body)):
        return _header_at(grid, first)
    is_new = body and not _is_shaped_like(row[:2], body)
    if column_names.numbered_families(row) and is_new and grid.count(row) == sum(map(bool, row)):
        return _header_at(grid, first)
    numeric = numeric_columns(body, len(row))
    counts_columns = row == list(map(str, range(len(row))))
    if body and counts_columns and not any(map(is_number, flatten(x[:2] for x in body))):
        return _header_at(grid, first)  # pandas numbers the columns that have no names
    above_numbers = [cell for cell, is_numeric in zip(row, numeric, strict=True) if is_numeric]
    if sum(cell not in MISSING and not is_number(cell) for cell in above_numbers) > 2:
        return _header_at(grid, first)  # even if some columns are named by numbers, as years
    if not body or any(map(is_number, row)):
        return None
    if sum(numeric) < 3 and grid.count(row[:2]) > sum(map(bool, row[:2])):
        return None
    are_questions = all("?" in cell for cell in row[:2])  # as a survey form exports them
    if any(above_numbers) or _is_above_times(row, body) or are_questions:
        return _header_at(grid, first)
    if options.amount is not None and _has_all(row, [options.amount]):
        return _header_at(grid, first)
    names = [name for other in body for name in other[:2]]
    is_settled = options.names_ends or len(row) < 2 or _is_shaped_like(row[:2], body)
    if not is_settled and _has_no_lone_edge(grid, first):
        return _header_at(grid, first)
    firsts = [other[0] for other in (row, *body)]
    is_in_order = len(body) >= _ENOUGH_ROWS and firsts == sorted(firsts)
    if not is_settled and len(set(names)) < len(names):
        doubt = f"line {grid.lines[first]}: {row[0]!r} and {row[1]!r} appear nowhere else, so this"
        remedy = f"give {option('header', True)} or {option('header', False)}"
        if not is_in_order:
            raise FileError(
                f"{doubt} may be a header or an edge; {remedy}, or name the ends with "
                f"{option('source_column')} and {option('target_column')}"
            )
        grid.warnings.append(f"{doubt} may be a header, though it was read as an edge; {remedy}")
    return None


def _is_above_times(row: list[str], body: list[list[str]]) -> bool:
    times = [is_time(other[0]) for other in body]
    return all(times) and not is_time(row[0])


def _has_arrows(rows: list[list[str]]) -> bool:
    return all(len(row) > 2 for row in rows) and directions.are_arrows([row[1] for row in rows])


def _has_no_lone_edge(grid: CellGrid, first: int) -> bool:
    """Whether many rows follow, and hardly any joins two names that occur nowhere else."""
    if len(grid) < _ENOUGH_ROWS:
        return False
    network = NamedGraph.from_cells(*(grid.column(j)[first + 1 :] for j in (0, 1)))
    uses = np.bincount(np.r_[network.tails, network.heads])
    return bool(((uses[network.tails] == 1) & (uses[network.heads] == 1)).mean() < _MAX_LONE_SHARE)


def _is_shaped_like(names: list[str], rows: list[list[str]]) -> bool:
    """Whether the names have the pattern of names in the rows, as `n1` has that of `n25`."""

    def shape(name: str) -> str:
        return re.sub(r"^\D$", "", re.sub(r"\d+", "0", name))

    return set(map(shape, names)) <= set(map(shape, flatten(row[:2] for row in rows)))


def are_numbered(rows: list[list[str]]) -> bool:
    """Whether the first cells count the rows, as R and pandas write them."""
    firsts = [row[0] for row in rows]
    counts = ([str(start + i) for i in range(len(rows))] for start in (0, 1))
    return len(rows) > 2 and firsts in counts and all(row[-1] for row in rows)
