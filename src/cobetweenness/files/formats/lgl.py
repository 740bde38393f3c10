"""LGL: a line with `#` and a vertex, and below it a line for each neighbour."""

from __future__ import annotations

import re

from ..._utils.messages import option
from ...tables.edge_table import EdgeTable
from ...tables.numbers import is_number
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "LGL"
SUFFIXES: tuple[str, ...] = (".lgl",)


def recognizes(source: Source) -> bool:
    """Whether it is LGL, and not an edge list with comments: LGL's headings name vertices."""
    if not source.start.lstrip().startswith("#"):
        return False
    if source.suffix in SUFFIXES:
        return True
    rows = [row for line in source.start.split("\n")[:2000] if (row := line.split())]
    headings = {row[-1] for row in rows if row[0] == "#"}
    others = [row for row in rows if row[0] != "#"]
    if rows[0][0] != "#" or any(len(row) != 2 for row in rows if row[0] == "#") or not others:
        return False
    if not all(len(row) <= 2 and all(map(is_number, row[1:])) for row in others):
        return False
    if any(re.search(r"[,;|]", row[0]) for row in others):
        return False
    if all(len(row) == 1 for row in others):
        return True
    if len(headings) < 2 or headings.isdisjoint(row[0] for row in others):
        return False
    if all(len(row) == 2 and row[0].isdecimal() and row[1].isdecimal() for row in others):
        raise FileError(
            "line 1: this may be LGL, or an edge list with comments; "
            f"give {option('input_format', 'lgl')} or {option('input_format', 'edgelist')}"
        )
    return True


def read(source: Source, options: ReadOptions) -> EdgeTable:
    builder, vertex = Builder(), None
    for line, content in source.lines():
        tokens = content.removeprefix("#").split()
        if content.startswith("#"):
            if len(tokens) != 1:
                raise FileError(f"line {line}: in LGL, one name must follow a #")
            vertex = tokens[0]
            builder.vertex(vertex, line)
        elif vertex is None or len(tokens) > 2:
            raise FileError(f"line {line}: LGL has a name and at most one number below a # line")
        else:
            data = {options.value_name: tokens[1]} if len(tokens) == 2 else {}
            builder.edge(vertex, tokens[0], line, data)
    return builder.finish()
