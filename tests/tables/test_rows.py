"""Answers find their way back to the user's rows, with the user's ids and attributes."""

import csv
import io
import json
import pickle
import random
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error")

LINKS = (
    "link_id,from,to,oneway,km,name\n"
    "701,1,2,yes,7,=Old Rd\n702,1,2,yes,9,Bypass\n703,2,3,no,7,007\n704,3,1,yes,99,Ferry\n"
)


def random_streets(seed):
    """Parallel rows, two-way rows, loops, and rows to leave out."""
    rng, n = random.Random(seed), random.Random(seed).choice([6, 12, 80])
    ends = [sorted(rng.choices(range(n), k=2)) for _ in range(2 * n)]
    ends += rng.sample(ends, n // 2)
    rows = [
        (*(pair[::-1] if oneway and rng.random() < 0.5 else pair), oneway)
        for pair, oneway in ((pair, rng.random() < 0.4) for pair in ends)
    ]
    frame = pd.DataFrame([(0, 1, True), *rows], columns=["from", "to", "oneway"])
    frame["length"] = rng.choices([1, 2, 3], k=len(frame))
    frame["lanes"] = [1, *rng.choices([0, 1, 1, 2, 2], k=len(rows))]
    return frame.set_axis([f"r{i}" for i in range(len(frame))])


def loads_by_igraph(frame):
    """The shortest of parallel arcs share their link's edge betweenness."""
    arcs = {}
    for row, (u, v, oneway, length, lanes) in zip(frame.index, frame.to_numpy(), strict=True):
        for ends in ([(u, v)] if oneway else [(u, v), (v, u)]) if lanes else []:
            arcs.setdefault(ends, []).append((length, row))
    least = [min(rows)[0] for rows in arcs.values()]
    between = igraph.Graph(list(arcs), directed=True).edge_betweenness(weights=least)
    loads = pd.Series(np.where(frame["lanes"] > 0, 0, np.nan), frame.index)
    for rows, length, load in zip(arcs.values(), least, between, strict=True):
        shortest = [row for x, row in rows if x == length]
        for row in shortest:
            loads[row] += load / len(shortest)
    return loads


@pytest.mark.parametrize("seed", range(25))
def test_each_row_has_its_load_in_any_order_of_rows_and_columns(seed, run):
    frame = random_streets(seed)
    expected = loads_by_igraph(frame)
    mixed = frame.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    mixed.to_csv("t.csv", index=False)
    run("t.csv --weight length --where lanes>0 --edges --top 1 --annotate out.csv")
    annotated = pd.read_csv("out.csv").set_axis(mixed.index)
    assert annotated[mixed.columns].equals(mixed)
    from_file = cb.flows(cb.read_graph("t.csv", where="lanes > 0"), "length").edges.by_row()
    for found in (
        cb.flows(cb.read_graph(mixed, where="lanes > 0"), "length").edges.by_row(),
        cb.flows(mixed[mixed["lanes"] > 0], "length").edges.by_row(),
        from_file.set_axis(mixed.index),
        annotated["load"],
    ):
        np.testing.assert_allclose(found.reindex(frame.index), expected, 1e-12)


def test_annotate_keeps_the_rows_and_parts_the_directions(run):
    Path("t.csv").write_text(LINKS)
    run("t.csv --weight km --where km<99 --edges --flows --annotate out.csv")
    assert Path("out.csv").read_text().splitlines() == [
        "link_id,from,to,oneway,km,name,load,load_ab,load_ba",
        "701,1,2,yes,7,'=Old Rd,2.0,2.0,0.0",
        "702,1,2,yes,9,Bypass,0.0,0.0,0.0",
        "703,2,3,no,7,007,3.0,2.0,1.0",
        "704,3,1,yes,99,Ferry,,,",
    ]
    assert "would be overwritten" in run("t.csv --edges --annotate t.csv", 2).err


def test_the_node_table_gets_the_loads_of_the_vertices(run):
    Path("nodes.csv").write_text("id,load\nc,x\nz,y\nb,\n")
    run("path.csv --node-table nodes.csv --annotate out.csv")
    assert Path("out.csv").read_text() == "id,load,load_2\nc,x,4.0\nz,y,0.0\nb,,3.0\n"
    graph = cb.read_graph("path.csv", node_table="nodes.csv", directed=False)
    assert cb.flows(graph).vertices.by_row().tolist() == [4, 0, 3]
    assert "needs --edges" in run("path.csv --annotate out.csv", 1).err


def test_rows_survive_pickles_and_views_and_a_copy_says_so():
    frame = pd.DataFrame({"from": list("abc"), "to": list("bcd")}, pd.Index([9, 8, 7], name="row"))
    graph = pickle.loads(pickle.dumps(cb.read_graph(frame)))
    loads = pickle.loads(pickle.dumps(cb.flows(graph))).edges.by_row()
    assert (loads.to_dict(), loads.index.name) == ({9: 3, 8: 4, 7: 3}, "row")
    np.testing.assert_equal(cb.flows(graph.subgraph("abc")).edges.by_row().array, [2, 2, np.nan])
    assert cb.edge_co_betweenness(graph).row(("a", "b")).by_row().tolist() == [3, 2, 1]
    nx.write_graphml(graph, io.BytesIO())
    with pytest.raises(ValueError, match="not a copy"):
        cb.flows(graph.copy()).edges.by_row()


@pytest.mark.parametrize("drop", [True, False])
def test_loads_join_an_osmnx_frame_in_any_order(drop):
    rows = [(1, 2, 1, 9), (2, 3, 0, 1), (1, 2, 0, 1), (3, 2, 0, 1), (2, 1, 5, 1)]
    edges = pd.DataFrame(rows, columns=["u", "v", "key", "length"])
    edges["oneway"], edges["osmid"] = False, [[1, 2], 3, 4, 5, 6]
    edges = edges.set_index(["u", "v", "key"], drop=drop)
    graph = nx.MultiDiGraph((u, v, key, {"length": x}) for u, v, key, x in rows)
    for host in (edges, graph, cb.read_graph(edges, parallel_edges="distinct")):
        loads = cb.flows(host, "length").edges.to_pandas()
        assert edges.join(loads)["value"].tolist() == [0, 2, 2, 2, 2]
    simple = edges.iloc[1:]
    assert simple.join(cb.flows(simple).edges.to_pandas())["value"].tolist() == [2, 2, 2, 2]


def test_an_edge_is_named_by_its_id(run):
    Path("t.csv").write_text(LINKS)
    Path("counts.csv").write_text("link_id,count\n704,6\n")
    line = "t.csv --weight km --parallel-edges distinct --edges --format csv"
    assert "a load of 4" in run(f"{line} --through-edge 703").err  # 1>3, 2>3, 3>2 and 2>1
    assert "3,1,6.0,2.0" in run(f"{line} --predict counts.csv").out
    assert "merged with a parallel" in run("t.csv --weight km --through-edge 702", 1).err
    assert "a load of 2" in run("--through-edge 3 1 t.csv").err
    loads = cb.flows(pd.read_csv("t.csv"), "km").edges
    assert (loads[701], loads["702"]) == (2, 0)
    with pytest.raises(KeyError, match="703 stands for several"):
        loads[703]


def test_an_id_is_found_as_its_file_spelt_it(read):
    result = cb.co_betweenness(read("from,to\n1.0,2.0\n2.0,3.0\n"), nodes=["3", "2.0"])
    assert pickle.loads(pickle.dumps(result))["2.0", "2"] == 1


def test_attributes_reach_the_exports():
    graph = nx.path_graph("abc")
    graph.add_node("b", camp="left", betweenness="high", key=lambda: 0)
    graph["a"]["b"]["road"] = "A1"
    result = cb.co_betweenness(graph)
    graph.nodes["b"]["camp"] = "changed"
    found = pickle.loads(pickle.dumps(result)).to_networkx().nodes["b"]
    assert (found["camp"], found["betweenness"], found["betweenness_2"]) == ("left", 1, "high")
    assert result.to_igraph().vs["camp"] == [None, "left", None]
    for host in (graph, igraph.Graph.from_networkx(graph), nx.to_pandas_edgelist(graph)):
        (_, first), _ = cb.edge_co_betweenness(host).to_networkx().nodes(data=True)
        assert first["road"] == "A1"


def test_attributes_reach_the_files(run):
    Path("t.csv").write_text(LINKS)
    Path("nodes.csv").write_text("id,lon,lat,value\n1,4,5,x\n2,5,6,7\n3,7,6,\n")
    line = "t.csv --node-table nodes.csv --weight km"
    run(f"{line} --edges --flows -o out.geojson")
    features = json.loads(Path("out.geojson").read_text())["features"]
    own = {(x["source"], x["target"]): x for x in (f["properties"] for f in features)}
    assert (own["1", "2"]["link_id"], own["3", "2"]["name"]) == (701, "007")
    run(f"{line} --flows -o out.geojson")
    assert '"value_2": "7"' in Path("out.geojson").read_text()
    run(f"{line} --flows -o out.graphml")
    graph = nx.read_graphml("out.graphml")
    assert (graph["1"]["2"]["link_id"], graph.nodes["1"]["value"]) == (701, "x")
    run(f"{line} --edges -o out.graphml")
    assert nx.read_graphml("out.graphml").nodes["3 -> 1"]["name"] == "Ferry"
    header = next(csv.reader(io.StringIO(run(f"{line} --edges --flows --format csv").out)))
    assert header == ["source", "target", "value"]


def test_pictures_use_a_label_unasked():
    graph = nx.path_graph(4)
    nx.set_node_attributes(graph, dict(enumerate(["Al", "Bo", "Cy", "Di"])), "Label")
    for result in (
        cb.co_betweenness(graph),
        cb.edge_co_betweenness(graph),
        cb.flows(graph).vertices,
    ):
        assert "Bo" in {x.get_text() for x in result.plot(Figure().add_subplot()).texts}


def test_a_column_as_weight_goes_by_its_rows():
    frame = pd.DataFrame({"from": list("acaba"), "to": list("bdccb"), "km": [5, 1, 9, 1, 1]})
    graph = cb.read_graph(frame)
    assert cb.flows(graph, frame["km"][::-1]).edges.by_row().tolist() == [0, 3, 0, 4, 3]
    graph = cb.read_graph(frame[1:].reset_index(drop=True))
    in_order = nx.to_pandas_edgelist(graph)["km"]
    assert cb.flows(graph, in_order).edges.by_row().tolist() == [3, 0, 4, 3]


def test_a_mask_by_id_is_not_taken_for_one_by_row():
    nodes = pd.DataFrame({"id": [2, 1, 0], "hub": [True, False, False]})
    graph = cb.read_graph(pd.DataFrame({"from": [0, 1], "to": [1, 2]}), node_table=nodes)
    for mask in (nodes["hub"], nodes.set_index("id")["hub"]):
        assert cb.co_betweenness(graph, nodes=mask).labels == [2]


def test_merged_rows_cannot_be_joined_by_key_in_silence(read):
    graph = read("u,v,key,length,name\n1,2,0,9,Long\n1,2,1,5,Short\n", weight="length",
                 parallel_edges="merge")  # fmt: skip
    assert graph["1"]["2"]["name"] == "Short"
    with pytest.warns(UserWarning, match="by_row"):
        assert cb.flows(graph, "length", sources=[1]).edges.to_pandas().tolist() == [1]


def test_merged_rows_whose_lengths_differ_by_rounding_share_the_load():
    frame = pd.DataFrame({"from": "a", "to": "b", "km": [0.1 + 0.2, 0.3, 0.31]})
    graph = cb.read_graph(frame, weight="km", parallel_edges="merge")
    assert cb.flows(graph, "km").edges.by_row().tolist() == [0.5, 0.5, 0]
