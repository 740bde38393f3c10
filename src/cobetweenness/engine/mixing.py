"""The one place where the results for a mix's sets of lengths are added up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar, cast

from . import routers
from .flows import FlowPlan, Loads, Members
from .inputs import EdgeList
from .progress import Progress
from .totals import Sweep
from .traffic import Traffic

T = TypeVar("T")


def routings(
    graph: EdgeList, traffic: Traffic, n_jobs: int | None = None
) -> Iterator[tuple[float, EdgeList, Traffic]]:
    """For each set of lengths: its share, a plain graph, and the traffic as that graph needs it."""
    mix = graph.mix
    for i, share in enumerate([1.0] if mix is None else mix.shares.tolist()):
        plain = graph if mix is None else graph._replace(lengths=mix.of(i), mix=None)
        if plain.splits_at_hops:
            demand = routers.reversible(plain, traffic.demand, traffic.cutoff, n_jobs)
            yield share, plain, traffic._replace(demand=demand)
        else:
            yield share, plain, traffic


def add_up(
    graph: EdgeList,
    traffic: Traffic,
    compute: Callable[[EdgeList, Traffic], T],
    n_jobs: int | None = None,
    progress: bool | None = False,
) -> T:
    """The sum, by their shares, of what `compute` gives for each set of lengths.

    It may give a number, a dense or sparse array, or a tuple of those. The arrays must be its own:
    the first becomes the sum, and each later one is freed before the next is made.
    """
    with Progress(graph.mix is not None and progress, "sets of lengths") as bar:
        bar.expect(1 if graph.mix is None else len(graph.mix.shares))

        def parts() -> Iterator[tuple[float, T]]:
            for share, plain, own in routings(graph, traffic, n_jobs):
                yield share, compute(plain, own)
                bar.advance(1)

        return weighted_sum(parts())


def weighted_sum(parts: Iterable[tuple[float, T]]) -> T:
    total: Any = None
    for share, part in parts:
        total = _added(total, part, share)
        del part  # before the next is made
    return cast(T, total)


def _added(total: Any, part: Any, share: float) -> Any:
    if part is None or (total is None and share == 1):
        return part
    if isinstance(part, tuple):
        sums = map(_added, total or [None] * len(part), part, [share] * len(part))
        return type(part)(*sums) if hasattr(part, "_fields") else tuple(sums)
    part *= share
    if total is None:
        return part
    total += part
    return total


def loads(
    graph: EdgeList, traffic: Traffic, members: Members, sweep: Sweep, scale: float = 1
) -> Loads:
    """The loads of the paths that the members select, or of all paths if there is none."""

    def compute(plain: EdgeList, own: Traffic) -> Loads:
        plan = FlowPlan(plain, own, members)
        plan = plan.narrow() if members.size else plan
        return plan.loads(sweep(plan), scale)

    return add_up(graph, traffic, compute)
