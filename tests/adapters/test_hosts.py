"""Inputs are taken at the meaning that their own library gives them."""

import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import assert_close
from reference import Case

import cobetweenness as cb
from cobetweenness._utils.atomic import replacing
from cobetweenness.engine import machine

igraph = pytest.importorskip("igraph")
SQUARE = [(0, 1), (1, 3), (0, 2), (2, 3), (3, 4)]


@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_ties_follow_the_precision_of_the_lengths(kind):
    tenths = [7, 1, 3, 5, 2]
    expected = Case(5, SQUARE, [Fraction(x, 10) for x in tenths]).matrix()
    lengths = np.array([x / 10 for x in tenths], kind)
    graph, matrix = nx.empty_graph(5), np.zeros((5, 5), kind)
    for (u, v), length in zip(SQUARE, lengths, strict=True):
        graph.add_edge(u, v, km=length)
        matrix[u, v] = matrix[v, u] = length
    for weight in (lengths, list(lengths), pd.Series(lengths)):
        assert_close(cb.co_betweenness(igraph.Graph(SQUARE), weight), expected)
    assert_close(cb.co_betweenness(graph, "km"), expected)
    assert_close(cb.co_betweenness(matrix, True), expected)
    found = nx.betweenness_centrality(graph, None, False, "km", backend="cobetweenness")
    assert_close(list(found.values()), expected.diagonal())


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_matrix_that_is_symmetric_but_for_rounding_is_undirected(kind):
    matrix = abs(np.corrcoef(np.random.default_rng(1).random((9, 20)), dtype=kind))
    assert (matrix != matrix.T).any()
    expected = nx.betweenness_centrality(nx.from_numpy_array(matrix), None, False, "weight")
    assert_close(cb.co_betweenness(matrix, True).betweenness, list(expected.values()))
    assert len(cb.edge_co_betweenness(np.array([[0, 1.5], [1.5001, 0]]))) == 2


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_an_undirected_view_with_two_lengths_for_an_edge_is_left_to_networkx(kind):
    arcs = [(0, 1, 1), (1, 0, 9), (1, 2, 1), (0, 2, 3), (2, 3, 1)]
    view = kind([(u, v, {"km": x}) for u, v, x in arcs]).to_undirected(as_view=True)
    with nx.config(backend_priority=["cobetweenness"]):
        found = nx.betweenness_centrality(view, weight="km")
    assert found == nx.betweenness_centrality(view, weight="km", backend="networkx")
    with pytest.raises(ValueError, match="1 from one end and 9 from the other"):
        cb.co_betweenness(view, "km")


def test_a_hosts_own_vertices_and_edges_are_labels():
    graph = igraph.Graph(SQUARE, vertex_attrs={"name": list("abcde")})
    expected = Case(5, SQUARE, options={"sources": {0, 1}})
    result = cb.co_betweenness(graph, sources=graph.vs[:2], nodes=graph.vs[3:])
    assert result[graph.vs[3], graph.copy().vs[3]] == expected.matrix()[3, 3]
    edges = cb.edge_co_betweenness(graph, sources=graph.vs[:2], edges=graph.es[1:])
    assert edges[graph.es[1], graph.es[4]] == expected.matrix(True)[1, 4]
    with pytest.raises(ValueError, match="another graph"):
        edges[graph.copy().es[1], 4]
    path = nx.path_graph(3)
    assert cb.edge_co_betweenness(path, edges=path.edges(data=True)).matrix[0, 1] == 1


def test_a_series_of_lengths_goes_by_its_labels():
    lengths = [1, 1, 2, 3, 1]
    expected = Case(5, SQUARE, lengths).matrix()
    series = pd.Series(dict(zip([edge[::-1] for edge in SQUARE], lengths, strict=True)))[::-1]
    graph = nx.empty_graph(5)
    graph.add_edges_from(SQUARE)
    for host in (graph, igraph.Graph(SQUARE), nx.to_numpy_array(graph)):
        assert_close(cb.co_betweenness(host, series), expected)
    host = igraph.Graph(SQUARE, edge_attrs={"km": lengths})
    assert_close(cb.co_betweenness(host, host.get_edge_dataframe()["km"][::-1]), expected)
    with pytest.raises(ValueError, match=r"no length for the edge \(3, 4\)"):
        cb.co_betweenness(graph, series[1:])
    with pytest.raises(ValueError, match="two lengths"):
        cb.co_betweenness(graph, pd.concat([series, pd.Series({(0, 1): 7})]))


@pytest.mark.parametrize("directed", [False, True])
def test_frames_are_graphs(directed):
    rows = [(x, "abcde"[v], "abcde"[u]) for (u, v), x in zip(SQUARE, [1, 1, 2, 3, 1], strict=True)]
    table = pd.DataFrame(rows, columns=["km", "To", "From"])
    kind = nx.DiGraph if directed else nx.Graph
    graph = nx.from_pandas_edgelist(table, "From", "To", "km", kind)
    expected = nx.betweenness_centrality(graph, None, False, "km")
    matrix = nx.to_pandas_adjacency(graph, weight="km")[list("edcba")]
    for frame, weight in ((table, "km"), (table, table["km"][::-1]), (matrix, True)):
        result = cb.co_betweenness(frame, weight, directed=directed or None)
        assert {v: result[v, v] for v in result.labels} == expected


def test_a_frame_declares_directions_as_a_file_does():
    table = pd.DataFrame({"Source": [1, 2], "Target": [2, 3], "Type": ["Directed", "Undirected"]})
    assert cb.edge_co_betweenness(table).labels == [(1, 2), (2, 3), (3, 2)]
    assert cb.co_betweenness(pd.DataFrame({"w": [5], "a": [1], "b": [2]}), "w").labels == [1, 2]
    with pytest.raises(ValueError, match="which of the columns"):
        cb.co_betweenness(pd.DataFrame([list("abc")], columns=list("pqr")))


def test_registered_functions_work_in_a_process_pool():
    cb.register()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(nx.co_betweenness, nx.path_graph(4)).result()[1, 2] == 1
        path = igraph.Graph.Ring(4, circular=False)
        assert pool.submit(igraph.Graph.co_betweenness, path).result()[1, 2] == 1
    assert pickle.loads(pickle.dumps(nx.edge_co_betweenness)) is nx.edge_co_betweenness


def test_a_killed_runs_draft_is_cleared_and_a_live_ones_is_not(tmp_path):
    path = tmp_path / "matrix.npy"
    code = f"""
import os, cobetweenness._utils.atomic
with cobetweenness._utils.atomic.replacing({str(path)!r}): os._exit(1)"""
    with replacing(path) as live:
        subprocess.run([sys.executable, "-c", code])
        assert len(os.listdir(tmp_path)) == 2
        cb.co_betweenness(nx.path_graph(3), out=path)
        assert set(tmp_path.iterdir()) == {live, path}


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/pod/job", {"pod/job/cpu.max": "max 100000", "pod/cpu.max": "250000 100000"}, 3),
        ("3:cpu,cpuacct:/a", {"cpu/cpu.cfs_quota_us": "50", "cpu/cpu.cfs_period_us": "100"}, 1),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 64),
    ],
)
def test_a_containers_cpu_quota_counts(tmp_path, monkeypatch, membership, files, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    files = {f"sys/fs/cgroup/{name}": content for name, content in files.items()}
    for name, content in (files | {"proc/self/cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert machine.usable_cpus(tmp_path) == expected
