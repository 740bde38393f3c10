"""Results as tables, CSV, JSON, NumPy archives and GraphML. Names stay text in each."""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from pathlib import Path
from typing import IO, Any

import numpy as np

from .._utils.formatting import aligned
from ..adapters.host import Host
from ..adapters.labels import label_text
from ..engine.ranking import largest
from ..results.exports import with_ours

Lines = Iterable[Sequence[Any]]  # labels, and floats
Data = Sequence[Mapping[Any, Any]] | None  # the attributes of each vertex or edge
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)


def write_table(file: IO[str], columns: Sequence[str], rows: Lines, directed: bool) -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell:.6f}" if abs(cell) >= 1e-3 or not cell else f"{cell:.6g}"
        return label_text(cell, directed, printable=True)

    for line in aligned(columns, list(rows), text):
        print(line, file=file)


def _is_formula(name: str) -> bool:
    is_sum = name.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(name)
    return is_sum or name.startswith(("\t", "\r"))


def unguarded(cell: str) -> str:
    """A name without the apostrophe that `write_csv` gave it."""
    return cell[1:] if cell.startswith("'") and _is_formula(cell[1:]) else cell


def write_csv(file: IO[str], columns: Sequence[str], rows: Lines, directed: bool) -> None:
    def text(cell: Any) -> Any:
        if isinstance(cell, float):
            return cell
        name = label_text(cell, directed)
        return f"'{name}" if _is_formula(name) else name

    plain = csv.writer(file, lineterminator="\n")
    quoting = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([columns], rows):
        cells = list(map(text, row))
        is_like_comment = str(cells[0]).startswith(("#", "%"))
        (quoting if is_like_comment else plain).writerow(cells)


def write_json(file: IO[str], columns: Sequence[str], rows: Lines, directed: bool) -> None:
    def known(cell: Any) -> Any:
        return None if isinstance(cell, float) and not math.isfinite(cell) else cell

    objects = (json.dumps(dict(zip(columns, map(known, row), strict=True))) for row in rows)
    print("[" + ",\n ".join(objects) + "]", file=file)


FORMATS = {"table": write_table, "csv": write_csv, "json": write_json}


def write_geojson(
    path: Path, columns: Sequence[str], rows: Lines, shapes: Iterable[Any], data: Data
) -> None:
    """Write features in degrees. Each shape is a point or a line; a NaN means no geometry."""

    def feature(row: Sequence[Any], shape: np.ndarray, own: Mapping[str, Any]) -> str:
        geometry = {
            "type": "Point" if shape.ndim == 1 else "LineString",
            "coordinates": shape.tolist(),
        }
        own = {name: value for name, value in own.items() if name != "geometry"}
        properties = with_ours(own, **dict(zip(columns, row, strict=True)))
        located = None if np.isnan(shape).any() else geometry
        return json.dumps({"type": "Feature", "geometry": located, "properties": properties})

    features = ",\n".join(map(feature, rows, shapes, _in_columns(data)))
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n', "utf-8")


def _in_columns(data: Data) -> Iterator[dict[str, Any]]:
    """Yield each item's attributes with one type per name, for Gephi or a GIS; then always {}."""
    kinds: dict[Any, set[type]] = {}
    for attributes in data or ():
        for name, value in attributes.items():
            is_huge = type(value) is int and abs(value) >= 2**53
            kinds.setdefault(name, set()).add(str if is_huge else type(value))
    types = {name: _common_type(some) for name, some in kinds.items()}
    for attributes in data or ():
        yield {
            _xml_text(str(name)): types[name](value)
            for name, value in attributes.items()
            if not (isinstance(value, float) and not math.isfinite(value))
        }
    yield from repeat({})


def _common_type(kinds: set[type]) -> Callable[[Any], Any]:
    if kinds in ({bool}, {int}):
        return kinds.pop()
    return float if kinds <= {int, float} else lambda value: _xml_text(str(value))


def write_npz(path: Path, labels: Sequence[Any], **arrays: Any) -> None:
    """Write arrays, and labels as text (two columns for edges), so that loading needs no pickle."""
    with path.open("wb") as file:
        np.savez(file, labels=np.array(labels, str), **arrays)


def write_graphml(
    path: Path, loads: Mapping[Any, float], data: Data, pairs: Lines, directed: bool, has_arcs: bool
) -> None:
    """Write the pairs as a weighted graph. With `has_arcs`, (u, v) is an arc from v to u."""
    import networkx as nx

    graph = nx.DiGraph() if has_arcs else nx.Graph()
    ids = _add_vertices(graph, loads, data, "betweenness", directed)
    graph.add_weighted_edges_from((ids[v], ids[u], value) for u, v, value in pairs)
    with path.open("wb") as file:
        nx.write_graphml_xml(graph, file)


def write_loads_graphml(
    path: Path, vertices: Mapping[Any, float], edges: Mapping[str, Any], host: Host, name: str
) -> None:
    """Write the network, with each vertex's and edge's load in the attribute `name`.

    `edges` has the values by edge for that attribute, and for any others.
    """
    import networkx as nx

    graph = nx.MultiDiGraph() if host.directed else nx.MultiGraph()
    data = host.vertex_data(np.arange(len(vertices)))
    ids = _add_vertices(graph, vertices, data, name, host.directed)
    labels, ours = edges[name], {key: np.asarray(x).tolist() for key, x in edges.items()}
    listed = zip(labels, _in_columns(host.edge_data(np.arange(len(labels)))), strict=False)
    graph.add_edges_from(
        (ids[u], ids[v], i, with_ours(own, **{key: x[i] for key, x in ours.items()}))
        for i, ((u, v, *_), own) in enumerate(listed)
    )
    with path.open("wb") as file:
        nx.write_graphml_xml(graph, file)


def _xml_text(text: str) -> str:
    """Spell out the characters that XML cannot hold, even when they are escaped."""
    forbidden = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
    return re.sub(forbidden, lambda found: ascii(found[0])[1:-1], text)


def _add_vertices(
    graph: Any, values: Mapping[Any, float], data: Data, attribute: str, directed: bool
) -> dict[Any, str]:
    names = {label: _xml_text(label_text(label, directed)) for label in values}
    ids = names
    if len(set(names.values())) < len(names):
        ids = {label: f"n{i}" for i, label in enumerate(names)}
    graph.add_nodes_from(
        (ids[label], with_ours(own, label=names[label], **{attribute: value}))
        for (label, value), own in zip(values.items(), _in_columns(data), strict=False)
    )
    return ids


def ranked(values: np.ndarray, count: int | None) -> list[int]:
    """The positions of the `count` largest values above 0; with None, of all, largest first."""
    order = largest(values, len(values) if count is None else count)
    if count is None:
        order += [i for i in np.argsort(-values, kind="stable").tolist() if not values[i] > 0]
    return order
