"""NCOL: on each line two names, and perhaps a number."""

from __future__ import annotations

from ...tables.edge_table import EdgeTable
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "NCOL"
SUFFIXES: tuple[str, ...] = (".ncol",)


def recognizes(source: Source) -> bool:
    rows = (line.split() for line in source.start.split("\n")[:-1])
    return source.suffix in SUFFIXES and all(len(row) in (0, 2, 3) for row in rows)


def read(source: Source, options: ReadOptions) -> EdgeTable:
    builder = Builder()
    for line, content in source.lines():
        tokens = content.split()
        if len(tokens) not in (2, 3):
            raise FileError(f"line {line}: NCOL has two names and at most one number on a line")
        data = {options.value_name: tokens[2]} if len(tokens) == 3 else {}
        builder.edge(tokens[0], tokens[1], line, data)
    return builder.finish()
