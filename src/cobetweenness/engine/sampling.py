"""Standard errors of estimates from sampled sources.

They need each source's own part of C(u,v), which sweep 2 sums away. For the paths that
meet u before v it is δ_s(v) · σ_su · σ_uv / σ_sv, where the three distances add up. So one
more search from each chosen item gives them all.
"""

from __future__ import annotations

import math

import numpy as np

from . import memory
from .core import arrays
from .inputs import TOLERANCE, Floats, Matrix
from .kernel_args import Items
from .slices import cut
from .sweeps import Sweeps, paths_between


class SamplingVariance:
    """A watcher of `fill_matrix` that sums the squares of the sources' contributions."""

    def __init__(self, size: int, k: int, population: int) -> None:
        memory.require(size, k + 2 * size, 48, "table for the standard errors")
        self._squares = np.zeros((size, size))
        self._k, self._population = k, population

    def __call__(self, sweeps: Sweeps, items: Items, table: Matrix) -> None:
        if not len(items.ids):
            return
        runner, arcs = sweeps.runner, sweeps.network.forward
        loads = np.ascontiguousarray(table, float)
        exact_below, (*ends, own_lengths) = arcs.exact_limits(), arcs.extents(items)
        roots, places = np.unique(ends, return_inverse=True)
        starts = np.concatenate([roots, sweeps.part.sources])
        lengths, log_counts = paths_between(
            runner, sweeps.network, sweeps.network.backward, roots, starts
        )
        sources = np.arange(len(roots), lengths.shape[1], dtype=np.int32)

        # Each source crosses an undirected link in the direction in which the lengths add up.
        tails, heads = places.reshape(2, -1, 1).astype(np.int32)
        via = lengths[tails, sources] + own_lengths[:, None]
        forward = arrays.add_up_in_all_tiers(via, lengths[heads, sources], exact_below, TOLERANCE)
        is_zone = np.zeros(len(roots), bool)
        if sweeps.network.is_zone is not None:
            is_zone = sweeps.network.is_zone[roots] > 0
        forward &= ~is_zone[tails] | (roots[tails] == sweeps.part.sources)
        entries, exits = np.where(forward, tails, heads), np.where(forward, heads, tails)
        starts_there = (roots[exits] == sweeps.part.sources) & (items.portions is None)
        exits[is_zone[exits] & ~starts_there] = -1
        portions = 1 if items.portions is None else items.portions

        def task(some: slice) -> None:
            for v in range(some.start, some.stop):
                row = np.zeros(len(loads))
                arrays.sum_squared_shares(
                    loads, entries, exits, own_lengths, lengths, log_counts,
                    sources, exact_below, TOLERANCE, v, row,
                )  # fmt: skip
                row *= portions**2
                row[v] = loads[v] @ loads[v] / 2  # doubled when the transpose is added
                self._squares[items.slots[v], items.slots] = row

        tasks = cut(len(loads), 1 + 2_000_000 // loads.size)
        runner.run(task, tasks, len(loads) * loads.size / 16)

    def standard_error(self, estimate: Matrix, factor: float) -> Floats:
        """Return the errors of an estimate that is `factor` times the sum; NaN for one source."""
        k, population = self._k, self._population
        if k == 1 or k == population:
            return np.full(estimate.shape, 0.0 if k == population else math.nan)
        squares = (self._squares + self._squares.T) * factor**2
        deviations = np.maximum(k * squares - np.square(estimate, dtype=float), 0)
        return np.asarray(np.sqrt(deviations * ((1 - k / population) / (k - 1))))
