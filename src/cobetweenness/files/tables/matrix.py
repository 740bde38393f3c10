"""A table read as a matrix: square, of two modes, or without labels."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from ...adapters import columns
from .. import numbers
from ..errors import FileError
from ..numbers import is_number
from ..records import Records, numbered, read_as_matrix, two_modes
from ..request import Request
from .header import LONGEST_TITLE, are_numbered
from .table import Table


class Shape(NamedTuple):
    first_row: int  # of the values
    labels: list[str] | None  # of the columns
    has_row_labels: bool
    two_modes: bool = False


def guess(table: Table, names_ends: bool) -> Shape | None:
    """The table's shape if it is a matrix, even a broken one.

    A header that names the ends, as `a1,a2` does, yields only to row labels that repeat it.
    """
    rows = table.rows(0, LONGEST_TITLE)
    for at, (row, below) in enumerate(pairwise(rows)):
        if sum(map(bool, row)) < 2 or sum(map(_is_text, below[1:])) > 1:
            continue
        labels, height = _labels(row, below), len(table) - at - 1
        firsts = table.cells.take(table.starts[at + 1 : at + 1 + len(labels)]).to_pylist()
        body = rows[at + 1 :]
        all_numbers = all(is_number(x) for other in body[:2] for x in other[2:] if x)
        corner = row[0] if len(labels) < len(row) and len(below) <= len(row) else None
        is_from_r = firsts == numbered(len(labels)) and labels == [f"V{i}" for i in firsts]
        if is_from_r and height == len(labels) and all(is_number(x) for r in body for x in r):
            labels = firsts
        matching = len(set(firsts)) > 1 and set(firsts) <= set(labels)
        fits = corner == "" or height == len(labels) or (len(labels) > 3 and all_numbers)
        if height > len(labels) <= 3 and are_numbered(body):
            matching = False  # pandas' numbers, on both sides of an edge list
        if matching and fits and not (corner and is_number(corner)):
            return Shape(at + 1, labels, True)
        if not names_ends and _has_two_modes(corner, labels, body):
            return Shape(
                at + 1, labels, True, set(firsts).isdisjoint(labels) or height != len(labels)
            )
        if len(row) == len(below):
            break
    if not names_ends:
        _refuse_unlabelled(table, rows)
    return None


def _is_text(cell: str) -> bool:
    return cell not in ("", "NA", "NaN", "nan") and not is_number(cell)


def _labels(row: list[str], below: list[str]) -> list[str]:
    """R and whitespace files leave out the corner cell."""
    labels = row if len(below) == len(row) + 1 and row[0] else row[1:]
    return labels[: max(i for i, label in enumerate(labels) if label) + 1]


def _has_two_modes(corner: str | None, labels: list[str], body: list[list[str]]) -> bool:
    """Rows with names of their own, and then only numbers, some of them zero or blank."""
    cells = {x for row in body for x in row[1:]}
    names = [row[0] for row in body]
    if not all(is_number(x) for x in cells - {""}) or any(map(columns.is_amount, labels)):
        return False
    if len(set(names)) < len(names) and len(labels) <= 3:
        return False
    if cells <= {"", "0", "1"} and len(labels) > 1:
        return not corner or not is_number(corner)
    if corner and is_number(corner):
        return False
    has_gaps = any(not x.strip("0.,") for x in cells)
    if all(map(is_number, names)):  # row numbers, perhaps before an edge list
        return not corner and len(labels) > 3
    return len(labels) > 2 and has_gaps if corner else len(labels) > 1


def _refuse_unlabelled(table: Table, rows: list[list[str]]) -> None:
    width = int(table.widths[0])
    if width < 3 or (table.widths != width).any() or len(table) < 3:
        return
    skipped = int(len(table) == width + 1)  # a header
    body = rows[skipped:]
    if not all(is_number(x) for row in body for x in row):
        return
    cells = [x for row in body for x in row]
    zeros = sum(not x.strip("0.,e+") for x in cells)
    suspect = width > 3 and set(cells) <= {"0", "1"}
    if len(table) - skipped == width:
        corner = range(min(len(body), width))
        symmetric = all(body[i][j] == body[j][i] for i in corner for j in corner)
        one_diagonal = len({body[i][i] for i in corner}) == 1
        suspect |= (symmetric and zeros > 0) or (width > 3 and zeros >= len(body))
        suspect |= one_diagonal and (not skipped or not body[0][0].strip("0.,e+"))
    if suspect:
        raise FileError(
            f"line {table.lines[0]}: this looks like a matrix without labels for its rows; give "
            "--input-format matrix, or --input-format edgelist if each row is an edge"
        )


def find(table: Table, request: Request) -> Shape:
    """The shape of a table that the caller says is a matrix."""
    rows = table.rows(0, LONGEST_TITLE)
    try:
        shape = None if request.header is False else guess(table, False)
    except FileError:
        shape = None
    if shape is not None:
        return shape
    has_row_labels = not all(is_number(row[0]) for row in rows[1:] if row[0])
    width = int(table.widths[-1]) - has_row_labels
    has_header = request.header
    if has_header is None:
        is_text = not all(is_number(x) for x in rows[0][has_row_labels:] if x)
        has_header = is_text or (len(table) == width + 1 and len(set(rows[0])) == len(rows[0]))
    labels = rows[0][-width:] if has_header else None
    is_square = len(table) - has_header == width
    if has_row_labels and labels:
        is_square = is_square and not set(labels).isdisjoint(row[0] for row in rows[1:])
    return Shape(int(has_header), labels, has_row_labels, not is_square)


def read(table: Table, request: Request, shape: Shape) -> Records:
    header_line = int(table.lines[max(shape.first_row - 1, 0)])
    table.keep(slice(shape.first_row, None))
    if not len(table):
        raise FileError(f"line {header_line}: there are labels but no values")
    skip = int(shape.has_row_labels)
    labels = shape.labels or numbered(int(table.widths[0]) - skip)
    row_labels = numbered(len(table)) if shape.two_modes else labels[: len(table)]
    if skip:
        row_labels = table.column(0).to_pylist()
        labels = labels if shape.labels or shape.two_modes else row_labels
    _check_labels(table, labels, header_line, row_labels, shape)

    names = two_modes(row_labels, labels) if shape.two_modes else labels
    position = {label: i for i, label in enumerate(labels)}
    own = np.array([-1 if shape.two_modes else position[x] for x in row_labels])
    places = (table.starts[:, None] + skip + np.arange(len(labels), dtype=np.int32)).ravel()
    is_filled = (np.asarray(pc.binary_length(table.cells)) > 0)[places]
    is_entry = is_filled & np.asarray(pc.not_equal(table.cells, "0"))[places]
    i, j = np.divmod(is_entry.nonzero()[0], len(labels))
    cells = table.cells.take(places[is_entry])
    values = numbers.from_text(cells, table.decimal, lambda k: f"line {table.lines[i[k]]}")
    on_diagonal = own[i] == j
    bad = ~np.isfinite(values) & ~on_diagonal  # people put - or x on the diagonal
    if bad.any():
        k = int(bad.argmax())
        raise FileError(
            f"line {table.lines[i[k]]}: {cells[k].as_py()!r} in column {labels[j[k]]!r} "
            "is not a number"
        )
    kept = np.isfinite(values) & (values != 0)
    i, j, values = i[kept], j[kept], values[kept]
    tails, heads = (i, j + len(row_labels)) if shape.two_modes else (own[i], j)
    records = Records(
        names,
        tails.astype(np.int32),
        heads.astype(np.int32),
        {request.value_name: values.tolist()},
        table.lines[i],
        notes=["matrix of two modes" if shape.two_modes else "adjacency matrix"],
    )
    if not shape.two_modes:
        read_as_matrix(records, request, values)
        side = np.sign(np.arange(len(labels)) - own[:, None]).ravel()[is_filled]
        if not request.directed and not ((side > 0).any() and (side < 0).any()):
            records.directed = False  # only one half is filled in
    elif len(row_labels) == len(labels) and request.input_format is None:
        records.warnings.append(
            f"line {header_line}: the matrix is square, but its rows have other names than its "
            "columns, so they are two modes; name them alike if they are the same vertices, "
            "or give --input-format matrix"
        )
    return records


def _check_labels(
    table: Table, labels: list[str], line: int, row_labels: list[str], shape: Shape
) -> None:
    for label, count in Counter(labels).items():
        if not label or count > 1:
            raise FileError(f"line {line}: the column label {label!r} is empty or repeated")
    width, seen = len(labels) + shape.has_row_labels, set()
    known = set(row_labels if shape.two_modes else labels) - {""}
    if len(row_labels) < len(table):
        raise FileError(f"line {table.lines[-1]}: there are more rows than columns")
    for i, label in enumerate(row_labels):
        line = table.lines[i]
        if label in seen or label not in known:
            raise FileError(f"line {line}: the row label {label!r} is repeated, or has no column")
        if re.fullmatch(r"(?i)totals?|sum", label) and shape.two_modes:
            raise FileError(f"line {line}: the row {label!r} is no vertex; delete the totals")
        seen.add(label)
        if table.widths[i] < width or (table.widths[i] > width and any(table.row(i)[width:])):
            given = table.widths[i] - shape.has_row_labels
            raise FileError(f"line {line}: {given} values for {len(labels)} columns")
    if known - seen:
        raise FileError(
            f"line {line}: no row for {min(known - seen)!r} follows; the file may be cut off"
        )
