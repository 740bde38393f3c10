"""Betweenness by one sweep, and co-betweenness by two.

P[v, u] is the load of the paths that meet item u before item v. Sweep 1 tabulates each
source's load on each item; sweep 2 turns the table's row v into P's; and C = P + Pᵀ.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import machine, memory
from .core import arrays, kernel
from .inputs import Floats, Indices, Matrix
from .network import BATCH, Arcs, Network
from .parts import Division, Parts
from .runner import Runner, cut
from .work import Items, Memory, Part, Roots, Rows, Senders

_PANEL_BYTES = 256 << 20
_MEMORY_BYTES = 64 << 20  # for DAGs, besides an eighth of the matrix
_SMALL_PART = 600  # vertices; one thread takes such a part whole, if there are several
_TRANSPOSED_PER_WORK = 16  # entries that take as long as one unit of the runner's work

# Called between the sweeps, with the items that have load and their rows of the table.
Watcher = Callable[["Sweeps", Items, Matrix], None]


class Sweeps(NamedTuple):
    """The sweeps of one part of a network."""

    runner: Runner
    network: Network
    part: Part
    kept: Memory | None = None

    def _kept(self, some: slice) -> Memory | None:
        return None if self.kept is None else self.kept.of_roots(some)

    def _keeping(self, rows: Items, out: Matrix) -> Sweeps:
        """With a memory, if both sweeps have the same roots and so the same DAGs."""
        network, (sources, span) = self.network, self.part
        if network.directed or network.of_edges or isinstance(out, np.memmap):
            return self
        if 2 * span < len(network.original) or not np.array_equal(np.sort(rows.ids), sources):
            return self
        size = min(_MEMORY_BYTES + out.nbytes // 8, 200 * len(sources) * span // BATCH)
        if size > memory.ALWAYS_FITS:
            size = int(max(1, min(size, (machine.free_memory() - out.nbytes) / 2)))
        starts = np.full(len(sources) // BATCH + 1, -1, np.intp)
        return self._replace(kept=Memory(np.empty(size, np.uint8), np.zeros(1, np.intp), starts))

    def total(self, items: Items) -> Floats:
        """Each item's load from all sources."""
        runner, network, (sources, span), _ = self

        def task(space: kernel.Workspace, some: slice) -> Floats:
            senders = network.with_demand(sources[some])
            return kernel.total_loads(space, network.forward, senders, items)

        return sum(runner.sweep(len(sources), task, network, span), np.zeros(len(items.ids)))

    def tabulate(self, items: Items, table: Rows) -> np.ndarray:
        """Sweep 1, into a table of zeros with a column per source; says which items have load."""
        if isinstance(table.matrix, np.memmap):
            return self._tabulate_by_panels(items, table)
        runner, network, (sources, span), _ = self
        loaded = np.zeros(len(items.ids), np.uint8)

        def task(space: kernel.Workspace, some: slice) -> None:
            senders = network.with_demand(sources[some])
            columns = Rows(table.matrix[:, some], table.chosen)
            kernel.tabulate_loads(
                space, network.forward, senders, items, self._kept(some), columns, loaded
            )

        for _ in runner.sweep(len(sources), task, network, span):
            pass
        return loaded

    def _tabulate_by_panels(self, items: Items, table: Rows) -> np.ndarray:
        """Collect many columns in memory, so that a file gets long runs in ascending order."""
        sources, span = self.part
        height = len(items.ids)
        width = max(_PANEL_BYTES // table.matrix.itemsize // height // BATCH, 32) * BATCH
        loaded = np.zeros(height, np.uint8)
        for some in cut(len(sources), width):
            panel = np.zeros((height, some.stop - some.start), table.matrix.dtype)
            narrow = self._replace(part=Part(sources[some], span))
            in_panel = narrow.tabulate(items, Rows(panel, np.arange(height, dtype=np.int32)))
            for row in in_panel.nonzero()[0]:
                table.matrix[table.chosen[row], some] = panel[row]
            loaded |= in_panel
            del panel
        return loaded

    def trace(self, rows: Items, table: Rows, columns: Items, out: Matrix) -> Floats:
        """Sweep 2, from the table into `out`, which may be the table; returns the rows' loads."""
        runner, network, (sources, span), _ = self
        order = rows.anchors.argsort(kind="stable")
        loads = np.empty(len(order))

        def task(space: kernel.Workspace, some: slice) -> None:
            taken = order[some]
            roots = Roots(
                rows.ids[taken], self._kept(some), table.take(taken), Rows(out, rows.slots[taken])
            )
            loads[taken] = kernel.trace_back(
                space, network.backward, roots, Senders(sources), columns
            )

        for _ in runner.sweep(len(order), task, network, span):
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
            table = Rows(out, some.slots)
            if not in_place:
                cells = np.zeros((len(some.ids), width), out.dtype)
                table = Rows(cells, np.arange(len(cells), dtype=np.int32))
            sweeps = self._keeping(some, out)
            loaded = sweeps.tabulate(some, table).nonzero()[0]
            if watch is not None:
                watch(self, some.take(loaded), table.matrix[table.chosen[loaded], :width])
            wanted = some.take(loaded) if some is columns else columns
            if sweeps is not self and 3 * len(loaded) > 2 * len(some.ids):
                loaded = np.arange(len(some.ids))  # the idle rows keep the batches as they were
            else:
                sweeps = self
            self.runner.expect(len(loaded) - len(some.ids))
            loads[block][loaded] = sweeps.trace(some.take(loaded), table.take(loaded), wanted, out)
        return loads


def betweenness(runner: Runner) -> Floats:
    """The diagonal alone, in memory linear in the graph."""
    network = runner.network.with_fewest_sources()
    loads = np.zeros(network.size)
    parts = list(Parts(network).each(network.items()))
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
        network = network.with_fewest_sources()
    loads, factor = np.zeros(len(out)), network.pair_factor * scale
    parts = Division(network, network.items(chosen), all_large=watch is not None)
    runner.expect(parts.n_searches)
    _prepare_pages(runner, out, parts)

    def fill_directly(space: kernel.Workspace, run: slice) -> int:
        small = parts.small(run)
        kernel.fill_parts(space, network, small, factor, Rows(out, small.items.slots), loads)
        return len(small.senders.vertices) + len(small.items.ids)

    def fill(task: tuple[Part, Items]) -> None:
        part, items = task
        found = Sweeps(runner, network, part).fill(items, items, out, table_bytes, watch)
        loads[items.slots] = found
        _add_transpose(runner, out, items.slots[found > 0], factor, items is largest)

    # The largest part comes first, while the other parts' rows are still zeros. A large part
    # shares its batches among the threads; smaller ones are shared out whole.
    parts.large.sort(key=lambda task: -task[0].span)
    largest, are_many = parts.large[0][1] if parts.large else None, len(parts.large) > 4
    whole = [task for task in parts.large[1:] if are_many and task[0].span <= _SMALL_PART]
    for task in parts.large[: len(parts.large) - len(whole)]:
        fill(task)
    runner.run(fill, whole, sum(part.span**2 for part, _ in whole))
    for n_searches in runner.in_workspaces(
        fill_directly, parts.runs, network, parts.direct_work / 2
    ):
        runner.advance(n_searches)
    diagonal = network.finish_loads(loads, chosen) * scale
    carrying = diagonal.nonzero()[0]
    out[carrying, carrying] = diagonal[carrying]
    return diagonal


def _prepare_pages(runner: Runner, out: Matrix, parts: Division) -> None:
    """The system clears fresh memory at its first touch, which can cost more than the sweeps.

    If most of it will stay untouched, small pages are cheapest. If not, each thread touches
    a share of its own now; in sweep 1 they would all clear the same huge pages.
    """
    if out.nbytes < memory.ALWAYS_FITS or isinstance(out, np.memmap):
        return
    slots, heights = parts.items.slots, np.diff(parts.item_bounds)
    starts, heights = parts.item_bounds[:-1][heights > 0], heights[heights > 0]
    widths = slots[starts + heights - 1] - slots[starts]  # a part's slots ascend
    written = heights @ (widths * float(out.itemsize) + 4096)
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
        for part, (part_rows, part_columns) in Parts(seen).each(rows, columns):
            runner.expect(len(part.sources) + len(part_rows.ids))
            Sweeps(runner, seen, part).fill(part_rows, part_columns, out, table_bytes)
        return out

    values = before(network)
    values += values if network.is_symmetric else before(network.mirror)
    values *= network.pair_factor
    return values


def paths_between(
    runner: Runner, network: Network, arcs: Arcs, roots: Indices, ends: Indices
) -> tuple[Floats, Floats]:
    """From each root to each end: the lengths by tier (NaN for no path), and log2 of the counts."""

    def task(space: kernel.Workspace, some: slice) -> tuple[Floats, Floats]:
        return kernel.measure_paths(space, arcs, roots[some], ends)

    runner.expect(len(roots))
    found = runner.sweep(len(roots), task, network, len(network.original))
    lengths, log_counts = zip(*found, strict=True)
    return np.concatenate(lengths), np.concatenate(log_counts)


def _add_transpose(runner: Runner, out: Matrix, slots: Indices, factor: float, alone: bool) -> None:
    """`alone` says that the rows between these are all zeros."""
    is_dense = alone and out.itemsize == 8 and len(slots) > 0 and len(slots) > 0.6 * np.ptp(slots)
    # A file is taken in large squares, so that each page is fetched for many entries.
    pieces = [slots[some] for some in cut(len(slots), 4096 if isinstance(out, np.memmap) else 512)]
    squares = [(rows, columns) for i, rows in enumerate(pieces) for columns in pieces[i:]]

    def task(square: tuple[Indices, Indices]) -> None:
        if is_dense:
            rows, columns = (slice(x[0], x[-1] + 1) for x in square)
            kernel.add_dense_transpose(out, rows, columns, factor)
        else:
            arrays.add_transpose(out, *square, factor)

    runner.run(task, squares, len(slots) ** 2 / _TRANSPOSED_PER_WORK)
