"""Corridors: the stretches on which most distance is travelled from end to end."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, overload

from .._utils import checks
from .._utils.formatting import count, number, percent
from ..adapters.captions import street_names
from ..adapters.labels import EdgeLabels, restore
from ..engine.corridors import Stretch
from ..engine.inputs import Floats
from ..views.chart import Caption
from ..views.explorer import Listing, Page, Row
from .base import NotebookTable, Result
from .description import Description
from .plotting import pages, plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import PlotData
from .schema import State

_MAIN_STREETS = 3
_MAIN_SHARE = 0.1  # of a corridor's length; a street with less is left out of its name


class Corridor(NamedTuple):
    """A stretch between two vertices, and the traffic that rides all of it.

    Attributes
    ----------
    u, v : label
        Its ends, in the graph's order; or from u to v, if all its traffic goes one way.
    load : float
        The load that meets both ends, including what starts or ends there.
    length : float
        Its length. Where the two directions differ, this is their mean by load.
    travel : float
        The load times the length.
    share : float
        The travel as a share of the distance that all trips travel.
    edges : list
        The labels of the edges on its shortest paths, from u onwards.

    See Also
    --------
    corridors

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.corridors(nx.path_graph(4, nx.DiGraph), 1)[0]
    Corridor(u=0, v=2, load=2.0, length=2.0, travel=4.0, share=0.4, edges=[(0, 1), (1, 2)])
    """

    u: Any
    v: Any
    load: float
    length: float
    travel: float
    share: float
    edges: list[Any]


class Corridors(Result, Sequence[Corridor]):
    """What `corridors` returns: a sequence of `Corridor`. Its constructor is private.

    Attributes
    ----------
    names : list of str
        A name for each corridor: its main streets, or else its two ends.
    is_estimate : bool
        Whether it comes from a sample of the sources.

    See Also
    --------
    corridors

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.corridors(cb.datasets.karate(), 2).names
    ['1 – 34', '1 – 17']
    """

    def __init__(
        self,
        labels: EdgeLabels,
        stretches: list[Stretch],
        total_travel: float,
        names: list[str],
        sample_size: int | None,
    ) -> None:
        self._labels, self._stretches, self._total_travel = labels, stretches, total_travel
        self.names, self._sample_size = names, sample_size
        self._description = Description(labels, sample_size)
        self.is_estimate, vertices = sample_size is not None, labels.vertices.names
        self._corridors = [
            Corridor(
                vertices[u], vertices[v], load, travel / load, travel, travel / total_travel,
                [labels.names[i] for i in edges.tolist()],
            )
            for u, v, load, travel, edges in stretches
        ]  # fmt: skip

    def __len__(self) -> int:
        return len(self._corridors)

    @overload
    def __getitem__(self, index: int) -> Corridor: ...
    @overload
    def __getitem__(self, index: slice) -> list[Corridor]: ...
    def __getitem__(self, index: int | slice) -> Corridor | list[Corridor]:
        return self._corridors[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Corridors | list) and list(self) == list(other)

    __hash__ = None  # type: ignore[assignment]

    def to_pandas(self) -> Any:
        """A data frame with a row for each corridor: its name, and its fields.

        Returns
        -------
        pandas.DataFrame
            A copy.
        """
        rows = [(name, *corridor) for name, corridor in zip(self.names, self, strict=True)]
        return checks.optional("pandas", "pandas").DataFrame(
            rows, columns=["name", *Corridor._fields]
        )

    def _in_words(self, corridor: Corridor) -> str:
        description = self._description
        return (
            f"it measures {description.length(corridor.length)} and carries "
            f"{description.amount(corridor.load)} from end to end, which is "
            f"{percent(corridor.share)} of the distance travelled"
        )

    def _plot_data(self) -> PlotData:
        return plot_data.of_corridors(self._caption(), self._labels, self._stretches, self.names)

    def _page(self, options: PlotOptions) -> Page:
        length, unit = self._description.length, self._description.unit
        rows = [
            Row(
                [f"No. {i}: {name}"],
                [x.load, x.length, x.share],
                [number(x.load), length(x.length), percent(x.share)],
                self._in_words(x),
            )
            for i, (name, x) in enumerate(zip(self.names, self, strict=True), 1)
        ]
        listing = Listing("The corridors", ["corridor", unit, "length", "share of travel"], rows)
        return pages.build(self._plot_data(), options, listing=listing)

    def _caption(self) -> Caption:
        description, finding = self._description, "no trip travels any distance"
        if len(self):
            finding = f"the first is {self.names[0]}: {self._in_words(self[0])}"
        return description.caption(f"{count(len(self), 'corridors')} with most travel", finding)

    def _summary(self) -> str:
        return self._description.summary(": ".join(self._caption()[:2]))

    def _table(self) -> NotebookTable:
        description = self._description
        rows = [
            (str(i), name, x.load, description.length(x.length), x.travel, percent(x.share))
            for i, (name, x) in enumerate(zip(self.names, self, strict=True), 1)
        ]
        columns = "", "corridor", description.unit, "length", "travel", "share"
        return NotebookTable(self._caption(), columns, rows)

    def __str__(self) -> str:
        return self._table().text()

    def _state(self) -> State:
        return {
            "labels": self._labels.state(),
            "stretches": list(map(tuple, self._stretches)),
            "total_travel": self._total_travel,
            "names": self.names,
            "sample_size": self._sample_size,
        }

    def _restore(self, state: State) -> None:
        labels, stretches = restore(state["labels"]), [Stretch(*x) for x in state["stretches"]]
        assert isinstance(labels, EdgeLabels)
        rest = state["total_travel"], state["names"], state["sample_size"]
        Corridors.__init__(self, labels, stretches, *rest)


def name_of(stretch: Stretch, labels: EdgeLabels, lengths: Floats | None) -> str:
    """Its longest streets, in the order in which it follows them; or else its two ends."""
    names, by_street = Description(labels).names, Counter[str]()
    spellings: dict[str, str] = {}  # names that differ only in their capitals are one street's
    total = 0.0
    for edge in stretch.edges.tolist():
        length = 1 if lengths is None else lengths[edge]
        total += length
        own = street_names(names.drawing.streets[edge]) if names.drawing.streets else []
        for street in dict.fromkeys(spellings.setdefault(x.casefold(), x) for x in own):
            by_street[street] += length
    least = _MAIN_SHARE * total
    main = {street for street, length in by_street.most_common(_MAIN_STREETS) if length >= least}
    streets = [street for street in by_street if street in main]
    return ", ".join(streets) or f"{names.vertex(stretch.u)} – {names.vertex(stretch.v)}"
