"""`max_overlap`, against listing every path."""

import random
from pathlib import Path

import dask
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import arguments, cases, random_case, to_igraph
from hypothesis import given
from hypothesis import strategies as st
from reference import Case
from routes import random_streets

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.measures import closures

pytestmark = pytest.mark.filterwarnings("ignore:.*trips have no path")
SHARES = st.sampled_from([0, 0.25, 0.5, 0.5, 0.75, 1])
BY = st.sampled_from(["extra", "stranded"])
towns = st.builds(random_streets, st.integers(0, 2**32), st.sampled_from([5, 8]))


def passing(case, items, of_edges):
    """The numbers of the paths that meet any of the items. A path's own ends do not count."""
    if of_edges:
        return {i for i, (_, edges, _) in enumerate(case.paths) if items & set(edges)}
    return {
        i
        for i, (stops, _, _) in enumerate(case.paths)
        if items & set(stops) and not items & {stops[0], stops[-1]}
    }


def check(case, graph, item, share, search=cb.worst_closures, **options):
    """The whole ranking, which other tests check, is thinned out by the definition."""

    def load(paths):
        return float(sum(case.paths[i][2] for i in paths))

    expected, listed = [], []
    for closure in cb.worst_closures(graph, 1000, **options):
        own = passing(case, set(map(item, closure.members)), options["edges"])
        if all(load(own & worse) <= (share + 1e-9) * load(own) for worse in listed):
            expected.append(closure)
            listed.append(own)
    found = search(graph, 6, max_overlap=share, **options)
    assert [x.members for x in found] == [x.members for x in expected[:6]]
    assert [x[1:] for x in found] == [pytest.approx(x[1:]) for x in expected[:6]]


@given(cases(sizes=[2, 6, 9, 14, 33]), SHARES, st.booleans(), BY, st.booleans())
def test_a_closure_is_skipped_if_a_worse_one_carries_its_load(case, share, edges, by, at_hops):
    case.options["split"] = "hops" if at_hops else "paths"
    check(case, to_igraph(case), int, share, edges=edges, by=by, **arguments(case))


@given(towns, SHARES, st.booleans())
def test_with_turns_a_route_counts_once(case, share, edges):
    item = (lambda label: label[2]) if edges else int
    check(case, case.graph(), item, share, edges=edges, **case.arguments())


@pytest.mark.parametrize("seed", range(20))
def test_edges_that_close_as_one(seed):
    """A two-way row closes in both directions, whether its id or its street names it."""
    rng = random.Random(seed)
    ends = list(nx.gnm_random_graph(9, 13, seed).edges)
    rows = pd.DataFrame(ends, columns=["source", "target"])
    rows["oneway"] = [rng.random() < 0.3 for _ in ends]
    rows["link_id"] = [f"r{i}" for i in range(len(ends))]
    rows["name"] = "Mill Rd"
    arcs = ends + [
        (v, u) for (u, v), oneway in zip(ends, rows["oneway"], strict=True) if not oneway
    ]
    case = Case(9, arcs, directed=True)
    candidates = ["Mill Rd"] if seed % 2 else list(rows["link_id"])
    share = rng.choice([0.2, 0.5])
    check(case, rows, arcs.index, share, edges=True, directed=True, candidates=candidates)


@pytest.mark.parametrize("seed", range(20))
def test_a_candidate_whose_edges_a_path_uses_in_series(seed, monkeypatch):
    """The parts of a MultiLineString can form such a candidate."""
    case, rng = random_case(seed, 12, [1, 2, 3], directed=seed % 2 == 0), random.Random(seed)
    edges = rng.sample(range(len(case.edges)), len(case.edges))
    groups = [np.array(sorted(edges[i::5]), "int32") for i in range(5)]
    monkeypatch.setattr(closures, "_candidates", lambda *_: groups)
    check(case, to_igraph(case), int, rng.choice([0.3, 0.5, 0.7]), edges=True, **arguments(case))


def test_on_dask():
    case = random_case(3, 14, [1, 2, 3], ("demand",), directed=True)
    with dask.config.set(scheduler="synchronous"):
        how = {"search": distributed.worst_closures, "edges": True}
        check(case, to_igraph(case), int, 0.5, **how, **arguments(case))


@pytest.mark.parametrize("share", [-0.1, 50, "half", True, float("nan")])
def test_a_bad_share_is_refused(share):
    with pytest.raises(ValueError, match="max_overlap must be a share from 0 to 1"):
        cb.worst_closures(nx.path_graph(4), max_overlap=share)


def test_the_command_lists_one_edge_of_a_chain(run):
    Path("trips.csv").write_text("source,target,trips\na,d,10\nd,e,1\n")
    line = "worst-closures path.csv --both-ways --demand trips.csv --edges --by stranded --top 2"
    rows = run(f"{line} --max-overlap 0.5 --format csv").out.splitlines()
    assert rows[1:] == ["a,b,10.0,10.0,0.0", "d,e,1.0,1.0,0.0"]
    refusal = run(f"{line} --max-overlap 0.5 --size 2", 1).err
    assert "--max-overlap is for single closures, and does not go with --size 2" in refusal
