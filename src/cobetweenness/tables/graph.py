"""The graph that an edge table describes: its direction, its lengths and its merged edges."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._utils.messages import option
from ..engine.inputs import Floats
from . import components, diagnostics, identity, merging
from .edge_table import EdgeTable
from .options import TableOptions
from .rows import RowMap, shares_of_shortest


class TableGraph:
    """The table's edges are called "listed" here; several of them may be merged into one edge.

    The edges come in the order in which a NetworkX graph would list them. With `as_listed`, none
    is merged, and they keep the table's order. `file` is the file's name without its folder,
    since results that hold it are sent to others.
    """

    def __init__(
        self, table: EdgeTable, options: TableOptions, file: str = "", as_listed: bool = False
    ) -> None:
        self.table, self.options, self.file, self.warnings = table, options, file, table.warnings
        if options.label is not None:
            table.name_by(options.label)
        self.column = None if options.amount is None else table.find_column(options.amount)
        self.directed = self._choose_direction(as_listed)
        self.amounts = self._read_amounts()  # for each listed edge, its length or strength
        if options.largest_component:
            is_kept = components.keep_largest(table)
            self.amounts = None if self.amounts is None else self.amounts[is_kept]
        self.keeps_apart = (
            as_listed
            or options.parallel_edges == "distinct"
            or (
                (table.keeps_parallels or options.has_turns)
                and not (options.parallel_edges or options.repeats)
            )
        )
        if as_listed:
            edges = table.tails, table.heads, np.arange(len(table.tails))
        else:
            edges = merging.merge(table, self.directed, self.keeps_apart)
        self.tails, self.heads, self.edge_of_listed = edges
        self.merged = len(table.tails) - len(self.tails)  # how many listed edges that removed

        if not len(self.tails):
            self.warnings.append("there is no edge")
        is_settled = options.parallel_edges or options.repeats or not table.is_table
        if self.merged and self.amounts is not None and not is_settled:
            self.warnings += merging.about_losses(
                table, self.directed, self.edge_of_listed, self.amounts, options
            )

    @property
    def notes(self) -> list[str]:
        """Remarks on how the table was read, for the command's summary."""
        return self.table.notes + _look_alikes(self.table.names)

    def _choose_direction(self, as_listed: bool) -> bool:
        """Whether the graph is directed. The options overrule what the table declares."""
        table, asked = self.table, self.options.directed
        if self.options.both_ways:
            if table.directed and table.arcs is None:
                self.warnings.append(
                    "the file says that it is directed, "
                    f"so {option('both_ways', True)} changes nothing"
                )
            return True
        declared = table.directed
        if table.arcs is not None and len(table.arcs):
            declared = bool(table.arcs.any())
        if asked and declared is False and len(table.tails):
            self.warnings.append(
                f"the file says that it is undirected; as {option('directed', True)} is given, "
                "each edge leads only from its source to its target "
                f"({option('both_ways', True)} makes two arcs of it)"
            )
        if declared is None and asked is None and not as_listed:
            self.warnings += diagnostics.about_direction(table, self.options)
        return bool(declared if asked is None else asked)

    def _read_amounts(self) -> Floats | None:
        """The lengths or strengths that are asked for. Edges of strength 0 leave the table."""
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
            is_edge = 1 / values < math.inf
        if not is_edge.all():
            self.warnings.append(
                f"{(~is_edge).sum():,} strength(s), from {self.table.where(int(is_edge.argmin()))} "
                "on, are 0, which means no edge"
            )
            self.table.keep(is_edge)
        return values[is_edge]

    def length_name(self) -> str | None:
        """The name of the edge attribute that holds the lengths."""
        options = self.options
        if options.weight is not None:
            return self.column if options.weight.isdecimal() else options.weight
        if options.strength is not None:
            return f"1/{options.strength}"
        return "1/repeats" if options.repeats else None

    def listed_lengths(self) -> Floats | None:
        """The length of each listed edge; None if hops are counted."""
        if self.amounts is None or self.options.weight is not None:
            return self.amounts
        return 1 / self.amounts

    def strengths(self) -> Floats:
        """For each edge, the sum of the strengths that were merged into it."""
        return np.asarray(np.bincount(self.edge_of_listed, self.amounts, len(self.tails)), float)

    def lengths(self) -> Floats | None:
        """The length of each edge: the least that is listed, unless strengths add up."""
        listed = self.listed_lengths()
        if listed is None:
            return None
        if self.options.repeats:
            return 1 / self.strengths()
        least = np.full(len(self.tails), math.inf)
        np.minimum.at(least, self.edge_of_listed, listed)
        return least

    def shortest_listed(self) -> np.ndarray:
        """For each edge, the position in the table of the shortest that was merged into it."""
        lengths, edges = self.listed_lengths(), self.edge_of_listed
        order = np.lexsort((edges,) if lengths is None else (lengths, edges))
        return np.asarray(order[np.diff(edges[order], prepend=-1) != 0])

    def keys(self, counts: list[int]) -> list[Any]:
        """A multigraph's keys: the table's own if they tell parallel edges apart, or `counts`."""
        table = self.table
        assert table.sheet is not None
        rows = table.row_numbers()[self.shortest_listed()]
        own = identity.keys(table.sheet, table.ends.columns, rows)
        if own is None:
            return counts
        pairs = merging.pair_codes(self.tails, self.heads, self.directed).tolist()
        return own if len(set(zip(pairs, own, strict=True))) == len(own) else counts

    def edge_rows(self, labels: Sequence[Any]) -> RowMap:
        """The map from the sheet's rows to the edges, which have these labels.

        Merged rows share a load by their strengths if those add up; or else the shortest share it.
        """
        table, sheet, edges = self.table, self.table.sheet, self.edge_of_listed
        assert sheet is not None
        shares = None
        if self.merged and self.options.repeats and self.amounts is not None:
            shares = self.amounts / self.strengths()[edges]
        elif self.merged:
            shares = shares_of_shortest(edges, self.listed_lengths())
        return RowMap(
            sheet.index,
            labels,
            table.row_numbers(),
            edges,
            shares,
            table.backward,
            identity.ids(sheet, table.ends.columns),
            identity.levels(sheet, table.ends.columns) if table.is_table else None,
            portions=table.portions(),
        )


def _look_alikes(names: list[str]) -> list[str]:
    """A note on the first two names that differ only in case or by a final point."""
    together = "".join(names)
    if together.isascii() and together == together.lower() and "." not in together:
        return []
    seen: dict[str, str] = {}
    for name in names:
        first = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if first is not name:
            return [f"{first!r} and {name!r} are different vertices"]
    return []
