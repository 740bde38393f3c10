"""A table in memory, read with the options of a file."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import option
from .._utils.series import is_frame
from ..adapters import frames
from ..tables import attributes, column_names
from ..tables.arrow import ArrowSheet, to_table
from ..tables.edge_table import EdgeTable
from ..tables.frame import FrameSheet
from . import columnar
from .delimited import matrix, matrix_shape
from .delimited.grid import CellGrid
from .errors import FileError
from .options import ReadOptions

_OF_FILES = ("delimiter", "encoding", "header", "relation")


def read(frame: Any, options: ReadOptions) -> EdgeTable:
    for name in _OF_FILES:
        if getattr(options, name) is not None:
            raise FileError(f"{option(name)} is for files, not frames")
    if options.input_format not in (None, "edgelist", "matrix"):
        raise FileError("a frame's input_format is 'edgelist' or 'matrix'")
    if not is_frame(frame):
        return columnar.read(ArrowSheet(to_table(frame)), options)
    if _is_matrix(frame, options):
        return _read_matrix(frame, options)
    sheet, table = frames.read_edge_list(frame, options)
    attributes.add(table, sheet, sheet.attribute)
    return table


def _is_matrix(frame: Any, options: ReadOptions) -> bool:
    """Whether the frame is a square matrix, or holds numbers between the names of two modes."""
    if options.input_format or options.names_ends:
        return options.input_format == "matrix"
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


def _read_matrix(frame: Any, options: ReadOptions) -> EdgeTable:
    pandas = checks.optional("pandas", "pandas")
    both = pandas.DataFrame({"label": [*frame.index, *frame.columns]}, dtype=object)
    (names,), originals = FrameSheet(both).vertex_columns([0])
    row_labels, labels = names[: len(frame)].to_pylist(), names[len(frame) :].to_pylist()
    values = frame.to_numpy(float, na_value=np.nan)
    cells = np.where(np.isnan(values), "", np.where(values == 0, "0", values.astype(str))).tolist()
    rows = [["", *labels], *([name, *row] for name, row in zip(row_labels, cells, strict=True))]
    grid = CellGrid.from_rows(enumerate(rows))
    grid.decimal = "."
    is_one_mode = set(row_labels) <= set(labels) or set(labels) <= set(row_labels)
    table = matrix.read(grid, options, matrix_shape.Shape(1, labels, True, not is_one_mode))
    table.lines, table.originals = None, originals or {}
    return table
