"""Chosen rows, top pairs, samples and files, against the reference."""

import itertools
import shutil
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from cases import SIZES, arguments, assert_close, cases, compute, shared_case, to_igraph
from hypothesis import given, settings
from hypothesis import strategies as st

import cobetweenness as cb
from cobetweenness.engine import sweeps, top
from cobetweenness.measures import pairs


def choose(data, case, of_edges):
    size = len(case.edges) if of_edges else case.n
    chosen = data.draw(st.permutations(range(size)))[: data.draw(st.sampled_from([1, 3, 8, 50]))]
    return chosen, {"edges" if of_edges else "nodes": chosen}


@given(case=cases(), of_edges=st.booleans(), data=st.data())
def test_chosen_rows_come_in_the_order_given(kernel, monkeypatch, case, of_edges, data):
    monkeypatch.setattr(pairs, "_TABLE_BYTES", 0)
    monkeypatch.setattr(pairs.machine, "free_memory", lambda: 0)
    chosen, option = choose(data, case, of_edges)
    result = compute(case, of_edges, **option)
    assert result.labels == chosen
    assert_close(result, case.matrix(of_edges)[chosen][:, chosen])


@given(case=cases(), of_edges=st.booleans(), count=st.sampled_from([1, 2, 5, 40, 10**12]))
def test_top_pairs_are_exact_with_ties_in_label_order(monkeypatch, case, of_edges, count):
    monkeypatch.setattr(top, "_FIRST_ROWS", 2)
    monkeypatch.setattr(top, "_BYTES", 8000)
    matrix = np.triu(case.matrix(of_edges), 1)
    expected = sorted(zip(*matrix.nonzero(), strict=True), key=lambda p: -round(matrix[p], 9))
    found = cb.top_pairs(to_igraph(case), count, edges=of_edges, **arguments(case, of_edges))
    for ranked in (found, compute(case, of_edges).top(count)):
        assert [pair[:2] for pair in ranked] == expected[:count]
        assert_close([pair.value for pair in ranked], [matrix[p] for p in expected[:count]])


def test_top_pairs_where_the_bound_prunes_nothing():
    torus = nx.grid_2d_graph(36, 36, periodic=True)
    found, expected = cb.top_pairs(torus, 25), cb.co_betweenness(torus).top(25)
    assert [pair[:2] for pair in found] == [pair[:2] for pair in expected]


class Drawing(np.random.Generator):
    """A generator that draws the sample it is told to."""

    def __init__(self, sample):
        super().__init__(np.random.PCG64(0))
        self.sample = list(sample)

    def choice(self, population, k, replace):
        return self.sample


@given(case=cases([3, 5, 6], ("endpoints", "targets", "demand")), of_edges=st.booleans())
def test_the_mean_over_all_samples_is_exact(case, of_edges):
    samples = list(itertools.combinations(range(case.n), 2))
    results = [compute(case, of_edges, k=2, seed=Drawing(sample)) for sample in samples]
    assert all(result.is_estimate for result in results)
    assert_close(np.mean(results, axis=0), case.matrix(of_edges))
    assert np.array_equal(compute(case, of_edges, k=case.n), compute(case, of_edges))
    assert not compute(case, of_edges, k=case.n).is_estimate


@given(
    case=cases([*SIZES[4:18], 70], ("endpoints", "cutoff", "targets", "demand")),
    of_edges=st.booleans(),
    data=st.data(),
)
def test_standard_errors_are_those_of_the_sources_parts(kernel, case, of_edges, data):
    chosen, option = choose(data, case, of_edges)
    sample = data.draw(st.permutations(range(case.n)))[:3]
    result = compute(case, of_edges, k=3, seed=Drawing(sample), **option)
    alone = (replace(case, options=case.options | {"sources": {s}}) for s in sample)
    parts = np.array([one.matrix(of_edges)[chosen][:, chosen] for one in alone]) * case.n
    assert_close(result, parts.mean(axis=0))
    expected = np.sqrt(parts.var(axis=0, ddof=1) / 3 * (1 - 3 / case.n))
    assert_close(result.standard_error + 1, expected + 1, 1e-5)


def test_sampled_top_pairs_are_those_of_the_sampled_matrix():
    graph, options = nx.barabasi_albert_graph(1500, 2, seed=1), {"k": 40, "seed": 7}
    found, expected = cb.top_pairs(graph, **options), cb.co_betweenness(graph, **options).top()
    assert found == [(u, v, pytest.approx(value)) for u, v, value in expected]


def test_two_standard_errors_cover_the_strong_pairs():
    graph = to_igraph(shared_case("pgp.csv.gz"))
    strong = cb.top_pairs(graph, 50)
    nodes = sorted({v for pair in strong for v in pair[:2]})
    covered = []
    for seed in range(20):
        result = cb.co_betweenness(graph, nodes=nodes, k=1000, seed=seed)
        errors = result.standard_error
        covered += [
            abs(result[u, v] - exact) <= 2 * errors[nodes.index(u), nodes.index(v)]
            for u, v, exact in strong
        ]
    print(f"coverage: {np.mean(covered):.3f}")
    assert 0.90 <= np.mean(covered) <= 0.99


@settings(max_examples=25)
@given(case=cases(), of_edges=st.booleans(), dtype=st.sampled_from([np.float64, np.float32]))
def test_out_is_filled(tmp_path, case, of_edges, dtype):
    expected, path = case.matrix(of_edges), tmp_path / "matrix.npy"
    result = compute(case, of_edges, out=path, dtype=dtype)
    assert np.load(path).dtype == dtype
    assert_close(np.load(path), expected, 1e-6)
    assert result.to_scipy().nnz == np.count_nonzero(expected)
    assert [file.name for file in tmp_path.iterdir()] == ["matrix.npy"]
    for out in (np.lib.format.open_memmap(path), np.empty(expected.shape, dtype, order="F")):
        out[:] = np.nan
        assert compute(case, of_edges, out=out).matrix is out
        assert_close(out, expected, 1e-6)


def test_a_file_written_in_several_panels_equals_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(sweeps, "_PANEL_BYTES", 0)
    graph = nx.watts_strogatz_graph(2200, 4, 0.1, seed=1)
    on_disk, in_memory = cb.co_betweenness(graph, out=tmp_path / "m.npy"), cb.co_betweenness(graph)
    assert np.array_equal(on_disk, in_memory)
    assert on_disk.conditional().top(20) == in_memory.conditional().top(20)


@pytest.mark.parametrize("existing", [False, True])
def test_an_interrupted_run_leaves_the_path_as_it_was(tmp_path, monkeypatch, existing):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(sweeps.Network, "finish_loads", interrupt)
    if existing:
        (tmp_path / "m.npy").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        cb.co_betweenness(nx.path_graph(100), out=tmp_path / "m.npy")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"] * existing


def test_too_little_disk_is_refused(tmp_path, monkeypatch):
    usage = shutil.disk_usage(tmp_path)._replace(free=1_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    with pytest.raises(OSError, match=r"needs 8\.0 MB, but only 1\.0 MB"):
        cb.co_betweenness(nx.path_graph(1000), out=tmp_path / "m.npy")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("out", "error", "message"),
    [
        (np.ones((3, 4)), ValueError, r"shape \(3, 3\)"),
        (np.ones((3, 3), int), TypeError, "float64 or float32"),
        (np.ones((3, 6))[:, ::2], ValueError, "contiguous"),
        (np.broadcast_to(1.0, (3, 3)), ValueError, "read-only"),
        ([[1]], TypeError, "array or a .npy path"),
        ("matrix.csv", ValueError, "must end in .npy"),
        ("no/such/folder.npy", FileNotFoundError, "cannot write"),
    ],
)
def test_a_bad_out_is_refused_untouched(out, error, message):
    with pytest.raises(error, match=message):
        cb.co_betweenness(nx.path_graph(3), out=out)
    assert isinstance(out, str) or np.all(out)


def test_out_may_not_be_an_input():
    matrix = np.ones((3, 3))
    for inputs in ({"G": matrix}, {"G": nx.path_graph(3), "demand": matrix}):
        with pytest.raises(ValueError, match="shares memory"):
            cb.co_betweenness(**inputs, out=matrix)
    assert matrix.all()
