"""`reroute` and `worst_closures` with an equilibrium as their weight."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from .._utils.formatting import count
from .._utils.messages import named, option, warn
from ..engine import mixing
from ..engine.closures import Harm
from ..engine.congested_closures import CongestedClosures
from ..engine.flows import NO_MEMBERS, Loads, Members
from ..engine.inputs import Floats
from ..engine.progress import Progress
from ..engine.rerouting import closed_graph
from .congestion import warn_if_short
from .problem import Problem

_LONG_SECONDS = 120
# On three road models at gaps of 1e-4 and 1e-6, `extra` was off by up to 0.1 √gap of the total.
_DOUBT_BY_ROOT_OF_GAP = 0.2


def applies(problem: Problem) -> bool:
    """Whether the weight is an equilibrium. If so, options that leave out trips are refused."""
    if problem.graph.mix is None or problem.graph.mix.congestion is None:
        return False
    traffic = problem.traffic
    limits = {"cutoff": traffic.cutoff, "sources": problem.all_sources, "targets": traffic.targets}
    for name, value in (limits | {"k": problem.sample}).items():
        if value is not None:
            raise ValueError(
                f"{named(name)} does not go with a closure at an equilibrium, which all trips share"
            )
    return True


def reroute(problem: Problem, members: Members, scale: float) -> tuple[Loads, Floats]:
    """The changes in load; and the load that is displaced and stranded, and the extra length."""
    graph, sweep = problem.graph, problem.sweep
    closures = CongestedClosures(graph, problem.traffic, problem.n_jobs)
    solution, stranded, extra = closures.close(members, problem.progress)
    warn_if_short(solution, closures.gap, "the closed network's equilibrium")
    warn_if_unsure(problem, [extra])
    traffic = problem.traffic.without(members.vertices)
    before, after = (
        mixing.loads(x, traffic, NO_MEMBERS, sweep, scale) for x in (graph, solution.graph)
    )
    displaced = mixing.loads(graph, traffic, members, sweep).origins.sum()
    changes = (new - old for old, new in zip(before, after, strict=True))
    return Loads(*changes), np.array([displaced, stranded, extra]) * scale


def every_closure(problem: Problem, candidates: list[Members], size: int) -> Iterator[Harm]:
    """The harm of closing each candidate, or each two. One without load needs no solving."""
    closures = CongestedClosures(problem.graph, problem.traffic, problem.n_jobs)
    is_used = [closures.loads[closed_graph(problem.graph, own).closed].any() for own in candidates]
    n_idle = len(candidates) - sum(is_used)
    n_solved = math.comb(len(candidates), size) - math.comb(n_idle, size)
    started, least_solved = time.monotonic(), None
    with Progress(problem.progress, "equilibria") as progress:
        progress.expect(n_solved)
        for chosen in combinations(range(len(candidates)), size):
            if not any(is_used[i] for i in chosen):
                yield Harm(chosen, 0.0, 0.0)
                continue
            vertices, edges = (np.concatenate([candidates[i][j] for i in chosen]) for j in (0, 1))
            found = closures.close(Members(vertices, np.unique(edges), False))
            if least_solved is None:
                _warn_if_long((time.monotonic() - started) * n_solved, n_solved)
            least_solved = max(least_solved or found.solution, found.solution, key=lambda x: x.gap)
            progress.advance(1)
            yield Harm(chosen, found.extra, found.stranded)
    if least_solved is not None:
        warn_if_short(least_solved, closures.gap, "a closed network's equilibrium")


def warn_if_unsure(problem: Problem, extras: list[float]) -> None:
    """Warn of extra lengths so small that the two equilibria's own errors could make them."""
    assert problem.solved is not None and problem.graph.mix is not None
    congestion, loads = problem.graph.mix.congestion, problem.solved.solution.loads
    assert congestion is not None
    gap = max(congestion.gap, problem.solved.solution.gap)
    doubt = _DOUBT_BY_ROOT_OF_GAP * math.sqrt(gap) * (loads * congestion.lengths(loads)).sum()
    if small := [x for x in extras if 0 < abs(x) < doubt]:
        warn(
            f"at a gap of {gap:.0e}, an extra length below some {float(f'{doubt:.1g}'):,.8g}, as "
            f"for {count(len(small), 'closures')} here, may even have the wrong sign; solve the "
            f"equilibrium with {option('gap', float(f'{gap / 1000:.0e}'))}"
        )


def _warn_if_long(seconds: float, n_solved: int) -> None:
    if seconds > _LONG_SECONDS:
        minutes = count(float(f"{seconds / 60:.1g}"), "minutes")
        warn(
            f"solving the equilibrium for {n_solved:,} closures will take some {minutes}; name "
            f"fewer with {option('candidates')}"
        )
