"""Traffic that is split at each hop, against listing every path with its probability."""

import json
import pickle

import networkx as nx
import numpy as np
import pytest
from cases import arguments, assert_close, cases, compute, shared_file, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.engine.methods import forced

pytestmark = pytest.mark.filterwarnings("ignore:.*trips have no path")


@settings(max_examples=settings().max_examples // 2)
@given(cases(sizes=[0, 1, 3, 6, 9, 17, 34]), st.booleans(), st.booleans())
def test_both_matrices(kernel, case, of_edges, narrow):
    case.options["split"] = "hops"
    with forced(narrow=narrow):
        found = compute(case, of_edges).matrix
    assert_close(found, case.matrix(of_edges))
    assert (found == found.T).all()


@given(cases(sizes=[4, 9, 33, 70]), st.randoms(use_true_random=False), st.sampled_from([any, all]))
def test_flows(case, rng, rule):
    case.options["split"] = "hops"
    vertices = rng.sample(range(case.n), rng.randrange(2))
    edges = rng.sample(range(len(case.edges)), min(len(case.edges), rng.randrange(3)))
    loads, after, trips = *np.zeros((2, len(case.edges))), np.zeros((case.n, case.n))
    for stops, links, load in case.paths:
        meets = [v in stops for v in vertices] + [e in links for e in edges]
        counts = case.options.get("endpoints") or not {stops[0], stops[-1]} & {*vertices}
        if counts and (rule(meets) or not meets):
            loads[list(links)] += float(load)
            trips[stops[0], stops[-1]] += load
            if len(meets) == len(edges) == 1:
                after[list(links[links.index(edges[0]) + 1 :])] += float(load)
    measure = rng.choice([cb.flows, cb.flows, distributed.flows])
    members = {"through": vertices or None, "through_edges": edges or None, "match": rule.__name__}
    with forced(narrow=rng.random() < 0.5, hops=rng.choice([None, "merged", "depths"])):
        found = measure(to_igraph(case), **members, **arguments(case), trips=rng.random() < 0.5)
        assert_close(pickle.loads(pickle.dumps(found)).trips().toarray(), trips)
    assert_close(found.edges, loads)
    assert_close(found.origins, trips.sum(axis=1))
    if not vertices and len(edges) == 1:
        assert_close(found.downstream.edges, after)


def test_an_uneven_fan_is_split_evenly(run):
    fan = nx.DiGraph(["sa", "sb", "ac", "ad", "be", "ct", "dt", "et"])
    options = {"demand": {("s", "t"): 120}, "split": "hops"}
    loads = cb.flows(fan, **options).edges
    assert [loads["s", "a"], loads["s", "b"], loads["a", "c"]] == [60, 60, 30]
    nx.write_edgelist(fan, "fan.txt", data=False)
    line = "fan.txt --directed --sources s --targets t --edges --flows --format csv --split hops"
    assert "s,a,0.5" in run(line).out
    predicted = cb.edge_co_betweenness(fan, **options).predict({("s", "a"): 80})
    assert predicted["c", "t"] == pytest.approx(40)


def test_what_does_not_split_per_hop_refuses():
    graph = nx.path_graph(4, nx.DiGraph)
    calls = [(cb.top_pairs,), (distributed.co_betweenness,), (distributed.top_pairs,)]
    calls += [(cb.best_group, 1), (cb.group_betweenness, [1]), (cb.set_co_betweenness, [1])]
    for measure, *more in calls:
        with pytest.raises(ValueError, match="split='hops' does not go with"):
            measure(graph, *more, split="hops")
    with pytest.raises(ValueError, match="does not go with turns"):
        cb.flows(graph, split="hops", turns={((0, 1), (1, 2)): 1})
    with pytest.raises(ValueError, match="so steep"):
        cb.flows(graph, split="hops", demand=cb.Gravity(decay=900, constrained=True))
    with pytest.raises(ValueError, match="split must be"):
        cb.flows(graph, split="ecmp")
    with pytest.warns(UserWarning, match="no standard errors"):
        assert cb.co_betweenness(graph, nodes=[1], k=2, split="hops").standard_error is None


def test_a_node_link_files_demand_goes_by_ids_or_names(tmp_path):
    graph = nx.path_graph(3)
    graph.graph["demands"] = {0: {2: 5}}
    nx.set_node_attributes(graph, dict(enumerate("abc")), "name")
    path = tmp_path / "net.json"
    path.write_text(json.dumps(nx.node_link_data(graph)))
    assert cb.read_demand(path, graph) == {(0, 2): 5, (2, 0): 5}
    assert cb.read_demand(path, cb.read_graph(path)) == {("a", "c"): 5, ("c", "a"): 5}
    path.write_text(json.dumps(nx.node_link_data(graph.to_directed())))
    assert cb.read_demand(path) == {("a", "c"): 5}
    graph.graph["demands"] = {0: {7: 5}}
    path.write_text(json.dumps(nx.node_link_data(graph)))
    with pytest.raises(ValueError, match="'7', which is none of the nodes"):
        cb.read_demand(path)


def test_known_loads_of_germany50():
    path = shared_file("germany50.json")
    graph = nx.node_link_graph(json.loads(path.read_text())).to_directed()
    assert cb.flows(graph).edges[49, 13] == pytest.approx(161.825932)
    assert cb.flows(graph, split="hops").edges.top(1) == [((49, 13), pytest.approx(159.583333))]
    degrees = dict(graph.degree)
    demands = {"uni": None, "org": cb.read_demand(path, graph), "deg": cb.Gravity(degrees, degrees)}
    for kind, demand in demands.items():
        loads = cb.flows(graph, demand=demand, split="hops").edges
        for edge in json.loads(path.read_text())["edges"]:
            percent = 100 * loads[edge["source"], edge["target"]] / max(loads.values())
            assert percent == pytest.approx(edge["ecmp_fwd"][kind], abs=0.00501)
