"""What every reader gives: vertices and edges as the file lists them, and what it declares."""

from __future__ import annotations

import math
import re
import shlex
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._utils.series import text_of
from ..engine.inputs import Floats
from . import numbers
from .column_names import find_name
from .errors import TableError
from .layer import Layer
from .sheet import MISSING, Sheet
from .vertices import NamedGraph

# A value for each edge: an Arrow array of text, or a list in which None means no value.
Column = Any


class NodeRows(NamedTuple):
    """A table of vertices."""

    sheet: Sheet
    vertices: list[int]  # of its rows


@dataclass
class EdgeTable(NamedGraph):
    columns: dict[str, Column] = field(default_factory=dict)
    lines: Any = None  # each edge's line in the file
    arcs: np.ndarray | None = None  # per edge, whether it is directed, if the file says
    directed: bool | None = None  # what the file says of the whole graph
    vertex_data: dict[int, dict[str, Any]] = field(default_factory=dict)  # attributes, positions
    graph_data: dict[str, Any] = field(default_factory=dict)
    no_through: list[int] = field(default_factory=list)  # zones that paths may not pass
    zone_nodes: dict[str, list[int]] = field(default_factory=dict)  # where trips start and end
    sheet: Sheet | None = None  # the user's rows, with all their columns
    ends: tuple[int, ...] = (0, 1)  # among its columns
    roles: dict[int, str] = field(default_factory=dict)  # of those that bear on the graph
    rows: np.ndarray | None = None  # each edge's row in the sheet; None if each row is one
    backward: np.ndarray | None = None  # per edge, whether it leads against its row
    layer: Layer | None = None  # if the rows are lines
    portions: Floats | None = None  # per edge, of its row's line, if some have several parts
    row_shapes: Any = None  # the geometry of each row of the sheet, or its WKT
    feature_ids: Any = None  # a GeoPackage's own numbers for the rows
    keeps_parallels: bool = False  # unless asked otherwise: two streets may join the same junctions
    headings: tuple[str, ...] = ()  # what a table calls its ends
    is_table: bool = False  # and no format made for graphs
    node_rows: NodeRows | None = None
    originals: dict[str, Any] = field(default_factory=dict)  # a frame's values, by their names
    shown: list[str] | None = None  # names for people, where `names` had to be ids
    column_aliases: dict[str, str] = field(default_factory=dict)
    decimal: str | None = None  # the decimal mark, if it is known
    may_group_by_points: bool = False  # as where cells are cut at semicolons
    has_relations: bool = False  # whether the reader has obeyed --relation
    notes: list[str] = field(default_factory=list)  # for the line on what was read
    warnings: list[str] = field(default_factory=list)  # where another reading fits too

    def where(self, i: int) -> str:
        if self.sheet is not None:
            return self.sheet.where(i if self.rows is None else self.rows[i])
        if self.lines is None:
            return f"edge ({self.names[self.tails[i]]!r}, {self.names[self.heads[i]]!r})"
        return f"line {self.lines[i]}"

    def row_numbers(self) -> np.ndarray:
        return np.arange(len(self.tails), dtype=np.int32) if self.rows is None else self.rows

    def find_column(self, wanted: str) -> str:
        names = list(self.columns)
        position = find_name(names, wanted, by_number=False)
        if position is not None:
            return names[position]
        if wanted.casefold() in self.column_aliases:
            return self.column_aliases[wanted.casefold()]
        listed = ", ".join(map(repr, names[:50])) or "none"
        raise TableError(f"there is no column {wanted!r}; besides the ends, there are: {listed}")

    def cells(self, column: str, rows: slice = slice(None)) -> list[Any]:
        cells = self.columns[column][rows]
        return cells if isinstance(cells, list) else list(cells.to_pylist())

    def numbers(self, column: str) -> Floats:
        """NaN for what is no number, and 1 where an edge has no value."""
        cells = self.columns[column]
        parse = numbers.from_values if isinstance(cells, list) else numbers.from_text
        return parse(cells, self.decimal, self.where)

    def amounts(self, column: str, hints: bool = False) -> Floats:
        """A column of lengths, strengths or trips. With `hints`, an error names --where."""
        values = self.numbers(column)
        bad = ~((values >= 0) & (values < math.inf))
        if bad.any():
            i = int(bad.argmax())
            (cell,) = self.cells(column, slice(i, i + 1))
            test = "< inf" if values[i] == math.inf else "> 0" if values[i] < 0 else ">= 0"
            if math.isnan(values[i]) and isinstance(cell, str) and cell not in MISSING:
                test = f"!= {cell[:80]}"
            raise TableError(
                f"{self.where(i)}: {column!r} is {'empty' if cell == '' else repr(cell)[:80]}; "
                "it must be a finite number that is zero or more"
                + (f"; --where {shlex.quote(f'{column} {test}')} leaves out such rows" * hints)
            )
        if self.may_group_by_points and self.decimal is None:
            self._doubt_points(column)
        return values

    def _doubt_points(self, column: str) -> None:
        marked = {x for x in self.cells(column) if isinstance(x, str) and not x.isdecimal()}
        if marked and all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", x) for x in marked):
            first = min(marked)
            self.warnings.append(
                f"{self.where(self.cells(column).index(first))}: {first!r} was read with a "
                "decimal point, but that may mark thousands; --decimal settles that"
            )

    def numeric_columns(self) -> list[str]:
        """Those whose first values are numbers."""

        def is_numeric(value: Any) -> bool:
            if isinstance(value, str):
                return numbers.is_number(value)
            return isinstance(value, int | float) and not isinstance(value, bool)

        starts = {name: self.cells(name, slice(100)) for name in self.columns}
        given = {name: [x for x in start if x not in (None, "")] for name, start in starts.items()}
        return [name for name, start in given.items() if start and all(map(is_numeric, start))]

    def keep(self, chosen: np.ndarray) -> None:
        """Drop the edges that are not marked."""
        rows = chosen.nonzero()[0]
        if self.sheet is not None:
            self.rows = self.row_numbers()[rows]
        self.backward = None if self.backward is None else self.backward[rows]
        self.portions = None if self.portions is None else self.portions[rows]
        self.tails, self.heads = self.tails[rows], self.heads[rows]
        for name, cells in self.columns.items():
            is_list = isinstance(cells, list)
            self.columns[name] = [cells[i] for i in rows] if is_list else cells.take(pa.array(rows))
        self.lines = None if self.lines is None else np.asarray(self.lines)[rows]
        self.arcs = None if self.arcs is None else self.arcs[rows]

    def use_labels(self) -> None:
        """Name the vertices by their `label` or `name`, if all have their own; ids still work.

        Otherwise the ids stay, and the labels are what people are shown.
        """
        ids, data = self.names, self.vertex_data
        choices = [
            [str(data.get(i, {}).get(key, "")) for i in range(len(ids))]
            for key in ("label", "name")
            if any(key in attributes for attributes in data.values())
        ]
        for labels in choices:
            if len(set(labels) - {""}) == len(ids):
                self.names, self.aliases = labels, {name: i for i, name in enumerate(ids)}
                return
        labels = max([[], *choices], key=lambda labels: len(set(labels)))
        if any(labels):
            self.shown = _told_apart(labels, ids)
            self.notes.append("labels repeat or are missing, so some names have their id added")

    def name_by(self, attribute: str) -> None:
        """Name the vertices by this attribute, as the caller asks; the ids still work."""
        known = list({key: None for data in self.vertex_data.values() for key in data})
        position = find_name(list(map(str, known)), attribute, by_number=False)
        if position is None:
            listed = ", ".join(map(repr, known[:50])) or "none; give --node-table"
            raise TableError(f"--label {attribute!r} is no attribute of the vertices: {listed}")
        ids, key = self.names, known[position]
        labels = [text_of(self.vertex_data.get(i, {}).get(key, "")) for i in range(len(ids))]
        for i, name in enumerate(ids):
            if labels[i] != name:
                self.vertex_data.setdefault(i, {}).setdefault("id", self.originals.get(name, name))
        self.aliases |= {name: i for i, name in enumerate(ids)}
        self.names, self.shown, self.originals = _told_apart(labels, ids), None, {}
        if self.names != labels:
            self.notes.append("labels repeat or are missing, so some names have their id added")


def _told_apart(labels: list[str], ids: list[str]) -> list[str]:
    """No name may be another vertex's label or id."""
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
