"""sparse=True: the same values, and everything that a result can do with them."""

import pickle
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import arguments, assert_close, cases, compute, to_igraph
from forcing import MIXES, mid_size_case
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from routes import random_streets
from scipy import sparse

import cobetweenness as cb
from cobetweenness.cli import flat_pairs
from cobetweenness.engine import memory
from cobetweenness.engine.methods import forced


@given(case=cases(), of_edges=st.booleans(), methods=MIXES, rng=st.randoms(use_true_random=False))
def test_it_equals_the_reference(kernel, case, of_edges, methods, rng):
    expected, chosen = case.matrix(of_edges), {}
    if rng.random() < 0.3:
        rows = rng.sample(range(len(expected)), len(expected) // 2)
        expected, chosen = expected[np.ix_(rows, rows)], {"edges" if of_edges else "nodes": rows}
    with forced(**methods):
        found = compute(case, of_edges, sparse=True, **chosen)
    matrix = found.matrix
    assert isinstance(matrix, sparse.csr_array) and matrix.has_canonical_format
    assert matrix.nnz == np.count_nonzero(expected) and not (matrix != matrix.T).nnz
    assert_close(matrix.toarray(), expected)
    assert (found.betweenness == matrix.diagonal()).all()


@pytest.mark.parametrize("seed", range(12))
def test_it_equals_the_dense_matrix_on_larger_graphs_with_any_threads(seed):
    case = mid_size_case(seed)
    more = [{}, {"k": 40, "seed": 1, "normalized": True}, {"demand": cb.Gravity(decay=0.01)}][
        seed % 3
    ]
    for of_edges in (False, True):
        one, two = (compute(case, of_edges, sparse=True, n_jobs=n, **more).matrix for n in (1, 2))
        assert not (one != two).nnz
        assert_close(one.toarray(), compute(case, of_edges, **more).matrix)


@pytest.mark.parametrize("seed", range(8))
def test_small_components_beside_a_large_one_finish_in_one_sweep(kernel, seed):
    rng = random.Random(seed)
    sizes = [rng.choice([2, 3, 5, 9, 14, 32, 33]) for _ in range(60)] + [150]
    parts = [nx.gnm_random_graph(n, rng.randint(n - 1, 2 * n), rng) for n in sizes]
    graph = nx.disjoint_union_all(rng.sample(parts, len(parts)))
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 4) for edge in graph.edges}, "length")
    some, n = rng.sample(list(graph), 300), len(graph)
    options = [
        {}, {"endpoints": True}, {"cutoff": 3}, {"no_through": some[:40]}, {"targets": some},
        {"nodes": some}, {"demand": cb.Gravity(decay=0.3)},
        {"demand": np.random.default_rng(seed).random((n, n)) + 1},
    ][seed]  # fmt: skip
    for weight in (None, "length"):
        found = cb.co_betweenness(graph, weight, sparse=True, **options).matrix
        with forced(keep_dags=False):
            general = cb.co_betweenness(graph, weight, sparse=True, **options).matrix
        assert found.nnz == general.nnz
        assert_close(found.toarray(), general.toarray())
        assert_close(found.toarray(), cb.co_betweenness(graph, weight, **options).matrix)


@settings(max_examples=20)
@given(st.integers(0, 2**32), cases(sizes=[3, 9]))
def test_it_goes_with_turns_and_routers(seed, case):
    town = random_streets(seed, 12)
    names = list(map(town.name, range(len(town.edges))))
    found = cb.edge_co_betweenness(town.graph(), edges=names, sparse=True, **town.arguments())
    assert_close(found, town.matrix())
    case.options["split"] = "hops"
    assert_close(cb.co_betweenness(to_igraph(case), sparse=True, **arguments(case)), case.matrix())


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("form", ["raw", "standardized", "conditional"])
def test_a_result_does_all_that_a_dense_one_does(form, dtype):
    graph = nx.gnm_random_graph(60, 70, seed=1, directed=form == "conditional")
    both = [cb.co_betweenness(graph, cutoff=4, dtype=dtype, sparse=x) for x in (False, True)]
    dense, found = (x if form == "raw" else getattr(x, form)() for x in both)
    found, close = pickle.loads(pickle.dumps(found)), {"rtol": 1e-6}
    assert isinstance(found.matrix, sparse.csr_array) and found.matrix.dtype == dtype
    assert_close(found.matrix.toarray(), dense.matrix, **close)
    assert_close(found.to_pandas(), dense.matrix, **close)
    assert_close(found.to_scipy(0.31).toarray(), dense.to_scipy(0.31).toarray(), **close)
    (u, v, value), *_ = top = dense.top(20)
    assert [x[:2] for x in found.top(20)] == [x[:2] for x in top]
    assert found[u, v] == pytest.approx(value)
    assert_close(found.row(u), dense.row(u), **close)
    assert list(found.to_networkx(0.31).edges) == list(dense.to_networkx(0.31).edges)
    assert found.to_igraph().get_edgelist() == dense.to_igraph().get_edgelist()
    for kind in ("network", "heatmap"):
        titles = {x.plot(Figure().add_subplot(), kind=kind).get_title() for x in (dense, found)}
        assert len(titles) == 1
    assert len(found.explore().html) == pytest.approx(len(dense.explore().html), rel=1e-3)
    if form == "raw":
        assert_close(found.predict({u: 9}), dense.predict({u: 9}), 1e-5)
        assert found.best_predictors(3).nodes == dense.best_predictors(3).nodes
        assert_close(found.spectrum(2)[0], dense.spectrum(2)[0], 1e-5)


def test_a_graph_whose_dense_matrix_would_not_fit():
    path = nx.path_graph(120_000)
    with pytest.raises(MemoryError, match="sparse=True"):
        cb.co_betweenness(path, cutoff=3)
    found = cb.co_betweenness(path, cutoff=3, sparse=True)
    assert (found[5, 5], found[5, 6], found[5, 7], found.top(1)) == (3, 1, 0, [(1, 2, 1)])
    assert found.standardized().row(5)[6] == pytest.approx(1 / 3)
    with pytest.raises(MemoryError, match=r"Use \.matrix"):
        np.asarray(found)


def test_the_command_tries_this_route_where_the_dense_one_does_not_fit(run):
    Path("long.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(120_000)))
    out = run("long.txt --sources 0 --targets 3 --measure standardized --format csv").out
    assert out.splitlines()[1:] == ["1,2,1.0"]
    assert "a .csv does not" in run("long.txt --cutoff 3 -o all.npz", 1).err


def test_what_it_refuses(monkeypatch):
    with pytest.raises(ValueError, match="sparse=True does not go with out="):
        cb.co_betweenness(nx.path_graph(3), sparse=True, out="matrix.npy")
    with pytest.warns(UserWarning, match="no standard errors"):
        cb.co_betweenness(nx.path_graph(3), sparse=True, nodes=[1], k=2)
    monkeypatch.setattr(memory, "free_memory", lambda: 10**6)
    with pytest.raises(MemoryError, match="a smaller cutoff"):
        cb.co_betweenness(nx.path_graph(1500), sparse=True)


def test_the_command_takes_this_route_where_it_is_better(run, monkeypatch):
    routes, measure = [], flat_pairs.co_betweenness
    monkeypatch.setattr(
        flat_pairs, "co_betweenness", lambda *x, **y: routes.append(y["sparse"]) or measure(*x, **y)
    )
    Path("long.csv").write_text("from,to\n" + "".join(f"{v},{v + 1}\n" for v in range(2500)))
    Path("cut.csv").write_text(
        "from,to\n" + "".join(f"{v},{v + 1}\n" for v in range(2500) if v % 4)
    )
    run("long.csv")
    assert "1,2,1.0" in run("long.csv --cutoff 3 --format csv -o pairs.graphml").out
    assert "2,3,0.5" in run("cut.csv --format csv --measure standardized").out
    assert routes == [False, True, True]
