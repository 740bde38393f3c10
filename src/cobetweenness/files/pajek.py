"""Pajek networks.

NetworkX's reader does not serve: it reads one section of edges only, knows no lists, and
skips lines that it does not understand.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from . import source
from .records import Records, Request, is_number
from .source import FileError

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(text: str, request: Request) -> Records:
    sections = _sections(text)
    if not sections or sections[0][1][0].lower() != "*vertices":
        raise FileError("a Pajek file must start with *Vertices")
    records = Records(arcs=(arcs := []), lines=(lines := []), notes=["Pajek"])
    names, first_mode = _vertices(*sections[0], records)
    records.vertices = {name: {} for name in names}
    values = records.columns[request.weight or "weight"] = []
    if len(sections) == 1:
        raise FileError("no *Edges or *Arcs follow the vertices; the file may be cut off")
    for start, (keyword, *_), rows in sections[1:]:
        keyword = keyword.lower()
        if keyword not in _EDGE_SECTIONS:
            raise FileError(f"line {start}: {keyword} is unknown here, or starts a second network")
        if keyword == "*matrix":
            edges = _matrix(start, rows, len(names), first_mode)
        else:
            edges = _edges(rows, len(names), keyword.endswith("list"))
        for line, tail, head, value in edges:
            records.tails.append(names[tail])
            records.heads.append(names[head])
            values.append(value)
            lines.append(line)
            arcs.append(keyword.startswith("*arcs") or (keyword == "*matrix" and not first_mode))
    return records


Rows = list[tuple[int, list[str]]]
Edges = Iterator[tuple[int, int, int, str | None]]


def _sections(text: str) -> list[tuple[int, list[str], Rows]]:
    sections: list[tuple[int, list[str], Rows]] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if not line or line[0] in "%#" or (not sections and line.lower().startswith("*network")):
            continue
        if line.lower().startswith(_OTHER_DATA):  # the rest of a project file
            if re.search(r"(?im)^\s*\*(arcs|edges|matrix)", text.split("\n", number)[-1]):
                raise FileError(f"line {number}: more edges follow; save one network to a file")
            break
        if line.count('"') % 2:
            raise FileError(f"line {number}: a quote is not closed; the file may be cut off")
        tokens = [quoted or bare for quoted, bare in _TOKEN.findall(line)]
        if line[0] == "*":
            sections.append((number, tokens, []))
        elif sections:
            sections[-1][2].append((number, tokens))
        else:
            raise FileError(f"line {number}: a Pajek file must start with *Vertices")
    return sections


def _vertex(token: str, n: int, line: int) -> int:
    if not (token.isdecimal() and len(token) < 19 and 1 <= int(token) <= n):
        raise FileError(f"line {line}: {token!r} is not a vertex number from 1 to {n}")
    return int(token) - 1


def _vertices(line: int, heading: list[str], rows: Rows, records: Records) -> tuple[list[str], int]:
    """The names, and the size of the first mode if there are two."""
    if len(heading) < 2 or not all(x.isdecimal() and len(x) < 100 for x in heading[1:3]):
        raise FileError(f"line {line}: *Vertices must be followed by their number")
    n, first_mode = int(heading[1]), int([*heading, "0"][2])
    source.check_count(n, source.MOST_VERTICES, "declared vertices")
    numbers = [str(i + 1) for i in range(n)]
    names = numbers.copy()
    for line, tokens in rows:
        names[_vertex(tokens[0], n, line)] = tokens[:2][-1].strip() or tokens[0]
    if len(set(names)) < n:
        records.notes.append("labels repeat, so vertices go by number")
        names = numbers
    return names, min(first_mode, n)


def _edges(rows: Rows, n: int, is_list: bool) -> Edges:
    for line, tokens in rows:
        tail = _vertex(tokens[0], n, line)
        if is_list:
            yield from ((line, tail, _vertex(token, n, line), None) for token in tokens[1:])
        elif len(tokens) < 2:
            raise FileError(f"line {line}: an edge needs two vertices; the file may be cut off")
        else:  # after the value, or in its place, come drawing options in pairs
            valued = len(tokens) % 2 == 1 or (len(tokens) > 2 and is_number(tokens[2]))
            yield line, tail, _vertex(tokens[1], n, line), tokens[2] if valued else None


def _matrix(start: int, rows: Rows, n: int, first_mode: int) -> Edges:
    cells = [(line, token) for line, tokens in rows for token in tokens]
    height, width = first_mode or n, n - first_mode
    if len(cells) != height * width:
        raise FileError(f"line {start}: *Matrix has {len(cells)} values, not {height} x {width}")
    for i, (line, token) in enumerate(cells):
        if not is_number(token):
            raise FileError(f"line {line}: {token!r} is not a number")
        if float(token.replace(",", ".")):
            yield line, i // width, first_mode + i % width, token
