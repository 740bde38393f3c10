"""A chosen group."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from .._utils.formatting import count, percent
from ..adapters.labels import Labels
from ..views.chart import Caption
from .base import NotebookTable, Result
from .description import Description
from .names import Names
from .plotting.plot_data import Highlight, PlotData, ValueStyle
from .schema import State
from .values import Values


class _Fields(NamedTuple):
    nodes: list[Any]
    value: float
    gains: list[float]


class _Choice(NamedTuple):
    labels: Labels
    members: list[int]
    gains: np.ndarray  # for every item of the graph
    n_candidates: int
    of_variance: bool


class Group(_Fields, Result):
    """Vertices or edges in the order chosen, their value together, and what each added to it.

    It unpacks as those three. `plot` and `explore` mark the members, and show what each adds.

    Attributes
    ----------
    nodes : list
        The members' labels.
    value : float
        The load that they see together.
    gains : list of float
        What each added.
    upper_bound : float
        No group of that size has more. It is infinite where nothing is known, as in a group
        that was stored without it.
    is_optimal : bool
        Whether it is proved that none has more.

    See Also
    --------
    best_group, CoBetweenness.best_predictors

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.best_group(nx.path_graph(5), 1)
    Group(nodes=[2], value=4.0, gains=[4.0])
    """

    upper_bound = math.inf
    is_optimal = False
    _choice: _Choice | None = None

    @cached_property
    def _gains(self) -> Values | None:
        """The gains of all items. They are made on first use, as their caption takes a search."""
        if self._choice is None:
            return None
        labels, members, gains, n_candidates, of_variance = self._choice
        title, style = _title_and_style(self, labels, n_candidates, of_variance)
        return Values(gains, labels, title, Highlight(members, "member"), style)

    def _plot_data(self) -> PlotData:
        if self._gains is None:
            raise ValueError("this group does not know its graph; choose it anew to draw it")
        return self._gains._plot_data()  # noqa: SLF001

    def _table(self) -> NotebookTable:
        caption, names = Caption(f"a group of {len(self.nodes):,}", "", []), map(str, self.nodes)
        if self._gains is not None:
            data = self._plot_data()
            caption = data.caption
            names = map(Names(data.labels).item, map(data.labels.find, self.nodes))
        rows = zip(names, self.gains, accumulate(self.gains), strict=True)
        return NotebookTable(caption, ["member", "adds", "together"], rows)

    def _state(self) -> State:
        bound = {"upper_bound": self.upper_bound, "is_optimal": self.is_optimal}
        return {**bound, "all_gains": self._gains}

    def _restore(self, state: State) -> None:
        self.upper_bound, self.is_optimal = state["upper_bound"], state["is_optimal"]
        self._gains = state.get("all_gains", state.get("_gains"))  # the latter in format 1


def bounded(
    labels: Labels,
    members: list[int],
    gains: list[float],
    upper_bound: float,
    is_optimal: bool,
    n_candidates: int,
    of_variance: bool = False,
) -> Group:
    # Gains that cancel must leave 0, not their rounding error.
    value = sum(gains) if sum(gains) > 1e-12 * max(gains) else 0.0
    group = Group([labels.names[i] for i in members], value, gains)
    each = np.zeros(len(labels))
    each[members] = gains
    group.upper_bound = value if is_optimal else max(float(upper_bound), value)
    group.is_optimal = bool(is_optimal)
    group._choice = _Choice(labels, members, each, n_candidates, of_variance)  # noqa: SLF001
    return group


def _title_and_style(
    group: Group, labels: Labels, n_candidates: int, of_variance: bool
) -> tuple[str, ValueStyle]:
    description, size = Description(labels), count(len(group.nodes), labels.plural)
    among = f" among {count(n_candidates, 'candidates')}" if n_candidates < len(labels) else ""
    if of_variance:
        finding = f"their loads explain {percent(group.value)} of the variance of all loads"
        style = ValueStyle("share of the variance that a member adds", "load", True, finding)
        return f"{size} to predict from{among}", style
    finding = f"together they see {description.share(group.value)}; " + (
        f"no group of this size{among} sees more"
        if group.is_optimal
        else f"the best group{among} may see up to {description.amount(group.upper_bound)}"
    )
    quantity = f"{description.unit} that a member adds to those chosen before it"
    return f"a group of {size}", ValueStyle(quantity, finding=finding)
