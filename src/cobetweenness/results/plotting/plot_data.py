"""What each kind of result shows on its network, before any vertex has a position."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np

from ..._utils.formatting import count, number, percent
from ...adapters.labels import EdgeLabels, Labels
from ...engine.corridors import Stretch
from ...engine.ranking import largest
from ...views import colors
from ...views.chart import NOTHING, Band, Caption, DrawnCorridor, Markers, PairArcs
from ..description import Description
from ..entries import Entries
from ..flow_data import FlowData
from ..names import drawing_of, rows_of
from .partners import upstream_shares

MAX_ALL_NAMED = 40  # up to this many vertices, a picture names them all

Pairs = list[tuple[int, int, float]]


class Highlight(NamedTuple):
    """The items that a picture points out, and the legend's word for them."""

    positions: list[int]
    meaning: str


class ValueStyle(NamedTuple):
    """How a picture colours and describes a `Values`. The fields are keys in its pickle."""

    quantity: str = ""
    kind: str = "load"  # or "shared" or "change", which have colours of their own
    is_ratio: bool = False
    finding: str = ""


class PlotData(NamedTuple):
    """What a result shows. Items go by their positions among `labels`, except where noted."""

    caption: Caption
    labels: Labels
    bands: list[Band]
    quantity: str  # what a width or an area stands for
    marked: Markers = Markers()  # by the drawing's positions
    named: tuple[int, ...] = ()  # the items that the finding names
    arcs: PairArcs | None = None  # by the drawing's positions
    corridors: tuple[DrawnCorridor, ...] = ()  # by the drawing's positions
    essential: np.ndarray | None = None  # the drawing's vertices that must be drawn; None for all
    may_zoom: bool = False  # whether a picture of a large map may show only the essential part
    remarks: tuple[str, ...] = ()  # the last facts of the caption
    are_loads: bool = True  # whether a page may say that an item carries its value


def entry_meaning(form: str, unit: str) -> str:
    """What an entry of the matrix means in this form, for a legend."""
    return {
        "raw": f"{unit} that a pair shares",
        "standardized": "how much a pair shares, from 0 (nothing) to 1 (all)",
        "conditional": f"share of one's {unit} that also pass the other",
    }[form]


def entry_heading(form: str, unit: str) -> str:
    """The heading of the values in a table of pairs u and v."""
    return {"raw": f"shared {unit}", "conditional": "share of v's that pass u"}.get(form, form)


def load_meaning(labels: Labels, unit: str) -> str:
    return f"{unit} on a link" if isinstance(labels, EdgeLabels) else f"{unit} through a vertex"


def _largest_other(values: np.ndarray, excluded: Any) -> tuple[int, ...]:
    """The position of the largest value apart from these, or nothing if none is above 0."""
    others = values.copy()
    others[excluded] = 0
    return tuple(largest(others, 1))


def are_adjacent(labels: Labels, pairs: np.ndarray) -> np.ndarray:
    """For the pairs [2, pair], whether an edge joins two vertices, or two edges share an end.

    A pair with the position -1 is not adjacent.
    """
    drawing, (u, v) = drawing_of(labels), np.r_[rows_of(labels), 0][pairs].astype(np.int64)
    ends = np.array([drawing.tails, drawing.heads], np.int64)
    if isinstance(labels, EdgeLabels):
        found = (ends[:, None, u] == ends[None, :, v]).any(axis=(0, 1))
    else:
        n = len(drawing.names)
        found = np.isin(u * n + v, ends * n + ends[::-1])
    return np.asarray(found & (pairs >= 0).all(axis=0))


def strongest_pair(entries: Entries, pairs: Pairs) -> str:
    if not pairs:
        return "no pair shares a path"
    description, value = entries.description, pairs[0][2]
    u, v = map(description.names.item, pairs[0][:2])
    if entries.measure == "conditional":
        return f"of the {description.unit} through {v}, {percent(value)} also pass {u}"
    is_raw = entries.measure == "raw"
    amount = description.share(value) if is_raw else f"{number(value)} of at most 1"
    return f"the strongest pair is {u} and {v}: {amount}"


def of_matrix(entries: Entries, pairs: Pairs) -> PlotData:
    description = entries.description
    caption = description.caption(entries.title(), strongest_pair(entries, pairs))
    band = Band(entries.betweenness.astype(float), colors.LOAD, "betweenness")
    quantity = f"{load_meaning(entries.labels, description.unit)} (betweenness)"
    return PlotData(caption, entries.labels, [band], quantity, named=pairs[0][:2] if pairs else ())


def of_pairs(entries: Entries, limit: int) -> PlotData:
    """The vertices' betweenness, with an arc for each of the strongest pairs."""
    ranked, rows = list(entries.ranking(limit + 1)), rows_of(entries.labels)
    pairs = ranked[:limit]
    ends = rows[np.array([pair[:2] for pair in pairs], int).reshape(-1, 2)]
    essential = ends if pairs else rows[entries.busiest(MAX_ALL_NAMED)]
    meaning = entry_meaning(entries.measure, entries.description.unit)
    if entries.has_arcs:
        meaning, ends = f"{meaning}, to which it points", ends[:, ::-1]
    is_cut = len(ranked) > limit or entries.has_top_pairs
    values = np.array([pair[2] for pair in pairs])
    return of_matrix(entries, ranked)._replace(
        arcs=PairArcs(ends, values, meaning, np.full(len(pairs), entries.has_arcs)),
        essential=np.unique(rows if len(rows) <= 2 * MAX_ALL_NAMED else essential),
        remarks=(f"only the strongest {count(len(pairs), 'pairs')} drawn",) if is_cut else (),
    )


def of_corridors(
    caption: Caption, labels: EdgeLabels, stretches: list[Stretch], names: list[str]
) -> PlotData:
    """Each corridor gets the least used of the colours that none which it touches has."""
    description, drawing, drawn = Description(labels), drawing_of(labels), []
    uses, colors_at = Counter[str](), defaultdict[int, set[str]](set)
    for (u, v, load, travel, edges), name in zip(stretches, names, strict=True):
        edges = rows_of(labels)[edges]
        vertices = {*drawing.tails[edges].tolist(), *drawing.heads[edges].tolist()}
        touched = set[str]().union(*(colors_at[vertex] for vertex in vertices))
        color = min(colors.CORRIDORS, key=lambda color: (color in touched, uses[color]))
        uses[color] += 1
        for vertex in vertices:
            colors_at[vertex].add(color)
        amounts = f"{description.length(travel / load)}, {description.amount(load)}"
        drawn.append(DrawnCorridor(name, amounts, load, color, np.array([u, v]), edges))
    quantity = f"{description.unit} that run a whole corridor"
    return with_corridors(PlotData(caption, labels, [], quantity), tuple(drawn))


def with_corridors(data: PlotData, corridors: tuple[DrawnCorridor, ...]) -> PlotData:
    """The data with these corridors, whose loads are its one band."""
    drawing = drawing_of(data.labels)
    loads = np.zeros(len(drawing.tails))
    for corridor in corridors:
        loads[corridor.edges] = corridor.load
    band = Band(loads[rows_of(data.labels)], colors.LOAD, "load")
    essential = np.union1d(drawing.tails[loads > 0], drawing.heads[loads > 0])
    return data._replace(bands=[band], corridors=corridors, essential=essential)


def _flow_bands(upstream: np.ndarray, downstream: np.ndarray) -> list[Band]:
    return [
        Band(upstream, colors.UPSTREAM, "upstream"),
        Band(downstream, colors.DOWNSTREAM, "downstream"),
    ]


def of_column(entries: Entries, chosen: int) -> PlotData:
    """What each edge shares with the chosen one."""
    description, load = entries.description, float(entries.betweenness[chosen])
    shared = entries.block(slice(None), slice(chosen, chosen + 1))[:, 0].astype(float)
    quantity, write = {
        "raw": (f"{description.unit} shared with the selected link", description.amount),
        "standardized": ("how much a link shares with the selected one, from 0 to 1", number),
        "conditional": (f"share of the selected link's {description.unit}", percent),
    }[entries.measure]
    is_busiest = load > 0 and load == entries.betweenness.max()
    verb = "is the busiest link, with" if is_busiest else "carries"
    finding, best = f"it {verb} {description.share(load)}", _largest_other(shared, chosen)
    for i in best:
        finding += f"; {description.names.item(i)} shares most, {write(shared[i])}"
    title = f"{entries.form_name()} with {description.names.item(chosen)}"
    marked = Markers(edges=rows_of(entries.labels)[[chosen]], meaning="selected")
    bands = [Band(shared, colors.SHARED, "shared")]
    for shares in upstream_shares(entries, np.array([chosen])):
        upstream = shared * shares
        upstream[chosen] = shared[chosen]
        bands = _flow_bands(upstream, shared - upstream)
    caption = description.caption(title, finding)
    return PlotData(caption, entries.labels, bands, quantity, marked, best)


def of_values(
    values: np.ndarray, labels: Labels, title: str, highlight: Highlight, style: ValueStyle
) -> PlotData:
    description, finding = Description(labels), style.finding
    best = () if finding else _largest_other(values, highlight.positions)
    for i in best:
        amount = number(values[i]) if style.is_ratio else description.amount(values[i])
        other = " other" if highlight.positions else ""
        finding = f"the largest{other} is at {description.names.item(i)}: {amount}"
    caption = description.caption(title, finding)
    color = colors.SHARED if style.kind == "shared" else colors.LOAD
    bands = [Band(values.clip(0), color, style.kind)]
    if style.kind == "change":
        bands = _change_bands(values)
    elif (values < 0).any():
        caption = caption.adding("values below 0 are not drawn")
    rows = rows_of(labels)[highlight.positions]
    vertices, edges = (NOTHING, rows) if isinstance(labels, EdgeLabels) else (rows, NOTHING)
    marked = Markers(vertices, edges, highlight.meaning)
    quantity = style.quantity or load_meaning(labels, description.unit)
    return PlotData(caption, labels, bands, quantity, marked, best, are_loads=False)


def of_flows(data: FlowData, of_edges: bool) -> PlotData:
    labels, loads, own = data.items(of_edges)
    description, members = Description(labels, data.sample_size), data.members
    quantity, finding = load_meaning(labels, description.unit), data.amount()
    facts = [f"{description.amount(data.unrouted)} have no path"] if data.unrouted else []
    if not members.size:
        busiest = largest(loads[0], 1)
        for i in busiest:
            kind = "link" if of_edges else "vertex"
            share = description.share(loads[0, i], None if data.sample_size else data.total)
            finding = f"the busiest {kind} is {description.names.item(i)}: {share}"
        caption = description.caption(f"load of {data.title()}", finding).adding(*facts)
        bands = [Band(loads[0], colors.LOAD, "load")]
        return PlotData(caption, labels, bands, quantity, named=(*busiest,))

    bands = [Band(loads[0], colors.SHARED, "load")]
    if data.has_upstream:
        upstream = loads[1].copy()
        upstream[own] = loads[0, own]  # so that the bands add up to the loads
        bands = _flow_bands(upstream, loads[2])
    best = _largest_other(loads[0], own)
    for i in best:
        share = percent(loads[0, i] / data.total)
        finding += f"; {share} of them also pass {description.names.item(i)}"
    caption = description.caption(data.title(), finding).adding(*facts)
    marked = Markers(members.vertices, members.edges, "selected")
    return PlotData(caption, labels, bands, f"selected {quantity}", marked, best)


def _change_bands(changes: np.ndarray) -> list[Band]:
    return [
        Band(abs(changes.clip(max=0)), colors.LOSES, "loses"),
        Band(changes.clip(0), colors.GAINS, "gains"),
    ]


def of_changes(data: FlowData, harm: str, of_edges: bool) -> PlotData:
    labels, (changes,), _ = data.items(of_edges)
    description, best = Description(labels, data.sample_size), largest(changes, 1)
    for i in best:
        harm += f"; {description.names.item(i)} gains most, {description.amount(changes[i])}"
    bands = _change_bands(changes)
    caption = description.caption(f"change in load on closing {data.member_names()}", harm)
    if len(data.members.vertices):
        left_out = f"{description.unit} that start or end at a closed vertex are left out"
        caption = caption.adding(left_out)
    marked = Markers(data.members.vertices, data.members.edges, "closed")
    quantity = f"change in the {load_meaning(labels, description.unit)}"
    return PlotData(caption, labels, bands, quantity, marked, (*best,))
