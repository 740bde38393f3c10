"""From a file's records to the graph that they describe: directions, lengths and repeats."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..engine.inputs import Floats
from . import directions, identity, merging
from .edge_table import EdgeTable
from .options import TableOptions
from .rows import RowMap, shares_of_shortest


class TableGraph:
    """Repeated edges are merged, unless they are to stay distinct, and keep the least numbers.

    Edges come in the order in which a NetworkX graph would list them. A listing is one direction
    of a record: an undirected record of a directed graph has two.
    """

    def __init__(self, records: EdgeTable, request: TableOptions, file: str = "") -> None:
        self.table, self.options = records, request
        self.file = file  # without its folder, since results that hold it are sent to others
        if request.label is not None:
            records.name_by(request.label)
        self.notes, self.warnings = records.notes + _look_alikes(records.names), records.warnings
        self.column = None if request.amount is None else records.find_column(request.amount)
        self.directed = self._choose_direction()
        may_be_two_way = self._may_be_two_way()
        self.amounts = self._read_amounts()  # for each record, its length or strength

        tails, heads = records.tails, records.heads
        self.listed = np.arange(len(tails), dtype=np.int32)  # each listing's record
        self._backward = records.backward
        if self.directed and may_be_two_way:
            is_arc = np.zeros(len(tails), bool) if records.arcs is None else records.arcs
            self.listed, back = directions.both_directions(~is_arc & (tails != heads))
            tails, heads = tails[self.listed], heads[self.listed]
            tails, heads = np.where(back, heads, tails), np.where(back, tails, heads)
            self._backward = back if self._backward is None else back ^ self._backward[self.listed]
        is_turned = np.zeros(len(tails), bool) if self.directed else tails > heads
        if not self.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        self.keeps_apart = request.parallel_edges == "distinct" or (
            (records.keeps_parallels or request.has_turns)
            and not (request.parallel_edges or request.repeats)
        )
        join = merging.keep_apart if self.keeps_apart else merging.merge
        firsts, self.edge_of_listed = join(tails, heads, len(records.names))
        self.tails, self.heads = tails[firsts], heads[firsts]
        self.merged = len(tails) - len(firsts)
        self._doubt(is_turned)

    def _doubt(self, is_turned: np.ndarray) -> None:
        records, request = self.table, self.options
        if not len(self.tails):
            self.warnings.append("there is no edge; --explain shows how it was read")
        is_settled = request.parallel_edges or request.repeats or not records.is_table
        if self.merged and self.amounts is not None and not is_settled:
            amounts = self.amounts[self.listed]
            if found := merging.doubt(self.edge_of_listed, is_turned, amounts, request):
                self.warnings.append(f"{records.where(self.listed[found[0]])}: {found[1]}")

    def _may_be_two_way(self) -> bool:
        """Whether some records may lead both ways in a directed graph."""
        records = self.table
        if records.arcs is not None and records.arcs.any():
            return True
        if self.options.both_ways and records.directed and records.arcs is None:
            self.warnings.append(
                "the file says that it is directed, so --both-ways changes nothing"
            )
            return False
        return self.options.both_ways

    def _read_amounts(self) -> Floats | None:
        if self.column is None:
            return np.ones(len(self.table.tails)) if self.options.repeats else None
        values = self.table.amounts(self.column, hints=True)
        cells = self.table.columns[self.column]
        if isinstance(cells, list) and None in cells:
            self.warnings.append(
                f"{cells.count(None):,} of {len(cells):,} edges have no {self.column!r}, "
                "and count as 1"
            )
        if self.options.strength is None:
            return values
        with np.errstate(divide="ignore", over="ignore"):
            is_tie = 1 / values < math.inf
        if not is_tie.all():
            first = self.table.where(int(is_tie.argmin()))
            self.warnings.append(f"{(~is_tie).sum():,} strength(s), from {first} on, are 0: no tie")
            self.table.keep(is_tie)
        return values[is_tie]

    def _choose_direction(self) -> bool:
        records, asked = self.table, self.options.directed
        if self.options.both_ways:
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

    def length_name(self) -> str | None:
        """That of the attribute which holds the lengths."""
        request = self.options
        if request.weight is not None:
            return self.column if request.weight.isdecimal() else request.weight
        if request.strength is not None:
            return f"1/{request.strength}"
        return "1/repeats" if request.repeats else None

    def listed_lengths(self) -> Floats | None:
        if self.amounts is None:
            return None
        amounts = self.amounts[self.listed]
        return amounts if self.options.weight is not None else 1 / amounts

    def strengths(self) -> Floats:
        """For each edge, the sum over its listings."""
        assert self.amounts is not None
        sums = np.bincount(self.edge_of_listed, self.amounts[self.listed], len(self.tails))
        return np.asarray(sums, float)

    def lengths(self) -> Floats | None:
        listed = self.listed_lengths()
        if listed is None:
            return None
        if self.options.repeats:
            return 1 / self.strengths()
        least = np.full(len(self.tails), math.inf)
        np.minimum.at(least, self.edge_of_listed, listed)
        return least

    def shortest_records(self) -> np.ndarray:
        """For each edge, the record that stands for those merged into it."""
        lengths = self.listed_lengths()
        order = np.lexsort((self.listed if lengths is None else lengths, self.edge_of_listed))
        return np.asarray(self.listed[order[np.diff(self.edge_of_listed[order], prepend=-1) != 0]])

    def own_keys(self) -> list[Any] | None:
        records = self.table
        assert records.sheet is not None
        rows = records.row_numbers()[self.shortest_records()]
        return identity.keys(records.sheet, records.ends, rows)

    def edge_rows(self, names: Sequence[Any]) -> RowMap:
        """Merged rows share a load by their strengths if those add up, or else the shortest do."""
        records, sheet, edges = self.table, self.table.sheet, self.edge_of_listed
        assert sheet is not None
        shares = None
        if self.merged and self.options.repeats and self.amounts is not None:
            shares = self.amounts[self.listed] / self.strengths()[edges]
        elif self.merged:
            shares = shares_of_shortest(edges, self.listed_lengths())
        return RowMap(
            sheet.index,
            names,
            records.row_numbers()[self.listed],
            edges,
            shares,
            self._backward,
            identity.ids(sheet, records.ends),
            identity.levels(sheet, records.ends) if records.is_table else None,
            portions=None if records.portions is None else records.portions[self.listed],
        )

    def vertex_rows(self, names: Sequence[Any]) -> RowMap | None:
        if self.table.node_rows is None:
            return None
        sheet, vertices = self.table.node_rows
        return RowMap(sheet.index, names, np.arange(sheet.height), np.array(vertices, int))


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
