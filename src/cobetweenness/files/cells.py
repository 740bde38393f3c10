"""Delimited text and spreadsheets, as rows of text cells."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from .. import checks
from . import source
from .source import FileError

_MARKERS = ("#", "%")
_PLAIN_COMMENT = re.compile(r"[#%]($|[\s#%!])")
_PAIR_THEN_TAB = re.compile(r"\S+ +\S+ *\t[\d.eE+-]+")  # two names, then a number
_SAMPLE = 500


@dataclass
class Table:
    """The rows that are not blank, with trimmed cells."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    decimal_comma: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _reader(lines: Any, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(_reader([line], delimiter), [])]


def _delimiter(text: str) -> str:
    """The one that cuts most lines into the same number of cells.

    `csv.Sniffer` is of no use here: titles, comments and decimal commas mislead it.
    """
    lines = (line.strip(" \n")[:100_000] for line in io.StringIO(text[:5_000_000]))
    filled = list(islice(filter(None, lines), 100 * _SAMPLE))
    sample = [line for line in filled if not line.startswith(_MARKERS)][:_SAMPLE]
    sample = sample or [line for line in filled if not _PLAIN_COMMENT.match(line)][:_SAMPLE]

    def agreement(delimiter: str) -> int:
        widths = Counter(len(_cells(line, delimiter)) for line in sample)
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max("\t;,|", key=agreement)
    spaces = agreement(" ")
    if best == "\t" and all(_PAIR_THEN_TAB.fullmatch(line) for line in sample):
        return " "
    if best == "\t" or 2 * agreement(best) < len(sample):
        return " " if spaces > agreement(best) else best
    return best


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each record's first line, its cells, and whether it starts like a comment."""
    number = 0
    consumed: list[str] = []

    def lines() -> Iterator[str]:
        nonlocal number
        for line in io.StringIO(text):
            number += 1
            if not consumed and (start := line.lstrip()).startswith(_MARKERS):
                if _PLAIN_COMMENT.match(start):
                    continue
                if line.count('"') % 2:  # it must not swallow the lines after it
                    line = line.replace('"', "")
            consumed.append(line)
            yield line

    try:
        for cells in _reader(lines(), delimiter):
            if len(consumed) > 1 or consumed[0].count('"') % 2:
                # Spaces after a closing quote are harmless, but the strict reader refuses them.
                tidy = [re.sub(r'" +(?=[,;|\t]|$)', '"', line) for line in consumed]
                list(_reader(tidy, delimiter, strict=True))
            marked = consumed[0].lstrip().startswith(_MARKERS)
            yield number - len(consumed) + 1, [cell.strip() for cell in cells], marked
            consumed.clear()
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "the file is cut off"
        raise FileError(
            f"line {number - len(consumed) + 1}: a quote is not closed, or {cause} ({error})"
        ) from None


def from_text(text: str) -> Table:
    hint = re.match(r"sep=(.)\n", text)  # Excel's
    text = text[hint.end() - 1 :] if hint else text
    delimiter = hint[1] if hint and hint[1] in "\t;,|" else _delimiter(text)
    source.check_count(text.count(delimiter), source.MOST_CELLS, "cells")
    return _table(_records(text, delimiter), Table(decimal_comma=delimiter == ";"))


def _table(records: Iterator[tuple[int, list[str], bool]], table: Table) -> Table:
    marked = []
    for line, cells, is_marked in records:
        if any(cells):
            if is_marked:
                marked.append(len(table.rows))
            table.rows.append(cells)
            table.lines.append(line)
    if marked:
        _drop_comments(table, marked)
    if not table.rows:
        raise FileError("there is no edge in it; if names start with # or %, put them in quotes")
    return table


def _drop_comments(table: Table, marked: list[int]) -> None:
    """`#a,b` is a row if names in other columns start that way too, as hashtags do."""
    rows, suspects = table.rows, set(marked)
    widths = Counter(len(row) for i, row in enumerate(rows) if i not in suspects)
    width = (widths or Counter(map(len, rows))).most_common(1)[0][0]
    fitting = [row for row in rows if len(row) == width]
    in_names = {row[1][:1] for row in fitting if width > 1} | {x[:1] for x in rows[0][1:]}
    comments = {i for i in marked if len(rows[i]) != width or rows[i][0][0] not in in_names}
    first_row = next((i for i in range(len(rows)) if i not in comments), 0)
    doubtful = [i for i in sorted(comments) if len(rows[i]) == width > 1 and rows[i][1]]
    if doubtful and (
        doubtful[-1] > first_row or len(doubtful) > 1 or _starts_glued(rows, doubtful)
    ):
        table.warnings.append(
            f"{len(doubtful):,} line(s) from line {table.lines[doubtful[0]]} on look like rows but "
            "were taken as comments; put a name that starts with # or % in quotes"
        )
    table.rows = [row for i, row in enumerate(rows) if i not in comments]
    table.lines = [line for i, line in enumerate(table.lines) if i not in comments]


def _starts_glued(rows: list[list[str]], doubtful: list[int]) -> bool:
    """Whether a lone leading comment names a vertex, and so is no title or header."""
    name = rows[doubtful[0]][1]
    return sum(name in row for row in rows) > 1


def from_workbook(data: bytes) -> Table:
    """The sheet called "edges", or else the first one with a table."""
    openpyxl = checks.optional("openpyxl", "xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            source.check_count(unpacked, source.unpacking_limit(len(data)), "unpacked bytes")
            for member in archive.infolist():
                with archive.open(member) as file:
                    source.check_xml(file, whole=False)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if _has_columns(sheet)]
            if not sheets:
                raise FileError("no sheet of the workbook has a table")
            sheet = next((s for s in sheets if s.title.strip().lower() == "edges"), sheets[0])
            table = _table(_sheet_rows(sheet), Table())
    except (FileError, MemoryError):
        raise
    except Exception as error:  # zipfile and openpyxl raise all kinds on a damaged file
        raise FileError(f"the .xlsx workbook is cut off or damaged ({error!r})") from None
    if len(sheets) > 1:
        table.warnings.append(f"of {len(sheets)} sheets, only {sheet.title!r} was read")
    # A sheet has no ragged rows, and its table need not start in column A.
    width = max(map(len, table.rows))
    source.check_count(width * len(table.rows), source.MOST_CELLS, "cells")
    margin = min(next(i for i, cell in enumerate(row) if cell) for row in table.rows)
    table.rows = [(row + [""] * (width - len(row)))[margin:] for row in table.rows]
    return table


def _has_columns(sheet: Any) -> bool:
    return any(sum(map(bool, cells)) > 1 for _, cells, _ in _sheet_rows(sheet))


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, list[str], bool]]:
    sheet.reset_dimensions()  # the declared ones may be wrong, or absurd
    widest = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        widest = max(widest, len(values), 100)
        source.check_count(line * widest, source.MOST_CELLS, "cells")
        cells = list(map(_text, values))
        while cells and not cells[-1]:
            cells.pop()
        alone = sum(map(bool, cells)) == 1  # cells are explicit here: `#a | b` is a row
        if cells and not (_PLAIN_COMMENT.match(cells[0]) or (alone and cells[0][:1] in ("#", "%"))):
            yield line, cells, False


def _text(value: Any) -> str:
    if isinstance(value, float):
        with suppress(OverflowError, ValueError):
            value = int(value) if value == int(value) else value
    return "" if value is None else source.plain(str(value)).strip()
