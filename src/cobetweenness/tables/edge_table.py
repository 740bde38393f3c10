"""The vertices and edges that a file or frame lists, with what it declares about them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._utils.messages import option
from .._utils.series import text_of
from ..engine.inputs import Floats
from . import numbers
from .column_names import find_name
from .ends import EndColumns
from .errors import TableError
from .layer import Layer
from .rows import RowMap
from .sheet import MISSING, Sheet
from .vertices import NamedGraph

# A value for each edge: an Arrow array of text or numbers, or a list in which None means no value.
Column = Any

_IDS_ADDED = "labels repeat or are missing, so some names have their id added"


class NodeRows(NamedTuple):
    """A node table, and the vertex that each of its rows describes."""

    sheet: Sheet
    vertices: list[int]  # -1 where the vertex was dropped


@dataclass
class EdgeTable(NamedGraph):
    """What every reader returns. Repeated edges are not merged yet: `TableGraph` does that."""

    # For each edge:
    columns: dict[str, Column] = field(default_factory=dict)  # its attributes
    lines: Any = None  # its line in the file
    arcs: np.ndarray | None = None  # whether it is directed, if the edges say so one by one
    rows: np.ndarray | None = None  # its row in the sheet; None if edge i is row i
    backward: np.ndarray | None = None  # whether it leads from its row's target to its source
    pieces: np.ndarray | None = None  # its line in the layer

    # For the vertices:
    vertex_data: dict[int, dict[str, Any]] = field(default_factory=dict)  # attributes, positions
    originals: dict[str, Any] = field(default_factory=dict)  # a frame's values, by their names
    shown: list[str] | None = None  # names for people, where `names` had to be ids
    no_through: list[int] = field(default_factory=list)  # zones that paths may not pass
    zone_nodes: dict[str, list[int]] = field(default_factory=dict)  # where trips start and end
    node_rows: NodeRows | None = None

    # For the whole graph:
    directed: bool | None = None  # what the file declares
    graph_data: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)  # of columns, where a file states them
    keeps_parallels: bool = False  # by default, since two streets may join the same junctions

    # The user's rows:
    sheet: Sheet | None = None
    ends: EndColumns = EndColumns(0, (1,))  # noqa: RUF009
    headings: tuple[str, ...] = ()  # what a table calls its ends
    roles: dict[int, str] = field(default_factory=dict)  # of the columns that shape the graph
    opposites: dict[int, int] = field(default_factory=dict)  # as in `Directions`
    column_aliases: dict[str, str] = field(default_factory=dict)
    layer: Layer | None = None  # if the rows are lines on a map
    row_shapes: Any = None  # the geometry of each row, or its WKT
    feature_ids: Any = None  # a GeoPackage's own numbers for the rows

    # How they were read:
    is_table: bool = False  # an edge list or a matrix, and not a format made for graphs
    decimal: str | None = None  # the decimal mark, if it is known
    may_group_by_points: bool = False  # whether 1.000 may mean a thousand
    is_direction_doubted: bool = False  # whether a warning on the direction has been given
    has_relations: bool = False  # whether the reader has obeyed the option `relation`
    notes: list[str] = field(default_factory=list)  # for the command's line on what was read
    warnings: list[str] = field(default_factory=list)  # where another reading fits too

    def set_sheet(self, sheet: Sheet, ends: EndColumns, rows: np.ndarray | None) -> None:
        """Record that the edges come from these rows and columns of an edge list."""
        self.sheet, self.ends, self.rows, self.is_table = sheet, ends, rows, True
        self.headings = tuple(map(sheet.name, ends.columns))
        self.notes = ["edge list", f"ends {sheet.title(*ends.columns)}"]

    def keep(self, edges: np.ndarray, reverse: np.ndarray | None = None) -> None:
        """Keep the edges that a mask marks, or those at some positions, which may repeat.

        `reverse` says for each edge that is kept whether to swap its ends.
        """
        edges = edges.nonzero()[0] if edges.dtype == bool else edges
        if self.sheet is not None:
            self.rows = self.row_numbers()[edges]
        for name in ("tails", "heads", "lines", "arcs", "backward", "pieces"):
            if (values := getattr(self, name)) is not None:
                setattr(self, name, np.asarray(values)[edges])
        for name, cells in self.columns.items():
            is_list = isinstance(cells, list)
            self.columns[name] = [cells[i] for i in edges] if is_list else cells.take(edges)
        if reverse is not None:
            self.reverse(reverse)
            self.backward = reverse if self.backward is None else self.backward ^ reverse

    def where(self, i: int) -> str:
        """The place of an edge in the file or frame, for a message."""
        if self.sheet is not None:
            return self.sheet.where(i if self.rows is None else self.rows[i])
        if self.lines is None:
            return f"edge ({self.names[self.tails[i]]!r}, {self.names[self.heads[i]]!r})"
        return f"line {self.lines[i]}"

    def row_numbers(self) -> np.ndarray:
        return np.arange(len(self.tails), dtype=np.int32) if self.rows is None else self.rows

    def per_edge(self, j: int, column: Callable[[int], Any]) -> Any:
        """Each edge's value in the sheet's column `j`, or in its opposite for a backward edge.

        `column` returns a column of the sheet as a NumPy or Arrow array.
        """
        if self.rows is None:
            return column(j)
        if j not in self.opposites or self.backward is None:
            return column(j).take(self.rows)
        own, other = column(j), column(self.opposites[j])
        join = np.concatenate if isinstance(own, np.ndarray) else pa.concat_arrays
        return join([own, other]).take(self.rows + len(own) * self.backward)

    @property
    def is_by_points(self) -> bool:
        """Whether the vertices are the lines' end points, and no columns name them."""
        return self.layer is not None and self.layer.column == self.ends.tail

    def portions(self) -> Floats | None:
        """Each edge's share of its row's line; None unless some lines have several parts."""
        layer = self.layer
        return None if layer is None or layer.portions is None else layer.portions[self.pieces]

    def labels(self) -> list[Any]:
        """The vertices as the caller knows them: a frame's own values, or a file's text."""
        return [self.originals.get(x, x) for x in self.names] if self.originals else self.names

    def vertex_rows(self, labels: list[Any]) -> RowMap | None:
        """The map from the node table's rows to the vertices, if there is such a table."""
        if self.node_rows is None:
            return None
        vertices = np.array(self.node_rows.vertices, int)
        rows = (vertices >= 0).nonzero()[0]
        return RowMap(self.node_rows.sheet.index, labels, rows, vertices[rows])

    def find_column(self, wanted: str) -> str:
        """The name in `columns` that an option's value stands for."""
        names = list(self.columns)
        position = find_name(names, wanted, by_number=False)
        if position is not None:
            return names[position]
        if wanted.casefold() in self.column_aliases:
            return self.column_aliases[wanted.casefold()]
        listed = ", ".join(map(repr, names[:50])) or "none"
        raise TableError(f"there is no column {wanted!r}; besides the ends, there are: {listed}")

    def cells(self, column: str, edges: slice = slice(None)) -> list[Any]:
        cells = self.columns[column][edges]
        return cells if isinstance(cells, list) else list(cells.to_pylist())

    def numbers(self, column: str) -> Floats:
        """A column as floats: NaN for what is not a number, and 1 where an edge has no value."""
        cells = self.columns[column]
        parse = numbers.from_values if isinstance(cells, list) else numbers.from_text
        return parse(cells, self.decimal, self.where)

    def amounts(self, column: str, hints: bool = False) -> Floats:
        """A checked column of lengths, strengths or trips. With `hints`, errors name `where`."""
        values = self.numbers(column)
        bad = ~((values >= 0) & (values < math.inf))
        if bad.any():
            i = int(bad.argmax())
            (cell,) = self.cells(column, slice(i, i + 1))
            test = "< inf" if values[i] == math.inf else "> 0" if values[i] < 0 else ">= 0"
            if math.isnan(values[i]) and isinstance(cell, str):
                unread = compress(self.cells(column), np.isnan(values))
                if any(isinstance(x, str) and x not in MISSING for x in unread):  # >= refuses text
                    is_plain = cell and not cell.startswith(("<", ">", "="))
                    test = f"!= {cell[:80]}" if is_plain else f'!= "{cell[:80]}"'
            hint = f"; {option('where', f'{column} {test}')} leaves out such rows" if hints else ""
            raise TableError(
                f"{self.where(i)}: {column!r} is {'empty' if cell == '' else repr(cell)[:80]}; "
                f"it must be a finite number that is zero or more{hint}"
            )
        if self.may_group_by_points and self.decimal is None:
            self.warnings += numbers.about_points(self.cells(column), self.where)
        return values

    def numeric_columns(self) -> list[str]:
        """The names of the columns whose first values are numbers."""

        def is_numeric(value: Any) -> bool:
            if isinstance(value, str):
                return numbers.is_number(value)
            return isinstance(value, int | float) and not isinstance(value, bool)

        starts = {name: self.cells(name, slice(100)) for name in self.columns}
        given = {name: [x for x in start if x not in (None, "")] for name, start in starts.items()}
        return [name for name, start in given.items() if start and all(map(is_numeric, start))]

    def use_labels(self) -> None:
        """Name the vertices by their `label` or `name`, if all have their own; ids still work.

        Otherwise the ids stay, and the labels are what people are shown.
        """
        ids, data = self.names, self.vertex_data
        candidates = [
            [str(data.get(i, {}).get(key, "")) for i in range(len(ids))]
            for key in ("label", "name")
            if any(key in attributes for attributes in data.values())
        ]
        for labels in candidates:
            if len(set(labels) - {""}) == len(ids):
                self.names, self.aliases = labels, {name: i for i, name in enumerate(ids)}
                return
        labels = max([[], *candidates], key=lambda labels: len(set(labels)))
        if any(labels):
            self.shown = _told_apart(labels, ids)
            self.notes.append(_IDS_ADDED)

    def name_by(self, attribute: str) -> None:
        """Name the vertices by this attribute, as the caller asks; the ids still work."""
        known = list({key: None for data in self.vertex_data.values() for key in data})
        position = find_name(list(map(str, known)), attribute, by_number=False)
        if position is None:
            listed = ", ".join(map(repr, known[:50])) or f"none; give {option('node_table')}"
            raise TableError(
                f"{option('label', attribute)} is not an attribute of the vertices: {listed}"
            )
        ids, key = self.names, known[position]
        labels = [text_of(self.vertex_data.get(i, {}).get(key, "")) for i in range(len(ids))]
        for i, name in enumerate(ids):
            if labels[i] != name:
                self.vertex_data.setdefault(i, {}).setdefault("id", self.originals.get(name, name))
        self.aliases |= {name: i for i, name in enumerate(ids)}
        self.names, self.shown, self.originals = _told_apart(labels, ids), None, {}
        if self.names != labels:
            self.notes.append(_IDS_ADDED)


def _told_apart(labels: list[str], ids: list[str]) -> list[str]:
    """The labels, with the id added to each one that is another vertex's label or id too."""
    owners: dict[str, set[int]] = {}
    for i, both in enumerate(zip(labels, ids, strict=True)):
        for name in both:
            owners.setdefault(name, set()).add(i)
    shown = []
    for label, own_id in zip(labels, ids, strict=True):
        name = label or own_id
        if name != own_id and len(owners[name]) > 1:
            name = f"{label} ({own_id})"
            while name in owners:
                name += "'"
            owners[name] = set()
        shown.append(name)
    return shown
