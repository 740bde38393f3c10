"""A file's graph as a NetworkX graph, which remembers its rows."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import repeat
from types import NoneType
from typing import Any

import networkx as nx
import numpy as np

from ..adapters.arrays import count_parallels, usable_keys
from ..adapters.networkx import ORIGIN
from ..tables import numbers
from ..tables.edge_table import EdgeTable
from ..tables.errors import TableError
from ..tables.graph import TableGraph

_NUMBER = int | float | np.floating


def build(found: TableGraph) -> Any:
    records = found.table
    names = [records.originals.get(name, name) for name in records.names]
    graph = nx.DiGraph() if found.directed else nx.Graph()
    parts: list[Any] = [map(names.__getitem__, x.tolist()) for x in (found.tails, found.heads)]
    if found.keeps_apart:
        graph = nx.MultiDiGraph() if found.directed else nx.MultiGraph()
        ends = found.tails, found.heads, found.directed
        parts.append(usable_keys(found.own_keys(), *ends) or count_parallels(*ends))
    graph.graph.update(records.graph_data)
    graph.graph.pop("no_through", None)  # some other program's attribute
    if records.no_through:
        graph.graph["no_through"] = [names[i] for i in records.no_through]
    if records.zone_nodes:
        zones = records.zone_nodes.items()
        graph.graph["zone_nodes"] = {zone: [names[i] for i in some] for zone, some in zones}
    graph.add_nodes_from(names)
    for i, own in records.vertex_data.items():
        graph.nodes[names[i]].update(own)
    edges, attributes = list(zip(*parts, strict=True)), _attributes(found)
    data = _merged(found, attributes)
    for edge, own in zip(edges, data, strict=True):  # twice as quick as a multigraph's bulk method
        graph.add_edge(*edge)
        graph.get_edge_data(*edge).update(own)
    setattr(graph, ORIGIN, _origin(found, names, edges, attributes))
    return graph


def _origin(
    found: TableGraph, names: list[Any], edges: list[Any], attributes: dict[str, list[Any]]
) -> dict[str, Any]:
    """With each number of the merged rows, since any may become the length."""
    merged, records = None, found.table
    if found.merged and not found.options.repeats:
        merged = {
            name: numbers.from_values(values, None, str)[found.listed]
            for name, values in attributes.items()
            if all(x is None or isinstance(x, _NUMBER) for x in values)
        }
    vertices = found.vertex_rows(names)
    has_aliases = records.is_table or found.options.label is not None
    return {
        "edges": found.edge_rows(edges).as_dict(),
        "vertices": vertices and vertices.as_dict(),
        "aliases": {alias: names[i] for alias, i in records.aliases.items() if has_aliases},
        "merged": merged,
        "file": found.file,
        "lengths": found.length_name(),
    }


def _attributes(found: TableGraph) -> dict[str, list[Any]]:
    """For each record."""
    records, name = found.table, found.length_name()
    attributes = {column: _attribute(records, column) for column in records.columns}
    if found.column is not None and found.amounts is not None and name is not None:
        lengths = found.amounts if found.options.strength is None else 1 / found.amounts
        cells = records.cells(found.column)
        if found.options.weight is not None:
            del attributes[found.column]
        attributes[name] = [  # a frame's float32 stays one
            cell if cell is None or (isinstance(cell, np.floating) and cell == length) else length
            for cell, length in zip(cells, lengths.tolist(), strict=True)
        ]
    for alias, column in records.column_aliases.items():
        if not alias.isdecimal() and column in attributes:
            attributes.setdefault(alias, attributes[column])
    return attributes


def _attribute(records: EdgeTable, column: str) -> list[Any]:
    """Numbers if the column holds only those. An empty cell is NaN, never a length of 1."""
    cells = records.cells(column)
    if not any(issubclass(kind, str) for kind in set(map(type, cells))):
        return cells
    texts = {cell for cell in cells if isinstance(cell, str)} - {""}
    if texts and all(map(numbers.is_number, texts)):
        with suppress(TableError):  # ambiguous, but text is refused where it is used as a length
            values = zip(cells, records.numbers(column).tolist(), strict=True)
            return [None if cell is None else value for cell, value in values]
    return cells


def _merged(found: TableGraph, attributes: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """For each edge: the least of each number, and the text of its shortest row."""
    if not (found.merged or found.options.repeats):
        kinds = {kind for values in attributes.values() for kind in set(map(type, values))}
        if kinds and NoneType not in kinds:
            listed = list(
                map(dict, map(zip, repeat(attributes), zip(*attributes.values(), strict=True)))
            )
            return [listed[i] for i in found.listed[found.edge_of_listed.argsort()].tolist()]
    data: list[dict[str, Any]] = [{} for _ in found.tails]
    lengths = found.listed_lengths() if found.merged else None
    order = slice(None) if lengths is None else lengths.argsort(kind="stable")
    listings = list(
        zip(found.edge_of_listed[order].tolist(), found.listed[order].tolist(), strict=True)
    )
    for name, values in attributes.items():
        merged: dict[int, Any] = {}
        for edge, i in listings:
            merged[edge] = _least(merged[edge], values[i]) if edge in merged else values[i]
        for edge, value in merged.items():
            if value is not None:
                data[edge][name] = value
    if found.options.repeats:
        for own, strength in zip(data, found.strengths().tolist(), strict=True):
            own[found.column or "repeats"], own[str(found.length_name())] = strength, 1 / strength
    return data


def _least(old: Any, new: Any) -> Any:
    """For merged edges: the shorter length; but a bad one stays, to be refused when used."""
    if old is new:
        return old
    pair = [1 if value is None else value for value in (old, new)]
    if all(isinstance(value, _NUMBER) for value in pair):
        return math.nan if any(value != value for value in pair) else min(pair)
    return new if isinstance(pair[0], _NUMBER) else old
