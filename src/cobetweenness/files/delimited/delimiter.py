"""Guessing which character separates the cells of a text."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ..._utils.messages import option
from ...tables.numbers import is_number

MARKERS = ("#", "%")
PLAIN_COMMENT = r"[#%]($|[\s#%!])"
NAMES = {"\t": "tabs", " ": "spaces", ",": "commas", ";": "semicolons", "|": "bars"}
_SAMPLE = 500


def reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def split(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(reader([line[:100_000]], delimiter), [])]


def guess(text: str) -> tuple[str, str | None]:
    """The delimiter that cuts most lines into the same number of cells, and any warning.

    `csv.Sniffer` is of no use here: titles, comments and decimal commas mislead it.
    """
    lines = (line.strip(" ")[:20_000] for line in text[:1_000_000].split("\n"))
    filled = list(islice(filter(None, lines), 100 * _SAMPLE))
    sample = [line for line in filled if not line.startswith(MARKERS)][:_SAMPLE]
    sample = sample or [line for line in filled if not re.match(PLAIN_COMMENT, line)][:_SAMPLE]
    unquoted = [re.sub(r'"[^"]*"|"[^"]{1000,}$', "_", line) for line in sample]

    def agreement(delimiter: str) -> int:
        cut = (line.split(None if delimiter == " " else delimiter) for line in unquoted)
        widths = Counter(map(len, cut))
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max("\t;,|", key=agreement)
    if agreement(" ") > agreement(best) and (best == "\t" or 2 * agreement(best) < len(sample)):
        return " ", None
    if sample and agreement(" ") == len(sample):
        return _against_spaces(best, sample)
    return best, None


def _against_spaces(mark: str, sample: list[str]) -> tuple[str, str | None]:
    """Choose between `mark` and spaces, if spaces give two names and numbers, as in `Ana Bo 0,5`.

    The delimiter wins with which the two end columns share names. A draw gives a warning.
    """
    marked, spaced = ([split(line, delimiter) for line in sample] for delimiter in (mark, " "))
    if marked == spaced or not all(
        len(row) > 2 and all(map(is_number, row[2:])) and not row[0].endswith(mark)
        and not row[1].endswith(mark) and row[1] != mark
        for row in spaced
    ):  # fmt: skip
        return mark, None
    linked = [
        not {row[0] for row in rows if row}.isdisjoint(row[1] for row in rows if len(row) > 1)
        for rows in (marked, spaced)
    ]
    if linked[0] != linked[1]:
        return mark if linked[0] else " ", None
    return mark, (
        f"{sample[0]!r} was cut at {NAMES[mark]} into {marked[0]}, but spaces fit too; "
        f"{option('delimiter')} settles that"
    )
