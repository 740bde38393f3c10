import copy
import os
import pickle
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import assert_close, cases, to_networkx
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from reference import Case
from scipy import sparse

import cobetweenness as cb
from cobetweenness import backend

OURS = {"backend": "cobetweenness"}
pytestmark = pytest.mark.filterwarnings("ignore:(?s).*cached graph")


def assert_same(ours, theirs):
    assert list(ours) == list(theirs)
    assert {type(value) for value in ours.values()} <= {float}
    assert_close(list(ours.values()), list(theirs.values()))


@given(case=cases([*range(1, 12), 33, 70], ()), normalized=st.booleans(), data=st.data())
def test_answers_are_those_of_networkx(case, normalized, data):
    case.lengths = case.lengths and [1 + int(20 * x) % 3 for x in case.lengths]
    graph = to_networkx(case)
    if case.merge:
        graph = (nx.DiGraph if case.directed else nx.Graph)(graph)
    options = {"normalized": normalized, "weight": "length" if case.lengths else None}
    sample = {"k": data.draw(st.none() | st.integers(1, case.n)), "seed": 5}
    some = st.lists(st.integers(0, case.n - 1))
    sources, targets = data.draw(some), [*data.draw(some), "unknown"]
    for function, more in [
        (nx.betweenness_centrality, sample),
        (nx.betweenness_centrality, sample | {"endpoints": True}),
        (nx.edge_betweenness_centrality, sample),
        (nx.betweenness_centrality_subset, {"sources": sources, "targets": targets}),
        (nx.edge_betweenness_centrality_subset, {"sources": sources, "targets": graph}),
    ]:
        assert_same(function(graph, **options, **more, **OURS), function(graph, **options, **more))


@given(case=cases(range(4, 12), ("sources", "targets", "endpoints")))
def test_edge_subsets_and_groups_equal_the_reference(case):
    case.merge = True
    graph, weight = to_networkx(case), "length" if case.lengths else None
    ends = [case.options.get(name, graph) for name in ("sources", "targets")]
    loads = nx.edge_betweenness_centrality_subset(graph, *ends, weight=weight, **OURS)
    assert_close(list(loads.values()), case.matrix(True).diagonal()[[key for *_, key in loads]])

    endpoints = "endpoints" in case.options
    whole = Case(case.n, case.edges, case.lengths, case.directed, True, {"endpoints": endpoints})
    groups = [[0, 1], [2], []]
    values = nx.group_betweenness_centrality(graph, groups, False, weight, endpoints, **OURS)
    assert_close(values, [float(whole.group(group, any)) for group in groups])


@pytest.mark.parametrize("endpoints", [False, True])
def test_groups_are_scaled_as_by_this_networkx(endpoints):
    arguments = nx.path_graph(7), [2, 3], True, None, endpoints
    expected = nx.group_betweenness_centrality(*arguments)
    assert nx.group_betweenness_centrality(*arguments, **OURS) == approx(expected)


@pytest.mark.parametrize("generator", [random.Random, np.random.RandomState, np.random.default_rng])
def test_the_sample_is_that_of_networkx(generator):
    graph = cb.datasets.karate()
    expected = nx.betweenness_centrality(graph, 5, seed=generator(3))
    assert_same(nx.betweenness_centrality(graph, 5, seed=generator(3), **OURS), expected)


@pytest.mark.parametrize(
    ("function", "arguments", "error"),
    [
        (nx.betweenness_centrality, [9], ValueError),
        (nx.betweenness_centrality, [0], ZeroDivisionError),
        (nx.betweenness_centrality_subset, [["x"], [1]], KeyError),
        (nx.group_betweenness_centrality, [[1, "x"]], nx.NodeNotFound),
        (nx.group_betweenness_centrality, [[0, 1, 2]], ZeroDivisionError),
    ],
)
def test_exceptions_are_those_of_networkx(function, arguments, error):
    for chosen in ({}, OURS):
        with pytest.raises(error):
            function(nx.path_graph(4), *arguments, **chosen)


@pytest.mark.parametrize(
    ("graph", "weight", "reason"),
    [
        (nx.Graph([(0, 1, {"w": -1})]), "w", "is -1"),
        (nx.Graph([(0, 1, {"w": 2**60})]), "w", "exact in Python"),
        (nx.Graph([(0, 1)]), lambda u, v, data: 1 + u, "direction"),
        (nx.MultiGraph([(0, 1)]), lambda u, v, data: 1, "parallel"),
    ],
)
def test_can_run_declines_with_a_reason(graph, weight, reason):
    assert reason in backend.can_run("betweenness_centrality", (graph,), {"weight": weight})
    with pytest.raises(NotImplementedError):
        nx.betweenness_centrality(graph, weight=weight, **OURS)


def test_a_changed_graph_gives_a_fresh_result():
    graph = nx.cycle_graph(4)
    view = graph.subgraph([0, 1, 2])

    def middle(which):
        return nx.betweenness_centrality(which, normalized=False, weight="w", **OURS)[1]

    assert (middle(graph), middle(view)) == (0.5, 1)
    assert graph.__networkx_cache__["backends"]["cobetweenness"]
    graph[0][3]["w"] = 5
    assert middle(graph) == 2
    graph.add_edge(0, 2)
    assert (middle(graph), middle(view)) == (0, 0)


def test_a_graph_saved_after_a_call_holds_nothing_of_ours():
    graph = nx.path_graph(3)
    nx.betweenness_centrality(graph, **OURS)
    assert b"cobetweenness." not in pickle.dumps(graph)
    for other in (copy.deepcopy(graph), pickle.loads(pickle.dumps(graph))):
        assert nx.betweenness_centrality(other, **OURS)[1] == 1


def test_our_functions_are_dispatchable():
    cb.register()
    for chosen in ({}, OURS):
        assert nx.co_betweenness(nx.path_graph(4), **chosen)[1, 2] == 1
        assert nx.edge_co_betweenness(nx.path_graph(4), [1, 2, 3], **chosen)[(0, 1), (1, 2)] == 2


def test_threads_come_from_the_configuration():
    with nx.config.backends.cobetweenness(n_jobs=0), pytest.raises(ValueError, match="n_jobs"):
        nx.betweenness_centrality(nx.path_graph(3), **OURS)


def test_priority_needs_no_import_and_networkx_loads_nothing_early():
    code = """
import sys, networkx as nx
print(sorted({"numpy", "cobetweenness"} & set(sys.modules)))
square = nx.Graph()
square.add_weighted_edges_from([(0, 1, 0.1), (1, 2, 0.2), (0, 3, 0.15), (3, 2, 0.15)])
print(nx.betweenness_centrality(square, weight="weight", normalized=False)[1])"""
    environment = os.environ | {"NETWORKX_BACKEND_PRIORITY": "cobetweenness"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert output == "[]\n0.5\n"


@pytest.mark.skipif(not hasattr(sparse, "sparray"), reason="NetworkX tests backends on SciPy 1.11")
def test_the_tests_of_networkx_pass_on_the_backend(tmp_path, record_property):
    names = ["betweenness_centrality", "betweenness_centrality_subset", "group"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-qrx", "-p", "backend_counter", "--pyargs"]
        + [f"networkx.algorithms.centrality.tests.test_{name}" for name in names]
        + ["-k", "not Closeness and not Degree and not Prominent"],
        cwd=tmp_path,
        env=os.environ
        | {
            "NETWORKX_TEST_BACKEND": "cobetweenness",
            "NETWORKX_FALLBACK_TO_NX": "1",  # for the generators that the tests use
            "PYTHONPATH": str(Path(__file__).parents[1] / "support"),
        },
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    served, total = map(int, (tmp_path / "served.txt").read_text().split())
    record_property(
        "summary", f"NetworkX {nx.__version__}: {served} of its {total} tests ran on the backend"
    )
    assert served == total > 50
