"""--noise and --capacity.

Of 300 trips from a to b, 100 take the road of 10 × (1 + 0.15 × (load / 50)⁴) = 34 minutes, since
the way round by c takes 34 minutes too, and never fills up.
"""

import json
from pathlib import Path

import geopandas
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pytest import approx

ROADS = "roads.csv --weight minutes --demand trips.csv --capacity cap --gap 1e-9 --edges"
COLUMNS = ["congested_length", "share_of_capacity"]


@pytest.fixture(autouse=True)
def roads(run):
    Path("roads.csv").write_text(
        "from,to,minutes,cap,oneway,geometry\n"
        'a,b,10,50,no,"LINESTRING (10 50, 10.2 50)"\n'
        'a,c,17,1e9,yes,"LINESTRING (10 50, 10.1 50.1)"\n'
        'c,b,17,1e9,yes,"LINESTRING (10.1 50.1, 10.2 50)"\n'
    )
    Path("trips.csv").write_text("source,target,trips\na,b,300\n")


def test_loads_come_with_their_congestion(run):
    out, err = run(f"flows {ROADS} --format json")
    direct = next(row for row in json.loads(out) if row["source"] + row["target"] == "ab")
    assert [direct[name] for name in ["value", *COLUMNS]] == approx([100, 34, 2], 1e-4)
    assert "routes at equilibrium" in err and "1 edge over capacity" in err


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("x.csv", pd.read_csv),
        ("x.parquet", pd.read_parquet),
        ("x.gpkg", geopandas.read_file),
        ("x.geojson", geopandas.read_file),
        ("x.npz", np.load),
        ("x.graphml", lambda path: nx.to_pandas_edgelist(nx.read_graphml(path))),
    ],
)
def test_every_file_of_loads_has_the_congestion(run, name, read):
    run(f"flows {ROADS} -o {name}")
    assert [max(read(name)[column]) for column in COLUMNS] == approx([34, 2], 1e-4)


def test_each_direction_of_a_row_has_its_own_congestion(run):
    run(f"flows {ROADS} --annotate x.csv")
    rows = pd.read_csv("x.csv")
    ours = [column + side for column in COLUMNS for side in ("_ab", "_ba")]
    assert rows.loc[0, ours].tolist() == approx([34, 10, 2, 0], 1e-4)
    assert rows.loc[1, ours].isna().tolist() == [False, True, False, True]


def test_a_row_that_was_merged_away_has_no_congestion(run):
    Path("roads.csv").write_text("from,to,minutes,cap\na,b,10,300\na,b,20,300\n")
    run(f"flows {ROADS} --directed --alpha 1 --beta 1 --annotate x.csv")
    assert pd.read_csv("x.csv")["congested_length"].tolist() == approx([20, np.nan], nan_ok=True)


def test_a_closure_solves_the_equilibrium_again(run):
    extra = 300 * 10 * (1 + 0.15 * 6**4) - 300 * 34
    worst = json.loads(run(f"worst-closures {ROADS} --top 1 --format json").out)[0]
    assert (worst["displaced"], worst["extra"]) == approx((200, extra), 1e-4)
    changed = json.loads(run(f"reroute {ROADS} --close-edge a c --format json").out)
    direct = next(row for row in changed if row["source"] + row["target"] == "ab")
    assert (direct["value"], direct["congested_length_before"]) == approx((200, 34), 1e-4)


@pytest.mark.parametrize("routes", ["--capacity 50", "--noise 0.1 --draws 3"])
@pytest.mark.parametrize(
    "job", ["pairs", "flows", "worst-closures", "best-group --count 1", "best-predictors --count 1"]
)
def test_every_job_says_its_routing_in_its_picture(run, job, routes):
    line = "roads.csv --weight minutes --demand trips.csv --edges --plot x.svg"
    run(f"{job} {line} {routes}")
    assert ("10% noise" if "noise" in routes else "at equilibrium") in Path("x.svg").read_text()


def test_noise_splits_a_near_tie_and_a_seed_repeats_it(run):
    Path("near.csv").write_text("from,to,m\na,x,100\nx,b,100\na,y,100\ny,b,100.1\n")
    line = "flows near.csv --directed --weight m --noise 0.05 --draws 200 --format json"
    out, err = run(line)
    assert run(f"{line} --seed {err.split('--seed ')[1].split()[0]}").out == out
    loads = {row["node"]: row["value"] for row in json.loads(run(f"{line} --seed 1").out)}
    assert loads["x"] + loads["y"] == approx(1) and loads["y"] == approx(0.5, abs=0.12)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("flows roads.csv --draws 3", 2, "--draws needs --noise"),
        ("flows roads.csv --gap 0.1", 2, "need --capacity"),
        ("flows roads.csv --capacity cap", 2, "--capacity needs trips"),
        ("flows roads.csv --demand trips.csv --capacity cap", 2, "--capacity needs --weight"),
        (f"reroute {ROADS} --close a --od-output x.csv", 2, "--od-output does not go with"),
        (f"flows {ROADS} --noise 0.1", 2, "give one"),
        ("roads.csv --noise 0.1", 2, "need a command first"),
        ("corridors roads.csv --noise 0.1", 2, "--noise"),
        ("pairs roads.csv --noise -1", 1, "error: --noise must be"),
        (f"flows {ROADS} --capacity 0", 1, "the capacity of the edge"),
        (f"flows {ROADS} --max-iterations 1", 0, "raise --max-iterations or --gap"),
    ],
)
def test_what_is_refused_or_warned_of(run, line, status, message):
    assert message in run(line, status).err
