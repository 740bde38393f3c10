"""GraphML, with nested graphs, mixed directions, and yEd's labels and positions.

NetworkX's reader is not used: it refuses mixed graphs, and any attribute that is undeclared
or does not fit its type.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ...tables.edge_table import EdgeTable
from .. import xml
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "GraphML"
SUFFIXES: tuple[str, ...] = (".graphml", ".graphmlz")


class _Key(NamedTuple):
    name: str
    kind: str
    default: str | None


def recognizes(source: Source) -> bool:
    return xml.root_tag(source.start) == "graphml"


def read(source: Source, options: ReadOptions) -> EdgeTable:
    root = xml.parse(source.text, "graphml")
    graphs = root.each("graph")
    if not graphs:
        raise FileError(f"line {root.line}: the GraphML holds no <graph>")
    titles = [graph.get("id", str(i)) for i, graph in enumerate(graphs, 1)]
    graph = graphs[options.choose(titles, "graphs")]
    for hyperedge in graph.anywhere("hyperedge"):
        raise FileError(f"line {hyperedge.line}: hyperedges are not read; make each a vertex")
    declared = root.each("key") + graph.each("key")
    keys = {domain: _keys(declared, domain) for domain in ("node", "edge", "graph")}

    builder = Builder()
    for node in _nodes(graph):
        builder.vertex(node.need("id"), node.line, _data(node, keys["node"]))
    directed = graph.get("edgedefault").lower() == "directed"
    _add_edges(graph, directed, keys["edge"], builder)
    table = builder.finish(directed if graph.get("edgedefault") else None)
    table.graph_data = _data(graph, keys["graph"])
    table.has_relations = True
    table.use_labels()
    return table


def _keys(declared: list[xml.Element], domain: str) -> dict[str, _Key]:
    """The declared attributes by id. One declared for another domain loses its default."""
    keys: dict[str, _Key] = {}
    for key in declared:
        applies = key.get("for", "all").lower() in (domain, "all")
        defaults = [x.text for x in key.each("default") if applies and not x.children]
        if applies or key.get("id") not in keys:
            name = key.get("attr.name") or key.get("id")
            keys[key.get("id")] = _Key(name, key.get("attr.type"), next(iter(defaults), None))
    return keys


def _nodes(graph: xml.Element) -> list[xml.Element]:
    found = []
    for node in graph.each("node"):
        found.append(node)
        for inner in node.each("graph"):
            found += _nodes(inner)
    return found


def _add_edges(graph: xml.Element, directed: bool, keys: dict[str, _Key], builder: Builder) -> None:
    for child in graph.children:
        if child.tag == "edge":
            data = _data(child, keys)
            if child.get("id"):
                data.setdefault("id", child.get("id"))
            own = xml.typed(child.get("directed"), "boolean")
            is_arc = own if isinstance(own, bool) else directed
            is_declared = isinstance(own, bool) or graph.get("edgedefault")
            ends = child.need("source"), child.need("target")
            builder.edge(*ends, child.line, data, is_arc if is_declared else None)
        for inner in child.each("graph"):
            default = inner.get("edgedefault").lower()
            _add_edges(inner, default == "directed" if default else directed, keys, builder)


def _data(element: xml.Element, keys: dict[str, _Key]) -> dict[str, Any]:
    data = {k.name: xml.typed(k.default, k.kind) for k in keys.values() if k.default is not None}
    for entry in element.each("data"):
        key = keys.get(entry.get("key")) or _Key(entry.get("key"), "string", None)
        if entry.children:
            data |= _yed_graphics(entry)
        elif entry.text or key.kind.lower() in ("", "string"):
            data[key.name] = xml.typed(entry.text, key.kind)
    return data


def _yed_graphics(entry: xml.Element) -> dict[str, Any]:
    """The label and position that yEd stores in an element's graphics."""
    data: dict[str, Any] = {}
    labels = [x.text for tag in ("nodelabel", "edgelabel") for x in entry.anywhere(tag) if x.text]
    if labels:
        data["label"] = labels[0]
    for geometry in entry.anywhere("geometry"):
        return data | {axis: xml.typed(geometry.get(axis), "double") for axis in "xy"}
    return data
