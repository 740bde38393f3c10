"""Refusals of a file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._utils.series import is_frame
from ..adapters.labels import label_text
from ..tables.errors import TableError


class FileError(TableError):
    """The file is broken, ambiguous or beyond a limit."""


def about(path: Any, message: str) -> str:
    """With the file's name. What it quotes from the file cannot steer a terminal."""
    name = "the frame" if is_frame(path) else "standard input" if path == "-" else path
    return label_text(f"{name}: {message}", printable=True)


@contextmanager
def naming(path: Any) -> Iterator[None]:
    """Errors get the file's name."""
    try:
        yield
    except TableError as error:
        raise ValueError(about(path, str(error))) from None
