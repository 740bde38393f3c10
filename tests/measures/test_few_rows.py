"""Partners and predictions without the matrix, and the choice of a sparse matrix."""

import networkx as nx
import numpy as np
import pytest
from cases import OPTIONS, arguments, assert_close, random_case, to_igraph

import cobetweenness as cb
from cobetweenness.engine import memory
from cobetweenness.measures import rows


@pytest.mark.parametrize("seed", range(12))
def test_partners_are_a_row_of_the_definition(seed):
    case = random_case(seed, 70, [1, 2, 3], OPTIONS[seed % 3 :: 3], directed=seed % 2 == 0)
    graph, matrix = to_igraph(case), case.matrix()
    loads = matrix.diagonal()
    node = int(loads.argmax())
    divisors = {"raw": 1, "conditional": loads[node], "standardized": np.sqrt(loads[node] * loads)}
    for measure, divisor in divisors.items():
        expected = np.divide(matrix[node], divisor, out=np.zeros(70), where=matrix[node] > 0)
        assert_close(cb.partners(graph, node, measure=measure, **arguments(case)), expected)


@pytest.mark.parametrize("matrix_up_to", [0, 99])
def test_a_prediction_is_the_same_with_and_without_the_matrix(monkeypatch, matrix_up_to):
    monkeypatch.setattr(rows, "_MATRIX_UP_TO", matrix_up_to)
    path = nx.path_graph("abcde")  # b has a mean of 3, and shares 2 with c and 1 with d
    assert_close(cb.predict(path, {"b": 6}), [0, 6, 6, 4, 0])
    assert_close(cb.predict(path, {"b": 1}, normalized=True) * np.full(5, 6), [0, 6, 6, 4, 0])
    assert_close(cb.predict(path, {("b", "a"): 8}, edges=True), [8, 9, 8, 5])
    assert_close(cb.predict(path, {}), [0, 3, 4, 3, 0])


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="measure must be 'raw', 'standardized' or 'conditional'"):
        cb.partners(nx.path_graph(3), 1, measure="plain")
    with pytest.raises(KeyError, match="unknown vertex 7 in measured"):
        cb.predict(nx.path_graph(3), {7: 1})


def test_auto_keeps_a_matrix_sparse_if_it_is_mostly_zeros_or_does_not_fit(monkeypatch):
    path = nx.path_graph(2100)
    assert isinstance(cb.co_betweenness(nx.path_graph(9), sparse="auto").matrix, np.ndarray)
    near = cb.co_betweenness(path, cutoff=4, sparse="auto")
    assert (near.matrix.format, near[50, 51]) == ("csr", 3)
    monkeypatch.setattr(memory, "free_memory", lambda: 35e6)
    assert cb.co_betweenness(path, sources=[0], targets=[9], sparse="auto")[3, 4] == 0.5
    with pytest.raises(MemoryError):
        cb.co_betweenness(path, sparse="auto")
