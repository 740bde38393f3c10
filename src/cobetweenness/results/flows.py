"""Where the selected paths come from, pass and go."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from ..engine.flows import FlowPlan
from ..engine.ranking import largest
from ..engine.runner import Runner
from ..views.explorer import Page
from . import notebook, pickles, schema
from .flow_data import FlowData
from .names import Names
from .plotting import plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import Highlight, ValueStyle
from .values import Values


class Side(NamedTuple):
    """The loads on the parts of the paths before the member, or after it."""

    vertices: Values
    edges: Values


class Flows:
    """What `flows` returns; its constructor is private.

    Attributes
    ----------
    total : float
        The load of the selected paths.
    vertices, edges : Values
        Their load on each vertex and edge.
    origins, destinations : Values
        How much of it starts, and ends, at each vertex.
    unrouted : float
        The part of the demand that has no path at all.
    is_estimate : bool
        Whether it comes from a sample of the sources.

    See Also
    --------
    flows

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> found = cb.flows(nx.path_graph(4, nx.DiGraph), through=[1])
    >>> found.total, found.downstream.edges[2, 3]
    (2.0, 1.0)
    """

    def __init__(self, data: FlowData) -> None:
        self._data, loads = data, data.loads
        self.total, self._title = data.total, data.title()
        self.unrouted = data.unrouted
        self.is_estimate = data.sample_size is not None
        self.vertices, self.edges = self._side(0, "load")
        self.origins = self._ends(loads.origins, "origins", "start")
        self.destinations = self._ends(loads.destinations, "destinations", "end")

    def _ends(self, loads: np.ndarray, what: str, verb: str) -> Values:
        meaning = ValueStyle(f"{self._data.about.unit} that {verb} at a vertex")
        return Values(loads, self._data.labels.vertices, f"{what} of {self._title}", None, meaning)

    def _side(self, row: int, what: str) -> Side:
        data, title = self._data, f"{what} of {self._title}"
        if row >= len(data.loads.vertices) and data.members.size == 1:
            raise ValueError(
                "this vertex has no upstream and downstream, as a route may pass it twice to get "
                "round its turns; name an edge instead"
            )
        if row >= len(data.loads.vertices):
            raise ValueError(
                f"upstream and downstream need exactly one member, not {data.members.size}"
            )
        meaning, members = ValueStyle(kind="shared" if data.members.size else "load"), data.members
        marks = [Highlight(own.tolist(), "selected") for own in (members.vertices, members.edges)]
        return Side(
            Values(data.loads.vertices[row], data.labels.vertices, title, marks[0], meaning),
            Values(data.loads.edges[row], data.labels, title, marks[1], meaning),
        )

    @property
    def upstream(self) -> Side:
        """With one member: `.vertices` and `.edges` for the parts of the paths before it."""
        return self._side(1, "upstream load")

    @property
    def downstream(self) -> Side:
        """With one member: `.vertices` and `.edges` for the parts of the paths after it."""
        return self._side(2, "downstream load")

    def trips(self, by_label: bool = False) -> Any:
        """The selected load by origin and destination.

        It takes memory for each pair that has any; and another sweep, unless `flows` was given
        ``trips=True``.

        Parameters
        ----------
        by_label : bool, default False
            Give a data frame with the columns origin, destination and trips, the largest first.

        Returns
        -------
        scipy.sparse.csr_array or pandas.DataFrame
            The array is in the graph's order of vertices.
        """
        if not checks.flag(by_label, "by_label"):
            return self._trips()
        pandas, trips = checks.optional("pandas", "pandas"), self._trips().tocoo()
        names = pandas.Index(list(self.vertices), tupleize_cols=False)
        order = np.argsort(-trips.data, kind="stable")
        ends = {"origin": names[trips.row[order]], "destination": names[trips.col[order]]}
        return pandas.DataFrame(ends | {"trips": trips.data[order]})

    def _trips(self) -> Any:
        data = self._data
        if data.trips is not None:
            return data.trips.copy()
        plan = FlowPlan(data.graph, data.traffic, data.members, keeps_trips=True).narrow()
        with Runner(plan.network, data.n_jobs) as runner:
            return plan.trips(plan.compute(runner), data.scale)

    @with_shared_parameters
    def plot(
        self, ax: Any = None, *, pos: Any = None, color: Any = None, top: int | None = None
    ) -> Any:
        """Draw the loads as widths.

        Each direction lies to the right of its link. With one member, upstream and downstream
        have two colours.

        Parameters
        ----------
        ...

        Returns
        -------
        matplotlib.axes.Axes
            The one drawn on.
        """
        checks.optional("matplotlib", "plot")
        from .plotting import pictures

        return pictures.draw(
            plot_data.of_flows(self._data, True), ax, PlotOptions.of(pos, color, top)
        )

    @with_shared_parameters
    def explore(
        self,
        path: Any = None,
        *,
        pos: Any = None,
        color: Any = None,
        top: int | None = None,
        tiles: str | None = None,
        edges: bool = True,
    ) -> Page:
        """A web page of the loads, in one file that works offline.

        If all paths are selected, a click on a busy link shows what shares paths with it.

        Parameters
        ----------
        edges : bool, default True
            False makes it a page of vertices.
        ...

        Returns
        -------
        page
            A notebook shows it, and its `html` is the text.
        """
        from .plotting import pages

        look, of_edges = PlotOptions.of(pos, color, top), checks.flag(edges, "edges")
        return pages.of_flows(self._data, of_edges, look, tiles).saved(path)

    def __repr__(self) -> str:
        return self._data.about.line("Flows", self._title, self._data.amount())

    def _repr_html_(self) -> str:
        """Links, unless only vertices were selected."""
        data, members = self._data, self._data.members
        of_edges = bool(len(members.edges) or not len(members.vertices))
        shown, loads = plot_data.of_flows(data, of_edges), data.loads
        table = (loads.edges if of_edges else loads.vertices)[: 3 if data.has_sides else 1]
        columns = [shown.labels.kind, data.about.unit, "upstream", "downstream"][: 1 + len(table)]
        names = Names(shown.labels)
        rows = [(names.item(i), *table[:, i]) for i in largest(table[0], notebook.ROWS)]
        return notebook.table(shown.caption, columns, rows)

    def __getstate__(self) -> dict[str, Any]:
        return pickles.stamp(**schema.store(self._data))

    def __setstate__(self, state: dict[str, Any]) -> None:
        pickles.check(state)
        Flows.__init__(self, schema.load(state))


def data_of(flows: Flows) -> FlowData:
    """For the rest of the package; it is no part of the public interface."""
    return flows._data  # noqa: SLF001
