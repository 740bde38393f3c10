"""Where vertices go."""

from __future__ import annotations

import math
from typing import Any

import networkx as nx
import numpy as np

_MAX_BY_STRESS = 400
_CROWDED_CORE = 0.3  # of the radius holds half the vertices
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def complete(points: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """A vertex whose point is NaN goes beside a neighbour, or else to the middle."""
    points, arcs = points.copy(), np.r_[edges, edges[:, ::-1]]
    extent = np.ptp(points[~np.isnan(points[:, 0])], axis=0).max()
    lengths = np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T)
    step = min(extent / 20, np.median(lengths[lengths > 0])) if (lengths > 0).any() else extent / 20
    angles = _GOLDEN_ANGLE * (np.isnan(points[:, 0]).cumsum())  # so that no two fall together
    steps = step * np.column_stack([np.cos(angles), np.sin(angles)])
    while True:
        is_lost = np.isnan(points[:, 0])
        lost, placed = arcs[is_lost[arcs[:, 0]] & ~is_lost[arcs[:, 1]]].T
        if not len(lost):
            points[is_lost] = points[~is_lost].mean(axis=0)
            return points
        points[lost] = points[placed] + steps[lost]


def spread(n: int, edges: np.ndarray) -> np.ndarray:
    """Components side by side, the largest first, and the vertices without an edge below."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges[edges[:, 0] != edges[:, 1]].tolist())
    components = sorted(nx.connected_components(graph), key=len, reverse=True)
    connected = [sorted(c) for c in components if len(c) > 1]
    lone = sorted(v for c in components if len(c) == 1 for v in c)
    points = np.zeros((n, 2))
    width = 1.45 * math.sqrt(max(n - len(lone), 4))
    x = y = row_height = right = 0.0
    for members in connected:
        side = math.sqrt(len(members)) - 0.6
        if x + side > width:
            x, y, row_height = 0, y - row_height - 0.6, 0
        shape = _shape(graph.subgraph(members).copy(), members) * side
        points[members] = shape * [1, -1] + [x, y]
        right = max(right, x + shape[:, 0].max())
        x, row_height = x + shape[:, 0].max() + 0.6, max(row_height, shape[:, 1].max())
    per_row = max(10, math.isqrt(4 * len(lone)))
    step = (right or width) / per_row
    for i, vertex in enumerate(lone):
        points[vertex] = (i % per_row + 0.5) * step, y - row_height - (1.2 + i // per_row) * step
    return points


def _shape(graph: Any, members: list[int]) -> np.ndarray:
    """Points in the unit square, wider than high."""
    if len(members) <= _MAX_BY_STRESS:
        # Longer edges between busy vertices open up the core, where most pairs are.
        for u, v, data in graph.edges(data=True):
            data["length"] = math.sqrt(min(graph.degree[u], graph.degree[v]))
        found = nx.kamada_kawai_layout(graph, weight="length")
        points = np.array([found[v] for v in members])
    else:
        points = _by_landmarks(graph, members)
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    points -= points.min(axis=0)
    shape: np.ndarray = points / (points.max() or 1)
    return shape


def _by_landmarks(graph: Any, members: list[int]) -> np.ndarray:
    """Classical scaling of the hops to a few vertices: linear in the graph."""
    random = np.random.default_rng(0)
    hops = [nx.shortest_path_length(graph, members[i]) for i in random.choice(len(members), 40)]
    squares = np.array([[row[v] for row in hops] for v in members], float) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, spreads, _ = np.linalg.svd(squares, full_matrices=False)
    points: np.ndarray = axes[:, :2] * np.sqrt(spreads[:2])
    points += random.normal(0, points.std() / 100, points.shape)  # parts equal vertices
    radii = np.hypot(*points.T)
    if np.median(radii) < _CROWDED_CORE * radii.max():  # spread them evenly over a disc
        points *= (np.sqrt(radii.argsort().argsort() + 1) / radii)[:, None]
    return points
