"""The distances between chosen vertices or edges; see core/stretches.pxi."""

from __future__ import annotations

import math

import numpy as np

from .core import kernel
from .inputs import TOLERANCE, EdgeList, Floats, Indices
from .network import BATCH, Arcs, Network
from .runner import Runner
from .traffic import Traffic, Uniform


def from_each(
    runner: Runner, network: Network, arcs: Arcs, roots: Indices, ends: Indices,
    is_taken: np.ndarray | None = None,
) -> Floats:  # fmt: skip
    """The distances [end, root] between vertices of the network, along these arcs.

    They are infinite where there is no path, or where a shortest one uses a link that is taken.
    """
    order, taken_arcs = roots.argsort(), _per_arc(network, arcs, is_taken)
    found = np.empty((len(ends), len(roots)))

    def task(space: kernel.Workspace, some: slice) -> None:
        own = np.empty((len(ends), some.stop - some.start))
        kernel.measure_distances(space, arcs, roots[order[some]], ends, taken_arcs, own)
        found[:, order[some]] = own / network.unit

    runner.expect(len(roots))
    for _ in runner.batches(len(roots), task, network):
        pass
    return found


def of_pairs(
    runner: Runner, network: Network, arcs: Arcs, roots: np.ndarray, ends: np.ndarray,
    is_taken: np.ndarray | None = None,
) -> Floats:  # fmt: skip
    """As `from_each`, but from each root only to its own end, and for the caller's vertices."""
    found, taken_arcs = np.where(roots == ends, 0, math.inf), _per_arc(network, arcs, is_taken)
    roots, ends = network.place[roots], network.place[ends]
    pairs = ((roots >= 0) & (ends >= 0)).nonzero()[0]
    pairs = pairs[roots[pairs].argsort(kind="stable")]
    distinct, starts = np.unique(roots[pairs], return_index=True)
    starts = np.r_[starts, len(pairs)]

    def task(space: kernel.Workspace, some: slice) -> None:
        own = pairs[starts[some.start] : starts[some.stop]]
        wanted, rows = np.unique(ends[own], return_inverse=True)
        block = np.empty((len(wanted), BATCH))
        kernel.measure_distances(space, arcs, distinct[some], wanted, taken_arcs, block)
        found[own] = block[rows, distinct[some].searchsorted(roots[own])] / network.unit

    runner.expect(len(distinct))
    for _ in runner.batches(len(distinct), task, network):
        pass
    return found


def _per_arc(network: Network, arcs: Arcs, is_taken: np.ndarray | None) -> np.ndarray | None:
    if is_taken is None:
        return None
    taken_arcs = np.empty(len(arcs.heads), np.uint8)
    taken_arcs[arcs.link_arcs.reshape(1 if network.directed else 2, -1)] = is_taken
    return taken_arcs


class Gaps:
    """How far apart vertices or edges lie, by lengths alone: the costs of turns do not count.

    With a `limit`, the searches stop just short of it, and only `are_apart` may be asked.
    """

    def __init__(self, graph: EdgeList, of_edges: bool, limit: float | None = None) -> None:
        self._graph = graph._replace(
            turns=None, splits_at_hops=False, merge_parallel=False, mix=None
        )
        self._of_edges = of_edges
        cutoff = None if limit is None else limit * (1 - 2 * TOLERANCE)  # a cutoff has slack too
        self._network = Network(self._graph, Traffic(Uniform(graph.n), cutoff=cutoff), fold=False)

    def between(self, runner: Runner, u: np.ndarray, v: np.ndarray) -> Floats:
        """The shorter of the two ways. That of edges runs from one's end to the other's start."""
        network, tails, heads = self._network, self._graph.tails, self._graph.heads
        network.expect(len(u))
        u_start, u_end, v_start, v_end = u, u, v, v
        if self._of_edges:
            u_start, u_end, v_start, v_end = tails[u], heads[u], tails[v], heads[v]
        if network.directed:
            there = of_pairs(runner, network, network.forward, u_end, v_start)
            return np.minimum(there, of_pairs(runner, network, network.backward, u_start, v_end))
        if not self._of_edges:
            return of_pairs(runner, network, network.forward, u, v)
        roots, ends = np.r_[u_start, u_start, u_end, u_end], np.r_[v_start, v_end, v_start, v_end]
        ways = of_pairs(runner, network, network.forward, roots, ends)
        return np.asarray(ways.reshape(4, -1).min(axis=0))

    def are_apart(self, runner: Runner, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Whether each pair's distance is the limit or more, as lengths tie."""
        return np.isinf(self.between(runner, u, v))
