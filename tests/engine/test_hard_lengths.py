"""Ties, zero and tiny lengths, and more paths than a float can count."""

import random
from dataclasses import replace
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pytest
from cases import LENGTHS, assert_close, compute, random_case, shared_case, to_igraph
from hypothesis import given
from hypothesis import strategies as st
from reference import Case

import cobetweenness as cb
from cobetweenness.engine import core

SQUARE = [(0, 1), (1, 2), (0, 3), (3, 2)]


@pytest.mark.parametrize(
    ("lengths", "expected"),
    [
        ([0.1, 0.2, 0.15, 0.15], [1, 0.5, 0, 0.5]),
        ([1e-12, 1e-12, 1e-12, 2e-12], [1, 1, 0, 0]),
        ([10**12, 10**12, 10**12, 10**12 + 1], [1, 1, 0, 0]),
        ([0, 1, 1, 1], [1, 1, 0, 0]),
        ([1e-12, 1, 1, 1], [1, 1, 0, 0]),
        ([1e308, 1e308, 1e308, 1.5e308], [1, 1, 0, 0]),
        ([5e-324, 5e-324, 5e-324, 1e-323], [1, 1, 0, 0]),
    ],
)
def test_square(kernel, lengths, expected):
    case = Case(4, SQUARE, [Fraction(str(x)) for x in lengths])
    assert compute(case, weight=lengths).betweenness.tolist() == expected
    for of_edges in (False, True):
        assert_close(compute(case, of_edges, weight=lengths), case.matrix(of_edges))


def test_zero_length_connectors_of_a_road_network():
    case = shared_case("friedrichshain.csv.gz", directed=True)
    assert case.lengths.count(0) == 184
    for of_edges in (False, True):
        assert_close(compute(case, of_edges), case.matrix(of_edges))


@given(
    seed=st.integers(0, 999),
    n=st.integers(2, 40),
    directed=st.booleans(),
    tiny=st.integers(12, 300),
)
def test_tiny_lengths_beside_ordinary_ones_act_as_written(use_kernel, seed, n, directed, tiny):
    case = random_case(seed, n, [Fraction(1, 10**tiny), 1, Fraction(3, 2), 0], directed=directed)
    for of_edges in (False, True):
        expected = case.matrix(of_edges)  # it is slow, so all kernels share it
        for name in core.available():
            use_kernel(name)
            assert_close(compute(case, of_edges), expected)


@given(seed=st.integers(0, 999), n=st.integers(2, 70), directed=st.booleans())
def test_lengths_of_all_magnitudes_count_no_path_twice(kernel, seed, n, directed):
    """Each pair sends one unit, so a vertex's edges carry what passes, starts and ends there."""
    case, rng = random_case(seed, n, directed=directed), random.Random(seed)
    lengths = [10 ** rng.uniform(-rng.choice([1, 13, 30]), 0) for _ in case.edges]
    vertices, edges = (compute(case, of_edges, weight=lengths) for of_edges in (False, True))
    for result in (vertices, edges):
        assert np.array_equal(result.matrix, result.matrix.T)
        assert (result.matrix <= result.betweenness * (1 + 1e-9)).all()
    reach = np.isfinite(to_igraph(case).distances()) & ~np.eye(n, dtype=bool)
    ends = (reach.sum(0) + reach.sum(1)) / (1 if directed else 2)
    carried = np.bincount(np.ravel(case.edges).astype(int), np.repeat(edges.betweenness, 2), n)
    assert_close(carried, 2 * vertices.betweenness + ends, 1e-9)


@pytest.mark.parametrize("unit", [1, 1e-9, 1609.344, 1e15])
def test_order_of_edges_and_unit_do_not_matter(unit):
    case = random_case(5, 40, LENGTHS[6])
    order = random.Random(1).sample(range(len(case.edges)), len(case.edges))
    shuffled = replace(
        case,
        edges=[case.edges[i] for i in order],
        lengths=[float(case.lengths[i]) * unit for i in order],
    )
    assert_close(compute(shuffled), case.matrix())
    assert_close(compute(shuffled, True), case.matrix(True)[order][:, order])


def diamonds(count):
    return nx.Graph(
        edge
        for joint in range(0, 3 * count, 3)
        for side in (joint + 1, joint + 2)
        for edge in ((joint, side), (side, joint + 3))
    )


@pytest.mark.parametrize("weight", [None, lambda u, v, data: 0.1])
def test_more_paths_than_a_float_can_count(weight):
    graph = diamonds(1100)
    result = cb.co_betweenness(graph, weight)
    assert result[1650, 1650] == pytest.approx(2_722_501, rel=1e-12)
    assert result[3, 3297] == pytest.approx(3 * 3, rel=1e-12)
    assert result[1, 3299] == pytest.approx(1 / 4, rel=1e-12)
    assert np.isfinite(result.matrix).all()
    edges = cb.edge_co_betweenness(graph, weight, edges=[(0, 1), (3299, 3300)])
    assert edges[(0, 1), (3299, 3300)] == pytest.approx(1 / 4, rel=1e-12)
    assert cb.set_co_betweenness(graph, [1, 1651, 3299], weight) == pytest.approx(1 / 8)
    assert cb.best_group(graph, 1, weight).value == pytest.approx(2_722_501)


def test_a_cutoff_between_hops():
    graph = cb.datasets.karate()
    assert not cb.co_betweenness(graph, cutoff=1.5).matrix.any()
    assert np.array_equal(cb.edge_co_betweenness(graph, cutoff=1.5), np.eye(78))


def test_a_cutoff_includes_a_distance_that_ties_with_it():
    assert cb.co_betweenness(nx.path_graph(3), [0.1, 0.2], cutoff=0.3)[1, 1] == 1


def grid_in_hundredths(side, directed):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    graph = igraph.Graph(side**2 + 1, list(grid.edges), directed=directed)  # one is isolated
    return graph, np.random.default_rng(1).integers(1, 200, graph.ecount())


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", [np.float32, "Float32"])
def test_float32_lengths_keep_their_ties_with_a_zone_or_without_cycles(directed, kind):
    graph, hundredths = grid_in_hundredths(110, directed)
    sources, lengths = (
        range(0, 110**2, 500),
        pytest.importorskip("pandas").Series(hundredths / 100).astype(kind),
    )
    expected = graph.edge_betweenness(weights=hundredths.tolist(), sources=sources)
    found = cb.flows(graph, lengths, sources=sources, no_through=[110**2])
    assert_close(found.edges, expected, 1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_short_links_keep_their_ties_beside_many_long_ones(directed):
    """All lengths together would swallow the short ones, but no path has so many."""
    edges = [(0, 1), (1, 2), (0, 2), *((2, v) for v in range(3, 3000))]
    lengths = [1e-3, 1000.5, 1000.501, *(1000.5 + v for v in range(3, 3000))]
    graph = igraph.Graph(edges, directed=directed)
    found = cb.flows(graph, lengths, demand={(0, 2): 4}, no_through=[9])
    assert found.vertices[1] == (2 if directed else 1)


def test_the_sweeps_agree_about_float32_ties():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 4), (1, 3), (4, 5), (3, 4)], directed=True)
    lengths = np.float32([100.5, 1, 1, 1, 1, 1.00001])
    assert cb.co_betweenness(graph, lengths, sources=[0]).matrix[4].tolist() == [0, 1, 1, 0, 1, 0]
    assert list(cb.flows(graph, lengths, sources=[0], through=[4]).vertices.values())[3] == 0


@pytest.mark.parametrize(
    "lengths",
    [
        [1 / 3, 1 / 7, 5 / 21, 5 / 21],
        [12345.67, 0.01, 12345.6, 0.08],
        [np.float32(7) * np.float32(0.1), 0.1, 0.4, 0.4],
        [1e-9, 2e-9, 1.5e-9, 1.5e-9],
        [2**0.5, 3**0.5, 3**0.5, 2**0.5],
    ],
)
def test_a_float32_stands_for_the_simplest_number_that_rounds_to_it(lengths):
    assert cb.co_betweenness(igraph.Graph(SQUARE), np.float32(lengths))[1, 1] == 0.5


def test_a_float32_cutoff_is_taken_as_the_lengths_are():
    found = cb.co_betweenness(nx.path_graph(3), np.float32([0.3, 0.4]), cutoff=np.float32(0.7))
    assert found[1, 1] == 1
