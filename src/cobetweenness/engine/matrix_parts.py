"""The parts of the matrix under any routing: by paths, by hops, or by a mix of either."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from . import mixing, routers
from .flows import NO_MEMBERS, FlowPlan
from .inputs import EdgeList, Floats, Indices
from .network import Network
from .runner import Runner
from .top import MatrixParts
from .traffic import Traffic


@contextmanager
def open_parts(
    graph: EdgeList, traffic: Traffic, of_edges: bool, n_jobs: int | None, progress: bool | None,
    keeps_order: bool = False,
) -> Iterator[MatrixParts]:  # fmt: skip
    """The parts, whose threads run until the block ends."""

    def over_sets(compute: Callable[[MatrixParts], Any]) -> Any:
        def of_one(plain: EdgeList, own: Traffic) -> Any:
            with open_parts(plain, own, of_edges, n_jobs, False, keeps_order) as parts:
                return compute(parts)

        return mixing.add_up(graph, traffic, of_one, n_jobs, progress)

    _, first, own = next(mixing.routings(graph, traffic, n_jobs))
    plan = FlowPlan(first, own, NO_MEMBERS) if graph.splits_at_hops else None
    network = Network(first, own, of_edges=of_edges) if plan is None else plan.network
    with Runner(network, n_jobs, graph.mix is None and progress) as runner:
        parts = MatrixParts(runner, keeps_order)
        if plan is not None:
            parts = routers.PartsPerHop(runner, plan, own, of_edges, n_jobs)
        yield parts if graph.mix is None else _MixedParts(parts, over_sets)


class _MixedParts(MatrixParts):
    """Lays out the network of one set of lengths at a time, for each part that is asked for."""

    def __init__(self, first: MatrixParts, over_sets: Callable[..., Any]) -> None:
        super().__init__(first.runner)
        self.first_height, self._over_sets = first.first_height, over_sets

    @cached_property
    def diagonal(self) -> Floats:
        found: Floats = self._over_sets(lambda parts: parts.diagonal)
        return found

    def block(self, rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
        def sides(parts: MatrixParts) -> tuple[Floats, Floats]:
            before, after = parts.block(rows, columns)
            return before, after.copy()  # it may be a view of the other

        found: tuple[Floats, Floats] = self._over_sets(sides)
        return found
