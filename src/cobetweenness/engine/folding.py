"""No path passes through a leaf, so a leaf only adds to the weight of its neighbour."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .core import arrays
from .inputs import EdgeList, Floats, Indices
from .links import Links


class EndWeights(NamedTuple):
    """The weight of each vertex as a source, or as a target."""

    weight: Floats  # how many paths' ends it stands for
    share: Floats  # the part of those paths that count as lying on it

    def take(self, vertices: Indices) -> EndWeights:
        return EndWeights(self.weight.take(vertices), self.share.take(vertices))

    def with_leaves(self, amounts: Floats) -> EndWeights:
        """Add the leaves' weights to their neighbours, on which all their paths lie."""
        weight = self.weight + amounts
        return EndWeights(
            weight, np.divide(amounts, weight, out=self.share.copy(), where=amounts > 0)
        )


class FoldedGraph(NamedTuple):
    links: Links
    sources: EndWeights
    targets: EndWeights
    load_between_leaves: Floats  # on each vertex, which no search sees


def fold_leaves(
    graph: EdgeList, links: Links, sources: EndWeights, targets: EndWeights
) -> FoldedGraph:
    n = graph.n
    neighbour = arrays.find_leaves(n, links.tails, links.heads)
    is_leaf = neighbour >= 0
    if graph.is_zone is not None:  # a leaf's paths end at a zone
        is_leaf &= ~graph.is_zone[neighbour.clip(0)]
    leaves = is_leaf.nonzero()[0]
    sent, received = sources.weight[leaves], targets.weight[leaves]
    if graph.directed:
        sent *= np.bincount(links.tails, minlength=n)[leaves] > 0
        received *= np.bincount(links.heads, minlength=n)[leaves] > 0

    def at_stems(amounts: Floats) -> Floats:
        return np.asarray(np.bincount(neighbour[leaves], amounts, n), float)

    all_sent = all_received = at_stems(sent)
    new_sources = new_targets = sources.with_leaves(all_sent)
    if graph.directed or targets is not sources:
        all_received = at_stems(received)
        new_targets = targets.with_leaves(all_received)
    kept = links.take((~(is_leaf.take(links.tails) | is_leaf.take(links.heads))).nonzero()[0])
    between_leaves = all_sent * all_received - at_stems(sent * received)
    return FoldedGraph(kept, new_sources, new_targets, between_leaves)
