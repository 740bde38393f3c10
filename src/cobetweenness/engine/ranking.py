"""The largest entries of a matrix that is seen one block at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .inputs import Floats, Matrix


class RankedPairs(NamedTuple):
    """Pairs of positions with their values, the largest first."""

    u: np.ndarray
    v: np.ndarray
    values: Floats
    extras: Floats  # [pair, column]: whatever was offered along with each

    def take(self, chosen: Any) -> RankedPairs:
        return RankedPairs(*(field[chosen] for field in self))


class Ranking:
    """The `count` largest positive values, ties in order of (row, column).

    Values that differ only by rounding are ties, so the order does not depend on the
    route by which they were summed.
    """

    def __init__(self, count: int, size: int, dtype: Any = np.float64, n_extras: int = 0) -> None:
        self._count, self._size = count, size
        self._tie = 1 - max(1e-12, 2 * float(np.finfo(dtype).eps))
        self._values: Floats = np.empty(0)
        self._cells = np.empty(0, np.int64)
        self._extras: Floats = np.empty((0, n_extras))
        self.floor = 0.0  # nothing below this can enter

    def offer(
        self, block: Matrix, wanted: np.ndarray, rows: np.ndarray, columns: np.ndarray,
        *, symmetric: bool,
    ) -> None:  # fmt: skip
        """Consider the `wanted` entries of a block that holds these rows and columns."""
        i, j = (wanted & (block >= self.floor if self.floor else block > 0)).nonzero()
        if not len(i) or not self._count:
            return
        u, v = rows[i].astype(np.int64), columns[j]
        if symmetric:
            u, v = np.minimum(u, v), np.maximum(u, v)
        self._take(block[i, j], u * self._size + v)

    def offer_listed(
        self, rows: np.ndarray, columns: np.ndarray, values: Matrix, extras: Floats | None = None
    ) -> None:
        """Consider these entries, which are above 0."""
        kept = values >= self.floor
        if kept.any() and self._count:
            cells = rows[kept].astype(np.int64) * self._size + columns[kept]
            self._take(values[kept], cells, None if extras is None else extras[kept])

    def add(self, pairs: Iterable[tuple[int, int, float]]) -> None:
        """Consider the pairs that another ranking found."""
        found = [(value, u * self._size + v) for u, v, value in pairs]
        if found:
            self._take(*map(np.array, zip(*found, strict=True)))

    def _take(self, values: np.ndarray, cells: np.ndarray, extras: Floats | None = None) -> None:
        extras = np.empty((len(cells), 0)) if extras is None else extras
        self._extras = np.concatenate([self._extras, extras])
        self._values = np.concatenate([self._values, values])
        self._cells = np.concatenate([self._cells, cells])
        if len(self._values) >= self._count:
            self._trim()

    def _trim(self) -> None:
        values, cells = self._values, self._cells
        last = np.partition(values, -self._count)[-self._count]
        self.floor = float(last * self._tie)
        above = values * self._tie > last
        tied = ((values >= self.floor) & ~above).nonzero()[0]
        room = self._count - int(above.sum())
        above[tied[np.argpartition(cells[tied], room - 1)[:room]]] = True
        self._values, self._cells, self._extras = values[above], cells[above], self._extras[above]

    def __len__(self) -> int:
        return len(self._values)

    def pairs(self) -> RankedPairs:
        order = np.argsort(-self._values)
        values = self._values[order]
        rank = np.cumsum(values < np.r_[values[:1], values[:-1]] * self._tie)
        order = order[np.lexsort((self._cells[order], rank))]
        rows, columns = np.divmod(self._cells[order], max(self._size, 1))
        return RankedPairs(rows, columns, self._values[order], self._extras[order])

    def __iter__(self) -> Iterator[tuple[int, int, float]]:
        u, v, values, _ = self.pairs()
        return zip(u.tolist(), v.tolist(), values.tolist(), strict=True)


def largest(values: Floats, count: int) -> list[int]:
    """Return the positions of the largest values above 0. Ties are broken as in `Ranking`."""
    ranking, positions = Ranking(count, len(values)), np.arange(len(values))
    ranking.offer(values[None], np.array(True), np.zeros(1, int), positions, symmetric=False)
    return [i for _, i, _ in ranking]
