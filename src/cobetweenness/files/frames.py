"""A pandas frame, read with the options of a file."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._utils import checks
from ..adapters import frames
from ..tables import column_names
from ..tables.edge_table import EdgeTable
from ..tables.frame import FrameSheet
from . import sheets
from .delimited import matrix, matrix_shape
from .delimited.grid import CellGrid
from .errors import FileError
from .options import ReadOptions

_OF_FILES = ("delimiter", "encoding", "header", "relation")


def read(frame: Any, request: ReadOptions) -> EdgeTable:
    for option in _OF_FILES:
        if getattr(request, option) is not None:
            raise FileError(f"{option}= is for files, not frames")
    if request.input_format not in (None, "edgelist", "matrix"):
        raise FileError("a frame's input_format is 'edgelist' or 'matrix'")
    if _is_matrix(frame, request):
        return _read_matrix(frame, request)
    sheet, ties = frames.read_frame(frame, request)
    return sheets.from_ties(sheet, ties, sheet.attribute)


def _is_matrix(frame: Any, request: ReadOptions) -> bool:
    """Also numbers between two kinds of names, which are two modes."""
    if request.input_format or request.names_ends:
        return request.input_format == "matrix"
    if frames.is_matrix(frame):
        return True
    header = [str(name) for name in frame.columns]
    if (
        column_names.named_ends(header)
        or any(map(column_names.is_amount, header))
        or frame.index.nlevels > 1
    ):
        return False
    has_names = frame.index.dtype.kind not in "iufM"
    return has_names and len(header) > 2 and all(x.kind in "fiub" for x in frame.dtypes)


def _read_matrix(frame: Any, request: ReadOptions) -> EdgeTable:
    pandas = checks.optional("pandas", "pandas")
    both = pandas.DataFrame({"label": [*frame.index, *frame.columns]}, dtype=object)
    (names,), originals = FrameSheet(both).vertex_columns([0])
    row_labels, labels = names[: len(frame)].to_pylist(), names[len(frame) :].to_pylist()
    values = frame.to_numpy(float, na_value=np.nan)
    cells = np.where(np.isnan(values), "", np.where(values == 0, "0", values.astype(str))).tolist()
    rows = [["", *labels], *([name, *row] for name, row in zip(row_labels, cells, strict=True))]
    table = CellGrid.from_rows(enumerate(rows))
    table.decimal = "."
    is_one_mode = set(row_labels) <= set(labels) or set(labels) <= set(row_labels)
    records = matrix.read(table, request, matrix_shape.Shape(1, labels, True, not is_one_mode))
    records.lines, records.originals = None, originals or {}
    return records
