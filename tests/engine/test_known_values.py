"""Published values and identities, and the host libraries' own diagonals."""

import networkx as nx
import numpy as np
import pytest
from cases import assert_close, cases, compute, shared_case, shared_rows, to_igraph, to_networkx
from hypothesis import given
from pytest import approx

import cobetweenness as cb

igraph = pytest.importorskip("igraph")


@pytest.fixture(params=["networkx", "igraph"])
def through(request):
    """The vertex result by the method of each library, with labels as text."""
    cb.register()

    def run(graph, weight=None):
        graph = nx.relabel_nodes(graph, str)
        if request.param == "igraph":
            graph = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        return graph.co_betweenness(weight)

    return run


def test_karate(through):
    result = through(cb.datasets.karate())
    assert result.top(1) == [("1", "32", approx(51.345238))]
    assert result["1", "34"] == approx(38.980952)
    assert result["1", "1"] == approx(231.071429)
    alone = list(nx.isolates(result.to_networkx()))
    assert len(alone) == 14
    assert {v: result[v, v] for v in alone if result[v, v]} == approx({"5": 1 / 3, "11": 1 / 3})


def test_strike(through):
    result = through(nx.Graph(shared_rows("strike.csv")))
    assert result["Bob", "Norm"] == approx(105.5)
    assert result["Alejandro", "Bob"] == approx(57)
    assert result["Alejandro", "Norm"] == approx(30)
    assert (result.betweenness == 0).sum() == 7
    assert result["Wendle", "Wendle"] == 0
    assert result.conditional()["Ultrecht", "Russ"] == approx(9 / 26)
    assert result.conditional()["Russ", "Ultrecht"] == approx(9 / 182)


def test_abilene(through):
    result = through(cb.datasets.abilene(), "weight")
    components = list(nx.connected_components(result.to_networkx()))
    assert {"Seattle"} in components
    assert {"Houston", "Atlanta", "Washington"} in components
    assert result["Houston", "Washington"] == 0
    assert result.top(1) == [("Kansas City", "Indianapolis", 15)]
    assert result.conditional()["Sunnyvale", "Los Angeles"] == approx(1 / 2)
    assert result.conditional()["Los Angeles", "Sunnyvale"] == approx(1 / 7)


def test_karate_edges():
    top = cb.edge_co_betweenness(cb.datasets.karate()).top(1)
    assert top == [((1, 32), (26, 32), approx(15.027778))]


def test_karate_groups():
    graph = cb.datasets.karate()
    assert cb.set_co_betweenness(graph, [1, 32, 34]) == approx(9.745238)
    assert cb.group_betweenness(graph, [1, 32, 34]) == approx(326.473810)
    for normalized in (False, True):
        matrix = cb.co_betweenness(graph, normalized=normalized)
        for pair in [(1, 32), (3, 33), (5, 11)]:
            assert cb.set_co_betweenness(graph, pair, normalized=normalized) == approx(matrix[pair])


def test_groups_that_networkx_has_got_wrong():
    path = nx.path_graph(4, nx.DiGraph)
    assert [cb.group_betweenness(path, [v]) for v in path] == [0, 2, 2, 0]
    assert cb.group_betweenness(path, [0, 2]) == 1
    graph = nx.Graph([(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (2, 3), (2, 4), (3, 4), (4, 5)])
    assert cb.group_betweenness(graph, {0, 1, 2}) == 0


def test_sioux_falls_with_its_trips():
    case = shared_case("siouxfalls.csv", directed=True)
    trips = {(int(s), int(t)): float(x) for s, t, x in shared_rows("siouxfalls-trips.csv")}
    result = compute(case, True, demand=trips)
    assert result.betweenness @ np.array(case.lengths, float) == approx(3_176_000)
    assert case.edges[result.betweenness.argmax()] == (15, 9)
    assert result[(15, 9), (15, 9)] == approx(28_200)
    assert result[(14, 18), (18, 16)] == approx(12_700)


@given(case=cases(options=()))
def test_diagonals_equal_those_of_the_host_library(case):
    case.lengths = case.lengths and [1 + int(20 * x) % 3 for x in case.lengths]
    graph = to_igraph(case)
    expected = graph.betweenness(weights=case.lengths or None)
    assert_close(cb.co_betweenness(graph, case.lengths).betweenness, expected)
    expected = graph.edge_betweenness(weights=case.lengths or None)
    assert_close(cb.edge_co_betweenness(graph, case.lengths).betweenness, expected)

    graph, weight = to_networkx(case), "length" if case.lengths else None
    for normalized in (False, True):
        options = {"weight": weight, "normalized": normalized}
        for ends in (False, True):
            expected = nx.betweenness_centrality(graph, endpoints=ends, **options)
            result = cb.co_betweenness(graph, endpoints=ends, **options)
            assert_close(result.betweenness, list(expected.values()))
        expected = nx.edge_betweenness_centrality(graph, **options)
        result = cb.edge_co_betweenness(graph, **options)
        assert_close(result.betweenness, [expected[edge] for edge in result.labels])


def sum_over_distances(graph, function):
    bins = graph.path_length_hist().bins()
    return sum(count * function(distance) for distance, _, count in bins)


@pytest.mark.parametrize(
    "name", ["polblogs", "power", "airfoil", "wiki-vote", "pgp", "goldcoast", "austin"]
)
def test_real_networks_agree_with_igraph(name):
    case = shared_case(f"{name}.csv.gz", name in ("wiki-vote", "goldcoast", "austin"))
    graph, lengths = to_igraph(case), case.lengths and [float(x) for x in case.lengths]
    result = cb.co_betweenness(graph, lengths)
    assert_close(result.betweenness, graph.betweenness(weights=lengths), 1e-9)
    by_hops = cb.co_betweenness(graph) if lengths else result
    assert_close(by_hops.matrix.sum(), sum_over_distances(graph, lambda d: (d - 1) ** 2), 1e-9)


@pytest.mark.parametrize("shape", [[70, 70], [1500], [9, 9, 9]])
def test_lattices_meet_the_sum_identities(shape):
    graph = igraph.Graph.Lattice(shape, circular=False)
    result = cb.co_betweenness(graph)
    assert_close(result.betweenness, graph.betweenness(), 1e-9)
    assert_close(result.matrix.sum(), sum_over_distances(graph, lambda d: (d - 1) ** 2), 1e-9)
    total = cb.edge_co_betweenness(graph).matrix.sum()
    assert_close(total, sum_over_distances(graph, lambda d: d**2), 1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_sources_scattered_over_a_mesh_agree_with_igraph(kernel, directed):
    """A batch's roots then lie far apart, which the search for meshes does not expect."""
    graph = igraph.Graph.Lattice([60, 60], circular=False, directed=directed)
    sources, chosen = list(range(0, 3600, 97)), list(range(5, 3600, 41))
    result = cb.co_betweenness(graph, sources=sources)
    assert_close(result.betweenness, graph.betweenness(sources=sources), 1e-9)
    distances = np.array(graph.distances(sources))
    inner = distances[np.isfinite(distances) & (distances > 0)] - 1
    assert_close(result.matrix.sum(), (inner**2).sum() / (1 if directed else 2), 1e-9)
    few = cb.co_betweenness(graph, sources=sources, nodes=chosen)
    assert_close(few, result.matrix[np.ix_(chosen, chosen)], 1e-9)
