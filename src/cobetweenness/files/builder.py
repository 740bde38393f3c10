"""What the readers of graph formats use to make an `EdgeTable`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._utils.messages import option
from ..adapters.matrix import is_symmetric
from ..engine.inputs import Floats
from ..tables.edge_table import EdgeTable
from . import limits
from .errors import FileError
from .options import ReadOptions


class Builder:
    """Makes an `EdgeTable` one edge at a time. Its vertices come in order of first mention."""

    def __init__(self) -> None:
        self.positions: dict[str, int] = {}
        self.vertex_data: dict[int, dict[str, Any]] = {}
        self._ends: list[int] = []
        self._lines: list[int | None] = []
        self._arcs: list[bool | None] = []
        self._columns: dict[str, dict[int, Any]] = {}

    def vertex(self, name: str, line: int | None, data: Mapping[str, Any] | None = None) -> int:
        if not name:
            raise FileError(f"{f'line {line}: ' if line else ''}a vertex has no name or id")
        position = self.positions.setdefault(name, len(self.positions))
        if data:
            self.vertex_data.setdefault(position, {}).update(data)
        return position

    def edge(
        self,
        tail: str,
        head: str,
        line: int | None,
        data: Mapping[str, Any] | None = None,
        directed: bool | None = None,
    ) -> None:
        for key, value in (data or {}).items():
            self._columns.setdefault(key, {})[len(self._lines)] = value
        self._ends += self.vertex(tail, line), self.vertex(head, line)
        self._lines.append(line)
        self._arcs.append(directed)

    def finish(self, directed: bool | None = None) -> EdgeTable:
        """The table. `directed` is what the file declares for the edges that do not say."""
        rows = range(len(self._lines))
        limits.check(len(self._columns) * len(rows), limits.MAX_CELLS, "attribute values")
        tails, heads = np.array(self._ends, np.int32).reshape(-1, 2).T
        arcs = None
        if any(arc is not None for arc in self._arcs):
            arcs = np.array([bool(directed) if arc is None else arc for arc in self._arcs])
        return EdgeTable(
            list(self.positions),
            tails,
            heads,
            {name: [cells.get(i) for i in rows] for name, cells in self._columns.items()},
            None if None in self._lines else self._lines,
            arcs,
            directed=directed,
            vertex_data=self.vertex_data,
        )


def numbered(n: int) -> list[str]:
    return list(map(str, range(1, n + 1)))


def read_as_matrix(table: EdgeTable, options: ReadOptions, values: Floats) -> None:
    """Make a square matrix's entries an undirected graph if symmetric but for rounding."""
    symmetric = is_symmetric(table.tails, table.heads, values)
    table.directed = bool(options.directed) or not symmetric
    if not table.directed:
        table.keep(table.tails <= table.heads)


def keep_relation(
    table: EdgeTable, relations: Sequence[str], titles: Mapping[str, str], options: ReadOptions
) -> None:
    """Keep the relation that is asked for. `relations` has each edge's key in `titles`."""
    table.has_relations = True
    keys, shown = list(titles), list(titles.values())
    if options.relation is not None:
        by_key = options.relation in titles and options.relation not in shown
        key = options.relation if by_key else keys[options.choose(shown, "relations")]
        table.keep(np.array([relation == key for relation in relations], bool))
        table.notes.append(f"relation {titles[key]!r}")
    elif len(set(relations)) > 1:
        table.warnings.append(
            f"its {len(keys)} relations ({', '.join(map(repr, shown[:10]))}) were joined "
            f"into one network; choose one with {option('relation')}"
        )
