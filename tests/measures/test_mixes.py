"""Every measure of a mix is the weighted sum over its sets, by listing every path."""

import pickle
import random
import tracemalloc
from dataclasses import replace
from itertools import combinations

import dask
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import LENGTHS, arguments, assert_close, cases, random_case, to_igraph
from findings import gaps, ordered_loads
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import cobetweenness as cb
from cobetweenness import distributed
from cobetweenness.engine import top

SHARES = [0.5, 0.2, 0.3]


class Mixed:
    """A case with three sets of lengths, of which the first is its own."""

    def __init__(self, case):
        rng = random.Random(len(case.edges))
        others = [[rng.choice(palette) for _ in case.edges] for palette in LENGTHS[2:4]]
        self.cases = [case, *(replace(case, lengths=lengths) for lengths in others)]
        self.graph, mix = to_igraph(case), cb.Mix([x.lengths for x in self.cases], [5, 2, 3])
        self.options = arguments(case) | {"weight": mix}
        self.of_edges = arguments(case, of_edges=True) | {"weight": mix}

    def sum(self, value_of):
        return sum(
            x * np.array(value_of(own), float) for x, own in zip(SHARES, self.cases, strict=True)
        )


@settings(max_examples=25)
@given(cases([2, 5, 8, 12, 33]), st.sampled_from(["paths", "hops"]), st.booleans())
def test_matrices_flows_and_partners(case, split, sparse):
    mixed = Mixed(replace(case, options=case.options | {"split": split}))
    graph, vertices = mixed.graph, mixed.sum(lambda x: x.matrix())
    edges = mixed.sum(lambda x: x.matrix(of_edges=True))
    assert_close(cb.co_betweenness(graph, sparse=sparse, **mixed.options), vertices)
    assert_close(cb.edge_co_betweenness(graph, sparse=sparse, **mixed.of_edges), edges)
    assert_close(cb.flows(graph, **mixed.options).edges, edges.diagonal())
    assert_close(cb.partners(graph, 1, **mixed.options), vertices[1])
    for trips in (False, True):
        found = cb.flows(graph, through=[1], trips=trips, **mixed.options)
        assert_close(found.vertices, vertices[1])
        assert pickle.loads(pickle.dumps(found)).trips().sum() == approx(vertices[1, 1])


@pytest.mark.parametrize("seed", range(6))
def test_pairs_and_groups_on_graphs_large_enough_for_the_shortcuts(seed, monkeypatch):
    monkeypatch.setattr(top, "_FIRST_ROWS", 4)
    options = [["no_through"], ["demand", "endpoints"], ["cutoff"]][seed % 3]
    mixed = Mixed(random_case(seed, 70, [1, 2, 3], options, directed=seed > 2))
    graph, matrix = mixed.graph, mixed.sum(lambda x: x.matrix())
    strongest = np.sort(np.triu(matrix, 1), axis=None)[:-6:-1]
    assert [x.value for x in cb.top_pairs(graph, 5, **mixed.options)] == approx(
        strongest[strongest > 0]
    )

    table = cb.pair_table(graph, 5, **mixed.options)
    loads = [ordered_loads(own) for own in mixed.cases]
    gap = gaps(replace(mixed.cases[0], lengths=mixed.sum(lambda x: x.lengths).tolist()), False)
    assert table["value"] == approx(strongest[strongest > 0])
    for row in table.to_pandas().itertuples():
        first = sum(x * own.get((row.u, row.v), 0) for x, own in zip(SHARES, loads, strict=True))
        expected = first / row.value, matrix[row.u, row.u], gap(row.u, row.v)
        assert (row.u_first, row.betweenness_u, row.distance) == approx(expected)

    group = cb.best_group(graph, 2, **mixed.options)
    assert group.gains[0] == approx(matrix.diagonal().max())
    assert group.value == approx(mixed.sum(lambda x: x.group(group.nodes, any)))
    for measure, rule in ((cb.group_betweenness, any), (cb.set_co_betweenness, all)):
        expected = mixed.sum(lambda x, rule=rule: x.group(group.nodes, rule))
        assert measure(graph, group.nodes, **mixed.options) == approx(expected)
    of_edges = cb.best_group(graph, 1, edges=True, **mixed.of_edges)
    assert of_edges.value == approx(mixed.sum(lambda x: x.matrix(True).diagonal()).max())


def harm(case, closed):
    """Stranded and extra, and the change in load on each edge."""
    after = replace(case, without=set(closed))

    def by_pair(own):
        found = {}
        for path, edges, weight in own.paths:
            length = sum(own.lengths[e] for e in edges)
            found[path[0], path[-1]] = found.get((path[0], path[-1]), (0,))[0] + weight, length
        return found

    old, new = by_pair(case), by_pair(after)
    stranded = sum(load for pair, (load, _) in old.items() if pair not in new)
    extra = sum(
        load * (new[pair][1] - length) for pair, (load, length) in old.items() if pair in new
    )
    return [stranded, extra, *(after.matrix(True).diagonal() - case.matrix(True).diagonal())]


@pytest.mark.parametrize("seed", range(4))
def test_closures(seed):
    mixed = Mixed(random_case(seed, 7, [1, 2], ["demand"][: seed % 2], directed=seed > 1))
    found, expected = (
        cb.reroute(mixed.graph, closed_edges=[0, 1], **mixed.options),
        mixed.sum(lambda x: harm(x, [0, 1])),
    )
    assert [found.stranded, found.extra, *found.edges.values()] == approx(expected, abs=1e-9)
    assert sum(x[2] * x[3] for x in found.delays() if x[3] < np.inf) == approx(found.extra)
    for size in (1, 2):
        each = {c: mixed.sum(lambda x, c=c: harm(x, c)[:2]) for c in combinations(range(5), size)}
        worst = cb.worst_closures(
            mixed.graph, 3, size=size, edges=True, candidates=range(5), **mixed.options
        )
        assert [x.extra for x in worst] == approx(
            sorted((x[1] for x in each.values()), reverse=True)[:3]
        )
        assert [x.stranded for x in worst] == approx([each[tuple(x.members)][0] for x in worst])


def test_noise_gives_the_share_that_its_distribution_says():
    """A route of 1.1 beats one of 1 if N(0, 2 × 0.1²) exceeds ln 1.1, which it does in 25%."""
    twins = igraph.Graph([(0, 1), (0, 1)], directed=True)
    mix = cb.Mix.noisy([1, 1.1], 0.1, 1000, seed=3)
    loads = cb.flows(twins, mix).edges
    assert loads[1] == approx(0.25, abs=0.04) and loads[0] + loads[1] == approx(1)
    assert len(pickle.dumps(mix)) < 9000  # the shares, and no lengths


def test_a_noisy_mix_draws_the_same_sets_in_every_call_and_after_pickling():
    grid, mix = nx.grid_2d_graph(4, 4), cb.Mix.noisy(None, draws=3)
    loads = np.asarray(cb.flows(grid, mix).edges)
    assert_close(cb.edge_co_betweenness(grid, pickle.loads(pickle.dumps(mix))).betweenness, loads)
    assert not np.allclose(cb.flows(grid, cb.Mix.noisy(None, draws=3)).edges, loads)
    assert "routes by hops with 5% noise, in 3 draws" in repr(cb.flows(grid, mix))


@pytest.mark.parametrize("host", ["frame", "networkx", "matrix"])
def test_every_host(host):
    frame = pd.DataFrame(
        {"from": [0, 0, 2], "to": [1, 2, 1], "km": [9, 6, 6], "minutes": [30, 5, 5]}
    )
    graph = nx.from_pandas_edgelist(frame, "from", "to", True, nx.DiGraph)
    graph, weights = {
        "frame": (frame, ["minutes", frame["km"]]),
        "networkx": (graph, [lambda u, v, data: data["minutes"], "km"]),
        "matrix": (nx.to_numpy_array(graph, weight="minutes"), [True, None]),
    }[host]
    assert cb.flows(graph, cb.Mix(weights, [7, 3]), directed=True).vertices[2] == approx(0.7)


def test_a_matrix_of_a_mix_takes_the_memory_of_two(tmp_path):
    path, mix = igraph.Graph.Ring(1200, circular=False), cb.Mix.noisy(None, draws=4, seed=0)

    def peak(weight):
        tracemalloc.start()
        cb.co_betweenness(path, weight, n_jobs=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(mix) < peak([1.5] * 1199) + 1.2 * 8 * 1200**2
    assert_close(
        cb.co_betweenness(path, mix, out=tmp_path / "m.npy"), cb.co_betweenness(path).matrix
    )


def test_on_dask_a_mix_works_or_is_refused():
    club, mix = cb.datasets.karate(), cb.Mix.noisy(None, draws=2, seed=0)
    with dask.config.set(scheduler="synchronous"):
        assert_close(distributed.flows(club, mix).edges, np.asarray(cb.flows(club, mix).edges))
        assert distributed.worst_closures(club, 1, mix)[0].extra == approx(
            cb.worst_closures(club, 1, mix)[0].extra
        )
    for measure in (
        distributed.co_betweenness,
        distributed.edge_co_betweenness,
        distributed.top_pairs,
    ):
        with pytest.raises(ValueError, match="on Dask does not go with a mix"):
            measure(club, weight=mix)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda G, mix: cb.corridors(G, 1, mix), "corridors does not go with a mix"),
        (lambda G, mix: cb.best_group(G, 1, mix, exact=True), "exact=True does not go with a mix"),
        (lambda G, mix: cb.pair_table(G, 1, mix).stability(), "stability does not go"),
        (lambda G, mix: cb.pair_table(G, 1, mix).significance(), "significance does not go"),
        (lambda G, mix: cb.Mix("km"), "weights must be a list"),
        (lambda G, mix: cb.Mix([mix]), "no other mix"),
        (lambda G, mix: cb.Mix(["a", "b"], [1]), "shares needs a number for each"),
        (lambda G, mix: cb.Mix(["a", "b"], [2, -1]), "in shares, number 2 is -1"),
        (lambda G, mix: cb.Mix.noisy("a", noise=-1), "noise must be"),
        (lambda G, mix: cb.Mix.noisy("a", draws=0), "draws must be"),
        (lambda G, mix: cb.flows(G, cb.Mix([None, "km"], [1, 0])), "attribute 'km'"),
    ],
)
def test_refusals(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(nx.path_graph(5), cb.Mix.noisy(None))


@pytest.mark.parametrize("split", ["paths", "hops"])
@pytest.mark.parametrize("lengths", [[0.1, 0.2, 0.3], [0.3, 0.2, 0.1]])
def test_a_step_decay_ends_at_the_same_place_from_either_side(split, lengths):
    rule = cb.Gravity([10, 0, 0, 0], [0, 0, 1, 1], lambda d: d <= 0.6, constrained=True)
    for weight in (lengths, cb.Mix([lengths, lengths])):
        found = cb.flows(nx.path_graph(4, nx.DiGraph), weight, demand=rule, split=split)
        assert list(found.edges.values()) == approx([10, 10, 5])
