"""The pair table and the corridors, against listing every path."""

import pickle
from contextlib import contextmanager
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from cases import LENGTHS, OPTIONS, arguments, cases, random_case, shared_file, to_igraph
from findings import corridor_rows, pair_rows
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import cobetweenness as cb
from cobetweenness.engine import corridors, sparse, top
from cobetweenness.engine.methods import forced

SIZES = [*range(10), 12, 17, 33, 40]


@contextmanager
def tiny_blocks(are_wanted=True):
    """So that a small graph takes many blocks, and the corridors' pool runs dry."""
    with pytest.MonkeyPatch.context() as patch:
        if are_wanted:
            patch.setattr(top, "_FIRST_ROWS", 2)
            patch.setattr(top, "_BYTES", 8000)
            patch.setattr(corridors, "_POOLED_PER_BLOCK", 5)
            patch.setattr(corridors, "_CHECKED_AT_FIRST", 2)
        yield


def assert_rows(table, expected):
    assert list(zip(table["u"], table["v"], strict=True)) == [row[:2] for row in expected]
    found = np.array([table[name] for name in table.columns[2:]]).T
    np.testing.assert_allclose(found, np.array(expected, float).reshape(-1, 10)[:, 2:], rtol=1e-9)


def check_table(case, of_edges, count, steps):
    if of_edges:
        case = replace(case, options={k: v for k, v in case.options.items() if k != "endpoints"})
    least = steps * max(case.lengths or [1])
    expected, graph = pair_rows(case, of_edges, least)[:count], to_igraph(case)
    options = arguments(case) | {"edges": of_edges}
    assert_rows(cb.pair_table(graph, count, min_distance=least, **options), expected)
    named = [sorted(row[:2]) for row in expected[::-3]]
    assert_rows(cb.pair_table(graph, pairs=named, **options), expected[::-3])


def check_corridors(case, count):
    found = cb.corridors(to_igraph(case), count, **arguments(case, of_edges=True))
    expected = corridor_rows(case, count)
    assert [((x.u, x.v), set(x.edges)) for x in found] == [(x[0], x[4]) for x in expected]
    for corridor, (_, load, travel, share, edges) in zip(found, expected, strict=True):
        assert corridor[2:6] == approx(tuple(map(float, (load, travel / load, travel, share))))
        assert len(corridor.edges) == len(edges) and corridor.u in case.edges[corridor.edges[0]]


def without_near_ties(case):
    """Lengths of 10¹² and 10¹² + 1 give travels that tie, by the ranking's rule."""
    return not case.lengths or max(case.lengths) < 10**12


@given(
    cases(SIZES).filter(without_near_ties),
    st.booleans(),
    st.sampled_from([None, 1, 7]),
    st.integers(0, 2),
    st.booleans(),
)
def test_every_column_is_as_defined(case, of_edges, count, steps, is_tiny):
    with tiny_blocks(is_tiny):
        check_table(case, of_edges, count, steps)


@given(cases(SIZES).filter(without_near_ties), st.sampled_from([1, 4, 99]), st.booleans())
def test_corridors_are_as_defined(case, count, is_tiny):
    with tiny_blocks(is_tiny):
        check_corridors(case, count)


@pytest.mark.parametrize("seed", range(6))
def test_both_on_graphs_large_enough_for_the_shortcuts(seed, kernel):
    options = OPTIONS[seed % 6 :: 4] if seed else ()
    case = random_case(seed, 75, LENGTHS[seed % 3 + 1], options, directed=seed % 2, merge=seed > 3)
    methods = {"distances": ["heap", "rounds", "elimination"][seed // 2], "fold": True}
    methods["mirror"] = seed != 3
    with tiny_blocks(), forced(**methods):
        check_table(case, False, 30, 1)
        check_corridors(case, 6)


@pytest.mark.parametrize("seed", range(8))
def test_a_table_split_at_hops_or_taken_from_the_sparse_matrix(seed, monkeypatch):
    case = random_case(seed, 40, [1, 2], ["cutoff", "demand"][: seed % 3], directed=seed % 2)
    check_table(replace(case, options=case.options | {"split": "hops"}), seed > 4, 9, seed % 2)
    monkeypatch.setattr(sparse, "_SMALL", 0)
    monkeypatch.setattr(sparse, "_MOSTLY_ZEROS", 2)
    check_table(case, seed > 4, 9, seed % 2)


def test_pairs_of_edges_obey_turns():
    roads = nx.DiGraph([(0, 1), (1, 2), (1, 3), (3, 2)])
    table = cb.pair_table(roads, None, edges=True, turns={((0, 1), (1, 2)): np.inf})
    rows = zip(table["u"], table["v"], table["value"], table["distance"], strict=True)
    assert list(rows) == [((0, 1), (1, 3), 2, 0), ((0, 1), (3, 2), 1, 1), ((1, 3), (3, 2), 1, 0)]


def test_the_options_that_scale_or_restrict():
    path = nx.path_graph("abcdef")
    assert cb.pair_table(path, 1, normalized=True)["value"] == approx([4 / 10])
    among = cb.pair_table(path, nodes=["e", "b", "a"])
    assert (among["u"].tolist(), among["v"].tolist(), among["value"].tolist()) == (
        ["b"],
        ["e"],
        [1],
    )
    sampled = cb.pair_table(path, 1, k=3, seed=1)
    assert sampled.is_estimate and sampled["value"] == approx(
        [cb.top_pairs(path, 1, k=3, seed=1)[0][2]]
    )
    assert cb.corridors(path, 1, normalized=True)[0][2:6] == approx((6 / 15, 2, 12 / 15, 12 / 35))
    apart = cb.pair_table(nx.Graph([(1, 2), (3, 4)]), pairs=[(4, 1)])
    assert [apart[x][0] for x in ("u", "value", "distance", "u_first")] == [4, 0, np.inf, 0.5]


def test_known_values_of_the_karate_club():
    club = cb.datasets.karate()
    table = cb.pair_table(club, 2, min_distance=2)
    assert (table["v"].tolist(), table["value"]) == ([34, 33], approx([38.980952, 23.078571]))
    first, second = cb.corridors(club, 2)
    assert (*first[:3], first.travel, len(first.edges)) == approx((1, 34, 53.08254, 106.165079, 8))
    assert second[:5] == approx((1, 17, 29, 2, 58))


def test_known_values_of_real_networks():
    advice = cb.pair_table(cb.read_graph(shared_file("lazega-advice.csv")))
    assert (advice["u"][0], advice["v"][0]) == ("39", "56")
    assert (advice["value"][0], advice["u_first"][0]) == approx((118.154139, 0.998022))
    assert (advice["u_first"] > 0.9).sum() == 18
    roads = cb.read_graph(shared_file("tntp/SiouxFalls_net.tntp"))
    trips = cb.read_demand(shared_file("tntp/SiouxFalls_trips.tntp"), roads)
    found = cb.corridors(roads, 3, "free_flow_time", demand=trips)
    assert [(x.u, x.v) for x in found] == [("10", "16"), ("10", "11"), ("8", "16")]
    assert [x.travel for x in found] == approx([225_200, 201_500, 151_000])


def test_a_corridor_is_named_by_its_main_streets():
    streets = nx.path_graph(6, nx.DiGraph)
    for (u, v), name, km in zip(streets.edges, "ABBCD", [1, 2, 2, 0.1, 5], strict=True):
        streets[u][v].update(name=f"{name} Street", km=km)
    found = cb.corridors(streets, 1, "km", demand={(0, 5): 1})
    assert found.names == ["B Street, D Street"]
    assert found.to_pandas().loc[0, "length"] == approx(10.1)


def test_both_pickle_and_show_as_tables():
    club = nx.relabel_nodes(cb.datasets.karate(), {1: "<Hi>"})
    table, found = cb.pair_table(club, 3), cb.corridors(club, 2)
    again = pickle.loads(pickle.dumps(table))
    assert again.to_pandas().equals(table.to_pandas())
    assert pickle.loads(pickle.dumps(found)) == found
    for result in (again, found):
        assert "&lt;Hi&gt;" in result._repr_html_() and "<Hi>" in str(result)
        assert "routes by hops" in repr(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": -1}, "count must be"),
        ({"min_distance": "far"}, "min_distance must be"),
        ({"min_distance": np.inf}, "min_distance must be finite"),
        ({"pairs": (1, 2)}, "pairs must be a list of pairs"),
        ({"pairs": [(1, 1)]}, "one vertex twice"),
        ({"pairs": [(1, 99)]}, "99 in pairs"),
        ({"edges": True, "nodes": [1]}, "nodes"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        cb.pair_table(cb.datasets.karate(), **options)
