"""NetworkX's edge lists, in which a dictionary of attributes follows the two names."""

from __future__ import annotations

import ast
import re
import warnings
from functools import lru_cache
from typing import Any

from ...tables import numbers
from ...tables.edge_table import EdgeTable
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "NetworkX edge list"
SUFFIXES: tuple[str, ...] = ()

_ROW = re.compile(r"([^{]+)([ \t,;|])(\{(?:\s*['\"].*)?\})")
_MAX_CHARACTERS = 100_000  # in one dictionary


def recognizes(source: Source) -> bool:
    lines = (line.strip() for line in source.start.split("\n"))
    first = next((line for line in lines if line and line[0] != "#"), "")
    return _ROW.fullmatch(first) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    builder, parse = Builder(), lru_cache(1000)(_attributes)
    for line, content in source.lines("#"):
        row = _ROW.fullmatch(content)
        if row is None:
            raise FileError(f"line {line}: expected two names and {{...}}; it may be cut off")
        names = [name.strip() for name in row[1].split(None if row[2] == " " else row[2])]
        if len(names) != 2:  # NetworkX writes tuples with their spaces
            names = re.findall(r"\([^()]*\)|\S+", row[1])
        if len(names) != 2:
            raise FileError(
                f"line {line}: {row[1][:80]!r} is not two names; if names have spaces, "
                "write the file with another delimiter"
            )
        builder.edge(names[0], names[1], line, parse(row[3]))
    return builder.finish()


def _attributes(text: str) -> dict[str, Any]:
    """Parse a dictionary without running code. A non-literal, such as a date, stays text."""
    text = re.sub(r"\bnp\.(?:float|u?int)\d+\(([^()]*)\)", r"\1", text[:_MAX_CHARACTERS])
    try:
        with warnings.catch_warnings(action="ignore"):
            found = ast.literal_eval(text)
        return {str(key): value for key, value in found.items()}
    except (ValueError, SyntaxError, TypeError, AttributeError, MemoryError, RecursionError):
        pairs = re.findall(r"'([^']*)': ('[^']*'|[^,}]*)", text)
        return {key: numbers.typed(value.strip("'")) for key, value in pairs}
