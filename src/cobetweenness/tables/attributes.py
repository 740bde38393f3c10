"""The other columns of an edge list, as attributes of its edges."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .edge_table import EdgeTable
from .layer import Layer
from .sheet import Sheet


def add(table: EdgeTable, sheet: Sheet, column: Callable[[int], Any]) -> None:
    """Fill in `table.columns`. `column` returns a column of the sheet as a NumPy or Arrow array."""
    names = _names(sheet, table.ends.columns)
    for j, name in names.items():
        cells = table.per_edge(j, column)
        table.columns[name] = cells.tolist() if isinstance(cells, np.ndarray) else cells
        table.column_aliases[str(j + 1)] = name
    if table.layer is not None:
        _add_lines(table, sheet, table.layer, names)


def _names(sheet: Sheet, ends: tuple[int, ...]) -> dict[int, str]:
    """A distinct name for each column. Without a header, the first after the ends is `weight`."""
    columns: dict[str, int] = {}
    others = [j for j in range(sheet.width) if j not in ends]
    weight = None if sheet.header else next((j for j in others if j > max(ends)), None)
    for j in others:
        name = "weight" if j == weight else sheet.name(j)
        columns[name if name and name not in columns else f"column {j + 1}"] = j
    return {j: name for name, j in columns.items()}


def _add_lines(table: EdgeTable, sheet: Sheet, layer: Layer, names: dict[int, str]) -> None:
    """Give each edge its `geometry` and `length`. The parts of a row share the row's lengths."""
    table.row_shapes = layer.shapes
    table.keeps_parallels = table.is_by_points or sheet.geometry is not None
    if layer.crs is not None:
        table.graph_data["crs"] = layer.crs
    if names.get(layer.column) != "geometry":
        table.columns["geometry"] = layer.lines[table.pieces].tolist()
    length = sheet.look_up("length")
    if length is None:
        table.columns["length"] = layer.lengths()[table.pieces].tolist()
    elif names.get(length, "length") != "length":
        table.column_aliases["length"] = names[length]
    if (portions := table.portions()) is not None:
        for j, name in names.items():
            if j == length or "length" in table.roles.get(j, ""):
                table.columns[name] = (table.per_edge(j, sheet.numbers) * portions).tolist()
