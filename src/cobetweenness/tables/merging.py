"""Edges that have the same ends."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._utils.messages import option
from ..engine.inputs import TOLERANCE, Floats
from .edge_table import EdgeTable
from .options import TableOptions


def _ordered(tails: np.ndarray, heads: np.ndarray, directed: bool) -> tuple[Any, Any]:
    return (tails, heads) if directed else (np.minimum(tails, heads), np.maximum(tails, heads))


def pair_codes(tails: np.ndarray, heads: np.ndarray, directed: bool) -> np.ndarray:
    """A number for each edge, which is the same for edges with the same ends."""
    tails, heads = _ordered(tails, heads, directed)
    return np.asarray(tails.astype(np.int64) << 32 | heads)


def count_parallels(tails: np.ndarray, heads: np.ndarray, directed: bool) -> list[int]:
    """For each edge, how many before it have the same ends."""
    codes = pair_codes(tails, heads, directed)
    order = codes.argsort(kind="stable")
    counts = np.empty(len(codes), int)
    counts[order] = np.arange(len(codes)) - codes[order].searchsorted(codes[order])
    return list(counts.tolist())


def merge(
    table: EdgeTable, directed: bool, keep_apart: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The tails and heads of the distinct edges, and the position among them of each listed one.

    They are sorted by tail, and then by first mention. With `keep_apart`, parallel edges only
    come next to each other.
    """
    (tails, heads), count = _ordered(table.tails, table.heads, directed), len(table.tails)
    codes = pair_codes(tails, heads, directed=True)
    order = codes.argsort()
    is_new = np.diff(codes[order], prepend=-1) != 0
    del codes
    firsts = np.minimum.reduceat(order, is_new.nonzero()[0]) if count else order
    kept = np.sort(tails[firsts].astype(np.int64) * count + firsts) % max(count, 1)
    edges = np.empty(count, np.int32)
    edges[kept] = np.arange(len(kept), dtype=np.int32)
    edges[order] = edges[firsts][is_new.cumsum(dtype=np.int32) - 1]
    del order, firsts
    if keep_apart:
        kept = edges.argsort(kind="stable")
        return tails[kept], heads[kept], kept.argsort()
    return tails[kept], heads[kept], edges


def about_losses(
    table: EdgeTable, directed: bool, edges: np.ndarray, amounts: Floats, options: TableOptions
) -> Iterator[str]:
    """A warning if merging discards lengths or strengths. `edges` is what `merge` returned last."""
    is_reversed = (table.tails > table.heads) & (not directed)
    merged = (np.bincount(edges)[edges] > 1).nonzero()[0]
    order = merged[np.lexsort((is_reversed[merged], edges[merged]))]
    earlier, later = order[:-1], order[1:]
    is_same_edge = edges[earlier] == edges[later]
    is_repeat = is_same_edge & (is_reversed[earlier] == is_reversed[later])
    differs = is_same_edge & ~np.isclose(amounts[earlier], amounts[later], TOLERANCE, 0)
    confirm = f"{option('parallel_edges', 'merge')} keeps it so"
    if options.strength is not None and is_repeat.any():
        yield (
            f"{table.where(later[is_repeat].min())}: {is_repeat.sum():,} row(s) repeat an earlier "
            f"one, and only the greatest {options.strength!r} counts; "
            f"{option('repeats', 'sum')} adds them up, and {confirm}"
        )
    elif differs.any():
        remedy = f"{option('parallel_edges', 'distinct')} keeps them apart"
        if (differs & ~is_repeat).any():
            either = f"{option('directed', True)} (or {option('both_ways', True)})"
            remedy = f"{either} gives each direction its own"
        yield (
            f"{table.where(np.maximum(earlier, later)[differs].min())}: {differs.sum():,} row(s) "
            f"are merged with one that has another {options.amount!r}, and only the "
            f"{'least' if options.strength is None else 'greatest'} counts; {remedy}, and {confirm}"
        )
