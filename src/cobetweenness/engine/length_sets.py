"""The sets of lengths of a mix, each with its share of the traffic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .inputs import Floats

LONGEST = 1e200  # noise and congestion stop here, so that sums of lengths stay finite


def with_noise(lengths: Floats, noise: float, random: np.random.Generator) -> Floats:
    """Each length times exp(N(0, noise²))."""
    factors = np.exp(random.normal(0, noise, len(lengths)))
    return np.asarray(np.minimum(lengths, LONGEST) * factors)


class Congestion(NamedTuple):
    """An edge takes free * (1 + alpha * (load / capacity) ** beta); and the gap to solve for."""

    free: Floats
    capacity: Floats
    alpha: Floats
    beta: Floats
    gap: float
    max_iterations: int

    def lengths(self, loads: Floats) -> Floats:
        return np.asarray(self.free + self.delays(loads))

    def delays(self, loads: Floats) -> Floats:
        with np.errstate(over="ignore"):
            growth = np.minimum((loads / self.capacity) ** self.beta, LONGEST)
            return np.asarray(np.minimum(self.free * self.alpha * growth, LONGEST))

    def slopes(self, loads: Floats, delays: Floats) -> Floats:
        """The derivative of each length by its load, or 0 where there is no load."""
        return np.asarray(
            np.divide(self.beta * delays, loads, np.zeros(len(loads)), where=loads > 0)
        )


class LengthSets(NamedTuple):
    """With `noise`, `lengths` holds one set, from which each of the others is drawn when needed."""

    lengths: Sequence[Floats]
    shares: Floats  # above 0, and they add up to 1
    noise: float = 0
    seed: int = 0
    congestion: Congestion | None = None  # if this mix is an equilibrium

    def of(self, i: int) -> Floats:
        if not self.noise:
            return self.lengths[i]
        return with_noise(self.lengths[0], self.noise, np.random.default_rng([self.seed, i]))

    def mean(self) -> Floats:
        parts = (share * self.of(i) for i, share in enumerate(self.shares))
        return sum(parts, np.zeros(len(self.lengths[0])))

    def stored(self) -> dict[str, Any]:
        """Plain data for pickles. The fields' names are keys there."""
        return self._asdict() | {"congestion": self.congestion and self.congestion._asdict()}

    @classmethod
    def restore(cls, state: dict[str, Any]) -> LengthSets:
        congestion = state["congestion"] and Congestion(**state["congestion"])
        return cls(**state)._replace(congestion=congestion)
