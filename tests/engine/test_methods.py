"""Each special method against the definition, and against an oracle on larger graphs."""

import random

import igraph
import numpy as np
import pytest
from cases import (
    arguments,
    assert_close,
    cases,
    compute,
    random_case,
    to_igraph,
)
from forcing import CHOICES, MIXES, mid_size_case
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle

import cobetweenness as cb
from cobetweenness.engine import distances, top
from cobetweenness.engine.methods import Methods, forced
from cobetweenness.engine.traffic import Demand

METHODS = [(name, x) for name in Methods._fields for x in CHOICES.get(name, [True, False])]


@settings(max_examples=2 * settings().max_examples)
@given(case=cases(), of_edges=st.booleans(), methods=MIXES)
def test_any_mix_of_methods_equals_the_reference(kernel, case, of_edges, methods):
    with forced(**methods):
        assert_close(compute(case, of_edges), case.matrix(of_edges))


@pytest.mark.parametrize(("method", "choice"), METHODS)
def test_each_method_equals_the_oracle_under_any_options(method, choice):
    for seed in range(max(2, settings().max_examples // 10)):
        case = mid_size_case(seed, method)
        oracle, rng = Oracle(case), random.Random(seed)
        edges, vertex = rng.sample(range(len(case.edges)), 12), rng.randrange(case.n)
        with forced(**{"direct": False, method: choice}):
            vertices, of_edges = compute(case), compute(case, True)
            row = cb.flows(to_igraph(case), through=[vertex], **arguments(case)).vertices
        chosen = [vertex, *vertices.betweenness.argsort()[-5:]]
        assert_close(vertices.matrix[chosen], oracle.vertex_rows(chosen), 1e-9)
        assert_close(row, vertices.matrix[vertex], 1e-9)
        assert_close(of_edges.matrix[np.ix_(edges, edges)], oracle.edge_square(edges), 1e-9)
        for result in (vertices, of_edges):
            assert np.array_equal(result.matrix, result.matrix.T)
            assert (result.matrix <= result.betweenness * (1 + 1e-9)).all()


@given(case=cases(sizes=[5, 9, 17]))
def test_the_oracle_equals_the_reference(case):
    oracle, edges = Oracle(case), range(min(len(case.edges), 9))
    assert_close(oracle.vertex_rows(range(case.n)), case.matrix(), 1e-9)
    assert_close(oracle.edge_square(edges), case.matrix(True)[: len(edges), : len(edges)], 1e-9)


class Lopsided(Demand):
    """A new kind of demand, which says nothing of shortcuts."""

    def rows(self, sources):
        return (sources[:, None] % 3) * (1.0 + np.arange(self.n) % 5)


@pytest.mark.parametrize("directed", [False, True])
def test_a_kind_of_demand_that_says_nothing_gets_no_shortcut(monkeypatch, directed):
    monkeypatch.setattr(top, "_FIRST_ROWS", 2)
    case, kind = random_case(7, 120, directed=directed), Lopsided(120)
    graph, matrix = to_igraph(case), kind.rows(np.arange(120))
    case.options["demand"] = dict(np.ndenumerate(matrix))
    expected = Oracle(case).vertex_rows(range(120))
    with forced(fold=True, mirror=True):
        assert_close(cb.co_betweenness(graph, demand=kind), expected, 1e-9)
        found = [pair.value for pair in cb.top_pairs(graph, 400, demand=kind)]
        group = cb.best_group(graph, 2, exact=True, demand=kind)
    assert_close(found, np.sort(np.triu(expected, 1), None)[:-401:-1], 1e-9)
    assert group.value == pytest.approx(cb.group_betweenness(graph, group.nodes, demand=matrix))


@pytest.mark.parametrize("method", CHOICES["distances"])
def test_a_forced_method_is_the_one_used(monkeypatch, method):
    plan, plans = distances._plan, []
    monkeypatch.setattr(distances, "_plan", lambda *given: plans.append(plan(*given)) or plans[-1])
    with forced(distances=method):
        cb.co_betweenness(igraph.Graph.Ring(9), [1] * 9)
    assert ("heap" if not plans else "elimination" if plans[0].climbs else "rounds") == method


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
