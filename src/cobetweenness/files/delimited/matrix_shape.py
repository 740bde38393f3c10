"""Whether a table is a matrix, and where its labels and values are."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from ..._utils.messages import option
from ...tables import column_names
from ...tables.numbers import is_number
from ...tables.sheet import MISSING
from ..builder import numbered
from ..errors import FileError
from ..options import ReadOptions
from .grid import CellGrid, flatten
from .header import LONGEST_TITLE, are_numbered

Body = list[list[str]]
MARKS = ("x", "X")  # in place of ones
_CLEARLY_WIDE = 6  # no edge list of so many columns is square, or all zeros and ones


class Shape(NamedTuple):
    first_row: int  # of the values
    labels: list[str] | None  # of the columns
    has_row_labels: bool
    two_modes: bool = False


def guess(grid: CellGrid, names_ends: bool, has_header: bool | None = None) -> Shape | None:
    """The table's shape if it is a matrix, even a broken one.

    With `names_ends` the header looks like an edge list's, so only clear labels make a matrix.
    """
    rows = grid.rows(0, LONGEST_TITLE)
    if has_header and may_have_numbers_as_labels(grid):
        return Shape(1, rows[0][1:], has_row_labels=True)
    for at, (row, below) in enumerate(pairwise(rows)):
        if sum(map(bool, row)) < 2 or sum(_is_text(x) and x not in MARKS for x in below[1:]) > 1:
            if column_names.numbered_families(row) and len(row) == len(below):
                break  # a survey's header
            continue  # a title
        shape = _below_labels(grid, at + 1, row, rows[at + 1 :], names_ends)
        if shape is not None:
            return shape
        if len(row) == len(below):
            break
    if not names_ends and _looks_unlabelled(grid, rows):
        height, width = len(grid), int(grid.widths[0])
        if min(height, width) >= _CLEARLY_WIDE and height != width + 1:  # that may be a header
            return Shape(0, None, has_row_labels=False, two_modes=height != width)
        raise FileError(
            f"line {grid.lines[0]}: this looks like a matrix without labels for its rows; give "
            f"{option('input_format', 'matrix')}, or {option('input_format', 'edgelist')} if each "
            "row is an edge"
        )
    return None


def may_have_numbers_as_labels(grid: CellGrid) -> bool:
    """Whether the first row and column hold the same numbers, all different but for the corner."""
    row = grid.row(0)
    if len(row) != len(grid) or len(row) < 4 or not all(map(is_number, row)):
        return False
    return len(set(row[1:])) == len(row) - 1 and grid.column(0).to_pylist() == row


def _below_labels(
    grid: CellGrid, first_row: int, row: list[str], body: Body, names_ends: bool
) -> Shape | None:
    """The shape, if this row holds the labels of the columns."""
    height = len(grid) - first_row
    if _names_only_columns(row, body, height):
        return Shape(first_row, row, has_row_labels=False)
    labels = _column_labels(row, body[0])
    firsts = grid.cells.take(grid.starts[first_row : first_row + len(labels)]).to_pylist()
    has_corner = len(labels) < len(row) and len(body[0]) <= len(row)
    corner = row[0] if has_corner else None
    if corner and is_number(corner):
        return None
    if _are_r_defaults(labels, firsts, body) and height == len(labels):
        labels = firsts
    if _repeat_labels(firsts, labels, corner, body, height):
        return Shape(first_row, labels, has_row_labels=True)
    if names_ends or not _has_two_modes(corner, labels, body):
        return None
    is_square = height == len(labels) and not set(firsts).isdisjoint(labels)
    return Shape(first_row, labels, has_row_labels=True, two_modes=not is_square)


def _is_text(cell: str) -> bool:
    return cell not in MISSING and not is_number(cell)


def _is_zero(cell: str) -> bool:
    return not cell.strip("0.,e+")


def _column_labels(row: list[str], below: list[str]) -> list[str]:
    """The row without its corner cell, which R and files with spaces leave out."""
    labels = row if len(below) == len(row) + 1 and row[0] else row[1:]
    return labels[: max(i for i, label in enumerate(labels) if label) + 1]


def as_rows_spell_them(labels: list[str], row_labels: list[str]) -> list[str]:
    """The column labels in the rows' spelling, undoing capitals, `Red_Oak` and R's `X1`."""
    originals = {re.sub(r"\W", "_", name): name for name in row_labels}
    for name in row_labels:
        mangled = re.sub(r"[^\w.]", ".", name)
        originals[mangled if re.match(r"[^\W\d_]|\.(?!\d)", name) else f"X{mangled}"] = name
    originals = {name.casefold(): name for name in row_labels} | originals
    originals |= {name: name for name in row_labels}
    return [originals.get(label, originals.get(label.casefold(), label)) for label in labels]


def _names_only_columns(row: list[str], body: Body, height: int) -> bool:
    """Whether a square of numbers lies below names, as R saves a matrix without row names."""
    if height != len(row) or height < 3 or any(len(cells) != height for cells in body):
        return False
    is_edge_header = any(map(column_names.is_amount, row)) or column_names.plain_ends(row)
    if is_edge_header or not all(map(_is_text, row)):
        return False
    cells = flatten(body) - set(MISSING)
    if not all(map(is_number, cells)):
        return False
    has_no_loops = all(_is_zero(x[i]) or x[i] in MISSING for i, x in enumerate(body))
    return has_no_loops or (height > 3 and (cells <= {"0", "1"} or _is_symmetric(body)))


def _are_r_defaults(labels: list[str], firsts: list[str], body: Body) -> bool:
    """Whether the rows are called 1, 2, ... and the columns V1, V2, ..., as R does it."""
    if firsts != numbered(len(labels)) or labels != [f"V{i}" for i in firsts]:
        return False
    return not any(map(_is_text, flatten(body)))


def _repeat_labels(
    firsts: list[str], labels: list[str], corner: str | None, body: Body, height: int
) -> bool:
    """Whether the rows start with the labels of the columns."""
    if height > len(labels) and len(labels) <= 3 and are_numbered(body):
        return False  # pandas' numbers, on both sides of an edge list
    if len(set(firsts)) < 2 or not set(firsts) <= set(as_rows_spell_them(labels, firsts)):
        return False
    if corner == "" or height == len(labels):
        return True
    return len(labels) > 3 and not any(_is_text(cell) for row in body[:2] for cell in row[2:])


def _has_two_modes(corner: str | None, labels: list[str], body: Body) -> bool:
    """Whether each row has a name of its own and then only numbers, like an incidence matrix."""
    cells = flatten(row[1:] for row in body)
    names = [row[0] for row in body]
    if any(map(_is_text, cells)) or any(map(column_names.is_amount, labels)):
        return False
    if len(set(names)) < len(names) and len(labels) <= 3:
        return False
    if cells <= {*MISSING, "0", "1"} and len(labels) > 1:
        return True
    if all(map(is_number, names)):  # row numbers, perhaps before an edge list
        return not corner and len(labels) > 3
    if not corner:
        return len(labels) > 1
    return len(labels) > 2 and any(map(_is_zero, cells))


def _is_symmetric(body: Body) -> bool:
    corner = range(min(len(body), len(body[0])))
    return all(body[i][j] == body[j][i] for i in corner for j in corner)


def _looks_unlabelled(grid: CellGrid, rows: Body) -> bool:
    width = int(grid.widths[0])
    if width < 3 or (grid.widths != width).any() or len(grid) < 3:
        return False
    has_header = len(grid) == width + 1
    body = rows[has_header:]
    cells = [cell for row in body for cell in row]
    if not all(map(is_number, cells)):
        return False
    if width > 3 and set(cells) <= {"0", "1"}:
        return True
    if len(grid) - has_header != width:
        return False
    if width >= _CLEARLY_WIDE and not has_header:
        return True
    zeros = sum(map(_is_zero, cells))
    if (zeros and _is_symmetric(body)) or (width > 3 and zeros >= len(body)):
        return True
    diagonal = {body[i][i] for i in range(min(len(body), width))}
    return len(diagonal) == 1 and (not has_header or _is_zero(body[0][0]))


def find(grid: CellGrid, options: ReadOptions) -> Shape:
    """The shape of a table that the caller says is a matrix."""
    rows = grid.rows(0, LONGEST_TITLE)
    try:
        shape = None if options.header is False else guess(grid, False, options.header)
    except FileError:
        shape = None
    if shape is not None:
        return shape
    has_row_labels = any(_is_text(row[0]) for row in rows[1:])
    width = int(grid.widths[-1]) - has_row_labels
    has_header = options.header
    if has_header is None:
        is_text = any(map(_is_text, rows[0][has_row_labels:]))
        has_header = is_text or (len(grid) == width + 1 and len(set(rows[0])) == len(rows[0]))
    labels = rows[0][-width:] if has_header else None
    is_square = len(grid) - has_header == width
    if has_row_labels and labels:
        is_square = is_square and not set(labels).isdisjoint(row[0] for row in rows[1:])
    return Shape(int(has_header), labels, has_row_labels, not is_square)
