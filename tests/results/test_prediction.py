"""Prediction against an explicit routing matrix, which has a column for each path."""

import random

import networkx as nx
import numpy as np
import pytest
from cases import cases, compute, shared_file, shared_rows
from hypothesis import given
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness.results import prediction


def routing(case, of_edges):
    """Scaled so that the loads are their means plus this times independent unit noise."""
    meets = np.zeros((len(case.edges) if of_edges else case.n, len(case.paths)))
    inner = slice(None) if case.options.get("endpoints") else slice(1, -1)
    for path, (vertices, edges, _) in enumerate(case.paths):
        meets[list(edges if of_edges else vertices[inner]), path] = 1
    means = np.array([float(path[2]) for path in case.paths])
    return meets * np.sqrt(means), meets @ means


@given(case=cases([5, 8, 12]), of_edges=st.booleans(), seed=st.integers(0, 99))
def test_prediction_is_the_conditional_mean(case, of_edges, seed):
    rng, (spread, means) = random.Random(seed), routing(case, of_edges)
    chosen = rng.sample(range(len(means)), rng.randint(0, len(means)))
    loads = np.array([rng.uniform(0, 9) for _ in chosen])  # these may contradict each other
    noise = np.linalg.pinv(spread[chosen], 1e-7) @ (loads - means[chosen])
    found = compute(case, of_edges).predict(dict(zip(chosen, loads, strict=True)))
    np.testing.assert_allclose(np.asarray(found), means + spread @ noise, atol=1e-7)


def test_links_in_series_get_the_least_squares_answer(tmp_path):
    road = nx.path_graph(4, nx.DiGraph)
    result = cb.edge_co_betweenness(road, demand={(0, 3): 10}, out=tmp_path / "m.npy", dtype="f")
    assert result.predict({(0, 1): 12, (1, 2): 16})[2, 3] == pytest.approx(14)
    group = result.best_predictors(2)
    assert (group.gains, group.is_optimal) == (pytest.approx([1, 0]), True)


@given(case=cases([5, 8, 12]), of_edges=st.booleans())
def test_each_predictor_explains_most_of_what_is_left(case, of_edges):
    spread, means = routing(case, of_edges)
    if len(means) < 3 or not means.any():
        return

    def explained(chosen):
        return (
            (spread @ np.linalg.pinv(spread[chosen], 1e-7) @ spread[chosen]) ** 2
        ).sum() / means.sum()

    nodes, value, gains = compute(case, of_edges).best_predictors(3)
    for step in range(3):
        most = max(explained([*nodes[:step], other]) for other in range(len(means)))
        assert sum(gains[: step + 1]) == pytest.approx(most)
    assert value == pytest.approx(explained(nodes))


@pytest.mark.parametrize("dense_up_to", [0, 1000])
@pytest.mark.parametrize(
    "graph", [nx.grid_2d_graph(8, 8, True), nx.star_graph(60), nx.empty_graph(60)]
)
def test_the_spectrum_is_a_dense_solvers(monkeypatch, tmp_path, graph, dense_up_to):
    monkeypatch.setattr(prediction, "_DENSE_UP_TO", dense_up_to)
    result = cb.co_betweenness(graph, out=tmp_path / "m.npy")
    values, vectors = result.spectrum(7)
    np.testing.assert_allclose(values, np.linalg.eigvalsh(result.matrix)[:-8:-1], atol=1e-7)
    np.testing.assert_allclose(result.matrix @ vectors, vectors * values, atol=1e-6)
    np.testing.assert_allclose(vectors.T @ vectors, np.eye(7), atol=1e-9)


@pytest.mark.parametrize("form", ["standardized", "conditional"])
@pytest.mark.parametrize(
    ("method", "argument"), [("predict", {}), ("best_predictors", 1), ("spectrum", 1)]
)
def test_ratios_are_no_covariance(form, method, argument):
    result = getattr(cb.co_betweenness(nx.path_graph(4)), form)()
    with pytest.raises(ValueError, match=f"no meaning for the {form} form"):
        getattr(result, method)(argument)


def test_five_links_of_abilene_predict_the_next_week():
    graph = nx.empty_graph(12, nx.DiGraph)
    graph.add_weighted_edges_from(tuple(map(int, row)) for row in shared_rows("abilene-links.csv"))
    first, second = (np.loadtxt(shared_file(f"abilene-week{i}.txt.gz")) for i in (1, 2))
    result = cb.edge_co_betweenness(graph, "weight", demand=first.mean(axis=0).reshape(12, 12))
    routes = np.zeros((144, 30))
    for pair in range(144):
        paths = list(nx.all_shortest_paths(graph, *divmod(pair, 12), "weight"))
        for link in (link for path in paths for link in nx.utils.pairwise(path)):
            routes[pair, result.labels.index(link)] += 1 / len(paths)
    loads = second @ routes

    def error_left(links):
        columns = [result.labels.index(link) for link in links]
        measured = (dict(zip(links, row, strict=True)) for row in loads[:, columns])
        predicted = np.array([np.asarray(result.predict(x)) for x in measured])
        return ((predicted - loads) ** 2).sum() / ((result.betweenness - loads) ** 2).sum()

    busiest = [result.labels[i] for i in np.argsort(-result.betweenness)[:5]]
    assert round(error_left(result.best_predictors(5).nodes), 2) == 0.23
    assert round(error_left(busiest), 2) == 0.27
