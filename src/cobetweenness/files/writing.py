"""Results as tables, CSV, JSON, NumPy archives and GraphML. Names stay text in each."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..adapters.labels import label_text

Rows = Iterable[Sequence[Any]]  # labels, and floats
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)


def write_table(file: IO[str], columns: Sequence[str], rows: Rows, directed: bool) -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell:.6f}" if cell >= 1e-3 or not cell else f"{cell:.6g}"
        return label_text(cell, directed, printable=True)

    rows = list(rows)
    lines = [list(columns), *([text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.rjust if isinstance(cell, float) else str.ljust for cell in (rows or lines)[0]]
    for line in lines:
        cells = (pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        print("  ".join(cells), file=file)


def write_csv(file: IO[str], columns: Sequence[str], rows: Rows, directed: bool) -> None:
    def text(cell: Any) -> Any:
        if isinstance(cell, float):
            return cell
        name = label_text(cell, directed)
        is_formula = name.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(name)
        return f"'{name}" if is_formula or name.startswith(("\t", "\r")) else name

    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(text, row) for row in rows)


def write_json(file: IO[str], columns: Sequence[str], rows: Rows, directed: bool) -> None:
    objects = (json.dumps(dict(zip(columns, row, strict=True))) for row in rows)
    print("[" + ",\n ".join(objects) + "]", file=file)


FORMATS = {"table": write_table, "csv": write_csv, "json": write_json}


def write_geojson(path: Path, columns: Sequence[str], rows: Rows, shapes: Iterable[Any]) -> None:
    """A shape is one point or an array of them, in degrees; with a NaN it is no geometry."""

    def feature(row: Sequence[Any], shape: np.ndarray) -> str:
        geometry = {
            "type": "Point" if shape.ndim == 1 else "LineString",
            "coordinates": shape.tolist(),
        }
        properties = dict(zip(columns, row, strict=True))
        located = None if np.isnan(shape).any() else geometry
        return json.dumps({"type": "Feature", "geometry": located, "properties": properties})

    features = ",\n".join(map(feature, rows, shapes))
    path.write_text(f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n', "utf-8")


def write_npz(path: Path, labels: Sequence[Any], **arrays: Any) -> None:
    """Labels are text, in two columns for edges, so the file opens without pickle."""
    with path.open("wb") as file:
        np.savez(file, labels=np.array(labels, str), **arrays)


def write_graphml(
    path: Path, loads: Mapping[Any, float], pairs: Rows, directed: bool, has_arcs: bool
) -> None:
    """With `has_arcs`, the pair (u, v) is an arc from v to u."""
    import networkx as nx

    graph = nx.DiGraph() if has_arcs else nx.Graph()
    ids = _add_vertices(graph, loads, "betweenness", directed)
    graph.add_weighted_edges_from((ids[v], ids[u], value) for u, v, value in pairs)
    with path.open("wb") as file:
        nx.write_graphml_xml(graph, file)


def write_loads_graphml(
    path: Path, vertices: Mapping[Any, float], edges: Mapping[Any, float], directed: bool
) -> None:
    """The network itself, with a `load` on each vertex and edge."""
    import networkx as nx

    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    ids = _add_vertices(graph, vertices, "load", directed)
    for i, ((u, v, *_), load) in enumerate(edges.items()):
        graph.add_edge(ids[u], ids[v], i, load=load)
    with path.open("wb") as file:
        nx.write_graphml_xml(graph, file)


def _add_vertices(
    graph: Any, values: Mapping[Any, float], attribute: str, directed: bool
) -> dict[Any, str]:
    def name(label: Any) -> str:  # XML cannot hold these characters, even escaped
        forbidden = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
        return re.sub(forbidden, lambda found: ascii(found[0])[1:-1], label_text(label, directed))

    ids = {label: name(label) for label in values}
    if len(set(ids.values())) < len(ids):
        ids = {label: f"n{i}" for i, label in enumerate(ids)}
    for label, value in values.items():
        graph.add_node(ids[label], label=name(label), **{attribute: value})
    return ids
