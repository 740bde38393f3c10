"""A newcomer's slips get a message that names the cause and the way out."""

import shlex
import warnings
from pathlib import Path

import networkx as nx
import pytest

import cobetweenness as cb
from cobetweenness.cli import main
from cobetweenness.cli.jobs import JOBS

LINE = nx.path_graph(5)


@pytest.mark.parametrize(
    ("line", "status"),
    [("reroute --close-row 0", 1), ("reroute --close-edge x", 1), ("worst-closures --edges", 0)],
)
def test_merged_directions_are_told_to_be_directed(run, line, status):
    Path("two.csv").write_text("link_id,from,to\nx,a,b\ny,b,a\nz,b,c\n")
    job, _, options = line.partition(" ")
    line = f"{job} two.csv {options} --parallel-edges merge"
    assert "opposite ways, give --directed" in run(line, status).err
    assert "is merged" not in run(f"{line} --directed").err


@pytest.mark.parametrize("job", ["best-group --count 1", "worst-closures"])
@pytest.mark.parametrize("word", ["b -- New c", "New c -> b", "b->New c", "b,New c"])
def test_a_candidate_edge_goes_by_its_ends(run, capsys, job, word):
    Path("g.csv").write_text("from,to\na,b\nb,New c\nNew c,d\n")
    assert main(shlex.split(f"{job} g.csv --edges --format csv --candidates '{word}'")) == 0
    (row,) = capsys.readouterr().out.splitlines()[1:]
    assert row.startswith("b,New c,4.0")  # two vertices lie on each side


def test_ends_mix_with_conditions_and_keys(run, capsys):
    line = "worst-closures path.csv --edges --format csv --parallel-edges distinct --candidates"
    assert main([*line.split(), "a -- b (1)", "b,c", "km>1"]) == 0
    rows = capsys.readouterr().out.splitlines()[1:]
    assert sorted(row[:3] for row in rows) == ["a,b", "b,c", "d,e"]


def test_a_word_that_may_be_two_ids_is_refused(run):
    Path("g.csv").write_text("link_id,from,to\n1,2,3\n2,3,4\n3,1,2\n")
    assert "may be two ids" in run("worst-closures g.csv --edges --candidates 1,2", 1).err


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("worst-closures path.csv --edges --candidates km=>1", 1, "--candidates 'km=>1' must"),
        ("worst-closures path.csv --edges --candidates km>x", 1, "--candidates 'km>x' needs"),
        ("worst-closures path.csv --edges --candidates a->e", 1, "unknown edge ('a', 'e')"),
        ("pair path.csv", 2, "did you mean pairs?"),
        ("best_group --example karate --count 1", 2, "did you mean best-group?"),
        ("zzz path.csv", 2, "'zzz' is neither a command nor a file; the commands are pairs"),
        ("flows path.csv --bend 1", 1, "--bend needs positions"),
        ("flows path.csv --sources a --targets e", 0, "1 source\n1 target\n"),
        ("flows path.csv --sample 1", 0, "from 1 source\n"),
        ("flows.csv", 1, "flows.csv: "),
        ("flows path.csv --decay -1", 1, "for exp(−βd), not -1.0"),
    ],
)
def test_the_command_blames_the_right_word(run, line, status, said):
    assert said in run(line, status).err


def test_a_negative_gain_is_explained(run):
    assert "--endpoints counts them" in run("best-group path.csv --count 4").err
    assert "negative" not in run("best-group path.csv --count 4 --endpoints").err


@pytest.mark.parametrize(("load", "warns"), [(41, True), (39, False), (0.41, False), (0.39, True)])
def test_loads_on_another_scale_get_a_warning(load, warns):
    for predict in (cb.co_betweenness(LINE).predict, lambda loads: cb.predict(LINE, loads)):
        with warnings.catch_warnings(record=True, action="always") as said:
            predict({2: load})  # 4 pairs pass the middle
        assert ["demand=" in str(x.message) for x in said] == [True] * warns


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: cb.co_betweenness(LINE, sparse="Auto"), "True, False or 'auto'"),
        (lambda: cb.predict(LINE, {(1, 2): 5}), "edges=True"),
        (lambda: cb.best_group(LINE, 1, candidates=[(1, 2)]), "edges=True"),
        (lambda: cb.partners(LINE, (1, 2)), "through_edges="),
        (lambda: cb.flows(LINE, through=[(1, 2)]), "through_edges="),
        (lambda: cb.flows(LINE, [(1, 2)]), "through_edges="),
        (lambda: cb.reroute(LINE, closed=[(1, 2)]), "closed_edges="),
        (lambda: cb.reroute(LINE, [(1, 2)]), "keyword closed= or closed_edges="),
        (lambda: cb.flows("roads.csv"), "read_graph"),
        (lambda: cb.flows(LINE, demand=Path("trips.csv")), "read_demand"),
    ],
)
def test_python_names_the_argument_that_was_meant(call, said):
    with pytest.raises((TypeError, ValueError), match=said):
        call()


def test_the_help_explains_loads_and_columns(run):
    said = run("flows --help").out
    assert "The load of a vertex" in said
    assert "--through-edge U [V]" in said
    for column in run("flows path.csv --through c --format csv").out.split()[0].split(",")[1:]:
        assert f"`{column}`" in said
    assert all(job.prints for job in JOBS.values() if job.function)
    assert len(run("--help").out.splitlines()) <= 24
