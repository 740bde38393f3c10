"""Where the selected paths come from, pass and go."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from ..engine import mixing, totals
from ..engine.flows import FlowPlan
from ..engine.inputs import EdgeList
from ..engine.traffic import Traffic
from ..views.explorer import Page
from . import schema
from .base import NotebookTable, Result
from .flow_data import FlowData
from .plotting import pages, plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import Highlight, PlotData, ValueStyle
from .values import Values


class Side(NamedTuple):
    """The loads on the parts of the paths before the member, or after it."""

    vertices: Values
    edges: Values


class FlowResult(Result):
    """A result with values on both the vertices and the edges; its page can show either."""

    def __init__(self, data: FlowData) -> None:
        self._data, self.is_estimate = data, data.sample_size is not None

    def _values(self, row: int, title: str, role: str, style: ValueStyle) -> Side:
        """One row of the loads, with the members highlighted as having this role."""
        of_vertices, of_edges = [
            Values(loads[row], labels, title, Highlight(members.tolist(), role), style)
            for labels, loads, members in map(self._data.items, (False, True))
        ]
        return Side(of_vertices, of_edges)

    def _page(self, options: PlotOptions, of_edges: bool = True) -> Page:
        raise NotImplementedError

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
        """A web page of the result to zoom, search and click, in one file that works offline.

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
        options = PlotOptions.of(pos, color, top, tiles)
        return self._page(options, checks.flag(edges, "edges")).saved(path)


class Flows(FlowResult):
    """What `flows` returns; its constructor is private.

    `plot` draws the loads as widths, with each direction to the right of its edge. With one
    member, upstream and downstream have two colours. If all paths are selected, a click on a busy
    edge of the page from `explore` shows what shares paths with it.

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
        super().__init__(data)
        self.total, self.unrouted, self._title = data.total, data.unrouted, data.title()
        self.vertices, self.edges = self._side(0, "load")
        self.origins = self._ends(data.loads.origins, "origins", "start")
        self.destinations = self._ends(data.loads.destinations, "destinations", "end")

    def _ends(self, loads: np.ndarray, what: str, verb: str) -> Values:
        style = ValueStyle(f"{self._data.description.unit} that {verb} at a vertex")
        return Values(loads, self._data.labels.vertices, f"{what} of {self._title}", None, style)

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
        style = ValueStyle(kind="shared" if data.members.size else "load")
        return self._values(row, title, "selected", style)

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

        def compute(graph: EdgeList, traffic: Traffic) -> Any:
            plan = FlowPlan(graph, traffic, data.members, keeps_trips=True).narrow()
            return plan.trips(
                totals.on_threads(data.n_jobs, None if graph is data.graph else False)(plan),
                data.scale,
            )

        return mixing.add_up(data.graph, data.traffic, compute, data.n_jobs, None)

    def _summary(self) -> str:
        return self._data.description.summary(f"{self._title}: {self._data.amount()}")

    def _plot_data(self) -> PlotData:
        return plot_data.of_flows(self._data, of_edges=True)

    def _page(self, options: PlotOptions, of_edges: bool = True) -> Page:
        return pages.of_flows(self._data, of_edges, options)

    def _table(self) -> NotebookTable:
        """The busiest edges, or the busiest vertices if only vertices were selected."""
        data = self._data
        of_edges = bool(len(data.members.edges) or not len(data.members.vertices))
        _, loads, _ = data.items(of_edges)
        columns = {data.description.unit: loads[0]}
        if data.has_upstream:
            columns |= {"upstream": loads[1], "downstream": loads[2]}
        return NotebookTable.of_largest(plot_data.of_flows(data, of_edges), columns)

    def _state(self) -> schema.State:
        return schema.store(self._data)

    def _restore(self, state: schema.State) -> None:
        Flows.__init__(self, schema.load(state))


def data_of(flows: Flows) -> FlowData:
    """For the rest of the package; it is no part of the public interface."""
    return flows._data  # noqa: SLF001
