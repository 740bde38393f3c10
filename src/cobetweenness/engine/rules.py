"""Demands that stand for a matrix which is never built; see core/weights.pxi."""

from __future__ import annotations

import math
import pickle
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .inputs import Floats, Indices
from .kernel_args import RuleParameters
from .traffic import Demand

Decay = Callable[[Floats], Floats]


class BetweenGroups(Demand):
    """A pair counts once if its ends are in different groups. The group -1 is in no pair."""

    is_symmetric, has_rows = True, False

    def __init__(self, groups: Indices) -> None:
        super().__init__(len(groups))
        self.groups = groups
        self.origins = self.destinations = (groups >= 0).astype(float)

    def rule(self, vertices: Indices, unit: float) -> RuleParameters:
        return RuleParameters(groups=self.groups[vertices])

    def reversed(self) -> Demand:
        return self

    def sent_by_each(self) -> Floats:
        has_group = self.groups >= 0
        sizes = np.bincount(self.groups + 1)[self.groups + 1]
        return np.where(has_group, has_group.sum() - sizes, 0.0)

    def stored(self) -> dict[str, Any]:
        return {"kind": "groups", "groups": self.groups}


class Attraction(Demand):
    """The pair (s, t) counts origins[s] * destinations[t] * decay(distance).

    A number for `decay` is an exponential's rate. `constrained` scales row s to sum to origins[s].
    """

    has_rows = False
    origins: Floats
    destinations: Floats

    def __init__(
        self, origins: Floats, destinations: Floats, decay: float | Decay, constrained: bool
    ) -> None:
        super().__init__(len(origins))
        self.origins, self.destinations = origins, destinations
        self.decay, self.constrained = decay, constrained
        self.is_product = decay == 0 and not constrained
        # A function may have a step, which a sum from the other end could miss by its rounding.
        self._may_reverse = not (constrained or callable(decay))
        self.is_symmetric = self._may_reverse and np.array_equal(origins, destinations)

    def rule(self, vertices: Indices, unit: float) -> RuleParameters | None:
        if self.is_product:
            return None
        function = partial(_checked, self.decay) if callable(self.decay) else None
        rate = 0 if callable(self.decay) else self.decay
        return RuleParameters(
            None, self.destinations[vertices], rate, function, self.constrained, unit
        )

    def reversed(self) -> Demand | None:
        return self.reversed_roughly() if self._may_reverse else None

    def reversed_roughly(self) -> Demand | None:
        if self.constrained:
            return None
        return Attraction(self.destinations, self.origins, self.decay, False)

    def sent_by_each(self) -> Floats:
        if self.constrained:
            return self.origins
        if callable(self.decay):
            return np.full(self.n, math.inf)
        return np.asarray(self.origins * (self.destinations.sum() - self.destinations))

    def stored(self) -> dict[str, Any]:
        return {
            "kind": "gravity",
            "origins": self.origins,
            "destinations": self.destinations,
            "decay": StoredDecay.of(self.decay).pickled if callable(self.decay) else self.decay,
            "constrained": self.constrained,
        }


def _rounded(distances: Floats) -> Floats:
    """To 13 digits, so that 0.1 + 0.2 + 0.3 is on the same side of a step from either end."""
    is_plain = (distances > 1e-9) & (distances < 1e12)
    unit = 10.0 ** (12 - np.floor(np.log10(np.where(is_plain, distances, 1))))
    return np.where(is_plain, np.rint(distances * unit) / unit, distances)


def _checked(decay: Decay, distances: Floats) -> Floats:
    """Return the decay at these distances, checked here because the kernels trust it."""
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(decay(_rounded(distances)))
    except Exception as error:
        raise ValueError(
            f"decay, given an array of distances, raised {type(error).__name__}: {error}"
        ) from error
    if values.shape not in ((), distances.shape) or values.dtype.kind not in "fiub":
        raise ValueError(
            f"decay must return a number for each of {len(distances):,} distances, "
            f"not {values.dtype} of shape {values.shape}"
        )
    factors = np.array(np.broadcast_to(values, distances.shape), float)
    is_bad = ~((factors >= 0) & (factors < math.inf))
    if is_bad.any():
        first = is_bad.argmax()
        raise ValueError(
            f"decay is {factors[first]:g} at the distance {distances[first]:g}; it must be a "
            "finite number that is zero or more"
        )
    return factors


class StoredDecay:
    """A decay function that is pickled apart, so that a result opens even if it does not."""

    def __init__(self, pickled: bytes) -> None:
        self.pickled = pickled

    @classmethod
    def of(cls, decay: Decay) -> StoredDecay:
        if isinstance(decay, cls):
            return decay
        try:
            return cls(pickle.dumps(decay))
        except Exception:  # a lambda, or whatever else its own pickling raises
            return cls(b"")

    def __call__(self, distances: Floats) -> Floats:
        try:
            decay: Decay = pickle.loads(self.pickled)
        except Exception as error:
            raise ValueError(
                "this result was stored without its decay function, or that cannot be imported; "
                "compute the flows anew for this"
            ) from error
        return decay(distances)
