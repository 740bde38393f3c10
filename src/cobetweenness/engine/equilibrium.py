"""The user equilibrium, by the bi-conjugate Frank–Wolfe method (Mitradjieva and Lindberg 2013).

Every point that the method visits is a convex combination of all-or-nothing loads. It keeps the
lengths behind each of those and its coefficient, and so ends with a mix that gives the same loads.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .core import kernel
from .distances import DistancePlanner
from .inputs import EdgeList, Floats
from .length_sets import Congestion, LengthSets
from .lengths import split_into_tiers
from .network import BATCH, Network
from .progress import Progress
from .runner import Runner
from .slices import cut
from .traffic import Traffic

_KEPT_DEMAND_BYTES = 256 << 20  # dense rows of the demand up to this size are made only once
_LINE_SEARCH_STEPS = 40
_MAX_CONJUGATE = 0.99  # a direction takes at least the rest from the newest loads


class Solution(NamedTuple):
    graph: EdgeList  # with the mix
    loads: Floats
    gap: float
    iterations: int


class _Point(NamedTuple):
    """Loads, as a combination of the all-or-nothing loads so far."""

    loads: Floats  # on each edge; and last, all that the trips pay for their turns
    coefficients: Floats

    @staticmethod
    def between(*parts: tuple[float, _Point]) -> _Point:
        coefficients = np.zeros(max(len(point.coefficients) for _, point in parts))
        for share, point in parts:
            coefficients[: len(point.coefficients)] += share * point.coefficients
        return _Point(np.sum([share * point.loads for share, point in parts], axis=0), coefficients)


class _AllOrNothing:
    """Sends every trip along its shortest paths. The network is laid out once for all lengths."""

    def __init__(self, runner: Runner, graph: EdgeList) -> None:
        self._runner, network = runner, runner.network
        routed = graph if network.opened is None else network.opened.graph
        assert routed.lengths is not None and graph.lengths is not None
        edges = (network.links_of_edges() >= 0).nonzero()[0]
        is_passage = None if routed.is_passage is None else routed.is_passage[edges]
        self._links = routed._replace(
            tails=routed.tails[edges], heads=routed.heads[edges], is_passage=is_passage,
            may_lose_edges=graph.may_lose_edges,
        )  # fmt: skip
        # The edge of each link, or one more for a turn; and what the link costs beyond that edge.
        self._edge = np.where(
            edges < network.size * network.n_ways, edges % max(network.size, 1), network.size
        )
        self._turning = routed.lengths[edges] - np.r_[graph.lengths, 0][self._edge]
        sources = network.source_vertices()
        self._sources = [sources[some] for some in cut(len(sources), BATCH)]
        self._kept = None
        if len(sources) * graph.n * 8 <= _KEPT_DEMAND_BYTES:
            self._kept = list(map(network.with_demand, self._sources))

    def loads(self, lengths: Floats) -> Floats:
        runner, network = self._runner, self._runner.network
        if not self._sources:
            return np.zeros(network.size + 1)
        of_links = np.r_[lengths, 0][self._edge] + self._turning
        tiers = split_into_tiers(self._links._replace(lengths=of_links), None)
        of_arcs = np.empty((len(tiers.lengths), len(network.forward.heads)))
        of_arcs[:, network.arcs_of_links()] = tiers.lengths[:, None]
        arcs = network.forward._replace(
            lengths=of_arcs, exact_below=tiers.exact_below, passes=DistancePlanner("heap")
        )

        def task(space: kernel.Workspace, i: int) -> Floats:
            batch = self._kept[i] if self._kept else network.with_demand(self._sources[i])
            on_arcs = np.zeros(len(arcs.heads))
            kernel.total_loads(space, arcs, batch, False, on_arcs)
            return on_arcs

        work = len(self._sources) * (len(network.original) + len(arcs.heads))
        on_arcs = sum(
            runner.in_workspaces(task, range(len(self._sources)), network, work),
            np.zeros(len(arcs.heads)),
        )
        on_links = network.on_links(on_arcs) * network.pair_factor
        found = np.bincount(self._edge, on_links, network.size + 1).astype(float)
        found[-1] = _dot(on_links, self._turning)
        return found


def solve(
    graph: EdgeList, traffic: Traffic, congestion: Congestion, n_jobs: int | None,
    progress: bool | None, start: Floats | None = None,
) -> Solution:  # fmt: skip
    """Find the equilibrium. The first routes go by `start`, or else by the free lengths."""
    graph = graph._replace(lengths=congestion.free, merge_parallel=False, mix=None)
    with_detours = graph._replace(may_lose_edges=True)  # congestion may bring any edge into use
    network = Network(with_detours, traffic, of_edges=True, fold=False, one_sweep=True)
    with Runner(network, n_jobs, False) as runner, Progress(progress, "iterations") as bar:
        assign = _AllOrNothing(runner, graph)
        sets = [congestion.free if start is None else start]
        now, earlier, step = _Point(assign.loads(sets[0]), np.ones(1)), list[_Point](), 0.0
        while True:
            delays = congestion.delays(now.loads[:-1])
            costs = np.r_[congestion.free + delays, 1]
            shortest = assign.loads(costs[:-1])
            gap = (
                max(0, 1 - _dot(costs, shortest) / total)
                if (total := _dot(costs, now.loads))
                else 0
            )
            bar.advance(1)
            bar.remark(f"gap {gap:.1e}, aiming at {congestion.gap:.1e}")
            if gap <= congestion.gap or len(sets) >= congestion.max_iterations:
                break
            newest = _Point(shortest, np.r_[np.zeros(len(sets)), 1])
            sets.append(costs[:-1])
            slopes = np.r_[congestion.slopes(now.loads[:-1], delays), 0]
            target = _target(now, newest, earlier, step, slopes)
            if not _dot(costs, target.loads - now.loads) < 0:
                target, earlier = newest, []
            step = _best_step(congestion, now.loads, target.loads - now.loads)
            now = _Point.between((1 - step, now), (step, target))
            earlier = [target, *earlier[:1]] if step < 1 else []
    used = now.coefficients.nonzero()[0]
    mix = LengthSets([sets[i] for i in used], now.coefficients[used], congestion=congestion)
    return Solution(
        graph._replace(lengths=mix.mean(), mix=mix), now.loads[:-1], float(gap), len(sets)
    )


def _target(
    now: _Point, newest: _Point, earlier: list[_Point], step: float, slopes: Floats
) -> _Point:
    """Where to head: the newest loads, mixed so as not to undo the last one or two steps."""

    def ratio(direction: Floats, above: Floats, below: Floats) -> float:
        weighted = direction * slopes
        divisor = _dot(weighted, below)
        found = _dot(weighted, above) / divisor if divisor else 0
        return found if np.isfinite(found) else 0

    if not earlier:
        return newest
    last, to_newest = earlier[0], newest.loads - now.loads
    to_last = last.loads - now.loads
    if len(earlier) == 1:
        share = min(max(ratio(to_last, to_newest, to_newest - to_last), 0), _MAX_CONJUGATE)
        return _Point.between((share, last), (1 - share, newest))
    before = earlier[1]
    to_before = step * last.loads + (1 - step) * before.loads - now.loads
    of_before = max(0, -ratio(to_before, to_newest, before.loads - last.loads))
    of_last = max(0, -ratio(to_last, to_newest, to_last) + of_before * step / (1 - step))
    whole = 1 + of_last + of_before
    return _Point.between((1 / whole, newest), (of_last / whole, last), (of_before / whole, before))


def _best_step(congestion: Congestion, loads: Floats, direction: Floats) -> float:
    """The step from 0 to 1 beyond which costs would rise, by Newton's method in a bracket."""
    loads, turning, direction = loads[:-1], direction[-1], direction[:-1]
    fixed, low, high, step = _dot(congestion.free, direction) + turning, 0.0, 1.0, 1.0
    for _ in range(_LINE_SEARCH_STEPS):
        moved = np.maximum(loads + step * direction, 0)
        delays = congestion.delays(moved)
        rise = fixed + _dot(delays, direction)
        if rise <= 0 and step == 1:
            break
        low, high = (step, high) if rise < 0 else (low, step)
        curvature = _dot(congestion.slopes(moved, delays), direction**2)
        guess = step - rise / curvature if curvature else low
        if abs(guess - step) <= 1e-7 * step:
            break
        step = guess if low < guess < high and step < 1 else (low + high) / (2 if low else 8)
    return step


def _dot(a: Floats, b: Floats) -> float:
    return float((a * b).sum())  # BLAS would leave threads spinning beside the searches
