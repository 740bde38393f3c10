"""A labelled co-betweenness matrix."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from ..adapters.labels import Labels, restore
from ..engine import memory
from ..engine.inputs import Floats, Matrix
from ..views.explorer import Page
from . import exports, prediction, schema
from .alignment import LabelledArray
from .base import NOTEBOOK_ROWS, NotebookTable, Result
from .description import Description
from .entries import Entries, SparseEntries
from .group import Group
from .plotting import pages, plot_data
from .plotting.charts import PlotOptions
from .plotting.plot_data import Highlight, ValueStyle
from .values import Values


class Pair(NamedTuple):
    """Two labels and their value; for conditional values, C(u|v).

    Attributes
    ----------
    u, v : label
        Vertices or edges.
    value : float
        Their entry of the matrix.

    See Also
    --------
    top_pairs, CoBetweenness.top

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.top_pairs(nx.path_graph(4))
    [Pair(u=1, v=2, value=1.0)]
    """

    u: Any
    v: Any
    value: float


class CoBetweenness(Result, LabelledArray):
    """What `co_betweenness` and `edge_co_betweenness` return; its constructor is private.

    On the page from `explore`, a click shows what shares paths with a vertex or an edge.

    Attributes
    ----------
    matrix : ndarray, or with ``sparse=True`` a CSR array
        The entries; ``result[u, v]`` looks one up by its labels.
    labels : list
        The vertex or edge of each row and column.
    betweenness : ndarray
        The diagonal of the raw matrix, also in a standardized or conditional result.
    is_estimate : bool
        Whether it comes from a sample of the sources.
    standard_error : ndarray or None
        For each raw entry, where `k` was given with `nodes` or `edges`.

    See Also
    --------
    co_betweenness, edge_co_betweenness

    Examples
    --------
    >>> import cobetweenness as cb
    >>> result = cb.co_betweenness(cb.datasets.abilene(), "weight")
    >>> result["Kansas City", "Indianapolis"]
    15.0
    >>> result.conditional()["Sunnyvale", "Los Angeles"]
    0.5
    """

    def __init__(self, entries: Entries, standard_error: Floats | None = None) -> None:
        self._entries = entries
        self.betweenness = entries.betweenness
        self.standard_error = standard_error

    @cached_property
    def labels(self) -> list[Any]:
        return list(self._entries.labels.names)

    @property
    def is_estimate(self) -> bool:
        return self._entries.sample_size is not None

    @cached_property
    def matrix(self) -> Any:
        return self._entries.matrix()

    def standardized(self) -> CoBetweenness:
        """C(u,v) / √(B(u) B(v)), or 0 where a B is 0.

        Returns
        -------
        CoBetweenness
            From 0 (no path shared) to 1 (all). It shares the raw matrix, so it costs nothing.
        """
        return CoBetweenness(replace(self._entries, measure="standardized"))

    def conditional(self) -> CoBetweenness:
        """C(u|v) = C(u,v) / B(v) at ``[u, v]``: the share of v's paths that also pass u.

        Returns
        -------
        CoBetweenness
            It is not symmetric. It shares the raw matrix, so it costs nothing.
        """
        return CoBetweenness(replace(self._entries, measure="conditional"))

    def __len__(self) -> int:
        return len(self._entries)

    __iter__ = None  # `[u, v]` is a look-up, not a sequence's index

    def __getitem__(self, pair: tuple[Any, Any]) -> float:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise TypeError(f"look up two labels, as in result[u, v], not {pair!r}")
        u, v = map(self._entries.labels.find, pair)
        return float(self._entries.block(slice(u, u + 1), slice(v, v + 1))[0, 0])

    def _axis(self) -> Labels:
        return self._entries.labels

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Matrix:
        if isinstance(self._entries, SparseEntries):
            if copy is False:
                raise ValueError("a sparse matrix cannot become an array without a copy")
            advice = "Use .matrix or .to_scipy(), which stay sparse."
            memory.require(len(self), len(self), self.matrix.dtype.itemsize, "dense array", advice)
            return np.asarray(self.matrix.toarray(), dtype)
        matrix = np.asarray(self.matrix, dtype)
        if copy is False and matrix.dtype != self.matrix.dtype:
            raise ValueError(f"the matrix cannot become {matrix.dtype} without a copy")
        return matrix.copy() if copy else matrix

    def row(self, label: Any) -> Values:
        """The entries ``[label, v]`` for every v.

        Parameters
        ----------
        label : vertex or edge
            That of the row.

        Returns
        -------
        Values
            A copy of the row.
        """
        entries = self._entries
        i = entries.labels.find(label)
        row = entries.block(slice(i, i + 1), slice(None))[0]
        return row_as_values(row, entries.labels, i, entries.measure)

    @with_shared_parameters
    def top(self, count: int = 10) -> list[Pair]:
        """The largest non-zero pairs of distinct labels; ties come in label order.

        Parameters
        ----------
        ...

        Returns
        -------
        list of Pair
            The largest first. It takes one pass over the matrix.
        """
        names = self._entries.labels.names
        return [Pair(names[u], names[v], value) for u, v, value in self._entries.ranking(count)]

    def predict(self, measured: Any) -> Values:
        """Every item's expected load, given ``{label: measured load}`` for some of them.

        It takes each pair's trips as independent Poisson counts, with the demand as their
        mean. Measurements that contradict each other get the least-squares answer.

        Parameters
        ----------
        measured : mapping or Series
            The loads, by label.

        Returns
        -------
        Values
            The predicted loads. It reads only the measured rows.

        Examples
        --------
        >>> import cobetweenness as cb, networkx as nx
        >>> links = cb.edge_co_betweenness(nx.path_graph("abc", nx.DiGraph))
        >>> links.predict({("a", "b"): 4})["b", "c"]
        3.0
        """
        return prediction.predict(self._entries, measured)

    @with_shared_parameters
    def best_predictors(self, count: int, candidates: Any = None) -> Group:
        """Items to measure, chosen greedily: each explains most of the variance that is left.

        The group's `value` and `gains` are shares of the variance of all loads.

        Parameters
        ----------
        ...

        Returns
        -------
        Group
            Each member takes one pass over the matrix.
        """
        return prediction.best_predictors(self._entries, count, candidates)

    @with_shared_parameters
    def spectrum(self, count: int) -> tuple[Floats, Floats]:
        """The largest eigenvalues, falling, and their eigenvectors as columns.

        Parameters
        ----------
        ...

        Returns
        -------
        values : ndarray
            Of shape (count,).
        vectors : ndarray
            Of shape (len(self), count).
        """
        return prediction.spectrum(self._entries, count)

    def to_pandas(self) -> Any:
        """A data frame with the labels as index and columns.

        Returns
        -------
        pandas.DataFrame
            A copy of the matrix.
        """
        pandas = checks.optional("pandas", "pandas")
        index = pandas.Index(self.labels, tupleize_cols=False)
        return pandas.DataFrame(np.asarray(self), index=index, columns=index, copy=True)

    @with_shared_parameters
    def to_scipy(self, min_value: float = 0) -> Any:
        """The matrix as a CSR array, without the entries below `min_value`.

        Parameters
        ----------
        ...

        Returns
        -------
        scipy.sparse.csr_array
            In the order of `labels`.
        """
        return self._entries.to_scipy(checks.limit(min_value, "min_value"))

    @with_shared_parameters
    def to_networkx(self, min_value: float = 0) -> Any:
        """A graph of the labels (with `betweenness`) and the non-zero pairs (with `weight`).

        Its vertices keep the attributes that they had when they were measured.
        C(u|v) becomes an arc from v to u. Pairs below `min_value` are left out.

        Parameters
        ----------
        ...

        Returns
        -------
        networkx.Graph
            A DiGraph for the conditional form.
        """
        return exports.to_networkx(self._entries, min_value)

    @with_shared_parameters
    def to_igraph(self, min_value: float = 0) -> Any:
        """As `to_networkx`, with the labels in the vertex attribute `name`.

        Parameters
        ----------
        ...

        Returns
        -------
        igraph.Graph
            Directed for the conditional form.
        """
        return exports.to_igraph(self._entries, min_value)

    @with_shared_parameters
    def plot(
        self,
        ax: Any = None,
        *,
        pos: Any = None,
        color: Any = None,
        top: int | None = None,
        kind: str = "network",
        edge: Any = None,
        max_pairs: int = 200,
    ) -> Any:
        """Draw the result.

        Parameters
        ----------
        kind : "network" or "heatmap", default "network"
            The pairs as arcs, or the matrix as colours.
        edge : label, optional
            In a network of edges, the edge whose traffic is shown. Default: the busiest.
        max_pairs : int, default 200
            In a network of vertices, how many pairs are drawn if `top` is not given.
        ...

        Returns
        -------
        matplotlib.axes.Axes
            The one drawn on.
        """
        checks.optional("matplotlib", "plot")
        from .plotting import pictures

        max_pairs = checks.whole_number(max_pairs, "max_pairs", 1)
        options = PlotOptions.of(pos, color, top)
        return pictures.draw_matrix(self._entries, ax, options, kind, edge, max_pairs)

    def _page(self, options: PlotOptions) -> Page:
        return pages.of_matrix(self._entries, options)

    def _summary(self) -> str:
        return self._entries.description.summary(self._entries.title())

    def _table(self) -> NotebookTable:
        entries, description = self._entries, self._entries.description
        pairs, n_read = entries.top_of_busiest(NOTEBOOK_ROWS)
        scope = f"among the {n_read:,} busiest, " if n_read < len(self) else ""
        finding = scope + plot_data.strongest_pair(entries, pairs)
        columns = "u", "v", plot_data.entry_heading(entries.measure, description.unit)
        rows = [(description.names.item(u), description.names.item(v), x) for u, v, x in pairs]
        return NotebookTable(description.caption(entries.title(), finding), columns, rows)

    def _state(self) -> schema.State:
        entries = self._entries
        is_sparse = isinstance(entries, SparseEntries)
        return {
            "raw": schema.store_sparse(entries.raw) if is_sparse else np.asarray(entries.raw),
            "labels": entries.labels.state(),
            "betweenness": self.betweenness,
            "sample_size": entries.sample_size,
            "standard_error": self.standard_error,
            "measure": entries.measure,
        }

    def _restore(self, state: schema.State) -> None:
        is_sparse = isinstance(state["raw"], dict)
        entries = (SparseEntries if is_sparse else Entries)(
            schema.load_sparse(state["raw"]) if is_sparse else state["raw"],
            restore(state["labels"]),
            state["betweenness"],
            state["sample_size"],
            state["measure"],
        )
        CoBetweenness.__init__(self, entries, state["standard_error"])


def entries_of(result: CoBetweenness) -> Entries:
    """For the rest of the package; it is no part of the public interface."""
    return result._entries  # noqa: SLF001


def row_as_values(row: Any, labels: Labels, position: int, measure: str) -> Values:
    """One row of the raw, standardized or conditional matrix, with its title."""
    description, form = Description(labels), "" if measure == "raw" else f"{measure} "
    title = f"{form}co-betweenness with {description.names.item(position)}"
    style = ValueStyle(
        plot_data.entry_meaning(measure, description.unit), "shared", measure != "raw"
    )
    return Values(row, labels, title, Highlight([position], "selected"), style)
