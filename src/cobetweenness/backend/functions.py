"""NetworkX's betweenness functions, with its signatures, scaling and exceptions."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from ..adapters.networkx import NetworkXHost
from ..engine import sweeps
from ..engine.inputs import Floats
from ..measures import groups, pairs
from ..measures.problem import Options, Problem
from ..results import CoBetweenness
from .graph import Converted, host_of, read_lengths


def _n_jobs(given: int | None = None) -> Any:
    return nx.config.backends.cobetweenness.n_jobs if given is None else given


def _unwrapped(G: Any) -> Any:
    return G.host() if isinstance(G, Converted) else G


def co_betweenness(G: Any, weight: Any = None, *, n_jobs: Any = None, **rest: Any) -> CoBetweenness:
    return pairs.co_betweenness(_unwrapped(G), weight, n_jobs=_n_jobs(n_jobs), **rest)


def edge_co_betweenness(
    G: Any, weight: Any = None, *, n_jobs: Any = None, **rest: Any
) -> CoBetweenness:
    return pairs.edge_co_betweenness(_unwrapped(G), weight, n_jobs=_n_jobs(n_jobs), **rest)


def _centrality(
    host: NetworkXHost,
    weight: Any,
    normalized: bool,
    *,
    of_edges: bool = False,
    endpoints: bool = False,
    sources: Floats | None = None,
    targets: Iterable[Any] | None = None,
    k: int | None = None,
) -> dict[Any, float]:
    """Betweenness in one sweep, in which each source counts as often as `sources` says."""
    problem = Problem(
        host,
        read_lengths(host, weight),
        Options(
            normalized=bool(normalized),
            endpoints=bool(endpoints),
            targets=None if targets is None else [t for t in targets if t in host.graph],
            no_through=[],
            n_jobs=_n_jobs(),
            progress=False,
        ),
        of_edges,
        warns=False,
    )
    problem.traffic = problem.traffic._replace(sources=sources)
    with problem.runner() as runner:
        values = sweeps.betweenness(runner) * problem.scale()
    n = len(host.vertices)
    if k is not None and (of_edges or endpoints):
        values *= n / k if n > 1 else 1
    elif k is not None and sources is not None and n > 2:
        # A sampled vertex has only k - 1 sources that can pass through it.
        values *= np.where(sources, (n - 1) / (k - 1) if k > 1 else math.nan, (n - 1) / k)
    return dict(zip(problem.labels.names, values.tolist(), strict=True))


def _times_listed(host: NetworkXHost, nodes: Iterable[Any]) -> Floats:
    nodes = list(nodes)
    for node in nodes:
        if node not in host.graph:
            raise KeyError(node)
    listed = host.vertices.find_all(nodes, "sources", distinct=False)
    return np.bincount(listed, minlength=len(host.vertices)).astype(float)


def _sample(host: NetworkXHost, k: int | None, seed: Any) -> Floats | None:
    if k is None:
        return None
    random = nx.utils.create_py_random_state(seed)
    return _times_listed(host, random.sample(list(host.vertices.names), k))


def betweenness_centrality(
    G: Any,
    k: int | None = None,
    normalized: bool = True,
    weight: Any = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Any, float]:
    host = host_of(G)
    k = None if k == len(host.vertices) else k
    sample = _sample(host, k, seed)
    return _centrality(host, weight, normalized, endpoints=endpoints, sources=sample, k=k)


def edge_betweenness_centrality(
    G: Any, k: int | None = None, normalized: bool = True, weight: Any = None, seed: Any = None
) -> dict[Any, float]:
    host = host_of(G)
    return _centrality(host, weight, normalized, of_edges=True, sources=_sample(host, k, seed), k=k)


def betweenness_centrality_subset(
    G: Any, sources: Any, targets: Any, normalized: bool = False, weight: Any = None
) -> dict[Any, float]:
    host = host_of(G)
    listed = _times_listed(host, sources)
    return _centrality(host, weight, normalized, sources=listed, targets=targets)


def edge_betweenness_centrality_subset(
    G: Any, sources: Any, targets: Any, normalized: bool = False, weight: Any = None
) -> dict[Any, float]:
    host = host_of(G)
    listed = _times_listed(host, sources)
    return _centrality(host, weight, normalized, of_edges=True, sources=listed, targets=targets)


def group_betweenness_centrality(
    G: Any, C: Any, normalized: bool = True, weight: Any = None, endpoints: bool = False
) -> float | list[float]:
    host, given = host_of(G), list(C)
    is_one_group = any(node in host.graph for node in given)
    sets = [set(group) for group in ([given] if is_one_group else given)]
    if unknown := set().union(*sets) - host.graph.nodes:
        raise nx.NodeNotFound(f"The node(s) {unknown} are in C but not in G.")
    lengths = read_lengths(host, weight)
    # Before 3.7, NetworkX divides by the pairs outside the group even with `endpoints`.
    all_pairs = endpoints and not nx.__version__.startswith("3.6")

    def value(group: set[Any]) -> float:
        load = 0.0
        if group:
            load = groups.group_betweenness(
                host,
                group,
                lengths,
                endpoints=bool(endpoints),
                no_through=[],
                n_jobs=_n_jobs(),
                progress=False,
            )
        ends = len(host.vertices) - (0 if all_pairs else len(group))
        return load * (1 if host.directed else 2) / (ends * (ends - 1)) if normalized else load

    return value(sets[0]) if is_one_group else [value(group) for group in sets]


def prominent_group(
    G: Any,
    k: int,
    weight: Any = None,
    C: Any = None,
    endpoints: bool = False,
    normalized: bool = True,
    greedy: bool = False,
) -> tuple[float, list[Any]]:
    host, excluded = host_of(G), set() if C is None else set(C)
    if unknown := excluded - host.graph.nodes:
        raise nx.NodeNotFound(f"The node(s) {unknown} are in C but not in G.")
    nodes, value, _ = groups.best_group(
        host,
        k,
        read_lengths(host, weight),
        candidates=[node for node in host.graph if node not in excluded],
        exact=not greedy,
        endpoints=bool(endpoints),
        no_through=[],
        n_jobs=_n_jobs(),
        progress=False,
    )
    if normalized:
        others = len(host.vertices) - k
        value *= (1 if host.directed else 2) / (others * (others - 1))
    return float(f"{value:.2f}"), nodes
