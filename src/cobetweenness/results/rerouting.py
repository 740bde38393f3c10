"""Where the traffic goes after a closure."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.formatting import number
from ..engine.ranking import largest
from ..engine.rerouting import ReroutePlan
from ..engine.runner import Runner
from ..views.explorer import Page
from . import notebook, pickles, schema
from .flow_data import FlowData
from .plotting import plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import Highlight, ValueStyle
from .values import Values


class Rerouting:
    """What `reroute` returns; its constructor is private.

    Attributes
    ----------
    displaced : float
        The load that used a closed member.
    stranded : float
        The load that had a path and has none now.
    extra : float
        Σ amount × added length, over the pairs that still have a path.
    vertices, edges : Values
        The change in load; exactly 0.0 where no rerouted trip went or goes.
    is_estimate : bool
        Whether it comes from a sample of the sources.

    See Also
    --------
    reroute, Closure

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> found = cb.reroute(nx.cycle_graph(5), closed=[0])
    >>> found.extra, found.edges[0, 1], found.edges[2, 3]
    (1.0, -1.0, 1.0)
    """

    def __init__(self, data: FlowData, displaced: float, stranded: float, extra: float) -> None:
        self._data, self.is_estimate = data, data.sample_size is not None
        self.displaced, self.stranded, self.extra = displaced, stranded, extra
        title, loads, members = f"change in load on {self._title()}", data.loads, data.members
        marks = [Highlight(own.tolist(), "closed") for own in (members.vertices, members.edges)]
        meaning = ValueStyle(f"change in {data.about.unit}", "change")
        self.vertices = Values(loads.vertices[0], data.labels.vertices, title, marks[0], meaning)
        self.edges = Values(loads.edges[0], data.labels, title, marks[1], meaning)

    def delays(self) -> Iterator[tuple[Any, Any, float, float]]:
        """The pairs whose route gets longer, or that are left without one.

        It routes the displaced traffic again as you iterate, so the pairs need not fit in memory.

        Returns
        -------
        iterator of (origin, destination, trips, added_length)
            The ends are labels, and `added_length` is ``math.inf`` for a stranded pair. On an
            undirected graph, each direction of a pair is listed with half of its demand.

        Examples
        --------
        >>> import cobetweenness as cb, networkx as nx
        >>> roads = nx.DiGraph(["ab", "ac", "cb"])
        >>> list(cb.reroute(roads, closed_edges=[("a", "b")]).delays())
        [('a', 'b', 1.0, 1.0)]
        """
        data, names = self._data, self._data.labels.vertices.names
        plan = ReroutePlan(data.graph, data.traffic, data.members)
        with Runner(plan.network, data.n_jobs) as runner:
            for batch in plan.delays(runner, data.scale):
                for s, t, trips, added in zip(*(x.tolist() for x in batch), strict=True):
                    yield names[s], names[t], trips, added

    def _title(self) -> str:
        return f"closing {self._data.member_names()}"

    def _harm(self) -> str:
        about = self._data.about
        return (
            f"it hits {about.share(self.displaced)}; {number(self.stranded)} stranded; "
            f"the detours add {number(self.extra)} in {about.lengths}"
        )

    def _showing(self, of_edges: bool) -> plot_data.PlotData:
        return plot_data.of_changes(self._data, self._harm(), of_edges)

    @with_shared_parameters
    def plot(
        self, ax: Any = None, *, pos: Any = None, color: Any = None, top: int | None = None
    ) -> Any:
        """Draw the losses and gains in two colours, and mark what is closed.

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

        return pictures.draw(self._showing(True), ax, PlotOptions.of(pos, color, top))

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
        """A web page of the losses and gains, in one file that works offline.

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

        shown = self._showing(checks.flag(edges, "edges"))
        return pages.of_values(shown, PlotOptions.of(pos, color, top), tiles).saved(path)

    def __repr__(self) -> str:
        return self._data.about.line("Rerouting", self._title(), self._harm())

    def _repr_html_(self) -> str:
        changes, about = self._data.loads.edges[0], self._data.about
        rows = [(about.names.item(i), changes[i]) for i in largest(abs(changes), notebook.ROWS)]
        columns = "edge", f"change in {about.unit}"
        return notebook.table(self._showing(True).caption, columns, rows)

    def __getstate__(self) -> dict[str, Any]:
        harm = {"displaced": self.displaced, "stranded": self.stranded, "extra": self.extra}
        return pickles.stamp(**schema.store(self._data), **harm)

    def __setstate__(self, state: dict[str, Any]) -> None:
        pickles.check(state)
        harm = state["displaced"], state["stranded"], state["extra"]
        Rerouting.__init__(self, schema.load(state), *harm)


def summary_of(result: Rerouting) -> str:
    """The harm in one line, for the command; it is no part of the public interface."""
    harm = f"{result.displaced:,.8g} displaced, {result.stranded:,.8g} stranded"
    return f"{result._title()}: {harm}, {result.extra:,.8g} extra length"  # noqa: SLF001
