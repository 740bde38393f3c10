"""Random cases, and the means to hand them to the package."""

import csv
import gzip
import random
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st
from reference import Case

import cobetweenness as cb

DATA = Path(__file__).parents[3] / "shared" / "data"
STORED = Path(__file__).parents[1] / "data"  # what earlier releases wrote

# Around 32 lanes and two batches; past 64 vertices, leaves are folded.
SIZES = [*range(11), 7, 8, 12, 16, 17, 31, 32, 33, 63, 64, 65, 70]
LENGTHS = [
    None,
    None,
    [1, 2, 3],
    [0, 1, 1, 2],
    [0],
    [Fraction(i, 20) for i in (2, 3, 4, 6)],
    [Fraction(1, 3), Fraction(1, 7), Fraction(10, 21), 0],
    [10**12, 10**12 + 1, 2 * 10**12],
    [Fraction(i, 10**12) for i in (1, 2, 3)],
]


def random_case(seed, n, palette=None, options=(), directed=False, merge=False):
    rng = random.Random(seed)
    edges = [(v, rng.randrange(v)) for v in range(1, n) if rng.random() < 0.9]
    extra = rng.choice([n // 4, n, 2 * n, 6 * n if n < 40 else n])
    edges += [(rng.randrange(n), rng.randrange(n)) for _ in range(extra)]
    edges += rng.sample(edges, len(edges) // 10)
    edges = [edge[:: rng.choice([1, -1])] for edge in edges]
    rng.shuffle(edges)
    pairs = [(s, t) for s in range(n) for t in range(n)]
    chosen = {
        "endpoints": True,
        "cutoff": rng.choice([0, 1, 2, Fraction(3, 2), 3, 5]) * max(palette or [1]),
        "sources": set(rng.sample(range(n), rng.randint(0, n))),
        "targets": set(rng.sample(range(n), rng.randint(0, n))),
        "demand": {pair: rng.randrange(5) for pair in rng.sample(pairs, len(pairs) // 2)},
    }
    lengths = palette and [rng.choice(palette) for _ in edges]
    chosen["no_through"] = set(rng.sample(range(n), n // 4))
    return Case(n, edges, lengths, directed, merge, {name: chosen[name] for name in options})


OPTIONS = ("endpoints", "cutoff", "sources", "targets", "demand", "no_through")


def cases(sizes=SIZES, options=OPTIONS):
    return st.builds(
        random_case,
        st.integers(0, 2**32),
        st.sampled_from(sizes),
        st.sampled_from(LENGTHS),
        st.just(()) | st.sets(st.sampled_from(options)).map(sorted) if options else st.just(()),
        st.booleans(),
        st.booleans(),
    )


def to_igraph(case):
    igraph = pytest.importorskip("igraph")
    return igraph.Graph(case.n, case.edges, directed=case.directed)


def to_networkx(case):
    """An edge's key is its position in the case."""
    graph = nx.empty_graph(case.n, nx.MultiDiGraph if case.directed else nx.MultiGraph)
    for key, (u, v) in enumerate(case.edges):
        graph.add_edge(u, v, key, **({"length": case.lengths[key]} if case.lengths else {}))
    return graph


def arguments(case, of_edges=False):
    options = {"weight": case.lengths, "parallel_edges": "merge" if case.merge else "distinct"}
    return options | {k: v for k, v in case.options.items() if not of_edges or k != "endpoints"}


def compute(case, of_edges=False, **more):
    function = cb.edge_co_betweenness if of_edges else cb.co_betweenness
    return function(to_igraph(case), **arguments(case, of_edges) | more)


def assert_close(actual, expected, rtol=1e-11):
    """With no absolute tolerance, so that zeros must be exact."""
    np.testing.assert_allclose(np.asarray(actual), expected, rtol=rtol, atol=0)


def shared_file(name):
    if not (DATA / name).exists():
        pytest.skip(f"{name} is other people's data, and ../shared/data is absent")
    return DATA / name


def shared_rows(name):
    with (gzip.open if name.endswith(".gz") else open)(shared_file(name), "rt") as file:
        return list(csv.reader(file))[1:]


def shared_case(name, directed=False):
    rows = shared_rows(name)
    edges = [(int(row[0]), int(row[1])) for row in rows]
    lengths = [Fraction(row[2]) for row in rows] if len(rows[0]) > 2 else None
    return Case(max(map(max, edges)) + 1, edges, lengths, directed)
