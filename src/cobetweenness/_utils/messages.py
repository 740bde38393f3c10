"""Warnings, and the one way in which a message names an option."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class CoBetweennessWarning(UserWarning):
    """The category of every warning of this package: an answer may not be the one you meant.

    See Also
    --------
    ReadWarning : The warnings about how a file or table was read.

    Examples
    --------
    >>> import cobetweenness as cb, warnings
    >>> with warnings.catch_warnings(action="ignore", category=cb.CoBetweennessWarning):
    ...     loads = cb.flows(cb.datasets.karate(), demand={(1, 34): 10})
    """


class ReadWarning(CoBetweennessWarning):
    """A file or table may mean something other than what was read.

    See Also
    --------
    read_graph : Its options settle what a table means.

    Examples
    --------
    >>> import cobetweenness as cb, warnings
    >>> with warnings.catch_warnings(action="error", category=cb.ReadWarning):
    ...     pass  # in here, a doubtful reading raises an error
    """


def warn(message: str, category: type[Warning] = CoBetweennessWarning) -> None:
    """Issue a warning that points at the caller's line, however deep in the package it arises."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("cobetweenness."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


# From an option's keyword, its value or None, and the function that takes it or "", to text.
Spelling = Callable[[str, Any, str], str]


def as_keyword(keyword: str, value: Any, function: str) -> str:
    text = f"{keyword}=" if value is None else f"{keyword}={value!r}"
    return f"{function}(..., {text})" if function else text


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=as_keyword)


def option(keyword: str, value: Any = None, *, of: str = "") -> str:
    """An option as the reader of a message would type it.

    ``option("both_ways", True)`` is `both_ways=True` in Python, and `--both-ways` in the command.
    `of` names the function that takes the option, if the caller called another one.
    """
    return _spelling.get()(keyword, value, of)


def named(argument: str) -> str:
    """An argument as the subject of a sentence: `cutoff` in Python, `--cutoff` in the command."""
    return option(argument).removesuffix("=") if argument.isidentifier() else argument


@contextmanager
def spelling_options(spelling: Spelling) -> Iterator[None]:
    """Within the block, `option` spells options in this way."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)
