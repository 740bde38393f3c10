"""`Host`, the common interface to the graphs of all libraries."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from .._utils import checks
from .._utils.messages import option
from .._utils.series import from_arrow, is_series, plain_array
from ..engine.inputs import EdgeList, Floats, Indices
from ..spatial.places import Places
from ..tables.rows import RowMap
from . import captions, units
from .captions import Columns
from .drawing import Drawing
from .labels import EdgeLabels, Labels
from .precision import as_meant

_LIMIT = 2**30 - 1  # the core numbers vertices and arcs in 32 bits


class Lengths(NamedTuple):
    """One length for each edge, already checked."""

    values: Floats


class Host(ABC):
    """A graph of some library, with its edges in that library's order."""

    vertices: Labels
    tails: Indices
    heads: Indices
    directed: bool
    simple = False  # known to have no parallel edges
    n_without_length = 0  # edges that lacked the attribute which was read last
    habit = "distinct"  # the default of `parallel_edges` for this library

    @abstractmethod
    def edge_names(self) -> Sequence[Any]: ...

    @abstractmethod
    def read_weight(self, weight: Any) -> Any:
        """One value per edge, if `weight` has a form of this library; otherwise `weight`."""

    def no_through(self) -> Iterable[Any] | None:
        """The vertices that the graph itself says no path may pass."""
        return None

    def places(self) -> Places | None:
        return None

    def shapes(self) -> Sequence[Any] | None:
        """Each edge's geometry."""
        return None

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        """The attributes of these vertices, as they are now."""
        return None

    def vertex_attribute(self, name: str) -> list[Any]:
        """An attribute's value for each vertex, with None where it is missing."""
        data = self.vertex_data(np.arange(len(self.vertices))) or []
        if len(self.vertices) and not any(name in attributes for attributes in data):
            raise missing_attribute(name, {key for own in data for key in own}, "vertex")
        return [attributes.get(name) for attributes in data]

    def in_vertex_order(self, values: Any) -> Any:
        """A list in vertex order, if `values` has a form of this library; else `values`."""
        return values

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        return None

    def vertex_columns(self) -> Columns:
        """The attributes that may name the vertices, or group them."""
        return {}

    def captions(self, columns: Columns) -> Sequence[str] | None:
        return captions.of_vertices(columns)

    def streets(self) -> Sequence[Any] | None:
        """The name of each edge, such as its street's."""
        return None

    def merged_streets(self) -> Set[str]:
        """The streets with a row that was merged with a parallel row of another name."""
        return frozenset()

    def title(self) -> str:
        """The name of the graph, or of its file."""
        return ""

    def length_name(self, weight: Any) -> str | None:
        return weight if isinstance(weight, str) else None

    def length_unit(self, weight: Any) -> str:
        """The unit of the lengths, or "" if nothing states it."""
        name = self.length_name(weight) or ""
        return self.attribute_units().get(name) or units.in_name(name)

    def attribute_units(self) -> Mapping[str, str]:
        """The units that the graph's origin gives its edge attributes."""
        return {}

    def edge_rows(self, names: Sequence[Any]) -> RowMap | None:
        """The table rows that the edges with these labels came from, if there is a table."""
        return None

    def zone_nodes(self) -> Mapping[str, list[Any]]:
        """For each zone of a road model, the vertices where its trips start and end."""
        return {}

    def unused_lengths(self, weight: Any) -> str | None:
        """The attribute of lengths that the graph was read with, if `weight` seems to forget it."""
        return None

    def drawing(self, directed: bool) -> Drawing:
        places = self.places()
        shapes = None if places is None else self.shapes()
        columns = self.vertex_columns()
        return Drawing(
            self.vertices.names,
            self.tails,
            self.heads,
            directed,
            places,
            shapes,
            self.captions(columns) if columns else None,
            self.streets(),
            columns,
        )

    def set_ends(self, tails: np.ndarray, heads: np.ndarray) -> None:
        """Take the edges' ends, as positions among the vertices."""
        check_size(len(self.vertices), len(tails))
        self.tails, self.heads = (np.ascontiguousarray(x, np.int32) for x in (tails, heads))

    def end_names(self, *more: Iterable[Any]) -> list[Any]:
        """A tuple for each edge: the labels of its ends, and its value in each of `more`."""
        ends = (map(self.vertices.names.__getitem__, x.tolist()) for x in (self.tails, self.heads))
        return list(zip(*ends, *more, strict=True))

    def edge_labels(self, directed: bool) -> EdgeLabels:
        labels = EdgeLabels(self.edge_names(), self.vertices, self.tails, self.heads, directed)
        labels.table = self.edge_rows(labels.names)
        labels.streets, labels.merged_streets = self.streets(), self.merged_streets()
        return labels

    def edge_list(self, weight: Any, directed: Any = None, parallel_edges: Any = None) -> EdgeList:
        directed = self.directed and (directed is None or checks.flag(directed, "directed"))
        if parallel_edges not in (None, "distinct", "merge"):
            raise ValueError(
                f"parallel_edges must be 'distinct' or 'merge', not {parallel_edges!r}"
            )
        merge = (parallel_edges or self.habit) == "merge"
        merge &= not self.simple or directed != self.directed
        edges = EdgeList(len(self.vertices), self.tails, self.heads, None, directed, merge)
        if weight is None:
            return edges
        lengths = weight if isinstance(weight, Lengths) else self.lengths(weight)
        return edges._replace(lengths=lengths.values)

    def lengths(self, weight: Any) -> Lengths:
        if is_series(weight) and self.is_labelled(weight):
            values = self._by_label(weight)
        else:
            values = self.read_weight(from_arrow(weight))
        if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
            raise TypeError(
                "weight must be an attribute name or one number per edge (for a matrix: True), "
                f"not {type(weight).__name__}"
            )
        if is_series(values):
            values = plain_array(values)
        elif not isinstance(values, list | np.ndarray):
            values = values.to_numpy() if hasattr(values, "to_numpy") else list(values)
        if isinstance(weight, list) and weight and isinstance(weight[0], tuple):
            raise ValueError(
                f"weight needs one number for each edge, not {weight[0]!r}; edges go in a "
                f"keyword, such as {option('through_edges')} or {option('closed_edges')}"
            )
        if getattr(values, "ndim", 1) != 1 or len(values) != len(self.tails):
            given = f"shape {values.shape}" if getattr(values, "ndim", 1) != 1 else len(values)
            raise ValueError(
                f"weight needs one number for each of {len(self.tails)} edges: {given}"
            )
        checked = checks.amounts(values, lambda i: f"the length of edge {self.describe_edge(i)}")
        return Lengths(as_meant(values, checked))

    def is_labelled(self, series: Any) -> bool:
        """Whether a pandas Series is indexed by edges, and not just by row numbers."""
        return bool(len(series)) and isinstance(series.index[0], tuple)

    def _by_label(self, series: Any) -> Any:
        labels = self.edge_labels(self.directed)
        given, values = series.index.tolist(), plain_array(series)
        if given == self.end_names():  # in order, so parallel edges need no keys
            return values
        edges = labels.find_all(given, "the index of weight", distinct=False)
        rows = np.full(len(labels), -1)
        rows[edges] = np.arange(len(edges))
        if (rows < 0).any():
            raise ValueError(
                f"weight has no length for the edge {self.describe_edge(int(rows.argmin()))}"
            )
        for row in (rows[edges] != np.arange(len(edges))).nonzero()[0]:
            if values[row] != values[rows[edges[row]]]:
                raise ValueError(
                    f"weight has two lengths for the edge {self.describe_edge(edges[row])}"
                )
        return values[rows]

    def describe_edge(self, edge: int) -> str:
        name = self.edge_names()[edge]
        ends = self.vertices.names[self.tails[edge]], self.vertices.names[self.heads[edge]]
        return repr(name) if isinstance(name, tuple) else f"{name} {ends!r}"


def check_size(n_vertices: int, n_edges: int) -> None:
    if max(n_vertices, n_edges) > _LIMIT:
        raise ValueError(
            f"the graph has {n_vertices:,} vertices and {n_edges:,} edges; the limit is {_LIMIT:,}"
        )


def missing_attribute(name: Any, known: Iterable[Any], kind: str = "edge") -> ValueError:
    listed = ", ".join(sorted(map(repr, known))) or "none"
    return ValueError(f"no {kind} has the attribute {name!r}; the {kind} attributes are: {listed}")
