"""Demands by rule, which stand for a matrix that is never built."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import named, warn
from .._utils.series import MISSING
from ..adapters import nearest, per_vertex
from ..adapters.host import Host
from ..engine.inputs import Floats
from ..engine.rules import Attraction, BetweenGroups


@dataclass(frozen=True, eq=False)
class Gravity:
    """A demand in which trips follow homes, attractions and distance.

    Each s sends ``origins[s] * destinations[t] * f(d)`` to every other t that it reaches
    within the `cutoff`, at the distance d. Pass it as ``demand=``; as for any demand, an
    ordered pair counts half on an undirected graph.

    Parameters
    ----------
    origins, destinations : optional
        A number of zero or more for every vertex: an attribute's name, a mapping or Series
        by label (a Series goes by its index), or a
        sequence in the graph's order. Default: 1 for each. Or a GeoDataFrame of points or
        buildings, each of which adds 1 to its nearest junction; with ``(frame, "column")``
        it adds that amount.
    decay : float or function, optional
        A number β ≥ 0 for f(d) = exp(−βd), or f itself, which gets an array of distances and
        may be called from several threads at once. Distances are in the unit of `weight`.
        Default: no decay.
    constrained : bool, default False
        Each s sends exactly ``origins[s]``, in those proportions, and `targets` then selects
        among those trips. An origin that reaches no destination sends nothing, which is
        warned of and counts as `Flows.unrouted`.

    See Also
    --------
    Between : Pairs by their groups.
    flows : The loads of such trips.

    Notes
    -----
    Memory stays linear in the graph. With a `cutoff`, the time of flows and groups follows
    what the searches reach. A result whose decay function does not pickle opens with its
    values, but cannot compute more.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> street = nx.path_graph(3, nx.DiGraph)
    >>> errands = cb.Gravity([60, 0, 0], [0, 1, 2], constrained=True)
    >>> dict(cb.flows(street, demand=errands).edges)
    {(0, 1): 60.0, (1, 2): 40.0}
    """

    origins: Any = None
    destinations: Any = None
    decay: float | Callable[[Any], Any] | None = None
    constrained: bool = False

    def __post_init__(self) -> None:
        checks.flag(self.constrained, "constrained")
        is_number = self.decay is not None and not callable(self.decay)
        if is_number and not 0 <= checks.as_float(self.decay) < math.inf:
            other = "" if isinstance(self.decay, int | float) else " or a function,"
            raise ValueError(
                f"{named('decay')} must be a finite number β of zero or more, for exp(−βd),"
                f"{other} not {self.decay!r}"
            )


@dataclass(frozen=True, eq=False)
class Between:
    """A demand in which a pair counts once if its ends are in different groups.

    Parameters
    ----------
    groups : attribute name, mapping, Series or sequence
        The group of each vertex, by label or in the graph's order. A vertex without one
        (left out, None, NaN or empty) is in no pair, though paths pass through it.

    See Also
    --------
    Gravity : Pairs by their sizes and distance.

    Notes
    -----
    It takes about the time of the plain measure, and no matrix of pairs.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.top_pairs(cb.datasets.karate(), 1, demand=cb.Between("club"))[0][:2]
    (1, 32)
    """

    groups: Any


def attraction_of(rule: Gravity, host: Host) -> Attraction:
    origins = _amounts(rule.origins, "origins", host)
    destinations = _amounts(rule.destinations, "destinations", host)
    with np.errstate(over="ignore"):
        if not origins.sum() * destinations.sum() < math.inf:
            raise ValueError("origins times destinations exceed 1e308; use a larger unit")
    decay = rule.decay if callable(rule.decay) else float(rule.decay or 0)
    return Attraction(origins, destinations, decay, bool(rule.constrained))


def _amounts(given: Any, argument: str, host: Host) -> Floats:
    names = host.vertices.names
    if given is None:
        return np.ones(len(names))
    if nearest.is_layer(given):
        return nearest.gather(given, argument, host)
    values = per_vertex.read(given, argument, host)
    return checks.amounts(values, lambda i: f"in {argument}, the value of the vertex {names[i]!r}")


def groups_of(rule: Between, host: Host) -> BetweenGroups:
    numbers: dict[Any, int] = {}
    groups = np.full(len(host.vertices), -1, np.int32)
    for i, group in enumerate(per_vertex.read(rule.groups, "groups", host)):
        try:
            if not per_vertex.is_missing(group):
                groups[i] = numbers.setdefault(group, len(numbers))
        except (TypeError, ValueError):
            name = host.vertices.names[i]
            raise TypeError(
                f"the group of the vertex {name!r} must be one value, not {group!r}"
            ) from None
    if len(numbers) < 2:
        warn(f"there are {len(numbers)} group(s), so no pair counts")
    if names := [group for group in numbers if isinstance(group, str)]:
        _warn_of_names(names)
    return BetweenGroups(groups)


def _warn_of_names(groups: list[str]) -> None:
    seen: dict[str, str] = {}
    for group in groups:
        if group.lstrip("#") in MISSING:
            warn(f"{group!r} counts as a group; if it means none, leave those cells empty")
        if (first := seen.setdefault(group.strip().casefold(), group)) != group:
            warn(f"{first!r} and {group!r} count as different groups; spell them alike")
