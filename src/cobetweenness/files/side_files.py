"""Messages about files of trips, turns, loads or nodes, which take few options for reading."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._utils.messages import option
from ..tables.errors import TableError
from .errors import naming

_AS_PLAIN_TABLE = "save it as a CSV file with commas, whose first row names its columns"
_REMEDIES = {  # for each option, what to do to the file instead
    "decimal": "write its numbers with a decimal point, and with no mark between thousands",
    "relation": "save the part that you mean as a file of its own",
} | dict.fromkeys(
    ("input_format", "header", "delimiter", "source_column", "two_mode", "where", "label"),
    _AS_PLAIN_TABLE,
)


def for_side_file(message: str) -> str:
    """The message, with advice on the file in place of options that only a network takes."""
    cause, *advice = message.split("; ")
    clauses = [cause]
    for clause in advice:
        named = (x for x in _REMEDIES if re.search(rf"(^|\s){re.escape(option(x))}", clause))
        clauses.append(_REMEDIES.get(next(named, ""), clause))
    return "; ".join(dict.fromkeys(clauses))


@contextmanager
def naming_side_file(path: Any) -> Iterator[None]:
    """As `naming`, but errors advise no option that only the network's file takes."""
    with naming(path):
        try:
            yield
        except TableError as error:
            raise TableError(for_side_file(str(error))) from None
