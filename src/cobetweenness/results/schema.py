"""How flows and sparse matrices are pickled: under fixed keys, and without the engine's types."""

from __future__ import annotations

from typing import Any, cast

import numpy as np

from ..adapters.labels import EdgeLabels, restore
from ..adapters.precision import COARSE, recover
from ..engine.flows import Loads, Members
from ..engine.inputs import EdgeList, Indices, Turns
from ..engine.length_sets import LengthSets
from ..engine.rules import Attraction, BetweenGroups, StoredDecay
from ..engine.traffic import Demand, Dense, Sparse, Traffic, Uniform
from .flow_data import FlowData

State = dict[str, Any]

# For each of the engine's tuples in a `FlowData`, the fields that are stored as they are, and
# their keys in the pickle.
_KEYS = {
    "loads": {
        "vertices": "vertex_loads",
        "edges": "edge_loads",
        "origins": "origins",
        "destinations": "destinations",
    },
    "members": {"vertices": "member_vertices", "edges": "member_edges", "match_all": "match_all"},
}
_GRAPH_FIELDS = ("lengths", "merge_parallel", "is_zone")
_TRAFFIC_FIELDS = ("sources", "targets", "cutoff", "endpoints")
_TURN_FIELDS = ("firsts", "seconds", "penalties", "bend", "headings", "windings")


def store_sparse(matrix: Any) -> State:
    """A square CSR array as plain arrays."""
    return {"offsets": matrix.indptr, "columns": matrix.indices, "values": matrix.data}


def load_sparse(stored: State) -> Any:
    from scipy.sparse import csr_array

    size = len(stored["offsets"]) - 1
    return csr_array((stored["values"], stored["columns"], stored["offsets"]), (size, size))


def _flattened(parts: dict[str, State]) -> State:
    """The fields of the engine's tuples, under their keys in the pickle."""
    return {key: parts[part][name] for part, keys in _KEYS.items() for name, key in keys.items()}


def store_routing(graph: EdgeList, traffic: Traffic) -> State:
    """All that is needed to route the traffic again, but for the edges' ends and direction."""
    return {
        **{name: getattr(graph, name) for name in _GRAPH_FIELDS},
        **{name: getattr(traffic, name) for name in _TRAFFIC_FIELDS},
        "turns": graph.turns and {name: getattr(graph.turns, name) for name in _TURN_FIELDS},
        "splits_at_hops": graph.splits_at_hops,
        "demand": traffic.demand.stored(),
        "mix": graph.mix and graph.mix.stored(),
        "may_lose_edges": graph.may_lose_edges,
    }


def load_routing(
    state: State, n: int, tails: Indices, heads: Indices, directed: bool
) -> tuple[EdgeList, Traffic]:
    graph = EdgeList(
        n,
        tails,
        heads,
        directed=directed,
        turns=Turns(**state["turns"]) if state.get("turns") else None,
        splits_at_hops=state.get("splits_at_hops", False),
        may_lose_edges=state.get("may_lose_edges", False),
        mix=LengthSets.restore(state["mix"]) if state.get("mix") else None,
        **{name: state[name] for name in _GRAPH_FIELDS},
    )
    return graph, Traffic(_demand(state["demand"], n), *(state[x] for x in _TRAFFIC_FIELDS))


def store(data: FlowData) -> State:
    return {
        **_flattened({part: getattr(data, part)._asdict() for part in _KEYS}),
        **store_routing(data.graph, data.traffic),
        "labels": data.labels.state(),  # with the edges' ends, and whether they are directed
        "unrouted": data.unrouted,
        "scale": data.scale,
        "sample_size": data.sample_size,
        "trips": None if data.trips is None else store_sparse(data.trips),
    }


def load(state: State) -> FlowData:
    if state["format"] == 1:
        state = _from_format_1(state)
    labels = cast(EdgeLabels, restore(state["labels"]))
    graph, traffic = load_routing(
        state, len(labels.vertices), labels.tails, labels.heads, labels.directed
    )

    def fields(part: str) -> State:
        return {name: state[key] for name, key in _KEYS[part].items()}

    return FlowData(
        loads=Loads(**fields("loads")),
        unrouted=state["unrouted"],
        labels=labels,
        graph=graph,
        traffic=traffic,
        members=Members(**fields("members")),
        scale=state["scale"],
        sample_size=state["sample_size"],
        trips=load_sparse(state["trips"]) if state.get("trips") else None,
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
    """Convert a state of format 1, which held the engine's tuples and a SciPy demand."""
    graph = old["graph"]
    lengths, matrix = graph["lengths"], old["traffic"]["demand"]
    for kind in COARSE:  # such lengths were kept as they were, with a wider tolerance
        if graph["tolerance"] == 2 * float(np.finfo(kind).eps):
            lengths = recover(lengths.astype(kind))
    demand: Demand = Uniform(graph["n"])
    if matrix is not None:
        demand = Dense(matrix) if isinstance(matrix, np.ndarray) else Sparse(matrix)
    changed = {"lengths": lengths, "demand": demand.stored()}
    return {**old, **graph, **old["traffic"], **_flattened(old), **changed}
