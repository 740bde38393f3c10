"""Refusals of a file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class FileError(ValueError):
    """The file is broken, ambiguous or beyond a limit."""


@contextmanager
def naming(path: Any) -> Iterator[None]:
    """Errors get the file's name."""
    try:
        yield
    except FileError as error:
        raise ValueError(f"{'standard input' if path == '-' else path}: {error}") from None
