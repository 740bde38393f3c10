"""Whole matrices and groups against the reference, on every kernel."""

import random
from dataclasses import replace

import numpy as np
import pytest
from cases import (
    LENGTHS,
    SIZES,
    arguments,
    assert_close,
    cases,
    compute,
    random_case,
    to_igraph,
    to_networkx,
)
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import Case

import cobetweenness as cb
from cobetweenness.engine import core


@given(case=cases())
def test_matrices_equal_the_reference_and_are_symmetric(kernel, case):
    for of_edges in (False, True):
        result = compute(case, of_edges)
        assert_close(result, case.matrix(of_edges))
        assert np.array_equal(result.matrix, result.matrix.T)
        assert np.array_equal(result.betweenness, result.matrix.diagonal())


@settings(max_examples=settings().max_examples // 2)  # the reference is slow at this size
@given(case=cases([65, 70, 97], ("sources", "targets", "no_through")))
def test_folding_changes_nothing(case):
    assert_close(compute(case), case.matrix())


@given(case=cases(SIZES[:18]))
def test_networkx_multigraphs_equal_the_reference(case):
    graph, weight = to_networkx(case), {"weight": "length" if case.lengths else None}
    assert_close(cb.co_betweenness(graph, **arguments(case) | weight), case.matrix())
    result = cb.edge_co_betweenness(graph, **arguments(case, True) | weight)
    assert result.labels == list(graph.edges(keys=True))
    order = [key for _, _, key in result.labels]
    assert_close(result, case.matrix(True)[order][:, order])


@given(case=cases(SIZES[:18]), of_edges=st.booleans())
def test_directed_false_ignores_directions(case, of_edges):
    result = compute(replace(case, directed=True), of_edges, directed=False)
    assert_close(result, replace(case, directed=False).matrix(of_edges))


@given(case=cases(), of_edges=st.booleans())
def test_float32_is_the_same_to_its_precision(case, of_edges):
    result = compute(case, of_edges, dtype=np.float32)
    assert result.matrix.dtype == np.float32
    assert_close(result, case.matrix(of_edges), 1e-6)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("of_edges", [False, True])
def test_many_components_are_each_right(directed, of_edges):
    pieces = [random_case(i, 3 + i % 17, [1, 2], directed=directed) for i in range(60)]
    names = list(range(sum(piece.n for piece in pieces)))
    random.Random(0).shuffle(names)
    whole, start = Case(len(names), [], [], directed), 0
    for piece in pieces:
        whole.edges += [(names[start + u], names[start + v]) for u, v in piece.edges]
        whole.lengths += piece.lengths
        start += piece.n
    assert_close(compute(whole, of_edges), whole.matrix(of_edges))


@given(case=cases(SIZES[1:]), data=st.data())
def test_groups_equal_the_reference(kernel, case, data):
    members = data.draw(st.lists(st.integers(0, case.n - 1), min_size=1, max_size=4, unique=True))
    if case.paths and data.draw(st.booleans()):  # random sets seldom lie on one path
        members = list(max(case.paths, key=lambda path: len(path[0]))[0][1:5])
    for function, rule in ((cb.set_co_betweenness, all), (cb.group_betweenness, any)):
        value = function(to_igraph(case), members, **arguments(case))
        assert_close(value, float(case.group(members, rule)))


@given(case=cases([*SIZES[3:16], 33]), data=st.data())
def test_best_group_takes_the_best_vertex_at_each_step(kernel, case, data):
    candidates = data.draw(st.sets(st.integers(0, case.n - 1), min_size=3))
    group = cb.best_group(to_igraph(case), 3, candidates=candidates, **arguments(case))
    chosen, values = [], [0]
    for _ in range(3):
        offers = {v: case.group([*chosen, v], any) for v in sorted(candidates) if v not in chosen}
        chosen.append(max(offers, key=offers.get))
        values.append(float(offers[chosen[-1]]))
    assert group.nodes == chosen
    assert group.gains == pytest.approx(np.diff(values), abs=1e-9)
    assert_close(group.value, values[-1], 1e-9)


@pytest.mark.parametrize("palette", [None, LENGTHS[5]])
@pytest.mark.parametrize("of_edges", [False, True])
def test_bits_do_not_depend_on_threads_or_kernel(palette, of_edges, use_kernel):
    case = random_case(1, 900, palette)
    expected = compute(case, of_edges, n_jobs=1).matrix
    for n_jobs, name in enumerate(core.available(), 2):
        use_kernel(name)
        assert np.array_equal(compute(case, of_edges, n_jobs=n_jobs).matrix, expected)
