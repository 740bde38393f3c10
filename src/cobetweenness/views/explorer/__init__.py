"""The explorer: one web page with its data, its script and Bokeh's, so that it works offline.

Bokeh draws, pans and zooms. Names reach the page only as JSON, and page.js shows them as text.
"""

from __future__ import annotations

import base64
import html
import json
import re
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from ...atomic import replacing
from ..scene import Band, Scene, shifted


class Items(NamedTuple):
    """The vertices or edges that can be clicked."""

    names: list[str]
    are_edges: bool
    rows: np.ndarray  # their positions in the scene
    loads: np.ndarray
    bands: list[Band]
    marked: np.ndarray


class Partners(NamedTuple):
    """Item i shares values[k] with items[k], for k from starts[i] up to starts[i + 1]."""

    starts: np.ndarray
    items: np.ndarray
    values: np.ndarray
    totals: np.ndarray  # how many partners each has, kept or not
    sure: int | None  # so many of the strongest are kept, in every form; None if all are
    top: dict[str, list[tuple[int, int, float]]] | None = None  # the top pairs, by form
    form: str = "raw"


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
            f'style="width:100%;height:640px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def page(
    title: str, remarks: list[str], scene: Scene, items: Items, partners: Partners | None
) -> Page:
    from . import figure

    lines = _side_by_side(scene) if scene.directed and items.are_edges else scene.lines
    data = {
        "title": title[0].upper() + title[1:],
        "remarks": remarks + [f"{remark}." for remark in scene.remarks],
        "aspect": scene.aspect,
        "points": _packed(scene.points, "f8"),
        "bends": _packed(np.concatenate([np.empty((0, 2)), *lines]), "f8"),
        "lineStarts": _packed(np.cumsum([0, *map(len, lines)]), "u4"),
        "names": items.names,
        "areEdges": items.are_edges,
        "rows": _packed(items.rows, "u4"),
        "loads": _packed(items.loads, "f8"),
        "bands": [band._asdict() | {"values": _packed(band.values, "f8")} for band in items.bands],
        "marked": items.marked.tolist(),
        "partners": partners and _partners(partners),
        "figure": figure.as_json(scene),
    }
    folder = resources.files(__name__)
    parts = {
        "style": (folder / "page.css").read_text("utf-8"),
        "data": json.dumps(data).replace("<", "\\u003c"),  # no name can end the script
        "library": figure.library(),
        "picture": (folder / "picture.js").read_text("utf-8"),
        "script": (folder / "page.js").read_text("utf-8"),
    }
    template = (folder / "page.html").read_text("utf-8")
    return Page(re.sub(r"/\*(\w+)\*/", lambda found: parts[found[1]], template))


def _partners(partners: Partners) -> dict[str, Any]:
    kinds = {"starts": "u4", "items": "u4", "values": "f8", "totals": "u4"}
    fields = partners._asdict()
    return fields | {name: _packed(fields[name], kind) for name, kind in kinds.items()}


def _packed(array: np.ndarray, kind: str) -> str:
    return base64.b64encode(np.asarray(array, f"<{kind}").tobytes()).decode()


def _side_by_side(scene: Scene) -> list[np.ndarray]:
    """So that each direction of a street can be clicked."""
    spans = scene.points[scene.ends[:, 1]] - scene.points[scene.ends[:, 0]]
    lengths = np.hypot(*(spans * [1, scene.aspect]).T)
    gap = 0.03 * float(np.median(lengths)) if len(lengths) else 0
    return shifted(scene.lines, np.minimum(gap, 0.1 * lengths), scene.aspect)
