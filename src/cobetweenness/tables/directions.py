"""Which way each row of a table leads."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._utils.messages import option
from .column_names import word
from .options import TableOptions
from .sheet import MISSING, TRUTHS, Sheet, distinct, is_among
from .vertices import NamedGraph

FORWARD, BOTH_WAYS, BACKWARD, CLOSED = 1, 0, -1, 2
_UNKNOWN = 3

Meanings = dict[str, int]  # of a column's cells, as `word` gives them


def _meanings(ways: dict[int, str]) -> Meanings:
    return {cell: way for way, cells in ways.items() for cell in cells.split()}


_KINDS = _meanings(
    {
        FORWARD: "directed dirigido dirigida dirige dirigee oriente orientee gerichtet diretto "
        "orientato direcionado direcionada gericht skierowana orientovana ориентированное "
        "ориентированныи направленное 有向 有向的 有向性",
        BOTH_WAYS: "undirected mutual nodirigido nodirigida nondirige nondirigee nonoriente "
        "nonorientee ungerichtet nondiretto nonorientato naodirecionado naodirecionada "
        "naodirigido naodirigida ongericht nieskierowana neorientovana неориентированное "
        "неориентированныи ненаправленное 无向 无向的 無向 無向性",
    }
)
_ARROWS = _meanings({FORWARD: "-> --> →", BACKWARD: "<- ←", BOTH_WAYS: "-- <-> ↔"})
_WAYS = (
    _KINDS
    | _ARROWS
    | _meanings(
        {
            FORWARD: "1 oneway forward ab ft unidirectional",
            BACKWARD: "-1 backward reverse ba tf",
            BOTH_WAYS: "0 2 both bothways twoway bidirectional bi b",
        }
    )
)
_IS_ONE_WAY = {cell: FORWARD if holds else BOTH_WAYS for cell, holds in TRUTHS.items()}
_IS_TWO_WAY = {cell: BOTH_WAYS if holds else FORWARD for cell, holds in TRUTHS.items()}
# An untagged street is two-way in OpenStreetMap; Geofabrik's layers have F, T and B.
_ONEWAY = _WAYS | _IS_ONE_WAY | dict.fromkeys([*MISSING, "alternating", "reversible"], BOTH_WAYS)
_GEOFABRIK = {"f": FORWARD, "t": BACKWARD, "b": BOTH_WAYS}
_FROM_TO = "=FT"  # after a column's name, it says that F is forwards and T is backwards
_BY_COLUMN = {  # the likeliest first
    "directed|isdirected": _IS_ONE_WAY | _KINDS,
    "oneway|isoneway": _ONEWAY,
    "twoway|istwoway|bidirectional|isbidirectional|undirected": _IS_TWO_WAY,
    "direction|dir": _WAYS,
    "dirtravel|trafdir": _WAYS | _GEOFABRIK | {"tw": BOTH_WAYS},  # HERE's, and New York's
    "dirflag": _meanings({FORWARD: "1 -1", BOTH_WAYS: "0 2"}),  # GMNS's -1 is of the geometry
}
_TYPE_COLUMNS = {"type", "typ", "tipo", "тип", "类型", "タイフ"}
_GEPHI_HEADER = ["source", "target", "type", "id"]
_COMPASS = re.compile("(?i)[nsew]{1,2}b?|(north|south|east|west).*")  # of an address
_MAX_COLUMNS = 200


class Directions(NamedTuple):
    """What a table's columns say about the directions of its rows."""

    of_rows: np.ndarray | None  # FORWARD, BOTH_WAYS, BACKWARD or CLOSED; None if no row says
    columns: tuple[int, ...]  # the columns that give the directions
    opposites: dict[int, int]  # for a column, the one with its values for the opposite direction
    directed: bool | None
    warnings: list[str]


def is_named_for_them(name: str) -> bool:
    """Whether a column's name, as `word` gives it, is one that columns of directions have."""
    return any(re.fullmatch(pattern, name) for pattern in _BY_COLUMN)


def has_arrows(sheet: Sheet) -> bool:
    return sheet.width > 2 and are_arrows(sheet.profile(1).values[:20].to_pylist())


def are_arrows(cells: list[str]) -> bool:
    return bool(cells) and all(cell in _ARROWS for cell in cells)


def read(sheet: Sheet, ends: tuple[int, ...], options: TableOptions, is_layer: bool) -> Directions:
    if options.direction_column == "none":
        return Directions(None, (), {}, None if options.directed else False, [])
    names = {word(sheet.name(j)): j for j in reversed(range(sheet.width)) if j not in ends}
    if "reverseco" in names:  # as a Shapefile cuts it
        names.setdefault("reversecost", names["reverseco"])
    for key in ("oneway", "junction"):
        if key not in names and (j := sheet.tag(key)) is not None:
            names[key] = j
    opposites = _opposites(names)
    if options.direction_column is None and "cost" in names and "reversecost" in names:
        costs = names["cost"], names["reversecost"]
        ways = Directions(_by_costs(sheet, costs), costs, {}, None, [])
    else:
        is_road = is_layer or bool(
            opposites or {"linkid", "anode"} & {*map(word, sheet.header or [])}
        )
        columns, doubts = _choose(sheet, ends, names, options, is_road)
        ways = _by_columns(sheet, columns, names.get("junction"), options)
        if is_layer and options.directed is None and options.direction_column is None:
            doubts += _about_layer(sheet, columns)
        ways = ways._replace(warnings=(doubts + ways.warnings)[:1])
    if ways.of_rows is not None:
        differ = (not sheet.column(i).equals(sheet.column(j)) for i, j in opposites.items())
        directed = bool((ways.of_rows != BOTH_WAYS).any()) or any(differ)
        ways = ways._replace(opposites=opposites, directed=directed)
    is_osmnx = [sheet.name(j) for j in ends] == ["u", "v"] and "key" in names  # it lists each arc
    return ways._replace(directed=True) if is_osmnx else ways


def _choose(
    sheet: Sheet, ends: tuple[int, ...], names: dict[str, int], options: TableOptions, is_road: bool
) -> tuple[dict[int, Meanings], list[str]]:
    """The columns of directions with what their cells mean, and a warning if that is a guess."""
    if options.direction_column is not None:
        wanted = options.direction_column.removesuffix(_FROM_TO)
        signs = {} if wanted == options.direction_column else _GEOFABRIK
        asked = sheet.find_several(wanted, or_tag=True)
        return {j: _meanings_of(sheet, j, names) | signs for j in asked}, []
    if (found := _find(sheet, ends, names)) is None:
        return {}, []
    j, meanings = found
    if is_road or meanings is not _WAYS or not sheet.profile(j).is_numeric:
        return {j: meanings}, []
    values = {x for x in np.unique(sheet.numbers(j)).tolist() if not math.isnan(x)}
    use = option("direction_column", sheet.handle(j))
    if values == {0, 1}:
        return {j: meanings}, [
            f"0 in {sheet.title(j)} was read as two-way, but may be one direction of a bus line; "
            f"give {use} to confirm it, or else {option('direction_column', 'none')}"
        ]
    if {abs(x) for x in values} == {0, 1}:
        return {j: meanings}, []
    doubt = (
        f"{sheet.title(j)} was not read as directions, since its numbers may be signs; give {use} "
        f"if it holds directions, or else {option('directed', True)} or {option('directed', False)}"
    )
    return {}, [doubt] if options.directed is None else []


def _opposites(names: dict[str, int]) -> dict[int, int]:
    """Pairs of columns for the two directions: cost and reverse_cost, or time_ab and time_ba."""
    pairs: dict[int, int] = {}
    for name, j in names.items():
        for other in (f"reverse{name}", re.sub("ab$", "ba", name)):
            if other != name and other in names:
                pairs |= {j: names[other], names[other]: j}
    return pairs


def _by_costs(sheet: Sheet, columns: tuple[int, int]) -> np.ndarray:
    """The direction of each row, where a negative cost closes that direction, as in pgRouting."""
    no_forward, no_backward = (sheet.numbers(j) < 0 for j in columns)
    cases = [no_forward & no_backward, no_forward, no_backward]
    return np.select(cases, [CLOSED, BACKWARD, FORWARD], BOTH_WAYS)


def _find(
    sheet: Sheet, ends: tuple[int, ...], names: dict[str, int]
) -> tuple[int, Meanings] | None:
    """The column of directions and what its cells mean: arrows, Gephi's Type, or by its name."""
    if sheet.header is None:
        return (1, _ARROWS) if 1 not in ends and has_arrows(sheet) else None
    is_gephi = list(map(word, sheet.header[:4])) == _GEPHI_HEADER  # in whatever language
    for name, j in sorted(names.items(), key=lambda entry: entry[1])[:_MAX_COLUMNS]:
        cells = set(map(word, sheet.profile(j).values[:100].to_pylist()))
        known = cells & _KINDS.keys()
        if known and (name in _TYPE_COLUMNS or (known == cells != {"mutual"})):
            return j, _KINDS
        if cells and is_gephi and j == 2:
            return j, _KINDS
    for pattern in _BY_COLUMN:
        for name, j in names.items():
            if re.fullmatch(pattern, name) and len(sheet.profile(j).values):
                return j, _meanings_of(sheet, j, names)
    return None


def _meanings_of(sheet: Sheet, j: int, names: dict[str, int]) -> Meanings:
    """What a column's cells mean, by its name. With any other name it is read as `oneway` is."""
    known = (x for pattern, x in _BY_COLUMN.items() if re.fullmatch(pattern, word(sheet.name(j))))
    meanings = next(known, _ONEWAY)
    has_signs = "B" in sheet.profile(j).values[:20].to_pylist() or {"osmid", "fclass"} <= {*names}
    return meanings | _GEOFABRIK if meanings is _ONEWAY and has_signs else meanings


def _by_columns(
    sheet: Sheet, columns: dict[int, Meanings], junction: int | None, options: TableOptions
) -> Directions:
    """Each row goes by its first cell that is not blank. Without any, a roundabout is one-way."""
    of_rows = np.full(sheet.height, _UNKNOWN if columns else BOTH_WAYS, np.int8)
    deciding, is_open, used = np.zeros(sheet.height, int), np.ones(sheet.height, bool), [*columns]
    for j, meanings in columns.items():
        cells, codes = distinct(sheet.column(j))
        ways = [
            meanings.get(x.removesuffix(".0"), meanings.get(word(x) or x, _UNKNOWN)) for x in cells
        ]
        of_rows[is_open], deciding[is_open] = np.array(ways, np.int8)[codes[is_open]], j
        is_open &= is_among(sheet.column(j), MISSING)
    if junction is not None:
        is_roundabout = is_open & is_among(sheet.column(junction), ["roundabout"])
        of_rows[is_roundabout] = FORWARD
        used += [junction] if is_roundabout.any() else []

    is_unknown, warnings = of_rows == _UNKNOWN, []
    usual = FORWARD if (of_rows == FORWARD).any() or options.directed else BOTH_WAYS
    if is_unknown.any() and options.directed is None and not options.both_ways:
        i = int(is_unknown.argmax())
        j = int(deciding[i])
        known = [x for x in ("yes", "no", "1", "0", "directed", "undirected") if x in columns[j]]
        spelt = {FORWARD: "->", BOTH_WAYS: "--"} | {columns[j][x]: str(x) for x in reversed(known)}
        warnings.append(
            f"{sheet.where(i)}: the direction {sheet.column(j)[i].as_py()!r} in "
            f"{sheet.title(j)} is not known, so such edges are "
            f"{'directed' if usual == FORWARD else 'undirected'}; write {spelt[FORWARD]!r} for "
            f"one-way or {spelt[BOTH_WAYS]!r} for two-way, "
            f"or give {option('directed', True)} or {option('directed', False)}"
        )
    if not used or is_unknown.all():
        return Directions(None, (), {}, None, warnings)
    of_rows[is_unknown] = usual
    return Directions(of_rows, tuple(used), {}, None, warnings)


def drawn_backwards(sheet: Sheet) -> np.ndarray:
    """A mask of the rows whose line runs from their head to their tail, by GMNS's dir_flag."""
    j = sheet.look_up("dir_flag")
    return np.zeros(sheet.height, bool) if j is None else sheet.numbers(j) == -1


def _about_layer(sheet: Sheet, used: dict[int, Meanings]) -> Iterator[str]:
    """Warnings about codes for one-way streets that were not understood, or may be misread."""
    for j, meanings in used.items():
        if meanings is _ONEWAY and set(sheet.profile(j).values[:20].to_pylist()) <= {"F", "T"}:
            as_signs = option("direction_column", f"{sheet.handle(j)}{_FROM_TO}")
            yield (
                f"F and T in {sheet.title(j)} are taken as false and true; if they mean forwards "
                f"and backwards, give {as_signs}, or else "
                + option("direction_column", sheet.handle(j))
            )
    for j in () if used else range(min(sheet.width, _MAX_COLUMNS)):
        if re.search("dir|^sens|one.?way|richtung|sentido", sheet.name(j).lower()):
            values = sheet.profile(j).values[:20].to_pylist()
            if 1 < len(values) < 7 and not all(map(_COMPASS.fullmatch, values)):
                yield (
                    f"every line is two-way, though {sheet.title(j)} may say otherwise; give "
                    f"{option('direction_column', sheet.handle(j))} if it holds values such as "
                    f"yes, no and -1, or else {option('directed', False)}"
                )


def mirrored(graph: NamedGraph, two_way: np.ndarray) -> np.ndarray:
    """A mask of the two-way edges whose other direction has a row of its own.

    A table lists both directions throughout or not at all. Where only a few rows have a mirror
    image, those are parallel edges, and none is marked.
    """
    two_way, n = two_way & (graph.tails != graph.heads), np.int64(len(graph.names))
    tails, heads = graph.tails[two_way], graph.heads[two_way]
    has_mirror = np.zeros(len(two_way), bool)
    has_mirror[two_way] = np.isin(heads * n + tails, tails * n + heads)
    return has_mirror if 2 * has_mirror.sum() > two_way.sum() else np.zeros_like(has_mirror)
