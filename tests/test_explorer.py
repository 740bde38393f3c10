"""The explorer, in a headless Chromium with the network off."""

import os
import shutil
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect, sync_playwright

import cobetweenness as cb
from cobetweenness.results import pages

ODD = ["</script><img src=x>", '"it\'s"', "{{x}}", "שלום עולם", "$$x$$ /*data*/", "<!--<script>"]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if program is None and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    context, trouble = browser.new_context(offline=True), []

    def open_page(text, in_frame=False):
        path, page = tmp_path / "shown.html", context.new_page()
        path.write_text(text, "utf-8")
        page.on("console", lambda x: x.type in ("error", "warning") and trouble.append(x.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda x: x.url.startswith(("file:", "data:")) or trouble.append(x.url))
        page.goto(path.as_uri())
        (page.frames[1] if in_frame else page).wait_for_selector("body[data-ready]")
        return page

    yield open_page
    context.close()
    assert trouble == []


def table(page, name):
    rows = page.evaluate(
        f"[...document.querySelectorAll('#{name} tr')].map(row => "
        "[...row.cells].map(cell => cell.title || cell.textContent))"
    )
    return [(*row[:-1], pytest.approx(float(row[-1]))) for row in rows]


def search(page, name):
    """That also brings it to the middle of the picture, whose place is returned."""
    page.fill("#search", name)
    page.press("#search", "Enter")
    box = page.locator("#plot").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_search_click_and_hover_show_the_numbers_of_the_api(show, tmp_path):
    result = cb.co_betweenness(cb.datasets.karate())
    result.explore(tmp_path / "karate.html")
    page = show((tmp_path / "karate.html").read_text("utf-8"))
    middle = search(page, "3")
    page.mouse.click(3, 3)
    expect(page.locator("#selection")).to_be_hidden()
    page.mouse.move(*middle)
    expect(page.locator("#tip")).to_contain_text(f"betweenness {result[3, 3]:.7g}")
    page.wait_for_timeout(400)  # or the two clicks would be a double click
    page.mouse.click(*middle)
    expect(page.locator("#name")).to_have_text("3")
    for name in ("raw", "standardized", "conditional"):
        page.select_option("#form", name)
        form = result if name == "raw" else getattr(result, name)()
        expected = {str(u): form[u, 3] for u in result.labels if u != 3 and form[u, 3]}
        assert dict(table(page, "partners")) == expected
        assert table(page, "pairs") == [(str(u), str(v), x) for u, v, x in form.top(50)]
    page.select_option("#form", "raw")
    page.click("#pairs tr")
    expect(page.locator("#name")).to_have_text("1")


def test_dragging_pans_and_the_wheel_zooms(show):
    page = show(cb.co_betweenness(nx.path_graph(5)).explore().html)
    start, scale = page.evaluate("[picture.plot.x_range.start, picture.unitsPerPixel]")
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(400, 300, steps=4)
    page.mouse.up()
    assert page.evaluate("picture.plot.x_range.start") < start
    page.mouse.wheel(0, -200)
    page.wait_for_function(f"() => picture.unitsPerPixel < {0.99 * scale}")


def test_names_stay_text(show):
    page = show(cb.co_betweenness(nx.path_graph(["start", *ODD, "end"])).explore().html)
    for name in ODD:
        search(page, name)
        assert page.text_content("#name") == name
        assert {row[0] for row in table(page, "partners")} == set(ODD) - {name}
    assert page.locator("img").count() == 0


def test_the_command_writes_a_page_of_links_to_click(show, run):
    run("path.csv --directed --edges --flows --plot links.html")
    page = show(Path("links.html").read_text("utf-8"))
    middle = search(page, "c -> d")
    page.evaluate("select(null)")
    page.mouse.click(*middle)
    expect(page.locator("#name")).to_have_text("c -> d")
    assert dict(table(page, "partners")) == {"b -> c": 4, "d -> e": 3, "a -> b": 2}


def test_selected_flows_show_both_sides(show):
    page = show(cb.flows(nx.path_graph("abcd", nx.DiGraph), through=["c"]).explore().html)
    search(page, "a -> b")
    assert page.text_content("#facts") == "load 1, upstream 1, downstream 0"


def test_a_large_result_keeps_the_strongest_partners_and_says_so(show, monkeypatch):
    monkeypatch.setattr(pages, "_MOST_ENTRIES", 1)
    result = cb.co_betweenness(nx.path_graph(40))
    page = show(result.explore().html)
    assert "keeps the 10 strongest partners" in page.text_content("#remarks")
    search(page, "1")
    assert table(page, "partners") == [(str(v), 39 - v) for v in range(2, 12)]


def test_it_shows_in_a_notebook(show):
    cell = cb.edge_co_betweenness(cb.datasets.abilene()).explore()._repr_html_()
    page = show(f'<meta charset="utf-8">{cell}', in_frame=True)
    assert page.frames[1].text_content("#title") == "Co-betweenness of 14 edges"
