"""Where the traffic through some vertices and edges comes from, and where it goes."""

from __future__ import annotations

import copy
from dataclasses import replace
from typing import Any, Literal

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import option, warn
from ..adapters.edge_choice import find_edges
from ..engine.flows import FlowPlan, Loads, Members, ReachPlan, passed_twice
from ..engine.rules import Attraction
from ..engine.totals import Sweep
from ..engine.traffic import Traffic
from ..results.flow_data import FlowData
from ..results.flows import Flows, data_of
from . import diagnostics
from .problem import Chosen, Options, ParallelEdges, Problem, Split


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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Flows:
    """The load that the paths through some vertices or edges put on everything else.

    This is select-link analysis. With one member the loads are its row of the co-betweenness
    matrix; with none they are the betweenness, or the link loads of a `demand`.

    Parameters
    ----------
    normalized : bool, default False
        Divide every load, of vertices too, by the number of all pairs, less those that
        `through` leaves out. NetworkX and `co_betweenness` divide a vertex's by fewer.
    ...

    Returns
    -------
    Flows
        With `.total`, the loads on `.vertices` and `.edges`, their `.origins` and
        `.destinations`, `.upstream`, `.downstream` and `.trips()`.

    Warns
    -----
    CoBetweennessWarning
        If some trips have no path, if some edges have no length, or if a demand is halved
        because the graph is undirected.

    See Also
    --------
    co_betweenness : All rows at once.
    read_demand : Trips from a file.

    Notes
    -----
    It takes one search from each source, O(nm), and memory linear in the graph. With a few
    members, it searches only from the origins, or the destinations, whose paths can meet them.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> roads = nx.path_graph(["farm", "bridge", "town", "port"], nx.DiGraph)
    >>> link = cb.flows(roads, through_edges=[("bridge", "town")])
    >>> link.total, link.origins["farm"], link.downstream.edges["town", "port"]
    (4.0, 2.0, 2.0)
    """
    problem = Problem(G, weight, Options.among(locals()))
    members = choose_members(problem, through, through_edges, match)
    return warn_about(problem, solve(problem, members, trips, problem.sweep))


def choose_members(problem: Problem, through: Chosen, through_edges: Chosen, match: str) -> Members:
    checks.one_of(match, "match", "any", "all")
    members = Members(
        problem.host.vertices.find_all(() if through is None else through, "through"),
        find_edges(problem.edge_labels, through_edges, "through_edges", match == "any"),
        match == "all",
    )
    if not members.size and not (through is None and through_edges is None):
        raise ValueError("through and through_edges are empty; leave both out to select all paths")
    twice = members.vertices[passed_twice(problem.graph, members.vertices)]
    if len(twice) and members.match_all and members.size > 1:
        raise ValueError(
            f"{option('match', 'all')} does not go with {problem.host.vertices.names[twice[0]]!r}, "
            "as a route may pass it twice to get round its turns; name edges instead"
        )
    return members


def solve(problem: Problem, members: Members, trips: Any, sweep: Sweep) -> Flows:
    traffic, keeps_trips = problem.traffic.detached(), checks.flag(trips, "trips")
    n_left_out = len(members.vertices)
    scale = problem.scale(min(n_left_out, 1) if members.match_all else n_left_out)

    def compute(own: Problem) -> tuple[Loads, Any, float | None]:
        plan = FlowPlan(own.graph, own.traffic, members, keeps_trips).narrow()
        totals = sweep(plan)
        by_pair = plan.trips(totals, scale) if keeps_trips else None
        return plan.loads(totals, scale), by_pair, plan.unrouted(totals) if own is problem else None

    loads, by_pair, unrouted = problem.add_up(compute)
    unrouted = find_unrouted(problem, sweep) if unrouted is None else unrouted
    return Flows(
        replace(describe(problem, traffic, members, loads, unrouted, scale), trips=by_pair)
    )


def describe(
    problem: Problem,
    traffic: Traffic,
    members: Members,
    loads: Loads,
    unrouted: float,
    scale: float,
) -> FlowData:
    labels = problem.drawn(problem.edge_labels)
    labels.vertices = copy.copy(labels.vertices)
    labels.vertices.drawing, labels.vertices.provenance = labels.drawing, labels.provenance
    return FlowData(
        loads,
        unrouted + problem.unsent,
        labels,
        problem.graph,
        traffic,
        members,
        scale,
        problem.sample_size,
        problem.n_jobs,
    )


def find_unrouted(problem: Problem, sweep: Sweep) -> float:
    if not problem.traffic.demand.has_rows:
        return 0.0
    plan = ReachPlan(problem.graph, problem.traffic.demand)
    return plan.unrouted(sweep(plan))


def warn_about(problem: Problem, result: Flows) -> Flows:
    diagnostics.about_routing(problem.host, problem.traffic.demand, result.unrouted)
    demand, is_empty = problem.traffic.demand, not (result.total or data_of(result).members.size)
    if isinstance(demand, Attraction) and demand.decay and is_empty:
        warn("no trip is left; if pairs are in reach, the decay is too steep for this unit")
    return result
