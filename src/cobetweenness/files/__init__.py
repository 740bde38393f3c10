"""Graphs from files as people save them, and results to files."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from .._utils import checks, gc_pause
from .._utils.messages import ReadWarning, warn
from .errors import about, naming
from .options import ReadOptions

_TEXTS = (
    "weight", "strength", "direction_column", "source_column", "target_column", "name_separator",
    "label", "input_format", "delimiter", "decimal", "encoding", "relation",
)  # fmt: skip
_OPTIONAL_FLAGS = ("directed", "two_mode", "merge_names", "header")


def read_graph(
    path: Any,
    *,
    weight: str | int | None = None,
    strength: str | int | None = None,
    directed: bool | None = None,
    direction_column: str | int | None = None,
    source_column: str | int | None = None,
    target_column: str | int | None = None,
    where: str | Iterable[str] | None = None,
    repeats: Literal["sum"] | None = None,
    two_mode: bool | None = None,
    name_separator: str | None = None,
    merge_names: bool | None = None,
    snap: float | None = None,
    junctions: Literal["ends", "shared"] | None = None,
    largest_component: bool = False,
    input_format: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    relation: str | int | None = None,
    both_ways: bool = False,
    parallel_edges: str | None = None,
    node_table: Any = None,
    label: str | None = None,
) -> Any:
    """Read a NetworkX graph from a file, from standard input for "-", or from a table in memory.

    The format is told from the content. What the file declares is obeyed, and the options
    overrule that. A file's vertices are named by text, and a frame's by its own values. Other
    columns become edge attributes. Repeated edges are merged, and keep the least of each number.
    The graph remembers its rows, for `Values.by_row`.

    Parameters
    ----------
    path : path or data frame
        A file, a GMNS folder, "-", or a pandas, Polars or Arrow table. A GIS layer of lines,
        or a GeoDataFrame, gives edges with a `length` and a `geometry`.
    weight : column name, or number from 1, optional
        Check that this column holds lengths, so that an error can name the line. Pass it to the
        measures too; they warn if they count hops instead.
    strength : column name, or number from 1, optional
        Give each edge the length 1/value: for "calls", in the attribute "1/calls".
    directed : bool, optional
        Default: what the file says; an edge list that does not say is undirected.
    direction_column : column name, or number from 1, optional
        The column that says which rows are one-way. Commas join several, of which the first that
        is not blank decides. "none" ignores them all. Default: `oneway` and its like.
    source_column, target_column : column name, or number from 1, optional
        Default: found from the names and values. Commas join several target columns.
    where : list of str, optional
        Keep the rows that meet these, such as ``"calls > 0"``; the others' vertices stay.
    repeats : "sum", optional
        Merged rows add their strengths. Without `strength` each row has 1, and the length is
        in the attribute "1/repeats".
    two_mode : bool, optional
        Whether the two ends are different kinds of thing, even where they have the same name.
    name_separator : str, optional
        What stands between several names in one cell.
    merge_names : bool, optional
        Whether names that differ only in case and punctuation are one vertex.
    snap : float, optional
        Join a layer's lines where their ends are at most this far apart: in the unit of its
        CRS, or in metres for degrees. Columns of ends are then not used.
    junctions : "ends" or "shared", optional
        Whether a layer's lines meet only at their ends, or are split at every vertex that they
        share; "shared" does not use columns of ends. Default: "shared" for OpenStreetMap's lines.
    largest_component : bool
        Keep only the connected component with most vertices. Directions are ignored in finding it.
    input_format : str, optional
        Such as "edgelist", "matrix", "adjlist" or "metis".
    delimiter, decimal, encoding : str, optional
        Of the text. Default: told from it.
    header : bool, optional
        Whether the first row of a table names its columns.
    relation : name, or number from 1, optional
        Which of several relations, networks, sheets or layers to read.
    both_ways : bool
        Make two arcs of each undirected edge.
    parallel_edges : "merge" or "distinct", optional
        "distinct" gives a multigraph. Pass the same option to the measures.
    node_table : path or frame, optional
        Attributes of the vertices, such as positions. Default: GMNS's or TNTP's, beside the file.
    label : str, optional
        The column of the node table, or of a workbook's sheet of nodes, that names the vertices.

    Returns
    -------
    networkx.Graph
        Or a DiGraph; for a layer, or with ``parallel_edges="distinct"``, a multigraph.

    Raises
    ------
    ValueError
        If the file is broken, ambiguous or beyond a limit; it names the line and the cause.

    Warns
    -----
    ReadWarning
        For each guess. It names the choice, the best alternative and the option that settles it.

    See Also
    --------
    explain : How the file is read.
    read_demand : Trips for the graph.
    Values.by_row : From a result back to the rows.

    Notes
    -----
    Time and memory are linear in the file.

    Examples
    --------
    >>> import cobetweenness as cb, pandas as pd
    >>> survey = pd.DataFrame({"ego": ["Al", "Al"], "alter": ["Bo", "Cy"], "advice": [1, 0]})
    >>> list(cb.read_graph(survey, where="advice > 0", directed=True).edges)
    [('Al', 'Bo')]
    """
    options = _read_options(locals())
    from . import networkx, reading

    graph = reading.read(path, options)
    _warn_about(path, graph.warnings)
    with gc_pause.paused():
        return networkx.build(graph)


def explain(path: Any, **options: Any) -> str:
    """Say how `read_graph` reads a file or table, as the command's ``explain`` does.

    Parameters
    ----------
    path : path or data frame
        Anything that `read_graph` reads.
    options : keyword arguments
        Any of the options of `read_graph`.

    Returns
    -------
    str
        A summary line, any warnings, the role of each column, and the first edges. The warnings
        are only part of the text, and are not issued.

    See Also
    --------
    read_graph : The graph itself, and the options.

    Notes
    -----
    Time and memory are linear in the file.

    Examples
    --------
    >>> import cobetweenness as cb, pandas as pd
    >>> text = cb.explain(pd.DataFrame({"from": [1, 2], "to": [2, 3], "km": [7, 4]}), weight="km")
    >>> print(*text.splitlines()[1:5], sep="\\n")
    column  role    such as
    from    source  1, 2
    to      target  2, 3
    km      length  7, 4
    """
    from . import explanation, reading

    arguments = inspect.signature(read_graph).bind(path, **options)
    arguments.apply_defaults()
    asked = replace(_read_options(arguments.arguments), keeps_cells=True)
    return explanation.report(path, reading.read(path, asked))


def read_demand(
    path: Any,
    G: Any = None,
    *,
    amount: str | int | None = None,
    by: Literal["zone", "node"] | None = None,
    lookup: str | None = None,
    encoding: str | None = None,
) -> dict[tuple[Any, Any], float]:
    """Read ``{(origin, destination): trips}``, for ``demand=``. Repeated pairs add up.

    The file or frame holds TNTP trips, rows of origin, destination and amount, a matrix, or OMX;
    or it is node-link JSON whose graph has the attribute `demands`.

    Parameters
    ----------
    path : path or data frame
        A file, "-" for standard input, or a table in memory.
    G : graph, optional
        Names and zones become its vertices; a zone's trips are shared evenly among its nodes.
        Without it a file's names stay text.
    amount : column name, or number from 1, optional
        Or a matrix of an OMX file. Default: the one whose name means trips, or the only one.
    by : "zone" or "node", optional
        What the names stand for. Default: what the header says, or what they fit.
    lookup : str, optional
        The lookup of an OMX file that names the zones, or "ROWS,COLUMNS" for one for each side.
    encoding : str, optional
        Of a file that is not Unicode.

    Returns
    -------
    dict
        The pairs that have trips, with their amounts.

    See Also
    --------
    read_graph : The network, with its zones.
    flows : The loads of the trips.

    Notes
    -----
    Time and memory are linear in the file.

    Examples
    --------
    >>> import cobetweenness as cb, pandas as pd
    >>> cb.read_demand(pd.DataFrame({"origin": [1, 1], "destination": [2, 2], "trips": [3, 4]}))
    {(1, 2): 7.0}
    """
    from ..adapters import adapt, zones
    from . import demand

    if by not in (None, "zone", "node"):
        raise ValueError(f"by must be 'zone' or 'node', not {by!r}")
    trips, _, messages = demand.read(
        path, _text(amount), ReadOptions(encoding=_text(encoding)).encoding, _text(lookup)
    )
    names, origins, destinations, values = trips[:4]
    if G is not None:
        with warnings.catch_warnings(action="ignore"):  # the measure will give a frame's own
            host = adapt(G)
        with naming(path):
            placed = zones.place(trips, host, by)
        entries, names = placed.matrix.tocoo(), list(host.vertices.names)
        origins, destinations, values = entries.row, entries.col, entries.data
        messages += placed.warnings
    _warn_about(path, messages)
    by_pair: dict[tuple[Any, Any], float] = {}
    ends = (map(names.__getitem__, x.tolist()) for x in (origins, destinations))
    for s, t, value in zip(*ends, values.tolist(), strict=True):
        by_pair[s, t] = by_pair.get((s, t), 0) + value
    return by_pair


def read_turns(
    path: Any, G: Any, *, penalty: str | int | None = None, encoding: str | None = None
) -> dict[tuple[Any, Any], float]:
    """Read ``{(edge, next_edge): penalty}``, for ``turns=``; a ban is ``math.inf``.

    GMNS's movements list the turns that are allowed: at a node that has any, the others are
    banned, except on footpaths and cycle paths that no movement names.
    A table of the vertices from, via and to lists the turns that are banned or, with
    `penalty`, those that cost something; an empty penalty is then a ban.

    Parameters
    ----------
    path : path or data frame
        A file, a GMNS folder, or a table in memory.
    G : graph or data frame
        The directed network, as the measure will get it.
    penalty : column name, or number from 1, optional
        The costs, in the unit of the lengths. Without it, only bans count.
    encoding : str, optional
        Of a file that is not Unicode.

    Returns
    -------
    dict
        The turns that are banned or cost anything.

    Raises
    ------
    ValueError
        For an unknown edge or vertex, or a negative penalty; it names the line.

    See Also
    --------
    read_graph : The network.
    flows : The loads, with ``turns=``.

    Notes
    -----
    Time and memory are linear in the file and in the turns at its junctions.

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx, pandas as pd
    >>> roads = nx.DiGraph([(1, 2), (2, 3), (2, 4)])
    >>> cb.read_turns(pd.DataFrame({"from": [1], "via": [2], "to": [3]}), roads)
    {((1, 2), (2, 3)): inf}
    """
    from ..adapters import adapt
    from . import turns

    with warnings.catch_warnings(action="ignore"):  # the measure will give a frame's own
        host = adapt(G)
    penalties, messages = turns.read(
        path, host, _text(penalty), ReadOptions(encoding=_text(encoding))
    )
    _warn_about(path, messages)
    return penalties


def _read_options(arguments: dict[str, Any]) -> ReadOptions:
    """The checked options, given all the arguments of `read_graph` by their names."""
    given = {name: value for name, value in arguments.items() if name != "path"}
    given |= {name: _text(given[name]) for name in _TEXTS}
    given |= {name: _flag(given[name], name) for name in _OPTIONAL_FLAGS}
    given |= {name: checks.flag(given[name], name) for name in ("both_ways", "largest_component")}
    given["where"] = _conditions(given["where"])
    return ReadOptions(**given)


def _warn_about(path: Any, messages: list[str]) -> None:
    for message in messages:
        warn(about(path, message), ReadWarning)


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _flag(value: object, name: str) -> bool | None:
    return None if value is None else checks.flag(value, name)


def _conditions(where: Any) -> list[str]:
    if where is None or isinstance(where, str):
        return [] if where is None else [where]
    conditions = list(where) if isinstance(where, Iterable) else [where]
    if not all(isinstance(condition, str) for condition in conditions):
        raise TypeError("where must be a list of conditions as text, such as ['calls > 0']")
    return conditions
