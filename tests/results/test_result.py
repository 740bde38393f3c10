import pickle

import networkx as nx
import numpy as np
import pytest
from cases import STORED, assert_close, cases, compute
from hypothesis import given

import cobetweenness as cb


@pytest.fixture
def path():
    """On a-b-c-d-e: B = 3, 4, 3 inside, C(b,c) = C(c,d) = 2 and C(b,d) = 1."""
    return cb.co_betweenness(nx.path_graph("abcde"))


@given(case=cases(range(12)))
def test_ratios_follow_their_formulas(case):
    raw, result = case.matrix(), compute(case)
    divisor = np.where(raw.diagonal() > 0, raw.diagonal(), np.inf)
    assert_close(result.conditional(), raw / divisor)
    assert_close(result.standardized(), raw / np.sqrt(np.outer(divisor, divisor)))
    assert np.array_equal(result.standardized().matrix.diagonal(), raw.diagonal() > 0)


def test_top_gives_non_zero_pairs_with_ties_in_label_order(path):
    assert path.top(99) == [("b", "c", 2), ("c", "d", 2), ("b", "d", 1)]
    assert path.top(0) == []
    assert path.conditional().top(3) == [("c", "b", 2 / 3), ("c", "d", 2 / 3), ("b", "c", 1 / 2)]


def test_bad_look_ups(path):
    with pytest.raises(KeyError, match="unknown vertex 'z'"):
        path["a", "z"]
    with pytest.raises(TypeError, match="two labels"):
        path["a"]
    with pytest.raises(KeyError, match="-1"):
        cb.co_betweenness(np.eye(3))[0, -1]
    with pytest.raises(KeyError, match="unknown edge"):
        cb.edge_co_betweenness(nx.DiGraph([(0, 1)]))[(1, 0), (0, 1)]


def test_exports(path):
    assert path.to_pandas().loc["b", "d"] == 1
    assert np.array_equal(path.to_scipy().toarray(), path.matrix)
    assert path.to_scipy(min_value=2).nnz == 7
    graph = path.to_networkx(min_value=2)
    assert list(graph.edges(data="weight")) == [("b", "c", 2), ("c", "d", 2)]
    assert dict(graph.nodes(data="betweenness")) == {"a": 0, "b": 3, "c": 4, "d": 3, "e": 0}
    assert list(path.conditional().to_networkx(0.6).edges) == [("b", "c"), ("d", "c")]
    arcs = path.conditional().to_igraph(0.6)
    assert arcs.is_directed()
    assert arcs.to_tuple_list(edge_attrs="weight") == [(1, 2, 2 / 3), (3, 2, 2 / 3)]
    assert arcs.vs["name"] == list("abcde")


def test_array_protocol(path):
    assert np.asarray(path) is path.matrix
    assert not np.shares_memory(np.array(path), path.matrix)


def stored_results():
    graph = pytest.importorskip("igraph").Graph.Ring(5, circular=False)
    graph.vs["name"] = list("abcde")
    return [
        cb.co_betweenness(graph).conditional(),
        cb.edge_co_betweenness(nx.path_graph("abc", nx.MultiGraph)),
        cb.co_betweenness(nx.cycle_graph(3), nodes=[0], k=2, seed=0),
    ]


@pytest.mark.parametrize("stored", [False, True], ids=["fresh", "format 1"])
def test_pickles_open(stored):
    file = STORED / "format-1.pickle"  # never write this file again
    data = file.read_bytes() if stored else pickle.dumps(stored_results())
    conditional, edges, estimate = pickle.loads(data)
    assert conditional["c", "b"] == conditional[2, 1] == 2 / 3
    assert conditional.betweenness.tolist() == [0, 3, 4, 3, 0]
    assert edges[("b", "a", 0), ("b", "c")] == 1
    assert repr(estimate).endswith("estimated from 2 sources>")
    assert estimate.standard_error.tolist() == [[0]]
