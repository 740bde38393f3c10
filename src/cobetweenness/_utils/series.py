"""Recognizing pandas and Arrow objects without importing those, and converting them to NumPy."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

MISSING = ("", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "?", ".", "\\N")


def is_frame(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "Series", ()))


def is_arrow_column(value: Any) -> bool:
    """Whether this is a Polars Series, or an Arrow array."""
    return hasattr(type(value), "null_count") and not hasattr(type(value), "columns")


def is_arrow_table(value: Any) -> bool:
    """Whether this is a table with Arrow's stream interface, other than a pandas frame."""
    has_stream = hasattr(type(value), "__arrow_c_stream__")
    return has_stream and not (is_frame(value) or is_series(value) or is_arrow_column(value))


def is_table(value: Any) -> bool:
    """Whether this is a table in memory, from pandas, Polars or Arrow."""
    return is_frame(value) or is_arrow_table(value)


def from_arrow(value: Any) -> Any:
    """A Polars or Arrow column as a NumPy array, with NaN for a missing number; else the value."""
    return np.asarray(value) if is_arrow_column(value) else value


def plain_array(series: Any) -> np.ndarray:
    """A Series as an array. Nullable numbers keep their precision, and missing ones are NaN."""
    dtype = getattr(series.dtype, "numpy_dtype", None)
    if dtype is None or dtype.kind not in "fiub":
        return np.asarray(series.to_numpy())
    if not series.isna().any():
        return np.asarray(series.to_numpy(dtype))
    return np.asarray(series.to_numpy(dtype if dtype.kind == "f" else float, na_value=np.nan))


def plain_matrix(frame: Any) -> np.ndarray:
    if all(isinstance(dtype, np.dtype) and dtype.kind != "b" for dtype in frame.dtypes):
        return np.asarray(frame.to_numpy())
    return np.column_stack([plain_array(column) for _, column in frame.items()])


def text_of(value: Any) -> str:
    """A value as a file would spell it: 3.0 is "3", since pandas often makes floats of integers."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
