"""igraph graphs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from .. import collector
from .host import Host, missing_attribute
from .labels import Labels


class IgraphHost(Host):
    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.directed = graph.is_directed()
        ids = range(graph.vcount())
        names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
        named = all(isinstance(name, str) for name in names) and len(set(names)) == len(ids)
        self.vertices = Labels(names, ids) if named else Labels(ids)
        with collector.paused():
            ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), int, 2 * graph.ecount())
        self.set_ends(ends[::2], ends[1::2])

    def edge_names(self) -> Sequence[Any]:
        return range(len(self.tails))

    def read_weight(self, weight: Any) -> Any:
        if not isinstance(weight, str):
            return weight
        if not len(self.tails):
            return []
        if weight not in self.graph.edge_attributes():
            raise missing_attribute(weight, self.graph.edge_attributes())
        return self.graph.es[weight]
