"""A sheet of an Excel workbook as a table."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..._utils import checks
from ..._utils.messages import option
from ...tables import column_names
from .. import limits, xml
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source, plain
from .delimiter import MARKERS, PLAIN_COMMENT
from .grid import CellGrid

_SHEET_NAMES = ("edges", "links", "ties", "arcs", "edgelist")
_NODE_SHEET_NAMES = ("nodes", "vertices", "nodelist", "elements", "actors", "attributes")


def read(source: Source, options: ReadOptions, of_nodes: bool) -> CellGrid:
    openpyxl = checks.optional("openpyxl", "xlsx")
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            for member in archive.infolist():
                with archive.open(member) as file:
                    xml.refuse_entities(file)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if _has_columns(sheet)]
            if not sheets:
                raise FileError("no sheet of the workbook has a table")
            node_sheets = [x for x in sheets if column_names.word(x.title) in _NODE_SHEET_NAMES]
            if of_nodes:
                sheet = (node_sheets or sheets)[0]
            else:
                sheet = _choose(sheets, node_sheets, options)
            rows = list(_rows(sheet))
            unread = [x for x in sheets if x is not sheet and x not in node_sheets]
            is_clear = _names_ends(sheet) and not any(map(_may_bear_on_edges, unread))
    except (FileError, MemoryError):
        raise
    except Exception as error:  # zipfile and openpyxl raise all kinds on a damaged file
        raise FileError(f"the .xlsx workbook is cut off or damaged ({error!r})") from None
    # A sheet has no ragged rows, and its table need not start in column A.
    width = max(len(row) for _, row in rows)
    margin = min(next(i for i, cell in enumerate(row) if cell) for _, row in rows)
    grid = CellGrid.from_rows((i, (row + [""] * (width - len(row)))[margin:]) for i, row in rows)
    grid.notes.append(f"sheet {sheet.title!r}")
    if unread and not is_clear and options.relation is None:
        grid.warnings.append(
            f"of {len(sheets)} sheets, only {sheet.title!r} was read; "
            f"{option('relation')} chooses another"
        )
    if node_sheets and not (of_nodes or options.label or options.node_table is not None):
        grid.notes.append(f"sheet {node_sheets[0].title!r} not read (see {option('label')})")
    return grid


def _choose(sheets: list[Any], node_sheets: list[Any], options: ReadOptions) -> Any:
    """The sheet asked for, or else one named like `edges`, or else one whose header names ends."""
    if options.relation is not None:
        return sheets[options.choose([sheet.title for sheet in sheets], "sheets")]
    by_name = [s for name in _SHEET_NAMES for s in sheets if column_names.word(s.title) == name]
    by_header = list(filter(_names_ends, sheets))
    return (by_name or by_header or [s for s in sheets if s not in node_sheets] or sheets)[0]


def _names_ends(sheet: Any) -> bool:
    return any(column_names.named_ends(cells) for _, cells in islice(_rows(sheet), 5))


def _may_bear_on_edges(sheet: Any) -> bool:
    """Whether a sheet may hold edges, or their direction, as NodeXL's sheet Misc does."""
    return _names_ends(sheet) or sheet.title == "Misc"


def _has_columns(sheet: Any) -> bool:
    return any(sum(map(bool, cells)) > 1 for _, cells in _rows(sheet))


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # the declared ones may be wrong, or absurd
    widest = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        widest = max(widest, len(values), 100)
        limits.check(line * widest, limits.MAX_CELLS, "cells")
        cells = list(map(_text, values))
        while cells and not cells[-1]:
            cells.pop()
        alone = sum(map(bool, cells)) == 1  # cells are explicit here: `#a | b` is a row
        if cells and not (re.match(PLAIN_COMMENT, cells[0]) or (alone and cells[0][:1] in MARKERS)):
            yield line, cells


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else plain(str(value)).strip()
