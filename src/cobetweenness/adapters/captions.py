"""The attributes that name a graph's vertices and edges in pictures, or group its vertices."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..tables.graph import TableGraph

Columns = dict[Any, Sequence[Any]]  # for each attribute, a value or None for each vertex

_STREETS = (
    "name", "street", "street_name", "streetname", "st_name", "stname", "road_name", "roadname",
    "full_name", "fullname", "link_name",
)  # fmt: skip
_NO_GROUPS = {"x", "y", "x_coord", "y_coord", "lon", "lat", "pos", "viz", "graphics", "geometry"}
_QUOTED = re.compile("'([^']*)'" + '|"([^"]*)"')


def may_group(key: Any) -> bool:
    """Whether an attribute can group vertices. Positions cannot, and are stored elsewhere."""
    return str(key).lower() not in _NO_GROUPS


def columns_of(data: Sequence[Mapping[Any, Any]]) -> Columns:
    keys = dict.fromkeys(chain.from_iterable(data))
    return {key: [attributes.get(key) for attributes in data] for key in keys if may_group(key)}


def of_vertices(columns: Columns) -> list[str] | None:
    """The values of `label`, unless so many repeat that they are classes and not names."""
    key = next((key for key in columns if isinstance(key, str) and key.lower() == "label"), None)
    if key is None:
        return None
    captions = [x if isinstance(x, str) else "" for x in columns[key]]
    return captions if 2 * len(set(captions) - {""}) > len(captions) else None


def street_key(keys: Iterable[Any]) -> Any:
    """The attribute that names the edges, or None."""
    known = {key.lower(): key for key in keys if isinstance(key, str)}
    return next((known[name] for name in _STREETS if name in known), None)


def street_names(value: Any) -> list[str]:
    """The names of an edge's street. OSMnx gives a list of them, or in files that list's repr."""
    if isinstance(value, str) and value.startswith(("['", '["')) and value.endswith("]"):
        value = ["".join(found) for found in _QUOTED.findall(value)]
    listed = value if isinstance(value, list | tuple) else [value]
    return [x.strip() for x in listed if isinstance(x, str) and x.strip() not in ("", "NaN")]


def street_text(value: Any) -> str:
    return " / ".join(street_names(value))


def merged_streets(graph: TableGraph) -> list[str]:
    """The streets with a row that was merged with a parallel row which lacks that name."""
    key = street_key(graph.table.columns) if graph.merged else None
    if key is None:
        return []
    first: dict[int, set[str]] = {}
    found: set[str] = set()
    for edge, cell in zip(graph.edge_of_listed.tolist(), graph.table.cells(key), strict=True):
        names = set(street_names(cell))
        found |= names ^ first.setdefault(edge, names)
    return sorted(found)
