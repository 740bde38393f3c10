"""Edges, the backend, groups, small graphs, memory and files: python features.py [NAME ...]"""

import mmap
import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import peers
import rustworkx
from suite import graphs
from timing import best_of, heading, in_process, in_turns, mean, row, whole_process

import cobetweenness as cb

nx.config.cache_converted_graphs = False  # so that conversion is in every timing


def edges() -> None:
    heading("graph", "igraph's edge betweenness", "whole edge matrix", "ratio")
    for name in graphs.real_or(["power", "airfoil", "goldcoast"], ["grid", "grid/length"]):
        graph = graphs.load(name)
        weight = graphs.weight(graph)
        theirs = best_of(3, partial(graph.edge_betweenness, weights=weight))
        ours = best_of(3, partial(cb.edge_co_betweenness, graph, weight))
        row(name, theirs, ours, theirs / ours)


def backend() -> None:
    heading("graph", "backend", "igraph ÷ backend", "NetworkX ÷ backend")
    ratios = []
    for name in graphs.real_or(graphs.SPEED_SET, ["scale-free", "grid/length"]):
        graph = graphs.load(name)
        weight = graphs.weight(graph)
        call = partial(nx.betweenness_centrality, graph.to_networkx(), weight=weight)
        ours = best_of(3, partial(call, backend="cobetweenness"))
        ratios.append(best_of(1, partial(graph.betweenness, weights=weight)) / ours)
        slow = best_of(1, call) / ours if name in ("polblogs", "scale-free") else None
        row(name, ours, ratios[-1], slow)
    row("geometric mean", None, mean(ratios), None)


def groups() -> None:
    heading("task", "peer", "ours", "ratio", "peer's value", "our value")
    for name in graphs.real_or(["polblogs", "power"], ["scale-free"]):
        graph = graphs.load(name)
        group = sorted(range(graph.vcount()), key=graph.degree)[-5:]
        copy = peers.to_rustworkx(graph)
        theirs = partial(rustworkx.group_betweenness_centrality, copy, group, normalized=False)
        ours = partial(cb.group_betweenness, graph, group)
        times = best_of(3, theirs), best_of(3, ours)
        row(f"group of 5 in {name}, rustworkx", *times, times[0] / times[1], theirs(), ours())


def best() -> None:
    heading("group", "time limit", "seconds", "value", "upper bound", "the greedy value")
    runs = [
        ("jazz", 10, 60),
        ("polblogs", 20, 60),
        ("pgp", 15, 60),
        ("power", 5, 60),
        ("power", 30, 3),
    ]
    for name, size, limit in runs if graphs.DATA.is_dir() else [("scale-free", 10, 60)]:
        graph, started = graphs.load(name), time.perf_counter()
        group = cb.best_group(graph, size, exact=True, time_limit=limit)
        seconds, greedy = time.perf_counter() - started, cb.best_group(graph, size).value
        bound = "proved" if group.is_optimal else group.upper_bound
        row(f"{size} of {name}", limit, seconds, group.value, bound, greedy)


def prominent() -> None:
    heading("task", "NetworkX", "the backend", "ratio", "NetworkX's value", "ours")
    graph, found = nx.barabasi_albert_graph(200, 3, seed=1), []
    call = partial(nx.prominent_group, graph, 3, normalized=False)
    theirs = best_of(1, lambda: found.append(call()[0]))
    ours = best_of(3, lambda: found.append(call(backend="cobetweenness")[0]))
    row("3 of a scale-free graph of 200", theirs, ours, theirs / ours, *found[:2])


def earlier() -> None:
    """Against another build: EARLIER names a folder that `pip install --target` filled."""
    if "EARLIER" not in os.environ:
        return
    heading("graph", "earlier build", "this build", "ratio")
    for name in graphs.real_or(graphs.SPEED_SET, ["scale-free", "grid/length"]):
        run = partial(
            in_process, f"g = graphs.load({name!r})", "cb.co_betweenness(g, graphs.weight(g))", 4
        )
        rounds = [[run(PYTHONPATH=os.environ["EARLIER"])[0], run()[0]] for _ in range(6)]
        theirs, ours = np.min(rounds, axis=0).tolist()
        row(name, theirs, ours, theirs / ours)


def karate() -> None:
    heading("NetworkX's betweenness on karate, µs", "whole matrix, µs", "ratio")
    graph = cb.datasets.karate()
    calls = partial(nx.betweenness_centrality, graph), partial(cb.co_betweenness, graph)
    theirs, ours = in_turns(1000, *calls)
    row(theirs * 1e6, ours * 1e6, theirs / ours)


def small() -> None:
    heading("graph", "igraph, ms", "whole matrix, ms", "ratio", "touching its diagonal, ms")

    def touch(n: int) -> Any:
        """The least that a fresh matrix costs: a small page for each row."""
        pages = mmap.mmap(-1, 8 * n * n, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS)
        np.frombuffer(pages)[:: n + 1] = 1
        return pages

    for name in (*graphs.SMALL, "components"):
        graph = graphs.load(name)
        calls = graph.betweenness, partial(cb.co_betweenness, graph), partial(touch, graph.vcount())
        theirs, ours, floor = in_turns(50, *calls)
        row(name, theirs * 1e3, ours * 1e3, theirs / ours, floor * 1e3)


def memory() -> None:
    heading("matrix", "its MB", "peak MB of the process", "1.25 × matrix + 200")
    vertices = graphs.real_or(["pgp"], ["scale-free"])
    of_edges = graphs.real_or(["power", "airfoil", "goldcoast"], ["grid"])
    runs = [(name, f"graphs.load({name!r})", "") for name in vertices]
    runs += [(name, f"graphs.load({name!r})", "edge_") for name in of_edges]
    runs += [("5,000 among 200,000 vertices", "igraph.Graph.Erdos_Renyi(200_000, m=5000)", "edge_")]
    for name, make, prefix in runs:
        setup = f"g = {make}; print(g.{'ecount' if prefix else 'vcount'}() ** 2 * 8e-6, end=' ')"
        call = f"cb.{prefix}co_betweenness(g, graphs.weight(g))"
        size, _, peak = in_process(setup, call)
        row(f"{'edges' if prefix else 'vertices'}: {name}", size, peak, 1.25 * size + 200)


def reading() -> None:
    heading("rows", "pandas: read and factorize", "whole command", "ratio", "bytes a row")
    with tempfile.TemporaryDirectory() as folder:
        for n in (300_000, 3_000_000):
            path, rows = Path(folder, "edges.csv"), np.random.default_rng(1).random((n, 3))
            rows *= [n / 5, n / 5, 100]
            np.savetxt(path, rows, "n%d,n%d,%.2f", header="source,target,length", comments="")
            load = f"t = pd.read_csv({str(path)!r}); pd.factorize(pd.concat([t.source, t.target]))"
            line = f"{path} --nodes n1 n2 --sample 1 --cutoff 1 --weight length".split()
            programs = (
                f"import pandas as pd; {load}",
                f"import cobetweenness.cli as c; c.main({line})",
            )
            runs = [[whole_process(program) for program in programs] for _ in range(3)]
            (theirs, _), (ours, peak) = np.min(runs, axis=0).tolist()
            row(f"{n:,}", theirs, ours, theirs / ours, peak * 1e6 / n)


def parquet() -> None:
    """The command on one table in both forms. Its cutoff leaves little but the reading."""
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet

    heading("3,000,000 rows", "CSV", "Parquet", "ratio")
    n, random = 3_000_000, np.random.default_rng(1)
    ends, lengths = random.integers(n // 5, size=(2, n)), random.integers(1, 10_000, n) / 100
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "edges.csv"), Path(folder, "edges.parquet")
        for title, names in (("numbers", ends), ("text", np.char.add("n", ends.astype(str)))):
            table = pa.table({"source": names[0], "target": names[1], "length": lengths})
            with paths[0].open("wb") as file:
                file.write(b"source,target,length\n")
                plain = pa.csv.WriteOptions(include_header=False, quoting_style="none")
                pa.csv.write_csv(table, file, plain)
            pa.parquet.write_table(table, paths[1])
            options = f"--nodes {names[0, 0]} {names[1, 0]} --sample 1 --cutoff 1 --weight length"
            lines = ([str(path), *options.split()] for path in paths)
            programs = [f"import cobetweenness.cli as c; c.main({line})" for line in lines]
            runs = [[whole_process(program)[0] for program in programs] for _ in range(3)]
            text, typed = np.min(runs, axis=0).tolist()
            row(f"names are {title}", text, typed, text / typed)


if __name__ == "__main__":
    runs = edges, backend, groups, best, prominent, karate, small, memory, reading, parquet, earlier
    sections = {run.__name__: run for run in runs}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
