import itertools

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgba

import cobetweenness as cb

PATH = nx.path_graph("abcde")
POS = {name: (i, i % 2) for i, name in enumerate(PATH)}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_sizes_follow_betweenness_and_widths_the_pairs():
    ax = pyplot.figure().add_subplot()
    assert cb.co_betweenness(PATH).plot(ax, pos=POS) is ax
    lines, discs = ax.collections
    a, b, c, d, e = discs.get_sizes()
    assert a == e < b == d < c
    ends = [tuple(segment[:, 0]) for segment in lines.get_segments()]
    width = dict(zip(ends, lines.get_linewidths(), strict=True))
    assert width[1, 3] < width[1, 2] == width[2, 3]


def test_conditional_arcs_go_from_v_to_u():
    ax = cb.co_betweenness(PATH).conditional().plot(pos=POS, max_pairs=1)
    (arrow,) = ax.patches
    assert np.array_equal(arrow._posA_posB, [POS["b"], POS["c"]])  # C(c|b) is the largest


def test_links_are_shaded_by_the_traffic_shared_with_one():
    lines = cb.edge_co_betweenness(PATH).plot(pos=POS, edge=("b", "a")).collections[0]
    starts = [segment[0, 0] for segment in lines.get_segments()]
    color = dict(zip(starts, lines.get_colors(), strict=True))
    assert tuple(color[0]) == to_rgba("#d1342f")
    assert color[1].sum() < color[2].sum() < color[3].sum()


def test_the_heat_map_puts_blocks_together():
    graph = nx.empty_graph(12)
    nx.add_path(graph, range(0, 12, 2))
    nx.add_path(graph, range(1, 12, 2))
    ax = cb.co_betweenness(graph).plot(kind="heatmap")
    sides = [int(label.get_text()) % 2 for label in ax.get_yticklabels()[:8]]
    assert len(list(itertools.groupby(sides))) == 2


def test_a_large_graph_says_what_is_drawn_and_names_do_not_overlap():
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(600, 2, seed=1), "$vertex^{}$".format)
    ax = cb.co_betweenness(graph).plot()
    assert "200 strongest pairs" in ax.get_title()
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) > 20
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert not any(text.get_parse_math() for text in ax.texts)


@pytest.mark.parametrize("graph", [nx.path_graph(n) for n in (0, 1, 2)] + [nx.cycle_graph(450)])
@pytest.mark.parametrize("kind", ["network", "heatmap"])
def test_every_size_can_be_drawn(graph, kind):
    for function in (cb.co_betweenness, cb.edge_co_betweenness):
        assert "co-betweenness" in function(graph).plot(kind=kind).get_title().lower()


def test_bad_options():
    result = cb.co_betweenness(PATH)
    with pytest.raises(ValueError, match="vertex 'b'"):
        result.plot(pos={"a": (0, 0)})
    with pytest.raises(ValueError, match="kind"):
        result.plot(kind="pie")
