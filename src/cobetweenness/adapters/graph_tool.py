"""graph-tool graphs, with their filtered, reversed and undirected views."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from .._utils.messages import warn
from ..spatial.places import Places, find
from . import captions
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

    def places(self) -> Places | None:
        maps = self.graph.vertex_properties
        return find(maps.keys(), lambda name: [maps[name][v] for v in self.graph.vertices()])

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        chosen = (self.graph.vertex(self.vertices.names[i]) for i in vertices.tolist())
        return _data(self.graph.vertex_properties, chosen)

    def in_vertex_order(self, values: Any) -> Any:
        from graph_tool import PropertyMap

        if not isinstance(values, PropertyMap):
            return values
        if values.key_type() != "v":
            raise ValueError("values for the vertices must be a property map of vertices")
        return [values[vertex] for vertex in self.graph.vertices()]

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        maps = self.graph.edge_properties
        listed = list(self.graph.edges()) if len(maps) else []
        return _data(maps, (listed[i] for i in edges.tolist()))

    def vertex_columns(self) -> captions.Columns:
        return {
            key: [values[v] for v in self.graph.vertices()]
            for key, values in self.graph.vertex_properties.items()
            if captions.may_group(key) and not values.value_type().startswith("vector")
        }

    def streets(self) -> Sequence[Any] | None:
        maps = self.graph.edge_properties
        key = captions.street_key(maps.keys())
        if key is None or maps[key].value_type() != "string":
            return None
        return [maps[key][edge] for edge in self.graph.edges()]

    def read_weight(self, weight: Any) -> Any:
        from graph_tool import PropertyArray, PropertyMap

        if isinstance(weight, str):
            if weight not in self.graph.edge_properties:
                raise missing_attribute(weight, self.graph.edge_properties.keys())
            weight = self.graph.edge_properties[weight]
        if isinstance(weight.data if np.ma.isMaskedArray(weight) else weight, PropertyArray):
            return self._by_index(weight)
        if not isinstance(weight, PropertyMap):
            return self._by_iteration(weight)
        if weight.key_type() != "e":
            raise ValueError("weight must be a property map of edges")
        owner = weight.get_graph()
        if owner is not None and owner.base is not self.graph.base:
            raise ValueError("weight is a property map of another graph")
        values = weight.get_array() if weight.value_type() != "python::object" else None
        if values is None:
            return [weight[edge] for edge in self.graph.edges()]
        return np.asarray(values)[self._edges[:, 2]]

    def _by_index(self, array: Any) -> Any:
        """Reorder `w.a` (a value per edge index) or `w.fa` (per kept edge) like the edges."""
        indices, values = self._edges[:, 2], np.asarray(array)
        if values.shape == indices.shape:
            return values[indices.argsort().argsort()]
        if values.shape == (self.graph.edge_index_range,):
            return values[indices]
        return values

    def _by_iteration(self, weight: Any) -> Any:
        if isinstance(weight, Iterator):
            weight = list(weight)
        if isinstance(weight, list | tuple | np.ndarray) and len(weight) == len(self._edges):
            ranks = self._edges[:, 2].argsort().argsort().tolist()
            if any(np.any(weight[i] != weight[rank]) for i, rank in enumerate(ranks) if i != rank):
                warn(
                    "weight is taken in the order of g.edges(), which here is not the order of "
                    "the edge index; pass the property map, or its .a, to go by index"
                )
        return weight


def _data(maps: Any, items: Iterable[Any]) -> list[dict[Any, Any]] | None:
    """The properties of each item. Vectors are copied, since they are views into the graph."""
    if not len(maps):
        return None
    is_vector = {name: maps[name].value_type().startswith("vector") for name in list(maps.keys())}
    return [
        {name: list(maps[name][x]) if copy else maps[name][x] for name, copy in is_vector.items()}
        for x in items
    ]


def _vertex_label(label: Any) -> Any:
    from graph_tool import VertexBase

    return int(label) if isinstance(label, VertexBase) else label
