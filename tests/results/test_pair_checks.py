"""Stability, significance and comparison, against their definitions and the null model itself."""

import pickle
import random
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pytest
from cases import shared_file
from pytest import approx

import cobetweenness as cb
from cobetweenness.adapters import adapt, rewiring
from cobetweenness.engine import perturbing, top

CLUB = cb.datasets.karate()


def test_known_values_of_the_karate_club():
    table = cb.pair_table(CLUB, 3).stability(runs=400, seed=1).significance(399, seed=1)
    assert table["in_top"][0] == approx(0.88, abs=0.05)
    assert table["expected"][0] == approx(3.7, abs=0.8)
    assert table["p_value"][0] < 0.03


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("of_edges", [False, True])
def test_stability_measures_each_changed_graph(monkeypatch, directed, of_edges):
    """The graphs are caught as they are made, and measured again with the whole matrix."""
    graph = igraph.Graph.from_networkx(nx.gnm_random_graph(70, 170, 1, directed))
    lengths, made = np.random.default_rng(1).integers(1, 4, 170), []
    change = perturbing.with_edges_changed
    monkeypatch.setattr(
        perturbing, "with_edges_changed", lambda *x: made.append(change(*x)) or made[-1]
    )
    monkeypatch.setattr(top, "_FIRST_ROWS", 4)
    table = cb.pair_table(graph, 6, lengths, edges=of_edges, min_distance=2 - of_edges)
    found, values, in_top = table.stability(0.1, 0.05, runs=9, seed=0), [], []
    pairs = list(zip(table["u"], table["v"], strict=True))
    for run in made:
        assert (len(run.closed), len(run.tails)) == (17, 178)
        ends = np.column_stack([run.tails, run.heads])
        assert igraph.Graph(70, ends.tolist(), directed).is_simple()
        ends[run.closed] = 0
        changed = igraph.Graph(70, ends.tolist(), directed)
        matrix = (cb.edge_co_betweenness if of_edges else cb.co_betweenness)(changed, run.lengths)
        values.append([matrix[pair] for pair in pairs])
        apart = cb.pair_table(changed, None, run.lengths, edges=of_edges, min_distance=2 - of_edges)
        is_top = apart["value"] > apart["value"][5] * (1 - 1e-12)
        best = set(map(frozenset, zip(apart["u"][is_top], apart["v"][is_top], strict=True)))
        in_top.append([frozenset(pair) in best for pair in pairs])
    assert np.array([found["low"], found["high"]]) == approx(np.percentile(values, [5, 95], axis=0))
    assert found["in_top"] == approx(np.mean(in_top, axis=0))
    assert "low" not in table.columns


def test_noise_breaks_ties_but_leaves_the_distance_alone():
    diamond = nx.DiGraph([(0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (4, 5)])
    table = cb.pair_table(diamond, 1, pairs=[(1, 2), (1, 4)], min_distance=2)
    found = table.stability(0, noise=0.3, runs=60, seed=0)
    assert (found["low"].tolist(), found["high"].tolist()) == ([0, 1], [2, 1])
    assert found["in_top"].tolist() == [0, 1]


@pytest.mark.parametrize("method", ["stability", "significance"])
def test_a_seed_repeats_on_any_threads_and_after_pickling(method):
    state, tables = random.getstate(), [cb.pair_table(CLUB, 5, n_jobs=n) for n in (1, 2)]
    tables.append(pickle.loads(pickle.dumps(tables[0])))
    first, *others = (getattr(x, method)(runs=8, seed=4).to_pandas() for x in tables)
    assert all(first.equals(other) for other in others)
    assert not first.equals(getattr(tables[0], method)(runs=8, seed=5).to_pandas())
    assert random.getstate() == state


@pytest.mark.parametrize("directed", [False, True])
def test_random_graphs_keep_degrees_and_lengths(directed):
    simple = nx.gnm_random_graph(30, 80, 2, directed)
    graph = igraph.Graph(30, [*simple.edges, (3, 3), next(iter(simple.edges))], directed)
    given = adapt(graph).edge_list(range(1, 83))
    for made in rewiring.rewired(given, 3, np.random.default_rng(0)):
        own = igraph.Graph(30, list(zip(made.tails, made.heads, strict=True)), directed)
        assert own.is_simple() and len(set(own.get_edgelist()) & set(simple.edges)) < 40
        for mode in ("in", "out"):
            assert own.degree(mode=mode) == igraph.Graph.from_networkx(simple).degree(mode=mode)
        assert sorted(made.lengths) == list(range(1, 81)) != made.lengths.tolist()


def test_graphs_of_the_null_model_are_rarely_significant():
    """With 19 runs a p-value of 0.05 is the least there is, so 10 of 200 are expected."""
    given, rng = adapt(CLUB).edge_list(None), np.random.default_rng(7)
    n_significant = 0
    for made in rewiring.rewired(given, 200, rng):
        graph = igraph.Graph(34, list(zip(made.tails, made.heads, strict=True)))
        n_significant += cb.pair_table(graph).significance(19, seed=rng)["p_value"].min() <= 0.05
    assert 0 < n_significant <= 20


def test_a_planted_pair_of_brokers_is_found():
    halves = nx.disjoint_union(*(nx.random_regular_graph(4, 20, seed) for seed in (1, 2)))
    halves.add_edges_from([("a", v) for v in range(3)] + [("b", v) for v in range(20, 23)])
    halves.add_edges_from((end, middle) for end in "ab" for middle in "xy")
    table = cb.pair_table(halves, 3, min_distance=2).significance(99, seed=0)
    assert (table["u"][0], table["v"][0], table["p_value"][0]) == ("a", "b", 0.01)


def test_given_null_graphs_are_matched_by_label():
    path = nx.path_graph("abcde")
    null = [
        nx.path_graph("edcba"),
        nx.path_graph("acbde"),
        nx.star_graph("cabde"),
        nx.path_graph("abcd"),
    ]
    found = cb.pair_table(path, 2).significance(null=null)
    assert found["expected"].tolist() == [(2 + 2 + 0 + 1) / 4, (2 + 1 + 0 + 0) / 4]
    assert found["p_value"].tolist() == [3 / 5, 3 / 5]
    of_edges = cb.pair_table(path, pairs=[(("a", "b"), ("b", "c"))], edges=True)
    assert of_edges.significance(null=iter(null))["expected"].tolist() == [(3 + 0 + 0 + 2) / 4]


def test_a_comparison_lists_the_pairs_of_both():
    before, after = nx.path_graph("abcde"), nx.path_graph("fedbxa")
    found = cb.pair_table(before, 2).compare(cb.pair_table(after, 3)).to_pandas()
    assert (found.u + found.v).tolist() == ["bc", "cd", "db", "ed", "bx"]
    nan = np.nan
    np.testing.assert_allclose(found.value, [2, 2, 1, 0, nan])
    np.testing.assert_allclose(found.other_value, [nan, nan, 4, 3, 3])
    np.testing.assert_allclose(found.change, [nan, nan, 4 / 15 - 1 / 10, 3 / 15, nan])


def test_edges_are_compared_by_their_ends_across_libraries():
    first = igraph.Graph(4, [(0, 1), (1, 2), (2, 3)])
    second = nx.Graph([("3", "2"), ("2", "1"), ("1", "0"), ("3", "4")])
    found = cb.pair_table(first, None, edges=True).compare(cb.pair_table(second, 0, edges=True))
    assert (found["value"].tolist(), found["other_value"].tolist()) == ([2, 2, 1], [3, 4, 2])
    assert "low" in found.stability(0.4, runs=2).columns


@pytest.mark.parametrize(("strength", "n_shared"), [(None, 1), ("3", 8)])
def test_two_worms(strength, n_shared):
    worms = [
        cb.read_graph(shared_file(f"worm-{i}.csv"), directed=True, strength=strength)
        for i in (7, 8)
    ]
    first, second = (cb.pair_table(worm, 20, strength and "1/3") for worm in worms)
    assert len(first.compare(second)) == 40 - n_shared


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("stability", {"drop": 10}, "drop must be a number from 0 to 1"),
        ("stability", {"drop": 0}, "no run would change"),
        ("stability", {"add": 50}, "only 483 pairs have none"),
        ("stability", {"runs": 0}, "runs must be"),
        ("stability", {"seed": "x"}, "seed must be"),
        ("significance", {"null": CLUB}, "null must be a list of graphs"),
        ("significance", {"null": []}, "null holds no graph"),
        ("significance", {"null": [nx.karate_club_graph()]}, "has the vertex 0"),
        ("compare", {"other": CLUB}, "other must be a PairTable"),
        ("compare", {"other": cb.pair_table(CLUB, edges=True)}, "pairs of edges"),
    ],
)
def test_bad_arguments_are_named(method, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(cb.pair_table(CLUB, 2), method)(**options)


def test_added_edges_can_fill_a_graph():
    graph = adapt(nx.path_graph(5)).edge_list(None)
    full = perturbing.with_edges_changed(graph, 0, 1.5, np.random.default_rng(0))
    assert sorted(zip(full.tails, full.heads, strict=True)) == list(combinations(range(5), 2))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"endpoints": True}, "without endpoints against with endpoints"),
        ({"weight": "km"}, "routes by hops against routes by km"),
        ({"directed": False}, "directed against undirected"),
        ({"cutoff": 3}, "no cutoff against a cutoff of 3"),
        ({"normalized": True}, "not normalized against normalized"),
        ({"split": "hops"}, "ties split among paths against ties split at each hop"),
        ({"demand": {(0, 4): 2}, "min_distance": 2}, None),
    ],
)
def test_tables_that_were_measured_differently_get_a_warning(recwarn, options, said):
    path = nx.DiGraph((i, i + 1, {"km": 2}) for i in range(4))
    cb.pair_table(path).compare(cb.pair_table(path, **options))
    expected = [f"the two tables were measured differently: {said}"] if said else []
    assert [str(x.message) for x in recwarn] == expected


@pytest.mark.parametrize("count", [0, 3])
@pytest.mark.parametrize(("order", "expected"), [("abcde", 1), ("edcba", 0)])
def test_a_comparison_shows_a_reversed_order(count, order, expected):
    first, second = (nx.path_graph(x, nx.DiGraph) for x in ("abcde", order))
    found = cb.pair_table(first, count).compare(cb.pair_table(second))
    assert found["u_first"].tolist() == [1] * 3
    assert found[found.columns[-1]].tolist() == found["other_u_first"].tolist() == [expected] * 3


@pytest.mark.parametrize("options", [{"min_distance": 2}, {"nodes": ["b", "d"]}])
def test_a_table_as_pairs_keeps_its_rivals(options):
    path = nx.path_graph("abcde")
    table = cb.pair_table(path, 1, **options)
    null = [nx.path_graph("abcd")] * 19  # only the adjacent b and c share a path
    assert cb.pair_table(path, pairs=table).significance(null=null)["p_value"] == [0.05]
    anew = cb.pair_table(path, pairs=table, min_distance=0, nodes=list(path))
    assert anew.significance(null=null)["p_value"] == [1]


def test_too_few_runs_get_a_warning(recwarn):
    cb.pair_table(CLUB, 1).significance(19)
    assert not recwarn
    with pytest.warns(cb.CoBetweennessWarning, match="no p-value can be below 0.0526"):
        cb.pair_table(CLUB, 1).significance(18)


def test_one_vertex_has_no_pairs_among_itself():
    with pytest.raises(ValueError, match="partners"):
        cb.pair_table(CLUB, nodes=[1])
