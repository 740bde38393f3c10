"""What a result's page shows, as the plain data that it is made from."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from ..._utils import checks
from ..._utils.messages import option, warn
from ..._utils.series import text_of
from ...adapters.labels import EdgeLabels, Labels
from ...engine.ranking import largest
from ...spatial import geometry
from ...spatial.places import Places
from ...views import explorer
from ...views.chart import capitalized
from ...views.explorer import Listing, Page, PageText, Partners, Tiles, TopPairs
from ...views.scene import Frame, Scene
from ..description import Description
from ..entries import Entries, Routing
from ..flow_data import FlowData
from ..names import Names, drawing_of, rows_of, spread_over_drawing
from . import partners, plot_data
from .charts import PlotOptions, place
from .plot_data import Pairs, PlotData

_FORMS = ("raw", "standardized", "conditional")
_TOP_PAIRS = 200
_SPARE_PAIRS = 20_000  # further ones are ranked, to fill the list when adjacent pairs are hidden
_MAX_FLOW_ROWS = 2048
_ADDRESS = re.compile(r"(https?://[\w.-]+(?::\d+)?)/\S*", re.ASCII)
_NEEDS_REFERER = r"https?://(\w\.)?tile\.(openstreetmap|osm)\.org"
_BASE_MAP = "Esri.WorldGrayCanvas"  # it needs no key and no Referer


def build(
    data: PlotData,
    options: PlotOptions,
    shared: Partners | None = None,
    listing: Listing | None = None,
) -> Page:
    """The page of the data. With `shared`, a click on an item shows its partners."""
    checks.optional("bokeh", "explore")
    labels, places = data.labels, drawing_of(data.labels).places
    whole = data._replace(essential=None)  # one can zoom in on a page, so it leaves nothing out
    chart, description = place(whole, options).chart, Description(labels)
    own_places = places if options.pos is None else None
    base = None if options.tiles is None else check_tiles(options.tiles, own_places)
    if base is not None and places is not None:
        chart = chart._replace(scene=_in_degrees(chart.scene, places))
    text = PageText(
        **_names(labels),
        unit=description.unit,
        total=description.total if shared is not None else None,
        meanings={form: plot_data.entry_meaning(form, description.unit) for form in _FORMS},
        columns={form: plot_data.entry_heading(form, description.unit) for form in _FORMS},
        are_loads=data.are_loads,
    )
    return explorer.page(chart.noting_directions(), text, shared, listing, options.top, base)


def _names(labels: Labels) -> dict[str, Any]:
    """The fields of `PageText` that name each of the drawing's vertices or edges."""
    names, rows = Names(labels), rows_of(labels).tolist()
    drawing, of_edges = names.drawing, isinstance(labels, EdgeLabels)
    everything = range(len(drawing.tails if of_edges else drawing.names))
    own = dict(zip(rows, range(len(rows)), strict=True))
    whole = names.edge if of_edges else names.vertex
    aliases: list[list[str]] = [[] for _ in everything]
    for alias, i in labels.aliases.items():
        aliases[rows[i]].append(text_of(alias))
    table = labels.table
    # Ids that mostly repeat are the keys of parallel edges, and name nothing.
    if table is not None and table.ids and 2 * len(set(table.ids)) > len(table.ids):
        items = labels.table_positions()[table.places]
        for i, row in zip(items.tolist(), table.rows.tolist(), strict=True):
            if i >= 0:
                aliases[rows[i]].append(text_of(table.ids[row]))
    return {
        "names": [names.item(own[row]) if row in own else whole(row) for row in everything],
        "ids": [names.id(own[row]) if row in own else names.plain(row) for row in everything],
        "aliases": [", ".join(dict.fromkeys(some)) for some in aliases],
        "vertex_labels": list(map(names.vertex_label, range(len(drawing.names)))),
        "streets": list(map(names.street, everything)) if of_edges and drawing.streets else None,
    }


def of_matrix(entries: Entries, options: PlotOptions) -> Page:
    checks.optional("bokeh", "explore")
    loads = spread_over_drawing(entries.betweenness, entries.labels, 0.0)
    shared = partners.strongest(partners.rows_of_matrix(entries), loads, int((loads > 0).sum()))
    count = max(_TOP_PAIRS, options.top or 0)
    forms = {form: replace(entries, measure=form) for form in _FORMS}
    ranked = {form: list(own.ranking(count + _SPARE_PAIRS)) for form, own in forms.items()}
    top = {form: _top_pairs(forms[form], ranked[form], count, False) for form in _FORMS}
    apart = None
    if entries.labels.drawing is not None and not entries.has_top_pairs:  # or pairs are missing
        apart = {form: _top_pairs(forms[form], ranked[form], count, True) for form in _FORMS}
    shared = shared._replace(top=top, apart=apart, form=entries.measure)
    return build(plot_data.of_matrix(forms["raw"], ranked["raw"]), options, shared)


def _top_pairs(entries: Entries, ranked: Pairs, count: int, hides_adjacent: bool) -> TopPairs:
    rows, is_cut = rows_of(entries.labels), len(ranked) == count + _SPARE_PAIRS
    finding = plot_data.strongest_pair(entries, ranked)
    if hides_adjacent and ranked:
        ends = np.array([pair[:2] for pair in ranked]).T
        finding = f"all the {'strongest ' * is_cut}pairs are adjacent"
        ranked = list(compress(ranked, ~plot_data.are_adjacent(entries.labels, ends)))
        if ranked:
            finding = f"without adjacent pairs, {plot_data.strongest_pair(entries, ranked)}"
    pairs = [(int(rows[u]), int(rows[v]), value) for u, v, value in ranked[:count]]
    has_more = is_cut or len(ranked) > count or entries.has_top_pairs
    return TopPairs(pairs, capitalized(finding), has_more)


def of_flows(flows: FlowData, of_edges: bool, options: PlotOptions) -> Page:
    checks.optional("bokeh", "explore")
    data, shared, facts = plot_data.of_flows(flows, of_edges), None, []
    if not of_edges and flows.graph.turns is not None:
        facts.append("with turns, only a page of edges has partners")
    elif flows.graph.mix is not None and not flows.members.size:
        facts.append("with a mix of routes, only the page of the matrix has partners")
    elif not flows.members.size:
        loads = data.bands[0].values
        busy = np.sort(np.array(largest(loads, _MAX_FLOW_ROWS), np.int32))
        routing = Routing(flows.graph, flows.traffic, flows.scale, flows.n_jobs)
        rows = partners.computed_rows(routing, busy, of_edges)
        shared = partners.strongest(rows, loads, len(busy))
        if len(busy) < np.count_nonzero(loads):
            facts.append(f"only the {len(busy):,} busiest show their partners on a click")
    return build(data._replace(caption=data.caption.adding(*facts)), options, shared)


def check_tiles(tiles: Any, places: Places | None) -> Tiles:
    """The base map that a URL or a provider's name stands for, if the network can lie on one."""
    if places is None or not (places.geographic or places.crs is not None):
        raise ValueError("a base map needs longitudes and latitudes, or positions with a CRS")
    if not isinstance(tiles, str):
        raise TypeError(f"tiles must be a URL or a provider's name, not {type(tiles).__name__}")
    url, credit, deepest = (tiles, "", 19) if "/" in tiles else _provider(tiles)
    # These placeholders choose one of several equal servers, and tiles of double resolution.
    url = url.replace("{s}", "a").replace("{r}", "")
    counts_north, url = "{-y}" in url, url.replace("{-y}", "{y}")
    found = _ADDRESS.fullmatch(url)
    if found is None or not all(f"{{{axis}}}" in url.lower() for axis in "xyz"):
        raise ValueError(
            f"tiles must be a URL such as http://host/{{z}}/{{x}}/{{y}}.png, not {tiles!r}"
        )
    if unknown := re.search(r"(?i)\{(?![xyz]\})[^{}]*\}", url):
        raise ValueError(f"the URL of the tiles has the placeholder {unknown[0]}; fill it in")
    if re.fullmatch(_NEEDS_REFERER, found[1]):
        warn(
            "OpenStreetMap's server refuses tiles to a page that is opened from a file, which "
            f"sends no Referer; put the page on a web server, or give {option('tiles', _BASE_MAP)}"
        )
    return Tiles(url, found[1], credit, deepest, counts_north)


def _provider(name: str) -> tuple[str, str, int]:
    from xyzservices import providers  # it comes with Bokeh

    try:
        provider = providers.query_name(name)
    except ValueError:
        raise ValueError(
            f"no provider of tiles is called {name!r}; give one such as {_BASE_MAP}, "
            "or a URL with {z}, {x} and {y}"
        ) from None
    if provider.requires_token():
        raise ValueError(f"the tiles of {name} need a key; give their URL, with the key in it")
    # xyzservices cannot fill in {-y}, and marks some such providers with `tms` instead.
    row = "{-y}" if "{-y}" in provider.url or provider.get("tms") else "{y}"
    url = provider(url=provider.url.replace("{-y}", "{y}")).build_url(y=row)
    return url, provider.attribution, provider.get("max_zoom", 19)


def _in_degrees(scene: Scene, places: Places) -> Scene:
    if scene.frame is Frame.GLOBE and geometry.is_wgs84(places.crs):
        return scene
    moved = geometry.moved(np.concatenate([scene.points, *scene.lines]), places.crs, 4326)
    points, *lines = np.split(moved, np.cumsum([len(scene.points), *map(len, scene.lines)])[:-1])
    return scene._replace(points=points, lines=lines, frame=Frame.GLOBE)
