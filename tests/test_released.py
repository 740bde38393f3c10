"""What programs and pickles made with the first release rely on."""

import importlib
import pickle
from pathlib import Path

import numpy as np
import pytest

import cobetweenness as cb

NAMES = {
    "cobetweenness": "CoBetweenness Group Pair best_group co_betweenness datasets "
    "edge_co_betweenness group_betweenness read_graph register set_co_betweenness top_pairs",
    "cobetweenness.datasets": "abilene karate",
    "cobetweenness.distributed": "co_betweenness edge_co_betweenness",
    "cobetweenness.cli": "main",
    "cobetweenness.backend": "betweenness_centrality group_betweenness_centrality",
}


@pytest.mark.parametrize("module", NAMES)
def test_documented_names_import_from_where_they_did(module):
    assert set(NAMES[module].split()) <= set(dir(importlib.import_module(module)))


def test_every_type_of_result_opens_whole():
    """Results for the path a-b-c-d-e. Never write this file again."""
    stored = pickle.loads(Path(__file__).with_name("format-1-all-types.pickle").read_bytes())
    assert stored["raw"].matrix[2].tolist() == [0, 2, 4, 2, 0]
    assert stored["standardized"].matrix.dtype == np.float32
    assert stored["standardized"]["b", 3] == pytest.approx(1 / 3)
    assert stored["edges"][0, ("c", "b")] == 3
    assert stored["pairs"] == [cb.Pair("b", "c", 2), cb.Pair("c", "d", 2)]
    assert isinstance(stored["group"], cb.Group)
    assert stored["group"] == (["c"], 4, [4])
