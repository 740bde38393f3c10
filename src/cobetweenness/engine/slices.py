"""Slices that cut a long range into blocks."""

from __future__ import annotations

_ENTRIES_PER_BLOCK = 1 << 20


def cut(total: int, size: int) -> list[slice]:
    return [slice(start, min(start + size, total)) for start in range(0, total, size)]


def row_blocks(height: int, width: int) -> list[slice]:
    """Return slices of a matrix's rows that are small enough to copy."""
    return cut(height, max(1, _ENTRIES_PER_BLOCK // max(width, 1)))
