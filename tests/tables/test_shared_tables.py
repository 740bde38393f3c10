"""The shared cases of tables and road models, which stand for kinds of fault."""

import csv
import io
import json
import shlex
import warnings

import networkx as nx
import pytest
from cases import shared_file
from tabular import arcs

import cobetweenness as cb
from cobetweenness.cli import main


def is_right(case, path, **more):
    """Also whether anything was said."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            graph = cb.read_graph(path, **case.get("options", {}) | more)
        except ValueError:
            return False, True
    expected = (nx.DiGraph if case["directed"] else nx.Graph)(map(tuple, case["edges"]))
    return arcs(graph) == arcs(expected) and all(
        [graph.edges[edge][name] for edge in case["edges"]] == pytest.approx(lengths)
        for name, lengths in case.get("lengths", {}).items()
    ), bool(said)


@pytest.mark.parametrize("folder", ["tables", "guesses"])
def test_tables_are_right_or_say_why_not(monkeypatch, folder):
    listing = shared_file(f"../cases/{folder}/expected.json")
    monkeypatch.chdir(listing.parent)
    for name, case in json.loads(listing.read_text()).items():
        right, said = is_right(case, name)
        assert (right or said) if case["may_say"] else (right and not said), name
        if "settled_by" in case:
            assert is_right(case, name, **case["settled_by"]) == (True, False), name


def test_models_have_their_loads_or_say_why_not(monkeypatch, capsys):
    listing = shared_file("../cases/models/expected.json")
    monkeypatch.chdir(listing.parent)
    for line, case in json.loads(listing.read_text()).items():
        assert main([*shlex.split(line), "--edges", "--flows", "--format", "csv"]) == 0, line
        out, err = capsys.readouterr()
        loads = {f"{u} {v}": float(x) for u, v, x, *_ in list(csv.reader(io.StringIO(out)))[1:]}
        assert loads == case["loads"] or (case["may_say"] and "warning" in err), line


def test_the_books_get_their_titles_and_keep_their_leanings(run):
    edges, nodes = shared_file("books-edges.csv"), shared_file("books-nodes.csv")
    out = run(f"{edges} --node-table {nodes} --label Label -o pairs.graphml").out
    assert "The Price of Loyalty" in out
    book = nx.read_graphml("pairs.graphml").nodes["Ghost Wars"]
    assert (book["political_ideology"], book["id"]) == ("neutral", "7")


def test_lima_has_an_arc_for_each_link():
    with pytest.warns(UserWarning, match="movement.csv"):
        graph = cb.read_graph(shared_file("gmns-lima"), weight="length")
    assert graph.is_directed()
    assert graph.number_of_edges() == 6_095
    found = cb.flows(graph, "length")
    assert found.total == pytest.approx(4_979_592)
    total = sum(load * graph.edges[edge]["length"] for edge, load in found.edges.items())
    assert total == pytest.approx(297_614_571_715, rel=1e-12)
