"""A number for each vertex or edge."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._utils import checks, formatting
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import option, warn
from ..adapters.labels import EdgeLabels, Labels, restore
from ..engine.inputs import Floats
from ..engine.ranking import largest
from .alignment import LabelledArray
from .base import NotebookTable, Result
from .description import Description
from .plotting.plot_data import Highlight, PlotData, ValueStyle, of_values
from .schema import State


class Values(Result, LabelledArray, Mapping[Any, float]):
    """A read-only mapping by label; its constructor is private.

    An undirected edge is found under either direction. ``np.asarray`` gives the numbers in
    the graph's order.

    See Also
    --------
    Flows, CoBetweenness.row, CoBetweenness.predict

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> loads = cb.flows(nx.path_graph("abcde")).vertices
    >>> loads["b"], loads.top(1)
    (3.0, [('c', 4.0)])
    """

    def __init__(
        self,
        array: Any,
        labels: Labels,
        title: str,
        highlight: Highlight | None = None,
        style: ValueStyle | None = None,
    ) -> None:
        self._array: Floats = np.array(array, float)
        self._array.flags.writeable = False
        self._labels, self._title = labels, title
        self._highlight, self._style = highlight or Highlight([], ""), style or ValueStyle()

    def __getitem__(self, label: Any) -> float:
        return float(self._array[self._labels.find(label)])

    def __contains__(self, label: object) -> bool:
        return label in self._labels

    def get(self, label: Any, default: Any = None) -> Any:
        """The value of a label, or else the default.

        Parameters
        ----------
        label : vertex or edge
            What to look up.
        default : optional
            For an unknown label.

        Returns
        -------
        float
            Or the default.
        """
        position = self._labels.position(label)
        return default if position is None else float(self._array[position])

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels.names)

    def __len__(self) -> int:
        return len(self._array)

    def _axis(self) -> Labels:
        return self._labels

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        return np.array(self._array, dtype) if copy else np.asarray(self._array, dtype)

    @with_shared_parameters
    def top(self, count: int = 10) -> list[tuple[Any, float]]:
        """The labels and values of the largest that are above 0; ties come in label order.

        Parameters
        ----------
        ...

        Returns
        -------
        list of (label, float)
            The largest first.
        """
        positions = largest(self._array, checks.whole_number(count, "count", 0))
        return [(self._labels.names[i], float(self._array[i])) for i in positions]

    def to_pandas(self) -> Any:
        """A Series by label.

        Edges that are tuples give it a level for each end and the key. Those are named as the
        table's columns are, or else u, v and key, so that the table can be joined with it.

        Returns
        -------
        pandas.Series
            Called "value".
        """
        pandas = checks.optional("pandas", "pandas")
        index = pandas.Index(list(self), tupleize_cols=isinstance(self._labels, EdgeLabels))
        if index.nlevels > 1:
            table = self._labels.table
            levels = (table and table.levels) or ["u", "v"]
            index.names = [*levels, "key"][: index.nlevels]
            if table and table.shares is not None and len(levels) > index.nlevels:
                warn(
                    "parallel rows were merged, so a join would give each the whole value; use "
                    f"by_row(), or read the graph with {option('parallel_edges', 'distinct')}"
                )
        return pandas.Series(self._array, index, name="value", copy=True)

    def by_row(self) -> Any:
        """A Series on the index of the table that the edges, or the vertices, came from.

        A two-way row gets the sum of its directions. Of rows that were merged, the shortest
        share the value. A row that is no part of the graph gets NaN.

        Returns
        -------
        pandas.Series
            Called "load".

        Examples
        --------
        >>> import cobetweenness as cb, pandas as pd
        >>> streets = pd.DataFrame({"from": [1, 2], "to": [2, 3], "oneway": [True, False]})
        >>> cb.flows(streets).edges.by_row().tolist()
        [2.0, 3.0]
        """
        pandas, table = checks.optional("pandas", "pandas"), self._labels.table
        if table is None:
            needs = "a frame of edges, or a graph as read_graph returned it (not a copy)"
            if not isinstance(self._labels, EdgeLabels):
                needs = "a graph as read_graph returned it with a node_table (not a copy)"
            raise ValueError(f"these values know no table; by_row() needs {needs}")
        values = np.r_[self._array, np.nan][self._labels.table_positions()]
        return pandas.Series(table.spread(values), table.pandas_index(), name="load")

    def _summary(self) -> str:
        size = formatting.count(len(self), self._labels.plural)
        return Description(self._labels).summary(f"{self._title}, for {size}")

    def _plot_data(self) -> PlotData:
        return of_values(self._array, self._labels, self._title, self._highlight, self._style)

    def _table(self) -> NotebookTable:
        data = self._plot_data()
        return NotebookTable.of_largest(data, {data.quantity: self._array})

    def _state(self) -> State:
        return {
            "array": self._array,
            "labels": self._labels.state(),
            "title": self._title,
            "marks": tuple(self._highlight),
            "meaning": self._style._asdict(),
        }

    def _restore(self, state: State) -> None:
        highlight, style = Highlight(*state["marks"]), ValueStyle(**state.get("meaning", {}))
        labels = restore(state["labels"])
        Values.__init__(self, state["array"], labels, state["title"], highlight, style)
