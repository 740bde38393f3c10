"""Closures at an equilibrium: it is solved again on the closed network."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from . import equilibrium, mixing, totals
from .equilibrium import Solution
from .flows import NO_MEMBERS, Members
from .inputs import EdgeList, Floats
from .rerouting import ReroutePlan, closed_graph
from .runner import Runner
from .traffic import Sparse, Traffic


class ClosedEquilibrium(NamedTuple):
    solution: Solution
    stranded: float
    extra: float  # the change in Σ load × length, over the trips that still have a path


class CongestedClosures:
    """`graph` has an equilibrium as its mix, and `traffic` is the one that it was solved for."""

    def __init__(self, graph: EdgeList, traffic: Traffic, n_jobs: int | None) -> None:
        assert graph.mix is not None and graph.mix.congestion is not None
        self._graph, self._traffic, self._congestion = graph, traffic, graph.mix.congestion
        self._n_jobs, self.gap = n_jobs, self._congestion.gap
        self.loads = self._open_loads(traffic)
        self._lengths = self._congestion.lengths(self.loads)

    def _open_loads(self, traffic: Traffic) -> Floats:
        sweep = totals.on_threads(self._n_jobs)
        return np.asarray(mixing.loads(self._graph, traffic, NO_MEMBERS, sweep).edges[0])

    def close(self, members: Members, progress: bool | None = False) -> ClosedEquilibrium:
        """Trips with an end at a closed vertex are left out, as stranded ones are."""
        traffic, before = self._traffic, self.loads
        if len(members.vertices):
            traffic = traffic.without(members.vertices)
            before = self._open_loads(traffic)
        closed = closed_graph(self._graph, members)
        if not len(members.vertices) and not self.loads[closed.closed].any():
            return ClosedEquilibrium(Solution(self._graph, before, 0, 0), 0, 0)  # no trip moves
        stranded, lost = self._stranded(members)
        if stranded:
            before = before - self._open_loads(lost)
        after = equilibrium.solve(
            closed, traffic, self._congestion, self._n_jobs, progress, self._lengths
        )
        extra = after.loads * self._congestion.lengths(after.loads) - before * self._lengths
        return ClosedEquilibrium(after, stranded, float(extra.sum()))

    def _stranded(self, members: Members) -> tuple[float, Traffic]:
        """The load that loses its last path, and those trips. Any set of lengths tells them."""
        from scipy.sparse import csr_matrix

        plan, n = ReroutePlan(self._graph._replace(mix=None), self._traffic, members), self._graph.n
        lost = csr_matrix((n, n))
        with Runner(plan.network, self._n_jobs, False) as runner:
            for *ends, amounts, added in plan.delays(runner, 1):
                own = added == math.inf
                lost += csr_matrix((amounts[own], [x[own] for x in ends]), (n, n))
        senders = np.sign(np.diff(lost.indptr), dtype=float)
        return float(lost.sum()), Traffic(Sparse(lost / plan.network.pair_factor), senders)
