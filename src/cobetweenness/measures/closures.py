"""Where the traffic goes when some vertices or edges close, and which are worst to lose."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any, Literal

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import named, option, warn
from ..adapters.edge_choice import find_groups
from ..engine import machine, mixing
from ..engine.closures import Candidates, DoubleClosurePlan, Harm, HarmRanking, SingleClosurePlan
from ..engine.flows import NO_MEMBERS, Loads, Members
from ..engine.inputs import Floats, Indices
from ..engine.rerouting import ReroutePlan
from ..engine.totals import Sweep
from ..results.closures import Closure, Closures
from ..results.rerouting import Rerouting
from . import congested, diagnostics
from .flows import describe, find_unrouted
from .overlap import Overlaps
from .problem import Chosen, Options, ParallelEdges, Problem, Split

_HOUR = 3600
_SURELY_QUICK = 10**9  # sources × candidates × edges; such a search of pairs needs no trial


@with_shared_parameters
def reroute(
    G: Any,
    weight: Any = None,
    *,
    closed: Chosen = None,
    closed_edges: Chosen = None,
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
) -> Rerouting:
    """Where the traffic goes when some vertices or edges are closed, and what that costs.

    The pairs and their amounts are those of the open network. Each takes its shortest way
    round, however long that is. With an `equilibrium` as `weight`, the closed network's is solved
    instead: `extra` is then the change in its `total_length`, and may be negative.

    Parameters
    ----------
    ...

    Returns
    -------
    Rerouting
        The load that is `.displaced` and `.stranded`, the `.extra` length, and the change in
        load on `.vertices` and `.edges`.

    See Also
    --------
    worst_closures : Choose what to close.
    flows : Whose trips are hit.

    Notes
    -----
    It takes two searches from each origin of the trips that are hit, or from each destination
    if those are fewer, and memory linear in the graph.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> roads = nx.DiGraph([("farm", "town"), ("farm", "ford"), ("ford", "town")])
    >>> found = cb.reroute(roads, closed_edges=[("farm", "town")], demand={("farm", "town"): 30})
    >>> found.displaced, found.extra, found.edges["farm", "ford"]
    (30.0, 30.0, 30.0)
    """
    if closed is None and closed_edges is None:
        raise ValueError(
            f"name at least one vertex or edge, with the keyword {option('closed')} or "
            f"{option('closed_edges')}; the second argument is the weight"
        )
    problem = Problem(G, weight, Options.among(locals()))
    groups = (
        []
        if closed_edges is None
        else find_groups(problem.edge_labels, closed_edges, "closed_edges")
    )
    members = Members(
        problem.host.vertices.find_all(() if closed is None else closed, "closed"),
        np.unique(np.concatenate([NO_MEMBERS.edges, *groups])),
        match_all=False,
    )
    if not members.size:
        raise ValueError("closed and closed_edges are empty; name at least one vertex or edge")
    traffic, scale = problem.traffic.detached(), problem.scale(len(members.vertices))

    def compute(own: Problem) -> tuple[Loads, Floats]:
        plan = ReroutePlan(own.graph, own.traffic, members)
        moved = own.sweep(plan)
        return plan.changes(moved, scale), moved.harm * plan.network.pair_factor * scale

    if congested.applies(problem):
        changes, harm = congested.reroute(problem, members, scale)
    else:
        changes, harm = problem.add_up(compute)
    unrouted = find_unrouted(problem, problem.sweep)
    diagnostics.about_routing(problem.host, traffic.demand, unrouted)
    return Rerouting(describe(problem, traffic, members, changes, unrouted, scale), *harm.tolist())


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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> list[Closure]:
    """The vertices or edges, alone or in pairs, whose closure does most harm.

    The list is exact. Its values are those of `reroute`.

    Parameters
    ----------
    size : 1 or 2, default 1
        How many are closed together.
    max_overlap : number from 0 to 1, optional
        For single closures: going down the ranking, a candidate is skipped if more than this
        share of its load also passes one worse closure on the list. By default none is skipped.
    candidates : list of labels or mask, optional
        The vertices or edges that may be closed. A two-way row, named by its id or in a mask of
        rows, closes in both directions at once. A street's name makes each of its rows a
        candidate. Default: every vertex, or every edge on its own.
    endpoints : bool, default False
        It changes only the divisor of `normalized`.
    ...

    Returns
    -------
    list of Closure
        The worst come first. Where `by` ties, the other kind of harm decides.

    Warns
    -----
    CoBetweennessWarning
        At the start of a search of pairs that will take more than an hour.

    See Also
    --------
    reroute : Where the traffic of one closure goes.
    best_group : The members that together see most paths.

    Notes
    -----
    On road networks, single closures take some tens of times as long as `flows`. On chains and
    trees, where a closure strands everything behind it, the time is quadratic in the number of
    vertices. The worst case is one search for each source and candidate, which is cubic on a
    sparse graph. It arises where most closures send many trips on a detour, as on a long ring
    or a chain of small rings.

    ``size=2`` repeats that search for every candidate that carries traffic. `max_overlap` adds
    about one `flows` for each closure on the list. Memory is linear in the graph.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.worst_closures(nx.path_graph("abc"), 1, by="stranded")
    [Closure(members=['b'], displaced=1.0, stranded=1.0, extra=0.0)]
    """
    problem = Problem(G, weight, Options.among(locals()))
    n_workers = problem.n_jobs or machine.usable_cpus()
    return search(
        problem, count, size, edges, candidates, by, max_overlap, problem.sweep, n_workers
    )


def search(
    problem: Problem,
    count: Any,
    size: Any,
    edges: Any,
    candidates: Chosen,
    by: Any,
    max_overlap: Any,
    sweep: Sweep,
    n_workers: int,
) -> list[Closure]:
    if checks.whole_number(size, "size", 1) > 2:
        raise ValueError(f"size must be 1 or 2, not {size}")
    checks.one_of(by, "by", "extra", "stranded")
    share = None if max_overlap is None else _share(max_overlap, size)
    ranking = HarmRanking(checks.whole_number(count, "count", 0), by == "stranded")
    of_edges = checks.flag(edges, "edges")
    groups = _candidates(problem, candidates, of_edges)
    if candidates is not None and len(groups) < size:
        raise ValueError(f"{named('size')} is {size}, but there are only {len(groups)} candidates")
    diagnostics.about_routing(problem.host, problem.traffic.demand, find_unrouted(problem, sweep))
    if not ranking.size or not groups:
        return Closures()
    found: Iterable[Harm]
    if congested.applies(problem):
        members = [problem.members(own, of_edges) for own in groups]
        found = congested.every_closure(problem, members, size)
    else:
        found = _closures(
            problem,
            _closing(problem, groups, of_edges),
            size,
            ranking,
            share is None,
            sweep,
            n_workers,
        )
    if share is None:
        worst = ranking.worst(found)
    else:
        ranked = ranking._replace(size=len(groups)).worst(found)
        apart = Overlaps(problem, groups, of_edges, sweep).apart(ranked, share)
        worst = list(islice(apart, min(ranking.size, len(groups))))
    if problem.solved is not None:
        congested.warn_if_unsure(problem, [x.extra for x in worst])

    labels = problem.drawn(problem.edge_labels if of_edges else problem.host.vertices)
    names = labels.names
    scale = problem.scale(0 if of_edges else size)
    closed = [np.concatenate([groups[i] for i in found.members]) for found in worst]
    displaced = _displaced(problem, closed, of_edges, sweep)
    return Closures(
        Closure([names[i] for i in own.tolist()], load * scale, x.stranded * scale, x.extra * scale)
        for x, own, load in zip(worst, closed, displaced, strict=True)
    ).describe(labels, [i for own in closed for i in own.tolist()], by)


def _closures(
    problem: Problem, candidates: Candidates, size: int, ranking: HarmRanking, only_worst: bool,
    sweep: Sweep, n_workers: int,
) -> Iterable[Harm]:  # fmt: skip
    """The harm of every closure; or, with `only_worst`, of enough to hold the ranking's."""
    if size == 1:
        harm = problem.add_up(
            lambda own: sweep(SingleClosurePlan(own.graph, own.traffic, candidates))
        )[:2]
        chosen = ranking.shortlist(harm) if only_worst else range(harm.shape[1])
        return (Harm((i,), *harm[:, i].tolist()) for i in chosen)
    routings = mixing.routings(problem.graph, problem.traffic.detached(), problem.n_jobs)
    singles = [(share, SingleClosurePlan(graph, own, candidates)) for share, graph, own in routings]
    first = singles[0][1]
    if len(singles) * first.n_tasks * first.size * len(problem.graph.tails) > _SURELY_QUICK:
        _warn_of_hours(len(singles) * first.seconds_for_pairs() / n_workers, first.size)
    is_used = np.any([sweep(plan)[2] > 0 for _, plan in singles], axis=0)
    pairs = DoubleClosurePlan(singles, np.asarray(is_used), ranking)
    return pairs.with_harmless(sweep(pairs))


def _share(max_overlap: Any, size: int) -> float:
    name, share = named("max_overlap"), checks.as_float(max_overlap)
    if isinstance(max_overlap, bool) or not 0 <= share <= 1:
        raise ValueError(f"{name} must be a share from 0 to 1, not {max_overlap!r}")
    if size != 1:
        raise ValueError(f"{name} is for single closures, and does not go with {option('size', 2)}")
    return share


def _warn_of_hours(seconds: float, n_candidates: int) -> None:
    if seconds > _HOUR:
        warn(
            f"trying every pair of {n_candidates:,} candidates will take some "
            f"{float(f'{seconds / _HOUR:.1g}'):,.0f} hour(s); name fewer with "
            f"{option('candidates')}, or sample the sources with {option('k')}"
        )


def _candidates(problem: Problem, candidates: Chosen, of_edges: bool) -> list[Indices]:
    if candidates is not None and of_edges:
        return find_groups(problem.edge_labels, candidates, "candidates")
    if candidates is not None:
        return list(np.sort(problem.host.vertices.find_all(candidates, "candidates"))[:, None])
    table = problem.edge_labels.table if of_edges else None
    if table is not None and table.shares is not None:
        warn(
            "parallel rows were merged, and close together; they may be able to fail apart: "
            + problem.edge_labels.how_to_unmerge()
        )
    size = len(problem.graph.tails) if of_edges else problem.graph.n
    return list(np.arange(size, dtype=np.int32)[:, None])


def _closing(problem: Problem, groups: list[Indices], of_edges: bool) -> Candidates:
    graph, items = problem.graph, np.concatenate(groups)
    owners = np.arange(len(groups)).repeat(list(map(len, groups)))
    if of_edges:
        return Candidates(owners, items, np.full(len(groups), -1, np.int32))
    owner = np.full(graph.n, -1)
    owner[items] = owners
    at_ends = owner[np.r_[graph.tails, graph.heads]]
    edges = np.tile(np.arange(len(graph.tails), dtype=np.int32), 2)
    return Candidates(at_ends[at_ends >= 0], edges[at_ends >= 0], items)


def _displaced(
    problem: Problem, closed: list[Indices], of_edges: bool, sweep: Sweep
) -> list[float]:
    """The load that used each closure. For one member that is its load, if no route can loop."""
    graph, traffic = problem.graph, problem.traffic._replace(endpoints=False)
    if all(len(own) == 1 for own in closed) and (of_edges or graph.turns is None):
        loads = mixing.loads(graph, traffic, NO_MEMBERS, sweep)
        return [float((loads.edges if of_edges else loads.vertices)[0, own[0]]) for own in closed]
    selections = (problem.members(np.unique(own), of_edges) for own in closed)
    return [float(mixing.loads(graph, traffic, own, sweep).origins.sum()) for own in selections]
