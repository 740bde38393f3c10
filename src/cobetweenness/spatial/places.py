"""Finding the positions of a graph's vertices in their attributes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..engine.inputs import Floats
from . import geometry

_LONGITUDES = ("lon", "lng", "long", "longitude")
_LATITUDES = ("lat", "latitude")
_XS, _YS = ("x", "x_coord"), ("y", "y_coord")
_PAIR_NAMES = (
    "pos",
    "position",
    "viz",
    "graphics",
)  # of NetworkX, Cytoscape, GEXF and GML
_ALL_NAMES = {*_LONGITUDES, *_XS, *_PAIR_NAMES}
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"


class Places(NamedTuple):
    points: Floats  # [vertex, 2]; NaN for a vertex that has none
    geographic: bool  # longitude and latitude
    is_guess: bool = False  # `geographic` was guessed from the values alone
    crs: Any = None  # as the graph names it
    is_layout: bool = False  # the points come from a layout algorithm, not from a map


def find(
    keys: Iterable[Any], column: Callable[[Any], Sequence[Any]], crs: Any = None
) -> Places | None:
    """The positions in the attributes: longitude and latitude, or else x and y, or else `pos`.

    With a projected CRS, x and y come first.
    """
    known = {key.lower(): key for key in keys if isinstance(key, str)}
    if _ALL_NAMES.isdisjoint(known):
        return None
    axes = [(_LONGITUDES, _LATITUDES), (_XS, _YS)]
    if crs is not None and not geometry.is_geographic(crs):  # the edges' lines are in x and y
        axes.reverse()
    for xs, ys in axes:
        names = [next((known[name] for name in axis if name in known), None) for axis in (xs, ys)]
        if None not in names:
            points = _points(zip(*map(column, names), strict=True))
            if points is not None:
                places = located(points, crs, xs is _LONGITUDES)
                return _as_layout(places) if _looks_laid_out(points, known) else places
    for name in _PAIR_NAMES:
        if name in known and (points := _points(map(_pair, column(known[name])))) is not None:
            return _as_layout(located(points, crs))
    return None


def _looks_laid_out(points: Floats, keys: Iterable[str]) -> bool:
    """Whether it seems a layout: centred on (0, 0), or with the colours that Gephi saves."""
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    return bool((abs(low + high) < (high - low) / 2).all()) or {"r", "g", "b"} <= set(keys)


def _as_layout(places: Places) -> Places:
    return places._replace(is_layout=places.crs is None and not places.geographic)


def _pair(value: Any) -> Any:
    if isinstance(value, Mapping):
        return _pair(value["position"]) if "position" in value else (value.get("x"), value.get("y"))
    return re.findall(NUMBER, value) if isinstance(value, str) else value


def _point(pair: Any) -> tuple[float, float]:
    try:
        return float(pair[0]), float(pair[1])
    except (TypeError, ValueError, LookupError, OverflowError):
        return math.nan, math.nan


def _points(pairs: Iterable[Any]) -> Floats | None:
    """The pairs as an array; None if at least half are missing, or all are the same."""
    pairs = list(pairs)
    try:
        points = np.array(pairs, float).reshape(len(pairs), 2)
    except (TypeError, ValueError, OverflowError):
        points = np.array(list(map(_point, pairs))).reshape(-1, 2)
    points[~np.isfinite(points).all(axis=1)] = math.nan
    placed = points[~np.isnan(points[:, 0])]
    return points if 2 * len(placed) > len(points) and np.ptp(placed, axis=0).any() else None


def located(points: Floats, crs: Any, is_named: bool = False) -> Places:
    """Decide if points are degrees. Without a CRS they are, in a small patch far from (0, 0)."""
    placed = points[~np.isnan(points[:, 0])]
    if crs is not None and geometry.is_geographic(crs):  # around the Pacific, it runs on past 180°
        return Places(points, not (abs(placed) > [360, 90]).any(), crs=crs)
    if (abs(placed) > [180, 90]).any():
        return Places(points, False, crs=crs)
    if is_named or crs is not None:
        return Places(points, is_named, crs=None if is_named else crs)
    centre = abs(placed.mean(axis=0)).max()
    fits = centre > 3 and np.ptp(placed, axis=0).max() < centre / 4 and (placed % 1).any()
    return Places(points, bool(fits), bool(fits))


def find_in_dicts(data: Sequence[Mapping[Any, Any]], crs: Any = None) -> Places | None:
    sample = data[:: 1 + len(data) // 8]
    keys = {key: None for attributes in sample for key in attributes}
    return find(keys, lambda key: [attributes.get(key) for attributes in data], crs)
