"""The pair table and the corridors from their definitions, by the reference's list of paths."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np


def ordered_loads(case, of_edges=False):
    """{(u, v): the load that meets u and then v}, in exact arithmetic."""
    loads, inner = defaultdict(int), slice(None) if case.options.get("endpoints") else slice(1, -1)
    for vertices, edges, weight in case.paths:
        for pair in combinations(edges if of_edges else vertices[inner], 2) if weight else ():
            loads[pair] += weight
    return loads


def stretches(case):
    """{(u, v): (distance, edges on its shortest paths)}, whatever the traffic."""
    plain = replace(case, options={"no_through": case.options.get("no_through", ())})
    found = {(v, v): (0, set()) for v in range(case.n)}
    for vertices, edges, _ in plain.paths:
        length = sum(case.lengths[e] for e in edges) if case.lengths else len(edges)
        found.setdefault((vertices[0], vertices[-1]), (length, set()))[1].update(edges)
    return found


def gaps(case, of_edges):
    """The function that gives two items' distance."""
    known = stretches(case)

    def gap(u, v):
        ways = [(u, v), (v, u)]
        if of_edges:
            (a, b), (c, d) = case.edges[u], case.edges[v]
            ways = [(b, c), (d, a)] + ([] if case.directed else [(a, c), (b, d)])
        return min(known.get(way, (math.inf,))[0] for way in ways)

    return gap


def pair_rows(case, of_edges=False, min_distance=0):
    """Every row of the table, the strongest first."""
    loads, gap = ordered_loads(case, of_edges), gaps(case, of_edges)
    own = case.matrix(of_edges).diagonal()
    rows = []
    for a, b in {tuple(sorted(pair)) for pair in loads}:
        there, back = loads.get((a, b), 0), loads.get((b, a), 0)
        u, v = (a, b) if there >= back else (b, a)
        value = there + back
        if gap(u, v) >= min_distance:
            ratios = value / np.sqrt(own[u] * own[v]), value / own[v], value / own[u]
            rest = own[u], own[v], gap(u, v), max(there, back) / value
            rows.append(((-value, a, b), (u, v, value, *ratios, *rest)))
    return [row for _, row in sorted(rows)]


def corridor_rows(case, count):
    """(ends, load, travel, share, edges) for each corridor."""
    case = replace(case, options=case.options | {"endpoints": True})
    loads, known = ordered_loads(case), stretches(case)
    total = sum(weight * known[path[0], path[-1]][0] for path, _, weight in case.paths)
    candidates = []
    for pair in {tuple(sorted(pair)) for pair in loads}:
        ways = [way for way in (pair, pair[::-1]) if way in loads]
        travel = sum(loads[way] * known[way][0] for way in ways)
        edges = set().union(*(known[way][1] for way in ways))
        candidates.append((-travel, pair, ways[0], sum(loads[way] for way in ways), edges))
    rows, taken = [], set()
    for minus_travel, _, ends, load, edges in sorted(candidates):
        if minus_travel and len(rows) < count and taken.isdisjoint(edges):
            rows.append((ends, load, -minus_travel, -minus_travel / total, edges))
            taken |= edges
    return rows
