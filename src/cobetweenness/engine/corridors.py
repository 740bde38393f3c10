"""The stretches on which most distance is travelled from end to end, no two with a common edge.

A pair's travel is at most the whole length of the trips that meet either of its vertices. With
that bound the matrix is walked as for the top pairs, and its pairs of most travel are kept in a
pool. The best of the pool is the next corridor once nothing outside the pool can beat it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from . import stretches, totals
from .core import kernel
from .inputs import Floats, Indices
from .kernel_args import SourceBatch
from .ranking import Ranking
from .runner import Runner
from .top import Block, BlockWalk, MatrixParts
from .totals import Totals

_POOLED_PER_BLOCK = 100_000
_CHECKED_AT_FIRST = 4096
_ROUNDING = 1 - 1e-9  # a bound that is tight may come out just below its pair's travel


class Stretch(NamedTuple):
    u: int
    v: int
    load: float
    travel: float
    edges: Indices  # from u to v, and then those that only the way back uses


class CorridorSearch:
    """The network must count the paths' endpoints. A pooled pair's extras are its two loads."""

    def __init__(self, runner: Runner) -> None:
        self._runner, self._network = runner, runner.network
        self._parts = MatrixParts(runner, keeps_order=True)
        self._is_taken = np.zeros(len(runner.network.forward.link_tails), bool)
        self._bounds, self.total_travel = self._travel_by_vertex()
        self._start_anew()

    def _travel_by_vertex(self) -> tuple[Floats, float]:
        """The whole length of the trips that meet each vertex, and that of all trips."""
        network, sources = self._network, self._network.source_vertices()

        def add(space: kernel.Workspace, batch: SourceBatch, own: Totals) -> None:
            kernel.total_travel(space, network.forward, batch, own.per_vertex)

        self._runner.expect(len(sources))
        sums = totals.add_up(self._runner, network, sources, (2, 0), add).per_vertex
        meeting, ending = sums * network.pair_factor / network.unit
        bounds = np.zeros(network.size)
        bounds[network.original] = meeting
        return bounds, float(ending.sum())

    def _start_anew(self) -> None:
        vertices = np.arange(self._network.size, dtype=np.int32)
        self._walk = BlockWalk(self._parts, vertices, self._bounds)
        self._pool = Ranking(0, 0, n_extras=2).pairs()
        self._floor = 0.0  # pairs with less travel may have been left out of the pool

    def next(self) -> Stretch | None:
        """The pair with most travel among those that share no edge with an earlier one."""
        self._drop_blocked()
        while True:
            best = self._pool.values[0] if len(self._pool.values) else self._floor
            if block := self._walk.next(best * _ROUNDING, reserve=2):
                self._add_to_pool(block)
                del block  # before the next is made
            elif len(self._pool.values):
                return self._take_best()
            elif not self._floor:
                return None
            else:
                self._start_anew()

    def _drop_blocked(self) -> None:
        """Drop pairs from the head of the pool, until the first uses no taken link."""
        network, size = self._network, _CHECKED_AT_FIRST
        while len(self._pool.values):
            head = self._pool.take(slice(size))
            is_free = np.ones(len(head.u), bool)
            for loads, arcs in zip(head.extras.T, (network.forward, network.backward), strict=True):
                own = (is_free & (loads > 0)).nonzero()[0]
                is_free[own] = math.inf > stretches.of_pairs(
                    self._runner, network, arcs, head.u[own], head.v[own], self._is_taken
                )
                if network.is_symmetric:
                    break
            self._pool = self._pool.take(
                np.r_[is_free.nonzero()[0], len(is_free) : len(self._pool.u)]
            )
            if is_free.any():
                return
            size *= 4

    def _add_to_pool(self, block: Block) -> None:
        network, ranking = self._network, Ranking(_POOLED_PER_BLOCK, self._network.size, n_extras=2)
        ranking.floor = self._floor
        columns = network.place[block.order]
        rows, is_taken = columns[block.start :], self._is_taken if self._is_taken.any() else None
        to_rows = from_rows = stretches.from_each(
            self._runner, network, network.backward, rows, columns, is_taken
        ).T
        if not block.start:
            from_rows = to_rows.T
        elif network.directed:
            from_rows = stretches.from_each(
                self._runner, network, network.forward, rows, columns, is_taken
            ).T
        travel = [_travel(block.before, to_rows), _travel(block.after, from_rows)]
        Block(block.order, *travel).offer_to(ranking, block[1:])
        self._floor = ranking.floor
        merged = Ranking(len(self._pool.u) + len(ranking), network.size, n_extras=2)
        merged.floor = self._floor
        for pairs in (self._pool, ranking.pairs()):
            merged.offer_listed(*pairs)
        self._pool = merged.pairs()

    def _take_best(self) -> Stretch:
        network, (u, v, travel, loads) = self._network, self._pool.take(0)
        self._pool = self._pool.take(slice(1, None))
        ways = [(u, v)] * bool(loads[0]) + [(v, u)] * bool(loads[1])

        def task(space: kernel.Workspace, ends: tuple[np.ndarray, np.ndarray]) -> Indices:
            return kernel.arcs_between(space, network.forward, *network.place[list(ends)])

        arcs = np.concatenate(list(self._runner.in_workspaces(task, ways, network, 0)))
        rank = np.full(len(network.forward.heads), math.inf)
        rank[arcs[::-1]] = np.arange(len(arcs))[::-1]
        rank = rank[network.arcs_of_links()].min(axis=0)
        self._is_taken |= rank < math.inf
        rank = np.r_[rank, math.inf][network.links_of_edges()]
        edges = rank.argsort(kind="stable")[: np.count_nonzero(rank < math.inf)]
        first, last = map(int, ways[0])
        return Stretch(first, last, float(loads.sum()), float(travel), edges.astype(np.int32))


def _travel(loads: Floats, distances: Floats) -> Floats:
    """Load times distance, or minus infinity for a load that uses a taken link."""
    travel = np.multiply(loads, distances, out=np.zeros(loads.shape), where=loads > 0)
    travel[travel == math.inf] = -math.inf
    return travel
