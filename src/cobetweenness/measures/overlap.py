"""Which candidates for closure mostly carry the traffic of a worse one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..engine import mixing
from ..engine.closures import Harm
from ..engine.flows import NO_MEMBERS, Loads, passed_twice
from ..engine.inputs import Floats, Indices
from ..engine.totals import Sweep
from ..engine.traffic import Traffic
from .problem import Problem

_SLACK = 1e-9  # a share that exceeds the limit only by rounding does not count as more


class Overlaps:
    """The load that candidates share. Each candidate is a group of edges, or one vertex.

    One select-link flow gives what all candidates share with a closure, as the sum over their
    members. That sum is too large only where a route can meet a candidate twice.
    """

    def __init__(
        self, problem: Problem, groups: list[Indices], of_edges: bool, sweep: Sweep
    ) -> None:
        self._graph, self._traffic = problem.graph, problem.traffic._replace(endpoints=False)
        self._groups, self._of_edges, self._sweep = groups, of_edges, sweep
        self._items = np.concatenate(groups)
        self._owners = np.arange(len(groups)).repeat(list(map(len, groups)))

    def apart(self, ranked: Iterable[Harm], max_overlap: float) -> Iterator[Harm]:
        """Yield the closures, except those that share too much with one that was yielded."""
        share, may_repeat = max_overlap + _SLACK, self._may_be_met_twice()
        limits = share * self._sums(NO_MEMBERS.edges)
        is_skipped = np.zeros(len(self._groups), bool)
        bounds: dict[int, list[tuple[int, float]]] = {}  # for those that may be met twice
        for harm in ranked:
            (i,) = harm.members
            if is_skipped[i] or (i in bounds and self._shares_more(i, bounds.pop(i), share)):
                continue
            yield harm
            shared = self._sums(self._groups[i])
            is_skipped |= (shared > limits) & ~may_repeat
            for other in ((shared > 0) & may_repeat).nonzero()[0].tolist():
                bounds.setdefault(other, []).append((i, shared[other]))

    def _may_be_met_twice(self) -> np.ndarray:
        """For each candidate, whether one route can pass it twice, or use two of its edges."""
        graph = self._graph
        if not self._of_edges:
            return passed_twice(graph, self._items)
        if graph.turns is not None:  # a route may turn round
            return np.bincount(self._owners) > 1
        ends = np.sort([graph.tails[self._items], graph.heads[self._items]], axis=0)
        is_elsewhere = np.diff(ends).any(axis=0) & (np.diff(self._owners) == 0)
        return np.isin(np.arange(len(self._groups)), self._owners[1:][is_elsewhere])

    def _through(self, items: Indices, traffic: Traffic) -> Loads:
        members = NO_MEMBERS._replace(vertices=items)
        if self._of_edges:
            members = NO_MEMBERS._replace(edges=items)
        return mixing.loads(self._graph, traffic, members, self._sweep)

    def _sums(self, items: Indices) -> Floats:
        """For each candidate, the load on its members of the paths through these, or of all."""
        loads = self._through(items, self._traffic)
        each = (loads.edges if self._of_edges else loads.vertices)[0]
        return np.asarray(np.bincount(self._owners, each[self._items]), float)

    def _total(self, items: Indices, traffic: Traffic) -> float:
        return float(self._through(np.unique(items), traffic).origins.sum())

    def _shares_more(self, i: int, bounds: list[tuple[int, float]], share: float) -> bool:
        """Whether more than that share of a candidate's load passes one of these others."""
        limit = share * self._total(self._groups[i], self._traffic)
        return any(bound > limit and self._shared(i, other) > limit for other, bound in bounds)

    def _shared(self, i: int, other: int) -> float:
        """The load that passes both candidates: that of each, less that of either."""
        a, b, traffic = self._groups[i], self._groups[other], self._traffic
        if not self._of_edges:  # all three flows must leave out the pairs that end at either
            sources, targets = (x.copy() for x in traffic.ends())
            sources[np.r_[a, b]] = targets[np.r_[a, b]] = 0
            traffic = traffic._replace(sources=sources, targets=targets)
        return self._total(a, traffic) + self._total(b, traffic) - self._total(np.r_[a, b], traffic)
