"""Pajek networks and projects.

NetworkX's reader is not used: it reads one section of edges only, knows no lists or
relations, and skips lines that it does not understand.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...tables import numbers
from ...tables.column_names import whole_number
from ...tables.edge_table import EdgeTable
from .. import limits
from ..builder import keep_relation, numbered
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "Pajek"
SUFFIXES: tuple[str, ...] = (".net", ".paj")

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

TokenLines = list[tuple[int, list[str]]]


class _Section(NamedTuple):
    line: int
    keyword: str
    heading: list[str]
    rows: TokenLines


class _Edge(NamedTuple):
    line: int
    tail: int
    head: int
    value: str | None
    relation: str | None = None


def recognizes(source: Source) -> bool:
    return re.search(r"(?im)^[ \t]*\*(vertices[ \t]+\d|network\b)", source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    networks = _networks(source)
    is_project = len(networks) > 1
    titles = [title for title, _ in networks]
    vertices, *sections = networks[options.choose(titles, "networks") if is_project else 0][1]
    n, first_mode = _count(vertices, len(source.data))
    if not sections:
        raise FileError(
            f"line {vertices.line}: no *Edges or *Arcs follow the vertices; the file may be cut off"
        )
    edges: list[_Edge] = []
    arcs: list[bool] = []
    relations: dict[str, str] = {}
    for section in sections:
        if section.keyword not in _EDGE_SECTIONS:
            raise FileError(f"line {section.line}: the section {section.keyword} is not known")
        named = re.match(r": ?(\d+) ?(.*)", " ".join(section.heading))
        relation = named[1] if named else "1"
        if named:
            relations[relation] = named[2] or relations.get(relation, relation)
        is_matrix = section.keyword == "*matrix"
        found = _matrix(section, n, first_mode) if is_matrix else _edges(section, n)
        edges += (edge._replace(relation=edge.relation or relation) for edge in found)
        is_arc = section.keyword.startswith("*arcs") or (is_matrix and not first_mode)
        arcs += [is_arc] * (len(edges) - len(arcs))

    table = EdgeTable(
        numbered(n),
        np.array([edge.tail for edge in edges], np.int32),
        np.array([edge.head for edge in edges], np.int32),
        {options.value_name: [edge.value for edge in edges]},
        [edge.line for edge in edges],
        np.array(arcs, bool),
    )
    _name_vertices(vertices.rows, table)
    each = [str(edge.relation) for edge in edges]
    relations |= {key: key for key in each if key not in relations}
    keep_relation(table, each, relations, ReadOptions() if is_project else options)
    return table


def _networks(source: Source) -> list[tuple[str, list[_Section]]]:
    """Each network's title and sections. Partitions, vectors and leading text are skipped."""
    networks: list[tuple[str, list[_Section]]] = []
    sections: list[_Section] | None = None
    title, in_other_data = "", False
    for number, line in source.lines("%#"):
        keyword = re.split(r"[\s:]", line, maxsplit=1)[0].lower() if line[0] == "*" else None
        if keyword == "*network" or keyword in _OTHER_DATA:
            title, sections = line[len(keyword or "") :].strip(' "\t'), None
            in_other_data = keyword != "*network"
            continue
        if keyword == "*vertices" and not in_other_data:
            sections = []
            networks.append((title or str(len(networks) + 1), sections))
            title = ""
        if sections is None:
            if keyword in _EDGE_SECTIONS:
                raise FileError(f"line {number}: *Vertices must come before {keyword}")
            continue
        if line.count('"') % 2:
            raise FileError(f"line {number}: a quote is not closed; the file may be cut off")
        tokens = [quoted or bare for quoted, bare in _TOKEN.findall(line[len(keyword or "") :])]
        if keyword:
            sections.append(_Section(number, keyword, tokens, []))
        else:
            sections[-1].rows.append((number, tokens))
    if not networks:
        raise FileError("line 1: a Pajek file must have *Vertices")
    return networks


def _count(vertices: _Section, file_size: int) -> tuple[int, int]:
    """The number of vertices, and the size of the first mode if there are two."""
    n, first_mode = (whole_number(x) for x in [*vertices.heading, "0", "0"][:2])
    if not vertices.heading or n is None or first_mode is None:
        raise FileError(f"line {vertices.line}: *Vertices must be followed by their number")
    limits.check_declared(n, file_size, vertices.line)
    return n, min(first_mode, n)


def _vertex(token: str, n: int, line: int) -> int:
    number = whole_number(token)
    if not number or number > n:
        raise FileError(f"line {line}: {token!r} is not a vertex number from 1 to {n}")
    return number - 1


def _name_vertices(rows: TokenLines, table: EdgeTable) -> None:
    labels = table.names.copy()
    for line, tokens in rows:
        i = _vertex(tokens[0], len(labels), line)
        labels[i] = tokens[:2][-1].strip() or tokens[0]
        place = [numbers.typed(token) for token in tokens[2:4]]
        if len(place) == 2 and not any(isinstance(x, str) for x in place):
            table.vertex_data[i] = dict[str, Any](x=place[0], y=place[1])
    if rows:
        for i, label in enumerate(labels):
            table.vertex_data.setdefault(i, {})["label"] = label
        table.use_labels()


def _edges(section: _Section, n: int) -> Iterator[_Edge]:
    for line, tokens in section.rows:
        relation = None
        if prefix := re.fullmatch(r"(\d+):(.*)", tokens[0]):
            relation, tokens = prefix[1], [*filter(None, [prefix[2]]), *tokens[1:]]
        is_list = section.keyword.endswith("list")
        if len(tokens) < 2 - is_list:
            raise FileError(f"line {line}: an edge needs two vertices; the file may be cut off")
        tail = _vertex(tokens[0], n, line)
        if is_list:  # a minus sign marks a negative edge
            for token in tokens[1:]:
                value = "-1" if token.startswith("-") else None
                yield _Edge(line, tail, _vertex(token.removeprefix("-"), n, line), value, relation)
        else:  # the optional value is followed by times, and by drawing options in pairs
            rest = [token for token in tokens[2:] if not token.startswith("[")]
            valued = len(rest) % 2 == 1 or (bool(rest) and numbers.is_number(rest[0]))
            value = rest[0] if valued else None
            yield _Edge(line, tail, _vertex(tokens[1], n, line), value, relation)


def _matrix(section: _Section, n: int, first_mode: int) -> Iterator[_Edge]:
    height, width = first_mode or n, n - first_mode
    rows = section.rows
    if len(rows) == height and all(len(tokens) == width + 1 for _, tokens in rows) and first_mode:
        rows = [(line, tokens[:width]) for line, tokens in rows]  # Pajek ignores what follows
    cells = [(line, token) for line, tokens in rows for token in tokens]
    if len(cells) != height * width:
        raise FileError(
            f"line {section.line}: *Matrix has {len(cells)} values, not {height} x {width}"
        )
    for i, (line, token) in enumerate(cells):
        value = numbers.typed(token.replace(",", "."))
        if isinstance(value, str):
            raise FileError(f"line {line}: {token!r} is not a number")
        if value:
            yield _Edge(line, i // width, first_mode + i % width, token)
