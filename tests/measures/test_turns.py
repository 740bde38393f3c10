"""Turns and bends, against listing every route."""

import math
import pickle
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from cases import assert_close
from hypothesis import given, settings
from hypothesis import strategies as st
from routes import Streets, random_streets

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.engine import methods

tiny = st.builds(random_streets, st.integers(0, 2**32), st.sampled_from([2, 3, 5, 8, 12, 20]))


def in_order(case, values):
    return [values[case.name(e)] for e in range(len(case.edges))]


def matrix_of(case, **more):
    names = list(map(case.name, range(len(case.edges))))
    return cb.edge_co_betweenness(case.graph(), edges=names, **case.arguments() | more)


def check_flows(case, vertices, edges, match, endpoints):
    rule, inner = {"any": any, "all": all}[match], slice(None) if endpoints else slice(1, -1)
    on_vertices, on_edges = np.zeros(len(case.points)), np.zeros(len(case.edges))
    trips = np.zeros((len(case.points),) * 2)
    for stops, links, amount in case.paths:
        meets = [v in stops for v in vertices] + [e in links for e in edges]
        if (rule(meets) or not meets) and (endpoints or not {stops[0], stops[-1]} & {*vertices}):
            np.add.at(on_vertices, list(stops[inner]), amount)
            np.add.at(on_edges, list(links), amount)
            trips[stops[0], stops[-1]] += amount
    found = cb.flows(
        case.graph(),
        through=vertices or None,
        through_edges=list(map(case.name, edges)) or None,
        match=match,
        endpoints=endpoints,
        **case.arguments(),
    )
    assert_close(found.vertices, on_vertices)
    assert_close(in_order(case, found.edges), on_edges)
    assert_close(found.origins, trips.sum(axis=1))
    assert_close(pickle.loads(pickle.dumps(found)).trips().toarray(), trips)
    return found


@given(tiny)
def test_the_edge_matrix_and_its_top_pairs_are_those_of_the_routes(case):
    expected, found = case.matrix(), matrix_of(case)
    assert_close(found.matrix, expected)
    assert (found.matrix == found.matrix.T).all()
    top = cb.top_pairs(case.graph(), 3, edges=True, **case.arguments())
    values = np.sort(np.triu(expected, 1).ravel())[::-1][:3]
    assert_close([pair.value for pair in top], values[values > 0])


@given(tiny, st.randoms(use_true_random=False), st.booleans())
def test_flows_are_those_of_the_routes(case, rng, endpoints):
    check_flows(case, [], [], "any", endpoints)
    vertex, edges = rng.randrange(len(case.points)), rng.sample(range(len(case.edges)), 2)
    check_flows(case, [vertex], [], "any", endpoints)
    check_flows(case, [vertex], edges, "any", endpoints)
    check_flows(case, [], edges, "all", endpoints)
    if any(case.edges[e][1] == vertex and cost for (e, _), cost in case.turns.items()):
        with pytest.raises(ValueError, match="may pass it twice"):
            check_flows(case, [vertex], edges[:1], "all", endpoints)
    else:
        check_flows(case, [vertex], edges[:1], "all", endpoints)
    found, after = check_flows(case, [], edges[:1], "any", False), np.zeros(len(case.edges))
    for _, links, amount in case.paths:
        if edges[0] in links:
            after[list(links[links.index(edges[0]) + 1 :])] += amount
    assert_close(in_order(case, found.downstream.edges), after)


@settings(max_examples=15)
@given(st.builds(random_streets, st.integers(0, 2**32), st.sampled_from([3, 5, 8])))
def test_the_best_two_edges_are_found(case):
    matrix = case.matrix()
    pairs = combinations(range(len(matrix)), 2)
    best = max(matrix[e, e] + matrix[f, f] - matrix[e, f] for e, f in pairs)
    exact = cb.best_group(case.graph(), 2, edges=True, exact=True, **case.arguments())
    assert exact.value == pytest.approx(best)
    greedy = cb.best_group(case.graph(), 2, edges=True, **case.arguments())
    e, f = (name[2] for name in greedy.nodes)
    assert greedy.value == pytest.approx(matrix[e, e] + matrix[f, f] - matrix[e, f])


@pytest.mark.parametrize("seed", range(4))
def test_every_method_and_dask_agree_on_a_larger_town(seed):
    case = random_streets(seed + 2, 70)
    expected, graph = case.matrix(), case.graph()
    for distances in ("heap", "rounds", "elimination"):
        with methods.forced(distances=distances, direct=False, mirror=distances == "heap"):
            assert_close(matrix_of(case).matrix, expected)
            check_flows(case, [], [], "any", False)
    order = [key for *_, key in graph.edges]
    lazy = distributed.edge_co_betweenness(graph, block_size=96, **case.arguments())
    assert_close(lazy.compute(), expected[np.ix_(order, order)])
    assert_close(distributed.flows(graph, **case.arguments()).edges, expected.diagonal()[order])
    (top,) = distributed.top_pairs(graph, 1, edges=True, **case.arguments())
    assert top.value == pytest.approx(np.triu(expected, 1).max())


@settings(max_examples=20)
@given(tiny, st.booleans())
def test_rules_go_by_the_whole_cost(case, constrained):
    rng, n = random.Random(0), len(case.points)
    homes, shops = ([rng.randrange(1, 4) for _ in range(n)] for _ in range(2))
    demand = case.options["demand"] = {}
    case.options.pop("targets", None)
    for s in range(n):
        costs = {t: cost for t, (cost, _) in case.shortest(s).items()}
        within = [t for t in costs if costs[t] <= case.options.get("cutoff", math.inf)]
        pulls = {t: shops[t] * math.exp(-0.1 * costs[t]) for t in within}
        whole = sum(pulls.values()) if constrained else 1
        demand |= {(s, t): homes[s] * pull / whole for t, pull in pulls.items()}
    found = matrix_of(case, demand=cb.Gravity(homes, shops, 0.1, constrained))
    assert_close(found.matrix, case.matrix(), 1e-7)


@pytest.mark.parametrize("seed", [0, 1, 3, 7])
def test_standard_errors_are_those_of_the_sources_parts(seed):
    case = random_streets(seed, 8)
    case.options.pop("sources", None), case.options.pop("demand", None)
    if not case.directed:
        with pytest.warns(UserWarning, match="standard errors need a directed graph"):
            assert matrix_of(case, k=4, seed=1).standard_error is None
        return
    found, parts = matrix_of(case, k=4, seed=1), []
    for s in np.random.default_rng(1).choice(8, 4, replace=False).tolist():
        case.options["sources"] = [s]
        vars(case).pop("paths", None)
        parts.append(case.matrix())
    expected = 8 * np.std(parts, axis=0, ddof=1) / 2 * math.sqrt(1 - 4 / 8)
    np.testing.assert_allclose(found.standard_error, expected, atol=1e-6)


class ExactStreets(Streets):
    """Streets whose costs are fractions, so that no penalty is too small to count."""

    def cost(self, vertices, edges):
        costs = [self.lengths[e] for e in edges] + [self.turns.get(x, 0) for x in pairwise(edges)]
        if math.inf in costs:
            return math.inf, 0
        angles = Streets(self.points, self.edges, [0] * len(self.edges), self.directed, self.shapes)
        degrees, _ = replace(angles, options={"bend": 1}).cost(vertices, edges)
        bend = self.options.get("bend", 0)
        total = sum(Fraction(str(x)) for x in costs) + Fraction(str(bend)) * Fraction(str(degrees))
        return total, sum(not (self.lengths[e] or (bend and e in self.shapes)) for e in edges)


@pytest.mark.filterwarnings("ignore:.*trips have no path")
@pytest.mark.parametrize("exponent", [-7, -9, -10, -13, -40])
@pytest.mark.parametrize("small", ["bend", "turns", "both"])
def test_tiny_penalties_break_ties(small, exponent):
    for seed in range(-10 * exponent, -10 * exponent + 4):
        case, rng = ExactStreets(**vars(random_streets(seed, 7))), random.Random(seed)
        palette = rng.choice([[100], [100, 200], [100.1, 200.2], [0, 100, 100]])
        case.lengths = [rng.choice(palette) for _ in case.edges]
        case.options.pop("cutoff", None)
        if small != "turns":
            case.options["bend"] = float(f"1e{exponent}")
        for turn, cost in case.turns.items():
            if cost < math.inf:
                case.turns[turn] = float(f"{cost}e{2 if small == 'bend' else exponent}")
        assert_close(matrix_of(case).matrix, case.matrix())
        check_flows(case, [], [rng.randrange(len(case.edges))], "any", False)
        check_flows(case, [rng.randrange(7)], [], "any", False)


@pytest.mark.parametrize("bend", [1e-9, 1e-10, 1e-20])
def test_a_tiny_bend_leaves_the_routes_with_one_corner(bend):
    grid = nx.grid_2d_graph(8, 8)
    nx.set_edge_attributes(grid, 100, "length")
    nx.set_node_attributes(grid, {v: {"x": v[0], "y": v[1]} for v in grid})
    matrix = cb.edge_co_betweenness(grid, "length", bend=bend)
    for edge in list(grid.edges)[::7]:
        assert_close(
            matrix.row(edge), cb.flows(grid, "length", bend=bend, through_edges=[edge]).edges
        )
    loads = cb.flows(grid, "length", bend=bend, sources=[(0, 0)], targets=[(7, 7)]).edges
    assert np.count_nonzero(loads) == 28


@pytest.mark.parametrize("parallel_edges", ["merge", "distinct"])
def test_a_tiny_bend_chooses_among_parallel_edges(parallel_edges):
    shapes = {0: [(1, 0), (2, 1), (3, 0)], 1: [(1, 0), (2, 2), (3, 0)]}
    shapes[2] = shapes[0]
    case = Streets([(0, 0), (4, 0)], [(0, 1)] * 3, [100] * 3, True, shapes)
    found = cb.flows(case.graph(), "length", bend=1e-20, parallel_edges=parallel_edges)
    assert in_order(case, found.edges) == [0.5, 0, 0.5]


def test_a_ban_sends_a_route_through_a_vertex_twice():
    roads = nx.DiGraph(["ab", "bc", "bd", "db"])
    options = {"turns": {(("a", "b"), ("b", "c")): math.inf}, "demand": {("a", "c"): 5}}
    found = cb.flows(roads, through=["b"], **options)
    assert (found.total, found.vertices["b"], found.vertices["d"]) == (5, 10, 5)
    with pytest.raises(ValueError, match="pass it twice"):
        _ = found.upstream
    options["turns"][("b", "d"), ("d", "b")] = math.inf
    with pytest.warns(UserWarning, match="5 of 5 trips have no path"):
        assert cb.flows(roads, **options).unrouted == 5


def test_a_hairpin_beside_a_third_street_costs_its_full_angle():
    turn = math.radians(170)
    points = [(-1, 0), (0, 0), (math.cos(turn), math.sin(turn)), (1, 0)]
    graph = Streets(points, [(0, 1), (1, 2), (1, 3)], None, False).graph()
    options = {"bend": 1, "sources": [0], "targets": [2]}
    assert cb.flows(graph, cutoff=171.99, **options).total == 0
    assert cb.flows(graph, cutoff=172.01, **options).total == 0.5


def test_angles_on_the_globe_are_those_on_the_ground():
    """At 60° north a degree of longitude is half as long, so this is a turn of 45°."""
    graph = nx.path_graph(3, nx.DiGraph)
    for v, (lon, lat) in enumerate([(179.998, 60), (180, 60), (-179.998, 60.001)]):
        graph.nodes[v].update(lon=lon, lat=lat)
    assert [cb.flows(graph, bend=1, cutoff=c).vertices[1] for c in (46.99, 47.01)] == [0, 1]


def test_parallel_edges_merge_unless_their_turns_differ():
    roads = nx.MultiDiGraph(["ab", "ab", "bd", "ac", "cd", "dx", "xy"])
    far = {(("d", "x"), ("x", "y")): 1}
    same = {(("a", "b", key), ("b", "d")): 1 for key in (0, 1)} | {(("a", "c"), ("c", "d")): 1}
    for turns in (far, same):
        loads = cb.flows(roads, turns=turns, demand={("a", "d"): 4}).edges
        assert [loads["a", "b", 0], loads["a", "b", 1], loads["a", "c"]] == [1, 1, 2]
    loads = cb.flows(roads, turns={(("a", "b", 0), ("b", "d")): 1}, demand={("a", "d"): 4}).edges
    assert [loads["a", "b", 0], loads["a", "b", 1], loads["a", "c"]] == [0, 2, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"turns": {((0, 1), (1, 9)): 1}}, r"unknown edge \(1, 9\) in turns"),
        ({"turns": {((0, 1), (2, 3)): 1}}, r"\(0, 1\) and \(2, 3\) in turns do not adjoin"),
        ({"turns": {((0, 1), (1, 2)): -1}}, r"\(\(0, 1\), \(1, 2\)\) is -1"),
        ({"turns": {((0, 1), (1, 2)): "3"}}, "is '3'"),
        ({"turns": {(0, 1, 2): 1}}, "keys of turns"),
        ({"turns": [((0, 1), (1, 2))]}, "must be a mapping"),
        ({"turns": {}, "directed": False}, "turns need a directed graph"),
        ({"bend": 1}, "bend needs positions"),
        ({"bend": -1}, "bend must be"),
    ],
)
def test_bad_turns_are_named(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        cb.flows(nx.path_graph(4, nx.DiGraph), **options)


def test_bend_names_a_vertex_without_a_position_and_an_edge_without_a_direction():
    graph = Streets([(0, 0), (1, 0), (1, 0), (2, 0)], [(0, 1), (1, 2), (2, 3)], None, True).graph()
    with pytest.raises(ValueError, match=r"\(1, 2, 1\), have both ends at one place"):
        cb.flows(graph, bend=1)
    assert cb.flows(graph, bend=1, no_through=[1]).edges[2, 3] == 2
    graph.add_edge(3, "lost")
    with pytest.raises(ValueError, match="'lost' has none"):
        cb.flows(graph, bend=1)


def test_measures_of_vertices_refuse_turns():
    graph, turns = nx.path_graph(4, nx.DiGraph), {((0, 1), (1, 2)): 1}
    calls = [(cb.co_betweenness,), (cb.top_pairs,), (distributed.co_betweenness,)]
    calls += [(cb.best_group, 1), (cb.group_betweenness, [1]), (cb.set_co_betweenness, [1])]
    for measure, *more in calls:
        with pytest.raises(ValueError, match="turns and bend do not go with"):
            measure(graph, *more, turns=turns)
