"""A result's picture with matplotlib: how much of it is drawn, and which items are named."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..._utils.messages import option
from ...adapters.labels import EdgeLabels
from ...engine.ranking import largest
from ...views import axes_or_new, dot_plot, fonts, heatmap, picture
from ...views.chart import Annotation, Chart
from ...views.scene import Frame
from ..entries import Entries
from ..names import Names
from ..pair_data import PairData
from . import pair_tables, plot_data
from .charts import MAX_LAID_OUT, PlacedChart, PlotOptions, place
from .plot_data import MAX_ALL_NAMED, PlotData

_MAX_NAMES, _MAX_STREETS = 25, 12
_NAMED_PAIRS, _MAX_NUMBERED = 5, 50
_BADGE = 0.03  # of the network's extent: what a corridor must show on each side of its number


def draw(data: PlotData, ax: Any, options: PlotOptions) -> Any:
    """Draw the data and return the axes. With arcs, `top` has chosen the pairs already."""
    placed = place(_first_corridors(data, options.top), options)
    if options.top is not None and data.arcs is None and not data.corridors:
        placed = placed._replace(chart=_only_largest(placed.chart, options.top))
    if data.may_zoom and data.essential is not None:
        essential = placed.vertices.searchsorted(data.essential)
        placed = placed._replace(chart=_zoomed(placed.chart, essential))
    annotations, ax = _annotations(Names(data.labels), placed), axes_or_new(ax)
    picture.draw(ax, placed.chart.noting_directions(), annotations)
    return ax


def _zoomed(chart: Chart, vertices: np.ndarray) -> Chart:
    """The chart as a close-up of these vertices, if they lie in a small part of a large map."""
    scene = chart.scene
    is_large_map = scene.frame is not Frame.LAYOUT and len(scene.points) > MAX_LAID_OUT
    if not (is_large_map and len(vertices)) or chart.groups:  # groups show on every vertex
        return chart
    stretch, own = np.array([1, scene.aspect]), scene.points[vertices]
    whole, part = (np.ptp(points * stretch, axis=0).max() for points in (scene.points, own))
    if part > whole / 4:
        return chart
    middle, reach = (own.min(axis=0) + own.max(axis=0)) / 2, max(0.7 * part, whole / 50) / stretch
    close_up = np.array([middle - reach, middle + reach])
    return chart._replace(close_up=close_up).noting("only the map around the pairs is shown")


def _first_corridors(data: PlotData, top: int | None) -> PlotData:
    kept, remarks = data.corridors[:top], data.remarks
    if len(kept) < len(data.corridors):
        remarks += (f"only the first {len(kept):,} drawn",)
        data = plot_data.with_corridors(data, kept)
    if len(kept) > picture.MAX_LISTED:
        remarks += (f"the legend lists the first {picture.MAX_LISTED}",)
    return data._replace(remarks=remarks)


def _only_largest(chart: Chart, top: int) -> Chart:
    sizes = chart.sizes()
    is_kept = np.zeros(len(sizes), bool)
    is_kept[chart.marked.edges if chart.of_edges else chart.marked.vertices] = True
    is_kept[largest(np.where(is_kept, 0, sizes), top)] = True
    if not sizes[~is_kept].any():
        return chart
    bands = [band._replace(values=band.values * is_kept) for band in chart.bands]
    return chart._replace(bands=bands).noting(f"only the top {top:,} drawn")


def draw_matrix(
    entries: Entries, ax: Any, options: PlotOptions, kind: str, edge: Any, max_pairs: int
) -> Any:
    if kind not in ("network", "heatmap"):
        raise ValueError(f"kind must be 'network' or 'heatmap', not {kind!r}")
    labels = entries.labels
    if edge is not None and not (kind == "network" and isinstance(labels, EdgeLabels)):
        raise ValueError("edge= is for the network picture of an edge result")
    if kind == "heatmap" and options.color is not None:
        raise ValueError(f"{option('color')} is for the network picture, and not for a heat map")
    if not len(entries):
        ax = axes_or_new(ax)
        ax.set_title(entries.title())
        return ax
    if kind == "heatmap":
        return _draw_heatmap(entries, axes_or_new(ax), options.top or heatmap.MAX_ROWS)
    if not isinstance(labels, EdgeLabels):
        return draw(plot_data.of_pairs(entries, options.top or max_pairs), ax, options)
    chosen = int(entries.betweenness.argmax()) if edge is None else labels.find(edge)
    ends = np.unique(np.r_[labels.tails, labels.heads])
    return draw(plot_data.of_column(entries, chosen)._replace(essential=ends), ax, options)


def draw_pair_table(data: PairData, ax: Any, options: PlotOptions, kind: str | None) -> Any:
    if kind not in (None, "network", "intervals"):
        raise ValueError(f"kind must be 'network' or 'intervals', not {kind!r}")
    if kind == "network" or (kind is None and not pair_tables.has_checks(data)):
        return draw(pair_tables.on_network(data, options.top or pair_tables.MAX_ARCS), ax, options)
    plot, ax = pair_tables.dot_plot(data, options), axes_or_new(ax)
    dot_plot.draw(ax, plot)
    return ax


def _draw_heatmap(entries: Entries, ax: Any, max_rows: int) -> Any:
    rows, description = entries.busiest(max_rows), entries.description
    busy, idle = rows[entries.betweenness[rows] > 0], rows[entries.betweenness[rows] == 0]
    similarity = replace(entries, measure="standardized").block(busy, busy)
    rows = np.r_[busy[heatmap.order_by_similarity(similarity)], idle]
    caption = description.caption(
        entries.title(), "alike ones stand side by side, so blocks work together"
    )
    if len(rows) < len(entries):
        caption = caption.adding(f"only the {len(rows)} with the largest betweenness drawn")
    meaning = plot_data.entry_meaning(entries.measure, description.unit)
    if entries.has_arcs:
        meaning = f"share of the column's {description.unit} that also pass the row"
    names = list(map(description.names.item, rows.tolist()))
    with fonts.covering(ax, [*names, *caption.facts]):
        heatmap.draw(ax, entries.block(rows, rows), names, meaning, caption)
    return ax


def _corridor_numbers(chart: Chart) -> list[Annotation]:
    """Each corridor's number, at that edge of it which is furthest from both its ends."""
    numbers = []
    for i, corridor in enumerate(chart.corridors[:_MAX_NUMBERED], 1):
        ends = chart.scene.points[corridor.ends]
        gaps = np.linalg.norm(chart.centres(corridor.edges)[:, None] - ends, axis=2).min(axis=1)
        is_long = gaps.max() > _BADGE * np.ptp(chart.scene.points, axis=0).max()
        badge = Annotation(str(i), corridor.edges[gaps.argmax()], of_edge=True, is_needed=True)
        numbers.append(badge._replace(fill=corridor.color, may_cover=bool(is_long)))
    return numbers


def _annotations(names: Names, placed: PlacedChart) -> list[Annotation]:
    """The names to write, in order: marked items, the finding's, the top pairs, the busiest."""
    chart, vertices, edges = placed
    scene, sizes = chart.scene, chart.sizes()
    needed = [*chart.marked.vertices[:_MAX_NAMES], *([] if chart.of_edges else chart.named)]
    needed_edges = [*chart.marked.edges[:_MAX_STREETS], *(chart.named if chart.of_edges else [])]
    importance = sizes
    if chart.of_edges:
        importance = np.bincount(scene.ends.ravel(), sizes.repeat(2), len(scene.points))
    others = largest(importance, _MAX_NAMES)
    if len(vertices) <= MAX_ALL_NAMED:
        others = np.argsort(-importance, kind="stable").tolist()
    elif chart.of_edges and scene.frame is not Frame.LAYOUT:
        others = [v for v in others if not names.vertex_label(vertices[v]).isdecimal()]
    if chart.arcs and chart.of_edges:
        needed_edges += chart.arcs.ends[:_NAMED_PAIRS].ravel().tolist()
    elif chart.arcs:
        # Names such as "1234567 on Mill Road" would repeat a street for each vertex along it.
        places = {names.vertex_label(vertices[v]) or names.junction(vertices[v]) for v in needed}
        for v in chart.arcs.ends[:_NAMED_PAIRS].ravel().tolist():
            own = names.vertex_label(vertices[v]) or names.junction(vertices[v])
            if not own or own not in places:
                needed.append(v)
                places.add(own)
        others = [*chart.arcs.ends[:_MAX_NAMES].ravel().tolist(), *others]

    annotations: list[Annotation] = []
    for corridor in chart.corridors[: picture.MAX_LISTED]:
        if not any(names.street(edge) for edge in edges[corridor.edges]):  # its ends name it
            others = [*corridor.ends.tolist(), *others]
    for edge in dict.fromkeys(needed_edges):
        ends = scene.ends[edge].tolist()
        if len(vertices) <= MAX_ALL_NAMED and all(names.vertex_label(vertices[v]) for v in ends):
            needed += ends
        else:
            text = names.street(edges[edge]) or names.edge(edges[edge])
            annotations.append(Annotation(text, edge, of_edge=True, is_needed=True))
    annotations += [
        Annotation(names.vertex(vertices[v]), v, is_needed=True) for v in dict.fromkeys(needed)
    ]
    others = [v for v in dict.fromkeys(others) if v not in needed]
    annotations += [
        Annotation(text, v) for v in others if (text := names.vertex_label(vertices[v]))
    ]
    if chart.of_edges and names.drawing.streets:
        # The streets at a corridor's ends tell where it lies; joined names would crowd the map.
        stops = [v for corridor in chart.corridors for v in corridor.ends.tolist()]
        nearby = [i for v in stops[:_MAX_STREETS] for i in (scene.ends == v).nonzero()[0].tolist()]
        nearby = [i for i in nearby if not sizes[i] and " / " not in names.street(edges[i])]
        listed = [*nearby, *largest(sizes, 2000)]
        streets = [Annotation(names.street(edges[i]), i, True) for i in listed]
        annotations += _each_street_once(streets)[:_MAX_STREETS]
    return _corridor_numbers(chart) + _each_street_once(annotations)


def _each_street_once(annotations: list[Annotation]) -> list[Annotation]:
    """Of the edges with one name, whatever its capitals, only the first keeps its annotation."""
    first: dict[str | int, Annotation] = {}
    for annotation in annotations:
        if annotation.text:
            key = annotation.text.casefold() if annotation.of_edge else annotation.position
            first.setdefault(key, annotation)
    return list(first.values())
