"""METIS graphs: the counts, and then a line of neighbours for each vertex."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from ...tables.column_names import whole_number
from ...tables.edge_table import EdgeTable
from .. import limits
from ..builder import numbered
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "METIS"
SUFFIXES: tuple[str, ...] = (".graph", ".metis")

_FIRST_LINE = re.compile(
    r"(?:\s|%[^\n]*\n)*+(\d{1,18})[ \t]+(\d{1,18})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*(\n|$)"
)


def recognizes(source: Source) -> bool:
    """Whether it is METIS. An edge list may look the same, but its counts do not add up."""
    first = _FIRST_LINE.match(source.start)
    if first is None:
        return False
    rows = [line.split() for line in source.start.split("\n")[:-1] if not line.startswith("%")]
    widths = set(map(len, rows)) - {0}
    if source.suffix in SUFFIXES and len(widths) > 1:
        return True
    if int(first[2]) == 0 or sum(map(bool, rows)) > int(first[1]) + 1:
        return False
    if len(widths) == 1 and len(source.start) > 100_000 and source.suffix not in SUFFIXES:
        return False
    try:
        read(source, ReadOptions())
    except FileError:
        return False
    return True


def read(source: Source, options: ReadOptions) -> EdgeTable:
    first = _FIRST_LINE.match(source.text)
    if first is None:
        raise FileError("line 1: METIS starts with the numbers of vertices and edges")
    (first_line, _), *lines = source.lines("%")
    n, m = int(first[1]), int(first[2])
    limits.check_declared(n, len(source.data), first_line)
    has_sizes, has_weights, has_lengths = (int(x) for x in (first[3] or "").zfill(3))
    skip = has_sizes + has_weights * int(first[4] or 1)

    rows = []
    for line, content in lines:
        tokens = content.split()[skip:]
        neighbours = [whole_number(token) or 0 for token in tokens[:: 1 + has_lengths]]
        if not all(0 < x <= n for x in neighbours) or (has_lengths and len(tokens) % 2):
            raise FileError(f"line {line}: the neighbours must be vertex numbers from 1 to {n}")
        rows.append((line, neighbours, tokens[1::2]))
    heads = [x for _, neighbours, _ in rows for x in neighbours]
    # An isolated vertex has a blank line, which editors add and drop. So if lines are missing,
    # the others belong to the vertices that occur as neighbours.
    owners = list(range(1, n + 1)) if len(rows) == n else sorted(set(heads))
    if len(owners) != len(rows) or len(heads) != 2 * m:
        raise FileError(
            f"line {first_line}: {n:,} vertices and {m:,} edges are declared, but {len(rows):,} "
            f"lines list {len(heads):,} ends; the file may be cut off"
        )
    tails = [owner for owner, row in zip(owners, rows, strict=True) for _ in row[1]]
    edge_lines = [line for line, neighbours, _ in rows for _ in neighbours]
    listed = Counter(zip(tails, heads, strict=True))
    for line, tail, head in zip(edge_lines, tails, heads, strict=True):
        if listed[head, tail] != listed[tail, head] or tail == head:
            cause = "a loop is not allowed" if tail == head else f"{head} must list {tail} as often"
            raise FileError(f"line {line}: {tail} lists {head}, but {cause}")
    table = EdgeTable(
        numbered(n),
        np.array(tails, np.int32) - 1,
        np.array(heads, np.int32) - 1,
        {options.value_name: [x for row in rows for x in row[2]]} if has_lengths else {},
        edge_lines,
        directed=bool(options.directed),
    )
    if not options.directed:
        table.keep(table.tails < table.heads)
    return table
