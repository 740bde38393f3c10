"""Applies the caller's options to a table: which rows count, and which way each one leads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._utils.messages import option
from . import conditions, diagnostics, directions, identity, listing, streets
from .conditions import Condition
from .directions import BACKWARD, BOTH_WAYS, CLOSED, Directions
from .edge_table import EdgeTable
from .errors import TableError
from .layer import find_column
from .options import TableOptions
from .sheet import Sheet, as_text


def read_edge_list(sheet: Sheet, options: TableOptions, declared: bool | None = None) -> EdgeTable:
    """The edges that a sheet lists, without their attributes.

    `declared` is whether the graph is directed, if the file says so outside its table.
    """
    sheet.use_groups = options.use_groups or {}
    filters = conditions.parse(sheet, options.where)
    is_wanted = conditions.rows_meeting(sheet, filters)
    lines = find_column(sheet) if options.is_network else None
    if lines is not None:
        listed = streets.list_edges(sheet, lines, options, is_wanted)
    else:
        streets.refuse_options(options)
        listed = listing.by_columns(sheet, options, is_wanted)
    table = listed.table
    if not options.is_network:
        table.warnings += diagnostics.about_ends(sheet, table.ends, options)
        return table

    stated = directions.read(sheet, table.ends.columns, options, lines is not None)
    table.directed = declared if stated.directed is None else stated.directed
    table.opposites, table.roles = stated.opposites, _roles(sheet, table, stated, filters, options)
    is_kept, reverse = listed.is_kept, None
    two_way = np.full(len(is_kept), options.both_ways and not table.directed)
    if stated.of_rows is not None:
        way = stated.of_rows[table.row_numbers()]
        is_kept, reverse = is_kept & (way != CLOSED), way == BACKWARD
        is_directed = options.both_ways or (bool(table.directed) and options.directed is not False)
        two_way = (way == BOTH_WAYS) & is_directed
    if two_way.any():
        table.arcs = np.ones(len(two_way), bool)
        # This is judged on the whole table, before any row is left out.
        if not stated.opposites and (mirrored := directions.mirrored(table, two_way)).any():
            two_way &= ~mirrored
            table.notes.append("two-way edges have a row for each direction")
    _filter_and_direct(table, is_kept, two_way, reverse)
    _account_for_filters(table, filters, is_wanted, listed.missing)

    table.warnings += stated.warnings
    table.is_direction_doubted = bool(stated.warnings)
    if not listed.fits_lines:
        table.warnings += diagnostics.about_ends(sheet, table.ends, options)
    table.warnings += diagnostics.about_rows(sheet, table, options)
    if not table.is_by_points:
        table.warnings += diagnostics.about_names(sheet, table, options)
    if table.layer is not None:
        streets.review(sheet, table, table.layer, options)
    return table


def apply_options(table: EdgeTable, options: TableOptions) -> None:
    """Filter and direct the edges of a matrix or a graph format, and give them a sheet."""
    if options.name_separator or options.merge_names or (options.two_mode and not table.is_table):
        raise TableError(
            f"{option('two_mode')}, {option('name_separator')} and {option('merge_names')} "
            "are for edge lists"
        )
    if options.direction_column is not None:
        raise TableError(
            f"{option('direction_column')} is for edge lists and layers; "
            f"{option('directed', False)} ignores the directions of any file"
        )
    streets.refuse_options(options)
    table.sheet = sheet = _as_sheet(table)
    if list(table.columns) == [options.value_name]:
        sheet.aliases["weight"] = 2
    filters = conditions.parse(sheet, options.where)
    is_wanted = conditions.rows_meeting(sheet, filters)
    table.roles = {x.column: "filter" for x in filters} | {0: "source", 1: "target"}
    if table.arcs is not None and table.arcs[is_wanted].any():
        two_way = ~table.arcs & (options.directed is not False)
    else:
        is_one_way = table.directed and table.arcs is None
        two_way = np.full(sheet.height, options.both_ways and not is_one_way)
    if two_way.any():
        table.arcs = np.ones(len(two_way), bool)
    _filter_and_direct(table, is_wanted, two_way)
    _account_for_filters(table, filters, is_wanted)
    if table.is_table:
        table.warnings += diagnostics.about_placeholders(sheet, table)
    table.warnings += diagnostics.about_values(sheet, table, options)


def _filter_and_direct(
    table: EdgeTable, is_kept: np.ndarray, two_way: np.ndarray, reverse: np.ndarray | None = None
) -> None:
    """Given three masks of the edges: drop some, make two arcs of some, and reverse some."""
    if reverse is not None or not is_kept.all():
        table.keep(is_kept, None if reverse is None else reverse[is_kept])
    if two_way.any():
        copies = 1 + (two_way[is_kept] & (table.tails != table.heads))
        edges = np.arange(len(copies), dtype=np.int32).repeat(copies)
        table.keep(edges, reverse=np.diff(edges, prepend=-1) == 0)


def _account_for_filters(
    table: EdgeTable, filters: list[Condition], is_wanted: np.ndarray, missing: Sequence[str] = ()
) -> None:
    """Note how many rows were kept. Names such as NA are no vertices once their edges are gone."""
    if table.is_table and (filters or missing):
        table.drop_unused(diagnostics.placeholders(table.names).union(missing))
    if filters:
        table.notes.append(f"{is_wanted.sum():,} of {len(is_wanted):,} rows kept")


def _roles(
    sheet: Sheet,
    table: EdgeTable,
    stated: Directions,
    filters: list[Condition],
    options: TableOptions,
) -> dict[int, str]:
    """What each column that shapes the graph is used for, in words."""
    uses = [(table.ends.tail, "source"), *((j, "target") for j in table.ends.heads)]
    uses += [(j, "direction") for j in stated.columns]
    if options.amount is not None and (j := sheet.look_up(options.amount)) is not None:
        uses.append((j, "strength" if options.weight is None else "length"))
        if j in stated.opposites:
            uses.append((stated.opposites[j], f"{uses[-1][1]} backwards"))
    uses += [(condition.column, "filter") for condition in filters]
    if (j := identity.id_column(sheet, table.ends.columns)) is not None:
        uses.append((j, "id"))
    roles: dict[int, str] = {}
    for j, role in dict.fromkeys(uses):
        roles[j] = f"{roles[j]}, {role}" if j in roles else role
    return roles


def _as_sheet(table: EdgeTable) -> Sheet:
    """A sheet with a row for each edge that is listed now: source, target and attributes."""
    listed = replace(table, columns=dict(table.columns))
    header = ["source", "target", *table.columns]

    def cells(j: int, rows: np.ndarray | None) -> Any:
        if j < 2:
            column = as_text(listed.names).take(listed.heads if j else listed.tails)
        else:
            column = listed.columns[header[j]]
            if isinstance(column, list):
                return as_text(column if rows is None else [column[i] for i in rows.tolist()])
        return column if rows is None else column.take(rows)

    shape = len(table.tails), len(header)
    sheet = Sheet(header, shape, cells, listed.where, table.decimal)
    sheet.aliases = {alias: header.index(name) for alias, name in table.column_aliases.items()}
    return sheet
