"""How large a file may be. Each limit is checked before the work that it bounds."""

from __future__ import annotations

from .errors import FileError

MOST_BYTES = 2_000_000_000
MOST_LINES = 20_000_000
MOST_CELLS = 200_000_000
MOST_COLUMNS = 20_000
MOST_VERTICES = 10_000_000
MOST_NESTING = 100
_ALWAYS_DECLARABLE = 1_000_000  # vertices
_ALWAYS_UNPACKED = 256_000_000  # bytes; a matrix of zeros packs almost as well as a bomb
_MOST_EXPANSION = 100


def check(count: int, limit: int, what: str, line: int | None = None) -> None:
    if count > limit:
        place = "" if line is None else f"line {line}: "
        raise FileError(f"{place}{count:,} {what} are more than the limit of {limit:,}")


def check_declared(n_vertices: int, file_size: int, line: int) -> None:
    """A few bytes can declare millions of vertices, so the limit grows with the file."""
    check(n_vertices, min(MOST_VERTICES, _ALWAYS_DECLARABLE + file_size), "declared vertices", line)


def check_nesting(depth: int, line: int) -> None:
    check(depth, MOST_NESTING, "levels of nesting", line)


def unpacked_bytes(packed: int) -> int:
    return min(MOST_BYTES, max(_ALWAYS_UNPACKED, _MOST_EXPANSION * packed))
