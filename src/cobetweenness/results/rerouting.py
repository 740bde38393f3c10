"""Where the traffic goes after a closure."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._utils.formatting import number
from ..engine import mixing
from ..engine.rerouting import ReroutePlan
from ..engine.runner import Runner
from ..views.explorer import Page
from . import schema
from .base import NotebookTable
from .flow_data import FlowData
from .flows import FlowResult
from .plotting import pages, plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import PlotData, ValueStyle


class Rerouting(FlowResult):
    """What `reroute` returns; its constructor is private.

    `plot` and `explore` show the losses and gains in two colours, and mark what is closed.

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
        super().__init__(data)
        self.displaced, self.stranded, self.extra = displaced, stranded, extra
        title = f"change in load on {self._title()}"
        style = ValueStyle(f"change in {data.description.unit}", "change")
        self.vertices, self.edges = self._values(0, title, "closed", style)

    def delays(self) -> Iterator[tuple[Any, Any, float, float]]:
        """The pairs whose route gets longer, or that are left without one.

        It routes the displaced traffic again as you iterate, so the pairs need not fit in memory.

        Returns
        -------
        iterator of (origin, destination, trips, added_length)
            The ends are labels, and `added_length` is ``math.inf`` for a stranded pair. On an
            undirected graph, each direction of a pair is listed with half of its demand.
            Under a mix, a pair is listed for each set of lengths that delays it.

        Examples
        --------
        >>> import cobetweenness as cb, networkx as nx
        >>> roads = nx.DiGraph(["ab", "ac", "cb"])
        >>> list(cb.reroute(roads, closed_edges=[("a", "b")]).delays())
        [('a', 'b', 1.0, 1.0)]
        """
        data, names = self._data, self._data.labels.vertices.names
        if data.graph.mix is not None and data.graph.mix.congestion is not None:
            raise ValueError(
                "the delays by pair do not go with an equilibrium, which moves all trips"
            )

        def each() -> Iterator[tuple[Any, Any, float, float]]:
            for share, graph, traffic in mixing.routings(data.graph, data.traffic, data.n_jobs):
                plan = ReroutePlan(graph, traffic, data.members)
                with Runner(plan.network, data.n_jobs) as runner:
                    for batch in plan.delays(runner, data.scale * share):
                        for s, t, trips, added in zip(*(x.tolist() for x in batch), strict=True):
                            yield names[s], names[t], trips, added

        return each()

    def _title(self) -> str:
        return f"closing {self._data.member_names()}"

    def _harm(self) -> str:
        description = self._data.description
        return (
            f"it hits {description.share(self.displaced)}; {number(self.stranded)} stranded; "
            + (
                f"the trips that have a path save {description.length(-self.extra)}"
                if self.extra < 0
                else f"the detours add {description.length(self.extra)}"
            )
        )

    def _summary(self) -> str:
        return self._data.description.summary(f"{self._title()}: {self._harm()}")

    def _plot_data(self, of_edges: bool = True) -> PlotData:
        return plot_data.of_changes(self._data, self._harm(), of_edges)

    def _page(self, options: PlotOptions, of_edges: bool = True) -> Page:
        return pages.build(self._plot_data(of_edges), options)

    def _table(self) -> NotebookTable:
        columns = {f"change in {self._data.description.unit}": self._data.loads.edges[0]}
        return NotebookTable.of_largest(self._plot_data(), columns)

    def _state(self) -> schema.State:
        harm = {"displaced": self.displaced, "stranded": self.stranded, "extra": self.extra}
        return schema.store(self._data) | harm

    def _restore(self, state: schema.State) -> None:
        harm = state["displaced"], state["stranded"], state["extra"]
        Rerouting.__init__(self, schema.load(state), *harm)


def summary_of(result: Rerouting) -> str:
    """The harm in one line, for the command; it is no part of the public interface."""
    title, description = result._title(), result._data.description  # noqa: SLF001
    harm = f"{result.displaced:,.8g} displaced, {result.stranded:,.8g} stranded"
    in_units = f" ({description.length(result.extra)})" if description.length_unit else ""
    return f"{title}: {harm}, {result.extra:,.8g} extra length{in_units}"
