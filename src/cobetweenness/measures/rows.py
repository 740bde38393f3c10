"""Answers that need only a few rows of the matrix, and so work on graphs of any size."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from .._utils import checks
from .._utils.docstrings import with_shared_parameters
from .._utils.messages import option
from ..engine import mixing
from ..engine.flows import NO_MEMBERS
from ..engine.inputs import Floats, Indices
from ..results import Values, prediction
from ..results.matrix import row_as_values
from .pairs import matrix_of
from .problem import Chosen, Options, ParallelEdges, Problem, Split

_MATRIX_UP_TO = 10_000  # rows; in a larger matrix, each measured item's row is found on its own


@with_shared_parameters
def partners(
    G: Any,
    node: Any,
    weight: Any = None,
    *,
    measure: Literal["raw", "standardized", "conditional"] = "raw",
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Values:
    """How much each vertex shares with one vertex, found without the matrix.

    Parameters
    ----------
    node : label
        The vertex whose partners are wanted.
    measure : "raw", "standardized" or "conditional", default "raw"
        The conditional value of v is the share of the node's paths that also pass v.
    ...

    Returns
    -------
    Values
        A value for every vertex. The node's own is its betweenness, or 1 for the two ratios.

    See Also
    --------
    flows : Where the node's paths start, run and end; also for an edge.

    Notes
    -----
    It takes O(nm) time, and memory linear in the graph.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.partners(nx.path_graph("abcde"), "c", measure="conditional")["b"]
    0.5
    """
    checks.one_of(measure, "measure", "raw", "standardized", "conditional")
    problem = Problem(G, weight, Options.among(locals()))
    own = problem.labels.find(node, for_edges=option("through_edges", of="flows"))
    row = _row(problem, np.array([own], np.int32))
    if measure != "raw":
        divisor = row[own]
        if measure == "standardized":
            divisor = np.sqrt(divisor) * np.sqrt(_row(problem))
        row = np.minimum(np.divide(row, divisor, out=np.zeros(len(row)), where=row > 0), 1)
    return row_as_values(row, problem.drawn(problem.labels), own, measure)


@with_shared_parameters
def predict(
    G: Any,
    measured: Any,
    weight: Any = None,
    *,
    edges: bool = False,
    directed: bool | None = None,
    normalized: bool = False,
    endpoints: bool = False,
    cutoff: float | None = None,
    sources: Chosen = None,
    targets: Chosen = None,
    demand: Any = None,
    no_through: Chosen = None,
    parallel_edges: ParallelEdges = None,
    turns: Any = None,
    bend: float | None = None,
    split: Split = "paths",
    k: int | None = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: bool | None = None,
) -> Values:
    """Every vertex's or edge's expected load, given the loads measured on a few of them.

    This is `CoBetweenness.predict` for a graph whose matrix may not fit in memory.

    Parameters
    ----------
    measured : mapping or Series
        The measured loads, by label.
    ...

    Returns
    -------
    Values
        The predicted loads.

    See Also
    --------
    CoBetweenness.best_predictors : Choose where to measure.

    Notes
    -----
    Up to 10,000 vertices or edges it computes the matrix. Beyond that it takes one `flows` for
    each measured one, and memory for their rows.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.predict(nx.path_graph("abc", nx.DiGraph), {("a", "b"): 4}, edges=True)["b", "c"]
    3.0
    """
    problem = Problem(G, weight, Options.among(locals()), checks.flag(edges, "edges"))
    chosen, loads = prediction.read_measured(measured, problem.labels)
    if problem.size <= _MATRIX_UP_TO:
        result = matrix_of(problem)
        means, rows = result.betweenness, result.matrix[chosen]
    else:
        means = _row(problem)
        rows = np.reshape([_row(problem, item) for item in chosen[:, None]], (-1, problem.size))
    predicted = prediction.conditional_mean(means, rows, chosen, loads)
    return prediction.as_values(predicted, problem.drawn(problem.labels), chosen)


def _row(problem: Problem, item: Indices = NO_MEMBERS.vertices) -> Floats:
    """The row of the matrix for one vertex or edge; without one, the diagonal."""
    members = problem.members(item, problem.of_edges)
    loads = mixing.loads(problem.graph, problem.traffic, members, problem.sweep, problem.scale())
    return np.asarray((loads.edges if problem.of_edges else loads.vertices)[0])
