"""Rerouting: the trips that a closure hits leave the open network and enter the closed one."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from . import search_direction
from .core import kernel
from .flows import NO_MEMBERS, FlowPlan, Loads, Members
from .inputs import TOLERANCE, EdgeList, Floats
from .kernel_args import SourceBatch
from .runner import Runner
from .search_direction import SearchDirection
from .totals import Totals
from .traffic import Traffic, Uniform

_NOISE = 1e-12  # of a load; a smaller change is the rounding of two sums of the same trips


class MovedLoads(NamedTuple):
    """The loads of the pairs that the closure hits, before and after it."""

    before: Totals
    after: Totals
    harm: Floats  # displaced, stranded and extra

    def plus(self, other: MovedLoads) -> MovedLoads:
        return MovedLoads(
            self.before.plus(other.before), self.after.plus(other.after), self.harm + other.harm
        )


class Delays(NamedTuple):
    """Pairs that are hit, by the caller's vertices."""

    origins: np.ndarray
    destinations: np.ndarray
    amounts: Floats
    added: Floats  # to the length; infinite if the pair is stranded


def closed_graph(graph: EdgeList, members: Members) -> EdgeList:
    """The graph without these edges, and without the edges at these vertices."""
    is_closed = np.isin(graph.tails, members.vertices) | np.isin(graph.heads, members.vertices)
    is_closed[members.edges] = True
    return graph._replace(closed=is_closed.nonzero()[0].astype(np.int32))


class ReroutePlan:
    """What a task of a rerouting needs besides its block of the sources."""

    def __init__(self, graph: EdgeList, traffic: Traffic, members: Members) -> None:
        self._hit = FlowPlan(graph, traffic.without(members.vertices), members).narrow()
        self._before = copy.copy(self._hit)
        self._before.select(NO_MEMBERS)
        self._after = FlowPlan(
            closed_graph(graph, members),
            Traffic(Uniform(graph.n), endpoints=traffic.endpoints),
            NO_MEMBERS,
        )
        self._after.network.expect(self.n_tasks)
        self.network = self._hit.network

    @property
    def n_tasks(self) -> int:
        return self._hit.n_tasks

    def compute(self, runner: Runner, block: slice = slice(None)) -> MovedLoads:
        return self.combine(moved for moved, _ in self._batches(runner, block))

    def combine(self, results: Iterable[MovedLoads]) -> MovedLoads:
        nothing = MovedLoads(self._before.combine([]), self._after.combine([]), np.zeros(3))
        return reduce(MovedLoads.plus, results, nothing)

    def delays(self, runner: Runner, scale: float) -> Iterator[Delays]:
        """Yield the pairs whose path gets longer, and those that are left without one."""
        for _, hit in self._batches(runner, slice(None)):
            origins, destinations, amounts, added = (x[hit.added > 0] for x in hit)
            yield Delays(origins, destinations, amounts * self.network.pair_factor * scale, added)

    def _batches(self, runner: Runner, block: slice) -> Iterator[tuple[MovedLoads, Delays]]:
        chosen = list(search_direction.within(self._hit.directions, block))
        runner.expect(sum(len(direction.sources) for direction in chosen))
        for direction in chosen:
            yield from self._in_direction(runner, direction)

    def _in_direction(
        self, runner: Runner, direction: SearchDirection
    ) -> Iterator[tuple[MovedLoads, Delays]]:
        network, sources, is_mirrored = direction
        closed = self._after.network.mirror if is_mirrored else self._after.network
        selection = self._hit.selection(network)
        assert closed is not None

        def task(space: kernel.Workspace, some: slice) -> tuple[MovedLoads, Delays]:
            roots, before, after = network.original[sources[some]], *self.combine([])[:2]
            amounts, old, arrived, new = np.zeros((4, len(roots), len(network.place)))
            batch = network.with_demand(sources[some])
            displaced = kernel.all_loads(
                space, network, batch, before.per_vertex, before.per_arc[0], amounts, old, selection
            )
            rows, others = amounts.nonzero()
            # Sources that have no edge left come last, and are not searched from.
            order = np.argsort(closed.place[roots] < 0, kind="stable")
            kept = order[: np.count_nonzero(closed.place[roots] >= 0)]
            if len(rows) and len(kept):
                again = SourceBatch(closed.place[roots[kept]], amounts[kept])
                twin = space.twin(closed)
                kernel.all_loads(
                    twin, closed, again, after.per_vertex, after.per_arc[0], arrived, new
                )
            cells = order.argsort()[rows], others
            added = self._growth(old[rows, others] / network.unit, new[cells] / closed.unit)
            added[arrived[cells] == 0] = math.inf
            ends = (others, roots[rows]) if is_mirrored else (roots[rows], others)
            hit, has_path = Delays(ends[0], ends[1], amounts[rows, others], added), added < math.inf
            harm = [displaced, hit.amounts[~has_path].sum(), (hit.amounts * added)[has_path].sum()]
            if is_mirrored:
                before, after = self._before.turned(before), self._after.turned(after)
            return MovedLoads(before, after, np.array(harm)), hit

        return runner.batches(len(sources), task, network, cost=3)

    def _growth(self, before: Floats, after: Floats) -> Floats:
        exact_below = self.network.forward.exact_below
        is_exact = exact_below is None or exact_below[0] == math.inf
        return np.where(after > before * (1 if is_exact else 1 + TOLERANCE), after - before, 0)

    def changes(self, moved: MovedLoads, scale: float) -> Loads:
        def change(before: Any, after: Any) -> Any:
            return np.where(abs(after - before) > _NOISE * before, after - before, 0)

        before = self._before.loads(moved.before, scale)
        return Loads(*map(change, before, self._after.loads(moved.after, scale)))
