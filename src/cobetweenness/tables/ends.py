"""Chooses the columns that hold the ends of the edges, by their names and their values.

The choice is settled if the header names one known pair and the values agree, or if no other
columns can be the ends. Otherwise it comes with a rival, which a warning names.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils.messages import option
from . import column_names, directions, evidence
from .column_names import Pair
from .errors import TableError
from .options import TableOptions
from .sheet import MISSING, Kind, Sheet, is_among

_NOMINATION = "friend|nomin|pick|choice|alter|contact|neighbo|tie"


class EndColumns(NamedTuple):
    tail: int
    heads: tuple[int, ...]  # several where each row is a vertex and those that it names
    rival: Pair | None = None  # other columns that may be the ends

    @classmethod
    def of(cls, pair: Pair, rival: Pair | None = None) -> EndColumns:
        return cls(pair[0], pair[1:], rival)

    @property
    def pair(self) -> Pair:
        return self.tail, self.heads[0]

    @property
    def columns(self) -> tuple[int, ...]:
        return self.tail, *self.heads


def end_options(source: str | int | None = None, target: str | int | None = None) -> str:
    """The two options that name the end columns, for a message."""
    return f"{option('source_column', source)} and {option('target_column', target)}"


def how_to_choose(sheet: Sheet, options: TableOptions, columns: Sequence[int] = ()) -> str:
    """Advice on making two columns the ends. Tables of trips or loads have no options for that."""
    if not options.is_network:
        return "name the columns of the ends source and target"
    return f"give {end_options(*map(sheet.handle, columns))}"


def choose(sheet: Sheet, options: TableOptions) -> EndColumns:
    tail = None if options.source_column is None else sheet.find(options.source_column)
    heads = () if options.target_column is None else sheet.find_several(options.target_column)
    if tail is None or not heads:
        amount = sheet.look_up(options.amount) if options.amount else None
        guessed = _guess(sheet, amount, options)
        if not options.names_ends:
            return guessed
        spare = [j for j in guessed.pair if j != tail and j not in heads] or [guessed.tail]
        if tail is None:
            tail = spare[0]
        else:
            heads = guessed.heads if tail == guessed.tail else (spare[-1],)
    if tail in heads and not (options.name_separator and len(heads) == 1):
        raise TableError(
            f"{end_options()} name the same column; if it holds both ends, "
            f"add {option('name_separator')}"
        )
    return EndColumns(tail, heads)


def _guess(sheet: Sheet, amount: int | None, options: TableOptions) -> EndColumns:
    named = column_names.named_ends(sheet.header or [])
    if sheet.width < 2:
        ends = None
    elif sheet.header is None and directions.has_arrows(sheet):
        ends = EndColumns.of((0, 2))
    else:
        ends = _nominations(sheet) or (_by_names(sheet, named, amount) if named else None)
        ends = ends or _unnamed(sheet, amount)
    is_wide = min(sheet.height, sheet.width) > 5
    if ends and is_wide and not named and any(sheet.profile(j).is_flag for j in ends.pair):
        ends = None  # the zeros and ones of a matrix
    if ends is None:
        likeliest = evidence.candidates(sheet, amount)[:2]
        advice = how_to_choose(sheet, options, likeliest if len(likeliest) == 2 else ())
        if options.is_network:
            advice += f", or {option('input_format', 'matrix')}"
        raise TableError(
            f"{sheet.header_place}which of the columns {(sheet.header or [])[:20]} are the ends? "
            f"{'Perhaps' if len(likeliest) == 2 else 'Please'} {advice}"
        )
    return ends


def _unnamed(sheet: Sheet, amount: int | None) -> EndColumns | None:
    """The ends by the values alone."""
    if sheet.width == 2 and sheet.header is None:
        return EndColumns.of((0, 1))
    pair = _without_header(sheet, amount) if sheet.header is None else _by_values(sheet, amount)
    return None if pair is None else EndColumns.of(pair, _rival(sheet, pair, amount))


def _rival(sheet: Sheet, pair: Pair, amount: int | None) -> Pair | None:
    """The best other columns that can be the ends, and would give another graph."""
    columns = [j for j in evidence.candidates(sheet, amount) if not evidence.counts_rows(sheet, j)]
    if set(columns) <= set(pair):
        return None
    overlap, shared = evidence.overlap(sheet, pair), evidence.common(sheet, pair)
    is_of_names = sheet.profile(pair[0]).kind is Kind.TEXT
    for other in evidence.overlapping_pairs(sheet, sorted({*columns, *pair})):
        if set(other) == set(pair) or evidence.describes(sheet, other, pair):
            continue
        if 2 * (common := evidence.common(sheet, other)) <= shared:
            continue
        is_text = sheet.profile(other[0]).kind is Kind.TEXT
        if is_text and overlap and sheet.header is None and other[0] in pair:
            continue  # a list of neighbours, perhaps, which has a warning of its own
        if is_text or evidence.avoids_loops(sheet, other) or (is_of_names and 0 < shared <= common):
            return other
        is_better = evidence.overlap(sheet, other) > overlap or evidence.counts_rows(sheet, pair[0])
        is_adjacent = other[1] == other[0] + 1  # or else an end and a small amount
        may_be_ends = is_better and is_adjacent and sheet.height > 3 and _may_be_ids(sheet, other)
        if may_be_ends and not evidence.avoids_loops(sheet, pair):
            return other
    sizes = {j: len(sheet.profile(j).values) for j in (*pair, *columns)}
    if overlap >= evidence.USUAL_OVERLAP or evidence.avoids_loops(sheet, pair):
        most = max(sizes[end] for end in pair)  # small codes share values too
        richer = [j for j in columns if j < pair[0] and sizes[j] > most]
        return (richer[0], richer[1]) if len(richer) > 1 else None

    # The ends are two kinds of thing, so any further column of names may replace one of them.
    for j in sorted(set(columns) - set(pair), key=lambda j: -sizes[j]):
        owner = next((end for end in pair if evidence.is_attribute(sheet, j, end)), None)
        is_class_or_alias = owner is not None and not sizes[owner] / 2 < sizes[j] < sizes[owner]
        if (sheet.profile(j).kind is Kind.TEXT or j < max(pair)) and not is_class_or_alias:
            alike = (end for end in pair if end == owner or evidence.is_attribute(sheet, end, j))
            replaced = next(alike, min(pair, key=sizes.__getitem__))
            kept = sum(pair) - replaced
            return min(j, kept), max(j, kept)
    return None


def _without_header(sheet: Sheet, amount: int | None) -> Pair:
    """The first two columns, unless the values clearly say otherwise, as in `time i j`."""
    first = (0, 1)
    best, *_ = evidence.overlapping_pairs(sheet, evidence.candidates(sheet, amount)) or [first]
    if best[0] == 0 or evidence.are_same(sheet, first, best):
        return first
    overlap, avoids_loops = evidence.overlap(sheet, first), evidence.avoids_loops(sheet, best)
    if not overlap and (avoids_loops or evidence.are_measures(sheet, (0, 0))):
        return best
    is_weak = overlap < evidence.USUAL_OVERLAP or 2 * overlap <= evidence.overlap(sheet, best)
    if best != (1, 2) or evidence.avoids_loops(sheet, first):
        return first
    is_likely = avoids_loops or (sheet.width > 4 and evidence.describes(sheet, (3, 4), best))
    return best if is_likely and (is_weak or evidence.counts_rows(sheet, 0)) else first


def _nominations(sheet: Sheet) -> EndColumns | None:
    """The ends of a survey, whose rows hold a person and their friend1, friend2 and so on."""
    header = sheet.header or []
    if column_names.plain_ends(header):
        return None
    for stem, family in column_names.numbered_families(header).items():
        named = [sheet.profile(j).cells for j in family]
        is_missing = [is_among(cells, (*MISSING, "0")) for cells in named]
        repeated = np.asarray(pc.equal(named[0], named[1])) & ~is_missing[0]
        if (
            sheet.profile(family[0]).is_flag
            or repeated.mean() > 0.1
            or column_names.is_amount(stem)
        ):
            continue
        values = pc.unique(pa.concat_arrays([sheet.profile(j).values for j in family]))
        for j in (j for j in range(min(sheet.width, max(family) + 2)) if j not in family):
            own = sheet.profile(j)
            if not sheet.name(j) or 2 * len(own.values) <= len(own.cells):
                continue
            if 2 * np.asarray(pc.is_in(values, own.values)).sum() < max(len(values), 1):
                continue
            ends = EndColumns(j, tuple(family))
            if len(family) > 2 or own.kind is Kind.TEXT or is_missing[1].any():
                return ends
            if re.search(_NOMINATION, stem):  # or else an edge's id, and its two ends
                return ends._replace(rival=(family[0], family[1]))
    return None


def _by_names(sheet: Sheet, named: list[Pair], amount: int | None) -> EndColumns | None:
    """The ends that the header names. Only plain names, as from and to, overrule the values."""
    if sheet.width == 2 or column_names.are_declared(*map(sheet.name, named[0])):
        return EndColumns.of(named[0])
    plain = column_names.plain_ends(sheet.header or [])
    possible = [pair for pair in named if not evidence.are_measures(sheet, pair)]
    if not possible:
        ends = _unnamed(sheet, amount)
        if ends is None or set(ends.pair) == set(named[0]):
            return EndColumns.of(named[0])
        if not plain:
            return ends
        is_time = sheet.profile(plain[0][0]).kind is Kind.TIME
        return EndColumns.of(ends.pair, plain[0]) if is_time else EndColumns.of(plain[0], ends.pair)

    pair = possible[0]
    columns = evidence.candidates(sheet, amount)
    overlapping = evidence.overlapping_pairs(sheet, columns)
    others = [other for other in overlapping if not evidence.are_same(sheet, pair, other)]
    for other in others:
        if evidence.describes(sheet, pair, other):
            is_plain = pair in plain and other not in named
            return EndColumns.of(pair, other) if is_plain else EndColumns.of(other)
    others = [other for other in others if not evidence.describes(sheet, other, pair)]
    texts = [other for other in others if sheet.profile(other[0]).kind is Kind.TEXT]
    rivals: list[Pair] = []
    if evidence.are_periods(sheet, pair):
        rivals = others
    elif not evidence.overlap(sheet, pair):
        rivals = [x for x in others if x in named or (x in texts and set(x) & set(pair))]
    elif pair not in plain and sheet.profile(pair[0]).is_numeric:
        earlier = [j for j in columns if j < pair[0] and sheet.profile(j).kind is Kind.TEXT]
        rivals = texts
        if len(earlier) > 1 and not column_names.is_vertex(sheet.name(pair[0])[:-1]):
            rivals = texts or [(earlier[0], earlier[1])]
    rivals += [x for x in others if x in named and (x in texts or evidence.avoids_loops(sheet, x))]
    if not rivals and pair not in plain and not _agree(sheet, pair):
        return EndColumns.of(pair, _with_other_names(sheet, pair, columns))
    return EndColumns.of(pair, next(iter(rivals), None))


def _agree(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns share names as ends do, and not as a kind and its wider kind do."""
    return bool(evidence.overlapping_pairs(sheet, list(pair)))


def _with_other_names(sheet: Sheet, pair: Pair, columns: list[int]) -> Pair | None:
    """The most varied column of names that describes neither end, with the more varied end."""

    def size(j: int) -> int:
        return len(sheet.profile(j).values)

    others = [
        j
        for j in columns
        if j not in pair
        and sheet.profile(j).kind is Kind.TEXT
        and min(map(size, pair)) <= size(j) < len(sheet.profile(j).cells)  # or it names the rows
        and not any(evidence.is_attribute(sheet, j, end) for end in pair)
    ]
    if not others:
        return None
    other, end = max(others, key=size), max(pair, key=size)
    return min(other, end), max(other, end)


def _by_values(sheet: Sheet, amount: int | None) -> Pair | None:
    """The only two columns that are not amounts, or that hold names; or two that share names."""
    rest = [
        j
        for j in range(sheet.width)
        if j != amount and sheet.name(j) and not column_names.is_amount(sheet.name(j))
    ]
    if len(rest) == 2 and not _yield_to_unnamed(sheet, (rest[0], rest[1])):
        return rest[0], rest[1]
    columns = evidence.candidates(sheet, amount)
    own_id = column_names.find_id(sheet.header or [])
    if own_id in columns and len(columns) > 2 and evidence.counts_rows(sheet, own_id):
        columns.remove(own_id)
    texts = [j for j in rest[:60] if sheet.profile(j).kind is Kind.TEXT]
    if len(texts) != 2:
        texts = [j for j in columns if j in texts]
    only_texts = (texts[0], texts[1]) if len(texts) == 2 else None
    overlapping = [
        pair
        for pair in evidence.overlapping_pairs(sheet, columns)
        if sheet.profile(pair[0]).kind is Kind.TEXT or _may_be_ids(sheet, pair)
    ]
    if overlapping:
        pair = _among_overlapping(sheet, overlapping, only_texts)
        return evidence.owners(sheet, pair, columns) or pair
    if only_texts:
        return only_texts
    starts_left = columns[:2] == [0, 1]
    for j in reversed(columns[:]):  # what only describes another column is no end
        if len(columns) > 2 and any(evidence.is_attribute(sheet, j, i) for i in columns if i != j):
            columns.remove(j)
    if len(columns) != 2:
        return None
    if starts_left and columns[0] == 0 and evidence.is_attribute(sheet, 1, columns[1]):
        second, later = (len(sheet.profile(j).values) for j in (1, columns[1]))
        if 2 * second > later:  # two names for nearly the same things, so the left one wins
            return 0, 1
    return columns[0], columns[1]


def _yield_to_unnamed(sheet: Sheet, pair: Pair) -> bool:
    """Whether the pair holds measurements while two columns without a heading come first."""
    return not (sheet.name(0) or sheet.name(1)) and evidence.are_measures(sheet, pair)


def _may_be_ids(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns of numbers look like ids, given that any small numbers overlap."""
    if evidence.are_periods(sheet, pair):
        return False
    return pair == (0, 1) or evidence.avoids_loops(sheet, pair) or not evidence.loops(sheet, pair)


def _among_overlapping(sheet: Sheet, overlapping: list[Pair], only_texts: Pair | None) -> Pair:
    best = overlapping[0]
    if only_texts and evidence.are_same(sheet, only_texts, best):
        return only_texts
    if only_texts and not evidence.describes(sheet, only_texts, best):
        return min(only_texts, best)
    close = [x for x in overlapping if 2 * evidence.common(sheet, x) > evidence.common(sheet, best)]
    return min([x for x in close if evidence.avoids_loops(sheet, x)] or close)
