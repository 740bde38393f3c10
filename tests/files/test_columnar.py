"""Parquet, Feather and JSON records as files, and Polars and Arrow tables in memory."""

import csv
import datetime
import decimal
import gzip
import io
import json
import math
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import cobetweenness as cb

ROADS = {
    "link_id": [11, 12, 13, 14],
    "from": [1, 2, 1, 3],
    "to": [2, 3, 3, 4],
    "km": [0.5, 0.25, 2.0, 1.5],
    "oneway": [True, True, False, True],
}
ARCS = {(1, 2): 0.5, (2, 3): 0.25, (1, 3): 2, (3, 1): 2, (3, 4): 1.5}
TRIPS = {"origin": [1, 2], "destination": [4, 3], "trips": [10, 3]}
LOADS = {(1, 2): 10, (2, 3): 13, (1, 3): 0, (3, 1): 0, (3, 4): 10}


def encoded(columns, form="parquet"):
    table, sink = pa.table(columns), io.BytesIO()
    if form == "json":
        return json.dumps(table.to_pylist()).encode()
    if form == "lines":
        return "\n".join(map(json.dumps, table.to_pylist())).encode()
    if form in ("feather", "stream"):
        with (pa.ipc.new_file if form == "feather" else pa.ipc.new_stream)(sink, table.schema) as f:
            f.write_table(table, 3)
    else:
        pq.write_table(table, sink, row_group_size=3)
    return gzip.compress(sink.getvalue()) if form == "gzip" else sink.getvalue()


def save(name, columns, form="parquet"):
    Path(name).write_bytes(encoded(columns, form))
    return name


def as_text(by_pair):
    return {(str(u), str(v)): x for (u, v), x in by_pair.items()}


def printed(result):
    return {(x["source"], x["target"]): x["value"] for x in json.loads(result.out)}


@pytest.fixture(params=["arrow", "polars"])
def table(request):
    return pa.table if request.param == "arrow" else pytest.importorskip("polars").DataFrame


@pytest.mark.parametrize("form", ["parquet", "gzip", "feather", "stream", "json", "lines"])
def test_every_table_of_a_model_may_be_such_a_file(run, form):
    save("roads", ROADS, form)
    save("trips", TRIPS, form)
    nodes = save("nodes", {"id": [4, 3, 2, 1], "code": ["04", "3", "2", "1"], "n": [1] * 4}, form)
    graph = cb.read_graph("roads", weight="km", node_table=nodes)
    assert nx.get_edge_attributes(graph, "km") == as_text(ARCS)
    assert graph.nodes["3"] == {"code": "3", "n": 1}
    assert cb.read_demand("trips") == {("1", "4"): 10, ("2", "3"): 3}
    line = "flows roads --weight km --demand trips --edges --format json"
    assert printed(run(line)) == {pair: x for pair, x in as_text(LOADS).items() if x}
    save("turns", {"from_link": [11, 13], "to_link": [12, 13]}, form)
    assert printed(run(f"{line} --turns turns")) == as_text({(1, 3): 10, (3, 4): 10, (2, 3): 3})
    save("counts", {"link_id": [11, 14], "count": [7.5, 9.0]}, form)
    found = printed(run("predict roads --edges --measured counts --format json"))
    assert (found["1", "2"], found["3", "4"]) == pytest.approx((7.5, 9))


@pytest.mark.parametrize(
    ("ends", "names"),
    [
        (pa.array([1.0, 12345678901.0, 3.0]), ["1", "12345678901", "3"]),
        (pa.array([2**64 - 1, 2**64 - 2, 3], pa.uint64()), [str(2**64 - 1), str(2**64 - 2), "3"]),
        (pa.array([" a", "e\u0301", "007"]).dictionary_encode(), ["a", "\xe9", "007"]),
        (pa.array(map(decimal.Decimal, "123"), pa.decimal128(38, 0)), ["1", "2", "3"]),
        (pa.array([b"a", b"b", b"c"]), ["a", "b", "c"]),
    ],
)
def test_a_file_names_vertices_by_text_as_a_csv_does(read, ends, names):
    graph = read(encoded({"source": ends[:2], "target": ends[1:]}))
    assert list(graph.edges) == [tuple(names[:2]), tuple(names[1:])]


@pytest.mark.parametrize(
    "lengths",
    [
        pa.array([0.1, 0.6, 0.7], pa.float32()),
        pa.array(map(decimal.Decimal, ["0.1", "0.6", "0.7"]), pa.decimal128(5, 2)),
        pa.array([0.1, 0.6, 0.7]).dictionary_encode(),
        pa.array(["0,1", "0,6", "0,7"]),
    ],
)
def test_lengths_of_any_type_tie(run, lengths):
    save("g", {"from": list("aba"), "to": list("bcc"), "km": lengths}, "feather")
    assert cb.flows(cb.read_graph("g", weight="km"), "km").vertices["b"] == 0.5
    assert printed(run("flows g --weight km --edges --format json"))["a", "c"] == 0.5


@pytest.mark.parametrize("lengths", [[1, None], [1.5, None], [1.5, math.nan], [None, None]])
def test_a_null_is_never_a_length(read, table, lengths):
    columns = {"from": ["a", "b"], "to": ["b", "c"], "km": lengths}
    with pytest.raises(ValueError, match=r"row \d: 'km' is"):
        read(encoded(columns), weight="km")
    for graph in (read(encoded(columns)), table(columns), cb.read_graph(table(columns))):
        with pytest.raises((ValueError, TypeError), match="length of edge"):
            cb.flows(graph, "km")
    assert len(read(encoded(columns | {"km": [2, None]}), where="km > 0").edges) == 1


def test_other_columns_are_carried_along(read):
    day = datetime.date(2020, 1, 31)
    own = {"tags": [["x", "y"], None], "box": [{"w": 1}, {"w": 2}], "day": [day, day]}
    own |= {"blob": [b"\xff", b""], "osmid": [2**60 + 1, None]}
    graph = read(encoded({"from": ["a", "b"], "to": ["b", "c"]} | own), where="day <= 2020-01")
    assert graph.edges["a", "b"] == {name: values[0] for name, values in own.items()}


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"from": [1, None], "to": [2, 3]}, {}, "row 1: the source name is empty"),
        ({"from": [1.0, 2.0], "to": [2, math.nan]}, {}, "row 1: the target name is empty"),
        ({"from": [1, 2], "to": [[2, 3], [3]]}, {}, "'to' holds lists"),
        ({"from": pa.array([], pa.int8()), "to": pa.array([], pa.int8())}, {}, "no rows"),
        (ROADS, {"delimiter": ";"}, "this is Parquet"),
        (ROADS, {"input_format": "gml"}, "this is Parquet"),
    ],
)
def test_bad_tables_are_refused(read, columns, options, message):
    with pytest.raises(ValueError, match=message):
        read(encoded(columns), **options)


@pytest.mark.parametrize("form", ["parquet", "feather", "stream"])
def test_a_file_that_is_cut_off_is_refused(read, form):
    data = encoded(ROADS, form)
    for size in range(8, len(data), 8):
        with pytest.raises(ValueError, match="cut off or damaged"):
            read(data[:size])


def test_a_date_beyond_pythons_is_carried_as_text(read):
    until = pa.array([2_932_897], pa.date32())  # the day after 9999-12-31
    graph = read(encoded({"from": [1], "to": [2], "until": until}))
    assert graph.edges["1", "2"] == {"until": "10000-01-01"}


def test_a_gene_called_par1_is_no_parquet_file(read):
    assert list(read("PAR1\tF2\nF2\tPAR1").edges) == [("PAR1", "F2")]


def test_a_matrix_is_read_as_in_a_csv(read, table):
    columns = {"zone": list("abc"), "a": [0, 0, 0], "b": [4, 0, 0], "c": [0, 5, 0]}
    for graph in (read(encoded(columns)), cb.read_graph(table(columns))):
        assert nx.get_edge_attributes(graph, "weight") == {("a", "b"): 4, ("b", "c"): 5}
    with pytest.raises(ValueError, match="may be a matrix"):
        cb.flows(table(columns))
    with pytest.raises(ValueError, match="nothing names its rows"):
        cb.flows(nx.path_graph(3), demand=table({"2": [0, 1, 2], "0": [1, 0, 1], "1": [2, 2, 0]}))


def test_the_index_of_a_pandas_frame_is_read(run):
    pandas = pytest.importorskip("pandas")
    pandas.DataFrame(ROADS).set_index(["from", "to"]).to_parquet("g")
    pandas.DataFrame({"n": [5, 6, 7, 8]}, pandas.RangeIndex(1, 5, name="node")).to_parquet("n")
    graph = cb.read_graph("g", node_table="n")
    assert nx.get_edge_attributes(graph, "km") == as_text(ARCS) and graph.nodes["4"] == {"n": 8}


def test_json_records_take_the_options_of_a_table(read):
    rows = [{"a": "x", "b": 1, "n": 2, "at": {"k": 1}}, {"a": "y", "b": "1", "n": 0}]
    graph = read(json.dumps(rows), source_column="b", target_column="a", where="n > 0")
    assert list(graph.edges(data=True)) == [("1", "x", {"n": 2, "at": {"k": 1}})]
    with pytest.raises(ValueError, match="record 2: the target name is empty"):
        read('[{"from": 1, "to": 2}, {"from": 2}]')
    with pytest.raises(ValueError, match="line 3: the JSON is cut off"):
        read('{"from": 1, "to": 2}\n{"from": 2, "to": 3}\n{"from": 2, "t')


def test_tables_in_memory_keep_their_values(table):
    roads, trips = table(ROADS), table(TRIPS)
    for weight in ("km", roads["km"]):
        assert dict(cb.flows(roads, weight, demand=trips).edges) == LOADS
    graph = cb.read_graph(roads, node_table=table({"id": [9, 1], "kind": ["x", "y"]}))
    assert nx.get_edge_attributes(graph, "km") == ARCS
    assert nx.get_node_attributes(graph, "kind") == {1: "y", 9: "x"}
    assert cb.read_demand(trips) == {(1, 4): 10, (2, 3): 3}
    banned = cb.read_turns(table({"from": [1], "via": [2], "to": [3]}), roads)
    assert banned == {((1, 2), (2, 3)): math.inf}
    triangle, lengths = nx.cycle_graph(3), table({"km": [1, 5, 1], "gap": [1, None, 1]})
    assert cb.flows(triangle, lengths["km"]).vertices[1] == 1
    with pytest.raises(ValueError, match=r"length of edge \(0, 2\)"):
        cb.flows(triangle, lengths["gap"])


def test_any_stream_of_arrow_is_a_table():
    class Stream:
        def __arrow_c_stream__(self, requested_schema=None):
            points = {"from": [[0, 0], [0, 1]], "to": [[0, 1], [1, 1]]}
            return pa.table(points).__arrow_c_stream__(requested_schema)

    assert dict(cb.flows(Stream()).vertices) == {(0, 0): 0, (0, 1): 1, (1, 1): 0}


def test_polars_categories_and_files(run):
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "tags": [["x"], ["y"]]})
    frame = frame.with_columns(polars.col("from").cast(polars.Categorical))
    frame.write_parquet("g.parquet")
    if hasattr(pa, "string_view"):
        frame.write_ipc("new.feather")
        run("flows new.feather --edges --annotate rows.parquet")
        assert pq.read_table("rows.parquet").drop(["load"]).to_pylist() == frame.to_dicts()
    frame.write_ipc("g.feather", compat_level=polars.CompatLevel.oldest())
    for given in (frame, "g.parquet", "g.feather"):
        assert list(cb.read_graph(given).edges(data="tags")) == [
            ("a", "b", ["x"]),
            ("b", "c", ["y"]),
        ]


@pytest.fixture
def streets(run):
    geopandas, shapely = pytest.importorskip("geopandas"), pytest.importorskip("shapely")
    points = [(500_000 + x, 5_000_000) for x in (0, 100, 300)]
    lines = [shapely.LineString(points[:2]), shapely.LineString(points[1:])]
    own = {"lanes": np.array([1, 2], np.int8), "ref": ["1", "2"]}
    frame = geopandas.GeoDataFrame(own, geometry=lines, crs=32632)
    frame.to_parquet("streets.parquet")
    places = geopandas.GeoSeries(shapely.points(points), crs=32632)
    geopandas.GeoDataFrame({"id": list("abc"), "people": [5, 0, 0]}, geometry=places).to_crs(
        4326
    ).to_parquet("places.parquet")
    return frame


def test_geoparquet_is_a_layer(run, streets):
    streets.to_parquet("native.parquet", geometry_encoding="geoarrow")
    streets.to_feather("streets.feather")
    for given in ("streets.parquet", "native.parquet", "streets.feather", streets.to_arrow()):
        graph = cb.read_graph(given)
        assert [x for *_, x in graph.edges(data="length")] == [100, 200]
        assert graph.graph["crs"] == "EPSG:32632"
    line = "flows streets.parquet --both-ways --edges --format json --origins people"
    found = printed(run(f"{line} --origins-layer places.parquet"))
    assert found == {("0", "1"): 10, ("1", "2"): 5}
    graph = cb.read_graph(save("g", {"from": ["a"], "to": ["b"]}), node_table="places.parquet")
    assert graph.nodes["a"]["x"] == pytest.approx(9)
    table = pq.read_table("streets.parquet")
    save("bad", table.set_column(2, "geometry", pa.array([b"\x01\x02", b"\x01"])))
    with pytest.raises(ValueError, match="its geometry cannot be read"):
        cb.read_graph("bad")


JOBS = [
    "pairs", "pairs --edges", "corridors", "flows --top 3", "flows --edges --top 3",
    "reroute --close c --top 2", "worst-closures --edges", "best-group --count 2",
    "best-predictors --count 1", "predict --measured counts.csv --top 3",
]  # fmt: skip


@pytest.mark.parametrize("job", JOBS)
def test_a_result_has_the_cells_of_its_csv(run, job):
    Path("counts.csv").write_text("node,load\nc,3\n")
    name, _, options = job.partition(" ")
    for suffix in ("csv", "parquet", "feather"):
        run(f"{name} path.csv {options} -o out.{suffix}")
    with open("out.csv", newline="") as file:
        expected = list(csv.DictReader(file))
    for table in (pq.read_table("out.parquet"), pa.ipc.open_file("out.feather").read_all()):
        rows = table.to_pylist()
        assert [{name: str(x) for name, x in row.items()} for row in rows] == expected != []
        assert any(pa.types.is_floating(kind) for kind in table.schema.types)


def test_annotated_rows_keep_their_types(run):
    own = {
        "kind": pa.array(["x", None, "x", "y"]).dictionary_encode(),
        "lanes": pa.array([1, None, 2, 3], pa.uint8()),
        "tags": [["a"], [], None, ["b"]],
    }
    save("roads", ROADS | own)
    save("trips", TRIPS)
    for suffix in ("feather", "parquet"):
        run(f"flows roads --weight km --demand trips --edges --annotate a.{suffix}")
    for table in (pq.read_table("a.parquet"), pa.ipc.open_file("a.feather").read_all()):
        given = pq.read_table("roads")
        assert table.select(given.column_names).to_pylist() == given.to_pylist()
        assert table.schema.types[: given.num_columns] == given.schema.types
        assert table["load"].to_pylist() == [10, 13, 0, 10]
    run("flows path.csv --edges --where km<5 --annotate a.parquet --od-output od.parquet")
    rows = pq.read_table("a.parquet").to_pylist()
    assert rows[1] == {"from": "b", "to": "c", "km": 1, "load": 4} and rows[3]["load"] is None
    assert cb.read_demand("od.parquet")["a", "d"] > 0


def test_plain_parquet_needs_no_pandas(run):
    save("roads", ROADS)
    line = "flows roads --weight km --edges -o out.parquet --annotate rows.feather"
    program = f"""if True:
        import sys
        class Without:
            def find_spec(self, name, *rest):
                if name == "pandas":
                    raise ModuleNotFoundError(name)
        sys.meta_path.insert(0, Without())
        from cobetweenness.cli import main
        sys.exit(main({line.split()}))"""
    subprocess.run([sys.executable, "-c", program], check=True)
    assert pq.read_table("out.parquet").num_rows == len(ARCS)


def test_a_result_on_a_map_is_geoparquet(run, streets):
    geopandas = pytest.importorskip("geopandas")
    run("flows streets.parquet --edges -o loads.parquet --annotate rows.feather")
    rows, loads = geopandas.read_feather("rows.feather"), geopandas.read_parquet("loads.parquet")
    assert rows[streets.columns].equals(streets) and rows["load"].tolist() == [2, 2]
    assert loads["ref"].tolist() == ["1", "2"] and loads.length.tolist() == [100, 200]
    run("corridors streets.parquet --weight length -o corridors.parquet")
    run("best-group streets.parquet --count 1 -o group.parquet")
    corridors, group = map(geopandas.read_parquet, ("corridors.parquet", "group.parquet"))
    assert rows.crs == loads.crs == corridors.crs == group.crs == streets.crs
    assert group.geometry.x.tolist() == [500_100]
    run("flows streets.parquet --edges --annotate rows.gpkg")
    assert geopandas.read_file("rows.gpkg")["ref"].tolist() == ["1", "2"]
    run("flows rows.gpkg --edges --annotate again.parquet")
    assert geopandas.read_parquet("again.parquet").geometry.equals(streets.geometry)
    run("pairs streets.parquet --edges -o pairs.parquet")
    assert "geometry" not in pq.read_schema("pairs.parquet").names


def test_json_records_may_lie_under_one_key(read):
    graph = read('{"results": [{"from": "x", "to": "y", "n": 2}]}')
    assert list(graph.edges(data=True)) == [("x", "y", {"n": 2})]
