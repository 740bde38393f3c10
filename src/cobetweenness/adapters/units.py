"""The unit of a graph's lengths, where something states it. It is "" everywhere else."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..spatial import geometry
from ..spatial.places import find_in_dicts
from ..tables.edge_table import EdgeTable

_SPELLINGS = {
    "m": r"m|met(re|er)s?",
    "km": r"kms?|kilomet(re|er)s?",
    "ft": r"ft|feet|(us survey )?foot",
    "mi": r"mi|miles?",
    "ms": r"ms|msec|milliseconds",
    "s": r"s|secs?|seconds",
    "min": r"mins?|minutes",
    "h": r"h|hrs?|hours",
}
_METRES = {"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}
_OF_DISTANCE = {"length", "len", "distance", "dist"}
_OF_TIME = {"time", "traveltime", "duration", "delay", "latency"}
_UNCLEAR_ALONE = {"m", "mi", "ms", "s", "sec", "min", "h", "hr", "foot", "mile"}
_OF_OSMNX = {"length": "m", "travel_time": "s"}
_DETOURS = 0.8, 1.5  # the range in which a usual edge's length lies, over that of a straight line


def _symbol(text: str) -> str:
    text = text.strip().lower()
    return next((unit for unit, form in _SPELLINGS.items() if re.fullmatch(form, text)), "")


def in_name(name: str) -> str:
    """The unit that a column's name states, as `km` and `length_m` do, but not `toll_per_km`."""
    words = re.split(r"[\s_.()\[\]-]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    *before, last = [word for word in words if word and word != "in"] or [""]
    unit = _symbol(last)
    if not before:
        return "" if last in _UNCLEAR_ALONE else unit
    return unit if before[-1] in (_OF_DISTANCE if unit in _METRES else _OF_TIME) else ""


def by_creator(creator: Any) -> dict[str, str]:
    """The units of the edge attributes, given the graph's attribute `created_with`."""
    return _OF_OSMNX if isinstance(creator, str) and creator.startswith("OSMnx") else {}


def of_columns(table: EdgeTable) -> dict[str, str]:
    """The units that the table's origin gives its columns, whatever their names say."""
    known = by_creator(table.graph_data.get("created_with")) | table.units
    layer, sheet = table.layer, table.sheet
    if layer is not None and sheet is not None and sheet.look_up("length") is None:
        is_on_globe = layer.geographic and not layer.is_guess
        known["length"] = "m" if is_on_globe else _of_projection(layer.crs)
    return known


def _of_projection(given: Any) -> str:
    """The unit of a projected CRS. Web Mercator's is called the metre, but is none."""
    try:
        crs = geometry.crs_of(given)
    except (ImportError, ValueError):
        return ""
    if crs is None or not crs.is_projected or "pseudo-mercator" in crs.name.lower():
        return ""
    return _symbol(crs.axis_info[0].unit_name)


def of_gmns(table: EdgeTable, stated: Sequence[str]) -> str:
    """The unit of `length`, given config.csv's `long_length` and `short_length`.

    It should be the first, but the standard's own example uses the second, so a map overrules.
    """
    units = [unit if unit in _METRES else "" for unit in map(_symbol, stated)]
    metres = _metres_per_length(table) if any(units) else None
    if metres is None:
        return units[0]
    least, most = _DETOURS
    return next((unit for unit in units if unit and least < _METRES[unit] / metres < most), "")


def _metres_per_length(table: EdgeTable) -> float | None:
    """The median of the edges' straight spans in metres over their lengths, or None if unknown."""
    data = [table.vertex_data.get(i, {}) for i in range(len(table.names))]
    places = find_in_dicts(data, table.graph_data.get("crs"))
    if places is None or not (places.geographic or places.crs):
        return None
    try:
        degrees = geometry.moved(places.points, places.crs or 4326, 4326)
        points, lengths = geometry.in_space(degrees, geographic=True), table.numbers("length")
    except (ImportError, ValueError, RuntimeError):
        return None
    with np.errstate(invalid="ignore", divide="ignore"):
        ratios = np.linalg.norm(points[table.tails] - points[table.heads], axis=1) / lengths
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    return float(np.median(ratios)) if len(ratios) else None
