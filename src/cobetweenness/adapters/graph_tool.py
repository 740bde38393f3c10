"""graph-tool graphs, with their filtered, reversed and undirected views."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from .host import Host, missing_attribute
from .labels import EdgeLabels, Labels


class GraphToolHost(Host):
    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.directed = graph.is_directed()
        kept = graph.get_vertices().astype(np.int64)  # ascending, with gaps under a filter
        self.vertices = Labels(kept.tolist())
        self.vertices.translate = _vertex_label
        self._edges = graph.get_edges([graph.edge_index]).astype(np.int64).reshape(-1, 3)
        self.set_ends(*kept.searchsorted(self._edges[:, :2].T))

    def edge_names(self) -> Sequence[Any]:
        """(u, v), or (u, v, edge index) if some edges have the same ends."""
        ends = list(map(tuple, self._edges[:, :2].tolist()))
        distinct = set(ends if self.directed else map(frozenset, ends))
        return ends if len(distinct) == len(ends) else list(map(tuple, self._edges.tolist()))

    def edge_labels(self, directed: bool) -> EdgeLabels:
        from graph_tool import EdgeBase

        labels = super().edge_labels(directed)
        index, indices, names = self.graph.edge_index, self._edges[:, 2], labels.names
        by_index = cache(lambda: dict(zip(indices.tolist(), names, strict=True)))
        labels.translate = lambda x: by_index().get(index[x]) if isinstance(x, EdgeBase) else x
        return labels

    def read_weight(self, weight: Any) -> Any:
        from graph_tool import PropertyMap

        if isinstance(weight, str):
            if weight not in self.graph.edge_properties:
                raise missing_attribute(weight, self.graph.edge_properties.keys())
            weight = self.graph.edge_properties[weight]
        if not isinstance(weight, PropertyMap):
            return weight
        if weight.key_type() != "e":
            raise ValueError("weight must be a property map of edges")
        owner = weight.get_graph()
        if owner is not None and owner.base is not self.graph.base:
            raise ValueError("weight is a property map of another graph")
        values = weight.get_array() if weight.value_type() != "python::object" else None
        if values is None:
            return [weight[edge] for edge in self.graph.edges()]
        return np.asarray(values)[self._edges[:, 2]]


def _vertex_label(label: Any) -> Any:
    from graph_tool import VertexBase

    return int(label) if isinstance(label, VertexBase) else label
