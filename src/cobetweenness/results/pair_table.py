"""A table of pairs, with their distance and order, and the checks of whether they hold."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from ..views.explorer import Page
from . import pair_checks
from .base import NotebookTable, Result
from .pair_data import PairData
from .plotting import pages, pair_tables
from .plotting.charts import PlotOptions
from .plotting.plot_data import PlotData
from .schema import State

_SHOWN_ROWS = 60


class PairTable(Result):
    """What `pair_table` returns; its constructor is private.

    ``table["value"]`` gives a column as an array, ``len(table)`` the number of pairs, and
    ``print(table)`` shows them. The columns are:

    - `u`, `v`: the pair. More of its paths meet `u` first, if any do.
    - `value`, `standardized`: its co-betweenness C(u,v), and that on a scale from 0 to 1.
    - `u_given_v`, `v_given_u`: the share of v's paths that also pass u, and the other way round.
    - `betweenness_u`, `betweenness_v`: what each carries on its own.
    - `distance`: the shorter of the two ways between them; 0 for edges that adjoin.
    - `u_first`: the share of the value that meets u before v.

    Attributes
    ----------
    columns : list of str
        The names of the columns.
    is_estimate : bool
        Whether it comes from a sample.

    See Also
    --------
    pair_table

    Examples
    --------
    >>> import cobetweenness as cb
    >>> table = cb.pair_table(cb.datasets.karate(), 2, min_distance=2)
    >>> table["u"].tolist(), table["v"].tolist(), table["value"].round(1).tolist()
    ([1, 1], [34, 33], [39.0, 23.1])
    """

    def __init__(self, data: PairData) -> None:
        self._data, self.is_estimate = data, data.sample_size is not None
        self.columns = list(data.columns)

    def __len__(self) -> int:
        return len(self._data.columns["u"])

    __iter__ = None  # `table[name]` is a look-up, not a sequence's index

    def __getitem__(self, column: str) -> np.ndarray:
        if not isinstance(column, str) or column not in self._data.columns:
            raise KeyError(f"there is no column {column!r}; there are {', '.join(self.columns)}")
        return np.array(self._data.columns[column])

    def to_pandas(self) -> Any:
        """A data frame with the same rows and columns.

        Returns
        -------
        pandas.DataFrame
            A copy.
        """
        frame = checks.optional("pandas", "pandas").DataFrame(self._data.columns, copy=True)
        return frame.infer_objects()

    def stability(
        self, drop: float = 0.1, add: float = 0, noise: float = 0, runs: int = 100, seed: Any = None
    ) -> PairTable:
        """How the pairs fare if the data is a little wrong.

        Each run changes the graph at random and measures the pairs again. The table's
        `min_distance` applies in each run, by the lengths without their noise.

        Parameters
        ----------
        drop : float, default 0.1
            The share of the edges that each run removes.
        add : float, default 0
            The share of new edges that each run adds, between random vertices that had none. Each
            gets the length of a random edge.
        noise : float, default 0
            Each run multiplies each length by exp(N(0, noise²)).
        runs : int, default 100
            How many changed graphs are measured. Each takes about as long as the table did.
        seed : int or random generator, optional
            Makes the runs repeatable.

        Returns
        -------
        PairTable
            A new table with three more columns. `low` and `high` are the 5th and 95th percentile
            of the value, and `in_top` is the share of the runs in which the pair is still among
            the `count` strongest.
        """
        return PairTable(pair_checks.stability(self._data, drop, add, noise, runs, seed))

    def significance(self, runs: int = 199, null: Any = None, seed: Any = None) -> PairTable:
        """Whether the pairs are stronger than their vertices' degrees alone would make any pair.

        The listed pairs were chosen for being strong, so each is tested against the strongest pair
        of every random graph, and needs no further correction for multiple tests. That rival
        obeys the table's `min_distance` and `nodes`.

        Parameters
        ----------
        runs : int, default 199
            The number of random graphs. They keep each vertex's degrees, have no loops or
            parallel edges, and get the lengths in a new order. igraph makes them.
        null : list of graphs, optional
            Your own graphs to compare with instead, whose vertices have the same labels. A list
            is used whole, and of an iterator the first `runs`.
        seed : int or random generator, optional
            Makes the random graphs repeatable.

        Returns
        -------
        PairTable
            A new table with two more columns. `expected` is the pair's mean value in all those
            graphs, and `p_value` is (1 + those whose strongest pair is at least as strong) /
            (1 + runs).
        """
        return PairTable(pair_checks.significance(self._data, runs, null, seed))

    def compare(self, other: PairTable) -> PairTable:
        """The pairs of both tables, each measured in both graphs and matched by label.

        Parameters
        ----------
        other : PairTable
            The table of the second graph, such as a later year's. There is a warning if it was
            measured differently, such as by other lengths or with another cutoff.

        Returns
        -------
        PairTable
            A new table with this one's rows and then the other's further ones. It adds
            `other_value`; `share` and `other_share`, of all the paths in each graph; `change`, the
            second share minus the first; and `other_u_first`, the share that meets this row's u
            first in the other graph. A value is NaN where a graph lacks the vertex or edge.
        """
        if not isinstance(other, PairTable):
            raise TypeError(
                f"other must be a PairTable, from pair_table of the second graph, not "
                f"{type(other).__name__}"
            )
        return PairTable(pair_checks.compare(self._data, other._data))

    @with_shared_parameters
    def plot(
        self,
        ax: Any = None,
        *,
        pos: Any = None,
        color: Any = None,
        top: int | None = None,
        kind: str | None = None,
    ) -> Any:
        """Draw the table's first rows.

        Parameters
        ----------
        kind : "network" or "intervals", optional
            The pairs as arcs on the network, or a dot plot with a row for each pair. The default
            is the dot plot after `stability`, `significance` or `compare`, and else the network.
        ...

        Returns
        -------
        matplotlib.axes.Axes
            The one drawn on.
        """
        checks.optional("matplotlib", "plot")
        from .plotting import pictures

        return pictures.draw_pair_table(self._data, ax, PlotOptions.of(pos, color, top), kind)

    def _plot_data(self) -> PlotData:
        return pair_tables.on_network(self._data, pair_tables.MAX_LISTED)

    def _page(self, options: PlotOptions) -> Page:
        return pages.build(self._plot_data(), options, listing=pair_tables.listing(self._data))

    def _summary(self) -> str:
        data = self._data
        return "; ".join([data.description.summary(data.title()), *data.remarks.values()])

    def _table(self) -> NotebookTable:
        data, shown = self._data, slice(_SHOWN_ROWS)
        columns = data.columns | {"u": data.names(0, shown), "v": data.names(1, shown)}
        caption = data.caption()
        if len(self) > _SHOWN_ROWS:
            caption = caption.adding(f"only the first {_SHOWN_ROWS} shown")
        rows = zip(*(list(column[shown]) for column in columns.values()), strict=True)
        return NotebookTable(caption, self.columns, rows)

    def __str__(self) -> str:
        more = f"\n… and {len(self) - _SHOWN_ROWS:,} more" if len(self) > _SHOWN_ROWS else ""
        return self._table().text() + more

    def _state(self) -> State:
        return self._data.state()

    def _restore(self, state: State) -> None:
        PairTable.__init__(self, PairData.restore(state))


def data_of(table: PairTable) -> PairData:
    """What the table holds, for the rest of the package."""
    return table._data  # noqa: SLF001
