"""The matrix as the covariance of the loads, whose means are on its diagonal.

This is network kriging, after Chua, Kolaczyk and Crovella. The matrix is read in blocks.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.formatting import number
from .._utils.messages import named, option, warn
from ..adapters.edge_choice import find_items
from ..adapters.labels import Labels
from ..engine.inputs import Floats, Indices, Matrix
from ..engine.slices import row_blocks
from .entries import Entries, dense
from .group import Group, bounded
from .plotting.plot_data import Highlight
from .values import Values

_DENSE_UP_TO = 1000  # rows, for the spectrum


def _covariance(entries: Entries, what: str) -> Any:
    if entries.measure != "raw":
        raise ValueError(
            f"{what} has no meaning for the {entries.measure} form, which is no covariance of "
            "loads; use the raw result"
        )
    return entries.raw


def _precision(matrix: Matrix) -> float:
    return max(1e-13, float(np.finfo(matrix.dtype).eps))


def _blocks(matrix: Any) -> Iterator[Any]:
    """Rows as doubles; a sparse matrix is one block."""
    if isinstance(matrix, np.ndarray):
        return (np.asarray(matrix[some], float) for some in row_blocks(*matrix.shape))
    return iter([matrix.astype(float, copy=False)])


def _times(matrix: Any, vector: Floats) -> Floats:
    return np.concatenate([block @ vector for block in _blocks(matrix)])


def read_measured(measured: Any, labels: Labels) -> tuple[Indices, Floats]:
    if not hasattr(measured, "items"):
        raise TypeError(
            f"measured must be a mapping {{label: load}}, not {type(measured).__name__}"
        )
    items = list(measured.items())
    chosen = labels.find_all([label for label, _ in items], "measured")
    return chosen, checks.amounts([x for _, x in items], lambda i: f"the load of {items[i][0]!r}")


def conditional_mean(means: Floats, rows: Matrix, chosen: Indices, loads: Floats) -> Floats:
    """`rows` are the chosen ones of the covariance.

    Items in series make their square singular. Its pseudo-inverse gives the least-squares
    answer if their loads contradict each other.
    """
    measured, expected = float(loads.sum()), float(means[chosen].sum())
    if max(measured, expected) > 10 * min(measured, expected):
        warn(
            f"the measured loads add up to {number(measured)}, but {number(expected)} is expected "
            f"there; if their units differ, give {option('demand')} in the measurements' unit"
        )
    square = np.asarray(rows[:, chosen], float)
    inverse = np.linalg.pinv(square, 10 * _precision(rows), hermitian=True)
    predicted: Floats = means + (inverse @ (loads - means[chosen])) @ rows
    return predicted


def predict(entries: Entries, measured: Any) -> Values:
    matrix = _covariance(entries, "a prediction")
    chosen, loads = read_measured(measured, entries.labels)
    means = entries.betweenness.astype(float)
    predicted = conditional_mean(means, dense(matrix[chosen]), chosen, loads)
    return as_values(predicted, entries.labels, chosen)


def as_values(predicted: Floats, labels: Labels, chosen: Indices) -> Values:
    title = f"loads predicted from {len(chosen):,} measured"
    return Values(predicted, labels, title, Highlight(chosen.tolist(), "measured"))


def best_predictors(entries: Entries, count: int, candidates: Any) -> Group:
    """A pivoted Cholesky factorization: the covariance left is Ω − Σ factor · factorᵀ."""
    matrix, size = _covariance(entries, "a choice of predictors"), len(entries)
    count = checks.whole_number(count, "count", 1)
    pool = np.arange(size)
    if candidates is not None:
        pool = np.sort(find_items(entries.labels, candidates, "candidates"))
    if count > len(pool):
        raise ValueError(f"{named('count')} is {count}, but there are only {len(pool)} candidates")
    trace = float(entries.betweenness.sum(dtype=float)) or 1
    variances = entries.betweenness.astype(float) / trace
    noise = variances * math.sqrt(_precision(matrix))
    norms = np.concatenate([(block / trace) ** 2 @ np.ones(size) for block in _blocks(matrix)])
    factors, chosen, gains = np.zeros((count, size)), [], []
    is_whole = count in (1, len(pool))
    for factor in factors:
        offers = np.divide(norms, variances, out=np.zeros(size), where=variances > noise)[pool]
        at = int((offers >= offers.max() - 100 * _precision(matrix) * abs(offers.max())).argmax())
        best, pool = int(pool[at]), np.delete(pool, at)
        if variances[best] > noise[best]:
            row = dense(matrix[[best]])[0].astype(float) / trace - factors[:, best] @ factors
            new = row / math.sqrt(variances[best])
            reach = _times(matrix, new) / trace - (factors @ new) @ factors
            norms += new * (new * (new @ new) - 2 * reach)
            variances -= new**2
            factor[:] = new
        chosen.append(best)
        gains.append(float(factor @ factor))
    is_best = is_whole or not (variances > noise).any()
    return bounded(entries.labels, chosen, gains, 1, is_best, len(pool) + count, of_variance=True)


def spectrum(entries: Entries, count: int) -> tuple[Floats, Floats]:
    from scipy.linalg import eigh

    matrix, size = _covariance(entries, "the spectrum"), len(entries)
    if checks.whole_number(count, "count", 1) > size:
        raise ValueError(f"count is {count}, but there are only {size} {entries.labels.plural}")
    if size <= max(_DENSE_UP_TO, 4 * count):
        values, vectors = eigh(
            dense(matrix).astype(float), subset_by_index=(size - count, size - 1)
        )
    else:
        values, vectors = _by_iteration(matrix, count, float(entries.betweenness.max()) or 1)
    order = np.argsort(-values, kind="stable")[:count]
    values, vectors = np.maximum(values[order], 0), vectors[:, order]
    return values, vectors * np.sign(vectors[abs(vectors).argmax(axis=0), np.arange(count)])


def _by_iteration(matrix: Matrix, count: int, shift: float) -> tuple[Floats, Floats]:
    """Lanczos's method can miss copies of a repeated eigenvalue, which symmetric graphs have.

    So it runs again on what is left, until that holds nothing larger. The shift keeps what is
    left above the directions already found.
    """
    from scipy.sparse.linalg import LinearOperator, eigsh

    size, random = matrix.shape[0], np.random.default_rng(0)
    values, vectors = np.empty(0), np.empty((size, 0))

    def rest(vector: Floats) -> Floats:
        vector = vector.ravel() - vectors @ (vector.ravel() @ vectors)
        product = _times(matrix, vector) + shift * vector
        return np.asarray(product - vectors @ (product @ vectors))

    operator = LinearOperator((size, size), rest, dtype=float)
    while True:
        more, directions = eigsh(
            operator,
            1 if len(values) else count,
            which="LA",
            v0=random.normal(size=size),
            tol=1e-12,
        )
        if len(values) and more[0] <= np.sort(values)[-count] * (1 + 1e-10):
            return values - shift, vectors
        values, vectors = np.r_[values, more], np.hstack([vectors, directions])
