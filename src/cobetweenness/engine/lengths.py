"""The rules for when lengths tie, also among zero or tiny lengths and parallel edges."""

from __future__ import annotations

import graphlib
import math
from typing import NamedTuple

import numpy as np

from .inputs import TOLERANCE, EdgeList, Floats, Indices

_EXACT_BELOW = 2.0**53
NEGLIGIBLE = 4 * TOLERANCE  # of the longest distance; the margin covers rounding


class Tiers(NamedTuple):
    """Lengths to compare paths by: the first row decides, each next one breaks its ties."""

    lengths: Floats  # [tier, link]
    exact_below: Floats  # per tier: distances below this tie only if they are equal
    unit: float  # the factor from the caller's lengths to these


def split_into_tiers(links: EdgeList, cutoff: float | None) -> Tiers:
    """Make every link count in some tier, however short it is.

    A link that the tolerance swallows could be walked both ways at no cost, and the
    shortest paths would contain cycles. So lengths that small also get a tier to
    themselves, in which they are not small, and zero lengths are counted in a last tier.
    The links that `is_passage` marks make no cycle on their own. They join the tiers that
    other links need, but never cause one; turns.py leaves unmarked those that should.
    """
    assert links.lengths is not None
    lengths, unit = links.lengths, 1.0
    if lengths.max(initial=0) > 2.0**960:  # sums would overflow
        unit = 2.0**-64
        lengths = lengths * unit
    tiers: list[Floats] = []
    exact_below: list[float] = []
    current = lengths
    is_edge = np.True_ if links.is_passage is None else ~links.is_passage
    while (positive := current[current > 0]).size:
        whole = bool((positive == np.floor(positive)).all())
        longest = positive.sum()
        shortest = current.min(initial=math.inf, where=is_edge & (current > 0))
        harmless = _EXACT_BELOW if whole else shortest / NEGLIGIBLE
        is_bounded = not tiers and not links.may_lose_edges
        if cutoff is not None and is_bounded:  # no search goes further
            longest = min(longest, cutoff * unit + positive.max())
        if longest >= harmless and is_bounded:
            longest = min(longest, _bound_distances(links._replace(lengths=current)))
        tiers.append(current)
        exact_below.append(0 if not whole else math.inf if longest < harmless else harmless)
        if longest < harmless or shortest > longest * NEGLIGIBLE:
            break
        current = np.where(current <= _widest_gap(positive, longest * NEGLIGIBLE), current, 0)
    is_zero = (lengths == 0) & is_edge
    if not tiers or is_zero.any():
        # With no positive length at all, the cutoff still needs a first tier of zeros.
        for tier in ([] if tiers else [lengths]) + [is_zero.astype(float)]:
            tiers.append(tier)
            exact_below.append(math.inf)
    return Tiers(np.array(tiers), np.array(exact_below, float), unit)


def _widest_gap(lengths: Floats, at_least: float) -> float:
    """Return the length below the widest gap that has all lengths up to `at_least` under it.

    Only a tie between lengths from both above and below the gap can be broken wrongly.
    """
    distinct = np.unique(lengths)
    first = max(0, min(int(np.searchsorted(distinct, at_least, "right")) - 1, len(distinct) - 2))
    gaps = np.diff(np.log(distinct[first:]))
    return float(distinct[first + gaps.argmax()]) if gaps.size else 0.0


def _bound_distances(links: EdgeList) -> float:
    """Return an upper bound on every distance.

    A search to and from one vertex bounds the paths within each strong component, and a path
    passes those in turn. Only its first arc can leave a zone.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components, dijkstra

    assert links.lengths is not None
    tails, heads, lengths = links.tails, links.heads, links.lengths
    if not links.directed:
        tails, heads, lengths = np.r_[tails, heads], np.r_[heads, tails], np.r_[lengths, lengths]
    first_arc = 0.0
    if links.is_zone is not None:
        leaves_zone = links.is_zone[tails]
        first_arc = lengths[leaves_zone].max(initial=0)
        tails, heads, lengths = tails[~leaves_zone], heads[~leaves_zone], lengths[~leaves_zone]

    def matrix(chosen: slice | np.ndarray) -> csr_matrix:  # parallel links add up: still a bound
        return csr_matrix((lengths[chosen], (tails[chosen], heads[chosen])), (links.n, links.n))

    count, component = connected_components(matrix(slice(None)), connection="strong")
    inside = component[tails] == component[heads]
    centres = np.unique(component, return_index=True)[1]
    within = matrix(inside)
    spans = np.zeros((2, count))
    for span, graph in zip(spans, (within, within.T), strict=True):
        np.maximum.at(span, component, dijkstra(graph, indices=centres, min_only=True))
    between = component[tails[~inside]], component[heads[~inside]], lengths[~inside]
    return float(first_arc) + _longest_path(spans.sum(axis=0), *between)


def _longest_path(spans: Floats, tails: Indices, heads: Indices, lengths: Floats) -> float:
    """Return the length of the longest path of a DAG whose vertices have the lengths `spans`."""
    before: dict[int, dict[int, float]] = {}
    for tail, head, length in zip(tails.tolist(), heads.tolist(), lengths.tolist(), strict=True):
        arriving = before.setdefault(head, {})
        arriving[tail] = max(length, arriving.get(tail, 0))
    longest = spans.tolist()
    for head in graphlib.TopologicalSorter(before).static_order():
        ways = (longest[tail] + length for tail, length in before.get(head, {}).items())
        longest[head] += max(ways, default=0)
    return float(max(longest))


def merge_parallel_edges(graph: EdgeList, edges: np.ndarray) -> tuple[np.ndarray, Indices, Floats]:
    """Join those of `edges` that have the same ends into one link.

    Returns a shortest edge for each link; and for each of `edges` its link, and its portion
    of that link's load: even among the shortest, 0 for the others.
    """
    tails, heads = graph.tails[edges].astype(np.int64), graph.heads[edges]
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    lengths = np.ones(len(edges)) if graph.lengths is None else graph.lengths[edges]
    ends = tails * graph.n + heads
    order = np.lexsort((lengths, ends))
    starts_link = np.diff(ends[order], prepend=-1) != 0
    shortest = order[starts_link]
    link = np.empty(len(edges), np.int32)
    link[order] = np.cumsum(starts_link) - 1
    least = lengths[shortest][link]
    exact = (least < _EXACT_BELOW) & (lengths == np.floor(lengths)).all()
    tied = lengths - least <= np.where(exact, 0, TOLERANCE * least)
    return edges[shortest], link, tied / np.bincount(link, tied)[link]
