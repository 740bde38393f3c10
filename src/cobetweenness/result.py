"""A labelled co-betweenness matrix."""

from __future__ import annotations

import html
import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import checks
from .engine import memory
from .engine.inputs import Floats, Matrix
from .engine.ranking import Ranking
from .engine.runner import row_blocks
from .labels import Labels, restore

_PICKLE_FORMAT = 1


class Pair(NamedTuple):
    """Two labels and their value; for conditional values, C(u|v)."""

    u: Any
    v: Any
    value: float


class CoBetweenness:
    """What `co_betweenness` and `edge_co_betweenness` return; its constructor is private.

    Attributes
    ----------
    matrix : ndarray
    labels : list
        The vertex or edge of each row and column.
    betweenness : ndarray
        The diagonal of the raw matrix, also in a standardized or conditional result.
    is_estimate : bool
        Whether it comes from a sample of the sources.
    standard_error : ndarray or None
        For each raw entry, where `k` was given with `nodes` or `edges`.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> result = cb.co_betweenness(cb.datasets.abilene(), "weight")
    >>> result["Kansas City", "Indianapolis"]
    15.0
    >>> result.conditional()["Sunnyvale", "Los Angeles"]
    0.5
    """

    def __init__(
        self,
        raw: Matrix,
        labels: Labels,
        betweenness: Matrix,
        sample_size: int | None = None,
        standard_error: Floats | None = None,
    ) -> None:
        self._raw, self._labels, self._sample_size = raw, labels, sample_size
        self._measure = "raw"
        self.betweenness = betweenness
        self.standard_error = standard_error

    @cached_property
    def labels(self) -> list[Any]:
        return list(self._labels.names)

    @property
    def is_estimate(self) -> bool:
        return self._sample_size is not None

    @cached_property
    def matrix(self) -> Matrix:
        if self._measure == "raw":
            return self._raw
        matrix = memory.new_matrix(len(self), self._raw.dtype)
        for some in row_blocks(*matrix.shape):
            matrix[some] = self._block(some, slice(None))
        return matrix

    def _block(self, rows: Any, columns: Any) -> Matrix:
        """Part of the matrix. Ratios are made on demand, as the raw one may be on disk."""
        raw = np.asarray(self._raw[rows][:, columns])
        if self._measure == "raw":
            return raw
        divisor = self.betweenness[columns].astype(float)
        if self._measure == "standardized":
            # A power of two keeps the products in range, and changes no digit.
            unit = math.ldexp(0.5, math.frexp(self._largest_betweenness)[1])
            divisor = np.sqrt(np.outer(self.betweenness[rows].astype(float) / unit, divisor / unit))
            divisor *= unit
        ratios = np.divide(raw, divisor, out=np.zeros(raw.shape), where=divisor > 0)
        block: Matrix = np.minimum(ratios, 1).astype(raw.dtype, copy=False)
        return block

    @cached_property
    def _largest_betweenness(self) -> float:
        return float(self.betweenness.max(initial=0))

    def _as(self, measure: str) -> CoBetweenness:
        other = CoBetweenness(self._raw, self._labels, self.betweenness, self._sample_size)
        other._measure = measure
        return other

    def standardized(self) -> CoBetweenness:
        """C(u,v) / √(B(u) B(v)), or 0 where a B is 0."""
        return self._as("standardized")

    def conditional(self) -> CoBetweenness:
        """C(u|v) = C(u,v) / B(v) at ``[u, v]``: the share of v's paths that also pass u."""
        return self._as("conditional")

    def __len__(self) -> int:
        return len(self._labels)

    __iter__ = None  # `[u, v]` is a look-up, not a sequence's index

    def __getitem__(self, pair: tuple[Any, Any]) -> float:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise TypeError(f"look up two labels, as in result[u, v], not {pair!r}")
        u, v = map(self._labels.find, pair)
        return float(self._block(slice(u, u + 1), slice(v, v + 1))[0, 0])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Matrix:
        matrix = np.asarray(self.matrix, dtype)
        if copy is False and matrix.dtype != self.matrix.dtype:
            raise ValueError(f"the matrix cannot become {matrix.dtype} without a copy")
        return matrix.copy() if copy else matrix

    def _pair_blocks(self) -> Iterator[tuple[Matrix, np.ndarray, np.ndarray]]:
        """Blocks of rows: their values, which entries stand for a pair, and their positions."""
        positions = np.arange(len(self))
        differ = np.not_equal if self._measure == "conditional" else np.less
        for some in row_blocks(len(self), len(self)):
            rows = positions[some]
            yield self._block(some, slice(None)), differ(rows[:, None], positions), rows

    def _ranking(self, count: int) -> Ranking:
        ranking = Ranking(checks.whole_number(count, "count", 0), len(self), self._raw.dtype)
        for block, pairs, rows in self._pair_blocks():
            ranking.offer(block, pairs, rows, np.arange(len(self)), symmetric=False)
        return ranking

    def top(self, count: int = 10) -> list[Pair]:
        """The largest non-zero pairs of distinct labels; ties come in label order."""
        names = self._labels.names
        return [Pair(names[u], names[v], value) for u, v, value in self._ranking(count)]

    def _links(self, min_value: float) -> Iterator[tuple[int, int, float]]:
        """The pairs as edges, or C(u|v) as an arc from v to u."""
        least = checks.limit(min_value, "min_value")
        for block, pairs, rows in self._pair_blocks():
            i, j = (pairs & (block > 0) & (block >= least)).nonzero()
            ends = (j, rows[i]) if self._measure == "conditional" else (rows[i], j)
            yield from zip(ends[0].tolist(), ends[1].tolist(), block[i, j].tolist(), strict=True)

    def _all_pairs(self) -> Iterator[Pair]:
        names, flipped = self._labels.names, self._measure == "conditional"
        for u, v, value in self._links(0):
            yield Pair(names[v], names[u], value) if flipped else Pair(names[u], names[v], value)

    def to_pandas(self) -> Any:
        """A data frame with the labels as index and columns."""
        pandas = checks.optional("pandas", "pandas")
        index = pandas.Index(self.labels, tupleize_cols=False)
        return pandas.DataFrame(self.matrix, index=index, columns=index, copy=True)

    def to_scipy(self, min_value: float = 0) -> Any:
        """The matrix as a CSR array, without the entries below `min_value`."""
        from scipy import sparse

        least = checks.limit(min_value, "min_value")
        blocks = [
            sparse.csr_array(np.where(block >= least, block, 0))
            for block, _, _ in self._pair_blocks()
        ]
        return sparse.csr_array(sparse.vstack(blocks) if blocks else self._raw)

    def to_networkx(self, min_value: float = 0) -> Any:
        """A graph of the labels (with `betweenness`) and the non-zero pairs (with `weight`).

        C(u|v) becomes an arc from v to u. Pairs below `min_value` are left out.
        """
        import networkx as nx

        graph = nx.DiGraph() if self._measure == "conditional" else nx.Graph()
        names = self._labels.names
        for name, value in zip(names, self.betweenness.tolist(), strict=True):
            graph.add_node(name, betweenness=value)
        graph.add_weighted_edges_from((names[u], names[v], x) for u, v, x in self._links(min_value))
        return graph

    def to_igraph(self, min_value: float = 0) -> Any:
        """As `to_networkx`, with the labels in the vertex attribute `name`."""
        igraph = checks.optional("igraph", "igraph")
        links = list(self._links(min_value))
        return igraph.Graph(
            len(self),
            [link[:2] for link in links],
            directed=self._measure == "conditional",
            vertex_attrs={"name": self.labels, "betweenness": self.betweenness.tolist()},
            edge_attrs={"weight": [link[2] for link in links]},
        )

    def plot(
        self,
        ax: Any = None,
        *,
        pos: Any = None,
        kind: str = "network",
        edge: Any = None,
        max_pairs: int = 200,
    ) -> Any:
        """Draw the result on a matplotlib Axes, and return that.

        Parameters
        ----------
        ax : Axes, optional
            Default: a new figure.
        pos : mapping from vertex to (x, y), optional
            Default: a layout is computed.
        kind : "network" or "heatmap"
        edge : label, optional
            In a network of edges, the link whose traffic is shown. Default: the busiest.
        max_pairs : int
            In a network of vertices, only this many of the strongest pairs are drawn.
        """
        checks.optional("matplotlib", "plot")
        from .plot import draw

        return draw(self, ax, pos, kind, edge, max_pairs)

    def _title(self) -> str:
        measure = "" if self._measure == "raw" else f"{self._measure} "
        kinds = {"vertex": "vertices", "edge": "edges"}[self._labels.kind]
        title = f"{measure}co-betweenness of {len(self):,} {kinds}"
        if self._sample_size is not None:
            title += f", estimated from {self._sample_size:,} sources"
        return title

    def __repr__(self) -> str:
        return f"<CoBetweenness: {self._title()}>"

    def _repr_html_(self) -> str:
        """The corner of the items with most betweenness, which is quick at any size."""
        shown = np.sort(np.argsort(-self.betweenness, kind="stable")[:12])
        heads = [f"<th>{html.escape(str(self._labels.names[i]))}</th>" for i in shown.tolist()]
        rows = "".join(
            f"<tr>{head}{''.join(f'<td>{value:.4g}</td>' for value in row)}</tr>"
            for head, row in zip(heads, self._block(shown, shown), strict=True)
        )
        part = f": the {len(shown)} with the largest betweenness" * (len(shown) < len(self))
        return (  # the classes keep MathJax away from names with dollar signs
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{self._title()}{part}</caption>"
            f"<tr><th></th>{''.join(heads)}</tr>{rows}</table>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": _PICKLE_FORMAT,
            "raw": np.asarray(self._raw),
            "labels": self._labels.state(),
            "betweenness": self.betweenness,
            "sample_size": self._sample_size,
            "standard_error": self.standard_error,
            "measure": self._measure,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > _PICKLE_FORMAT:
            raise ValueError("this result was saved by a newer cobetweenness; upgrade to open it")
        CoBetweenness.__init__(
            self,
            state["raw"],
            restore(state["labels"]),
            state["betweenness"],
            state["sample_size"],
            state["standard_error"],
        )
        self._measure = state["measure"]
