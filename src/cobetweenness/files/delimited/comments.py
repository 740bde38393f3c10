"""What the comments above an edge list declare, as SNAP's do."""

from __future__ import annotations

import re

from ..edge_table import EdgeTable
from .grid import CellGrid


def direction(table: CellGrid) -> tuple[int, bool] | None:
    """The line that declares it, and whether the graph is directed."""
    for line, comment in reversed(table.comments):
        pattern = r"(?i)[#%]+\s*(un)?directed\b(\s*($|[,;.(])|[\w\s-]*\b(graph|network))"
        if kind := re.match(pattern, comment):
            return line, not kind[1]
    return None


def check_size(table: CellGrid, records: EdgeTable) -> None:
    for line, comment in table.comments:
        size = re.match(r"(?i)#\s*nodes:\s*\d+\s+edges:\s*(\d{1,18})", comment)
        if size:
            records.notes[0] = "SNAP edge list"
            check_count(records, int(size[1]), line)


def check_count(records: EdgeTable, declared: int, line: int) -> None:
    listed = len(records.tails) if records.sheet is None else records.sheet.height
    if listed < declared:
        records.warnings.append(
            f"line {line} declares {declared:,} edges, but there are {listed:,} rows; "
            "the file may be cut off"
        )
