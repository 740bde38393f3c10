"""The table of measures and options in docs/api.md is true, cell by cell.

The first cell of a row is a call, which is run as it is written. To add a measure, add its row
to the table, and give any new variable in that call a value in `VARIABLES`.
"""

import inspect
import math
import re
from pathlib import Path

import dask
import networkx as nx
import numpy as np
import pytest

import cobetweenness as cb
from cobetweenness import distributed

PAGE = (Path(__file__).parents[1] / "docs/api.md").read_text("utf-8")
SECTION = PAGE.split("\n## Which measure takes which option\n")[1].split("\n## ")[0]
HEADER, _, *ROWS = (
    [cell.strip() for cell in line.strip("|").split("|")]
    for line in SECTION.splitlines()
    if line.startswith("|")
)

ROAD = nx.DiGraph(nx.path_graph(6))
nx.set_node_attributes(ROAD, {v: {"x": v, "y": v % 2} for v in ROAD})
VARIABLES = {
    "G": ROAD,
    "node": 2,
    "nodes": [2, 3],
    "size": 2,
    "measured": {2: 5.0},
    "measured_edges": {(2, 3): 5.0},
}
OPTION_VALUES = {
    "weight": np.arange(1, 11),
    "directed": False,
    "normalized": True,
    "endpoints": True,
    "cutoff": 3,
    "sources": [0, 1],
    "targets": [4, 5],
    "demand": {(0, 5): 2},
    "no_through": [1],
    "parallel_edges": "distinct",
    "turns": {((0, 1), (1, 2)): math.inf},
    "bend": 0.1,
    "split": "hops",
    "k": 3,
    "seed": 1,
    "sparse": True,
    "dtype": np.float32,
    "out": "matrix.npy",
    "n_jobs": 1,
    "progress": False,
    "block_size": 2,
}


def options_in(text):
    return re.findall(r"`(\w+)[^`]*`", text)


def claims_of(row):
    """Return what the page says of each option, for the measure in this row."""
    common = re.search(r"Every measure takes (.*?)\.", SECTION, re.DOTALL)[1]
    claims = dict.fromkeys(options_in(common), "yes")
    for heading, cell in zip(HEADER[1:], row[1:], strict=True):
        claims |= dict.fromkeys(options_in(heading), cell)
    return claims


def outcome(call, option):
    """Run the call with the option, and return the word that the table should have for it."""
    names = vars(cb) | VARIABLES | {"distributed": distributed, "value": OPTION_VALUES[option]}
    try:
        result = eval(f"{call.removesuffix(')')}, {option}=value)", names)
        if dask.is_dask_collection(result):
            result.compute()
    except TypeError as error:
        if f"unexpected keyword argument '{option}'" not in str(error):
            raise
        return "no"
    except ValueError as error:
        if option not in str(error):
            raise
        return "refuses"
    return "yes"


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0].strip("`"))
def test_a_measure_takes_and_refuses_what_its_row_says(row, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with dask.config.set(scheduler="synchronous"):
        found = {option: outcome(row[0].strip("`"), option) for option in OPTION_VALUES}
    assert found == claims_of(row)


def test_every_measure_has_a_row():
    measures = {
        prefix + name
        for prefix, module in (("", cb), ("distributed.", distributed))
        for name in module.__all__
        if inspect.isfunction(function := getattr(module, name))
        and "cutoff" in inspect.signature(function).parameters
    }
    assert {row[0].strip("`").split("(")[0] for row in ROWS} == measures
