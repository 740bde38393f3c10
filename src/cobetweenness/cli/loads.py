"""The jobs that give each vertex or edge a load: flows, reroute and predict."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

import cobetweenness as cb

from ..adapters.edge_choice import TableRows
from ..files import measured, writing
from ..results.flows import data_of
from ..results.rerouting import summary_of
from . import annotate, maps, names
from .inputs import Loaded
from .messages import tell
from .outputs import Outputs, Table, by_item, largest_first


def flows(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded.host, loaded.options
    result = cb.flows(
        host,
        through=args.through and names.vertices(args.through, host),
        through_edges=args.through_edge and names.edges(args.through_edge, host, args.match),
        match=args.match or "any",
        trips=outputs.trips is not None,
        **options,
    )
    data = data_of(result)
    tell(f"{data.title()}: a load of {result.total:,.10g}")
    if outputs.trips:
        columns = "origin", "destination", "trips"
        outputs.trips.write_table((columns, _trips(result)), host.directed)
    parts: dict[str, Any] = {"value": result}
    if len(data.loads.edges) > 1:
        parts |= {"upstream": result.upstream, "downstream": result.downstream}
    loads = {name: part.edges if args.edges else part.vertices for name, part in parts.items()}
    if not args.edges:
        loads |= {"origins": result.origins, "destinations": result.destinations}
    return _write(args, loaded, outputs, result, _table(loads, args.edges, loaded))


def reroute(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded.host, loaded.options
    rows = names.rows(args.close_row or [], host)
    result = cb.reroute(
        host,
        closed=names.vertices(args.close or [], host),
        closed_edges=TableRows(rows, names.edges(args.close_edge or [], host)),
        **options,
    )
    tell(summary_of(result))
    if outputs.trips:
        columns = "origin", "destination", "trips", "added_length", "effect"
        outputs.trips.write_table((columns, _delays(result)), host.directed)
    table = _table({"value": result.edges if args.edges else result.vertices}, args.edges, loaded)
    return _write(args, loaded, outputs, result, table, "load_change")


def predict(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded.host, loaded.options
    given = measured.read(args.measured, args.edges, args.load_column, host.options.encoding)
    result = cb.predict(host, given, edges=args.edges, **options)
    predicted, means = np.asarray(result), loaded.betweenness(args.edges)
    table = _table({"value": result, "mean": means}, args.edges, loaded)
    if outputs.data:
        listed = outputs.with_streets(largest_first(table, predicted, args.top), host, args.edges)
        outputs.data.write_table(listed, host.directed)
    if outputs.rows:
        annotate.write(outputs.rows, loaded, predicted, args.edges)
    outputs.show(result)
    return outputs.with_streets(largest_first(table, predicted, args.top or 10), host, args.edges)


def _table(columns: dict[str, Any], of_edges: bool, loaded: Loaded) -> Table:
    """A row for each vertex or edge. The column "value" holds `Values`, which give the labels."""
    cells = (np.asarray(values).tolist() for values in columns.values())
    rows = list(zip(columns["value"], *cells, strict=True))
    return by_item((list(columns), rows), of_edges, loaded.congestion)


def _trips(result: cb.Flows) -> Iterator[tuple[Any, Any, float]]:
    trips, labels = result.trips().tocoo(), list(result.vertices)
    cells = zip(trips.row.tolist(), trips.col.tolist(), trips.data.tolist(), strict=True)
    return ((labels[origin], labels[destination], amount) for origin, destination, amount in cells)


def _delays(result: cb.Rerouting) -> Iterator[tuple[Any, ...]]:
    for origin, destination, trips, added in result.delays():
        effect = ("", "stranded") if added == math.inf else (added, "delayed")
        yield origin, destination, trips, *effect


def _write(
    args: Namespace,
    loaded: Loaded,
    outputs: Outputs,
    result: cb.Flows | cb.Rerouting,
    table: Table,
    name: str = "load",
) -> Table:
    """Write every output and return the rows to print. `table` is in the graph's order."""
    values, draft = result.edges if args.edges else result.vertices, outputs.data
    host, sizes = loaded.host, abs(np.asarray(values))
    if draft and draft.is_layer:
        order = np.array(writing.ranked(sizes, args.top), int)
        maps.write_items(outputs, host, largest_first(table, sizes, args.top), order, args.edges)
    elif draft and (draft.suffix == ".csv" or draft.is_arrow):
        listed = outputs.with_streets(largest_first(table, sizes, args.top), host, args.edges)
        draft.write_table(listed, host.directed)
    elif draft and draft.suffix == ".npz":
        more = {x: np.asarray(y) for x, y in loaded.congestion.items() if args.edges}
        writing.write_npz(draft.path, list(values), values=np.asarray(values), **more)
    elif draft:
        of_edges = {name: result.edges} | loaded.congestion
        writing.write_loads_graphml(draft.path, result.vertices, of_edges, host, name)
    outputs.show(result, edges=args.edges)
    if outputs.rows:
        annotate.write(outputs.rows, loaded, values, args.edges, name)
    return outputs.with_streets(largest_first(table, sizes, args.top or 10), host, args.edges)
