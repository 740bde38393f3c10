"""Cytoscape's SIF: on each line a vertex, a kind of interaction, and the vertex's partners."""

from __future__ import annotations

import re

from ...tables import column_names
from ...tables.edge_table import EdgeTable
from ...tables.numbers import is_number
from ..builder import Builder, keep_relation
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "Cytoscape SIF"
SUFFIXES: tuple[str, ...] = (".sif",)

_INTERACTION = re.compile(
    r"(?i)pp|pd|pr|rc|cr|gl|pm|mp|(interacts|reacts|in-complex)[- _]with|(controls|catalysis)-.+"
)


def _split(line: str, has_tabs: bool) -> list[str]:
    """The cells of a line. A file with tabs is split only at those, so names may have spaces."""
    return [cell.strip() for cell in line.split("\t" if has_tabs else None) if cell.strip()]


def recognizes(source: Source) -> bool:
    lines = [line for line in source.start.split("\n")[:1000] if not line.startswith("#")]
    rows = [row for line in lines if len(row := _split(line, "\t" in source.start)) > 1]
    if not rows or min(map(len, rows[:-1] or rows)) < 3:
        return False
    if source.suffix in SUFFIXES:
        return True
    if all(is_number(row[2]) for row in rows if row[2:]) and not is_number(rows[0][0]):
        return False  # two names and an amount
    kinds = {row[1] for row in rows}
    return all(map(_INTERACTION.fullmatch, kinds)) and kinds.isdisjoint(row[0] for row in rows)


def read(source: Source, options: ReadOptions) -> EdgeTable:
    builder, kinds = Builder(), []
    has_tabs = "\t" in source.text and options.delimiter != " "
    for i, (line, content) in enumerate(source.lines("#")):
        vertex, *rest = _split(content, has_tabs)
        if len(rest) == 1:
            raise FileError(f"line {line}: a vertex must follow SIF's interaction {rest[0]!r}")
        is_header = i == 0 and (0, 2) in column_names.named_ends([vertex, *rest])
        if is_header and len(vertex) > 4 and source.text.count(vertex) == 1:
            continue  # Pathway Commons writes a header
        builder.vertex(vertex, line)
        for other in rest[1:]:
            builder.edge(vertex, other, line, {"interaction": rest[0]})
            kinds.append(rest[0])
    table = builder.finish()
    keep_relation(table, kinds, {kind: kind for kind in kinds}, options)
    return table
