"""Tables of measured loads."""

from __future__ import annotations

from typing import Any

from ..adapters import columns
from . import demand, numbers, tables
from .errors import FileError, naming
from .records import Records
from .request import Request
from .source import Source
from .tables import edge_list
from .tables.header import Header


def read(path: Any, of_edges: bool, column: str | None) -> dict[Any, float]:
    """By name, or by (source, target). Without a header the load is the last column."""
    with naming(path):
        table = tables.read_table(Source(path), Request())
        first = table.row(0)
        has_header = not numbers.is_number(first[-1]) or bool(columns.named_ends(first))
        header = Header(first, int(table.lines[0]), 1) if has_header else None
        if of_edges:
            records = edge_list.read(table, Request(), header)
        else:
            names = edge_list.cut_to_body(table, header) or ["node", "load"]
            if columns.named_ends(names) or (header is None and table.usual_width() > 2):
                raise FileError("its rows are edges; give --edges, or a table of node,load")
            records = edge_list.from_columns(table, 0, 0)
            records.columns = {name: table.column(i) for i, name in enumerate(names) if i}
        loads = records.amounts(demand.choose_column(records, column, "--load-column"))
        return _by_item(records, loads.tolist(), of_edges)


def _by_item(records: Records, loads: list[float], of_edges: bool) -> dict[Any, float]:
    found: dict[Any, float] = {}
    for i, (tail, head) in enumerate(zip(records.tails, records.heads, strict=True)):
        item = (records.names[tail], records.names[head]) if of_edges else records.names[tail]
        if item in found:
            raise FileError(f"{records.where(i)}: {item!r} is measured twice")
        found[item] = loads[i]
    return found
