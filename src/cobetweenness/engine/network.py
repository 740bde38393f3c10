"""A graph and its traffic, laid out for the kernels."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .core import arrays, kernel
from .inputs import EdgeList, Floats, Indices, Traffic
from .lengths import TOLERANCE, Tiers, merge_parallel_edges, split_into_tiers

BATCH: int = kernel.BATCH
_SMALLEST_PART = 96  # vertices; smaller components are taken several at a time
_PLAIN_ENDS = {counted: np.array([[1.0], [counted]] * 2) for counted in (False, True)}


class Arcs(NamedTuple):
    """The links in one direction (or in both, if undirected), sorted by tail."""

    offsets: Indices
    heads: Indices
    link_arcs: Indices  # each link's arc, then each link's reverse arc if undirected
    link_tails: Indices
    lengths: Floats | None  # [tier, arc]
    exact_below: Floats | None


class Ends(NamedTuple):
    """Per vertex, as a source or as a target."""

    weight: Floats  # how many paths' ends it stands for
    share: Floats  # the part of those paths that count as lying on it


class Items(NamedTuple):
    """Vertices or edges of the caller's that can carry load."""

    ids: Indices  # the vertex or link in the network
    slots: Indices  # the row and column in the result
    anchors: Indices  # a vertex of the network that the item lies at
    portions: Floats | None  # for edges, their portion of the link's load

    def take(self, chosen: Any) -> Items:
        portions = None if self.portions is None else self.portions[chosen]
        return Items(self.ids[chosen], self.slots[chosen], self.anchors[chosen], portions)


class Part(NamedTuple):
    """Whole components of a network, so that no path leaves them."""

    sources: Indices
    span: int  # their number of vertices


class Network:
    """The graph without loops and lone vertices, renumbered so that batches lie close together.

    With `fold`, leaves are taken out where the traffic allows it: no path passes through a
    leaf, so it only adds to the weight of its neighbour.
    """

    def __init__(
        self, graph: EdgeList, traffic: Traffic, *, of_edges: bool = False, fold: bool = True
    ) -> None:
        self.of_edges = of_edges
        self.directed = graph.directed
        self.size = len(graph.tails) if of_edges else graph.n
        self.pair_factor = 1.0 if graph.directed else 0.5
        self.demand = traffic.demand
        self.is_symmetric = (
            not graph.directed and traffic.sources is traffic.targets is traffic.demand is None
        )
        self._load_between_leaves: Floats | None = None

        links = self._choose_links(graph)
        # Tiers depend on the longest distance, so they are set before anything is folded.
        tiers = None if links.lengths is None else split_into_tiers(links, traffic.cutoff)
        self.slack = 1 + TOLERANCE
        self.beyond = _first_excluded_distance(traffic.cutoff, tiers)

        # Weight and share as a source, then as a target.
        ends = _PLAIN_ENDS[traffic.endpoints].repeat(graph.n, axis=1)
        if traffic.sources is not None:
            ends[0] = traffic.sources
        if traffic.targets is not None:
            ends[2] = traffic.targets
        tails, heads = links.tails, links.heads
        plain = traffic.demand is None and traffic.cutoff is None and not traffic.endpoints
        if fold and plain and not of_edges and graph.n > 2 * BATCH:
            kept = self._fold_leaves(links, ends)
            tails, heads = tails[kept], heads[kept]
            tiers = tiers and tiers._replace(lengths=tiers.lengths[:, kept])

        if graph.n <= 2 * BATCH and len(tails):  # too few batches to gain from a better order
            self.original = self.place = np.arange(graph.n, dtype=np.int32)
            self._component_ends = np.array([graph.n], np.int32)
        else:
            offsets, neighbours, _ = arrays.adjacency(graph.n, tails, heads, True)
            self.original, self.place, self._component_ends = arrays.order_by_nearness(
                offsets, neighbours, BATCH
            )
            tails, heads = self.place.take(tails), self.place.take(heads)
            ends = ends.take(self.original, axis=1)
        self.forward = self._arrange(tails, heads, tiers)
        self.backward = self._arrange(heads, tails, tiers) if graph.directed else self.forward
        self.sources, self.targets = Ends(ends[0], ends[1]), Ends(ends[2], ends[3])

    def _choose_links(self, graph: EdgeList) -> EdgeList:
        """Drop loops and merge parallel edges; note which link each edge is a portion of."""
        self._edges = chosen = (graph.tails != graph.heads).nonzero()[0]
        self._merged: tuple[Indices, Floats] | None = None
        if graph.merge_parallel:
            chosen, links, portions = merge_parallel_edges(graph, chosen)
            self._merged = links, portions
        elif len(chosen) == len(graph.tails):
            return graph
        lengths = None if graph.lengths is None else graph.lengths[chosen]
        return graph._replace(tails=graph.tails[chosen], heads=graph.heads[chosen], lengths=lengths)

    def _fold_leaves(self, links: EdgeList, ends: Floats) -> Any:
        """Move the leaves' weights in `ends` to their neighbours; return which links stay."""
        neighbour = arrays.find_leaves(links.n, links.tails, links.heads)
        is_leaf = neighbour >= 0
        leaves = is_leaf.nonzero()[0]
        stems = neighbour[leaves]
        sent, received = ends[0, leaves], ends[2, leaves]
        if links.directed:
            sent *= np.bincount(links.tails, minlength=links.n)[leaves] > 0
            received *= np.bincount(links.heads, minlength=links.n)[leaves] > 0
        folded = [np.bincount(stems, amounts, links.n) for amounts in (sent, received)]
        to_themselves = np.bincount(stems, sent * received, links.n)
        self._load_between_leaves = folded[0] * folded[1] - to_themselves
        for (weight, share), amount in zip((ends[:2], ends[2:]), folded, strict=True):
            weight += amount
            np.divide(amount, weight, out=share, where=amount > 0)
        return (~(is_leaf.take(links.tails) | is_leaf.take(links.heads))).nonzero()[0]

    def _arrange(self, tails: Indices, heads: Indices, tiers: Tiers | None) -> Arcs:
        offsets, arc_heads, link_arcs = arrays.adjacency(
            len(self.original), tails, heads, not self.directed
        )
        if tiers is None:
            return Arcs(offsets, arc_heads, link_arcs, tails, None, None)
        lengths = np.empty((len(tiers.lengths), len(arc_heads)))
        lengths[:, link_arcs] = np.tile(tiers.lengths, 1 if self.directed else 2)
        return Arcs(offsets, arc_heads, link_arcs, tails, lengths, tiers.exact_below)

    @cached_property
    def mirror(self) -> Network:
        """The same paths, each walked from its target to its source."""
        mirror = copy.copy(self)
        mirror.forward, mirror.backward = self.backward, self.forward
        mirror.sources, mirror.targets = self.targets, self.sources
        if self.demand is not None:
            transposed = self.demand.T
            mirror.demand = transposed if isinstance(transposed, np.ndarray) else transposed.tocsr()
        return mirror

    def with_fewest_sources(self) -> Network:
        """This network or its mirror, which has the same co-betweenness."""
        if not self.directed or self.demand is not None:
            return self
        return self.mirror if len(self.mirror.senders()) < 0.9 * len(self.senders()) else self

    def items(self, chosen: Indices | None = None) -> Items:
        """Those of the caller's `chosen` vertices or edges (default: all) that can carry load."""
        ids, portions = self.place, None
        if self.of_edges:
            ids, portions = np.full(self.size, -1, np.int32), np.zeros(self.size)
            ids[self._edges], portions[self._edges] = self._merged or (range(len(self._edges)), 1)
            ids[portions == 0] = -1
        elif self.directed:
            passes = (np.diff(self.forward.offsets) > 0) & (np.diff(self.backward.offsets) > 0)
            ids = ids.copy()
            ids[self.original[~passes & (self.sources.share + self.targets.share == 0)]] = -1
        if chosen is not None:
            ids, portions = ids[chosen], None if portions is None else portions[chosen]
        slots = (ids >= 0).nonzero()[0].astype(np.int32)
        ids = ids.take(slots)
        if portions is None:
            return Items(ids, slots, ids, None)
        arcs = self.forward
        anchors = np.minimum(arcs.link_tails[ids], arcs.heads[arcs.link_arcs[ids]])
        return Items(ids, slots, anchors, portions[slots])

    def senders(self) -> Indices:
        """The vertices that paths start from."""
        sends = self.sources.weight > 0
        if self.directed:
            sends &= self.forward.offsets[1:] > self.forward.offsets[:-1]
        return sends.nonzero()[0].astype(np.int32)

    def parts(self, *item_sets: Items) -> Iterator[tuple[Part, Sequence[Items]]]:
        """The parts that have sources and some items of each set, with those items."""
        sources = self.senders()
        bounds = [0]
        for end in self._component_ends.tolist():
            if end - bounds[-1] >= _SMALLEST_PART or end == len(self.original):
                bounds.append(end)
        starts = sources.searchsorted(bounds).tolist()
        for i, items in enumerate(
            zip(*[_split(items, bounds) for items in item_sets], strict=True)
        ):
            if starts[i] < starts[i + 1] and all(len(some.ids) for some in items):
                yield Part(sources[starts[i] : starts[i + 1]], bounds[i + 1] - bounds[i]), items

    def finish_loads(self, loads: Floats, chosen: Indices | None) -> Floats:
        """Betweenness, from the kernels' loads on the chosen items."""
        if (extra := self._load_between_leaves) is not None:
            loads = loads + (extra if chosen is None else extra[chosen])
        return loads * self.pair_factor

    def demand_from(self, sources: Indices) -> Floats | None:
        """The rows of the demand for these sources, dense, with the caller's columns."""
        if self.demand is None:
            return None
        rows = self.demand[self.original[sources]]
        return np.ascontiguousarray(rows if isinstance(rows, np.ndarray) else rows.toarray(), float)


def _split(items: Items, bounds: list[int]) -> list[Items]:
    if len(bounds) == 2:
        return [items]
    part = np.searchsorted(bounds, items.anchors, "right") - 1
    order = np.argsort(part, kind="stable")
    starts = np.searchsorted(part[order], range(len(bounds)))
    return [items.take(order[starts[i] : starts[i + 1]]) for i in range(len(bounds) - 1)]


def _first_excluded_distance(cutoff: float | None, tiers: Tiers | None) -> float:
    if cutoff is None:
        return math.inf
    if tiers is not None:
        cutoff *= tiers.unit
        if cutoff >= tiers.exact_below[0]:
            cutoff *= 1 + TOLERANCE
    return math.nextafter(cutoff, math.inf)
