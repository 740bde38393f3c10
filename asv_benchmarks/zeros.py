"""The matrix with sparse=True, beside igraph's betweenness: python zeros.py [NAME ...]"""

import sys
from functools import partial

import igraph
import numpy as np
from suite import graphs
from timing import best_of, heading, in_process, in_turns, row

import cobetweenness as cb


def radius() -> None:
    heading("junctions", "igraph", "ours", "ratio", "non-zeros", "peak MB")
    for n in (20_000, 200_000):
        setup = f"g = graphs.streets({n})"
        call = "print(cb.co_betweenness(g, 'length', cutoff=800, sparse=True).matrix.nnz)"
        *_, entries, ours, peak = in_process(setup, call)
        graph = graphs.streets(n)
        theirs = best_of(1, partial(graph.betweenness, weights="length", cutoff=800))
        row(f"{graph.vcount():,}", theirs, ours, theirs / ours, entries, peak)


def components() -> None:
    heading("components of 10", "igraph, ms", "ours, ms", "ratio")
    some = graphs.load("500 components of 10")
    for graph in (some, igraph.disjoint_union([some] * 10)):
        ours = partial(cb.co_betweenness, graph, sparse=True)
        np.testing.assert_allclose(ours().betweenness, graph.betweenness())
        theirs, own = in_turns(50, graph.betweenness, ours)
        row(f"{graph.vcount() // 10:,}", theirs * 1e3, own * 1e3, theirs / own)


if __name__ == "__main__":
    sections = {run.__name__: run for run in (radius, components)}
    for chosen in sys.argv[1:] or sections:
        sections[chosen]()
