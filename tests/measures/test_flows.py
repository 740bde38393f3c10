"""Flows against plain enumeration of the paths."""

import pickle
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import SIZES, arguments, assert_close, cases, compute, random_case, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness.engine.methods import forced

pytestmark = pytest.mark.filterwarnings("ignore:.*(trips have no path|differs by direction)")


def enumerate_flows(case, through, through_edges, rule):
    """Rows of the loads: all, upstream, downstream."""
    on_vertices, on_edges = np.zeros((3, case.n)), np.zeros((3, len(case.edges)))
    trips, endpoints = np.zeros((case.n, case.n)), case.options.get("endpoints")
    for vertices, edges, weight in case.paths:
        meets = [v in vertices for v in through] + [e in edges for e in through_edges]
        is_end = vertices[0] in through or vertices[-1] in through
        if (meets and not rule(meets)) or (is_end and not endpoints):
            continue
        trips[vertices[0], vertices[-1]] += weight
        # Along a path, vertex i is at 2i and edge i at 2i + 1.
        places = [2 * vertices.index(v) for v in through if v in vertices]
        places += [2 * edges.index(e) + 1 for e in through_edges if e in edges]
        stops = [(2 * i, on_vertices, v) for i, v in enumerate(vertices)]
        stops = stops if endpoints else stops[1:-1]
        for at, loads, item in stops + [(2 * i + 1, on_edges, e) for i, e in enumerate(edges)]:
            loads[0, item] += weight
            if places and at != places[0]:
                loads[1 if at < places[0] else 2, item] += weight
    return on_vertices, on_edges, trips


def unrouted(case):
    plain = replace(case, options={"no_through": case.options.get("no_through", ())})
    routed = {(vertices[0], vertices[-1]) for vertices, _, _ in plain.paths}
    demand = case.options.get("demand", {})
    return sum(x for (s, t), x in demand.items() if s != t and (s, t) not in routed)


def draw_members(case, rng):
    """Mostly from one path, since random members seldom share any."""
    vertices, edges = list(range(case.n)), list(range(len(case.edges)))
    if case.paths and rng.random() < 0.7:
        vertices, edges, _ = max(rng.choices(case.paths, k=5), key=lambda path: len(path[0]))
    counts = rng.choice([(0, 0), (1, 0), (0, 1), (0, 1), (2, 0), (0, 2), (1, 1), (2, 3)])
    return [rng.sample(x, min(len(x), k)) for x, k in zip((vertices, edges), counts, strict=True)]


def assert_flows(found, case, through, through_edges, rule):
    vertices, edges, trips = enumerate_flows(case, through, through_edges, rule)
    sides = [found]
    if len(through) + len(through_edges) == 1:
        sides += [found.upstream, found.downstream]
    for row, side in enumerate(sides):
        assert_close(side.vertices, vertices[row])
        assert_close(side.edges, edges[row])
    assert_close(found.trips().toarray(), trips)
    assert_close(found.origins, trips.sum(axis=1))
    assert_close(found.destinations, trips.sum(axis=0))
    assert_close(found.total, trips.sum())
    assert found.unrouted == unrouted(case)


@settings(max_examples=2 * settings().max_examples)
@given(case=cases([*SIZES[:19], 66]), seed=st.integers(0, 999), rule=st.sampled_from([any, all]))
def test_every_member_of_flows_equals_the_enumeration(kernel, case, seed, rule):
    through, edges = draw_members(case, random.Random(seed))
    selection = {"through": through or None, "through_edges": edges or None}
    found = cb.flows(to_igraph(case), match=rule.__name__, **selection, **arguments(case))
    assert_flows(found, case, through, edges, rule)


@pytest.mark.parametrize("directed", [False, True])
def test_one_members_loads_are_its_row_of_the_matrix(directed):
    case = random_case(3, 400, [1, 2], ["no_through"], directed, merge=True)
    vertices, edges = compute(case), compute(case, True)
    v, e = int(vertices.betweenness.argmax()), int(edges.betweenness.argmax())
    assert_close(
        cb.flows(to_igraph(case), through=[v], **arguments(case)).vertices, vertices.row(v)
    )
    runs = [
        cb.flows(to_igraph(case), through_edges=[e], n_jobs=n, **arguments(case)) for n in (1, 3)
    ]
    assert_close(runs[0].edges, edges.row(e))
    assert np.array_equal(runs[0].edges, runs[1].edges)


@pytest.mark.parametrize(("match", "share"), [("any", 3 / 4), ("all", 1 / 4)])
def test_more_paths_than_a_double_can_count(match, share):
    chain = nx.DiGraph()
    for i in range(1100):
        chain.add_edges_from([(i, (i, "a")), (i, (i, "b")), ((i, "a"), i + 1), ((i, "b"), i + 1)])
    found = cb.flows(chain, through=[(5, "a"), (1090, "b")], match=match, demand={(0, 1100): 1})
    assert_close([found.total, found.vertices[600, "a"]], [share, share / 2])


def test_karate_has_the_known_totals():
    cb.register()
    karate = cb.datasets.karate()
    assert round(karate.flows(through=[1, 32, 34]).total, 6) == 326.473810
    assert round(karate.flows(through=[1, 32, 34], match="all").total, 6) == 9.745238
    normalized = karate.flows(through=[1, 32], normalized=True).total
    assert_close(normalized, 2 / (32 * 31) * karate.flows(through=[1, 32]).total)


def test_values_are_a_read_only_mapping_that_pickles():
    found = pickle.loads(pickle.dumps(cb.flows(nx.path_graph("ab<d"), through=["b"])))
    edges = pickle.loads(pickle.dumps(found.edges))
    assert dict(edges) == {("a", "b"): 2, ("b", "<"): 2, ("<", "d"): 1}
    assert edges["b", "a"] == edges.to_pandas()["a", "b"] == 2
    assert edges.top(1) == [(("a", "b"), 2)]
    assert edges.get(("a", "d"), 7) == 7
    assert not np.asarray(edges).flags.writeable
    assert found.trips()[0, 3] == 0.5
    assert repr(found).startswith("<Flows: paths through b: 2 of 6 paths, 33%; routes by hops")
    assert "&lt;" in found._repr_html_()
    assert "&lt;" in edges._repr_html_()


def test_a_graphs_own_zones_are_the_default_but_not_for_networkxs_functions():
    graph = nx.path_graph(4)
    graph.graph["no_through"] = [1, 99]
    assert cb.flows(graph).vertices == {0: 0, 1: 0, 2: 1, 3: 0}
    assert cb.co_betweenness(graph, no_through=[])[1, 1] == 2
    assert nx.betweenness_centrality(graph, normalized=False, backend="cobetweenness")[1] == 2


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.DiGraph([(0, 1)]), {"demand": {(0, 1): 1, (1, 0): 9}}, "9 of 10 trips have no path"),
        (nx.Graph([(0, 1)]), {"demand": {(0, 1): 1}}, "each trip counts half"),
        (nx.Graph([(0, 1, {"km": 2}), (1, 2, {})]), {"weight": "km"}, "1 of 2 edges have no"),
    ],
)
def test_what_would_mislead_is_said(graph, options, message):
    with pytest.warns(UserWarning, match=message):
        cb.flows(graph, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"through": ["brich"]}, "unknown vertex 'brich' in through; the nearest is 'Birch'"),
        ({"no_through": ["Cedr"]}, "'Cedr' in no_through; the nearest is 'Cedar'"),
        ({"through_edges": [("Cedar", "Birch")]}, r"nearest is \('Birch', 'Cedar'\)"),
        ({"match": "some"}, "'any' or 'all'"),
        ({"through": []}, "empty"),
    ],
)
def test_bad_members_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        cb.flows(nx.path_graph(["Ash", "Birch", "Cedar"], nx.DiGraph), **options)


@given(case=cases([*SIZES[:19], 66]), seed=st.integers(0, 999), rule=st.sampled_from([any, all]))
def test_so_do_flows_from_the_smaller_side_with_their_trips(case, seed, rule):
    through, edges = draw_members(case, random.Random(seed))
    members = {"through": through or None, "through_edges": edges or None, "match": rule.__name__}
    with forced(narrow=True):
        found = cb.flows(to_igraph(case), **members, trips=seed % 2, **arguments(case))
        assert_flows(pickle.loads(pickle.dumps(found)), case, through, edges, rule)


@pytest.mark.parametrize("seed", range(4))
def test_the_smaller_side_gives_the_whole_sweeps_loads_with_any_threads(seed):
    options = [(), ("demand", "no_through"), ("cutoff", "endpoints"), ("targets",)][seed]
    case = random_case(seed, 600, [[1, 2, 3], None, [0.1, 0.2, 0.3]][seed % 3], options, seed != 2)
    graph, given = to_igraph(case), arguments(case)
    for edge, _ in cb.flows(graph, **given).edges.top(300)[::100]:
        with forced(narrow=False):
            whole = cb.flows(graph, through_edges=[edge], **given)
        one, two = (cb.flows(graph, through_edges=[edge], n_jobs=n, **given) for n in (1, 2))
        assert np.array_equal(one.edges, two.edges) and one.unrouted == whole.unrouted
        assert_close(one.upstream.edges, whole.upstream.edges)
        assert_close(one.destinations, whole.destinations)


def test_an_edge_in_place_of_a_list_is_told_apart():
    with pytest.raises(TypeError, match=r"such as \[\(1, 2\)\]"):
        cb.flows(nx.path_graph(4), through_edges=(1, 2))
    assert cb.flows(nx.path_graph(4), through=(1, 2), endpoints=True).total == 6


def test_the_command_says_how_many_trips_go_nowhere(run):
    Path("roads.csv").write_text("from,to\na,b\nb,c\n")
    Path("trips.csv").write_text("from,to,trips\na,c,5\nb,b,2\n")
    said = run("roads.csv --directed --demand trips.csv --flows").err
    assert "7 trips" in said and "2 end where they start" in said
