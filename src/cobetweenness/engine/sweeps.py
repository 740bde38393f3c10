"""Betweenness by one sweep, and co-betweenness by two.

P[v, u] is the load of the paths that meet item u before item v. Sweep 1 tabulates each
source's load on each item; sweep 2 turns the table's row v into P's; and C = P + Pᵀ.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import memory
from .core import arrays, kernel
from .inputs import Floats, Indices, Matrix
from .network import BATCH, Items, Network, Part
from .runner import Runner, cut

_PANEL_BYTES = 256 << 20
_SMALL_PART = 600  # vertices

# Called between the sweeps, with the items that have load and their rows of the table.
Watcher = Callable[["Sweeps", Items, Matrix], None]


class Sweeps(NamedTuple):
    """The sweeps of one part of a network."""

    runner: Runner
    network: Network
    part: Part

    def total(self, items: Items) -> Floats:
        """Each item's load from all sources."""
        runner, network, (sources, span) = self

        def task(space: kernel.Workspace, some: slice) -> Floats:
            demand = network.demand_from(sources[some])
            return kernel.total_loads(space, network.forward, sources[some], demand, items)

        return sum(runner.sweep(len(sources), task, network, span), np.zeros(len(items.ids)))

    def tabulate(self, items: Items, table: Matrix, table_rows: Indices) -> np.ndarray:
        """Sweep 1, into a table of zeros with a column per source; says which items have load."""
        if isinstance(table, np.memmap):
            return self._tabulate_by_panels(items, table, table_rows)
        runner, network, (sources, span) = self
        loaded = np.zeros(len(items.ids), np.uint8)

        def task(space: kernel.Workspace, some: slice) -> None:
            demand = network.demand_from(sources[some])
            kernel.tabulate_loads(
                space, network.forward, sources[some], demand, items,
                table, table_rows, some.start, loaded,
            )  # fmt: skip

        for _ in runner.sweep(len(sources), task, network, span):
            pass
        return loaded

    def _tabulate_by_panels(self, items: Items, table: Matrix, table_rows: Indices) -> np.ndarray:
        """Collect many columns in memory, so that a file gets long runs in ascending order."""
        sources, span = self.part
        height = len(items.ids)
        width = max(_PANEL_BYTES // table.itemsize // height // BATCH, 32) * BATCH
        loaded = np.zeros(height, np.uint8)
        for some in cut(len(sources), width):
            panel = np.zeros((height, some.stop - some.start), table.dtype)
            narrow = self._replace(part=Part(sources[some], span))
            in_panel = narrow.tabulate(items, panel, np.arange(height, dtype=np.int32))
            for row in in_panel.nonzero()[0]:
                table[table_rows[row], some] = panel[row]
            loaded |= in_panel
            del panel
        return loaded

    def trace(
        self, rows: Items, table: Matrix, table_rows: Indices, columns: Items, out: Matrix
    ) -> Floats:
        """Sweep 2, from the table into `out`, which may be the table; returns the rows' loads."""
        runner, network, (sources, span) = self
        order = rows.anchors.argsort(kind="stable")
        roots, table_rows, out_rows = rows.ids[order], table_rows[order], rows.slots[order]
        loads = np.empty(len(order))

        def task(space: kernel.Workspace, some: slice) -> None:
            loads[order[some]] = kernel.trace_back(
                space, network.backward, roots[some], sources,
                table, table_rows[some], columns, out, out_rows[some],
            )  # fmt: skip

        for _ in runner.sweep(len(roots), task, network, span):
            pass
        return loads

    def fill(
        self,
        rows: Items,
        columns: Items,
        out: Matrix,
        table_bytes: float,
        watch: Watcher | None = None,
    ) -> Floats:
        """Both sweeps: write P to the zeros of `out`, and return the rows' loads.

        The table lives in `out` itself if that is wide enough. Otherwise the rows are taken
        as many at a time as `table_bytes` holds, at the price of a sweep 1 each time.
        """
        width = len(self.part.sources)
        height = len(rows.ids)
        # A small table of its own spares `out` the pages that would hold only zeros after.
        is_small = 4 * width < out.shape[1] and width * height <= _SMALL_PART**2
        in_place = width <= out.shape[1] and not is_small
        if not in_place:
            height = int(min(height, max(table_bytes / (width * out.itemsize), BATCH)))
        loads = np.zeros(len(rows.ids))
        blocks = cut(len(rows.ids), height)
        self.runner.expect((len(blocks) - 1) * width)
        for block in blocks:
            some = rows if len(blocks) == 1 else rows.take(block)
            table, table_rows = out, some.slots
            if not in_place:
                table = np.zeros((len(some.ids), width), out.dtype)
                table_rows = np.arange(len(some.ids), dtype=np.int32)
            loaded = self.tabulate(some, table, table_rows).nonzero()[0]
            self.runner.expect(len(loaded) - len(some.ids))
            roots = some.take(loaded)
            if watch is not None:
                watch(self, roots, table[table_rows[loaded], :width])
            loads[block][loaded] = self.trace(
                roots, table, table_rows[loaded], roots if some is columns else columns, out
            )
        return loads


def betweenness(runner: Runner) -> Floats:
    """The diagonal alone, in memory linear in the graph."""
    network = runner.network.with_fewest_sources()
    loads = np.zeros(network.size)
    parts = list(network.parts(network.items()))
    runner.expect(sum(len(part.sources) for part, _ in parts))
    for part, (items,) in parts:
        loads[items.slots] = Sweeps(runner, network, part).total(items)
    return network.finish_loads(loads, None)


def fill_matrix(
    runner: Runner,
    chosen: Indices | None,
    out: Matrix,
    table_bytes: float,
    scale: float = 1,
    watch: Watcher | None = None,
) -> Floats:
    """Write C * scale for the chosen items to the zeros of `out`; return its diagonal."""
    network = runner.network
    if chosen is None and watch is None:
        if network.size <= 2 * BATCH and not network.of_edges and not runner.shows_progress:
            return _fill_at_once(network, out, scale)
        network = network.with_fewest_sources()
    loads = np.zeros(len(out))
    parts = [(part, items) for part, (items,) in network.parts(network.items(chosen))]
    runner.expect(sum(len(part.sources) + len(items.ids) for part, items in parts))
    _prepare_pages(runner, out, [items.slots for _, items in parts])

    def fill(task: tuple[Part, Items]) -> None:
        part, items = task
        found = Sweeps(runner, network, part).fill(items, items, out, table_bytes, watch)
        loads[items.slots] = found
        _add_transpose(runner, out, items.slots[found > 0], network.pair_factor * scale)

    # A large part shares its batches among the threads; small ones are shared out whole.
    small = [task for task in parts if task[0].span <= _SMALL_PART] if len(parts) > 4 else []
    for task in parts:
        if not small or task[0].span > _SMALL_PART:
            fill(task)
    runner.run(fill, small, sum(part.span**2 for part, _ in small))
    diagonal = network.finish_loads(loads, chosen) * scale
    carrying = diagonal.nonzero()[0]
    out[carrying, carrying] = diagonal[carrying]
    return diagonal


def _fill_at_once(network: Network, out: Matrix, scale: float) -> Floats:
    """`fill_matrix` for all vertices of a graph so small that planning would take longest."""
    items, sources, loads = network.items(), network.senders(), np.zeros(len(out))
    if len(sources):
        space, loaded = kernel.Workspace(network, np.zeros(1, "B")), np.zeros(len(items.ids), "B")
        demand = network.demand_from(sources)
        kernel.tabulate_loads(
            space, network.forward, sources, demand, items, out, items.slots, 0, loaded
        )
        carrying = loaded.nonzero()[0]
        ids, slots = items.ids.take(carrying), items.slots.take(carrying)
        loads[slots] = kernel.trace_back(
            space, network.backward, ids, sources, out, slots, items, out, slots
        )
        arrays.add_transpose(out, slots, slots, network.pair_factor * scale)
    diagonal = network.finish_loads(loads, None) * scale
    out.reshape(-1)[:: len(out) + 1] = diagonal
    return diagonal


def _prepare_pages(runner: Runner, out: Matrix, blocks: list[Indices]) -> None:
    """The system clears fresh memory at its first touch, which can cost more than the sweeps.

    If most of it will stay untouched, small pages are cheapest. If not, each thread touches
    a share of its own now; in sweep 1 they would all clear the same huge pages.
    """
    if out.nbytes < memory.ALWAYS_FITS or isinstance(out, np.memmap):
        return
    written = sum(len(slots) * (int(np.ptp(slots)) * out.itemsize + 4096) for slots in blocks)
    if 2.5 * written < out.nbytes:  # about what a small page costs more, per byte
        arrays.avoid_huge_pages(out)
        return
    entries = out.reshape(-1)[:: 4096 // out.itemsize]
    runner.run(lambda some: entries[some].fill(0), cut(len(entries), 4096), out.size)


def complete_rows(runner: Runner, chosen: Indices, others: Indices, table_bytes: float) -> Floats:
    """C[chosen, others] without its diagonal, by sweeps from the chosen items alone.

    The paths that meet another item after a chosen one meet it before in the mirror.
    """
    network = runner.network
    rows, columns = network.items(chosen), network.items(others)

    def before(seen: Network) -> Floats:
        out = np.zeros((len(chosen), len(others)))
        for part, (part_rows, part_columns) in seen.parts(rows, columns):
            runner.expect(len(part.sources) + len(part_rows.ids))
            Sweeps(runner, seen, part).fill(part_rows, part_columns, out, table_bytes)
        return out

    values = before(network)
    values += values if network.is_symmetric else before(network.mirror)
    values *= network.pair_factor
    return values


def _add_transpose(runner: Runner, out: Matrix, slots: Indices, factor: float) -> None:
    # A file is taken in large squares, so that each page is fetched for many entries.
    pieces = [slots[some] for some in cut(len(slots), 4096 if isinstance(out, np.memmap) else 1024)]
    squares = [(rows, columns) for i, rows in enumerate(pieces) for columns in pieces[i:]]

    def task(square: tuple[Indices, Indices]) -> None:
        arrays.add_transpose(out, *square, factor)

    runner.run(task, squares, len(slots) ** 2 / BATCH)
