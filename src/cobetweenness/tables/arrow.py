"""An Arrow table as a sheet: a Polars frame, say, or the content of a Parquet file."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils import checks
from .._utils.series import text_of
from .errors import TableError
from .sheet import TEXT
from .typed import TypedSheet

_EXTENSION = b"ARROW:extension:name"


def to_table(given: Any) -> Any:
    """The pyarrow table of anything that has Arrow's stream interface."""
    # Polars streams its text in a layout that older versions of pyarrow cannot use.
    is_polars = type(given).__module__.startswith("polars") and hasattr(given, "to_arrow")
    return given.to_arrow() if is_polars else pa.table(given)


class ArrowSheet(TypedSheet):
    """The sheet of a pyarrow table. Its rows are counted from 0, as Arrow and Polars count them."""

    def __init__(self, table: Any) -> None:
        self.table = table = _with_index_first(table)
        self.labels = table.column_names
        self._arrays: dict[int, Any] = {}
        header = [re.sub(r"^__index_level_\d+__$", "", name) for name in self.labels]
        is_numbered = all(x in (str(j), f"column_{j}") for j, x in enumerate(header))
        super().__init__(None if is_numbered else header, table.shape, self._text, "row {}".format)
        self._shapes: Any = None
        if found := _find_geometry(table):
            self.geometry, self._shapes, self.crs = found

    def array(self, j: int) -> Any:
        """A column in one piece and in its plainest type."""
        if j not in self._arrays:
            self._arrays[j] = _plain(self.table.column(j))
        return self._arrays[j]

    def keep_only(self, columns: Sequence[int]) -> None:
        super().keep_only(columns)
        self.table, self._arrays = None, {}

    def has_only_numbers(self, j: int) -> bool:
        kind = self.array(j).type
        return _is_number(kind) or bool(pa.types.is_boolean(kind))

    def _text(self, j: int, rows: np.ndarray | None) -> Any:
        if j == self.geometry:  # no rule reads further
            shapes = self._shapes if rows is None else self._shapes[rows]
            return pa.array(["" if x is None else f"{x.geom_type} ()" for x in shapes], TEXT)
        cells = self.array(j) if rows is None else self.array(j).take(rows)
        if pa.types.is_floating(cells.type):
            cells = pc.if_else(pc.is_nan(cells), None, cells)
            with suppress(pa.ArrowInvalid):  # ids that were saved as floats keep all their digits
                cells = cells.cast(pa.int64())
        with suppress(pa.ArrowException):
            return cells.cast(TEXT).fill_null("")
        return pa.array(["" if x is None else text_of(x) for x in self._objects(j, cells)], TEXT)

    def _objects(self, j: int, cells: Any) -> list[Any]:
        """Cells as Python's objects. Times that Python cannot hold, as in year 10000, are text."""
        try:
            return list(cells.to_pylist())
        except (ValueError, OverflowError) as error:
            with suppress(pa.ArrowException):
                return list(cells.cast(TEXT).to_pylist())
            raise TableError(f"{self.title(j)} cannot be read: {error}") from None

    def factorize(self, j: int) -> tuple[np.ndarray, list[Any]]:
        cells = self.array(j)
        if pa.types.is_nested(cells.type):
            known: dict[Any, int] = {}
            values = map(_hashable, self._objects(j, cells))
            codes = [-1 if x is None else known.setdefault(x, len(known)) for x in values]
            return np.array(codes, int), list(known)
        if pa.types.is_floating(cells.type):
            cells = pc.if_else(pc.is_nan(cells), None, cells)
        encoded = pc.dictionary_encode(cells)
        return np.asarray(encoded.indices.fill_null(-1)), self._objects(j, encoded.dictionary)

    def shapes(self, j: int) -> Any:
        return self._shapes if j == self.geometry else super().shapes(j)

    def numbers(self, j: int) -> np.ndarray:
        if _is_number(self.array(j).type):
            return np.array(as_written(self.array(j)), float)
        return super().numbers(j)

    def values(self, j: int) -> np.ndarray:
        if j == self.geometry:
            return np.asarray(self._shapes)
        if self.has_only_numbers(j):
            return np.asarray(self.array(j))
        return np.fromiter(self._objects(j, self.array(j)), object, self.height)

    def attribute(self, j: int) -> Any:
        if j == self.geometry:
            return self._shapes
        cells = self.array(j)
        if cells.type == pa.float32():  # its type tells how finely sums tie
            return np.fromiter(np.asarray(cells), object, self.height)
        if self.has_only_numbers(j) and (pa.types.is_floating(cells.type) or not cells.null_count):
            return np.asarray(cells)
        values = (np.nan if x is None else x for x in self._objects(j, cells))
        return np.fromiter(values, object, self.height)


def as_written(cells: Any) -> Any:
    """Numbers as a text file would hold them: the float32 nearest to 0.1 becomes 0.1."""
    if cells.type != pa.float32():
        return cells
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.cast(TEXT).cast(pa.float64()).take(encoded.indices)


def _is_number(kind: Any) -> bool:
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind))


def _hashable(value: Any) -> Any:
    value = list(value.values()) if isinstance(value, dict) else value
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


def _plain(column: Any) -> Any:
    """One array for a column's chunks, without dictionaries, decimals or special kinds of text."""
    chunks = column.chunks or [pa.nulls(0, column.type)]
    chunks = list(map(_plain_chunk, chunks))
    if len({chunk.type for chunk in chunks}) > 1:  # some of its decimals are whole
        chunks = [chunk.cast(pa.float64(), safe=False) for chunk in chunks]
    return chunks[0] if len(chunks) == 1 else pa.concat_arrays(chunks)


def _plain_chunk(cells: Any) -> Any:
    kind = cells.type
    if pa.types.is_dictionary(kind):
        return _plain_chunk(cells.dictionary).take(cells.indices)
    if isinstance(kind, pa.BaseExtensionType):
        return _plain_chunk(cells.storage)
    if pa.types.is_float16(kind):
        return pa.array(np.asarray(cells).astype(np.float32))
    if pa.types.is_decimal(kind):
        with suppress(pa.ArrowInvalid):
            return cells.cast(pa.int64())
        return cells.cast(TEXT).cast(pa.float64()) if kind.scale else cells.cast(TEXT)
    if pa.types.is_string(kind) or pa.types.is_null(kind):
        return cells.cast(TEXT)
    if str(kind) in ("string_view", "binary_view"):
        wanted = TEXT if str(kind) == "string_view" else pa.large_binary()
        with suppress(pa.ArrowNotImplementedError):
            return cells.cast(wanted)
        return pa.array(cells.to_pylist(), wanted)
    if "_view" in str(kind):  # Arrow cannot take rows from lists of such
        return pa.array(cells.to_pylist())
    return cells


def _with_index_first(table: Any) -> Any:
    """The table with the index of the pandas frame that it came from in front, as in a CSV."""
    try:
        index = (table.schema.pandas_metadata or {}).get("index_columns", [])
        for level in reversed(index):
            if isinstance(level, str) and (j := table.schema.get_field_index(level)) >= 0:
                table = table.remove_column(j).add_column(0, table.field(j), table.column(j))
            elif isinstance(level, dict) and level["name"] not in (None, *table.column_names):
                counted = range(level["start"], level["stop"], level["step"])  # is not stored
                if len(counted) == table.num_rows:
                    table = table.add_column(0, str(level["name"]), pa.array(counted, pa.int64()))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise TableError(f"its description of a pandas index is damaged ({error})") from None
    return table


def _find_geometry(table: Any) -> tuple[int, np.ndarray, str | None] | None:
    """The position, shapes and CRS of the column that GeoParquet or GeoArrow marks as geometry."""
    described = (table.schema.metadata or {}).get(b"geo")
    marks = [(field.metadata or {}).get(_EXTENSION, b"") for field in table.schema]
    j = next((j for j, mark in enumerate(marks) if mark.startswith(b"geoarrow.")), None)
    if described is None and j is None:
        return None
    geopandas, shapely = checks.optional("geopandas", "gis"), checks.optional("shapely", "gis")
    try:
        if described is None:
            field = table.field(j)
        else:
            geo = json.loads(described)
            if geo["primary_column"] not in table.column_names:
                return None
            j = table.column_names.index(geo["primary_column"])
            own = geo["columns"][geo["primary_column"]]
            field = table.field(j).with_metadata(
                {
                    _EXTENSION: f"geoarrow.{own['encoding'].lower()}",
                    "ARROW:extension:metadata": json.dumps({"crs": own.get("crs", "OGC:CRS84")}),
                }
            )
        assert j is not None
        cells = _plain(table.column(j))
        alone = pa.table([cells], pa.schema([field.with_type(cells.type)]))
        shapes = geopandas.GeoDataFrame.from_arrow(alone).geometry
    except (
        ValueError, KeyError, TypeError, AttributeError, RuntimeError, shapely.errors.ShapelyError
    ) as error:  # fmt: skip
        raise TableError(f"its geometry cannot be read: {str(error)[:200]}") from None
    return j, np.asarray(shapes.array, object), shapes.crs and shapes.crs.to_string()
