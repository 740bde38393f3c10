"""What a result's pictures show, as the plain data that the views draw."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import checks
from ..adapters.labels import EdgeLabels, Labels, label_text
from ..views import axes_or_new, heatmap, layout, network
from ..views.network import Links, Vertices
from ..views.text import Caption, short
from .entries import Entries

_MEANINGS = {
    "raw": "traffic shared with",
    "standardized": "standardized co-betweenness with",
    "conditional": "share of the traffic of",
}


def draw_matrix(entries: Entries, ax: Any, pos: Any, kind: str, edge: Any, max_pairs: int) -> Any:
    if kind not in ("network", "heatmap"):
        raise ValueError(f"kind must be 'network' or 'heatmap', not {kind!r}")
    max_pairs = checks.whole_number(max_pairs, "max_pairs", 1)
    labels = entries.labels
    if edge is not None and not (kind == "network" and isinstance(labels, EdgeLabels)):
        raise ValueError("edge= is for the network picture of an edge result")
    chosen = None if edge is None else labels.find(edge)
    ax = axes_or_new(ax)
    if not len(entries):
        ax.set_title(entries.title())
    elif kind == "heatmap":
        _draw_heatmap(entries, ax)
    elif isinstance(labels, EdgeLabels):
        _draw_edges(entries, labels, ax, pos, chosen)
    else:
        _draw_vertices(entries, ax, pos, max_pairs)
    return ax


def _names(labels: Labels, shown: np.ndarray) -> list[str]:
    directed = labels.directed if isinstance(labels, EdgeLabels) else None
    return [label_text(labels.names[i], directed, printable=True) for i in shown.tolist()]


def _draw_heatmap(entries: Entries, ax: Any) -> None:
    rows = entries.busiest(heatmap.MOST_ROWS)
    busy, idle = rows[entries.betweenness[rows] > 0], rows[entries.betweenness[rows] == 0]
    similarity = replace(entries, measure="standardized").block(busy, busy)
    rows = np.r_[busy[heatmap.order_by_similarity(similarity)], idle]
    caption = Caption(entries.title(), [])
    if len(rows) < len(entries):
        caption.remarks.append(f"the {len(rows)} with the largest betweenness")
    if entries.has_arcs:
        caption.remarks.append("C(row|column)")
    heatmap.draw(ax, entries.block(rows, rows), _names(entries.labels, rows), caption)


def _draw_vertices(entries: Entries, ax: Any, pos: Any, max_pairs: int) -> None:
    ranked = list(entries.ranking(max_pairs + 1))
    pairs = ranked[:max_pairs][::-1]  # the strongest are drawn last
    ends = np.array([pair[:2] for pair in pairs], int).reshape(-1, 2)
    values = np.array([pair[2] for pair in pairs])
    is_small = len(entries) <= network.ALL_VERTICES_UP_TO
    shown = np.arange(len(entries)) if is_small else np.unique(ends)
    ends = shown.searchsorted(ends)
    if pos is not None:
        points = given(pos, entries.labels, shown.tolist())
    else:
        points = layout.circle(len(shown)) if entries.has_arcs else layout.spread(len(shown), ends)

    remarks = []
    if len(ranked) > max_pairs:
        remarks.append(f"the {max_pairs:,} strongest pairs")
    if len(shown) < len(entries):
        remarks.append(f"{len(shown):,} vertices drawn")
    if entries.has_arcs:
        remarks.append("an arc from v to u is C(u|v)")
    remarks.append(f"widest link: {values.max():,.4g}" if pairs else "no pair shares a path")
    vertices = Vertices(points, _names(entries.labels, shown), entries.betweenness[shown])
    links = Links(ends[:, ::-1] if entries.has_arcs else ends, values, entries.has_arcs)
    caption = Caption(entries.title(), remarks)
    network.draw_pairs(ax, vertices, links, entries.measure == "raw", caption)


def _draw_edges(
    entries: Entries, labels: EdgeLabels, ax: Any, pos: Any, chosen: int | None
) -> None:
    chosen = int(entries.betweenness.argmax()) if chosen is None else chosen
    shared = entries.block(slice(None), slice(chosen, chosen + 1))[:, 0].astype(float)
    shown, ends = np.unique(np.r_[labels.tails, labels.heads], return_inverse=True)
    ends = ends.reshape(2, -1).T
    if pos is None:
        points = layout.spread(len(shown), ends)
    else:
        points = given(pos, labels.vertices, shown.tolist())
    importance = np.bincount(ends.ravel(), np.repeat(shared, 2), len(shown))
    importance[ends[chosen]] = np.inf
    names = _names(labels.vertices, shown)
    link = short(label_text(tuple(names[end] for end in ends[chosen]), labels.directed))
    remark = f"red: {link}, which carries {entries.betweenness[chosen]:,.6g}"
    network.draw_shared(
        ax,
        Vertices(points, names, importance),
        Links(ends, shared, labels.directed),
        chosen,
        _MEANINGS[entries.measure],
        Caption(entries.title(), [remark]),
    )


def given(pos: Any, labels: Labels, shown: Sequence[int]) -> np.ndarray:
    """From a mapping by label, or from a list by id, such as an igraph layout."""
    points = []
    for i in shown:
        name = labels.names[i]
        key = (
            name if labels.ids is None or (hasattr(pos, "keys") and name in pos) else labels.ids[i]
        )
        try:
            x, y = map(float, pos[key])
        except (LookupError, TypeError, ValueError):
            x = y = math.nan
        if not math.isfinite(x + y):
            raise ValueError(f"pos has no finite (x, y) for the vertex {name!r}")
        points.append((x, y))
    return np.array(points).reshape(-1, 2)
