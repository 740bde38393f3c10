"""Graphviz's DOT language.

pydot is not used: it leaves subgraphs, defaults and ports to its caller, and sets no limits.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ..._utils.messages import option
from ...tables.edge_table import EdgeTable
from .. import limits
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "DOT"
SUFFIXES: tuple[str, ...] = (".dot", ".gv")

_COMMENT = r"//[^\n]*|/\*.*?\*/|\#[^\n]*"
_SIGNATURE = (
    rf'(?is)(?:\s|{_COMMENT})*+(strict\s+)?(di)?graph\b(?:\s|{_COMMENT})*+("[^"]*"|[\w.]+)?\s*\{{'
)
_TOKEN = re.compile(
    rf"""(?P<space>\s+|{_COMMENT})
    | (?P<mark>->|--|[{{}}\[\];,=:+])
    | "(?P<quoted>(?:[^"\\]|\\.)*+)"
    | (?P<word>-?[\w.\x80-\U0010ffff]+)""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_IS_ARC = {"forward": True, "back": True, "both": False, "none": False}  # by `dir`
_FREE_EDGES = 1_000_000  # allowed in any file; {a b} -> {c d} makes many from few bytes


class _Token(NamedTuple):
    kind: str  # "id", a keyword, a mark, or "end"
    text: str
    line: int


class _Scope(NamedTuple):
    """A graph or subgraph. It keeps its defaults and members if it is opened again."""

    defaults: dict[str, dict[str, Any]]  # those set in it, for "node", "edge" and "graph"
    members: dict[str, None]


def _new_scope() -> _Scope:
    return _Scope({"node": {}, "edge": {}, "graph": {}}, {})


def recognizes(source: Source) -> bool:
    return re.match(_SIGNATURE, source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    parser = _Parser(source.text, follows_arrowheads=options.directed is None)
    graphs = [parser.graph()]
    while parser.next.kind != "end":
        graphs.append(parser.graph())
    titles = [title or str(i) for i, (title, _) in enumerate(graphs, 1)]
    table = graphs[options.choose(titles, "graphs")][1]
    table.has_relations = True
    # Edges refer to vertices by id, so ids stay the names and labels become aliases.
    labels = [(data.get("label"), i) for i, data in table.vertex_data.items()]
    if all(re.fullmatch(r"[A-Za-z_]{0,4}\d+", name) for name in table.names):
        table.use_labels()  # the ids are only numbers
    elif len({label for label, _ in labels}) == len(labels):
        table.aliases = {label: i for label, i in labels if label}
    return table


def _tokens(text: str) -> Iterator[_Token]:
    at, line = 0, 1
    while at < len(text):
        found = _TOKEN.match(text, at)
        end = found.end() if found else _end_of_markup(text, at, line)
        if found is None:
            yield _Token("id", text[at + 1 : end - 1], line)
        elif found["mark"]:
            yield _Token(found["mark"], found["mark"], line)
        elif word := found["word"]:
            yield _Token(word.lower() if word.lower() in _KEYWORDS else "id", word, line)
        elif found["quoted"] is not None:
            yield _Token("id", found["quoted"].replace("\\\n", "").replace('\\"', '"'), line)
        line, at = line + text.count("\n", at, end), end
    while True:
        yield _Token("end", "the end", line)


def _end_of_markup(text: str, at: int, line: int) -> int:
    depth = 0
    if text[at] == "<":
        for bracket in re.compile("[<>]").finditer(text, at):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                return bracket.end()
    raise FileError(f"line {line}: the DOT is cut off or broken at {text[at : at + 20]!r}")


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str, follows_arrowheads: bool) -> None:
        self._follows_arrowheads = follows_arrowheads
        self._tokens = _tokens(text)
        self.next = next(self._tokens)
        self._room = _FREE_EDGES + len(text)

    def _accept(self, *kinds: str) -> _Token | None:
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self._tokens)
        return token

    def _expect(self, *kinds: str) -> _Token:
        token = self._accept(*kinds)
        if token is None:
            wanted = " or ".join("a name" if kind == "id" else kind for kind in kinds)
            raise FileError(
                f"line {self.next.line}: the DOT is cut off or broken: "
                f"expected {wanted}, not {self.next.text[:40]!r}"
            )
        return token

    def _id(self) -> str:
        pieces = [self._expect("id").text]
        while self._accept("+"):
            pieces.append(self._expect("id").text)
        return "".join(pieces)

    def graph(self) -> tuple[str, EdgeTable]:
        self._is_strict = self._accept("strict") is not None
        self._directed = self._expect("graph", "digraph").kind == "digraph"
        self._builder = Builder()
        self._subgraphs: dict[str, _Scope] = {}
        self._edges: dict[Any, tuple[str, str, int, dict[str, Any]]] = {}
        title = self._id() if self.next.kind == "id" else ""
        self._block(_new_scope().defaults, _new_scope(), 1)
        self._accept(";")
        return title, self._finish()

    def _finish(self) -> EdgeTable:
        """Build the table. `dir` only places arrowheads, but people read them as directions."""
        usual, redrawn = "forward" if self._directed else "none", []
        for tail, head, line, data in self._edges.values():
            way = data.get("dir", "").lower()
            way = way if way in _IS_ARC and self._follows_arrowheads else usual
            if way == "back" or _IS_ARC[way] != self._directed:
                redrawn.append(line)
            ends = (head, tail) if way == "back" else (tail, head)
            self._builder.edge(*ends, line, data, _IS_ARC[way])
        table = self._builder.finish(self._directed)
        if redrawn:
            declared = option("directed", self._directed)
            table.warnings.append(
                f"line {redrawn[0]}: {len(redrawn):,} edge(s) lead as `dir` draws their "
                f"arrowheads; if that is only for the picture, give {declared}"
            )
        return table

    def _block(self, outer: dict[str, dict[str, Any]], scope: _Scope, depth: int) -> None:
        """Parse the statements between braces."""
        limits.check_nesting(depth, self._expect("{").line)
        defaults = {kind: outer[kind] | own for kind, own in scope.defaults.items()}
        while not self._accept("}"):
            if kind := self._accept("node", "edge", "graph"):
                scope.defaults[kind.kind] |= self._attributes()
                defaults[kind.kind] |= scope.defaults[kind.kind]
            elif not self._accept(";", ","):
                self._statement(defaults, depth, scope.members)

    def _statement(
        self, defaults: dict[str, dict[str, Any]], depth: int, members: dict[str, None]
    ) -> None:
        line, is_subgraph = self.next.line, self.next.kind != "id"
        groups = [self._group(defaults, depth)]
        while arrow := self._accept("->", "--"):
            if (arrow.kind == "->") != self._directed:
                kind = "digraph" if self._directed else "graph"
                raise FileError(f"line {arrow.line}: {arrow.kind} is not allowed in a {kind}")
            groups.append(self._group(defaults, depth))
        attributes = self._attributes()
        for group in groups:
            members |= dict.fromkeys(group)
        if len(groups) == 1 and not is_subgraph:
            for name in groups[0]:
                self._vertex(name, line, attributes)
        for tails, heads in pairwise(groups):
            self._room -= len(tails) * len(heads)
            if self._room < 0:
                raise FileError(f"line {line}: its groups make more edges than the limit")
            for tail in tails:
                for head in heads:
                    self._edge(tail, head, line, defaults["edge"], attributes)

    def _edge(
        self, tail: str, head: str, line: int, defaults: dict[str, Any], own: dict[str, Any]
    ) -> None:
        """Add an edge. In a strict graph, a repeat only sets attributes of the first one."""
        key: Any = len(self._edges)
        if self._is_strict:
            key = (tail, head) if self._directed else frozenset((tail, head))
        self._edges.setdefault(key, (tail, head, line, dict(defaults)))[3].update(own)

    def _vertex(self, name: str, line: int, attributes: dict[str, Any]) -> None:
        data = {key: value.replace("\\N", name) for key, value in attributes.items()}
        self._builder.vertex(name, line, data)

    def _group(self, defaults: dict[str, dict[str, Any]], depth: int) -> list[str]:
        """Parse a subgraph or a list with commas, and return its vertices (none for `a = b`)."""
        if self._accept("subgraph") or self.next.kind == "{":
            scope = _new_scope()
            if self.next.kind == "id":
                scope = self._subgraphs.setdefault(self._id(), scope)
            if self.next.kind == "{":
                self._block(defaults, scope, depth + 1)
            return list(scope.members)
        names: list[str] = []
        while not names or (self._accept(",") and self.next.kind == "id"):
            line, name = self.next.line, self._id()
            if self._accept("="):
                self._id()
                break
            while self._accept(":"):  # a port
                self._id()
            if name not in self._builder.positions:
                self._vertex(name, line, defaults["node"])
            names.append(name)
        return names

    def _attributes(self) -> dict[str, Any]:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._id()
                attributes[key] = self._id() if self._accept("=") else "true"
                self._accept(";", ",")
        return attributes
