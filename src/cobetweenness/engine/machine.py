"""How much memory, and how many CPUs, the process may use. A container's limits count."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

# For cgroups v2 and v1: the limit, the use, and the use that is only file cache.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ("inactive_file", "active_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_inactive_file", "total_active_file"),
    ),
)
_QUOTA_FILES = (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])


def usable_cpus(root: Path = Path("/")) -> int:
    count = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    return int(min(count, _cpu_quota(root)))


@cache
def _cpu_quota(root: Path) -> float:
    """Return the container's CPU limit. It is cached, as reading takes as long as a small run."""
    count = math.inf
    for folder, is_v1 in _cgroups(root, "cpu"):
        with suppress(OSError, ValueError):  # not mounted here, or the quota is "max"
            text = " ".join((folder / name).read_text() for name in _QUOTA_FILES[is_v1])
            quota, period = map(int, text.split())
            if quota > 0 < period:
                count = min(count, math.ceil(quota / period))
    return count


def free_memory(root: Path = Path("/")) -> float:
    """Return the bytes that can be used without swapping or passing a limit on the process."""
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
    for folder, is_v1 in _cgroups(root, "memory"):
        limit_file, use_file, cache_keys = _MEMORY_FILES[is_v1]
        with suppress(OSError, ValueError):  # not mounted here, or the limit is "max"
            limit = int((folder / limit_file).read_text())
            if limit < 1 << 62:
                used = int((folder / use_file).read_text())
                stats = _numbers(folder / "memory.stat")
                yield limit - used + sum(stats.get(key, 0) for key in cache_keys)


def _cgroups(root: Path, controller: str) -> Iterator[tuple[Path, bool]]:
    """Yield the folders of this process's cgroups and their parents, and whether each is v1."""
    memberships = []
    with suppress(OSError):
        memberships = (root / "proc/self/cgroup").read_text().splitlines()
    for membership in memberships:
        _, controllers, group = membership.split(":", 2)
        if not controllers or controller in controllers.split(","):
            mount = root / "sys/fs/cgroup" / (controller if controllers else "")
            for level in (Path(group.lstrip("/")), *Path(group.lstrip("/")).parents):
                yield mount / level, bool(controllers)
