"""From a file's records to the graph that they describe: directions, lengths and repeats."""

from __future__ import annotations

import math
import unicodedata
from contextlib import suppress
from typing import Any

import numpy as np

from ..adapters import places
from ..adapters.arrays import ArrayHost
from ..engine.inputs import Floats
from . import numbers
from .errors import FileError
from .records import Records
from .request import Request


class FileGraph:
    """Repeated edges are merged, unless they are to stay distinct, and keep the least numbers.

    Edges come in the order in which a NetworkX graph would list them.
    """

    def __init__(self, records: Records, request: Request) -> None:
        self.records, self.request = records, request
        self.notes, self.warnings = records.notes + _look_alikes(records.names), records.warnings
        self.column = None if request.amount is None else records.find_column(request.amount)
        self._row_lengths = self._read_lengths()
        self.directed = self._choose_direction()

        # An undirected edge of a directed graph is listed twice, once each way.
        tails, heads, self._rows = (
            records.tails,
            records.heads,
            np.arange(len(records.tails), dtype=np.int32),
        )
        arcs = self._arcs()
        if self.directed and arcs is not None:
            self._rows = self._rows.repeat(1 + (~arcs & (tails != heads)))
            back = np.diff(self._rows, prepend=-1) == 0
            tails, heads = tails[self._rows], heads[self._rows]
            tails, heads = np.where(back, heads, tails), np.where(back, tails, heads)
        elif not self.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        if request.parallel_edges == "distinct":
            firsts, self._edge_of_listed = _keep_apart(tails, heads, len(records.names))
        else:
            firsts, self._edge_of_listed = _merge(tails, heads, len(records.names))
        self.tails, self.heads = tails[firsts], heads[firsts]
        self.merged = len(tails) - len(firsts)

    def _arcs(self) -> np.ndarray | None:
        """Which rows lead one way only; None if all do."""
        records = self.records
        if records.arcs is not None and records.arcs.any():
            return records.arcs
        if not self.request.both_ways:
            return None
        if records.directed and records.arcs is None:
            self.warnings.append(
                "the file says that it is directed, so --both-ways changes nothing"
            )
            return None
        return np.zeros(len(records.tails), bool)

    def _read_lengths(self) -> Floats | None:
        if self.column is None:
            return None
        values = self.records.amounts(self.column)
        cells = self.records.columns[self.column]
        if isinstance(cells, list) and None in cells:
            self.warnings.append(
                f"{cells.count(None):,} of {len(cells):,} edges have no {self.column!r}, "
                "and count as 1"
            )
        if self.request.strength is None:
            return values
        with np.errstate(divide="ignore", over="ignore"):
            lengths = 1 / values
        is_tie = lengths < math.inf
        if not is_tie.all():
            first = self.records.where(int(is_tie.argmin()))
            self.warnings.append(f"{(~is_tie).sum():,} strength(s), from {first} on, are 0: no tie")
            self.records.keep(is_tie)
        return lengths[is_tie]

    def _choose_direction(self) -> bool:
        records, asked = self.records, self.request.directed
        if self.request.both_ways:
            return True
        declared = records.directed
        if records.arcs is not None and len(records.arcs):
            declared = bool(records.arcs.any())
        if asked and declared is False and len(records.tails):
            self.warnings.append(
                "the file says that it is undirected; as --directed is given, each edge leads "
                "only from its source to its target (--both-ways makes two arcs of it)"
            )
        return bool(declared if asked is None else asked)

    def lengths(self) -> Floats | None:
        if self._row_lengths is None:
            return None
        least = np.full(len(self.tails), math.inf)
        np.minimum.at(least, self._edge_of_listed, self._row_lengths[self._rows])
        return least

    def to_host(self) -> ArrayHost:
        """For the command: vertices go by the names that people are shown, and by their ids."""
        records, aliases = self.records, self.records.aliases
        if records.shown is not None:
            aliases = {name: i for i, name in enumerate(records.names)}
        names = records.shown or records.names
        host = ArrayHost(names, self.tails, self.heads, self.directed, aliases=aliases)
        host.zones = [names[i] for i in records.no_through]
        if self.request.parallel_edges == "distinct":
            host.keep_parallel_edges()
        if records.vertex_data:
            data = [records.vertex_data.get(i, {}) for i in range(len(names))]
            host.known_places = places.find_in_dicts(data, records.graph_data.get("crs"))
        if host.known_places is not None and "geometry" in records.columns:
            cells = records.cells("geometry")
            host.known_shapes = [cells[row] for row in self._shortest_rows().tolist()]
        return host

    def _shortest_rows(self) -> np.ndarray:
        """For each edge, the row that stands for those merged into it."""
        lengths = self._rows if self._row_lengths is None else self._row_lengths[self._rows]
        order = np.lexsort((lengths, self._edge_of_listed))
        return np.asarray(self._rows[order[np.diff(self._edge_of_listed[order], prepend=-1) != 0]])

    def to_networkx(self) -> Any:
        import networkx as nx

        records, names = self.records, self.records.names
        graph = nx.DiGraph() if self.directed else nx.Graph()
        if self.request.parallel_edges == "distinct":
            graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.graph.update(records.graph_data)
        graph.graph.pop("no_through", None)  # some other program's attribute
        if records.no_through:
            graph.graph["no_through"] = [names[i] for i in records.no_through]
        if records.zone_nodes:
            graph.graph["zone_nodes"] = records.zone_nodes
        graph.add_nodes_from((name, records.vertex_data.get(i, {})) for i, name in enumerate(names))
        data: list[dict[str, Any]] = [{} for _ in self.tails]
        for name, values in self._attributes().items():
            merged: dict[int, Any] = {}
            for edge, row in zip(self._edge_of_listed.tolist(), self._rows.tolist(), strict=True):
                merged[edge] = _least(merged[edge], values[row]) if edge in merged else values[row]
            for edge, value in merged.items():
                if value is not None:
                    data[edge][name] = value
        ends = (map(names.__getitem__, x.tolist()) for x in (self.tails, self.heads))
        graph.add_edges_from(zip(*ends, data, strict=True))
        return graph

    def _attributes(self) -> dict[str, list[Any]]:
        records, request = self.records, self.request
        attributes = {name: _attribute(records, name) for name in records.columns}
        if self._row_lengths is not None and self.column is not None:
            name = f"1/{request.strength}"
            if request.weight is not None:
                del attributes[self.column]
                name = self.column if request.weight.isdecimal() else request.weight
            cells = zip(records.cells(self.column), self._row_lengths.tolist(), strict=True)
            attributes[name] = [None if cell is None else length for cell, length in cells]
        for alias, column in records.column_aliases.items():
            if not alias.isdecimal() and column in attributes:
                attributes.setdefault(alias, attributes[column])
        return attributes


def _merge(tails: np.ndarray, heads: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The first listing of each edge, by tail and then as listed; and each listing's edge."""
    count = len(tails)
    keys = tails.astype(np.int64) * n + heads
    order = keys.argsort()
    is_new = np.diff(keys[order], prepend=-1) != 0
    del keys
    firsts = np.minimum.reduceat(order, is_new.nonzero()[0]) if count else order
    ordered = np.sort(tails[firsts].astype(np.int64) * count + firsts) % max(count, 1)
    edges = np.empty(count, np.int32)
    edges[ordered] = np.arange(len(ordered), dtype=np.int32)
    edges[order] = edges[firsts][is_new.cumsum(dtype=np.int32) - 1]
    return ordered, edges


def _keep_apart(tails: np.ndarray, heads: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """As `_merge`, but each listing is an edge, and parallel ones come together."""
    order = _merge(tails, heads, n)[1].argsort(kind="stable")
    return order, order.argsort()


def _attribute(records: Records, column: str) -> list[Any]:
    """Numbers if the column holds only those. An empty cell is NaN, never a length of 1."""
    cells = records.cells(column)
    texts = {cell for cell in cells if isinstance(cell, str)}
    if any(cells) and texts and all(numbers.is_number(text) for text in texts - {""}):
        with suppress(FileError):  # ambiguous, but text is refused where it is used as a length
            values = zip(cells, records.numbers(column).tolist(), strict=True)
            return [None if cell is None else value for cell, value in values]
    return cells


def _least(old: Any, new: Any) -> Any:
    """For merged edges: the shorter length; but a bad one stays, to be refused when used."""
    if old == new:
        return old
    pair = [1 if value is None else value for value in (old, new)]
    if all(isinstance(value, int | float) for value in pair):
        return math.nan if any(value != value for value in pair) else min(pair)
    return new if isinstance(pair[0], int | float) else old


def _look_alikes(names: list[str]) -> list[str]:
    """Names are never corrected, but a likely slip of the keyboard is pointed out."""
    together = "".join(names)
    if together.isascii() and together == together.lower() and "." not in together:
        return []
    seen: dict[str, str] = {}
    for name in names:
        first = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if first is not name:
            return [f"{first!r} and {name!r} are different vertices"]
    return []
