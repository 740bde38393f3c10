"""Which pairs count, and how often. Every shortcut asks here whether it may."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .inputs import Floats, Indices
from .kernel_args import RuleParameters
from .slices import row_blocks


class Demand:
    """How often each ordered pair counts. A kind that gives only its `rows` gets no shortcut."""

    is_product = False  # (s, t) counts origins[s] * destinations[t]: a vertex can stand for several
    is_symmetric = False  # (s, t) counts as often as (t, s)
    has_rows = True  # the kernels need `rows`, which are dense, so their tasks stay small
    origins: Floats | None = None  # factors of each pair's weight; None stands for all ones
    destinations: Floats | None = None

    def __init__(self, n: int) -> None:
        self.n = n

    def rows(self, sources: Indices) -> Floats:
        """What these sources send to each vertex. What one sends to itself may be anything."""
        raise NotImplementedError

    def rule(self, vertices: Indices, unit: float) -> RuleParameters | None:
        """What the kernels work out in place of rows, for a network of these vertices.

        Its lengths are the caller's times `unit`.
        """
        return None

    def reversed(self) -> Demand | None:
        """The demand of (t, s) for each (s, t), if this kind can give that."""
        return None

    def reversed_roughly(self) -> Demand | None:
        """Also where rounding could tell the difference, for routing that has no other way."""
        return self.reversed()

    def detached(self) -> Demand:
        """The same, safe from later changes to the caller's arrays."""
        return self

    def sent_by_each(self) -> Floats:
        """The sums of the rows, without the diagonal; for a rule, bounds on them."""
        return self.sent_to(slice(None))

    def sent_to(self, targets: Any) -> Floats:
        """Likewise, in some columns; only for a kind that has rows."""
        sent = np.zeros(self.n)
        for some in row_blocks(self.n, self.n):
            block = np.array(self.rows(np.arange(some.start, some.stop, dtype=np.int32)))
            np.fill_diagonal(block[:, some], 0)
            sent[some] = block[:, targets].sum(axis=1)
        return sent

    def stored(self) -> dict[str, Any]:
        """Plain data for pickles; see results/schema.py."""
        return {"kind": "dense", "matrix": self.rows(np.arange(self.n, dtype=np.int32))}


class Uniform(Demand):
    """Every pair counts once."""

    is_product = is_symmetric = True
    has_rows = False

    def reversed(self) -> Demand:
        return self

    def sent_by_each(self) -> Floats:
        return np.full(self.n, self.n - 1.0)

    def stored(self) -> dict[str, Any]:
        return {"kind": "uniform"}


class Dense(Demand):
    """The caller's own array, of any real type, which may be as large as the result."""

    def __init__(self, matrix: np.ndarray) -> None:
        super().__init__(len(matrix))
        self.matrix = matrix

    def rows(self, sources: Indices) -> Floats:
        return np.ascontiguousarray(self.matrix[sources], float)

    def reversed(self) -> Demand:
        return Dense(self.matrix.T)

    def detached(self) -> Demand:
        return Dense(self.matrix.copy())

    def stored(self) -> dict[str, Any]:
        return {"kind": "dense", "matrix": self.matrix}


class Sparse(Demand):
    """A CSR matrix of our own, with an empty diagonal and each entry once."""

    def __init__(self, matrix: Any) -> None:
        super().__init__(matrix.shape[0])
        self.matrix = matrix

    def rows(self, sources: Indices) -> Floats:
        """By hand, since SciPy's indexing holds the GIL for as long as a small search takes."""
        offsets, rows = self.matrix.indptr, np.zeros((len(sources), self.n))
        for row, start, stop in zip(rows, offsets[sources], offsets[sources + 1], strict=True):
            row[self.matrix.indices[start:stop]] = self.matrix.data[start:stop]
        return rows

    def reversed(self) -> Demand:
        return Sparse(self.matrix.T.tocsr())

    def sent_to(self, targets: Any) -> Floats:
        counted = np.zeros(self.n)
        counted[targets] = 1
        return np.asarray(self.matrix @ counted, float)

    def stored(self) -> dict[str, Any]:
        csr = self.matrix
        return {
            "kind": "sparse",
            "offsets": csr.indptr,
            "targets": csr.indices,
            "amounts": csr.data,
        }


class Traffic(NamedTuple):
    """The pair (s, t) counts sources[s] * targets[t] times its demand. None stands for all ones."""

    demand: Demand
    sources: Floats | None = None
    targets: Floats | None = None
    cutoff: float | None = None
    endpoints: bool = False

    @property
    def may_fold(self) -> bool:
        """Whether a leaf's paths count as its neighbour's do, though they are a link longer."""
        return self.demand.is_product and self.cutoff is None and not self.endpoints

    @property
    def is_symmetric(self) -> bool:
        return self.demand.is_symmetric and self.sources is None and self.targets is None

    def mirrored(self, roughly: bool = False) -> Traffic | None:
        """The same pairs from target to source; None if the demand cannot give those."""
        demand = self.demand.reversed_roughly() if roughly else self.demand.reversed()
        if demand is None:
            return None
        return self._replace(demand=demand, sources=self.targets, targets=self.sources)

    def detached(self) -> Traffic:
        return self._replace(demand=self.demand.detached())

    def ends(self) -> tuple[Floats, Floats]:
        """`sources` and `targets`, spelt out."""
        ones = np.ones(self.demand.n)
        sources, targets = (ones if x is None else x for x in (self.sources, self.targets))
        return sources, targets

    def weights(self) -> tuple[Floats, Floats]:
        """Each vertex's factor as a source and as a target, with the demand's own."""
        (sources, targets), demand = self.ends(), self.demand
        return (
            sources if demand.origins is None else sources * demand.origins,
            targets if demand.destinations is None else targets * demand.destinations,
        )

    def without(self, vertices: Indices) -> Traffic:
        """Less the pairs that have an end among these."""
        outside = np.ones(self.demand.n)
        outside[vertices] = 0
        sources, targets = self.ends()
        return self._replace(sources=sources * outside, targets=targets * outside)

    def at_most(self) -> float:
        """A bound on how often all pairs count together."""
        if self.demand.is_product:
            sources, targets = self.weights()
            return float(sources @ (targets.sum() - targets))
        sources, _ = self.ends()
        return float(sources[sources > 0] @ self.demand.sent_by_each()[sources > 0])
