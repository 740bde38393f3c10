"""GML.

NetworkX's reader is not used: it refuses repeated edges, repeated or missing labels, text
that is not ASCII, and numbers such as 1e-05 and Inf.
"""

from __future__ import annotations

import html
import re
from typing import Any, NamedTuple

from ...tables import numbers
from ...tables.edge_table import EdgeTable
from .. import limits
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "GML"
SUFFIXES: tuple[str, ...] = (".gml",)

_SIGNATURE = (
    r'(?i)(?:\s|[#%][^\n]*\n|(?!graph\b)\w+\s+(?:"[^"]*"|[\w.]+(?=\s)))*+graph\s*\[(?![^"\]]*=)'
)
_BROKEN = "the GML is cut off or broken"
_TOKEN = re.compile(r'"[^"]*"?|[\[\]\n]|#[^\n]*|[^\s\[\]"]+')


class _Entry(NamedTuple):
    key: str
    value: Any  # a number, text, or a list of entries
    line: int


def recognizes(source: Source) -> bool:
    return re.match(_SIGNATURE, source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    graphs = _lists(_parse(source.text), "graph")
    if not graphs:
        raise FileError("line 1: the GML holds no graph [ ... ]")
    titles = [str(_data(g.value).get("label", i)) for i, g in enumerate(graphs, 1)]
    graph = graphs[options.choose(titles, "graphs")].value
    builder = Builder()
    for node in _lists(graph, "node"):
        data = _data(node.value)
        name = str(data.pop("id", data.get("label", f"node on line {node.line}")))
        if "id" not in _data(node.value):
            name += "'" * (name in builder.positions) + f" ({len(builder.positions) + 1})"
        if name in builder.positions:
            raise FileError(f"line {node.line}: the id {name} is repeated")
        builder.vertex(name, node.line, data)
    for edge in _lists(graph, "edge"):
        data = _data(edge.value)
        tail, head = (str(data.pop(end, "missing")) for end in ("source", "target"))
        for end, name in (("source", tail), ("target", head)):
            if name not in builder.positions:
                raise FileError(f"line {edge.line}: the edge's {end} {name} is not a node's id")
        own = data.pop("directed") if data.get("directed") in (0, 1) else None
        builder.edge(tail, head, edge.line, data, None if own is None else bool(own))
    declared = next((entry.value for entry in graph if entry.key.lower() == "directed"), None)
    table = builder.finish(None if declared is None else declared not in (0, "0", "false"))
    table.has_relations = True
    table.use_labels()
    return table


def _parse(text: str) -> list[_Entry]:
    stack: list[list[_Entry]] = [[]]
    key, line = None, 1
    for match in _TOKEN.finditer(re.sub(r"(?m)^%.*", "", text)):
        token = match[0]
        if token == "\n" or token[0] == "#":
            pass
        elif key is None:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0] in '[]"' or token[0].isdigit():
                raise FileError(f"{_BROKEN} on line {line}: {token[:40]!r} is not a key")
            else:
                key = token
        elif token == "[":
            limits.check_nesting(len(stack), line)
            stack[-1].append(_Entry(key, [], line))
            stack.append(stack[-1][-1].value)
            key = None
        elif token == "]" or token.count('"') == 1:
            raise FileError(f"{_BROKEN} on line {line}: {key} has no complete value")
        else:
            value = _unescape(token[1:-1]) if token[0] == '"' else numbers.typed(token)
            stack[-1].append(_Entry(key, value, line))
            key = None
        line += token.count("\n")
    if key is not None or len(stack) > 1:
        raise FileError(f"the GML is cut off on line {line}: a ] or a value is missing")
    return stack[0]


def _unescape(text: str) -> str:
    """Decode only the entities that end in a semicolon, so that `R&D` and `a&copy` stay."""
    return re.sub(r"&#?\w{1,30};", lambda found: html.unescape(found[0]), text)


def _lists(entries: list[_Entry], key: str) -> list[_Entry]:
    return [x for x in entries if x.key.lower() == key and isinstance(x.value, list)]


def _data(entries: list[_Entry]) -> dict[str, Any]:
    """The entries as a dictionary. A repeated key gets a list of its values."""
    values: dict[str, list[Any]] = {}
    for key, value, _ in entries:
        is_keyword = key.lower() in ("id", "label", "source", "target", "directed")
        inner = _data(value) if isinstance(value, list) else value
        values.setdefault(key.lower() if is_keyword else key, []).append(inner)
    return {key: some[0] if len(some) == 1 else some for key, some in values.items()}
