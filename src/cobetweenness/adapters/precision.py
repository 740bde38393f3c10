"""The numbers that float32 and float16 lengths stand for.

A wider tolerance would be worse. It is relative to the distance from a search's root, so the
two sweeps could disagree about a tie; and it would hide short edges in a large graph.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..engine.inputs import Floats

COARSE = (np.float16, np.float32)
_MAX_TERMS = 40  # of a continued fraction; its denominators grow at least as Fibonacci's numbers


def as_meant(given: Any, floats: Floats) -> Floats:
    """`floats`, in which the values that were `given` as float32 or float16 are recovered."""
    if isinstance(given, np.ndarray) and given.dtype != object:
        return recover(given) if given.dtype.type in COARSE else floats
    for kind in set(map(type, given)).intersection(COARSE):
        chosen = [i for i, value in enumerate(given) if type(value) is kind]
        floats[chosen] = recover(floats[chosen].astype(kind))
    return floats


def recover(coarse: np.ndarray) -> Floats:
    """For each value, the simplest decimal or fraction that rounds to it, such as 0.1 or 1/3.

    A value without one is kept, unless it is within two roundings of a very simple number, as
    7 * 0.1 is. The simplest has the lowest cost: its digits as a whole number, or its numerator
    times its denominator. A match by chance costs about 1/epsilon.
    """
    distinct, inverse = np.unique(coarse, return_inverse=True)
    values, epsilon = distinct.astype(float), float(np.finfo(coarse.dtype).eps)
    is_open = (values > 0) & ~((values == np.floor(values)) & (values <= 2 / epsilon))
    rounded, exact = distinct[is_open], values[is_open]
    meant, costs = exact.copy(), np.full(len(exact), 1 / epsilon)
    with np.errstate(all="ignore"):
        for candidates, cost in _candidates(exact, 1 / epsilon):
            is_near = (abs(candidates - exact) <= 2 * epsilon * exact) & (cost**2 < 10 / epsilon)
            cost = np.where(candidates.astype(coarse.dtype) == rounded, cost, np.inf)
            cost[is_near & (cost == np.inf)] = 0.1 / epsilon
            is_better = cost < costs
            meant[is_better], costs[is_better] = candidates[is_better], cost[is_better]
    values[is_open] = meant
    return values[inverse.ravel()]


def _candidates(values: Floats, max_cost: float) -> Iterator[tuple[Floats, Floats]]:
    """Yield numbers and their costs: ever longer decimals, then continued fractions."""
    magnitudes = np.floor(np.log10(values))
    for length in range(int(np.log10(max_cost)) + 1):
        shift = length - magnitudes
        up, down = 10 ** np.maximum(shift, 0), 10 ** np.maximum(-shift, 0)
        digits = np.rint(values * up / down)
        yield digits * down / up, digits
    rest, ones, zeros = values, np.ones(len(values)), np.zeros(len(values))
    numerators, denominators = (zeros, ones), (ones, zeros)
    for _ in range(_MAX_TERMS):
        term = np.floor(rest)
        numerators = numerators[1], term * numerators[1] + numerators[0]
        denominators = denominators[1], term * denominators[1] + denominators[0]
        cost = numerators[1] * denominators[1]
        if not (cost < max_cost).any():
            break
        yield numerators[1] / denominators[1], cost
        rest = 1 / (rest - term)
