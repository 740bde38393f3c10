"""Whether the pairs of a table hold: under small changes, against chance, and in another graph."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.formatting import count, number, percent
from .._utils.messages import named, option, warn
from ..adapters import adapt, rewiring
from ..adapters.labels import EdgeLabels
from ..adapters.matching import positions_in
from ..engine import perturbing
from ..engine.inputs import EdgeList
from ..engine.pairs import PairSearch
from ..engine.progress import Progress
from .pair_data import COMPARED_WITH, SIGNIFICANT, PairData

_TIE = 1 - 1e-12  # values that differ by less are equally strong


def stability(data: PairData, drop: Any, add: Any, noise: Any, runs: Any, seed: Any) -> PairData:
    _refuse_mix(data, "stability")
    drop, add = checks.between(drop, "drop", 0, 1), checks.between(add, "add", 0, 100)
    noise, runs = checks.between(noise, "noise", 0, 10), checks.whole_number(runs, "runs", 1)
    query, random, n_edges = data.query, checks.generator(seed), len(data.query.graph.tails)
    if add and query.graph.turns is not None and query.graph.turns.bend:
        raise ValueError(
            f"{named('add')} does not go with {named('bend')}: new edges have no shape"
        )
    if not (round(drop * n_edges) or round(add * n_edges) or noise):
        raise ValueError(
            f"no run would change any of the {n_edges:,} edges; raise {named('drop')}, "
            f"{named('add')} or {named('noise')}"
        )
    is_known = _are_known(data.positions)
    pairs, values, in_top = data.positions[:, is_known], [], []
    with Progress(data.progress, "runs") as progress:
        progress.expect(runs)
        for _ in range(runs):
            graph = perturbing.with_edges_changed(query.graph, drop, add, random)
            changed = query._replace(graph=perturbing.with_noise(graph, noise, random))
            with PairSearch.running(changed, data.n_jobs, False, False, graph) as search:
                ranking, loads = search.search(query.count or 0, pairs)
                values.append(loads.sum(axis=1))
                is_strong = (values[-1] > 0) & (values[-1] >= ranking.floor)
                in_top.append(is_strong & search.are_apart(*pairs) & (query.count != 0))
            progress.advance(1)
    low, high = np.percentile(values, [5, 95], axis=0) * data.scale if len(pairs[0]) else pairs
    changes = [
        f"{percent(drop)} of the edges dropped" * bool(drop),
        f"{percent(add)} more edges added" * bool(add),
        f"noise of {number(noise)} in the lengths" * bool(noise),
    ]
    remark = f"{count(runs, 'runs')} with {' and '.join(filter(None, changes))}"
    columns = _spread(is_known, low=low, high=high, in_top=np.mean(in_top, axis=0))
    return data.with_columns("stability", remark, **columns)


def significance(data: PairData, runs: Any, null: Any, seed: Any) -> PairData:
    _refuse_mix(data, "significance")
    runs, query = checks.whole_number(runs, "runs", 1), data.query
    if query.graph.turns is not None:
        raise ValueError(
            f"significance does not go with {named('turns')} or {named('bend')}, since other "
            "graphs have other turns"
        )
    graphs = rewiring.rewired(query.graph, runs, checks.generator(seed))
    if null is not None:
        if hasattr(null, "is_directed") or hasattr(null, "shape") or not isinstance(null, Iterable):
            raise TypeError(f"null must be a list of graphs, not {type(null).__name__}")
        runs = len(null) if isinstance(null, Sized) else runs
        graphs = (_in_our_order(data, graph) for graph in islice(null, runs))
    is_known = _are_known(data.positions)
    pairs, sums, strongest = data.positions[:, is_known], np.zeros(is_known.sum()), []
    with Progress(data.progress, "runs") as progress:
        progress.expect(runs)
        for graph in graphs:
            own = _same_edges(query.graph, graph)[pairs] if query.of_edges else pairs
            exists = _are_known(own) & (own[0] != own[1])
            with PairSearch.running(
                query._replace(graph=graph), data.n_jobs, False, False
            ) as search:
                ranking, loads = search.search(1, own[:, exists])
            sums[exists] += loads.sum(axis=1)
            strongest.append(ranking.pairs().values.max(initial=0) * data.scale)
            progress.advance(1)
    if not strongest:
        raise ValueError("null holds no graph")
    runs = len(strongest)
    if 1 / (1 + runs) > SIGNIFICANT:
        warn(
            f"with {count(runs, 'runs')} no p-value can be below {number(1 / (1 + runs))}; it "
            f"takes at least {round(1 / SIGNIFICANT) - 1} to reach {SIGNIFICANT}"
        )
    n_weaker = np.sort(strongest).searchsorted(data.columns["value"][is_known] * _TIE)
    expected, p_value = sums / runs * data.scale, (1 + runs - n_weaker) / (1 + runs)
    kind = "random graphs of the same degrees" if null is None else "given graphs"
    columns = _spread(is_known, expected=expected, p_value=p_value)
    data = replace(data, rivals=np.array(strongest))
    return data.with_columns("significance", f"tested against {runs:,} {kind}", **columns)


def _refuse_mix(data: PairData, method: str) -> None:
    if data.query.graph.mix is not None:
        raise ValueError(
            f"{method} does not go with a mix of routes, such as noise or an equilibrium"
        )


def _in_our_order(data: PairData, other: Any) -> EdgeList:
    """One of the caller's null graphs, with the vertices and the options of the table's graph."""
    graph, labels = data.query.graph, data.labels
    if graph.lengths is not None and data.weight is None:
        raise ValueError(
            "the graphs in null need lengths of their own; make the table with the name of an "
            "attribute as its weight"
        )
    host = adapt(other, graph.directed, data.weight)
    edges = host.edge_list(data.weight, graph.directed, "merge" if graph.merge_parallel else None)
    if edges.directed != graph.directed:
        raise ValueError("a graph in null is undirected, but the table's graph is directed")
    vertices = labels.vertices if isinstance(labels, EdgeLabels) else labels
    ours = positions_in(vertices, host.vertices, np.arange(edges.n)).astype(np.int32)
    if (ours < 0).any():
        raise ValueError(
            f"a graph in null has the vertex {host.vertices.names[int(ours.argmin())]!r}, which "
            "the table's graph lacks; give both the same labels"
        )
    return edges._replace(
        n=graph.n, tails=ours[edges.tails], heads=ours[edges.heads], is_zone=graph.is_zone,
        splits_at_hops=graph.splits_at_hops,
    )  # fmt: skip


def _same_edges(graph: EdgeList, other: EdgeList) -> np.ndarray:
    """For each edge of `graph`, an edge of `other` with the same ends, or -1."""
    ours, theirs = (perturbing.edge_codes(graph, x.tails, x.heads) for x in (graph, other))
    order = theirs.argsort(kind="stable")
    found = np.r_[order, -1][theirs[order].searchsorted(ours)]
    return np.where(np.r_[theirs, -1][found] == ours, found, -1)


def compare(data: PairData, other: PairData) -> PairData:
    if data.query.of_edges != other.query.of_edges:
        raise ValueError(
            f"one table has pairs of edges and the other of vertices; give both the same "
            f"{option('edges')}"
        )
    ways = zip(_how_measured(data), _how_measured(other), strict=True)
    if differences := [f"{first} against {second}" for first, second in ways if first != second]:
        warn(f"the two tables were measured differently: {'; '.join(differences)}")
    theirs = _are_known(other.positions).nonzero()[0]
    in_ours = _translated(other, data, other.positions[:, theirs])
    listed = set(map(frozenset, data.positions.T.tolist()))
    is_new = np.array([-1 in x or frozenset(x) not in listed for x in in_ours.T.tolist()], bool)
    theirs, in_ours = theirs[is_new], in_ours[:, is_new]

    is_known = _are_known(in_ours)
    measured = data.measured(in_ours[:, is_known])
    added = _spread(is_known, **{x: y for x, y in measured.columns.items() if x not in ("u", "v")})
    new_in_theirs, is_turned = other.positions[:, theirs], np.zeros(len(theirs), bool)
    is_turned[is_known] = measured.positions[0] != in_ours[0, is_known]
    new_in_theirs = np.where(is_turned, new_in_theirs[::-1], new_in_theirs)
    in_ours[:, is_known] = measured.positions
    for end in ("u", "v"):
        added[end] = other.columns[end][theirs]
        added[end][is_known] = measured.columns[end]
    nothing = np.full(len(theirs), np.nan)
    columns = {x: np.concatenate([y, added.get(x, nothing)]) for x, y in data.columns.items()}

    in_theirs = np.hstack([_translated(data, other, data.positions), new_in_theirs])
    is_there = _are_known(in_theirs)
    if len(is_there) and not (is_there & ~np.isnan(columns["value"])).any():
        warn("no listed pair is in both graphs; do they have the same labels?")
    there = other.measured(in_theirs[:, is_there])
    other_value = _spread(is_there, value=there.columns["value"])["value"]
    u_first = there.columns["u_first"]
    u_first = np.where(there.positions[0] == in_theirs[0, is_there], u_first, 1 - u_first)
    share, other_share = columns["value"] / data.total, other_value / other.total
    provenance = other.labels.provenance
    both = replace(data, positions=np.hstack([data.positions, in_ours]), columns=columns)
    return both.with_columns(
        "compare",
        COMPARED_WITH + ((provenance and provenance.source) or "another graph"),
        other_value=other_value, share=share, other_share=other_share, change=other_share - share,
        **_spread(is_there, other_u_first=u_first),
    )  # fmt: skip


def _how_measured(data: PairData) -> list[str]:
    """Words for each setting that changes what a value means, apart from the demand."""
    graph, traffic, description = data.query.graph, data.query.traffic, data.description
    provenance, bend = description.provenance, graph.turns and graph.turns.bend
    return [
        "directed" if graph.directed else "undirected",
        f"routes by {description.lengths}",
        "with endpoints" if traffic.endpoints else "without endpoints",
        "no cutoff" if traffic.cutoff is None else f"a cutoff of {traffic.cutoff:.12g}",
        "normalized" if provenance and "normalized" in provenance.options else "not normalized",
        "ties split at each hop" if graph.splits_at_hops else "ties split among paths",
        f"a bend of {bend:.12g}" if bend else "no bend",
    ]


def _are_known(pairs: np.ndarray) -> np.ndarray:
    """For each pair, whether the graph has both its items."""
    return np.asarray((pairs >= 0).all(axis=0))


def _translated(data: PairData, to: PairData, pairs: np.ndarray) -> np.ndarray:
    found = np.full(pairs.shape, -1)
    found[pairs >= 0] = positions_in(to.labels, data.labels, pairs[pairs >= 0])
    return found


def _spread(is_known: np.ndarray, **columns: Any) -> dict[str, Any]:
    """Columns for all rows, from those for the known ones; the others get NaN."""
    whole = {name: np.full(len(is_known), np.nan) for name in columns}
    for name, values in columns.items():
        whole[name][is_known] = values
    return whole
