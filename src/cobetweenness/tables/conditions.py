"""Conditions on rows, such as `calls > 0`. They are parsed, never evaluated as code."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._utils.messages import option
from . import numbers, uses
from .errors import TableError
from .sheet import MISSING, Kind, Sheet, distinct, truth

_FORM = re.compile(r"""(?s)\s*("[^"]*"|'[^']*'|.+?)\s*(<=|>=|!=|==?|<|>|(?<=\s)has(?=\s))(.*)""")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ISO_DATE = r"\d{4}-\d\d(-\d\d([ T]\d\d:\d\d\S*)?)?"


class Condition(NamedTuple):
    text: str
    column: int
    operator: str
    value: str


def parse(sheet: Sheet, texts: Sequence[str]) -> list[Condition]:
    conditions = []
    for text in texts:
        found = _FORM.fullmatch(text)
        if found is None or found[3].lstrip().startswith(("=", "<", ">")):
            raise TableError(
                f"{option('where', text)} must be COLUMN OP VALUE, with =, !=, <, <=, >, >= or has"
            )
        column = sheet.find(_unquoted(found[1]), or_tag=True)
        conditions.append(Condition(text, column, found[2].replace("==", "="), _unquoted(found[3])))
    return conditions


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text


def rows_meeting(sheet: Sheet, conditions: list[Condition]) -> np.ndarray:
    """A mask of the rows that meet all the conditions. One that no row meets is an error."""
    kept = np.ones(sheet.height, bool)
    for condition in conditions:
        holds = _holds(sheet, condition)
        if sheet.height and not holds.any():
            some = ", ".join(map(repr, sheet.profile(condition.column).values[:8].to_pylist()))
            raise TableError(
                f"no row has {condition.text!r}; {sheet.title(condition.column)} holds {some}"
            )
        kept &= holds
    return kept


def _holds(sheet: Sheet, condition: Condition) -> np.ndarray:
    _, j, sign, value = condition
    cells, codes = distinct(sheet.column(j))
    if sign == "has":
        is_uses, groups = uses.is_column(sheet.name(j)), sheet.use_groups
        has = [_has(x, value) or (is_uses and uses.allow(x, value, groups)) for x in cells]
        return np.take(has, codes)
    wanted = _number(value)
    if wanted is not None and (sign in _ORDERS or not _is_long_id(value)):
        return _compare_numbers(sheet, condition, wanted)
    if sign in _ORDERS or (re.fullmatch(_ISO_DATE, value) and sheet.profile(j).kind is Kind.TIME):
        return _compare_dates(sheet, condition)
    if truth(value) is not None and sheet.profile(j).is_flag:
        same = [truth(cell) == truth(value) for cell in cells]
    else:
        same = [cell == value for cell in cells]
    return np.asarray(np.array(same, bool)[codes] == (sign == "="))


def _has(cell: str, value: str) -> bool:
    items = uses.split(cell)
    return value.casefold() in items or (len(items) == 1 and value.casefold() in items[0].split())


def _number(text: str) -> float | None:
    value = numbers.typed(text)
    return None if isinstance(value, str) or math.isnan(value) else float(value)


def _is_long_id(text: str) -> bool:
    """Whether this is a whole number with more digits than a float keeps apart."""
    return text.isdecimal() and len(text) > 15


def _compare_numbers(sheet: Sheet, condition: Condition, wanted: float) -> np.ndarray:
    """A mask of the rows that pass. A missing value is neither less nor more than anything."""
    _, j, sign, _ = condition
    values = sheet.numbers(j)
    cells, codes = distinct(sheet.column(j))
    is_flag = sheet.profile(j).is_flag
    words = [truth(cell) if is_flag else _number(cell) for cell in cells]
    values = np.where(np.isnan(values), np.array(words, float)[codes], values)
    if sign not in _ORDERS:
        return np.asarray((values == wanted) == (sign == "="))
    is_missing = np.array([cell in MISSING for cell in cells], bool)[codes]
    _refuse_unordered(sheet, condition, np.isnan(values) & ~is_missing, "number")
    return np.asarray(_ORDERS[sign](values, wanted))


def _compare_dates(sheet: Sheet, condition: Condition) -> np.ndarray:
    """A mask of the rows that pass, as finely as the date is given: `<= 2020-01` keeps January."""
    text, j, sign, value = condition
    if not re.fullmatch(_ISO_DATE, value):
        raise TableError(f"{option('where', text)} needs a number, or a date such as 2020-01-31")
    cells, codes = distinct(sheet.column(j))
    is_odd = [cell not in MISSING and not re.fullmatch(_ISO_DATE, cell) for cell in cells]
    _refuse_unordered(sheet, condition, np.array(is_odd, bool)[codes], "date such as 2020-01-31")
    starts = (cell[: len(value)].replace("T", " ") for cell in cells)
    compare = (_ORDERS | {"=": operator.eq, "!=": operator.ne})[sign]
    holds = [sign == "!=" if x in MISSING else compare(x, value.replace("T", " ")) for x in starts]
    return np.take(holds, codes)


def _refuse_unordered(sheet: Sheet, condition: Condition, is_odd: np.ndarray, what: str) -> None:
    if is_odd.any():
        i = int(is_odd.argmax())
        cell = sheet.column(condition.column)[i].as_py()
        raise TableError(
            f"{sheet.where(i)}: {cell[:80]!r} is not a {what}, "
            f"as {option('where', condition.text)} needs"
        )
