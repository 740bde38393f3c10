"""KONECT's edge lists, whose opening comments declare their direction and modes."""

from __future__ import annotations

import re

from ..delimited import comments, edge_list, text
from ..edge_table import EdgeTable
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "KONECT"
SUFFIXES: tuple[str, ...] = (".konect",)

_ABOVE = r"\s*+(?:[^\n]++\s*+){0,8}?"  # a title or a credit that someone added
_DECLARATION = re.compile(rf"(?i){_ABOVE}%[ \t]*(sym|asym|bip)([ \t]+[\w-]+){{0,2}}[ \t]*\n")


def recognizes(source: Source) -> bool:
    return _DECLARATION.match(source.start) is not None


def read(source: Source, request: ReadOptions) -> EdgeTable:
    declaration = _DECLARATION.match(source.text)
    if declaration is None:
        raise FileError("line 1: a KONECT file starts with % sym, % asym or % bip")
    kind = declaration[1].lower()
    table = text.read(source.text, request.delimiter)
    if not len(table):
        raise FileError("line 1: no edge follows the comments")
    if table.lines[0] <= source.text.count("\n", 0, declaration.start(1)):
        raise FileError(
            f"line {table.lines[0]} stands above '% {kind}'; if it is a title, start it with '% '"
        )
    records = edge_list.from_columns(table, 0, 1)
    if kind == "bip":  # each side counts from 1
        records.part_modes()
        records.notes.append("two modes")
    records.directed = kind == "asym"
    for i, name in list(enumerate([request.value_name, "time"], 2))[: table.widths.max() - 2]:
        records.columns[name] = table.column(i)
    for line, comment in table.comments:
        if size := re.fullmatch(r"%\s*(\d{1,18})\s+\d+\s+\d+", comment):
            comments.check_count(records, int(size[1]), line)
    records.warnings += table.warnings
    return records
