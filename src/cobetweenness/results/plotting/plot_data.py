"""What each kind of result shows on its network, before anything has a place."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._utils.formatting import number, percent
from ...adapters.labels import EdgeLabels, Labels
from ...engine.ranking import largest
from ...views import colors
from ...views.chart import NOTHING, Band, Caption, Markers
from ..description import Description
from ..entries import Entries
from ..flow_data import FlowData
from ..names import rows_of
from .partners import upstream_shares

Pairs = list[tuple[int, int, float]]


class Highlight(NamedTuple):
    """Items that a picture points out, and the key's word for them."""

    positions: list[int]
    meaning: str


class ValueStyle(NamedTuple):
    """What a picture says of some values, where they are no plain loads."""

    quantity: str = ""
    kind: str = "load"  # or "shared" or "change", which have colours of their own
    is_ratio: bool = False
    finding: str = ""


class PlotData(NamedTuple):
    caption: Caption
    labels: Labels
    bands: list[Band]  # by the labels' positions
    quantity: str
    marked: Markers = Markers()  # by the drawing's positions
    named: tuple[int, ...] = ()  # the items that the finding names


def meaning_of(form: str, unit: str) -> str:
    """Of an entry of the matrix."""
    return {
        "raw": f"{unit} that a pair shares",
        "standardized": "how much a pair shares, from 0 (nothing) to 1 (all)",
        "conditional": f"share of one's {unit} that also pass the other",
    }[form]


def column_of(form: str, unit: str) -> str:
    """Likewise, over a table of pairs u and v."""
    return {"raw": f"shared {unit}", "conditional": "share of v's that pass u"}.get(form, form)


def load_of(labels: Labels, unit: str) -> str:
    return f"{unit} on a link" if isinstance(labels, EdgeLabels) else f"{unit} through a vertex"


def strongest_pair(entries: Entries, about: Description, pairs: Pairs) -> str:
    if not pairs:
        return "no pair shares a path"
    u, v, value = about.names.item(pairs[0][0]), about.names.item(pairs[0][1]), pairs[0][2]
    if entries.measure == "conditional":
        return f"of the {about.unit} through {v}, {percent(value)} also pass {u}"
    amount = about.share(value) if entries.measure == "raw" else f"{number(value)} of at most 1"
    return f"the strongest pair is {u} and {v}: {amount}"


def of_matrix(entries: Entries, pairs: Pairs) -> PlotData:
    about = entries.about()
    caption = about.caption(entries.title(), strongest_pair(entries, about, pairs))
    band = Band(entries.betweenness.astype(float), colors.LOAD, "betweenness")
    quantity = f"{load_of(entries.labels, about.unit)} (betweenness)"
    return PlotData(caption, entries.labels, [band], quantity, named=pairs[0][:2] if pairs else ())


def _sides(upstream: np.ndarray, downstream: np.ndarray) -> list[Band]:
    return [
        Band(upstream, colors.UPSTREAM, "upstream"),
        Band(downstream, colors.DOWNSTREAM, "downstream"),
    ]


def of_column(entries: Entries, chosen: int) -> PlotData:
    """What the other edges share with one."""
    about, load = entries.about(), float(entries.betweenness[chosen])
    shared = entries.block(slice(None), slice(chosen, chosen + 1))[:, 0].astype(float)
    quantity, write = {
        "raw": (f"{about.unit} shared with the selected link", about.amount),
        "standardized": ("how much a link shares with the selected one, from 0 to 1", number),
        "conditional": (f"share of the selected link's {about.unit}", percent),
    }[entries.measure]
    is_busiest = load > 0 and load == entries.betweenness.max()
    finding = f"it {'is the busiest link, with' if is_busiest else 'carries'} {about.share(load)}"
    best = largest(np.where(np.arange(len(shared)) == chosen, 0, shared), 1)
    for i in best:
        finding += f"; {about.names.item(i)} shares most, {write(shared[i])}"
    title = f"{entries.form_name()} with {about.names.item(chosen)}"
    marked = Markers(edges=rows_of(entries.labels)[[chosen]], meaning="selected")
    bands = [Band(shared, colors.SHARED, "shared")]
    for shares in upstream_shares(entries, np.array([chosen])):
        upstream = shared * shares
        upstream[chosen] = shared[chosen]
        bands = _sides(upstream, shared - upstream)
    return PlotData(
        about.caption(title, finding), entries.labels, bands, quantity, marked, (*best,)
    )


def of_values(
    values: np.ndarray, labels: Labels, title: str, marks: Highlight, meaning: ValueStyle
) -> PlotData:
    about, finding, others = Description(labels), meaning.finding, values.copy()
    others[marks.positions] = 0
    best = [] if finding else largest(others, 1)
    for i in best:
        amount = number(values[i]) if meaning.is_ratio else about.amount(values[i])
        other = " other" if marks.positions else ""
        finding = f"the largest{other} is at {about.names.item(i)}: {amount}"
    caption = about.caption(title, finding)
    color = colors.SHARED if meaning.kind == "shared" else colors.LOAD
    bands = [Band(values.clip(0), color, meaning.kind)]
    if meaning.kind == "change":
        bands = bands_of_changes(values)
    elif (values < 0).any():
        caption = caption.adding("values below 0 are not drawn")
    rows, of_edges = rows_of(labels)[marks.positions], isinstance(labels, EdgeLabels)
    marked = Markers(NOTHING if of_edges else rows, rows if of_edges else NOTHING, marks.meaning)
    quantity = meaning.quantity or load_of(labels, about.unit)
    return PlotData(caption, labels, bands, quantity, marked, (*best,))


def _items(data: FlowData, of_edges: bool) -> tuple[Labels, np.ndarray, np.ndarray]:
    """Their labels, their loads and the members among them."""
    if of_edges:
        return data.labels, data.loads.edges, data.members.edges
    return data.labels.vertices, data.loads.vertices, data.members.vertices


def of_flows(data: FlowData, of_edges: bool) -> PlotData:
    labels, loads, own = _items(data, of_edges)
    about, members = Description(labels, data.sample_size), data.members
    quantity, finding = load_of(labels, about.unit), data.amount()
    facts = [f"{about.amount(data.unrouted)} have no path"] if data.unrouted else []
    if not members.size:
        busiest = largest(loads[0], 1)
        for i in busiest:
            kind = "link" if of_edges else "vertex"
            share = about.share(loads[0, i], None if data.sample_size else data.total)
            finding = f"the busiest {kind} is {about.names.item(i)}: {share}"
        caption = about.caption(f"load of {data.title()}", finding).adding(*facts)
        bands = [Band(loads[0], colors.LOAD, "load")]
        return PlotData(caption, labels, bands, quantity, named=(*busiest,))

    bands = [Band(loads[0], colors.SHARED, "load")]
    if data.has_sides:
        upstream = loads[1].copy()
        upstream[own] = loads[0, own]  # so that the bands add up to the loads
        bands = _sides(upstream, loads[2])
    others = loads[0].copy()
    others[own] = 0
    best = largest(others, 1)
    for i in best:
        finding += f"; {percent(others[i] / data.total)} of them also pass {about.names.item(i)}"
    caption = about.caption(data.title(), finding).adding(*facts)
    marked = Markers(members.vertices, members.edges, "selected")
    return PlotData(caption, labels, bands, f"selected {quantity}", marked, (*best,))


def bands_of_changes(changes: np.ndarray) -> list[Band]:
    return [
        Band(abs(changes.clip(max=0)), colors.LOSES, "loses"),
        Band(changes.clip(0), colors.GAINS, "gains"),
    ]


def of_changes(data: FlowData, harm: str, of_edges: bool) -> PlotData:
    labels, (changes,), _ = _items(data, of_edges)
    about, best = Description(labels, data.sample_size), largest(changes, 1)
    for i in best:
        harm += f"; {about.names.item(i)} gains most, {about.amount(changes[i])}"
    bands = bands_of_changes(changes)
    caption = about.caption(f"change in load on closing {data.member_names()}", harm)
    if len(data.members.vertices):
        caption = caption.adding(f"{about.unit} that start or end at a closed vertex are left out")
    marked = Markers(data.members.vertices, data.members.edges, "closed")
    quantity = f"change in the {load_of(labels, about.unit)}"
    return PlotData(caption, labels, bands, quantity, marked, (*best,))
