"""A network's sources and items, cut into parts that no path leaves."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .kernel_args import Items, Part, SmallParts
from .methods import decide
from .network import BATCH, Network

_MAX_DIRECT = 256  # sources or items of a part that takes the direct path
_DIRECT_WORK = 1 << 17  # sources times items, in one task


class Parts:
    """The parts of a network. Components that are smaller than a batch share a part."""

    def __init__(self, network: Network) -> None:
        self.network, self.sources = network, network.source_vertices()
        ends = network.component_ends
        if len(ends) > 1:
            ends = _join_small(ends.tolist())
        self.bounds = np.concatenate(([0], ends))
        self.source_bounds = self.sources.searchsorted(self.bounds)

    def sort(self, items: Items) -> tuple[Items, np.ndarray]:
        """Return the items sorted by part, and the position at which each part's items begin."""
        if len(self.bounds) == 2:
            return items, np.array([0, len(items.ids)])
        part = self.bounds.searchsorted(items.anchors, "right") - 1
        order = part.argsort(kind="stable")
        return items.take(order), part[order].searchsorted(np.arange(len(self.bounds)))

    def part(self, i: int) -> Part:
        sources = self.sources[self.source_bounds[i] : self.source_bounds[i + 1]]
        return Part(sources, int(self.bounds[i + 1] - self.bounds[i]))

    def each(self, *item_sets: Items) -> Iterator[tuple[Part, list[Items]]]:
        """Yield each part that has sources and some items of every set, with those items."""
        sets = [self.sort(items) for items in item_sets]
        sizes = [np.diff(self.source_bounds), *(np.diff(bounds) for _, bounds in sets)]
        for i in np.all(sizes, axis=0).nonzero()[0].tolist():
            yield self.part(i), [x.take(slice(bounds[i], bounds[i + 1])) for x, bounds in sets]


class PartsBySize(Parts):
    """The parts with their items: large parts one by one, and small ones in runs of several."""

    def __init__(self, network: Network, items: Items, all_large: bool) -> None:
        super().__init__(network)
        self.items, self.item_bounds = self.sort(items)
        self.large: list[tuple[Part, Items]] = []
        self.runs: list[slice] = []
        self.direct_work = self.n_searches = 0
        sources, bounds = self.source_bounds.tolist(), self.item_bounds.tolist()
        room = 0
        for i in range(len(bounds) - 1):
            width, height = sources[i + 1] - sources[i], bounds[i + 1] - bounds[i]
            if not width or not height:
                room = 0
                continue
            self.n_searches += width + height
            if all_large or not decide(network.methods.direct, max(width, height) <= _MAX_DIRECT):
                self.large.append((self.part(i), self.items.take(slice(bounds[i], bounds[i + 1]))))
                room = 0
                continue
            if room <= 0 or network.traffic.demand.has_rows:  # rows of a demand are made dense
                self.runs.append(slice(i, i))
                room = _DIRECT_WORK
            self.runs[-1] = slice(self.runs[-1].start, i + 1)
            room -= width * height
            self.direct_work += width * height

    def small(self, run: slice) -> SmallParts:
        sources = self.source_bounds[run.start : run.stop + 1]
        items = self.item_bounds[run.start : run.stop + 1]
        return SmallParts(
            self.network.with_demand(self.sources[sources[0] : sources[-1]]),
            self.items.take(slice(items[0], items[-1])),
            (sources - sources[0]).astype(np.intp),
            (items - items[0]).astype(np.intp),
            self.bounds[run].astype(np.int32),
        )


def _join_small(component_ends: list[int]) -> np.ndarray:
    """Return the parts' ends. A part ends where the next component would not fit in its batch."""
    ends, start = [], 0
    for end, following in pairwise(component_ends):
        if following - start > BATCH:
            ends.append(start := end)
    return np.array([*ends, component_ends[-1]])
