"""The whole matrix: C = P + Pᵀ for each part, and the betweenness on the diagonal."""

from __future__ import annotations

import numpy as np

from . import memory, sweeps
from .core import arrays, kernel
from .inputs import Floats, Indices, Matrix
from .kernel_args import Items, MatrixRows, Part
from .methods import decide
from .network import BATCH
from .parts import PartsBySize
from .runner import Runner
from .slices import cut
from .sweeps import Sweeps, TableWatcher

_SMALL_PART = 600  # vertices; one thread takes such a part whole, if there are several
_SEVERAL_PARTS = 5
_TRANSPOSED_PER_WORK = 16  # entries that take as long as one unit of the runner's work
_MOSTLY_LOADED = 0.6  # of a span of rows; transposing the zeros between them then beats indexing
_SQUARE, _SQUARE_OF_FILE = 512, 4096  # a file's page should be fetched for many entries
_PAGE = 4096  # bytes
_SMALL_PAGE_COST = 2.5  # per byte, against a huge one


def fill_matrix(
    runner: Runner,
    chosen: Indices | None,
    out: Matrix,
    table_bytes: float,
    scale: float = 1,
    watch: TableWatcher | None = None,
) -> Floats:
    """Write C * scale for the chosen items to the zeros of `out`; return its diagonal."""
    network = runner.network
    if network.n_ways > 1:
        return _fill_by_ways(runner, chosen, out, table_bytes, scale)
    if chosen is None and watch is None:
        network = network.with_fewest_sources()
    parts = PartsBySize(network, network.items(chosen), all_large=watch is not None)
    runner.expect(parts.n_searches)
    _prepare_pages(runner, out, parts)

    loads, factor = np.zeros(len(out)), network.pair_factor * scale

    def fill(part: Part, items: Items, is_first: bool = False) -> None:
        found = Sweeps(runner, network, part).fill(items, None, out, table_bytes, watch)
        loads[items.slots] = found
        _add_transpose(runner, out, items.slots[found > 0], factor, alone=is_first)

    shared, whole = _share_out(parts)
    for i, (part, items) in enumerate(shared):
        fill(part, items, is_first=i == 0)
    runner.run(lambda task: fill(*task), whole, sum(part.span**2 for part, _ in whole))
    _fill_directly(runner, parts, factor, out, loads)

    diagonal = network.finish_loads(loads, chosen) * scale
    carrying = diagonal.nonzero()[0]
    out[carrying, carrying] = diagonal[carrying]
    return diagonal


def _fill_by_ways(
    runner: Runner, chosen: Indices | None, out: Matrix, table_bytes: float, scale: float
) -> Floats:
    """Fill the matrix in blocks of rows, since that of the ways would be four times as large."""
    network, slots = runner.network, np.arange(len(out), dtype=np.int32)
    chosen = slots if chosen is None else chosen
    height = max(BATCH, int(table_bytes / 8 / max(4 * len(out), 1)))
    for some in cut(len(out), height):
        out[some] = sweeps.met_before(runner, network, chosen[some], chosen, table_bytes)
    _add_transpose(runner, out, slots, network.pair_factor * scale, alone=True)
    diagonal = sweeps.betweenness(runner)[chosen] * scale
    out[slots, slots] = diagonal
    return diagonal


def _share_out(parts: PartsBySize) -> tuple[list[tuple[Part, Items]], list[tuple[Part, Items]]]:
    """Return the parts that the threads share, largest first, and those that one thread takes."""
    large = sorted(parts.large, key=lambda task: -task[0].span)
    if len(large) < _SEVERAL_PARTS:
        return large, []
    n_shared = max(1, sum(part.span > _SMALL_PART for part, _ in large))
    return large[:n_shared], large[n_shared:]


def _fill_directly(
    runner: Runner, parts: PartsBySize, factor: float, out: Matrix, loads: Floats
) -> None:
    def task(space: kernel.Workspace, run: slice) -> int:
        small = parts.small(run)
        rows = MatrixRows(out, small.items.slots)
        kernel.fill_parts(space, parts.network, small, factor, rows, loads)
        return len(small.senders.vertices) + len(small.items.ids)

    for n_searches in runner.in_workspaces(task, parts.runs, parts.network, parts.direct_work / 2):
        runner.advance(n_searches)


def _prepare_pages(runner: Runner, out: Matrix, parts: PartsBySize) -> None:
    """Prepare fresh memory, whose clearing by the system can cost more than the sweeps.

    If most of it will stay untouched, small pages are cheapest. If not, each thread touches
    a share of its own now; in sweep 1 they would all clear the same huge pages.
    """
    if out.nbytes < memory.ALWAYS_FITS or isinstance(out, np.memmap):
        return
    slots, heights = parts.items.slots, np.diff(parts.item_bounds)
    starts, heights = parts.item_bounds[:-1][heights > 0], heights[heights > 0]
    widths = slots[starts + heights - 1] - slots[starts]  # a part's slots ascend
    written = heights @ (widths * float(out.itemsize) + _PAGE)
    if _SMALL_PAGE_COST * written < out.nbytes:
        arrays.avoid_huge_pages(out)
        return
    entries = out.reshape(-1)[:: _PAGE // out.itemsize]
    runner.run(lambda some: entries[some].fill(0), cut(len(entries), 4096), out.size)


def _add_transpose(runner: Runner, out: Matrix, slots: Indices, factor: float, alone: bool) -> None:
    """Add the transpose among these slots. `alone` says that the rows between them are zeros."""
    is_dense = alone and out.itemsize == 8 and len(slots) > 0
    if is_dense:
        pays = bool(len(slots) > _MOSTLY_LOADED * np.ptp(slots))
        is_dense = decide(runner.network.methods.dense_transpose, pays)
    size = _SQUARE_OF_FILE if isinstance(out, np.memmap) else _SQUARE
    pieces = [slots[some] for some in cut(len(slots), size)]
    squares = [(rows, columns) for i, rows in enumerate(pieces) for columns in pieces[i:]]

    def task(square: tuple[Indices, Indices]) -> None:
        if is_dense:
            rows, columns = (slice(x[0], x[-1] + 1) for x in square)
            kernel.add_dense_transpose(out, rows, columns, factor)
        else:
            arrays.add_transpose(out, *square, factor)

    runner.run(task, squares, len(slots) ** 2 / _TRANSPOSED_PER_WORK)
