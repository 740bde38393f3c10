"""Ties, zero and tiny lengths, and more paths than a float can count."""

import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from cases import LENGTHS, assert_close, compute, random_case, shared_case, to_igraph
from hypothesis import given
from hypothesis import strategies as st
from reference import Case

import cobetweenness as cb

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
def test_tiny_lengths_beside_ordinary_ones_act_as_written(kernel, seed, n, directed, tiny):
    case = random_case(seed, n, [Fraction(1, 10**tiny), 1, Fraction(3, 2), 0], directed=directed)
    for of_edges in (False, True):
        assert_close(compute(case, of_edges), case.matrix(of_edges))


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
