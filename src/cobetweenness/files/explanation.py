"""How a file was read, in words: the summary line, and the report that `explain` gives."""

from __future__ import annotations

import io
import re
from typing import IO, Any

import numpy as np

from .._utils.messages import option
from ..adapters.labels import label_text
from ..adapters.table import TableHost
from ..tables.graph import TableGraph
from . import writing
from .errors import about

_FIRST_EDGES = 5
_EXAMPLES = 3
_LONGEST_EXAMPLE = 20


class Text(str):
    """Text that an interactive prompt shows as it is, without quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def report(path: Any, found: TableGraph) -> Text:
    """The summary line, the warnings, and what `write` gives."""
    file = io.StringIO()
    print(about(path, ", ".join(facts(found))), file=file)
    for warning in found.warnings:
        print(label_text(f"warning: {warning}", printable=True), file=file)
    write(file, TableHost(found))
    return Text(file.getvalue().rstrip("\n"))


def facts(found: TableGraph, with_zones: bool = True) -> list[str]:
    """The parts of the summary line."""
    parts = [
        f"{len(found.table.names):,} vertices",
        f"{len(found.tails):,} edges",
        "directed" if found.directed else "undirected",
        _lengths_used(found),
        f"{found.merged:,} merged rows",
        *found.notes,
    ]
    if found.table.no_through and with_zones:
        parts.append(f"{len(found.table.no_through):,} zones that paths do not pass")
    return parts


def _lengths_used(found: TableGraph) -> str:
    if found.options.repeats:
        return f"lengths 1/(the sum of {'rows' if found.column is None else repr(found.column)})"
    if found.options.strength is not None:
        return f"lengths 1/{found.column!r}"
    if found.column is not None:
        return f"weight column {found.column!r}"
    records = found.table
    have_roles = [records.sheet.name(j) for j in records.roles] if records.sheet else []
    free = [x for x in records.numeric_columns() if x not in have_roles]
    free = [x for x in free if not re.fullmatch(r"(?i)(.*_)?id|dir_flag", x)]
    unused = ", ".join(map(repr, free[:8])) + (", …" if len(free) > 8 else "")
    either = f"{option('weight')} or {option('strength')}"
    return f"by hops ({either} could use {unused})" if unused else "by hops"


def write(file: IO[str], host: TableHost) -> None:
    """Write the role of each column, the first edges, and what became of the rows."""
    graph, records, sheet = host.graph, host.table, host.table.sheet
    assert sheet is not None
    roles = dict(records.roles)
    if graph.column is not None and (j := sheet.look_up(graph.column)) is not None:
        roles.setdefault(j, "strength" if graph.options.weight is None else "length")
    rows = [
        (
            sheet.name(j) or f"column {j + 1}",
            roles.get(j, "carried along"),
            _examples(sheet.profile(j).values),
        )
        for j in sorted({*range(sheet.width), *roles})  # keys of `other_tags` come last
    ]
    writing.write_table(file, ("column", "role", "such as"), rows, host.directed)

    print(file=file)
    lengths, names = graph.listed_lengths(), host.vertices.names
    for i, edge in enumerate(graph.edge_of_listed[:_FIRST_EDGES].tolist()):
        ends = (
            (graph.tails[edge], graph.heads[edge])
            if host.directed
            else (records.tails[i], records.heads[i])
        )
        text = label_text((names[ends[0]], names[ends[1]]), host.directed)
        length = "" if lengths is None else f", length {lengths[i]:g}"
        print(label_text(f"{records.where(i)}: {text}{length}", printable=True), file=file)

    idle = len(names) - len(np.union1d(host.tails, host.heads))
    left_out = sheet.height - len(np.unique(records.row_numbers()))
    print(f"\n{sheet.height:,} rows, of which {left_out:,} give no edge", file=file)
    print(f"{len(names):,} vertices, of which {idle:,} have no edge", file=file)
    print(
        f"{len(host.tails):,} {'directed' if host.directed else 'undirected'} edges, of which "
        f"{(host.tails == host.heads).sum():,} are loops; {graph.merged:,} repeats were merged",
        file=file,
    )


def _examples(values: Any) -> str:
    texts = values[:_EXAMPLES].to_pylist()
    return ", ".join(
        x if len(x) <= _LONGEST_EXAMPLE else f"{x[:_LONGEST_EXAMPLE]}..." for x in texts
    )
