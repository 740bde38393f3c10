"""What a result says of itself, in `repr` and in a notebook."""

import html
import math
import pickle
import re

import igraph
import networkx as nx
import pandas as pd
import pytest
from cases import STORED
from worded import NUMBERS, SHARES, streets

import cobetweenness as cb
from cobetweenness._utils.formatting import number, percent
from cobetweenness.results import entries

ROAD = nx.path_graph("abcd", nx.DiGraph)
TRIPS = {("a", "d"): 1445, ("c", "d"): 9760}


def cells(result):
    rows = re.findall("<tr>(.*?)</tr>", result._repr_html_())
    return [list(map(html.unescape, re.findall("<t[dh].*?>(.*?)</t", row))) for row in rows]


def test_numbers_are_rounded_one_way():
    assert {x: number(x) for x in NUMBERS} == NUMBERS
    assert {x: percent(x) for x in SHARES} == SHARES


def test_a_result_names_its_file_lengths_demand_and_options_also_after_pickling(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,km\na,b,1\nb,c,1\nc,d,1\n")
    graph = cb.read_graph(tmp_path / "roads.csv", directed=True)
    found = cb.flows(graph, "km", demand=TRIPS, through_edges=[("b", "c")], no_through=["a"])
    assert repr(pickle.loads(pickle.dumps(found))) == (
        "<Flows: trips through b → c: 1,445 of 11,205 trips, 13%; roads.csv; routes by km; "
        "a demand of 11,205 trips; 1 zone that no route passes>"
    )
    assert str(tmp_path).encode() not in pickle.dumps(found)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"cutoff": 2.5, "sources": [0], "targets": [2, 3]},
            "from 1 source; to 2 targets; up to a distance of 2.5",
        ),
        ({"split": "hops", "endpoints": True}, "ties split at each hop; a path meets its own ends"),
        ({"normalized": True, "k": 2, "seed": 1}, "normalized; estimated from 2 sources"),
        ({"demand": cb.Between("side")}, "only pairs that differ in side"),
        (
            {"demand": cb.Gravity("homes", None, 0.5, True)},
            "shared out from homes to every vertex, with a decay of 0.5",
        ),
        ({"turns": {((0, 1), (1, 2)): math.inf}}, "1 turn banned or priced"),
    ],
)  # fmt: skip
def test_every_option_is_said(options, words):
    graph = nx.cycle_graph(5).to_directed()
    graph.add_nodes_from((v, {"side": v % 2, "homes": v}) for v in range(5))
    assert words in repr(cb.flows(graph, **options))
    assert words in repr(cb.reroute(graph, closed=[4], **options).edges)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"sources": [0, 1], "targets": [1, 2, 3]},
        {"demand": {(0, 2): 5, (3, 1): 8, (2, 2): 9}, "targets": [2]},
        {"demand": cb.Between([0, 0, 1, 1, None]), "sources": [0, 3]},
        {"demand": cb.Gravity([1, 2, 3, 4, 5], [2, 0, 1, 1, 1])},
        {"demand": cb.Gravity([1, 2, 3, 4, 6], None, 0.5, True)},
    ],
)
def test_a_share_is_of_the_load_of_all_paths(options, directed):
    graph = nx.cycle_graph(5).to_directed() if directed else nx.cycle_graph(5)
    total = cb.flows(graph, **options).total
    assert f" of {number(total)} " in repr(cb.flows(graph, through=[1], **options))


def test_no_share_is_given_where_the_total_is_not_known():
    for graph, options in [(ROAD, {}), (nx.path_graph("abcd"), {"cutoff": 2})]:
        assert "%" not in repr(cb.flows(graph, through=["b"], **options))


def test_links_go_by_their_streets_in_every_host(tmp_path, run):
    graph, name = streets(), "7th Street (Willow Street → Wood Street / Pine Street)"
    frame = nx.to_pandas_edgelist(graph)
    other = igraph.Graph.TupleList(frame.astype(str).values, directed=True, edge_attrs=["name"])
    for host in (graph, frame, other):
        found = pickle.loads(pickle.dumps(cb.flows(host, directed=True)))
        assert cells(found)[1] == [name, "4"]
    assert "through 7th Street & Willow Street" in repr(cb.flows(graph, through=[53092170]))
    frame.to_csv("s.csv", index=False)
    assert name in run("s.csv --directed --through-edge 53092170 53098262").err


def test_a_notebook_shows_top_pairs_members_and_links():
    graph = nx.path_graph(["s", "<i>", "x", "y", "t"])
    result = cb.co_betweenness(graph)
    assert cells(result) == [
        ["u", "v", "shared paths"],
        ["<i>", "x", "2"],
        ["x", "y", "2"],
        ["<i>", "y", "1"],
    ]
    assert "<i>" not in result._repr_html_()
    group = cb.best_group(nx.path_graph(8), 2, endpoints=True)
    assert cells(group) == [["member", "adds", "together"], ["3", "19", "19"], ["5", "5", "24"]]
    assert cells(cb.Group([1], 2, [2]))[1] == ["1", "2", "2"]
    assert cells(cb.flows(ROAD, through_edges=[("b", "c")])) == [
        ["edge", "paths", "upstream", "downstream"],
        ["b → c", "4", "0", "0"],
        ["a → b", "2", "2", "0"],
        ["c → d", "2", "0", "2"],
    ]


def test_a_large_matrix_says_when_its_table_reads_only_the_busiest(monkeypatch):
    result = cb.co_betweenness(nx.barabasi_albert_graph(200, 2, seed=1))
    whole = cells(result)
    monkeypatch.setattr(entries, "_QUICKLY_READ", 60)
    assert cells(result) == whole and "busiest" not in result._repr_html_()
    assert "Among the 60 busiest" in result.conditional()._repr_html_()


def test_trips_by_label_are_a_demand():
    found = cb.flows(ROAD, demand=TRIPS).trips(by_label=True)
    expected = {"origin": ["c", "a"], "destination": ["d", "d"], "trips": [9760.0, 1445.0]}
    pd.testing.assert_frame_equal(found, pd.DataFrame(expected))
    assert cb.flows(ROAD, demand=found).total == 11205


def test_results_of_earlier_releases_still_show_themselves():
    stored = pickle.loads((STORED / "format-1-flows.pickle").read_bytes())
    assert cells(stored["link"])[1][:2] == ["b → c", "14"]
    assert cells(stored["group"])[1] == ["c", "4", "4"]
    assert "co-betweenness of 5 vertices" in repr(stored["matrix"])
    assert "Co-betweenness of 5 vertices" in stored["matrix"].explore().html


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("--wieght km", "weight"),
        ("--colour=x", "color"),
        ("--best_group 2", "best-group"),
        ("--dir", "directed"),
    ],
)
def test_a_misspelt_flag_gets_a_suggestion(run, typed, meant):
    assert f"did you mean --{meant}?" in run(f"path.csv {typed}", 2).err
    assert "did you mean" not in run("path.csv --qqqq", 2).err
