"""The command's graph, demand and names, and the line that says what was read."""

from __future__ import annotations

import csv
import sys
from argparse import Namespace
from dataclasses import fields
from typing import Any, NamedTuple

from .. import datasets
from ..adapters.host import Host
from ..adapters.labels import label_text
from ..engine.inputs import Floats
from ..files import demand, reading
from ..files.graph import FileGraph
from ..files.records import Builder
from ..files.request import Request


class Loaded(NamedTuple):
    host: Host
    lengths: Floats | None


def tell(message: str) -> None:
    print(label_text(message, printable=True), file=sys.stderr)


def load(args: Namespace) -> Loaded:
    request = Request(**{field.name: getattr(args, field.name) for field in fields(Request)})
    found = _example(args.example, request) if args.example else reading.read(args.file, request)
    facts = [
        f"{len(found.records.names):,} vertices",
        f"{len(found.tails):,} edges",
        "directed" if found.directed else "undirected",
        _lengths_used(found),
        f"{found.merged:,} merged rows",
        *found.notes,
    ]
    if args.sample:
        facts.append(f"estimating from {args.sample:,} sources")
    name = "standard input" if args.file == "-" else args.file or args.example
    tell(f"{name}: {', '.join(facts)}")
    for warning in found.warnings:
        tell(f"warning: {warning}")
    return Loaded(found.to_host(), found.lengths())


def _example(name: str, request: Request) -> FileGraph:
    graph, builder = getattr(datasets, name)(), Builder()
    for vertex, data in graph.nodes(data=True):
        builder.vertex(str(vertex), None, data)
    for u, v, data in graph.edges(data=True):
        builder.edge(str(u), str(v), None, data)
    records = builder.finish()
    records.shown = list(graph)  # the karate club's are numbers, also in JSON
    return FileGraph(records, request)


def _lengths_used(found: FileGraph) -> str:
    if found.request.strength is not None:
        return f"lengths 1/{found.column!r}"
    if found.column is not None:
        return f"weight column {found.column!r}"
    unused = ", ".join(repr(x) for x in found.records.numeric_columns()[:8] if x != "id")
    return f"by hops (--weight or --strength could use {unused})" if unused else "by hops"


def read_demand(path: str) -> dict[tuple[Any, Any], float]:
    amounts, warnings = demand.read_demand(path)
    for warning in warnings:
        tell(f"warning: {path}: {warning}")
    return amounts


def vertices(words: list[str], host: Host) -> list[Any]:
    """A word that is no name itself may be a list with commas."""
    names: list[str] = []
    for word in words:
        names += (
            [word] if word in host.vertices else next(csv.reader([word], skipinitialspace=True))
        )
    return [name for name in names if name]
