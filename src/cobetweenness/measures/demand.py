"""Every accepted form of `demand`, checked and put in the graph's order."""

from __future__ import annotations

from os import PathLike
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.series import is_arrow_table, is_frame, plain_matrix
from ..adapters.host import Host
from ..adapters.labels import Labels
from ..adapters.matrix import checked_csr, is_sparse
from ..adapters.per_vertex import warn_if_order_differs
from ..adapters.zones import PlacedTrips
from ..engine.slices import row_blocks
from ..engine.traffic import Demand, Dense, Sparse, Uniform
from .rules import Between, Gravity, attraction_of, groups_of


def check_demand(demand: Any, host: Host) -> Demand:
    """The engine's form of any demand. The diagonal of a matrix is ignored."""
    vertices = host.vertices
    if demand is None:
        return Uniform(len(vertices))
    if isinstance(demand, Demand):
        return demand
    if isinstance(demand, Gravity):
        return attraction_of(demand, host)
    if isinstance(demand, Between):
        return groups_of(demand, host)
    if isinstance(demand, PlacedTrips):
        return _from_sparse(demand.matrix, vertices)
    if is_arrow_table(demand) or (is_frame(demand) and not _is_by_labels(demand, vertices)):
        from ..adapters.frames import read_trips

        return _from_sparse(read_trips(demand, host), vertices)
    if is_sparse(demand):
        _check_shape(demand, vertices)
        warn_if_order_differs(vertices, "demand")
        return _from_sparse(demand, vertices)
    if hasattr(demand, "columns") and hasattr(demand, "index"):  # a data frame goes by its labels
        rows = vertices.find_all(demand.index, "the index of demand")
        columns = vertices.find_all(demand.columns, "the columns of demand")
        table = plain_matrix(demand) if is_frame(demand) else demand.to_numpy()
        i, j = (table != 0).nonzero()
        return _from_entries(rows[i], columns[j], table[i, j], vertices)
    if hasattr(demand, "items"):
        return _from_mapping(list(demand.items()), vertices)
    try:
        dense = demand if isinstance(demand, np.ndarray) else np.asarray(demand)
    except ValueError:
        raise ValueError("demand has rows of different lengths") from None
    if dense.ndim == 0:
        raise TypeError(
            f"demand must be a matrix or a mapping {{(s, t): amount}}, or a rule such as "
            f"Gravity(), not {type(demand).__name__}"
            + ("; read a file with read_demand" if isinstance(demand, str | PathLike) else "")
        )
    _check_shape(dense, vertices)
    warn_if_order_differs(vertices, "demand")
    if dense.dtype.kind not in "fiub" or hasattr(dense, "mask"):
        i, j = np.indices(dense.shape).reshape(2, -1)
        return _from_entries(i, j, dense[i, j], vertices)
    return _from_dense(np.asarray(dense), vertices)


def _is_by_labels(frame: Any, vertices: Labels) -> bool:
    """Whether a frame is a matrix by label, in that most of its columns name vertices."""
    return 2 * sum(label in vertices for label in frame.columns) >= len(frame.columns)


def _check_shape(demand: Any, vertices: Labels) -> None:
    n = len(vertices)
    if demand.shape != (n, n):
        raise ValueError(
            f"demand must have shape ({n}, {n}), a row and a column for each vertex, "
            f"not {demand.shape}"
        )


def _amounts(rows: Any, columns: Any, values: Any, vertices: Labels) -> np.ndarray:
    names = vertices.names
    return checks.amounts(
        values, lambda i: f"the demand from {names[rows[i]]!r} to {names[columns[i]]!r}"
    )


def _from_dense(demand: np.ndarray, vertices: Labels) -> Demand:
    """Check a dense demand in blocks, and without a copy, since it is as large as the result."""
    for some in row_blocks(*demand.shape):
        block = np.array(demand[some], float)
        np.fill_diagonal(block[:, some], 0)
        i, j = (~((block >= 0) & (block < np.inf))).nonzero()
        _amounts(i + some.start, j, block[i, j], vertices)
    return Dense(demand)


def _from_mapping(items: list[Any], vertices: Labels) -> Demand:
    values = np.empty(len(items), object)
    for i, (pair, amount) in enumerate(items):
        values[i] = amount
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise ValueError(f"the keys of demand must be pairs (source, target), not {pair!r}")
    rows, columns = (
        vertices.find_all([pair[end] for pair, _ in items], "demand", distinct=False)
        for end in (0, 1)
    )
    return _from_entries(rows, columns, values, vertices)


def _from_sparse(demand: Any, vertices: Labels) -> Demand:
    from scipy.sparse import csr_matrix

    own = checked_csr(demand)
    rows = np.arange(len(vertices), dtype=own.indices.dtype).repeat(np.diff(own.indptr))
    own.data[rows == own.indices] = 0
    amounts = _amounts(rows, own.indices, own.data, vertices)
    matrix = csr_matrix((amounts, own.indices, own.indptr), own.shape)
    matrix.eliminate_zeros()
    return Sparse(matrix)


def _from_entries(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, vertices: Labels
) -> Demand:
    from scipy.sparse import csr_matrix

    kept = rows != columns
    rows, columns, n = rows[kept], columns[kept], len(vertices)
    amounts = _amounts(rows, columns, values[kept], vertices)
    return Sparse(csr_matrix((amounts, (rows, columns)), (n, n)))
