"""Which reader a file goes to, and what is made of its records."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from .. import collector
from . import adjacency, cells, edge_list, markup, pajek, source
from .records import Records, Request, build_graph, is_number
from .source import FileError

_LEAD = r"\A(?:\s|[#%][^\n]*\n)*+"
_SIGNATURES = {
    "Matrix Market": r"(?i)\A\s*%%?MatrixMarket",
    "GraphML": r"(?s)\A\s*<(?:[?!].*<)?graphml[\s>]",
    "GEXF": r"(?s)\A\s*<(?:[?!].*<)?gexf[\s>]",
    "Pajek": rf"(?i){_LEAD}\*(network|vertices)\b",
    "GML": rf"{_LEAD}(?:\w+\s+(?:\"[^\"]*\"|[\d.]+)\s+)*+graph\s*\[",
}
_SUFFIXES = {
    ".mtx": "Matrix Market",
    ".graphml": "GraphML",
    ".gexf": "GEXF",
    ".net": "Pajek",
    ".paj": "Pajek",
    ".gml": "GML",
}


class Reading(NamedTuple):
    graph: Any
    weight: str | None  # the attribute that holds the lengths asked for
    merged: int
    notes: list[str]
    warnings: list[str]


@contextmanager
def _reading(path: Any) -> Iterator[None]:
    """Errors get the file's name."""
    try:
        with collector.paused():
            yield
    except FileError as error:
        raise ValueError(f"{'standard input' if path == '-' else path}: {error}") from None


def _kind(path: Any, data: bytes) -> str | None:
    """By content first, since standard input has no name and names can be wrong."""
    start = data[:100_000].decode(source.encoding_of(data), "replace").replace("\r", "\n")
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, start):
            return kind
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError("this is an old or encrypted Excel file; save it as .xlsx or .csv")
    if re.match(r"(?i)\s*<(\?xml|!doctype|html)", start):
        raise FileError("line 1: this is XML or HTML, but not whole GraphML or GEXF")
    return _SUFFIXES.get(os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1])


def _records(path: Any, request: Request) -> tuple[Records, Request]:
    data = source.read_bytes(path)
    kind = _kind(path, data)
    has_columns = request.source_column is not None or request.target_column is not None
    if kind is not None and has_columns:
        raise FileError(f"this is {kind}, but --source-column and --target-column are for tables")
    if kind == "Matrix Market":
        return adjacency.read_matrix_market(source.decode(data), request), request
    if kind == "Pajek":
        return pajek.read(source.decode(data), request), request
    if kind is not None:
        return markup.read(kind, data), request

    is_workbook = data.startswith(b"PK\x03\x04")
    table = cells.from_workbook(data) if is_workbook else cells.from_text(source.decode(data))
    header = edge_list.named_header(table, request)
    labels = None if has_columns or header is not None else adjacency.find_labels(table)
    if labels is None:
        records, request = edge_list.read(table, request, header)
    else:
        records = adjacency.read(table, request, labels)
    records.warnings += table.warnings
    return records, request


def read(path: Any, request: Request) -> Reading:
    with _reading(path):
        records, request = _records(path, request)
        graph, merged = build_graph(records, request)
    notes = records.notes + _look_alikes(graph)
    return Reading(graph, request.weight, merged, notes, records.warnings)


def _look_alikes(names: Iterable[str]) -> list[str]:
    """Names are never corrected, but a likely slip of the keyboard is pointed out."""
    seen: dict[str, str] = {}
    for name in names:
        first = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if first != name:
            return [f"{first!r} and {name!r} are different vertices"]
    return []


def read_demand(path: Any) -> tuple[dict[tuple[str, str], float], list[str]]:
    """Amounts by (source, target), with repeated pairs added up; and any warnings."""
    with _reading(path):
        records, _ = _records(path, Request(directed=True))
        named = [name for name in records.columns if edge_list.AMOUNT.fullmatch(name.casefold())]
        numeric = [name for name, x in records.columns.items() if x and is_number(str(x[0]))]
        found = [x for x in (list(records.columns), named, numeric) if len(x) == 1]
        if not found:
            raise FileError("a demand needs one column of amounts, such as source,target,trips")
        demand: Counter[tuple[str, str]] = Counter()
        for *pair, amount in zip(
            records.tails, records.heads, records.amounts(found[0][0]), strict=True
        ):
            demand[pair[0], pair[1]] += 1 if amount is None else amount
    return dict(demand), records.warnings
