"""Numbers as people write them: with decimal commas, and with marks between thousands."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils.messages import option
from .._utils.series import MISSING
from ..engine.inputs import Floats
from .errors import TableError

_PLAIN = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
_NOTATIONS = {  # by decimal mark
    mark: re.compile(
        rf"[+-]?(\d+([{mark}]\d*)?|[{mark}]\d+|"
        rf"[1-9]\d{{0,2}}([{other} '’\u202f]\d{{3}})+([{mark}]\d*)?)"
        r"([eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


def is_number(cell: str) -> bool:
    return any(notation.fullmatch(cell) for notation in _NOTATIONS.values())


def from_text(cells: Any, decimal: str | None, where: Callable[[int], str]) -> Floats:
    """An Arrow array of text as floats, with NaN for whatever is no number.

    All cells have one decimal mark. Where that is not given, the cells must show it.
    """
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):  # a Parquet file's
        return np.array(cells, float)
    if decimal != ",":
        with suppress(pa.ArrowInvalid):
            return np.array(pc.cast(cells, pa.float64()))
    encoded = pc.dictionary_encode(cells)
    distinct, codes = encoded.dictionary.to_pylist(), np.asarray(encoded.indices)

    def show(text: str) -> str:
        return f"{where(int((codes == distinct.index(text)).argmax()))}: {text!r}"

    mark = decimal or _decimal_mark(distinct, show)
    values: Floats = np.array([_value(text, mark) for text in distinct], float)[codes]
    return values


def _value(text: str, mark: str) -> float:
    if not _NOTATIONS[mark].fullmatch(text):
        return math.inf if text.lower() in ("inf", "infinity") else math.nan
    return float(_plain(text, mark))


def _plain(text: str, mark: str) -> str:
    return re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", ".")


def mark_shown_by(cells: list[str]) -> str | None:
    """The decimal mark of a column of numbers; None if it holds other text or leaves that open."""
    given = list(set(cells).difference(MISSING))
    with suppress(TableError):
        return _decimal_mark(given, repr) if all(map(is_number, given)) else None
    return None


def about_points(cells: list[Any], where: Callable[[int], str]) -> Iterator[str]:
    """A warning if every point in a column may separate thousands."""
    marked = {x for x in cells if isinstance(x, str) and x and not x.isdecimal()}
    if marked and all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", x) for x in marked):
        first = min(marked)
        yield (
            f"{where(cells.index(first))}: {first!r} was read with a decimal point, but that may "
            f"mark thousands; {option('decimal')} settles that"
        )


def _decimal_mark(cells: list[str], show: Callable[[str], str]) -> str:
    point, comma = _NOTATIONS["."].fullmatch, _NOTATIONS[","].fullmatch
    needs_point = next((x for x in cells if point(x) and not comma(x)), None)
    needs_comma = next((x for x in cells if comma(x) and not point(x)), None)
    if needs_point and needs_comma:
        raise TableError(
            f"{show(needs_comma)} has a comma, but {needs_point!r} a point; use one decimal mark"
        )
    if needs_comma:
        return ","
    doubtful = next((x for x in cells if "," in x and point(x)), None)
    if doubtful and not needs_point:
        raise TableError(
            f"{show(doubtful)} may have a decimal or a thousands comma; "
            f"give {option('decimal', ',')} or {option('decimal', '.')}"
        )
    return "."


def from_values(values: list[Any], decimal: str | None, where: Callable[[int], str]) -> Floats:
    """A list of numbers and text as floats. None counts as 1, as an edge without a length does."""
    floats = np.array([_float(value) for value in values], float)
    texts = [i for i, value in enumerate(values) if isinstance(value, str)]
    if texts:
        cells = pa.array([values[i].strip().encode(errors="replace") for i in texts], pa.string())
        floats[texts] = from_text(cells, decimal, lambda i: where(texts[i]))
    return floats


def _float(value: Any) -> float:
    if value is None:
        return 1
    if isinstance(value, int):
        return float(value) if abs(value) < 1e308 else math.nan
    return float(value) if isinstance(value, float | np.floating) else math.nan


def typed(text: str, decimal: str | None = None) -> int | float | str:
    """The number that a token spells, or else the token. Without `decimal`, as programs write."""
    if decimal is not None and _NOTATIONS[decimal].fullmatch(text):
        text = _plain(text, decimal)
    elif decimal == "," and "." in text:
        return text
    if re.fullmatch(r"[+-]?\d{1,100}", text, re.ASCII):
        return int(text)
    if re.fullmatch(rf"(?i){_PLAIN}|[+-]?(inf|infinity|nan)", text, re.ASCII):
        return float(text)
    return text


def typed_cells(cells: list[Any], decimal: str | None) -> list[Any]:
    """A column's cells as numbers; or unchanged, if any is other text or a code such as 007."""
    texts = {cell for cell in cells if isinstance(cell, str) and cell}
    values = {x: typed(x, decimal) for x in texts}
    if any(isinstance(value, str) or re.match(r"0\d", text) for text, value in values.items()):
        return cells
    return [values.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
