"""A layer's graph from its lines alone: they meet at their ends, or where they are split."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._utils.messages import option
from ..engine.inputs import Floats
from ..spatial import geometry, splitting
from . import components, numbers
from .edge_table import EdgeTable
from .ends import EndColumns, end_options
from .errors import TableError
from .layer import Layer
from .sheet import Sheet

_NEAR_MISS = 0.01  # of a usual line's length: ends so near were probably meant to meet
_STOREY = 3  # between the heights of ends that are probably on different levels
_MAX_NEAR = 100  # ends within the snapping distance of each one, on average


def join(
    sheet: Sheet, layer: Layer, snap: float, splits: bool | None, is_wanted: np.ndarray
) -> tuple[EdgeTable, np.ndarray]:
    """An edge for each piece, and the rows of those. Junctions are numbered from west to east.

    `splits` says whether the wanted rows' lines are split at the vertices that they share. With
    None they are not, and the table has a warning if there are such vertices.
    """
    rows = _separate_parts(layer)
    n_parts = np.bincount(rows, minlength=sheet.height)
    warnings, notes = list(_about_missing_lines(sheet, n_parts)), []
    if splits is not False:
        cuts, owners = splitting.shared_vertices(layer.lines, is_wanted[rows])
        n_cut = int(np.count_nonzero(np.diff(rows[owners], prepend=-1)))
        if n_cut and splits:
            layer.lines, origins = splitting.split(layer.lines, cuts, owners)
            rows = rows[origins]
            notes.append(f"{n_cut:,} line{'s' * (n_cut != 1)} split at shared vertices")
        elif n_cut:
            warnings.append(
                f"{n_cut:,} line(s), from {sheet.where(int(rows[owners[0]]))} on, share an inner "
                f"vertex with a line, but lines meet only at their ends; "
                f"{option('junctions', 'shared')} joins them there too, and "
                f"{option('junctions', 'ends')} keeps it so"
            )
    if (np.diff(rows) == 0).any():
        lengths = layer.lengths() + np.finfo(float).tiny
        layer.portions = lengths / np.bincount(rows, lengths)[rows]
    table = _join_ends(layer, snap)
    table.set_sheet(sheet, EndColumns(layer.column, (layer.column,)), rows)
    table.notes[1:] = notes or ["ends where the lines end"]
    if n_several := int(np.count_nonzero(n_parts > 1)):
        table.notes.append(f"{n_several:,} row{'s' * (n_several != 1)} of several parts")
        warnings += _about_parts(sheet, table, rows)
    table.warnings += [*warnings, *_about_heights(sheet, layer, rows)]
    return table, rows


def _join_ends(layer: Layer, snap: float) -> EdgeTable:
    points, ends = geometry.distinct_points(geometry.end_points(layer.lines))
    if snap:
        groups = components.of_vertices(len(points), *_near_pairs(points, layer.geographic, snap).T)
        points, ends = points[np.unique(groups, return_index=True)[1]], groups[ends]
    layer.points, layer.names = points, list(map(str, range(len(points))))
    return EdgeTable(layer.names, *ends.T.astype(np.int32))


def _separate_parts(layer: Layer) -> np.ndarray:
    """Make `layer.lines` the pieces, and return the row of each.

    A row's parts become one piece if they follow each other, and no other row ends between.
    """
    shapely, lines = geometry.library(), layer.lines.copy()
    lines[~np.isfinite(geometry.end_points(lines)).all(axis=(1, 2))] = None
    several = (shapely.get_num_geometries(lines) > 1).nonzero()[0]
    if len(several):
        parts, rows = geometry.parts(lines)
        _, spots = geometry.distinct_points(geometry.end_points(parts))
        visits = np.unique(spots * np.int64(len(lines)) + rows[:, None])
        is_shared = np.bincount(visits // len(lines)) > 1
        merged = shapely.line_merge(lines[several], directed=True)
        for row, line, ends in zip(several, merged, geometry.end_points(merged), strict=True):
            own = slice(*rows.searchsorted([row, row + 1]))
            shared = geometry.end_points(parts[own])[is_shared[spots[own]]]
            if line.geom_type == "LineString" and (shared[:, None] == ends).all(2).any(1).all():
                lines[row] = line
    layer.lines, rows = geometry.parts(lines)
    return rows


def _near_pairs(points: Floats, geographic: bool, distance: float) -> np.ndarray:
    from scipy.spatial import KDTree

    tree = KDTree(geometry.in_space(points, geographic), balanced_tree=False)
    some = tree.data[:: 1 + len(points) // 500]
    if tree.query_ball_point(some, distance, return_length=True).mean() > _MAX_NEAR:
        raise TableError(
            f"{_snap(distance)} would join each end with more than {_MAX_NEAR} others; "
            f"it is in {'metres' if geographic else 'the unit of the coordinates'}"
        )
    return np.asarray(tree.query_pairs(distance, output_type="ndarray"))


def _snap(distance: float) -> str:
    return option("snap", numbers.typed(f"{distance:g}"))


def _about_missing_lines(sheet: Sheet, counts: np.ndarray) -> Iterator[str]:
    """A warning about rows with no line. `counts` has each row's number of parts."""
    if not counts.all():
        yield (
            f"{np.count_nonzero(counts == 0):,} row(s), from {sheet.where(int(counts.argmin()))} "
            "on, have no line that can be read, and give no edge"
        )


def _about_parts(sheet: Sheet, table: EdgeTable, rows: np.ndarray) -> Iterator[str]:
    """A warning about rows whose parts lie in different components. `rows` has each edge's row."""
    pieces = components.of_vertices(len(table.names), table.tails, table.heads)[table.tails]
    apart = np.unique(rows[1:][(np.diff(rows) == 0) & (np.diff(pieces) != 0)])
    if len(apart):
        yield (
            f"{len(apart):,} row(s) have several parts that no path joins, such as "
            f"{sheet.where(int(apart[0]))}. Each part is an edge: they share their row's "
            f"length and {option('weight')} column, and repeat its other columns"
        )


def _about_heights(sheet: Sheet, layer: Layer, rows: np.ndarray) -> Iterator[str]:
    if geometry.library().has_z(layer.lines).any():
        ends = geometry.end_points(layer.lines, include_z=True)
        spots, at = geometry.distinct_points(ends[:, :, :2])
        lowest = np.full(len(spots), np.inf)
        np.fmin.at(lowest, at, ends[:, :, 2])
        if (is_above := (ends[:, :, 2] > lowest[at] + _STOREY).any(axis=1)).any():
            yield (
                f"heights are left out, so {is_above.sum():,} line(s), from "
                f"{sheet.where(rows[is_above.argmax()])} on, join ends far below them; to keep "
                f"levels apart, give {end_options()}"
            )


def about_gaps(layer: Layer, table: EdgeTable) -> Iterator[str]:
    """Warnings about dead ends that were probably meant to meet another line."""
    assert layer.points is not None
    lines = layer.lines[table.pieces]
    if not len(lines):
        return
    ends = np.sort(np.column_stack([table.tails, table.heads]), axis=1)
    keys = np.sort(ends[:, 0] * np.int64(len(layer.points)) + ends[:, 1])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    degrees = np.bincount(np.r_[divmod(keys, len(layer.points))], minlength=len(layer.points))
    loose, some = (degrees == 1).nonzero()[0], lines[:: 1 + len(lines) // 1000]
    if not len(loose):
        return
    tolerance = _NEAR_MISS * np.median(geometry.lengths(some, layer.geographic))
    gaps = _gaps(layer, degrees > 0, loose, ends, tolerance)
    if (is_near := gaps <= tolerance).any():
        widest = gaps[is_near].max()
        unit = 10.0 ** math.floor(math.log10(max(widest, tolerance * 1e-3)))
        yield (
            f"{is_near.sum():,} dead end(s) miss another line's end by a hair; "
            f"{_snap(unit * math.ceil(widest / unit + 1e-9))} joins them"
        )
    loose, shapely = loose[~is_near], geometry.library()
    touching = _NEAR_MISS**2 * np.median(shapely.length(some))
    dots = shapely.points(layer.points[loose])
    at, on = shapely.STRtree(lines).query(dots, "dwithin", touching)
    is_middle = (ends[on] != loose[at, None]).all(axis=1)
    at, on = at[is_middle], on[is_middle]
    # At a vertex of the other line, the option `junctions` decides, and `join` has said so.
    is_middle = shapely.disjoint(dots[at], shapely.extract_unique_points(lines[on]))
    if is_middle.any():
        yield (
            f"{len(np.unique(at[is_middle])):,} line(s) end on another's middle, such as on "
            f"{table.where(on[is_middle].min())}, and do not join it; first snap them to it, "
            "and split it there"
        )


def _gaps(layer: Layer, is_used: Any, loose: Any, ends: np.ndarray, tolerance: float) -> Floats:
    """How far each dead end is from the nearest junction; infinite if that is its neighbour."""
    from scipy.spatial import KDTree

    assert layer.points is not None
    space, used = geometry.in_space(layer.points, layer.geographic), is_used.nonzero()[0]
    tree = KDTree(space[used], balanced_tree=False)
    gaps, nearest = tree.query(space[loose], [2], distance_upper_bound=2 * tolerance)
    neighbour = np.zeros(len(space), int)
    neighbour[ends] = ends[:, ::-1]
    return np.where(np.r_[used, -1][nearest[:, 0]] == neighbour[loose], np.inf, gaps[:, 0])
