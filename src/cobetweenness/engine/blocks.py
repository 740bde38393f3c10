"""The sweeps as pure functions on blocks, for a scheduler to run anywhere.

Until `restore_order`, rows come in an order that keeps each batch close together.
"""

from __future__ import annotations

import copy
from typing import Any

import numpy as np

from . import sweeps
from .inputs import Floats, Indices, Matrix
from .kernel_args import MatrixRows, Part
from .network import Network
from .ranking import Ranking
from .runner import Runner
from .sweeps import Sweeps
from .totals import DivisiblePlan, T


class MatrixPlan:
    """What a task of the matrix needs besides its block."""

    def __init__(
        self, network: Network, dtype: Any, scale: float, chosen: Indices | None = None
    ) -> None:
        self.network, self.dtype, self.scale = network, dtype, scale
        network.traffic = network.traffic.detached()  # the tasks run later
        chosen = np.arange(network.size, dtype=np.int32) if chosen is None else chosen
        self.chosen = network.ways(chosen)
        self.size = len(self.chosen)
        self.sources = network.source_vertices()
        self.items = network.items(self.chosen)
        anchors = np.full(self.size, -1)
        anchors[self.items.slots] = self.items.anchors
        self.order = anchors.argsort(kind="stable").astype(np.int32)
        self.row = self.order.argsort().astype(np.int32)

    def sweeps(self, runner: Runner, sources: slice) -> Sweeps:
        return Sweeps(runner, self.network, Part(self.sources[sources], len(self.network.original)))


def sweep_one(plan: MatrixPlan, sources: slice) -> Matrix:
    """Return these sources' columns of the dependency table."""
    table = np.zeros((plan.size, sources.stop - sources.start), plan.dtype)
    if table.size:
        with Runner(plan.network, 1, False) as runner:
            plan.sweeps(runner, sources).tabulate(
                plan.items, MatrixRows(table, plan.row[plan.items.slots])
            )
    return table


def sweep_two(table: Matrix, row_numbers: np.ndarray, plan: MatrixPlan) -> Matrix:
    """Turn rows of the dependency table into rows of a matrix Q for which C = Q + Qᵀ."""
    network, slots = plan.network, plan.order[row_numbers.ravel()]
    chosen = plan.chosen[slots]
    out, loads = np.zeros((len(chosen), plan.size), plan.dtype), np.zeros(len(chosen))
    rows = network.items(chosen)
    rows = rows.take(np.asarray(table.any(axis=1))[rows.slots])
    if len(rows.ids):
        table = np.require(table, requirements=["C", "W"])
        with Runner(network, 1, False) as runner:
            whole = plan.sweeps(runner, slice(None))
            loads[rows.slots] = whole.trace(rows, MatrixRows(table, rows.slots), plan.items, out)
    out *= network.pair_factor * plan.scale
    out[np.arange(len(chosen)), slots] = network.finish_loads(loads, chosen) * plan.scale / 2
    return out


def restore_order(columns: Matrix, plan: MatrixPlan) -> Matrix:
    return columns[plan.row]


def total_loads(plan: MatrixPlan, sources: slice) -> Floats:
    """Return these sources' load on each item, before `Network.finish_loads`."""
    loads = np.zeros(plan.size)
    with Runner(plan.network, 1, False) as runner:
        loads[plan.items.slots] = sweeps.total_loads(
            runner, plan.network, plan.sources[sources], plan.items
        )
    return loads


def top_of_square(
    square: Matrix, rows: np.ndarray, columns: np.ndarray, ranking: Ranking
) -> Ranking:
    """Return a copy of the ranking with the best pairs of one square of the matrix added."""
    ranking = copy.copy(ranking)
    ranking.offer(square, rows[:, None] < columns, rows, columns, symmetric=False)
    return ranking


def compute_block(plan: DivisiblePlan[T], block: slice) -> T:
    with Runner(plan.network, 1, False) as runner:
        return plan.compute(runner, block)


def combine_blocks(plan: DivisiblePlan[T], *results: T) -> T:
    return plan.combine(results)
