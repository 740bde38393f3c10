"""What the comments above an edge list declare, as SNAP's do."""

from __future__ import annotations

import re

from ...tables.edge_table import EdgeTable
from .grid import CellGrid


def direction(grid: CellGrid) -> tuple[int, bool] | None:
    """The line of a comment that declares the direction, and whether it says directed."""
    for line, comment in reversed(grid.comments):
        pattern = r"(?i)[#%]+\s*(un)?directed\b(\s*($|[,;.(])|[\w\s-]*\b(graph|network))"
        if kind := re.match(pattern, comment):
            return line, not kind[1]
    return None


def check_size(grid: CellGrid, table: EdgeTable) -> None:
    for line, comment in grid.comments:
        size = re.match(r"(?i)#\s*nodes:\s*\d+\s+edges:\s*(\d{1,18})", comment)
        if size:
            table.notes[0] = "SNAP edge list"
            check_count(table, int(size[1]), line)


def check_count(table: EdgeTable, declared: int, line: int) -> None:
    listed = len(table.tails) if table.sheet is None else table.sheet.height
    if listed < declared:
        table.warnings.append(
            f"line {line} declares {declared:,} edges, but there are {listed:,} rows; "
            "the file may be cut off"
        )
