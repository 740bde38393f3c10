"""The load on groups, and their greedy growth. The network must not be folded."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import totals
from .core import kernel
from .flows import FlowPlan, Members
from .inputs import Floats, Indices
from .kernel_args import SourceBatch
from .runner import Runner
from .totals import Totals

_TIE = 1e-11


class ChosenGroup(NamedTuple):
    members: list[int]
    gains: list[float]
    bound: float  # no group of this size has more
    is_proved: bool


def _split(runner: Runner, group: Indices, members_send: bool) -> tuple[Indices, Indices]:
    """Return the members that have a link, and the sources, as vertices of the network."""
    members = runner.network.place[group]
    members = members[members >= 0]
    sources = runner.network.source_vertices()
    if not members_send:
        sources = sources[~np.isin(sources, members)]
    return members, sources


def group_load(runner: Runner, group: Indices, at_least: int, endpoints: bool) -> float:
    """Return the load of the paths that meet `at_least` of the group's vertices."""
    network = runner.network
    members, sources = _split(runner, group, endpoints)
    if len(members) < at_least or not len(sources):
        return 0.0

    def task(space: kernel.Workspace, some: slice) -> float:
        batch = network.with_demand(sources[some])
        return kernel.group_load(space, network.forward, batch, members, at_least)

    runner.expect(len(sources))
    loads = runner.sweep(len(sources), task, network, totals.span_of(runner, network, sources))
    return sum(loads) * network.pair_factor


def vertex_gains(runner: Runner, group: Indices) -> Floats:
    """Return what each of the caller's vertices would add to the group's load."""
    network = runner.network
    members, sources = _split(runner, group, False)

    def add(space: kernel.Workspace, batch: SourceBatch, own: Totals) -> None:
        kernel.group_gains(space, network.forward, batch, members, own.per_vertex[0])

    gains = np.zeros(network.size)
    gains[network.original] = totals.add_up(runner, network, sources, (1, 0), add).per_vertex[0]
    return gains * network.pair_factor


def edge_gains(runner: Runner, plan: FlowPlan) -> Callable[[Indices], Floats]:
    """Return a function from a group to each edge's gain: its load that avoids the group."""

    def loads(group: Indices) -> Floats:
        plan.select(Members(group[:0], group, False))
        return np.asarray(plan.loads(plan.compute(runner), 1).edges[0])

    whole = loads(np.empty(0, np.int32))
    return lambda group: whole - loads(group) if len(group) else whole


def grow_group(
    gains_of: Callable[[Indices], Floats], size: int, candidates: Indices, is_submodular: bool
) -> ChosenGroup:
    """Add the best candidate `size` times. Among equally good ones, take the first.

    No member adds more than its betweenness. If gains only shrink, each step gives such a bound.
    """
    group: list[int] = []
    gains: list[float] = []
    bound, has_choice = math.inf, size < len(candidates)
    for _ in range(size):
        offers = gains_of(np.array(group, np.int32))[candidates]
        if is_submodular or not group:
            bound = min(bound, sum(gains) + float(np.sort(offers)[-size:].sum()))
        # A gain is a difference of loads, so its rounding error scales with the whole load.
        noise = _TIE * max(offers.max(), sum(map(abs, gains)))
        best = int((offers >= offers.max() - noise).argmax())
        group.append(int(candidates[best]))
        gains.append(float(offers[best]) if abs(offers[best]) > noise else 0.0)
        candidates = np.delete(candidates, best)
    return ChosenGroup(group, gains, bound, not has_choice or bound <= sum(gains) + noise)
