"""The largest pairs without the matrix, by a bound for each item that none of its pairs exceeds.

Items are taken in falling order of their bounds, each against those before it. For
co-betweenness the bound is the betweenness, since C(u,v) <= min(B(u), B(v)).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import sweeps
from .inputs import Floats, Indices
from .matrix import fill_matrix
from .ranking import RankedPairs, Ranking
from .runner import Runner

_BYTES = 256 << 20  # for a block of the matrix, and again for its dependency table
_FIRST_ROWS = 512
_ENTRIES_AT_ONCE = 1 << 19


class MatrixParts:
    """The diagonal and the blocks of a network's matrix, computed when they are asked for."""

    def __init__(self, runner: Runner, keeps_order: bool = False) -> None:
        self.runner, self._keeps_order = runner, keeps_order and not runner.network.is_symmetric
        self.n_sources = max(len(runner.network.source_vertices()), 1)
        # Every block costs a sweep 1, so even the first is not much cheaper than that.
        self.first_height = max(_FIRST_ROWS, self.n_sources // 4)

    @cached_property
    def diagonal(self) -> Floats:
        return sweeps.betweenness(self.runner)

    def bounds(self, chosen: Indices) -> Floats:
        """The chosen items' betweenness, or infinity if all their pairs cost less than that."""
        if len(chosen) > 2 * self.first_height:
            return self.diagonal[chosen]
        self.first_height = len(chosen)
        return np.full(len(chosen), math.inf)

    def block(self, rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
        """The load that meets a column's item before a row's, and the load that meets it after.

        The columns end with the rows. Unless the order is kept, only the sum of the two is right.
        """
        runner, network = self.runner, self.runner.network
        if len(rows) < len(columns):
            return sweeps.sides_of_rows(runner, rows, columns, _BYTES)
        if self._keeps_order:
            searched = network.with_fewest_sources()
            before = sweeps.met_before(runner, searched, rows, rows, _BYTES)
            before *= network.pair_factor
            return (before, before.T) if searched is network else (before.T, before)
        half = np.zeros((len(rows), len(rows)))
        loads = fill_matrix(runner, rows, half, _BYTES, scale=0.5)
        if len(rows) == network.size:  # that saves the diagonal's own sweep
            self.diagonal = 2 * loads[rows.argsort()]
        return half, half


class Block(NamedTuple):
    """Some rows of a matrix against all earlier items. Items go by their rank."""

    order: np.ndarray  # the position of the item of each rank, up to the last row
    before: Floats
    after: Floats

    @property
    def start(self) -> int:
        """The rank of the first row."""
        return len(self.order) - len(self.before)

    def offer_to(self, ranking: Ranking, *extras: tuple[Floats, Floats]) -> None:
        for found in self.above_floor(ranking, *extras):
            ranking.offer_listed(*found)

    def above_floor(
        self, ranking: Ranking, *extras: tuple[Floats, Floats]
    ) -> Iterator[RankedPairs]:
        """The pairs that could enter the ranking, with u < v, in pieces that start small.

        The extras come from blocks like `before` and `after`: each gives a pair two columns, for
        u before v and for v before u.
        """
        first, height = 0, 32
        while first < len(self.before):
            rows = np.arange(first, min(first + height, len(self.before)))
            piece = slice(first, rows[-1] + 1), slice(self.start + rows[-1])
            values = self.before[piece] + self.after[piece]
            is_high = values >= ranking.floor if ranking.floor else values > 0
            i, j = np.divmod(np.flatnonzero(is_high), max(values.shape[1], 1))
            is_earlier = j < self.start + rows[i]
            i, j = i[is_earlier], j[is_earlier]
            row, column = self.order[self.start + rows[i]], self.order[j]
            sides = [np.array([side[piece][i, j] for side in pair]) for pair in extras]
            sides = [np.where(column < row, both, both[::-1]) for both in sides]
            carried = np.vstack([np.empty((0, len(i))), *sides]).T
            yield RankedPairs(
                np.minimum(row, column), np.maximum(row, column), values[i, j], carried
            )
            first += height
            height = min(2 * height, max(32, _ENTRIES_AT_ONCE // len(self.order)))


class BlockWalk:
    """Goes through the chosen items in falling order of their bounds, a block at a time."""

    def __init__(self, parts: MatrixParts, chosen: Indices, bounds: Floats) -> None:
        self._parts, self._chosen, self._bounds = parts, chosen, bounds
        self.order = np.argsort(-bounds, kind="stable")
        self._done, self._height = 0, parts.first_height

    def next(self, floor: float, reserve: float = 1) -> Block | None:
        """The next block, or None if no further item can have a pair of `floor` or more.

        A block also takes in the items whose bounds times `reserve` reach the floor.
        """
        done, bounds = self._done, self._bounds
        if done >= np.count_nonzero((bounds > 0) & (bounds >= floor)):
            return None
        n_wanted = int(np.count_nonzero((bounds > 0) & (bounds >= floor / reserve)))
        width = max(self._parts.n_sources, done + min(self._height, math.isqrt(_BYTES // 8)))
        end = min(n_wanted, done + max(1, min(self._height, _BYTES // 8 // width)))
        self._done, self._height = end, 4 * self._height
        items = self._chosen[self.order[:end]]
        return Block(self.order[:end], *self._parts.block(items[done:], items))


def top_pairs(parts: MatrixParts, count: int, chosen: Indices) -> Ranking:
    """The `count` largest pairs, as positions in `chosen`."""
    ranking = Ranking(count, len(chosen))
    if not count:
        return ranking
    walk = BlockWalk(parts, chosen, parts.bounds(chosen))
    while block := walk.next(ranking.floor):
        block.offer_to(ranking)
        del block  # before the next is made
    return ranking
