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
        listed = [*map(names.vertex, members.vertices), *names.by_street(members.edges.tolist())]
        if len(listed) > 3:
            sizes = {"vertices": len(members.vertices), "edges": len(members.edges)}
            listed = [count(size, plural) for plural, size in sizes.items() if size]
        return " and ".join(filter(None, [", ".join(listed[:-1]), listed[-1]]))

    def title(self) -> str:
        size, unit = self.members.size, self.description.unit.removesuffix(" per pair")
        if not size:
            return f"all {unit}"
        names, rule = self.member_names(), "all of " if self.members.match_all else "any of "
        is_one = size == 1 or (not self.members.match_all and names in self.labels.edges_by_street)
        return f"{unit} through {'' if is_one else rule}{names}"

    def amount(self) -> str:
        return (self.description.share if self.members.size else self.description.amount)(
            self.total
        )
