"""An equilibrium as a result, and as the `weight` of a later measure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.formatting import count, number
from .._utils.messages import named, option
from ..adapters.host import Host
from ..adapters.labels import EdgeLabels, restore
from ..engine.equilibrium import Solution
from ..engine.inputs import EdgeList, Floats
from ..engine.traffic import Demand, Traffic
from ..results import Values, schema
from ..results.base import NotebookTable, Result
from ..results.description import Description
from ..results.plotting import plot_data
from ..results.plotting.plot_data import Highlight, PlotData, ValueStyle
from .mixes import Mix


@dataclass(frozen=True)
class Solved:
    solution: Solution
    traffic: Traffic
    labels: EdgeLabels
    weight_name: str | None  # a table's directions can depend on its column of lengths
    formula: str
    columns: dict[str, Floats]  # the edges' attributes that it was solved with


class Equilibrium(Result, Mix):
    """What `equilibrium` returns; its constructor is private.

    It is a `Mix`. Pass it as the `weight` of a measure on the same graph, and it brings its
    demand, zones and turns along. Its routes are not unique, so what pairs of
    vertices or edges share is that of one valid set of routes.

    Attributes
    ----------
    loads, lengths, share_of_capacity : Values
        For each edge: its load, its length under that load, and the load divided by the capacity.
    total_length : float
        Σ load × length over the edges.
    gap : float
        The share of their costs that the trips would save if each took its quickest route at
        these lengths. It is 0 at the exact equilibrium.
    iterations : int
        How many iterations that took.
    formula : str
        How an edge slows down, with the columns or numbers that were used.

    See Also
    --------
    equilibrium, Mix

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> lane = cb.equilibrium(nx.DiGraph(["ab"]), [10], {("a", "b"): 200}, capacity=100)
    >>> lane.lengths["a", "b"], lane.total_length
    (34.0, 6800.0)
    """

    def __init__(self, solved: Solved) -> None:
        self._solved, labels = solved, solved.labels
        graph, loads, self.gap, self.iterations = solved.solution
        assert graph.mix is not None and graph.mix.congestion is not None
        self.weights, self.shares = list(graph.mix.lengths), graph.mix.shares
        lengths, use = graph.mix.congestion.lengths(loads), loads / graph.mix.congestion.capacity
        self.total_length, self.formula = float((loads * lengths).sum()), solved.formula
        self.loads = Values(loads, labels, "load at equilibrium")
        self.lengths, self.share_of_capacity = (
            Values(values, labels, f"{name} at equilibrium", None, ValueStyle(name, is_ratio=True))
            for values, name in ((lengths, "length"), (use, "share of the capacity"))
        )

    def _summary(self) -> str:
        description = Description(self._solved.labels)
        steps = count(self.iterations, "iterations")
        return description.summary(f"a total length of {number(self.total_length)}, after {steps}")

    def _plot_data(self) -> PlotData:
        loads, labels = np.asarray(self.loads), self._solved.labels
        return plot_data.of_values(
            loads, labels, "load at equilibrium", Highlight([], ""), ValueStyle()
        )

    def _table(self) -> NotebookTable:
        columns = {
            "load": self.loads,
            "length": self.lengths,
            "of capacity": self.share_of_capacity,
        }
        return NotebookTable.of_largest(
            self._plot_data(), {x: np.asarray(y) for x, y in columns.items()}
        )

    def _state(self) -> schema.State:
        solved = self._solved
        return schema.store_routing(solved.solution.graph, solved.traffic) | {
            "labels": solved.labels.state(),
            "solution": solved.solution[1:],
            "weight_name": solved.weight_name,
            "formula": solved.formula,
            "columns": solved.columns,
        }

    def _restore(self, state: schema.State) -> None:
        labels = restore(state["labels"])
        assert isinstance(labels, EdgeLabels)
        ends = len(labels.vertices), labels.tails, labels.heads, labels.directed
        graph, traffic = schema.load_routing(state, *ends)
        solution = Solution(graph, *state["solution"])
        rest = (state[key] for key in ("weight_name", "formula", "columns"))
        Equilibrium.__init__(self, Solved(solution, traffic, labels, *rest))


def solved_of(weight: Any) -> Solved | None:
    return weight._solved if isinstance(weight, Equilibrium) else None  # noqa: SLF001


def check_agreement(solved: Solved, graph: EdgeList, demand: Demand, options: Any) -> None:
    """Raise a ValueError unless the graph and each given option are the equilibrium's."""
    own = solved.solution.graph
    if not _are_same((graph.n, graph.tails, graph.heads), (own.n, own.tails, own.heads)):
        raise ValueError(
            "this equilibrium was solved on another graph, or the graph has changed since; "
            "solve it again"
        )
    if graph.splits_at_hops:
        raise ValueError(f"{option('split', 'hops')} does not go with an equilibrium")
    agrees = {
        "directed": graph.directed == own.directed,
        "no_through": _are_same(graph.is_zone, own.is_zone),
        "turns": _are_same(graph.turns and graph.turns[:3], own.turns and own.turns[:3]),
        "bend": (graph.turns.bend if graph.turns else 0) == (own.turns.bend if own.turns else 0),
        "demand": options.demand is None
        or _are_same(*(list(x.stored().values()) for x in (demand, solved.traffic.demand))),
    }
    for name, is_same in agrees.items():
        if getattr(options, name) is not None and not is_same:
            raise ValueError(
                f"an equilibrium brings its own {named(name)}, and this is another; leave it out, "
                "or solve the equilibrium with it"
            )


def numbers_in(data: list[dict[Any, Any]], name: str) -> Floats:
    """Each edge's value of this attribute, or NaN where that is no number."""
    return checks.as_floats(attributes.get(name) for attributes in data)


def check_columns(solved: Solved, host: Host) -> None:
    """Raise a ValueError if an attribute that the equilibrium was solved with has changed."""
    data = host.edge_data(np.arange(len(host.tails))) if solved.columns else None
    for name, then in solved.columns.items() if data else ():
        now = numbers_in(data or [], name)
        for i in (abs(now - then) > 0).nonzero()[0].tolist():
            raise ValueError(
                f"the {name!r} of the edge {host.describe_edge(i)} has changed since this "
                "equilibrium was solved; solve it again"
            )


def _are_same(a: Any, b: Any) -> bool:
    if isinstance(a, tuple | list) and isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(_are_same, a, b))
    return (a is None) == (b is None) and bool(np.array_equal(a, b))
