"""What a page needs in order to lie on a base map."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ...spatial import geometry
from ...spatial.places import Places
from ...views.explorer import Tiles
from ...views.scene import Frame, Scene

_ADDRESS = re.compile(r"(https?://[\w.-]+(?::\d+)?)/\S*", re.ASCII)


def check(tiles: Any, places: Places | None) -> Tiles:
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


def in_degrees(scene: Scene, places: Places) -> Scene:
    if scene.frame is Frame.GLOBE:
        return scene
    moved = geometry.moved(np.concatenate([scene.points, *scene.lines]), places.crs, 4326)
    points, *lines = np.split(moved, np.cumsum([len(scene.points), *map(len, scene.lines)])[:-1])
    return scene._replace(points=points, lines=lines, frame=Frame.GLOBE)
