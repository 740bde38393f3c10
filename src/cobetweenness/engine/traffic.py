"""Which pairs count, and how often. This decides which optimizations are allowed."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .inputs import Floats, Indices
from .kernel_args import RuleParameters
from .slices import row_blocks


class Demand:
    """How often each ordered pair counts. A subclass needs only `rows`; the rest is for speed."""

    is_product = False  # (s, t) counts origins[s] * destinations[t]: a vertex can stand for several
    is_symmetric = False  # (s, t) counts as often as (t, s)
    has_rows = True  # the kernels need `rows`, which are dense, so their tasks stay small
    origins: Floats | None = None  # factors of each pair's weight; None stands for all ones
    destinations: Floats | None = None

    def __init__(self, n: int) -> None:
        self.n = n

    def rows(self, sources: Indices) -> Floats:
        """Return what these sources send to each vertex. The diagonal may hold anything."""
        raise NotImplementedError

    def rule(self, vertices: Indices, unit: float) -> RuleParameters | None:
        """Return the rule that replaces `rows` on these vertices, with lengths times `unit`."""
        return None

    def reversed(self) -> Demand | None:
        """Return the demand with sources and targets swapped, or None if that is not possible."""
        return None

    def reversed_roughly(self) -> Demand | None:
        """Return `reversed` even if rounding could change it. Routing per hop depends on that."""
        return self.reversed()

    def detached(self) -> Demand:
        """Return the same demand, safe from later changes to the caller's arrays."""
        return self

    def sent_by_each(self) -> Floats:
        """Return each row's sum without the diagonal. A rule may return upper bounds."""
        return self.sent_to(slice(None))

    def sent_to(self, targets: Any) -> Floats:
        """Return what each vertex sends to these targets. The demand must have rows."""
        sent = np.zeros(self.n)
        for some in row_blocks(self.n, self.n):
            block = np.array(self.rows(np.arange(some.start, some.stop, dtype=np.int32)))
            np.fill_diagonal(block[:, some], 0)
            sent[some] = block[:, targets].sum(axis=1)
        return sent

    def stored(self) -> dict[str, Any]:
        """Return the demand as plain data for pickles; see results/schema.py."""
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
        """Copy the rows by hand: SciPy's indexing holds the GIL as long as a small search takes."""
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
        """Return the traffic from targets to sources, or None if the demand cannot be reversed."""
        demand = self.demand.reversed_roughly() if roughly else self.demand.reversed()
        if demand is None:
            return None
        return self._replace(demand=demand, sources=self.targets, targets=self.sources)

    def detached(self) -> Traffic:
        return self._replace(demand=self.demand.detached())

    def ends(self) -> tuple[Floats, Floats]:
        """Return `sources` and `targets`, with ones in place of None."""
        ones = np.ones(self.demand.n)
        sources, targets = (ones if x is None else x for x in (self.sources, self.targets))
        return sources, targets

    def weights(self) -> tuple[Floats, Floats]:
        """Return each vertex's factor as a source and as a target, including the demand's."""
        (sources, targets), demand = self.ends(), self.demand
        return (
            sources if demand.origins is None else sources * demand.origins,
            targets if demand.destinations is None else targets * demand.destinations,
        )

    def without(self, vertices: Indices) -> Traffic:
        """Return the traffic without the pairs that have an end among these vertices."""
        outside = np.ones(self.demand.n)
        outside[vertices] = 0
        sources, targets = self.ends()
        return self._replace(sources=sources * outside, targets=targets * outside)

    def at_most(self) -> float:
        """Return an upper bound on how often all pairs count together."""
        if self.demand.is_product:
            sources, targets = self.weights()
            return float(sources @ (targets.sum() - targets))
        sources, _ = self.ends()
        return float(sources[sources > 0] @ self.demand.sent_by_each()[sources > 0])
