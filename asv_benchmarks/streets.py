"""Turns beside igraph, and layers beside their reading: python streets.py [NAME ...]"""

import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import igraph
import numpy as np
import shapely
from suite import graphs
from timing import best_of, heading, in_turns, row

import cobetweenness as cb
from cobetweenness._utils import gc_pause
from cobetweenness.adapters import adapt
from cobetweenness.files import reading
from cobetweenness.files.options import ReadOptions
from cobetweenness.spatial.splitting import shared_vertices, split


def _graph_of_turns(roads: Any, turns: dict[Any, float]) -> Any:
    """A vertex for each arc, then one where each junction's trips start, and one where they end."""
    arcs = {arc: i for i, arc in enumerate(roads.edges)}
    start = {v: len(arcs) + i for i, v in enumerate(roads)}
    links = []
    for (u, v), i in arcs.items():
        links += [(start[u], i, roads[u][v]["length"]), (i, start[v] + len(roads), 1)]
        onward = (w for w in roads[v] if ((u, v), (v, w)) not in turns)
        links += [(i, arcs[v, w], roads[v][w]["length"]) for w in onward]
    graph = igraph.Graph([link[:2] for link in links], directed=True)
    graph.es["length"] = [link[2] for link in links]
    return graph


def turns() -> None:
    heading("network", "without", "with turns", "÷ without", "igraph", "÷ ours")
    folder = graphs.DATA / "gmns-lima"
    roads = cb.read_graph(folder, weight="length")
    banned = cb.read_turns(folder, roads)
    plain, ours = in_turns(
        7, partial(cb.flows, roads, "length"), partial(cb.flows, roads, "length", turns=banned)
    )
    m, n = roads.number_of_edges(), len(roads)
    peer = partial(
        _graph_of_turns(roads, banned).betweenness,
        weights="length",
        sources=range(m, m + n),
        targets=range(m + n, m + 2 * n),
    )
    # igraph also sends each junction's trip to itself, round the nearest block.
    loads = np.asarray(cb.flows(roads, "length", turns=banned).edges)
    assert 0 <= sum(peer()[:m]) / loads.sum() - 1 < 1e-4
    theirs = best_of(2, peer)
    row("Lima", plain, ours, ours / plain, theirs, theirs / ours)


def _layer(size: int) -> Any:
    """A grid of streets with a bend each, in no order."""
    side, random = round((size / 2) ** 0.5), np.random.default_rng(1)
    pairs = np.array(igraph.Graph.Lattice([side, side], circular=True).get_edgelist())
    points = np.column_stack(np.divmod(np.arange(side**2), side)) * 100.0 + 500_000
    pairs = pairs[abs(np.diff(points[pairs], axis=1)).max(axis=(1, 2)) == 100]
    ends = points[random.permutation(pairs)]
    bends = ends.mean(axis=1) + random.uniform(-10, 10, (len(ends), 2))
    columns = {
        "name": [f"Street {i % 997}" for i in range(len(ends))],
        "lanes": random.integers(1, 4, len(ends)),
    }
    lines = shapely.linestrings(np.stack([ends[:, 0], bends, ends[:, 1]], axis=1))
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=32632)


def layers() -> None:
    heading("lines", "geopandas.read_file", "frame as G ÷", "command ÷", "read_graph ÷")
    for size in (200_000, 2_000_000):
        with tempfile.TemporaryDirectory() as folder:
            path, frame = Path(folder) / "streets.gpkg", _layer(size)
            frame.to_file(path)
            read, *ours = in_turns(
                3 if size < 10**6 else 1,
                partial(geopandas.read_file, path),
                lambda frame=frame: adapt(frame, None, "length").edge_list("length"),
                partial(reading.read, path, ReadOptions(weight="length")),
                partial(cb.read_graph, path),
            )
            row(f"{len(frame):,}", read, *(time / read for time in ours))


def _ways(size: int) -> Any:
    """A grid of streets that are four blocks long, with a bend in each block, in no order."""
    side, random = 4 * round((size / 8) ** 0.5), np.random.default_rng(1)
    starts = np.stack(np.meshgrid(np.arange(0, side, 4), np.arange(side)), axis=-1).reshape(
        -1, 1, 2
    )
    eastwards = starts + np.column_stack([np.arange(9) / 2, np.zeros(9)])
    points = np.concatenate([eastwards, eastwards[:, :, ::-1]]) * 100 + 500_000
    points[:, 1::2] += random.uniform(-10, 10, (len(points), 4, 2))
    columns = {"name": [f"Street {i % 997}" for i in range(len(points))], "highway": "residential"}
    lines = shapely.linestrings(random.permutation(points))
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=32632)


def _split(lines: Any) -> Any:
    with gc_pause.paused():  # as it is while a file is read
        return split(lines, *shared_vertices(lines, np.ones(len(lines), bool)))[0]


def splitting() -> None:
    """Splitting alone, and the command's whole reading without and with it."""
    heading("lines", "pieces", "read_file", "splitting", "÷ read_file", "unsplit", "split", "÷")
    for size in (20_000, 200_000):
        with tempfile.TemporaryDirectory() as folder:
            path, frame = Path(folder) / "ways.gpkg", _ways(size)
            frame.to_file(path)
            lines = np.asarray(frame.geometry.array)
            read, alone, ends, shared = in_turns(
                3,
                partial(geopandas.read_file, path),
                partial(_split, lines),
                partial(reading.read, path, ReadOptions(weight="length", junctions="ends")),
                partial(reading.read, path, ReadOptions(weight="length", junctions="shared")),
            )
            sizes = f"{len(frame):,}", f"{len(_split(lines)):,}"
            row(*sizes, read, alone, alone / read, ends, shared, shared / ends)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sections = {run.__name__: run for run in (turns, layers, splitting)}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
