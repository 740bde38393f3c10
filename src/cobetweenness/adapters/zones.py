"""From the names in a table of trips to the vertices where those start and end."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._utils.messages import option
from .._utils.series import text_of
from ..engine.inputs import Floats
from ..tables.column_names import word
from ..tables.errors import TableError
from .host import Host
from .labels import Labels, nearest

if TYPE_CHECKING:  # importing it would load Arrow
    from ..tables.edge_table import EdgeTable


class Trips(NamedTuple):
    names: list[Any]
    origins: np.ndarray  # positions among the names
    destinations: np.ndarray
    amounts: Floats
    headings: Sequence[str]  # of the names; they may say that those are zones
    where: Callable[[int], str]
    ids: list[str] | None = None  # for each name, another that a graph may go by

    @classmethod
    def of(cls, table: EdgeTable, amounts: Floats) -> Trips:
        """The trips of a table, given each edge's amount. Edges without trips leave the table."""
        table.keep(amounts > 0)
        ends = table.tails, table.heads
        return cls(table.labels(), *ends, amounts[amounts > 0], table.headings, table.where)


class PlacedTrips(NamedTuple):
    matrix: Any  # CSR, in the graph's order
    notes: list[str]
    warnings: list[str]
    file: str = ""


def place(trips: Trips, host: Host, by: str | None = None) -> PlacedTrips:
    """The matrix of trips between vertices. A zone's trips are shared evenly among its nodes."""
    from scipy.sparse import csr_array

    vertices, zone_nodes = host.vertices, host.zone_nodes()
    used = np.union1d(trips.origins, trips.destinations).tolist()
    by_text = {text_of(name): name for name in vertices.names}
    counts = [
        _count_known(x, vertices, by_text) for x in (trips.names, trips.ids) if trips.ids and x
    ]
    if trips.ids and counts[0] < counts[1] and not vertices.aliases:
        trips = trips._replace(names=trips.ids)
    as_vertex = {i: _position(trips.names[i], vertices, by_text) for i in used}
    as_zone = {i: _members(trips.names[i], as_vertex[i], zone_nodes, vertices) for i in used}
    warnings = []
    if by is None:
        by, ambiguity = _choose(trips.headings, as_vertex, as_zone, host)
        warnings += ambiguity
    elif by == "zone" and not zone_nodes:
        raise TableError("the network has no zones; give a node table with a column zone_id")

    members = (
        as_zone if by == "zone" else {i: [] if x is None else [x] for i, x in as_vertex.items()}
    )
    for i in (i for i in used if not members[i]):
        first = int(((trips.origins == i) | (trips.destinations == i)).argmax())
        kind, known = ("zone", list(zone_nodes)) if by == "zone" else ("vertex", vertices.names)
        hint = f"; the nearest is {nearest(trips.names[i], known)!r}" if len(known) else ""
        if by == "zone" and None not in as_vertex.values():
            hint += f"; all its names are nodes, so perhaps give {_by('node')}"
        raise TableError(f"{trips.where(first)}: unknown {kind} {trips.names[i]!r} in demand{hint}")
    entries = np.array([(i, v, 1 / len(members[i])) for i in used for v in members[i]]).reshape(
        -1, 3
    )
    size = len(trips.names)
    shares = csr_array((entries[:, 2], entries[:, :2].T.astype(int)), (size, len(vertices)))
    between = csr_array((trips.amounts, (trips.origins, trips.destinations)), (size, size))
    notes = ["by zone"] if by == "zone" else []
    if shared := sum(len(some) > 1 for some in members.values()):
        notes.append(f"the trips of {shared:,} zone(s) are shared evenly among their nodes")
    matrix = csr_array(shares.T @ between @ shares)
    if staying := matrix.diagonal().sum():
        notes.append(f"{staying:,.8g} end where they start, and count in no total")
    return PlacedTrips(matrix, notes, warnings)


def _by(kind: str) -> str:
    return option("by", kind, of="read_demand")


def _position(name: Any, vertices: Labels, by_text: dict[str, Any]) -> int | None:
    """The vertex that a name stands for, whether either of them is a number or its text."""
    position = vertices.position(name) if not isinstance(name, str) else None
    if position is None:
        position = vertices.position(by_text.get(text_of(name), text_of(name)))
    return position


def _count_known(names: list[Any], vertices: Labels, by_text: dict[str, Any]) -> int:
    return sum(_position(name, vertices, by_text) is not None for name in names)


def _members(
    name: Any, as_vertex: int | None, zone_nodes: Mapping[str, list[Any]], vertices: Labels
) -> list[int]:
    positions = (vertices.position(node) for node in zone_nodes.get(text_of(name), []))
    members = [position for position in positions if position is not None]
    return [as_vertex] if as_vertex in members else members  # a centroid has its zone's number


def _choose(
    headings: Sequence[str],
    as_vertex: dict[int, int | None],
    as_zone: dict[int, list[int]],
    host: Host,
) -> tuple[str, list[str]]:
    """Whether the names are of the kind "node" or "zone", with a warning if both fit.

    The headings decide; then the kind that more names fit; then whether the zones have centroids.
    """
    heading = " ".join(map(word, headings))
    if not host.zone_nodes() or re.search("node|vertex", heading):
        return "node", []
    if re.search("zone|taz", heading):
        return "zone", []
    n_vertices = sum(position is not None for position in as_vertex.values())
    n_zones = sum(map(bool, as_zone.values()))
    if n_vertices != n_zones or all(as_zone[i] == [as_vertex[i]] for i in as_zone):
        return "zone" if n_zones > n_vertices else "node", []
    centroids = set(map(host.vertices.position, host.no_through() or ()))
    by = "zone" if all(centroids.issuperset(some) for some in as_zone.values()) else "node"
    return by, [
        f"its names are both zones and other nodes, and were taken as {by}s; "
        f"{_by('zone')} or {_by('node')} settles that"
    ]
