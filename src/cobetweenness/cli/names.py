"""From the words of a command line to the vertices, edges, rows and columns that they name."""

from __future__ import annotations

import csv
import re
from functools import partial
from typing import Any

import numpy as np

from .._utils.messages import spelling_options
from .._utils.series import text_of
from ..adapters.edge_choice import TableRows
from ..adapters.host import Host
from ..adapters.labels import EdgeLabels, label_text
from ..adapters.table import TableHost
from ..tables import conditions
from ..tables.column_names import find_name
from .messages import as_flag

_SIGN = re.compile(r"[=<]|(?<!-)>|\shas\s")  # of a condition


def vertices(words: list[str], host: Host) -> list[Any]:
    """The names among the words. A word that is no name itself may be a list with commas."""
    names: list[str] = []
    for word in words:
        names += (
            [word] if word in host.vertices else next(csv.reader([word], skipinitialspace=True))
        )
    names = [name for name in names if name]
    if unknown := [name for name in names if name not in host.vertices]:
        streets = host.edge_labels(host.directed).edges_by_street
        for name in filter(streets.__contains__, [" ".join(words), *unknown]):
            raise ValueError(
                f"{name!r} is a street and not a vertex; --close-edge and --through-edge take a "
                "street's name, and so does --candidates with --edges"
            )
    return names


def edges(named: list[list[str]], host: Host, match: str | None = None) -> list[Any]:
    """The edges' labels. Two words name all edges between them, and one is as `_ends` reads it."""
    labels, chosen = host.edge_labels(host.directed), list[Any]()
    for given in named:
        words = given if len(given) == 2 else _ends(given[0], labels)
        found = labels.between(*words) if len(words) == 2 else []
        if len(given) == 2 and not found and (name := " ".join(given)) in labels.edges_by_street:
            raise ValueError(f"two words are an edge's ends; put a name in quotes, as {name!r}")
        if len(found) > 1 and match == "all":
            raise ValueError(
                f"{len(found)} edges join {words}; for --match all, merge parallel edges"
            )
        chosen += [labels.names[i] for i in found] or [
            words[0] if len(words) == 1 else tuple(words)
        ]
    return chosen


def _ends(word: str, labels: EdgeLabels) -> list[Any]:
    """The parts of `U -- V`, `U -> V` or `U,V`. An id, a street or any other word stays whole."""
    if labels.with_id(word) or labels.on_street(word):
        return [word]
    for name in labels.names if word.endswith(")") else ():
        if label_text(name, labels.directed) == word:  # a parallel edge is printed with its key
            return list(name)
    ways = [[word[: x.start()], word[x.end() :]] for x in re.finditer(r"\s*-[->]\s*|,\s*", word)]
    for ends in ways:
        if labels.between(*ends):
            if word.count(",") == len(ways) == 1 and all(map(labels.with_id, ends)):
                raise ValueError(
                    f"{word!r} may be two ids or an edge's ends; write the ids as separate words, "
                    f"or the edge as {label_text(tuple(ends), labels.directed)!r}"
                )
            return ends
    return ways[0] if len(ways) == 1 and not _SIGN.search(word) else [word]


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
    """What --candidates names. Edges go by their ends, ids or streets, or conditions on rows."""
    if words is None or not of_edges:
        return words and vertices_or_values(words, host, "--candidates")
    labels, sheet = host.edge_labels(host.directed), host.table.sheet
    assert sheet is not None
    signed = [x for x in words if _SIGN.search(x) and _ends(x, labels) == [x]]
    tests = [x for x in signed if not (labels.with_id(x) or labels.on_street(x))]
    named = edges([[word] for word in words if word not in tests], host)
    if not tests:
        return named
    with spelling_options(partial(as_flag, {"where": "candidates"})):
        meeting = [conditions.rows_meeting(sheet, conditions.parse(sheet, [x])) for x in tests]
    return TableRows(np.any(meeting, axis=0).nonzero()[0], named)
