"""The co-betweenness matrix of vertices or edges, and its largest pairs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import option, warn
from ..engine import machine, memory, routers, top
from ..engine.inputs import Floats, Indices, Matrix
from ..engine.matrix import fill_matrix
from ..engine.matrix_parts import open_parts
from ..engine.network import Network
from ..engine.ranking import Ranking
from ..engine.runner import Runner
from ..engine.sampling import SamplingVariance
from ..engine.sparse import is_mostly_zeros, sparse_matrix
from ..engine.traffic import Dense
from ..results import CoBetweenness, Pair
from ..results.entries import Entries, Routing, SparseEntries
from . import storage
from .problem import Chosen, Options, ParallelEdges, Problem, Split

_TABLE_BYTES = 64 << 20


@with_shared_parameters
def co_betweenness(
    G: Any,
    weight: Any = None,
    *,
    nodes: Chosen = None,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    sparse: bool | Literal["auto"] = False,
    dtype: Any = np.float64,
    out: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> CoBetweenness:
    """How many shortest paths pass through each two vertices together.

    C(u,v) = Σ σ_st(u,v) / σ_st over the pairs s, t other than u and v, where σ_st counts
    the shortest paths from s to t and σ_st(u,v) those that meet both u and v. The diagonal
    is the betweenness. In an undirected graph each unordered pair counts once.

    Parameters
    ----------
    nodes : list of labels or mask, optional
        Compute only these rows and columns, in this order.
    ...

    Returns
    -------
    CoBetweenness
        The symmetric matrix, with its labels.

    See Also
    --------
    edge_co_betweenness : The same for edges.
    top_pairs : The largest entries, without the matrix.
    flows : One row, without the matrix.

    Notes
    -----
    For n vertices and m edges it takes O(nm) time, times a logarithm with lengths, and 8n² bytes.

    References
    ----------
    E. D. Kolaczyk, D. B. Chua and M. Barthélemy, "Group betweenness and co-betweenness",
    Social Networks 31 (2009) 190–203.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> result = cb.co_betweenness(cb.datasets.karate())
    >>> round(result[1, 32], 3)
    51.345
    """
    return matrix_of(
        Problem(G, weight, Options.among(locals())), nodes, sparse, dtype, out, [G, weight, demand]
    )


@with_shared_parameters
def edge_co_betweenness(
    G: Any,
    weight: Any = None,
    *,
    edges: Chosen = None,
    directed: bool | None = None,
    normalized: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    sparse: bool | Literal["auto"] = False,
    dtype: Any = np.float64,
    out: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> CoBetweenness:
    """How many shortest paths use each two edges together.

    C(e,f) = Σ σ_st(e,f) / σ_st over all pairs s ≠ t. With a `demand`, the diagonal is the
    load on each link, and C(e,f) the traffic that two links share.

    Parameters
    ----------
    edges : list of labels or mask, optional
        Compute only these rows and columns, in this order.
    ...

    Returns
    -------
    CoBetweenness
        The symmetric matrix, with the edges as its labels.

    See Also
    --------
    co_betweenness : The same for vertices.
    flows : One row, without the matrix.

    Notes
    -----
    For m edges it takes O(m²) time, times a logarithm with lengths, and 8m² bytes.

    References
    ----------
    E. D. Kolaczyk, D. B. Chua and M. Barthélemy, "Group betweenness and co-betweenness",
    Social Networks 31 (2009) 190–203.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> result = cb.edge_co_betweenness(cb.datasets.karate())
    >>> round(result[(1, 32), (32, 26)], 3)
    15.028
    """
    problem = Problem(G, weight, Options.among(locals(), without=("endpoints",)), of_edges=True)
    return matrix_of(problem, edges, sparse, dtype, out, [G, weight, demand])


def matrix_of(
    problem: Problem,
    labels: Chosen = None,
    sparse: Any = False,
    dtype: Any = np.float64,
    out: Any = None,
    inputs: Sequence[Any] = (),
) -> CoBetweenness:
    """The matrix of a problem. `out` may share no memory with the `inputs`."""
    if isinstance(sparse, str):
        if sparse != "auto":
            raise TypeError(f"sparse must be True, False or 'auto', not {sparse!r}")
        sparse = labels is None and out is None and is_better_sparse(problem)
        try:
            return matrix_of(problem, labels, sparse, dtype, out, inputs)
        except MemoryError:
            if sparse or out is not None or not problem.has_few_paths:
                raise
        sparse = True
    chosen, variance = problem.choose(labels), None
    if checks.flag(sparse, "sparse"):
        if out is not None:
            raise ValueError("sparse=True does not go with out=; save .matrix with scipy.sparse")
        if problem.sample is not None and chosen is not None:
            warn("with sparse=True there are no standard errors")
        matrix, diagonal = problem.add_up(
            lambda own: _sparse(own, chosen, storage.float_type(dtype))
        )
    else:
        size, variance = problem.size if chosen is None else len(chosen), _variance(problem, chosen)
        with storage.zeros(out, size, dtype, inputs) as stored:
            diagonal = _fill_sum(problem, chosen, stored.matrix, variance, is_fresh=out is None)
        matrix = out if isinstance(out, np.ndarray) else stored.matrix
    entries = (SparseEntries if sparse else Entries)(
        matrix,
        problem.described(chosen),
        diagonal.astype(matrix.dtype, copy=False),
        problem.sample_size,
        routing=_routing(problem),
    )
    factor = problem.scale() * (1 if problem.graph.directed else 0.5)
    return CoBetweenness(
        entries, None if variance is None else variance.standard_error(matrix, factor)
    )


def _routing(problem: Problem) -> Routing | None:
    """What a picture needs to tell upstream from downstream. A dense demand is not kept."""
    if not (problem.of_edges and problem.graph.directed):
        return None
    if isinstance(problem.traffic.demand, Dense) or problem.graph.mix is not None:
        return None
    return Routing(problem.graph, problem.traffic, problem.scale(), problem.n_jobs)


def _fill_sum(
    problem: Problem,
    chosen: Indices | None,
    out: Matrix,
    variance: SamplingVariance | None,
    is_fresh: bool,
) -> Floats:
    """`_fill` for any problem. The first set of a mix goes to `out`, and the others to a spare."""
    if problem.graph.mix is not None and len(problem.graph.mix.shares) > 1:
        advice = "That is for two matrices; the pair table and flows need no matrix."
        memory.require(len(out), len(out), out.itemsize * (1 + is_fresh), "matrix of a mix", advice)
    unused = [out]

    def compute(own: Problem) -> tuple[Matrix, Floats]:
        matrix = unused.pop() if unused else memory.new_matrix(len(out), out.dtype)
        return matrix, _fill(own, chosen, matrix, variance, is_fresh)

    return problem.add_up(compute)[1]


def _fill(
    problem: Problem,
    chosen: Indices | None,
    out: Matrix,
    variance: SamplingVariance | None,
    is_fresh: bool,
) -> Floats:
    """Write the matrix to `out`, and return its diagonal."""
    if problem.graph.splits_at_hops:
        for i, values in _rows_per_hop(problem, chosen):
            out[i, : i + 1] = out[: i + 1, i] = values
        return np.array(out.diagonal())
    with problem.runner(fold=variance is None) as runner:
        table_bytes = _TABLE_BYTES + (0.2 * out.nbytes if is_fresh else 0)
        if variance is not None:
            table_bytes = math.inf  # it needs the whole table, and has checked that it fits
        elif chosen is not None and len(chosen) * problem.graph.n * 8 > table_bytes:
            table_bytes = max(table_bytes, machine.free_memory() / 2)
        return fill_matrix(runner, chosen, out, table_bytes, problem.scale(), variance)


def _sparse(problem: Problem, chosen: Indices | None, dtype: Any) -> tuple[Any, Floats]:
    from scipy import sparse

    if problem.graph.splits_at_hops:
        size = problem.size if chosen is None else len(chosen)
        lower = sparse.lil_array((size, size))
        for i, values in _rows_per_hop(problem, chosen):
            lower[i, values.nonzero()[0]] = values[values > 0]
        matrix, diagonal = sparse.csr_array(lower + sparse.tril(lower, -1).T), lower.diagonal()
    else:
        with problem.runner() as runner:
            matrix, diagonal = sparse_matrix(runner, chosen, problem.scale())
    return matrix.astype(dtype, copy=False), diagonal


def _rows_per_hop(problem: Problem, chosen: Indices | None) -> Iterator[tuple[int, Floats]]:
    items = np.arange(problem.size, dtype=np.int32) if chosen is None else chosen
    rows = routers.lower_rows(
        problem.graph, problem.traffic, problem.of_edges, items, problem.n_jobs, problem.progress
    )
    return ((i, values * problem.scale()) for i, values in rows)


def is_better_sparse(problem: Problem) -> bool:
    """Whether the whole matrix is better kept sparse: it is mostly zeros, and the rest fits."""
    if problem.graph.splits_at_hops:
        return False
    graph = problem.graph._replace(mix=None)  # a mix's mean lengths reach about as far
    problem.refuse_turns_of_vertices()
    with Runner(
        Network(graph, problem.traffic, of_edges=problem.of_edges), problem.n_jobs, False
    ) as runner:
        return is_mostly_zeros(runner)


def _variance(problem: Problem, chosen: Indices | None) -> SamplingVariance | None:
    graph = problem.graph
    if problem.sample is None or chosen is None:
        return None
    if graph.mix is not None:
        warn("with a mix of routes there are no standard errors")
    elif graph.splits_at_hops:
        warn(f"with {option('split', 'hops')} there are no standard errors")
    elif graph.turns is not None and not graph.directed:
        warn("with bend, standard errors need a directed graph; there are none")
    else:
        return SamplingVariance(len(chosen), *problem.sample)
    return None


@with_shared_parameters
def top_pairs(
    G: Any,
    count: int = 10,
    weight: Any = None,
    *,
    edges: bool = False,
    nodes: Chosen = None,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> list[Pair]:
    """The pairs with the largest co-betweenness, without the matrix.

    The same as ``co_betweenness(G).top(count)``, or with ``edges=True`` as
    ``edge_co_betweenness(G).top(count)``.

    Parameters
    ----------
    nodes : list of labels or mask, optional
        Only the pairs among these. Neither this nor `endpoints` goes with ``edges=True``.
    ...

    Returns
    -------
    list of Pair
        The largest first. Pairs that share no path are left out.

    See Also
    --------
    co_betweenness : The whole matrix.

    Notes
    -----
    It takes a few times as long as betweenness, O(nm), and about 500 MB besides the graph.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.top_pairs(cb.datasets.abilene(), 1, "weight")
    [Pair(u='Kansas City', v='Indianapolis', value=15.0)]
    """
    count = checks.whole_number(count, "count", 0)
    problem = Problem(G, weight, Options.among(locals()), checks.flag(edges, "edges"))
    chosen = candidates_of_pairs(problem, nodes)
    problem.refuse_split()
    problem.refuse_turns_of_vertices()
    how = problem.of_edges, problem.n_jobs, problem.progress
    with open_parts(problem.graph, problem.traffic, *how) as parts:
        return name_pairs(problem, chosen, top.top_pairs(parts, count, chosen))


def candidates_of_pairs(problem: Problem, nodes: Chosen) -> Indices:
    if problem.of_edges and nodes is not None:
        raise ValueError("nodes= chooses vertices, so it cannot go with edges=True")
    chosen = problem.choose(nodes)
    return np.arange(problem.size, dtype=np.int32) if chosen is None else chosen


def name_pairs(problem: Problem, chosen: Indices, ranking: Ranking) -> list[Pair]:
    names, scale = problem.labels.names, problem.scale()
    return [Pair(names[chosen[u]], names[chosen[v]], value * scale) for u, v, value in ranking]
