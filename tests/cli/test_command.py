import csv
import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from pytest import approx

from cobetweenness.cli import flat_pairs
from cobetweenness.files import writing

COMMAND = [sys.executable, "-m", "cobetweenness"]


def test_the_example_prints_a_table(run):
    out, err = run("--example karate --top 2")
    assert out.split() == ["u", "v", "value", "1", "32", "51.345238", "1", "34", "38.980952"]
    assert err.startswith("karate: 34 vertices, 78 edges, undirected")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", ["b", "c", 2]),
        ("--measure conditional", ["c", "b", 2 / 3]),
        ("--measure standardized", ["b", "c", 2 / 12**0.5]),
        ("--edges", [["b", "c"], ["c", "d"], 4]),
        ("--nodes d,b", ["d", "b", 1]),
        ("--nodes d b --sample 5 --seed 1 --jobs 2", ["d", "b", 1]),
        ("--weight km --cutoff 3", ["b", "c", 1]),
        ("--source-column to --target-column from --edges", [["b", "c"], ["c", "d"], 4]),
        ("--directed --demand trips.csv", ["c", "d", 7]),
    ],
)
def test_options(run, options, expected):
    Path("trips.csv").write_text("origin,destination,trips\nb,e,3\nb,e,4\n")
    (row,) = json.loads(run(f"path.csv --format json --top 1 {options}").out)
    assert row == {"u": expected[0], "v": expected[1], "value": approx(expected[2])}


def test_one_line_says_what_was_read(run):
    assert run("path.csv --weight km --undirected").err == (
        "path.csv: 5 vertices, 4 edges, undirected, weight column 'km', 1 merged rows, "
        "edge list, cut at commas, header on line 1, ends 'from' and 'to'\n"
    )


def test_names_that_look_alike_are_pointed_out(run):
    Path("slip.csv").write_text("from,to\nAnn,Bo\nann,Cy\n")
    assert "'Ann' and 'ann' are different vertices" in run("slip.csv").err


def test_strengths_are_turned_into_lengths(run):
    Path("calls.csv").write_text("from,to,calls\na,b,9\nb,c,9\nc,d,9\na,d,1\nd,z,0\n")
    out, err = run("calls.csv --strength calls --format csv")
    assert out == "u,v,value\nb,c,1.0\n"
    assert "lengths 1/'calls'" in err
    assert "line 6 on, are 0, which means no edge" in err


def test_labels_are_shown_and_accepted_though_some_repeat(run):
    labels = ["Ash", "Birch", "Cedar", "None", "None", "1"]
    nodes = "".join(f'node [ id {i} label "{x}" ]' for i, x in enumerate(labels))
    edges = "".join(f"edge [ source {i} target {i + 1} ]" for i in range(5))
    Path("net.gml").write_text(f"graph [ {nodes} {edges} ]")
    assert run("net.gml --nodes Birch 3 --format csv").out == "u,v,value\nBirch,None (3),2.0\n"
    assert "Birch,Cedar,3.0" in run("net.gml --nodes 1 Cedar --format csv").out


def test_options_settle_how_a_file_is_read(run):
    Path("odd.txt").write_bytes("кто:кому\nа:б\nб:в\nв:г\n".encode("cp1251"))
    out = run("odd.txt --encoding cp1251 --delimiter : --header --format csv").out
    assert out == "u,v,value\nб,в,1.0\n"


def test_an_empty_table_is_explained(run):
    Path("star.csv").write_text("from,to\na,hub\nb,hub\n")
    assert "no pair is listed" in run("star.csv").err
    assert "hub (1)" in run("star.csv").err


def test_best_group(run):
    assert run("path.csv --best-group 1 --format csv").out == "node,gain,value\nc,4.0,4.0\n"


def test_the_best_group_of_edges(run):
    out, err = run("path.csv --best-group 2 --edges --time-limit 9 --format csv")
    assert out.splitlines()[0] == "source,target,gain,value"
    assert out.endswith(",8.0\n")  # of the 10 pairs, two edges can part all but 2
    assert "no group of this size has more" in err


def test_loads_are_predicted_from_measured_ones(run):
    Path("links.csv").write_text("from,to,load\nb,a,8\n")
    Path("nodes.csv").write_text("b,6\n")
    assert "d,e,5.0,4.0" in run("path.csv --edges --predict links.csv --format csv").out
    assert "d,4.0,3.0" in run("path.csv --predict nodes.csv --format csv").out
    assert "give --edges" in run("path.csv --predict links.csv", 1).err


def test_a_measured_load_whose_point_may_mark_thousands_is_warned_of(run):
    Path("nodes.csv").write_text("node;load\nb;1.200\nc;950\n")
    err = run("predict path.csv --measured nodes.csv").err
    assert "nodes.csv: line 2: '1.200' was read with a decimal point" in err


def test_best_predictors(run):
    (row,) = json.loads(run("path.csv --best-predictors 1 --format json").out)
    assert (row["node"], row["value"]) == ("c", approx((4 + 16 + 4) / 4 / 10))


def test_output_files(run):
    run("path.csv -o out.csv --plot out.png")
    assert Path("out.csv").read_text() == "u,v,value\nb,c,2.0\nb,d,1.0\nc,d,2.0\n"
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    run("path.csv -o out.npz")
    with np.load("out.npz") as archive:
        assert archive["labels"].tolist() == list("abcde")
        assert archive["matrix"][1].tolist() == [0, 3, 2, 1, 0]
    run("path.csv -o out.graphml --measure conditional")
    assert nx.read_graphml("out.graphml")["b"]["c"]["weight"] == approx(2 / 3)
    run("path.csv -o out.graphml --edges")
    assert nx.read_graphml("out.graphml")["b -- c"]["c -- d"]["weight"] == 4


def test_a_large_graph_needs_no_matrix(run, monkeypatch):
    monkeypatch.setattr(flat_pairs, "_LARGE", 3)
    run("path.csv --top 1 -o out.graphml --plot out.svg")
    assert list(nx.read_graphml("out.graphml").edges(data="weight")) == [("b", "c", 2)]
    monkeypatch.delattr(flat_pairs, "co_betweenness")
    assert run("path.csv --top 1 --format csv").out == "u,v,value\nb,c,2.0\n"


def test_names_stay_text_on_the_way_out(run):
    names = ["a", "=SUM(A1)", "<b>&", "-5", "@x\x1b[2J", "$\\x$", "z"]
    Path("odd.csv").write_text("".join(f"{u},{v}\n" for u, v in nx.utils.pairwise(names)))
    out = run("odd.csv --format csv -o out.graphml --plot out.png").out
    cells = {cell for row in list(csv.reader(io.StringIO(out)))[1:] for cell in row[:2]}
    assert cells == {"'=SUM(A1)", "<b>&", "-5", "'@x\x1b[2J", "$\\x$"}
    assert "<b>&" in nx.read_graphml("out.graphml")
    assert "\x1b" not in run("odd.csv").out


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "FILE"),
        ("nowhere.csv", 1, "nowhere.csv: No such file"),
        ("path.csv --weight miles", 1, "'km'"),
        ("path.csv --nodes z", 1, "unknown vertex 'z'"),
        ("path.csv --sample 6", 1, "--sample is 6"),
        ("path.csv --top 0", 2, "--top"),
        ("path.csv -o out.txt", 2, "must end in"),
        ("path.csv -o path.csv", 2, "would be overwritten"),
        ("path.csv -o no/out.csv", 1, "cannot write"),
        ("path.csv --best-group 2 --top 1", 2, "cannot go with"),
    ],
)
def test_errors(run, line, status, message):
    out, err = run(line, status)
    assert not out
    assert message in err


def test_a_failed_write_keeps_the_old_file(run, monkeypatch):
    def fail(file, *rest):
        file.write("half")
        raise OSError("disk full")

    Path("out.csv").write_text("old")
    monkeypatch.setattr(writing, "write_csv", fail)
    assert "disk full" in run("path.csv -o out.csv", 1).err
    assert Path("out.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["out.csv", "path.csv"]


def test_a_missing_extra_says_what_to_install(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in run("path.csv --plot out.png", 1).err


def test_help_loads_neither_scipy_nor_networkx():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "examples:" in done.stdout
    assert "cobetweenness.cli" in done.stderr
    assert " scipy" not in done.stderr
    assert " networkx" not in done.stderr


def start(edges, *options):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    process = subprocess.Popen([*COMMAND, "-", *options], text=True, **pipes)
    process.stdin.write("".join(f"{i} {i + 1}\n" for i in range(edges)))
    process.stdin.close()
    assert process.stderr.readline().startswith("standard input: ")
    return process


def test_a_closed_pipe_ends_it_quietly():
    with start(300, "--top", "40000") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


def test_ctrl_c_ends_it_quietly():
    with start(100_000) as process:
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 130)
