"""The core, compiled once per instruction set, and the choice among the builds."""

from __future__ import annotations

import importlib
import importlib.util
import os
from typing import TYPE_CHECKING

from .arrays import cpu_supports

_FASTEST_FIRST = ("avx512", "avx2", "portable")


def available() -> list[str]:
    """Return the kernels that were built and that this CPU can run, fastest first."""
    return [
        name
        for name in _FASTEST_FIRST
        if cpu_supports(name) and importlib.util.find_spec(f"{__name__}.{name}")
    ]


def _chosen() -> str:
    names = available()
    name = os.environ.get("COBETWEENNESS_KERNEL") or names[0]
    if name not in names:
        raise ImportError(
            f"COBETWEENNESS_KERNEL is {name!r}, but this machine can run only: {', '.join(names)}"
        )
    return name


if TYPE_CHECKING:
    from . import _core as kernel
else:
    kernel = importlib.import_module(f"{__name__}.{_chosen()}")

__all__ = ["available", "kernel"]
