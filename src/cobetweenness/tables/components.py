"""The parts of a graph that no edge joins. The directions of the edges play no role here."""

from __future__ import annotations

import numpy as np

from .edge_table import EdgeTable


def of_vertices(n: int, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """The component of each of `n` vertices, numbered in the order of their first vertices."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    adjacency = coo_array((np.ones(len(tails), bool), (tails, heads)), (n, n))
    return np.asarray(connected_components(adjacency, directed=False)[1])


def edge_counts(table: EdgeTable) -> np.ndarray:
    """The number of edges in each component that has any."""
    counts = np.bincount(of_vertices(len(table.names), table.tails, table.heads)[table.tails])
    return np.asarray(counts[counts > 0])


def in_largest(n: int, tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, bool]:
    """A mask of the first component with most vertices, and whether another has as many."""
    components = of_vertices(n, tails, heads)
    sizes = np.bincount(components, minlength=1)
    return components == sizes.argmax(), bool(np.count_nonzero(sizes == sizes.max()) > 1)


def keep_largest(table: EdgeTable) -> np.ndarray:
    """Drop all other components from the table, and return a mask of the edges that stay."""
    is_kept, has_rival = in_largest(len(table.names), table.tails, table.heads)
    has_edge = np.asarray(is_kept[table.tails])
    table.notes.append(
        f"largest component kept, with {is_kept.sum():,} of {len(is_kept):,} vertices"
    )
    if has_rival:
        table.warnings.append(
            f"several components are the largest, with {is_kept.sum():,} vertices each; "
            f"the one with {table.names[is_kept.argmax()]!r} is kept"
        )
    if not is_kept.all():
        table.keep(has_edge)
        _keep_vertices(table, is_kept)
    return has_edge


def _keep_vertices(table: EdgeTable, is_kept: np.ndarray) -> None:
    """Drop the other vertices, which have no edges, and renumber all that refers to the rest."""
    kept = is_kept.nonzero()[0].tolist()
    moved = {old: new for new, old in enumerate(kept)}
    table.drop_unused({table.names[i] for i in (~is_kept).nonzero()[0].tolist()})
    table.vertex_data = {moved[i]: data for i, data in table.vertex_data.items() if i in moved}
    table.no_through = [moved[i] for i in table.no_through if i in moved]
    zones = ((zone, [moved[i] for i in x if i in moved]) for zone, x in table.zone_nodes.items())
    left = {zone: members for zone, members in zones if members}
    if lost := [zone for zone in table.zone_nodes if zone not in left]:
        table.warnings.append(
            f"{len(lost):,} zone(s), such as {lost[0]!r}, lie outside the largest component, "
            "and are dropped"
        )
    table.zone_nodes = left
    if table.shown is not None:
        table.shown = [table.shown[i] for i in kept]
    if table.node_rows is not None:
        vertices = [moved.get(i, -1) for i in table.node_rows.vertices]
        table.node_rows = table.node_rows._replace(vertices=vertices)
