"""Memory for what sweep 1 leaves for sweep 2: the dependency table, and perhaps the DAGs."""

from __future__ import annotations

import numpy as np

from . import machine, memory
from .inputs import Matrix
from .kernel_args import Items, KeptDags, MatrixRows, Part
from .methods import decide
from .network import BATCH, Network
from .slices import cut

_SMALL_TABLE = 600**2  # entries; a table this small stays in the cache
_NARROW = 1 / 4  # a table is narrow below this share of the result's width
_DAG_BYTES, _DAG_SHARE = 64 << 20, 1 / 8  # kept DAGs get these bytes plus this share of the result
_BYTES_PER_VERTEX = 200  # of one batch's DAGs, which few graphs exceed


class TableLayout:
    """Where the dependency table lives: in the result itself, if that is wide enough.

    Otherwise its rows are taken in blocks of as many as `table_bytes` holds.
    """

    def __init__(
        self, network: Network, part: Part, height: int, out: Matrix, table_bytes: float
    ) -> None:
        self._out, self._width = out, len(part.sources)
        # A small separate table leaves untouched those pages of the result that end up as zeros.
        is_small = self._width < _NARROW * out.shape[1] and self._width * height <= _SMALL_TABLE
        fits = self._width <= out.shape[1]
        self._in_place = fits and decide(network.methods.in_place, not is_small)
        most = height if self._in_place else max(table_bytes / (self._width * out.itemsize), BATCH)
        self.blocks = cut(height, int(min(height, most)))

    def table(self, rows: Items) -> MatrixRows:
        """Return a table of zeros with a row for each item of a block."""
        if self._in_place:
            return MatrixRows(self._out, rows.slots)
        cells = np.zeros((len(rows.ids), self._width), self._out.dtype)
        return MatrixRows(cells, np.arange(len(cells), dtype=np.int32))


def room_for_dags(network: Network, part: Part, rows: Items, out: Matrix) -> KeptDags | None:
    """Return memory for sweep 1's DAGs if sweep 2 has the same roots, and so can reuse them."""
    sources, span = part
    # A kept DAG has a mask for every vertex of the network, so the part must have most of them.
    pays = 2 * span >= len(network.original) and not isinstance(out, np.memmap)
    if network.directed or network.of_edges or not decide(network.methods.keep_dags, pays):
        return None
    if not np.array_equal(np.sort(rows.ids), sources):
        return None
    size = min(
        _DAG_BYTES + _DAG_SHARE * out.nbytes, _BYTES_PER_VERTEX * span * len(sources) / BATCH
    )
    if size > memory.ALWAYS_FITS:
        size = max(1, min(size, (machine.free_memory() - out.nbytes) / 2))
    starts = np.full(len(sources) // BATCH + 1, -1, np.intp)
    return KeptDags(np.empty(int(size), np.uint8), np.zeros(1, np.intp), starts)
