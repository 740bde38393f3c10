"""Splitting delimited text into a grid of cells, without its comments."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...tables.sheet import TEXT
from ...tables.vertices import SPREADSHEET_ERROR
from .. import limits
from ..errors import FileError
from . import delimiter as delimiters
from .delimiter import MARKERS, PLAIN_COMMENT
from .grid import CellGrid

_PIECE = 4 << 20  # characters
_MAX_COMMENTS = 200


def read(text: str, delimiter: str | None = None, *, any_width: bool = False) -> CellGrid:
    hint = re.match(r"(?i)sep=([\t;,|])\n", text)  # Excel's
    if hint:
        text, delimiter = text[hint.end() - 1 :], delimiter or hint[1]
    warning = None
    if delimiter is None:
        delimiter, warning = delimiters.guess(text)
    marked: list[int] = []  # the lines that start like a comment, but may be rows
    if delimiter != " ":
        limits.check(text.count(delimiter), limits.MAX_CELLS, "cells")
    if '"' in text:
        if len(text) > csv.field_size_limit():  # a geometry can exceed it; other threads share it
            csv.field_size_limit(limits.MAX_BYTES)
        grid = CellGrid.from_rows(_quoted_rows(text, delimiter, marked, any_width))
    else:
        grid = CellGrid.from_pieces(_plain_rows(text, delimiter, marked, any_width))
    grid.delimiter = delimiter
    grid.notes.append(f"cut at {delimiters.NAMES.get(delimiter, repr(delimiter))}")
    grid.warnings += filter(None, [warning])
    if delimiter == ";":
        _read_semicolon_decimals(text, grid)
    if marked and len(grid):
        _drop_comments(grid, np.isin(grid.lines, marked))
    above = min(int(grid.lines[0]) - 1 if len(grid) else 0, _MAX_COMMENTS)
    leading = enumerate(text[:1_000_000].split("\n", above)[:above], 1)
    grid.comments = [(i, x.strip()) for i, x in leading if x.lstrip().startswith(MARKERS)]
    return grid


def _read_semicolon_decimals(text: str, grid: CellGrid) -> None:
    """Assume decimal commas, as is usual with semicolons, unless a number contradicts that."""
    if re.search(r"\d,\d", text) and not re.search(r"\d\.(\d{1,2}|\d{4,})\b|\d,\d{3}[.,]", text):
        grid.decimal = ","


def _check_size(widths: np.ndarray, lines: np.ndarray, so_far: int, any_width: bool) -> int:
    if len(widths) and not any_width:
        limits.check(widths.max(), limits.MAX_COLUMNS, "columns", lines[widths.argmax()])
    limits.check(so_far + int(widths.sum()), limits.MAX_CELLS, "cells")
    return so_far + int(widths.sum())


def _plain_rows(
    text: str, delimiter: str, marked: list[int], any_width: bool
) -> Iterator[tuple[Any, np.ndarray]]:
    """Split text that has no quotes with Arrow, a piece at a time."""
    start, first_line, n_cells = 0, 1, 0
    while start < len(text):
        end = text.find("\n", start + _PIECE)
        piece = text[start : len(text) if end < 0 else end]
        lines = pc.split_pattern(pa.array([piece], TEXT), "\n").flatten()
        numbers = np.arange(first_line, first_line + len(lines))
        start, first_line = start + len(piece) + 1, first_line + len(lines)
        if any(marker in piece for marker in MARKERS):
            kept = ~np.asarray(pc.match_substring_regex(lines, rf"^\s*{PLAIN_COMMENT}"))
            lines, numbers = lines.filter(pa.array(kept)), numbers[kept]
            marked += numbers[np.asarray(pc.match_substring_regex(lines, r"^\s*[#%]"))].tolist()
        if delimiter == " ":
            lines = pc.ascii_trim_whitespace(lines)
            if len(piece) > 2 * _PIECE and not any_width:  # its last line is huge
                least = len(piece[-_PIECE:].split())
                limits.check(least, limits.MAX_COLUMNS, "columns or more", numbers[-1])
            rows = pc.ascii_split_whitespace(lines)
            n_cells = _check_size(
                np.asarray(pc.list_value_length(rows)), numbers, n_cells, any_width
            )
        else:
            widths = np.asarray(pc.count_substring(lines, delimiter)) + 1
            n_cells = _check_size(widths, numbers, n_cells, any_width)
            rows = pc.split_pattern(lines, delimiter)
        yield rows, numbers


def _quoted_rows(
    text: str, delimiter: str, marked: list[int], any_width: bool
) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line, and its cells."""
    number = 0
    consumed: list[str] = []

    def lines() -> Iterator[str]:
        nonlocal number
        for line in io.StringIO(text):
            number += 1
            if len(line) > limits.MAX_COLUMNS and not any_width:
                width = re.sub(r'"[^"]*("|$)', "", line[:_PIECE]).count(delimiter)
                limits.check(width, limits.MAX_COLUMNS, "columns or more", number)
            if not consumed and (start := line.lstrip()).startswith(MARKERS):
                if re.match(PLAIN_COMMENT, start):
                    continue
                marked.append(number)
                if line.count('"') % 2:  # it must not swallow the lines after it
                    line = line.replace('"', "")
            consumed.append(line)
            yield line

    try:
        for cells in delimiters.reader(lines(), delimiter):
            if len(consumed) > 1 or consumed[0].count('"') % 2:
                # Spaces after a closing quote are harmless, but the strict reader refuses them.
                tidy = [re.sub(r'" +(?=[,;|\t]|$)', '"', line) for line in consumed]
                list(delimiters.reader(tidy, delimiter, strict=True))
            yield number - len(consumed) + 1, cells
            consumed.clear()
    except csv.Error as error:
        raise FileError(
            f"line {number - len(consumed) + 1}: a quote is not closed, or the file is cut off "
            f"({error})"
        ) from None


def _drop_comments(grid: CellGrid, marked: np.ndarray) -> None:
    """Drop the marked lines, except rows like `#a,b` where other names are hashtags too."""
    width = np.bincount(grid.widths if marked.all() else grid.widths[~marked]).argmax()
    fits, firsts, seconds = grid.widths == width, grid.column(0), grid.column(1)
    is_row = np.asarray(pc.match_substring_regex(firsts, f"^{SPREADSHEET_ERROR}$")).copy()
    for marker in MARKERS:
        in_names = (np.asarray(pc.starts_with(seconds, marker)) & fits).any()
        if in_names or any(cell.startswith(marker) for cell in grid.row(0)[1:]):
            is_row |= np.asarray(pc.starts_with(firsts, marker)) & fits
    comments = marked & ~is_row
    like_rows = (comments & fits & (np.asarray(pc.binary_length(seconds)) > 0)).nonzero()[0]
    # A lone comment at the top is a title or a header, unless it names a vertex.
    if len(like_rows) and (
        len(like_rows) > 1
        or like_rows[0] > comments.argmin()
        or grid.count(grid.row(like_rows[0])[1:2]) > 1
    ):
        grid.warnings.append(
            f"{len(like_rows):,} line(s) from line {grid.lines[like_rows[0]]} on look like rows "
            "but were taken as comments; put a name that starts with # or % in quotes"
        )
    grid.keep(~comments)
