"""The formats that are no plain tables. To add one, write a module like these and list it."""

from __future__ import annotations

from typing import Protocol

from ...tables.edge_table import EdgeTable
from ..options import ReadOptions
from ..source import Source
from . import (
    adjlist,
    dl,
    dot,
    gexf,
    gml,
    graphml,
    konect,
    lgl,
    matrix_market,
    metis,
    ncol,
    networkx_list,
    node_link,
    pajek,
    sif,
    tntp,
)


class Format(Protocol):
    TITLE: str
    SUFFIXES: tuple[str, ...]

    def recognizes(self, source: Source) -> bool:
        """By the content; where that cannot tell, by the extension."""

    def read(self, source: Source, options: ReadOptions) -> EdgeTable: ...


# These have no signature, so an option that is meant for a table overrules them.
LIKE_TABLES: dict[str, Format] = {
    "networkx": networkx_list,
    "konect": konect,
    "metis": metis,
    "adjlist": adjlist,
    "ncol": ncol,
    "sif": sif,
    "lgl": lgl,
}
# By the name that --input-format takes, in the order in which they are tried.
BY_NAME: dict[str, Format] = {
    "mtx": matrix_market,
    "tntp": tntp,
    "graphml": graphml,
    "gexf": gexf,
    "json": node_link,
    "gml": gml,
    "dot": dot,
    "dl": dl,
    "pajek": pajek,
    **LIKE_TABLES,
}
