"""What every reader gives: edges as the file lists them. And the graph that they make."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .source import FileError

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class Request(NamedTuple):
    """The caller's choices; a column is given by its name, or its number from 1."""

    weight: str | None = None
    directed: bool | None = None
    source_column: str | None = None
    target_column: str | None = None


@dataclass
class Records:
    tails: list[str] = field(default_factory=list)
    heads: list[str] = field(default_factory=list)
    columns: dict[str, list[Any]] = field(default_factory=dict)  # None: the edge has no value
    lines: Sequence[int] | None = None
    vertices: dict[str, dict[str, Any]] = field(default_factory=dict)  # those declared
    arcs: list[bool] | None = None  # per edge, whether it is directed, if the file says
    decimal_comma: bool = False  # a comma in a number is known to be no thousands mark
    notes: list[str] = field(default_factory=list)  # for the line on what was read
    warnings: list[str] = field(default_factory=list)  # guesses that could lose an edge

    def where(self, i: int) -> str:
        if self.lines is None:
            return f"edge ({self.tails[i]!r}, {self.heads[i]!r})"
        return f"line {self.lines[i]}"

    def find_column(self, wanted: str) -> str:
        names = list(self.columns)
        for same in (str, str.casefold):
            if found := [name for name in names if same(name) == same(wanted)]:
                return found[0]
        listed = ", ".join(map(repr, names)) or "none"
        raise FileError(f"there is no column {wanted!r}; besides the ends, there are: {listed}")

    def amounts(self, column: str) -> list[Any]:
        """A column of lengths or trips."""
        cells = self.columns[column]
        values = numbers(cells, self.decimal_comma, self.where)
        for i, value in enumerate(values):
            if value is not None and not 0 <= value < math.inf:
                given = "empty" if cells[i] == "" else repr(cells[i])
                raise FileError(
                    f"{self.where(i)}: {column!r} is {given}; "
                    "it must be a finite number that is zero or more"
                )
        return values


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def numbers(cells: list[Any], decimal_comma: bool, where: Callable[[int], str]) -> list[Any]:
    """Floats, with NaN for whatever is no number. None stays."""
    commas = [i for i, x in enumerate(cells) if isinstance(x, str) and "," in x and is_number(x)]
    if commas:
        points = [x for x in cells if isinstance(x, str) and "." in x and is_number(x)]
        first = f"{where(commas[0])}: {cells[commas[0]]!r}"
        if points:
            raise FileError(f"{first} has a comma, but {points[0]!r} a point; use one decimal mark")
        if not decimal_comma and all(_THOUSANDS.fullmatch(cells[i]) for i in commas):
            raise FileError(f"{first} may have a decimal or a thousands comma; write it without")

    def number(cell: Any) -> float | None:
        if isinstance(cell, str):
            return float(cell.replace(",", ".")) if is_number(cell) else math.nan
        if isinstance(cell, int | float):
            return float(cell) if abs(cell) < 1e308 else math.nan
        return None if cell is None else math.nan

    return list(map(number, cells))


def _attribute(records: Records, column: str) -> list[Any]:
    """Numbers if the column holds only those. An empty cell is NaN, never a length of 1."""
    cells = records.columns[column]
    if any(cells) and all(is_number(x) for x in cells if x and isinstance(x, str)):
        try:
            if any(isinstance(x, str) for x in cells):
                return numbers(cells, records.decimal_comma, records.where)
        except FileError:
            pass  # ambiguous, but it matters only as a length, and text is refused as one
    return cells


def _least(old: Any, new: Any) -> Any:
    """For merged edges: the shorter length; but a bad one stays, to be refused when used."""
    if old == new:
        return old
    pair = [1 if value is None else value for value in (old, new)]
    if all(isinstance(value, int | float) for value in pair):
        return math.nan if any(map(math.isnan, pair)) else min(pair)
    return new if isinstance(pair[0], int | float) else old


def build_graph(records: Records, request: Request) -> tuple[Any, int]:
    """A graph without parallel edges, and the number of rows that were merged into others."""
    import networkx as nx

    weight = None if request.weight is None else records.find_column(request.weight)
    columns = {name: _attribute(records, name) for name in records.columns if name != weight}
    if weight is not None and request.weight is not None:
        columns[request.weight] = records.amounts(weight)
    directed = bool(request.directed)
    if records.arcs is not None and request.directed is not False:
        directed = any(records.arcs)

    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(records.vertices.items())
    merged = 0
    names, find, add = list(columns), graph.get_edge_data, graph.add_edge
    for i, (tail, head, *values) in enumerate(
        zip(records.tails, records.heads, *columns.values(), strict=True)
    ):
        both_ways = directed and records.arcs is not None and not records.arcs[i] and tail != head
        for u, v in ((tail, head), (head, tail)) if both_ways else ((tail, head),):
            data = find(u, v)
            if data is None:
                add(u, v)
                data, kept = find(u, v), values
            else:
                merged += 1
                kept = [_least(data.get(name), x) for name, x in zip(names, values, strict=True)]
            for name, value in zip(names, kept, strict=True):
                if value is not None:
                    data[name] = value
    return graph, merged
