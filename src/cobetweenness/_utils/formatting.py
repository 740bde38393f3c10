"""How titles, legends, tables and pages round a number.

views/explorer/data.js does the same in the browser.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

_SINGULAR = {"vertices": "vertex", "paths or trips": "path or trip"}


def number(value: float) -> str:
    """Three significant digits, or more for a whole number; an exponent only at the extremes."""
    size = abs(value)
    if size and not 1e-6 <= size < 1e15:
        return np.format_float_scientific(float(f"{value:.3g}"), trim="-", exp_digits=1)
    if size >= 99.95:
        return f"{value:,.0f}"
    return np.format_float_positional(float(f"{value:.3g}") + 0, trim="-")


def percent(share: float) -> str:
    """A share as a percentage, which is never rounded to 0% or 100%."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.99 < share < 1 - 1e-9:
        return "over 99%"
    return f"{100 * share:.1f}%".replace(".0%", "%") if share < 0.0995 else f"{share:.0%}"


def count(value: float, plural: str) -> str:
    """A number with its noun, such as "1 trip" or "1,445 trips"."""
    text = number(value)
    if text != "1":
        return f"{text} {plural}"
    return f"1 {_SINGULAR.get(plural) or (plural + ' ').replace('s ', ' ', 1).strip()}"


def aligned(
    columns: Sequence[str], rows: Sequence[Sequence[Any]], text: Callable[[Any], str]
) -> list[str]:
    """The lines of a table, with floats flush right and all else flush left."""
    lines = [list(columns), *([text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.rjust if isinstance(cell, float) else str.ljust for cell in (rows or lines)[0]]
    return [
        "  ".join(
            pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True)
        ).rstrip()
        for line in lines
    ]
