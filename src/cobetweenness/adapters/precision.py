"""The numbers that float32 and float16 lengths stand for.

A wide tolerance would serve worse. It is relative to the distance from a search's root, so the
two sweeps could disagree about a tie; and it would swallow short links in a large graph.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..engine.inputs import Floats

COARSE = (np.float16, np.float32)
_MAX_TERMS = 40  # of a continued fraction; its denominators grow at least as Fibonacci's numbers


def as_meant(given: Any, floats: Floats) -> Floats:
    """`floats` are the values that were `given`; those of a coarse type are replaced."""
    if isinstance(given, np.ndarray) and given.dtype != object:
        return recover(given) if given.dtype.type in COARSE else floats
    for kind in set(map(type, given)).intersection(COARSE):
        chosen = [i for i, value in enumerate(given) if type(value) is kind]
        floats[chosen] = recover(floats[chosen].astype(kind))
    return floats


def recover(coarse: np.ndarray) -> Floats:
    """For each, the simplest decimal or fraction that rounds to it: 0.1, or 1/3.

    One that has none stays as it is, unless it is within two roundings of a very simple one, as
    the product 7 * 0.1 is. A number's cost is its digits as a whole number, or for a fraction
    the numerator times the denominator: by chance one finds a cost of about 1/epsilon.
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
    """Ever longer decimals, and then the convergents of the continued fractions."""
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
