"""Rows of text cells, of any lengths, held in one Arrow array."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...tables.sheet import TEXT, Sheet

SAMPLE_ROWS = 1000
_SAMPLE_CELLS = 200_000


@dataclass
class CellGrid:
    """The rows that are not blank, with trimmed cells."""

    cells: Any
    starts: np.ndarray  # per row, the position of its first cell
    widths: np.ndarray
    lines: np.ndarray
    comments: list[tuple[int, str]] = field(default_factory=list)  # those above the first row
    delimiter: str | None = None
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def from_pieces(cls, pieces: Iterable[tuple[Any, np.ndarray]]) -> CellGrid:
        """Join pieces, each an Arrow array of lists of cells and the line of each list."""
        cells, filled = [pa.array([], TEXT)], [np.empty(0, bool)]
        widths, lines = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
        for rows, numbers in pieces:
            width = np.asarray(pc.list_value_length(rows)).astype(np.int32)
            cells.append(pc.utf8_trim_whitespace(rows.flatten()))
            sizes = np.asarray(pc.binary_length(cells[-1]))
            if sizes.all():
                filled.append(width > 0)
            else:
                filled.append(np.diff(np.r_[0, sizes.cumsum()][np.r_[0, width.cumsum()]]) > 0)
            widths.append(width)
            lines.append(numbers.astype(np.int32))
        width = np.concatenate(widths)
        starts = width.cumsum(dtype=np.int32) - width
        grid = cls(pa.concat_arrays(cells), starts, width, np.concatenate(lines))
        cells.clear()
        pa.default_memory_pool().release_unused()
        grid.keep(np.concatenate(filled))
        return grid

    @classmethod
    def from_rows(cls, rows: Iterable[tuple[int, list[str]]]) -> CellGrid:
        def pieces() -> Iterable[tuple[Any, np.ndarray]]:
            left = iter(rows)
            while some := list(islice(left, 20_000)):
                lines, cells = zip(*some, strict=True)
                yield pa.array(cells, pa.large_list(TEXT)), np.array(lines)

        return cls.from_pieces(pieces())

    def __len__(self) -> int:
        return len(self.starts)

    def keep(self, chosen: Any) -> None:
        """Drop all rows but those of a slice or a mask."""
        self.starts, self.widths, self.lines = (
            x[chosen] for x in (self.starts, self.widths, self.lines)
        )

    def row(self, i: int) -> list[str]:
        return list(self.cells.slice(self.starts[i], self.widths[i]).to_pylist())

    def rows(self, start: int, count: int) -> list[list[str]]:
        """Up to `count` rows; fewer if they are very wide."""
        sizes = self.widths[start : start + count].cumsum()
        count = min(len(sizes), max(3, int(sizes.searchsorted(_SAMPLE_CELLS))))
        return [self.row(i) for i in range(start, start + count)]

    def column(self, j: int, rows: np.ndarray | None = None) -> Any:
        """The cells of column j, with an empty cell for each row that is too short."""
        some = slice(None) if rows is None else rows
        indices, missing = self.starts[some] + j, self.widths[some] <= j
        if not missing.any():
            return self.cells.take(indices)
        return self.cells.take(pa.array(indices, mask=missing)).fill_null("")

    def sheet(self, header: list[str] | None, width: int) -> Sheet:
        lines, shape = self.lines, (len(self), width)
        return Sheet(header, shape, self.column, lambda i: f"line {lines[i]}", self.decimal)

    def usual_width(self) -> int:
        return int(np.bincount(self.widths).argmax())

    def count(self, names: Iterable[str]) -> int:
        """How many cells of the rows hold one of these names."""
        found = pc.indices_nonzero(pc.is_in(self.cells, pa.array(sorted(set(names) - {""}), TEXT)))
        indices = np.asarray(found).astype(np.int64)
        rows = self.starts.searchsorted(indices, "right") - 1
        return int(((rows >= 0) & (indices < self.starts[rows] + self.widths[rows])).sum())


def flatten(rows: Iterable[Iterable[str]]) -> set[str]:
    return set(chain.from_iterable(rows))
