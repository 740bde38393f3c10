"""The engine's choices of method, which tests and benchmarks can force. Users cannot."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Literal, NamedTuple


class Methods(NamedTuple):
    """The methods that are forced on or off. None leaves the choice to the engine.

    Forcing overrules only whether a method pays. Where it would be wrong, it is still not used.
    """

    fold: bool | None = None  # fold leaves into their neighbours
    mirror: bool | None = None  # search from the targets
    narrow: bool | None = None  # search only from the ends that a selected path can have
    detours: bool | None = None  # drop links that are longer than a path of two others
    hops: Literal["levels", "merged", "depths"] | None = None
    distances: Literal["heap", "rounds", "elimination"] | None = None
    counts: Literal["doubles", "exponents"] | None = None  # skip the 16-bit counts
    direct: bool | None = None  # run both sweeps of small parts in one call
    in_place: bool | None = None  # keep the dependency table in the result
    keep_dags: bool | None = None  # reuse sweep 1's DAGs in sweep 2
    dense_transpose: bool | None = None


_CURRENT = ContextVar("methods", default=Methods())  # noqa: B039 (it is immutable)


def current() -> Methods:
    """Return the forced methods. A network keeps them, so they hold in threads and on Dask."""
    return _CURRENT.get()


@contextmanager
def forced(**methods: Any) -> Iterator[None]:
    token = _CURRENT.set(current()._replace(**methods))
    try:
        yield
    finally:
        _CURRENT.reset(token)


def decide(forced: bool | None, pays: bool) -> bool:
    return pays if forced is None else forced
