"""What a click on a page shows: the strongest of each item's row of the matrix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest

import numpy as np

from ...engine import routers, sweeps
from ...engine.inputs import Floats, Indices
from ...engine.network import Network
from ...engine.runner import Runner
from ...engine.slices import cut
from ...views.explorer import Partners
from ..entries import Entries, Routing
from ..names import rows_of

_MAX_ENTRIES = 1_000_000
_MIN_PARTNERS = 10
_BLOCK_BYTES = 128 << 20

# A row's position, its non-zero columns and values, and their upstream parts if those are known.
Row = tuple[int, np.ndarray, np.ndarray, np.ndarray | None]


def computed_rows(routing: Routing, busy: Indices, of_edges: bool) -> Iterator[Row]:
    """The matrix's rows of the busy items. Only directed edges get their upstream parts."""
    graph, traffic, scale, n_jobs = routing
    traffic = traffic._replace(endpoints=traffic.endpoints and not of_edges)
    has_upstream = of_edges and graph.directed

    def row(i: int, values: Floats, upstream: Floats) -> Row:
        kept = values.nonzero()[0]
        return i, kept, values[kept] * scale, upstream[kept] * scale if has_upstream else None

    if graph.splits_at_hops:
        for i in busy.tolist():
            loads = routers.flows_of(graph, traffic, of_edges, i, n_jobs)
            yield row(i, loads[0], loads[1])
        return
    network = Network(graph, traffic, of_edges=of_edges)
    everything = np.arange(network.size, dtype=np.int32)
    with Runner(network, n_jobs) as runner:
        for some in cut(len(busy), max(32, _BLOCK_BYTES // 8 // max(network.size, 1))):
            before, after = sweeps.sides_of_rows(runner, busy[some], everything, _BLOCK_BYTES)
            for i, upstream, downstream in zip(busy[some].tolist(), before, after, strict=True):
                yield row(i, upstream + downstream, upstream)


def upstream_shares(entries: Entries, chosen: np.ndarray) -> Iterator[Floats]:
    """For each chosen row, the upstream share of its entries; nothing if that is unknown."""
    rows, routing = rows_of(entries.labels), entries.routing
    if routing is None:
        return
    for _, others, whole, before in computed_rows(routing, rows[chosen].astype(np.int32), True):
        shares = np.zeros(len(routing.graph.tails))
        shares[others] = before / whole
        yield shares[rows]


def rows_of_matrix(entries: Entries) -> Iterator[Row]:
    """The rows of the items that carry load, by their positions in the drawing."""
    rows, busy = rows_of(entries.labels), entries.betweenness.nonzero()[0]
    busy = busy[rows[busy].argsort()]
    for i, shares in zip_longest(busy.tolist(), upstream_shares(entries, busy)):
        columns, values = entries.raw_row(i)
        upstream = None if shares is None else values * shares[columns]
        yield int(rows[i]), rows[columns], values.astype(float), upstream


def strongest(rows: Iterable[Row], loads: Floats, n_rows: int) -> Partners:
    """The strongest raw and standardized entries of each row. The rows must come in order."""
    room = max(_MAX_ENTRIES // max(n_rows, 1), 2 * _MIN_PARTNERS)
    counts, totals = np.zeros((2, len(loads)), np.int64)
    items, values, upstreams, roots = [np.empty(0, int)], [np.empty(0)], [], np.sqrt(loads)
    for i, columns, shared, upstream in rows:
        kept = ((columns != i) & (loads[columns] > 0)).nonzero()[0]
        totals[i] = len(kept)
        if len(kept) > room:
            scores = shared[kept], shared[kept] / roots[columns[kept]]
            kept = kept[np.unique([np.argpartition(-x, room // 2)[: room // 2] for x in scores])]
        counts[i] = len(kept)
        items.append(columns[kept])
        values.append(shared[kept])
        upstreams += [] if upstream is None else [upstream[kept]]
    return Partners(
        np.r_[0, counts.cumsum()],
        np.concatenate(items),
        np.concatenate(values),
        np.concatenate(upstreams) if upstreams else None,
        totals,
        room // 2 if (counts < totals).any() else None,
    )
