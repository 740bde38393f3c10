"""Files of trips: TNTP's, long tables, square matrices, OMX, and a graph's own demands."""

from __future__ import annotations

from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .._utils import gc_pause
from .._utils.series import is_frame
from ..adapters.zones import Trips
from ..tables import amounts
from ..tables.edge_table import EdgeTable
from . import frames, omx
from .errors import FileError, naming
from .options import ReadOptions
from .reading import read_records
from .source import Source
from .writing import unguarded


class DemandTable(NamedTuple):
    trips: Trips  # without the rows that have none
    column: str
    warnings: list[str]


def read(path: Any, amount: str | None = None, encoding: str | None = None) -> DemandTable:
    request = ReadOptions(weight=amount, directed=True, two_mode=False, is_network=False)
    with naming(path), gc_pause.paused():
        source = None if is_frame(path) else Source.beside(path, encoding)
        if source is not None and omx.recognizes(source):
            return DemandTable(*omx.read(source, amount))
        records = frames.read(path, request) if source is None else read_records(source, request)
        ids = None
        if "demands" in records.graph_data and amount is None:
            ids = _take_demands(records)
        column = choose_column(records, amount, "--demand-column (in Python, amount=)")
        values = records.amounts(column)
        records.keep(values > 0)
    names = [records.originals.get(name, unguarded(name)) for name in records.names]
    ends = records.tails, records.heads
    trips = Trips(names, *ends, values[values > 0], records.headings, records.where, ids)
    return DemandTable(trips, column, records.warnings)


def _take_demands(records: EdgeTable) -> list[str]:
    """Put a graph's attribute `demands`, {source: {target: amount}}, in the place of its edges.

    An undirected graph that lists each pair once means both ways, as SNDlib's do. Returns the
    vertices' ids.
    """
    demands = records.graph_data["demands"]
    if not isinstance(demands, dict) or not all(isinstance(x, dict) for x in demands.values()):
        raise FileError("its demands must have the form {source: {target: amount}}")
    known = {name: i for i, name in enumerate(records.names)} | records.aliases
    for name in chain(demands, *demands.values()):
        if name not in known:
            raise FileError(f"its demands name {name!r}, which is none of the nodes")
    trips = {(known[s], known[t]): x for s, row in demands.items() for t, x in row.items()}
    if not records.directed and not any(s != t and (t, s) in trips for s, t in trips):
        trips |= {(t, s): amount for (s, t), amount in trips.items()}
    records.tails, records.heads = np.array(list(trips), np.int32).reshape(-1, 2).T
    records.columns = {"demand": ["" if x is None else x for x in trips.values()]}
    records.arcs = records.lines = None
    return list(records.aliases) or records.names


def choose_column(records: EdgeTable, asked: str | None, option: str) -> str:
    """The column of trips or loads."""
    if asked is not None:
        return records.find_column(asked)
    return amounts.choose(list(records.columns), records.numeric_columns(), option)
