"""Converting a graph library's graph to arrays and labels. Only adapters know the libraries."""

from __future__ import annotations

import sys
from os import PathLike
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.series import is_table
from .graph_tool import GraphToolHost
from .host import Host
from .igraph import IgraphHost
from .matrix import MatrixHost, is_sparse
from .networkx import NetworkXHost

HOSTS: dict[str, type[NetworkXHost | IgraphHost | GraphToolHost]] = {
    "networkx": NetworkXHost,
    "igraph": IgraphHost,
    "graph_tool": GraphToolHost,
}


def adapt(graph: Any, directed: Any = None, weight: Any = None) -> Host:
    """Wrap a graph in its `Host`. No library is imported: a graph's own is loaded already."""
    directed = None if directed is None else checks.flag(directed, "directed")
    for library, host in HOSTS.items():
        if isinstance(graph, getattr(sys.modules.get(library), "Graph", ())):
            return host(graph)
    if isinstance(graph, Host):
        return graph
    if isinstance(graph, np.ndarray) or is_sparse(graph):
        return MatrixHost(graph, bool(directed))
    if is_table(graph):
        from .frames import adapt_frame  # it loads Arrow

        return adapt_frame(graph, directed, weight if isinstance(weight, str) else None)
    raise TypeError(
        "G must be a NetworkX, igraph or graph-tool graph, a pandas, Polars or Arrow table, "
        f"or a square NumPy or SciPy adjacency matrix, not {type(graph).__name__}"
        + ("; read a file with read_graph" if isinstance(graph, str | PathLike) else "")
    )
