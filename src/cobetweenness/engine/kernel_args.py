"""The tuples that the kernels take as arguments. docs/engine.md defines their words."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .core import kernel
from .inputs import Floats, Indices, Matrix


class Items(NamedTuple):
    """Vertices or edges of the caller's that can carry load."""

    ids: Indices  # the vertex or link in the network
    slots: Indices  # the row and column in the result
    anchors: Indices  # a vertex of the network that the item lies at
    portions: Floats | None  # for edges, their portion of the link's load

    def take(self, chosen: Any) -> Items:
        portions = None if self.portions is None else self.portions[chosen]
        return Items(self.ids[chosen], self.slots[chosen], self.anchors[chosen], portions)


class Part(NamedTuple):
    """Whole components of a network, so that no path leaves them."""

    sources: Indices
    span: int  # their number of vertices


class SourceBatch(NamedTuple):
    """Sources, with their rows of the demand: dense, and in the caller's order of vertices."""

    vertices: Indices
    demand: Floats | None = None


class RuleParameters(NamedTuple):
    """The rule that weighs a pair besides its ends' own weights, by the network's vertices."""

    groups: Indices | None = None  # a pair within one counts nothing
    destinations: Floats | None = None  # with these, the fields below apply
    rate: float = 0  # the rate of an exponential decay with distance
    decay: Callable[[Floats], Floats] | None = None  # a function that replaces the exponential
    constrained: bool = False
    unit: float = 1  # the network's lengths over the caller's


class MatrixRows(NamedTuple):
    """A matrix, and the number of the row that belongs to each item."""

    matrix: Matrix
    chosen: Indices

    def take(self, some: Any) -> MatrixRows:
        return MatrixRows(self.matrix, self.chosen[some])


class KeptDags(NamedTuple):
    """Room for sweep 1's DAGs, which sweep 2 of an undirected graph can use again."""

    arena: np.ndarray  # bytes
    used: np.ndarray  # one number: the bytes of the arena that are in use
    starts: np.ndarray  # of each batch in the arena, or -1

    def of_roots(self, some: slice) -> KeptDags:
        return self._replace(starts=self.starts[some.start // kernel.BATCH :])


class Roots(NamedTuple):
    """The items that sweep 2 starts from, with their rows of the dependency table."""

    ids: Indices
    kept: KeptDags | None
    table: MatrixRows
    out: MatrixRows  # written to; each row must be zeros, or the item's very row of the table


class SmallParts(NamedTuple):
    """The sources and items of parts that take the direct path, and where each part starts."""

    senders: SourceBatch  # the core reads the sources by this name
    items: Items
    source_bounds: np.ndarray  # of np.intp, which NumPy 1 on Windows does not make by default
    item_bounds: np.ndarray
    firsts: Indices  # each part's first vertex


class Selection(NamedTuple):
    """The members of a flow, in the network's terms; see core/flows.pxi."""

    is_member: np.ndarray
    member_share: Floats
    needed: int
    is_any: bool


class SelectedLoads(NamedTuple):
    """The loads of the selected paths from some sources, in the network's terms."""

    on_arcs: Floats  # before the member, after it, and as a member
    passing: Floats  # per vertex: before the member, and after it
    ends: Floats  # per vertex: as an origin, and as a destination


class ClosedArcs(NamedTuple):
    """What each of some candidates closes, in the network's terms; see core/closures.pxi."""

    offsets: Indices  # where each one's arcs begin
    arcs: Indices
    vertices: Indices  # each one's own vertex, or -1
    incoming: tuple[Indices, Indices, Indices]  # by head: offsets, and the arcs' tails and numbers
