"""The strongest pairs that lie apart, with the order in which paths meet them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from . import memory, mixing, sparse, totals
from .flows import NO_MEMBERS
from .inputs import EdgeList, Floats, Indices
from .matrix_parts import open_parts
from .ranking import RankedPairs, Ranking
from .slices import cut
from .stretches import Gaps
from .top import BlockWalk, MatrixParts
from .traffic import Traffic

NO_PAIRS = np.empty((2, 0), int)
_BYTES_PER_PAIR = 300  # in a table, with its columns and while it is sorted


class PairQuery(NamedTuple):
    """Which pairs are wanted of which graph. Items go by their positions in the graph."""

    graph: EdgeList
    traffic: Traffic
    of_edges: bool
    count: int | None  # type: ignore[assignment]  # None for all that share a path
    min_distance: float = 0
    chosen: Indices | None = None  # only pairs among these can be the strongest

    @property
    def size(self) -> int:
        return len(self.graph.tails) if self.of_edges else self.graph.n

    def total(self, n_jobs: int | None, progress: bool | None) -> float:
        """The load of all paths together."""
        sweep = totals.on_threads(n_jobs, self.graph.mix is None and progress)
        return float(mixing.loads(self.graph, self.traffic, NO_MEMBERS, sweep).origins.sum())


class PairSearch:
    """Answers a query, on the threads of one runner.

    `min_distance` goes by the lengths of `measured_on`, which differs from the query's graph
    only in its lengths.
    """

    def __init__(self, query: PairQuery, parts: MatrixParts, measured_on: EdgeList) -> None:
        self.query, self.parts, self._gaps = query, parts, None
        if query.min_distance:
            parts.first_height *= 2  # pairs that lie apart are weaker, so more items can have one
            self._gaps = Gaps(measured_on, query.of_edges, query.min_distance)

    @classmethod
    @contextmanager
    def running(
        cls, query: PairQuery, n_jobs: int | None, progress: bool | None,
        keeps_order: bool = True, measured_on: EdgeList | None = None,
    ) -> Iterator[PairSearch]:  # fmt: skip
        with open_parts(*query[:3], n_jobs, progress, keeps_order) as parts:
            yield cls(query, parts, measured_on or query.graph)

    def are_apart(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        if self._gaps is None:
            return np.ones(len(u), bool)
        return self._gaps.are_apart(self.parts.runner, u, v)

    def measure(self, pairs: np.ndarray) -> Floats:
        """For each column (u, v), a row with the load that meets u first, and v first."""
        return self.search(0, pairs)[1]

    def strongest(self) -> RankedPairs:
        """The query's pairs. Their extras are the loads by order, as `measure` gives them."""
        found = self.search(self.query.count)[0].pairs()
        if self._is_sparse() and not self.parts.runner.network.is_symmetric:
            return found._replace(extras=self.measure(np.array(found[:2])))
        return found

    def search(self, count: int | None, watched: np.ndarray = NO_PAIRS) -> tuple[Ranking, Floats]:
        """Rank the `count` strongest pairs, and measure the watched ones in the same blocks."""
        query = self.query
        ranking = Ranking(query.size**2 if count is None else count, query.size, n_extras=2)
        items = np.arange(query.size, dtype=np.int32)
        chosen, bounds = items if query.chosen is None else query.chosen, np.zeros(query.size)
        if count != 0 and self._is_sparse():
            self._rank_sparse_matrix(ranking)
        elif count != 0:
            bounds[chosen] = self.parts.bounds(chosen)
        may_rank = bounds > 0
        bounds[watched] = math.inf
        walk, loads = BlockWalk(self.parts, items, bounds), np.zeros((watched.shape[1], 2))
        ranks = walk.order.argsort()[watched]
        while block := walk.next(ranking.floor):
            for found in block.above_floor(ranking, block[1:]) if may_rank.any() else ():
                self._offer(ranking, found.take(may_rank[found.u] & may_rank[found.v]))
            rows, columns = ranks.max(axis=0) - block.start, ranks.min(axis=0)
            own = (rows >= 0) & (rows < len(block.before))
            sides = np.array([side[rows[own], columns[own]] for side in block[1:]])
            loads[own] = np.where(ranks[0, own] < ranks[1, own], sides, sides[::-1]).T
            del block  # before the next is made
        return ranking, loads

    def _offer(self, ranking: Ranking, found: RankedPairs) -> None:
        if self.query.count is None:
            memory.require_pairs(len(ranking) + len(found.u), _BYTES_PER_PAIR)
        ranking.offer_listed(*found.take(self.are_apart(found.u, found.v)))

    def _is_sparse(self) -> bool:
        is_whole = self.query.chosen is None and self.query.graph.mix is None
        return is_whole and sparse.is_mostly_zeros(self.parts.runner)

    def _rank_sparse_matrix(self, ranking: Ranking) -> None:
        """Where few paths are in reach of any item, the whole matrix costs less than its blocks."""
        from scipy.sparse import triu

        entries = triu(sparse.sparse_matrix(self.parts.runner, None, 1)[0], 1)
        for some in cut(entries.nnz, 1 << 18):
            values = entries.data[some]
            found = RankedPairs(
                entries.row[some], entries.col[some], values, values[:, None] * [0.5, 0.5]
            )
            self._offer(ranking, found.take((values > 0) & (values >= ranking.floor)))
