"""A chosen group."""

from __future__ import annotations

import math
from typing import Any, NamedTuple


class _Three(NamedTuple):
    nodes: list[Any]
    value: float
    gains: list[float]


class Group(_Three):
    """Vertices or edges in the order chosen, their value together, and what each added to it.

    It unpacks as those three.

    Attributes
    ----------
    upper_bound : float
        No group of that size has more. It is infinite where nothing is known, as in a group
        that was stored without it.
    is_optimal : bool
        Whether it is proved that none has more.
    """

    upper_bound = math.inf
    is_optimal = False


def bounded(nodes: list[Any], gains: list[float], upper_bound: float, is_optimal: bool) -> Group:
    # Gains that cancel must leave 0, not their rounding error.
    value = sum(gains) if sum(gains) > 1e-12 * max(gains) else 0.0
    group = Group(nodes, value, gains)
    group.upper_bound = value if is_optimal else max(float(upper_bound), value)
    group.is_optimal = bool(is_optimal)
    return group
