"""Layers are read as their formats describe them, and nothing is lost in writing them."""

import json
import math
import sqlite3
import struct
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from street_layers import by_row, geopandas, layer, pyogrio, row_of_three, shapely

import cobetweenness as cb
from cobetweenness.cli import annotate

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def features(name):
    return json.loads(Path(name).read_text())["features"]


def test_degrees_run_on_past_180():
    pacific = layer([(179.5, 0), (180.5, 0)], crs=4326)
    ((*_, length),) = cb.read_graph(pacific).edges(data="length")
    assert length == pytest.approx(6_378_137 * math.pi / 180)
    with pytest.warns(cb.ReadWarning, match="CRS is in degrees, but its coordinates cannot be"):
        graph = cb.read_graph(row_of_three().set_crs(4326, allow_override=True))
    assert sorted(x for *_, x in graph.edges(data="length")) == [20, 50, 70]


def test_properties_may_be_lists(run):
    content = json.loads(row_of_three().to_json(to_wgs84=True))
    for feature, ways in zip(content["features"], [[1, 2], [3], None], strict=True):
        feature["properties"] = {"ways": ways, "name": ["Åsa", "Bo"]}
    Path("in.geojson").write_text(json.dumps(content))
    run("flows in.geojson --edges --annotate out.geojson -o out.gpkg")
    rows = [feature["properties"] for feature in features("out.geojson")]
    assert [(x["ways"], x["load"]) for x in rows] == [([1, 2], 3), ([3], 4), (None, 3)]
    assert rows[0]["name"] == ["Åsa", "Bo"]
    assert cb.read_graph("in.geojson", where="ways has 2").number_of_edges() == 1


@pytest.mark.parametrize("columns", [{}, {"way": [2**53 + 1, None]}])
def test_a_curve_has_the_length_of_its_arc(run, columns):
    columns = {name: geopandas.pd.array(x, "Int64") for name, x in columns.items()}
    lines = layer([(0, 0), (100, 0)], [(100, 0), (200, 0)], crs=32633, **columns)
    lines.to_file("a.gpkg", SPATIAL_INDEX="NO", geometry_type="Unknown")
    header = b"GP\x00\x01" + struct.pack("<i", 32633)
    half_circle = struct.pack("<BII6d", 1, 8, 3, 0, 0, 50, 50, 100, 0)
    with closing(sqlite3.connect("a.gpkg")) as file, file:
        file.execute("update a set geom = ? where fid = 1", [header + half_circle])
    curve, straight = (data for *_, data in cb.read_graph("a.gpkg").edges(data=True))
    assert (curve["length"], straight["length"]) == pytest.approx((50 * math.pi, 100), rel=1e-3)
    run("a.gpkg --edges --annotate out.csv")
    assert not columns or str(2**53 + 1) in Path("out.csv").read_text()
    Path("a.csv").write_text('wkt\n"LINESTRING (0 0, 1 0)"\n"CIRCULARSTRING (1 0, 2 1, 3 0)"\n')
    assert "have no line that can be read" in run("a.csv").err


def test_a_shapefile_without_cpg(run):
    names = ["Straße", "Allée", "Ærø"]

    def read(**options):
        return [name for *_, name in cb.read_graph("a.shp", **options).edges(data="name")]

    for encoding in ("utf-8", "cp1252"):
        row_of_three(name=names).to_file("a.shp", encoding=encoding)
        Path("a.cpg").unlink()
        assert read(encoding=encoding) == names
        assert encoding != "utf-8" or read() == names
    with pytest.warns(cb.ReadWarning, match="read as Windows-1252; encoding="):
        assert read() == names
    Path("a.cpg").write_text("UTF-8")
    assert "not UTF-8, give --encoding" in run("a.shp", 1).err


def test_a_cut_off_dbf_is_refused_but_a_deleted_row_is_not(run):
    row_of_three(name=list("abc")).to_file("a.shp")
    whole = Path("a.dbf").read_bytes()
    start, size = struct.unpack("<HH", whole[8:12])
    for end in (start + 2 * size, start + 2 * size + 9):
        Path("a.dbf").write_bytes(whole[:end])
        assert "only 2 of its 3 rows" in run("a.shp", 1).err
    Path("a.dbf").write_bytes(whole[:4] + struct.pack("<I", 2) + whole[8 : start + 2 * size])
    assert "only 2 of its 3 rows" in run("a.shp", 1).err
    Path("a.dbf").write_bytes(whole[:20])
    assert ".dbf file is missing, empty or cut off" in run("a.shp").err
    Path("a.dbf").write_bytes(whole[:start] + b"*" + whole[start + 1 :])
    assert by_row(cb.read_graph("a.shp")) == [2, 2]
    Path("a.dbf").write_bytes(whole)
    Path("a.shp").write_bytes(Path("a.shp").read_bytes()[:-20])
    assert "1 row(s), from row 2 on, have no line" in run("a.shp").err


def test_geojson_is_written_in_wgs84_from_another_datum(run):
    streets = layer([(139.7, 35.7), (139.71, 35.7)], crs=4301)  # the Tokyo datum
    streets.to_file("in.gpkg")
    expected = shapely.get_coordinates(streets.to_crs(4326).geometry)[0]
    assert math.dist(expected, (139.7, 35.7)) > 0.004
    run("flows in.gpkg --edges -o edges.geojson --annotate rows.geojson")
    for name in ("edges.geojson", "rows.geojson"):
        assert features(name)[0]["geometry"]["coordinates"][0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("flag", ["-o", "--annotate"])
def test_geojson_from_a_local_crs_is_refused(run, flag):
    site = 'LOCAL_CS["Site grid",UNIT["metre",1],AXIS["X",EAST],AXIS["Y",NORTH]]'
    layer([(0, 0), (500, 0)], crs=site).to_file("in.gpkg")
    said = run(f"flows in.gpkg --edges {flag} out.geojson", 1).err
    assert "'Site grid'" in said and "write a .gpkg" in said
    run(f"flows in.gpkg --edges {flag} out.gpkg")


@pytest.mark.parametrize("columns", [(), ("x", "y"), ("lon", "lat")])
def test_a_node_table_in_another_crs_than_the_lines(run, columns):
    streets = row_of_three(u=[1, 3, 3], v=[2, 2, 4])
    streets.to_file("streets.gpkg")
    spots = "POINT (0 0)", "POINT (30 40)", "POINT (100 40)", "POINT (100 60)"
    true = layer(*spots, node=[1, 2, 3, 4])
    points = true.to_crs(4326)
    points = points.assign(**dict(zip(columns, [points.geometry.x, points.geometry.y])))  # noqa: B905
    points.to_file("nodes.gpkg")
    line = "flows streets.gpkg --node-table nodes.gpkg"
    for words, expected in ((line, true), (f"{line} --edges", streets)):
        run(f"{words} --annotate out.gpkg")
        back = geopandas.read_file("out.gpkg")
        assert back.crs == expected.crs and back.geom_equals_exact(expected.geometry, 1e-3).all()
        Path("out.gpkg").unlink()


def test_a_node_table_of_points_brings_its_crs(run):
    points = layer(*(f"POINT ({x} {x % 7})" for x in range(0, 500, 100)), node=list("abcde"))
    points.assign(x=points.geometry.x, y=points.geometry.y).to_file("nodes.gpkg")
    run("flows path.csv --node-table nodes.gpkg --annotate out.geojson")
    back = geopandas.read_file("out.geojson").to_crs(points.crs)
    assert back.geom_equals_exact(points.geometry, 1e-2).all()


@pytest.mark.parametrize("output", ["--annotate a.gpkg", "--annotate a.geojson", "-o a.gpkg"])
def test_a_whole_number_that_no_field_holds_becomes_text(run, output):
    ids = [2**63, 2**70 + 1, 5]
    rows = row_of_three(code=list(map(str, ids))).to_crs(4326)
    rows.to_csv("in.csv", index=False)
    run(f"flows in.csv --edges {output}")
    assert set(geopandas.read_file(output.split()[1])["code"]) == set(map(str, ids))


LIMITED = """
import resource, signal, sys
from pathlib import Path
from cobetweenness.cli import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
words, out = ["flows", "in.gpkg", "--edges", "--annotate", sys.argv[1]], Path(sys.argv[1])
assert main(words) == 0
size, hard = out.stat().st_size, resource.getrlimit(resource.RLIMIT_FSIZE)[1]
for missing in (1, 100, 4096, 10_000, size // 2):
    out.write_text("old")
    resource.setrlimit(resource.RLIMIT_FSIZE, (size - missing, hard))
    assert main(words) == 1 and out.read_text() == "old", missing
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
@pytest.mark.parametrize("name", ["out.geojson", "out.gpkg"])
def test_a_disk_that_fills_at_the_very_end_leaves_the_old_file(tmp_path, name):
    layer(*([(i, 0), (i + 1, 0)] for i in range(200))).to_file(tmp_path / "in.gpkg")
    words = [sys.executable, "-c", LIMITED, name]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("exists", [False, True])
def test_two_runs_that_write_to_one_geopackage_keep_both_layers(run, monkeypatch, exists):
    row_of_three().to_file("in.gpkg")
    if exists:
        row_of_three().to_file("out.gpkg", layer="mine")
    write = annotate.write

    def then_another_run(*arguments):
        write(*arguments)
        run("flows in.gpkg -o out.gpkg")

    monkeypatch.setattr(annotate, "write", then_another_run)
    run("flows in.gpkg --edges --annotate out.gpkg")
    names = sorted(pyogrio.list_layers("out.gpkg")[:, 0])
    assert names == ["link_loads", *["mine"] * exists, "node_loads"]
