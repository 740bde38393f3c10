"""Which way each row of a table leads."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._utils.messages import option
from .column_names import word
from .layer import find_column
from .options import TableOptions
from .sheet import MISSING, TRUTHS, Sheet, distinct
from .vertices import NamedGraph

FORWARD, BOTH_WAYS, BACKWARD, CLOSED = 1, 0, -1, 2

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
            BOTH_WAYS: "0 2 both bothways twoway bidirectional b",
        }
    )
)
_IS_ONE_WAY = {cell: FORWARD if holds else BOTH_WAYS for cell, holds in TRUTHS.items()}
_IS_TWO_WAY = {cell: BOTH_WAYS if holds else FORWARD for cell, holds in TRUTHS.items()}
# An untagged street is two-way in OpenStreetMap; Geofabrik's layers have F, T and B.
_ONEWAY = _WAYS | _IS_ONE_WAY | dict.fromkeys([*MISSING, "alternating"], BOTH_WAYS)
_GEOFABRIK = {"f": FORWARD, "t": BACKWARD, "b": BOTH_WAYS}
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


def has_arrows(sheet: Sheet) -> bool:
    return sheet.width > 2 and are_arrows(sheet.profile(1).values[:20].to_pylist())


def are_arrows(cells: list[str]) -> bool:
    return bool(cells) and all(cell in _ARROWS for cell in cells)


def read(sheet: Sheet, ends: tuple[int, ...], options: TableOptions) -> Directions:
    names = {word(sheet.name(j)): j for j in reversed(range(sheet.width)) if j not in ends}
    if "reverseco" in names:  # as a Shapefile cuts it
        names.setdefault("reversecost", names["reverseco"])
    opposites = _opposites(names)
    if "cost" in names and "reversecost" in names:
        columns = names["cost"], names["reversecost"]
        ways = Directions(_by_costs(sheet, columns), columns, opposites, None, [])
    elif (found := _find(sheet, ends, names)) is not None and _may_be_signs(sheet, found[0]):
        doubt = (
            f"{sheet.title(found[0])} was not read as directions, since its numbers may be signs; "
            f"give {option('directed', True)} or {option('directed', False)}"
        )
        ways = Directions(None, (), {}, None, [doubt] if options.directed is None else [])
    elif found is not None:
        ways = _by_column(sheet, *found, options)._replace(opposites=opposites)
    else:
        ways = Directions(None, (), {}, None, [])
    is_osmnx = [sheet.name(j) for j in ends] == ["u", "v"] and "key" in names
    if is_osmnx and {"osmid", "oneway"} & set(names):  # it lists each arc, even of a footpath
        return ways._replace(directed=True)
    if ways.of_rows is None:
        return ways
    differ = (not sheet.column(i).equals(sheet.column(j)) for i, j in ways.opposites.items())
    return ways._replace(directed=bool((ways.of_rows != BOTH_WAYS).any()) or any(differ))


def _may_be_signs(sheet: Sheet, j: int) -> bool:
    """Whether a column called direction has numbers that may be signs, or a bus line's way."""
    names, profile = set(map(word, sheet.header or [])), sheet.profile(j)
    if word(sheet.name(j)) not in ("direction", "dir") or not profile.is_numeric:
        return False
    is_road = bool(names & {"linkid", "anode"}) or find_column(sheet) is not None
    values = sheet.numbers(j)
    return not is_road and set(np.abs(values[~np.isnan(values)])) != {0, 1}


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
    for pattern, meanings in _BY_COLUMN.items():
        for name, j in names.items():
            if re.fullmatch(pattern, name) and len(values := sheet.profile(j).values):
                has_signs = "B" in values[:20].to_pylist() or {"osmid", "fclass"} <= names.keys()
                is_geofabrik = meanings is _ONEWAY and has_signs
                return j, meanings | _GEOFABRIK if is_geofabrik else meanings
    return None


def _by_column(sheet: Sheet, j: int, meanings: Meanings, options: TableOptions) -> Directions:
    cells, codes = distinct(sheet.column(j))
    ways = [
        meanings.get(cell.removesuffix(".0"), meanings.get(word(cell) or cell)) for cell in cells
    ]
    usual = FORWARD if FORWARD in ways or options.directed else BOTH_WAYS
    warnings = []
    if None in ways and options.directed is None and not options.both_ways:
        first = ways.index(None)
        warnings.append(
            f"{sheet.where(int((codes == first).argmax()))}: the direction {cells[first]!r} in "
            f"{sheet.title(j)} is not known, so such edges are "
            f"{'directed' if usual == FORWARD else 'undirected'}; fill it in, "
            f"or give {option('directed', True)} or {option('directed', False)}"
        )
    if set(ways) <= {None}:
        return Directions(None, (), {}, None, warnings)
    of_rows = np.array([usual if way is None else way for way in ways], np.int8)[codes]
    return Directions(of_rows, (j,), {}, None, warnings)


def drawn_backwards(sheet: Sheet) -> np.ndarray:
    """A mask of the rows whose line runs from their head to their tail, by GMNS's dir_flag."""
    j = sheet.look_up("dir_flag")
    return np.zeros(sheet.height, bool) if j is None else sheet.numbers(j) == -1


def about_layer(sheet: Sheet, roles: dict[int, str]) -> Iterator[str]:
    """Warnings about codes for one-way streets that were not understood, or may be misread."""
    used = [j for j, role in roles.items() if "direction" in role]
    for j in used or range(min(sheet.width, _MAX_COLUMNS)):
        if not (used or re.search("dir|^sens|one.?way|richtung|sentido", sheet.name(j).lower())):
            continue
        values = set(sheet.profile(j).values[:20].to_pylist())
        is_geofabrik = sheet.look_up("fclass") is not None or word(sheet.name(j)) != "oneway"
        if used and values and values <= {"F", "T"} and not is_geofabrik:
            yield (
                f"F and T in {sheet.title(j)} are taken as false and true; if they mean forwards "
                "and backwards, write FT and TF"
            )
        if not used and 1 < len(values) < 7 and not all(map(_COMPASS.fullmatch, values)):
            yield (
                f"every line is two-way, though {sheet.title(j)} may say otherwise; add a column "
                f"oneway with yes, no and -1, or give {option('directed', False)}"
            )
            return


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
