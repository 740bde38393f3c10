"""Flows on road networks, beside igraph and AequilibraE: python roads.py [NAME ...]"""

import os
import sys
import warnings
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse
from suite import graphs
from timing import best_of, heading, in_process, in_turns, row

import cobetweenness as cb


def one_link() -> None:
    heading("graph", "igraph", "median of 15 links", "ratio", "the busiest", "ratio", "peak MB")
    for name in graphs.real_or(["austin", "sydney"], ["grid/length"]):
        graph = graphs.load(name)
        link = cb.flows(graph, "length", k=100, seed=1).edges.top(1)[0][0]
        call = f"cb.flows(g, 'length', through_edges=[{link}])"
        busiest, peak = in_process(f"g = graphs.load({name!r})", call, 2)
        links = np.random.default_rng(1).choice(graph.ecount(), 15, replace=False).tolist()
        calls = (partial(cb.flows, graph, "length", through_edges=[link]) for link in links)
        median = float(np.median(in_turns(2, *calls)))
        if name == "sydney":  # igraph takes many minutes
            row(name, None, median, None, busiest, None, peak)
            continue
        theirs = best_of(1, partial(graph.edge_betweenness, weights="length"))
        row(name, theirs, median, theirs / median, busiest, theirs / busiest, peak)


def _model(name: str) -> tuple[Any, np.ndarray]:
    """The network, with lengths that have no ties, and the trips between its zones."""
    graph = cb.read_graph(graphs.DATA / f"tntp/{name}_net.tntp")
    random, n_zones = np.random.default_rng(1), len(graph.graph["no_through"])
    for _, _, data in graph.edges(data=True):
        data["time"] = data["free_flow_time"] + random.uniform(0.001, 0.002)
    trips = random.uniform(0, 10, (n_zones, n_zones))
    if (path := graphs.DATA / f"tntp/{name}_trips.tntp").exists():
        trips[:] = 0
        for (s, t), amount in cb.read_demand(path).items():
            trips[int(s) - 1, int(t) - 1] = amount
    np.fill_diagonal(trips, 0)
    return graph, trips


def _aequilibrae(graph: Any, trips: np.ndarray, **of_class: Any) -> dict[str, Any]:
    """Its network and its one class of traffic, which are built before any timing."""
    from aequilibrae.matrix import AequilibraeMatrix
    from aequilibrae.routing.network import Network
    from aequilibrae.traffic import TrafficClass

    links = nx.to_pandas_edgelist(graph, "a_node", "b_node").astype({"a_node": int, "b_node": int})
    links = links.assign(link_id=links.index + 1, direction=1, modes="c")
    zones = np.arange(1, len(trips) + 1)
    matrix = AequilibraeMatrix(index=zones, index_name="zones")
    matrix["trips"] = trips
    blocked = {"block_centroid_flows": True}
    cars = TrafficClass(mode="c", cost="time", demand=matrix, graph_options=blocked, **of_class)
    return {"network": Network(links, centroids=zones), "classes": [cars]}


def _their_selected_loads(model: dict[str, Any]) -> np.ndarray:
    from aequilibrae.traffic import TrafficAssignment

    assignment = TrafficAssignment(**model)
    assignment.execute(cores=os.cpu_count())
    return assignment.select_link_flows()["c_chosen_trips_tot"].fillna(0).to_numpy(float)


def _their_equilibrium(model: dict[str, Any], iterations: int) -> tuple[np.ndarray, int]:
    """The loads, and how many iterations they took."""
    from aequilibrae.traffic import TrafficAssignment, vdf

    assignment = TrafficAssignment(
        **model, time_field="time", capacity_field="capacity", vdf=vdf.bpr, algorithm="bfw",
        name_mapping={"alpha": "b", "beta": "power"},
    )  # fmt: skip
    loads = assignment.execute(max_iterations=iterations, rgap=1e-4, cores=os.cpu_count())
    return loads["PCE_tot"].to_numpy(float), len(assignment.report())


def _padded(trips: np.ndarray, n: int) -> Any:
    demand = sparse.csr_array(trips)
    demand.resize(n, n)
    return demand


def select_link() -> None:
    heading("network", "zones", "AequilibraE", "ours", "with the trips by zone", "ratio to that")
    warnings.simplefilter("ignore")
    for name in graphs.real_or(["Barcelona", "ChicagoRegional"], []):
        graph, trips = _model(name)
        demand = _padded(trips, len(graph))
        link = int(np.argmax(np.asarray(cb.flows(graph, "time", demand=demand).edges)))
        ours = partial(
            cb.flows, graph, "time", demand=demand, through_edges=[list(graph.edges)[link]]
        )
        model = _aequilibrae(graph, trips, select_link_sets={"chosen": [(link + 1, 1)]})
        theirs = partial(_their_selected_loads, model)
        np.testing.assert_allclose(np.asarray(ours().edges), theirs(), rtol=1e-9, atol=1e-9)
        peer, with_trips, alone = in_turns(
            15, theirs, lambda run=ours: run(trips=True).trips(), ours
        )
        row(name, f"{len(trips):,}", peer, alone, with_trips, peer / with_trips)


def equilibrium() -> None:
    heading("network", "AequilibraE", "iterations", "ours", "iterations", "ratio", "loads differ")
    warnings.simplefilter("ignore")
    for name in graphs.real_or(["Barcelona", "ChicagoRegional"], []):
        graph, trips = _model(name)
        for _, _, data in graph.edges(data=True):  # AequilibraE needs that; b is 0 there anyway
            data["power"] = max(data["power"], 1)
        if name == "ChicagoRegional":  # as many trips as its published demand has
            trips *= 1_360_000 / trips.sum()
        most, turns = (1000, 7) if name == "Barcelona" else (10, 2)
        demand = _padded(trips, len(graph))
        ours = partial(cb.equilibrium, graph, "time", demand, "capacity", max_iterations=most)
        theirs = partial(_their_equilibrium, _aequilibrae(graph, trips), most)
        found, (loads, iterations) = ours(), theirs()
        differ = abs(np.asarray(found.loads) - loads).sum() / loads.sum()
        peer, own = in_turns(turns, theirs, ours)
        row(name, peer, iterations, own, found.iterations, peer / own, f"{differ:.2%}")


def noise() -> None:
    heading("junctions", "one set of lengths", "20 noisy draws", "ratio")
    for size in (1000, 10_000):
        flows = partial(cb.flows, graphs.streets(size))
        spread = cb.Mix.noisy("length", draws=20, seed=1)
        one, twenty = in_turns(2, partial(flows, "length"), partial(flows, spread))
        row(f"{size:,}", one, twenty, twenty / one)


if __name__ == "__main__":
    os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"  # its progress bars would slow it down
    sections = {run.__name__: run for run in (one_link, select_link, equilibrium, noise)}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
