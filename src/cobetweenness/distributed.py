"""Measures on Dask, for graphs beyond one machine's memory or patience."""

from __future__ import annotations

from functools import partial
from typing import Any, Literal

import numpy as np

from ._utils import checks
from ._utils.docstrings import with_shared_parameters
from .engine import blocks
from .measures import closures, congested, tasks
from .measures import flows as measure
from .measures.pairs import candidates_of_pairs, name_pairs
from .measures.problem import Chosen, Options, ParallelEdges, Problem, Split
from .measures.storage import float_type
from .results import Closure, Flows, Pair

__all__ = ["co_betweenness", "edge_co_betweenness", "flows", "top_pairs", "worst_closures"]

_OF_THREADS = ("n_jobs", "progress")


@with_shared_parameters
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
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    dtype: Any = np.float64,
    block_size: int | None = None,
) -> Any:
    """`cobetweenness.co_betweenness` as a Dask array, in the graph's order of vertices.

    Parameters
    ----------
    ...

    Returns
    -------
    dask.array.Array
        Not computed yet; it comes in squares of `block_size`.

    See Also
    --------
    cobetweenness.co_betweenness : The same on threads.

    Notes
    -----
    It takes O(nm) time in all. By default a task holds about 128 MB of rows or columns.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> lazy = distributed.co_betweenness(cb.datasets.karate())
    >>> round(float(lazy[0, 31].compute()), 3)
    51.345
    """
    return _whole(Problem(G, weight, Options.among(locals(), _OF_THREADS)), dtype, block_size)


@with_shared_parameters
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
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    dtype: Any = np.float64,
    block_size: int | None = None,
) -> Any:
    """`cobetweenness.edge_co_betweenness` as a Dask array, in the graph's order of edges.

    Parameters
    ----------
    ...

    Returns
    -------
    dask.array.Array
        Not computed yet; it comes in squares of `block_size`.

    See Also
    --------
    cobetweenness.edge_co_betweenness : The same on threads.

    Notes
    -----
    It takes O(m²) time in all. By default a task holds about 128 MB of rows or columns.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> distributed.edge_co_betweenness(cb.datasets.karate()).shape
    (78, 78)
    """
    return _whole(
        Problem(G, weight, Options.among(locals(), (*_OF_THREADS, "endpoints")), True),
        dtype,
        block_size,
    )


@with_shared_parameters
def flows(
    G: Any,
    weight: Any = None,
    *,
    through: Chosen = None,
    through_edges: Chosen = None,
    match: Literal["any", "all"] = "any",
    trips: bool = False,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    block_size: int | None = None,
) -> Flows:
    """`cobetweenness.flows`, computed now on Dask, with `block_size` sources to a task.

    Parameters
    ----------
    ...

    Returns
    -------
    Flows
        As on threads, to rounding.

    See Also
    --------
    cobetweenness.flows : The same on threads.

    Notes
    -----
    It takes O(nm) time in all, and each task needs memory linear in the graph.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> round(distributed.flows(cb.datasets.karate(), through=[1]).total, 3)
    231.071
    """
    problem = Problem(G, weight, Options.among(locals(), _OF_THREADS))
    members = measure.choose_members(problem, through, through_edges, match)
    sweep = partial(tasks.sweep, block_size)
    return measure.warn_about(problem, measure.solve(problem, members, trips, sweep))


@with_shared_parameters
def worst_closures(
    G: Any,
    count: int = 10,
    weight: Any = None,
    *,
    size: int = 1,
    edges: bool = False,
    candidates: Chosen = None,
    by: Literal["extra", "stranded"] = "extra",
    max_overlap: float | None = None,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    block_size: int | None = None,
) -> list[Closure]:
    """`cobetweenness.worst_closures`, computed now on Dask.

    Parameters
    ----------
    size : 1 or 2, default 1
        How many are closed together.
    max_overlap : number from 0 to 1, optional
        For single closures: going down the ranking, a candidate is skipped if more than this
        share of its load also passes one worse closure on the list. By default none is skipped.
    block_size : int, optional
        The sources of one task or, for pairs, their first members. Default: by the size.
    ...

    Returns
    -------
    list of Closure
        The worst first.

    See Also
    --------
    cobetweenness.worst_closures : The same on threads.

    Notes
    -----
    Each task needs memory linear in the graph. A warning of hours counts those of one thread.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> distributed.worst_closures(cb.datasets.karate(), 1, by="stranded")[0].members
    [1]
    """
    problem = Problem(G, weight, Options.among(locals(), _OF_THREADS))
    if congested.applies(problem):
        raise ValueError("closures at an equilibrium do not go with Dask")
    sweep = partial(tasks.sweep, block_size)
    return closures.search(
        problem, count, size, edges, candidates, by, max_overlap, sweep, n_workers=1
    )


@with_shared_parameters
def top_pairs(
    G: Any,
    count: int = 10,
    weight: Any = None,
    *,
    edges: bool = False,
    nodes: Chosen = None,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    block_size: int | None = None,
) -> list[Pair]:
    """`cobetweenness.top_pairs`, computed now on Dask.

    Parameters
    ----------
    ...

    Returns
    -------
    list of Pair
        The largest first.

    See Also
    --------
    cobetweenness.top_pairs : The same on threads.

    Notes
    -----
    It takes a few times O(nm) in all, and builds only a corner of the matrix.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> from cobetweenness import distributed
    >>> distributed.top_pairs(cb.datasets.karate(), 1)[0][:2]
    (1, 32)
    """
    count = checks.whole_number(count, "count", 0)
    problem = Problem(G, weight, Options.among(locals(), _OF_THREADS), checks.flag(edges, "edges"))
    chosen = candidates_of_pairs(problem, nodes)
    return name_pairs(
        problem, chosen, tasks.top_pairs(problem.network(), count, chosen, block_size)
    )


def _whole(problem: Problem, dtype: Any, block_size: int | None) -> Any:
    return tasks.matrix(
        blocks.MatrixPlan(problem.network(), float_type(dtype), problem.scale()), block_size
    )
