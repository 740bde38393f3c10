import os
import signal

import dask
import networkx as nx
import numpy as np
import pytest
from cases import arguments, assert_close, cases, to_igraph
from distributed import Client, LocalCluster, WorkerPlugin
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.measures import tasks

GRAPH = nx.watts_strogatz_graph(700, 4, 0.1, seed=1)


@settings(max_examples=40)
@given(case=cases(), of_edges=st.booleans(), block_size=st.sampled_from([None, 19, 1000]))
def test_blocks_equal_the_reference(case, of_edges, block_size):
    function = distributed.edge_co_betweenness if of_edges else distributed.co_betweenness
    lazy = function(to_igraph(case), block_size=block_size, **arguments(case, of_edges))
    matrix = lazy.compute(scheduler="synchronous")
    assert_close(matrix, case.matrix(of_edges))
    assert np.array_equal(matrix, matrix.T)


@pytest.fixture
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:
        yield client


def test_two_workers_write_zarr_and_get_the_graph_once(client, tmp_path):
    def count_arrivals():
        from cobetweenness.engine import blocks

        def arrive(plan, state):
            blocks.arrivals += 1
            plan.__dict__.update(state)

        blocks.arrivals, blocks.MatrixPlan.__setstate__ = 0, arrive

    def arrivals():
        from cobetweenness.engine import blocks

        return blocks.arrivals

    client.run(count_arrivals)
    distributed.co_betweenness(GRAPH).to_zarr(tmp_path / "matrix.zarr")
    assert max(client.run(arrivals).values()) == 1
    assert_close(dask.array.from_zarr(tmp_path / "matrix.zarr"), cb.co_betweenness(GRAPH).matrix)


@pytest.mark.parametrize("task", ["sweep_two", "compute_block", "total_loads"])
def test_a_worker_may_die_part_way(client, tmp_path, task):
    mark = tmp_path / "killed"

    class DieOnce(WorkerPlugin):
        def transition(self, key, start, finish, **details):
            if task in str(key) and finish == "memory" and not mark.exists():
                mark.touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(DieOnce())
    if task == "sweep_two":
        found = distributed.edge_co_betweenness(GRAPH).compute()
        assert_close(found, cb.edge_co_betweenness(GRAPH).matrix)
    elif task == "compute_block":
        found, again = (distributed.flows(GRAPH, through=[3, 50]).edges for _ in range(2))
        assert np.array_equal(found, again)
        assert_close(found, cb.flows(GRAPH, through=[3, 50]).edges)
    else:
        found = distributed.top_pairs(GRAPH)
        assert found == [(u, v, pytest.approx(x)) for u, v, x in cb.top_pairs(GRAPH)]
    assert mark.exists()


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=15)
@given(case=cases([5, 12, 33, 70]), of_edges=st.booleans())
def test_flows_and_top_pairs_equal_those_on_threads(monkeypatch, case, of_edges):
    monkeypatch.setattr(tasks, "_FIRST_ROWS", 3)
    graph, options = to_igraph(case), arguments(case, of_edges)
    with dask.config.set(scheduler="synchronous"):
        flows = distributed.flows(graph, through=[1], block_size=7, **options)
        pairs = distributed.top_pairs(graph, 5, edges=of_edges, block_size=29, **options)
    expected = cb.flows(graph, through=[1], **options)
    assert_close(flows.upstream.edges, expected.upstream.edges)
    assert flows.unrouted == expected.unrouted
    on_threads = cb.top_pairs(graph, 5, edges=of_edges, **options)
    assert pairs == [(u, v, pytest.approx(x)) for u, v, x in on_threads]
