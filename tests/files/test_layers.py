"""Layers of lines as graphs, and the answers as layers."""

import csv
import datetime
import gzip
import io
import json
import math
import random
import sqlite3
import warnings
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import shared_file
from hypothesis import given, settings
from hypothesis import strategies as st
from street_layers import by_row, geopandas, layer, pyogrio, row_of_three, shapely

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:on an undirected graph")


@settings(max_examples=20)
@given(st.integers(0, 2**32))
def test_a_shuffled_layer_has_the_loads_of_the_graph_that_it_draws(seed):
    rng, town = random.Random(seed), nx.grid_2d_graph(4, 4)
    streets = [edge[:: rng.choice([1, -1])] for edge in town.edges]
    rng.shuffle(streets)
    lines, oneway, expected = [], [rng.random() < 0.3 for _ in streets], nx.DiGraph()
    for (u, v), is_one_way in zip(streets, oneway, strict=True):
        middle = np.add(u, v) * 50 + rng.uniform(1, 20)
        lines.append([np.multiply(u, 100), middle, np.multiply(v, 100)])
        length = math.dist(lines[-1][0], middle) + math.dist(middle, lines[-1][2])
        expected.add_edges_from([(u, v), (v, u)][: 2 - is_one_way], length=length)
    loads = nx.edge_betweenness_centrality(expected, normalized=False, weight="length")
    wanted = [(loads[u, v] + loads.get((v, u), 0)) / (1 + (not any(oneway))) for u, v in streets]
    named = {"a": [str(u) for u, _ in streets], "b": [str(v) for _, v in streets]}
    for frame in (layer(*lines, oneway=oneway), layer(*lines, oneway=oneway, **named)):
        assert by_row(frame) == by_row(cb.read_graph(frame)) == pytest.approx(wanted)


@pytest.mark.parametrize(
    "name", ["a.gpkg", "a.shp", "a.geojson", "a.fgb", "a.csv", "a.zip", "a.gz"]
)
def test_each_format_gives_the_same_graph(tmp_path, name):
    frame, path = row_of_three(name=["Åsa", "=1+1", None]), tmp_path / name
    if name == "a.csv":
        frame.to_csv(path, index=False)
    elif name == "a.zip":
        frame.to_file(tmp_path / "b.shp")
        with zipfile.ZipFile(path, "w") as archive:
            for part in tmp_path.glob("b.*"):
                archive.write(part, f"inner/{part.name}")
    elif name == "a.gz":
        frame.to_file(tmp_path / "b.gpkg")
        path.write_bytes(gzip.compress((tmp_path / "b.gpkg").read_bytes()))
    else:
        frame.to_file(path)
    graph = cb.read_graph(path)
    assert list(graph) and {type(v) for v in graph} == {str}
    found = {data["length"]: data["name"] for *_, data in graph.edges(data=True)}
    assert (found[50], found[70], len(found)) == ("Åsa", "=1+1", 3)
    assert sorted(by_row(graph)) == [3, 3, 4]


def test_lengths_are_metres_for_degrees_and_a_column_comes_first():
    equator = layer([(0, 0), (1, 0)], crs=4326)
    for crs in (4326, 4258):
        ((*_, length),) = cb.read_graph(equator.set_crs(crs, allow_override=True)).edges(
            data="length"
        )
        assert length == pytest.approx(6_378_137 * math.pi / 180)
    for frame in (row_of_three(LENGTH=[1, 1, 1]), row_of_three(length=[1, 1, 1])):
        assert by_row(frame, cutoff=2) == by_row(cb.read_graph(frame), cutoff=2) == [2, 3, 2]


def test_end_columns_count_unless_the_lines_belie_them():
    lines = [(0, 0), (10, 0)], [(10, 0), (20, 0)], [(10, 0), (10, 10)], [(10, -10), (10, 0)]
    bridge = layer(*lines, source=[1, 2, 5, 6], target=[2, 3, 4, 5])
    with pytest.warns(UserWarning, match="2 pieces"):
        assert by_row(bridge) == [2, 2, 2, 2]
    assert by_row(cb.read_graph(bridge, snap=0)) == [4, 4, 4, 4]
    ladder = [[(x, y), (x + 10, y)] for y in (0, 50) for x in (0, 10)] + [[(0, 0), (0, 50)]]
    crossed = layer(*ladder, **{"from": list("ABABX"), "to": list("BCBCY")})
    with pytest.warns(UserWarning, match="'from' and 'to' do not fit the lines; .*snap=0"):
        assert by_row(crossed) == [8, 5, 8, 5, 9]
    assert by_row(row_of_three(id=[1, 2, 3], kind=list("aab"), owner=list("baa"))) == [3, 4, 3]


def test_parallel_streets_stay_apart():
    crescent = layer([(0, 0), (10, 0)], [(0, 0), (5, 5), (10, 0)], [(10, 0), (20, 0)])
    assert by_row(cb.read_graph(crescent, weight="length")) == by_row(crescent) == [2, 0, 2]


def test_parts_heights_rings_and_empty_rows():
    odd = layer(
        "MULTILINESTRING ((0 0, 5 0), (5 0, 10 0))",
        "LINESTRING Z (10 0 1, 20 0 2)",
        "LINESTRING (20 0, 25 5, 25 -5, 20 0)",
        "LINESTRING EMPTY",
        None,
        "POINT (3 3)",
    )
    with pytest.warns(UserWarning, match="3 row.*from row 3 on, have no line"):
        np.testing.assert_equal(by_row(odd), [2, 2, 0, np.nan, np.nan, np.nan])
    with pytest.warns(UserWarning, match="heights are left out, so 1 line.*row 1"):
        by_row(layer("LINESTRING Z (0 0 0, 9 0 0)", "LINESTRING Z (9 0 8, 9 9 8)"))


def test_parts_that_meet_another_line_are_edges_that_share_their_row():
    fork = layer("MULTILINESTRING ((0 0, 10 0), (10 0, 40 0))", [(10, 0), (10, 5)], time=[8, 1])
    for graph in (fork, cb.read_graph(fork, weight="time")):
        loads = cb.flows(graph, "time", cutoff=3).edges  # the parts take 2 and 6
        assert loads.by_row().tolist() == pytest.approx([2 * 0.25, 2])


@pytest.mark.parametrize("crs", [32632, 4326])
def test_the_snap_that_is_suggested_joins_the_ends(crs):
    torn = layer([(0, 0), (100, 0)], [(100.03, 0), (200, 0)]).to_crs(crs)
    with pytest.warns(UserWarning) as said:
        assert by_row(torn) == [1, 1]
    assert "2 pieces" in str(said[0].message) and "snap=0.04 joins" in str(said[1].message)
    assert by_row(cb.read_graph(torn, snap=0.04)) == [2, 2]


def test_a_line_that_ends_on_anothers_middle_is_pointed_out():
    tee = layer([(0, 0), (100, 0)], [(0, 0), (0, 50), (50, 50), (50, 0)])
    with pytest.warns(UserWarning, match="1 line.s. end on another's middle, such as on row 0"):
        by_row(tee)


def test_bad_layers_and_options_are_named(run):
    row_of_three().to_file("two.gpkg", layer="streets")
    row_of_three().to_file("two.gpkg", layer="rails")
    row_of_three().centroid.to_file("dots.gpkg")
    Path("cut.gpkg").write_bytes(Path("two.gpkg").read_bytes()[:3000])
    assert "2 layers of lines" in run("two.gpkg", 1).err
    assert "1 component" in run("two.gpkg --relation rails").err
    assert "no lines, but Point" in run("dots.gpkg", 1).err
    assert "GeoPackage cannot be read" in run("cut.gpkg", 1).err
    assert "no column holds lines" in run("path.csv --snap 1", 1).err
    assert "snap must be" in run("two.gpkg --relation rails --snap -1", 1).err
    assert "is an input" in run("two.gpkg --relation rails --edges --annotate two.gpkg", 2).err


def test_a_layer_comes_back_whole_and_other_layers_stay(run):
    lanes = geopandas.pd.array([2**53 + 1, None, 1], "Int64")
    streets = row_of_three(lanes=lanes, LOAD=list("abc"), oneway=[True, False, False])
    streets.assign(fid=[4, 7, 9]).to_file("in.gpkg")
    row_of_three().to_file("out.gpkg", layer="out")
    for _ in range(2):
        run("in.gpkg --weight length --edges --flows --annotate out.gpkg")
    run("in.gpkg --weight length --flows -o out.gpkg --annotate out.geojson")
    assert {*pyogrio.list_layers("out.gpkg")[:, 0]} == {"out", "link_loads", "node_loads"}
    with sqlite3.connect("out.gpkg") as file:
        rows = file.execute("select fid, lanes, LOAD, load_2 from link_loads").fetchall()
    file.close()
    assert rows == [(4, 2**53 + 1, "a", 3), (7, None, "b", 6), (9, 1, "c", 5)]
    back = geopandas.read_file("out.gpkg", layer="link_loads")
    assert back.crs == streets.crs and back.geom_equals_exact(streets.geometry, 0).all()
    point = json.loads(Path("out.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    assert point == pytest.approx([9, 49.6525], abs=1e-4)
    run("in.gpkg --edges --annotate out.csv")
    assert "LINESTRING (500000 5500000, 500030 5500040)" in Path("out.csv").read_text()


def test_a_failed_write_leaves_the_old_file(run):
    row_of_three().to_file("in.gpkg")
    with sqlite3.connect("out.gpkg") as file:
        file.execute("create table mine (x)")
    file.close()
    before = Path("out.gpkg").read_bytes()
    assert "cannot write out.gpkg" in run("in.gpkg --edges --annotate out.gpkg", 1).err
    assert Path("out.gpkg").read_bytes() == before
    Path("new.gpkg-wal").touch()
    assert "has it open" in run("in.gpkg --edges --annotate new.gpkg", 1).err
    assert not Path("new.gpkg").exists() and not list(Path().glob(".*partial"))


def test_a_gmns_model_is_written_with_its_crs_and_geometry(run):
    Path("m").mkdir()
    Path("m/config.csv").write_text("dataset_name,crs\ntown,32632\n")
    Path("m/node.csv").write_text("node_id,x_coord,y_coord\n1,5e5,55e5\n2,500700,55e5\n3,5e5,0\n")
    Path("m/link.csv").write_text("link_id,from_node_id,to_node_id,geometry_id\n7,1,2,5\n8,2,3,\n")
    bent = "LINESTRING (500000 5500000, 500300 5500100, 500700 5500000)"
    Path("m/geometry.csv").write_text(f'geometry_id,geometry\n5,"{bent}"\n')
    run("m --edges --flows --where link_id=7 --annotate rows.gpkg -o loads.geojson")
    rows = geopandas.read_file("rows.gpkg")
    assert rows.crs.to_epsg() == 32632
    assert rows.geometry.to_wkt().tolist() == [bent, "LINESTRING (500700 5500000, 500000 0)"]
    (drawn,) = geopandas.read_file("loads.geojson").to_crs(32632).geometry
    assert drawn.equals_exact(shapely.from_wkt(bent), 1e-3)


def test_buildings_go_to_their_nearest_junctions(run):
    streets = row_of_three()
    homes = layer("POLYGON ((0 1, 2 1, 2 3, 0 1))", "POINT (1 0)", "POINT (29 41)", flats=[3, 4, 1])
    shop = layer("POINT (101 62)")
    for graph in (streets, cb.read_graph(streets.to_crs(4326))):
        assert by_row(graph, demand=cb.Gravity(homes, shop.geometry)) == [1, 1.5, 1.5]
        assert by_row(graph, demand=cb.Gravity((homes.to_crs(3857), "flats"), shop)) == [3.5, 4, 4]
    with pytest.warns(UserWarning, match="1 of 1 places lie further"):
        by_row(streets, demand=cb.Gravity(layer("POINT (900 0)")))
    with pytest.raises(ValueError, match="no column 'flat'"):
        by_row(streets, demand=cb.Gravity((homes, "flat")))
    for name, frame in {"streets": streets, "homes": homes, "shop": shop}.items():
        frame.to_file("town.gpkg", layer=name)
    line = "town.gpkg --flows --both-ways --origins flats --origins-layer town.gpkg"
    assert "choose one as town.gpkg:LAYER" in run(line, 1).err
    assert "a load of 8\n" in run(f"{line}:homes --destinations-layer town.gpkg:shop").err


@pytest.mark.parametrize("seed", range(2))
def test_known_values_of_bubenec(seed, run):
    path = shared_file("bubenec.gpkg")
    streets = geopandas.read_file(path, layer="streets").sample(frac=1, random_state=seed)
    for graph in (streets, cb.read_graph(streets)):
        for bend, total, row, most in ((None, 251_597.9589, 0, 102), (2, 254_439.0614, 12, 79)):
            found = cb.flows(graph, "length", bend=bend)
            loads = found.edges.by_row()
            assert (len(found.vertices), loads.idxmax(), loads.max()) == (29, row, most)
            assert (loads * streets.length).sum() == pytest.approx(total, abs=1e-4)
        near = cb.flows(graph, "length", demand=cb.Gravity(decay=0.01), cutoff=400)
        assert near.total == pytest.approx(12.634598, abs=1e-6)
    run(f"{path} --weight length --edges --flows --annotate out.gpkg")
    back = geopandas.read_file("out.gpkg")
    assert (len(back), back.crs, back["load"][0]) == (35, streets.crs, 102)


def test_osmnx_streets_have_the_same_loads_as_a_graph_a_frame_and_a_geopackage(run):
    graph = nx.read_graphml(shared_file("west-oakland.graphml"), force_multigraph=True)
    rows = []
    for u, v, key, data in graph.edges(keys=True, data=True):
        data["length"] = float(data["length"])
        ends = [(float(graph.nodes[x]["x"]), float(graph.nodes[x]["y"])) for x in (u, v)]
        line = (
            shapely.from_wkt(data["geometry"]) if "geometry" in data else shapely.LineString(ends)
        )
        oneway = data["oneway"] == "True"
        rows.append((int(u), int(v), key, data["osmid"], oneway, data["length"], line))
    columns = ["u", "v", "key", "osmid", "oneway", "length", "geometry"]
    edges = geopandas.GeoDataFrame(rows, columns=columns, crs=4326).set_index(columns[:3])
    expected = list(
        nx.edge_betweenness_centrality(graph, normalized=False, weight="length").values()
    )
    edges.to_file("osm.gpkg", layer="edges")
    with warnings.catch_warnings(action="ignore"):
        assert by_row(edges) == pytest.approx(expected)
    run("osm.gpkg --weight length --edges --annotate out.csv")
    found = csv.DictReader(io.StringIO(Path("out.csv").read_text()))
    assert [float(row["load"]) for row in found] == pytest.approx(expected)


def test_a_table_of_nothing_but_wkt(read):
    graph = read('geometry\n"SRID=32632;LINESTRING(0 0,3 4)"\n"SRID=32632;LINESTRING(3 4,3 5)"\n')
    assert (by_row(graph, cutoff=5), graph.graph["crs"]) == ([1, 1], "EPSG:32632")


@pytest.mark.parametrize(
    "columns",
    [
        {"directed": [1, 1, 1], "dir_flag": [1, -1, 1]},
        {"cost": [1, -1, 1], "reverse_co": [-1, 1, -1]},
        {"osm_id": [1, 2, 3], "fclass": "primary", "oneway": list("FTF")},
        {"DIR_TRAVEL": list("FTF")},
        {"trafdir": ["FT", "TF", "FT"]},
    ],
)
def test_the_codes_of_one_way_lines_are_obeyed(columns):
    graph = cb.read_graph(row_of_three(**columns), snap=0)
    assert list(graph.edges()) == [(0, 1), (1, 2), (2, 3)] and graph.is_directed()


def test_codes_that_may_be_directions_are_pointed_out():
    for columns in ({"SENS_CIR": [0, 1, -1]}, {"oneway": list("FFF")}):
        with pytest.warns(UserWarning, match=next(iter(columns))):
            cb.read_graph(row_of_three(**columns))
    assert not cb.read_graph(row_of_three(predir=["N", "SW", None])).is_directed()


def test_fields_keep_their_types_and_features_their_ids(run):
    big = geopandas.pd.array([2**60 + 1, None, 1], "Int64")
    columns = {"big": big, "code": list("123"), "real": [1.0, 2, 3], "blob": [b"\x01", None, b""]}
    days = [datetime.date(2020, 1, day) for day in (1, 2, 3)]
    row_of_three(day=days, **columns).to_file("in.gpkg", use_arrow=True)
    run("in.gpkg --edges --flows --annotate rows.gpkg -o loads.gpkg")
    wanted = pyogrio.read_info("in.gpkg")
    for name in ("rows.gpkg", "loads.gpkg"):
        found = pyogrio.read_info(name)
        types = dict(zip(found["fields"], found["dtypes"], strict=True))
        assert [types[field] for field in wanted["fields"][2:]] == list(wanted["dtypes"][2:])
        assert (types["day"], types.get("load", types.get("value"))) == (
            wanted["dtypes"][0],
            "float64",
        )
    assert geopandas.read_file("rows.gpkg")["blob"][0] == b"\x01"
    run("in.gpkg --edges --annotate rows.csv")
    assert str(2**60 + 1) in Path("rows.csv").read_text()
    features = json.loads(row_of_three().to_json(to_wgs84=True))
    for feature, number in zip(features["features"], (502, 7, 9), strict=True):
        feature["id"] = number
    Path("in.geojson").write_text(json.dumps(features))
    assert "a load of 3\n" in run("in.geojson --through-edge 502 --edges --annotate a.geojson").err
    assert geopandas.read_file("a.geojson")["id"].tolist() == [502, 7, 9]


@pytest.mark.parametrize(
    ("ids", "as_property"),
    [([1, 2, 3], True), ([0, 1, 2], True), ([30, 10, 20], True), ([30, 10, 20], False)],
)
def test_a_geojson_keeps_its_whole_ids(tmp_path, ids, as_property):
    def write(name, shapes):
        features = [
            {"type": "Feature", "geometry": shape}
            | ({"properties": {"id": x}} if as_property else {"id": x, "properties": {}})
            for x, shape in zip(ids, shapes, strict=True)
        ]
        (tmp_path / name).write_text(
            json.dumps({"type": "FeatureCollection", "features": features})
        )
        return tmp_path / name

    lines = [{"type": "LineString", "coordinates": [[x, 0], [x + 1, 0]]} for x in range(3)]
    loads = cb.flows(cb.read_graph(write("lines.geojson", lines))).edges
    assert [loads[str(x)] for x in ids] == [3, 4, 3]
    points = write("nodes.geojson", [{"type": "Point", "coordinates": [x, 5]} for x in range(3)])
    (tmp_path / "links.csv").write_text("from,to\n{0},{1}\n{1},{2}\n".format(*ids))
    graph = cb.read_graph(tmp_path / "links.csv", node_table=points)
    assert [graph.nodes[str(x)]["x"] for x in ids] == [0, 1, 2]
    assert graph.graph["crs"] == "EPSG:4326"
