"""Co-betweenness from distances and path counts, for graphs whose paths are too many to list.

Nothing here comes from the package. Lengths are made whole, so that ties are exact.
"""

import heapq
import math
from fractions import Fraction

import numpy as np


class Oracle:
    def __init__(self, case):
        self.case, n, get = case, case.n, case.options.get
        lengths = [Fraction(x) for x in case.lengths or [1] * len(case.edges)]
        # A zero length costs 1, which all n of them together do not make up to one unit.
        unit = 2 * n * math.lcm(*(x.denominator for x in lengths))
        self._unit, self.arcs = unit, {}  # arcs by edge: (tail, head, cost, portion)
        leaving = [[] for _ in range(n)]
        for tail, listed in case._arcs().items():
            for head, edge, (length, zeros), portion in listed:
                arc = tail, head, int(length * unit) + zeros, float(portion)
                self.arcs.setdefault(edge, []).append(arc)
                leaving[tail].append(arc)
        self.is_zone = np.isin(np.arange(n), list(get("no_through", ())))
        self.distance, self.count = np.full((n, n), np.nan), np.zeros((n, n))
        for source in range(n):
            self._search(source, leaving)

        weight = np.full((n, n), 1 if case.directed else 0.5)
        if get("demand") is not None:
            demand = np.zeros((n, n))
            for pair, amount in get("demand").items():
                demand[pair] = amount
            weight = weight * demand
        for axis, name in enumerate(("sources", "targets")):
            if get(name) is not None:
                weight = weight * np.expand_dims(np.isin(np.arange(n), list(get(name))), 1 - axis)
        if get("cutoff") is not None:
            weight = weight * (self.distance // (2 * n) <= float(get("cutoff") * unit / (2 * n)))
        counts = (self.count > 0) & ~np.eye(n, dtype=bool)
        self.per_path = np.divide(weight, self.count, out=np.zeros((n, n)), where=counts)

    def lengths(self):
        """The distances in the case's own unit; NaN where there is no path."""
        return self.distance // (2 * self.case.n) * (2 * self.case.n) / self._unit

    def _search(self, source, leaving):
        distance, count, heap = {source: 0}, {source: 1.0}, [(0, source)]
        while heap:
            here, u = heapq.heappop(heap)
            if here > distance[u] or (self.is_zone[u] and u != source):
                continue
            for _, v, cost, portion in leaving[u]:
                if here + cost < distance.get(v, math.inf):
                    distance[v], count[v] = here + cost, 0
                    heapq.heappush(heap, (here + cost, v))
                if here + cost == distance[v]:
                    count[v] += count[u] * portion
        self.distance[source, list(distance)] = list(distance.values())
        self.count[source, list(distance)] = [count[v] for v in distance]

    def _between(self, entry, exit, cost):
        """By source and target: the load of the paths that go from entry to exit at this cost,
        for each way of doing that.
        """
        is_shortest = self.distance[:, [entry]] + cost + self.distance[[exit]] == self.distance
        return is_shortest * self.per_path * self.count[:, [entry]] * self.count[exit]

    def _along(self, entry, exit, cost):
        """The same for edges. A zone can only be the path's own end."""
        ends = np.arange(self.case.n)
        may_enter, may_leave = ((ends == v) | ~self.is_zone[v] for v in (entry, exit))
        return may_enter @ self._between(entry, exit, cost) @ may_leave

    def vertex_rows(self, chosen):
        n, d, count = self.case.n, self.distance, self.count
        ends_count = bool(self.case.options.get("endpoints"))
        meets = np.where(np.eye(n, dtype=bool), ends_count, ~self.is_zone[:, None])  # [v, end]
        rows = []
        for u in chosen:
            through = self._between(u, u, 0) * (not self.is_zone[u])
            own = self._between(u, u, 0) * ends_count
            through[u], through[:, u] = own[u], own[:, u]
            with np.errstate(invalid="ignore", divide="ignore"):
                # [v, t]: the share of the ways from u to t that pass v; and likewise from s to u.
                later = (d[u][:, None] + d == d[u]) * count[u][:, None] * count / count[u]
                earlier = (d.T + d[:, [u]] == d[:, u]) * count.T * count[:, [u]] / count[:, u]
            row = np.nan_to_num(later * meets) @ through.sum(axis=0)
            row += np.nan_to_num(earlier * meets) @ through.sum(axis=1)
            row[u] = through.sum()
            rows.append(row)
        return np.array(rows).reshape(-1, n)

    def edge_square(self, chosen):
        first_then = np.zeros((len(chosen), len(chosen)))
        for i, first in enumerate(chosen):
            for a, b, cost, portion in self.arcs.get(first, []):
                first_then[i, i] += portion * self._along(a, b, cost) / 2
                for j, second in enumerate(chosen):
                    for c, e, more, other in self.arcs.get(second, []) if i != j else []:
                        if not (self.is_zone[b] or self.is_zone[c]):
                            load = self._along(a, e, cost + self.distance[b, c] + more)
                            first_then[i, j] += portion * other * self.count[b, c] * load
        return first_then + first_then.T
