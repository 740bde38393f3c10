"""Between sheets and records, so that every format has rows to filter and to annotate."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..tables import conditions, diagnostics
from ..tables.edge_table import EdgeTable
from ..tables.layer import Layer
from ..tables.listing import Ties
from ..tables.sheet import Sheet, as_text
from .errors import FileError
from .options import ReadOptions


def column_names(sheet: Sheet, ends: tuple[int, ...]) -> dict[int, str]:
    """Without a header, the first column after the ends is called `weight`."""
    found: dict[str, int] = {}
    others = [j for j in range(sheet.width) if j not in ends]
    weight = None if sheet.header else next((j for j in others if j > max(ends)), None)
    for j in others:
        name = "weight" if j == weight else sheet.name(j)
        found[name if name and name not in found else f"column {j + 1}"] = j
    return {j: name for name, j in found.items()}


def from_ties(sheet: Sheet, ties: Ties, column: Callable[[int], Any]) -> EdgeTable:
    """`column` gives the cells that become attributes, as a NumPy or Arrow array."""
    network, ends = ties.network, ties.ends.columns
    names = column_names(sheet, ends)
    cells = {name: ties.per_edge(j, column) for j, name in names.items()}
    records = EdgeTable(
        network.names,
        network.tails,
        network.heads,
        {name: x.tolist() if isinstance(x, np.ndarray) else x for name, x in cells.items()},
        aliases=network.aliases,
        arcs=np.ones(len(network.tails), bool) if ties.has_both_ways else None,
        directed=ties.directed,
        sheet=sheet,
        ends=ends,
        roles=ties.roles,
        rows=ties.rows,
        backward=ties.backward,
        headings=tuple(map(sheet.name, ends)),
        is_table=True,
        originals=ties.originals or {},
        column_aliases={str(j + 1): name for j, name in names.items()},
        notes=["edge list", f"ends {sheet.title(*ends)}", *ties.notes],
        warnings=ties.warnings,
    )
    if ties.layer is not None:
        _add_lines(records, sheet, ties, ties.layer, names)
    return records


def _add_lines(
    records: EdgeTable, sheet: Sheet, ties: Ties, layer: Layer, names: dict[int, str]
) -> None:
    """Each edge gets its `geometry` and `length`; the parts of a row share its lengths."""
    records.layer, records.row_shapes, records.portions = layer, layer.shapes, ties.portions()
    records.keeps_parallels = ties.is_by_points or sheet.geometry is not None
    if ties.is_by_points:
        records.notes[1] = "ends where the lines end"
    if layer.crs is not None:
        records.graph_data["crs"] = layer.crs
    if names.get(layer.column) != "geometry":
        records.columns["geometry"] = layer.lines[ties.pieces].tolist()
    length = sheet.look_up("length")
    if length is None:
        records.columns["length"] = layer.lengths()[ties.pieces].tolist()
    elif names.get(length, "length") != "length":
        records.column_aliases["length"] = names[length]
    if records.portions is not None:
        for j, name in names.items():
            if j == length or "length" in ties.roles.get(j, ""):
                records.columns[name] = (
                    ties.per_edge(j, sheet.numbers) * records.portions
                ).tolist()


def _sheet_of(records: EdgeTable) -> Sheet:
    """The edges as they are listed now: source, target and the attributes."""
    listed = replace(records, columns=dict(records.columns))
    header = ["source", "target", *records.columns]

    def cells(j: int, rows: np.ndarray | None) -> Any:
        if j < 2:
            column = as_text(listed.names).take(listed.heads if j else listed.tails)
        else:
            column = listed.columns[header[j]]
            column = as_text(column) if isinstance(column, list) else column
        return column if rows is None else column.take(rows)

    shape = len(records.tails), len(header)
    sheet = Sheet(header, shape, cells, listed.where, records.decimal)
    sheet.aliases = {alias: header.index(name) for alias, name in records.column_aliases.items()}
    return sheet


def give_rows(records: EdgeTable, request: ReadOptions) -> None:
    """For what is no edge list: apply the choices that an edge list's reading applies itself."""
    if request.name_separator or request.merge_names or (request.two_mode and not records.is_table):
        raise FileError("--two-mode, --name-separator and --merge-names are for edge lists")
    if request.snap is not None:
        raise FileError("--snap is for layers of lines")
    records.sheet = sheet = _sheet_of(records)
    records.roles = {0: "source", 1: "target"}
    if request.value_name in records.columns and len(records.columns) == 1:
        sheet.aliases["weight"] = 2
    wanted = conditions.parse(sheet, request.where)
    if wanted:
        records.keep(conditions.rows_meeting(sheet, wanted))
        records.roles |= {x.column: "filter" for x in wanted if x.column > 1}
        records.notes.append(f"{len(records.tails):,} of {sheet.height:,} edges kept")
    if records.is_table:
        if wanted:
            records.drop_unused(diagnostics.placeholders(records.names))
        records.warnings += diagnostics.about_placeholders(sheet, (0, 1), records)
        records.warnings += diagnostics.about_cells(sheet, 2, records.roles, request)
