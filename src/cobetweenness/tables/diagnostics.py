"""Warnings that a table may mean something else. Each names the option that settles it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import permutations

import numpy as np

from .._utils.messages import option
from . import column_names, directions, evidence, vertices
from .column_names import Pair, word
from .edge_table import EdgeTable
from .ends import EndColumns, how_to_choose
from .errors import TableError
from .options import TableOptions
from .sheet import MISSING, Kind, Sheet, is_among, truth

_TOTALS = ("Total", "total", "TOTAL", "Totals", "Sum", "Grand Total", "Grand total")
_PLACEHOLDERS = frozenset((*MISSING, *_TOTALS))
_SELDOM, _SOMETIMES = 0.01, 0.05  # of the rows
_CODES = {6, 8, 9, 10, 11, 88, 99, 999}  # as RSiena and surveys have them
_NEARLY = 0.95
_MIN_NAMES = 10
_MAX_COLUMNS = 200
# Tables of roads are full of amounts that are 0, such as tolls.
_OF_A_ROAD = re.compile("len(gth)?.{0,3}|.*(capacity|lanes|speed|voltage).*|oneway|[rx]")
_STATE = re.compile("(is)?(open|closed|active|enabled|disabled|exists|built)|.*status|inservice")
_STRENGTH = re.compile("weights?|strength|value|count|ties?|freq(uency)?|trips|demand|volume")
_NOT_A_STRENGTH = re.compile(
    "dist(ance)?|km|cost|minutes|"
    ".*(id|index|key|time|timestamp|year|day|hour|minute|sequence|lat|lon)"
)
_BOTH_ENDS = re.compile(r"([\w ]*\w)( ?(?:->|--|-|/) ?| \(.+\) )(\w[\w ]*)")
_ROLE = re.compile(
    "(pre|post)((synap|cell|neuron|root|pt|id).*)?|"
    "(follow(er|ee|ed)|ego|alter|sender|receiver|recipient|citing|cited|predator|"
    "nominator|nominee|caller|callee|winner|loser|exporter|importer|regulator)s?(id|name)?"
)
_OTHER_MODE = re.compile(
    ".*(event|movie|film|item|group|club|org|board|product|book|paper|course|project|tag|topic).*"
)


def placeholders(names: list[str]) -> set[str]:
    """The names such as NA and Total, which may stand for no vertex, in either of two modes."""
    spelt = {f"{mode}{name}" for mode in ("", "row ", "column ") for name in _PLACEHOLDERS}
    return spelt.intersection(names)


def about_ends(sheet: Sheet, ends: EndColumns, options: TableOptions) -> Iterator[str]:
    alike = [j for j, name in enumerate(sheet.header or []) if name == options.target_column]
    if len(alike) > 1:
        yield (
            f"{len(alike)} columns are named {options.target_column!r}, and only the first was "
            f"read; for all, give {option('target_column', ','.join(str(j + 1) for j in alike))}"
        )
    key = None if options.names_ends else _names_its_row(sheet, ends)
    if ends.rival and (key is None or not _joiner(sheet, key)):
        yield (
            f"{sheet.where(0)}: the ends were taken from {sheet.title(*ends.columns)}, but "
            f"{sheet.title(*ends.rival)} fit too; for those, "
            f"{how_to_choose(sheet, options, ends.rival)}"
        )
    elif key is not None:
        yield (
            f"{sheet.title(key)} was taken for an end, but it seems to name the rows, and "
            f"the graph is little but stars; {_other_ends(sheet, key, options)}"
        )
    elif not options.names_ends and _one_describes_the_other(sheet, ends):
        yield (
            f"the ends were taken from {sheet.title(*ends.pair)}, but one only describes the "
            f"other, so the graph is little but stars; to choose, {how_to_choose(sheet, options)}"
        )
    elif options.two_mode is None and len(ends.heads) == 1 and _may_be_two_modes(sheet, ends.pair):
        yield (
            f"{sheet.title(*ends.pair)} have numbers in common, which were taken as the same "
            f"vertices; give {option('two_mode', True)} if they are different kinds of thing, "
            f"or {option('two_mode', False)}"
        )


def _one_describes_the_other(sheet: Sheet, ends: EndColumns) -> bool:
    """Whether ends that were chosen among several columns are a thing and its class or alias."""
    if sheet.width < 3 or len(ends.heads) > 1 or column_names.plain_ends(sheet.header or []):
        return False
    return any(evidence.is_attribute(sheet, *pair) for pair in permutations(ends.pair))


def _names_its_row(sheet: Sheet, ends: EndColumns) -> int | None:
    """An end column that has a new name in nearly every row, so that the graph is only stars."""
    if (
        column_names.named_ends(sheet.header or [])
        or evidence.overlap(sheet, ends.pair) > _SOMETIMES
    ):
        return None
    if len(ends.heads) > 1 or sheet.height > len(sheet.profile(0).cells):  # a sample cannot tell
        return None
    keys = [j for j in ends.pair if _joiner(sheet, j)]
    keys += [j for j in ends.pair if evidence.is_unique(sheet, j, _NEARLY)]
    return next(iter(keys), None)


def _joiner(sheet: Sheet, j: int) -> str | None:
    """The separator in cells such as `8-33` or `a (pp) b`, if the two halves share names."""
    cells = sheet.profile(j).values[:200].to_pylist()
    joined = [x for cell in cells if (x := _BOTH_ENDS.fullmatch(cell))]
    share_names = not {x[1] for x in joined}.isdisjoint(x[3] for x in joined)
    return joined[0][2].strip() if share_names and 2 * len(joined) > len(cells) else None


def _other_ends(sheet: Sheet, key: int, options: TableOptions) -> str:
    if (mark := _joiner(sheet, key)) is None or not options.is_network:
        return f"to choose other ends, {how_to_choose(sheet, options)}"
    both = how_to_choose(sheet, options, (key, key))
    return f"if it holds both ends, {both}, with {option('name_separator', mark)}"


def _may_be_two_modes(sheet: Sheet, pair: Pair) -> bool:
    profiles = [sheet.profile(j) for j in pair]
    if any(x.kind is not Kind.WHOLE for x in profiles) or not evidence.common(sheet, pair):
        return False
    fewer, more = sorted(len(profile.values) for profile in profiles)
    loops = evidence.loops(sheet, pair)
    has_chance_loops = 0 < loops < min(fewer, 3 + 2 * evidence.chance_loops(sheet, pair))
    names = [word(sheet.name(j)) for j in pair]
    if all("node" in name for name in names):
        return False
    if all(names) and not column_names.named_ends([sheet.name(j) for j in pair]):
        is_other = [bool(_OTHER_MODE.fullmatch(name)) for name in names]
        if has_chance_loops or is_other[0] != is_other[1]:
            return True
    if evidence.avoids_loops(sheet, pair) or sheet.height < 20:
        return False
    ranges = [(np.nanmin(x), np.nanmax(x)) for x in (profile.numbers() for profile in profiles)]
    each_counts_up = all(
        least <= 1 and most - least < len(profile.values)
        for (least, most), profile in zip(ranges, profiles, strict=True)
    )
    shorter, longer = sorted(most for _, most in ranges)
    if column_names.named_ends([sheet.name(j) for j in pair]):
        return each_counts_up and 3 * fewer <= 2 * more
    differ = 3 * fewer <= 2 * more or (has_chance_loops and fewer < more)
    return 3 * shorter <= longer or (each_counts_up and differ)


def about_direction(table: EdgeTable, options: TableOptions) -> Iterator[str]:
    """A warning if a table that nothing declares directed or undirected may be directed."""
    if table.is_by_points or table.is_direction_doubted or len(table.ends.heads) > 1:
        return
    n, is_loop = np.int64(len(table.names)), table.tails == table.heads
    arcs, reverses = (
        a[~is_loop] * n + b[~is_loop] for a, b in permutations((table.tails, table.heads))
    )
    arcs.sort()
    reverses.sort()
    n_mutual = np.count_nonzero(arcs.take(arcs.searchsorted(reverses), mode="clip") == reverses)
    if n_mutual == len(arcs):
        # Amounts that are in use get a warning of their own when their rows are merged.
        if options.amount is not None or (column := _differs_by_direction(table)) is None:
            return
        sign = f"rows and their reverses differ in {column!r}"
    elif n_mutual:
        sign = f"{n_mutual:,} of {len(arcs):,} rows have their reverse and the others do not"
    elif len(table.headings) == 2 and any(_ROLE.fullmatch(word(x)) for x in table.headings):
        sign = f"{' and '.join(map(repr, table.headings))} name roles"
    else:
        return
    yield (
        f"the edges were read as undirected, though {sign}; give {option('directed', True)} if "
        f"each leads one way, or else {option('directed', False)}"
    )


def _differs_by_direction(table: EdgeTable) -> str | None:
    """A column of amounts in which rows differ from their reverses, which all rows must have."""
    for name in table.numeric_columns():
        if column_names.is_amount(name) or not _NOT_A_STRENGTH.fullmatch(word(name)):
            with suppress(TableError):  # a column that was not asked for causes no error
                values = table.numbers(name)
                there, back = (
                    values[np.lexsort((values, *ends))]
                    for ends in permutations((table.tails, table.heads))
                )
                if not np.allclose(there, back, atol=0, equal_nan=True):
                    return name
    return None


def about_rows(sheet: Sheet, table: EdgeTable, options: TableOptions) -> Iterator[str]:
    """Warnings about columns that may say that some rows are not edges at all."""
    ends, roles = table.ends, table.roles
    columns = [j for j in range(min(sheet.width, _MAX_COLUMNS)) if j not in ends.columns]
    names = {j: word(sheet.name(j)) for j in columns}
    for j in columns:
        if names[j].startswith("allowedus") and j not in roles and len(sheet.profile(j).values) > 1:
            example = re.split("[,;|]", sheet.profile(j).values[0].as_py())[0].strip()
            yield (
                f"every edge counts, whatever {sheet.title(j)} says; for one use, give such as "
                + sheet.where_option(j, f"has {example}")
            )
    # A line on a map, or a row with a length or a strength, is an edge unless its state says no.
    is_edge = table.layer is not None or options.amount is not None
    columns = [
        j
        for j in columns
        if (not is_edge or _STATE.fullmatch(names[j]))
        and not re.search("direction|backwards|id", roles.get(j, ""))
        and not directions.is_named_for_them(names[j])
    ]
    if sheet.header is None:
        columns = amounts = [j for j in columns if j == max(ends.columns) + 1]
    elif any(map(_OF_A_ROAD.fullmatch, names.values())):
        amounts = [j for j in columns if _STATE.fullmatch(names[j])]
    else:
        amounts = [j for j in columns if names[j] and not _NOT_A_STRENGTH.fullmatch(names[j])]
    columns = [j for j in columns if j in amounts or sheet.profile(j).is_flag]
    main = next((j for j in columns if j in amounts and sheet.profile(j).is_numeric), None)
    doubtful = {j: test for j in columns if (test := _test_for_edges(sheet, j, ends, j == main))}
    if any(re.search("filter|strength", roles.get(j, "")) for j in doubtful):
        return
    doubtful = {j: test for j, test in doubtful.items() if j not in roles}
    if doubtful:
        (j, test), *others = doubtful.items()
        also = f" (as may {sheet.title(*[j for j, _ in others[:4]])})" if others else ""
        yield (
            f"every row counts as an edge, though {sheet.title(j)} may say that some are not"
            f"{also}; to keep only some, give such as {sheet.where_option(j, test)}, or for all, "
            + sheet.where_option(j, "!= -1")
        )


def _test_for_edges(sheet: Sheet, j: int, ends: EndColumns, is_main: bool) -> str | None:
    """A test, such as "> 0", that leaves out the rows which column `j` may mark as not edges.

    The main column is the first with numbers. It is usually the strength, so it may hold codes.
    """
    profile, name = sheet.profile(j), word(sheet.name(j))
    if profile.is_flag:
        truths = set(map(truth, profile.values.to_pylist()))
        is_often_blank = is_among(profile.cells, MISSING).mean() > _SOMETIMES
        if True not in truths or not (False in truths or is_often_blank):
            return None
        test = "> 0" if profile.is_numeric else "= true"
        test = "= false" if re.search("closed|disabled", name) else test
    elif profile.is_numeric:
        values = profile.numbers()
        if is_main and (coded := _test_for_codes(values)):
            return coded
        # A wide table is full of measurements that may well be 0.
        is_strength = _STRENGTH.fullmatch(name)
        if not is_strength and not (is_main and sheet.width < 5):
            return None
        least = 0 if is_strength else _SELDOM
        if (
            not least < (values == 0).mean() < 1
            or (values < 0).any()
            or evidence.counts_rows(sheet, j)
        ):
            return None
        test = "> 0"
    else:
        return None
    return None if any(evidence.is_attribute(sheet, j, end) for end in ends.pair) else test


def about_values(sheet: Sheet, table: EdgeTable, options: TableOptions) -> Iterator[str]:
    """A warning if the values of a matrix or a graph format may mean no edge, or no answer."""
    named = (sheet.look_up(name) for name in (options.value_name, "value"))
    j = next((j for j in named if j is not None), None)
    if j is None or j in table.roles or not sheet.profile(j).is_numeric:
        return
    values, what = sheet.profile(j).numbers(), "cells" if table.is_table else "values"
    if table.is_table and options.amount is None and (values < 0).any():
        remedy = sheet.where_option(j, "> 0")
        yield f"negative cells count as edges too; to leave them out, give {remedy}"
    elif test := _test_for_codes(values):
        yield (
            f"{what} such as {np.nanmax(values):g} count as edges; if they mean no edge, or a "
            f"missing answer, give {sheet.where_option(j, test)}"
        )
    elif options.amount is None and sheet.profile(j).is_flag and 0 < (values == 0).mean() < 1:
        yield f"values of 0 count as edges; to leave them out, give {sheet.where_option(j, '> 0')}"


def _test_for_codes(values: np.ndarray) -> str | None:
    """A test that leaves out a survey's codes among ones, or a huge cost that means no edge."""
    *others, most = np.unique(values[values > 0]).tolist() or [0]
    if others[:1] == [1] and {*others[1:], most} <= _CODES:
        return "= 1"
    is_huge = re.fullmatch(r"9{3,}|10{4,}", f"{most:.0f}")
    return f"< {most:.0f}" if is_huge and others and most > 10 * others[-1] else None


def about_placeholders(sheet: Sheet, table: EdgeTable) -> Iterator[str]:
    names = table.names
    for name in sorted(placeholders(names) - {""})[:3]:
        i, spelt = names.index(name), re.sub("^(row|column) ", "", name)
        sides = zip(table.ends.pair, (table.tails, table.heads), strict=True)
        columns, test = [j for j, side in sides if (side == i).any()], f"!= {spelt}"
        if columns:
            tests = [f"{sheet.handle(j)} {test}" for j in columns]
            remedy = option("where", tests if len(tests) > 1 else tests[0])
            yield f"{spelt!r} was read as a vertex; if it is not one, give {remedy}"


def about_names(sheet: Sheet, table: EdgeTable, options: TableOptions) -> Iterator[str]:
    yield from about_placeholders(sheet, table)
    yield from _about_stray_rows(sheet, table)
    names = table.names
    if options.merge_names is None and not "".join(names).isdecimal():
        groups = vertices.look_alikes(names)
        if groups:
            more = f", as are {len(groups) - 1:,} more such" if len(groups) > 1 else ""
            yield (
                f"{groups[0][0]!r} and {groups[0][1]!r} are different vertices{more}; give "
                f"{option('merge_names', True)} if they are one, or {option('merge_names', False)}"
            )
    if options.name_separator is None and (several := _several_names(names)):
        yield (
            f"{several[0]!r} was read as one vertex; if it is several, give "
            f"{option('name_separator', several[1])}"
        )


def _about_stray_rows(sheet: Sheet, table: EdgeTable) -> Iterator[str]:
    """A warning if only the first or last row has text for vertices, as a row of units has."""
    if len(table.names) < _MIN_NAMES:
        return
    for i in (0, -1):
        own = {table.names[side[i]] for side in (table.tails, table.heads) if len(side)}
        if own and not any(map(str.isdecimal, own)) and not placeholders(list(own)):
            others = (name for name in table.names if name not in own)
            if all(map(str.isdecimal, others)):
                name = table.names[table.tails[i]]
                yield (
                    f"{name!r} was read as a vertex, though all others are numbers; if its row is "
                    f"no edge, give {sheet.where_option(table.ends.tail, f'!= {name}')}"
                )
                return


def _several_names(names: list[str]) -> tuple[str, str] | None:
    """A name that seems to be a list of names, and its separator.

    `Lee, Ann` is one name, so the parts must be names elsewhere.
    """
    together = "".join(names)
    for mark in (x for x in ";|,/&" if x in together):
        lists = [[part.strip() for part in name.split(mark)] for name in names if mark in name]
        known = set(names)
        needed = 1 if mark == ";" else 2
        of_known = [parts for parts in lists if len(known.intersection(parts)) >= needed]
        is_usual = len(lists) > _SOMETIMES * len(names)
        is_ragged = mark in ";|" and is_usual and len({len(parts) for parts in lists}) > 1
        if 3 * len(of_known) >= len(lists) or is_ragged:
            first = lists.index(of_known[0]) if of_known else 0
            return [name for name in names if mark in name][first], mark
    return None
