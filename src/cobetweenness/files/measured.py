"""Tables of measured loads."""

from __future__ import annotations

from typing import Any

from ..tables import column_names, identity, numbers
from ..tables.edge_table import EdgeTable
from . import delimited, demand
from .delimited import edge_list
from .delimited.header import Header
from .errors import FileError, naming
from .options import ReadOptions
from .source import Source
from .writing import unguarded


def read(path: Any, of_edges: bool, column: str | None, encoding: str | None) -> dict[Any, float]:
    """By name, by (source, target) or by an edge's id. Without a header the load is last."""
    with naming(path):
        table = delimited.read_table(Source.beside(path, encoding), ReadOptions())
        first = table.row(0)
        has_header = not numbers.is_number(first[-1]) or bool(column_names.named_ends(first))
        header = Header(first, int(table.lines[0]), 1) if has_header else None
        is_by_id = len(first) == 2 or (
            column_names.find_id(first) is not None and not column_names.named_ends(first)
        )
        has_ends = of_edges and not is_by_id
        if has_ends:
            records = edge_list.read(table, ReadOptions(two_mode=False, is_network=False), header)
        else:
            sheet = edge_list.body_of(table, header)
            names = sheet.header or ["node", "load"]
            if column_names.named_ends(names) or (header is None and table.usual_width() > 2):
                raise FileError("its rows are edges; give --edges, or a table of node,load")
            key = (identity.id_column(sheet, ()) if of_edges else 0) or 0
            records = edge_list.from_columns(table, key, key)
            records.columns = {name: table.column(j) for j, name in enumerate(names) if j != key}
        loads = records.amounts(demand.choose_column(records, column, "--load-column"))
        return _by_item(records, loads.tolist(), has_ends)


def _by_item(records: EdgeTable, loads: list[float], has_ends: bool) -> dict[Any, float]:
    names, found = list(map(unguarded, records.names)), {}
    for i, (tail, head) in enumerate(zip(records.tails, records.heads, strict=True)):
        item = (names[tail], names[head]) if has_ends else names[tail]
        if item in found:
            raise FileError(f"{records.where(i)}: {item!r} is measured twice")
        found[item] = loads[i]
    return found
