"""Shortest paths through all, or any, of a set of vertices."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import named, option, warn
from ..adapters.edge_choice import find_items
from ..engine import groups, sweeps
from ..engine.best import BranchAndBound
from ..engine.flows import NO_MEMBERS, FlowPlan
from ..engine.inputs import Floats, Indices
from ..engine.pool import CandidatePool, directed_network
from ..engine.runner import Runner
from ..results.group import Group, bounded
from .problem import Chosen, Options, ParallelEdges, Problem, Split


@with_shared_parameters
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
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> float:
    """How many shortest paths pass through all of the nodes, in any order.

    For two nodes this is the entry of `co_betweenness`, whose normalization it shares. Pairs
    with an end among the nodes count only with ``endpoints=True``.

    Parameters
    ----------
    nodes : list of labels or mask
        The members.
    ...

    Returns
    -------
    float
        The load of those paths.

    See Also
    --------
    group_betweenness : The paths through any of them.
    flows : Where those paths run.

    Notes
    -----
    It takes O(nm) time for each member, and memory linear in the graph.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> round(cb.set_co_betweenness(cb.datasets.karate(), [1, 32, 34]), 3)
    9.745
    """
    return _load(Problem(G, weight, Options.among(locals())), nodes, through_all=True)


@with_shared_parameters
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
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> float:
    """How many shortest paths pass through at least one of the nodes.

    Pairs with an end among the nodes count only with ``endpoints=True``, and `normalized`
    divides by the number of pairs that count.

    Parameters
    ----------
    nodes : list of labels or mask
        The members.
    ...

    Returns
    -------
    float
        The load of those paths.

    See Also
    --------
    set_co_betweenness : The paths through all of them.
    best_group : Choose the nodes.

    Notes
    -----
    It takes O(nm) time, and memory linear in the graph.

    References
    ----------
    E. D. Kolaczyk, D. B. Chua and M. Barthélemy, "Group betweenness and co-betweenness",
    Social Networks 31 (2009) 190–203.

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

    def compute(own: Problem) -> float:
        with own.runner(fold=False) as runner:
            return groups.group_load(runner, group, len(group) if through_all else 1, own.endpoints)

    load = problem.add_up(compute)
    return load * problem.scale(1 if through_all else len(group))


@with_shared_parameters
def best_group(
    G: Any,
    size: int,
    weight: Any = None,
    *,
    candidates: Chosen = None,
    edges: bool = False,
    exact: bool = False,
    time_limit: float | None = None,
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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Group:
    """A group with high `group_betweenness`, built greedily, or with ``exact=True`` the best.

    Each greedy step adds the candidate that gives the largest value; a tie goes to the first in
    the graph's order. A gain can be negative: without ``endpoints=True``, a new member's own
    pairs stop counting.

    Parameters
    ----------
    size : int
        The number of members.
    edges : bool, default False
        Choose edges; the value is the load of the paths that use any of them.
    exact : bool, default False
        Search by branch and bound until the group is proved the best.
    time_limit : float, optional
        With ``exact=True``: after so many seconds, return the best group so far; its
        `upper_bound` says what could be missing.
    ...

    Returns
    -------
    Group
        The members in the order chosen, their value, and what each added.

    See Also
    --------
    group_betweenness : The value of a given group.
    CoBetweenness.best_predictors : The items that tell most about all loads.

    Notes
    -----
    Each greedy step takes O(nm) time. The exact search can take time exponential in `size`.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.best_group(cb.datasets.karate(), 2).nodes
    [1, 34]
    """
    started = time.monotonic()
    size = checks.whole_number(size, "size", 1)
    if time_limit is not None and not exact:
        raise ValueError("time_limit is for the search of exact=True")
    seconds = math.inf if time_limit is None else checks.limit(time_limit, "time_limit")
    problem = Problem(G, weight, Options.among(locals()), checks.flag(edges, "edges"))
    problem.refuse_split()
    pool = np.arange(problem.size, dtype=np.int32)
    if candidates is not None:
        pool = np.sort(find_items(problem.labels, candidates, "candidates"))
    if size > len(pool):
        raise ValueError(f"{named('size')} is {size}, but there are only {len(pool)} candidates")
    if checks.flag(exact, "exact"):
        problem.refuse_mix(option("exact", True))
        found = _search(problem, size, pool, started + seconds)
        if time_limit is None and not found.is_proved:
            warn("the memory does not suffice to prove this group; name fewer candidates")
    else:
        found = _grow(problem, size, pool)
    bound = min(found.bound, problem.traffic.at_most() * (1 if problem.graph.directed else 0.5))
    is_proved = found.is_proved or bound <= sum(found.gains)
    scale = problem.scale(size)
    gains = [gain * scale for gain in found.gains]
    labels = problem.drawn(problem.labels)
    return bounded(labels, found.members, gains, bound * scale, is_proved, len(pool))


def _grow(problem: Problem, size: int, pool: Indices) -> groups.ChosenGroup:
    is_submodular = problem.of_edges or problem.endpoints
    if problem.graph.mix is None:
        with _gains(problem, size) as gains_of:
            return groups.grow_group(gains_of, size, pool, is_submodular)

    def of_one_set(group: Indices, own: Problem) -> Floats:
        with _gains(own, 1) as gains_of:
            return gains_of(group)

    return groups.grow_group(
        lambda group: problem.add_up(partial(of_one_set, group)), size, pool, is_submodular
    )


@contextmanager
def _gains(problem: Problem, n_steps: int) -> Iterator[Callable[[Indices], Floats]]:
    """A function from a group to what each vertex or edge would add to it."""
    if problem.of_edges:
        plan = FlowPlan(problem.graph, problem.traffic, NO_MEMBERS)
        with Runner(plan.network, problem.n_jobs, problem.progress) as runner:
            yield groups.edge_gains(runner, plan)
    else:
        with problem.runner(fold=False) as runner:
            runner.expect(n_steps * len(runner.network.source_vertices()))
            yield partial(groups.vertex_gains, runner)


def _search(
    problem: Problem, size: int, candidates: Indices, deadline: float
) -> groups.ChosenGroup:
    graph, traffic, scale = problem.graph, problem.traffic, problem.scale(size)
    with problem.runner() as runner:
        loads = sweeps.betweenness(runner)
    network = directed_network(graph, traffic, problem.of_edges)
    with Runner(network, problem.n_jobs, problem.progress) as runner:

        def report(value: float, bound: float) -> None:
            runner.remark(f"best {value * scale:,.8g}, at most {bound * scale:,.8g}")

        def make_pool(members: Indices) -> CandidatePool:
            return CandidatePool(runner, graph, traffic, members, loads[members])

        return BranchAndBound(size, deadline, report).run(candidates, loads, make_pool)
