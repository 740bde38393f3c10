"""Imports, registration, memory limits, progress and Ctrl-C."""

import os
import signal
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import cobetweenness as cb
from cobetweenness.engine import machine, parts, sweeps

igraph = pytest.importorskip("igraph")


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_importing_loads_and_patches_no_library():
    done = python("""
import sys, cobetweenness
print(sorted({"scipy", "networkx", "tqdm", "igraph"} & set(sys.modules)))
import networkx, igraph
print([hasattr(x, "co_betweenness") for x in (networkx, networkx.Graph, igraph.Graph)])""")
    assert done.stdout == "[]\n[False, False, False]\n", done.stderr


def test_a_group_is_put_into_words_only_when_it_is_shown():
    done = python("""
import sys, igraph, cobetweenness as cb
group = cb.best_group(igraph.Graph.Ring(5, circular=False), 1)
print("scipy.sparse" in sys.modules, "4 of 10 paths" in group._repr_html_())""")
    assert done.stdout == "False True\n", done.stderr


@pytest.mark.parametrize(("missing", "graph"), [("igraph", "networkx"), ("networkx", "igraph")])
def test_register_works_with_a_library_missing(missing, graph):
    done = python(f"""
import sys; sys.modules[{missing!r}] = None
import cobetweenness as cb, {graph}
cb.register(); cb.register()
print({graph}.Graph([(0, 1), (1, 2)]).co_betweenness()[1, 1])""")
    assert done.stdout == "1.0\n", done.stderr


def test_igraph_methods_take_its_spelling():
    cb.register()
    square = igraph.Graph.Ring(4)
    assert square.co_betweenness(weights=[1, 1, 1, 9]).betweenness.tolist() == [0, 2, 2, 0]
    assert square.edge_co_betweenness(weights=[1, 1, 1, 9])[3, 3] == 0
    with pytest.raises(TypeError, match="not both"):
        square.co_betweenness("a", weights="b")


def test_the_kernel_can_be_chosen():
    code = "from cobetweenness.engine.core import kernel; print(kernel.__name__)"
    assert python(code, COBETWEENNESS_KERNEL="portable").stdout.endswith(".portable\n")
    assert "can run only" in python(code, COBETWEENNESS_KERNEL="sse9").stderr


def test_a_matrix_that_cannot_fit_is_refused_with_the_routes():
    with pytest.raises(MemoryError, match=r"32\.0 TB.*nodes=.*top_pairs.*out=.*Dask"):
        cb.co_betweenness(sparse.coo_array((2_000_000, 2_000_000)))


@pytest.mark.parametrize(
    "files",
    [
        {
            "proc/self/cgroup": "0::/pod/job\n",
            "sys/fs/cgroup/pod/job/memory.max": "max",
            "sys/fs/cgroup/pod/memory.max": "1000",
            "sys/fs/cgroup/pod/memory.current": "700",
            "sys/fs/cgroup/pod/memory.stat": "anon 600\ninactive_file 100\n",
        },
        {
            "proc/self/cgroup": "4:memory:/docker/abc\n",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": "1000",
            "sys/fs/cgroup/memory/memory.usage_in_bytes": "700",
            "sys/fs/cgroup/memory/memory.stat": "total_inactive_file 100\n",
        },
    ],
)
def test_container_limits_count(tmp_path, files):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert machine.free_memory(tmp_path) == 400


def test_progress_is_shown_on_request_only(capsys):
    cb.co_betweenness(nx.cycle_graph(100))
    assert capsys.readouterr() == ("", "")
    cb.co_betweenness(nx.cycle_graph(100), progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_ctrl_c_stops_the_run_and_its_threads(monkeypatch, n_jobs):
    graph, calls = igraph.Graph.Lattice([150, 150]), []
    tabulate, threads = sweeps.kernel.tabulate_loads, set(threading.enumerate())

    def interrupting(*arguments):
        calls.append(None)
        if len(calls) == 20:
            os.kill(os.getpid(), signal.SIGINT)
        return tabulate(*arguments)

    monkeypatch.setattr(sweeps.kernel, "tabulate_loads", interrupting)
    with pytest.raises(KeyboardInterrupt):
        cb.co_betweenness(graph, np.ones(graph.ecount()), nodes=[0], n_jobs=n_jobs)
    assert len(calls) < 100  # of 704
    assert set(threading.enumerate()) <= threads


def test_the_bits_do_not_depend_on_the_threads_where_the_rounds_give_up():
    """Some batches of the long chain do not settle, and others follow them."""
    rng, graph = np.random.default_rng(1), nx.empty_graph([1035], nx.DiGraph)
    graph.add_edges_from(nx.barabasi_albert_graph(1000, 3, seed=1).to_directed().edges)
    nx.add_path(graph, [500, *range(1000, 1070), 7])
    lengths = rng.random(len(graph.edges)) + 1
    demand = rng.random((1070, 1070))
    found = [cb.co_betweenness(graph, lengths, demand=demand, n_jobs=n) for n in (1, 2, 3, 8)]
    assert all(np.array_equal(found[0].matrix, other.matrix) for other in found[1:])


FORK = """
import os, signal, threading, networkx as nx, cobetweenness as cb
from cobetweenness.engine import distances

graph, plan, parent = nx.grid_2d_graph(20, 20), distances._plan, os.getpid()
planning, forked = threading.Event(), threading.Event()

def slow_plan(*given):
    if os.getpid() == parent:
        planning.set()
        forked.wait()
    return plan(*given)

distances._plan = slow_plan
threading.Thread(target=cb.flows, args=(graph, [1.5] * 760)).start()
planning.wait()
if not (child := os.fork()):
    signal.alarm(20)
    os._exit(cb.flows(graph, [1.5] * 760).total < 1)
forked.set()
raise SystemExit(os.waitpid(child, 0)[1] != 0)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_process_forked_during_planning_can_plan():
    assert subprocess.run([sys.executable, "-c", FORK], timeout=60).returncode == 0


def test_the_core_gets_its_bounds_in_its_own_width(monkeypatch):
    """NumPy 1 on Windows makes arrays of 32 bits from lists."""
    sort = parts.Parts.sort

    def narrow(self, items):
        items, bounds = sort(self, items)
        return items, bounds.astype(np.int32)

    monkeypatch.setattr(parts.Parts, "sort", narrow)
    assert cb.co_betweenness(nx.path_graph(4))[1, 2] == 1
