"""What a pair table shows: arcs on its network, a dot plot, and the rows of its page."""

from __future__ import annotations

import math

import numpy as np

from ..._utils.formatting import count, number, percent
from ...adapters.labels import EdgeLabels
from ...views import colors
from ...views.chart import Band, DotPlot, PairArcs, Series
from ...views.explorer import Listing, Row
from ..names import drawing_of, rows_of
from ..pair_data import CLEAR_ORDER, PairData
from .charts import PlotOptions, vertex_groups
from .plot_data import PlotData, are_adjacent, entry_heading, entry_meaning, load_meaning

MAX_ARCS, MAX_DOTS, MAX_LISTED = 200, 30, 5000  # rows: on the network, in a dot plot, on a page
_SIGNIFICANT = 0.05
_ARROW = f"over {percent(CLEAR_ORDER)} meet them in this order"
# The columns that a page lists where the table has them, after the value.
_HEADINGS = {
    "value_low": "value from", "value_high": "value to", "distance": "distance",
    "u_first": "u first", "low": "low", "high": "high", "in_top": "in top",
    "expected": "expected", "p_value": "p", "other_value": "other graph",
}  # fmt: skip


def has_checks(data: PairData) -> bool:
    return not data.columns.keys().isdisjoint(["low", "value_low", "expected", "other_value"])


def _cut_remarks(data: PairData, limit: int) -> list[str]:
    return [f"only the first {count(limit, 'pairs')} shown"] * (len(data.columns["u"]) > limit)


def on_network(data: PairData, limit: int) -> PlotData:
    """The first pairs as arcs, and the betweenness of their vertices or edges."""
    labels, unit, drawing = data.labels, data.description.unit, drawing_of(data.labels)
    is_known = (data.positions[:, :limit] >= 0).all(axis=0)
    pairs = data.positions[:, :limit][:, is_known]
    columns = {name: column[:limit][is_known] for name, column in data.columns.items()}
    loads = np.full(len(labels), np.nan)
    loads[pairs] = columns["betweenness_u"], columns["betweenness_v"]
    ends, is_drawn = rows_of(labels)[pairs.T], columns["value"] > 0
    arcs = PairArcs(
        ends[is_drawn], columns["value"][is_drawn], entry_meaning("raw", unit),
        columns["u_first"][is_drawn] > CLEAR_ORDER, _ARROW,
    )  # fmt: skip
    if isinstance(labels, EdgeLabels):
        ends = np.r_[drawing.tails[ends], drawing.heads[ends]]
    remarks = _cut_remarks(data, limit)
    if not is_known.all():
        remarks.append(f"no arc for {count((~is_known).sum(), 'pairs')} that this graph lacks")
    return PlotData(
        data.caption(), labels, [Band(loads, colors.LOAD, "betweenness")],
        f"{load_meaning(labels, unit)} (betweenness), if it is in a pair",
        named=tuple(pairs[:, :1].ravel().tolist()), arcs=arcs, essential=np.unique(ends),
        may_zoom=True, remarks=tuple(remarks),
    )  # fmt: skip


def _texts(data: PairData, name: str, limit: int) -> list[str]:
    """The first cells of a column, as a reader would write them."""
    write = {"distance": data.description.length, "u_first": percent, "in_top": percent}
    cells = data.columns[name][:limit].tolist()
    return [write.get(name, number)(x) if math.isfinite(x) else "–" for x in cells]


def dot_plot(data: PairData, options: PlotOptions) -> DotPlot:
    limit = options.top or MAX_DOTS
    columns = {name: column[:limit] for name, column in data.columns.items()}
    series = [
        Series(style, meaning, *(columns[name] for name in names))
        for style, meaning, *names in [
            ("value", "value in this graph", "value"),
            ("error", "interval of the estimate", "value_low", "value_high"),
            ("spread", "middle 90% of the runs with a changed graph", "low", "high"),
            ("expected", "mean in the graphs it is tested against", "expected"),
            ("other", "value in the other graph", "other_value"),
        ]
        if names[0] in columns
    ]
    signs = np.where(columns["u_first"] > CLEAR_ORDER, "then", "and").tolist()
    names = list(zip(data.names(0, slice(limit)), signs, data.names(1, slice(limit)), strict=True))
    shown = [name for name in ("distance", "in_top", "p_value") if name in columns]
    caption = data.caption()
    if "p_value" in columns and names:
        p_values = data.columns["p_value"][~np.isnan(data.columns["p_value"])]
        passed = f"{(p_values <= _SIGNIFICANT).sum() or 'none'} of {count(len(p_values), 'pairs')}"
        caption = caption._replace(finding=f"{caption.finding}; p ≤ {_SIGNIFICANT} for {passed}")
    facts = [
        f'"then": {_ARROW}' * ("then" in signs),
        '"in top": the share of the runs in which a pair stays listed' * ("in_top" in columns),
        "p is against each graph's strongest pair" * ("p_value" in columns),
    ]
    groups = None if options.color is None else vertex_groups(options.color, data.labels)
    if groups and isinstance(data.labels, EdgeLabels):
        groups, facts = None, [*facts, "the groups of vertices show only on the network"]
    elif groups:
        codes = np.r_[groups.codes[rows_of(data.labels)], -1]
        groups = groups._replace(codes=codes[data.positions[:, :limit]])
    return DotPlot(
        caption.adding(*filter(None, facts), *_cut_remarks(data, limit)),
        names,
        entry_meaning("raw", data.description.unit),
        series,
        {_HEADINGS[name]: _texts(data, name, limit) for name in shown},
        groups,
    )


def listing(data: PairData) -> Listing:
    pairs, drawn = data.positions[:, :MAX_LISTED], rows_of(data.labels).tolist()
    has_arrow = data.columns["u_first"] > CLEAR_ORDER
    has_order = (data.columns["u_first"] > 0.5).any()
    shown = [
        x for x in ["value", *_HEADINGS] if x in data.columns and (has_order or x != "u_first")
    ]
    texts = [_texts(data, name, MAX_LISTED) for name in shown]
    names = [data.names(end, slice(MAX_LISTED)) for end in (0, 1)]
    is_adjacent, rows = are_adjacent(data.labels, pairs), []
    for i, pair in enumerate(pairs.T.tolist()):
        items = [drawn[x] if x >= 0 else names[end][i] for end, x in enumerate(pair)]
        values = [float(data.columns[name][i]) for name in shown]
        finite = [x if math.isfinite(x) else None for x in values]
        words = data.finding(i) if min(pair) >= 0 else "Only the other graph has this pair"
        cells = [column[i] for column in texts]
        rows.append(Row(items, finite, cells, words, bool(is_adjacent[i]), bool(has_arrow[i])))
    kind = "link" if isinstance(data.labels, EdgeLabels) else "vertex"
    headings = {"value": entry_heading("raw", data.description.unit), **_HEADINGS}
    return Listing("The pairs", [f"{kind} u", f"{kind} v", *(headings[x] for x in shown)], rows)
