"""The loads of the paths that meet some vertices and edges, by one sweep."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from . import search_direction, totals
from .core import kernel
from .inputs import EdgeList, Floats, Indices
from .kernel_args import SelectedLoads, Selection, SourceBatch
from .network import Network
from .runner import Runner
from .search_direction import SearchDirection
from .totals import Totals
from .traffic import Demand, Traffic
from .turns import OpenedGraph


def _selected(sums: Totals) -> SelectedLoads:
    return SelectedLoads(sums.per_arc, sums.per_vertex[:-2], sums.per_vertex[-2:])


class Members(NamedTuple):
    vertices: Indices
    edges: Indices
    match_all: bool

    @property
    def size(self) -> int:
        return len(self.vertices) + len(self.edges)


NO_MEMBERS = Members(np.empty(0, np.int32), np.empty(0, np.int32), False)


class Loads(NamedTuple):
    """Loads in the caller's order. With one member, rows 1 and 2 are upstream and downstream."""

    vertices: Floats  # [1 or 3, vertex]
    edges: Floats  # [1 or 3, edge]
    origins: Floats
    destinations: Floats


def passed_twice(graph: EdgeList, vertices: Indices) -> np.ndarray:
    """Return whether a route may pass each of these vertices twice, to avoid a listed turn."""
    if graph.turns is None:
        return np.zeros(len(vertices), bool)
    return np.isin(vertices, graph.heads[graph.turns.firsts])


class FlowPlan:
    """What a task of a flow needs besides its block of the sources."""

    def __init__(
        self, graph: EdgeList, traffic: Traffic, members: Members, keeps_trips: bool = False
    ) -> None:
        self.graph, self.endpoints, self._keeps_trips = graph, traffic.endpoints, keeps_trips
        self._given = traffic
        if len(members.vertices) and not traffic.endpoints:
            traffic = traffic.without(members.vertices)
        self.network = Network(graph, traffic, of_edges=True, fold=False, one_sweep=True)
        self.select(members)

    @property
    def n_tasks(self) -> int:
        return sum(len(direction.sources) for direction in self.directions)

    def select(self, members: Members) -> None:
        """Set the members. Only edges may change later, as vertices decide which pairs count."""
        self.members, network = members, self.network
        self.directions, self._is_narrowed = search_direction.whole(network), False
        places, edges = network.place[members.vertices], network.ways(members.edges)
        if network.opened is not None:  # a route passes an opened junction by a passage
            passages = network.opened.passages[np.isin(network.opened.junctions, members.vertices)]
            edges = np.r_[edges, passages]
        links = network.items(edges)
        self._is_member = np.zeros(len(network.original), np.uint8)
        self._is_member[places[places >= 0]] = 1
        n_links = len(network.forward.link_tails)
        self._shares = np.bincount(links.ids, links.portions, n_links).astype(float)
        self._shares[self._shares > 1 - 1e-12] = (
            1  # portions such as thirds add up to 1 only roughly
        )
        self._is_any = members.size > 1 and not members.match_all
        self._is_any |= bool(passed_twice(self.graph, members.vertices).any())

    def narrow(self) -> FlowPlan:
        """Search only from the ends that a selected path can have."""
        arcs, is_used = self.network.forward, self._shares > 0
        if self._is_member.any():
            is_used |= self._is_member[arcs.link_tails] > 0
            if self.endpoints or not self.network.directed:
                is_used |= self._is_member[arcs.heads[arcs.link_arcs[: len(is_used)]]] > 0
        found = search_direction.narrowed(self.network, is_used.nonzero()[0].astype(np.int32))
        if found is not None:
            self.directions, self._is_narrowed = found, True
        return self

    def selection(self, searched: Network) -> Selection:
        """Return the members as the kernels take them, for the network or its mirror."""
        member_share = np.empty(len(searched.forward.heads))
        member_share[searched.arcs_of_links()] = self._shares
        needed = 1 if self._is_any else self.members.size
        return Selection(self._is_member, member_share, needed, self._is_any)

    @property
    def _rows(self) -> tuple[int, int]:
        """The number of rows in the totals, per vertex and per arc. Members add the two sides."""
        return (4, 3) if self.members.size else (3, 1)

    def _kernel(self, searched: Network) -> Callable[..., float]:
        selection = self.selection(searched) if self.members.size else None

        def add(
            space: kernel.Workspace, batch: SourceBatch, own: Totals, trips: Floats | None = None
        ) -> float:
            if selection is None:
                on_arcs = own.per_arc[0]
                return kernel.all_loads(space, searched, batch, own.per_vertex, on_arcs, trips)
            return kernel.selected_loads(space, searched, batch, selection, _selected(own), trips)

        return add

    def compute(self, runner: Runner, block: slice = slice(None)) -> Totals:
        """Return the totals from a block of the sources."""
        chosen, found = list(search_direction.within(self.directions, block)), []
        runner.expect(sum(len(direction.sources) for direction in chosen))
        for direction in chosen:
            searched, sources, is_mirrored = direction
            if self._keeps_trips:
                own = self.combine(self._with_trips(runner, direction))
            else:
                own = totals.add_up(runner, searched, sources, self._rows, self._kernel(searched))
            found.append(self.turned(own) if is_mirrored else own)
        return found[0] if len(found) == 1 else self.combine(found)

    def turned(self, mirrored: Totals) -> Totals:
        """Turn the mirror's totals into the network's, by swapping the sides and the ends."""
        vertex_rows, arc_rows = ([1, 0, 3, 2], [1, 0, 2]) if self.members.size else ([0, 2, 1], [0])
        forward, backward = self.network.forward, self.network.backward
        per_arc = np.empty_like(mirrored.per_arc)
        per_arc[:, forward.link_arcs] = mirrored.per_arc[arc_rows][:, backward.link_arcs]
        trips = tuple((others, roots, loads) for roots, others, loads in mirrored.trips)
        return Totals(mirrored.per_vertex[vertex_rows], per_arc, mirrored.unrouted, trips)

    def combine(self, results: Iterable[Totals]) -> Totals:
        return reduce(Totals.plus, results, Totals.zeros(self.network, *self._rows))

    def _with_trips(self, runner: Runner, direction: SearchDirection) -> Iterator[Totals]:
        (searched, sources, _), add = direction, self._kernel(direction.network)

        def task(space: kernel.Workspace, some: slice) -> Totals:
            own, dense = self.combine([]), np.zeros((some.stop - some.start, len(searched.place)))
            unrouted = add(space, searched.with_demand(sources[some]), own, dense)
            cells = np.flatnonzero(dense != 0)
            rows, others = np.divmod(cells, dense.shape[1])
            roots = searched.original[sources[some]]
            found = roots[rows], others.astype(np.int32), dense.take(cells)
            return own._replace(unrouted=unrouted, trips=(found,))

        return runner.batches(len(sources), task, searched)

    def trips(self, sums: Totals, scale: float) -> Any:
        """Return the selected load between each two vertices as CSR. It needs `keeps_trips`."""
        from scipy import sparse

        none = np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)
        origins, destinations, amounts = map(np.concatenate, zip(none, *sums.trips, strict=True))
        amounts = amounts * self.network.pair_factor * scale
        return sparse.csr_array((amounts, (origins, destinations)), (self.graph.n,) * 2)

    def loads(self, sums: Totals, scale: float) -> Loads:
        network, members, selected = self.network, self.members, _selected(sums)
        factor = network.pair_factor * scale
        passing, ends = (self._by_vertex(x) * factor for x in (selected.passing, selected.ends))
        ways = network.ways(np.arange(network.size, dtype=np.int32))
        on_edges = network.join_ways(self._by_edge(selected.on_arcs, ways)) * factor
        if network.opened is not None:
            passing += self._through_passages(selected.on_arcs, network.opened) * factor
        if not members.size:
            return Loads(passing + ends.sum(axis=0) * self.endpoints, on_edges, *ends)

        sides = passing + ends if self.endpoints else passing
        vertices = np.vstack([sides.sum(axis=0), sides])
        vertices[1:, members.vertices] = 0
        edges = np.vstack([on_edges[:2].sum(axis=0), on_edges[:2]])
        edges[0, members.edges] = on_edges[2, members.edges]
        rows = 3 if members.size == 1 and not self._is_any else 1
        return Loads(vertices[:rows], edges[:rows], *ends)

    def _by_vertex(self, values: np.ndarray) -> Floats:
        """Renumber the last axis from the network's vertices to the caller's."""
        found = np.zeros((*values.shape[:-1], len(self.network.place)))
        found[..., self.network.original] = values
        return found[..., : self.graph.n]

    def _by_edge(self, on_arcs: Floats, edges: Indices) -> Floats:
        links, found = self.network.items(edges), np.zeros((len(on_arcs), len(edges)))
        assert links.portions is not None
        for row, values in zip(found, on_arcs, strict=True):
            row[links.slots] = self.network.on_links(values)[links.ids] * links.portions
        return found

    def _through_passages(self, on_arcs: Floats, opened: OpenedGraph) -> Floats:
        """Return the load through each opened junction. A member's own counts as upstream."""
        loads = self._by_edge(on_arcs, opened.passages)
        if self.members.size:
            at_member = np.isin(opened.junctions, self.members.vertices)
            loads = np.where(at_member, loads[2] * [[1], [0]], loads[:2])
        return np.array([np.bincount(opened.junctions, row, self.graph.n) for row in loads])

    def unrouted(self, sums: Totals) -> float | None:
        """Return the demand that has no path, or None if the searches did not cover all of it."""
        demand, network = self._given.demand, self.network
        if not demand.has_rows:  # a rule is for the pairs that have a path
            return 0.0
        if self._is_narrowed or network.splits_at_hops or self._given.cutoff is not None:
            return None
        unsearched = demand.sent_by_each()
        unsearched[network.original[self.directions[0].sources]] = 0
        has_way_out = self._by_vertex(np.diff(network.forward.offsets)) > 0
        return None if unsearched[has_way_out].any() else sums.unrouted + float(unsearched.sum())


class ReachPlan(FlowPlan):
    """A plan that finds all the demand that has no path.

    A vertex that reaches a hub also reaches all that the hub does, so few sources need a search.
    """

    def __init__(self, graph: EdgeList, demand: Demand) -> None:
        super().__init__(
            graph._replace(lengths=None, splits_at_hops=False, mix=None),
            Traffic(demand),
            NO_MEMBERS,
        )
        network = self.network
        degrees = np.diff(network.forward.offsets) * np.diff(network.backward.offsets)
        degrees = degrees if network.is_zone is None else degrees * (network.is_zone == 0)
        reaches_hub = from_hub = np.zeros(graph.n, bool)
        if degrees.any():
            reaches_hub, from_hub = (
                self._by_vertex(search_direction.reached(network, arcs, int(degrees.argmax()))) > 0
                for arcs in (network.backward, network.forward)
            )
        self._in_doubt = np.where(reaches_hub, demand.sent_to(~from_hub), demand.sent_by_each())
        sources = network.source_vertices()
        self.directions = [
            SearchDirection(network, sources[self._in_doubt[network.original[sources]] > 0], False)
        ]
        network.expect(self.n_tasks)

    def unrouted(self, sums: Totals) -> float:
        unsearched = np.delete(self._in_doubt, self.network.original[self.directions[0].sources])
        return sums.unrouted + float(unsearched.sum())
