"""The whole matrix as a lazy Dask array, for graphs beyond one machine's memory."""

from __future__ import annotations

import math
import uuid
from typing import Any

import numpy as np

from . import checks
from .engine import blocks
from .engine.network import BATCH
from .engine.runner import cut
from .measures.problem import Chosen, Options, ParallelEdges, Problem
from .measures.storage import float_type

__all__ = ["co_betweenness", "edge_co_betweenness"]

_BLOCK_BYTES = 128 << 20
_FEWEST_BLOCKS = 8


def co_betweenness(
    G: Any,
    weight: Any = None,
    *,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    k: int | None = None,
    seed: Any = None,
    dtype: Any = np.float64,
    block_size: int | None = None,
) -> Any:
    """`cobetweenness.co_betweenness` as a Dask array, in the graph's order of vertices.

    A task holds `block_size` whole rows or columns (default: about 128 MB of them), and the
    array comes in squares of that size. Each task uses one thread.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> lazy = distributed.co_betweenness(cb.datasets.karate())
    >>> round(float(lazy[0, 31].compute()), 3)
    51.345
    """
    return _lazy(Problem(G, weight, Options.among(locals())), dtype, block_size)


def edge_co_betweenness(
    G: Any,
    weight: Any = None,
    *,
    directed: bool | None = None,
    normalized: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    k: int | None = None,
    seed: Any = None,
    dtype: Any = np.float64,
    block_size: int | None = None,
) -> Any:
    """`cobetweenness.edge_co_betweenness` as a Dask array, in the graph's order of edges."""
    return _lazy(Problem(G, weight, Options.among(locals()), True), dtype, block_size)


def _lazy(problem: Problem, dtype: Any, block_size: int | None) -> Any:
    da = checks.optional("dask.array", "dask")
    from dask.delayed import delayed

    dtype, size = float_type(dtype), problem.size
    if block_size is None:
        fitting = _BLOCK_BYTES // dtype.itemsize // max(size, problem.graph.n, 1)
        block_size = BATCH * max(1, min(fitting // BATCH, math.ceil(size / _FEWEST_BLOCKS / BATCH)))
    block_size = checks.whole_number(block_size, "block_size", 1)
    if not size:
        return da.zeros((0, 0), dtype=dtype)
    plan = blocks.Plan(problem.network(), dtype, problem.scale())
    # One key in the task graph: a worker fetches it once, and it outlives any worker.
    shared = delayed(plan, name=f"cobetweenness-graph-{uuid.uuid4().hex}", traverse=False)
    meta = np.empty((0, 0), dtype)

    def rechunk(array: Any, chunks: tuple[int, int]) -> Any:
        return array.rechunk(chunks, method="tasks")  # the other method restarts if a worker dies

    columns = [
        da.from_delayed(
            delayed(blocks.sweep_one)(shared, some), (size, some.stop - some.start), meta=meta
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
    half = rechunk(half, (block_size, block_size))
    return half + half.T
