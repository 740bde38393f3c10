"""How a `Flows` is stored: by names that stay, whatever becomes of the engine's own types."""

from __future__ import annotations

from typing import Any, cast

import numpy as np

from ..adapters.labels import EdgeLabels, restore
from ..adapters.precision import COARSE, recover
from ..engine.flows import Loads, Members
from ..engine.inputs import EdgeList, Turns
from ..engine.rules import Attraction, BetweenGroups, StoredDecay
from ..engine.traffic import Demand, Dense, Sparse, Traffic, Uniform
from . import pickles
from .flow_data import FlowData

State = dict[str, Any]

_OF_TURNS = ("firsts", "seconds", "penalties", "bend", "headings", "windings")


def store(data: FlowData) -> State:
    loads, graph, traffic, members = data.loads, data.graph, data.traffic, data.members
    return {
        "labels": data.labels.state(),  # with the edges' ends, and whether they are directed
        "vertex_loads": loads.vertices,
        "edge_loads": loads.edges,
        "origins": loads.origins,
        "destinations": loads.destinations,
        "unrouted": data.unrouted,
        "lengths": graph.lengths,
        "merge_parallel": graph.merge_parallel,
        "is_zone": graph.is_zone,
        "turns": graph.turns and {name: getattr(graph.turns, name) for name in _OF_TURNS},
        "splits_at_hops": graph.splits_at_hops,
        "demand": traffic.demand.stored(),
        "sources": traffic.sources,
        "targets": traffic.targets,
        "cutoff": traffic.cutoff,
        "endpoints": traffic.endpoints,
        "member_vertices": members.vertices,
        "member_edges": members.edges,
        "match_all": members.match_all,
        "scale": data.scale,
        "sample_size": data.sample_size,
        "trips": None if data.trips is None else pickles.store_sparse(data.trips),
    }


def load(state: State) -> FlowData:
    if state["format"] == 1:
        state = _from_format_1(state)
    labels = cast(EdgeLabels, restore(state["labels"]))
    n = len(labels.vertices)
    return FlowData(
        loads=Loads(
            vertices=state["vertex_loads"],
            edges=state["edge_loads"],
            origins=state["origins"],
            destinations=state["destinations"],
        ),
        unrouted=state["unrouted"],
        labels=labels,
        graph=EdgeList(
            n=n,
            tails=labels.tails,
            heads=labels.heads,
            lengths=state["lengths"],
            directed=labels.directed,
            merge_parallel=state["merge_parallel"],
            is_zone=state["is_zone"],
            turns=Turns(**state["turns"]) if state.get("turns") else None,
            splits_at_hops=state.get("splits_at_hops", False),
        ),
        traffic=Traffic(
            demand=_demand(state["demand"], n),
            sources=state["sources"],
            targets=state["targets"],
            cutoff=state["cutoff"],
            endpoints=state["endpoints"],
        ),
        members=Members(
            vertices=state["member_vertices"],
            edges=state["member_edges"],
            match_all=state["match_all"],
        ),
        scale=state["scale"],
        sample_size=state["sample_size"],
        trips=pickles.load_sparse(state["trips"]) if state.get("trips") else None,
    )


def _demand(stored: State, n: int) -> Demand:
    if stored["kind"] == "uniform":
        return Uniform(n)
    if stored["kind"] == "dense":
        return Dense(stored["matrix"])
    if stored["kind"] == "groups":
        return BetweenGroups(stored["groups"])
    if stored["kind"] == "gravity":
        decay = StoredDecay(x) if isinstance(x := stored["decay"], bytes) else x
        return Attraction(stored["origins"], stored["destinations"], decay, stored["constrained"])
    from scipy.sparse import csr_matrix

    return Sparse(csr_matrix((stored["amounts"], stored["targets"], stored["offsets"]), (n, n)))


def _from_format_1(old: State) -> State:
    """It held the engine's tuples as they were then, with a demand of SciPy's."""
    loads, graph, traffic, members = old["loads"], old["graph"], old["traffic"], old["members"]
    lengths, matrix = graph["lengths"], traffic["demand"]
    for kind in COARSE:  # such lengths were kept as they were, with a wider tolerance
        if graph["tolerance"] == 2 * float(np.finfo(kind).eps):
            lengths = recover(lengths.astype(kind))
    demand: Demand = Uniform(graph["n"])
    if matrix is not None:
        demand = Dense(matrix) if isinstance(matrix, np.ndarray) else Sparse(matrix)
    return {
        **old,
        **traffic,
        "vertex_loads": loads["vertices"],
        "edge_loads": loads["edges"],
        "origins": loads["origins"],
        "destinations": loads["destinations"],
        "lengths": lengths,
        "merge_parallel": graph["merge_parallel"],
        "is_zone": graph["is_zone"],
        "demand": demand.stored(),
        "member_vertices": members["vertices"],
        "member_edges": members["edges"],
        "match_all": members["match_all"],
    }
