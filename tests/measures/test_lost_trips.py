"""Trips that cannot be sent, and splits that merging changes, are never passed over in silence."""

import warnings

import networkx as nx
import numpy as np
import pytest
from cases import LENGTHS, arguments, random_case, to_igraph
from findings import stretches

import cobetweenness as cb


@pytest.mark.parametrize("seed", range(16))
def test_what_a_constrained_origin_cannot_send_is_unrouted(seed):
    options = ["cutoff", "no_through", "sources"][: seed % 4]
    case = random_case(seed, 70, LENGTHS[seed % 3 + 1], options, directed=seed % 5 > 1)
    homes, shops = np.random.default_rng(seed).integers(1, 9, 70), np.arange(70) % 35 == 0
    reach = case.options.get("cutoff", np.inf)
    served = {
        s for (s, t), (far, _) in stretches(case).items() if s != t and shops[t] and far <= reach
    }
    lost = sum(homes[s] for s in range(70) if s not in served)
    rule, split = cb.Gravity(homes, shops, 0.1, constrained=True), ["paths", "hops"][seed % 2]
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = cb.flows(to_igraph(case), demand=rule, split=split, through=[3], **arguments(case))
    assert found.unrouted == lost
    said = [str(x.message) for x in caught if "not sent" in str(x.message)]
    assert [x.split(" trips")[0] for x in said] == [f"{lost} of {homes.sum()}"] * bool(lost)


@pytest.mark.parametrize(
    "measure", [cb.co_betweenness, cb.pair_table, cb.corridors, cb.worst_closures]
)
def test_every_measure_warns_of_them(measure):
    rule = cb.Gravity([5, 0, 7], [0, 1, 0], constrained=True)
    with pytest.warns(cb.CoBetweennessWarning, match="7 of 12 trips are not sent.*such as 2"):
        measure(nx.path_graph(3, nx.DiGraph), demand=rule)


@pytest.mark.parametrize("measure", [cb.pair_table, cb.corridors])
def test_the_findings_warn_of_trips_without_a_path(measure):
    with pytest.warns(cb.CoBetweennessWarning, match="3 of 4 trips have no path"):
        measure(nx.path_graph(3, nx.DiGraph), demand={(0, 2): 1, (2, 0): 3})


def test_merged_circuits_that_change_a_split_per_hop(read, run):
    text = "from,to,metric\nA,B,2\nA,B,2\nA,C,1\nC,B,1\n"
    how = {"weight": "metric", "demand": {("A", "B"): 90}, "split": "hops"}
    for parallel_edges in (None, "distinct"):
        graph = read(text, "c.csv", directed=True, parallel_edges=parallel_edges)
        with pytest.warns(cb.CoBetweennessWarning, match="one next hop.*parallel_edges='distinct'"):
            assert cb.flows(graph, **how).edges["A", "C"] == 45
    with warnings.catch_warnings(action="error"):
        assert cb.flows(graph, parallel_edges="distinct", **how).edges["A", "C"] == 30
        cb.flows(graph, parallel_edges="merge", **how)
        cb.flows(nx.MultiGraph([(0, 1), (1, 0), (1, 2), (2, 1)]), split="hops")  # all are doubled
    line = "flows c.csv --directed --weight metric --split hops"
    assert "as --parallel-edges distinct does" in run(line).err
    assert "next hop" not in run(f"{line} --parallel-edges merge").err
