"""The best group against brute force over all groups."""

import os
import pickle
import random
import signal
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from cases import arguments, cases, shared_case, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness.engine import best


def value_of(case, group, of_edges):
    if not of_edges:
        return float(case.group(group, any))
    return float(sum(x for _, edges, x in case.paths if not set(group).isdisjoint(edges)))


@settings(max_examples=2 * settings().max_examples)
@given(case=cases([4, 6, 8, 9, 10, 12]), of_edges=st.booleans(), seed=st.integers(0, 999))
def test_groups_against_brute_force(monkeypatch, case, of_edges, seed):
    rng, total = random.Random(seed), len(case.edges) if of_edges else case.n
    candidates = rng.sample(range(total), min(total, rng.choice([6, 9, 10])))
    size = min(len(candidates), rng.randint(1, 5))
    monkeypatch.setattr(best, "_FIRST_POOL", rng.choice([1, 99]))
    monkeypatch.setattr(best, "_POOL_PER_MEMBER", 1)
    optimum = max(value_of(case, group, of_edges) for group in combinations(candidates, size))
    options = {"candidates": candidates, "edges": of_edges, **arguments(case, of_edges)}
    for how in ({"exact": True}, {"exact": True, "time_limit": 0}, {}):
        group = cb.best_group(to_igraph(case), size, **how, **options)
        assert len(set(group.nodes) & set(candidates)) == size
        steps = [value_of(case, group.nodes[: i + 1], of_edges) for i in range(size)]
        assert np.cumsum(group.gains) == pytest.approx(steps, abs=1e-8)
        assert group.value - 1e-8 <= optimum <= group.upper_bound + 1e-8
        assert group.is_optimal or how != {"exact": True}
        assert not group.is_optimal or group.value == pytest.approx(optimum, abs=1e-8)


def test_a_group_unpacks_as_three_and_keeps_its_bound_when_pickled():
    group = pickle.loads(pickle.dumps(cb.best_group(nx.path_graph(5), 1, normalized=True)))
    nodes, value, _ = group
    assert (nodes, value, group.upper_bound, group.is_optimal) == ([2], 4 / 6, 4 / 6, True)
    assert (cb.Group([2], 4, [4]).upper_bound, cb.Group([2], 4, [4]).is_optimal) == (np.inf, False)
    with pytest.raises(ValueError, match="exact=True"):
        cb.best_group(nx.path_graph(5), 1, time_limit=1)


def test_progress_shows_the_gap_and_ctrl_c_stops_the_search(monkeypatch, capsys):
    torus, take, calls = nx.grid_2d_graph(9, 9, periodic=True), best.CandidatePool.take, []

    def interrupting(*arguments):
        calls.append(None)
        if len(calls) == 50:
            os.kill(os.getpid(), signal.SIGINT)
        return take(*arguments)

    monkeypatch.setattr(best.CandidatePool, "take", interrupting)
    with pytest.raises(KeyboardInterrupt):
        cb.best_group(torus, 12, exact=True, progress=True)
    assert "at most" in capsys.readouterr().err


def test_five_of_power_beat_the_greedy_five():
    group = cb.best_group(to_igraph(shared_case("power.csv.gz")), 5, endpoints=True, exact=True)
    assert round(group.value, 2) >= 8_989_174.66
    assert group.is_optimal


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.path_graph(5), {"C": [2], "normalized": False}),
        (nx.cycle_graph(7), {"endpoints": True}),
        (nx.cycle_graph(7), {"endpoints": True, "greedy": True}),
        (nx.cycle_graph(6, nx.DiGraph), {}),
    ],
)
def test_prominent_group_is_scaled_and_rounded_as_in_networkx(graph, options):
    value, group = nx.prominent_group(graph, 2, **options, backend="cobetweenness")
    assert value == nx.prominent_group(graph, 2, **options, backend="networkx")[0]
    assert isinstance(group, list)
    assert len(set(group) - set(options.get("C", []))) == 2


def test_prominent_group_of_karate():
    found = nx.prominent_group(nx.karate_club_graph(), 3, normalized=False, backend="cobetweenness")
    assert found[0] == 378.68
    with pytest.raises(nx.NodeNotFound):
        nx.prominent_group(nx.path_graph(3), 1, C=[9], backend="cobetweenness")
