"""Random changes to a graph, for the question whether a finding would survive them."""

from __future__ import annotations

import numpy as np

from . import length_sets
from .inputs import EdgeList


def with_noise(graph: EdgeList, noise: float, random: np.random.Generator) -> EdgeList:
    """Each length times exp(N(0, noise²)). By hops, each length starts from 1."""
    if not noise:
        return graph
    lengths = np.ones(len(graph.tails)) if graph.lengths is None else graph.lengths
    return graph._replace(lengths=length_sets.with_noise(lengths, noise, random))


def with_edges_changed(
    graph: EdgeList, drop: float, add: float, random: np.random.Generator
) -> EdgeList:
    """Without the share `drop` of its edges, and with the share `add` of new ones after them.

    The dropped edges keep their positions. A new edge has the length of a random old one.
    """
    n_edges = len(graph.tails)
    dropped = random.choice(n_edges, round(drop * n_edges), replace=False).astype(np.int32)
    graph = graph._replace(closed=dropped)
    if not (n_new := round(add * n_edges)):
        return graph
    tails, heads = _absent_edges(graph, n_new, random)
    lengths = graph.lengths
    return graph._replace(
        tails=np.r_[graph.tails, tails].astype(np.int32),
        heads=np.r_[graph.heads, heads].astype(np.int32),
        lengths=None if lengths is None else np.r_[lengths, random.choice(lengths, n_new)],
    )


def edge_codes(graph: EdgeList, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """A number for each edge, which is the same for parallel ones."""
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    return np.asarray(tails.astype(np.int64) * graph.n + heads)


def _absent_edges(graph: EdgeList, count: int, random: np.random.Generator) -> np.ndarray:
    """The tails and heads of random edges, none a loop and none parallel to another."""
    taken = np.unique(edge_codes(graph, graph.tails, graph.heads)[graph.tails != graph.heads])
    room = graph.n * (graph.n - 1) // (1 if graph.directed else 2) - len(taken)
    if count > room:
        raise ValueError(f"add asks for {count:,} new edges, but only {room:,} pairs have none")
    found = np.empty(0, np.int64)
    while len(found) < count:
        tails, heads = random.integers(graph.n, size=(2, 2 * count + len(taken) // 4 + 32))
        codes = np.r_[found, edge_codes(graph, tails, heads)[tails != heads]]
        codes = codes[~np.isin(codes, taken)]
        found = codes[np.sort(np.unique(codes, return_index=True)[1])][:count]
    return np.array(np.divmod(found, graph.n))


def simplified(graph: EdgeList) -> EdgeList:
    """Without loops, and with only the shortest of parallel edges."""
    edges = (graph.tails != graph.heads).nonzero()[0]
    if graph.lengths is not None:
        edges = edges[graph.lengths[edges].argsort(kind="stable")]
    codes = edge_codes(graph, graph.tails[edges], graph.heads[edges])
    edges = edges[np.unique(codes, return_index=True)[1]]
    lengths = None if graph.lengths is None else graph.lengths[edges]
    return graph._replace(
        tails=graph.tails[edges], heads=graph.heads[edges], lengths=lengths, merge_parallel=False
    )
