"""The best group, by branch and bound.

The search runs on a pool of the candidates with most betweenness. No outsider can add more than
its betweenness, so a branch is settled unless outsiders could beat the best group; if they could,
the pool grows.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from . import machine
from .groups import ChosenGroup
from .inputs import Floats, Indices
from .pool import CandidatePool, PoolState

_FIRST_POOL = 128
_POOL_PER_MEMBER = 4
_NOISE = 1e-11  # of the largest load


class _Branch(NamedTuple):
    """A group so far, and the candidates that may still join it, the most promising first."""

    members: list[int]  # positions in the pool
    gains: list[float]
    candidates: np.ndarray
    offers: Floats  # what each would add now
    hopes: Floats  # the most that each could add later
    state: PoolState | None  # None if one member is missing


@dataclass
class BranchAndBound:
    size: int
    deadline: float
    report: Callable[[float, float], None]  # gets the best value and the bound
    members: list[int] = field(default_factory=list)  # of the best group so far
    gains: list[float] = field(default_factory=list)
    value: float = -math.inf
    bound: float = math.inf

    def run(
        self, candidates: Indices, loads: Floats, make_pool: Callable[[Indices], CandidatePool]
    ) -> ChosenGroup:
        """Return the best group found. `loads` is the betweenness of all the graph's items."""
        ranked = candidates[np.argsort(-loads[candidates], kind="stable")]
        self.bound = float(loads[ranked[: self.size]].sum())
        count = min(len(ranked), max(_FIRST_POOL, _POOL_PER_MEMBER * self.size))
        while True:
            started = time.monotonic()
            pool = make_pool(ranked[:count])
            self._seconds_to_build = time.monotonic() - started
            self._outsider = float(loads[ranked[count]]) if count < len(ranked) else -math.inf
            self._outsiders = loads[ranked[count:]]
            self._room = machine.free_memory() / 2
            if not self._search(pool, ranked[:count]):
                break
            count = self._next_count()
        is_proved = self.bound <= self.value + self._noise
        gains = [gain if abs(gain) > self._noise else 0.0 for gain in self.gains]
        return ChosenGroup(self.members, gains, self.bound, is_proved)

    def _search(self, pool: CandidatePool, names: Indices) -> bool:
        """Search the pool depth first, and return whether to go on with a larger pool."""
        self._pool, self._names = pool, names
        loads = pool.by_candidate(pool.start.load.diagonal())
        self._noise = _NOISE * float(loads.max())
        between = pool.pairs_between
        self._most_between = np.zeros(len(names)) if between is None else between.max(axis=1)
        self._left_open = -math.inf  # the most that the branches left to outsiders could reach
        everyone = np.arange(len(names))
        order, hopes = self._rank(everyone, loads - pool.own_pairs, self.size)
        rows = (order[:, None] * pool.width + np.arange(pool.width)).ravel()
        items, load, free = pool.start
        state = PoolState(items[rows], load[np.ix_(rows, rows)], free)
        root = _Branch([], [], order, (loads - pool.own_pairs)[order], hopes, state)

        stack, ceilings = [self._children(root)], [self.bound]
        while stack:
            found = next(stack[-1], None)
            if found is None:
                stack.pop()
                ceilings.pop()
                continue
            child, own, ceilings[-1] = found
            self.bound = min(self.bound, max(own, self.value, self._left_open, *ceilings))
            if self.members:
                self.report(self.value, self.bound)
                if time.monotonic() > self.deadline:
                    return False
                if self._should_grow():
                    return True
            if child is not None:
                stack.append(self._children(child))
                ceilings.append(own)
        self.bound = min(self.bound, max(self.value, self._left_open))
        self.report(self.value, self.bound)
        return self._should_grow()

    def _next_count(self) -> int:
        """Return a pool size that holds the weakest member's rivals, if time and memory allow."""
        count = len(self._names)
        rivals = int((self._outsiders > min(self.gains)).sum())
        wanted = count + min(len(self._outsiders), max(count, min(rivals, 15 * count)))
        fitting = math.sqrt(self._room / 16 / (self.size + 3)) / self._pool.width
        # Building takes a sweep, and a search from each candidate.
        in_time = count * (self.deadline - time.monotonic()) / (self._seconds_to_build + 1e-6)
        allowed = min(fitting, in_time)
        return wanted if wanted <= allowed else int(allowed) if allowed > 2 * count else count

    def _should_grow(self) -> bool:
        return self._left_open > self.value + self._noise and self._next_count() > len(self._names)

    def _rank(
        self, candidates: np.ndarray, offers: Floats, missing: int
    ) -> tuple[np.ndarray, Floats]:
        """Sort by hope: the offer, plus half the most that pairs with later members give back."""
        hopes = offers + self._most_between[candidates] * (missing - 1) / 2
        order = np.argsort(-hopes, kind="stable")
        return order, hopes[order]

    def _most(self, hopes: Floats, count: int) -> float:
        """Return the most that `count` more members could add, from these hopes or outsiders."""
        best = np.maximum(hopes[:count], self._outsider)
        return float(best.sum()) + (
            self._outsider * (count - len(best)) if len(best) < count else 0
        )

    def _children(self, branch: _Branch) -> Iterator[tuple[_Branch | None, float, float]]:
        """Yield each next member's branch (None if pruned), its bound, and that of later ones."""
        value, missing = sum(branch.gains), self.size - len(branch.members)
        self._left_open = max(self._left_open, value + missing * self._outsider)
        for i in range(len(branch.candidates)):
            own = value + branch.hopes[i] + self._most(branch.hopes[i + 1 :], missing - 1)
            if own <= self.value + self._noise:
                return
            members = [*branch.members, int(branch.candidates[i])]
            gains = [*branch.gains, float(branch.offers[i])]
            if missing == 1:
                self.members, self.gains = self._names[members].tolist(), gains
                self.value = sum(gains)
                yield None, self.value, self.value
                return
            later = value + self._most(branch.hopes[i + 1 :], missing)
            yield self._branch(branch, i, members, gains), own, later

    def _branch(
        self, parent: _Branch, i: int, members: list[int], gains: list[float]
    ) -> _Branch | None:
        """Return the branch that takes candidate i, or None. Cheap offers prune it beforehand."""
        assert parent.state is not None
        pool, missing = self._pool, self.size - len(members)
        candidates = parent.candidates[i + 1 :]
        offers = (parent.offers - pool.overlaps(parent.state, i))[i + 1 :]
        if pool.pairs_between is not None:
            offers += pool.pairs_between[members[-1], candidates]
        order, hopes = self._rank(candidates, offers, missing)
        wanted = self.value + self._noise - sum(gains)
        if self._most(hopes, missing) <= wanted:
            return None
        count = int((hopes + self._most(hopes, missing - 1) > wanted).sum())
        order = order[:count]
        state = pool.take(parent.state, i, i + 1 + order) if missing > 1 else None
        return _Branch(members, gains, candidates[order], offers[order], hopes[:count], state)
