"""Results that the release 7e862d1 pickled, in format 2. Never write that file again.

`lane` is the directed path a-b-c-d-e. The table has the rows w: a→b (1 km), x: a→b (2 km),
y: b–c (two-way) and z: c→d, with the ids 701 to 704. `fork` has s→a→t, and a way round by b.
"""

import pickle

import networkx as nx
import numpy as np
import pytest
from cases import STORED

import cobetweenness as cb


@pytest.fixture(params=["as stored", "stored again"])
def stored(request):
    results = pickle.loads((STORED / "format-2.pickle").read_bytes())
    return results if request.param == "as stored" else pickle.loads(pickle.dumps(results))


def trips(flows):
    return {pair: amount for pair, amount in flows.trips().todok().items() if amount}


def test_matrices(stored):
    assert stored["matrix"].matrix[2].tolist() == [0, 2, 4, 2, 0]
    assert stored["matrix"].to_networkx().nodes["b"]["side"] == "west"
    assert "lane; routes by hops; each ordered pair counts once" in repr(stored["matrix"])
    assert stored["conditional"]["b", "c"] == 0.5
    assert stored["sparse"].matrix.format == "csr"
    assert stored["sparse"]["b", "c"] == pytest.approx(1 / (2 * 3) ** 0.5)  # within 3 hops
    assert stored["edges"][701, 704] == 1
    assert stored["chosen"].labels == ["d", "b"]
    assert stored["chosen"].matrix.dtype == np.float32
    assert stored["chosen"].matrix.tolist() == [[3, 1], [1, 3]]
    assert stored["chosen"].standard_error.tolist() == [[0, 0], [0, 0]]
    assert stored["sampled"].is_estimate
    assert stored["pairs"] == [cb.Pair("b", "c", 2)]


def test_values(stored):
    assert list(stored["row"].values()) == [0, 2, 4, 2, 0]
    assert "co-betweenness with c" in repr(stored["row"])
    assert "the largest other is at b" in stored["row"]._repr_html_().lower()
    assert "paths that a pair shares" in stored["row"]._repr_html_()
    assert list(stored["predicted"].values()) == pytest.approx([0, 6, 6, 4, 0])
    assert stored["side"].edges["a", "b"] == 10


def test_a_select_link_with_its_trips(stored):
    link = stored["link"]  # b-c, with 10 trips from a to e, 4 from b to d, and 1 from e to a
    assert (link.total, link.unrouted, link.downstream.edges["d", "e"]) == (14, 1, 10)
    assert (link.origins["b"], link.destinations["e"], link.vertices["c"]) == (4, 10, 14)
    assert trips(link) == {(0, 4): 10, (1, 3): 4}
    assert "a demand of 15 trips" in repr(link)


def test_rows(stored):
    expected = {"w": 3, "x": 0, "y": 5, "z": 3}
    for name in ("rows", "merged"):
        loads = stored[name].edges.by_row()
        assert (loads.to_dict(), loads.index.name) == (expected, "row")
        assert stored[name].edges[704] == 3
        assert "Mill Rd" in stored[name]._repr_html_()
    assert stored["merged"].vertices.by_row().tolist() == [0, 2, 2, 0]
    assert cb.flows(stored["graph"], "km").edges.by_row().tolist() == [3, 0, 5, 3]


def test_routing_is_kept_for_the_trips_that_are_computed_later(stored):
    assert trips(stored["turns"]) == {(0, 2): 1}  # s goes round by b, as its turn is banned
    assert trips(stored["bend"]) == {(0, 2): 1, (1, 2): 1}  # a penalty of 2 beats the bends
    assert trips(stored["hops"]) == {(0, 6): 6}  # by paths it would be 8 of the 12
    assert trips(stored["zones"]) == {(0, 3): 1}  # through b and c, and not past d


def test_demands_are_kept_likewise(stored):
    assert trips(stored["gravity"]) == pytest.approx({(0, 1): 20, (0, 2): 40})
    assert trips(stored["decay"]) == pytest.approx({(0, 1): 0.5, (0, 2): 0.25})
    assert trips(stored["function"]) == {(2, 3): 1, (2, 4): 4}
    assert trips(stored["between"]) == {(s, t): 1 for s in (0, 1) for t in (2, 3, 4)}
    assert trips(stored["dense"]) == pytest.approx({(1, 3): 4 / 20})  # normalized, within 2 hops
    gravity, between = stored["rules"]
    assert vars(gravity) == vars(cb.Gravity("homes", None, 0.5, constrained=True))
    assert isinstance(between, cb.Between) and between.groups == "side"


def test_groups_and_closures(stored):
    assert stored["group"] == (["c"], 4, [4])
    assert (stored["group"].is_optimal, stored["group"].upper_bound) == (True, 4)
    assert "no group of this size sees more" in stored["group"]._repr_html_()
    assert stored["predictors"].nodes == ["c"]
    rerouting = stored["rerouting"]  # a ring of five without a
    assert (rerouting.displaced, rerouting.stranded, rerouting.extra) == (1, 0, 1)
    assert (rerouting.edges["a", "b"], rerouting.vertices["c"]) == (-1, 1)
    assert stored["closures"] == [cb.Closure(["c"], 4, 4, 0)]


@pytest.mark.parametrize("name", ["matrix", "row", "link", "group"])
def test_positions_are_kept_for_pictures(stored, name):
    assert stored[name].plot().get_xlim()[1] > 4000


def test_pair_tables_and_corridors():
    """The lane with edges of 2 km, 10 trips from a to e and 5 from a to d. Never write it again."""
    stored = pickle.loads((STORED / "format-2-findings.pickle").read_bytes())
    table, compared, (corridor,) = stored["table"], stored["compared"], stored["corridors"]
    assert table.to_pandas().loc[0].tolist() == pytest.approx(["b", "c", 15, 1, 1, 1, 15, 15, 2, 1])
    assert "at least 2 km apart" in repr(table)
    assert table.compare(table)["share"].tolist() == [1, 10 / 15]  # it routes the trips again
    assert (compared["v"][-1], compared["other_value"][-1]) == ("x", 1)
    assert corridor[:6] == ("a", "d", 15, 6, 90, 90 / 110)
    assert (corridor.edges[-1], stored["corridors"].names) == (("c", "d"), ["Long Lane"])


def test_mixes_and_equilibria():
    """Of 300 trips, 100 go from a straight to b, and 200 round by c. Never write it again."""
    stored = pickle.loads((STORED / "format-2-mixes.pickle").read_bytes())
    roads, jam = nx.DiGraph(["ab", "ac", "cb"]), stored["equilibrium"]
    assert (jam.loads["a", "b"], jam.lengths["a", "b"]) == pytest.approx((100, 20))
    assert cb.flows(roads, jam).vertices["c"] == pytest.approx(200)
    assert stored["flows"].trips().sum() == pytest.approx(200)  # through c, routed again
    assert stored["matrix"][("a", "c"), ("c", "b")] == pytest.approx(200)
    assert stored["rerouting"].extra == pytest.approx(300 * 40 - 300 * 20)  # without c
    assert cb.flows(roads, stored["mix"]).vertices["c"] == pytest.approx(0.25)
    assert (stored["noisy"].noise, len(stored["noisy"].shares)) == (0.1, 4)
