"""What the values of two columns say about their being the ends of edges."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import column_names
from .column_names import Pair
from .sheet import MISSING, Kind, Sheet, distinct, is_among

USUAL_OVERLAP = 0.2  # the share of their names that the two ends of most networks have in common
_MAX_CANDIDATES = 20
_MAX_COLUMNS = 60
_MIN_REPEATS = 10
_MIN_CHANCE_LOOPS = 3  # if chance would give so many loops, their absence is no chance


def common(sheet: Sheet, pair: Pair) -> int:
    first, second = (sheet.profile(j).values for j in pair)
    return int(np.asarray(pc.is_in(first, second)).sum())


def loops(sheet: Sheet, pair: Pair) -> int:
    """How many rows have the same value in both columns."""
    first, second = (sheet.profile(j).cells for j in pair)
    return int((np.asarray(pc.equal(first, second)) & ~is_among(first, MISSING)).sum())


def overlap(sheet: Sheet, pair: Pair) -> float:
    """The share of names that two columns have in common, judged more strictly for numbers."""
    first, second = (sheet.profile(j) for j in pair)
    sizes = len(first.values), len(second.values)
    if not min(sizes) or loops(sheet, pair) == len(first.cells):
        return 0
    whole = max(sizes) if first.is_numeric or second.is_numeric else (sizes[0] * sizes[1]) ** 0.5
    return float(common(sheet, pair) / whole)


def _codes(sheet: Sheet, pair: Pair) -> np.ndarray:
    both = pa.concat_arrays([sheet.profile(j).cells for j in pair])
    return np.asarray(pc.dictionary_encode(both).indices).astype(np.int64)


def chance_loops(sheet: Sheet, pair: Pair) -> float:
    """How many loops there would be if the two columns had nothing to do with each other."""
    codes = _codes(sheet, pair)
    first, second = (np.bincount(x, minlength=codes.max() + 1) for x in codes.reshape(2, -1))
    return float(2 * (first @ second) / len(codes))


def avoids_loops(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns are equal far less often than by chance, as the ends of edges are."""
    return chance_loops(sheet, pair) >= _MIN_CHANCE_LOOPS * (1 + loops(sheet, pair))


def describes(sheet: Sheet, attributes: Pair, ends: Pair) -> bool:
    """Whether `attributes` gives each name in `ends` one value, such as its class or its id."""
    if set(attributes) & set(ends) or common(sheet, ends) < 2:
        return False
    names, values = _codes(sheet, ends), _codes(sheet, attributes)
    return bool(len(np.unique(names * (values.max() + 1) + values)) == names.max() + 1)


def is_attribute(sheet: Sheet, j: int, owner: int) -> bool:
    """Whether each name in one column has one value in another, and names repeat often."""
    (names, at_owner), (values, own) = (distinct(sheet.profile(i).cells) for i in (owner, j))
    pairs = np.unique(at_owner.astype(np.int64) * len(values) + own)
    return len(pairs) == len(names) <= len(own) - _MIN_REPEATS


def owners(sheet: Sheet, pair: Pair, columns: list[int]) -> Pair | None:
    """Two other columns that the pair describes, one each, as classes describe their members."""

    def owner(j: int) -> int | None:
        finer = (i for i in columns if len(sheet.profile(i).values) > len(sheet.profile(j).values))
        return next((i for i in finer if i not in pair and is_attribute(sheet, j, i)), None)

    first, second = map(owner, pair)
    return None if first is None or second is None or first == second else (first, second)


def are_same(sheet: Sheet, one: Pair, other: Pair) -> bool:
    """Whether two pairs of columns stand for the same vertices, as ids and names do."""
    return set(one) == set(other) or (describes(sheet, one, other) and describes(sheet, other, one))


def are_measures(sheet: Sheet, pair: Pair) -> bool:
    """Whether a column of the pair is empty or holds times, geometries or fractions."""
    kinds = {sheet.profile(j).kind for j in pair}
    return bool(kinds & {Kind.TIME, Kind.GEOMETRY, Kind.FRACTION, Kind.EMPTY})


def are_periods(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns could be a first and a last year."""
    if any(sheet.profile(j).kind is not Kind.WHOLE for j in pair):
        return False
    first, last = (sheet.profile(j).numbers() for j in pair)
    return not ((first < 1000) | (first > 2100) | (last < first)).any()


def counts_rows(sheet: Sheet, j: int) -> bool:
    profile = sheet.profile(j)
    if profile.kind is not Kind.WHOLE or len(profile.cells) < 3:
        return False
    steps = np.diff(profile.numbers())
    return bool(steps[0] > 0 and (steps == steps[0]).all())


def candidates(sheet: Sheet, amount: int | None) -> list[int]:
    """The columns that may name vertices."""

    def may_be_end(j: int) -> bool:
        if j == amount or (
            sheet.header and (not sheet.name(j) or column_names.is_amount(sheet.name(j)))
        ):
            return False
        profile = sheet.profile(j)
        is_varied = len(profile.values) > 1 and not profile.is_flag
        return is_varied and profile.kind in (Kind.WHOLE, Kind.TEXT)

    columns: list[int] = []
    for j in filter(may_be_end, range(min(sheet.width, _MAX_COLUMNS))):
        if not any(sheet.profile(j).cells.equals(sheet.profile(i).cells) for i in columns):
            columns.append(j)
    return columns[:_MAX_CANDIDATES]


def is_unique(sheet: Sheet, j: int, share: float = 1) -> bool:
    """Whether the table has many rows, and this share of them has a value of its own."""
    rows = len(sheet.profile(j).cells)
    return rows > _MIN_REPEATS and len(sheet.profile(j).values) >= share * rows


def overlapping_pairs(sheet: Sheet, columns: list[int]) -> list[Pair]:
    """The pairs that share names, and do not just describe or repeat another; the best first."""
    overlapping = [
        pair for pair in combinations(columns, 2) if overlap(sheet, pair) >= USUAL_OVERLAP
    ]
    for j in columns:  # the edges' own numbers overlap with those of both their ends
        partners = [max(pair) for pair in overlapping if pair[0] == j]
        if is_unique(sheet, j) and any(set(pair) <= set(partners) for pair in overlapping):
            overlapping = [pair for pair in overlapping if j not in pair]
    rows = len(sheet.profile(0).cells)
    overlapping = [
        pair for pair in overlapping if 4 * loops(sheet, pair) <= rows
    ]  # or else classes
    # A kind and its wider kind share some names too.
    overlapping = [
        (i, j)
        for i, j in overlapping
        if not (is_attribute(sheet, i, j) or is_attribute(sheet, j, i))
    ]
    overlapping.sort(key=lambda pair: -common(sheet, pair))
    kept: list[Pair] = []
    for pair in overlapping[:_MAX_CANDIDATES]:
        if not any(describes(sheet, pair, better) for better in kept):
            kept.append(pair)
    return kept
