"""A pool of candidates for a group, with what is needed to find the load of any subset."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .core import kernel
from .core.overlaps import Ways
from .inputs import TOLERANCE, EdgeList, Floats, Indices
from .kernel_args import Items
from .network import Network
from .parts import Parts
from .runner import Runner
from .sweeps import Sweeps, paths_between
from .traffic import Traffic

_TABLE_BYTES = 256 << 20


class PoolState(NamedTuple):
    """What the candidates could still add to a group; see core/overlaps.pyx."""

    items: Indices  # positions in the pool
    load: Floats
    free: Floats


def directed_network(graph: EdgeList, traffic: Traffic, of_edges: bool) -> Network:
    """Return a network in which endpoints count, and each undirected edge is two opposite ones."""
    if of_edges and not graph.directed and graph.turns is None:  # turns split edges anyway
        graph = graph._replace(
            tails=np.r_[graph.tails, graph.heads],
            heads=np.r_[graph.heads, graph.tails],
            lengths=None if graph.lengths is None else np.tile(graph.lengths, 2),
            directed=True,
        )
    return Network(graph, traffic._replace(endpoints=not of_edges), of_edges=of_edges, fold=False)


class CandidatePool:
    """Candidates of `width` consecutive items each: two for an undirected edge, otherwise one.

    Without endpoints, a group's load is that with them, less each member's own pairs, plus the
    pairs between two members, which that took off twice.
    """

    def __init__(
        self, runner: Runner, graph: EdgeList, traffic: Traffic, members: Indices, loads: Floats
    ) -> None:
        """`loads` is the members' betweenness, and the runner's network a `directed_network`."""
        network = runner.network
        self.width = 2 if network.of_edges and not graph.directed else 1
        chosen = (members[:, None] + len(graph.tails) * np.arange(self.width)).ravel()
        items, size = network.items(chosen.astype(np.int32)), len(chosen)
        factor = 1 if graph.directed else 0.5
        load = _ordered_loads(runner, items, size) * factor
        self.start = PoolState(np.arange(size, dtype=np.int32), load, np.ones((size, size)))
        self.ways = _ways(runner, items, size)
        self.own_pairs = np.zeros(len(members))
        self.pairs_between: Floats | None = None
        if not network.of_edges and not traffic.endpoints:
            self.own_pairs = load.diagonal() - loads
            weights = _pair_weights(runner, items, size) * factor
            self.pairs_between = weights + weights.T

    def by_candidate(self, per_item: Floats) -> Floats:
        return np.asarray(per_item.reshape(-1, self.width).sum(axis=1))

    def overlaps(self, state: PoolState, candidate: int) -> Floats:
        """Return the load that each candidate shares with this one. No path uses an edge twice."""
        rows = slice(candidate * self.width, (candidate + 1) * self.width)
        return self.by_candidate(state.load[rows].sum(axis=0) + state.load[:, rows].sum(axis=1))

    def take(self, state: PoolState, candidate: int, kept: np.ndarray) -> PoolState:
        """Return the state of the kept candidates once this one has joined the group."""
        rows = (np.r_[kept, candidate][:, None] * self.width + np.arange(self.width)).ravel()
        for _ in range(self.width):
            load, free = self.ways.take(state, rows[-1], rows[:-1])
            state, rows = PoolState(state.items[rows[:-1]], load, free), np.arange(len(rows) - 1)
        return state


def _ordered_loads(runner: Runner, items: Items, size: int) -> Floats:
    """Return the load that meets u and then v at [u, v], and each item's load on the diagonal."""
    before, loads = np.zeros((size, size)), np.zeros(size)
    for part, (some,) in Parts(runner.network).each(items):
        runner.expect(len(part.sources) + len(some.ids))
        loads[some.slots] = Sweeps(runner, runner.network, part).fill(
            some, None, before, _TABLE_BYTES
        )
    np.fill_diagonal(before, loads)
    return np.ascontiguousarray(before.T)


def _ways(runner: Runner, items: Items, size: int) -> Ways:
    network, arcs = runner.network, runner.network.forward
    exact_below, (entries, exits, item_lengths) = arcs.exact_limits(), arcs.extents(items)
    own, portions = np.zeros((size, len(exact_below))), np.ones(size)
    own[items.slots] = item_lengths
    portions[items.slots] = 1 if items.portions is None else items.portions
    if network.is_zone is not None:
        own[items.slots[network.is_zone[entries] + network.is_zone[exits] > 0]] = math.nan
    lengths, log_counts = np.full((size, size, len(exact_below)), math.nan), np.zeros((size, size))
    if len(items.ids):
        order = exits.argsort()  # so that a batch lies close together
        cells = np.ix_(items.slots[order], items.slots)
        lengths[cells], log_counts[cells] = paths_between(
            runner, network, arcs, exits[order], entries
        )
    return Ways(lengths, log_counts, own, portions, exact_below, TOLERANCE)


def _pair_weights(runner: Runner, vertices: Items, size: int) -> Floats:
    """Return how often each pair of these vertices counts, as the kernels weigh it."""
    network, weights = runner.network, np.zeros((size, size))

    def task(space: kernel.Workspace, some: slice) -> Floats:
        batch = network.with_demand(vertices.ids[some])
        return kernel.pair_weights(space, network.forward, batch, vertices.ids)

    if len(vertices.ids):
        runner.expect(len(vertices.ids))
        found = runner.sweep(len(vertices.ids), task, network, len(network.original))
        weights[np.ix_(vertices.slots, vertices.slots)] = np.concatenate(list(found))
    return weights
