"""--close, --close-edge and --close-row: how the loads change."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..adapters.edge_choice import TableRows
from ..adapters.table import TableHost
from ..measures.closures import reroute
from ..results.rerouting import Rerouting, summary_of
from . import loads
from .inputs import Loaded
from .messages import edges, tell, vertices
from .outputs import Outputs, Table, by_item


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    named = TableRows(_checked(args.close_row or [], host), edges(args.close_edge or [], host))
    closed = vertices(args.close or [], host)
    result = reroute(host, closed=closed, closed_edges=named, **options)
    tell(summary_of(result))
    if outputs.trips:
        columns = "origin", "destination", "trips", "added_length", "effect"
        outputs.trips.write_csv(columns, _delays(result), host.directed)
    changes = result.edges if args.edges else result.vertices
    table = by_item(["value"], list(changes.items()), args.edges)
    return loads.write(args, host, outputs, result, table, "load_change")


def _checked(rows: list[int], host: TableHost) -> np.ndarray:
    records = host.table
    assert records.sheet is not None
    for row in set(rows).difference(records.row_numbers().tolist()):
        cause = f"the {records.sheet.height:,} rows count from 0"
        if row < records.sheet.height:
            cause = "it was left out, as by --where"
        raise ValueError(f"--close-row: row {row} gives no edge; {cause}")
    return np.array(rows, int)


def _delays(result: Rerouting) -> Iterator[tuple[Any, ...]]:
    for origin, destination, trips, added in result.delays():
        effect = ("", "stranded") if added == math.inf else (added, "delayed")
        yield origin, destination, trips, *effect
