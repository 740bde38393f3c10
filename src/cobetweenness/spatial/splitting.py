"""Splitting lines at the vertices that they share."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..engine.inputs import Floats
from . import geometry


def shared_vertices(lines: Any, is_used: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The inner vertices at a point that occurs again, in the same line or in another.

    Returns their positions among the coordinates of all the lines, and the line of each. Only the
    lines in the mask `is_used` count, and a point that is repeated at once counts as one.
    So do a line and its copies, in either direction.
    """
    points, owners = geometry.library().get_coordinates(lines, return_index=True)
    is_new = np.diff(owners, prepend=-1) != 0
    is_new[1:] |= (points[1:, 0] != points[:-1, 0]) | (points[1:, 1] != points[:-1, 1])
    positions = (is_new & is_used[owners]).nonzero()[0]
    owners = owners[positions]
    is_inner = (np.diff(owners, prepend=-1) == 0) & (np.diff(owners, append=-1) == 0)
    if is_inner.any():
        points = points[positions]
        is_own = ~_are_copies(lines, points, owners)[owners]
        is_shared = np.zeros(len(points), bool)
        is_shared[is_own] = _occurs_again(points[is_own])
        if not is_own.all():  # a copy is cut where its original is
            spots = points[:, 0] + 1j * points[:, 1]
            is_shared[~is_own] = np.isin(spots[~is_own], spots[is_shared])
        is_inner &= is_shared
    return positions[is_inner], owners[is_inner]


def _are_copies(lines: Any, points: Floats, owners: np.ndarray) -> np.ndarray:
    """A mask of the lines that repeat an earlier one. Only the owners of the points count."""
    shapely = geometry.library()
    firsts, lasts = np.diff(owners, prepend=-1) != 0, np.diff(owners, append=-1) != 0
    alike = owners[firsts][_occurs_again(points[firsts] + points[lasts])]
    plain = shapely.to_wkb(shapely.normalize(shapely.force_2d(lines[alike])))
    is_copy = np.zeros(len(lines), bool)
    is_copy[alike] = True
    is_copy[alike[np.unique(plain, return_index=True)[1]]] = False
    return is_copy


def _occurs_again(points: Floats) -> np.ndarray:
    """A mask of the points that equal another, found in linear time by hashing.

    In each round one point wins each slot of a table, which settles it and all that equal it.
    The few others go on to the next round, with another hash.
    """
    xs, ys = np.ascontiguousarray(points.T + 0.0).view(np.uint64)  # adding turns -0.0 into 0.0
    is_repeated, left = np.zeros(len(points), bool), np.arange(len(points))
    random = np.random.default_rng(0)
    while len(left):
        a, b = random.integers(2**64, size=2, dtype=np.uint64) | np.uint64(1)
        bits, half = len(left).bit_length() + 1, np.uint64(32)
        hashes = (xs ^ xs >> half) * a + (ys ^ ys >> half) * b
        slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
        table, own = np.empty(1 << bits, np.int32), np.arange(len(left), dtype=np.int32)
        table[slots] = own
        winners = table[slots]
        losers = (winners != own).nonzero()[0]
        winners = winners[losers]
        is_equal = (xs[losers] == xs[winners]) & (ys[losers] == ys[winners])
        is_repeated[left[losers[is_equal]]] = is_repeated[left[winners[is_equal]]] = True
        left, xs, ys = (values[losers[~is_equal]] for values in (left, xs, ys))
    return is_repeated


def split(lines: Any, cuts: np.ndarray, owners: np.ndarray) -> tuple[Any, np.ndarray]:
    """The lines in pieces, and the line of each piece. The cuts are from `shared_vertices`."""
    shapely = geometry.library()
    n_pieces = 1 + np.bincount(owners, minlength=len(lines))
    is_cut, sizes = n_pieces > 1, shapely.get_num_coordinates(lines)
    has_z = shapely.has_z(lines) & is_cut
    points = shapely.get_coordinates(lines[is_cut], include_z=bool(has_z.any()))
    cuts = cuts - np.where(is_cut, 0, sizes).cumsum()[owners]  # now among those points

    # A vertex at a cut is listed twice: it ends one piece, and starts the next.
    copies = np.ones(len(points), int)
    copies[cuts] = 2
    last_copy = copies.cumsum() - 1
    is_start = np.zeros(len(points) + len(cuts), bool)
    is_start[last_copy[cuts]] = is_start[last_copy[sizes[is_cut].cumsum() - sizes[is_cut]]] = True

    origins = np.arange(len(lines)).repeat(n_pieces)
    pieces = lines[origins]
    pieces[is_cut[origins]] = shapely.linestrings(
        points.repeat(copies, axis=0), indices=is_start.cumsum() - 1
    )
    if has_z.any():
        is_flat = (is_cut & ~has_z)[origins]
        pieces[is_flat] = shapely.force_2d(pieces[is_flat])
    return pieces, origins
