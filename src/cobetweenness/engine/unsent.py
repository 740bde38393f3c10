"""The trips that a constrained rule cannot send, since no destination attracts their origin."""

from __future__ import annotations

import numpy as np

from .flows import NO_MEMBERS, FlowPlan
from .inputs import EdgeList, Floats
from .rules import Attraction
from .runner import Runner
from .traffic import Traffic

_NEAR = 12  # usual edges; most origins have a destination within so many


def by_origin(
    graph: EdgeList, rule: Attraction, cutoff: float | None, n_jobs: int | None
) -> Floats:
    """What each origin cannot send. That is all its trips or none.

    Short searches come first, and settle the origins that have a destination nearby.
    """
    graph, unsent = graph._replace(splits_at_hops=False), rule.origins
    near = 2.0  # hops, since a few more reach all of a small-world graph
    if graph.lengths is not None and len(graph.lengths):
        near = _NEAR * float(np.median(graph.lengths))
    for radius in [near, cutoff] if cutoff is None or near < cutoff else [cutoff]:
        if not unsent.any():
            break
        plan = FlowPlan(graph, Traffic(rule, np.sign(unsent), cutoff=radius), NO_MEMBERS)
        with Runner(plan.network, n_jobs, False) as runner:
            unsent = np.where(plan.loads(plan.compute(runner), 1).origins > 0, 0, unsent)
    return unsent
