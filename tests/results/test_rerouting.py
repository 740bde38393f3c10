"""What a `Rerouting` tells of the pairs that a closure hits."""

import math
import pickle

import networkx as nx

import cobetweenness as cb


def test_delays_list_the_delayed_and_the_stranded_pairs_by_label():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("a", "b", 1), ("a", "c", 2), ("c", "b", 3), ("b", "d", 1)])
    demand = {("a", "b"): 10, ("a", "d"): 7, ("a", "c"): 5}
    result = cb.reroute(graph, "weight", demand=demand, closed_edges=[("a", "b"), ("b", "d")])
    for each in (result, pickle.loads(pickle.dumps(result))):
        assert sorted(each.delays()) == [("a", "b", 10, 4), ("a", "d", 7, math.inf)]


def test_delays_leave_out_a_pair_whose_detour_is_no_longer():
    """On the square a-b-c-d without a-b, the pairs a, c and b, d still have a path of two hops."""
    result = cb.reroute(nx.cycle_graph("abcd"), closed_edges=[("a", "b")])
    assert sorted(result.delays()) == [("a", "b", 0.5, 2), ("b", "a", 0.5, 2)]
