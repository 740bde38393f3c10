"""The subcommands pairs and corridors, mostly on the path a-b-c-d-e."""

import json
from pathlib import Path

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx


def rows(run, line):
    return json.loads(run(f"{line} --format json").out)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", ["bc", "cd", "bd"]),
        ("--top 1", ["bc"]),
        ("--top all --endpoints --min-distance 3", ["be", "ad", "ae"]),
        ("--nodes d,b", ["bd"]),
        ("--nodes d", ["dc", "db"]),
        ("--measure conditional --top 2", ["cb", "cd"]),
        ("--split hops --min-distance 2", ["bd"]),
    ],
)
def test_which_pairs_are_listed(run, options, expected):
    found = [row["u"] + row["v"] for row in rows(run, f"pairs path.csv {options}")]
    assert sorted(found) == sorted(expected) and len(found) == len(expected)


def test_the_table_has_every_column_and_the_old_form_keeps_its_own(run):
    out, err = run("pairs path.csv --directed --format csv --top 1")
    assert out.splitlines()[0].endswith("betweenness_u,betweenness_v,distance,u_first")
    assert out.splitlines()[1].startswith("b,c,2.0,") and out.endswith(",1.0,1.0\n")
    assert "--min-distance 2 lists those that lie apart" in err
    assert run("path.csv --format csv --top 1").out == "u,v,value\nb,c,2.0\n"
    assert "no pair is listed" in run("pairs path.csv --min-distance 9").err


def test_the_checks_repeat_for_a_seed(run):
    line = "pairs --example karate --top 2 --stability --add 0.1 --significance --runs 9 --seed 1"
    first = rows(run, line)
    assert first == rows(run, line)
    assert list(first[0])[-5:] == ["low", "high", "in_top", "expected", "p_value"]
    assert round(first[0]["p_value"] * 10, 9) % 1 == 0


def test_a_comparison_in_csv_and_json(run):
    Path("later.csv").write_text("from,to\na,b\nb,x\nx,e\n")
    run("pairs path.csv --top 1 --compare later.csv -o out.json")
    found = json.loads(Path("out.json").read_text())
    assert [(x["v"], x["value"], x["other_value"]) for x in found] == [
        ("c", 2, None),
        ("x", None, 1),
    ]
    run("pairs path.csv --top 1 --compare later.csv -o out.csv")
    assert pd.read_csv("out.csv")["other_share"].tolist() == approx([np.nan, 1 / 6], nan_ok=True)
    assert "overwritten" in run("pairs path.csv --compare later.csv -o later.csv", 2).err


def test_pairs_for_gephi_and_numpy(run):
    run("pairs path.csv --min-distance 2 -o out.graphml")
    graph = nx.read_graphml("out.graphml")
    assert (list(graph.edges(data="weight")), graph.nodes["b"]["betweenness"]) == (
        [("b", "d", 1)],
        3,
    )
    run("pairs path.csv -o out.npz")
    with np.load("out.npz") as archive:
        assert archive["matrix"][1].tolist() == [0, 3, 2, 1, 0]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("pairs path.csv --drop 0.2", 2, "need --stability"),
        ("pairs path.csv --runs 5", 2, "--runs needs"),
        ("pairs path.csv --measure conditional --min-distance 2", 2, "raw --measure"),
        ("pairs path.csv --stability --drop 5", 1, "--drop must be a number from 0 to 1"),
        ("pairs path.csv --stability --stability-noise -1", 1, "--stability-noise must be"),
        ("corridors path.csv --bend 1", 2, "unrecognized arguments"),
        ("path.csv --stability", 2, "an option of cobetweenness pairs"),
    ],
)
def test_errors(run, line, status, message):
    assert message in run(line, status).err


def test_corridors_as_json_csv_and_a_layer(run):
    (first,) = rows(run, "corridors path.csv --weight km --top 1")
    assert first == {
        "rank": 1, "name": "d – e", "u": "d", "v": "e", "load": 4, "length": 5, "travel": 20,
        "share": approx(20 / 36), "edges": [["d", "e"]],
    }  # fmt: skip
    Path("nodes.csv").write_text(
        "id,lon,lat\n" + "".join(f"{v},{i},50\n" for i, v in enumerate("abcde"))
    )
    run("corridors path.csv --top 1 -o out.csv")
    assert pd.read_csv("out.csv")["edges"].tolist() == ["b -- c; c -- d"]
    for name in ("out.gpkg", "out.geojson"):
        run(f"corridors path.csv --node-table nodes.csv -o {name}")
        layer = geopandas.read_file(name)
        assert layer["travel"].tolist() == [8, 4, 4]
        assert layer.geometry[0].bounds == (1, 50, 3, 50)


def test_a_layer_holds_a_two_way_street_once(run):
    Path("two.csv").write_text("from,to\na,b\nb,a\n")
    Path("nodes.csv").write_text("id,lon,lat\na,1,50\nb,3,50\n")
    run("corridors two.csv --directed --node-table nodes.csv -o out.gpkg")
    assert geopandas.read_file("out.gpkg").geometry[0].length == 2


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("pairs --strength n --min-distance 2", 0, "strongest pairs are up to 0.5 apart"),
        ("pairs --weight n", 0, "2 of these 3 pairs are adjacent; a --min-distance above 4,"),
        ("reroute --close Broadway", 1, "is a street and not a vertex; --close-edge"),
        ("reroute --close Old Mill Road", 1, "'Old Mill Road' is a street"),
        ("reroute --close-edge Old Mill Road", 2, "in quotes, as 'Old Mill Road'"),
        ("flows --through-edge Ash Way", 1, "in quotes, as 'Ash Way'"),
    ],
)
def test_advice_on_distances_and_streets(run, line, status, said):
    streets = "a,b,4,Broadway\nb,c,4,Old Mill Road\nc,d,4,Ash Way\nd,e,4,Ash Way\n"
    Path("g.csv").write_text(f"from,to,n,name\n{streets}")
    assert said in run(line.replace(" ", " g.csv ", 1), status).err
