"""A NetworkX graph as the backend holds it, and its lengths as NetworkX reads them."""

from __future__ import annotations

from typing import Any

import networkx as nx

from ..adapters.host import Lengths
from ..adapters.networkx import NetworkXHost


class Converted:
    """The converted graph that NetworkX caches. It holds no attributes, which could go stale.

    NetworkX empties its cache when a graph's methods change it, but not when an attribute
    is assigned, nor in a view whose parent changes.
    """

    __networkx_backend__ = "cobetweenness"

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self._host: NetworkXHost | None = None

    def host(self) -> NetworkXHost:
        if self._host is None or nx.is_frozen(self.graph):  # every view is frozen
            self._host = NetworkXHost(self.graph)
        return self._host

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as None, so that a graph with this in its cache opens without this package."""
        return type(None), ()


def host_of(graph: Any) -> NetworkXHost:
    return graph.host() if isinstance(graph, Converted) else NetworkXHost(graph)


def read_lengths(host: NetworkXHost, weight: Any) -> Lengths | None:
    """One length per edge, or a ValueError that says why NetworkX's paths would differ."""
    if weight is None:
        return None
    if not callable(weight):
        values = host.attribute(weight)
    elif not host.simple:
        raise ValueError("NetworkX gives a weight function all parallel edges at once")
    else:
        values = host.read_weight(weight)
        if not host.directed and values != host.read_weight(lambda u, v, data: weight(v, u, data)):
            raise ValueError("the weight function depends on the direction of an undirected edge")
    lengths = host.lengths(values)
    if lengths.values.sum() >= 2**53 and not any(isinstance(value, float) for value in values):
        raise ValueError("sums of these lengths are exact in Python but not in floating point")
    return lengths
