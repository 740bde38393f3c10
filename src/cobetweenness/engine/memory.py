"""How much memory the process may still take, and arrays that respect it."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from .inputs import Matrix

ALWAYS_FITS = 32 << 20  # bytes; asking the system takes longer than filling less

_ROUTES = (
    "Ask for less: nodes= or edges= for chosen rows (with k= to sample the sources), "
    "top_pairs() for the strongest pairs, or dtype=float32 for half the size. Or keep it "
    "elsewhere: out='matrix.npy' on disk, cobetweenness.distributed on Dask."
)

# For cgroups v2 and v1: the folder, the limit, the use, and the use that is only file cache.
_CGROUPS = {
    "": ("sys/fs/cgroup", "memory.max", "memory.current", ("inactive_file", "active_file")),
    "memory": (
        "sys/fs/cgroup/memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_inactive_file", "total_active_file"),
    ),
}


def format_size(size: float) -> str:
    for unit, name in ((1e12, "TB"), (1e9, "GB"), (1e6, "MB")):
        if size >= unit:
            return f"{size / unit:,.1f} {name}"
    return f"{size:,.0f} bytes"


def available(root: Path = Path("/")) -> float:
    """Bytes that can be used without swapping or passing a container's or process's limit."""
    return max(0, min([math.inf, *_system_room(root), *_cgroup_room(root)]))


def _numbers(path: Path) -> dict[str, int]:
    lines = (line.split() for line in path.read_text().splitlines())
    return {w[0].rstrip(":"): int(w[1]) for w in lines if len(w) > 1 and w[1].isdigit()}


def _system_room(root: Path) -> Iterator[float]:
    with suppress(OSError, ValueError, AttributeError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    with suppress(OSError, KeyError):
        yield _numbers(root / "proc/meminfo")["MemAvailable"] * 1024
    with suppress(OSError, KeyError, ImportError):
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if limit != resource.RLIM_INFINITY:
            yield limit - _numbers(root / "proc/self/status")["VmSize"] * 1024


def _cgroup_room(root: Path) -> Iterator[float]:
    memberships = []
    with suppress(OSError):
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        for controller in _CGROUPS.keys() & controllers.split(","):
            mount, limit_file, use_file, cache_keys = _CGROUPS[controller]
            for level in (Path(group.lstrip("/")), *Path(group.lstrip("/")).parents):
                folder = root / mount / level
                with suppress(OSError, ValueError):  # not mounted here, or the limit is "max"
                    limit = int((folder / limit_file).read_text())
                    if limit < 1 << 62:
                        used = int((folder / use_file).read_text())
                        stats = _numbers(folder / "memory.stat")
                        yield limit - used + sum(stats.get(key, 0) for key in cache_keys)


def require(rows: int, columns: int, entry_bytes: int, what: str = "matrix") -> None:
    """Raise a MemoryError that says what to do instead, unless such an array fits."""
    needed = rows * columns * entry_bytes
    if needed > ALWAYS_FITS and needed > (room := available()):
        raise MemoryError(
            f"the {rows:,} x {columns:,} {what} needs {format_size(needed)}, but only "
            f"{format_size(room)} of memory is available. {_ROUTES}"
        )


def new_matrix(size: int, dtype: Any) -> Matrix:
    """A square of zeros, if it fits."""
    require(size, size, np.dtype(dtype).itemsize)
    return np.zeros((size, size), dtype)
