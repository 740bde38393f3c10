"""NumPy and SciPy adjacency matrices. A zero, stored or not, is no edge."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..engine.inputs import TOLERANCE
from .host import Host, check_size
from .labels import Labels


def is_sparse(matrix: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(matrix)


def entries(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows, columns and values of the non-zero entries, row by row."""
    if not is_sparse(matrix):
        dense = np.ma.filled(matrix, 0) if hasattr(matrix, "mask") else matrix
        dense = np.asarray(dense)
        rows, columns = dense.nonzero()
        return rows, columns, dense[rows, columns]
    matrix = checked_csr(matrix)
    matrix.eliminate_zeros()
    matrix = matrix.tocoo()
    return matrix.row, matrix.col, matrix.data


def checked_csr(matrix: Any) -> Any:
    """A copy of a sparse matrix, with each entry once."""
    matrix = matrix.copy()
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy's conversions trust the indices
    matrix = matrix.tocsr()
    matrix.sum_duplicates()
    return matrix


def is_symmetric(rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> bool:
    """Whether the entries are symmetric: up to rounding, or exactly for whole numbers."""
    listed, mirrored = np.lexsort((columns, rows)), np.lexsort((rows, columns))
    if not all(
        np.array_equal(a[listed], b[mirrored]) for a, b in ((rows, columns), (columns, rows))
    ):
        return False
    if values.dtype.kind != "f" or (values == np.floor(values)).all():
        return np.array_equal(values[listed], values[mirrored])
    rounding = max(2 * TOLERANCE, 4 * float(np.finfo(values.dtype).eps))
    return np.allclose(values[listed], values[mirrored], rounding, 0)


class MatrixHost(Host):
    simple = True
    habit = "merge"

    def __init__(self, matrix: Any, directed: bool) -> None:
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
        if matrix.dtype.kind not in "fiub":
            raise TypeError(f"an adjacency matrix must hold real numbers, not {matrix.dtype}")
        check_size(matrix.shape[0], 0)
        self.vertices = Labels(range(matrix.shape[0]))
        rows, columns, values = entries(matrix)
        if not (finite := np.isfinite(values)).all():
            i = finite.argmin()
            raise ValueError(
                f"the matrix entry for edge ({rows[i]}, {columns[i]}) is {values[i]}; "
                "it must be finite, or 0 for no edge"
            )
        self.directed = directed or not is_symmetric(rows, columns, values)
        kept = slice(None) if self.directed else rows <= columns
        self._values = values[kept]
        self.set_ends(rows[kept], columns[kept])

    def edge_names(self) -> Sequence[Any]:
        return self.end_names()

    def read_weight(self, weight: Any) -> Any:
        if isinstance(weight, bool | np.bool_):
            return self._values if weight else np.ones(len(self._values))
        return weight
