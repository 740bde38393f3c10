"""What a result's page shows, as the plain data that it is made from."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..._utils import checks
from ..._utils.series import text_of
from ...adapters.labels import EdgeLabels, Labels
from ...engine.ranking import largest
from ...spatial import geometry
from ...spatial.places import Places
from ...views import explorer
from ...views.chart import capitalized
from ...views.explorer import Page, PageText, Partners, Tiles
from ...views.scene import Frame, Scene
from ..description import Description
from ..entries import Entries, Routing
from ..flow_data import FlowData
from ..names import Names, drawing_of, rows_of
from . import partners
from . import plot_data as showings
from .charts import PlotOptions, place
from .plot_data import PlotData

_FORMS = ("raw", "standardized", "conditional")
_TOP_PAIRS = 200
_MAX_FLOW_ROWS = 2048
_ADDRESS = re.compile(r"(https?://[\w.-]+(?::\d+)?)/\S*", re.ASCII)


def of_values(
    shown: PlotData, look: PlotOptions, tiles: Any, shared: Partners | None = None
) -> Page:
    checks.optional("bokeh", "explore")
    labels, places = shown.labels, drawing_of(shown.labels).places
    chart, about = place(shown, look).chart, Description(labels)
    base = None if tiles is None else check_tiles(tiles, places if look.pos is None else None)
    if base is not None and places is not None:
        chart = chart._replace(scene=_in_degrees(chart.scene, places))
    meanings = {form: showings.meaning_of(form, about.unit) for form in _FORMS}
    columns = {form: showings.column_of(form, about.unit) for form in _FORMS}
    total = about.total if shared is not None else None
    words = PageText(
        **_names(labels), unit=about.unit, total=total, meanings=meanings, columns=columns
    )
    return explorer.page(chart.saying_sides(), words, shared, look.top, base)


def _names(labels: Labels) -> dict[str, Any]:
    """Of all the drawing's vertices or edges."""
    names, rows = Names(labels), rows_of(labels).tolist()
    drawing, of_edges = names.drawing, isinstance(labels, EdgeLabels)
    everything = range(len(drawing.tails if of_edges else drawing.names))
    own = dict(zip(rows, range(len(rows)), strict=True))
    whole = names.edge if of_edges else names.vertex
    aliases: list[list[str]] = [[] for _ in everything]
    for alias, i in labels.aliases.items():
        aliases[rows[i]].append(text_of(alias))
    table = labels.table
    if table is not None and table.ids and 2 * len(set(table.ids)) > len(table.ids):  # no keys
        items = labels.table_positions()[table.places]
        for i, row in zip(items.tolist(), table.rows.tolist(), strict=True):
            if i >= 0:
                aliases[rows[i]].append(text_of(table.ids[row]))
    return {
        "names": [names.item(own[row]) if row in own else whole(row) for row in everything],
        "ids": [names.id(own[row]) if row in own else names.plain(row) for row in everything],
        "aliases": [", ".join(dict.fromkeys(some)) for some in aliases],
        "tags": list(map(names.vertex_tag, range(len(drawing.names)))),
        "streets": list(map(names.street, everything)) if of_edges and drawing.streets else None,
    }


def of_matrix(entries: Entries, look: PlotOptions, tiles: Any) -> Page:
    checks.optional("bokeh", "explore")
    labels, rows = entries.labels, rows_of(entries.labels)
    drawing = drawing_of(labels)
    loads = np.zeros(len(drawing.tails if isinstance(labels, EdgeLabels) else drawing.names))
    loads[rows] = entries.betweenness
    shared = partners.strongest(partners.rows_of_matrix(entries), loads, int((loads > 0).sum()))
    count = max(_TOP_PAIRS, look.top or 0)
    forms, about = {form: replace(entries, measure=form) for form in _FORMS}, entries.about()
    ranked = {form: list(own.ranking(count + 1)) for form, own in forms.items()}
    top = {
        form: [(int(rows[u]), int(rows[v]), value) for u, v, value in pairs[:count]]
        for form, pairs in ranked.items()
    }
    findings = {x: capitalized(showings.strongest_pair(forms[x], about, ranked[x])) for x in _FORMS}
    has_more = len(ranked[entries.measure]) > count or entries.has_top_pairs
    shared = shared._replace(top=top, form=entries.measure, findings=findings, has_more=has_more)
    return of_values(showings.of_matrix(forms["raw"], ranked["raw"]), look, tiles, shared)


def of_flows(data: FlowData, of_edges: bool, look: PlotOptions, tiles: Any) -> Page:
    checks.optional("bokeh", "explore")
    shown, shared = showings.of_flows(data, of_edges), None
    if not of_edges and data.graph.turns is not None:
        remark = "with turns, only a page of edges has partners"
        shown = shown._replace(caption=shown.caption.adding(remark))
    elif not data.members.size:
        loads = shown.bands[0].values
        busy = np.sort(np.array(largest(loads, _MAX_FLOW_ROWS), np.int32))
        routing = Routing(data.graph, data.traffic, data.scale, data.n_jobs)
        rows = partners.computed_rows(routing, busy, of_edges)
        shared = partners.strongest(rows, loads, len(busy))
        if len(busy) < np.count_nonzero(loads):
            remark = f"only the {len(busy):,} busiest show their partners on a click"
            shown = shown._replace(caption=shown.caption.adding(remark))
    return of_values(shown, look, tiles, shared)


def check_tiles(tiles: Any, places: Places | None) -> Tiles:
    if places is None or not (places.geographic or places.crs is not None):
        raise ValueError("a base map needs longitudes and latitudes, or positions with a CRS")
    if not isinstance(tiles, str):
        raise TypeError(f"tiles must be a URL or a provider's name, not {type(tiles).__name__}")
    url, credit, deepest = (tiles, "", 19) if "/" in tiles else _provider(tiles)
    found = _ADDRESS.fullmatch(url)
    if found is None or not all(f"{{{axis}}}" in url.lower() for axis in "xyz"):
        raise ValueError(
            f"tiles must be a URL such as http://host/{{z}}/{{x}}/{{y}}.png, not {tiles!r}"
        )
    return Tiles(url, found[1], credit, deepest)


def _provider(name: str) -> tuple[str, str, int]:
    from xyzservices import providers  # it comes with Bokeh

    try:
        provider = providers.query_name(name)
    except ValueError:
        raise ValueError(
            f"no provider of tiles is called {name!r}; give one such as OpenStreetMap.Mapnik, "
            "or a URL with {z}, {x} and {y}"
        ) from None
    if provider.requires_token():
        raise ValueError(f"the tiles of {name} need a key; give their URL, with the key in it")
    return provider.build_url(), provider.attribution, provider.get("max_zoom", 19)


def _in_degrees(scene: Scene, places: Places) -> Scene:
    if scene.frame is Frame.GLOBE:
        return scene
    moved = geometry.moved(np.concatenate([scene.points, *scene.lines]), places.crs, 4326)
    points, *lines = np.split(moved, np.cumsum([len(scene.points), *map(len, scene.lines)])[:-1])
    return scene._replace(points=points, lines=lines, frame=Frame.GLOBE)
