"""The choice of whether to search a flow's pairs from their sources or from their targets."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .distances import DistancePlanner
from .inputs import TOLERANCE, Indices
from .methods import decide
from .network import BATCH, Arcs, Network
from .runner import Runner
from .sweeps import paths_between

_WORTH_NARROWING = 2 * BATCH  # sources; narrowing costs about half a batch
_MAX_ENTRIES = 1 << 24  # distances from the members' ends


class SearchDirection(NamedTuple):
    """Sources to search from, in the network or in its mirror."""

    network: Network
    sources: Indices
    is_mirrored: bool


def whole(network: Network) -> list[SearchDirection]:
    """Return the searches for all pairs. Routing per hop must start from the destinations."""
    if not network.splits_at_hops:
        return [SearchDirection(network, network.source_vertices(), False)]
    assert network.mirror is not None
    return [SearchDirection(network.mirror, network.mirror.source_vertices(), True)]


def within(directions: list[SearchDirection], block: slice) -> Iterator[SearchDirection]:
    """Yield a slice of the directions' sources, which are numbered one direction after another."""
    start, stop, _ = block.indices(sum(len(direction.sources) for direction in directions))
    for direction in directions:
        if len(some := direction.sources[max(start, 0) : max(stop, 0)]):
            yield direction._replace(sources=some)
        start, stop = start - len(direction.sources), stop - len(direction.sources)


def narrowed(network: Network, links: Indices) -> list[SearchDirection] | None:
    """Return the searches for the paths that use these links, or None if narrowing does not pay.

    Two searches tell which sources can use an arc, and two which targets. Each arc is searched
    from whichever are fewer, unless one direction for all arcs needs no more searches.
    """
    arcs, (usual,) = network.arcs_of_links()[:, links].ravel(), whole(network)
    pays = len(usual.sources) >= max(_WORTH_NARROWING, 16 * len(arcs))
    fits = 2 * len(arcs) * len(network.original) <= _MAX_ENTRIES
    if not (len(arcs) and fits and decide(network.methods.narrow, pays)):
        return None
    tails = (network.forward.offsets.searchsorted(arcs, "right") - 1).astype(np.int32)
    heads, lengths = network.forward.heads[arcs], network.forward.lengths
    own = np.ones(len(arcs)) if lengths is None else lengths[0, arcs]
    mirror, none = network.mirror, np.zeros(len(network.original), bool)
    choices: list[tuple[Any, Any]] = []  # the sources of the network, and those of its mirror
    with Runner(network, 1, False) as runner:
        if not network.splits_at_hops:
            sources = _users(runner, network, network.backward, (tails, heads), own)
            choices.append((sources.any(axis=0), none))
        if mirror is not None:
            targets = _users(runner, mirror, network.forward, (heads, tails), own)
            choices.append((none, targets.any(axis=0)))
    if len(choices) == 2:
        is_forward = sources.sum(axis=1) <= targets.sum(axis=1)
        choices.append((sources[is_forward].any(axis=0), targets[~is_forward].any(axis=0)))
    from_sources, from_targets = min(choices, key=np.count_nonzero)
    network.expect(int(from_sources.sum() + from_targets.sum()))
    directions = [SearchDirection(network, from_sources.nonzero()[0].astype(np.int32), False)]
    if mirror is not None:
        rest = copy.copy(mirror)  # without the pairs that the forward searches cover
        rest.targets = mirror.targets._replace(weight=mirror.targets.weight * ~from_sources)
        directions.append(SearchDirection(rest, from_targets.nonzero()[0].astype(np.int32), True))
    return directions


def reached(network: Network, arcs: Arcs, root: int) -> np.ndarray:
    """Return for each vertex whether these arcs lead to it from the root."""
    everyone = np.arange(len(network.original), dtype=np.int32)
    arcs = arcs._replace(passes=DistancePlanner("heap"))
    with Runner(network, 1, False) as runner:
        lengths, _ = paths_between(runner, network, arcs, everyone[root : root + 1], everyone)
    return np.asarray(~np.isnan(lengths[0, :, 0]))


def _users(
    runner: Runner, network: Network, back: Arcs, ends: tuple[Indices, Indices], lengths: np.ndarray
) -> np.ndarray:
    """Return at [arc, vertex] whether the vertex is a source whose paths may take the arc."""
    sources, back = network.source_vertices(), back._replace(passes=DistancePlanner("heap"))
    found, _ = paths_between(runner, runner.network, back, np.concatenate(ends), sources)
    near, far = found[:, :, 0].reshape(2, len(lengths), len(sources))
    users = np.zeros((len(lengths), len(network.original)), bool)
    # Ties within the tolerance add up along a path, and a source too many does no harm.
    users[:, sources] = near + lengths[:, None] <= far * (1 + 1000 * TOLERANCE)
    return users
