import itertools
import pickle
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from drawn import draw, facts, key, names, part, parts
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.text import Text

import cobetweenness as cb
from cobetweenness.cli import flat_pairs
from cobetweenness.views import colors

PATH = nx.path_graph("abcde")
POS = {name: (i, i % 2) for i, name in enumerate(PATH)}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def widths(lines):
    """By the x of their two ends."""
    ends = (tuple(np.round(line[[0, -1], 0]).astype(int)) for line in lines.get_segments())
    return dict(zip(ends, lines.get_linewidths(), strict=True))


def test_areas_and_widths_are_in_proportion_and_the_legend_has_the_same_scales():
    ax = pyplot.figure().add_subplot()
    assert cb.co_betweenness(PATH).plot(ax, pos=POS) is ax
    discs = part(ax, "vertices")
    area = dict(zip(discs.get_offsets()[:, 0], discs.get_sizes(), strict=True))
    assert area == pytest.approx({1: 0.75 * area[2], 2: area[2], 3: 0.75 * area[2]})  # 3, 4 and 3
    width = widths(part(ax, "pairs"))
    assert 2 * width[1, 3] == width[1, 2] == width[2, 3]  # 1, 2 and 2
    entries = list(zip(ax.get_legend().texts, ax.get_legend().legend_handles, strict=True))
    for text, handle in entries[1:4]:
        assert handle.get_linewidth() == pytest.approx(float(text.get_text()) * width[1, 3])
    for text, handle in entries[5:8]:
        assert handle.get_markersize() ** 2 == pytest.approx(float(text.get_text()) * area[2] / 4)
    assert {"Arc: paths that a pair shares", "edge of the network"} <= set(key(ax))
    assert len(part(ax, "network").get_segments()) == 4
    assert ax.get_title().splitlines()[1].startswith("The strongest pair is b and c: 2 of 10")
    assert not ax.axison and not parts(ax, "scale")


def test_a_negligible_flow_fades_and_an_empty_street_is_thinner_than_a_used_one():
    graph = nx.path_graph("abcdef", nx.DiGraph)
    demand = {("a", "b"): 15e6, ("b", "c"): 3e6, ("c", "d"): 1e5, ("d", "e"): 1}
    ax = draw(cb.flows(graph, demand=demand), pos={v: (i, 0) for i, v in enumerate(graph)})
    lines = part(ax, colors.LOAD)
    width = widths(lines)
    assert width == pytest.approx({(0, 1): 11, (1, 2): 11 / 5, (2, 3): 11 / 150})
    assert lines.get_colors()[:, 3].tolist() == [1, 1, pytest.approx(0.18, abs=0.01)]
    assert part(ax, "network").get_linewidths()[0] < width[0, 1] / 15


def test_conditional_arcs_go_from_v_to_u():
    ax = cb.co_betweenness(PATH).conditional().plot(pos=POS, max_pairs=1)
    (arrow,) = ax.patches
    assert np.array_equal(arrow._posA_posB, [POS["b"], POS["c"]])  # C(c|b) is the largest
    assert "Of the paths through b, 67% also pass c" in ax.get_title()


def test_edges_are_as_wide_as_what_they_share_with_one():
    ax = draw(cb.edge_co_betweenness(PATH), pos=POS, edge=("b", "a"))
    unit = widths(part(ax, colors.MARKED))[0, 1] / 4
    assert widths(part(ax, colors.SHARED)) == pytest.approx(
        {(i, i + 1): (4 - i) * unit for i in (1, 2, 3)}
    )
    ax = draw(cb.edge_co_betweenness(nx.path_graph("abcde", nx.DiGraph)), pos=POS, edge=("b", "c"))
    assert set(widths(part(ax, colors.UPSTREAM))) == {(0, 1)}
    assert set(widths(part(ax, colors.DOWNSTREAM))) == {(2, 3), (3, 4)}


def test_the_heat_map_puts_blocks_together():
    graph = nx.empty_graph(12)
    nx.add_path(graph, range(0, 12, 2))
    nx.add_path(graph, range(1, 12, 2))
    ax = cb.co_betweenness(graph).plot(kind="heatmap")
    sides = [int(label.get_text()) % 2 for label in ax.get_yticklabels()[:8]]
    assert len(list(itertools.groupby(sides))) == 2
    assert ax.images[0].colorbar.ax.get_ylabel() == "paths that a pair shares"


def test_a_large_graph_says_what_is_drawn_and_names_its_strongest_pairs_apart():
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(600, 2, seed=1), "$vertex^{}$".format)
    result = cb.co_betweenness(graph)
    ax = result.plot()
    assert "of the 600 vertices are drawn; only the strongest 200 pairs drawn" in facts(ax)
    ax.figure.draw_without_rendering()
    boxes = [Text.get_window_extent(text) for text in parts(ax, "name")]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert {name for pair in result.top(5) for name in pair[:2]} <= set(names(ax))
    assert not any(text.get_parse_math() for text in [*ax.texts, ax.title, *ax.get_legend().texts])


def test_all_words_lie_inside_the_figure():
    graph = nx.relabel_nodes(cb.datasets.abilene(), lambda name: name * 5)
    for ax in (cb.reroute(graph, closed=["Denver" * 5]).plot(), draw(cb.co_betweenness(graph))):
        box, (width, height) = ax.figure.get_tightbbox(), ax.figure.get_size_inches()
        assert min(box.x0, box.y0, width - box.x1, height - box.y1) > -0.01


SIDES = {"a": "$left$", "b": "$left$", "c": None, "d": "right", "e": "right"}


@pytest.mark.parametrize("color", ["side", SIDES, pd.Series(SIDES)[::-1], list(SIDES.values())])
def test_color_shows_groups_by_fill_and_shape(color):
    graph = PATH.copy()
    nx.set_node_attributes(graph, SIDES, "side")
    results = [cb.co_betweenness(graph, nodes=["d", "b"]), cb.edge_co_betweenness(graph)]
    results += [cb.flows(graph), cb.best_group(graph, 1), cb.reroute(graph, closed=["c"]).vertices]
    for result in [*results, pickle.loads(pickle.dumps(results[2]))]:
        ax = draw(result, pos=POS, color=color)
        entries = key(ax)
        fills = {
            to_hex(x.get_facecolor()[0]): sorted(x.get_offsets()[:, 0])
            for x in parts(ax, "vertices")
        }
        shown = {
            name: fills[to_hex(entries[name].get_color())] for name in ("$left$", "right", "(none)")
        }
        assert shown == {"$left$": [0, 1], "right": [3, 4], "(none)": [2]}
        assert entries["$left$"].get_marker() != entries["right"].get_marker()


def test_small_groups_beyond_the_palette_are_one():
    graph = igraph.Graph.Ring(12)
    graph.vs["team"] = [0, 0, *range(10)]
    assert {"0", "3 other groups", "Vertices by team"} <= set(
        key(draw(cb.flows(graph), color="team"))
    )


def test_each_colour_has_one_meaning():
    named = [x for name, x in vars(colors).items() if name.isupper() and isinstance(x, str)]
    named += [fill for fill, _ in (*colors.GROUPS, colors.OTHER_GROUPS, colors.NO_GROUP)]
    assert len(set(named)) == len(named)


def test_top_keeps_the_largest_and_says_so():
    ax = draw(cb.flows(PATH), pos=POS, top=2)
    assert set(widths(part(ax, colors.LOAD))) == {(1, 2), (2, 3)}
    assert "only the top 2 drawn" in facts(ax)
    assert len(part(draw(cb.co_betweenness(PATH), top=2), "pairs").get_segments()) == 2


def test_the_command_draws_the_top_pairs_of_the_whole_graph_by_colour(run, monkeypatch):
    monkeypatch.setattr(flat_pairs, "_LARGE", 10)  # so that they are found without the matrix
    run("--example karate --top 3 --color CLUB --plot p.svg")
    text = Path("p.svg").read_text()
    for words in ("Co-betweenness of 34 vertices", "strongest 3 pairs", "Officer"):
        assert words in text
    assert (
        "no column 'x'; they have: 'club'" in run("--example karate --color x --plot p.png", 1).err
    )
    assert "--color needs --plot" in run("--example karate --color club", 2).err


@pytest.mark.parametrize("graph", [nx.path_graph(n) for n in (0, 1, 2)] + [nx.cycle_graph(410)])
@pytest.mark.parametrize("kind", ["network", "heatmap"])
def test_every_size_can_be_drawn(graph, kind):
    for function in (cb.co_betweenness, cb.edge_co_betweenness):
        assert "co-betweenness" in function(graph).plot(kind=kind).get_title().lower()
    assert "all paths" in cb.flows(graph).plot().get_title()


def test_pos_need_cover_only_the_chosen_vertices():
    ax = draw(cb.co_betweenness(PATH, nodes=["c", "b"]), pos={"b": (0, 0), "c": (1, 1)})
    assert sorted(names(ax)) == ["b", "c"]


def test_bad_options():
    result = cb.co_betweenness(PATH)
    for options, cause in [
        ({"pos": {"a": (0, 0)}}, "vertex 'b'"),
        ({"kind": "pie"}, "kind"),
        ({"top": 0}, "top"),
        ({"color": "side"}, "no vertex has the attribute 'side'"),
        ({"color": [1, 2]}, "one value for each of 5"),
        ({"color": SIDES, "kind": "heatmap"}, "not for a heat map"),
    ]:
        with pytest.raises(ValueError, match=cause):
            result.plot(**options)


def test_a_picture_says_what_limits_its_claim():
    karate = cb.datasets.karate()
    best = cb.best_group(karate, 2, candidates=[2, 3, 4], exact=True)
    assert "no group of this size among 3 candidates sees more" in words(draw(best))
    assert "among" not in words(draw(cb.best_group(karate, 2, exact=True)))
    assert "start or end at a closed vertex" in words(draw(cb.reroute(karate, closed=[1])))
    road, trips = nx.path_graph(4, nx.DiGraph), {(0, 3): 5, (1, 3): 2, (2, 3): 1}
    assert "directions ignored" in words(draw(cb.flows(road, directed=False)))
    assert "5 trips out of a demand" in words(draw(cb.flows(road, demand=trips, sources=[0])))
    sampled = words(draw(cb.flows(nx.cycle_graph(9), k=2, seed=1)))
    assert "(estimated)" in sampled and "of 36 paths" in sampled
    with pytest.raises(TypeError, match="pos must map"):
        draw(best, pos="spring")


def words(ax):
    return " ".join(f"{ax.get_title()} {facts(ax)}".split())


def test_discs_shrink_where_they_would_bury_the_pairs():
    line = nx.path_graph(200)
    result = cb.co_betweenness(line)
    ax = draw(result, pos={v: (v, 0) for v in line})
    assert part(ax, "vertices").get_sizes().max() < 10**2
    assert part(ax, "pairs").get_zorder() > part(ax, "vertices").get_zorder()


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_name_gets_a_font_that_has_its_letters_or_one_warning(run):
    rare = "\N{CIRCLED LATIN SMALL LETTER A}"  # not in matplotlib's usual font, but in its STIX
    draw(cb.co_betweenness(nx.path_graph(["a", rare, "c", "d"]))).figure.savefig("p.png")
    unknown = "\N{CUNEIFORM SIGN A}\N{TANGSA LETTER OZ}\N{TOTO LETTER PA}"
    Path("old.csv").write_text(f"from,to\na,{unknown}\n{unknown},c\nc,d\n", "utf-8")
    said = run("old.csv --plot p.png").err
    assert said.count("warning") == 1 and "some names show as boxes" in said
