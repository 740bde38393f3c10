"""Closures, against removing the members and listing every path again."""

import math
import pickle
import random
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import arguments, assert_close, cases, random_case, shared_file, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import Case
from routes import Streets, random_streets

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.engine.methods import forced

pytestmark = pytest.mark.filterwarnings("ignore:.*trips have no path")
towns = st.builds(random_streets, st.integers(0, 2**32), st.sampled_from([3, 5, 8]))


def by_pair(case):
    """For each pair its length, and its paths with their loads."""
    found = defaultdict(list)
    for stops, links, load in case.paths:
        if load:
            found[stops[0], stops[-1]].append((stops, links, load))
    return found


def length_of(case, stops, links):
    if isinstance(case, Case):
        return sum(case.lengths[e] if case.lengths else 1 for e in links)
    return case.cost(stops, links)[0]


def close(case, vertices, edges):
    """Displaced, stranded and extra; and the changes on vertices and edges."""
    gone = {e for e, ends in enumerate(case.edges) if e in edges or set(ends) & set(vertices)}
    kept = {k: v for k, v in case.options.items() if k in ("no_through", "bend", "split")}
    before, after = by_pair(case), by_pair(replace(case, options=kept, without=gone))
    inner = slice(None) if case.options.get("endpoints") else slice(1, -1)
    harm, on_vertices, on_edges = [0, 0, 0], Counter(), Counter()
    for pair, paths in before.items():
        displaced = sum(load for _, links, load in paths if gone & set(links))
        if not displaced or set(pair) & set(vertices):
            continue
        amount, new = sum(path[2] for path in paths), after.get(pair, [])
        harm[0] += displaced
        if new:
            harm[2] += amount * (length_of(case, *new[0][:2]) - length_of(case, *paths[0][:2]))
        else:
            harm[1] += amount
        for some, factor in ((paths, -1), (new, amount / (sum(path[2] for path in new) or 1))):
            for stops, links, load in some:
                for counter, items in ((on_vertices, stops[inner]), (on_edges, links)):
                    for item in items:
                        counter[item] += load * factor
    return list(map(float, harm)), on_vertices, on_edges


def handed(case):
    """The graph, the arguments, and the label of an edge."""
    if isinstance(case, Case):
        return to_igraph(case), arguments(case), lambda e: e
    return case.graph(), case.arguments(), case.name


def check_reroute(case, rng):
    graph, options, name = handed(case)
    n = case.n if isinstance(case, Case) else len(case.points)
    vertices = rng.sample(range(n), rng.choice([0, 0, 1, 2]))
    edges = rng.sample(range(len(case.edges)), min(len(case.edges), rng.randint(not vertices, 2)))
    if not vertices + edges:
        return
    harm, on_vertices, on_edges = close(case, vertices, edges)
    found = cb.reroute(graph, closed=vertices, closed_edges=list(map(name, edges)), **options)
    found = pickle.loads(pickle.dumps(found))
    assert_close([found.displaced, found.stranded, found.extra], harm, 1e-6)
    for values, expected, label in (
        (found.vertices, on_vertices, int),
        (found.edges, on_edges, name),
    ):
        for item in range(len(values)):
            noise = 1e-9 * (item in expected)
            assert values[label(item)] == pytest.approx(float(expected[item]), abs=noise, rel=1e-9)


@given(cases(sizes=[2, 4, 7, 12, 33, 70]), st.randoms(use_true_random=False), st.booleans())
def test_a_rerouting_is_the_difference_of_all_paths(case, rng, narrow):
    case.options["split"] = rng.choice(["paths", "paths", "hops"])
    with forced(narrow=narrow):
        check_reroute(case, rng)


@given(towns, st.randoms(use_true_random=False), st.booleans())
def test_a_rerouting_obeys_turns_and_bends(case, rng, narrow):
    with forced(narrow=narrow):
        check_reroute(case, rng)


def check_worst(case, size, of_edges, by, search=cb.worst_closures):
    graph, options, name = handed(case)
    n = len(case.edges) if of_edges else case.n if isinstance(case, Case) else len(case.points)
    chosen = random.Random(n).sample(range(n), min(n, 7 if size == 2 else 25))
    if len(chosen) < size:
        return
    label, expected = name if of_edges else int, {}
    for members in combinations(chosen, size):
        harm, *_ = close(case, () if of_edges else members, members if of_edges else ())
        expected[frozenset(map(label, members))] = harm
    how = {"size": size, "edges": of_edges, "candidates": list(map(label, chosen)), "by": by}
    found, position = search(graph, 30, **how, **options), 2 if by == "extra" else 1
    unordered = (lambda x: x) if case.directed or not of_edges else _either_way(expected)
    assert len(found) == len(expected)
    for closure in found:
        assert_close(closure[1:], expected[frozenset(map(unordered, closure.members))], 1e-6)
    ranked = sorted((harm[position] for harm in expected.values()), reverse=True)
    assert_close([getattr(x, by) for x in search(graph, 3, **how, **options)], ranked[:3], 1e-6)


def _either_way(expected):
    names = {x[2]: x for pair in expected for x in pair if isinstance(x, tuple)}
    return lambda x: names[x[2]] if isinstance(x, tuple) else x


QUESTIONS = st.tuples(
    st.sampled_from([1, 2]), st.booleans(), st.sampled_from(["extra", "stranded"])
)


@given(cases(sizes=[2, 4, 6, 9, 14]) | towns, QUESTIONS)
def test_the_worst_closures_are_those_of_trying_all(case, question):
    check_worst(case, *question)


def stringy_case(seed, n, n_sources):
    """A deep tree with a few short cycles and parallel edges, so most closures strand trips."""
    rng = random.Random(seed)
    directed, has_turns = rng.random() < 0.6, rng.random() < 0.3
    edges = [(max(0, v - rng.choice([1, 1, 1, 1, 2, 3])), v) for v in range(1, n)]
    for v in rng.sample(range(3, n), rng.choice([0, 1, n // 5])):
        edges.append((v - rng.randint(1, 3), v))
    edges = [
        arc
        for u, v in edges
        for arc in ([(u, v), (v, u)] if directed else [(u, v)])
        if not directed or rng.random() < (0.98 if arc == (u, v) else 0.8)
    ]
    palette = rng.choice([None, [1, 2, 3], [0, 1, 2]])
    lengths = palette and [rng.choice(palette) for _ in edges]
    pairs = [(s, t) for s in range(n) for t in range(n)]
    options = {
        "cutoff": n,
        "targets": rng.sample(range(n), n // 2),
        "demand": {pair: rng.randrange(5) for pair in rng.sample(pairs, len(pairs) // 2)},
        "no_through": rng.sample(range(n), 1),
    }
    options = {name: value for name, value in options.items() if rng.random() < 0.25}
    options["sources"] = rng.sample(range(n), n_sources)
    if not has_turns:
        return Case(n, edges, lengths, directed, rng.random() < 0.5, options)
    turns = {
        (e, f): rng.choice([math.inf, 1, 2])
        for e, f in np.ndindex(len(edges), len(edges))
        if directed and edges[e][1] == edges[f][0] and rng.random() < 0.1
    }
    options["bend"] = rng.choice([1 / 90, 0.1]) if not turns or rng.random() < 0.5 else None
    points = [(v, rng.randrange(2)) for v in range(n)]
    return Streets(points, edges, lengths, directed, {}, turns, options)


@settings(max_examples=30)
@given(st.builds(stringy_case, st.integers(0, 2**32), st.just(11), st.integers(1, 2)), QUESTIONS)
def test_so_are_those_of_chains_and_trees(case, question):
    """With so few sources, even a small graph is worth the sums over subtrees."""
    check_worst(case, *question)


@pytest.mark.parametrize("seed", range(12))
def test_on_long_chains_and_trees_they_are_those_of_reroute(seed):
    graph, options, _ = handed(stringy_case(seed, 90, 40))
    of_edges, size = seed % 2 == 0, 1 + (seed % 3 == 0)
    found = cb.worst_closures(graph, 400, size=size, edges=of_edges, **options)
    for closure in found[:: len(found) // 12]:
        again = cb.reroute(graph, **{f"closed{'_edges' * of_edges}": closure.members}, **options)
        assert_close(closure[1:], [again.displaced, again.stranded, again.extra], 1e-9)


def test_a_vertexs_own_trips_do_not_swallow_those_behind_it():
    road = nx.path_graph(40, nx.DiGraph)
    found = cb.worst_closures(road, 40, demand={(0, 30): 1e30, (0, 39): 1})
    stranded = {closure.members[0]: closure.stranded for closure in found}
    assert [stranded[v] for v in (29, 30, 31, 39)] == [1e30, 1, 1, 0]


@pytest.mark.parametrize("seed", range(6))
def test_on_larger_graphs_they_are_those_of_reroute_by_every_method(kernel, seed):
    options = [("cutoff", "demand"), ("no_through", "targets"), ()][seed % 3]
    case = random_case(seed, 150, [None, [0, 1, 2, 3]][seed % 2], options, seed < 4, seed > 2)
    graph, given = to_igraph(case), arguments(case)
    for size, of_edges in ((1, False), (1, True), (2, False), (2, True)):
        with forced(distances=["rounds", "elimination"][seed // 3], mirror=seed % 2 == 0):
            how = {"size": size, "edges": of_edges, "candidates": range(0, 150, 3 * size)}
            found = cb.worst_closures(graph, 4, **how, **given)
            assert found == cb.worst_closures(graph, 4, **how, **given, n_jobs=1)
        for closure in found:
            again = cb.reroute(graph, **{f"closed{'_edges' * of_edges}": closure.members}, **given)
            assert_close(closure[1:], [again.displaced, again.stranded, again.extra], 1e-9)


@settings(max_examples=8)
@given(cases(sizes=[6, 9]), QUESTIONS)
def test_the_worst_closures_on_dask(case, question):
    check_worst(case, *question, lambda *x, **y: distributed.worst_closures(*x, block_size=2, **y))


@pytest.mark.parametrize("split", ["paths", "hops"])
@pytest.mark.parametrize("decay", [0.5, lambda d: np.exp(-0.5 * d)])
@pytest.mark.parametrize("constrained", [False, True])
def test_a_rules_amounts_are_those_of_the_open_network(split, decay, constrained):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12).to_directed())
    homes, shops = np.random.default_rng(0).integers(0, 4, (2, 144))
    distances = nx.floyd_warshall_numpy(graph)
    pulls = shops * np.exp(-0.5 * distances) * (distances > 0) * (distances <= 5)
    dense = homes[:, None] * pulls / (pulls.sum(axis=1, keepdims=True) if constrained else 1)
    closed = {"closed": [40], "closed_edges": [(5, 6), (17, 18)], "split": split}
    rule = {"demand": cb.Gravity(homes, shops, decay, constrained), "cutoff": 5}
    found, expected = cb.reroute(graph, **closed, **rule), cb.reroute(graph, **closed, demand=dense)
    np.testing.assert_allclose(found.edges, expected.edges, atol=1e-9)
    assert found.extra == pytest.approx(expected.extra)
    worst = [cb.worst_closures(graph, 3, split=split, **x) for x in (rule, {"demand": dense})]
    assert_close([x[1:] for x in worst[0]], [x[1:] for x in worst[1]], 1e-9)


def test_samples_and_normalized_scale_both_alike():
    graph, options = nx.karate_club_graph(), {"k": 9, "seed": 1, "normalized": True}
    (worst,) = cb.worst_closures(graph, 1, size=2, **options)
    found = cb.reroute(graph, closed=worst.members, **options)
    assert found.is_estimate
    assert worst[1:] == pytest.approx([found.displaced, found.stranded, found.extra])
    assert found.displaced == pytest.approx(cb.group_betweenness(graph, worst.members, **options))


def test_a_two_way_street_closes_as_one():
    pd = pytest.importorskip("pandas")
    columns = {"link_id": [7, 8, 9], "from": list("abc"), "to": list("bca")}
    streets = pd.DataFrame(columns | {"oneway": [False, False, True]})
    for graph in (streets, cb.read_graph(streets)):
        for chosen in ([7], streets["link_id"] == 7):
            assert cb.reroute(graph, closed_edges=chosen).stranded == 2  # from a
            (worst,) = cb.worst_closures(graph, edges=True, candidates=chosen)
            assert (sorted(worst.members), *worst[1:]) == ([("a", "b"), ("b", "a")], 3, 2, 1)


def test_a_search_of_hours_says_so_at_once():
    grid = nx.grid_2d_graph(90, 90)
    nx.set_edge_attributes(grid, {e: 1 + i * math.pi % 1 for i, e in enumerate(grid.edges)}, "km")
    with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="candidates="):
        cb.worst_closures(grid, 1, "km", size=2, edges=True, n_jobs=1)


@pytest.mark.parametrize(
    ("measure", "options", "message"),
    [
        (cb.reroute, {"closed": ["Denvre"]}, "in closed; the nearest is 'Denver'"),
        (cb.reroute, {"closed_edges": [("Denver", "Kansas")]}, "nearest is .*'Kansas City'"),
        (cb.reroute, {}, "name at least one"),
        (cb.worst_closures, {"candidates": ["Denvre"]}, "the nearest is 'Denver'"),
        (cb.worst_closures, {"candidates": ["Denver"], "size": 2}, "only 1 candidates"),
        (cb.worst_closures, {"size": 3}, "size must be 1 or 2"),
        (cb.worst_closures, {"by": "load"}, "by must be"),
    ],
)
def test_bad_closures_are_named(measure, options, message):
    with pytest.raises(ValueError, match=message):
        measure(cb.datasets.abilene(), **options)


def test_results_pickle_and_show_as_tables():
    graph = nx.cycle_graph(["<b>", "x", "y", "z", "w"])
    worst = pickle.loads(pickle.dumps(cb.worst_closures(graph, 2)))
    assert worst == [(["<b>"], 1, 0, 1), (["x"], 1, 0, 1)]
    for shown in (worst, worst[0], cb.reroute(graph, closed=["<b>"])):
        assert "<table" in shown._repr_html_() and "&lt;b&gt;" in shown._repr_html_()


def model(name):
    graph = cb.read_graph(shared_file(f"tntp/{name}_net.tntp"))
    trips = cb.read_demand(shared_file(f"tntp/{name}_trips.tntp"), graph)
    return graph, {"weight": "free_flow_time", "demand": trips, "edges": True}


def test_known_closures_of_sioux_falls():
    graph = cb.read_graph(shared_file("gmns-siouxfalls"), weight="length")
    trips = cb.read_demand(shared_file("gmns-siouxfalls/demand.csv"), graph)
    (worst,) = cb.worst_closures(graph, 1, "length", demand=trips, edges=True)
    assert worst == ([("10", "9")], pytest.approx(17_100), 0, pytest.approx(116_700))
    (pair,) = cb.worst_closures(graph, 1, "length", demand=trips, edges=True, size=2)
    assert (pair.members, pair.extra) == ([("16", "10"), ("16", "17")], pytest.approx(259_800))


def test_known_closures_of_barcelona_and_friedrichshain():
    graph, options = model("Barcelona")
    worst = cb.worst_closures(graph, 3, **options)
    assert [x.members for x in worst] == [[("659", "673")], [("996", "907")], [("250", "1009")]]
    assert_close([x.extra for x in worst], [16_675.4641, 15_474.2494, 13_970.3564], 1e-8)
    graph, options = model("friedrichshain-center")
    assert cb.worst_closures(graph, 1, size=2, **options)[0].extra == pytest.approx(141_800.9146)
    (most,) = cb.worst_closures(graph, 1, size=2, by="stranded", **options)
    assert most.stranded == pytest.approx(1_324.09)


RING = "id,from,to,oneway,km,kind\n7,a,b,no,1,main\n8,b,c,no,1,main\n9,c,a,yes,5,lane\n"


@pytest.mark.parametrize(
    "closure", ["--close-edge 7", "--close-row 0", "--close-edge a b --close-edge b a"]
)
def test_the_command_closes_a_street_and_writes_the_changes(run, closure):
    Path("ring.csv").write_text(RING)
    outputs = "--annotate rows.csv --od-output od.csv -o net.graphml --plot p.png"
    out, err = run(f"ring.csv --weight km {closure} --edges --format csv {outputs}")
    assert "4 displaced, 2 stranded, 8 extra length" in err
    changes = {"a,b,-2.0", "b,a,-2.0", "c,a,2.0", "c,b,-1.0"}  # b to c loses one and gains one
    assert set(out.split()[1:]) == changes
    assert Path("rows.csv").read_text().split()[:2] == [
        "id,from,to,oneway,km,kind,load_change,load_change_ab,load_change_ba",
        "7,a,b,no,1,main,-4.0,-2.0,-2.0",
    ]
    pairs = {"a,b,1.0,,stranded", "a,c,1.0,,stranded", "b,a,1.0,5.0,delayed", "c,a,1.0,3.0,delayed"}
    assert set(Path("od.csv").read_text().split()[1:]) == pairs
    assert nx.read_graphml("net.graphml").edges["c", "a"]["load_change"] == 2


def test_the_command_lists_the_worst_closures(run):
    Path("ring.csv").write_text(RING)
    line = "ring.csv --weight km --format csv --worst-closures 1"
    assert run(line).out.split()[1] == "b,2.0,1.0,3.0"
    assert run(f"{line} --edges --plot p.svg").out.split()[1] == "b,a,2.0,0.0,8.0"
    streets = run(f"{line} --edges --by stranded --closure-size 2 --candidates kind=main").out
    assert streets.splitlines()[1] == "a -> b; b -> a; b -> c; c -> b,6.0,5.0,3.0"
    assert "row 5 gives no edge" in run("ring.csv --close-row 5", 1).err
    assert "the nearest is '7'" in run("ring.csv --close-edge 6", 1).err
    assert "need --worst-closures" in run("ring.csv --by extra", 2).err
    assert "is merged with a parallel one" in run("path.csv --close-row 0", 1).err


def test_a_picture_has_losses_gains_and_what_is_closed():
    ax = cb.reroute(nx.cycle_graph(5), closed_edges=[(0, 1)]).plot()
    assert {"loses", "gains", "closed"} <= {text.get_text() for text in ax.get_legend().get_texts()}


def test_a_row_that_is_merged_with_an_open_one_is_refused(run):
    pd = pytest.importorskip("pandas")
    Path("s.csv").write_text("link_id,from,to,km\n1,a,b,1\n2,a,b,2\n3,b,c,1\n")
    rows, merged = pd.read_csv("s.csv"), cb.read_graph("s.csv")
    for named in ([1], rows["km"] == 2, rows["link_id"][:1], rows["link_id"].to_numpy()[:1]):
        with pytest.raises(ValueError, match="merged with a parallel one"):
            cb.reroute(merged, "km", closed_edges=named)
        with pytest.raises(ValueError, match="merged with a parallel one"):
            cb.worst_closures(merged, 1, "km", edges=True, candidates=named)
        assert cb.reroute(rows, "km", closed_edges=named).stranded == 0
    assert cb.reroute(merged, "km", closed_edges=rows["to"] == "b").stranded == 2
    assert "close together" in run("s.csv --edges --worst-closures 1").err
    assert "2 extra" in run("s.csv --weight km --close-edge 1 --parallel-edges distinct").err
    assert "--od-output cannot go" in run("s.csv --worst-closures 1 --od-output a.csv", 2).err
    with pytest.raises(TypeError, match="not a frame"):
        cb.reroute(rows, closed_edges=rows[:1])
