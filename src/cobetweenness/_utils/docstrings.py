"""Parameters that several public functions share are described here, once."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

_SHARED = """
G : graph, matrix or data frame
    A NetworkX, igraph or graph-tool graph, a square NumPy or SciPy matrix, or a pandas
    frame that is a matrix or a table of edges.
weight : optional
    The length of each edge. Give the name of an attribute or column, one number per edge, a
    function ``(u, v, data)`` for NetworkX, a property map for graph-tool, or True to use
    the entries of a matrix. By default every edge has length 1. A `Mix` or an
    `Equilibrium` spreads the traffic over several sets of lengths.
directed : bool, optional
    False ignores the directions of the edges. True reads a symmetric matrix or a table as a
    directed graph.
normalized : bool, default False
    Whether to divide the values by a number of pairs of vertices. The matrices use the same
    number as NetworkX's betweenness. Flows, groups and closures can use another one, which
    the manual's page of definitions gives.
endpoints : bool, default False
    Whether a path also counts for the two vertices at its ends.
cutoff : number, optional
    Only the pairs at this distance or less are counted.
sources : list of labels or mask, optional
    Only the paths that start at these vertices are counted.
targets : list of labels or mask, optional
    Only the paths that end at these vertices are counted.
demand : matrix, data frame, mapping or rule, optional
    The number of trips for each ordered pair. On an undirected graph each trip counts half.
    Give a dense or sparse matrix in the graph's order, a square frame with labels, a frame
    with a row for each pair, ``{(s, t): amount}``, `Gravity` or `Between`.
no_through : list of labels or mask, optional
    The vertices at which paths may start and end, but which they never pass. For a NetworkX
    graph the default is ``G.graph["no_through"]``, which `read_graph` sets for zones.
parallel_edges : "distinct" or "merge", optional
    Whether each parallel edge makes a path of its own, or they count as one edge. The
    default is the convention of the graph's library.
turns : mapping, optional
    The cost of turns in a directed graph, as ``{(edge, next_edge): penalty}`` in the unit
    of the lengths. A penalty of ``math.inf`` bans the turn. `read_turns` reads such a
    mapping. The matrix, top pairs, sets and groups of vertices refuse this option.
bend : number, optional
    The length that is added to a path for each degree by which it changes direction. The
    vertices need positions. The matrix, top pairs, sets and groups of vertices refuse this
    option.
split : "paths" or "hops", default "paths"
    With "paths", tied shortest paths share a pair's traffic evenly. With "hops", each
    vertex divides the traffic evenly among its next edges, as routers do. Top pairs, sets,
    groups and the matrices on Dask refuse "hops".
k : int, optional
    The number of random sources from which the result is estimated. By default all sources
    are used, and the result is exact.
seed : int or random generator, optional
    The seed that makes the sample of `k` sources repeatable.
sparse : bool or "auto", default False
    Whether to store the matrix as a SciPy CSR array, whose time and memory grow with the
    number of non-zero entries. That pays where a cutoff or many components leave the matrix
    mostly zeros. "auto" chooses between the sparse and the dense form.
dtype : float64 or float32, default float64
    The type of the matrix's entries.
out : array, memory map or path, optional
    Where to write the matrix. A path must end in ``.npy``.
n_jobs : int, optional
    The number of threads. The default is one for each CPU that the process may use.
progress : bool, optional
    Whether to show a progress bar. By default one appears after two seconds, on a terminal
    or in a notebook.
block_size : int, optional
    The number of rows or sources in one Dask task. Each task uses one thread. The default
    depends on the size of the graph.
through : list of labels or mask, optional
    The paths that pass these vertices are selected. A pair that starts or ends at one of
    them counts only with ``endpoints=True``.
through_edges : list of labels or mask, optional
    The paths that use these edges are selected. Name an edge by its ends or by its id, or
    all edges of a street by its name.
match : "any" or "all", default "any"
    Whether a selected path must pass at least one, or all, of the vertices and edges in
    `through` and `through_edges`.
trips : bool, default False
    Whether to find the load of each origin and destination in the same run, so that
    `Flows.trips` need not search again.
closed : list of labels or mask, optional
    The vertices to close. Pairs that start or end at one of them are left out.
closed_edges : list of labels or mask, optional
    The edges to close. The id of a two-way row, or a mask of the table's rows, closes both
    directions. A street's name closes all its edges.
by : "extra" or "stranded", default "extra"
    How closures are ranked: "extra" ranks by the length that the detours add, and
    "stranded" by the load that is left without a path.
count : int
    The number of results to return.
edges : bool, default False
    Whether to work on edges instead of vertices.
nodes : list of labels or mask, optional
    The vertices to include, in this order. By default all are included.
candidates : list of labels or mask, optional
    The vertices or edges that may be chosen. By default all may be.
min_value : float, default 0
    Entries below this value are left out.
ax : matplotlib Axes, optional
    The axes to draw on. By default a new figure is made.
pos : mapping from vertex to (x, y), optional
    The position of each vertex. By default the graph's own positions are used, or a layout
    is computed if it has none.
color : attribute name, mapping, Series or sequence, optional
    The group of each vertex. Each group gets its own colour and shape.
top : int, optional
    Only this many of the largest values, or of the strongest pairs, are shown.
tiles : str, optional
    A base map, which the page fetches when it is opened. Give a URL with ``{z}``, ``{x}``
    and ``{y}``, or a provider's name such as "Esri.WorldGrayCanvas".
path : path, optional
    Where to write the page. Without a path, a notebook shows the page that is returned.
"""
_SECTION = re.compile(r"\n\nParameters\n-+\n(.*?)(?=\n\n|\Z)", re.DOTALL)


def _entries(text: str) -> dict[str, str]:
    return {x[1]: x[0] for x in re.finditer(r"(?m)^(\w+) : .*(\n    .*)*", text)}


_SHARED_ENTRIES = _entries(_SHARED)


def with_shared_parameters(function: F) -> F:
    """Complete the function's Parameters section with the shared descriptions that it lacks."""
    if function.__doc__ is None:  # as under python -OO
        return function
    text = inspect.cleandoc(function.__doc__)
    section = _SECTION.search(text)
    assert section is not None
    known = _SHARED_ENTRIES | _entries(section[1])
    names = (name for name in inspect.signature(function).parameters if name != "self")
    listed = "\n".join(known[name] for name in names)
    function.__doc__ = text[: section.start(1)] + listed + text[section.end(1) :]
    return function
