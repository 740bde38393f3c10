"""Files of trips: TNTP's, long tables, square matrices, OMX, and a graph's own demands."""

from __future__ import annotations

from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .._utils import gc_pause
from .._utils.messages import option
from .._utils.series import is_table
from ..adapters.zones import Trips
from ..tables import amounts
from ..tables.edge_table import EdgeTable
from . import frames, omx
from .errors import FileError
from .options import ReadOptions
from .reading import read_edges
from .side_files import for_side_file, naming_side_file
from .source import Source
from .writing import unguarded


class DemandTable(NamedTuple):
    trips: Trips  # without the rows that have none
    column: str
    warnings: list[str]


def read(
    path: Any, amount: str | None = None, encoding: str | None = None, lookup: str | None = None
) -> DemandTable:
    options = ReadOptions(weight=amount, directed=True, two_mode=False, is_network=False)
    with naming_side_file(path), gc_pause.paused():
        source = None if is_table(path) else Source.beside(path, encoding)
        if source is not None and omx.recognizes(source):
            return DemandTable(*omx.read(source, amount, lookup))
        if lookup is not None:
            raise FileError(f"{option('lookup')} is for OMX files")
        table = frames.read(path, options) if source is None else read_edges(source, options)
        ids = None
        if "demands" in table.graph_data and amount is None:
            ids = _take_demands(table)
        column = choose_column(table, amount, option("amount"))
        trips = Trips.of(table, table.amounts(column))
    if not table.originals:
        trips = trips._replace(names=list(map(unguarded, trips.names)), ids=ids)
    return DemandTable(trips, column, list(map(for_side_file, table.warnings)))


def _take_demands(table: EdgeTable) -> list[str]:
    """Put a graph's attribute `demands`, {source: {target: amount}}, in the place of its edges.

    An undirected graph that lists each pair once means both ways, as SNDlib's do. Returns the
    vertices' ids.
    """
    demands = table.graph_data["demands"]
    if not isinstance(demands, dict) or not all(isinstance(x, dict) for x in demands.values()):
        raise FileError("its demands must have the form {source: {target: amount}}")
    known = {name: i for i, name in enumerate(table.names)} | table.aliases
    for name in chain(demands, *demands.values()):
        if name not in known:
            raise FileError(f"its demands name {name!r}, which is none of the nodes")
    trips = {(known[s], known[t]): x for s, row in demands.items() for t, x in row.items()}
    if not table.directed and not any(s != t and (t, s) in trips for s, t in trips):
        trips |= {(t, s): amount for (s, t), amount in trips.items()}
    table.tails, table.heads = np.array(list(trips), np.int32).reshape(-1, 2).T
    table.columns = {"demand": ["" if x is None else x for x in trips.values()]}
    table.arcs = table.lines = None
    return list(table.aliases) or table.names


def choose_column(table: EdgeTable, asked: str | None, remedy: str) -> str:
    """The column of trips or loads. `remedy` is the option that an error suggests."""
    if asked is not None:
        return table.find_column(asked)
    return amounts.choose(list(table.columns), table.numeric_columns(), remedy)
