"""What routing per hop needs beyond the recursion; see `share_evenly` in core/recursion.pxi."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from .flows import NO_MEMBERS, FlowPlan, Loads
from .inputs import EdgeList, Floats, Indices
from .rules import Attraction
from .runner import Runner
from .top import MatrixParts
from .traffic import Demand, Traffic


def _loads(plan: FlowPlan, n_jobs: int | None) -> Loads:
    with Runner(plan.network, n_jobs, False) as runner:
        return plan.loads(plan.compute(runner), 1)


def reversible(graph: EdgeList, demand: Demand, cutoff: float | None, n_jobs: int | None) -> Demand:
    """Return a demand that can be reversed, by working a constraint into the origins' weights."""
    if not (isinstance(demand, Attraction) and demand.constrained):
        return demand
    plain = Attraction(np.ones(demand.n), demand.destinations, demand.decay, False)
    sent, attracted = (  # the second by the very searches that will send the trips
        _loads(FlowPlan(own, Traffic(rule, cutoff=cutoff), NO_MEMBERS), n_jobs).origins
        for own, rule in ((graph._replace(splits_at_hops=False), demand), (graph, plain))
    )
    if ((sent > 0) & (attracted < 1e-250)).any():
        raise ValueError(
            "splitting at hops does not go with a constrained rule whose decay is so steep that it "
            "vanishes at an origin's nearest destination"
        )
    origins = np.divide(sent, attracted, out=np.zeros(demand.n), where=sent > 0)
    return Attraction(origins, demand.destinations, demand.decay, False)


def flows_of(
    graph: EdgeList, traffic: Traffic, of_edges: bool, item: int, n_jobs: int | None
) -> Floats:
    """Return an item's row of the matrix and its two sides, as flows: two sweeps cannot do it."""
    one = np.array([item], np.int32)
    members = NO_MEMBERS._replace(edges=one) if of_edges else NO_MEMBERS._replace(vertices=one)
    loads = _loads(FlowPlan(graph, traffic, members).narrow(), n_jobs)
    return loads.edges if of_edges else loads.vertices


def lower_rows(
    graph: EdgeList,
    traffic: Traffic,
    of_edges: bool,
    chosen: Indices,
    n_jobs: int | None,
    progress: bool | None,
) -> Iterator[tuple[int, Floats]]:
    """Yield each row of the chosen items' matrix that has load, up to its diagonal."""
    plan = FlowPlan(graph, traffic, NO_MEMBERS)
    loads = _loads(plan, n_jobs)
    diagonal = (loads.edges if of_edges else loads.vertices)[0, chosen]
    with Runner(plan.network, 1, progress) as bar:
        bar.expect(int(np.count_nonzero(diagonal)) * plan.n_tasks)
        for i in diagonal.nonzero()[0].tolist():
            earlier = flows_of(graph, traffic, of_edges, chosen[i], n_jobs)[0, chosen[:i]]
            yield i, np.r_[earlier, diagonal[i]]
            bar.advance(plan.n_tasks)


class PartsPerHop(MatrixParts):
    """`MatrixParts` for traffic that splits at hops, where each row takes a sweep of its own."""

    def __init__(
        self, runner: Runner, plan: FlowPlan, traffic: Traffic, of_edges: bool, n_jobs: int | None
    ) -> None:
        super().__init__(runner)
        self._plan, self._of_edges, self.first_height = plan, of_edges, 16
        self._flows_of = partial(flows_of, plan.graph, traffic, of_edges, n_jobs=n_jobs)

    @cached_property
    def diagonal(self) -> Floats:
        loads = self._plan.loads(self._plan.compute(self.runner), 1)
        return np.asarray((loads.edges if self._of_edges else loads.vertices)[0])

    def block(self, rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
        sides = np.empty((2, len(rows), len(columns)))
        self.runner.expect(len(rows) * self.n_sources)
        for i, item in enumerate(rows.tolist()):
            sides[:, i] = self._flows_of(item)[1:, columns]
            self.runner.advance(self.n_sources)
        return sides[0], sides[1]
