"""Mixes of routes: several sets of lengths, each with a share of the traffic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.formatting import count, number, percent
from .._utils.messages import named
from ..adapters.host import Host
from ..engine.inputs import Floats
from ..engine.length_sets import LengthSets

_MAX_DRAWS = 1_000_000


class Mix:
    """Several sets of lengths, each with a share of the traffic. Pass it as `weight`.

    Every load, and every entry of the matrix, is then the sum by those shares of its values under
    each set. A cutoff or a decay goes by each set's own lengths.

    Parameters
    ----------
    weights : list
        The sets. Each is anything that `weight` can be, such as an attribute's name.
    shares : list of numbers, optional
        Their shares of the traffic, which are scaled to add up to 1. Default: equal shares.

    See Also
    --------
    equilibrium : The mix at which congestion leaves no trip a quicker route.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> roads = nx.DiGraph()
    >>> roads.add_edge("a", "b", km=9, minutes=30)
    >>> roads.add_edges_from(["ac", "cb"], km=6, minutes=5)
    >>> cb.flows(roads, cb.Mix(["minutes", "km"], [0.7, 0.3])).vertices["c"]
    0.7
    """

    noise, seed = 0.0, 0

    def __init__(self, weights: Iterable[Any], shares: Iterable[float] | None = None) -> None:
        is_one = isinstance(weights, str | bytes | Mapping) or hasattr(weights, "to_numpy")
        if is_one or not isinstance(weights, Iterable):
            raise TypeError(
                f"weights must be a list of sets of lengths, not {type(weights).__name__}"
            )
        self.weights = list(weights)
        if not self.weights or any(isinstance(weight, Mix) for weight in self.weights):
            raise ValueError("weights must hold at least one set of lengths, and no other mix")
        if shares is not None and not isinstance(shares, Iterable):
            raise TypeError(f"shares must be a list of numbers, not {shares!r}")
        given = [1] * len(self.weights) if shares is None else list(shares)
        amounts = checks.amounts(given, lambda i: f"in shares, number {i + 1}")
        if len(amounts) != len(self.weights) or not 0 < amounts.sum() < np.inf:
            raise ValueError(
                f"shares needs a number for each of the {len(self.weights)} weights, and not all "
                f"of them 0: {given!r}"
            )
        self.shares: Floats = amounts / amounts.sum()

    @staticmethod
    def noisy(weight: Any, noise: float = 0.05, draws: int = 20, seed: Any = None) -> Mix:
        """A spread of routes, as if each traveller misjudged the lengths a little.

        Parameters
        ----------
        weight : anything that `weight` can be
            The true lengths. None gives every edge the length 1.
        noise : float, default 0.05
            In each set, each length is multiplied by exp(N(0, noise²)); 0.05 is about 5%.
        draws : int, default 20
            The number of sets. A measure takes that many times as long.
        seed : int or random generator, optional
            Makes the sets repeatable. One mix draws the same sets in every call, even without it.

        Returns
        -------
        Mix
            It keeps only the seed, and draws the lengths again when they are needed.
        """
        mix = Mix([weight])
        mix.noise = checks.between(noise, "noise", 0, 10)
        if checks.whole_number(draws, "draws", 1) > _MAX_DRAWS:
            raise ValueError(f"{named('draws')} must be at most {_MAX_DRAWS:,}, not {draws:,}")
        mix.seed = int(checks.generator(seed).integers(2**63))
        mix.shares = np.full(draws, 1 / draws) if mix.noise else mix.shares
        return mix

    def __repr__(self) -> str:
        return f"<Mix: {in_words(self, None)}>"


def length_sets(mix: Mix, host: Host) -> LengthSets:
    """The mix's lengths on this graph. A set without a share is checked, and then left out."""
    sets, n_without_length = [], 0
    for weight in mix.weights:
        sets.append(np.ones(len(host.tails)) if weight is None else host.lengths(weight).values)
        n_without_length = max(n_without_length, host.n_without_length)
    host.n_without_length = n_without_length
    if mix.noise:
        return LengthSets(sets, mix.shares, mix.noise, mix.seed)
    used = mix.shares.nonzero()[0]
    return LengthSets([sets[i] for i in used], mix.shares[used])


def in_words(mix: Mix, host: Host | None) -> str:
    """Such as "70% minutes and 30% km", or "km with 5% noise, in 20 draws"."""

    def name(weight: Any) -> str:
        own = weight if isinstance(weight, str) else getattr(weight, "name", None)
        if weight is not None and host is not None and not isinstance(own, str):
            own = host.length_name(weight)
        return "hops" if weight is None else own if isinstance(own, str) else "given lengths"

    if mix.noise:
        noise = number(100 * mix.noise)
        return f"{name(mix.weights[0])} with {noise}% noise, in {count(len(mix.shares), 'draws')}"
    if len(mix.weights) > 3:
        return f"a mix of {len(mix.weights):,} sets of lengths"
    parts = zip(mix.shares.tolist(), mix.weights, strict=True)
    return " and ".join(f"{percent(share)} {name(weight)}" for share, weight in parts)
