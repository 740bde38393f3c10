"""A file's graph as a NetworkX graph, which remembers its rows."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import repeat
from types import NoneType
from typing import Any

import networkx as nx
import numpy as np

from ..adapters import captions, units
from ..adapters.networkx import ORIGIN
from ..tables import merging, numbers
from ..tables.edge_table import EdgeTable
from ..tables.errors import TableError
from ..tables.graph import TableGraph

_NUMBER = int | float | np.floating


def build(graph: TableGraph) -> Any:
    table = graph.table
    names = table.labels()
    G = nx.DiGraph() if graph.directed else nx.Graph()
    parts: list[Any] = [map(names.__getitem__, x.tolist()) for x in (graph.tails, graph.heads)]
    if graph.keeps_apart:
        G = nx.MultiDiGraph() if graph.directed else nx.MultiGraph()
        parts.append(graph.keys(merging.count_parallels(graph.tails, graph.heads, graph.directed)))
    G.graph.update(table.graph_data)
    G.graph.pop("no_through", None)  # some other program's attribute
    if table.no_through:
        G.graph["no_through"] = [names[i] for i in table.no_through]
    if table.zone_nodes:
        zones = table.zone_nodes.items()
        G.graph["zone_nodes"] = {zone: [names[i] for i in some] for zone, some in zones}
    G.add_nodes_from(names)
    for i, own in table.vertex_data.items():
        G.nodes[names[i]].update(own)
    edges, attributes = list(zip(*parts, strict=True)), _attributes(graph)
    data = _merged(graph, attributes)
    for edge, own in zip(edges, data, strict=True):  # twice as quick as a multigraph's bulk method
        G.add_edge(*edge)
        G.get_edge_data(*edge).update(own)
    setattr(G, ORIGIN, _origin(graph, names, edges, attributes))
    return G


def _origin(
    graph: TableGraph, names: list[Any], edges: list[Any], attributes: dict[str, list[Any]]
) -> dict[str, Any]:
    """What the graph remembers of its table. Any number of merged rows may become the length."""
    merged, table = None, graph.table
    if graph.merged and not graph.options.repeats:
        merged = {
            name: numbers.from_values(values, None, str)
            for name, values in attributes.items()
            if all(x is None or isinstance(x, _NUMBER) for x in values)
        }
    vertices = table.vertex_rows(names)
    has_aliases = table.is_table or graph.options.label is not None
    return {
        "edges": graph.edge_rows(edges).as_dict(),
        "vertices": vertices and vertices.as_dict(),
        "aliases": {alias: names[i] for alias, i in table.aliases.items() if has_aliases},
        "merged": merged,
        "file": graph.file,
        "lengths": graph.length_name(),
        "units": units.of_columns(table),
        "merged_streets": captions.merged_streets(graph),
    }


def _attributes(graph: TableGraph) -> dict[str, list[Any]]:
    """Each attribute's value for each listed edge."""
    table, name = graph.table, graph.length_name()
    attributes = {column: _attribute(table, column) for column in table.columns}
    lengths = graph.listed_lengths()
    if graph.column is not None and lengths is not None and name is not None:
        cells = table.cells(graph.column)
        if graph.options.weight is not None:
            del attributes[graph.column]
        attributes[name] = [  # a frame's float32 stays one
            cell if cell is None or (isinstance(cell, np.floating) and cell == length) else length
            for cell, length in zip(cells, lengths.tolist(), strict=True)
        ]
    for alias, column in table.column_aliases.items():
        if not alias.isdecimal() and column in attributes:
            attributes.setdefault(alias, attributes[column])
    return attributes


def _attribute(table: EdgeTable, column: str) -> list[Any]:
    """A column, as numbers if it holds only those. An empty cell is NaN, never a length of 1."""
    cells = table.cells(column)
    if not any(issubclass(kind, str) for kind in set(map(type, cells))):
        return cells
    texts = {cell for cell in cells if isinstance(cell, str)} - {""}
    if texts and all(map(numbers.is_number, texts)):
        with suppress(TableError):  # ambiguous, but text is refused where it is used as a length
            values = zip(cells, table.numbers(column).tolist(), strict=True)
            return [None if cell is None else value for cell, value in values]
    return cells


def _merged(graph: TableGraph, attributes: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """The attributes of each edge: the least of each number, and the text of its shortest row."""
    if not (graph.merged or graph.options.repeats):
        kinds = {kind for values in attributes.values() for kind in set(map(type, values))}
        if kinds and NoneType not in kinds:
            listed = list(
                map(dict, map(zip, repeat(attributes), zip(*attributes.values(), strict=True)))
            )
            return [listed[i] for i in graph.edge_of_listed.argsort().tolist()]
    data: list[dict[str, Any]] = [{} for _ in graph.tails]
    lengths = graph.listed_lengths() if graph.merged else None
    order = np.arange(len(graph.table.tails)) if lengths is None else lengths.argsort(kind="stable")
    listings = list(zip(graph.edge_of_listed[order].tolist(), order.tolist(), strict=True))
    for name, values in attributes.items():
        merged: dict[int, Any] = {}
        for edge, i in listings:
            merged[edge] = _least(merged[edge], values[i]) if edge in merged else values[i]
        for edge, value in merged.items():
            if value is not None:
                data[edge][name] = value
    if graph.options.repeats:
        for own, strength in zip(data, graph.strengths().tolist(), strict=True):
            own[graph.column or "repeats"], own[str(graph.length_name())] = strength, 1 / strength
    return data


def _least(old: Any, new: Any) -> Any:
    """The lesser of two merged values. What is not a number stays, to be refused as a length."""
    if old is new:
        return old
    pair = [1 if value is None else value for value in (old, new)]
    if all(isinstance(value, _NUMBER) for value in pair):
        return math.nan if any(value != value for value in pair) else min(pair)
    return new if isinstance(pair[0], _NUMBER) else old
