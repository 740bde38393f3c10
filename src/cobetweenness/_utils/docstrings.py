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
    The lengths: an attribute's or column's name, one number per edge, a function
    ``(u, v, data)`` for NetworkX, a property map for graph-tool, or True for a matrix.
    None counts hops.
directed : bool, optional
    False ignores directions. True reads a symmetric matrix or a table as directed.
normalized : bool, default False
    Divide by the number of pairs, as NetworkX does for betweenness.
endpoints : bool, default False
    Count s and t as lying on their own path.
cutoff : number, optional
    Count only the pairs at this distance or less.
sources : list of labels or mask, optional
    Count only the ordered pairs that start at these vertices.
targets : list of labels or mask, optional
    Count only the ordered pairs that end at these vertices.
demand : matrix, data frame, mapping or rule, optional
    How many times each ordered pair counts, or half that on an undirected graph: a dense
    or sparse matrix in the graph's order, a frame by label or with a row for each pair,
    ``{(s, t): amount}``, `Gravity` or `Between`.
no_through : list of labels or mask, optional
    Vertices where paths may start and end, but which they never pass. Default: a
    NetworkX graph's ``G.graph["no_through"]``, which `read_graph` sets for zones.
parallel_edges : "distinct" or "merge", optional
    Whether each parallel edge is a path of its own. Default: as G's library has it.
turns : mapping, optional
    ``{(edge, next_edge): penalty}`` on a directed graph, in the unit of the lengths;
    ``math.inf`` bans the turn. See `read_turns`. Pairs and groups of vertices refuse it.
bend : number, optional
    Added to a route's length for each degree by which it changes direction. It needs
    positions. Pairs and groups of vertices refuse it.
split : "paths" or "hops", default "paths"
    Whether tied paths share a pair's traffic evenly, or the next edges at each vertex do,
    as with routers. Top pairs, groups and the matrices on Dask refuse "hops".
k : int, optional
    Estimate from this many random sources.
seed : int or random generator, optional
    Makes that sample repeatable.
sparse : bool, default False
    Make the matrix a SciPy CSR array, in time and memory that follow its non-zeros. That
    pays where a cutoff or many components leave it mostly zeros.
dtype : float64 or float32, default float64
    The type of the matrix.
out : array, memory map or path, optional
    Where to write the matrix. A path must end in ``.npy``.
n_jobs : int, optional
    Threads. Default: one for each CPU that the process may use.
progress : bool, optional
    Show a bar. Default: on a terminal or in a notebook, after two seconds.
block_size : int, optional
    The rows or sources of one Dask task, which uses one thread. Default: by the size.
through : list of labels or mask, optional
    Vertices that select the paths. A pair with an end among them counts only with
    ``endpoints=True``.
through_edges : list of labels or mask, optional
    Edges that select the paths, by their ends or their ids.
match : "any" or "all", default "any"
    How many of those members a path must meet.
trips : bool, default False
    Also find the load by origin and destination, in the same sweep, for `Flows.trips`.
closed : list of labels or mask, optional
    The vertices that are closed. Pairs with an end at one are left out.
closed_edges : list of labels or mask, optional
    The edges that are closed. A two-way row's id, or a mask of rows, closes both directions.
by : "extra" or "stranded", default "extra"
    What makes a closure worst: the length that it adds, or the load that it strands.
count : int
    How many are wanted.
edges : bool, default False
    Whether it is about edges, and not vertices.
nodes : list of labels or mask, optional
    Only these vertices, in this order.
candidates : list of labels or mask, optional
    Those that may be chosen. Default: all.
min_value : float, default 0
    Entries below this are left out.
ax : matplotlib Axes, optional
    Default: a new figure.
pos : mapping from vertex to (x, y), optional
    Default: the graph's own positions, or else a layout.
color : attribute name, mapping, Series or sequence, optional
    The group of each vertex, which a colour and a shape then show.
top : int, optional
    Show only this many of the largest values, or of the strongest pairs.
tiles : str, optional
    A base map, which the page then fetches: a URL with ``{z}``, ``{x}`` and ``{y}``, or a
    provider's name such as "OpenStreetMap.Mapnik".
path : path, optional
    Where to write the page. Without it, the return value shows it in a notebook.
"""
_SECTION = re.compile(r"\n\nParameters\n-+\n(.*?)(?=\n\n|\Z)", re.DOTALL)


def _entries(text: str) -> dict[str, str]:
    return {x[1]: x[0] for x in re.finditer(r"(?m)^(\w+) : .*(\n    .*)*", text)}


_SHARED_ENTRIES = _entries(_SHARED)


def with_shared_parameters(function: F) -> F:
    """In its section Parameters, a line `...` becomes all that the function does not list."""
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
