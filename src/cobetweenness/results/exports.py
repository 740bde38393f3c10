"""A result's entries as other libraries' objects."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._utils import checks
from .entries import Entries


def _edges(entries: Entries, min_value: float) -> Iterator[tuple[int, int, float]]:
    """The pairs as edges, or C(u|v) as an arc from v to u."""
    for u, v, value in entries.pairs(min_value):
        yield (v, u, value) if entries.has_arcs else (u, v, value)


def with_ours(attributes: Mapping[Any, Any], **ours: Any) -> dict[Any, Any]:
    """Our attributes and then the user's, which are renamed where they would be overwritten."""
    joined: dict[Any, Any] = dict(ours)
    for key, value in attributes.items():
        own = ours.get(str(key).casefold())
        if own is None:
            joined[key] = value
        elif str(own) != str(value):
            joined[fresh_name(str(key), [*ours, *attributes])] = value
    return joined


def fresh_name(name: str, taken: Iterable[Any]) -> str:
    """`name`, or else `name_2` and so on: many programs see no difference in case."""
    folded = {str(other).casefold() for other in taken}
    numbered = (f"{name}_{i}" for i in itertools.count(2))
    return next(x for x in itertools.chain([name], numbered) if x.casefold() not in folded)


def _attributes(entries: Entries) -> list[dict[Any, Any]]:
    own = entries.labels.attributes or [{}] * len(entries)
    loads = entries.betweenness.tolist()
    return [with_ours(data, betweenness=x) for data, x in zip(own, loads, strict=True)]


def to_networkx(entries: Entries, min_value: float) -> Any:
    import networkx as nx

    graph = nx.DiGraph() if entries.has_arcs else nx.Graph()
    names = entries.labels.names
    graph.add_nodes_from(zip(names, _attributes(entries), strict=True))
    graph.add_weighted_edges_from((names[u], names[v], x) for u, v, x in _edges(entries, min_value))
    return graph


def to_igraph(entries: Entries, min_value: float) -> Any:
    igraph = checks.optional("igraph", "igraph")
    edges = list(_edges(entries, min_value))
    named = zip(_attributes(entries), entries.labels.names, strict=True)
    own = [with_ours(data, name=name) for data, name in named]
    keys = dict.fromkeys(["name", "betweenness", *(key for data in own for key in data)])
    return igraph.Graph(
        len(entries),
        [edge[:2] for edge in edges],
        directed=entries.has_arcs,
        vertex_attrs={str(key): [data.get(key) for data in own] for key in keys},
        edge_attrs={"weight": [edge[2] for edge in edges]},
    )
