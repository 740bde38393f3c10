"""A table read as a matrix: square, of two modes, or without labels."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from ..._utils.messages import option
from ...adapters.matrix import is_symmetric
from ...engine.inputs import Floats
from ...tables import numbers
from ...tables.edge_table import EdgeTable
from ...tables.sheet import MISSING, is_among
from ...tables.vertices import two_modes
from ..builder import numbered, read_as_matrix
from ..errors import FileError
from ..options import ReadOptions
from .grid import CellGrid
from .matrix_shape import MARKS, Shape, as_rows_spell_them, may_have_numbers_as_labels

_MANY_SHARED = 0.2
_TOTAL = re.compile(r"(?i)(grand |row |col(umn)? )?(totals?|sums?)|all")


class _Cells(NamedTuple):
    """The cells that hold a number other than 0."""

    rows: np.ndarray
    columns: np.ndarray
    values: Floats

    def only(self, kept: np.ndarray) -> _Cells:
        return _Cells(self.rows[kept], self.columns[kept], self.values[kept])


def read(grid: CellGrid, options: ReadOptions, shape: Shape) -> EdgeTable:
    header_line = int(grid.lines[max(shape.first_row - 1, 0)])
    corner = grid.row(shape.first_row - 1)[0] if shape.first_row and shape.has_row_labels else ""
    if options.header is None and not shape.first_row and may_have_numbers_as_labels(grid):
        grid.warnings.append(
            f"line {header_line} and the first column were read as values, but may be labels; "
            f"give {option('header', True)} if they are, or else {option('header', False)} and "
            f"{option('input_format', 'matrix')}"
        )
    grid.keep(slice(shape.first_row, None))
    if not len(grid):
        raise FileError(f"line {header_line}: there are labels but no values")
    is_two_mode = shape.two_modes if options.two_mode is None else options.two_mode
    row_labels, labels = _labels(grid, shape, is_two_mode)
    _check_labels(grid, row_labels, labels, header_line, shape.has_row_labels)

    first_cells = grid.starts + int(shape.has_row_labels)
    cell_indices = first_cells[:, None] + np.arange(len(labels), dtype=np.int32)
    position = {label: j for j, label in enumerate(labels)}
    diagonal = np.array([-1 if is_two_mode else position.get(x, -1) for x in row_labels])
    cells, notes = _read_cells(grid, cell_indices, diagonal, labels)
    cells, n_rows, n_columns = _without_totals(cells, row_labels, labels)
    is_loop = diagonal[cells.rows] == cells.columns
    if (cells.values < 0).any() and (cells.values[is_loop] == 1).sum() == n_rows:
        cells = cells.only(~is_loop)  # the diagonal of a matrix of correlations
    if (n_rows, n_columns) != cell_indices.shape:
        notes.append("totals left out")
    row_labels, labels = row_labels[:n_rows], labels[:n_columns]

    if is_two_mode:
        names = two_modes(row_labels, labels)
        tails, heads = cells.rows, cells.columns + n_rows
    else:
        names = list(dict.fromkeys(labels + row_labels))
        position = {name: i for i, name in enumerate(names)}
        tails, heads = np.array([position[x] for x in row_labels])[cells.rows], cells.columns
    table = EdgeTable(
        names,
        tails.astype(np.int32),
        heads.astype(np.int32),
        {options.value_name: cells.values.tolist()},
        grid.lines[cells.rows],
        headings=() if corner in labels else (corner,),
        is_table=True,
        notes=["matrix of two modes" if is_two_mode else "adjacency matrix", *notes],
    )
    if is_two_mode:
        if options.two_mode is None and options.input_format is None:
            _warn_if_like_one_mode(table, row_labels, labels, cells, header_line)
        return table
    if options.two_mode is None:
        _check_rows(table, row_labels, labels, cells, grid.lines)
    read_as_matrix(table, options, cells.values)
    is_half = _is_half_filled(grid, cell_indices[:n_rows, :n_columns], diagonal[:n_rows])
    if is_half and not options.directed:
        table.directed = False
    return table


def _labels(grid: CellGrid, shape: Shape, is_two_mode: bool) -> tuple[list[str], list[str]]:
    """The labels of the rows and of the columns. With one mode, either may supply the other."""
    counted = numbered(int(grid.widths[0]) - shape.has_row_labels)
    if not shape.has_row_labels:
        labels = shape.labels or counted
        return numbered(len(grid)) if is_two_mode else labels[: len(grid)], labels
    row_labels = grid.column(0).to_pylist()
    if is_two_mode:
        return row_labels, shape.labels or counted
    return row_labels, as_rows_spell_them(shape.labels or row_labels, row_labels)


def _check_labels(
    grid: CellGrid, row_labels: list[str], labels: list[str], line: int, has_row_labels: bool
) -> None:
    for label, count in Counter(labels).items():
        if not label or count > 1:
            raise FileError(f"line {line}: the column label {label!r} is empty or repeated")
    if len(row_labels) < len(grid):
        raise FileError(f"line {grid.lines[-1]}: there are more rows than columns")
    width, seen = len(labels) + has_row_labels, {""}
    for i, label in enumerate(row_labels):
        if label in seen:
            raise FileError(f"line {grid.lines[i]}: the row label {label!r} is empty or repeated")
        seen.add(label)
        if grid.widths[i] < width or (grid.widths[i] > width and any(grid.row(i)[width:])):
            given = grid.widths[i] - has_row_labels
            raise FileError(f"line {grid.lines[i]}: {given} values for {len(labels)} columns")


def _read_cells(
    grid: CellGrid, cell_indices: np.ndarray, diagonal: np.ndarray, labels: list[str]
) -> tuple[_Cells, list[str]]:
    is_missing = is_among(grid.cells, MISSING)[cell_indices]
    i, j = (~is_missing & np.asarray(pc.not_equal(grid.cells, "0"))[cell_indices]).nonzero()
    texts = grid.cells.take(cell_indices[i, j])
    values = numbers.from_text(texts, grid.decimal, lambda k: f"line {grid.lines[i[k]]}")
    if (is_among(texts, MARKS) | (diagonal[i] == j)).all():
        values[is_among(texts, MARKS) & (diagonal[i] != j)] = 1
    bad = ~np.isfinite(values) & (diagonal[i] != j)  # people put an x on the diagonal
    if bad.any():
        k = int(bad.argmax())
        raise FileError(
            f"line {grid.lines[i[k]]}: {texts[k].as_py()!r} in column {labels[j[k]]!r} "
            "is not a number"
        )
    is_marked = is_missing & (np.asarray(pc.binary_length(grid.cells)) > 0)[cell_indices]
    count = (is_marked & (diagonal[:, None] != np.arange(len(labels)))).sum()
    notes = [f"{count:,} missing cells give no edge"] if count else []
    return _Cells(i, j, values).only(np.isfinite(values) & (values != 0)), notes


def _without_totals(
    cells: _Cells, row_labels: list[str], labels: list[str]
) -> tuple[_Cells, int, int]:
    """Drop a last row or column that is called a total and holds the sums; give the new size."""
    sizes = [len(row_labels), len(labels)]
    for axis, names in enumerate((row_labels, labels)):
        if len(names) > 1 and _TOTAL.fullmatch(names[-1]):
            is_last, across = cells[axis] == len(names) - 1, cells[1 - axis]
            given = np.bincount(across, cells.values * is_last)
            if np.allclose(given, np.bincount(across, cells.values * ~is_last), rtol=0.01):
                cells, sizes[axis] = cells.only(~is_last), len(names) - 1
    return cells, sizes[0], sizes[1]


def _warn_if_like_one_mode(
    table: EdgeTable, row_labels: list[str], labels: list[str], cells: _Cells, line: int
) -> None:
    """Warn if rows and columns share names, or form a square with an empty or full diagonal."""
    shared = [name for name in set(row_labels) & set(labels) if not numbers.is_number(name)]
    n_loops = (cells.rows == cells.columns).sum()
    is_like_one = len(row_labels) == len(labels) and n_loops in (0, len(labels))
    if is_like_one or len(shared) > _MANY_SHARED * min(len(row_labels), len(labels)):
        table.warnings.append(
            f"line {line}: the rows have other names than the columns, so they are two modes; "
            f"give {option('two_mode', True)} if so; if they are the same vertices, name them "
            "alike" + (f", or give {option('two_mode', False)}" if shared else "")
        )


def _check_rows(
    table: EdgeTable, row_labels: list[str], labels: list[str], cells: _Cells, lines: np.ndarray
) -> None:
    """Raise if a missing row looks like a typo, or like a symmetric matrix that is cut off."""
    with_rows = set(row_labels)
    rowless = [label for label in labels if label not in with_rows]
    if rowless and len(table.names) > len(labels):
        odd = table.names[len(labels)]
        raise FileError(
            f"line {lines[row_labels.index(odd)]}: the row {odd!r} has no column, and the column "
            f"{rowless[0]!r} no row; spell them alike, or give {option('two_mode', False)} if "
            f"both are vertices of one kind, or {option('two_mode', True)} if they are of two kinds"
        )
    n = len(row_labels)
    if rowless and row_labels == labels[:n] and is_symmetric(*cells.only(cells.columns < n)):
        raise FileError(
            f"line {lines[-1]}: no row for {rowless[0]!r} follows; the file may be cut off "
            f"(if it is not, give {option('two_mode', False)})"
        )


def _is_half_filled(grid: CellGrid, cell_indices: np.ndarray, diagonal: np.ndarray) -> bool:
    """Whether one side of the diagonal is left blank."""
    if cell_indices.shape[0] != cell_indices.shape[1] or (diagonal < 0).any():
        return False
    side = np.sign(np.arange(cell_indices.shape[1]) - diagonal[:, None])
    filled = side[~is_among(grid.cells, MISSING)[cell_indices]]
    return not ((filled > 0).any() and (filled < 0).any())
