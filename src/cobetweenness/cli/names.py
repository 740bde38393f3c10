"""From the words of a command line to the vertices, edges, rows and columns that they name."""

from __future__ import annotations

import csv
import re
from typing import Any

import numpy as np

from .._utils.series import text_of
from ..adapters.edge_choice import TableRows
from ..adapters.host import Host
from ..adapters.table import TableHost
from ..tables import conditions
from ..tables.column_names import find_name

_SIGN = re.compile(r"[=<>]|\shas\s")  # of a condition


def vertices(words: list[str], host: Host) -> list[Any]:
    """The names among the words. A word that is no name itself may be a list with commas."""
    names: list[str] = []
    for word in words:
        names += (
            [word] if word in host.vertices else next(csv.reader([word], skipinitialspace=True))
        )
    return [name for name in names if name]


def edges(named: list[list[str]], host: Host, match: str | None = None) -> list[Any]:
    """The edges' labels. Two words name all edges between them, and one an id or a street."""
    labels, chosen = host.edge_labels(host.directed), list[Any]()
    for words in named:
        found = labels.between(*words) if len(words) == 2 else []
        if len(found) > 1 and match == "all":
            raise ValueError(
                f"{len(found)} edges join {words}; for --match all, merge parallel edges"
            )
        chosen += [labels.names[i] for i in found] or [
            words[0] if len(words) == 1 else tuple(words)
        ]
    return chosen


def find_column(wanted: str, host: TableHost, option: str) -> str:
    data = host.vertex_data(np.arange(len(host.vertices))) or []
    known = list({key: None for attributes in data for key in attributes})
    position = find_name(known, wanted, by_number=False)
    if position is None:
        listed = ", ".join(map(repr, known[:50])) or "none; give --node-table"
        raise ValueError(f"{option}: the vertices have no column {wanted!r}; they have: {listed}")
    return str(known[position])


def vertices_or_values(words: list[str], host: TableHost, option: str) -> list[Any]:
    """The vertices that any of the words names. A word that is no name may be COLUMN=VALUE."""
    found = []
    for word in words:
        if word in host.vertices or "=" not in word:
            found += vertices([word], host)
            continue
        wanted, _, value = (part.strip() for part in word.partition("="))
        cells = host.vertex_attribute(find_column(wanted, host, option))
        texts = ["" if cell is None else text_of(cell) for cell in cells]
        spellings = {value, value.removesuffix(".0")}
        if value.lower() in ("true", "false"):
            spellings |= {value.lower(), value.title(), value.upper()}
        if spellings.isdisjoint(texts):
            some = ", ".join(map(repr, list(dict.fromkeys(texts))[:8]))
            raise ValueError(f"{option}: no vertex has {word!r}; that column holds {some}")
        found += [
            x for x, text in zip(host.vertices.names, texts, strict=True) if text in spellings
        ]
    return found


def rows(numbers: list[int], host: TableHost) -> np.ndarray:
    """The numbers of --close-row as an array, if each of those rows gives an edge."""
    table = host.table
    assert table.sheet is not None
    for row in set(numbers).difference(table.row_numbers().tolist()):
        cause = f"the {table.sheet.height:,} rows count from 0"
        if row < table.sheet.height:
            cause = "it was left out, as by --where"
        raise ValueError(f"--close-row: row {row} gives no edge; {cause}")
    return np.array(numbers, int)


def candidates(words: list[str] | None, host: TableHost, of_edges: bool) -> Any:
    """What --candidates names. Edges go by their ids, their streets, or conditions on rows."""
    if words is None or not of_edges:
        return words and vertices_or_values(words, host, "--candidates")
    labels, sheet = host.edge_labels(host.directed), host.table.sheet
    assert sheet is not None
    named = [x for x in words if labels.with_id(x) or labels.on_street(x) or not _SIGN.search(x)]
    tests = [conditions.parse(sheet, [word]) for word in words if word not in named]
    if not tests:
        return words
    meeting = [conditions.rows_meeting(sheet, test) for test in tests]
    return TableRows(np.any(meeting, axis=0).nonzero()[0], named)
