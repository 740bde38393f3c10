"""NetworkX graphs of every class, views included."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain, compress, islice, repeat
from operator import contains
from typing import Any

import numpy as np

from .._utils.messages import warn
from .._utils.series import is_series, plain_array
from ..spatial.places import Places, find_in_dicts
from ..tables.rows import RowMap, shares_of_shortest
from . import captions, masks, units
from .host import Host, missing_attribute
from .labels import Labels

# Where `read_graph` leaves what it knows of the table, as plain data. It is no graph attribute,
# since NetworkX's writers would refuse it.
ORIGIN = "_cobetweenness_origin"
_EDGES_LOOKED_AT = 200  # for an attribute that names them


def _origin_of(graph: Any) -> dict[str, Any] | None:
    """What `read_graph` left on the graph, or on the graph behind a subgraph view."""
    while not hasattr(graph, ORIGIN) and hasattr(graph, "_NODE_OK"):
        graph = getattr(graph, "_graph", None)
    return getattr(graph, ORIGIN, None)


class NetworkXHost(Host):
    habit = "merge"

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.directed = graph.is_directed()
        self.simple = not graph.is_multigraph()
        adjacency = dict(graph.adjacency())
        n, self._rows = len(adjacency), adjacency.values()
        self._origin = _origin_of(graph)
        self._weight: str | None = None  # "" if the lengths that were read last have no name
        self._row_lengths: np.ndarray | None = None  # if they came by row
        self.vertices = Labels(list(adjacency))
        position = dict(zip(adjacency, range(n), strict=True))
        if self._origin:
            aliases = self._origin["aliases"].items()
            self.vertices.aliases = {x: position[name] for x, name in aliases if name in position}
            self.vertices.takes_numbers = True
            self.vertices.table = self._origin["vertices"] and RowMap(**self._origin["vertices"])
        tails = np.arange(n, dtype=np.int32).repeat(np.fromiter(map(len, self._rows), int, n))
        neighbours = chain.from_iterable(self._rows)
        heads = np.fromiter(map(position.__getitem__, neighbours), np.int32, len(tails))
        # As in `graph.edges`, an undirected edge is listed from its earlier end.
        self._listed = np.ones(len(tails), bool) if self.directed else tails <= heads
        tails, heads = tails[self._listed], heads[self._listed]
        if not self.simple:
            counts = np.fromiter(map(len, self._entries()), int, len(tails))
            tails, heads = tails.repeat(counts), heads.repeat(counts)
        self.set_ends(tails, heads)

    def _entries(self) -> Iterator[Any]:
        """For each two neighbours their edge's data or, in a multigraph, their edges by key."""
        entries = chain.from_iterable(row.values() for row in self._rows)
        return compress(entries, self._listed.tolist())

    @cached_property
    def _data(self) -> list[Any]:
        if self.simple:
            return list(self._entries())
        return [data for edges in self._entries() for data in edges.values()]

    def edge_names(self) -> Sequence[Any]:
        return self.end_names(*([] if self.simple else [chain.from_iterable(self._entries())]))

    def no_through(self) -> Iterable[Any] | None:
        """The graph's attribute `no_through`, without the vertices that a subgraph lacks."""
        zones = self.graph.graph.get("no_through")
        if isinstance(zones, str) or not isinstance(zones, Iterable):
            return zones
        return [vertex for vertex in zones if vertex in self.graph]

    def zone_nodes(self) -> Mapping[str, list[Any]]:
        zones = self.graph.graph.get("zone_nodes")
        return zones if isinstance(zones, Mapping) else {}

    @cached_property
    def _vertex_data(self) -> list[Any]:
        """The attributes of each vertex; an empty list if no vertex has any."""
        data = [attributes for _, attributes in self.graph.nodes(data=True)]
        return data if any(data) else []

    def places(self) -> Places | None:
        return find_in_dicts(self._vertex_data, self.graph.graph.get("crs"))

    def vertex_columns(self) -> captions.Columns:
        return captions.columns_of(self._vertex_data)

    def streets(self) -> Sequence[Any] | None:
        some = list(islice(self._entries(), _EDGES_LOOKED_AT))
        if not self.simple:
            some = [data for edges in some for data in edges.values()]
        key = captions.street_key(set().union(*some))
        return None if key is None else [data.get(key) for data in self._data]

    def merged_streets(self) -> Set[str]:
        return frozenset((self._origin or {}).get("merged_streets", ()))

    def attribute_units(self) -> Mapping[str, str]:
        read: dict[str, str] = (self._origin or {}).get("units", {})
        return units.by_creator(self.graph.graph.get("created_with")) | read

    def title(self) -> str:
        name = (self._origin or {}).get("file") or self.graph.graph.get("name")
        return name if isinstance(name, str) else ""

    def vertex_data(self, vertices: np.ndarray) -> list[dict[Any, Any]] | None:
        return (
            [dict(self._vertex_data[i]) for i in vertices.tolist()] if self._vertex_data else None
        )

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]] | None:
        return [dict(self._data[i]) for i in edges.tolist()] if any(self._data) else None

    def edge_rows(self, names: Sequence[Any]) -> RowMap | None:
        """The map from rows to edges. This call's lengths decide how merged rows share."""
        if not self._origin:
            return None
        table, merged = RowMap(**self._origin["edges"]), self._origin["merged"]
        if merged is not None:
            lengths = self._row_lengths
            if lengths is None and self._weight is not None:
                lengths = merged.get(self._weight, merged.get(self._origin["lengths"]))
            table.shares = shares_of_shortest(table.places, lengths)
        return table

    def unused_lengths(self, weight: Any) -> str | None:
        """The lengths that `read_graph` was given. Those from strengths are told by their name."""
        if not (weight is None or isinstance(weight, str)) or not len(self.tails):
            return None
        name = self._origin and self._origin["lengths"]
        if weight is None and name and any(name in data for data in self._data):
            return str(name)
        data = next(self._entries())
        data = data if self.simple else next(iter(data.values()))
        for name in data:
            is_inverse = isinstance(name, str) and name.startswith("1/")
            if is_inverse and weight in (None, name[2:]):
                return str(name)
        return None

    def shapes(self) -> Sequence[Any] | None:
        if not any(map(contains, self._data, repeat("geometry"))):
            return None
        return [data.get("geometry") for data in self._data]

    def attribute(self, name: Any) -> list[Any]:
        return self._each(
            lambda u, v, data: data.get(name, 1), [x.get(name, 1) for x in self._data]
        )

    def _each(self, length: Callable[..., Any], values: list[Any]) -> list[Any]:
        """The values, unless they depend on the end from which an undirected edge is seen.

        They can in an undirected view of a directed graph. All views are frozen.
        """
        if self.directed or not getattr(self.graph, "frozen", False):
            return values
        for (u, v, *key), own, value in zip(self.edge_names(), self._data, values, strict=True):
            data = self.graph.adj[v][u][key[0]] if key else self.graph.adj[v][u]
            if data is not own and (other := length(u, v, data)) != value:
                raise ValueError(
                    f"the undirected edge {(u, v)!r} has the length {value!r} from one end and "
                    f"{other!r} from the other; pass the directed graph, with directed=False"
                )
        return values

    def _by_rows(self, series: Any, table: RowMap) -> Any:
        """The edges' lengths from a column of the graph's table. Merged rows keep the least."""
        values = plain_array(series)
        if not masks.fits_rows(series, table, len(self.tails)):
            return values
        if values.tolist() == [data.get(series.name) for data in self._data]:
            return values  # it is in the graph's order, as from `nx.to_pandas_edgelist`
        if isinstance(table.index, range) and len(values) == len(self.tails):
            if not np.array_equal(table.rows, table.places):
                warn(
                    "weight is taken in the order of G.edges, which is not that of the file's "
                    "rows; to go by row, name the column, or pass read_graph a frame"
                )
            return values
        self._row_lengths = values[masks.row_order(series, table)][table.rows]
        if table.portions is not None:
            self._row_lengths = self._row_lengths * table.portions
        edges = self.edge_labels(self.directed).table_positions()[table.places]
        least: dict[int, Any] = {}
        for edge, length in zip(edges.tolist(), self._row_lengths, strict=True):
            least[edge] = np.minimum(least.get(edge, length), length)
        return [least.get(edge) for edge in range(len(self.tails))]

    def read_weight(self, weight: Any) -> Any:
        self.n_without_length = 0
        self._weight = weight if isinstance(weight, str) else ""
        if callable(weight):
            edges = zip(self.edge_names(), self._data, strict=True)
            return self._each(weight, [weight(edge[0], edge[1], data) for edge, data in edges])
        if is_series(weight) and self._origin:
            return self._by_rows(weight, RowMap(**self._origin["edges"]))
        if isinstance(weight, Iterable) and not isinstance(weight, str):
            return weight
        self.n_without_length = sum(weight not in data for data in self._data)
        if self._data and self.n_without_length == len(self._data):
            raise missing_attribute(weight, {name for data in self._data for name in data})
        return self.attribute(weight)
