"""The routes for large graphs: python large.py [NAME ...]. Takes minutes, and 10 GB."""

import random
import sys
import tempfile
import threading
from functools import partial
from pathlib import Path

import igraph
import numpy as np
from suite import graphs
from timing import best_of, heading, in_process, row, status

import cobetweenness as cb
from cobetweenness import distributed


def _middling() -> tuple[str, str]:
    (name,) = graphs.real_or(["astro-ph"], ["scale-free"])
    return name, f"g = graphs.load({name!r}, 16_000)"


def routes() -> None:
    name, setup = _middling()
    heading(f"route, on {name}", "seconds", "peak MB")
    for call in (
        "cb.co_betweenness(g)",
        "cb.co_betweenness(g, dtype='float32')",
        "cb.co_betweenness(g, nodes=range(100))",
        "cb.co_betweenness(g, nodes=range(100), k=1000)",
        "cb.top_pairs(g, 100)",
    ):
        row(f"`{call}`", *in_process(setup, call, 2))


def top() -> None:
    heading("graph", "igraph's betweenness (a 30th, scaled)", "top 100 pairs", "ratio", "peak MB")
    (name,) = graphs.real_or(["sydney"], ["grid/length"])
    setup = f"g = graphs.load({name!r}, 30_000)"
    ours, peak = in_process(setup, "cb.top_pairs(g, 100, 'length')")
    call = "g.betweenness(weights='length', sources=range(0, g.vcount(), 30))"
    theirs = 30 * in_process(setup, call)[0]
    row(name, theirs, ours, theirs / ours, peak)


def million() -> None:
    heading("igraph from 1,000 sources (50, scaled)", "100 rows at k=1000", "ratio", "peak MB")
    setup = "import random; random.seed(1); g = igraph.Graph.Erdos_Renyi(10**6, m=5 * 10**6)"
    ours, peak = in_process(setup, "cb.co_betweenness(g, nodes=range(100), k=1000, seed=1)")
    theirs = 20 * in_process(setup, "g.betweenness(sources=range(50))")[0]
    row(theirs, ours, theirs / ours, peak)


def coverage() -> None:
    heading("graph", "k", "share of the top 50 pairs within 2 standard errors, over 200 samples")
    (name,) = graphs.real_or(["pgp"], ["scale-free"])
    graph = graphs.load(name)
    us, vs, exact = zip(*cb.top_pairs(graph, 50), strict=True)
    nodes, places = np.unique([us, vs], return_inverse=True)
    cells, covered = tuple(places.reshape(2, -1)), []
    for seed in range(200):
        result = cb.co_betweenness(graph, nodes=nodes, k=1000, seed=seed)
        covered.append(abs(result.matrix[cells] - exact) <= 2 * result.standard_error[cells])
    row(name, "1,000", float(np.mean(covered)))


def disk() -> None:
    heading("graph", "seconds to a file", "peak MB besides the file", "equals memory")
    name, _ = _middling()
    graph, peaks, done = graphs.load(name, 16_000), [], threading.Event()

    def watch() -> None:
        while not done.wait(0.01):
            peaks.append(status("RssAnon"))

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.npy")
        threading.Thread(target=watch).start()
        try:
            seconds = best_of(1, lambda: cb.co_betweenness(graph, out=path))
        finally:
            done.set()
        same = np.array_equal(np.load(path, mmap_mode="r"), cb.co_betweenness(graph))
    row(name, seconds, max(peaks), same)


def dask() -> None:
    from distributed import Client

    heading("graph", "two workers", "two threads", "ratio")
    name, _ = _middling()
    graph = graphs.load(name, 16_000)
    options = {"host": "127.0.0.1", "dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **options):
        workers = best_of(2, lambda: distributed.co_betweenness(graph).sum().compute())
    threads = best_of(2, lambda: cb.co_betweenness(graph, n_jobs=2).matrix.sum())
    row(name, workers, threads, workers / threads)


def scaling() -> None:
    heading("vertices, at mean degree 6", "seconds", "ns per n·m", "matrix MB", "peak MB")
    for n in (2000, 20_000):
        seconds, peak = in_process(f"g = graphs.load('scale-free', {n})", "cb.co_betweenness(g)", 3)
        row(n, seconds, seconds * 1e9 / (3 * n * n), n * n * 8e-6, peak)


def indexing() -> None:
    """A matrix of more than 2^31 entries, against igraph and the sum identity."""
    random.seed(1)
    graph = igraph.disjoint_union([igraph.Graph.Barabasi(470, 2) for _ in range(100)])
    graph = graph.permute_vertices(np.random.default_rng(1).permutation(47_000).tolist())
    result = cb.co_betweenness(graph, dtype=np.float32)
    close = partial(np.testing.assert_allclose, rtol=1e-5)
    close(result.matrix.diagonal(), graph.betweenness())
    total = sum(count * (d - 1) ** 2 for d, _, count in graph.path_length_hist().bins())
    close(result.matrix.sum(dtype=float), total)
    last = graph.subcomponent(46_999)
    close(result.matrix[np.ix_(last, last)], cb.co_betweenness(graph, nodes=last))
    print(f"\n{result.matrix.size:,} entries are right")


if __name__ == "__main__":
    runs = routes, top, million, coverage, disk, dask, scaling, indexing
    sections = {run.__name__: run for run in runs}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
