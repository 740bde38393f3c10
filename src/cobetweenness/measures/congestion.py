"""The loads at which congestion leaves no trip a quicker route."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.formatting import count
from .._utils.messages import named, warn
from ..engine.equilibrium import Solution, solve
from ..engine.length_sets import Congestion
from ..engine.rules import Attraction
from . import diagnostics
from .delay_parameters import DelayParameters
from .flows import find_unrouted
from .mixes import Mix
from .problem import Chosen, Options, Problem
from .provenance import at_equilibrium
from .solved import Equilibrium, Solved


@with_shared_parameters
def equilibrium(
    G: Any,
    weight: Any,
    demand: Any,
    capacity: Any,
    *,
    alpha: Any = None,
    beta: Any = None,
    gap: float = 1e-4,
    max_iterations: int = 1000,
    directed: bool | None = None,
    no_through: Chosen = None,
    turns: Any = None,
    bend: float | None = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Equilibrium:
    """The user equilibrium: the loads at which no trip has a quicker route.

    An edge takes weight × (1 + alpha × (load / capacity)^beta), as the Bureau of Public Roads has
    it. Parallel edges each have their own capacity. The result can be the `weight` of the other
    measures, which then go by its routes.

    Parameters
    ----------
    weight : anything that the measures take, but a mix
        The length of each edge when it is empty, such as its free-flow time.
    capacity : number, or anything that `weight` can be
        Each edge's capacity, in the unit and for the period of the demand. The `capacity` column
        of a GMNS table is per lane, and is multiplied by its `lanes`.
    alpha : number, or anything that `weight` can be, optional
        Default: a TNTP file's `b`, and otherwise 0.15.
    beta : number, or anything that `weight` can be, optional
        Default: a TNTP file's `power`, and otherwise 4.
    gap : float, default 1e-4
        Stop once the trips could save only this share of their costs by changing their routes.
    max_iterations : int, default 1000
        Stop after so many iterations, with a warning, even if the gap is not reached.
    ...

    Returns
    -------
    Equilibrium
        With `.loads`, `.lengths`, `.total_length` and the `.gap` that it reached.

    See Also
    --------
    Mix : Other ways to spread traffic over routes.
    reroute : With an equilibrium as `weight`, it solves the closed network again.

    Notes
    -----
    Each iteration takes one search from each origin, and keeps 8 bytes for each edge. A demand
    with a decay is refused, since its trips would depend on the congestion.

    References
    ----------
    M. Mitradjieva and P. O. Lindberg, "The stiff is moving: conjugate direction Frank-Wolfe
    methods with applications to traffic assignment", Transportation Science 47 (2013) 280–293.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> roads = nx.DiGraph(["ab", "ac", "cb"])
    >>> found = cb.equilibrium(roads, [10, 10, 10], {("a", "b"): 300}, 100, alpha=[1, 0, 0], beta=1)
    >>> round(found.loads["a", "b"]), round(found.lengths["a", "b"])
    (100, 20)
    """
    if isinstance(weight, Mix):
        raise TypeError("the weight of an equilibrium is the lengths of the empty roads, not a mix")
    if not 0 < checks.as_float(gap) < 1:
        raise ValueError(f"{named('gap')} must be a number between 0 and 1, not {gap!r}")
    most = checks.whole_number(max_iterations, "max_iterations", 1)
    options = Options(
        directed, demand=demand, no_through=no_through, turns=turns, bend=bend, n_jobs=n_jobs,
        progress=progress,
    )  # fmt: skip
    problem = Problem(G, weight, options)
    graph, traffic = problem.graph, problem.traffic.detached()
    if isinstance(traffic.demand, Attraction) and traffic.demand.decay:
        raise ValueError(
            f"an equilibrium does not go with a {named('decay')}, since the trips would depend on "
            "the congestion"
        )
    diagnostics.about_routing(problem.host, traffic.demand, find_unrouted(problem, problem.sweep))
    free = np.ones(len(graph.tails)) if graph.lengths is None else graph.lengths
    labels = problem.drawn(problem.edge_labels)  # first: a host remembers the lengths read last
    parameters = DelayParameters(problem)
    numbers, formula = parameters.read(capacity, alpha, beta)
    congestion = Congestion(free, *numbers, float(gap), most)
    solution = solve(graph, traffic, congestion, problem.n_jobs, problem.progress)
    warn_if_short(solution, congestion.gap)
    assert labels.provenance is not None
    labels.provenance = at_equilibrium(labels.provenance, labels.provenance, solution.gap)
    name = weight if isinstance(weight, str) else None
    return Equilibrium(Solved(solution, traffic, labels, name, formula, parameters.used(name)))


def warn_if_short(solution: Solution, gap: float, what: str = "the equilibrium") -> None:
    if solution.gap > gap:
        warn(
            f"{what} stopped after {count(solution.iterations, 'iterations')} at a gap of "
            f"{solution.gap:.1e}, short of {gap:.1e}; raise {named('max_iterations')} or "
            + named("gap")
        )
