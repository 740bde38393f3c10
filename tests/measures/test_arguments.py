"""Python's arguments are taken at their meaning, and trips at their zones."""

from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error")

PATH = nx.path_graph(5, nx.DiGraph)
MARKS = [False, False, True, False, True]


@pytest.mark.parametrize(
    "mask",
    [
        MARKS,
        np.array(MARKS),
        pd.Series(MARKS)[::-1],
        pd.Series(MARKS, dtype="boolean"),
        dict(enumerate(MARKS)),
    ],
)
def test_a_mask_marks_vertices(mask):
    assert cb.flows(PATH, sources=mask).total == 2
    assert cb.flows(PATH, targets=mask).total == 6
    assert sorted(cb.co_betweenness(PATH, nodes=mask).labels) == [2, 4]


def test_masks_of_rows_and_bad_masks():
    frame = pd.DataFrame({"from": [1, 2], "to": [2, 3], "oneway": [False, True]}, ["x", "y"])
    assert cb.edge_co_betweenness(frame, edges=frame["oneway"][::-1]).labels == [(2, 3)]
    with pytest.raises(ValueError, match="mask of 2 values, but there are 5"):
        cb.flows(PATH, sources=[True, False])
    with pytest.raises(ValueError, match="missing values"):
        cb.flows(PATH, sources=pd.Series([True, None], dtype="boolean"))
    assert cb.flows(nx.DiGraph([(False, True)]), sources=[False]).total == 1


@pytest.mark.parametrize("backend", ["numpy_nullable", "pyarrow"])
def test_a_demand_may_be_a_long_or_a_square_frame(backend):
    long = pd.DataFrame({"destination": [4, 4, 2], "origin": [0, 0, 1], "trips": [1, 2, 5]})
    square = long.pivot_table("trips", "origin", "destination", "sum", fill_value=0)
    for frame in (long, long.set_index(["origin", "destination"]), square):
        frame = frame.convert_dtypes(dtype_backend=backend)
        assert list(cb.flows(PATH, demand=frame).edges.values()) == [3, 8, 3, 3]
    assert cb.read_demand(long, nx.relabel_nodes(PATH, str)) == {("0", "4"): 3, ("1", "2"): 5}
    with pytest.raises(ValueError, match="row 2: unknown vertex 9"):
        cb.flows(PATH, demand=long.replace({"origin": {1: 9}}))


def test_what_is_ignored_or_halved_is_said(read):
    with pytest.warns(UserWarning, match="sources maps vertices to amounts"):
        cb.flows(PATH, sources={0: 100, 1: 5})
    with pytest.warns(UserWarning, match="counts half"):
        cb.co_betweenness(nx.path_graph(3), demand=np.ones((3, 3)))
    graph = read("from,to,calls\na,b,4\n", strength="calls").copy()
    for weight in (None, "calls"):
        with pytest.warns(UserWarning, match="pass weight='1/calls'"):
            cb.top_pairs(graph, 1, weight)
    assert cb.flows(graph, "1/calls").total == 1


@pytest.fixture
def zones(run):
    Path("link.csv").write_text(
        "from_node_id,to_node_id,directed\n101,1,1\n1,2,1\n2,102,1\n103,2,1\n"
    )
    Path("node.csv").write_text("node_id,zone_id\n1,\n2,\n101,1\n103,1\n102,2\n")
    return cb.read_graph("link.csv")


def test_trips_go_between_zones_or_nodes(zones, run):
    shared = {("101", "102"): 5, ("103", "102"): 5}
    Path("matrix.csv").write_text("zone,1,2\n1,0,10\n2,0,0\n")
    assert cb.read_demand("matrix.csv", zones) == shared
    assert "shared evenly" in run("link.csv --demand matrix.csv --flows").err
    Path("od.csv").write_text("origin,destination,trips\n1,2,10\n")
    with pytest.warns(UserWarning, match="both zones and other nodes.*by='zone'"):
        cb.read_demand("od.csv", zones)
    assert cb.read_demand("od.csv", zones, by="zone") == shared
    assert cb.read_demand("od.csv", zones, by="node") == {("1", "2"): 10}
    frame = pd.DataFrame({"o_zone_id": [1], "d_zone_id": [2], "volume": [10]})
    assert cb.flows(zones, demand=frame).edges["103", "2"] == 5


def test_an_array_is_doubted_where_the_node_table_has_another_order(zones):
    with pytest.warns(UserWarning, match="node table has another"):
        cb.flows(zones, demand=np.eye(5))


def test_trips_that_were_written_read_back(run):
    Path("t.csv").write_text('from,to\n"#x",@al\n@al,=b\n')
    first = run("t.csv --directed --edges --od-output od.csv").out
    assert run("t.csv --directed --edges --flows --demand od.csv").out == first


def test_the_encoding_holds_for_every_file(run):
    files = {"t": "from,to\nа,б\nб,в\n", "n": "id,имя\nб,Боря\n", "d": "from,to,trips\nа,в,7\n"}
    for name, content in files.items():
        Path(name).write_text(content, "cp1251")
    line = "t --encoding cp1251 --directed --node-table n --label имя --demand d --flows"
    assert "Боря  7.0" in run(line).out
