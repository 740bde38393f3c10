"""Columns and shared vertices of a street layer that do not mean what they seem to."""

import networkx as nx
import pytest
from street_layers import layer

import cobetweenness as cb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def road(n, **columns):
    """A layer of n lines in a row, each of them 10 long."""
    return layer(*([(10 * i, 0), (10 * i + 10, 0)] for i in range(n)), **columns)


def is_path(graph, n):
    return nx.is_isomorphic(nx.Graph(graph), nx.path_graph(n + 1))


def test_unfilled_node_columns_do_not_vouch_for_other_columns():
    numbers = {"left": [1, 2, 3, 4, 5, 1, 2, 3], "right": [3, 4, 5, 1, 2, 2, 3, 4]}
    streets = road(8, **numbers, F_NODE=[0] * 8, T_NODE=[0] * 8)
    with pytest.warns(cb.ReadWarning, match="'left' and 'right' do not fit the lines"):
        assert is_path(cb.read_graph(streets), 8)


def test_one_repeated_name_does_not_make_columns_the_ends():
    lines = [[(0, 10 * i), (10, 10 * i)] for i in range(30)] + [[(10, 0), (20, 0)]]
    lines += [[(50, 0), (51, 0), (51, 1), (50, 0)]]
    names = [f"road {i}" for i in range(32)]
    streets = layer(*lines, street=names, label=[*map(str.upper, names[:30]), "ROAD 30", "road 31"])
    with pytest.warns(cb.ReadWarning, match="31 pieces"):
        assert len(cb.read_graph(streets)) == 62


def test_named_ends_that_the_map_contradicts_are_announced():
    streets = road(3, **{"from": list("ace"), "to": list("bdf")})
    with pytest.warns(cb.ReadWarning) as said:
        cb.read_graph(streets)
    assert any("meet elsewhere on the map; snap=0" in str(x.message) for x in said)
    assert is_path(cb.read_graph(streets, snap=0), 3)


@pytest.mark.parametrize("step", [1, -1])
def test_a_line_does_not_meet_its_own_copy(step):
    bent = [(0, 0), (10, 5), (20, 0), (30, 5), (40, 0)]
    assert len(cb.read_graph(layer(bent, bent[::step]))) == 2
    graph = cb.read_graph(layer(bent, bent[::step], [(20, 0), (20, -9)]), junctions="shared")
    assert sorted(degree for _, degree in graph.degree) == [1, 2, 2, 5]


def test_a_length_column_that_the_lines_contradict_is_announced():
    stale = road(9, LENGTH=[10, 10, 10, 10, 10, 10, 1, 2, 3])
    with pytest.warns(cb.ReadWarning, match="in 3 of 9 rows.*weight='measured_length'"):
        cb.read_graph(stale, weight="length")
    blank = road(9, length=[4.0] + [None] * 8)
    with pytest.raises(ValueError, match=r"no number in 8 of 9 rows.*weight='measured_length'"):
        cb.read_graph(blank, weight="length")
    for streets in (stale, blank):
        assert cb.read_graph(streets, weight="measured_length").size("measured_length") == 90
    winding_km = road(9, length=[0.01] * 6 + [0.02, 0.03, 0.04])
    assert cb.read_graph(winding_km, weight="length").size("length") == pytest.approx(0.15)


def test_one_way_codes_for_along_against_and_both():
    arcs = [(0, 1), (2, 1), (2, 3), (3, 2)]
    assert sorted(cb.read_graph(road(3, ONE_WAY=["FT", "TF", "BI"])).edges()) == arcs
    letters = road(3, Oneway=["F", "T", None])
    with pytest.warns(cb.ReadWarning, match="backwards, give direction_column='Oneway=FT'"):
        cb.read_graph(letters)
    assert sorted(cb.read_graph(letters, direction_column="Oneway=FT").edges()) == arcs
    truths = cb.read_graph(letters, direction_column="Oneway")
    assert sorted(truths.edges()) == [(0, 1), (1, 0), (1, 2), (2, 3), (3, 2)]


def test_only_parts_that_no_path_joins_get_a_warning():
    parts = "MULTILINESTRING ((0 0, 10 0), (20 0, 30 0))"
    assert is_path(cb.read_graph(layer(parts, [(10, 0), (20, 0)])), 3)
    with pytest.warns(cb.ReadWarning) as said:
        cb.read_graph(layer(parts))
    assert any("several parts that no path joins" in str(x.message) for x in said)


def test_rare_tags_are_not_mistaken_for_end_columns():
    tags = {"source": [None, "survey", None], "destination": [None, None, "Lyon"]}
    assert is_path(cb.read_graph(road(3, highway=["primary"] * 3, **tags)), 3)


def test_an_unknown_one_way_code_is_told_what_to_become():
    with pytest.warns(cb.ReadWarning, match="'X'.*write 'yes' for one-way or 'no' for two-way"):
        cb.read_graph(road(2, oneway=["FT", "X"]))
    for code in ("no", "reversible"):
        graph = cb.read_graph(road(2, oneway=["FT", code]))
        assert sorted(graph.edges()) == [(0, 1), (1, 2), (2, 1)]
