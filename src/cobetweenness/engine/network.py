"""A graph and its traffic, in the arrays that the kernels read."""

from __future__ import annotations

import copy
import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import distances, links, methods, turns
from .core import arrays, kernel
from .folding import EndWeights, fold_leaves
from .inputs import TOLERANCE, EdgeList, Floats, Indices
from .kernel_args import Items, RuleParameters, SourceBatch
from .links import Links
from .methods import decide
from .traffic import Traffic

BATCH: int = kernel.BATCH
FEW_VERTICES: int = kernel.FEW  # too few batches to gain from a better order, or from folding
_CLEARLY_FEWER = 0.9  # the mirror repays its set-up if it has less than this share of the sources


class Arcs(NamedTuple):
    """The links in one direction (or in both, if undirected), sorted by tail."""

    offsets: Indices
    heads: Indices
    link_arcs: Indices  # each link's arc, then each link's reverse arc if undirected
    link_tails: Indices
    lengths: Floats | None  # [tier, arc]
    exact_below: Floats | None
    passes: distances.DistancePlanner

    def exact_limits(self) -> Floats:
        """Return for each tier the distance below which only equal lengths tie."""
        return np.array([math.inf]) if self.exact_below is None else self.exact_below

    def extents(self, items: Items) -> tuple[Indices, Indices, Floats]:
        """Return each item's tail, head and length by tier. A vertex is its own tail and head."""
        lengths = np.zeros((len(items.ids), len(self.exact_limits())))
        if items.portions is None:
            return items.ids, items.ids, lengths
        arcs = self.link_arcs[items.ids]
        lengths[:] = 1 if self.lengths is None else self.lengths[:, arcs].T
        return self.link_tails[items.ids], self.heads[arcs], lengths


class Network:
    """The graph without loops and isolated vertices, renumbered so that batches lie close together.

    With `fold`, leaves are taken out where the traffic allows it. With `one_sweep`, only the ends
    of pairs will be roots, and the batches are made for those.

    With turns, the network is directed, its items are edges, and it has more vertices and edges
    after the caller's. An undirected edge is then two items, its "ways", one for each direction.
    """

    slack = 1 + TOLERANCE

    def __init__(
        self,
        graph: EdgeList,
        traffic: Traffic,
        *,
        of_edges: bool = False,
        fold: bool = True,
        one_sweep: bool = False,
    ) -> None:
        assert graph.mix is None, "a mix is routed one set of lengths at a time; see mixing.py"
        self.traffic, self.methods = traffic, methods.current()
        self.of_edges, self.splits_at_hops = of_edges, graph.splits_at_hops
        self.size = len(graph.tails) if of_edges else graph.n
        self.pair_factor = 1.0 if graph.directed else 0.5
        self.n_ways, self.opened, closed = 1, None, graph.closed
        if graph.turns is not None:
            self.n_ways, self.opened = 2 - graph.directed, turns.open_junctions(graph)
            graph = self.opened.graph
        if closed is not None:  # as loops they keep their numbers, and carry nothing
            graph = graph._replace(heads=graph.heads.copy())
            graph.heads[self.ways(closed)] = graph.tails[self.ways(closed)]
        self.directed, self._n_edges = graph.directed, len(graph.tails)

        chosen, self._portions = links.choose(graph, traffic.cutoff, self.methods)
        self.beyond = chosen.first_excluded_distance(traffic.cutoff)
        share = np.full(graph.n, float(traffic.endpoints))
        sent, received = traffic.weights()
        self.sources = self.targets = EndWeights(_padded(sent, graph.n), share)
        if received is not sent:  # if they are one array, later work on them is done once
            self.targets = EndWeights(_padded(received, graph.n), share)
        self._load_between_leaves: Floats | None = None
        may_fold = fold and traffic.may_fold and not of_edges
        if may_fold and decide(self.methods.fold, graph.n > FEW_VERTICES):
            folded = fold_leaves(graph, chosen, self.sources, self.targets)
            chosen, self.sources, self.targets, self._load_between_leaves = folded

        chosen = self._renumber(graph.n, chosen, one_sweep)
        self.is_zone = None if graph.is_zone is None else graph.is_zone[self.original].view("B")
        self.unit = 1.0 if chosen.tiers is None else chosen.tiers.unit
        self.rule = self._rule(traffic)
        self.forward = self.backward = self._arrange(chosen)
        if graph.directed:
            turned = Links(chosen.heads, chosen.tails, chosen.tiers)
            self.backward = self._arrange(turned, self.forward.passes)

    def _renumber(self, n: int, chosen: Links, one_sweep: bool) -> Links:
        """Set `original`, which maps our vertices to the caller's, and its inverse `place`."""
        if n <= FEW_VERTICES and len(chosen.tails):
            self.original = self.place = np.arange(n, dtype=np.int32)
            self.component_ends = np.array([n], np.int32)
            return chosen
        offsets, neighbours, _ = arrays.adjacency(n, chosen.tails, chosen.heads, True)
        is_root = self.sources.weight + self.targets.weight > 0 if one_sweep else np.ones(n, bool)
        self.original, self.place, self.component_ends = arrays.order_by_nearness(
            offsets, neighbours, is_root.view("B"), BATCH
        )
        are_alike, self.sources = self.targets is self.sources, self.sources.take(self.original)
        self.targets = self.sources if are_alike else self.targets.take(self.original)
        return Links(self.place.take(chosen.tails), self.place.take(chosen.heads), chosen.tiers)

    def _rule(self, traffic: Traffic) -> RuleParameters | None:
        """Return the demand's rule in our numbering. Vertices that turns add attract nothing."""
        is_own = self.original < traffic.demand.n
        rule = traffic.demand.rule(self.original * is_own, self.unit)
        if rule is None or rule.destinations is None:
            return rule
        return rule._replace(destinations=rule.destinations * is_own)

    def _arrange(self, chosen: Links, opposite: distances.DistancePlanner | None = None) -> Arcs:
        tails, heads, tiers = chosen
        offsets, arc_heads, link_arcs = arrays.adjacency(
            len(self.original), tails, heads, not self.directed
        )
        planner = distances.DistancePlanner(self.methods.distances)
        if tiers is None:
            return Arcs(offsets, arc_heads, link_arcs, tails, None, None, planner)
        lengths = np.empty((len(tiers.lengths), len(arc_heads)))
        for row, tier in zip(lengths, tiers.lengths, strict=True):
            row[link_arcs.reshape(1 if self.directed else 2, -1)] = tier
        # Sums in another order would differ where whole lengths outgrow the doubles.
        if self.beyond == math.inf and tiers.exact_below[0] in (0, math.inf):
            n_sources = np.count_nonzero(self.sources.weight)
            largest = np.diff(self.component_ends, prepend=0).max(initial=0)
            arcs = distances.WeightedAdjacency(offsets, arc_heads, lengths[0])
            planner.prepare(arcs, self.is_zone, int(n_sources), int(largest), opposite)
        return Arcs(offsets, arc_heads, link_arcs, tails, lengths, tiers.exact_below, planner)

    @property
    def is_symmetric(self) -> bool:
        """Whether reversing every path leaves the network and its traffic the same."""
        return not self.directed and self.traffic.is_symmetric

    @cached_property
    def mirror(self) -> Network | None:
        """The network with every path reversed, or None if the traffic cannot be reversed."""
        traffic = self.traffic.mirrored(roughly=self.splits_at_hops)
        if traffic is None:
            return None
        mirror = copy.copy(self)
        mirror.traffic, mirror.rule = traffic, self._rule(traffic)
        mirror.forward, mirror.backward = self.backward, self.forward
        mirror.sources, mirror.targets = self.targets, self.sources
        return mirror

    def with_fewest_sources(self) -> Network:
        """Return this network or its mirror. Both have the same co-betweenness."""
        pays = self.directed and (
            len(self._starts(self.targets, self.backward))
            < _CLEARLY_FEWER * len(self.source_vertices())
        )
        return (self.mirror or self) if decide(self.methods.mirror, pays) else self

    def ways(self, chosen: Indices) -> Indices:
        """Return the `n_ways` consecutive items of each chosen vertex or edge."""
        return (chosen[:, None] + self.size * np.arange(self.n_ways)).ravel().astype(np.int32)

    def join_ways(self, values: Any) -> Any:
        """Add up the values of each edge's ways, which lie along the last axis."""
        return values if self.n_ways == 1 else values[..., ::2] + values[..., 1::2]

    def expect(self, n_sources: int) -> None:
        """Say before any search how many sources there are, since few do not repay planning."""
        for arcs in (self.forward, self.backward):
            arcs.passes.expect(n_sources)

    def arcs_of_links(self) -> Indices:
        """Return the arcs of each link, indexed by [direction, link]."""
        return self.forward.link_arcs.reshape(1 if self.directed else 2, -1)

    def links_of_edges(self) -> Indices:
        """The link of each of the caller's edges, or -1 for one that can carry nothing."""
        return self._portions.of_all(self._n_edges)[0]

    def items(self, chosen: Indices | None = None) -> Items:
        """Return those of the `chosen` items that can carry load. By default all are chosen."""
        if chosen is None and self.opened is not None:
            chosen = self.ways(np.arange(self.size, dtype=np.int32))
        ids, portions = self.place, None
        if self.of_edges:
            ids, portions = self._portions.of_all(self._n_edges)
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

    def source_vertices(self) -> Indices:
        """Return the vertices that paths start from."""
        return self._starts(self.sources, self.forward)

    def _starts(self, ends: EndWeights, arcs: Arcs) -> Indices:
        sends = ends.weight > 0
        if self.directed:
            sends &= arcs.offsets[1:] > arcs.offsets[:-1]
        return sends.nonzero()[0].astype(np.int32)

    def on_links(self, on_arcs: Floats) -> Floats:
        """Return for each link the sum of the values on its arcs."""
        return np.asarray(on_arcs[self.arcs_of_links()].sum(axis=0))

    def finish_loads(self, loads: Floats, chosen: Indices | None) -> Floats:
        """Turn the kernels' loads on the chosen items into their betweenness."""
        if (extra := self._load_between_leaves) is not None:
            loads = loads + (extra if chosen is None else extra[chosen])
        return loads * self.pair_factor

    def with_demand(self, sources: Indices) -> SourceBatch:
        demand = self.traffic.demand
        return SourceBatch(
            sources, demand.rows(self.original[sources]) if demand.has_rows else None
        )


def _padded(values: Floats, size: int) -> Floats:
    return values if len(values) == size else np.pad(values, (0, size - len(values)))
