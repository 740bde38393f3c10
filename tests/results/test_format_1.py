"""What programs and pickles made with the first release rely on."""

import importlib
import pickle

import numpy as np
import pytest
from cases import STORED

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
    stored = pickle.loads((STORED / "format-1-all-types.pickle").read_bytes())
    assert stored["raw"].matrix[2].tolist() == [0, 2, 4, 2, 0]
    assert stored["standardized"].matrix.dtype == np.float32
    assert stored["standardized"]["b", 3] == pytest.approx(1 / 3)
    assert stored["edges"][0, ("c", "b")] == 3
    assert stored["pairs"] == [cb.Pair("b", "c", 2), cb.Pair("c", "d", 2)]
    assert isinstance(stored["group"], cb.Group)
    assert stored["group"] == (["c"], 4, [4])


def test_flows_values_and_groups_of_the_second_release_open_whole():
    """Mostly for the directed path a-b-c-d-e. Never write this file again."""
    stored = pickle.loads((STORED / "format-1-flows.pickle").read_bytes())
    for results in (stored, pickle.loads(pickle.dumps(stored, pickle.HIGHEST_PROTOCOL))):
        link = results["link"]  # b-c, with 10 trips from a to e, 4 from b to d, and 1 from e to a
        assert (link.total, link.unrouted, link.downstream.edges["d", "e"]) == (14, 1, 10)
        assert dict(link.trips().todok()) == {(0, 4): 10, (1, 3): 4}
        assert dict(results["dense"].trips().todok()) == {(1, 3): 4}  # within a cutoff
        assert results["dense"].vertices["b"] == 4  # with endpoints
        assert results["plain"].trips().sum() == results["plain"].total == 1
        assert results["float32"].trips()[0, 3] == 0.5  # 0.1 + 0.2 ties with 0.15 + 0.15
        assert results["side"].edges["a", "b"] == 10
        assert list(results["values"].values()) == [10, 14, 14, 10]
        assert list(results["row"].values()) == results["matrix"].matrix[2].tolist()
        assert results["matrix"].matrix[2].tolist() == [0, 2, 4, 2, 0]
        assert results["conditional"]["b", "c"] == 0.5
        assert results["edges"].matrix.tolist() == [[6, 2], [2, 4]]
        assert results["sampled"].standard_error.tolist() == [[0, 0], [0, 0]]
        assert results["predicted"]["b"] == pytest.approx(5)
        assert results["group"] == (["c"], 4, [4])
        assert (results["group"].is_optimal, results["group"].upper_bound) == (True, 4)
        assert results["group"].plot().get_aspect() == 1
        assert results["predictors"].nodes == ["c"]
        assert results["pairs"] == [cb.Pair("b", "c", 2)]
