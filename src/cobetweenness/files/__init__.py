"""Graphs from files as people save them, and results to files."""

from __future__ import annotations

import os
import warnings
from typing import Any

from .. import checks


def read_graph(
    path: str | os.PathLike[str],
    *,
    weight: str | int | None = None,
    directed: bool | None = None,
    source_column: str | int | None = None,
    target_column: str | int | None = None,
) -> Any:
    """Read a NetworkX graph from a file, or from standard input for "-".

    Reads edge lists and labelled adjacency matrices (delimited text or .xlsx), GraphML,
    GML, GEXF, Pajek and Matrix Market, gzipped or not. Vertices are named by text. Other
    columns become edge attributes. Repeated edges are merged, and keep the least of each
    number.

    Parameters
    ----------
    weight : column name, or number from 1, optional
        Check that this column holds lengths, so that an error can name the line.
    directed : bool, optional
        Default: what the file says; an edge list that does not say is undirected.
    source_column, target_column : column name, or number from 1, optional
        Default: found from the header, or else the first two.

    Raises
    ------
    ValueError
        If the file is broken, ambiguous or beyond a limit; it names the line and the cause.
    """
    from .reading import read
    from .records import Request

    columns = [None if x is None else str(x) for x in (weight, source_column, target_column)]
    directed = None if directed is None else checks.flag(directed, "directed")
    reading = read(path, Request(columns[0], directed, columns[1], columns[2]))
    for warning in reading.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return reading.graph
