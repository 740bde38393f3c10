"""How distances are found, chosen from the graph's structure; see core/passes.pxi."""

from __future__ import annotations

import math
import threading
from typing import Any, NamedTuple

import numpy as np

from . import machine
from .core import arrays, shortcuts
from .inputs import TOLERANCE, EdgeList, Floats, Indices
from .methods import decide

_MIN_SOURCES = 256  # fewer sources do not repay the planning
_MAX_LEVELS = 10  # rounds are used if most vertices lie within this many hops of the hub
_MAX_GROWTH = 8  # links with shortcuts, per arc
_MIN_WORK, _MAX_WORK = 64, 1000  # the limits on the work of the elimination, per arc
_SOURCES_PER_WORK = 4  # within those limits, the work stays a small part of the searches'
_BYTES_PER_LINK = 192  # while eliminating
_DENSE = 24  # a graph is dense from this many arcs per vertex
_TRIED = 48  # the search for detours follows this many arcs of each vertex


class WeightedAdjacency(NamedTuple):
    """For each position of an order, some other vertices and the lengths to or from them."""

    offsets: Indices
    vertices: Indices
    lengths: Floats


class Passes(NamedTuple):
    """A plan for distances: with `climbs`, one pass up the order and one down; without, rounds."""

    order: Indices
    pulls: WeightedAdjacency
    climbs: WeightedAdjacency | None


def _adjacency(n: int, positions: Indices, vertices: Indices, lengths: Floats) -> WeightedAdjacency:
    finite = lengths < math.inf
    offsets, others, places = arrays.adjacency(n, positions[finite], vertices[finite], False)
    arranged = np.empty(len(others))
    arranged[places] = lengths[finite]
    return WeightedAdjacency(offsets, others, arranged)


class DistancePlanner:
    """Plans the passes for one direction of a network when they are first needed."""

    _graph: tuple[WeightedAdjacency, np.ndarray | None, int] | None = None
    _passes: Passes | None = None
    _opposite: DistancePlanner | None = None

    def __init__(self, forced: str | None) -> None:
        self._forced = forced
        self._lock = threading.Lock()  # its own: one for all would stay locked in a forked child

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())

    def prepare(
        self,
        arcs: WeightedAdjacency,
        is_zone: np.ndarray | None,
        n_sources: int,
        largest: int,
        opposite: DistancePlanner | None,
    ) -> None:
        """Keep the graph if passes pay, which needs most vertices in the `largest` component.

        Without zones, the elimination of the `opposite` direction serves this one too.
        """
        pays = n_sources >= _MIN_SOURCES and 2 * largest >= len(arcs.offsets)
        if pays if self._forced is None else self._forced != "heap":
            self._graph = arcs, is_zone, n_sources
            self._opposite = opposite if is_zone is None else None

    def expect(self, n_sources: int) -> None:
        """Say before any search how many sources there are, since few do not repay planning."""
        if self._graph is not None and self._forced is None:
            self._graph = (*self._graph[:2], n_sources) if n_sources >= _MIN_SOURCES else None

    def __call__(self, cancelled: np.ndarray) -> Passes | None:
        """Return the passes, or None if the searches should use the heap."""
        if self._opposite is not None:
            theirs = self._opposite(cancelled)
            if theirs is None:
                return None
            if theirs.climbs is not None:
                return Passes(theirs.order, theirs.climbs, theirs.pulls)
        if self._graph is not None:
            with self._lock:
                if self._graph is not None:
                    self._passes, self._graph = _plan(*self._graph, self._forced, cancelled), None
        return self._passes


def _plan(
    arcs: WeightedAdjacency,
    is_zone: np.ndarray | None,
    n_sources: int,
    forced: str | None,
    cancelled: np.ndarray,
) -> Passes | None:
    n, heads, lengths = len(arcs.offsets) - 1, arcs.vertices, arcs.lengths
    tails = np.arange(n, dtype=np.int32).repeat(np.diff(arcs.offsets))
    offsets, neighbours, _ = arrays.adjacency(n, tails, heads, True)
    hub = int(np.diff(offsets).argmax())
    is_shallow = shortcuts.count_levels(offsets, neighbours, hub) <= _MAX_LEVELS
    if is_zone is not None:
        kept = is_zone[tails] == 0
        tails, heads, lengths = tails[kept], heads[kept], lengths[kept]
    if is_shallow if forced is None else forced == "rounds":
        return Passes(np.arange(n, dtype=np.int32), _adjacency(n, heads, tails, lengths), None)
    work = max(_MIN_WORK, min(_MAX_WORK, n_sources / _SOURCES_PER_WORK)) * len(tails)
    links = min(_MAX_GROWTH * len(tails), machine.free_memory() / 2 / _BYTES_PER_LINK - len(tails))
    if forced:
        work, links = math.inf, n * n
    if links <= 0:
        return None
    found = shortcuts.eliminate(n, tails, heads, lengths, int(links), work, cancelled)
    if found is None:
        return None
    order, lower, higher, up, down = found
    positions = order.argsort().astype(np.int32)[lower]
    return Passes(
        order, _adjacency(n, positions, higher, down), _adjacency(n, positions, higher, up)
    )


def find_detours(links: EdgeList, forced: bool | None) -> np.ndarray | None:
    """Return which links of a dense graph are clearly longer than a path of two others.

    They lie on no shortest path: the margin exceeds the tolerance at any distance.
    """
    n, tails, heads, lengths = links[:4]
    ways = 1 if links.directed else 2
    is_dense = len(tails) * ways >= _DENSE * n and n >= _MIN_SOURCES
    if lengths is None or links.is_zone is not None or not decide(forced, is_dense):
        return None
    longest = lengths.max(initial=0)
    if longest <= 2 * lengths.min(initial=longest) or longest > 1e290:
        return None
    order = lengths.argsort()
    ends = np.stack([tails[order], heads[order]], axis=1)
    starts, stops = (np.ascontiguousarray(x[:, :ways]).ravel() for x in (ends, ends[:, ::-1]))
    offsets, others, places = arrays.adjacency(n, starts, stops, False)
    arranged = np.empty(len(others))
    arranged[places] = lengths[order].repeat(ways)
    around = np.empty(len(order))
    around[order] = shortcuts.two_step_lengths(offsets, others, arranged, _TRIED)[places[::ways]]
    return np.asarray(lengths > around + 4 * TOLERANCE * n * longest)
