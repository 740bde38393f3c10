"""Matrix Market files. Vertices are named by their numbers, from 1.

SciPy's reader is not used: it takes 2,75 for 2, and misreads a size line behind a `%`.
"""

from __future__ import annotations

import re

import numpy as np

from ...tables import numbers
from ...tables.column_names import whole_number
from ...tables.edge_table import EdgeTable
from ...tables.vertices import two_modes
from .. import limits
from ..builder import numbered, read_as_matrix
from ..delimited import text
from ..delimited.grid import CellGrid
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "Matrix Market"
SUFFIXES: tuple[str, ...] = (".mtx", ".mm")

_BANNER = re.compile(r"(?i)\s*%+ ?MatrixMarket[ \t]*(.*)")
_BROKEN = "the Matrix Market file is cut off or broken"


def recognizes(source: Source) -> bool:
    return _BANNER.match(source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    banner = _BANNER.match(source.text)
    words = banner[1].lower().split() if banner else []
    if "complex" in words or not {"coordinate", "array"} & set(words):
        raise FileError("line 1: it must declare a real matrix, as coordinate or array")
    is_dense = "array" in words
    is_half = bool({"symmetric", "skew-symmetric", "hermitian"} & set(words))
    grid = text.read(re.sub(r"(?m)^([ \t]*)%+", r"\1% ", source.text), " ")
    line, (height, width, *entries) = _take_size(grid, 2 if is_dense else 3)
    limits.check_declared(max(height, width), len(source.data), line)
    if is_half and height != width:
        raise FileError(f"line {line}: a symmetric matrix cannot be {height} x {width}")
    below = int("skew-symmetric" in words)
    declared = entries[0] if entries else height * width
    if is_dense and is_half:
        declared = (height - below) * (height - below + 1) // 2
    if declared != len(grid):
        raise FileError(
            f"line {line}: {_BROKEN}: {declared:,} entries are declared, and {len(grid):,} follow"
        )

    is_pattern = "pattern" in words and not is_dense
    needed = 1 if is_dense else 3 - is_pattern
    odd = (grid.widths < needed) | (grid.widths > needed + is_pattern)
    if odd.any():
        raise FileError(f"line {grid.lines[odd.argmax()]}: {_BROKEN}: {needed} numbers are needed")
    values = np.ones(len(grid)) if is_pattern else _numbers(grid, needed - 1, options.decimal)
    if not is_dense:
        rows, columns = _indices(grid, 0, height), _indices(grid, 1, width)
    elif is_half:
        columns, rows = np.triu_indices(height, below)
    else:
        columns, rows = np.divmod(np.arange(len(grid)), max(height, 1))
    lines, kept = grid.lines, values != 0
    zeros = 0 if is_dense else int((~kept).sum())
    rows, columns, values, lines = rows[kept], columns[kept], values[kept], lines[kept]
    if is_half:
        off = rows != columns
        rows, columns = np.r_[rows, columns[off]], np.r_[columns, rows[off]]
        values, lines = np.r_[values, values[off] * (1 - 2 * below)], np.r_[lines, lines[off]]

    is_square = height == width
    table = EdgeTable(
        numbered(height) if is_square else two_modes(numbered(height), numbered(width)),
        rows.astype(np.int32),
        columns.astype(np.int32) + (0 if is_square else height),
        {options.value_name: values.tolist()},
        lines,
        notes=[] if is_square else ["two modes"],
    )
    if is_square:
        read_as_matrix(table, options, values)
    if zeros:
        table.warnings.append(f"{zeros:,} entries are 0, which means no edge")
    return table


def _take_size(grid: CellGrid, count: int) -> tuple[int, list[int]]:
    """Take the line and size from the first row, or the last comment (Network Repository)."""
    for line, comment in grid.comments[-1:]:
        size = [whole_number(x) for x in comment.lstrip("% ").split()]
        if len(size) == count == 3 and None not in size and size[2] == len(grid):
            return line, [x or 0 for x in size]
    size = [whole_number(x) for x in grid.row(0)] if len(grid) else []
    line = int(grid.lines[0]) if len(grid) else 1
    if len(size) != count or None in size:
        raise FileError(f"line {line}: {_BROKEN}: its size must come first, as {count} numbers")
    grid.keep(slice(1, None))
    return line, [x or 0 for x in size]


def _numbers(grid: CellGrid, column: int, decimal: str | None) -> np.ndarray:
    cells = grid.column(column)
    values = numbers.from_text(cells, decimal, lambda i: f"line {grid.lines[i]}")
    if np.isnan(values).any():
        i = int(np.isnan(values).argmax())
        raise FileError(f"line {grid.lines[i]}: {cells[i].as_py()!r} is not a number")
    return values


def _indices(grid: CellGrid, column: int, size: int) -> np.ndarray:
    values = _numbers(grid, column, ".")
    bad = (values < 1) | (values > size) | (values != np.floor(values))
    if bad.any():
        i = int(bad.argmax())
        raise FileError(f"line {grid.lines[i]}: {values[i]:g} is not an index from 1 to {size}")
    return values.astype(np.int64) - 1
