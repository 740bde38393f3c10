"""GEXF 1.1 to 1.3. A hierarchy is flattened, and a dynamic graph is the union of its edges.

NetworkX's reader is not used: it knows only some of the namespaces that Gephi writes, and
refuses mixed directions and open spells.
"""

from __future__ import annotations

from typing import Any

from ...tables.edge_table import EdgeTable
from .. import xml
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source

TITLE = "GEXF"
SUFFIXES: tuple[str, ...] = (".gexf",)

_IS_ARC = {"directed": True, "undirected": False, "mutual": False}


def recognizes(source: Source) -> bool:
    return xml.root_tag(source.start) == "gexf"


def read(source: Source, options: ReadOptions) -> EdgeTable:
    root = xml.parse(source.text, "gexf")
    graphs = root.each("graph")
    if not graphs:
        raise FileError(f"line {root.line}: the GEXF holds no <graph>")
    builder = Builder()
    for graph in graphs:  # several graphs are time slices of one network
        declared = _declared(graph, "node")
        for node in graph.anywhere("node"):
            builder.vertex(node.need("id"), node.line, _data(node, declared) | _viz(node))
        declared = _declared(graph, "edge")
        edges = list(graph.anywhere("edge"))
        is_asked_for = (options.amount or "").lower() == "weight"
        needs_weights = is_asked_for or any(edge.get("weight") for edge in edges)
        for edge in edges:
            kind = edge.get("type") or graph.get("defaultedgetype")
            if kind and kind.lower() not in _IS_ARC:
                raise FileError(f"line {edge.line}: {kind!r} is not directed, undirected or mutual")
            data = _data(edge, declared)
            if needs_weights and "weight" not in map(str.lower, data):
                data["weight"] = 1.0  # the format's default
            ends = edge.need("source"), edge.need("target")
            builder.edge(*ends, edge.line, data, _IS_ARC.get(kind.lower()))
    table = builder.finish(_IS_ARC.get(graphs[0].get("defaultedgetype").lower()))
    if len(graphs) > 1 or graphs[0].get("mode").lower() == "dynamic":
        table.notes.append("the edges of all times together")
    table.use_labels()
    return table


def _declared(graph: xml.Element, domain: str) -> dict[str, xml.Element]:
    groups = (x for x in graph.each("attributes") if x.get("class").lower() == domain)
    return {x.get("id"): x for group in groups for x in group.each("attribute")}


def _data(element: xml.Element, declared: dict[str, xml.Element]) -> dict[str, Any]:
    """An element's attributes. A number that changes with time keeps its smallest value."""

    def entry(key: str, text: str) -> tuple[str, Any]:
        if key not in declared:
            return key, xml.typed(text, "double" if key == "weight" else "string")
        title = key if key == "weight" else declared[key].get("title", key)
        return title, xml.typed(text, declared[key].get("type"))

    data = dict(entry(key, x.text) for key, a in declared.items() for x in a.each("default"))
    if element.tag == "edge" and element.get("weight"):  # it overrides a declared default
        data["weight"] = xml.typed(element.get("weight"), "double")
    given: dict[str, Any] = {}
    for holder in (element, *element.each("attvalues")):
        for x in holder.each("attvalue"):
            name, value = entry(x.get("for") or x.get("id"), x.get("value"))
            earlier = given.get(name, value)
            are_numbers = isinstance(value, int | float) and isinstance(earlier, int | float)
            given[name] = min(earlier, value) if are_numbers else earlier
    own = ("label", "pid") if element.tag == "node" else ("id", "label", "kind")
    return data | given | {name: element.get(name) for name in own if element.get(name)}


def _viz(node: xml.Element) -> dict[str, Any]:
    """A node's position, colour, size and shape, under the key `viz` as in NetworkX."""
    viz: dict[str, Any] = {}
    for child in node.children:
        if child.tag in ("position", "color"):
            kind = "double" if child.tag == "position" else "int"
            viz[child.tag] = {name: xml.typed(x, kind) for name, x in child.attributes.items()}
        elif child.tag in ("size", "shape"):
            viz[child.tag] = xml.typed(child.get("value"), "double")
    if "color" in viz:
        viz["color"]["a"] = xml.typed(str(viz["color"].get("a", 1)), "double")
    return {"viz": viz} if viz else {}
