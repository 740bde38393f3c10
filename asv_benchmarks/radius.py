"""Flows within a radius, beside igraph and cityseer: python radius.py [NAME ...]"""

import logging
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from suite import graphs
from timing import best_of, heading, in_process, in_turns, row

import cobetweenness as cb

CUTOFF = 800


def sizes() -> None:
    heading("junctions", "ours", "÷ the first", "igraph's edge betweenness", "ours ÷ that")
    streets = [graphs.streets(n) for n in (10_000, 100_000)]
    calls = [partial(cb.flows, graph, "length", cutoff=CUTOFF) for graph in streets]
    times = in_turns(5, *calls)
    for graph, call, ours in zip(streets, calls, times, strict=True):
        peer = partial(graph.edge_betweenness, weights="length", cutoff=CUTOFF)
        np.testing.assert_allclose(call().edges, peer(), rtol=1e-6)
        theirs = best_of(2, peer)
        row(f"{graph.vcount():,}", ours, ours / times[0], theirs, theirs / ours)


def million() -> None:
    heading("junctions", "with decay", "peak MB")
    call = f"cb.flows(g, 'length', cutoff={CUTOFF}, demand=cb.Gravity(decay=4 / {CUTOFF}))"
    row("1,000,000", *in_process("g = graphs.streets(1_000_000)", call))


def _cityseer(graph: Any) -> Callable[[int], np.ndarray]:
    """Its network is built beforehand, from lines that are bent to their lengths."""
    os.environ["CITYSEER_QUIET_MODE"] = "true"
    logging.disable(logging.INFO)
    from cityseer.metrics import networks
    from cityseer.tools import io
    from shapely import LineString

    side, spacing = round(graph.vcount() ** 0.5), 50
    points = np.array(np.divmod(np.arange(side**2), side)).T * float(spacing) + 500_000
    streets = nx.MultiGraph(crs=32632)
    streets.add_nodes_from((str(v), {"x": x, "y": y}) for v, (x, y) in enumerate(points))
    for (u, v), length in zip(graph.get_edgelist(), graph.es["length"], strict=True):
        aside = (points[v] - points[u])[::-1] * np.sqrt(length**2 - spacing**2) / (2 * spacing)
        bend = (points[u] + points[v]) / 2 + aside
        streets.add_edge(str(u), str(v), geom=LineString([points[u], bend, points[v]]))
    nodes, _, structure = io.network_structure_from_nx(streets)

    def run(radius: int) -> np.ndarray:
        found = networks.centrality_shortest(
            structure,
            nodes,
            distances=[radius],
            closeness={},
            betweenness={"trips": "exp(-4 * p)"},
            cycles=False,
            postprocess={},
        )
        return found[f"cc_trips_{radius}"].to_numpy(float)

    return run


def _ours(graph: Any, radius: int) -> Any:
    return cb.flows(graph, "length", cutoff=radius, demand=cb.Gravity(decay=4 / radius)).vertices


def decay() -> None:
    """cityseer ties paths that are only nearly as long, so values are compared on whole lengths.

    Those are multiples of 7, so that no distance falls on a radius.
    """
    heading("radius", "cityseer", "ours", "ratio", "largest relative difference")
    graph, whole = graphs.streets(22_500), graphs.streets(22_500)
    whole.es["length"] = [7 * round(length / 7) for length in whole.es["length"]]
    peer, peer_on_whole = _cityseer(graph), _cityseer(whole)
    for radius in (800, 3000):
        loads, expected = np.asarray(_ours(whole, radius)), peer_on_whole(radius)
        np.testing.assert_allclose(loads, expected, rtol=1e-4)
        difference = np.max(abs(loads - expected)[loads > 0] / loads[loads > 0])
        theirs, ours = in_turns(3, partial(peer, radius), partial(_ours, graph, radius))
        row(f"{radius:,}", theirs, ours, theirs / ours, f"{difference:.1e}")


if __name__ == "__main__":
    sections = {run.__name__: run for run in (sizes, million, decay)}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
