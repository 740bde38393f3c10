"""The edges that a table's end columns list."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import ends as end_columns
from . import vertices
from .ends import EndColumns
from .errors import TableError
from .layer import Layer
from .options import TableOptions
from .sheet import MISSING, Sheet, is_among
from .vertices import NamedGraph


@dataclass
class Ties:
    """The edges that a table lists. In a directed graph, a two-way row has given two."""

    network: NamedGraph
    ends: EndColumns
    originals: dict[str, Any] | None = None  # a frame's own values, by their names
    rows: np.ndarray | None = None  # of the edges; None if each row is one
    backward: np.ndarray | None = None  # whether an edge leads against its row
    directed: bool | None = None  # what the table declares
    has_both_ways: bool = False  # whether two-way rows have become arcs
    opposites: dict[int, int] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)  # of the columns that bear on the graph
    layer: Layer | None = None
    pieces: np.ndarray | None = None  # of the layer, for each edge
    are_ends_sure: bool = False  # the lines bear them out
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def per_edge(self, j: int, column: Callable[[int], Any]) -> Any:
        """A column, as a NumPy or Arrow array, in the direction of each edge."""
        if self.rows is None:
            return column(j)
        if j not in self.opposites or self.backward is None:
            return column(j).take(self.rows)
        own, other = column(j), column(self.opposites[j])
        join = np.concatenate if isinstance(own, np.ndarray) else pa.concat_arrays
        return join([own, other]).take(self.rows + len(own) * self.backward)

    @property
    def is_by_points(self) -> bool:
        """Whether its lines meet where their ends do, and no columns name those."""
        return self.layer is not None and self.layer.column == self.ends.tail

    def portions(self) -> np.ndarray | None:
        """Each edge's share of its row, if some rows have several parts."""
        layer = self.layer
        return None if layer is None or layer.portions is None else layer.portions[self.pieces]

    def row_numbers(self) -> np.ndarray:
        return (
            np.arange(len(self.network.tails), dtype=np.int32) if self.rows is None else self.rows
        )

    def take(self, edges: np.ndarray, reverse: np.ndarray | None = None) -> None:
        """Keep these edges, and turn round those that `reverse` marks."""
        network, self.rows = self.network, self.row_numbers()[edges]
        tails, heads = network.tails[edges], network.heads[edges]
        self.backward = None if self.backward is None else self.backward[edges]
        self.pieces = None if self.pieces is None else self.pieces[edges]
        if reverse is not None:
            tails, heads = np.where(reverse, heads, tails), np.where(reverse, tails, heads)
            self.backward = reverse if self.backward is None else self.backward ^ reverse
        network.tails, network.heads = tails, heads


Listed = tuple[Ties, np.ndarray, set[str]]  # also which edges are ties, and the names of nobody


def by_columns(sheet: Sheet, choices: TableOptions, is_wanted: np.ndarray) -> Listed:
    listed = _list_edges(sheet, end_columns.choose(sheet, choices), choices, is_wanted)
    _settle_names(listed[0], choices)
    return listed


def _list_edges(
    sheet: Sheet, ends: EndColumns, choices: TableOptions, is_wanted: np.ndarray
) -> Listed:
    """An edge for each tail and head of each row."""
    (tails, *named), originals = sheet.vertex_columns(ends.columns)
    heads, rows = named[0], None
    if len(named) > 1:
        rows = np.arange(sheet.height, dtype=np.int32).repeat(len(named))
        by_row = np.arange(len(rows)).reshape(len(named), -1).T.ravel()
        tails, heads = tails.take(rows), pa.concat_arrays(named).take(by_row)
    if choices.name_separator and ends.tail in ends.heads:
        tails, heads = _halves(sheet, tails, choices.name_separator, is_wanted)
    elif choices.name_separator:
        tails, places = _split(tails, choices.name_separator)
        rows, heads = places if rows is None else rows[places], heads.take(places)
        heads, places = _split(heads, choices.name_separator)
        rows, tails = rows[places], tails.take(places)
    is_tie, nobody = is_wanted, []
    if rows is not None:
        nobody = _names_of_nobody(tails, heads)
        is_tie = is_wanted[rows] & ~is_among(heads, nobody)

    def where(i: int) -> str:
        return sheet.where(i if rows is None else rows[i])

    for end, j, cells in (("source", ends.tail, tails), ("target", ends.heads[0], heads)):
        check_names(cells, end, is_tie, where, sheet.where_option(j, '!= ""'))
    network = NamedGraph.from_cells(tails, heads)
    if originals is not None and choices.name_separator:
        originals = {name: name for name in network.names} | originals
    return Ties(network, ends, originals, rows), is_tie, set(nobody)


def _split(cells: Any, separator: str) -> tuple[Any, np.ndarray]:
    """The names in the cells, and the position of each one's cell."""
    lists = pc.split_pattern(cells, separator)
    return pc.utf8_trim_whitespace(lists.flatten()), np.asarray(pc.list_parent_indices(lists))


def _halves(sheet: Sheet, cells: Any, separator: str, is_wanted: np.ndarray) -> tuple[Any, Any]:
    """Both ends from one cell, such as `8-33`."""
    counts = np.asarray(pc.count_substring(cells, separator))
    if (is_odd := (counts != 1) & is_wanted).any():
        i = int(is_odd.argmax())
        raise TableError(f"{sheet.where(i)}: {cells[i].as_py()!r} is not two names")
    names, _ = _split(pc.if_else(counts == 1, cells, pa.scalar(separator, cells.type)), separator)
    return names[::2], names[1::2]


def _names_of_nobody(tails: Any, heads: Any) -> list[str]:
    """Where a row may name several, a blank is no tie; nor is a survey's code, as 0 or 999."""
    listed = set(pc.unique(tails).to_pylist())
    longest = max(map(len, listed), default=0)
    code = re.compile(rf"(0|-\d+|99{{{longest},}})(\.0)?")
    codes = set(filter(code.fullmatch, pc.unique(heads).to_pylist())) - listed
    return [*MISSING, *codes]


def check_names(
    cells: Any, end: str, is_tie: np.ndarray, where: Callable[[int], str], skip: str = ""
) -> None:
    """`skip` is the option that leaves out the rows without a name."""
    is_empty = (np.asarray(pc.binary_length(cells)) == 0) & is_tie
    if is_empty.any():
        i = int(is_empty.argmax())
        hint = f"; {skip} leaves out such rows" if skip else ""
        if not i and where(i).startswith("line"):
            hint += "; if it is a title, start it with '# '"
        raise TableError(f"{where(i)}: the {end} name is empty or missing{hint}")
    if pc.any(pc.starts_with(cells, "#")).as_py():
        is_error = np.asarray(pc.match_substring_regex(cells, f"^{vertices.SPREADSHEET_ERROR}$"))
        if (is_error & is_tie).any():
            i = int((is_error & is_tie).argmax())
            raise TableError(
                f"{where(i)}: the {end} is {cells[i].as_py()}, a spreadsheet's error value; "
                "mend the formula, or delete the row"
            )


def _settle_names(ties: Ties, choices: TableOptions) -> None:
    network = ties.network
    if ties.originals is None and network.rename(vertices.whole_numbers(network.names)):
        ties.notes.append("ids such as 1.0 read as 1")
    if choices.merge_names:
        ties.notes.append(f"{network.merge_look_alikes():,} spellings merged")
    if choices.two_mode:
        network.part_modes()
        ties.notes.append("two modes")
