"""The one description of a result, from which titles, pages, notebooks and `repr` all draw."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .._utils.formatting import count, number, percent
from ..adapters.labels import Labels
from ..views.chart import Caption
from .names import Names

_LARGER_UNITS = {
    "m": ("km", 1000),
    "ft": ("mi", 5280),
    "ms": ("s", 1000),
    "s": ("min", 60),
    "min": ("h", 60),
}


class Description:
    """Words for a result's amounts and origin. One from an old pickle may lack its provenance."""

    def __init__(self, labels: Labels, sample_size: int | None = None) -> None:
        self.provenance = provenance = labels.provenance
        self.names, self._sample_size = Names(labels), sample_size
        self.unit = "paths or trips" if provenance is None else provenance.unit
        self.lengths = "length" if provenance is None else provenance.lengths
        stated = "" if provenance is None else provenance.length_unit
        self.length_unit = "hops" if self.lengths == "hops" else stated

    @cached_property
    def total(self) -> float | None:
        provenance = self.provenance
        if provenance is None or (provenance.needs_paths and not self._is_connected()):
            return None
        return provenance.total

    def _is_connected(self) -> bool:
        from scipy.sparse import coo_array, csgraph

        drawing = self.names.labels.drawing
        if drawing is None or not len(drawing.tails):
            return False
        ends, n = (drawing.tails, drawing.heads), len(drawing.names)
        graph = coo_array((np.ones(len(drawing.tails), bool), ends), (n, n)).tocsr()
        return bool(csgraph.connected_components(graph, drawing.directed, "strong", False) == 1)

    def amount(self, value: float) -> str:
        return count(value, self.unit)

    def length(self, value: float) -> str:
        """Such as "10.6 km", "12 min" or "3 hops"; "10,630 in cost" where the unit is not known."""
        unit = self.length_unit
        if unit == "hops":
            return count(value, unit)
        while unit in _LARGER_UNITS and abs(value) >= _LARGER_UNITS[unit][1]:
            unit, factor = _LARGER_UNITS[unit]
            value /= factor
        return f"{number(value)} {unit or f'in {self.lengths}'}"

    def share(self, value: float, total: float | None = None) -> str:
        """Such as "1,445 of 11,205 trips, 13%"; only the amount where the total is not known."""
        total = self.total if total is None else total
        if not total or value > total * (1 + 1e-9):  # as an estimate can be
            return self.amount(value)
        return f"{number(value)} of {self.amount(total)}, {percent(value / total)}"

    def _method(self) -> list[str]:
        provenance = self.provenance
        if provenance is None:
            size = self._sample_size
            return [f"estimated from {count(size, 'sources')}"] if size else []
        return [f"routes by {provenance.lengths}", provenance.demand, *provenance.options]

    def caption(self, title: str, finding: str = "") -> Caption:
        provenance = self.provenance
        if any(fact.startswith("estimated") for fact in self._method()):
            title += " (estimated)"
        if provenance is None:
            return Caption(title, finding, self._method())
        sizes = count(provenance.n_vertices, "vertices"), count(provenance.n_edges, "edges")
        graph = ", ".join([*sizes, "directed" if provenance.directed else "undirected"])
        graph = f"{provenance.source}: {graph}" if provenance.source else graph
        return Caption(title, finding, [graph, *self._method()])

    def summary(self, headline: str) -> str:
        """The headline, the file and the method in one line, for a repr."""
        source = self.provenance and self.provenance.source
        return "; ".join(filter(None, [headline, source, *self._method()]))
