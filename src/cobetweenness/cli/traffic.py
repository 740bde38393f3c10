"""Which pairs count: the command's demand, rules, sources and targets."""

from __future__ import annotations

import math
from argparse import Namespace
from pathlib import Path
from typing import Any

from .. import Between, Gravity
from .._utils.formatting import count
from .._utils.series import text_of
from ..adapters import nearest, per_vertex, zones
from ..adapters.table import TableHost
from ..files import columnar, demand, layers
from ..files.errors import about, naming
from ..files.options import ReadOptions
from ..files.source import Source
from ..tables import numbers
from ..tables.errors import TableError
from .arguments import file_and_layer
from .messages import tell
from .names import find_column, vertices_or_values


class _Column(dict[Any, Any]):
    name: str  # as a Series has one, for the result's description


def options(args: Namespace, host: TableHost) -> dict[str, Any]:
    found = {"demand": _demand(args, host)}
    for name in ("sources", "targets"):
        words = getattr(args, name)
        found[name] = None if words is None else vertices_or_values(words, host, f"--{name}")
        if words is not None:
            tell(count(len(set(found[name])), name))
    return found


def _demand(args: Namespace, host: TableHost) -> Any:
    if args.between is not None:
        column = find_column(args.between, host, "--between")
        groups = [x for x in host.vertex_attribute(column) if not per_vertex.is_missing(x)]
        tell(
            f"pairs between {len(set(map(text_of, groups))):,} groups of {column!r}; "
            f"{len(host.vertices) - len(groups):,} vertices have none"
        )
        return Between(column)
    if args.is_gravity:
        origins = _sizes(args.origins, args.origins_layer, host, "--origins")
        destinations = _sizes(args.destinations, args.destinations_layer, host, "--destinations")
        return Gravity(origins, destinations, args.decay, args.constrained)
    return _trips(args, host) if args.demand else None


def _sizes(column: str | None, layer: str | None, host: TableHost, option: str) -> Any:
    if layer is None:
        if column and Path(file_and_layer(column)[0]).suffix in (*layers.TITLES, ".parquet"):
            raise ValueError(f"{option} names a column; for a layer, give {option}-layer")
        return column and _numbers(find_column(column, host, option), host)
    path, name = file_and_layer(layer)
    source = Source(path)
    try:
        if layers.suffix_of(source):
            frame = layers.load(source, ReadOptions(relation=name), layers.PLACES).frame
        elif sheet := columnar.open_sheet(source):
            frame = columnar.as_layer(sheet)
        else:
            raise ValueError(f"{path} is no {layers.FORMATS}, and no GeoParquet")
    except TableError as error:
        cause = (
            str(error).replace("with --relation", f"as {path}:LAYER").removeprefix("--relation ")
        )
        raise ValueError(about(path, cause)) from None
    if not nearest.is_layer(frame):
        raise ValueError(about(layer, "that layer has no geometry"))
    tell(f"{layer}: {count(len(frame), option[2:])}, each at its nearest junction")
    return frame if column is None else (frame, column)


def _numbers(column: str, host: TableHost) -> dict[Any, Any]:
    """Text such as 1,200 is read as a table's numbers are; the rule names whatever else is left."""
    cells, names = host.vertex_attribute(column), host.vertices.names
    decimal = host.options.decimal
    values = numbers.from_values(cells, decimal, lambda i: f"{column!r} of {names[i]!r}").tolist()
    sizes = _Column(
        (name, value if isinstance(cell, str) and not math.isnan(value) else cell)
        for name, cell, value in zip(names, cells, values, strict=True)
    )
    sizes.name = column
    return sizes


def _trips(args: Namespace, host: TableHost) -> zones.PlacedTrips:
    encoding = host.options.encoding
    trips, column, doubts = demand.read(
        args.demand, args.demand_column, encoding, args.demand_lookup
    )
    with naming(args.demand):
        placed = zones.place(trips, host, args.demand_by)
    facts = [f"{trips.amounts.sum():,.8g} trips", f"amount column {column!r}", *placed.notes]
    tell(f"{args.demand}: {', '.join(facts)}")
    for warning in doubts + placed.warnings:
        tell(f"warning: {args.demand}: {warning}")
    return placed._replace(file="" if args.demand == "-" else Path(args.demand).name)
