"""Betweenness by one sweep, and co-betweenness by two.

P[v, u] is the load of the paths that meet item u before item v. Sweep 1 writes each source's
load on each item to the dependency table. Sweep 2 turns its row v into P's, and C = P + Pᵀ.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import totals
from .core import kernel
from .dependency_table import TableLayout, room_for_dags
from .inputs import Floats, Indices, Matrix
from .kernel_args import Items, KeptDags, MatrixRows, Part, Roots, SourceBatch
from .network import BATCH, Arcs, Network
from .parts import Parts
from .runner import Runner
from .slices import cut
from .totals import Totals

_PANEL_BYTES = 256 << 20
_WORTH_KEPT_DAGS = 2 / 3  # share of rows with load; kept DAGs also trace the rows without

# Called between the sweeps, with the items that have load and their rows of the dependency table.
TableWatcher = Callable[["Sweeps", Items, Matrix], None]


class Sweeps(NamedTuple):
    """The sweeps of one part of a network."""

    runner: Runner
    network: Network
    part: Part
    kept: KeptDags | None = None

    def _kept(self, some: slice) -> KeptDags | None:
        return None if self.kept is None else self.kept.of_roots(some)

    def tabulate(self, items: Items, table: MatrixRows) -> np.ndarray:
        """Run sweep 1 into zeros with a column per source, and return which items have load."""
        if isinstance(table.matrix, np.memmap):
            return self._tabulate_by_panels(items, table)
        runner, network, (sources, span), _ = self
        loaded = np.zeros(len(items.ids), np.uint8)

        def task(space: kernel.Workspace, some: slice) -> None:
            batch = network.with_demand(sources[some])
            columns = MatrixRows(table.matrix[:, some], table.chosen)
            kernel.tabulate_loads(
                space, network.forward, batch, items, self._kept(some), columns, loaded
            )

        for _ in runner.sweep(len(sources), task, network, span):
            pass
        return loaded

    def _tabulate_by_panels(self, items: Items, table: MatrixRows) -> np.ndarray:
        """Collect many columns in memory, so that a file gets long runs in ascending order."""
        sources, span = self.part
        height = len(items.ids)
        width = max(_PANEL_BYTES // table.matrix.itemsize // height // BATCH, 32) * BATCH
        loaded = np.zeros(height, np.uint8)
        for some in cut(len(sources), width):
            panel = np.zeros((height, some.stop - some.start), table.matrix.dtype)
            narrow = self._replace(part=Part(sources[some], span))
            in_panel = narrow.tabulate(items, MatrixRows(panel, np.arange(height, dtype=np.int32)))
            for row in in_panel.nonzero()[0]:
                table.matrix[table.chosen[row], some] = panel[row]
            loaded |= in_panel
            del panel
        return loaded

    def trace(self, rows: Items, table: MatrixRows, columns: Items, out: Matrix) -> Floats:
        """Run sweep 2 into `out`, which may be the table itself, and return the rows' loads."""
        runner, network, (sources, span), _ = self
        order = rows.anchors.argsort(kind="stable")
        loads = np.empty(len(order))

        def task(space: kernel.Workspace, some: slice) -> None:
            taken = order[some]
            written = MatrixRows(out, rows.slots[taken])
            roots = Roots(rows.ids[taken], self._kept(some), table.take(taken), written)
            loads[taken] = kernel.trace_back(
                space, network.backward, roots, SourceBatch(sources), columns
            )

        for _ in runner.sweep(len(order), task, network, span):
            pass
        return loads

    def fill(
        self,
        rows: Items,
        columns: Items | None,
        out: Matrix,
        table_bytes: float,
        watch: TableWatcher | None = None,
    ) -> Floats:
        """Run both sweeps, write P to the zeros of `out`, and return the rows' loads.

        By default the columns are the same items as the rows. Each block of rows costs a sweep 1.
        """
        layout = TableLayout(self.network, self.part, len(rows.ids), out, table_bytes)
        self.runner.expect((len(layout.blocks) - 1) * len(self.part.sources))
        if len(layout.blocks) == 1:
            return self._fill_block(rows, columns, layout.table(rows), out, watch)
        loads = np.zeros(len(rows.ids))
        for block in layout.blocks:
            some = rows.take(block)
            loads[block] = self._fill_block(some, columns or rows, layout.table(some), out, watch)
        return loads

    def _fill_block(
        self,
        rows: Items,
        columns: Items | None,
        table: MatrixRows,
        out: Matrix,
        watch: TableWatcher | None,
    ) -> Floats:
        kept = room_for_dags(self.network, self.part, rows, out)
        loaded = self._replace(kept=kept).tabulate(rows, table).nonzero()[0]
        carrying = rows.take(loaded)
        if watch is not None:
            watch(self, carrying, table.matrix[table.chosen[loaded], : len(self.part.sources)])

        traced = loaded
        if kept is not None and len(loaded) > _WORTH_KEPT_DAGS * len(rows.ids):
            traced = np.arange(len(rows.ids))  # the idle rows keep the batches as they were
        else:
            kept = None
        self.runner.expect(len(traced) - len(rows.ids))
        loads = np.zeros(len(rows.ids))
        loads[traced] = self._replace(kept=kept).trace(
            rows.take(traced), table.take(traced), columns or carrying, out
        )
        return loads


def total_loads(runner: Runner, network: Network, sources: Indices, items: Items) -> Floats:
    """Return each item's load from these sources, before `Network.finish_loads`."""
    of_vertices = not network.of_edges

    def add(space: kernel.Workspace, batch: SourceBatch, own: Totals) -> None:
        (loads,) = own.per_vertex if of_vertices else own.per_arc
        kernel.total_loads(space, network.forward, batch, of_vertices, loads)

    found = totals.add_up(runner, network, sources, (1, 0) if of_vertices else (0, 1), add)
    if items.portions is None:
        return np.asarray(found.per_vertex[0, items.ids])
    return np.asarray(network.on_links(found.per_arc[0])[items.ids] * items.portions)


def betweenness(runner: Runner) -> Floats:
    """Return the diagonal alone, in memory that is linear in the graph's size."""
    network = runner.network.with_fewest_sources()
    loads = np.zeros(network.size * network.n_ways)
    items, sources = network.items(), network.source_vertices()
    runner.expect(len(sources))
    loads[items.slots] = total_loads(runner, network, sources, items)
    return np.asarray(network.join_ways(network.finish_loads(loads, None)))


def met_before(
    runner: Runner, network: Network, rows: Indices, columns: Indices, table_bytes: float
) -> Floats:
    """Return P[rows, columns], not yet halved for an undirected graph."""
    rows, columns = network.ways(rows), network.ways(columns)
    out = np.zeros((len(rows), len(columns)))
    for part, (some, wanted) in Parts(network).each(network.items(rows), network.items(columns)):
        runner.expect(len(part.sources) + len(some.ids))
        Sweeps(runner, network, part).fill(some, wanted, out, table_bytes)
    return np.asarray(network.join_ways(network.join_ways(out.T).T))


def sides_of_rows(
    runner: Runner, chosen: Indices, others: Indices, table_bytes: float
) -> tuple[Floats, Floats]:
    """Return C[chosen, others] without its diagonal, as its upstream and downstream parts.

    The paths that meet another item after a chosen one meet it before in the mirror, so the
    sweeps start from the chosen items alone if they can.
    """
    network = runner.network
    before = met_before(runner, network, chosen, others, table_bytes)
    before *= network.pair_factor
    if network.is_symmetric:
        return before, before
    if network.mirror is not None:
        after = met_before(runner, network.mirror, chosen, others, table_bytes)
    else:
        after = met_before(runner, network, others, chosen, table_bytes).T
    after *= network.pair_factor
    return before, after


def complete_rows(runner: Runner, chosen: Indices, others: Indices, table_bytes: float) -> Floats:
    """Return C[chosen, others] without its diagonal."""
    values, after = sides_of_rows(runner, chosen, others, table_bytes)
    values += after
    return values


def paths_between(
    runner: Runner, network: Network, arcs: Arcs, roots: Indices, ends: Indices
) -> tuple[Floats, Floats]:
    """Return the lengths by tier (NaN for no path) and log2 of the counts, from roots to ends."""

    def task(space: kernel.Workspace, some: slice) -> tuple[Floats, Floats]:
        return kernel.measure_paths(space, arcs, roots[some], ends)

    runner.expect(len(roots))
    found = runner.sweep(len(roots), task, network, len(network.original))
    lengths, log_counts = zip(*found, strict=True)
    return np.concatenate(lengths), np.concatenate(log_counts)
