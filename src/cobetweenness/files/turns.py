"""Tables of turns: GMNS's movements, and lists of from, via and to."""

from __future__ import annotations

import math
import os
import re
from itertools import chain, product
from typing import Any

import numpy as np

from .._utils.messages import option
from .._utils.series import is_table, text_of
from ..adapters.frames import sheet_of
from ..adapters.host import Host
from ..adapters.labels import EdgeLabels, UnknownLabelError, nearest
from ..engine.inputs import Floats
from ..tables import uses
from ..tables.column_names import find_id, word
from ..tables.options import TableOptions
from ..tables.sheet import MISSING, Sheet, is_among
from . import columnar, delimited, sidecars
from .errors import FileError
from .side_files import naming_side_file
from .source import Source

_LINK = "(link|edge)(id)?"
_NODE = "(node|vertex)?(id)?"
_MOVEMENTS = f"(ib|inbound){_LINK}", f"(ob|outbound){_LINK}"
_LINKS = f"(from|in){_LINK}", f"(to|out){_LINK}"
_NODES = f"(from|a|i){_NODE}", f"(to|c|k){_NODE}"
_VIA = f"(via|through|thru|b|j){_NODE}|node(id)?"
_PENALTY = ".*(penalty|delay|cost|time|seconds).*"
_BANS = ("banned", "ban", "prohibited", "forbidden")

Turn = tuple[int, int]  # positions of edges


def read(
    path: Any, host: Host, penalty: str | None, options: TableOptions
) -> tuple[dict[tuple[Any, Any], float], list[str]]:
    """The penalty of each turn, keyed by the labels of its two edges; and any warnings."""
    if not host.directed:
        raise ValueError(
            f"turns need a directed graph: use {option('directed', True, of='read_graph')}, or "
            f"{option('both_ways', True, of='read_graph')} to make two arcs of each street"
        )
    labels, warnings = host.edge_labels(True), list[str]()
    if isinstance(path, str | os.PathLike) and os.path.isdir(path):
        path = sidecars.turns_in(path) or os.path.join(path, "movement.csv")
    with naming_side_file(path):
        sheet = _sheet(path, options)
        via, movements = _find(sheet, _VIA), _find(sheet, *_MOVEMENTS)
        links, nodes = movements or _find(sheet, *_LINKS), _find(sheet, *_NODES)
        if not (links or (nodes and via)):
            raise FileError(
                "a table of turns needs the columns from, via and to; from_link and to_link; or "
                f"GMNS's ib_link_id and ob_link_id. It has {(sheet.header or [])[:20]}"
            )
        costs = _costs(sheet, penalty, bool(movements), warnings)
        finder = _TurnFinder(sheet, host, labels)
        junctions = finder.vertices(via[0]) if via else [None] * sheet.height
        turns = finder.by_links(links, junctions) if links else finder.by_nodes(nodes, junctions)
    found: dict[Turn, float] = {}
    if movements:
        has_any = {v for v in junctions if v is not None}
        has_any |= {int(host.heads[e]) for some in turns for e, _ in some}
        groups = {} if is_table(path) else sidecars.use_groups_beside(path, options, warnings)
        possible = _all_turns(host, has_any)
        unnamed = set(chain.from_iterable(possible)) - finder.named
        paths = _footpaths(host, sorted(unnamed), groups)
        found = dict.fromkeys(filter(paths.isdisjoint, possible), math.inf)
    for some, cost in zip(turns, costs.tolist(), strict=True):
        for turn in some:  # of repeats, the cheapest lane counts, or the highest penalty
            found[turn] = (min if movements else max)(found.get(turn, cost), cost)
    names = labels.names
    return {(names[e], names[f]): cost for (e, f), cost in found.items() if cost}, warnings


def _sheet(path: Any, options: TableOptions) -> Sheet:
    if is_table(path):
        return sheet_of(path)
    source = Source.beside(path, options.encoding)
    return columnar.open_sheet(source) or delimited.read_sheet(source)


def _find(sheet: Sheet, *patterns: str) -> list[int]:
    """The first column that matches each pattern, or an empty list if any is missing."""
    names = [word(sheet.name(j)) for j in range(sheet.width)]
    found = [[j for j, name in enumerate(names) if re.fullmatch(x, name)] for x in patterns]
    return [some[0] for some in found] if all(found) else []


def _costs(sheet: Sheet, penalty: str | None, are_allowed: bool, warnings: list[str]) -> Floats:
    """The penalty of each row, which is infinite for a ban."""
    _check_turn_kinds(sheet, are_allowed, warnings)
    columns = _find(sheet, _PENALTY) if penalty is None else [sheet.find(penalty)]
    unpriced = 0 if are_allowed else math.inf
    if not columns or (are_allowed and penalty is None):
        return np.full(sheet.height, unpriced, float)
    (j,) = columns
    costs = sheet.numbers(j)
    costs[is_among(sheet.column(j), MISSING)] = unpriced
    costs[is_among(sheet.column(j), [*_BANS, *map(str.title, _BANS)])] = math.inf
    for i in (~(costs >= 0)).nonzero()[0][:1].tolist():
        raise FileError(
            f"{sheet.where(i)}: {sheet.title(j)} is {sheet.column(j)[i].as_py()!r}; it must be a "
            "number that is zero or more, or inf for a ban"
        )
    if penalty is None and (costs < math.inf).any():
        warnings.append(
            f"the turns with a number in {sheet.title(j)} are free; for those to count, give "
            + option("penalty", sheet.handle(j))
        )
        return np.where(costs < math.inf, 0, costs)
    return costs


def _check_turn_kinds(sheet: Sheet, are_allowed: bool, warnings: list[str]) -> None:
    for j in range(sheet.width):
        name, values = word(sheet.name(j)), sheet.profile(j).values[:100].to_pylist()
        if not are_allowed and any(value.startswith("only_") for value in values):
            raise FileError(
                f"{sheet.title(j)} has turns that are the only ones allowed; list those that "
                "are banned instead"
            )
        is_flag = re.search("allow|ban|prohib|permit", name) and sheet.profile(j).is_flag
        if (name.startswith("allowedus") or is_flag) and len(values) > 1:
            warnings.append(
                f"every row counts as {'allowed' if are_allowed else 'banned or priced'}, "
                f"whatever {sheet.title(j)} says; leave out the others"
            )


def _all_turns(host: Host, junctions: set[int]) -> list[Turn]:
    leaving: dict[int, list[int]] = {}
    for edge, tail in enumerate(host.tails.tolist()):
        if tail in junctions:
            leaving.setdefault(tail, []).append(edge)
    return [(e, f) for e, head in enumerate(host.heads.tolist()) for f in leaving.get(head, ())]


def _footpaths(host: Host, edges: list[int], groups: uses.UseGroups) -> set[int]:
    """Those of the edges that are only for walking or cycling, for which GMNS needs no movement."""
    data = host.edge_data(np.array(edges, int)) or []
    return {
        edge
        for edge, attributes in zip(edges, data, strict=False)
        for name, cell in attributes.items()
        if uses.is_column(str(name)) and uses.is_path(str(cell), groups)
    }


def _id_text(cell: str) -> str:
    return re.sub(r"^(-?\d+)\.0$", r"\1", cell)


class _TurnFinder:
    """Finds each row's turns: several with parallel edges, and none if an edge was left out."""

    def __init__(self, sheet: Sheet, host: Host, labels: EdgeLabels) -> None:
        self._sheet, self._host, self._labels = sheet, host, labels
        self.named: set[int] = set()  # the edges whose ids `by_links` has found in the table

    def _cells(self, j: int) -> list[str]:
        return list(map(_id_text, self._sheet.column(j).to_pylist()))

    def vertices(self, j: int) -> list[int | None]:
        vertices, found = self._host.vertices, list[int | None]()
        by_text = {text_of(name): i for i, name in enumerate(vertices.names)}
        for i, cell in enumerate(self._cells(j)):
            found.append(by_text[cell] if cell in by_text else vertices.position(cell))
            if found[-1] is None:
                hint = f"; the nearest is {nearest(cell, vertices.names)!r}" if by_text else ""
                raise FileError(f"{self._sheet.where(i)}: unknown vertex {cell!r}{hint}")
        return found

    def by_nodes(self, columns: list[int], junctions: list[Any]) -> list[list[Turn]]:
        names, found = self._host.vertices.names, []
        for i, stops in enumerate(zip(*map(self.vertices, columns), junctions, strict=True)):
            start, end, via = (names[v] for v in stops)
            edges = [self._labels.between(start, via), self._labels.between(via, end)]
            if not all(edges):
                missing = (via, end) if edges[0] else (start, via)
                raise FileError(f"{self._sheet.where(i)}: there is no edge {missing!r}")
            found.append(list(product(edges[0], edges[1])))
        return found

    def by_links(self, columns: list[int], junctions: list[Any]) -> list[list[Turn]]:
        tails, heads, found = self._host.tails, self._host.heads, []
        edges = self._edges_by_id({cell for j in columns for cell in self._cells(j)})
        self.named.update(*(edges.get(cell, ()) for j in columns for cell in self._cells(j)))
        rows = zip(*map(self._cells, columns), junctions, strict=True)
        for i, (first, second, via) in enumerate(rows):
            for link in (first, second):
                if link not in edges:
                    raise FileError(f"{self._sheet.where(i)}: no link has the id {link!r}")
            pairs = list(product(edges[first], edges[second]))
            turns = [(e, f) for e, f in pairs if heads[e] == tails[f] and via in (None, tails[f])]
            if pairs and not turns:
                raise FileError(
                    f"{self._sheet.where(i)}: the links {first!r} and {second!r} do not adjoin"
                    + ("" if via is None else f" at {self._host.vertices.names[via]!r}")
                )
            found.append(turns)
        return found

    def _edges_by_id(self, wanted: set[str]) -> dict[str, list[int]]:
        """The edges of each id, from the graph's table or else from an edge attribute."""
        table, found = self._labels.table, dict[str, list[int]]()
        if table is not None and table.ids is not None:
            ids = {_id_text(text_of(x)): x for x in table.ids}
            try:
                return {x: self._labels.with_id(ids[x]) for x in wanted & ids.keys()}
            except UnknownLabelError as error:
                raise FileError(str(error).replace("name it by its ends, or ", "")) from None
        data = self._host.edge_data(np.arange(len(self._labels))) or []
        keys = list({key: None for attributes in data for key in attributes})
        j = find_id(list(map(str, keys)))
        if j is None:
            raise FileError("it names links by their ids, but the graph's edges have no link_id")
        for edge, attributes in enumerate(data):
            found.setdefault(text_of(attributes.get(keys[j])), []).append(edge)
        return found
