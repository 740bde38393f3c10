"""From a graph with turns to a plain directed one, whose shortest paths are its routes.

A junction where turning costs anything is opened up. Arcs arrive there at an inlet and leave from
an outlet, and a passage leads from each inlet to each outlet at the cost of that turn. The junction
itself becomes a zone beside them, where trips start and end. Arcs that all turns treat alike share
their inlet or outlet, so a few bans add little, and parallel edges that are alike stay parallel.

Tiny costs break ties as tiny lengths do; see lengths.py. So that a sum does not swallow them, the
cost of a bend then follows its edge, or its turn's penalty, in a passage of its own.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .inputs import EdgeList, Floats, Indices, Turns
from .lengths import NEGLIGIBLE

_MAX_PASSAGES = 1 << 27  # at some 100 bytes each while the network is laid out
_BYTES_PER_TURN = 16  # two doubles
_NO_HEADING = 1000.0  # stands for NaN, which does not equal itself
_STRAIGHT = 1e-7  # degrees; less is the rounding of the coordinates


class OpenedGraph(NamedTuple):
    """A graph whose first edges are the caller's: if undirected, all forward and then all back."""

    graph: EdgeList
    passages: Indices  # the edges that are turns
    junctions: Indices  # where each of those lies


class _Gates(NamedTuple):
    """The inlets, or the outlets, in the order of their junctions."""

    of_arcs: np.ndarray  # -1 at a junction that is not opened
    junctions: np.ndarray
    headings: Floats


def angle_between(before: Floats, after: Floats) -> Floats:
    """Return the angles between headings, from 0 to 180 degrees, or 0 where one is NaN."""
    angles = abs((after - before + 180) % 360 - 180)
    return np.where(angles > _STRAIGHT, angles, 0)


def open_junctions(graph: EdgeList) -> OpenedGraph:
    turns, n = graph.turns, graph.n
    assert turns is not None
    tails, heads, lengths, windings, headings = _arcs(graph, turns)
    is_zone = np.zeros(n, bool) if graph.is_zone is None else graph.is_zone
    has_listed = np.bincount(heads[turns.firsts], minlength=n) > 0
    is_open = (has_listed | (turns.bend > 0)) & ~is_zone
    may_help = (tails != heads) | has_listed[tails]  # a loop is a way round a listed turn only
    is_passed = is_open[heads[turns.firsts]]
    firsts, seconds = turns.firsts[is_passed], turns.seconds[is_passed]
    penalties = turns.penalties[is_passed]
    kinds = _kinds(len(tails), firsts, seconds, penalties)
    inlets = _gates(heads, is_open[heads] & may_help, kinds, headings[1])
    kinds = _kinds(len(tails), seconds, firsts, penalties)
    outlets = _gates(tails, is_open[tails] & may_help, kinds, headings[0])

    ins, outs = _all_turns(inlets, outlets)
    angles = angle_between(inlets.headings[ins], outlets.headings[outs])
    width = len(outlets.junctions)
    listed = inlets.of_arcs[firsts] * width + outlets.of_arcs[seconds]
    costs = np.zeros(len(ins))
    costs[(ins * width + outs).searchsorted(listed)] = penalties
    is_allowed = costs + turns.bend * angles < math.inf
    ins, outs = ins[is_allowed], outs[is_allowed]
    costs, angles = costs[is_allowed], angles[is_allowed]

    first_inlet, first_outlet = n, n + len(inlets.junctions)
    total = first_outlet + len(outlets.junctions)
    ends = (
        (
            np.where(outlets.of_arcs < 0, tails, first_outlet + outlets.of_arcs),
            np.where(inlets.of_arcs < 0, heads, first_inlet + inlets.of_arcs),
        ),
        (first_inlet + ins, first_outlet + outs),
        (np.arange(first_inlet, first_outlet), inlets.junctions),
        (outlets.junctions, np.arange(first_outlet, total)),
    )
    all_tails, all_heads = (np.concatenate(x).astype(np.int32) for x in zip(*ends, strict=True))
    plain = EdgeList(
        n=total,
        tails=all_tails,
        heads=all_heads,
        lengths=np.concatenate([lengths, costs, np.zeros(total - n)]),
        directed=True,
        merge_parallel=graph.merge_parallel,
        is_zone=np.pad(is_zone | is_open, (0, total - n)),
    )
    degrees = np.concatenate([windings, angles, np.zeros(total - n)])
    plain = _with_bends(plain, len(tails), degrees, turns.bend)
    passages = np.arange(len(tails), len(tails) + len(ins), dtype=np.int32)
    return OpenedGraph(plain, passages, inlets.junctions[ins].astype(np.int32))


def _with_bends(graph: EdgeList, n_arcs: int, degrees: Floats, bend: float) -> EdgeList:
    """Add the cost of each link's `degrees`. The links after the first `n_arcs` are passages.

    A passage that is free or bends by less than a degree is marked as needing no tier. Nearly
    straight junctions are common, and a tier for them would double the time of every search.
    """
    assert graph.lengths is not None and graph.is_zone is not None
    own, bends = graph.lengths, bend * degrees
    swallowed = (NEGLIGIBLE * (own + bends)).sum()
    is_apart = (own > 0) & (bends > 0) & (np.minimum(own, bend) <= swallowed)
    is_apart &= graph.tails != graph.heads
    # Links with the same head and bend share the new passage, so parallel ones stay parallel.
    (ends, costs), shared = np.unique(
        [graph.heads[is_apart], bends[is_apart]], axis=1, return_inverse=True
    )
    heads = graph.heads.copy()
    heads[is_apart] = graph.n + shared.ravel()
    lengths = np.r_[np.where(is_apart, own, own + bends), costs]
    is_slight = (lengths == 0) | (lengths < min(bend, bends.max(initial=0)))
    is_slight[: len(own)] &= own == 0
    is_slight[:n_arcs] = False
    return graph._replace(
        n=graph.n + len(ends),
        tails=np.r_[graph.tails, graph.n + np.arange(len(ends))].astype(np.int32),
        heads=np.r_[heads, ends].astype(np.int32),
        lengths=lengths,
        is_zone=np.pad(graph.is_zone, (0, len(ends))),
        is_passage=is_slight,
    )


def _arcs(graph: EdgeList, turns: Turns) -> tuple[Indices, Indices, Floats, Floats, Floats]:
    """Return the arcs' tails, heads, lengths, windings and headings."""
    tails, heads = graph.tails, graph.heads
    lengths = np.ones(len(tails)) if graph.lengths is None else graph.lengths
    headings = np.zeros((2, len(tails))) if turns.headings is None else turns.headings
    windings = np.zeros(len(tails)) if turns.windings is None else turns.windings
    if graph.directed:
        return tails, heads, lengths, windings, headings
    both = np.hstack([headings, headings[::-1] + 180]) % 360
    return np.r_[tails, heads], np.r_[heads, tails], np.tile(lengths, 2), np.tile(windings, 2), both


def _kinds(n_arcs: int, arcs: Indices, others: Indices, penalties: Floats) -> np.ndarray:
    """Return a number for each arc, which is the same for arcs with the same listed turns."""
    order = np.lexsort((others, arcs))
    listed = np.column_stack([others, penalties])[order].tobytes()
    own, starts = np.unique(arcs[order], return_index=True)
    bounds = (np.r_[starts, len(order)] * _BYTES_PER_TURN).tolist()
    numbers: dict[bytes, int] = {}
    kinds = np.zeros(n_arcs, int)
    kinds[own] = [numbers.setdefault(listed[a:b], len(numbers) + 1) for a, b in pairwise(bounds)]
    return kinds


def _gates(junctions: Indices, has_gate: np.ndarray, kinds: np.ndarray, headings: Floats) -> _Gates:
    arcs = has_gate.nonzero()[0]
    keys = np.array([np.nan_to_num(headings, nan=_NO_HEADING), kinds, junctions])[:, arcs]
    order = np.lexsort(keys)
    is_first = np.diff(keys[:, order], prepend=math.inf).any(axis=0)
    of_arcs = np.full(len(junctions), -1, np.int64)
    of_arcs[arcs[order]] = is_first.cumsum() - 1
    firsts = arcs[order[is_first]]
    return _Gates(of_arcs, junctions[firsts], headings[firsts])


def _all_turns(inlets: _Gates, outlets: _Gates) -> tuple[np.ndarray, np.ndarray]:
    """Return every pair of an inlet and an outlet of the same junction, in order."""
    starts = outlets.junctions.searchsorted(inlets.junctions)
    counts = outlets.junctions.searchsorted(inlets.junctions, "right") - starts
    if (total := counts.sum(dtype=np.int64)) > _MAX_PASSAGES:
        raise MemoryError(
            f"the junctions have {total:,} different turns; the limit is {_MAX_PASSAGES:,}"
        )
    ins = np.arange(len(counts), dtype=np.int64).repeat(counts)
    return ins, np.arange(total) - (counts.cumsum() - counts - starts)[ins]
