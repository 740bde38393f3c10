"""The explorer: one web page with its data, its script and Bokeh's, so that it works offline.

Bokeh draws, pans and zooms. Names reach the page only as JSON, and the scripts show them as text.
"""

from __future__ import annotations

import base64
import html
import json
import re
import zlib
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from ..._utils.atomic import replacing
from .. import colors
from ..chart import Chart, capitalized
from ..scene import Frame

_SCRIPTS = ("data", "views", "listing", "picture", "labels", "legend", "sharing", "page")
_EARTH = 6_378_137  # metres, as Web Mercator has its radius


class PageText(NamedTuple):
    """A page's names and headings. The lists have an entry for each item that can be clicked."""

    names: list[str]
    ids: list[str]  # as the graph has them
    aliases: list[str]  # further ids, as from a table
    vertex_labels: list[str]  # also on a page of edges; "" for a vertex that gets no label
    streets: list[str] | None
    unit: str
    total: float | None
    meanings: dict[str, str]  # of a pair's value, by form
    columns: dict[str, str]  # the heading of a table's values, by form
    are_loads: bool  # or else values of any kind


class TopPairs(NamedTuple):
    pairs: list[tuple[int, int, float]]
    finding: str
    has_more: bool  # whether there may be more pairs than these


class Partners(NamedTuple):
    """Item i shares values[k] with items[k], for k from starts[i] up to starts[i + 1]."""

    starts: np.ndarray
    items: np.ndarray
    values: np.ndarray
    upstream: np.ndarray | None  # the part of each value that meets the partner first
    totals: np.ndarray  # how many partners each has, kept or not
    sure: int | None  # so many of the strongest are kept, in every form; None if all are
    top: dict[str, TopPairs] | None = None  # by form
    apart: dict[str, TopPairs] | None = None  # the same without adjacent pairs
    form: str = "raw"


class Row(NamedTuple):
    """A pair or a corridor, as a page lists it."""

    items: list[int | str]  # each a position, or a name that stands for no vertex or edge
    values: list[float | None]  # None for one that is not finite
    texts: list[str]  # the values as they are shown
    words: str  # what the page says when the row is selected
    is_adjacent: bool = False
    has_arrow: bool = False


class Listing(NamedTuple):
    """A result's own table. Its rows are the chart's corridors, if it has any, and else pairs."""

    heading: str
    columns: list[str]
    rows: list[Row]


class Tiles(NamedTuple):
    url: str
    origin: str  # the one place that the page may fetch from
    credit: str
    deepest: int  # zoom level
    counts_north: bool  # whether the rows of tiles are numbered from the south


class Page:
    """A web page. `html` is its text, and a notebook shows it."""

    def __init__(self, text: str) -> None:
        self.html = text

    def saved(self, path: Any) -> Page:
        if path is not None:
            with replacing(path) as draft:
                draft.write_text(self.html, "utf-8")
        return self

    def __repr__(self) -> str:
        return f"<Page of {len(self.html) / 1e6:.1f} MB>"

    def _repr_html_(self) -> str:
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="co-betweenness explorer" '
            f'style="width:100%;height:720px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def page(
    chart: Chart,
    text: PageText,
    partners: Partners | None,
    listing: Listing | None,
    top: int | None,
    tiles: Tiles | None,
) -> Page:
    from . import figure

    scene, (title, finding, facts) = chart.scene, chart.caption
    is_globe, arrays = scene.frame is Frame.GLOBE, _Arrays()
    project = _web_mercator if is_globe else np.asarray
    groups = chart.groups
    data = {
        **text._asdict(),
        "ids": ["" if x == name else x for x, name in zip(text.ids, text.names, strict=True)],
        "title": capitalized(title),
        "finding": capitalized(finding),
        "facts": facts,
        "quantity": chart.quantity,
        "areEdges": chart.of_edges,
        "directed": scene.directed,
        "frame": scene.frame.name.lower(),
        "metres": scene.metres,
        "widest": scene.widest() * 4 / 3,  # in pixels
        "largestDisc": chart.largest_disc() * 4 / 3,
        "points": arrays.add(project(scene.points), "f8"),
        "ends": arrays.add(scene.ends, "u4"),
        "bends": arrays.add(project(np.concatenate([np.empty((0, 2)), *scene.lines])), "f8"),
        "lineStarts": arrays.add(np.cumsum([0, *map(len, scene.lines)]), "u4"),
        "bands": [x._asdict() | {"values": arrays.add(x.values, "f8")} for x in chart.bands],
        "marked": {name: np.asarray(x).tolist() for name, x in chart.marked._asdict().items()},
        "named": chart.named.tolist(),
        "groups": groups and groups._asdict() | {"codes": arrays.add(groups.codes, "u4")},
        "partners": partners and _partners(partners, arrays),
        "listing": listing and listing._asdict() | {"rows": [x._asdict() for x in listing.rows]},
        "arrowMeaning": chart.arcs and chart.arcs.arrow_meaning,
        "corridors": [
            x._asdict() | {"ends": x.ends.tolist(), "edges": x.edges.tolist()}
            for x in chart.corridors
        ],
        "top": top,
        "credit": tiles and tiles.credit,
        "colors": {name: x for name, x in vars(colors).items() if name.isupper()},
        "figure": figure.as_json(tiles and (tiles.url, tiles.deepest, tiles.counts_north)),
    }
    folder = resources.files(__name__)
    parts = {
        "tiles": tiles.origin if tiles else "",
        "style": (folder / "page.css").read_text("utf-8"),
        "data": json.dumps(data).replace("<", "\\u003c"),  # no name can end the script
        "arrays": arrays.packed(),
        "library": figure.library(),
        "script": "\n".join((folder / f"{name}.js").read_text("utf-8") for name in _SCRIPTS),
    }
    template = (folder / "page.html").read_text("utf-8")
    return Page(re.sub(r"/\*(\w+)\*/", lambda found: parts[found[1]], template))


class _Arrays:
    """All the numbers, as one compressed block. data.js puts each array where it is named."""

    def __init__(self) -> None:
        self._block = bytearray()

    def add(self, array: np.ndarray, kind: str) -> dict[str, Any]:
        reference = {"array": kind, "start": len(self._block), "size": int(np.size(array))}
        self._block += np.asarray(array, f"<{kind}").tobytes()
        self._block += bytes(-len(self._block) % 8)
        return reference

    def packed(self) -> str:
        return base64.b64encode(zlib.compress(self._block, 3)).decode()


def _partners(partners: Partners, arrays: _Arrays) -> dict[str, Any]:
    kinds = {"starts": "u4", "items": "u4", "values": "f8", "upstream": "f8", "totals": "u4"}
    return {
        name: arrays.add(x, kinds[name]) if name in kinds and x is not None else x
        for name, x in partners._asdict().items()
    }


def _web_mercator(degrees: np.ndarray) -> np.ndarray:
    longitudes, latitudes = np.radians(degrees.clip([-180, -85], [180, 85])).T
    return np.column_stack([_EARTH * longitudes, _EARTH * np.arcsinh(np.tan(latitudes))])
