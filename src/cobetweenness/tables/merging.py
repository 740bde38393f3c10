"""Edges that are listed more than once."""

from __future__ import annotations

import numpy as np

from ..engine.inputs import TOLERANCE, Floats
from .options import TableOptions


def merge(tails: np.ndarray, heads: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The first listing of each edge, by tail and then as listed; and each listing's edge."""
    count = len(tails)
    keys = tails.astype(np.int64) * n + heads
    order = keys.argsort()
    is_new = np.diff(keys[order], prepend=-1) != 0
    del keys
    firsts = np.minimum.reduceat(order, is_new.nonzero()[0]) if count else order
    ordered = np.sort(tails[firsts].astype(np.int64) * count + firsts) % max(count, 1)
    edges = np.empty(count, np.int32)
    edges[ordered] = np.arange(len(ordered), dtype=np.int32)
    edges[order] = edges[firsts][is_new.cumsum(dtype=np.int32) - 1]
    return ordered, edges


def keep_apart(tails: np.ndarray, heads: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """As `merge`, but each listing is an edge, and parallel ones come together."""
    order = merge(tails, heads, n)[1].argsort(kind="stable")
    return order, order.argsort()


def doubt(
    edges: np.ndarray, is_turned: np.ndarray, amounts: Floats, request: TableOptions
) -> tuple[int, str] | None:
    """A listing that loses something by being merged, and what to say about it.

    `is_turned` tells the two directions of an undirected edge apart.
    """
    merged = (np.bincount(edges)[edges] > 1).nonzero()[0]
    order = merged[np.lexsort((is_turned[merged], edges[merged]))]
    earlier, later = order[:-1], order[1:]
    is_same_edge = edges[earlier] == edges[later]
    is_repeat = is_same_edge & (is_turned[earlier] == is_turned[later])
    differs = is_same_edge & ~np.isclose(amounts[earlier], amounts[later], TOLERANCE, 0)
    keep = "--parallel-edges merge keeps it so"
    if request.strength is not None and is_repeat.any():
        return int(later[is_repeat].min()), (
            f"{is_repeat.sum():,} row(s) repeat an earlier one, and only the greatest "
            f"{request.strength!r} counts; --repeats sum adds them up, and {keep}"
        )
    if not differs.any():
        return None
    remedy = "--parallel-edges distinct keeps them apart"
    if (differs & ~is_repeat).any():
        remedy = "--directed (or --both-ways) gives each direction its own"
    return int(np.maximum(earlier, later)[differs].min()), (
        f"{differs.sum():,} row(s) are merged with one that has another {request.amount!r}, and "
        f"only the {'least' if request.strength is None else 'greatest'} counts; {remedy}, "
        f"and {keep}"
    )
