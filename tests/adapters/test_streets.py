"""Streets by their names, and lengths with their units."""

import json
import pickle
import shlex
from pathlib import Path

import geopandas as gpd
import igraph
import networkx as nx
import pandas as pd
import pytest
from cases import shared_file

import cobetweenness as cb
from cobetweenness.cli import main

# A ring of five junctions, of which the bridge joins 1, 2 and 3.
ROWS = pd.DataFrame(
    {
        "source": [1, 2, 3, 4, 5],
        "target": [2, 3, 4, 5, 1],
        "name": ["North Bridge", "North Bridge", "High St", "High St", "Mill Rd"],
        "length_m": [100, 100, 400, 500, 600],
    }
)
BRIDGE = [(1, 2), (2, 3)]


def graph_of(rows):
    return nx.from_pandas_edgelist(rows, edge_attr=True)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    ROWS.to_csv("town.csv", index=False)
    Path("nodes.csv").write_text(
        "id,lon,lat\n" + "".join(f"{v},{v},{v % 2}\n" for v in range(1, 6))
    )

    def run(line, status=0):
        assert main([*shlex.split(line), "--format", "csv"]) == status
        out, err = capsys.readouterr()
        return out.splitlines(), err

    return run


@pytest.mark.parametrize("host", [lambda rows: rows, graph_of, cb.read_graph, "igraph"])
def test_a_name_selects_all_edges_of_its_street(host):
    graph, bridge, name = None, BRIDGE, ["North Bridge"]
    if host == "igraph":
        graph, bridge = igraph.Graph.DataFrame(ROWS, directed=False), [0, 1]
    graph = host(ROWS) if graph is None else graph
    closed = cb.reroute(graph, "length_m", closed_edges=name)
    assert closed.edges == cb.reroute(graph, "length_m", closed_edges=bridge).edges
    assert "closing North Bridge:" in repr(pickle.loads(pickle.dumps(closed)))
    through = cb.flows(graph, through_edges=(*name, bridge[0]))
    assert through.total == 5  # three pairs for each edge, and one of them uses both
    assert "paths through North Bridge" in repr(through)
    assert cb.edge_co_betweenness(graph, edges=name).labels == bridge
    assert sorted(cb.best_group(graph, 2, edges=True, candidates=name).nodes) == bridge
    worst = cb.worst_closures(graph, edges=True, candidates=name)
    assert sorted(x.members for x in worst) == [[edge] for edge in bridge]
    matrix = pickle.loads(pickle.dumps(cb.edge_co_betweenness(graph)))
    assert sorted(matrix.best_predictors(2, name).nodes) == bridge
    assert matrix["Mill Rd", "Mill Rd"] == 3


def test_an_edge_with_a_list_of_names_is_on_each_street():
    names = ["A", ["A", "B"], "['B', 'C']", "B / D", None]
    graph = graph_of(ROWS.assign(name=names))
    assert cb.edge_co_betweenness(graph, edges=["B", "A"]).labels == [(2, 3), (3, 4), (1, 2)]
    stored = pickle.loads(pickle.dumps(cb.flows(graph).edges))
    assert "C" in stored and "D" not in stored


def test_an_id_wins_over_a_name():
    rows = ROWS.assign(link_id=["a", "b", "c", "d", "North Bridge"])
    assert cb.edge_co_betweenness(rows, edges=["North Bridge"]).labels == [(5, 1)]


def test_where_one_edge_is_needed_a_longer_street_is_refused():
    for call in (
        lambda: cb.flows(ROWS).edges["High St"],
        lambda: cb.flows(ROWS, through_edges=["High St"], match="all"),
        lambda: cb.predict(ROWS, {"High St": 4}, edges=True),
    ):
        with pytest.raises(ValueError, match="'High St' stands for several edges, but one is"):
            call()


def test_a_street_that_is_merged_with_another_is_refused(command):
    pd.concat([ROWS, ROWS[:1].assign(name="Tunnel"), ROWS[4:]]).to_csv("town.csv", index=False)
    for name in ("Tunnel", "North Bridge"):
        with pytest.raises(ValueError, match="merged with a parallel one of another name"):
            cb.reroute(cb.read_graph("town.csv"), closed_edges=[name])
        assert "--parallel-edges" in command(f"reroute town.csv --close-edge '{name}'", 1)[1]
    command("reroute town.csv --close-edge 'Mill Rd'")
    command("reroute town.csv --close-edge Tunnel --parallel-edges distinct")


def test_titles_count_what_they_cannot_name():
    graph = graph_of(ROWS.assign(name=["A", "A", "A", "B", "B"]))
    assert "closing 2 edges of A:" in repr(cb.reroute(graph, closed_edges=BRIDGE))
    assert "closing B and 2 edges of A:" in repr(cb.reroute(graph, closed_edges=[*BRIDGE, "B"]))
    ring = nx.cycle_graph(9)
    found = cb.reroute(ring, closed=[7], closed_edges=[(0, 1), (1, 2), (2, 3)])
    assert "closing 1 vertex and 3 edges:" in repr(found)


def test_the_command_takes_names_and_suggests_the_nearest(command):
    said = command("reroute town.csv --weight length_m --close-edge 'North Bridge'")[1]
    # The pairs 1-2, 2-3, 2-4 and 2-5 lose their path; 1-3, 1-4 and 3-5 go round.
    assert "closing North Bridge: 7 displaced, 4 stranded, 1,900 extra length (1.9 km)" in said
    rows, _ = command("worst-closures town.csv --edges --candidates 'Mill Rd' length_m=400")
    assert sorted(row.split(",")[2] for row in rows[1:]) == ["High St", "Mill Rd"]
    for line in ("flows town.csv --through-edge", "worst-closures town.csv --edges --candidates"):
        assert "the nearest street is 'North Bridge'" in command(f"{line} 'north brige'", 1)[1]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("flows town.csv --edges", ["source,target,street,value", "1,2,North Bridge,3.0"]),
        ("flows town.csv", ["node,junction,value", "1,Mill Rd & North Bridge,1.0"]),
        ("town.csv --flows --edges", ["source,target,value", "1,2,3.0"]),
        ("town.csv --best-group 1", ["node,gain", "1,1.0"]),
        (
            "worst-closures town.csv --size 2 --edges --candidates 'North Bridge'",
            ["u,v,u_street,v_street,", "1 -- 2,2 -- 3,North Bridge,North Bridge,"],
        ),
        (
            "worst-closures town.csv --both-ways --edges --candidates 'Mill Rd'",
            ["closed,street,displaced", "1 -> 5; 5 -> 1,Mill Rd,6.0"],
        ),
    ],
)
def test_the_subcommands_show_streets_beside_ids(command, line, start):
    rows, _ = command(f"{line} -o all.csv")
    for listed in (rows, Path("all.csv").read_text().splitlines()):
        assert [row[: len(x)] for row, x in zip(listed, start, strict=False)] == start


@pytest.mark.parametrize("job", ["best-group", "best-predictors"])
@pytest.mark.parametrize("file", ["counters.gpkg", "counters.geojson"])
def test_a_group_is_written_as_a_layer(command, job, file):
    rows = ROWS.rename(columns={"name": "street"}).assign(rank=1)
    rows.to_csv("town.csv", index=False)
    printed, _ = command(f"{job} town.csv --node-table nodes.csv --edges --count 2 -o {file}")
    layer, cells = gpd.read_file(file), [row.split(",") for row in printed[1:]]
    ours = ["rank", "source", "target", "gain", "value"]
    assert list(layer) == [*ours, "street", "length_m", "rank_2", "geometry"]
    assert list(layer["rank"]) == [1, 2] and list(layer["rank_2"]) == [1, 1]
    assert list(layer["street"]) == [row[2] for row in cells]
    assert list(layer["gain"]) == pytest.approx([float(row[3]) for row in cells])
    assert [line.coords[0][0] for line in layer.geometry] == [float(row[0]) for row in cells]


def test_a_layer_of_vertices_names_its_junctions(command):
    command("best-group town.csv --node-table nodes.csv --count 1 -o one.geojson")
    (feature,) = json.loads(Path("one.geojson").read_text())["features"]
    assert feature["properties"]["junction"] == "Mill Rd & North Bridge"


def detour(graph, weight):
    """In a triangle, the words for what the closure of the first edge adds."""
    first = next(iter(cb.flows(graph, weight).edges))
    found = pickle.loads(pickle.dumps(cb.reroute(graph, weight, closed_edges=[first])))
    return repr(found).split("the detours add ")[1].split(";")[0]


@pytest.mark.parametrize(
    ("column", "length", "words"),
    [
        ("length_m", 10_630, "10.6 km"),
        ("Distance (metres)", 850, "850 m"),
        ("km", 2.5, "2.5 km"),
        ("minutes", 12, "12 min"),
        ("travelTimeS", 5400, "1.5 h"),
        ("length", 10_630, "10,630 in length"),
        *((x, 2, f"2 in {x}") for x in ("toll_per_km", "speed_km_h", "1/km", "min", "length_min")),
    ],
)
def test_a_columns_name_can_state_its_unit(column, length, words):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, length, column)
    assert detour(graph, column) == words
    assert detour(nx.cycle_graph(3), None) == "1 hop"


def test_osmnx_has_metres_and_seconds():
    graph = nx.Graph(nx.cycle_graph(3), created_with="OSMnx 2.0")
    nx.set_edge_attributes(graph, {e: {"length": 90, "travel_time": 90} for e in graph.edges})
    for host in (graph, igraph.Graph.from_networkx(graph)):
        assert [detour(host, x) for x in ("length", "travel_time")] == ["90 m", "1.5 min"]
    assert "90 m<" in cb.worst_closures(graph, 1, "length", edges=True)._repr_html_()


@pytest.mark.parametrize(
    ("crs", "unit"), [(32632, "m"), (3735, "ft"), (4326, "km"), (3857, "in length")]
)
def test_a_layers_own_lengths_have_the_unit_of_its_crs(crs, unit):
    lines = gpd.GeoSeries.from_wkt(
        ["LINESTRING (0 0, 3 0)", "LINESTRING (3 0, 3 4)", "LINESTRING (3 4, 0 0)"]
    )
    layer = gpd.GeoDataFrame(geometry=lines, crs=crs)
    for host in (layer, cb.read_graph(layer, weight="length")):
        assert detour(host, "length").endswith(f" {unit}")
    assert detour(layer.assign(length=1), "length") == "1 in length"


@pytest.mark.parametrize(
    ("crs", "length", "words"),
    [("", 7, "7 km"), (32632, 0.1, "0.1 km"), (32632, 100, "100 m"), (32632, 7, "7 in length")],
)
def test_gmns_states_a_unit_that_its_map_can_overrule(tmp_path, crs, length, words):
    links = "".join(f"{u},{u},{v},{length},true\n" for u, v in ((1, 2), (1, 3), (3, 2)))
    (tmp_path / "link.csv").write_text(f"link_id,from_node_id,to_node_id,length,directed\n{links}")
    (tmp_path / "node.csv").write_text(
        "node_id,x_coord,y_coord\n1,500000,5000000\n2,500100,5000000\n3,500050,5000087\n"
    )
    (tmp_path / "config.csv").write_text(f"short_length,long_length,crs\nmeter,kilometer,{crs}\n")
    assert detour(cb.read_graph(tmp_path, weight="length"), "length") == words


def test_limas_lengths_are_feet_although_it_says_miles(command):
    folder = shared_file("gmns-lima")
    said = command(f"reroute {folder} --weight length --close-edge 1 100002")[1]
    feet, miles = said.split("stranded, ")[1].removesuffix(" mi)\n").split(" extra length (")
    assert float(feet.replace(",", "")) / 5280 == pytest.approx(float(miles), rel=0.01)
