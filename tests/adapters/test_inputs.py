"""Every form of graph, weight, label and demand; and the errors for bad ones."""

import copy
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import assert_close, random_case, to_igraph
from reference import Case
from scipy import sparse

import cobetweenness as cb

igraph = pytest.importorskip("igraph")

KITE = Case(
    5, [(0, 1), (0, 3), (1, 2), (2, 3), (2, 4)], [Fraction(x, 20) for x in (2, 3, 4, 3, 20)]
)


def kite(convert=float, names=range(5)):
    graph = nx.empty_graph(names)
    for (u, v), length in zip(KITE.edges, KITE.lengths, strict=True):
        graph.add_edge(names[u], names[v], length=convert(length))
    return graph


def assert_is_kite(graph, weight):
    assert_close(cb.co_betweenness(graph, weight), KITE.matrix())
    assert_close(cb.edge_co_betweenness(graph, weight), KITE.matrix(True))


@pytest.mark.parametrize(
    "convert",
    [
        Fraction,
        np.float64,
        np.longdouble,
        lambda x: Decimal(x.numerator) / x.denominator,
        lambda x: np.uint8(20 * x),
        lambda x: np.float32(20 * x),
        lambda x: int(x * 10**30),
    ],
)
def test_lengths_of_any_number_type(convert):
    assert_is_kite(kite(convert), "length")


def test_every_form_of_weight():
    lengths = np.array(KITE.lengths, float)
    lengths.flags.writeable = False
    strided = np.repeat(lengths, 2)[::2]
    for weight in (lengths, strided, lengths.astype(">f8"), tuple(lengths), pd.Series(lengths)):
        assert_is_kite(kite(), weight)
        assert_is_kite(to_igraph(KITE), weight)
    assert_is_kite(kite(), lambda u, v, data: data["length"])
    graph = kite()
    del graph[2][4]["length"]
    assert_is_kite(graph, "length")


def test_no_weight_counts_hops():
    graph = cb.datasets.abilene()
    expected = nx.betweenness_centrality(graph, normalized=False)
    assert_close(cb.co_betweenness(graph).betweenness, list(expected.values()))


@pytest.mark.parametrize(
    "convert",
    [np.array, np.asfortranarray, sparse.csr_array, sparse.coo_matrix, sparse.dok_array,
     sparse.lil_array, sparse.dia_array, lambda a: np.repeat(a, 2, 1)[:, ::2]],
)  # fmt: skip
def test_matrices(convert):
    matrix = convert(nx.to_numpy_array(kite(), weight="length"))
    assert_is_kite(matrix, True)
    assert cb.edge_co_betweenness(matrix).labels == KITE.edges
    assert_close(cb.co_betweenness(matrix, True, directed=True), 2 * KITE.matrix())


def test_an_asymmetric_matrix_is_directed_and_a_stored_zero_is_no_edge():
    matrix = sparse.csr_array(([1, 1, 0], ([0, 1, 0], [1, 2, 2])), (3, 3))
    assert cb.co_betweenness(matrix, True).betweenness.tolist() == [0, 1, 0]
    assert cb.co_betweenness(matrix, sources=[2]).betweenness.tolist() == [0, 0, 0]
    assert matrix.nnz == 3


def test_views_frozen_graphs_and_odd_labels():
    names = [(0, 1), "a", 2.5, frozenset(), 2**64]
    graph = kite(names=names)
    assert_is_kite(nx.freeze(graph.copy()), "length")
    graph.add_edges_from([("shortcut", (0, 1)), ("shortcut", 2**64)], length=0)
    view = nx.restricted_view(graph, ["shortcut"], [])
    assert_is_kite(view, "length")
    assert cb.co_betweenness(view, "length")["a", 2.5] == pytest.approx(KITE.matrix()[1, 2])
    edges = cb.edge_co_betweenness(view, "length")
    assert edges[("a", (0, 1)), (2**64, 2.5)] == pytest.approx(KITE.matrix(True)[0, 4])


def test_a_street_network_is_read_and_left_unchanged():
    case = random_case(3, 30, [Fraction(x, 10) for x in (101, 202, 303)], directed=True, merge=True)
    case.edges += [(0, 0), case.edges[0]]
    case.lengths += [5, case.lengths[0]]
    ids = [np.int64(9_000_000_000 + 7 * i) for i in range(case.n)]
    graph = nx.empty_graph(ids, nx.MultiDiGraph)
    edges = [
        (ids[u], ids[v], graph.add_edge(ids[u], ids[v], length=float(x), name=["High St"]))
        for (u, v), x in zip(case.edges, case.lengths, strict=True)
    ]
    before = copy.deepcopy(graph)
    assert_close(cb.co_betweenness(graph, "length"), case.matrix())
    assert_close(cb.edge_co_betweenness(graph, "length", edges=edges), case.matrix(True))
    assert nx.utils.graphs_equal(graph, before)
    with pytest.raises(KeyError, match="several edges"):
        cb.edge_co_betweenness(graph)[edges[0][:2], edges[1]]


def test_igraph_names_and_ids():
    graph = igraph.Graph.Ring(4, circular=False)
    graph.vs["name"] = list("abcd")
    result = cb.co_betweenness(graph, nodes=["c", 1])
    assert result.labels == ["c", "b"]
    assert result["b", "c"] == result[1, 2] == 1
    edges = cb.edge_co_betweenness(graph)
    assert edges.labels == [0, 1, 2]
    assert edges[0, 1] == edges[("b", "a"), (1, 2)] == 2
    for names in (list("aabc"), ["a", None, "b", "c"]):
        graph.vs["name"] = names
        assert cb.co_betweenness(graph).labels == [0, 1, 2, 3]


def test_every_form_of_demand():
    case = random_case(2, 9, options=["demand"], directed=True)
    dense = np.zeros((9, 9))
    for pair, amount in case.options["demand"].items():
        dense[pair] = amount
    whole = dense.astype(int)
    np.fill_diagonal(dense, np.nan)
    dense.flags.writeable = False
    for demand in (
        dense,
        whole.tolist(),
        np.asfortranarray(whole),
        whole.astype(object),
        sparse.coo_array(dense),
        sparse.dok_matrix(whole),
        pd.DataFrame(dense).iloc[::-1],
        pd.Series(case.options["demand"]),
    ):
        assert_close(cb.co_betweenness(to_igraph(case), demand=demand), case.matrix())


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_graphs(n):
    for graph in (nx.path_graph(n), igraph.Graph.Full(n), 1 - np.eye(n)):
        result = cb.co_betweenness(graph, normalized=True)
        assert np.array_equal(result, np.zeros((n, n)))
        assert result.top() == result.conditional().top() == cb.top_pairs(graph) == []
        assert result.standardized().to_scipy().shape == (n, n)
        assert np.array_equal(cb.edge_co_betweenness(graph), np.ones((n // 2, n // 2)))


@pytest.mark.parametrize(
    "bad", [-1, np.nan, np.inf, "3", None, 1j, [1], 10**400, Decimal("sNaN"), np.float32(-2)]
)
def test_a_bad_length_is_named_with_its_edge(bad):
    graph = kite()
    graph[2][3]["length"] = bad
    with pytest.raises(ValueError, match=r"edge \(2, 3\)") as error:
        cb.co_betweenness(graph, "length")
    assert str(bad) in str(error.value)
    with pytest.raises(ValueError, match=r"edge 3 \(2, 3\)"):
        cb.co_betweenness(igraph.Graph.from_networkx(graph), "length")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"G": [(0, 1)]}, TypeError, "not list"),
        ({"G": np.ones((2, 3))}, ValueError, "square"),
        ({"G": np.array([["a"]])}, TypeError, "real numbers"),
        ({"G": np.array([[0, np.nan], [1, 0]])}, ValueError, r"\(0, 1\) is nan"),
        ({"G": np.array([[0, -1], [1, 0]]), "weight": True}, ValueError, r"\(0, 1\) is -1"),
        ({"G": np.eye(2), "weight": "weight"}, TypeError, "for a matrix: True"),
        ({"G": sparse.coo_array((2**31, 2**31))}, ValueError, "limit"),
        ({"G": to_igraph(KITE), "weight": "x"}, ValueError, "attributes are: none"),
        ({"weight": "weight"}, ValueError, "'weight'.*'length'"),
        ({"weight": [1, 2]}, ValueError, "5 edges"),
        ({"weight": np.ones((5, 1))}, ValueError, "shape"),
        ({"weight": np.ma.masked_equal([1, 1, 2, 1, 1], 2)}, ValueError, r"\(1, 2\) is masked"),
        ({"weight": {(0, 1): 1}}, TypeError, "not dict"),
        ({"nodes": [9]}, KeyError, "unknown vertex 9 in nodes"),
        ({"nodes": [1, 1]}, ValueError, "1 is repeated"),
        ({"nodes": "ab"}, TypeError, "list of labels"),
        ({"sources": [[]]}, ValueError, "in sources"),
        ({"targets": 3}, TypeError, "targets"),
        ({"cutoff": -1}, ValueError, "cutoff"),
        ({"cutoff": np.nan}, ValueError, "cutoff"),
        ({"directed": "no"}, TypeError, "directed"),
        ({"parallel_edges": "sum"}, ValueError, "'distinct' or 'merge'"),
        ({"dtype": int}, TypeError, "float64 or float32"),
        ({"dtype": ">f8"}, TypeError, "float64 or float32"),
        ({"n_jobs": 0}, ValueError, "n_jobs"),
        ({"k": 0}, ValueError, "k must be at least 1"),
        ({"k": 6}, ValueError, "only 5 sources"),
        ({"k": 2.5}, TypeError, "whole number"),
        ({"k": 2, "seed": "x"}, ValueError, "seed"),
        ({"demand": np.ones((4, 5))}, ValueError, r"shape \(5, 5\)"),
        ({"demand": sparse.eye(4)}, ValueError, r"shape \(5, 5\)"),
        ({"demand": -np.eye(5, k=2)}, ValueError, "from 0 to 2 is -1"),
        ({"demand": sparse.eye(5, k=1) * np.nan}, ValueError, "from 0 to 1 is nan"),
        ({"demand": {(0, 1): "many"}}, ValueError, "from 0 to 1 is 'many'"),
        ({"demand": {(0, "x"): 1}}, ValueError, "unknown vertex 'x' in demand"),
        ({"demand": {0: {1: 2}}}, ValueError, "pairs"),
        ({"demand": 3}, TypeError, "matrix or a mapping"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        cb.co_betweenness(**{"G": kite()} | options)


def test_a_corrupt_sparse_matrix_is_refused():
    for kind, field in (("csr", "indices"), ("csc", "indices"), ("coo", "row"), ("coo", "col")):
        matrix = sparse.eye(3, k=1, format=kind)
        getattr(matrix, field)[0] = 10**8
        with pytest.raises(ValueError, match="ind"):
            cb.co_betweenness(matrix)


@pytest.mark.parametrize("function", [cb.set_co_betweenness, cb.group_betweenness])
@pytest.mark.parametrize(
    ("nodes", "message"), [([], "empty"), ([1, 1], "repeated"), ([7], "unknown")]
)
def test_bad_groups(function, nodes, message):
    with pytest.raises(ValueError, match=message):
        function(kite(), nodes)


def test_bad_group_sizes():
    with pytest.raises(ValueError, match="only 2 candidates"):
        cb.best_group(kite(), 3, candidates=[0, 1])
    with pytest.raises(ValueError, match="at least 1"):
        cb.best_group(kite(), 0)
