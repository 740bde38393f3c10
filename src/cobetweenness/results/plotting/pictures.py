"""A result's picture: which of it is drawn, and which names come first."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..._utils.formatting import count
from ...adapters.labels import EdgeLabels
from ...engine.ranking import largest
from ...views import axes_or_new, fonts, heatmap, picture
from ...views.chart import Annotation, Chart, PairArcs
from ...views.scene import Frame
from ..entries import Entries
from ..names import Names, rows_of
from . import plot_data as showings
from .charts import PlacedChart, PlotOptions, place
from .plot_data import PlotData

_ALL_NAMED = 40  # vertices
_MAX_NAMES, _MAX_STREETS = 25, 12
_NAMED_PAIRS = 5


def draw(showing: PlotData, ax: Any, look: PlotOptions, only: np.ndarray | None = None) -> Any:
    placed = place(showing, look, only)
    chart = placed.chart if look.top is None else _only_largest(placed.chart, look.top)
    return _draw_placed(showing, placed._replace(chart=chart.saying_sides()), ax)


def _draw_placed(showing: PlotData, placed: PlacedChart, ax: Any) -> Any:
    tags, ax = _tags(showing, placed), axes_or_new(ax)
    picture.draw(ax, placed.chart, tags)
    return ax


def _only_largest(chart: Chart, top: int) -> Chart:
    sizes = chart.sizes()
    is_kept = np.zeros(len(sizes), bool)
    is_kept[chart.marked.edges if chart.of_edges else chart.marked.vertices] = True
    is_kept[largest(np.where(is_kept, 0, sizes), top)] = True
    if not sizes[~is_kept].any():
        return chart
    bands = [band._replace(values=band.values * is_kept) for band in chart.bands]
    return chart._replace(bands=bands).saying(f"only the top {top:,} drawn")


def draw_matrix(
    entries: Entries, ax: Any, look: PlotOptions, kind: str, edge: Any, most: int
) -> Any:
    if kind not in ("network", "heatmap"):
        raise ValueError(f"kind must be 'network' or 'heatmap', not {kind!r}")
    labels = entries.labels
    if edge is not None and not (kind == "network" and isinstance(labels, EdgeLabels)):
        raise ValueError("edge= is for the network picture of an edge result")
    if kind == "heatmap" and look.color is not None:
        raise ValueError("color= is for the network picture, and not for a heat map")
    if not len(entries):
        ax = axes_or_new(ax)
        ax.set_title(entries.title())
        return ax
    if kind == "heatmap":
        return _draw_heatmap(entries, axes_or_new(ax), look.top or heatmap.MAX_ROWS)
    if not isinstance(labels, EdgeLabels):
        return _draw_pairs(entries, ax, look, look.top or most)
    chosen = int(entries.betweenness.argmax()) if edge is None else labels.find(edge)
    ends = np.unique(np.r_[labels.tails, labels.heads])
    return draw(showings.of_column(entries, chosen), ax, look, ends)


def _draw_heatmap(entries: Entries, ax: Any, most: int) -> Any:
    rows, about = entries.busiest(most), entries.about()
    busy, idle = rows[entries.betweenness[rows] > 0], rows[entries.betweenness[rows] == 0]
    similarity = replace(entries, measure="standardized").block(busy, busy)
    rows = np.r_[busy[heatmap.order_by_similarity(similarity)], idle]
    caption = about.caption(
        entries.title(), "alike ones stand side by side, so blocks work together"
    )
    if len(rows) < len(entries):
        caption = caption.adding(f"only the {len(rows)} with the largest betweenness drawn")
    meaning = showings.meaning_of(entries.measure, about.unit)
    if entries.has_arcs:
        meaning = f"share of the column's {about.unit} that also pass the row"
    names = list(map(about.names.item, rows.tolist()))
    with fonts.covering(ax, [*names, *caption.facts]):
        heatmap.draw(ax, entries.block(rows, rows), names, meaning, caption)
    return ax


def _draw_pairs(entries: Entries, ax: Any, look: PlotOptions, most: int) -> Any:
    ranked, rows = list(entries.ranking(most + 1)), rows_of(entries.labels)
    pairs, showing = ranked[:most], showings.of_matrix(entries, ranked)
    ends = rows[np.array([pair[:2] for pair in pairs], int).reshape(-1, 2)]
    only = np.unique(ends if pairs else rows[entries.busiest(_ALL_NAMED)])
    placed = place(showing, look, np.sort(rows) if len(rows) <= 80 else only, ends)
    chart, ends = placed.chart, placed.vertices.searchsorted(ends)
    if len(ranked) > most or entries.has_top_pairs:
        chart = chart.saying(f"only the strongest {count(len(pairs), 'pairs')} drawn")
    meaning = showings.meaning_of(entries.measure, entries.about().unit)
    if entries.has_arcs:
        meaning, ends = f"{meaning}, to which it points", ends[:, ::-1]
    values = np.array([pair[2] for pair in pairs])
    chart = chart._replace(arcs=PairArcs(ends, values, meaning, entries.has_arcs))
    return _draw_placed(showing, placed._replace(chart=chart), ax)


def _tags(showing: PlotData, placed: PlacedChart) -> list[Annotation]:
    """What is marked, what the finding names, the strongest pairs, and then the busiest."""
    (chart, vertices, edges), names = placed, Names(showing.labels)
    scene, sizes = chart.scene, chart.sizes()
    named = chart.named
    needed = [*chart.marked.vertices[:_MAX_NAMES], *([] if chart.of_edges else named)]
    needed_edges = [*chart.marked.edges[:_MAX_STREETS], *(named if chart.of_edges else [])]
    importance = sizes
    if chart.of_edges:
        importance = np.bincount(scene.ends.ravel(), sizes.repeat(2), len(scene.points))
    others = largest(importance, _MAX_NAMES)
    if len(vertices) <= _ALL_NAMED:
        others = np.argsort(-importance, kind="stable").tolist()
    elif chart.of_edges and scene.frame is not Frame.LAYOUT:
        others = [v for v in others if not names.vertex_tag(vertices[v]).isdecimal()]
    if chart.arcs:
        needed += chart.arcs.ends[:_NAMED_PAIRS].ravel().tolist()
        others = [*chart.arcs.ends[:_MAX_NAMES].ravel().tolist(), *others]

    tags: list[Annotation] = []
    for edge in dict.fromkeys(needed_edges):
        ends = scene.ends[edge].tolist()
        if len(vertices) <= _ALL_NAMED and all(names.vertex_tag(vertices[v]) for v in ends):
            needed += ends
        else:
            text = names.street(edges[edge]) or names.edge(edges[edge])
            if any(text == tag.text for tag in tags):  # another stretch of that street
                continue
            tags.append(Annotation(text, edge, of_edge=True, is_needed=True))
    tags += [
        Annotation(names.vertex(vertices[v]), v, is_needed=True) for v in dict.fromkeys(needed)
    ]
    others = [v for v in dict.fromkeys(others) if v not in needed]
    tags += [Annotation(text, v) for v in others if (text := names.vertex_tag(vertices[v]))]
    streets: dict[str, int] = {}
    for edge in largest(sizes, 2000) if chart.of_edges and names.drawing.streets else []:
        streets.setdefault(names.street(edges[edge]), edge)
    said = {"", *(tag.text for tag in tags)}
    further = [
        Annotation(text, edge, of_edge=True) for text, edge in streets.items() if text not in said
    ]
    return tags + further[:_MAX_STREETS]
