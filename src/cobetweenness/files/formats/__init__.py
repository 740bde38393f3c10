"""The formats other than plain tables. To add one, write a module like these and list it."""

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
        """Whether the file has this format, judged by its content or else its extension."""

    def read(self, source: Source, options: ReadOptions) -> EdgeTable: ...


# These formats have no signature, so any option for tables makes the file be read as a table.
LIKE_TABLES: dict[str, Format] = {
    "networkx": networkx_list,
    "konect": konect,
    "metis": metis,
    "adjlist": adjlist,
    "ncol": ncol,
    "sif": sif,
    "lgl": lgl,
}
# The keys are the values of `input_format`, in the order in which the formats are tried.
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
