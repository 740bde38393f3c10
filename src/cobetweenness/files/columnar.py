"""Files whose columns have types: Parquet, Feather, and JSON that is a list of records."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils import checks
from .._utils.messages import option
from ..adapters import frames
from ..tables import attributes, column_names
from ..tables.arrow import ArrowSheet, as_written
from ..tables.edge_table import EdgeTable
from ..tables.sheet import TEXT, as_text, distinct
from . import limits
from .delimited import matrix, matrix_shape
from .delimited.grid import CellGrid
from .errors import FileError
from .formats import node_link
from .options import ReadOptions
from .source import Source, plain

_STREAM_START = b"\xff\xff\xff\xff"
_STREAM_END = _STREAM_START + bytes(4)


class FileSheet(ArrowSheet):
    """A file's table. Its vertices are named by text, as those of the same table in a CSV are."""

    def __init__(self, table: Any, form: str) -> None:
        super().__init__(table)
        self.form = form  # the format's name, for people
        self.header = self.header and [plain(name).strip() for name in self.header]

    def _text(self, j: int, rows: np.ndarray | None) -> Any:
        cells = super()._text(j, rows)
        if self.has_only_numbers(j):
            return cells
        if not pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
            texts, codes = distinct(cells)
            cells = pa.array(list(map(plain, texts)), TEXT).take(codes)
        return pc.utf8_trim_whitespace(cells)

    def vertex_columns(self, columns: Sequence[int]) -> tuple[list[Any], None]:
        for j in columns if self.table is not None else ():
            if pa.types.is_nested(self.array(j).type):
                raise FileError(
                    f"{self.title(j)} holds lists or records, which cannot name a vertex or an "
                    "edge; give each name a row or a column of its own"
                )
        return [self.column(j) for j in columns], None

    def attribute(self, j: int) -> Any:
        """Numbers and text stay in Arrow's arrays, which are far smaller than lists."""
        cells = self.array(j)
        if j != self.geometry and cells.type == TEXT:
            return self.column(j)
        if pa.types.is_floating(cells.type):
            return as_written(cells).fill_null(np.nan)
        if pa.types.is_integer(cells.type) and not cells.null_count:
            return cells
        return super().attribute(j)


class _RecordSheet(FileSheet):
    """JSON's records. An edge that lacks a key lacks that attribute, as in node-link JSON."""

    def __init__(self, records: list[dict[str, Any]], is_network: bool) -> None:
        keys = list({key: None for record in records for key in record})
        limits.check(len(keys), limits.MAX_COLUMNS, "columns")
        limits.check(len(keys) * len(records), limits.MAX_CELLS, "cells")
        self._records = [[record.get(key) for record in records] for key in keys]
        self._is_network = is_network
        table = pa.table(list(map(_json_column, self._records)), as_text(keys).to_pylist())
        super().__init__(table, "JSON records")
        self.where = lambda i: f"record {i + 1}"

    def attribute(self, j: int) -> Any:
        if self._is_network:
            return np.fromiter(self._records[j], object, self.height)
        return super().attribute(j)


def _json_column(values: list[Any]) -> Any:
    """An Arrow array of the values' own type if they have one, and else of their text."""
    kinds = set(map(type, values)) - {type(None)}
    is_exact = all(abs(x) <= 2**53 for x in values if type(x) is int)
    if kinds == {bool} or (kinds <= {int, float} and is_exact):
        return pa.array(values)
    return as_text(values)


def open_sheet(source: Source, options: ReadOptions | None = None) -> FileSheet | None:
    """The file's table, or None if it has another format."""
    if (form := _binary_form(source.data)) is not None:
        return FileSheet(_load(source.data, form), form)
    options = options or ReadOptions(is_network=False)
    if options.input_format not in (None, "json", "edgelist") or options.delimiter:
        return None
    records = node_link.records(source, options.names_ends)
    return None if records is None else _RecordSheet(records, options.is_network)


def _binary_form(data: bytes) -> str | None:
    if data.startswith(b"PAR1\x15") or (data.startswith(b"PAR1") and data.endswith(b"\0PAR1")):
        return "Parquet"
    return "Feather" if re.match(rb"ARROW1\x00|FEA1\x00|\xff\xff\xff\xff", data) else None


def _load(data: bytes, form: str) -> Any:
    content = pa.BufferReader(data)
    try:
        if form == "Parquet":
            from pyarrow import parquet

            can_verify = int(pa.__version__.partition(".")[0]) >= 15
            verifying = {"page_checksum_verification": True} if can_verify else {}
            file = parquet.ParquetFile(content, **verifying)
            _check_size(file.metadata.num_rows, file.metadata.num_columns)
            table = file.read()
            if table.num_rows != file.metadata.num_rows:
                raise ValueError(f"it has {table.num_rows:,} of {file.metadata.num_rows:,} rows")
        elif data.startswith(b"FEA1"):
            from pyarrow import feather

            table = feather.read_table(content)
        elif data.startswith(b"ARROW1"):
            table = pa.ipc.open_file(content).read_all()
        elif data.endswith(_STREAM_END):
            table = pa.ipc.open_stream(content).read_all()
        else:
            raise ValueError("the mark that ends a stream is missing")
        _check_size(table.num_rows, len(table.column_names))
        table.validate(full=True)  # Arrow's functions trust the offsets that a file gives
    except FileError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = str(error).strip().partition("\n")[0][:200]
        raise FileError(f"the {form} file is cut off or damaged ({cause})") from None
    return table


def _check_size(height: int, width: int) -> None:
    if not width:
        raise FileError("it has no columns")
    limits.check(height, limits.MAX_LINES, "rows")
    limits.check(width, limits.MAX_COLUMNS, "columns")
    limits.check(height * width, limits.MAX_CELLS, "cells")


def read_file(sheet: FileSheet, options: ReadOptions) -> EdgeTable:
    for name in ("delimiter", "header"):
        if getattr(options, name) is not None:
            raise FileError(f"this is {sheet.form}, but {option(name)} is for delimited text")
    if options.input_format not in (None, "edgelist", "matrix", "layer", "json"):
        raise FileError(f"this is {sheet.form}, and not {options.input_format}")
    if not sheet.height:
        raise FileError("it has no rows, so there is no edge in it")
    table = read(sheet, options)
    table.notes.insert(0, sheet.form)
    return table


def read(sheet: ArrowSheet, options: ReadOptions) -> EdgeTable:
    """The edges of an edge list, or of a matrix whose first column may name its rows."""
    sheet.decimal = options.decimal
    if options.input_format == "matrix":
        grid = as_grid(sheet)
        return matrix.read(grid, options, matrix_shape.find(grid, options))
    if _may_be_matrix(sheet, options):
        grid = as_grid(sheet)
        if shape := matrix_shape.guess(grid, False):
            return matrix.read(grid, options, shape)
    table = frames.read_sheet(sheet, options)
    attributes.add(table, sheet, sheet.attribute)
    return table


def _may_be_matrix(sheet: ArrowSheet, options: ReadOptions) -> bool:
    if options.input_format or options.names_ends or column_names.plain_ends(sheet.header or []):
        return False
    is_in_reach = sheet.width > 2 and 0 < sheet.height <= limits.MAX_COLUMNS
    return is_in_reach and all(map(sheet.has_only_numbers, range(1, sheet.width)))


def as_grid(sheet: ArrowSheet) -> CellGrid:
    """The cells as the same table would have them in a CSV file."""
    header = sheet.header or list(map(str, range(sheet.width)))
    rows = zip(*(sheet.column(j).to_pylist() for j in range(sheet.width)), strict=True)
    grid = CellGrid.from_rows(enumerate([header, *map(list, rows)], 1))
    grid.decimal = "."
    return grid


def as_layer(sheet: FileSheet) -> Any:
    """The GeoDataFrame of a table that has a geometry, and else a plain frame."""
    columns = {sheet.name(j): sheet.values(j) for j in range(sheet.width)}
    if sheet.geometry is None:
        return checks.optional("pandas", "gis").DataFrame(columns)
    geopandas = checks.optional("geopandas", "gis")
    return geopandas.GeoDataFrame(columns, geometry=sheet.name(sheet.geometry), crs=sheet.crs)
