"""The one reading of a table: each column gets a role, and each edge remembers its row."""

from __future__ import annotations

import numpy as np

from . import conditions, diagnostics, directions, identity, streets
from .directions import BACKWARD, BOTH_WAYS, CLOSED, Ways
from .ends import EndColumns
from .errors import TableError
from .layer import find_column
from .listing import Ties, by_columns
from .options import TableOptions
from .sheet import Sheet


def read(sheet: Sheet, choices: TableOptions, declared: bool | None = None) -> Ties:
    """`declared` is the direction that a file states outside its table."""
    wanted = conditions.parse(sheet, choices.where)
    is_wanted = conditions.rows_meeting(sheet, wanted)
    lines = find_column(sheet) if choices.is_network else None
    if lines is None and choices.snap is not None:
        raise TableError("--snap joins the ends of lines, but no column holds lines")
    if lines is None:
        ties, is_tie, nobody = by_columns(sheet, choices, is_wanted)
    else:
        ties, is_tie, nobody = streets.list_edges(sheet, lines, choices, is_wanted)
    if not choices.is_network:
        ties.warnings += diagnostics.about_ends(sheet, ties.ends, choices)
        return ties
    ways = directions.read(sheet, ties.ends.columns, choices)
    ties.directed = declared if ways.directed is None else ways.directed
    _direct(ties, ways, choices, is_tie)
    if wanted or nobody:
        ties.network.drop_unused(diagnostics.placeholders(ties.network.names) | nobody)
    if wanted:
        ties.notes.append(f"{is_wanted.sum():,} of {sheet.height:,} rows kept")
    ties.roles = _roles(sheet, ties.ends, ways, wanted, choices)
    ties.warnings += ways.warnings
    if not ties.are_ends_sure:
        ties.warnings += diagnostics.about_ends(sheet, ties.ends, choices)
    ties.warnings += diagnostics.about_ties(sheet, ties.ends, ties.roles, ties.layer is not None)
    if not ties.is_by_points:
        ties.warnings += diagnostics.about_names(sheet, ties.ends.pair, ties.network, choices)
    if ties.layer is not None:
        streets.review(sheet, ties, ties.layer, choices)
    return ties


def _direct(ties: Ties, ways: Ways, choices: TableOptions, is_tie: np.ndarray) -> None:
    """The table's habit is judged before any row is left out."""
    tails, heads, ties.opposites = ties.network.tails, ties.network.heads, ways.opposites
    reverse = None
    two_way = np.full(len(tails), choices.both_ways and not ties.directed)
    if ways.of_rows is not None:
        way = ways.of_rows[ties.row_numbers()]
        is_tie, reverse = is_tie & (way != CLOSED), way == BACKWARD
        is_directed = choices.both_ways or (bool(ties.directed) and choices.directed is not False)
        two_way = (way == BOTH_WAYS) & is_directed
    ties.has_both_ways = bool(two_way.any())
    if ties.has_both_ways and not ways.opposites:
        listed = directions.listed_both_ways(tails, heads, two_way)
        two_way &= ~listed
        if listed.any():
            ties.notes.append("two-way links have a row for each direction")
    if reverse is not None or not is_tie.all():
        ties.take(is_tie.nonzero()[0], None if reverse is None else reverse[is_tie])
    if two_way.any():
        ties.take(*directions.both_directions((two_way & (tails != heads))[is_tie]))


def _roles(
    sheet: Sheet,
    ends: EndColumns,
    ways: Ways,
    wanted: list[conditions.Condition],
    choices: TableOptions,
) -> dict[int, str]:
    found = [(ends.tail, "source"), *((j, "target") for j in ends.heads)]
    found += [(j, "direction") for j in ways.columns]
    if choices.amount is not None and (j := sheet.look_up(choices.amount)) is not None:
        found.append((j, "strength" if choices.weight is None else "length"))
        if j in ways.opposites:
            found.append((ways.opposites[j], f"{found[-1][1]} backwards"))
    found += [(condition.column, "filter") for condition in wanted]
    found += [(j, "id") for j in (identity.id_column(sheet, ends.columns),) if j is not None]
    roles: dict[int, str] = {}
    for j, role in dict.fromkeys(found):
        roles[j] = f"{roles[j]}, {role}" if j in roles else role
    return roles
