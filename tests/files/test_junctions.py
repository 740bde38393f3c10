"""Where lines meet, OpenStreetMap's files, and the largest component."""

import csv
import gzip
import io
import itertools
import math
import random
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from cases import shared_file
from street_layers import by_row, geopandas, layer, shapely

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:on an undirected graph")
CROSS = [(-10, 0), (0, 0), (30, 0)], [(0, -10), (0, 0), (0, 10)]


def read_quietly(path, **options):
    with warnings.catch_warnings(action="ignore", category=cb.ReadWarning):
        return cb.read_graph(path, **options)


def loads(output):
    values = (float(row["value"]) for row in csv.DictReader(io.StringIO(output.out)))
    return sorted(x for x in values if x > 0)


@pytest.mark.parametrize("column", ["osm_id", "highway"])
def test_openstreetmaps_lines_meet_at_shared_vertices(column):
    cross = layer(*CROSS, **{column: ["a", "b"]})
    assert by_row(cross) == by_row(cb.read_graph(cross)) == [4, 4]
    bridge = layer([(-10, 0), (30, 0)], CROSS[1], **{column: ["a", "b"]})
    for frame, options in ((bridge, {}), (cross, {"junctions": "ends"})):
        with pytest.warns(cb.ReadWarning, match="2 pieces") as said:
            assert by_row(cb.read_graph(frame, **options)) == [1, 1]
        assert len(said) == 1


def test_other_lines_meet_at_their_ends_with_one_warning():
    tee = layer(CROSS[0], [(-10, 0), (-10, 5), (0, 0)])
    with pytest.warns(cb.ReadWarning, match="1 line.*row 0.*junctions='shared'") as said:
        assert by_row(tee) == [2, 2]
    assert len(said) == 1
    assert by_row(cb.read_graph(tee, junctions="ends")) == [2, 2]
    assert by_row(cb.read_graph(tee, junctions="shared")) == [2, 0]


def test_end_columns_count_unless_lines_are_to_be_split(run):
    cross = layer(*CROSS, highway=["a", "b"], u=[1, 3], v=[2, 4])
    with pytest.warns(cb.ReadWarning, match="2 pieces"):
        assert by_row(cross) == [1, 1]
    assert by_row(cb.read_graph(cross, junctions="shared")) == [4, 4]
    with pytest.raises(ValueError, match="cannot go with end columns"):
        cb.read_graph(cross, junctions="shared", source_column="u")
    with pytest.raises(ValueError, match="junctions must be"):
        cb.read_graph(cross, junctions="all")
    assert "--junctions is for layers of lines" in run("path.csv --junctions ends", 1).err


def test_the_parts_of_a_split_line_share_its_length_and_average_their_loads():
    cross = layer(*CROSS, highway=["a", "b"], length=[8, 2])  # parts of 2 and 6, and of 1 and 1
    for graph in (cross, cb.read_graph(cross)):
        assert by_row(graph, cutoff=3) == pytest.approx([3 * 0.25, 3])


def test_rows_that_are_left_out_split_no_line():
    cross = layer(*CROSS, highway=["path", "motorway"])
    assert cb.read_graph(cross, where="highway = path").number_of_edges() == 1


def test_split_lines_keep_their_heights_and_directions():
    lines = "LINESTRING Z (0 0 1, 5 0 2, 9 0 3)", "LINESTRING (5 -5, 5 0, 5 5)"
    graph = cb.read_graph(layer(*lines, crs=32633, highway=["a", "b"], oneway=["-1", "yes"]))
    drawn = {(u, v): line.wkt for u, v, line in graph.edges(data="geometry")}
    assert drawn == {
        (2, 0): "LINESTRING Z (0 0 1, 5 0 2)",
        (4, 2): "LINESTRING Z (5 0 2, 9 0 3)",
        (1, 2): "LINESTRING (5 -5, 5 0)",
        (2, 3): "LINESTRING (5 0, 5 5)",
    }


@pytest.mark.parametrize("seed", range(20))
def test_random_lines_are_split_at_every_point_that_occurs_twice(seed):
    rng = random.Random(seed)
    spots = list(itertools.product([0.0, -0.0, *range(1, 6)], repeat=2))
    lines = [rng.choices(spots, k=rng.randint(2, 6)) for _ in range(8)]
    lines = [[p for p in line for _ in range(rng.choice([1, 1, 2]))] for line in lines]
    steps = [[p for p, _ in itertools.groupby(line)] for line in lines]
    visits, expected = Counter(p for line in steps for p in line), Counter()
    for line in steps:
        cuts = [i for i in range(1, len(line) - 1) if visits[line[i]] > 1]
        for a, b in itertools.pairwise([0, *cuts, len(line) - 1]):
            length = sum(itertools.starmap(math.dist, itertools.pairwise(line[a : b + 1])))
            expected[frozenset([line[a], line[b]]), round(length, 9)] += 1
    graph = read_quietly(layer(*lines, crs=32633), junctions="shared")
    at = {v: (data["x"], data["y"]) for v, data in graph.nodes(data=True)}
    edges = graph.edges(data="length")
    assert Counter((frozenset([at[u], at[v]]), round(x, 9)) for u, v, x in edges) == expected


def town_xml():
    """Two streets that cross, a railway through their junction, a power line and a house."""
    nodes = {5: (0, 0), -1: (-1, 0), 2: (1, 0), 3: (0, -1), 4: (0, 1), 6: (1, 1), 7: (-1, -1)}
    nodes |= {8: (1.1, 0), 9: (1.2, 0), 10: (1.2, 0.1)}
    ways = [
        ((-1, 5, 2), "highway", "residential"),
        ((3, 5, 4), "highway", "footway"),
        ((6, 5, 7), "railway", "rail"),
        ((6, 2), "power", "line"),
        ((8, 9, 10, 8), "building", "yes"),
    ]
    text = '<?xml version="1.0"?>\n<osm version="0.6">\n'
    for i, (x, y) in nodes.items():
        text += f'<node id="{i}" lon="{9 + x / 1000}" lat="{48 + y / 1000}"/>\n'
    for i, (own, key, value) in enumerate(ways, 1):
        refs = "".join(f'<nd ref="{j}"/>' for j in own)
        text += f'<way id="{i}">{refs}<tag k="{key}" v="{value}"/></way>\n'
    return text + "</osm>\n"


def test_an_openstreetmap_file_gives_its_highways_unless_others_are_asked_for(run):
    Path("town.osm").write_text(town_xml())
    Path("map.gz").write_bytes(gzip.compress(town_xml().encode()))
    for name in ("town.osm", "map.gz"):
        output = run(f"flows {name} --edges --format csv")
        assert loads(output) == [4] * 4 and "the 2 of 4 lines with a highway" in output.err
        assert "warning" not in output.err

    def ways(*where):
        graph = read_quietly("town.osm", where=where)
        return sorted(int(way) for *_, way in graph.edges(data="osm_id"))

    assert ways("highway != footway") == [1]
    assert ways("railway = rail") == ways('railway != ""') == [3]
    assert ways("railway != rail") == [1, 1, 2, 2]
    assert ways('highway = ""') == [3, 4]
    line = "flows town.osm --edges --both-ways --format csv --origins-layer town.osm:multipolygons"
    assert loads(run(line)) == [1, 1, 1, 4]
    Path("cut.osm").write_text(town_xml()[:-120])
    assert "OpenStreetMap XML cannot be read" in run("cut.osm", 1).err


def test_known_values_of_helsinki(run):
    path = shared_file("helsinki.osm.pbf")
    graph = read_quietly(path, directed=False)
    sizes = list(map(len, nx.connected_components(graph)))
    assert (len(graph), graph.number_of_edges(), len(sizes), max(sizes)) == (3652, 4782, 46, 3519)
    unsplit = read_quietly(path, directed=False, junctions="ends")
    assert nx.number_connected_components(unsplit) == 726
    assert len(read_quietly(path, largest_component=True)) == 3519
    Path("cut.pbf").write_bytes(path.read_bytes()[:-20_000])
    assert "OpenStreetMap PBF cannot be read" in run("cut.pbf", 1).err


def test_the_largest_component_ignores_directions_and_keeps_what_is_known_of_it(run):
    Path("e.csv").write_text("from,to,km\nx,y,9\na,b,1\nc,b,2\n")
    Path("n.csv").write_text(
        "id,lon,lat,zone_id\nx,1,1,7\nc,2,1,8\ny,3,1,7\nb,4,1,\na,5,2,\nz,6,1,\n"
    )
    options = {"directed": True, "weight": "km", "node_table": "n.csv", "largest_component": True}
    with pytest.warns(cb.ReadWarning, match="1 zone.*'7'.*dropped"):
        graph = cb.read_graph("e.csv", **options)
    assert dict(graph.nodes(data="lon")) == {"a": 5, "b": 4, "c": 2}
    assert sorted(graph.edges(data="km")) == [("a", "b", 1), ("c", "b", 2)]
    assert graph.graph["zone_nodes"] == {"8": ["c"]}
    np.testing.assert_equal(cb.flows(graph, "km").edges.by_row().tolist(), [np.nan, 1, 1])
    output = run("flows e.csv --node-table n.csv --largest-component --annotate n.geojson")
    assert "with 3 of 6 vertices" in output.err
    rows = geopandas.read_file("n.geojson")
    np.testing.assert_equal(rows["load"].tolist(), [np.nan, 0, np.nan, 1, 0, np.nan])
    np.testing.assert_equal(shapely.get_x(rows.geometry.array), [np.nan, 2, np.nan, 4, 5, np.nan])
    nx.write_graphml(nx.Graph(["ab", "cd", "de"]), "g.graphml")
    assert list(cb.read_graph("g.graphml", largest_component=True)) == list("cde")
    Path("even.csv").write_text("from,to\na,b\nc,d\n")
    assert "the one with 'a' is kept" in run("even.csv --largest-component").err


def test_buildings_beside_a_stray_fragment_are_pointed_out_or_taken_to_the_network(run):
    layer([(0, 0), (100, 0)], [(100, 0), (200, 0)], [(0, 12), (0, 30)]).to_file("streets.gpkg")
    layer("POINT (0 9)", "POINT (100 -3)", people=[100, 1]).to_file("homes.gpkg")
    layer("POINT (200 2)").to_file("shop.gpkg")
    line = (
        "flows streets.gpkg --edges --format csv --both-ways --constrained --origins people "
        "--origins-layer homes.gpkg --destinations-layer shop.gpkg"
    )
    assert "1 of 2 places, which count for 100, go to a junction" in run(line).err
    output = run(f"{line} --largest-component")
    assert loads(output) == [100, 101] and "warning" not in output.err
