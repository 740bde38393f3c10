"""A result's entries in one of its forms, read in blocks, since the matrix may be on disk."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._utils import checks, formatting
from ..adapters.labels import EdgeLabels, Labels
from ..engine import memory
from ..engine.inputs import EdgeList, Matrix
from ..engine.ranking import Ranking
from ..engine.slices import cut, row_blocks
from ..engine.traffic import Traffic
from .description import Description

_ENTRIES_AT_ONCE = 1 << 20
_QUICKLY_READ = 3000  # rows and columns


def dense(block: Any) -> Matrix:
    return np.asarray(block.toarray() if hasattr(block, "toarray") else block)


class Routing(NamedTuple):
    """The inputs of a measure, with which a page routes again to find the upstream loads."""

    graph: EdgeList
    traffic: Traffic
    scale: float
    n_jobs: int | None


@dataclass(frozen=True, eq=False)
class Entries:
    """What a `CoBetweenness` holds, for the exports, the pictures and the command."""

    raw: Any  # an array; in `SparseEntries`, a CSR array
    labels: Labels
    betweenness: Matrix
    sample_size: int | None = None
    measure: str = "raw"
    has_top_pairs: bool = False  # its items were chosen as those of the whole graph's top pairs
    routing: Routing | None = None  # not stored

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def has_arcs(self) -> bool:
        """Whether [u, v] and [v, u] differ."""
        return self.measure == "conditional"

    def block(self, rows: Any, columns: Any) -> Matrix:
        """These rows and columns, in the result's form, as a dense array."""
        raw = dense(self.raw[rows][:, columns])
        return self._in_form(raw, self.betweenness[rows][:, None], self.betweenness[columns])

    def _in_form(self, raw: Matrix, of_rows: Matrix, of_columns: Matrix) -> Matrix:
        if self.measure == "raw":
            return raw
        divisor = of_columns.astype(float)
        if self.measure == "standardized":
            # A power of two keeps the products in range, and changes no digit.
            unit = math.ldexp(0.5, math.frexp(self._largest_betweenness)[1])
            divisor = np.sqrt(of_rows.astype(float) / unit * (divisor / unit)) * unit
        ratios = np.divide(raw, divisor, out=np.zeros(raw.shape), where=divisor > 0)
        block: Matrix = np.minimum(ratios, 1).astype(raw.dtype, copy=False)
        return block

    def matrix(self) -> Any:
        if self.measure == "raw":
            return self.raw
        matrix = memory.new_matrix(len(self), self.raw.dtype)
        for some in row_blocks(*matrix.shape):
            matrix[some] = self.block(some, slice(None))
        return matrix

    def to_scipy(self, least: float) -> Any:
        from scipy import sparse

        blocks = [sparse.csr_array(np.where(x >= least, x, 0)) for x, _, _ in self._pair_blocks()]
        return sparse.csr_array(sparse.vstack(blocks) if blocks else self.raw)

    def raw_row(self, i: int) -> tuple[np.ndarray, Matrix]:
        """The columns that are not zero, and their values."""
        columns = self.raw[i].nonzero()[0]
        return columns, np.asarray(self.raw[i, columns])

    @cached_property
    def _largest_betweenness(self) -> float:
        return float(self.betweenness.max(initial=0))

    def _pair_blocks(self) -> Iterator[tuple[Matrix, np.ndarray, np.ndarray]]:
        """Blocks of rows: their values, which entries stand for a pair, and their positions."""
        positions = np.arange(len(self))
        differ = np.not_equal if self.has_arcs else np.less
        for some in row_blocks(len(self), len(self)):
            rows = positions[some]
            yield self.block(some, slice(None)), differ(rows[:, None], positions), rows

    def ranking(self, count: int) -> Ranking:
        ranking = Ranking(checks.whole_number(count, "count", 0), len(self), self.raw.dtype)
        for block, pairs, rows in self._pair_blocks():
            ranking.offer(block, pairs, rows, np.arange(len(self)), symmetric=False)
        return ranking

    def pairs(self, min_value: float = 0) -> Iterator[tuple[int, int, float]]:
        """The row, column and value of each non-zero pair."""
        least = checks.limit(min_value, "min_value")
        for block, pairs, rows in self._pair_blocks():
            i, j = (pairs & (block > 0) & (block >= least)).nonzero()
            yield from zip(rows[i].tolist(), j.tolist(), block[i, j].tolist(), strict=True)

    def busiest(self, count: int) -> np.ndarray:
        """The positions, ascending, of the items with most betweenness."""
        return np.sort(np.argsort(-self.betweenness, kind="stable")[:count])

    def top_of_busiest(self, count: int) -> tuple[list[tuple[int, int, float]], int]:
        """The top pairs among the busiest items, and the number of items that they hold for."""
        rows = self.busiest(_QUICKLY_READ)
        if len(rows) == len(self):
            return list(self.ranking(count)), len(self)
        some = Entries(
            dense(self.raw[np.ix_(rows, rows)]),
            self.labels.take(rows),
            self.betweenness[rows],
            measure=self.measure,
        )
        pairs = [(int(rows[u]), int(rows[v]), value) for u, v, value in some.ranking(count)]
        is_proved = (
            self.measure == "raw"
            and len(pairs) == count
            and pairs[-1][2] > some.betweenness.min()  # no other item has that much
        )
        return pairs, len(self) if is_proved else len(rows)

    @cached_property
    def description(self) -> Description:
        return Description(self.labels, self.sample_size)

    def title(self) -> str:
        labels, provenance = self.labels, self.labels.provenance
        size = formatting.count(len(self), labels.plural)
        if provenance is not None:
            n_all = provenance.n_edges if isinstance(labels, EdgeLabels) else provenance.n_vertices
            if n_all > len(self):
                whole = f"{n_all:,} {labels.plural}"
                size = whole if self.has_top_pairs else f"{len(self):,} of {whole}"
        return f"{self.form_name()} of {size}"

    def form_name(self) -> str:
        return "co-betweenness" if self.measure == "raw" else f"{self.measure} co-betweenness"


class SparseEntries(Entries):
    """Entries in a CSR array, of which each pass visits only those that are stored."""

    def _listed(self) -> Iterator[tuple[np.ndarray, np.ndarray, Matrix]]:
        """The rows, columns and values of all stored entries, in blocks."""
        raw, loads = self.raw, self.betweenness
        for some in cut(raw.nnz, _ENTRIES_AT_ONCE):
            rows = raw.indptr.searchsorted(np.arange(some.start, some.stop), "right") - 1
            columns = raw.indices[some]
            yield rows, columns, self._in_form(raw.data[some], loads[rows], loads[columns])

    def _listed_pairs(self) -> Iterator[tuple[np.ndarray, np.ndarray, Matrix]]:
        for rows, columns, values in self._listed():
            is_pair = (rows != columns if self.has_arcs else rows < columns) & (values > 0)
            yield rows[is_pair], columns[is_pair], values[is_pair]

    def matrix(self) -> Any:
        return self.raw if self.measure == "raw" else self.to_scipy(0)

    def to_scipy(self, least: float) -> Any:
        matrix = self.raw.copy()
        matrix.data = np.concatenate([matrix.data[:0], *(x for _, _, x in self._listed())])
        matrix.data[matrix.data < least] = 0
        matrix.eliminate_zeros()
        return matrix

    def raw_row(self, i: int) -> tuple[np.ndarray, Matrix]:
        own = slice(*self.raw.indptr[i : i + 2])
        return self.raw.indices[own], self.raw.data[own]

    def ranking(self, count: int) -> Ranking:
        ranking = Ranking(checks.whole_number(count, "count", 0), len(self), self.raw.dtype)
        for listed in self._listed_pairs():
            ranking.offer_listed(*listed)
        return ranking

    def pairs(self, min_value: float = 0) -> Iterator[tuple[int, int, float]]:
        least = checks.limit(min_value, "min_value")
        for listed in self._listed_pairs():
            yield from zip(*(x[listed[2] >= least].tolist() for x in listed), strict=True)
