"""Shortest paths through all, or any, of a set of vertices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from .. import checks
from ..engine import groups
from ..results import Group
from .problem import Chosen, Options, ParallelEdges, Problem


def set_co_betweenness(
    G: Any,
    nodes: Iterable[Any],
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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> float:
    """How many shortest paths pass through all of the nodes, in any order.

    For two nodes this is the entry of `co_betweenness`, whose options and normalization
    it shares. Pairs with an end among the nodes count only with ``endpoints=True``.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> round(cb.set_co_betweenness(cb.datasets.karate(), [1, 32, 34]), 3)
    9.745
    """
    return _load(Problem(G, weight, Options.among(locals())), nodes, through_all=True)


def group_betweenness(
    G: Any,
    nodes: Iterable[Any],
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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> float:
    """How many shortest paths pass through at least one of the nodes.

    Pairs with an end among the nodes count only with ``endpoints=True``, and `normalized`
    divides by the number of pairs that count. The options are those of `co_betweenness`.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> round(cb.group_betweenness(cb.datasets.karate(), [1, 32, 34]), 3)
    326.474
    """
    return _load(Problem(G, weight, Options.among(locals())), nodes, through_all=False)


def _load(problem: Problem, nodes: Any, through_all: bool) -> float:
    group = problem.labels.find_all(nodes, "nodes")
    if not len(group):
        raise ValueError("nodes is empty; name at least one vertex")
    with problem.runner(fold=False) as runner:
        load = groups.group_load(runner, group, len(group) if through_all else 1, problem.endpoints)
    return load * problem.scale(1 if through_all else len(group))


def best_group(
    G: Any,
    size: int,
    weight: Any = None,
    *,
    candidates: Chosen = None,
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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Group:
    """A group with high `group_betweenness`, built greedily.

    Each step adds the one of the `candidates` (default: all vertices) that gives the
    largest value; of equals, the first in the graph's order. A gain can be negative: without
    ``endpoints=True``, a new member's own pairs stop counting.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.best_group(cb.datasets.karate(), 2).nodes
    [1, 34]
    """
    size = checks.whole_number(size, "size", 1)
    problem = Problem(G, weight, Options.among(locals()))
    pool = np.arange(problem.size, dtype=np.int32)
    if candidates is not None:
        pool = np.sort(problem.labels.find_all(candidates, "candidates"))
    if size > len(pool):
        raise ValueError(f"size is {size}, but there are only {len(pool)} candidates")
    with problem.runner(fold=False) as runner:
        members, gains = groups.grow_group(runner, size, pool)
    gains = [gain * problem.scale(size) for gain in gains]
    # Gains that cancel must leave 0, not their rounding error.
    value = sum(gains) if sum(gains) > 1e-12 * max(gains) else 0.0
    return Group([problem.labels.names[i] for i in members], value, gains)
