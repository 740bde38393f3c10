"""The pictures of pair tables and of corridors."""

import pickle

import networkx as nx
import numpy as np
import pytest
from drawn import draw, facts, key, names, part, parts
from matplotlib.colors import to_hex

import cobetweenness as cb

PATH = nx.path_graph("abcde")
POS = {name: (i, i % 2) for i, name in enumerate("abcde")}


def ends_of(lines):
    return [tuple(line[[0, -1], 0]) for line in lines.get_segments()]


def rows(ax):
    return [x.get_text() for x in ax.get_yticklabels()]


def dots(ax, name):
    return part(ax, name).get_offsets()[:, 0].filled(np.nan).tolist()


def star():
    """Three streets meet at 0. Ten trips run from 2 to 4, and five from 0 to 6."""
    graph = nx.DiGraph()
    for street, way in {"High $t$": [2, 1, 0], "HIGH $T$": [0, 3, 4], "Mill Rd": [0, 5, 6]}.items():
        nx.add_path(graph, way, name=street, length_m=600)
    return graph, {(2, 4): 10, (0, 6): 5}


def test_named_pairs_are_as_wide_as_their_values_and_have_no_arrow_without_an_order():
    ax = draw(cb.pair_table(PATH, pairs=[("b", "d"), ("b", "c"), ("a", "e")]), pos=POS)
    arcs = part(ax, "pairs")
    width = dict(zip(ends_of(arcs), arcs.get_linewidths(), strict=True))
    two = ax.get_legend().legend_handles[1]  # the first sample, under the arcs' heading
    assert two.get_label() == "2"
    assert width == {(1, 3): two.get_linewidth() / 2, (1, 2): two.get_linewidth()}
    assert not parts(ax, "arrow")


def test_an_arrow_points_the_way_of_the_paths():
    ax = draw(cb.pair_table(nx.path_graph("edcba", nx.DiGraph), min_distance=2), pos=POS)
    outline = part(ax, "arrow").get_path().vertices[:, 0]
    assert outline[0] > 2.5 > 1.5 > outline.min()  # it starts at d, and ends at b
    assert "over 60% meet them in this order" in key(ax)


def test_pairs_of_edges_join_their_middles():
    ax = draw(cb.pair_table(PATH, edges=True, min_distance=2), pos=POS)
    assert ends_of(part(ax, "pairs")) == [(0.5, 3.5)]


@pytest.mark.parametrize(("edges", "n_drawn"), [(False, 2), (True, 3)])
def test_a_large_graph_shows_only_the_vertices_of_its_pairs(edges, n_drawn):
    ax = draw(cb.pair_table(nx.path_graph(501), 5, edges=edges), top=1)
    assert f"{n_drawn} of the 501 vertices are drawn" in facts(ax)
    assert "only the first 1 pair shown" in facts(ax)
    assert len(ends_of(part(ax, "pairs"))) == 1


def test_pairs_in_a_small_part_of_a_map_get_a_close_up():
    road = nx.path_graph(500)
    nx.set_node_attributes(road, {v: {"x": 1000 + 10 * v, "y": 1000 + v % 2} for v in road})
    ax = draw(cb.pair_table(road, pairs=[(100, 120)]))
    left, right = ax.get_xlim()
    assert 1700 < left < 2000 < 2200 < right < 2500
    assert "only the map around the pairs is shown" in facts(ax)
    assert np.ptp(draw(cb.pair_table(road, pairs=[(100, 400)])).get_xlim()) > 4990


def test_a_checked_table_is_a_dot_plot_of_its_columns_even_after_pickling():
    table = cb.pair_table(cb.datasets.karate(), 3, min_distance=2)
    table = table.stability(runs=5, seed=1).significance(9, seed=1)
    ax = draw(pickle.loads(pickle.dumps(table)), color="club", top=2)
    assert rows(ax) == ["1 and 34", "1 and 33"]
    assert dots(ax, "value") == table["value"][:2].tolist()
    assert dots(ax, "expected") == table["expected"][:2].tolist()
    assert ends_of(part(ax, "spread")) == list(zip(table["low"], table["high"], strict=True))[:2]
    notes = [x.get_text() for x in parts(ax, "note")]
    assert notes[:3] == ["distance", "2 hops", "2 hops"]
    assert list(map(float, notes[-2:])) == pytest.approx(table["p_value"][:2])
    assert [len(x.get_xdata()) for x in parts(ax, "groups")] == [2, 0, 0, 2]  # Mr. Hi, then Officer
    assert parts(draw(table, kind="network"), "pairs")
    with pytest.raises(ValueError, match="kind must be 'network' or 'intervals'"):
        table.plot(kind="heatmap")


def test_a_pair_that_only_the_compared_graph_has_gets_a_row_but_no_arc():
    other = nx.path_graph(["a", "b", "$x^$", "d", "e"])
    table = cb.pair_table(PATH, pairs=[("b", "d")]).compare(cb.pair_table(other, 1))
    ax = draw(table, color=dict.fromkeys(PATH, "one"))
    ax.figure.draw_without_rendering()  # as a formula, the name would fail here
    assert rows(ax) == ["b and d", "b and $x^$"]
    assert dots(ax, "other") == [10, 20]  # percent of the 10 paths
    assert dots(ax, "value") == pytest.approx([10, np.nan], nan_ok=True)
    ax = draw(table, kind="network", pos=POS)
    assert ends_of(part(ax, "pairs")) == [(1, 3)]
    assert "no arc for 1 pair that this graph lacks" in facts(ax)


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3), nx.empty_graph(500)], ids=len)
def test_empty_results_say_so(graph):
    for edges, kind in [(False, "network"), (True, "network"), (False, "intervals")]:
        table = cb.pair_table(graph, edges=edges)
        assert "No pair shares a path" in draw(table, kind=kind).get_title()
        assert "No pair shares a path" in table.explore().html
    assert "No trip travels" in draw(cb.corridors(graph)).get_title()
    assert "No trip travels" in cb.corridors(graph).explore().html


def test_corridors_are_numbered_as_wide_as_their_loads_and_listed():
    graph, trips = star()
    found = pickle.loads(pickle.dumps(cb.corridors(graph, 2, "length_m", demand=trips)))
    ax = draw(found)
    first, second = parts(ax, "corridor")
    assert (len(first.get_segments()), len(second.get_segments())) == (4, 2)
    assert first.get_linewidths()[0] == 2 * second.get_linewidths()[0]
    listed = key(ax)["No. 1: High $t$ 2.4 km, 10 trips"], key(ax)["No. 2: Mill Rd 1.2 km, 5 trips"]
    for drawn, entry, badge in zip((first, second), listed, parts(ax, "name"), strict=False):
        assert entry.get_linewidth() == drawn.get_linewidths()[0]
        assert entry.get_color() == to_hex(drawn.get_colors()[0])
        assert entry.get_color() == to_hex(badge.get_bbox_patch().get_facecolor())
    assert names(ax)[:2] == ["1", "2"]
    ax = draw(found, top=1)
    assert len(parts(ax, "corridor")) == 1
    assert "only the first 1 drawn" in facts(ax)


def test_corridors_that_touch_differ_in_colour_when_the_colours_run_out():
    trips = {(i, i + 1): 20 - i for i in range(7)} | {(0, 8): 1}  # the last touches the first
    graph = nx.DiGraph(list(trips))
    drawn = parts(draw(cb.corridors(graph, 8, demand=trips)), "corridor")
    shades = [to_hex(x.get_colors()[0]) for x in drawn]
    assert len(set(shades[:7])) == 7
    assert shades[7] != shades[0]


def test_a_street_is_labelled_once_whatever_its_capitals():
    graph, trips = star()
    written = [x.casefold() for x in names(draw(cb.flows(graph, demand=trips)))]
    assert written.count("high $t$") == written.count("mill rd") == 1


def test_a_comparison_is_drawn_in_shares_and_names_its_graphs():
    first, second = nx.path_graph("abcde"), nx.path_graph("abcdef")
    first.name, second.name = "spring", "autumn"
    table = cb.pair_table(first, pairs=[("b", "c"), ("c", "d")]).significance(null=[first] * 19)
    ax = draw(table.compare(cb.pair_table(second, 0)))
    assert dots(ax, "value") == dots(ax, "expected") == pytest.approx([20, 20])
    assert dots(ax, "other") == pytest.approx([300 / 15, 400 / 15])
    assert part(ax, "threshold").get_xdata()[0] == pytest.approx(20)
    assert {"spring", "autumn"} <= set(key(ax))
    assert "c and d changes most, from 20% to 26.7%" in " ".join(ax.get_title().split())


def test_the_dot_plot_shows_what_a_pair_must_beat():
    null = [nx.path_graph("abcd")] * 37 + [nx.path_graph("acebd")] * 2
    table = cb.pair_table(PATH, 1)
    ax = draw(pickle.loads(pickle.dumps(table.significance(null=null))))
    assert part(ax, "threshold").get_xdata()[0] == pytest.approx(2)  # the second largest of 39
    with pytest.warns(cb.CoBetweennessWarning):
        title = draw(table.significance(null=null[:9])).get_title()
    assert "the least possible p is 0.1" in " ".join(title.split())


def test_a_corridor_names_each_street_once_and_its_picture_names_those_nearby():
    graph, trips = star()
    graph.edges[1, 0]["name"] = ["High $t$", "Ash Way"]
    assert cb.corridors(graph, 1, demand=trips).names == ["High $t$, Ash Way"]
    assert "Mill Rd" in names(draw(cb.corridors(graph, 1, demand={(0, 4): 1})))
