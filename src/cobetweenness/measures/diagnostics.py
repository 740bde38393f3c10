"""Arguments that are valid, but may not mean what the caller thinks."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._utils.messages import option, warn
from .._utils.series import is_series
from ..adapters import masks
from ..adapters.host import Host
from ..adapters.labels import EdgeLabels, Labels
from ..engine.inputs import EdgeList, Floats
from ..engine.lengths import merge_parallel_edges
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
    if unrouted and demand.has_rows:  # what a rule cannot send has its own warning
        total = demand.sent_by_each().sum()
        warn(f"{unrouted:,.8g} of {total:,.8g} trips have no path, and load nothing")


def about_unsent(vertices: Labels, unsent: Floats, origins: Floats) -> None:
    if unsent.any():
        warn(
            f"{unsent.sum():,.8g} of {origins.sum():,.8g} trips are not sent, since their origins, "
            f"such as {vertices.names[int(unsent.argmax())]!r}, have no destination in reach; for "
            f"stray fragments, give {option('largest_component', True, of='read_graph')}"
        )


def about_merged_hops(graph: EdgeList, labels: EdgeLabels) -> None:
    """Warn if equally short parallel edges count as one next hop, where that can change a split."""
    table, n_tied = labels.table, np.ones(len(graph.tails))
    remedy = option("parallel_edges", "distinct")
    if table is not None and table.shares is not None:  # rows were merged as they were read
        merged = labels.table_positions()[table.places[table.shares > 0]]
        n_tied = np.bincount(merged[merged >= 0], minlength=len(n_tied)).clip(1)
        remedy = option("parallel_edges", "distinct", of="read_graph")
    edges = (graph.tails != graph.heads).nonzero()[0]
    if graph.merge_parallel:
        shortest, links, portions = merge_parallel_edges(graph, edges)
        n_tied[shortest], edges = np.bincount(links, n_tied[edges] * (portions > 0)), shortest
    starts = [graph.tails] if graph.directed else [graph.tails, graph.heads]
    fewest = np.full(graph.n, np.inf)
    for vertices in starts:
        np.minimum.at(fewest, vertices[edges], n_tied[edges])
    uneven = edges[np.any([n_tied[edges] > fewest[x[edges]] for x in starts], axis=0)]
    if len(uneven):
        warn(
            f"equally short parallel edges, such as {labels.names[uneven[0]]!r}, are merged and "
            f"count as one next hop; a router counts each, as {remedy} does"
        )
