"""A pandas frame as a sheet."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from .._utils import checks
from .._utils.series import plain_array, text_of
from . import column_names
from .sheet import TEXT
from .typed import TypedSheet, texts_at


class FrameSheet(TypedSheet):
    """The sheet of a frame. Index levels that name the ends, as OSMnx's do, count as columns."""

    def __init__(self, frame: Any) -> None:
        index, levels = frame.index, frame.index.names
        if column_names.named_ends([str(name) for name in levels]):
            absent = [name for name in levels if name is not None and name not in frame.columns]
            frame = frame.reset_index(absent) if absent else frame
        self.frame, self.labels = frame, frame.columns.tolist()
        has_header = not all(isinstance(name, int) for name in self.labels)
        header = [str(name) for name in frame.columns] if has_header else None
        super().__init__(header, frame.shape, self._text, lambda i: _row_name(index, i))
        self.index = index
        own = getattr(frame, "active_geometry_name", None)
        if isinstance(own, str) and header and own in header:
            self.geometry, self.crs = header.index(own), frame.crs and frame.crs.to_string()

    def _text(self, j: int, rows: np.ndarray | None) -> Any:
        series = self.frame.iloc[slice(None) if rows is None else rows, j]
        if series.dtype.name == "geometry":  # no rule reads further
            series = checks.optional("pandas", "pandas").Series(series.array.geom_type) + " ()"
        if series.dtype.kind in "fiub":
            with suppress(pa.ArrowException, TypeError):
                is_whole = series.dtype.kind in "iu"  # with gaps, NumPy's would be floats
                cells = pa.array(series if is_whole else plain_array(series), from_pandas=True)
                cells = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
                return cells.cast(TEXT).fill_null("")
        codes, values = _factorize(series)
        return texts_at([text_of(value) for value in values], codes)

    def factorize(self, j: int) -> tuple[np.ndarray, list[Any]]:
        return _factorize(self.frame.iloc[:, j])

    def has_only_numbers(self, j: int) -> bool:
        return self.frame.dtypes.iloc[j].kind in "fiub"

    def shapes(self, j: int) -> Any:
        return np.asarray(self.frame.iloc[:, j].array, object)

    def values(self, j: int) -> np.ndarray:
        return plain_array(self.frame.iloc[:, j])

    def attribute(self, j: int) -> np.ndarray:
        series = self.frame.iloc[:, j]
        if series.dtype.kind in "fiub":
            values = self.values(j)
            is_coarse = values.dtype == np.float32  # its type tells how finely sums tie
            return np.fromiter(values, object, len(values)) if is_coarse else values
        return np.asarray(series.astype(object).where(series.notna(), np.nan).to_numpy())


def _row_name(index: Any, i: int) -> str:
    return f"row {index[i : i + 1].tolist()[0]!r}"


def _factorize(series: Any) -> tuple[np.ndarray, list[Any]]:
    """Each cell's position among the distinct values, or -1 if it is missing; and those values."""
    factorize = checks.optional("pandas", "pandas").factorize
    try:
        codes, values = factorize(series)
    except (TypeError, NotImplementedError):  # lists, as OSMnx has for merged ways
        codes, values = factorize(series.astype(object).map(str, na_action="ignore"))
    return codes, values.tolist()
