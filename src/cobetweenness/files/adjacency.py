"""Adjacency matrices: labelled ones in a table, and Matrix Market files."""

from __future__ import annotations

import io
import math
import re
from collections import Counter

from . import source
from .cells import Table
from .edge_list import LONGEST_TITLE
from .records import Records, Request, is_number, numbers
from .source import FileError


def find_labels(table: Table) -> int | None:
    """The row of column labels, if the table is a matrix, even a broken one."""
    rows = table.rows
    for at, row in enumerate(rows[: min(LONGEST_TITLE, len(rows) - 1)]):
        below = rows[at + 1]
        if sum(map(bool, row)) < 2 or sum(not is_number(x) for x in below[1:] if x) > 1:
            continue
        labels = _labels(row, below)
        firsts = [other[0] for other in rows[at + 1 : at + 1 + len(labels)]]
        matching = len(firsts) > 1 and set(firsts) <= set(labels) and len(set(firsts)) > 1
        all_numbers = all(is_number(x) for other in rows[at + 1 : at + 3] for x in other[2:] if x)
        has_corner = len(labels) < len(row)
        if has_corner and not row[0] and (matching or (len(labels) > 3 and all_numbers)):
            return at
        fits = len(rows) - at - 1 == len(labels) or (len(labels) > 3 and all_numbers)
        if matching and fits and not (has_corner and is_number(row[0])):
            return at
        if len(row) == len(below):
            break
    square = len(rows) > 2 and all(len(row) == len(rows) for row in rows)
    if (
        square
        and all(map(is_number, rows[0]))
        and all(row[i] == rows[0][0] for i, row in enumerate(rows))
    ):
        raise FileError(
            f"line {table.lines[0]}: this looks like a matrix without labels; add a row and a "
            "column of names, or give --source-column 1 --target-column 2 for an edge list"
        )
    return None


def _labels(row: list[str], below: list[str]) -> list[str]:
    """R and whitespace files leave out the corner cell."""
    labels = row if len(below) == len(row) + 1 and row[0] else row[1:]
    return labels[: max(i for i, label in enumerate(labels) if label) + 1]


def read(table: Table, request: Request, at: int) -> Records:
    rows, lines = table.rows[at + 1 :], table.lines[at + 1 :]
    labels = _labels(table.rows[at], rows[0])
    _check_labels(labels, table.lines[at], rows, lines)
    found = [
        (row[0], label, cell, line)
        for row, line in zip(rows, lines, strict=True)
        for label, cell in zip(labels, row[1:], strict=False)
        if cell and cell != "0" and (label != row[0] or is_number(cell))  # people put - or x there
    ]
    values = numbers([x[2] for x in found], table.decimal_comma, lambda i: f"line {found[i][3]}")
    for (_, label, cell, line), value in zip(found, values, strict=True):
        if not math.isfinite(value):
            raise FileError(f"line {line}: {cell!r} in column {label!r} is not a number")
    edges = [(*x[:2], value, x[3]) for x, value in zip(found, values, strict=True) if value]
    records = Records(
        [edge[0] for edge in edges],
        [edge[1] for edge in edges],
        {request.weight or "weight": [edge[2] for edge in edges]},
        [edge[3] for edge in edges],
        {label: {} for label in labels},
        notes=["adjacency matrix"],
    )
    position = {label: i for i, label in enumerate(labels)}
    halves = [(row[1 : position[row[0]] + 1], row[position[row[0]] + 2 :]) for row in rows]
    half_blank = any(not any(any(half[side]) for half in halves) for side in (0, 1))
    return _with_direction(records, request, half_blank)


def _check_labels(labels: list[str], line: int, rows: list[list[str]], lines: list[int]) -> None:
    for label, count in Counter(labels).items():
        if not label or count > 1:
            raise FileError(f"line {line}: the column label {label!r} is empty or repeated")
    unseen = set(labels)
    for row, line in zip(rows, lines, strict=True):
        if row[0] not in unseen:
            raise FileError(f"line {line}: the row label {row[0]!r} is repeated, or has no column")
        unseen.remove(row[0])
        if len(row) <= len(labels) or any(row[len(labels) + 1 :]):
            raise FileError(f"line {line}: {len(row) - 1} values for {len(labels)} columns")
    if unseen:
        raise FileError(f"line {line}: no row for {min(unseen)!r} follows; the file may be cut off")


def _with_direction(records: Records, request: Request, one_half: bool) -> Records:
    """A matrix is undirected if it is symmetric, or if only one half is filled in."""
    (values,) = records.columns.values()
    entries = set(zip(records.tails, records.heads, values, strict=True))
    symmetric = all((head, tail, value) in entries for tail, head, value in entries)
    records.arcs = [bool(request.directed) or not (symmetric or one_half)] * len(values)
    return records


def read_matrix_market(text: str, request: Request) -> Records:
    """Vertices are named by their numbers, from 1."""
    from scipy.io import mminfo, mmread
    from scipy.sparse import coo_matrix

    data = re.sub(r"^\s*%+", "%%", text).encode() + b"\n"
    try:
        n, columns, n_entries, _, kind, _ = mminfo(io.BytesIO(data))
        source.check_count(max(n, columns), source.MOST_VERTICES, "declared vertices")
        if n != columns or kind == "complex":
            raise FileError(f"the matrix is {n} x {columns}, {kind}; it must be square and real")
        if n_entries > len(data):
            raise FileError(f"{n_entries:,} entries are declared; the file may be cut off")
        matrix = coo_matrix(mmread(io.BytesIO(data)))
    except FileError:
        raise
    except (ValueError, OverflowError, IndexError, RuntimeError) as error:
        raise FileError(f"the Matrix Market file is cut off or broken: {error}") from None
    names, kept = [str(i + 1) for i in range(n)], matrix.data != 0
    records = Records(
        [names[i] for i in matrix.row[kept]],
        [names[i] for i in matrix.col[kept]],
        {request.weight or "weight": matrix.data[kept].tolist()},
        vertices={name: {} for name in names},
        notes=["Matrix Market"],
    )
    if not kept.all():
        records.warnings.append(f"{(~kept).sum():,} entries are 0, which means no edge")
    return _with_direction(records, request, False)
