"""Adjacency lists: on each line a vertex, and then its neighbours."""

from __future__ import annotations

import re

from ...tables import column_names
from ...tables.edge_table import EdgeTable
from ..builder import Builder
from ..delimited import text
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source
from .unsupported import refusal

TITLE = "adjacency list"
SUFFIXES: tuple[str, ...] = (".adjlist", ".adj")

_NETWORKX_HEADER = r"(?i)\s*#[^\n]*\s+# GMT [^\n]*\s+#"


def recognizes(source: Source) -> bool:
    is_named = source.suffix in SUFFIXES or re.search(r"adj(acency)?[-_ ]?list", source.name)
    first = re.split(r"[\t;,|]", source.start.lstrip().partition("\n")[0])
    is_header = source.start.count(first[-1]) == 1 and (
        column_names.numbered_families(first) or column_names.plain_ends(first)
    )
    return bool((is_named and not is_header) or re.match(_NETWORKX_HEADER, source.start))


def read(source: Source, options: ReadOptions) -> EdgeTable:
    if re.search(r"(?m)^\S+ \d+\s+\S+ \{.*\}$", source.start):
        raise refusal("a multiline adjacency list", "use NetworkX's read_multiline_adjlist")
    content = re.sub(r"(?m)^[ \t]*#.*", "", source.text)
    unquoted = re.sub(r'"[^"]*"', "", content[:100_000])
    delimiter = options.delimiter or next((x for x in "\t;,|" if x in unquoted), " ")
    grid = text.read(content, delimiter, any_width=True)
    if not len(grid):
        raise FileError("line 1: there is no vertex in it")
    builder = Builder()
    rows = [(int(grid.lines[i]), grid.row(i)) for i in range(len(grid))]
    has_colons = all(row[0].endswith(":") for _, row in rows)
    for line, (vertex, *neighbours) in rows:
        vertex = vertex.removesuffix(":") if has_colons else vertex
        builder.vertex(vertex, line)
        for neighbour in filter(None, neighbours):
            builder.edge(vertex, neighbour, line)
    table = builder.finish()
    table.notes, table.warnings = grid.notes, grid.warnings
    return table
