"""The largest pairs without the matrix, by the bound C(u,v) <= min(B(u), B(v))."""

from __future__ import annotations

import math

import numpy as np

from . import sweeps
from .inputs import Indices
from .matrix import fill_matrix
from .ranking import Ranking
from .runner import Runner
from .slices import row_blocks

_BYTES = 256 << 20  # for a block of the matrix, and again for its dependency table
_FIRST_ROWS = 512


def top_pairs(runner: Runner, count: int, chosen: Indices) -> Ranking:
    """Take the items in falling order of betweenness, each against those before it.

    Pairs are given as positions in `chosen`. Every block costs a sweep 1, so blocks grow as
    large as memory allows, but the first takes only a fraction of that sweep's cost.
    """
    network = runner.network
    ranking = Ranking(count, len(chosen))
    if not count:
        return ranking
    n_sources = max(len(network.source_vertices()), 1)
    height = max(_FIRST_ROWS, n_sources // 4)
    if len(chosen) > 2 * height:
        bounds = sweeps.betweenness(runner)[chosen]
    else:  # the whole matrix costs less than the bounds would save
        bounds, height = np.full(len(chosen), math.inf), len(chosen)
    order = np.argsort(-bounds, kind="stable")
    done = 0
    while done < (n_candidates := int(((bounds > 0) & (bounds >= ranking.floor)).sum())):
        width = max(n_sources, done + min(height, math.isqrt(_BYTES // 8)))
        end = min(n_candidates, done + max(1, min(height, _BYTES // 8 // width)))
        rows, columns = order[done:end], order[:end]
        if done:
            block = sweeps.complete_rows(runner, chosen[rows], chosen[columns], _BYTES)
        else:
            block = np.zeros((end, end))
            fill_matrix(runner, chosen[rows], block, _BYTES)
        for some in row_blocks(*block.shape):
            earlier = np.arange(end) < np.arange(done, end)[some, None]
            ranking.offer(block[some], earlier, rows[some], columns, symmetric=True)
        del block
        done, height = end, 4 * height
    return ranking
