"""A result's entries as other libraries' objects, and as a notebook's table."""

from __future__ import annotations

import html
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .. import checks
from .entries import Entries


def to_scipy(entries: Entries, min_value: float) -> Any:
    from scipy import sparse

    least = checks.limit(min_value, "min_value")
    blocks = [
        sparse.csr_array(np.where(block >= least, block, 0))
        for block, _, _ in entries.pair_blocks()
    ]
    return sparse.csr_array(sparse.vstack(blocks) if blocks else entries.raw)


def _links(entries: Entries, min_value: float) -> Iterator[tuple[int, int, float]]:
    """The pairs as edges, or C(u|v) as an arc from v to u."""
    for u, v, value in entries.pairs(min_value):
        yield (v, u, value) if entries.has_arcs else (u, v, value)


def to_networkx(entries: Entries, min_value: float) -> Any:
    import networkx as nx

    graph = nx.DiGraph() if entries.has_arcs else nx.Graph()
    names = entries.labels.names
    for name, value in zip(names, entries.betweenness.tolist(), strict=True):
        graph.add_node(name, betweenness=value)
    graph.add_weighted_edges_from((names[u], names[v], x) for u, v, x in _links(entries, min_value))
    return graph


def to_igraph(entries: Entries, min_value: float) -> Any:
    igraph = checks.optional("igraph", "igraph")
    links = list(_links(entries, min_value))
    names, betweenness = list(entries.labels.names), entries.betweenness.tolist()
    return igraph.Graph(
        len(entries),
        [link[:2] for link in links],
        directed=entries.has_arcs,
        vertex_attrs={"name": names, "betweenness": betweenness},
        edge_attrs={"weight": [link[2] for link in links]},
    )


def html_table(
    caption: str, columns: Sequence[Any], rows: Iterable[tuple[Any, Iterable[float]]]
) -> str:
    def head(label: Any) -> str:
        return f"<th>{html.escape(str(label))}</th>"

    body = "".join(
        f"<tr>{head(label)}{''.join(f'<td>{value:.4g}</td>' for value in values)}</tr>"
        for label, values in rows
    )
    return (  # the classes keep MathJax away from names with dollar signs
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(caption)}</caption>'
        f"<tr><th></th>{''.join(map(head, columns))}</tr>{body}</table>"
    )
