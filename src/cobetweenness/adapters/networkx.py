"""NetworkX graphs of every class, views included."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..labels import Labels
from .host import Host, missing_attribute


class NetworkXHost(Host):
    habit = "merge"

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.directed = graph.is_directed()
        self.simple = not graph.is_multigraph()
        nodes = list(graph)
        self.vertices = Labels(nodes)
        position = dict(zip(nodes, range(len(nodes)), strict=True))
        # This is the walk that `graph.edges` makes, without its generator.
        tails: list[int] = []
        heads: list[int] = []
        self._data: list[Any] = []
        self._keys: list[Any] = []
        seen = bytearray(len(nodes))
        for node, neighbours in graph.adjacency():
            tail = position[node]
            for neighbour, data in neighbours.items():
                head = position[neighbour]
                if seen[head]:
                    continue
                if self.simple:
                    tails.append(tail)
                    heads.append(head)
                    self._data.append(data)
                else:
                    tails += [tail] * len(data)
                    heads += [head] * len(data)
                    self._data += data.values()
                    self._keys += data.keys()
            seen[tail] = not self.directed
        self.set_ends(np.array([tails, heads], np.int32))

    def edge_names(self) -> Sequence[Any]:
        ends = [map(self.vertices.names.__getitem__, x.tolist()) for x in (self.tails, self.heads)]
        return list(zip(*ends, *([] if self.simple else [self._keys]), strict=True))

    def attribute(self, name: Any) -> list[Any]:
        return [data.get(name, 1) for data in self._data]

    def read_weight(self, weight: Any) -> Any:
        if callable(weight):
            edges = zip(self.edge_names(), self._data, strict=True)
            return [weight(edge[0], edge[1], data) for edge, data in edges]
        if isinstance(weight, Iterable) and not isinstance(weight, str):
            return weight
        if self._data and not any(weight in data for data in self._data):
            raise missing_attribute(weight, {name for data in self._data for name in data})
        return self.attribute(weight)
