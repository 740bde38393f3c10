"""Links: the caller's edges without loops and needless detours, and with parallel ones merged."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from . import distances
from .inputs import TOLERANCE, EdgeList, Floats, Indices
from .lengths import Tiers, merge_parallel_edges, split_into_tiers
from .methods import Methods


class Links(NamedTuple):
    tails: Indices
    heads: Indices
    tiers: Tiers | None  # None counts hops

    def take(self, chosen: np.ndarray) -> Links:
        tiers = self.tiers and self.tiers._replace(lengths=self.tiers.lengths[:, chosen])
        return Links(self.tails[chosen], self.heads[chosen], tiers)

    def first_excluded_distance(self, cutoff: float | None) -> float:
        if cutoff is None:
            return math.inf
        if self.tiers is not None:
            cutoff *= self.tiers.unit
            if cutoff >= self.tiers.exact_below[0]:
                cutoff *= 1 + TOLERANCE
        return math.nextafter(cutoff, math.inf)


class Portions(NamedTuple):
    """The link of each edge that is not a loop, and the edge's portion of that link's load."""

    edges: np.ndarray
    links: np.ndarray
    portions: Floats | float

    def of_all(self, n_edges: int) -> tuple[Indices, Floats]:
        """Return the link and portion of every edge. The link is -1 if it carries nothing."""
        links, portions = np.full(n_edges, -1, np.int32), np.zeros(n_edges)
        links[self.edges], portions[self.edges] = self.links, self.portions
        links[portions == 0] = -1
        return links, portions


def choose(graph: EdgeList, cutoff: float | None, methods: Methods) -> tuple[Links, Portions]:
    edges = chosen = (graph.tails != graph.heads).nonzero()[0]
    portions = Portions(edges, np.arange(len(edges)), 1.0)
    if graph.merge_parallel:
        chosen, link_of_edge, parts = merge_parallel_edges(graph, edges)
        portions = Portions(edges, link_of_edge, parts)
    if graph.merge_parallel or len(chosen) < len(graph.tails):
        graph = graph._replace(
            tails=graph.tails[chosen],
            heads=graph.heads[chosen],
            lengths=None if graph.lengths is None else graph.lengths[chosen],
            is_passage=None if graph.is_passage is None else graph.is_passage[chosen],
        )
    if graph.lengths is None:
        return Links(graph.tails, graph.heads, None), portions

    # Tiers depend on the longest distance, so they are set before any link is left out.
    links = Links(graph.tails, graph.heads, split_into_tiers(graph, cutoff))
    is_detour = None if graph.may_lose_edges else distances.find_detours(graph, methods.detours)
    if is_detour is None:
        return links, portions
    renumbered = np.cumsum(~is_detour) - 1
    kept = portions.portions * ~is_detour[portions.links]
    return links.take(~is_detour), Portions(edges, renumbered[portions.links], kept)
