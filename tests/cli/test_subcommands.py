"""Each subcommand takes its own options, and gives what the form without one gives."""

import re
import shlex
from pathlib import Path

import pytest

from cobetweenness.cli import main
from cobetweenness.cli.arguments import parse
from cobetweenness.cli.jobs import JOBS
from cobetweenness.cli.messages import as_flag


@pytest.mark.parametrize(
    ("line", "flat", "first_row"),
    [
        ("flows --through c --edges", "--through c --edges", "b,c,4.0"),
        ("flows", "--flows", "c,4.0"),
        ("reroute --close-edge a b", "--close-edge a b", "b,-3.0"),
        ("worst-closures --top 2 --by stranded", "--worst-closures 2 --by stranded", "c,4.0,4.0"),
        ("worst-closures --size 2", "--worst-closures 10 --closure-size 2", "b,d,3.0,3.0"),
        ("best-group --count 1 --candidates a,d", "--best-group 1 --nodes a,d", "d,3.0"),
        ("best-predictors --count 1 --candidates b", "--best-predictors 1 --nodes b", "b,0.46"),
        ("predict --measured loads.csv", "--predict loads.csv", "b,6.0,3.0"),
    ],
)
def test_a_subcommand_and_its_flat_form_agree(run, line, flat, first_row):
    Path("loads.csv").write_text("b,6\n")
    command, _, options = line.partition(" ")
    found = run(f"{command} path.csv --format csv {options}")
    assert found.out.splitlines()[1].startswith(first_row)
    assert found == run(f"path.csv --format csv {flat}")


def test_explain(run):
    assert "5 rows, of which 0 give no edge" in run("explain path.csv").out
    assert run("explain path.csv --weight km") == run("path.csv --weight km --explain")


@pytest.mark.parametrize(
    "line", ["best-group --count 1", "best-predictors --count 1", "worst-closures"]
)
def test_every_job_takes_edges_as_candidates_by_a_condition(run, line):
    out = run(f"{line} path.csv --edges --format csv --candidates km>1").out
    assert [row[:3] for row in out.splitlines()[1:]] == ["d,e"]


def test_a_file_named_like_a_subcommand_is_still_read(run):
    Path("flows").write_text("x,y\ny,z\nz,w\n")
    assert run("flows --format csv --top 1").out == "u,v,value\ny,z,1.0\n"
    assert run("flows path.csv --format csv").out.startswith("node,value")
    assert "--through" in run("flows --help").out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("flows path.csv --close b", "--close is an option of cobetweenness reroute"),
        ("pairs path.csv --weigth km", "did you mean --weight?"),
        ("flow path.csv", "the commands are pairs, corridors"),
        ("reroute path.csv", "name what closes"),
        ("best-group path.csv", "--count"),
        ("best-group path.csv --count 1 --split hops", "unrecognized arguments: --split"),
        ("predict path.csv --measured x.csv -o x.gpkg", "must end in .csv"),
    ],
)
def test_a_wrong_line_says_what_is_wrong(run, line, message):
    assert message in run(line, 2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("best-group path.csv --count 9", "--count is 9, but there are only 5 candidates"),
        ("flows path.csv --through z", "unknown vertex 'z' in --through;"),
        ("reroute path.csv --close-edge a e", "in --close-edge;"),
        ("flows path.csv --cutoff -1", "--cutoff must be a number"),
        ("flows path.csv --sample 3 --sources a", "--sample is 3"),
    ],
)
def test_the_librarys_errors_name_the_flag(run, line, message):
    assert message in run(line, 1).err


def test_the_overview_fits_one_screen(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = run("--help").out.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    assert set(JOBS) <= {line.split()[0] for line in lines if line}


@pytest.mark.parametrize("name", JOBS)
def test_each_help_has_an_example_that_parses(run, name):
    (example,) = re.findall(r"example:\n +cobetweenness (.*)", run(f"{name} --help").out)
    assert parse(shlex.split(example)).job is JOBS[name]


def test_the_flags_that_a_warning_names_can_be_typed_as_they_stand(run, capsys):
    Path("odd.csv").write_text("source,target\nx,NA\nNA,y\nx,y\ny,z\n")
    (hint,) = re.findall(r"--where '.*'", run("explain odd.csv").err)
    assert main(["explain", "odd.csv", *shlex.split(hint)]) == 0
    assert " 2 edges" in capsys.readouterr().err
    flag = as_flag({}, "name_separator", "->", "")
    assert parse(["explain", "odd.csv", *shlex.split(flag)]).name_separator == "->"
