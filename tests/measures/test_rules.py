"""Each rule gives what its dense matrix gives."""

import json
import pickle
import random
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import arguments, assert_close, random_case, shared_file, to_igraph
from oracle import Oracle

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.engine import top, totals
from cobetweenness.engine.methods import forced

PALETTES = [None, None, [1, 2, 3], [0, 1, 1, 2], [Fraction(i, 8) for i in (2, 3, 4, 6)]]


def inverse_square(distances):
    return 1 / (1 + distances) ** 2


def rule_and_matrix(case, rng):
    """The matrix is from the definition, and the oracle's distances."""
    oracle, n = Oracle(case), case.n
    distance = oracle.lengths()
    counts = (distance <= float(case.options.get("cutoff", np.inf))) & ~np.eye(n, dtype=bool)
    if rng.random() < 0.3:
        groups = ["a", "b", *rng.choices(["a", "b", "c", None], k=n - 2)]
        differ = [[None not in (x, y) and x != y for y in groups] for x in groups]
        return cb.Between(groups), np.array(differ, float)
    ends = [rng.choice([None, rng.choices([0, 1, 2.5], k=n)]) for _ in range(2)]
    decay, constrained = rng.choice([None, 0.7, inverse_square]), rng.random() < 0.4
    origins, destinations = (np.ones(n) if x is None else np.array(x, float) for x in ends)
    factors = decay(distance) if callable(decay) else np.exp(-(decay or 0) * distance)
    pull = np.where(counts, factors * destinations, 0)
    if constrained:
        total = pull.sum(axis=1, keepdims=True)
        pull = np.divide(pull, total, out=pull, where=total > 0)
    return cb.Gravity(*ends, decay, constrained), origins[:, None] * pull


def answers(graph, options, members, seed):
    no_ends = {name: value for name, value in options.items() if name != "endpoints"}
    sampled = cb.co_betweenness(graph, nodes=members, **options | {"sources": None}, k=3, seed=seed)
    flows = cb.flows(graph, through=members[:1], **options)
    return [
        cb.co_betweenness(graph, **options).matrix,
        cb.edge_co_betweenness(graph, **no_ends).matrix,
        [pair.value for pair in cb.top_pairs(graph, 30, **options)],
        flows.edges,
        flows.origins,
        flows.trips().toarray(),
        cb.flows(graph, through=members, **options).vertices,
        cb.group_betweenness(graph, members, **options),
        cb.set_co_betweenness(graph, members[:2], **options),
        cb.best_group(graph, 2, **options).value,
        cb.best_group(graph, 2, exact=True, **options).value,
        cb.best_group(graph, 2, edges=True, **no_ends).value,
        sampled.matrix,
    ], sampled.standard_error


@pytest.mark.parametrize("seed", range(60))
def test_a_rule_gives_what_its_matrix_gives(seed, monkeypatch):
    monkeypatch.setattr(top, "_FIRST_ROWS", 2)
    monkeypatch.setattr(totals, "_WORTH_A_TRIAL", 0)
    rng = random.Random(seed)
    options = rng.sample(
        ["cutoff", "cutoff", "no_through", "targets", "sources", "endpoints"], seed % 3
    )
    n = rng.choice([4, 7, 12, 33, 70, 150, 280])
    case = random_case(seed, n, rng.choice(PALETTES), options, rng.random() < 0.5)
    rule, matrix = rule_and_matrix(case, rng)
    graph, members = to_igraph(case), rng.sample(range(n), 3)
    expected, errors = answers(graph, arguments(case) | {"demand": matrix}, members, seed)
    with forced(fold=True, mirror=rng.choice([None, True]), counts=rng.choice([None, "exponents"])):
        found, own_errors = answers(graph, arguments(case) | {"demand": rule}, members, seed)
    for one, other in zip(found, expected, strict=True):
        assert_close(one, np.asarray(other), 1e-9)
    np.testing.assert_allclose(own_errors, errors, atol=1e-6 * (1 + expected[-1].max()))


def test_the_bits_depend_neither_on_threads_nor_on_the_kernel(use_kernel):
    graph = nx.grid_2d_graph(70, 70)
    lengths = np.random.default_rng(1).uniform(60, 140, len(graph.edges))
    options = {"demand": cb.Gravity(decay=0.01), "cutoff": 300}
    first = cb.flows(graph, lengths, n_jobs=3, **options)
    use_kernel("portable")
    assert np.array_equal(first.edges, cb.flows(graph, lengths, n_jobs=1, **options).edges)


@pytest.mark.parametrize("directed", [False, True])
def test_a_radius_in_a_graph_much_larger_than_it(directed):
    """Tasks then hand over only what they reached."""
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(130, 130))
    graph = pytest.importorskip("igraph").Graph(list(grid.edges), directed=directed)
    lengths = np.random.default_rng(1).integers(60, 140, graph.ecount()).tolist()
    found = cb.flows(graph, lengths, cutoff=450)
    assert_close(found.edges, graph.edge_betweenness(cutoff=450, weights=lengths), 1e-9)
    between = graph.betweenness(cutoff=450, weights=lengths)
    assert_close(found.vertices, between, 1e-9)
    group = cb.best_group(graph, 1, lengths, cutoff=450)
    assert group.value == pytest.approx(max(between))
    assert cb.group_betweenness(graph, group.nodes, lengths, cutoff=450) == pytest.approx(
        group.value
    )


def test_values_come_by_attribute_label_or_order():
    pandas = pytest.importorskip("pandas")
    graph = nx.path_graph("abc", nx.DiGraph)
    homes = {"c": 0, "a": 5, "b": 2}
    nx.set_node_attributes(graph, homes, "homes")
    for given in ("homes", homes, pandas.Series(homes, dtype="Int64"), [5, 2, 0], np.r_[5, 2, 0]):
        assert list(cb.flows(graph, demand=cb.Gravity(given)).edges.values()) == [10, 7]
    assert cb.flows(graph, demand=cb.Between({"a": 1, "c": 2})).total == 1


def test_far_destinations_still_get_their_shares():
    rule = cb.Gravity([8, 0, 0], [0, 1, 1], decay=1, constrained=True)
    found = cb.flows(nx.path_graph(3, nx.DiGraph), [5000, np.log(3)], demand=rule)
    assert list(found.edges.values()) == pytest.approx([8, 2])


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda: cb.Gravity([1, -1, 1]), "origins, the value of the vertex 'b' is -1"),
        (lambda: cb.Gravity(None, [1, 1, np.inf]), "destinations.*'c' is inf"),
        (lambda: cb.Gravity({"a": 1, "b": 1}), "'c' is None"),
        (lambda: cb.Gravity({"x": 1}), "unknown vertex 'x' in origins"),
        (lambda: cb.Gravity("homes"), "no vertex has the attribute 'homes'"),
        (lambda: cb.Gravity([1, 1]), "each of 3 vertices"),
        (lambda: cb.Gravity([1e200] * 3, [1e200] * 3), "exceed"),
        (lambda: cb.Gravity(decay=-1), "zero or more"),
        (lambda: cb.Gravity(decay=lambda d: 1 - d), "decay is -1 at the distance 2"),
        (lambda: cb.Gravity(decay=lambda d: 1 / (d - 1)), "decay is inf at the distance 1"),
        (lambda: cb.Gravity(decay=lambda d: d[:1]), "a number for each of 3"),
        (lambda: cb.Gravity(decay=lambda d: d.nothing), "raised AttributeError"),
        (lambda: cb.Between([[1], [2], [3]]), "group of the vertex 'a'"),
    ],
)
def test_bad_rules_are_named(rule, message):
    with pytest.raises((ValueError, TypeError), match=message):
        cb.co_betweenness(nx.path_graph("abc", nx.DiGraph), demand=rule())


def test_results_pickle_whatever_the_decay():
    def reopened(rule):
        return pickle.loads(pickle.dumps(cb.flows(nx.path_graph(3, nx.DiGraph), demand=rule)))

    assert reopened(cb.Gravity(decay=inverse_square)).trips()[0, 2] == pytest.approx(1 / 9)
    assert reopened(cb.Gravity(decay=1, constrained=True)).trips()[1, 2] == 1
    assert reopened(cb.Between([0, 0, 1])).trips().sum() == 2
    found = pickle.loads(pickle.dumps(reopened(cb.Gravity(decay=lambda d: 1 / d))))
    assert found.edges[0, 1] == 1.5
    with pytest.raises(ValueError, match="without its decay function"):
        found.trips()


@pytest.mark.parametrize("decay", [0.5, lambda d: 1 / d])
def test_rules_run_on_dask(decay):
    pytest.importorskip("dask")
    graph = nx.les_miserables_graph()
    for rule in (cb.Gravity(decay=decay, constrained=True), cb.Between([i % 3 for i in range(77)])):
        expected = cb.co_betweenness(graph, demand=rule)
        assert_close(distributed.co_betweenness(graph, demand=rule).compute(), expected.matrix)
        assert_close(distributed.flows(graph, demand=rule).vertices, expected.betweenness)
        assert distributed.top_pairs(graph, 1, demand=rule)[0][:2] == expected.top(1)[0][:2]


def test_the_books_have_their_known_values(run):
    edges, nodes = shared_file("books-edges.csv"), shared_file("books-nodes.csv")
    result = cb.co_betweenness(
        cb.read_graph(edges, node_table=nodes), demand=cb.Between("political_ideology")
    )
    (pair,) = result.top(1)
    assert ({pair.u, pair.v}, round(pair.value, 6)) == ({"49", "72"}, 311.212472)
    assert round(result["30", "30"], 6) == 671.551508
    line = f"{edges} --node-table {nodes} --between political_ideology"
    assert "311.212472" in run(line).out
    assert "671.551508" in run(f"{line} --flows").out


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--between side", {"b": 2, "c": 4, "d": 2}),
        ("--origins homes --destinations Shops --both-ways", {"b": 30, "c": 30, "d": 20}),
        (
            "--origins homes --destinations shops --constrained --both-ways",
            {"b": 10, "c": 10, "d": 20 / 3},
        ),
        ("--decay 1 --sources a --targets c --both-ways", {"b": np.exp(-2)}),
        ("--sources side=left --targets e,d --both-ways", {"b": 2, "c": 4, "d": 2}),
        ("--sources a --targets b --endpoints --normalized", {"a": 0.05, "b": 0.05}),
    ],
)
def test_the_command(run, options, expected):
    Path("n.csv").write_text(
        "id,side,homes,shops\na,left,10,0\nb,left,0,0\nc,,0,0\nd,right,0,1\ne,right,0,2\n"
    )
    rows = json.loads(run(f"path.csv --node-table n.csv --flows --format json {options}").out)
    assert {row["node"]: row["value"] for row in rows} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ("--between side", 1, "give --node-table"),
        ("--between side --decay 1", 2, "choose one demand"),
        ("--edges --endpoints", 2, "vertices only"),
        ("--sources z", 1, "unknown vertex 'z'"),
        ("--decay -1", 1, "zero or more"),
    ],
)
def test_the_commands_errors(run, options, status, message):
    assert message in run(f"path.csv {options}", status).err


def test_one_name_lists_its_partners(run):
    assert (
        run("path.csv --nodes b --format csv -o out.graphml").out == "u,v,value\nb,c,2.0\nb,d,1.0\n"
    )
    assert nx.read_graphml("out.graphml").nodes["c"]["betweenness"] == 4
    assert run("path.csv --nodes b --measure conditional --top 1").out.split()[3:] == [
        "c",
        "b",
        "0.666667",
    ]
    assert "0.333333" in run("path.csv --nodes b --measure standardized --normalized").out
    run("path.csv --nodes b --normalized -o out.graphml")
    assert nx.read_graphml("out.graphml").nodes["c"]["betweenness"] == pytest.approx(4 / 6)


def test_pairs_of_a_vertex_and_its_value_are_a_mapping():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate("xxyy")), "side")
    for groups in (graph.nodes(data="side"), list(graph.nodes(data="side")), enumerate("xxyy")):
        assert cb.flows(graph, demand=cb.Between(groups)).total == 4
    assert cb.flows(graph, demand=cb.Gravity(graph.degree)).total == 6 * 3 / 2


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (cb.Between(["x", "NA", "y"]), "'NA' counts as a group"),
        (cb.Between(["x", "X", "y"]), "'x' and 'X' count as different groups"),
        (cb.Gravity(decay=5000), "the decay is too steep"),
    ],
)
def test_a_rule_that_may_not_be_meant_is_pointed_out(rule, message):
    with pytest.warns(UserWarning, match=message):
        cb.flows(nx.path_graph(3), demand=rule)


def test_the_command_adds_up_repeated_options_and_reads_numbers_as_tables_have_them(run):
    rows = zip("abcde", ["TRUE", "true", "no", "no", "no"], ["1,200.5", 0, 0, 0, 0], strict=True)
    Path("n.csv").write_text("id,ok,homes\n" + "".join(f'{v},{x},"{y}"\n' for v, x, y in rows))
    line = "path.csv --node-table n.csv --both-ways"
    assert "3 sources" in run(f"{line} --sources ok=true --sources e").err
    assert "a load of 4,802\n" in run(f"{line} --origins homes --flows").err
    run(f"{line} --normalized --annotate out.csv")
    assert float(Path("out.csv").read_text().splitlines()[3].split(",")[-1]) == pytest.approx(4 / 6)
