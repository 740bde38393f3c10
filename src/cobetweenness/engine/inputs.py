"""The engine's inputs. It trusts these values, so they are checked where they are made."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from .length_sets import LengthSets

Indices = NDArray[np.int32]
Floats = NDArray[np.float64]
Matrix = NDArray[Any]  # float32 or float64

TOLERANCE = 1e-10  # path lengths tie if they differ by at most this fraction


class Turns(NamedTuple):
    """The costs of turning from one edge into the next."""

    firsts: Indices  # with `seconds`, pairs of edges that adjoin, each listed once
    seconds: Indices
    penalties: Floats  # above 0; infinity bans the turn
    bend: float = 0  # the cost of turning by one degree
    headings: Floats | None = None  # [2, edge]: in degrees, at its tail and its head; or NaN
    windings: Floats | None = None  # per edge: the degrees by which it bends on the way


class EdgeList(NamedTuple):
    """A graph on the vertices 0 to n - 1."""

    n: int
    tails: Indices
    heads: Indices
    lengths: Floats | None  # None counts hops
    directed: bool
    merge_parallel: bool
    is_zone: NDArray[np.bool_] | None = None  # per vertex: paths may start or end, but not pass
    turns: Turns | None = None
    is_passage: NDArray[np.bool_] | None = None  # per edge: a turn without a tier; see turns.py
    splits_at_hops: bool = False  # traffic divides evenly among next edges, and not among paths
    closed: Indices | None = None  # edges that no path may use
    may_lose_edges: bool = (
        False  # edges may be closed later, so keep detours and allow longer paths
    )
    mix: LengthSets | None = None  # the lengths that are routed by; `lengths` is then their mean
