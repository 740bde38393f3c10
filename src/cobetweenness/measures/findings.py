"""What only co-betweenness shows: the pairs that lie apart, and the corridors."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import named, option
from ..adapters.labels import Labels
from ..adapters.precision import as_meant
from ..engine.corridors import CorridorSearch, Stretch
from ..engine.pairs import PairQuery
from ..results import Corridors, PairTable
from ..results.corridors import name_of
from ..results.pair_data import PairData, labels_at
from ..results.pair_table import data_of
from . import diagnostics
from .flows import find_unrouted
from .pairs import candidates_of_pairs
from .problem import Chosen, Options, ParallelEdges, Problem, Split


@with_shared_parameters
def pair_table(
    G: Any,
    count: int | None = 20,
    weight: Any = None,
    *,
    pairs: Iterable[Any] | None = None,
    edges: bool = False,
    min_distance: float | None = None,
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
) -> PairTable:
    """The strongest pairs, with how far apart they lie and in which order paths meet them.

    The very strongest pairs are mostly adjacent, and repeat the betweenness of the edge between
    them. `min_distance` leaves those out. The table's methods tell whether its pairs hold.

    Parameters
    ----------
    count : int or None, default 20
        How many pairs are listed. None lists every pair that shares a path.
    pairs : list of (u, v), optional
        List exactly these pairs, in this order, instead of the strongest. Each comes back with u
        as the one that paths meet first. A `PairTable` also passes on its `min_distance` and
        `nodes`, unless you give them.
    min_distance : number, optional
        List only the pairs that are at least this far apart, in the unit of the lengths. By hops,
        2 leaves out adjacent vertices, and 1 leaves out edges that adjoin.
    nodes : list of labels or mask, optional
        Look for the strongest pairs only among these vertices.
    ...

    Returns
    -------
    PairTable
        A row for each pair, the strongest first.

    See Also
    --------
    corridors : The pairs between which most distance is travelled.
    co_betweenness : The whole matrix.

    Notes
    -----
    It takes a few times as long as betweenness, O(nm), and about 500 MB besides the graph.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> table = cb.pair_table(cb.datasets.karate(), 1, min_distance=2)
    >>> table["u"][0], table["v"][0], float(table["distance"][0])
    (1, 34, 2.0)
    """
    count = None if count is None else checks.whole_number(count, "count", 0)
    earlier = data_of(pairs) if isinstance(pairs, PairTable) else None
    if min_distance is None:
        min_distance = earlier.query.min_distance if earlier else 0
    least = as_meant([min_distance], np.array([checks.limit(min_distance, "min_distance")]))[0]
    if least == math.inf:
        raise ValueError(f"{named('min_distance')} must be finite")
    problem = Problem(G, weight, Options.among(locals()), checks.flag(edges, "edges"))
    problem.refuse_turns_of_vertices()
    _warn_of_lost_trips(problem)
    if nodes is None and earlier and earlier.query.chosen is not None:
        nodes = [x for x in labels_at(earlier.labels, earlier.query.chosen) if x in problem.labels]
    chosen = None if nodes is None else np.sort(candidates_of_pairs(problem, nodes))
    if pairs is None and chosen is not None and len(chosen) < 2:
        raise ValueError(
            f"{named('nodes')} needs at least two vertices, since both of a pair must be among "
            "them; partners gives the pairs of one vertex"
        )
    traffic = problem.traffic._replace(demand=problem.given_demand).detached()
    data = PairData(
        problem.drawn(problem.labels),
        PairQuery(problem.graph, traffic, problem.of_edges, count, float(least), chosen),
        problem.scale(),
        problem.sample_size,
        weight if isinstance(weight, str | bool) or callable(weight) else None,
        problem.n_jobs,
        problem.progress,
        are_named=pairs is not None,
    )
    return PairTable(data.measured(None if pairs is None else _positions(problem.labels, pairs)))


def _warn_of_lost_trips(problem: Problem) -> None:
    unrouted = find_unrouted(problem, problem.sweep)
    diagnostics.about_routing(problem.host, problem.traffic.demand, unrouted)


def _positions(labels: Labels, pairs: Any) -> np.ndarray:
    """The named pairs as an array [2, pair]. A `Pair` and a table's rows name pairs too."""
    if hasattr(pairs, "columns") and {"u", "v"} <= set(pairs.columns):
        pairs = zip(pairs["u"], pairs["v"], strict=True)
    if isinstance(pairs, str) or not isinstance(pairs, Iterable):
        raise TypeError(f"pairs must be a list of pairs (u, v), not {pairs!r}")
    found = []
    for pair in pairs:
        ends = (pair.u, pair.v) if hasattr(pair, "_fields") and hasattr(pair, "u") else pair
        if not isinstance(ends, tuple | list | np.ndarray) or len(ends) != 2:
            raise TypeError(f"pairs must be a list of pairs (u, v), but it holds {pair!r}")
        found.append([labels.find(label, " in pairs") for label in ends])
        if found[-1][0] == found[-1][1]:
            raise ValueError(f"pairs holds {pair!r}, which names one {labels.kind} twice")
    return np.array(found, int).reshape(-1, 2).T


@with_shared_parameters
def corridors(
    G: Any,
    count: int = 10,
    weight: Any = None,
    *,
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
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Corridors:
    """The stretches on which most distance is travelled from end to end.

    A path that meets u and then v rides the whole stretch between them. So that load times the
    distance says where an express line, a cycle route or a bypass would serve most. The first
    corridor is the pair with most such travel, and each next one has most among the pairs that
    share no edge with an earlier corridor.

    Parameters
    ----------
    ...

    Returns
    -------
    Corridors
        A sequence of `Corridor`. It is shorter than `count` if no further stretch carries traffic.

    See Also
    --------
    pair_table : The pairs that share most paths, whatever their distance.

    Notes
    -----
    The list is exact. It takes a few times as long as the matrix, and at most about 1 GB besides
    the graph. It refuses `turns`, `bend` and ``split="hops"``, under which the way between two
    vertices depends on the rest of the trip.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> first = cb.corridors(cb.datasets.karate(), 1)[0]
    >>> first.u, first.v, round(first.load, 1), first.length
    (1, 34, 53.1, 2.0)
    """
    count = checks.whole_number(count, "count", 0)
    problem = Problem(G, weight, Options.among(locals() | {"endpoints": True}))
    problem.refuse_mix("a search for corridors")
    if problem.graph.turns is not None or problem.graph.splits_at_hops:
        raise ValueError(
            f"corridors do not go with {named('turns')}, {named('bend')} or "
            f"{option('split', 'hops')}: the way between two vertices then depends on the trip"
        )
    _warn_of_lost_trips(problem)
    stretches, scale = list[Stretch](), problem.scale()
    with problem.runner() as runner:
        search = CorridorSearch(runner)
        while len(stretches) < count and (found := search.next()):
            stretches.append(found._replace(load=found.load * scale, travel=found.travel * scale))
    labels = problem.drawn(problem.edge_labels)
    names = [name_of(stretch, labels, problem.graph.lengths) for stretch in stretches]
    return Corridors(labels, stretches, search.total_travel * scale, names, problem.sample_size)
