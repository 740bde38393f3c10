"""Equilibria, against Wardrop's condition by SciPy's Dijkstra, and against published flows."""

import math
import pickle
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import assert_close, shared_file
from pytest import approx
from scipy.sparse.csgraph import dijkstra

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.measures import congested

pytestmark = pytest.mark.filterwarnings("ignore:.*have no path")


def braess(**options):
    graph = nx.DiGraph([(1, 3), (1, 4), (3, 2), (3, 4), (4, 2)])
    free, alpha = [1e-8, 50, 50, 10, 1e-8], [1e9, 0.02, 0.02, 0.1, 1e9]
    return graph, cb.equilibrium(
        graph, free, {(1, 2): 6}, 1, alpha=alpha, beta=1, **{"gap": 1e-9} | options
    )


def town(seed, directed):
    """With parallel edges, a loop, edges of no length, and some one-way streets."""
    rng = np.random.default_rng(seed)
    ends = np.array(
        igraph.Graph.Lattice(
            [9, 9], circular=False, directed=directed, mutual=directed
        ).get_edgelist()
    )
    ends = np.vstack([ends[rng.random(len(ends)) < 0.9], ends[:5], [[3, 3]]])
    free, capacity = rng.integers(0, 9, len(ends)), rng.uniform(20, 90, len(ends))
    demand = rng.integers(0, 4, (81, 81)) * (rng.random((81, 81)) < 0.1)
    return igraph.Graph(81, ends.tolist(), directed), ends, free, capacity, demand


def least_total(ends, lengths, demand, directed, zones):
    """What the trips would travel if each took its shortest path."""
    matrix = np.full((81, 81), np.inf)
    np.minimum.at(matrix, tuple(ends.T), lengths + 1e-300)
    matrix, total = matrix if directed else np.minimum(matrix, matrix.T), 0
    for s in range(81):
        own = matrix.copy()
        own[[v for v in zones if v != s]] = np.inf
        far = dijkstra(np.ma.masked_invalid(own), indices=s)
        total += demand[s] @ np.where(far < np.inf, far, 0)
    return total if directed else total / 2


@pytest.mark.parametrize("seed", range(4))
def test_no_trip_has_a_quicker_route_and_the_mix_gives_the_loads(seed):
    directed, zones = seed > 0, [0, 40, 41][:seed]
    graph, ends, free, capacity, demand = town(seed, directed)
    found = cb.equilibrium(graph, free, demand, capacity, no_through=zones)
    loads, lengths = np.asarray(found.loads), np.asarray(found.lengths)
    assert lengths == approx(free * (1 + 0.15 * (loads / capacity) ** 4))
    assert found.total_length == approx(loads @ lengths)
    gap = 1 - least_total(ends, lengths, demand, directed, zones) / found.total_length
    assert gap == approx(found.gap, abs=1e-9) and gap <= 1e-4 and found.iterations > 3
    again = pickle.loads(pickle.dumps(found))
    assert_close(cb.edge_co_betweenness(graph, again).betweenness, loads, 1e-9)
    assert_close(cb.flows(graph, found, demand=demand, no_through=zones).edges, loads, 1e-9)
    assert np.array_equal(
        cb.equilibrium(graph, free, demand, capacity, no_through=zones, n_jobs=1).loads, loads
    )


def test_a_turn_penalty_counts_in_the_choice_of_route():
    """10 + x + 3 = 20 on the way by a, so 7 go there."""
    roads = nx.DiGraph(["sa", "st", "at"])
    how = {"alpha": [0.1, 0, 0], "beta": 1, "gap": 1e-9}
    found = cb.equilibrium(
        roads, [10, 20, 0], {("s", "t"): 30}, 1, turns={(("s", "a"), ("a", "t")): 3}, **how
    )
    assert list(found.loads.values()) == approx([7, 23, 7])
    assert cb.flows(roads, found).edges["s", "a"] == approx(7)


def test_bends_on_an_undirected_graph():
    """The way by a turns 90 degrees, for 9; so 10 + x + 9 = 25, of the 15 trips that count."""
    roads = nx.Graph(["sa", "st", "at"])
    nx.set_node_attributes(roads, {"s": (1e3, 0), "a": (2e3, 1e3), "t": (3e3, 0)}, "pos")
    found = cb.equilibrium(
        roads, [10, 25, 0], {("s", "t"): 30}, 1, alpha=[0.1, 0, 0], beta=1, bend=0.1
    )
    assert found.loads["s", "a"] == approx(6) == cb.flows(roads, found).edges["s", "a"]


@pytest.mark.parametrize(
    "demand", [None, cb.Between([0, 0, 1, 1, 2]), cb.Gravity([1, 2, 3, 4, 5], constrained=True)]
)
def test_demands_by_rule(demand):
    ring = nx.cycle_graph(5).to_directed()
    found = cb.equilibrium(ring, None, demand, [0.5] + [9] * 9)
    assert_close(cb.flows(ring, found).edges, np.asarray(found.loads), 1e-9)
    assert cb.flows(ring, found).total == approx(cb.flows(ring, demand=demand).total)
    assert found.loads[0, 1] < cb.flows(ring, demand=demand).edges[0, 1]


def test_braess():
    graph, found = braess()
    assert found.total_length == approx(552)
    assert "at equilibrium (gap" in repr(cb.flows(graph, found)) and "6 trips" in repr(found)
    closed = cb.reroute(graph, found, closed_edges=[(3, 4)])
    assert (closed.displaced, closed.stranded, closed.extra) == approx((2, 0, -54))
    assert list(closed.edges.values()) == approx([-1, 1, 1, -2, -1])
    assert "save 54" in repr(closed)
    worst = cb.worst_closures(graph, 5, found, edges=True)
    assert [x.extra for x in worst] == approx([144, 144, 121, 121, -54])
    (cut,) = cb.worst_closures(graph, 1, found, edges=True, size=2, by="stranded")
    assert (cut.stranded, cut.extra) == approx((6, 0), abs=1e-6)


def test_stranded_and_left_out_trips_relieve_the_others():
    """Each of 20 trips takes 1 + 20 on the shared road, and each of the other 10 then 1 + 10."""
    roads, trips = nx.DiGraph(["ab", "bc", "bd"]), {("a", "c"): 10, ("a", "d"): 10}
    found = cb.equilibrium(roads, None, trips, 1, alpha=[1, 0, 0], beta=1)
    cut = cb.reroute(roads, found, closed_edges=[("b", "d")])
    assert (cut.stranded, cut.extra, cut.edges["a", "b"]) == approx((10, -100, -10))
    gone = cb.reroute(roads, found, closed=["d"])
    assert (gone.stranded, gone.extra, gone.edges["a", "b"]) == approx((0, -100, 0))


def tntp(name, gap):
    graph = cb.read_graph(shared_file(f"tntp/{name}_net.tntp"))
    trips = cb.read_demand(shared_file(f"tntp/{name}_trips.tntp"), graph)
    return graph, cb.equilibrium(graph, "free_flow_time", trips, "capacity", gap=gap)


@pytest.mark.parametrize("name", ["SiouxFalls", "Anaheim", "Barcelona"])
def test_published_flows(name):
    _, found = tntp(name, 1e-5)
    rows = [
        line.replace(":", " ").split()
        for line in shared_file(f"tntp/{name}_flow.tntp").read_text().splitlines()
    ]
    published = {(x[0], x[1]): float(x[2]) for x in rows if len(x) > 3 and x[0].isdecimal()}
    assert len(published) == len(found.loads)
    assert sum(abs(found.loads[edge] - x) for edge, x in published.items()) < 0.005 * sum(
        published.values()
    )


@pytest.mark.filterwarnings("ignore:.*stopped after")
@pytest.mark.parametrize("capacity", [0.1, 3, 30])
def test_the_routes_give_the_loads_even_where_lengths_span_many_magnitudes(capacity):
    grid = nx.DiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9)))
    free = np.random.default_rng(1).choice([1e-3, 1, 2], grid.number_of_edges())
    found = cb.equilibrium(grid, free, None, capacity, max_iterations=8)
    assert np.asarray(cb.flows(grid, found).edges) == approx(np.asarray(found.loads))


def test_published_closures():
    graph, found = tntp("Anaheim", 1e-5)
    assert cb.reroute(graph, found, closed_edges=[("191", "190")]).extra == approx(90_000, rel=0.05)
    assert tntp("Braess", 1e-9)[1].total_length == approx(552)


def test_gmns_gives_the_capacity_per_lane():
    links = pd.DataFrame(
        {"from_node_id": [1], "to_node_id": [2], "directed": [1], "capacity": [50], "lanes": [2]}
    )
    for graph in (links, cb.read_graph(links)):
        assert cb.equilibrium(graph, None, {(1, 2): 100}, "capacity").share_of_capacity[1, 2] == 1


def test_a_copy_of_a_gmns_network_keeps_its_lanes():
    links = pd.DataFrame({"link_id": [7], "from_node_id": [1], "to_node_id": [2], "directed": [1]})
    copy = cb.read_graph(links.assign(capacity=50, lanes=2)).copy()
    found = cb.equilibrium(copy, None, {(1, 2): 100}, "capacity")
    assert found.share_of_capacity[1, 2] == 1
    assert found.formula == "length × (1 + 0.15 × (load / (capacity × lanes))^4)"


@pytest.mark.parametrize("name", ["minutes", "capacity"])
def test_an_equilibrium_is_refused_once_its_columns_have_changed(name):
    roads = nx.DiGraph([(1, 2, {"minutes": 3, "capacity": 9})])
    found = cb.equilibrium(roads, "minutes", {(1, 2): 5}, "capacity")
    roads.edges[1, 2][name] *= 3
    with pytest.raises(ValueError, match=f"the '{name}' of the edge .* has changed"):
        cb.flows(roads, found)


def test_a_column_of_alphas_is_not_passed_over_in_silence():
    roads = nx.DiGraph([(1, 2, {"VDF_alpha1": 1})])
    with pytest.warns(cb.CoBetweennessWarning, match="give alpha='VDF_alpha1'"):
        cb.equilibrium(roads, None, {(1, 2): 5}, 5)
    assert cb.equilibrium(roads, None, {(1, 2): 5}, 5, alpha="VDF_alpha1").total_length == 10


def test_a_closure_that_the_gap_could_hide_is_warned_of():
    """One trip in a million takes a detour; and the edge from c to a carries nothing."""
    roads, trips = nx.DiGraph(["ab", "ac", "cb", "ca", "xy"]), {("a", "b"): 1, ("x", "y"): 1e6}
    found = cb.equilibrium(roads, None, trips, 1e6)
    with pytest.warns(cb.CoBetweennessWarning, match="wrong sign.*gap=1e-07"):
        cb.reroute(roads, found, closed_edges=[("a", "b")])
    with pytest.warns(cb.CoBetweennessWarning, match="for 1 closure here"):
        cb.worst_closures(roads, 2, found, edges=True, candidates=[("a", "b"), ("c", "a")])
    idle = cb.reroute(roads, found, closed_edges=[("c", "a")])
    assert idle.extra == 0 and not np.asarray(idle.edges).any()


@pytest.mark.parametrize("capacity", [None, 0, -5, math.nan, "wide"])
def test_a_bad_capacity_is_refused_with_its_edge(capacity):
    roads = nx.DiGraph(
        [(1, 2, {"capacity": 9}), (2, 3, {} if capacity is None else {"capacity": capacity})]
    )
    for given in ("capacity", [9, capacity]):
        with pytest.raises(ValueError, match=r"the capacity of (the )?edge \(2, 3\)"):
            cb.equilibrium(roads, None, None, given)


def test_it_warns_if_it_stops_short_or_will_take_long(monkeypatch, capsys):
    with pytest.warns(cb.CoBetweennessWarning, match="after 1 iteration at a gap of"):
        braess(max_iterations=1)
    graph, found = braess(progress=True)
    assert "gap " in capsys.readouterr().err
    monkeypatch.setattr(congested, "_LONG_SECONDS", 0)
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises(UserWarning, match=r"5 closures.*candidates="),
    ):
        cb.worst_closures(graph, 1, found, edges=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda G, jam: cb.flows(G.reverse(), jam), "another graph"),
        (lambda G, jam: cb.flows(G, jam, demand={(1, 2): 7}), "its own demand"),
        (lambda G, jam: cb.flows(G, jam, no_through=[3]), "its own no_through"),
        (lambda G, jam: cb.flows(G, jam, directed=False), "its own directed"),
        (lambda G, jam: cb.flows(G, jam, split="hops"), "does not go with an equilibrium"),
        (lambda G, jam: cb.reroute(G, jam, closed=[3], sources=[1]), "sources does not go"),
        (lambda G, jam: cb.reroute(G, jam, closed=[3]).delays(), "delays by pair"),
        (lambda G, jam: distributed.worst_closures(G, 1, jam), "Dask"),
        (lambda G, jam: cb.equilibrium(G, jam, None, 1), "not a mix"),
        (lambda G, jam: cb.equilibrium(G, None, cb.Gravity(decay=1), 1), "decay"),
        (lambda G, jam: cb.equilibrium(G, None, None, 1, gap=0), "gap must be"),
        (lambda G, jam: cb.equilibrium(G, None, None, None), "capacity must be"),
    ],
)
def test_refusals(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(*braess())
