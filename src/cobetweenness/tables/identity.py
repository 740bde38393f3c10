"""What a table calls its own rows: their ids, and the keys of parallel edges."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import column_names, vertices
from .sheet import Sheet, distinct

Columns = tuple[int, ...]


def id_column(sheet: Sheet, ends: Columns) -> int | None:
    return column_names.find_id(["" if j in ends else sheet.name(j) for j in range(sheet.width)])


def _key_column(sheet: Sheet, ends: Columns) -> int | None:
    return next((j for j in range(sheet.width) if sheet.name(j) == "key" and j not in ends), None)


def columns(sheet: Sheet, ends: Columns) -> list[int]:
    """The columns of ids and keys, which must be kept after the table has been read."""
    return [j for j in (id_column(sheet, ends), _key_column(sheet, ends)) if j is not None]


def ids(sheet: Sheet, ends: Columns) -> list[Any] | None:
    """The id of each row, if the table has ids. A column `key` that repeats does not count."""
    j = id_column(sheet, ends)
    if j is None:
        is_named = column_names.find_id([str(getattr(sheet.index, "name", ""))]) is not None
        return list(sheet.index) if is_named else None
    (cells,), _ = sheet.vertex_columns([j])
    names, codes = distinct(cells)
    if j == _key_column(sheet, ends) and len(names) < sheet.height:
        return None
    return [names[i] for i in codes.tolist()]


def keys(sheet: Sheet, ends: Columns, rows: np.ndarray) -> list[Any] | None:
    """The key of each of these rows, by which OSMnx and NetworkX tell parallel edges apart."""
    j = _key_column(sheet, ends)
    if j is None:
        return None
    (cells,), originals = sheet.vertex_columns([j])
    names, codes = distinct(cells)
    if "" in names:
        return None
    values: list[Any] = vertices.whole_numbers(names)
    if originals is not None:
        values = [originals[name] for name in names]
    elif all(str(column_names.whole_number(name)) == name for name in values):
        values = list(map(int, values))
    return [values[i] for i in codes[rows].tolist()]


def levels(sheet: Sheet, ends: Columns) -> list[str] | None:
    """Names for the levels of an index of edges, on which the table can be joined."""
    if not sheet.header or len(set(ends)) != 2:
        return None
    return [sheet.name(j) for j in (*ends, _key_column(sheet, ends)) if j is not None]
