"""A file's graph for the command, which never builds a NetworkX graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..spatial.places import Places, find_in_dicts
from ..tables import numbers
from ..tables.frame import FrameSheet
from ..tables.graph import TableGraph
from ..tables.rows import RowMap
from . import captions
from .arrays import ArrayHost
from .captions import Columns


class TableHost(ArrayHost):
    """Vertices go by the names that people are shown, and by their ids."""

    def __init__(self, graph: TableGraph) -> None:
        self.graph, self.table, self.options = graph, graph.table, graph.options
        records = graph.table
        aliases = records.aliases
        if records.shown is not None:
            aliases = {name: i for i, name in enumerate(records.names)}
        names = records.shown or records.names
        super().__init__(names, graph.tails, graph.heads, graph.directed, aliases=aliases)
        self.vertices.table = graph.vertex_rows(names)
        self.simple, self.habit = not graph.keeps_apart, graph.options.parallel_edges or "merge"

    def no_through(self) -> list[Any]:
        return [self.vertices.names[i] for i in self.graph.table.no_through]

    def zone_nodes(self) -> Mapping[str, list[Any]]:
        names, zones = self.vertices.names, self.graph.table.zone_nodes
        return {zone: [names[i] for i in members] for zone, members in zones.items()}

    @cached_property
    def _vertex_data(self) -> list[dict[str, Any]]:
        data = self.graph.table.vertex_data
        return [data.get(i, {}) for i in range(len(self.vertices))] if data else []

    def places(self) -> Places | None:
        return find_in_dicts(self._vertex_data, self.graph.table.graph_data.get("crs"))

    def vertex_columns(self) -> Columns:
        return captions.columns_of(self._vertex_data)

    def captions(self, columns: Columns) -> Sequence[str] | None:
        is_named = self.graph.options.label is not None or self.graph.table.shown is not None
        return None if is_named else super().captions(columns)

    def title(self) -> str:
        return self.graph.file

    def length_name(self, weight: Any) -> str | None:
        return self.graph.length_name()

    def streets(self) -> Sequence[Any] | None:
        return self._per_edge(captions.street_key(self.graph.table.columns))

    def shapes(self) -> Sequence[Any] | None:
        return self._per_edge("geometry")

    def _per_edge(self, column: str | None) -> list[Any] | None:
        if column not in self.graph.table.columns:
            return None
        cells = self.graph.table.cells(column)
        return [cells[i] for i in self.graph.shortest_records().tolist()]

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        return [self._vertex_data[i] for i in vertices.tolist()] if self._vertex_data else None

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        """Of merged rows, those of the shortest."""
        records = self.graph.table
        columns = {name: records.cells(name) for name in records.columns}
        if not isinstance(records.sheet, FrameSheet):  # a layer's have their types
            columns = {name: numbers.typed_cells(x, records.decimal) for name, x in columns.items()}
        return [
            {
                name: cells[i]
                for name, cells in columns.items()
                if cells[i] is not None and cells[i] != ""
            }
            for i in self.graph.shortest_records()[edges].tolist()
        ]

    def own_keys(self) -> Sequence[Any] | None:
        return self.graph.own_keys()

    def edge_rows(self, names: Sequence[Any]) -> RowMap:
        return self.graph.edge_rows(names)
