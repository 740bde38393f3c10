"""The matrix as CSR, in time and memory that follow its non-zeros; see core/sparse.pxi."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from . import machine, memory, totals
from .core import arrays, kernel
from .inputs import Floats, Indices
from .kernel_args import Items
from .methods import decide
from .network import Arcs, Network
from .runner import Runner

_SMALL = 2000  # rows; such a dense matrix takes less time than importing SciPy
_MOSTLY_ZEROS = 0.1  # of the entries, by an estimate that errs on the high side
_BYTES_PER_ENTRY = 56  # what an entry takes beyond its listing, while both halves are sorted
Listed = tuple[Indices, Indices, Floats]


def sparse_matrix(runner: Runner, chosen: Indices | None, scale: float) -> tuple[Any, Floats]:
    """Return C * scale for the chosen items, and its diagonal."""
    from scipy.sparse import csr_array

    network = runner.network if chosen is not None else runner.network.with_fewest_sources()
    items = network.items(None if chosen is None else network.ways(chosen))
    items = items._replace(slots=items.slots // network.n_ways)
    size = network.size if chosen is None else len(chosen)
    anchors = np.full(len(network.forward.link_tails if network.of_edges else network.original), -1)
    anchors[items.ids] = items.anchors
    before, loads = _both_sweeps(runner, network, anchors)
    loads = loads[items.ids] * (1 if items.portions is None else items.portions)
    diagonal = network.finish_loads(np.bincount(items.slots, loads, size).astype(float), chosen)
    diagonal *= scale

    rows, columns, values = _by_slots(before, items, len(anchors), size)
    del before
    values *= network.pair_factor * scale * (2 if network.is_symmetric else 1)
    values, columns, offsets = arrays.mirrored(rows, columns, values, diagonal)
    offsets = offsets.astype(np.int32) if len(values) < 2**31 else offsets  # as SciPy would
    matrix = csr_array((values, columns, offsets), (size, size))
    matrix.has_sorted_indices = True
    matrix.sum_duplicates()
    return matrix, diagonal


def _by_slots(before: Listed, items: Items, n_ids: int, size: int) -> Listed:
    """Renumber P by slots. A link may stand for several edges, and an edge for two links."""
    from scipy.sparse import csr_array

    rows, columns, values = before
    if items.portions is None or (
        len(np.unique(items.slots)) == len(items.slots) == items.portions.sum()
    ):
        slot = np.empty(n_ids, np.int32)
        slot[items.ids] = items.slots
        return slot[rows], slot[columns], values
    to_slots = csr_array((items.portions, (items.slots, items.ids)), (size, n_ids))
    found = (to_slots @ csr_array((values, (rows, columns)), (n_ids, n_ids)) @ to_slots.T).tocoo()
    return found.row.astype(np.int32), found.col.astype(np.int32), found.data


def _both_sweeps(runner: Runner, network: Network, anchors: np.ndarray) -> tuple[Listed, Floats]:
    """Return P and the loads, by the network's vertices or links that have an anchor.

    If the network is its own mirror, P is symmetric, and only its upper half is listed.
    """
    of_vertices, sources = not network.of_edges, network.source_vertices()
    span = totals.span_of(runner, network, sources) if len(sources) else 1
    wanted = np.where(anchors >= 0, np.arange(len(anchors)), -1).astype(np.int32)
    forward, backward = (
        _item_of(network, arcs, wanted) for arcs in (network.forward, network.backward)
    )
    bounds = np.concatenate([np.zeros(1, np.int32), network.component_ends])
    firsts = bounds[:-1].repeat(np.diff(bounds))

    is_half, finished = network.is_symmetric, []
    may_finish = of_vertices and not network.directed and decide(network.methods.keep_dags, True)
    own_loads = np.zeros(len(anchors)) if may_finish else None

    def sweep_one(space: kernel.Workspace, some: slice) -> Listed:
        batch, starts = network.with_demand(sources[some]), firsts[sources[some]]
        found, whole = kernel.list_sweep_one(
            space, network.forward, batch, starts, forward, of_vertices, is_half, own_loads
        )
        finished.append(whole)  # in any order: no two are of the same pair
        return found

    def sweep_two(space: kernel.Workspace, some: slice) -> Listed:
        starts = firsts[anchors[roots[some]]]
        return kernel.list_sweep_two(
            space, network.backward, roots[some], starts, table, backward, of_vertices, is_half
        )

    def sweep(count: int, task: Any, before: Iterable[Listed] = ()) -> Listed:
        runner.expect(count)
        found = _collect(chain(before, runner.sweep(count, task, network, span) if count else []))
        runner.drop_workspaces()
        return _joined(found.pop(0)), _joined(found.pop(0)), _joined(found.pop())

    *table, loads = arrays.by_items(len(anchors), *sweep(len(sources), sweep_one))
    roots = loads.nonzero()[0].astype(np.int32)
    roots = roots if of_vertices else roots[anchors[roots].argsort(kind="stable")]
    return sweep(len(roots), sweep_two, finished), loads if own_loads is None else loads + own_loads


def _item_of(network: Network, arcs: Arcs, wanted: Indices) -> Indices:
    """Return the wanted item of each vertex or, in a network of edges, of each arc."""
    if not network.of_edges:
        return wanted
    found = np.empty(len(arcs.heads), np.int32)
    found[arcs.link_arcs.reshape(1 if network.directed else 2, -1)] = wanted
    return found


def _collect(parts: Iterable[Sequence[np.ndarray]]) -> list[list[np.ndarray]]:
    """Collect the tasks' entries, and raise a MemoryError before the memory runs out."""
    found: list[list[np.ndarray]] = [[np.empty(0, kind)] for kind in (np.int32, np.int32, float)]
    count, checked = 0, memory.ALWAYS_FITS // _BYTES_PER_ENTRY
    for part in parts:
        for field, values in zip(found, part, strict=True):
            field.append(values)
        count += len(part[0])
        if count > checked:
            memory.require_entries(count, _BYTES_PER_ENTRY)
            checked = count * 9 // 8
    return found


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    """Concatenate the parts. The first is empty and only gives the type."""
    return parts[1] if len(parts) == 2 else np.concatenate(parts)


def is_mostly_zeros(runner: Runner) -> bool:
    """Whether the matrix is better kept sparse: it is large, mostly zeros, and the rest fits."""
    size = runner.network.size
    if size < _SMALL or runner.network.splits_at_hops:
        return False
    share = _density(runner)
    return share < _MOSTLY_ZEROS and share * size**2 * 16 < machine.free_memory()


def _density(runner: Runner) -> float:
    """Return a rough upper bound on the share of non-zeros, from the components and the cutoff."""
    network, sources = runner.network, runner.network.source_vertices()
    if not len(sources):
        return 0
    sizes = np.diff(network.component_ends, prepend=0).astype(float)
    reach = np.minimum(sizes, totals.span_of(runner, network, sources))
    return float(sizes @ reach / sizes.sum() ** 2)
