"""Files of trips: TNTP's, long tables and square matrices."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .. import collector
from ..adapters import columns
from ..adapters.labels import Labels, nearest
from ..engine.inputs import Floats, Indices
from .errors import FileError, naming
from .reading import read_records
from .records import Records
from .request import Request
from .source import Source

# The likeliest first. A cost is never an amount, unless there is no other column.
_AMOUNTS = (
    "trips?|demand|volume|vehicles|veh|passengers|flow|load|traffic|[kmg]?bps|amount",
    "count|value|weight",
)
_COSTS = "length|dist(ance)?|cost|(travel)?time|minutes|km|year|hour|.*id"


class Trips(NamedTuple):
    names: list[Any]
    origins: Indices  # positions among the names
    destinations: Indices
    amounts: Floats
    column: str
    warnings: list[str]


def read(
    path: Any,
    amount: str | None = None,
    vertices: Labels | None = None,
    zone_nodes: Mapping[str, list[Any]] | None = None,
) -> Trips:
    """With `vertices`, the names are theirs. Rows without trips are dropped."""
    with naming(path), collector.paused():
        records = read_records(Source(path), Request(weight=amount, directed=True))
        column = choose_column(records, amount, "--demand-column (in Python, amount=)")
        amounts = records.amounts(column)
        records.keep(amounts > 0)
        trips = Trips(
            records.names,
            records.tails,
            records.heads,
            amounts[amounts > 0],
            column,
            records.warnings,
        )
        if vertices is None:
            return trips
        places = _locate(records, vertices, zone_nodes or {})
        return trips._replace(
            names=list(vertices.names),
            origins=places[records.tails],
            destinations=places[records.heads],
        )


def choose_column(records: Records, asked: str | None, option: str) -> str:
    """The column of trips or loads."""
    if asked is not None:
        return records.find_column(asked)

    def matching(pattern: str, names: list[str]) -> list[str]:
        return [name for name in names if re.fullmatch(pattern, columns.word(name))]

    names, numeric = list(records.columns), records.numeric_columns()
    others = [name for name in numeric if name not in matching(_COSTS, numeric)]
    choices = (names if len(names) == 1 else [], *(matching(x, names) for x in _AMOUNTS), others)
    likeliest = next(filter(None, choices), [])
    if len(likeliest) != 1:
        raise FileError(
            "it needs one column of amounts, such as source,target,trips; "
            f"choose among {numeric or names} with {option}"
        )
    return likeliest[0]


def _locate(records: Records, vertices: Labels, zone_nodes: Mapping[str, list[Any]]) -> Indices:
    """Each name's position. It is a zone if the header says so, or if no vertex has it."""
    by_text = {str(name): name for name in vertices.names}
    by_zone = any(re.search("zone|taz", columns.word(name)) for name in records.end_columns)
    places = np.full(len(records.names), -1, np.int32)
    for i in np.union1d(records.tails, records.heads).tolist():
        name = records.names[i]
        label = by_text.get(name, name)
        is_zone = bool(zone_nodes) and (by_zone or (name in zone_nodes and label not in vertices))
        found = zone_nodes.get(name, []) if is_zone else [label]
        found = [x for x in found if x in vertices]
        if len(found) > 1 and label in found:  # a centroid often has its zone's number
            found = [label]
        if len(found) != 1:
            where = records.where(int(((records.tails == i) | (records.heads == i)).argmax()))
            if found:
                raise FileError(
                    f"{where}: the zone {name!r} has {len(found)} nodes; give one of them the "
                    "node_type centroid"
                )
            kind, known = ("zone", list(zone_nodes)) if is_zone else ("vertex", vertices.names)
            hint = f"; the nearest is {nearest(name, known)!r}" if len(known) else ""
            raise FileError(f"{where}: unknown {kind} {name!r} in demand{hint}")
        places[i] = vertices.find(found[0])
    return places
