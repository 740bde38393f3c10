"""Tables of measured loads."""

from __future__ import annotations

from typing import Any

from .._utils.messages import ReadWarning, option, warn
from ..tables import column_names, identity, numbers
from ..tables.edge_table import EdgeTable
from . import columnar, delimited, demand
from .delimited import edge_list
from .delimited.header import Header
from .errors import FileError, about
from .options import ReadOptions
from .side_files import for_side_file, naming_side_file
from .source import Source
from .writing import unguarded


def read(path: Any, of_edges: bool, column: str | None, encoding: str | None) -> dict[Any, float]:
    """The loads, by name, (source, target) or edge id. Without a header, the load comes last."""
    with naming_side_file(path):
        source = Source.beside(path, encoding)
        if typed := columnar.open_sheet(source):  # few loads are measured, so text costs little
            grid = columnar.as_grid(typed)
        else:
            grid = delimited.read_table(source, ReadOptions())
        first = grid.row(0)
        has_header = bool(
            typed or not numbers.is_number(first[-1]) or column_names.named_ends(first)
        )
        header = Header(first, int(grid.lines[0]), 1) if has_header else None
        is_by_id = len(first) == 2 or (
            column_names.find_id(first) is not None and not column_names.named_ends(first)
        )
        has_ends = of_edges and not is_by_id
        if has_ends:
            table = edge_list.read(grid, ReadOptions(two_mode=False, is_network=False), header)
        else:
            sheet = edge_list.body_of(grid, header)
            names = sheet.header or ["node", "load"]
            if column_names.named_ends(names) or (header is None and grid.usual_width() > 2):
                raise FileError(
                    f"its rows are edges; give {option('edges', True)}, or a table of node,load"
                )
            key = (identity.id_column(sheet, ()) if of_edges else 0) or 0
            table = edge_list.from_columns(grid, key, key)
            table.columns = {name: grid.column(j) for j, name in enumerate(names) if j != key}
        table.decimal, table.may_group_by_points = grid.decimal, grid.delimiter == ";"
        loads = table.amounts(demand.choose_column(table, column, option("load_column")))
        for doubt in table.warnings:
            warn(about(path, for_side_file(doubt)), ReadWarning)
        return _by_item(table, loads.tolist(), has_ends)


def _by_item(table: EdgeTable, loads: list[float], has_ends: bool) -> dict[Any, float]:
    names, by_item = list(map(unguarded, table.names)), {}
    for i, (tail, head) in enumerate(zip(table.tails, table.heads, strict=True)):
        item = (names[tail], names[head]) if has_ends else names[tail]
        if item in by_item:
            raise FileError(f"{table.where(i)}: {item!r} is measured twice")
        by_item[item] = loads[i]
    return by_item
