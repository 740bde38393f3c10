"""The explorer, in a headless Chromium with the network off."""

import csv
import io
import itertools
import os
import re
import shutil
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect, sync_playwright
from worded import NUMBERS, SHARES, streets

import cobetweenness as cb
from cobetweenness.results.plotting import partners
from cobetweenness.views import colors

ODD = ["</script><img src=x>", '"it\'s"', "{{x}} & #=%20+", "שלום עולם", "$$x$$ /*data*/", "=1+1"]
SCREENS = {
    "laptop": {"viewport": {"width": 1366, "height": 768}},
    "phone": {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True},
}
on_both = pytest.mark.parametrize("screen", SCREENS)


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if program is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def screen():
    return "laptop"


@pytest.fixture
def show(browser, screen, tmp_path):
    context, trouble = browser.new_context(offline=True, **SCREENS[screen]), []

    def open_page(text, address="", in_frame=False, allowed="file:"):
        path, page = tmp_path / "shown.html", context.new_page()
        path.write_text(text, "utf-8")
        context.set_offline(allowed == "file:")
        own = ("file:", "data:", "blob:", allowed)
        page.on("console", lambda x: x.type in ("error", "warning") and trouble.append(x.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda x: x.url.startswith(own) or trouble.append(x.url))
        page.goto(path.as_uri() + address)
        (page.frames[1] if in_frame else page).wait_for_selector("body[data-ready]")
        return page

    yield open_page
    context.close()
    assert trouble == []


def table(page):
    """Names, and the numbers in full."""
    rows = page.evaluate(
        "[...document.querySelectorAll('#table tbody tr')].map(row => "
        "[...row.cells].map(cell => cell.title ? +cell.title : cell.firstChild.textContent))"
    )
    return [tuple(x if isinstance(x, str) else pytest.approx(x) for x in row) for row in rows]


def search(page, name):
    page.fill("#search", name)
    page.press("#search", "Enter")
    return page.text_content("#name")


def place_of(page, name, aside=0):
    """On the screen; `aside` is in pixels downwards."""
    x, y = page.evaluate("x => picture.pixelOf(picture.centre(data.names.indexOf(x)))", name)
    box = page.locator("#plot").bounding_box()
    return box["x"] + x, box["y"] + y + aside


def click(page, x, y):
    page.wait_for_timeout(350)  # or two clicks would be a double click
    is_phone = page.viewport_size["width"] < 500
    (page.touchscreen.tap if is_phone else page.mouse.click)(x, y)


def download(page, button):
    with page.expect_download() as started:
        page.click(button)
    return Path(started.value.path()).read_bytes()


def saved_rows(page):
    return list(csv.reader(io.StringIO(download(page, "#csv").decode("utf-8-sig"))))


def saved_colours(page):
    pixels = np.asarray(Image.open(io.BytesIO(download(page, "#png"))).convert("RGB"), int)
    return lambda color: (abs(pixels - ImageColor.getrgb(color)).max(axis=2) < 3).sum()


def colours(page):
    return set(page.evaluate("picture.model('loads lines').data.color"))


@on_both
def test_a_click_shows_the_numbers_of_the_api_and_the_address_keeps_it(show, screen):
    result = cb.co_betweenness(cb.datasets.karate())
    text = result.explore().html
    page = show(text)
    assert page.locator("#plot").bounding_box()["width"] >= min(900, page.viewport_size["width"])
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    assert "Zachary's karate club: 34 vertices" in page.text_content("#provenance")
    for name in ("standardized", "conditional", "raw"):
        page.select_option("#form", name)
        form = result if name == "raw" else getattr(result, name)()
        assert table(page) == [(str(u), str(v), x) for u, v, x in form.top(100)]
        u, v, _ = form.top(1)[0]
        assert {str(u), str(v)} <= set(re.findall(r"\d+", page.text_content("#finding")))
    assert page.locator("th").all_text_contents() == ["vertex u", "vertex v", "shared paths"]
    page.evaluate("scrollTo(0, 0)")
    click(page, *place_of(page, "3"))
    expect(page.locator("#name")).to_have_text("3")
    assert page.text_content("#facts").startswith("It carries 75.9 of 561 paths, 14%. It shares")
    for name in ("raw", "standardized", "conditional"):
        page.select_option("#form", name)
        form = result if name == "raw" else getattr(result, name)()
        expected = {str(u): form[u, 3] for u in result.labels if u != 3 and form[u, 3]}
        assert dict(table(page)) == expected
    page.select_option("#top", "5")
    assert page.url.endswith("#select=3&form=conditional&top=5")
    again = show(text, page.url[page.url.index("#") :])
    assert dict(table(again)) == dict(sorted(expected.items(), key=lambda x: -x[1])[:5])
    again.evaluate("location.hash = 'select=nobody&form=constructor&top=-1'")
    expect(again.locator("#selection")).to_be_hidden()
    assert "“nobody”, but nothing here" in again.text_content("#trouble")
    again.click("#table tbody tr")
    expect(again.locator("#name")).to_have_text("1")


def town():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15), label_attribute="at")
    graph.add_nodes_from((v, {"x": x, "y": y}) for v, (x, y) in list(graph.nodes(data="at")))
    return graph.to_directed()


@on_both
@pytest.mark.parametrize("measure", [cb.flows, cb.edge_co_betweenness])
def test_an_edges_flow_has_its_two_colours_stays_in_view_and_downloads(show, screen, measure):
    graph, trips = town(), {(0, 224): 7, (15, 200): 3, (224, 3): 2}
    page = show(measure(graph, demand=trips).explore().html)
    assert colours(page) == {colors.LOAD}
    page.evaluate("picture.lookAt(picture.point(112), picture.unitsPerPixel / 5)")
    click(page, *place_of(page, "112 → 127", 2))  # it leads east, so it lies below its street
    expect(page.locator("#name")).to_have_text("112 → 127")
    assert colours(page) == {colors.UPSTREAM, colors.DOWNSTREAM, colors.MARKED}
    assert "upstream" in page.text_content("#legend")
    box = page.locator("#plot").bounding_box()
    assert 0 <= box["y"] < box["y"] + box["height"] <= page.viewport_size["height"]
    for x, y in page.evaluate("[15, 200, 224].map((v) => picture.pixelOf(picture.point(v)))"):
        assert 0 < x < box["width"] and 0 < y < box["height"]

    flow = cb.flows(graph, demand=trips, through_edges=[(112, 127)])
    sides = flow.edges, flow.upstream.edges, flow.downstream.edges
    expected = {
        f"{u} → {v}": pytest.approx([x[u, v] for x in sides], abs=1e-12)
        for u, v in graph.edges
        if flow.edges[u, v] and (u, v) != (112, 127)
    }
    header, *rows = saved_rows(page)
    assert header == ["link", "shared trips", "upstream", "downstream"]
    assert {name: list(map(float, rest)) for name, *rest in rows} == expected
    count = saved_colours(page)
    assert min(count(colors.UPSTREAM), count(colors.DOWNSTREAM)) > 1000  # more than the legend has


@on_both
def test_names_stay_text_in_the_page_the_address_and_the_csv(show, screen):
    text = cb.co_betweenness(nx.path_graph(["start", *ODD, "end"])).explore().html
    page = show(text)
    for name in ODD:
        assert search(page, name) == name
        assert {row[0] for row in table(page)} == set(ODD) - {name}
        address = page.url[page.url.index("#") :]
        page.click("#clear")
        page.evaluate("x => location.hash = x", address)
        expect(page.locator("#selection")).to_be_visible()
        assert page.text_content("#name") == name
    search(page, ODD[0])
    assert [row[0] for row in saved_rows(page)[1:]] == [*ODD[1:-1], "'=1+1"]
    assert page.locator("img").count() == 0


@on_both
def test_the_search_forgives(show, screen, run):
    frame = nx.to_pandas_edgelist(streets()).assign(link_id=["L1", "L2", "L3"])
    frame.replace("Willow Street", "Wíllow Street").to_csv("s.csv", index=False)
    run("s.csv --directed --edges --flows --plot links.html")
    page = show(Path("links.html").read_text("utf-8"))
    for typed, street in {
        "7th": "7th", "WILLOW": "Wíllow", "wilow stret": "Wíllow", "street pine": "Wood",
        "53092170 -> 53098262": "7th", "l2": "Wood",
    }.items():  # fmt: skip
        assert search(page, typed).startswith(street)
    page.fill("#search", "nowhere")
    assert page.text_content("#matches") == "No name or id is like that."


def test_labels_keep_apart_and_follow_the_zoom(show):
    page = show(cb.co_betweenness(town()).explore(top=5).html)
    assert len(table(page)) == 5
    assert "only the strongest 5 pairs" in page.text_content("#heading")
    before = page.evaluate("labels")
    page.mouse.move(*place_of(page, "16"))
    expect(page.locator("#tip")).to_contain_text("16It carries")
    start = page.evaluate("picture.plot.x_range.start")
    page.mouse.down()
    page.mouse.move(400, 400, steps=4)
    page.mouse.up()
    assert page.evaluate("picture.plot.x_range.start") < start
    for _ in range(5):
        page.mouse.wheel(0, -200)
    assert "1" not in {x["text"] for x in before}
    page.wait_for_function("labels.some((x) => x.text === '1')")
    for placed in (before, page.evaluate("labels")):
        for a, b in itertools.combinations((x["box"] for x in placed), 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_pages_of_selected_flows_reroutings_and_groups(show, run):
    page = show(cb.flows(nx.path_graph("abcd", nx.DiGraph), through=["c"]).explore().html)
    assert table(page) == [("b → c", 2, 2, 0), ("c → d", 2, 0, 2), ("a → b", 1, 1, 0)]
    page = show(cb.reroute(nx.cycle_graph(5), closed=[0]).explore().html)
    assert dict(table(page)) == {"0 – 1": -1, "0 – 4": -1, "1 – 2": 1, "2 – 3": 1, "3 – 4": 1}
    assert colours(page) == {colors.LOSES, colors.GAINS}
    search(page, "4 0")
    assert page.text_content("#facts") == "It loses 1 path."
    run("--example karate --best-group 2 --color club --plot group.html")
    page, group = (
        show(Path("group.html").read_text("utf-8")),
        cb.best_group(cb.datasets.karate(), 2),
    )
    assert table(page) == list(zip(map(str, group.nodes), group.gains, strict=True))
    assert {"member", "Mr. Hi", "Officer"} <= set(page.locator("#legend bdi").all_text_contents())
    assert page.evaluate("x => x.map(number)", list(NUMBERS)) == list(NUMBERS.values())
    assert page.evaluate("x => x.map(percent)", list(SHARES)) == list(SHARES.values())


def test_a_page_of_values_does_not_take_them_for_loads(show):
    """On a-b-c-d-e, b lies on 2 of the 4 paths through c, and on 1 of the 3 through d."""
    row = cb.co_betweenness(nx.path_graph("abcde")).conditional().row("b")
    page = show(row.explore().html)
    assert dict(table(page)) == pytest.approx({"b": 1, "c": 1 / 2, "d": 1 / 3})
    assert page.text_content("#heading") == "The largest values"
    search(page, "c")
    assert page.text_content("#facts") == "Its value is 0.5."


def test_a_large_result_keeps_the_strongest_partners_and_says_so(show, monkeypatch):
    monkeypatch.setattr(partners, "_MAX_ENTRIES", 1)
    page = show(cb.co_betweenness(nx.path_graph(40)).explore().html, "#select=1")
    assert "37 other vertices; this page keeps the strongest 10" in page.text_content("#facts")
    assert table(page) == [(str(v), 39 - v) for v in range(2, 12)]


def test_chosen_rows_lie_in_their_whole_graph(show):
    page = show(cb.co_betweenness(nx.path_graph("abcde"), nodes=["d", "b"]).explore().html)
    search(page, "b")
    assert table(page) == [("d", 1)]
    search(page, "c")
    assert page.text_content("#facts") == "It was not measured."


def test_it_shows_in_a_notebook(show):
    cell = cb.edge_co_betweenness(cb.datasets.abilene()).explore()._repr_html_()
    frame = show(f'<meta charset="utf-8">{cell}', in_frame=True).frames[1]
    assert frame.text_content("#title") == "Co-betweenness of 14 edges"
    assert search(frame, "seattle denver") == "Seattle – Denver"
    assert frame.text_content("#scale").endswith(" km")


@pytest.fixture
def tiles():
    """A server of red tiles on this machine, and the paths that it was asked for."""
    image, asked = io.BytesIO(), []
    Image.new("RGB", (256, 256), "red").save(image, "png")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header("Content-Length", str(image.tell()))
            self.end_headers()
            self.wfile.write(image.getvalue())

    class Server(ThreadingHTTPServer):
        request_queue_size = 64  # a page asks for all its tiles at once

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield f"http://127.0.0.1:{server.server_port}/", asked
        server.shutdown()


@pytest.mark.parametrize("row", ["{y}", "{-y}{r}"])
def test_a_base_map_lies_under_a_projected_network(show, tiles, row):
    (address, asked), graph = tiles, nx.path_graph(3)
    graph.graph["crs"] = "EPSG:32633"
    graph.add_nodes_from((v, {"x": 500_000 + 300 * v, "y": 5_538_630 + v}) for v in range(3))
    url = address + "{z}/{x}/" + row + ".png"
    page = show(cb.flows(graph).explore(tiles=url).html, allowed=address)
    for _ in range(100):  # the tiles are asked for a while after the page is ready
        n_asked = len(asked)
        page.wait_for_timeout(300)
        if 0 < n_asked == len(asked):
            break
    z, x, y = max(tuple(map(int, path[1:-4].split("/"))) for path in asked)
    y = y if row == "{y}" else 2**z - 1 - y
    latitude = np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * y / 2**z))))
    assert (x / 2**z * 360 - 180, latitude) == pytest.approx((15, 50), abs=0.02)
    assert saved_colours(page)("#ff8080") > 100_000


def test_a_base_map_is_refused_by_its_cause(run):
    result = cb.flows(cb.datasets.abilene())
    for tiles, cause in [("http://a.b/{z}.png", "must be a URL"), ("Atlantis", "no provider")]:
        with pytest.raises(ValueError, match=cause):
            result.explore(tiles=tiles)
    with pytest.raises(ValueError, match=r"the placeholder \{key\}"):
        result.explore(tiles="http://a.b/{z}/{x}/{y}.png?{key}")
    with pytest.warns(cb.CoBetweennessWarning, match="no Referer.*tiles='Esri.WorldGrayCanvas'"):
        assert "OpenStreetMap contributors" in result.explore(tiles="OpenStreetMap.Mapnik").html
    assert "Esri" in result.explore(tiles="Esri.WorldGrayCanvas").html
    html = result.explore(tiles="http://{s}.tiles.invalid/{z}/{x}/{y}{r}.png").html
    assert 'data: http://a.tiles.invalid"' in html and "a.tiles.invalid/{z}/{x}/{y}.png" in html
    assert "needs longitudes" in run("path.csv --plot p.html --tiles OpenStreetMap.Mapnik", 1).err
    assert "needs a page" in run("path.csv --plot p.png --tiles x", 2).err


def test_the_matrix_page_hides_adjacent_pairs(show):
    club = cb.datasets.karate()
    result = cb.co_betweenness(club)
    page = show(result.explore().html)
    page.check("#apart")
    apart = [(str(u), str(v), x) for u, v, x in result.top(600) if not club.has_edge(u, v)]
    assert table(page) == apart[:100]
    assert "the strongest pair is 1 and 34" in page.text_content("#finding")
    assert page.url.endswith("#adjacent=hidden")


def test_a_pair_table_page_lists_distances_hides_adjacent_pairs_and_selects_one(show):
    names = ["a", ODD[0], "c", "d", "e"]
    pairs = [(ODD[0], "c"), (ODD[0], "d")]
    ours = cb.pair_table(nx.path_graph(names), pairs=pairs)
    other = nx.path_graph(["a", ODD[0], "x", "d", "e"])
    text = ours.compare(cb.pair_table(other, pairs=[("x", "d")])).explore().html
    page = show(text)
    assert saved_rows(page) == [
        ["vertex u", "vertex v", "shared paths", "distance", "other graph"],
        [ODD[0], "c", "2", "1", ""],
        [ODD[0], "d", "1", "2", "1"],
        ["x", "d", "", "", "2"],
    ]
    page.check("#apart")
    assert [row[:2] for row in table(page)] == [(ODD[0], "d"), ("x", "d")]
    page.click("tbody tr:last-child")
    assert page.text_content("#facts") == "Only the other graph has this pair."
    page.click("tbody tr:first-child")
    again = show(text, "#" + page.url.partition("#")[2])
    assert again.text_content("#facts").startswith(f"{ODD[0]} and d are 2 hops apart")


def test_a_click_on_a_corridor_or_on_its_row_highlights_it(show):
    trips = {("a", "c"): 10, ("c", "d"): 5}
    page = show(cb.corridors(nx.path_graph("abcd", nx.DiGraph), demand=trips).explore().html)
    assert table(page) == [("No. 1: a – c", 10, 2, 0.8), ("No. 2: c – d", 5, 1, 0.2)]
    assert colours(page) == set(colors.CORRIDORS[:2])
    page.click("tbody tr:last-child")
    assert colours(page) == {colors.NETWORK, colors.CORRIDORS[1]}
    click(page, *place_of(page, "a → b"))
    assert page.text_content("#name") == "No. 1: a – c"
    assert colours(page) & set(colors.CORRIDORS) == {colors.CORRIDORS[0]}
    assert saved_colours(page)(colors.CORRIDORS[0]) > 100
    page.click("#clear")
    assert colours(page) == set(colors.CORRIDORS[:2])
