"""igraph graphs."""

from __future__ import annotations

import sys
import weakref
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._utils import gc_pause
from ..engine.core import arrays
from ..spatial.places import Places, find
from . import captions, units
from .host import Host, missing_attribute
from .labels import EdgeLabels, Labels


class IgraphHost(Host):
    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.directed = graph.is_directed()
        ids = range(graph.vcount())
        names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
        named = all(isinstance(name, str) for name in names) and len(set(names)) == len(ids)
        self.vertices = Labels(names, ids) if named else Labels(ids)
        self.vertices.translate = _translator(graph, "Vertex", named)
        with gc_pause.paused():
            self.set_ends(*arrays.split_pairs(graph.get_edgelist()))

    def edge_names(self) -> Sequence[Any]:
        return range(len(self.tails))

    def edge_labels(self, directed: bool) -> EdgeLabels:
        labels = super().edge_labels(directed)
        labels.translate = _translator(self.graph, "Edge", False)
        return labels

    def places(self) -> Places | None:
        graph = self.graph
        crs = graph["crs"] if "crs" in graph.attributes() else None
        return find(graph.vertex_attributes(), graph.vs.get_attribute_values, crs)

    def shapes(self) -> Sequence[Any] | None:
        return self.graph.es["geometry"] if "geometry" in self.graph.edge_attributes() else None

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        return _data(self.graph.vs, vertices)

    def vertex_attribute(self, name: str) -> list[Any]:
        is_known = name in self.graph.vertex_attributes()
        return list(self.graph.vs[name]) if is_known else super().vertex_attribute(name)

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        return _data(self.graph.es, edges)

    def vertex_columns(self) -> captions.Columns:
        keys = filter(captions.may_group, self.graph.vertex_attributes())
        return {key: self.graph.vs[key] for key in keys}

    def streets(self) -> Sequence[Any] | None:
        key = captions.street_key(self.graph.edge_attributes())
        return None if key is None else self.graph.es[key]

    def attribute_units(self) -> Mapping[str, str]:
        graph = self.graph
        return units.by_creator("created_with" in graph.attributes() and graph["created_with"])

    def title(self) -> str:
        name = self.graph["name"] if "name" in self.graph.attributes() else None
        return name if isinstance(name, str) else ""

    def is_labelled(self, series: Any) -> bool:
        return series.index.name == "edge ID" or super().is_labelled(series)

    def read_weight(self, weight: Any) -> Any:
        if not isinstance(weight, str):
            return weight
        if not len(self.tails):
            return []
        if weight not in self.graph.edge_attributes():
            raise missing_attribute(weight, self.graph.edge_attributes())
        return self.graph.es[weight]


def _data(items: Any, chosen: np.ndarray) -> list[dict[Any, Any]] | None:
    columns = {name: items[name] for name in items.attributes()}
    if not columns:
        return None
    return [{name: values[i] for name, values in columns.items()} for i in chosen.tolist()]


def _translator(graph: Any, kind: str, named: bool) -> Callable[[Any], Any]:
    """A function from a Vertex or an Edge to its label, which does not keep the graph alive."""
    own_type, owner = getattr(sys.modules["igraph"], kind), weakref.ref(graph)

    def translate(label: Any) -> Any:
        if not isinstance(label, own_type):
            return label
        if label.graph is owner():
            return label.index
        if named and "name" in label.attributes():
            return label["name"]
        raise ValueError(f"the {kind.lower()} with the id {label.index} is of another graph")

    return translate
