"""The command's graph and options, and the line that says what was read."""

from __future__ import annotations

import math
import secrets
from argparse import Namespace
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

import cobetweenness as cb

from .._utils.formatting import count
from ..adapters.table import TableHost
from ..files import explanation, reading, turns
from ..files.builder import Builder
from ..files.options import ReadOptions
from ..tables.graph import TableGraph
from ..tables.reading import apply_options
from . import jobs, routes, traffic
from .messages import tell
from .names import vertices


class Loaded(NamedTuple):
    host: TableHost
    options: dict[str, Any]  # for the measures
    congestion: routes.Columns  # what an equilibrium adds to each listed edge

    def betweenness(self, of_edges: bool) -> np.ndarray:
        """The load of all paths on each vertex or edge, normalized as the matrix's diagonal is."""
        loads, n = cb.flows(self.host, **self.options), len(self.host.vertices)
        if of_edges:
            return np.asarray(loads.edges)
        if self.options["normalized"] and "endpoints" not in self.options and n > 2:
            return np.asarray(loads.vertices) * n / (n - 2)
        return np.asarray(loads.vertices)


def load(args: Namespace) -> Loaded:
    host = _network(args)
    seed = secrets.randbits(64) if args.seed is None else args.seed  # the same for all calls
    options: dict[str, Any] = {
        "weight": host.graph.lengths(),
        "cutoff": args.cutoff,
        "normalized": args.normalized,
        **({"endpoints": True} if args.endpoints else {}),  # the measures of edges have none
        **traffic.options(args, host),
        "no_through": None if args.no_through is None else vertices(args.no_through, host),
        "turns": args.turns and _turns(args, host),
        "parallel_edges": args.parallel_edges,
        "bend": args.bend,
        "split": args.split,
        "k": args.sample,
        "seed": seed,
        "n_jobs": args.jobs,
    }
    options["weight"] = routes.weight(args, host, options)
    if (
        args.demand
        and args.capacity is None
        and args.job
        not in (
            jobs.EXPLAIN,
            jobs.FLOWS,
            jobs.REROUTE,
            jobs.WORST_CLOSURES,
        )
    ):
        # Only flows and closures warn of trips that have no path, and hops tell that soonest.
        cb.flows(
            host, **{name: options[name] for name in ("demand", "no_through", "turns", "n_jobs")}
        )
    return Loaded(host, options, routes.congestion(args, options["weight"]))


def _turns(args: Namespace, host: TableHost) -> dict[Any, float]:
    found, doubts = turns.read(args.turns, host, args.turn_penalty, host.options)
    n_banned = sum(cost == math.inf for cost in found.values())
    tell(f"{args.turns}: {n_banned:,} banned turns, {len(found) - n_banned:,} with a penalty")
    for warning in doubts:
        tell(f"warning: {args.turns}: {warning}")
    return found


def _network(args: Namespace) -> TableHost:
    given = vars(args).keys() & {field.name for field in fields(ReadOptions)}
    keeps_cells = bool(
        args.job is jobs.EXPLAIN or args.annotate or (args.candidates and args.edges)
    )
    request = ReadOptions(**{name: getattr(args, name) for name in given}, keeps_cells=keeps_cells)
    request.has_turns = args.turns is not None
    found = _example(args.example, request) if args.example else reading.read(args.file, request)
    facts = explanation.facts(found, with_zones=args.no_through is None)
    if args.sample:
        facts.append(f"estimating from {count(args.sample, 'sources')}")
    name = "standard input" if args.file == "-" else args.file or args.example
    tell(f"{name}: {', '.join(facts)}")
    for warning in found.warnings:
        tell(f"warning: {warning}")
    return TableHost(found)


def _example(name: str, request: ReadOptions) -> TableGraph:
    graph, builder = getattr(cb.datasets, name)(), Builder()
    for vertex, data in graph.nodes(data=True):
        builder.vertex(str(vertex), None, data)
    for u, v, data in graph.edges(data=True):
        builder.edge(str(u), str(v), None, data)
    records = builder.finish()
    records.shown = list(graph)  # the karate club's are numbers, also in JSON
    apply_options(records, request)
    return TableGraph(records, request, graph.name)
