"""Recognizing pandas objects without importing pandas, and converting them to NumPy."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

MISSING = ("", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "-", "?", ".", "\\N")


def is_frame(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(value: Any) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "Series", ()))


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
