"""The error for a file that cannot be read, and the file's name in messages."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._utils.series import is_table
from ..adapters.labels import label_text
from ..tables.errors import TableError


class FileError(TableError):
    """The file is broken, ambiguous or beyond a limit."""


def about(path: Any, message: str) -> str:
    """A message with the file's name before it, and with control characters made harmless."""
    name = "the frame" if is_table(path) else "standard input" if path == "-" else path
    return label_text(f"{name}: {message}", printable=True)


@contextmanager
def naming(path: Any) -> Iterator[None]:
    """Within the block, a `TableError` becomes a `ValueError` that starts with the file's name."""
    try:
        yield
    except TableError as error:
        raise ValueError(about(path, str(error))) from None
