"""The load on groups of vertices. The network must not be folded."""

from __future__ import annotations

import numpy as np

from .core import kernel
from .inputs import Floats, Indices
from .runner import Runner

_TIE = 1e-11


def _split(runner: Runner, group: Indices, members_send: bool) -> tuple[Indices, Indices]:
    """The members that have a link, and the sources, as vertices of the network."""
    members = runner.network.place[group]
    members = members[members >= 0]
    sources = runner.network.senders()
    if not members_send:
        sources = sources[~np.isin(sources, members)]
    return members, sources


def group_load(runner: Runner, group: Indices, at_least: int, endpoints: bool) -> float:
    """The load of the paths that meet `at_least` of the group's vertices."""
    network = runner.network
    members, sources = _split(runner, group, endpoints)
    if len(members) < at_least:
        return 0.0

    def task(space: kernel.Workspace, some: slice) -> float:
        senders = network.with_demand(sources[some])
        return kernel.group_load(space, network.forward, senders, members, at_least)

    runner.expect(len(sources))
    loads = runner.sweep(len(sources), task, network, len(network.original))
    return sum(loads) * network.pair_factor


def _gains(runner: Runner, group: Indices) -> Floats:
    """For each of the caller's vertices, what it would add to the group's load."""
    network = runner.network
    members, sources = _split(runner, group, False)

    def task(space: kernel.Workspace, some: slice) -> Floats:
        senders = network.with_demand(sources[some])
        return kernel.group_gains(space, network.forward, senders, members)

    gains = np.zeros(network.size)
    if len(sources):
        found = runner.sweep(len(sources), task, network, len(network.original))
        gains[network.original] = sum(found)
    return gains * network.pair_factor


def grow_group(runner: Runner, size: int, candidates: Indices) -> tuple[list[int], list[float]]:
    """Add the best candidate `size` times, the first of equals; return them and their gains."""
    group: list[int] = []
    gains: list[float] = []
    runner.expect(size * len(runner.network.senders()))
    for _ in range(size):
        offers = _gains(runner, np.array(group, np.int32))[candidates]
        # A gain is a difference of loads, so its rounding error scales with the whole load.
        noise = _TIE * max(offers.max(), sum(map(abs, gains)))
        best = int((offers >= offers.max() - noise).argmax())
        group.append(int(candidates[best]))
        gains.append(float(offers[best]) if abs(offers[best]) > noise else 0.0)
        candidates = np.delete(candidates, best)
    return group, gains
