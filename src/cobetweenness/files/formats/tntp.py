"""The road networks and trip tables of Transportation Networks for Research."""

from __future__ import annotations

import re

import numpy as np

from ...tables import column_names, numbers
from ...tables.column_names import whole_number
from ...tables.edge_table import EdgeTable
from .. import limits
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "TNTP"
SUFFIXES: tuple[str, ...] = (".tntp",)

# The format fixes the order of the columns, and leaves their names free.
_COLUMNS = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")
_OTHER_NAMES = {"fftt": 2, "ftime": 2, "fft": 2, "speedlimit": 5, "type": 7}
_POSITIONS = {column_names.word(name): i for i, name in enumerate(_COLUMNS)} | _OTHER_NAMES

TextLines = list[tuple[int, str]]


def recognizes(source: Source) -> bool:
    tags = r"(?im)^[ \t]*<\s*(number of (zones|nodes|links)|total od flow|end of metadata)\s*>"
    return re.search(tags, source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    declared: dict[str, tuple[int, str]] = {}
    comments: list[str] = []
    rows: TextLines = []
    for line, content in source.lines():
        if tag := re.fullmatch(r"<([^>]*)>(.*)", content):
            declared[column_names.word(tag[1])] = line, tag[2].partition("~")[0].strip()
            rows = [] if column_names.word(tag[1]) == "endofmetadata" and len(rows) < 9 else rows
        elif content.startswith("~") or (not rows and column_names.named_ends(_names(content))):
            comments += [] if rows else [content]
        else:
            rows.append((line, content.partition("~")[0]))
    if not rows:
        raise FileError("line 1: no edges or trips follow the metadata; the file may be cut off")
    if rows[0][1].lower().startswith("origin"):
        return _trips(rows, declared, options)
    return _network(rows, comments, declared, len(source.data))


def _count(declared: dict[str, tuple[int, str]], key: str) -> int | None:
    if key not in declared:
        return None
    line, text = declared[key]
    number = whole_number(text.removeprefix("-"))
    if number is None:
        raise FileError(f"line {line}: {text!r} is not a whole number")
    return 0 if text.startswith("-") else number


def _names(header: str) -> list[str]:
    """The column names of a header. Without tabs, only known names may have several words."""
    header = re.sub(r"\([^()]*\)", "", header).strip("~ \t;")
    if "\t" not in header:
        several = r"(?i)(init|term|from|to|tail|head) node|free flow time|speed limit|link type"
        header = re.sub(several, lambda found: found[0].replace(" ", "_"), header)
    names = header.split("\t" if "\t" in header else None)
    return [re.sub(r"\W+", "_", name.strip().lower()) for name in names if name.strip()]


def _between_tabs(rows: TextLines) -> list[tuple[int, list[str]]] | None:
    """The rows split at tabs, which preserves empty cells; None if their widths differ."""
    cells = [
        (line, [cell.strip() for cell in text.partition(";")[0].removesuffix("\t").split("\t")])
        for line, text in rows
    ]
    widths = {len(row) for _, row in cells}
    return cells if len(widths) == 1 and min(widths) > 2 else None


def _network(
    rows: TextLines, comments: list[str], declared: dict[str, tuple[int, str]], file_size: int
) -> EdgeTable:
    cells = [(line, row.split()) for line, text in rows for row in text.split(";") if row.strip()]
    if len({len(row) for _, row in cells}) > 1:
        cells = _between_tabs(rows) or cells
    width = len(cells[0][1]) if cells else 0
    for line, row in cells:
        if len(row) != max(width, 2) or None in map(whole_number, row[:2]):
            raise FileError(f"line {line}: an edge needs two node numbers and {width} cells in all")
    n_links = _count(declared, "numberoflinks")
    ends = np.array([[int(x) for x in row[:2]] for _, row in cells], np.int64).reshape(-1, 2)
    n = _count(declared, "numberofnodes") or 0
    limits.check_declared(n, file_size, declared.get("numberofnodes", (1,))[0])
    ids = np.unique(ends)
    if len(ids) and ids[0] >= 1 and ids[-1] <= n:  # otherwise the numbers have gaps
        ids = np.arange(1, n + 1)
    tails, heads = ids.searchsorted(ends).astype(np.int32).T
    table = EdgeTable(
        list(map(str, ids.tolist())), tails, heads, lines=[line for line, _ in cells], directed=True
    )

    headers = [names for comment in comments if len(names := _names(comment)) == width]
    given = headers[-1][2:] if headers and column_names.named_ends(headers[-1]) else []
    is_standard = all(
        _POSITIONS.get(column_names.word(name), i) == i for i, name in enumerate(given)
    )
    for i in range(width - 2):
        own = given[i] if given else None
        known = _POSITIONS.get(column_names.word(own or ""), i if is_standard else len(_COLUMNS))
        name = _COLUMNS[known] if known < len(_COLUMNS) else own or f"column {i + 3}"
        table.columns[name] = [row[i + 2] for _, row in cells]
        table.column_aliases |= {alias: name for alias in (own, str(i + 3)) if alias}

    first_thru = _count(declared, "firstthrunode") or 0
    table.no_through = (ids < first_thru).nonzero()[0].tolist()
    if n_links is not None and n_links != len(cells):
        table.warnings.append(
            f"line {declared['numberoflinks'][0]} declares {n_links:,} links, but there are "
            f"{len(cells):,}; the file may be cut off"
        )
    return table


def _trips(
    rows: TextLines, declared: dict[str, tuple[int, str]], options: ReadOptions
) -> EdgeTable:
    builder, origin, total = Builder(), "", 0.0
    for line, text in rows:
        if heading := re.match(r"(?i)origin\s*(\d+)\s*:?", text):
            origin, text = heading[1], text[heading.end() :]
        for entry in filter(str.strip, text.split(";")):
            found = re.fullmatch(r"\s*(\d+)\s*:\s*(\S+)\s*", entry)
            amount = numbers.typed(found[2].replace(",", ".")) if found else ""
            if not found or not origin or isinstance(amount, str):
                raise FileError(f"line {line}: {entry.strip()[:40]!r} is not `destination : trips`")
            if amount:
                builder.edge(origin, found[1], line, {options.amount or "trips": amount})
                total += amount
    table = builder.finish(True)
    table.columns.setdefault(options.amount or "trips", [])
    line, text = declared.get("totalodflow", (0, ""))
    stated = numbers.typed(text)
    if not isinstance(stated, str) and abs(stated - total) > 1e-3 * stated + 0.5:
        table.warnings.append(
            f"line {line} declares {stated:,} trips, but there are {total:,.8g}; "
            "the file may be cut off"
        )
    return table
