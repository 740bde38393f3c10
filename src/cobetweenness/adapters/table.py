"""The host of a table of edges: a frame that is passed as `G`, or the command's file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.series import is_series, plain_array
from ..spatial.places import Places, find_in_dicts
from ..tables import merging, numbers
from ..tables.arrow import ArrowSheet
from ..tables.graph import TableGraph
from ..tables.rows import RowMap
from ..tables.typed import TypedSheet
from . import captions, units
from .captions import Columns
from .host import Host, missing_attribute
from .labels import Labels


class TableHost(Host):
    """Vertices go by the names that people are shown, and by their ids.

    `frame` is the sheet of a frame that was passed as `G`. Its columns are then read only when
    they are needed, with the frame's own names and values.
    """

    def __init__(self, graph: TableGraph, frame: TypedSheet | None = None) -> None:
        self.graph, self.table, self.options, self._frame = graph, graph.table, graph.options, frame
        table, aliases = graph.table, graph.table.aliases
        if table.shown is not None:
            aliases = {name: i for i, name in enumerate(table.names)}
        labels = table.shown or table.labels()
        self.vertices = Labels(labels, aliases=aliases)
        self.vertices.table = table.vertex_rows(labels)
        self.directed, self.simple = graph.directed, not graph.keeps_apart
        self.habit = graph.options.parallel_edges or "merge"
        self.set_ends(graph.tails, graph.heads)

    def edge_names(self) -> Sequence[Any]:
        """(u, v) for each edge; or (u, v, key) if some edges have the same ends."""
        ends = self.tails, self.heads, self.directed
        if self.simple or not any(counts := merging.count_parallels(*ends)):
            return self.end_names()
        return self.end_names(self.graph.keys(counts))

    def edge_rows(self, names: Sequence[Any]) -> RowMap:
        return self.graph.edge_rows(names)

    def title(self) -> str:
        return self.graph.file

    def length_name(self, weight: Any) -> str | None:
        return self.graph.length_name() or super().length_name(weight)

    def attribute_units(self) -> Mapping[str, str]:
        return units.of_columns(self.table)

    def no_through(self) -> list[Any] | None:
        return [self.vertices.names[i] for i in self.table.no_through] or None

    def zone_nodes(self) -> Mapping[str, list[Any]]:
        names, zones = self.vertices.names, self.table.zone_nodes
        return {zone: [names[i] for i in members] for zone, members in zones.items()}

    @cached_property
    def _vertex_data(self) -> list[dict[str, Any]]:
        data = self.table.vertex_data
        return [data.get(i, {}) for i in range(len(self.vertices))] if data else []

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        return [self._vertex_data[i] for i in vertices.tolist()] if self._vertex_data else None

    def vertex_columns(self) -> Columns:
        return captions.columns_of(self._vertex_data)

    def captions(self, columns: Columns) -> Sequence[str] | None:
        is_named = self.options.label is not None or self.table.shown is not None
        return None if is_named else super().captions(columns)

    def places(self) -> Places | None:
        if self._frame is not None and self.table.layer is not None:
            return self.table.layer.places(self.table.names)
        return find_in_dicts(self._vertex_data, self.table.graph_data.get("crs"))

    def shapes(self) -> Sequence[Any] | None:
        if self._frame is not None and self.table.layer is not None:
            return list(self.table.layer.lines[self.table.pieces])
        return self._attribute("geometry") if "geometry" in self.table.columns else None

    def streets(self) -> Sequence[Any] | None:
        return self._streets

    def merged_streets(self) -> Set[str]:
        return frozenset(captions.merged_streets(self.graph))

    @cached_property
    def _streets(self) -> Sequence[Any] | None:
        key = captions.street_key(self._frame_columns or self.table.columns)
        return None if key is None else self._attribute(key)

    @cached_property
    def _frame_columns(self) -> dict[Any, int]:
        """The positions of the frame's columns other than the ends, by their names."""
        names = () if self._frame is None else self._frame.labels
        return {name: j for j, name in enumerate(names) if j not in self.table.ends.columns}

    def _attribute(self, name: Any, edges: Any = slice(None), typed: bool = False) -> list[Any]:
        """An attribute of some edges; of merged rows, the shortest's. `typed` parses numbers."""
        if self._frame is not None:
            values = self.table.per_edge(self._frame_columns[name], self._frame.values)
            return list(values[edges].tolist())
        cells = self.table.cells(name)
        cells = numbers.typed_cells(cells, self.table.decimal) if typed else cells
        return [cells[i] for i in self._shortest_listed[edges].tolist()]

    @cached_property
    def _shortest_listed(self) -> np.ndarray:
        return self.graph.shortest_listed()

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]]:
        """The attributes of these edges. A file's empty cells are left out."""
        is_text = not isinstance(self.table.sheet, TypedSheet)
        has_gaps_as_nan = isinstance(self.table.sheet, ArrowSheet)
        data: list[dict[Any, Any]] = [{} for _ in edges]
        for name in self._frame_columns or self.table.columns:
            for own, cell in zip(data, self._attribute(name, edges, is_text), strict=True):
                is_gap = has_gaps_as_nan and cell != cell
                if self._frame is not None or not (cell is None or cell == "" or is_gap):
                    own[name] = cell
        return data

    def is_labelled(self, series: Any) -> bool:
        is_by_row = self._frame is not None and _is_aligned(series, self._frame)
        return not is_by_row and super().is_labelled(series)

    def read_weight(self, weight: Any) -> Any:
        """For a frame, `weight` may name a column, or hold a value for each row."""
        sheet, table = self._frame, self.table
        if sheet is None:
            return weight
        if isinstance(weight, str | int):
            columns = sheet.labels
            j = columns.index(weight) if weight in columns else None
            if j is None and table.layer is not None and weight == "length":
                j = sheet.look_up("length")
                if j is None:
                    return table.layer.lengths()[table.pieces]
            if j is None:
                raise missing_attribute(weight, columns)
            return self._shared_among_parts(table.per_edge(j, sheet.values))
        if is_series(weight):
            is_aligned = _is_aligned(weight, sheet)
            weight = plain_array(weight if is_aligned else weight.reindex(sheet.index))
        is_vector = isinstance(weight, list | tuple) or getattr(weight, "ndim", 0) == 1
        if is_vector and len(weight) == sheet.height:
            return self._shared_among_parts(np.asarray(weight)[table.row_numbers()])
        return weight

    def _shared_among_parts(self, lengths: np.ndarray) -> np.ndarray:
        """Each edge's length, given that of its whole row, whose line may have several parts."""
        portions = self.table.portions()
        if portions is None:
            return lengths
        whole = checks.amounts(lengths, lambda i: f"the length in {self.table.where(i)}")
        return np.asarray(whole * portions)


def _is_aligned(series: Any, sheet: TypedSheet) -> bool:
    """Whether a pandas Series has the index of the sheet's rows."""
    if isinstance(sheet.index, range):
        return bool(series.index.tolist() == list(sheet.index))
    return bool(series.index.equals(sheet.index))
