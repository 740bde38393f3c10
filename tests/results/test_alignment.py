"""NumPy refuses results whose labels do not line up, and takes all others as arrays."""

from collections import deque

import dask.array as da
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cobetweenness as cb

PATH = nx.path_graph("abcde")
SHUFFLED = nx.Graph(["cd", "ab", "de", "bc"])
MEASURES = [
    cb.co_betweenness,
    cb.edge_co_betweenness,
    lambda graph: cb.flows(graph).vertices,
    lambda graph: cb.flows(graph).edges,
]
FUNCTIONS = [
    np.subtract,
    np.allclose,
    np.array_equal,
    np.dot,
    lambda a, b: np.corrcoef(a, y=b),
    lambda a, b: np.stack([a, b]),
    lambda a, b: np.concatenate(deque([a, b])),
    lambda a, b: np.block([[a], [b]]),
    lambda a, b: np.where(np.asarray(a) > 3, a, b),
]


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("function", FUNCTIONS)
def test_only_labels_in_another_order_are_refused(measure, function):
    first, same, other = map(measure, (PATH, nx.cycle_graph("abcde"), SHUFFLED))
    same = same if len(same) == len(first) else measure(PATH.copy())
    expected = function(np.asarray(first), np.asarray(same))
    np.testing.assert_array_equal(function(first, same), expected)
    np.testing.assert_array_equal(function(first, np.asarray(same)), expected)
    with pytest.raises(ValueError, match=r"goes by position.*pair_table\(G\).compare.*to_pandas"):
        function(first, other)


def test_an_undirected_edge_is_the_same_in_either_direction():
    rows = pd.DataFrame({"source": list("abc"), "target": list("bcd")})
    turned = rows.rename(columns={"source": "target", "target": "source"})
    assert np.allclose(cb.flows(rows).edges, cb.flows(turned).edges)
    with pytest.raises(ValueError, match="position 2 in one result and 0 in another"):
        np.allclose(cb.flows(rows).edges, cb.flows(turned[::-1]).edges)
    arcs = pd.DataFrame({"source": list("ab"), "target": list("ba")})
    with pytest.raises(ValueError, match="goes by position"):
        np.allclose(*(cb.flows(x, directed=True).edges for x in (arcs, arcs[::-1])))


def test_positions_stand_in_for_other_labels():
    club = cb.datasets.karate()
    matrix = nx.to_numpy_array(club, weight=None)
    for numbered in (matrix, igraph.Graph.from_networkx(club)):
        assert np.allclose(cb.co_betweenness(numbered), cb.co_betweenness(club))
        assert np.allclose(cb.flows(club).edges, cb.flows(numbered).edges)
        some = cb.co_betweenness(numbered, nodes=[0, 1]), cb.co_betweenness(club, nodes=[1, 2])
        assert np.allclose(*some)
    with pytest.raises(ValueError, match="the vertex 1 is at position 1 in one result and 0"):
        np.subtract(*(cb.co_betweenness(nx.path_graph(x)) for x in ([0, 1, 2], [1, 0, 2])))


def test_other_arrays_and_numbers_go_with_a_result(tmp_path):
    loads, expected = cb.flows(PATH).vertices, np.array([0, 3, 4, 3, 0])
    assert np.sum(loads) == np.add.reduce(loads) == 10
    assert np.multiply(loads, 2).tolist() == [0, 6, 8, 6, 0]
    for other in (expected, np.ma.array(expected), pd.Series(expected), da.from_array(expected)):
        assert np.allclose(other, loads) and np.allclose(loads, other)
        assert not np.asarray(np.subtract(loads, other)).any()
        assert not np.asarray(other - loads).any() and np.asarray(other == loads).all()
    np.savez(tmp_path / "both.npz", first=loads, second=cb.flows(SHUFFLED).vertices)
    with pytest.raises(TypeError):
        np.negative(expected, out=cb.co_betweenness(PATH))
