"""Road and router networks, from their files to their loads."""

import csv
import io
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import shared_file

import cobetweenness as cb

FILES = {
    # The way through zone 3 is shorter, but closed.
    "city_net.tntp": "<NUMBER OF NODES> 5\n<FIRST THRU NODE> 4\n<END OF METADATA>\n"
    "~ Init node Term node Capacity Length Free Flow Time ;\n"
    "1 4 9 1 1 ;\n4 5 9 9 7;\n~ a remark\n5 2 9 1 1\n4 3 9 1 1 ;\n3 5 9 1 1 ;\n",
    "city_trips.tntp": "<TOTAL OD FLOW> 65\n<END OF METADATA>\nOrigin\t1\n2:60; 3 : 5 ;\n",
    "city_node.tntp": "Node X Y ;\n" + "".join(f"{i} {i}.5 {i * i} ;\n" for i in range(1, 6)),
    "road.csv": "from,to,minutes\nA,B,2\nB,C,3\n",
    "trips.csv": "origin,destination,distance,vehicles\nA,C,5,60\n",
    "stranded.csv": "origin,destination,trips\nA,C,60\nC,A,40\n",
    "modes.csv": "origin,destination,cars,vans\nA,C,60,7\n",
    "circuits.csv": "from,to\nA,B\nA,B\nB,C\nA,D\nD,C\n",
    "gmns/link.csv": "link_id,from_node_id,to_node_id,dir_flag\n1,10,20,1\n2,30,20,0\n3,30,10,1\n",
    "gmns/node.csv": "node_id,zone_id,x_coord,y_coord\n10,1,0,0\n20,,1,0\n30,10,2,1\n",
    "gmns/demand.csv": "o_zone_id,d_zone_id,volume\n1,10,60\n",
    "wrong_zone.csv": "o_zone_id,d_zone_id,volume\n1,12,60\n",
}
CITY = "city_net.tntp --weight free_flow_time --demand city_trips.tntp"


@pytest.fixture(autouse=True)
def files(run):
    Path("gmns").mkdir()
    for name, content in FILES.items():
        Path(name).write_text(content)


def link_loads(run, line):
    out, err = run(f"{line} --edges --flows --format csv --top 100000")
    header, *rows = csv.reader(io.StringIO(out))
    assert header[:3] == ["source", "target", "value"]
    assert rows == sorted(rows, key=lambda row: -round(float(row[2]), 6))
    loads = {}
    for u, v, value, *_ in rows:
        loads[f"{u}>{v}"] = loads.get(f"{u}>{v}", 0) + float(value)
    return loads, err


@pytest.mark.parametrize(
    ("line", "expected", "said"),
    [
        (CITY, {"1>4": 65, "4>5": 60, "5>2": 60, "4>3": 5}, "3 zones"),
        (f"{CITY} --no-through", {"1>4": 65, "4>3": 65, "3>5": 60, "5>2": 60}, "65 trips"),
        (f"{CITY} --through-edge 4 3", {"1>4": 5, "4>3": 5}, "a load of 5"),
        (f"{CITY} --through 5 --through-edge 4 3 --match all", {}, "a load of 0"),
        ("road.csv --demand trips.csv", {"A>B": 30, "B>C": 30}, "--both-ways"),
        ("road.csv --demand trips.csv --both-ways", {"A>B": 60, "B>C": 60}, "'vehicles'"),
        ("road.csv --directed --demand stranded.csv", {"A>B": 60, "B>C": 60}, "40 of 100 trips"),
        ("road.csv --directed --demand modes.csv --demand-column vans", {"A>B": 7, "B>C": 7}, ""),
        ("circuits.csv --directed --demand trips.csv --parallel-edges distinct",
         {"A>B": 40, "B>C": 40, "A>D": 20, "D>C": 20}, "5 edges"),
        ("gmns --demand gmns/demand.csv", {"10>20": 60, "20>30": 60}, "node table node.csv"),
    ],
)  # fmt: skip
def test_link_loads(run, line, expected, said):
    loads, err = link_loads(run, line)
    assert loads == expected
    assert said in err


def test_select_link_outputs(run):
    run(f"{CITY} --through-edge 4 5 --edges --od-output od.csv -o loads.csv")
    assert Path("od.csv").read_text() == "origin,destination,trips\n1,2,60.0\n"
    assert Path("loads.csv").read_text().splitlines()[:2] == [
        "source,target,value,upstream,downstream",
        "1,4,60.0,60.0,0.0",
    ]
    run(f"{CITY} --flows -o loads.graphml")
    assert nx.read_graphml("loads.graphml").nodes["5"]["load"] == 60
    run(f"{CITY} --flows -o loads.npz")
    assert np.load("loads.npz")["values"].tolist() == [0, 0, 0, 65, 60]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("road.csv --demand modes.csv", 1, "--demand-column"),
        ("gmns --demand wrong_zone.csv", 1, "unknown zone '12' in demand; the nearest is '10'"),
        (f"{CITY} --through-edge 5 4", 1, "the nearest is ('4', '5')"),
        ("road.csv --node-table gmns/node.csv", 1, "names no vertex"),
        ("gmns --flows -o gmns/link.csv", 2, "would be overwritten"),
    ],
)
def test_errors(run, line, status, message):
    assert message in run(line, status).err


def test_the_readers_set_zones_and_positions():
    graph = cb.read_graph("city_net.tntp")
    assert graph.graph["no_through"] == ["1", "2", "3"]
    assert graph.nodes["2"] == {"x": 2.5, "y": 4}
    assert cb.read_demand("gmns/demand.csv", cb.read_graph("gmns")) == {("10", "30"): 60}
    assert cb.read_demand("city_trips.tntp", nx.path_graph(4)) == {(1, 2): 60, (1, 3): 5}


def test_directions_and_missing_lengths(read):
    assert read("u,v,key,oneway\n1,2,0,True\n").is_directed()
    assert len(read("from_node_id,to_node_id,directed\n1,2,TRUE\n3,2,false\n").edges) == 3
    with pytest.warns(UserWarning, match="1 of 2 edges have no 'km'"):
        read("graph { a -- b [km=4]; b -- c }", weight="km")


@pytest.mark.parametrize(
    ("name", "closed", "through_zones"),
    [
        ("Barcelona", 1_228_680.0756, 1_199_653.8097),
        ("friedrichshain-center", 564_471.3213, 357_913.8648),
    ],
)
def test_published_models_have_their_total_travel_time(name, closed, through_zones):
    graph = cb.read_graph(shared_file(f"tntp/{name}_net.tntp"))
    demand = cb.read_demand(shared_file(f"tntp/{name}_trips.tntp"), graph)
    for no_through, expected in ((None, closed), ([], through_zones)):
        loads = cb.flows(graph, "free_flow_time", demand=demand, no_through=no_through).edges
        total = sum(load * graph.edges[edge]["free_flow_time"] for edge, load in loads.items())
        assert round(total, 4) == expected


def test_sioux_falls_as_gmns():
    graph = cb.read_graph(shared_file("gmns-siouxfalls"))
    demand = cb.read_demand(shared_file("gmns-siouxfalls/demand.csv"), graph)
    found = cb.flows(graph, "length", demand=demand)
    assert found.total == pytest.approx(360_600)
    total = sum(load * graph.edges[edge]["length"] for edge, load in found.edges.items())
    assert total == pytest.approx(3_176_000)


@pytest.mark.parametrize(
    ("line", "expected", "said"),
    [
        ("zone_shortcut_net.tntp --weight free_flow_time --demand zone_shortcut_trips.tntp",
         {"4>5": 100, "4>3": 0}, ""),
        ("two_way_road.csv --demand two_way_road_trips.csv --both-ways",
         {"Ash>Birch": 100, "Birch>Ash": 0}, ""),
        ("two_way_road.csv --demand demand_with_distance_column.csv",
         {"Ash>Birch": 50}, "--both-ways"),
        ("gmns_one_way_ring_link.csv --demand gmns_zone_demand.csv",
         {"10>20": 100, "20>30": 100}, ""),
        ("gmns_mixed_direction_link.csv", {"10>20": 2, "30>20": 1, "20>30": 2}, "3 edges"),
        ("osmnx_edges_table_one_way.csv", {"10>20": 3}, " directed"),
        ("parallel_circuits.csv --demand parallel_circuits_demand.csv --directed "
         "--parallel-edges distinct", {"r2>r4": 90, "r3>r4": 30}, ""),
        ("stranded_trips_links.csv --demand stranded_trips_demand.csv --directed",
         {"Ash>Birch": 100}, "900 of 1,000"),
        ("travel_time_missing_on_one_edge.graphml --weight travel_time", {}, "1 of 4 edges"),
        ("undirected_backbone_repeated_label.gml --through Birch 2", {"Ash>Birch": 2}, "Cedar"),
        ("ecmp_uneven_fan.csv --demand ecmp_uneven_fan_demand.csv --directed",
         {"s>a": 80, "s>b": 40}, ""),
    ],
)  # fmt: skip
def test_the_shared_cases(run, line, expected, said):
    for file in shared_file("../cases/roads").iterdir():
        shutil.copyfile(file, file.name)
    loads, err = link_loads(run, line)
    assert {link: loads.get(link, 0) for link in expected} == pytest.approx(expected)
    assert said in err
