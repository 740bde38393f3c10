"""`turns` and `bend`, checked and put in the graph's order."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import named, option
from ..adapters import bends
from ..adapters.host import Host
from ..adapters.labels import EdgeLabels
from ..adapters.precision import as_meant
from ..engine.inputs import EdgeList, Floats, Turns

_LARGEST = 1e200  # of a penalty or a bend; their sums stay finite
_NO_TURNS = Turns(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))


def check_turns(
    turns: Any, bend: Any, host: Host, graph: EdgeList, labels: Callable[[], EdgeLabels]
) -> Turns | None:
    """The costs of turning, or None if no turn costs anything."""
    if turns is None and bend is None:
        return None
    found = _NO_TURNS if turns is None else _listed(turns, graph, labels())
    price = 0 if bend is None else checks.as_float(bend)
    if not 0 <= price < _LARGEST:
        raise ValueError(
            f"{named('bend')} must be a finite number that is zero or more, not {bend!r}"
        )
    if price:
        headings, windings = bends.measure(host, host.describe_edge)
        _check_headings(headings, found, graph, host)
        return found._replace(bend=price, headings=headings, windings=windings)
    return found if len(found.firsts) else None


def _listed(turns: Any, graph: EdgeList, labels: EdgeLabels) -> Turns:
    if not hasattr(turns, "items") or hasattr(turns, "columns"):
        raise TypeError(
            "turns must be a mapping {(edge, next_edge): penalty}, such as read_turns gives, "
            f"not {type(turns).__name__}"
        )
    if not graph.directed:
        raise ValueError(
            "turns need a directed graph: use two arcs for each street, with "
            + option("both_ways", True, of="read_graph")
        )
    keys, given = list(turns.keys()), [penalty for _, penalty in turns.items()]
    penalties = checks.as_floats(given)
    is_finite = np.isfinite(penalties)
    finite = [given[i] for i in is_finite.nonzero()[0].tolist()]
    penalties[is_finite] = as_meant(finite, penalties[is_finite])
    is_valid = ((penalties >= 0) & (penalties < _LARGEST)) | (penalties == math.inf)
    for i in (~is_valid).nonzero()[0]:
        raise ValueError(
            f"the penalty of the turn {keys[i]!r} is {given[i]!r}; it must be a number that is "
            "zero or more, or math.inf for a ban"
        )
    edges = _by_names(keys, labels)
    do_adjoin = np.r_[labels.heads, -1][edges[0]] == np.r_[labels.tails, -2][edges[1]]
    for i in (~do_adjoin).nonzero()[0]:
        edges[:, i] = _find(keys[i], labels)
    codes = edges[0] * len(labels) + edges[1]
    _, firsts, same = np.unique(codes, return_index=True, return_inverse=True)
    for i in (penalties != penalties[firsts][same]).nonzero()[0]:
        raise ValueError(f"the turn {keys[i]!r} is listed twice, with different penalties")
    kept = firsts[penalties[firsts] > 0]
    chosen = edges[:, kept].astype(np.int32)
    return Turns(chosen[0], chosen[1], penalties[kept])


def _by_names(keys: list[Any], labels: EdgeLabels) -> np.ndarray:
    """The two edges of each turn, by a quick look-up of exact labels; -1 where that fails."""
    known: dict[Any, int] = {
        name: i for i, name in enumerate(labels.names) if isinstance(name, tuple)
    }
    pairs = (key if isinstance(key, tuple) and len(key) == 2 else (None, None) for key in keys)
    return (
        np.array([known.get(edge, -1) for pair in pairs for edge in pair], np.int64)
        .reshape(-1, 2)
        .T
    )


def _find(turn: Any, labels: EdgeLabels) -> tuple[int, int]:
    """The two edges of a turn. A two-way row's id means the direction that adjoins the other."""
    if not isinstance(turn, tuple) or len(turn) != 2:
        raise ValueError(f"the keys of turns must be pairs (edge, next_edge), not {turn!r}")
    edges = (labels.with_id(edge) or [labels.find(edge, " in turns")] for edge in turn)
    found = [(e, f) for e, f in product(*edges) if labels.heads[e] == labels.tails[f]]
    if not found:
        raise ValueError(
            f"the edges {turn[0]!r} and {turn[1]!r} in turns do not adjoin: the second must start "
            "where the first ends"
        )
    if len(found) > 1:
        raise ValueError(f"the turn {turn!r} may be at either end; name its edges by their ends")
    return found[0]


def _check_headings(headings: Floats, turns: Turns, graph: EdgeList, host: Host) -> None:
    """Refuse an edge with both ends at one place, since a route could turn on it for free."""
    tails, heads = graph.tails, graph.heads
    matters = (tails != heads) | np.isin(tails, heads[turns.firsts])
    if graph.is_zone is not None:
        matters &= ~graph.is_zone[tails] & ~graph.is_zone[heads]
    if (is_point := np.isnan(headings[0]) & matters).any():
        raise ValueError(
            f"{named('bend')} needs each edge's direction, but {is_point.sum():,}, such as "
            f"{host.describe_edge(int(is_point.argmax()))}, have both ends at one place; "
            "make those ends one vertex"
        )
