"""The worst closures: every candidate is tried, and then every partner of each that carries load.

What a closure adds and strands depends only on distances, and not on how ties share their trips.
"""

from __future__ import annotations

import copy
import heapq
import time
from collections.abc import Iterable
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np

from . import mixing
from .core import arrays, kernel
from .distances import DistancePlanner
from .inputs import EdgeList, Floats, Indices
from .kernel_args import ClosedArcs
from .network import BATCH, Network
from .runner import Runner
from .slices import cut
from .traffic import Traffic

_NOISE = 1e-12  # rounding, as a share of the first closure's harm, which the second may undo
_REPAIRS = 50  # trying all closures for one source takes about as long as this many searches


class Candidates(NamedTuple):
    """The candidates for closure. Each closes some of the caller's edges, and may be a vertex."""

    owners: np.ndarray  # for each of `edges`, its candidate
    edges: Indices
    vertices: Indices  # for each candidate; -1 for one of edges


class Harm(NamedTuple):
    members: tuple[int, ...]  # candidates
    extra: float
    stranded: float


class HarmRanking(NamedTuple):
    """An order of closures: by one kind of harm, then the other, then the candidates' order."""

    size: int
    by_stranded: bool

    def worst(self, found: Iterable[Harm]) -> list[Harm]:
        def key(harm: Harm) -> tuple[object, ...]:
            both = [-float(f"{x:.11g}") for x in (harm.extra, harm.stranded)]
            return (*both[:: -1 if self.by_stranded else 1], harm.members)

        return heapq.nsmallest(self.size, found, key=key)

    def shortlist(self, harm: Floats) -> list[int]:
        """Return the columns of the rows [extra, stranded] that could be among the worst."""
        main, other = harm[::-1] if self.by_stranded else harm
        order = np.lexsort((-other, -main))
        if len(order) <= self.size:
            return list(order.tolist())
        floor = main[order[self.size - 1]] * (1 - 1e-10)
        return list(order[: np.count_nonzero(main >= floor) if floor else self.size].tolist())


class SingleClosurePlan:
    """Closes one candidate at a time, and finds the rows [extra, stranded, whether it has load]."""

    def __init__(self, graph: EdgeList, traffic: Traffic, candidates: Candidates) -> None:
        graph = graph._replace(
            lengths=np.ones(len(graph.tails)) if graph.lengths is None else graph.lengths,
            merge_parallel=False,
            splits_at_hops=False,
            may_lose_edges=True,
        )
        network = Network(graph, traffic, of_edges=True, fold=False, one_sweep=True)
        self.network = network.with_fewest_sources()
        self._unbounded = copy.copy(self.network)
        self._unbounded.beyond = np.inf
        self.sources, self.size = self.network.source_vertices(), len(candidates.vertices)
        self._closures = _in_network(self.network, candidates)

    @property
    def n_tasks(self) -> int:
        return len(self.sources)

    def weigh(
        self, space: kernel.Workspace, sources: Indices, chosen: Indices, first: int | None = None
    ) -> Floats:
        """Return those rows for the chosen candidates, each closed together with `first`."""
        network, closures = self.network, self._closures
        arcs, left_out = network.forward, -1
        if first is not None:
            assert arcs.lengths is not None
            lengths, left_out = arcs.lengths.copy(), closures.vertices[first]
            start, stop = closures.offsets[first : first + 2]
            lengths[:, closures.arcs[start:stop]] = np.inf
            arcs = arcs._replace(lengths=lengths, passes=DistancePlanner("heap"))
        harm, at_ends = np.zeros((3, self.size)), np.zeros((2, len(network.original) + 1))
        twin = space.twin(self._unbounded)
        for some in cut(len(sources), BATCH):
            batch = network.with_demand(sources[some])
            kernel.weigh_closures(
                space, network, twin, arcs, left_out, batch, closures, chosen, harm, at_ends
            )
        so_far = at_ends.sum(axis=1, keepdims=True) / 2
        harm[:2] += so_far - at_ends[:, closures.vertices]
        harm[:2][harm[:2] <= _NOISE * so_far] = 0
        harm[0] /= network.unit
        return harm[:, chosen] * network.pair_factor

    def compute(self, runner: Runner, block: slice = slice(None)) -> Floats:
        sources, everyone = self.sources[block], np.arange(self.size, dtype=np.int32)

        def task(space: kernel.Workspace, some: slice) -> Floats:
            return self.weigh(space, sources[some], everyone)

        runner.expect(len(sources))
        return self.combine(runner.batches(len(sources), task, self.network, _REPAIRS))

    def combine(self, results: Iterable[Floats]) -> Floats:
        return sum(results, np.zeros((3, self.size)))

    def seconds_for_pairs(self) -> float:
        """Estimate from one batch how long all double closures would take on one thread."""
        middle = self.n_tasks // 2 // BATCH * BATCH
        with Runner(self.network, 1, False) as runner:
            self.compute(runner, slice(0, 1))  # prepares the searches
            started = time.monotonic()
            n_used = np.count_nonzero(self.compute(runner, slice(middle, middle + BATCH))[2])
        return (time.monotonic() - started) * max(self.n_tasks / BATCH, 1) * n_used / 2


class DoubleClosurePlan:
    """Closes two candidates at a time. Each task starts from a candidate that carries load."""

    def __init__(
        self,
        singles: list[tuple[float, SingleClosurePlan]],
        is_used: np.ndarray,
        ranking: HarmRanking,
    ) -> None:
        """`singles` has a plan, with its share, for each set of lengths."""
        self._singles, self._is_used, self._ranking = singles, is_used, ranking
        self.network = singles[0][1].network

    @property
    def n_tasks(self) -> int:
        return int(self._is_used.sum())

    def compute(self, runner: Runner, block: slice = slice(None)) -> list[Harm]:
        firsts = self._is_used.nonzero()[0][block].tolist()
        everyone = np.arange(len(self._is_used), dtype=np.int32)
        n_searches = sum(plan.n_tasks for _, plan in self._singles)

        def task(first: int) -> list[Harm]:
            partners = everyone[(everyone > first) | ~self._is_used]

            def weigh(space: kernel.Workspace, plan: SingleClosurePlan) -> Floats:
                return plan.weigh(space, plan.sources, partners, first)[:2]

            harm = mixing.weighted_sum(
                (share, next(runner.in_workspaces(weigh, [plan], plan.network, 0)))
                for share, plan in self._singles
            )
            return [
                Harm(tuple(sorted((first, int(partners[i])))), *harm[:, i].tolist())
                for i in self._ranking.shortlist(harm)
            ]

        runner.expect(len(firsts) * n_searches)
        work = _REPAIRS * len(firsts) * len(self.network.forward.heads)
        worst: list[Harm] = []
        for found in runner.map(task, firsts, 4 * work):
            runner.advance(n_searches)
            worst += found
            if len(worst) > 100 * self._ranking.size:
                worst = self._ranking.worst(worst)
        return self._ranking.worst(worst)

    def combine(self, results: Iterable[list[Harm]]) -> list[Harm]:
        return self._ranking.worst(chain.from_iterable(results))

    def with_harmless(self, worst: list[Harm]) -> list[Harm]:
        idle = combinations((~self._is_used).nonzero()[0].tolist(), 2)
        return self.combine(
            [worst, [Harm(pair, 0.0, 0.0) for pair in islice(idle, self._ranking.size)]]
        )


def _in_network(network: Network, candidates: Candidates) -> ClosedArcs:
    links = network.items(network.ways(candidates.edges))
    arcs = network.arcs_of_links()[:, links.ids].T
    owners = candidates.owners.repeat(network.n_ways)[links.slots].repeat(arcs.shape[1])
    order = owners.argsort(kind="stable")
    offsets = owners[order].searchsorted(np.arange(len(candidates.vertices) + 1))
    forward, n = network.forward, len(network.original)
    tails = np.arange(n, dtype=np.int32).repeat(np.diff(forward.offsets))
    starts, others, places = arrays.adjacency(n, forward.heads, tails, False)
    return ClosedArcs(
        offsets.astype(np.int32),
        arcs.ravel()[order],
        np.r_[network.place, -1][candidates.vertices].astype(np.int32),
        (starts, others, places.argsort().astype(np.int32)),
    )
