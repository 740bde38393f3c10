"""KONECT's edge lists, whose opening comments declare their direction and modes."""

from __future__ import annotations

import re

from ...tables.edge_table import EdgeTable
from ..delimited import comments, edge_list, text
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "KONECT"
SUFFIXES: tuple[str, ...] = (".konect",)

_ABOVE = r"\s*+(?:[^\n]++\s*+){0,8}?"  # a title or a credit that someone added
_DECLARATION = re.compile(rf"(?i){_ABOVE}%[ \t]*(sym|asym|bip)([ \t]+[\w-]+){{0,2}}[ \t]*\n")


def recognizes(source: Source) -> bool:
    return _DECLARATION.match(source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    declaration = _DECLARATION.match(source.text)
    if declaration is None:
        raise FileError("line 1: a KONECT file starts with % sym, % asym or % bip")
    kind = declaration[1].lower()
    grid = text.read(source.text, options.delimiter)
    if not len(grid):
        raise FileError("line 1: no edge follows the comments")
    if grid.lines[0] <= source.text.count("\n", 0, declaration.start(1)):
        raise FileError(
            f"line {grid.lines[0]} stands above '% {kind}'; if it is a title, start it with '% '"
        )
    table = edge_list.from_columns(grid, 0, 1)
    if kind == "bip":  # each mode is numbered from 1
        table.part_modes()
        table.notes.append("two modes")
    table.directed = kind == "asym"
    for i, name in list(enumerate([options.value_name, "time"], 2))[: grid.widths.max() - 2]:
        table.columns[name] = grid.column(i)
    for line, comment in grid.comments:
        if size := re.fullmatch(r"%\s*(\d{1,18})\s+\d+\s+\d+", comment):
            comments.check_count(table, int(size[1]), line)
    table.warnings += grid.warnings
    return table
