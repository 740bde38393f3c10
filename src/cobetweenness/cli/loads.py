"""A value for each vertex and edge, to every output that takes those."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

from ..adapters.table import TableHost
from ..files import writing
from ..results import Flows, Rerouting
from . import annotate, maps
from .outputs import Outputs, Table, largest_first, ranked


def write(
    args: Namespace,
    host: TableHost,
    outputs: Outputs,
    result: Flows | Rerouting,
    table: Table,
    name: str = "load",
) -> Table:
    """`table` has a row for each item, in the graph's order. Returns the rows to print."""
    values, draft = result.edges if args.edges else result.vertices, outputs.data
    sizes = abs(np.asarray(values))
    if draft and draft.is_layer:
        order = np.array(ranked(sizes, args.top), int)
        maps.write_items(draft, host, largest_first(table, sizes, args.top), order, args.edges)
    elif draft and draft.suffix == ".csv":
        draft.write_csv(*largest_first(table, sizes, args.top), host.directed)
    elif draft and draft.suffix == ".npz":
        writing.write_npz(draft.path, list(values), values=np.asarray(values))
    elif draft:
        writing.write_loads_graphml(draft.path, result.vertices, result.edges, host, name)
    outputs.show(result, edges=args.edges)
    if outputs.rows:
        annotate.write(outputs.rows, host, values, args.edges, name)
    return largest_first(table, sizes, args.top or 10)
