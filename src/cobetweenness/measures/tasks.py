"""Dask's task graphs. Their shape is fixed beforehand, so a lost worker changes no result."""

from __future__ import annotations

import math
import uuid
from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from .._utils import checks
from ..engine import blocks
from ..engine.inputs import Indices
from ..engine.network import BATCH, Network
from ..engine.ranking import Ranking
from ..engine.slices import cut
from ..engine.totals import DivisiblePlan, T

_BLOCK_BYTES = 128 << 20
_MIN_BLOCKS = 8
_MAX_SOURCE_BLOCKS = 512
_ADDED_AT_ONCE = 8
_FIRST_ROWS = 512


def _delayed(*arguments: Any, **options: Any) -> Any:
    return checks.optional("dask", "dask").delayed(*arguments, **options)


def share(plan: object) -> Any:
    """Put a plan into the task graph once, so that each worker fetches it only once."""
    return _delayed(plan, name=f"cobetweenness-graph-{uuid.uuid4().hex}", traverse=False)


def for_sources(
    function: Callable[..., Any], shared: Any, n_sources: int, block_size: int | None
) -> list[Any]:
    if block_size is None:
        most = min(n_sources / _MIN_BLOCKS, max(8 * BATCH, n_sources / _MAX_SOURCE_BLOCKS))
        block_size = BATCH * max(1, math.ceil(most / BATCH))
    block_size = checks.whole_number(block_size, "block_size", 1)
    return [_delayed(function)(shared, some) for some in cut(n_sources, block_size)]


def add_up(add: Callable[..., Any], shared: Any, terms: list[Any]) -> Any:
    """Compute the sum, as a tree."""
    while len(terms) > _ADDED_AT_ONCE:
        terms = [_delayed(add)(shared, *terms[some]) for some in cut(len(terms), _ADDED_AT_ONCE)]
    return _delayed(add)(shared, *terms).compute()


def sweep(block_size: int | None, plan: DivisiblePlan[T]) -> T:
    shared = share(plan)
    parts = for_sources(blocks.compute_block, shared, plan.n_tasks, block_size)
    total: T = add_up(blocks.combine_blocks, shared, parts)
    return total


def matrix(plan: blocks.MatrixPlan, block_size: int | None) -> Any:
    da = checks.optional("dask.array", "dask")
    dtype, size = np.dtype(plan.dtype), plan.size
    if block_size is None:
        fitting = _BLOCK_BYTES // dtype.itemsize // max(size, len(plan.network.place), 1)
        block_size = BATCH * max(1, min(fitting // BATCH, math.ceil(size / _MIN_BLOCKS / BATCH)))
    block_size = checks.whole_number(block_size, "block_size", 1)
    if not size:
        return da.zeros((0, 0), dtype=dtype)
    shared = share(plan)
    meta = np.empty((0, 0), dtype)

    def rechunk(array: Any, chunks: tuple[int, int]) -> Any:
        return array.rechunk(chunks, method="tasks")  # the other method restarts if a worker dies

    columns = [
        da.from_delayed(
            _delayed(blocks.sweep_one)(shared, some), (size, some.stop - some.start), meta=meta
        )
        for some in cut(len(plan.sources), block_size) or [slice(0, 0)]
    ]
    table = rechunk(da.concatenate(columns, axis=1), (block_size, -1))
    row_numbers = da.arange(size, chunks=block_size)[:, None]
    traced = da.map_blocks(
        blocks.sweep_two, table, row_numbers, shared,
        meta=meta, dtype=dtype, chunks=(table.chunks[0], (size,)),
    )  # fmt: skip
    half = rechunk(traced, (-1, block_size)).map_blocks(blocks.restore_order, shared, meta=meta)
    half = plan.network.join_ways(plan.network.join_ways(half.T).T)
    half = rechunk(half, (block_size, block_size))
    return half + half.T


def _add_loads(plan: blocks.MatrixPlan, *loads: np.ndarray) -> np.ndarray:
    return sum(loads, np.zeros(plan.size))


def top_pairs(network: Network, count: int, chosen: Indices, block_size: int | None) -> Ranking:
    """Rank ever larger corners of the matrix, until C(u,v) <= min(B(u), B(v)) rules out more."""
    plan = blocks.MatrixPlan(network, np.float64, 1, chosen)
    shared = share(plan)
    loads = for_sources(blocks.total_loads, shared, len(plan.sources), block_size)
    bounds = network.join_ways(network.finish_loads(add_up(_add_loads, shared, loads), chosen))
    order = np.argsort(-bounds, kind="stable")
    ranking, done = Ranking(count, len(chosen)), 0
    while count and done < (wanted := int(((bounds > 0) & (bounds >= ranking.floor)).sum())):
        done = min(wanted, max(_FIRST_ROWS, 4 * done))
        taken = np.sort(order[:done])
        corner = matrix(blocks.MatrixPlan(network, np.float64, 1, chosen[taken]), block_size)
        pieces, squares = (
            [taken[some] for some in cut(done, corner.chunksize[0])],
            corner.to_delayed(),
        )
        ranking = Ranking(count, len(chosen))
        tops = [
            _delayed(blocks.top_of_square)(squares[i, j], pieces[i], pieces[j], ranking)
            for i, j in combinations_with_replacement(range(len(pieces)), 2)
        ]
        for found in _delayed(tops).compute():
            ranking.add(found)
    return ranking
