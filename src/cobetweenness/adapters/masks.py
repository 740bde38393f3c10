"""Truth values in place of a list of labels."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._utils.series import is_series
from ..tables.rows import RowMap


def _values(chosen: Any) -> Any:
    if is_series(chosen):
        return chosen.dropna()
    return chosen.values() if hasattr(chosen, "items") else chosen


def is_mask(chosen: Any) -> bool:
    """Whether a list, mapping or Series holds only truth values, which equal labels 0 and 1."""
    values = _values(chosen)
    return bool(len(values)) and all(isinstance(value, bool | np.bool_) for value in values)


def marks(mask: Any, argument: str) -> np.ndarray:
    if len(_values(mask)) < len(mask):
        raise ValueError(f"{argument} is a mask with missing values; fill them in")
    return np.array(list(_values(mask)), bool)


def index_of(mask: Any) -> list[Any] | None:
    return list(mask.keys()) if hasattr(mask, "items") else None


def fits_rows(mask: Any, table: RowMap, n_items: int) -> bool:
    """Whether a mask is for the table's rows. A list is, if its length fits only those."""
    if len(mask) != len(table.index):
        return False
    if not is_series(mask):
        return isinstance(mask, list) and len(mask) != n_items
    index = table.pandas_index()
    return list(mask.index.names) == list(index.names) and set(mask.index) == set(index)


def row_order(mask: Any, table: RowMap) -> np.ndarray:
    """For each row, its position in a mask that fits the rows."""
    if not is_series(mask) or mask.index.tolist() == list(table.index):
        return np.arange(len(mask))
    return np.asarray(mask.index.get_indexer(table.pandas_index()))
