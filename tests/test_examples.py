"""The Python examples in the README, the docs and the docstrings."""

import doctest
import importlib
import re
import shutil
from pathlib import Path

import pytest
from cases import shared_file

import cobetweenness as cb

ROOT = Path(__file__).parents[1]
PACKAGE = Path(cb.__file__).parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
DATA = {
    "roads.md": [f"tntp/friedrichshain-center_{name}.tntp" for name in ("net", "trips", "node")],
    "walking.md": ["helsinki.osm.pbf"],
    "brokers.md": ["books-edges.csv", "books-nodes.csv", "lazega-advice.csv", "lazega-people.csv"],
}


def with_examples(paths):
    return [path for path in paths if ">>> " in path.read_text("utf-8")]


@pytest.mark.parametrize("page", with_examples(PAGES), ids=lambda page: page.name)
def test_examples_on_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in DATA.get(page.name, ()):
        shutil.copy(shared_file(name), tmp_path)
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@pytest.mark.parametrize("file", with_examples(sorted(PACKAGE.rglob("*.py"))), ids=lambda f: f.name)
def test_examples_in_docstrings(file):
    name = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert failed == 0 < attempted


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_example_escapes_the_tests_and_no_link_is_broken(page):
    text = page.read_text("utf-8")
    assert not re.search(r"```python\n(?!>>> )", text)
    links = re.findall(r"\]\(([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_files_that_the_architecture_page_names_exist():
    names = re.findall(r"`([\w/.]+(?:\.p[xy]\w?|/))`", (ROOT / "docs/architecture.md").read_text())
    assert len(names) > 40
    for name in (x for x in names if "NAME" not in x):
        assert (ROOT / name).exists() or any((ROOT / "src").rglob(name.rstrip("/"))), name
