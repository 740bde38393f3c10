"""A chosen group."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from .._utils.docstrings import with_shared_parameters
from .._utils.formatting import count, percent
from ..adapters.labels import Labels
from ..views.chart import Caption
from ..views.explorer import Page
from . import notebook, pickles
from .description import Description
from .names import Names
from .plotting.charts import PlotOptions
from .plotting.plot_data import Highlight, ValueStyle
from .values import Values, showing_of


class _Three(NamedTuple):
    nodes: list[Any]
    value: float
    gains: list[float]


class _Choice(NamedTuple):
    labels: Labels
    members: list[int]
    gains: np.ndarray  # for every item of the graph
    n_candidates: int
    of_variance: bool


class Group(_Three):
    """Vertices or edges in the order chosen, their value together, and what each added to it.

    It unpacks as those three.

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
        """Made when it is first shown or stored, since its words take a search of the graph."""
        if self._choice is None:
            return None
        labels, members, gains, n_candidates, of_variance = self._choice
        title, meaning = _described(self, labels, n_candidates, of_variance)
        return Values(gains, labels, title, Highlight(members, "member"), meaning)

    @with_shared_parameters
    def plot(
        self, ax: Any = None, *, pos: Any = None, color: Any = None, top: int | None = None
    ) -> Any:
        """Draw the network with the members marked.

        Parameters
        ----------
        ...

        Returns
        -------
        matplotlib.axes.Axes
            The one drawn on.
        """
        return self._on_graph().plot(ax, pos=pos, color=color, top=top)

    @with_shared_parameters
    def explore(
        self,
        path: Any = None,
        *,
        pos: Any = None,
        color: Any = None,
        top: int | None = None,
        tiles: str | None = None,
    ) -> Page:
        """A web page of the members and what each adds, in one file that works offline.

        Parameters
        ----------
        ...

        Returns
        -------
        page
            A notebook shows it, and its `html` is the text.
        """
        from .plotting import pages

        shown = showing_of(self._on_graph())
        return pages.of_values(shown, PlotOptions.of(pos, color, top), tiles).saved(path)

    def _on_graph(self) -> Values:
        if self._gains is None:
            raise ValueError("this group does not know its graph; choose it anew to draw it")
        return self._gains

    def _repr_html_(self) -> str:
        caption, names = Caption(f"a group of {len(self.nodes):,}", "", []), map(str, self.nodes)
        if self._gains is not None:
            shown = showing_of(self._gains)
            caption, known = shown.caption, Names(shown.labels)
            names = map(known.item, map(shown.labels.find, self.nodes))
        rows = zip(names, self.gains, accumulate(self.gains), strict=True)
        return notebook.table(caption, ["member", "adds", "together"], rows)

    def __getstate__(self) -> dict[str, Any]:
        return pickles.stamp(
            upper_bound=self.upper_bound, is_optimal=self.is_optimal, all_gains=self._gains
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" not in state:  # format 1 held the attributes under their own names
            state = {"format": 1, "all_gains": state.get("_gains"), **state}
        pickles.check(state)
        self.upper_bound, self.is_optimal = state["upper_bound"], state["is_optimal"]
        self._gains = state["all_gains"]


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


def _described(
    group: Group, labels: Labels, n_candidates: int, of_variance: bool
) -> tuple[str, ValueStyle]:
    about, size = Description(labels), count(len(group.nodes), labels.plural)
    among = f" among {count(n_candidates, 'candidates')}" if n_candidates < len(labels) else ""
    if of_variance:
        finding = f"their loads explain {percent(group.value)} of the variance of all loads"
        meaning = ValueStyle("share of the variance that a member adds", "load", True, finding)
        return f"{size} to predict from{among}", meaning
    finding = f"together they see {about.share(group.value)}; " + (
        f"no group of this size{among} sees more"
        if group.is_optimal
        else f"the best group{among} may see up to {about.amount(group.upper_bound)}"
    )
    quantity = f"{about.unit} that a member adds to those chosen before it"
    return f"a group of {size}", ValueStyle(quantity, finding=finding)
