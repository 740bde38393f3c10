"""Chooses the columns that hold the ends of the edges, by their names and their values."""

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
    elif sheet.header is None:
        ends = _without_header(sheet, amount)
    else:
        ends = _nominations(sheet) or (_by_names(sheet, named, amount) if named else None)
        ends = ends or _by_values(sheet, amount)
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


def _without_header(sheet: Sheet, amount: int | None) -> EndColumns:
    """The first two columns, unless the values clearly say otherwise, as in `time i j`."""
    if directions.has_arrows(sheet):
        return EndColumns.of((0, 2))
    first = (0, 1)
    if sheet.width == 2:
        return EndColumns.of(first)
    columns = evidence.candidates(sheet, amount)
    others = evidence.overlapping_pairs(sheet, columns)
    if not others:
        return EndColumns.of(
            first, None if evidence.overlap(sheet, first) else _richer(sheet, columns)
        )
    if others[0] == first or evidence.are_same(sheet, first, others[0]):
        return EndColumns.of(first)
    best, overlap = others[0], evidence.overlap(sheet, first)
    is_time = evidence.are_measures(sheet, (0, 0))
    if not overlap and best[0] > 0 and (is_time or evidence.avoids_loops(sheet, best)):
        return EndColumns.of(best)
    is_weak = overlap < evidence.USUAL_OVERLAP or evidence.counts_rows(sheet, 0)
    if not (is_weak or 2 * overlap <= evidence.overlap(sheet, best)):
        return EndColumns.of(first)
    if evidence.avoids_loops(sheet, first):
        return EndColumns.of(first)
    is_described = sheet.width > best[1] + 2 and evidence.describes(
        sheet, (best[1] + 1, best[1] + 2), best
    )
    if best == (1, 2) and (is_described or evidence.avoids_loops(sheet, best)):
        return EndColumns.of(best)
    if sheet.profile(best[0]).kind is Kind.TEXT:
        return EndColumns.of(first, None if overlap else best)
    may_be_ends = best == (1, 2) and not evidence.loops(sheet, best) and sheet.height > 3
    if may_be_ends:
        return EndColumns.of(first, best)
    return EndColumns.of(first, None if overlap else _richer(sheet, columns))


def _richer(sheet: Sheet, columns: list[int]) -> Pair | None:
    """Other ends, if one of the first two columns has few names and a later one has many."""
    sizes = {j: len(sheet.profile(j).values) for j in (0, 1, *columns)}
    poorer, richer = sorted((0, 1), key=sizes.__getitem__)
    later = [j for j in columns if j > 1 and sheet.profile(j).kind is Kind.TEXT]
    best = max(later, key=sizes.__getitem__, default=None)
    return (richer, best) if best is not None and sizes[best] > 2 * sizes[poorer] else None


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
        ends = _by_values(sheet, amount)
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
    return EndColumns.of(pair, next(iter(rivals), None))


def _by_values(sheet: Sheet, amount: int | None) -> EndColumns | None:
    """The only two columns that are not amounts, or that hold names; or two that share names."""
    rest = [
        j
        for j in range(sheet.width)
        if j != amount and sheet.name(j) and not column_names.is_amount(sheet.name(j))
    ]
    if len(rest) == 2 and not _yield_to_unnamed(sheet, (rest[0], rest[1])):
        return EndColumns.of((rest[0], rest[1]))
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
        ends = _among_overlapping(sheet, overlapping, only_texts)
        finer = evidence.owners(sheet, ends.pair, columns)
        return ends if finer is None else EndColumns.of(finer, ends.pair)
    if only_texts:
        return EndColumns.of(only_texts)
    for j in reversed(columns[:]):  # what only describes another column is no end
        if len(columns) > 2 and any(evidence.is_attribute(sheet, j, i) for i in columns if i != j):
            columns.remove(j)
    return EndColumns.of((columns[0], columns[1])) if len(columns) == 2 else None


def _yield_to_unnamed(sheet: Sheet, pair: Pair) -> bool:
    """Whether the pair holds measurements while two columns without a heading come first."""
    return not (sheet.name(0) or sheet.name(1)) and evidence.are_measures(sheet, pair)


def _may_be_ids(sheet: Sheet, pair: Pair) -> bool:
    """Whether two columns of numbers look like ids, given that any small numbers overlap."""
    if evidence.are_periods(sheet, pair):
        return False
    return pair == (0, 1) or evidence.avoids_loops(sheet, pair) or not evidence.loops(sheet, pair)


def _among_overlapping(
    sheet: Sheet, overlapping: list[Pair], only_texts: Pair | None
) -> EndColumns:
    best = overlapping[0]
    if only_texts and evidence.are_same(sheet, only_texts, best):
        return EndColumns.of(only_texts)
    if only_texts and not evidence.describes(sheet, only_texts, best):
        if only_texts in overlapping and only_texts < best:
            return EndColumns.of(only_texts)
        if best < only_texts and evidence.avoids_loops(sheet, best):
            return EndColumns.of(best)
        return EndColumns.of(min(only_texts, best), max(only_texts, best))
    close = [x for x in overlapping if 2 * evidence.common(sheet, x) > evidence.common(sheet, best)]
    if len(close) > 1:
        close = [x for x in close if evidence.avoids_loops(sheet, x)] or close
    close.sort()
    return EndColumns.of(close[0], close[1] if len(close) > 1 else None)
