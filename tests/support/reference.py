"""Co-betweenness from its definition: every shortest path is listed, in exact arithmetic.

Nothing here comes from the package. Only the last sum is taken in floating point.
"""

import heapq
import math
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np


@dataclass
class Case:
    n: int
    edges: list
    lengths: list | None = None  # integers or Fractions
    directed: bool = False
    merge: bool = False
    options: dict = field(default_factory=dict)  # the package's own: endpoints, cutoff, ...
    without: set = field(default_factory=set)  # edges that are closed

    def _arcs(self):
        """By tail: (head, edge, cost, portion). A cost is (length, zero-length edges)."""
        parallel = defaultdict(list)
        for edge, (u, v) in enumerate(self.edges):
            if edge in self.without:
                continue
            length = 1 if self.lengths is None else self.lengths[edge]
            for ends in {(u, v)} if self.directed else {(u, v), (v, u)}:
                parallel[ends].append((edge, (length, int(length == 0))))
        arcs = defaultdict(list)
        for (u, v), listed in parallel.items():
            least = min(cost for _, cost in listed)
            shortest = [edge for edge, cost in listed if cost == least]
            portion = Fraction(1, len(shortest)) if self.merge and len(shortest) > 1 else 1
            arcs[u] += [(v, edge, least, portion) for edge in shortest]
        return arcs

    @cached_property
    def paths(self):
        """(vertices, edges, how much it counts) for every shortest path."""
        arcs, get, listed = self._arcs(), self.options.get, []
        for s in range(self.n):
            if get("sources") is not None and s not in get("sources"):
                continue
            closed = set(get("no_through", ())) - {s}
            distance, heap = {}, [((0, 0), s)]
            while heap:
                cost, u = heapq.heappop(heap)
                if u not in distance:
                    distance[u] = cost
                    for v, _, step, _ in arcs[u] if u not in closed else ():
                        heapq.heappush(heap, (_plus(cost, step), v))
            tight = {
                u: [
                    arc
                    for arc in arcs[u]
                    if u not in closed and _plus(distance[u], arc[2]) == distance[arc[0]]
                ]
                for u in distance
            }
            by_target, stack = defaultdict(list), [((s,), (), 1)]
            while stack:
                vertices, edges, weight = path = stack.pop()
                by_target[vertices[-1]].append(path)
                for v, edge, _, portion in tight[vertices[-1]]:
                    stack.append(((*vertices, v), (*edges, edge), weight * portion))
            for t, paths in by_target.items():
                if t == s or (get("targets") is not None and t not in get("targets")):
                    continue
                if get("cutoff") is not None and distance[t][0] > get("cutoff"):
                    continue
                times = 1 if get("demand") is None else get("demand").get((s, t), 0)
                if get("split") == "hops":
                    paths = _with_chances(paths, self.merge)
                each = Fraction(times, 1 if self.directed else 2) / sum(p[2] for p in paths)
                listed += [(vertices, edges, each * weight) for vertices, edges, weight in paths]
        return listed

    def matrix(self, of_edges=False):
        size = len(self.edges) if of_edges else self.n
        inner = slice(None) if self.options.get("endpoints") else slice(1, -1)
        meets = np.zeros((len(self.paths), size))
        for row, (vertices, edges, _) in zip(meets, self.paths, strict=True):
            row[list(edges if of_edges else vertices[inner])] = 1
        return meets.T * [float(path[2]) for path in self.paths] @ meets

    def group(self, members, rule):
        """The paths for which `rule` (any or all) of the members lie on them."""
        members = set(members)
        return sum(
            weight
            for vertices, _, weight in self.paths
            if rule(member in vertices for member in members)
            and (self.options.get("endpoints") or members.isdisjoint((vertices[0], vertices[-1])))
        )


def _plus(a, b):
    return a[0] + b[0], a[1] + b[1]


def _with_chances(paths, merge):
    """Those of one pair. Each vertex divides evenly among its next edges; merged ones are one."""
    onward = defaultdict(set)
    for vertices, edges, _ in paths:
        for u, v, edge in zip(vertices, vertices[1:], edges, strict=False):
            onward[u].add(v if merge else edge)
    return [
        (vertices, edges, Fraction(weight) / math.prod(len(onward[u]) for u in vertices[:-1]))
        for vertices, edges, weight in paths
    ]
