"""Routes with turns and bends, by listing every walk that repeats no arc.

Nothing here comes from the package. It does not build a graph of turns, either.
"""

import math
import random
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import networkx as nx
import numpy as np


@dataclass
class Streets:
    points: list
    edges: list
    lengths: list | None
    directed: bool
    shapes: dict = field(default_factory=dict)  # by edge, the points between its ends
    turns: dict = field(default_factory=dict)  # by two edges
    options: dict = field(default_factory=dict)  # the package's own
    without: set = field(default_factory=set)  # edges that are closed

    def graph(self):
        """An edge's key is its position."""
        graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in enumerate(self.points))
        for e, (u, v) in enumerate(self.edges):
            graph.add_edge(u, v, e, length=self.lengths[e] if self.lengths else 1)
            if e in self.shapes:
                drawn = ", ".join(f"{x} {y}" for x, y in self.line(e, u))
                graph.edges[u, v, e]["geometry"] = f"LINESTRING ({drawn})"
        return graph

    def name(self, e):
        return (*self.edges[e], e)

    def arguments(self):
        turns = {(self.name(e), self.name(f)): cost for (e, f), cost in self.turns.items()}
        weight = self.lengths and "length"
        return {
            "weight": weight,
            "turns": turns or None,
            "parallel_edges": "distinct",
        } | self.options

    def line(self, e, start):
        u, v = self.edges[e]
        points = [self.points[u], *self.shapes.get(e, []), self.points[v]]
        return points if start == u else points[::-1]

    def cost(self, vertices, edges):
        """The whole cost, and the number of edges without length."""
        lengths = [self.lengths[e] if self.lengths else 1 for e in edges]
        total = sum(lengths) + sum(self.turns.get(turn, 0) for turn in pairwise(edges))
        if bend := self.options.get("bend"):
            lines = map(self.line, edges, vertices)
            steps = [complex(*b) - complex(*a) for line in lines for a, b in pairwise(line)]
            total += bend * sum(abs(np.angle(b / a, deg=True)) for a, b in pairwise(steps))
            lengths = [x or e in self.shapes for x, e in zip(lengths, edges, strict=True)]
        return round(total, 7), lengths.count(0)

    def shortest(self, s):
        """By target: the cost, and the routes."""
        leaving, best, reached = defaultdict(list), {}, {}
        for e, (u, v) in enumerate(self.edges):
            for tail, head in {(u, v)} if self.directed else {(u, v), (v, u)}:
                leaving[tail] += [(e, head)] * (e not in self.without)
        walks = [((s,), ())]
        for vertices, edges in walks:
            if edges and vertices[-1] in self.options.get("no_through", ()):
                continue
            for e, head in leaving[vertices[-1]]:
                walk = (*vertices, head), (*edges, e)
                cost = self.cost(*walk)
                # A walk that reaches an arc at more than another's cost begins no shortest one.
                if cost[0] == math.inf or cost > reached.setdefault((e, head), cost):
                    continue
                reached[e, head] = cost
                walks.append(walk)
                if head not in best or cost < best[head][0]:
                    best[head] = cost, []
                if cost == best[head][0]:
                    best[head][1].append(walk)
        return {t: (cost[0], routes) for t, (cost, routes) in best.items() if t != s}

    @cached_property
    def paths(self):
        """(vertices, edges, how much it counts) for every route."""
        get, listed, everyone = self.options.get, [], range(len(self.points))
        for s in get("sources", everyone):
            for t, (cost, routes) in self.shortest(s).items():
                if t in get("targets", everyone) and cost <= get("cutoff", math.inf):
                    times = get("demand").get((s, t), 0) if "demand" in self.options else 1
                    each = times / len(routes) / (1 if self.directed else 2)
                    listed += [(*route, each) for route in routes]
        return listed

    def matrix(self):
        meets = np.zeros((len(self.paths), len(self.edges)))
        for row, (_, edges, _) in zip(meets, self.paths, strict=True):
            np.add.at(row, list(edges), 1)
        return meets.T * [path[2] for path in self.paths] @ meets


def random_streets(seed, n):
    """On a lattice, where lengths and angles tie."""
    rng, side = random.Random(seed), math.isqrt(n) + 2
    points = rng.sample([(x, y) for x in range(side) for y in range(side)], n)
    directed, has_bend = rng.choice([(True, False), (True, False), (True, True), (False, True)])
    edges = []
    for u in range(n):
        near = sorted(range(n), key=lambda v: math.dist(points[u], points[v]))[1:5]
        for v in rng.sample(near, min(len(near), rng.choice([1, 2]))):
            edges += [(u, v), (v, u)][: 1 + (directed and rng.random() < 0.7)]
    edges += rng.sample(edges, len(edges) // 8)
    shapes = {
        e: [(points[u][0] + 0.3, points[u][1] + rng.choice([-0.45, 0.45]))]
        for e, (u, _) in enumerate(edges)
        if has_bend and rng.random() < 0.2
    }
    for v in rng.sample(range(n), n // 5):
        shapes[len(edges)] = [(points[v][0] + 0.25, points[v][1] + y) for y in (0.25, -0.25)]
        edges.append((v, v))
    palette = rng.choice([None, [1, 2, 3], [0, 1, 1, 2], [0.1, 0.2, 0.3]])
    turns, share = {}, rng.choice([0.05, 0.3, 0.6])
    for e, f in np.ndindex(len(edges), len(edges)):
        if directed and edges[e][1] == edges[f][0] and rng.random() < share:
            turns[e, f] = rng.choice([math.inf, math.inf, 0, 1, 2])
    pairs = [(s, t) for s in range(n) for t in range(n)]
    options = {
        "cutoff": rng.choice([2, 3, 6]),
        "sources": rng.sample(range(n), n // 2),
        "targets": rng.sample(range(n), n // 2),
        "demand": {pair: rng.randrange(5) for pair in rng.sample(pairs, len(pairs) // 2)},
        "no_through": rng.sample(range(n), n // 5),
    }
    options = {name: value for name, value in options.items() if rng.random() < 0.25}
    if has_bend:
        options["bend"] = rng.choice([1 / 90, 0.1])
    lengths = palette and [rng.choice(palette) for _ in edges]
    return Streets(points, edges, lengths, directed, shapes, turns, options)
