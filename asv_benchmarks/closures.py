"""Closures beside a loop over SciPy's Dijkstra, and routers: python closures.py [NAME ...]"""

import random
import statistics
import sys
import time
import warnings
from functools import partial
from itertools import combinations
from typing import Any

import igraph
import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from suite import graphs
from timing import best_of, heading, in_turns, row

import cobetweenness as cb

TIME = "free_flow_time"


def _model(name: str) -> tuple[Any, Any]:
    graph = cb.read_graph(graphs.DATA / f"tntp/{name}_net.tntp")
    return graph, cb.read_demand(graphs.DATA / f"tntp/{name}_trips.tntp", graph)


def _loop(graph: Any, trips: dict[Any, float], size: int) -> tuple[float, list[float]]:
    """Its seconds, and the extra lengths. It skips what closes no link with load.

    A zone's trips start from a copy of it, so that none passes it.
    """
    n, place = len(graph), {v: i for i, v in enumerate(graph)}
    start = place | {v: n + place[v] for v in graph.graph["no_through"]}
    tails, heads, lengths = zip(
        *((start[u], place[v], x) for u, v, x in graph.edges(data=TIME)), strict=True
    )
    matrix = csr_array((np.arange(1, len(tails) + 1), (tails, heads)), (2 * n, 2 * n))
    entries = matrix.data.argsort()
    matrix = csr_array(
        (np.array(lengths)[matrix.data - 1], matrix.indices, matrix.indptr), matrix.shape
    )
    origins, rows = np.unique([start[s] for s, t in trips if s != t], return_inverse=True)
    columns, amounts = zip(*((place[t], x) for (s, t), x in trips.items() if s != t), strict=True)
    cells, amounts = (rows, np.array(columns)), np.array(amounts)
    has_load = np.asarray(cb.flows(graph, TIME, demand=trips).edges) > 0
    began, before, extras = time.perf_counter(), dijkstra(matrix, indices=origins)[cells], []
    for links in map(list, combinations(range(len(tails)), size)):
        if has_load[links].any():
            kept, matrix.data[entries[links]] = matrix.data[entries[links]], np.inf
            added = dijkstra(matrix, indices=origins)[cells] - before
            matrix.data[entries[links]] = kept
            extras.append(amounts[added < np.inf] @ added[added < np.inf])
    return time.perf_counter() - began, sorted(extras, reverse=True)


def worst() -> None:
    heading("question", "loop", "ours", "ratio")
    for name, size, count in (("Barcelona", 1, 10), ("friedrichshain-center", 2, 1)):
        graph, trips = _model(name)
        call = partial(cb.worst_closures, graph, count, TIME, size=size, edges=True, demand=trips)
        (theirs, extras), ours = _loop(graph, trips, size), best_of(3, call)
        np.testing.assert_allclose([closure.extra for closure in call()], extras[:count])
        row(f"{name}, the worst {count} of size {size}", theirs, ours, theirs / ours)


def chicago() -> None:
    """A trip between each two of its zones."""
    heading("all flows", "closing a link ÷ that: median", "most", "the worst ten ÷ flows")
    graph = cb.read_graph(graphs.DATA / "tntp/ChicagoRegional_net.tntp")
    zones = graph.graph["no_through"]
    options = {"weight": TIME, "sources": zones, "targets": zones}
    flows = partial(cb.flows, graph, **options)
    links = random.Random(1).sample([link for link, load in flows().edges.items() if load], 15)
    whole, *each = in_turns(
        2, flows, *(partial(cb.reroute, graph, closed_edges=[x], **options) for x in links)
    )
    ten = best_of(1, partial(cb.worst_closures, graph, edges=True, **options))
    row(whole, statistics.median(each) / whole, max(each) / whole, ten / whole)


def _chain(n: int, kind: str) -> Any:
    """A path, or a deep tree with short side branches."""
    rng = random.Random(1)
    steps = [1, 1, 2, 3] if kind == "tree" else [1]
    graph = nx.DiGraph() if kind == "one-way path" else nx.Graph()
    graph.add_nodes_from((v, {"x": v, "y": rng.random()}) for v in range(n))
    for v in range(1, n):
        graph.add_edge(max(0, v - rng.choice(steps)), v, length=1 + rng.random())
    return graph


def chain() -> None:
    """Ten times the chain should take at most 150 times as long."""
    heading("graph", "closing", "150 vertices", "1,500 vertices", "ratio")
    for kind, options in (
        ("path", {}),
        ("one-way path", {}),
        ("tree", {"weight": "length"}),
        ("path with bends", {"weight": "length", "bend": 0.1}),
    ):
        for closing in ("vertices", "edges"):
            worst = partial(cb.worst_closures, edges=closing == "edges", n_jobs=1, **options)
            short, long = in_turns(3, *(partial(worst, _chain(n, kind)) for n in (150, 1500)))
            row(kind, closing, short, long, long / short)


def routers() -> None:
    heading("graph", "flows by paths", "per hop ÷ that")
    for name in ("polblogs", "power", "airfoil", "austin", "scale-free", "grid/length"):
        graph = graphs.load(name)
        flows = partial(cb.flows, graph, graphs.weight(graph))
        paths, hops = in_turns(4, flows, partial(flows, split="hops"))
        row(name, paths, hops / paths)
    heading("routers", "links", "matrix of routers per hop", "of links", "of links by paths")
    for n in (50, 500):
        random.seed(1)
        graph = igraph.Graph.Barabasi(n, 2).as_directed()
        calls = [
            partial(x, graph, split="hops") for x in (cb.co_betweenness, cb.edge_co_betweenness)
        ]
        row(n, graph.ecount(), *in_turns(2, *calls, partial(cb.edge_co_betweenness, graph)))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sections = {run.__name__: run for run in (worst, chicago, chain, routers)}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
