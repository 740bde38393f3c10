"""GraphML, GEXF and GML, parsed by NetworkX."""

from __future__ import annotations

import io
import re
import warnings
from typing import Any

from . import source
from .records import Records
from .source import FileError


def read(kind: str, data: bytes) -> Records:
    if kind != "GML":
        # The text is decoded here, as a declared encoding is often not the true one.
        data = re.sub(r"^(\s*)<\?xml[^>]*\?>", r"\1", _xml_text(data)).encode()
        source.check_xml(io.BytesIO(data))
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped keys
            graph = {"GraphML": _graphml, "GEXF": _gexf, "GML": _gml}[kind](data)
    except (FileError, MemoryError):
        raise
    except Exception as error:  # the parsers raise all kinds on a damaged file
        cause = re.sub(r"at \((\d+), \d+\)", r"on line \1", str(error))
        raise FileError(f"the {kind} is cut off or broken: {cause[:300]}") from None
    return _records(graph, kind)


def _xml_text(data: bytes) -> str:
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        try:
            data = data.decode(declared[1].decode()).encode()
        except (LookupError, ValueError):
            raise FileError(f"line 1: the text is not in {declared[1].decode()}") from None
    return source.decode(data)


def _graphml(data: bytes) -> Any:
    from networkx.readwrite.graphml import GraphMLReader

    reader = GraphMLReader(force_multigraph=True)
    data = data.replace(b"<graphml>", f'<graphml xmlns="{reader.NS_GRAPHML}">'.encode(), 1)
    graphs = list(reader(string=data))
    if len(graphs) != 1:
        raise FileError(f"the GraphML holds {len(graphs)} graphs; it must hold one")
    return _complete(graphs[0], data)


def _gexf(data: bytes) -> Any:
    import networkx as nx

    return _complete(nx.read_gexf(io.BytesIO(data)), data)


def _complete(graph: Any, data: bytes) -> Any:
    """NetworkX skips nested graphs, and lets an edge replace one with the same ends and id."""
    from xml.etree.ElementTree import iterparse

    listed = sum(element.tag.endswith("}edge") for _, element in iterparse(io.BytesIO(data)))
    if graph.number_of_edges() < listed:
        raise FileError(
            f"only {graph.number_of_edges()} of {listed} edges can be read: "
            "graphs are nested, or edges repeat an id"
        )
    return graph


def _gml(data: bytes) -> Any:
    import networkx as nx

    # Files with parallel edges seldom declare them.
    text = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", source.decode(data), count=1)
    # NetworkX reads 1e-05 as the number 1 and a key, unless it has a point.
    text = re.sub(r'"[^"]*"|(?<=\s)([+-]?\d+)([eE][+-]?\d+)\b', _with_point, text)
    return nx.parse_gml(text.split("\n"), label=None)


def _with_point(match: re.Match[str]) -> str:
    return f"{match[1]}.0{match[2]}" if match[1] else match[0]


def _records(graph: Any, kind: str) -> Records:
    """Vertices go by `label` or `name` if all have their own, and else by id."""
    records = Records(notes=[kind])
    for key in ("label", "name", None):
        names = {v: str(data.get(key, "") if key else v) for v, data in graph.nodes(data=True)}
        if len(set(names.values()) - {""}) == len(graph):
            break
    else:
        raise FileError("the id of a vertex is empty or repeated")
    records.vertices = {names[v]: data for v, data in graph.nodes(data=True)}
    edges, defaults = list(graph.edges(data=True)), graph.graph.get("edge_default")
    defaults = defaults if isinstance(defaults, dict) else {}
    records.tails, records.heads = ([names[edge[end]] for edge in edges] for end in (0, 1))
    keys = dict.fromkeys([*defaults, *(key for _, _, data in edges for key in data)])
    source.check_count(len(keys) * len(edges), source.MOST_CELLS, "attribute values")
    for key in keys:
        records.columns[str(key)] = [data.get(key, defaults.get(key)) for _, _, data in edges]
    records.arcs = [graph.is_directed()] * len(edges)
    return records
