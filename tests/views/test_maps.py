"""Pictures on a graph's own positions, and GeoJSON."""

import math
import pickle
from pathlib import Path

import geopandas
import igraph
import networkx as nx
import numpy as np
import pytest
from cases import shared_file
from drawn import draw, facts, names, part, parts
from pyproj import Geod
from shapely import LineString

import cobetweenness as cb
from cobetweenness.views.colors import DOWNSTREAM, LOAD, MARKED, UPSTREAM

PLACES = {"a": (10.5, 59.9), "b": (10.6, 60.0), "c": (10.7, 60.0), "d": (10.9, 60.1)}
WAYS = {
    "longitude": lambda x, y: {"Longitude": x, "latitude": y, "x": 1, "y": 2},
    "x and y as text": lambda x, y: {"x": str(x), "y": str(y)},
    "pos": lambda x, y: {"pos": (x, y)},
    "DOT": lambda x, y: {"pos": f"{x},{y}!"},
    "GEXF": lambda x, y: {"viz": {"position": {"x": x, "y": y}}},
}


def road(way="pos", kind=nx.DiGraph):
    graph = nx.path_graph(PLACES, kind)
    graph.add_nodes_from((v, WAYS[way](*point)) for v, point in PLACES.items())
    return graph


def dots(ax):
    return [x.get_offsets().tolist() for x in ax.collections if not hasattr(x, "get_segments")]


@pytest.mark.parametrize("way", WAYS)
def test_a_graphs_positions_make_a_map_with_the_aspect_of_its_latitude(way):
    graph = road(way)
    for result in (cb.co_betweenness(graph), cb.flows(igraph.Graph.from_networkx(graph))):
        ax = draw(pickle.loads(pickle.dumps(result)))
        assert list(map(list, PLACES.values())) in dots(ax)
        assert ax.axison
        assert ax.get_aspect() == pytest.approx(1 / math.cos(math.radians(60)))


def test_other_coordinates_are_a_plane_and_a_missing_one_is_said():
    graph = nx.path_graph(4)
    graph.add_nodes_from((v, {"x": v, "y": v * v}) for v in range(3))
    ax = draw(cb.flows(graph))
    assert ax.get_aspect() == 1
    assert "1 vertex without a position" in facts(ax)
    assert scale_bar(ax)[0].endswith(" units")


def scale_bar(ax):
    """Its text, and its length in units of x."""
    bar = part(ax, "scale")
    return bar.txt_label.get_text(), bar.size_bar.get_children()[0].get_width()


@pytest.mark.parametrize("crs", [4326, 3857, 32632, 2263])  # the last is in feet
def test_a_scale_bar_has_its_length_on_the_ground(crs):
    start = (-74, 40.7) if crs == 2263 else (10.5, 60)
    line = LineString([start, Geod(ellps="WGS84").fwd(*start, 90, 3000)[:2]])
    layer = geopandas.GeoDataFrame(geometry=[line], crs=4326).to_crs(crs)
    text, length = scale_bar(draw(pickle.loads(pickle.dumps(cb.flows(layer)))))
    assert text == "500 m"
    assert length == pytest.approx(np.ptp(layer.total_bounds[::2]) / 6, rel=0.01)


@pytest.mark.parametrize("way", ["x and y as text", "pos", "GEXF"])
def test_another_programs_layout_is_no_map(way):
    graph = nx.cycle_graph(6)
    graph.add_nodes_from((v, WAYS[way](*xy)) for v, xy in nx.circular_layout(graph, 300).items())
    ax = draw(cb.flows(graph))
    assert not ax.axison and not parts(ax, "scale")
    assert "a layout, and no map" in facts(ax)


def test_coordinates_do_not_serve_as_labels():
    graph = nx.path_graph([(1603585.64 + i, 6464428.77 + i * i) for i in range(5)])
    graph.add_nodes_from((v, {"x": v[0], "y": v[1]}) for v in list(graph))
    assert names(draw(cb.flows(graph))) == ["edge 1"]


def test_flows_have_two_colours_widths_by_load_and_a_side_for_each_direction():
    graph = road(kind=nx.Graph).to_directed()
    demand = {("a", "d"): 1, ("a", "c"): 3}
    ax = draw(cb.flows(graph, through_edges=[("b", "c")], demand=demand))
    widths = [part(ax, color).get_linewidths()[0] for color in (UPSTREAM, DOWNSTREAM)]
    assert widths[0] == pytest.approx(4 * widths[1])
    assert {"upstream", "downstream", "selected"} <= {x.get_text() for x in ax.get_legend().texts}
    drawn = part(draw(cb.flows(graph)), LOAD).get_segments()
    east, west = (drawn[list(graph.edges).index(edge)] for edge in (("b", "c"), ("c", "b")))
    assert east[0, 1] < 60 < west[0, 1]


@pytest.mark.parametrize("measure", ["flows", "matrix"])
def test_the_selected_edge_is_as_wide_as_its_load(measure):
    """It carries 4 trips, of which 1 goes on to d."""
    graph, demand = road(), {("a", "d"): 1, ("a", "c"): 3}
    if measure == "flows":
        ax = draw(cb.flows(graph, demand=demand, through_edges=[("b", "c")]))
    else:
        ax = draw(cb.edge_co_betweenness(graph, demand=demand), edge=("b", "c"))
    (own,), (onward,) = (part(ax, color).get_linewidths() for color in (MARKED, DOWNSTREAM))
    assert len(part(ax, MARKED).get_segments()) == 1
    assert own == pytest.approx(4 * onward)


def test_groups_and_predictions_mark_their_members():
    graph = road()
    assert part(draw(cb.best_group(graph, 1)), "marked").get_xydata().tolist() == [[*PLACES["b"]]]
    predicted = cb.edge_co_betweenness(graph, edges=[("c", "d"), ("b", "c")]).predict(
        {("c", "d"): 5}
    )
    (marked,) = part(draw(predicted), MARKED).get_segments()
    np.testing.assert_allclose(marked, [PLACES["c"], PLACES["d"]], atol=0.02)
    with pytest.raises(ValueError, match="does not know its graph"):
        cb.Group([1], 1, [1]).plot()


def test_geojson_follows_the_streets(run):
    Path("links.csv").write_text('from,to,geometry\na,b,\nb,c,"LINESTRING (7 6, 6 7, 5 6)"\n')
    Path("nodes.csv").write_text("id,lon,lat\na,4,5\nb,5,6\nc,7,6\n")
    run("links.csv --node-table nodes.csv --flows --edges -o links.geojson --plot map.png")
    links = geopandas.read_file("links.geojson").set_index("source")
    assert list(links.geometry["b"].coords) == [(5, 6), (6, 7), (7, 6)]
    assert links["value"].tolist() == [2, 2]
    run("links.csv --node-table nodes.csv --flows -o nodes.geojson")
    top = geopandas.read_file("nodes.geojson").iloc[0]
    assert (top["node"], top["value"], top.geometry.wkt) == ("b", 1, "POINT (5 6)")


def test_geojson_says_what_is_missing(run):
    Path("nodes.csv").write_text("id,x,y\na,0,1\nb,5,6\nc,7,6\n")
    assert "no positions; give --node-table" in run("path.csv --flows -o f.geojson", 1).err
    assert "not plain x and y" in run("path.csv --node-table nodes.csv --flows -o f.geojson", 1).err
    assert not Path("f.geojson").exists()


def test_the_command_draws_groups_and_predictions(run):
    Path("loads.csv").write_text("b,6\n")
    for job in ("--best-group 2 --edges", "--best-predictors 1", "--predict loads.csv"):
        run(f"path.csv {job} --plot picture.svg")
        assert ("measured" if "loads" in job else "member") in Path("picture.svg").read_text()


def test_osmnx_streets_become_valid_geojson(run):
    Path("oakland.graphml").symlink_to(shared_file("west-oakland.graphml"))
    run("oakland.graphml --weight length --edges --flows -o f.geojson")
    streets = geopandas.read_file("f.geojson")
    assert streets.crs == "EPSG:4326"
    assert streets.count_coordinates().max() > 2
    assert streets.total_bounds == pytest.approx([-122.3, 37.81, -122.3, 37.81], abs=0.02)


def test_a_pickle_of_chosen_rows_leaves_the_graph_behind():
    result = cb.co_betweenness(nx.path_graph(5000), nodes=[1, 2], k=1, seed=1)
    assert len(pickle.dumps(result)) < 2000
    assert len(dots(draw(pickle.loads(pickle.dumps(result)).row(1)))[0]) == 2
