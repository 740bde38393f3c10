"""Checks that an array fits in the free memory before it is made."""

from __future__ import annotations

from typing import Any

import numpy as np

from .inputs import Matrix
from .machine import free_memory

ALWAYS_FITS = 32 << 20  # bytes; filling this much is quicker than asking what is free

_ROUTES = (
    "Ask for less: nodes= or edges= for chosen rows (with k= to sample the sources), "
    "top_pairs() for the strongest pairs, sparse=True if a cutoff or many components leave it "
    "mostly zeros, or dtype=float32 for half the size. Or keep it "
    "elsewhere: out='matrix.npy' on disk, cobetweenness.distributed on Dask."
)


def format_size(size: float) -> str:
    for unit, name in ((1e12, "TB"), (1e9, "GB"), (1e6, "MB")):
        if size >= unit:
            return f"{size / unit:,.1f} {name}"
    return f"{size:,.0f} bytes"


def require(
    rows: int, columns: int, entry_bytes: int, what: str = "matrix", advice: str = _ROUTES
) -> None:
    """Raise a MemoryError that says what to do instead, unless such an array fits."""
    needed = rows * columns * entry_bytes
    if needed > ALWAYS_FITS and needed > (room := free_memory()):
        raise MemoryError(
            f"the {rows:,} x {columns:,} {what} needs {format_size(needed)}, but only "
            f"{format_size(room)} of memory is available. {advice}"
        )


def require_entries(count: int, entry_bytes: int) -> None:
    if count * entry_bytes > free_memory():
        raise MemoryError(
            f"the sparse matrix has outgrown the memory, at {count:,} entries. Ask for less: a "
            "smaller cutoff, chosen rows, or only the top pairs."
        )


def new_matrix(size: int, dtype: Any) -> Matrix:
    """Return a square matrix of zeros, or raise a MemoryError if it does not fit."""
    require(size, size, np.dtype(dtype).itemsize)
    return np.zeros((size, size), dtype)


def require_pairs(count: int, pair_bytes: int) -> None:
    if count * pair_bytes > ALWAYS_FITS and count * pair_bytes > free_memory():
        raise MemoryError(f"a table of over {count:,} pairs outgrows the memory; ask for fewer")
