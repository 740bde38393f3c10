"""What a `Flows` or a `Rerouting` holds."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._utils.formatting import count
from ..adapters.labels import EdgeLabels, Labels
from ..engine.flows import Loads, Members
from ..engine.inputs import EdgeList
from ..engine.traffic import Traffic
from .description import Description


@dataclass(frozen=True, eq=False)
class FlowData:
    """The loads, and the inputs with which `trips` and `delays` route the traffic again."""

    loads: Loads
    unrouted: float
    labels: EdgeLabels
    graph: EdgeList
    traffic: Traffic
    members: Members
    scale: float
    sample_size: int | None
    n_jobs: int | None = None
    trips: Any = None  # a CSR array, if they were asked for with the loads

    @cached_property
    def description(self) -> Description:
        return Description(self.labels, self.sample_size)

    @property
    def total(self) -> float:
        return float(self.loads.origins.sum())

    @property
    def has_upstream(self) -> bool:
        """Whether there are an upstream and a downstream, and they can differ."""
        return len(self.loads.edges) > 1 and (self.graph.directed or not self.traffic.is_symmetric)

    def items(self, of_edges: bool) -> tuple[Labels, np.ndarray, np.ndarray]:
        """The labels, the loads and the members of the edges, or else of the vertices."""
        if of_edges:
            return self.labels, self.loads.edges, self.members.edges
        return self.labels.vertices, self.loads.vertices, self.members.vertices

    def member_names(self) -> str:
        names, members = self.description.names, self.members
        if members.size > 3:
            return count(members.size, "members")
        listed = [*map(names.vertex, members.vertices), *map(names.item, members.edges)]
        return " and ".join(filter(None, [", ".join(listed[:-1]), listed[-1]]))

    def title(self) -> str:
        size, unit = self.members.size, self.description.unit.removesuffix(" per pair")
        rule = f"{'all' if self.members.match_all else 'any'} of " * (size > 1)
        return f"{unit} through {rule}{self.member_names()}" if size else f"all {unit}"

    def amount(self) -> str:
        return (self.description.share if self.members.size else self.description.amount)(
            self.total
        )
