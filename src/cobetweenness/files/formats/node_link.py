"""Graphs in JSON, as NetworkX, D3, Cytoscape, Gephi and the JSON Graph Format write them."""

from __future__ import annotations

import json
import re
from typing import Any

from ...tables.edge_table import EdgeTable
from ..builder import Builder
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source
from .unsupported import refusal

TITLE = "node-link JSON"
SUFFIXES: tuple[str, ...] = (".json", ".cyjs", ".geojson")

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_LISTS = ("nodes", "vertices", "links", "edges", "elements", "adjacency")
_GRAPH_KEYS = (*_LISTS, "graph", "graphs", "directed", "options", "type", "id", "label")
_CX_KEYS = {"CXVersion", "numberVerification"}
_NESTING_KEYS = ("attributes", "metadata", "data")
_EDGE_KEYS = ("directed", "undirected", *(key for pair in _END_KEYS for key in pair))


def recognizes(source: Source) -> bool:
    start = r'\s*(\{\s*("[^"\n]*"\s*:|\})|\[\s*(\{\s*"|\[\s*["\d\[]|\]\s*$))'
    return re.match(start, source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    graph = _graph(_parse(source.text), options)
    nodes, edges = _nodes_and_edges(graph)
    builder, ids = Builder(), []
    key = _key_of(nodes)
    for i, node in enumerate(nodes):
        node = _lowered(node, key or "", "label", "name")
        ids.append(_name(node[key], f"node {i + 1}") if key else str(i))
        builder.vertex(ids[-1], None, {k: v for k, v in node.items() if k != key or k == "name"})

    edges = [_lowered(edge, *_EDGE_KEYS) for edge in edges]
    listed = [_ends(edge, i) for i, edge in enumerate(edges)]
    ends = [end for pair in listed for end in pair]
    # D3 and old NetworkX refer to a node by its index in the list.
    by_index = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    by_index = by_index and not all(str(end) in builder.positions for end in ends)
    for i, (edge, pair) in enumerate(zip(edges, listed, strict=True)):
        tail, head = (ids[end] if by_index else _name(end, f"edge {i + 1}") for end in pair)
        for name in (tail, head) if nodes else ():
            if name not in builder.positions:
                raise FileError(f"edge {i + 1} has the end {name!r}, which is not a node")
        own = not edge.pop("undirected") if "undirected" in edge else edge.pop("directed", None)
        builder.edge(tail, head, None, edge, own if isinstance(own, bool) else None)
    table = builder.finish(_declared_direction(graph))
    table.has_relations = "graphs" in graph
    if isinstance(graph.get("graph"), dict):
        table.graph_data = graph["graph"]
        if isinstance(zones := table.graph_data.get("no_through"), list):
            known = builder.positions
            table.no_through = [known[x] for x in map(str, zones) if x in known]
    if all(re.fullmatch(r"[A-Za-z_]?\d+", name) for name in table.names):
        table.use_labels()  # the ids are only numbers
    return table


def records(source: Source, names_ends: bool) -> list[dict[str, Any]] | None:
    """The rows, if the file is a list of records or JSON Lines, and not a graph's elements."""
    wrapper = re.match(r'\s*\{\s*"(\w+)"\s*:\s*\[\s*\{', source.start)
    key = wrapper[1] if wrapper and wrapper[1].lower() not in _GRAPH_KEYS else None
    if not key and not re.match(r'\s*(\[\s*\{\s*"|\{\s*".*\}[ \t]*\n\s*\{)', source.start):
        return None
    content = _parse(source.text)
    if isinstance(content, dict) and list(content) == [key]:  # as in {"results": [...]}
        content = content[key]
    if not isinstance(content, list) or not all(isinstance(x, dict) for x in content):
        return None
    if not names_ends and any(map(_is_element, content)):
        return None
    return _objects(content, "records")


def _is_element(record: dict[str, Any]) -> bool:
    """Whether a record has what only graph formats have, such as a whole node for an end."""
    for key, value in record.items():
        if isinstance(value, dict | list):
            if key.lower() in _EDGE_KEYS or (key.lower() == "data" and isinstance(value, dict)):
                return True
        elif key.lower() == "undirected":
            return True
    return not _CX_KEYS.isdisjoint(record)


def _key_of(nodes: list[dict[str, Any]]) -> str | None:
    """The attribute by which edges refer to nodes, or None if they use positions."""
    for key in ("id", "key", "name"):
        lowered = [_lowered(node, key) for node in nodes]
        if all(key in node for node in lowered):
            repeats = len({str(node[key]) for node in lowered}) < len(nodes)
            return None if key == "name" and repeats else key
    return None


def _lowered(entries: dict[str, Any], *keywords: str) -> dict[str, Any]:
    """A copy with these keywords in lower case. All other keys keep their case."""
    absent = set(keywords) - set(entries)
    return {k.lower() if k.lower() in absent else k: v for k, v in entries.items()}


def _parse(text: str, first_line: int = 1) -> Any:
    """The content of JSON; of JSON Lines, a list of the lines' contents."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and error.lineno > 1 and error.colno == 1:
            lines = enumerate(text.split("\n"), 1)
            return [_parse(line, number) for number, line in lines if line.strip()]
        raise FileError(
            f"line {first_line + error.lineno - 1}: the JSON is cut off or broken: {error.msg}"
        ) from None
    except RecursionError:
        raise FileError("line 1: the JSON has more levels of nesting than the limit") from None
    except ValueError as error:
        raise FileError(f"the JSON holds a number that is too long: {error}") from None


def _graph(content: Any, options: ReadOptions) -> dict[str, Any]:
    if isinstance(content, list):
        if any(isinstance(x, dict) and _CX_KEYS & x.keys() for x in content):
            raise refusal("Cytoscape's CX", "open it in Cytoscape and export GraphML")
        is_elements = all(isinstance(x, dict) and "data" in map(str.lower, x) for x in content)
        return {"elements" if is_elements else "edges": content}
    if not isinstance(content, dict):
        raise FileError("line 1: the JSON holds no graph")
    content = _lowered(content, *_GRAPH_KEYS)
    if content.get("type") in ("FeatureCollection", "Topology"):
        raise refusal("TopoJSON or unusual GeoJSON", "save its lines as a GeoPackage")
    if isinstance(content.get("graphs"), list) and content["graphs"]:
        graphs = [_lowered(x, *_GRAPH_KEYS) for x in _objects(content["graphs"], "graphs")]
        titles = [str(x.get("label") or x.get("id") or i) for i, x in enumerate(graphs, 1)]
        return {"directed": True, "graphs": None} | graphs[options.choose(titles, "graphs")]
    inner = content.get("graph")
    inner = _lowered(inner if isinstance(inner, dict) else {}, *_GRAPH_KEYS)
    if "nodes" in inner and "nodes" not in content:
        return {"directed": True} | inner  # the JSON Graph Format's default
    return dict(content)


def _objects(value: Any, what: str) -> list[dict[str, Any]]:
    """Check a list of objects, and lift the attributes that some tools nest to the top."""
    if not isinstance(value, list) or not all(isinstance(x, dict) for x in value):
        raise FileError(f"the JSON's {what} must be a list of objects")
    flat = []
    for entry in value:
        nested = [k for k in entry if k.lower() in _NESTING_KEYS and isinstance(entry[k], dict)]
        inner = {k: v for key in nested for k, v in entry[key].items()}
        flat.append(inner | {k: v for k, v in entry.items() if k not in nested})
    return flat


def _nodes_and_edges(graph: dict[str, Any]) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    elements = graph.get("elements", graph)
    if isinstance(elements, list):  # Cytoscape's flat form
        both = [_lowered(x, "source") for x in _objects(elements, "elements")]
        if "connections" in graph:
            raise refusal("Kumu's JSON", "export its connections as .xlsx")
        return [x for x in both if "source" not in x], [x for x in both if "source" in x]
    elements = _lowered(elements, *_LISTS) if isinstance(elements, dict) else {}
    if not {"links", "edges", "adjacency", "nodes"} & set(elements):
        raise refusal("JSON without nodes and links", "save it with NetworkX's node_link_data")
    nodes = elements.get("nodes", elements.get("vertices", []))
    if isinstance(nodes, dict):
        nodes = [(x if isinstance(x, dict) else {}) | {"id": name} for name, x in nodes.items()]
    if isinstance(nodes, list):
        nodes = [x if isinstance(x, dict) else {"id": x} for x in nodes]
    nodes = _objects(nodes, "nodes")
    lists = elements.get("adjacency")
    if lists is not None:
        if not isinstance(lists, list) or len(lists) != len(nodes):
            raise FileError("the JSON's adjacency must have a list for each of its nodes")
        return nodes, _from_adjacency(nodes, lists, bool(_declared_direction(graph)))
    if not {"links", "edges"} & set(elements) and "elements" not in graph:
        raise FileError("the JSON has nodes, but no links or edges")
    edges = elements.get("links", elements.get("edges", []))
    if isinstance(edges, list) and all(isinstance(x, list) for x in edges):
        edges = [dict(zip(("source", "target", "weight"), x, strict=False)) for x in edges]
    return nodes, _objects(edges, "links")


def _from_adjacency(
    nodes: list[dict[str, Any]], lists: list[Any], directed: bool
) -> list[dict[str, Any]]:
    """The edges of adjacency lists, in which an undirected edge is listed at both ends."""
    edges, listed = [], set()
    for node, row in zip(nodes, lists, strict=True):
        tail = _lowered(node, "id").get("id")
        for entry in _objects(row, "adjacency"):
            entry = _lowered(entry, "id")
            head = entry.pop("id", None)
            if directed or repr((head, tail, entry.get("key"))) not in listed:
                listed.add(repr((tail, head, entry.get("key"))))
                edges.append(entry | {"source": tail, "target": head})
    return edges


def _ends(edge: dict[str, Any], i: int) -> tuple[Any, Any]:
    for tail, head in _END_KEYS:
        if tail in edge and head in edge:
            return edge.pop(tail), edge.pop(head)
    raise FileError(f"edge {i + 1} has no source and target; it has: {', '.join(edge)[:200]}")


def _name(value: Any, place: str) -> str:
    if isinstance(value, dict):  # D3 puts the node itself in its links
        value = value.get("id", value.get("name", value.get("index")))
    if value is None or value == "":
        raise FileError(f"{place} has a name that is null or empty")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    name = str(tuple(value) if isinstance(value, list) else value)
    return name.encode(errors="replace").decode()


def _declared_direction(graph: dict[str, Any]) -> bool | None:
    if isinstance(graph.get("directed"), bool | int):
        return bool(graph["directed"])
    options = graph.get("options")
    kind = _lowered(options, "type").get("type") if isinstance(options, dict) else None
    return str(kind).lower() != "undirected" if kind else None
