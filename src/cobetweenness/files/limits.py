"""How large a file may be. Each limit is checked before the work that it bounds."""

from __future__ import annotations

from .errors import FileError

MAX_BYTES = 2_000_000_000
MAX_LINES = 20_000_000
MAX_CELLS = 200_000_000
MAX_COLUMNS = 20_000
MAX_VERTICES = 10_000_000
MAX_NESTING = 100
_ALWAYS_DECLARABLE = 1_000_000  # vertices
_ALWAYS_UNPACKED = 256_000_000  # bytes; a matrix of zeros packs almost as well as a bomb
_MAX_EXPANSION = 100


def check(count: int, limit: int, what: str, line: int | None = None) -> None:
    if count > limit:
        place = "" if line is None else f"line {line}: "
        raise FileError(f"{place}{count:,} {what} are more than the limit of {limit:,}")


def check_declared(n_vertices: int, file_size: int, line: int) -> None:
    """Check a declared number of vertices against a limit that grows with the file's size."""
    check(n_vertices, min(MAX_VERTICES, _ALWAYS_DECLARABLE + file_size), "declared vertices", line)


def check_nesting(depth: int, line: int) -> None:
    check(depth, MAX_NESTING, "levels of nesting", line)


def unpacked_bytes(packed: int) -> int:
    return min(MAX_BYTES, max(_ALWAYS_UNPACKED, _MAX_EXPANSION * packed))
