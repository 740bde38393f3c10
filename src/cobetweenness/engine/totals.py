"""Sums over the sources, at a cost that follows what the searches reach."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from .core import kernel
from .inputs import Floats, Indices
from .kernel_args import SourceBatch
from .network import BATCH, Network
from .runner import Runner

T = TypeVar("T")

_WORTH_A_TRIAL = 64 * BATCH  # sources; one batch more then costs little


class Totals(NamedTuple):
    per_vertex: Floats  # [row, vertex]
    per_arc: Floats  # [row, arc]
    unrouted: float = 0  # the demand that has no path
    trips: tuple[tuple[Any, Any, Floats], ...] = ()  # origins, destinations and their loads

    @classmethod
    def zeros(cls, network: Network, vertex_rows: int, arc_rows: int) -> Totals:
        n, n_arcs = len(network.original), len(network.forward.heads)
        return cls(np.zeros((vertex_rows, n)), np.zeros((arc_rows, n_arcs)))

    def plus(self, other: Totals, places: tuple[Any, Any] | None = None) -> Totals:
        """Add the other's arrays in place. With `places`, it has only those vertices and arcs."""
        for total, more, chosen in zip(self[:2], other[:2], places or (None, None), strict=True):
            if chosen is None:
                total += more
            else:
                for row, values in zip(total, more, strict=True):
                    row[chosen] += values
        unrouted = self.unrouted + other.unrouted
        return self._replace(unrouted=unrouted, trips=self.trips + other.trips)


# Adds these sources' loads to the totals, notes what they reach, and may return unrouted demand.
AddLoads = Callable[[kernel.Workspace, SourceBatch, Totals], float | None]


def add_up(
    runner: Runner, network: Network, sources: Indices, rows: tuple[int, int], add: AddLoads
) -> Totals:
    """Return the totals from the sources. `rows` is their number of rows per vertex and per arc.

    A task adds to its workspace's own zeros, and hands over only the part that it reached.
    """
    totals = Totals.zeros(network, *rows)
    if not len(sources):
        return totals

    def task(space: kernel.Workspace, some: slice) -> tuple[Totals, tuple[Any, Any] | None]:
        own, space.sums = space.sums, None
        if own is None or (len(own.per_vertex), len(own.per_arc)) != rows:
            own = Totals.zeros(network, *rows)
        unrouted = add(space, network.with_demand(sources[some]), own) or 0
        places = kernel.take_noted(space)
        if places is None:
            return own._replace(unrouted=unrouted), None
        found = Totals(own.per_vertex.take(places[0], 1), own.per_arc.take(places[1], 1), unrouted)
        own.per_vertex[:, places[0]] = own.per_arc[:, places[1]] = 0
        space.sums = own
        return found, places

    span = span_of(runner, network, sources)
    for found, places in runner.sweep(len(sources), task, network, span):
        totals = totals.plus(found, places)
    return totals


def span_of(runner: Runner, network: Network, sources: Indices) -> int:
    """Return about how many vertices a batch reaches, which sets the size of the tasks."""
    largest = int(np.diff(network.component_ends, prepend=0).max())
    if network.traffic.cutoff is None or len(sources) < _WORTH_A_TRIAL:
        return max(largest, BATCH)

    def trial(space: kernel.Workspace, roots: Indices) -> int:
        return kernel.count_reached(space, network.forward, roots)

    middle = len(sources) // 2 // BATCH * BATCH
    (reached,) = runner.in_workspaces(trial, [sources[middle:]], network, largest)
    return max(reached, BATCH)


class DivisiblePlan(Protocol[T]):
    """A plan whose work can be cut into blocks, which a scheduler may run anywhere."""

    network: Network

    @property
    def n_tasks(self) -> int: ...
    def compute(self, runner: Runner, block: slice = ...) -> T: ...
    def combine(self, results: Iterable[T]) -> T: ...


class Sweep(Protocol):
    """A function that runs all tasks of a plan, on threads or on Dask."""

    def __call__(self, plan: DivisiblePlan[T], /) -> T: ...


def on_threads(n_jobs: int | None, progress: bool | None = False) -> Sweep:
    def sweep(plan: DivisiblePlan[T], /) -> T:
        with Runner(plan.network, n_jobs, progress) as runner:
            return plan.compute(runner)

    return sweep
