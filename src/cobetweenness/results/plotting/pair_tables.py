"""What a pair table shows: arcs on its network, a dot plot, and the rows of its page."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._utils.formatting import count, number, percent
from ...adapters.labels import EdgeLabels
from ...views import colors
from ...views.chart import Band, DotPlot, PairArcs, Series
from ...views.explorer import Listing, Row
from ..names import drawing_of, rows_of
from ..pair_data import CLEAR_ORDER, COMPARED_WITH, SIGNIFICANT, PairData
from .charts import PlotOptions, vertex_groups
from .plot_data import PlotData, are_adjacent, entry_heading, entry_meaning, load_meaning

MAX_ARCS, MAX_DOTS, MAX_LISTED = 200, 30, 5000  # rows: on the network, in a dot plot, on a page
_ARROW = f"over {percent(CLEAR_ORDER)} meet them in this order"
_ORDERS = ["u_first", "other_u_first"]
# The columns that a page lists where the table has them, after the value.
_HEADINGS = {
    "value_low": "value from", "value_high": "value to", "distance": "distance",
    "u_first": "u first", "low": "low", "high": "high", "in_top": "in top",
    "expected": "expected", "p_value": "p", "other_value": "other graph",
    "other_u_first": "u first there",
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
    shares = dict.fromkeys(["u_first", "other_u_first", "in_top"], percent)
    write = {"distance": data.description.length, **shares}
    cells = data.columns[name]
    if name in _ORDERS:  # a pair that shares no path has no order
        cells = np.where(data.columns[name.replace("u_first", "value")] > 0, cells, np.nan)
    write_cell = write.get(name, number)
    return [write_cell(x) if math.isfinite(x) else "–" for x in cells[:limit].tolist()]


def _has_order(data: PairData) -> bool:
    return any((abs(data.columns[x] - 0.5) > 0).any() for x in _ORDERS if x in data.columns)


def _largest_change(data: PairData) -> str:
    changes = np.nan_to_num(abs(data.columns["change"]))
    if not changes.max(initial=0) > 1e-12:
        return "no pair that both graphs have changes its share"
    i = int(changes.argmax())
    (u,), (v,) = (data.names(end, slice(i, i + 1)) for end in (0, 1))
    first, second = (number(100 * data.columns[name][i]) for name in ("share", "other_share"))
    return f"the share of {u} and {v} changes most, from {first}% to {second}%"


def _plotted(data: PairData, limit: int) -> tuple[str, list[Series], tuple[str, float] | None]:
    """The dot plot's quantity, series and threshold. Two graphs are compared by their shares."""
    unit, provenance = data.description.unit, data.description.provenance
    quantity, ours, theirs = entry_meaning("raw", unit), "value in this graph", ""
    is_compared = "change" in data.columns
    if is_compared:
        quantity = f"percentage of a graph's {unit.removesuffix(' per pair')} that pass both"
        ours = (provenance and provenance.source) or "this graph"
        theirs = data.remarks["compare"].removeprefix(COMPARED_WITH)
        if ours == theirs:
            ours, theirs = f"{ours} (first)", f"{theirs} (second)"

    def scaled(values: Any) -> Any:
        return 100 * values / data.total if is_compared else values

    def column(name: str) -> np.ndarray:
        values = data.columns[name][:limit]
        return np.asarray(100 * values if name.endswith("share") else scaled(values))

    series = [
        Series(style, meaning, *map(column, names))
        for style, meaning, *names in [
            ("value", ours, "share" if is_compared else "value"),
            ("error", "interval of the estimate", "value_low", "value_high"),
            ("spread", "middle 90% of the runs with a changed graph", "low", "high"),
            ("expected", "mean in the graphs it is tested against", "expected"),
            ("other", theirs, "other_share"),
        ]
        if names[0] in data.columns
    ]
    if data.rivals is None:
        return quantity, series, None
    # This method ranks among 1 + runs values, as the p-value does.
    level = np.quantile(data.rivals, 1 - SIGNIFICANT, method="weibull")
    return quantity, series, ("95th percentile of those graphs' strongest pair", scaled(level))


def dot_plot(data: PairData, options: PlotOptions) -> DotPlot:
    limit = options.top or MAX_DOTS
    columns = {name: column[:limit] for name, column in data.columns.items()}
    quantity, series, threshold = _plotted(data, limit)
    signs = np.where(columns["u_first"] > CLEAR_ORDER, "then", "and").tolist()
    names = list(zip(data.names(0, slice(limit)), signs, data.names(1, slice(limit)), strict=True))
    shown = [name for name in ("distance", "in_top", "p_value") if name in columns]
    caption = data.caption()
    if "change" in columns and names:
        caption = caption._replace(finding=_largest_change(data))
        shown += _ORDERS * ("other_u_first" in columns and _has_order(data))
    if "p_value" in columns and names:
        p_values = data.columns["p_value"][~np.isnan(data.columns["p_value"])]
        passed = f"{(p_values <= SIGNIFICANT).sum() or 'none'} of {count(len(p_values), 'pairs')}"
        verdict = f"p ≤ {SIGNIFICANT} for {passed}"
        if data.rivals is not None and (least := 1 / (1 + len(data.rivals))) > SIGNIFICANT:
            verdict = f"with so few runs, the least possible p is {number(least)}"
        caption = caption._replace(finding=f"{caption.finding}; {verdict}")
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
        quantity,
        series,
        {_HEADINGS[name]: _texts(data, name, limit) for name in shown},
        groups,
        threshold,
    )


def listing(data: PairData) -> Listing:
    pairs, drawn = data.positions[:, :MAX_LISTED], rows_of(data.labels).tolist()
    has_arrow = data.columns["u_first"] > CLEAR_ORDER
    hidden = [] if _has_order(data) else _ORDERS
    shown = [x for x in ["value", *_HEADINGS] if x in data.columns and x not in hidden]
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
