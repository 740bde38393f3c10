"""Each special method against the definition, and against the general method on larger graphs."""

import math

import igraph
import numpy as np
import pytest
from cases import LENGTHS, arguments, assert_close, cases, compute, random_case, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness.engine import distances, parts, sweeps

GENERAL = {(distances, "_FEWEST_SOURCES"): math.inf, (sweeps, "_MEMORY_BYTES"): 0}
ALWAYS = {(distances, "_FEWEST_SOURCES"): 0, (distances, "_DENSE"): math.inf}
METHODS = {
    "planned, with kept DAGs": {(parts, "_MOST_DIRECT"): 0},
    "elimination": ALWAYS | {(distances, "_MOST_LEVELS"): -1, (distances, "_LEAST_WORK"): 10**9},
    "rounds": ALWAYS | {(distances, "_MOST_LEVELS"): math.inf},
    "detours": ALWAYS | {(distances, "_DENSE"): 0},
}


def use(monkeypatch, method):
    for (module, name), value in method.items():
        monkeypatch.setattr(module, name, value)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=settings().max_examples // 2)
@given(case=cases(), of_edges=st.booleans())
def test_each_method_equals_the_reference(kernel, monkeypatch, method, case, of_edges):
    use(monkeypatch, METHODS[method])
    assert_close(compute(case, of_edges), case.matrix(of_edges))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("palette", [None, *LENGTHS[3:7], np.linspace(1, 9, 9973).tolist()])
def test_each_method_equals_the_general_one(kernel, monkeypatch, method, palette):
    """With ties, zero lengths, parallel edges, zones and several components."""
    for seed, options, directed in (
        (1, [], False),
        (2, ["no_through"], False),
        (3, ["no_through"], True),
        (4, [], True),
    ):
        case = random_case(seed, 330, palette, options, directed)
        selection = {"through_edges": [3], **arguments(case)}
        with monkeypatch.context() as patch:
            use(patch, GENERAL | {(parts, "_MOST_DIRECT"): 999})
            expected = compute(case), cb.flows(to_igraph(case), **selection).edges
        with monkeypatch.context() as patch:
            use(patch, METHODS[method])
            found = compute(case), cb.flows(to_igraph(case), **selection).edges
        assert_close(found[0], expected[0].matrix)
        assert_close(found[1], np.asarray(expected[1]))
        assert np.array_equal(found[0].matrix, found[0].matrix.T)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (igraph.Graph.Lattice([40, 40], circular=False), "elimination"),
        (igraph.Graph.Tree(2000, 4), "rounds"),
        (igraph.Graph.Ring(30) * 20, "heap"),
    ],
)
def test_the_method_follows_the_structure(monkeypatch, graph, expected):
    plan, plans = distances._plan, []
    monkeypatch.setattr(distances, "_plan", lambda *given: plans.append(plan(*given)) or plans[-1])
    lengths = np.random.default_rng(1).integers(1, 5, graph.ecount()).tolist()
    assert_close(cb.co_betweenness(graph, lengths).betweenness, graph.betweenness(weights=lengths))
    found = "heap" if not any(plans) else "elimination" if plans[0].climbs else "rounds"
    assert found == expected


def test_rounds_that_do_not_settle_give_way_to_the_heap(kernel):
    """All lie two hops apart, by a hub that is too far to be of use."""
    wheel = igraph.Graph.Ring(600, circular=False)
    wheel.add_vertex()
    wheel.add_edges((600, v) for v in range(600))
    found = cb.co_betweenness(wheel, [1] * 599 + [1000] * 600)
    assert found[100, 400] == 100 * 199


@pytest.mark.parametrize("diamonds", [14, 15, 16])
def test_counts_around_the_limit_of_sixteen_bits(kernel, diamonds):
    edges = [
        (3 * i + a, 3 * i + b) for i in range(diamonds) for a, b in ((0, 1), (0, 2), (1, 3), (2, 3))
    ]
    found = cb.co_betweenness(igraph.Graph(edges), demand={(0, 3 * diamonds): 8})
    assert found[1, 3 * diamonds - 1] == 1


@pytest.mark.parametrize("n", [300, 512, 643])
def test_the_transpose_at_any_width(kernel, n):
    """On a path, the paths through i and j > i are those from before i to after j."""
    i, j = np.ogrid[:n, :n]
    expected = np.minimum(i, j) * (n - 1 - np.maximum(i, j))
    path = igraph.Graph.Ring(n, directed=True, circular=False)
    assert np.array_equal(cb.co_betweenness(path).matrix, expected)
