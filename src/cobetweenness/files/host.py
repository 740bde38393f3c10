"""A file's graph for the command, which never builds a NetworkX graph."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..adapters import captions
from ..adapters.arrays import ArrayHost
from ..adapters.captions import Columns
from ..spatial.places import Places, find_in_dicts
from ..tables import numbers
from ..tables.frame import FrameSheet
from ..tables.rows import RowMap
from .graph import FileGraph


class FileHost(ArrayHost):
    """Vertices go by the names that people are shown, and by their ids."""

    def __init__(self, graph: FileGraph) -> None:
        self.graph, records = graph, graph.records
        aliases = records.aliases
        if records.shown is not None:
            aliases = {name: i for i, name in enumerate(records.names)}
        names = records.shown or records.names
        super().__init__(names, graph.tails, graph.heads, graph.directed, aliases=aliases)
        self.vertices.table = graph.vertex_rows(names)
        self.simple, self.habit = not graph.keeps_apart, graph.request.parallel_edges or "merge"

    def no_through(self) -> list[Any]:
        return [self.vertices.names[i] for i in self.graph.records.no_through]

    def zone_nodes(self) -> Mapping[str, list[Any]]:
        names, zones = self.vertices.names, self.graph.records.zone_nodes
        return {zone: [names[i] for i in members] for zone, members in zones.items()}

    @cached_property
    def _vertex_data(self) -> list[dict[str, Any]]:
        data = self.graph.records.vertex_data
        return [data.get(i, {}) for i in range(len(self.vertices))] if data else []

    def places(self) -> Places | None:
        return find_in_dicts(self._vertex_data, self.graph.records.graph_data.get("crs"))

    def vertex_columns(self) -> Columns:
        return captions.columns_of(self._vertex_data)

    def captions(self, columns: Columns) -> Sequence[str] | None:
        is_named = self.graph.request.label is not None or self.graph.records.shown is not None
        return None if is_named else super().captions(columns)

    def title(self) -> str:
        return self.graph.file

    def length_name(self, weight: Any) -> str | None:
        return self.graph.length_name()

    def streets(self) -> Sequence[Any] | None:
        return self._per_edge(captions.street_key(self.graph.records.columns))

    def shapes(self) -> Sequence[Any] | None:
        return self._per_edge("geometry")

    def _per_edge(self, column: str | None) -> list[Any] | None:
        if column not in self.graph.records.columns:
            return None
        cells = self.graph.records.cells(column)
        return [cells[i] for i in self.graph.shortest_records().tolist()]

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        return [self._vertex_data[i] for i in vertices.tolist()] if self._vertex_data else None

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        """Of merged rows, those of the shortest."""
        records = self.graph.records
        columns = {name: records.cells(name) for name in records.columns}
        if not isinstance(records.sheet, FrameSheet):  # a layer's have their types
            columns = {name: typed_cells(x, records.decimal) for name, x in columns.items()}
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


def typed_cells(cells: list[Any], decimal: str | None) -> list[Any]:
    """Numbers, if the column holds only those, and no codes such as 007."""
    texts = {cell for cell in cells if isinstance(cell, str) and cell}
    values = {x: numbers.typed(x.replace(",", ".") if decimal == "," else x) for x in texts}
    if any(isinstance(value, str) or re.match(r"0\d", text) for text, value in values.items()):
        return cells
    return [values.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
