"""Arguments that are valid, but may not mean what the caller thinks."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

from .._utils.messages import option, warn
from .._utils.series import is_series
from ..adapters import masks
from ..adapters.host import Host
from ..adapters.labels import Labels
from ..engine.inputs import EdgeList
from ..engine.traffic import Demand
from .rules import Between, Gravity


def about_lengths(host: Host, weight: Any) -> None:
    if name := host.unused_lengths(weight):
        used = "hops are counted" if weight is None else f"{weight!r} is taken as lengths"
        warn(f"the graph was read with the lengths {name!r}, but {used}; pass weight={name!r}")


def about_amounts(vertices: Labels, **arguments: Any) -> None:
    for argument, chosen in arguments.items():
        if isinstance(chosen, Mapping):
            has_amounts = any(isinstance(x, numbers.Real) for x in chosen.values())
            used = "its keys count, and each alike"
        elif is_series(chosen) and chosen.dtype.kind in "fiu":
            is_named = chosen.index.name is not None or chosen.index.dtype.kind not in "iu"
            has_amounts = is_named and all(label in vertices for label in chosen.index)
            used = "its values are taken as labels"
        else:
            continue
        if has_amounts and len(chosen) and not masks.is_mask(chosen):
            warn(
                f"{argument} maps vertices to amounts, which are ignored: {used}; "
                "to weigh the pairs, pass demand=Gravity(origins, destinations)"
            )


def about_halving(graph: EdgeList, demand: Any) -> None:
    """Warn that trips count half on an undirected graph. A rule without amounts has no trips."""
    has_trips = demand is not None and not isinstance(demand, Between)
    if isinstance(demand, Gravity):
        has_trips = demand.constrained or not (demand.origins is demand.destinations is None)
    if has_trips and not graph.directed:
        warn(
            "on an undirected graph each trip counts half; to count the demand whole, use a "
            "directed graph with an arc each way, from "
            f"{option('both_ways', True, of='read_graph')} or NetworkX's G.to_directed()"
        )


def about_routing(host: Host, demand: Demand, unrouted: float) -> None:
    if missing := host.n_without_length:
        warn(f"{missing:,} of {len(host.tails):,} edges have no length, and count as 1")
    if unrouted:
        total = demand.sent_by_each().sum()
        warn(f"{unrouted:,.8g} of {total:,.8g} trips have no path, and load nothing")
