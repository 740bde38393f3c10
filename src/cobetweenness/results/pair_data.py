"""What a `PairTable` holds, and how its columns are measured."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._utils.formatting import count, percent
from ..adapters.labels import Labels, label_text, restore
from ..engine.inputs import Floats
from ..engine.pairs import PairQuery, PairSearch
from ..engine.stretches import Gaps
from ..views.chart import Caption
from . import schema
from .description import Description

CLEAR_ORDER = 0.6  # of a pair's paths must meet u first, for words and arrows to say so
SIGNIFICANT = 0.05  # the p-value that pictures and warnings go by
COMPARED_WITH = "compared with "  # in the remark of `compare`, before the other graph's name
_EVEN = 1e-12  # an order that is this near to a half is only rounding


@dataclass(frozen=True, eq=False)
class PairData:
    """The columns, and the query, from which the checks compute further ones."""

    labels: Labels
    query: PairQuery
    scale: float
    sample_size: int | None
    weight: Any  # as other graphs may have it too: a name, a function or True; or else None
    n_jobs: int | None = None
    progress: bool | None = None
    are_named: bool = False  # whether the pairs were named, and not chosen for being strongest
    positions: Any = None  # [2, pair] among the labels; -1 for what only a compared graph has
    columns: Any = None  # arrays by name
    remarks: Any = None  # for each method that has added columns, how it was run
    rivals: Any = None  # after `significance`, the value of the strongest pair in each null graph

    @cached_property
    def description(self) -> Description:
        return Description(self.labels, self.sample_size)

    @cached_property
    def total(self) -> float:
        """The load of all paths together, or 1 if there is none. It takes a search to find."""
        return self.query.total(self.n_jobs, self.progress) * self.scale or 1

    def measured(self, pairs: np.ndarray | None) -> PairData:
        """With the rows of these pairs [2, pair], or else of the strongest."""
        with PairSearch.running(self.query, self.n_jobs, self.progress) as search:
            if pairs is None:
                found = search.strongest()
                pairs, loads = np.array([found.u, found.v]), found.extras
            else:
                loads = search.measure(pairs)
            value = loads.sum(axis=1)
            is_turned = loads[:, 1] - loads[:, 0] > _EVEN * value
            pairs, first = np.where(is_turned, pairs[::-1], pairs), loads.max(axis=1)
            of_u, of_v = search.parts.diagonal[pairs]
            gaps = Gaps(self.query.graph, self.query.of_edges)
            distance = gaps.between(search.parts.runner, *pairs)
        is_even = abs(loads[:, 1] - loads[:, 0]) <= _EVEN * value
        columns = {
            "u": labels_at(self.labels, pairs[0]),
            "v": labels_at(self.labels, pairs[1]),
            "value": value * self.scale,
            "standardized": np.sqrt(_ratio(value, of_u) * _ratio(value, of_v)),
            "u_given_v": _ratio(value, of_v),
            "v_given_u": _ratio(value, of_u),
            "betweenness_u": of_u * self.scale,
            "betweenness_v": of_v * self.scale,
            "distance": distance,
            "u_first": np.where(is_even, 0.5, _ratio(first, value)),
        }
        return replace(self, positions=pairs, columns=columns, remarks={})

    def with_columns(self, method: str, remark: str, **columns: Floats) -> PairData:
        return replace(
            self, columns=self.columns | columns, remarks=self.remarks | {method: remark}
        )

    def names(self, end: int, rows: slice) -> list[str]:
        """How pictures and notebooks name the u (0) or the v (1) of these rows."""
        labels = self.columns["uv"[end]][rows]
        return [
            self.description.names.item(i)
            if i >= 0
            else label_text(label, self.query.graph.directed)
            for i, label in zip(self.positions[end, rows].tolist(), labels, strict=True)
        ]

    def title(self) -> str:
        pairs = f"{count(len(self.columns['u']), 'pairs')} of {self.labels.plural}"
        if self.are_named or "compare" in self.remarks:
            return f"co-betweenness of {pairs}"
        least = self.query.min_distance
        apart = f" at least {self.description.length(least)} apart" if least else ""
        return f"the strongest {pairs}{apart}"

    def finding(self, i: int = 0) -> str:
        """The row in words."""
        row = {name: column[i] for name, column in self.columns.items() if len(column)}
        if not row or not row["value"] > 0:
            which = "this" if i else "the first"
            return f"{which} pair shares no path" if row else "no pair shares a path"
        (u,), (v,) = (self.names(end, slice(i, i + 1)) for end in (0, 1))
        description = self.description
        is_adjacent = row["distance"] == 0 or (
            row["distance"] == 1 and description.lengths == "hops" and not self.query.of_edges
        )
        gap = "adjacent" if is_adjacent else f"{description.length(row['distance'])} apart"
        words = f"{u} and {v} are {gap}, and share {description.share(row['value'])}"
        if row["u_first"] > CLEAR_ORDER:
            words += f"; {percent(row['u_first'])} of those meet {u} first"
        return words

    def caption(self) -> Caption:
        return self.description.caption(self.title(), self.finding()).adding(*self.remarks.values())

    def state(self) -> schema.State:
        graph, traffic, of_edges, count, min_distance, chosen = self.query
        return schema.store_routing(graph, traffic) | {
            "graph": (graph.n, graph.tails, graph.heads, graph.directed),
            "query": (of_edges, count, min_distance, chosen),
            "labels": self.labels.state(),
            "scale": self.scale,
            "sample_size": self.sample_size,
            "weight": None if callable(self.weight) else self.weight,
            "are_named": self.are_named,
            "positions": self.positions,
            "columns": self.columns,
            "remarks": self.remarks,
            "rivals": self.rivals,
        }

    @classmethod
    def restore(cls, state: schema.State) -> PairData:
        query = PairQuery(*schema.load_routing(state, *state["graph"]), *state["query"])
        keys = "scale", "sample_size", "weight", "are_named", "positions", "columns", "remarks"
        fields = {key: state[key] for key in keys}
        return cls(restore(state["labels"]), query, **fields, rivals=state.get("rivals"))


def labels_at(labels: Labels, positions: np.ndarray) -> np.ndarray:
    """An array of objects, in which an edge's tuple stays one entry."""
    return np.fromiter(map(labels.names.__getitem__, positions.tolist()), object, len(positions))


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.minimum(np.divide(part, whole, out=np.zeros(len(part)), where=whole > 0), 1)
