"""Geometry with Shapely, and distances on the globe with pyproj. Heights are ignored."""

from __future__ import annotations

import importlib.util
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._utils import checks
from ..engine.inputs import Floats

_LINE, _RING, _LINES = 1, 2, 5  # Shapely's numbers for the types
_CURVE = re.compile("(?i)circular|curve|surface")
_WGS84 = r"(?i)(\w+:+)*(4326|4269|crs84|wgs.?84)|.*longlat.*datum=wgs84.*"  # or within 2 m of it


def library() -> Any:
    return checks.optional("shapely", "gis")


def is_installed() -> bool:
    return importlib.util.find_spec("shapely") is not None


def parse(shapes: Sequence[Any]) -> Any:
    """An array of geometries, from geometries or WKT. Anything else, or empty, becomes None."""
    shapely, found = library(), np.empty(len(shapes), object)
    found[:] = shapes
    others = (~shapely.is_geometry(found)).nonzero()[0]
    texts = list(map(_plain_wkt, found[others]))
    with np.errstate(invalid="ignore"):
        found[others] = shapely.from_wkt(np.array(texts, object), on_invalid="ignore")
    found[shapely.is_empty(found)] = None
    return found


def _plain_wkt(cell: Any) -> str | None:
    """The text without its SRID; None if it is no text, or a curve, which Shapely cannot hold."""
    if not isinstance(cell, str) or _CURVE.search(cell, 0, 60):
        return None
    return re.sub(r"(?i)^srid=\d+;", "", cell)


def are_lines(shapes: Any) -> np.ndarray:
    return np.isin(library().get_type_id(shapes), (_LINE, _RING, _LINES))


def single_lines(shapes: Any) -> Any:
    """Each shape as one line, or None if it is not a line or its parts do not join up."""
    shapely, lines = library(), shapes.copy()
    has_parts = shapely.get_type_id(lines) == _LINES
    is_one = has_parts & (shapely.get_num_geometries(lines) == 1)
    lines[is_one] = shapely.get_geometry(lines[is_one], 0)
    lines[has_parts & ~is_one] = shapely.line_merge(lines[has_parts & ~is_one])
    lines[~np.isin(shapely.get_type_id(lines), (_LINE, _RING))] = None
    return lines


def parts(shapes: Any) -> tuple[Any, np.ndarray]:
    """The lines that the shapes consist of, and the position of each line's shape."""
    shapely = library()
    if not (shapely.get_type_id(shapes) == _LINES).any():
        owners = (~shapely.is_missing(shapes)).nonzero()[0]
        return shapes[owners], owners
    lines, owners = shapely.get_parts(shapes, return_index=True)
    return lines[~shapely.is_empty(lines)], owners[~shapely.is_empty(lines)]


def end_points(lines: Any, include_z: bool = False) -> Floats:
    """The lines' ends, indexed by [line, first or last, axis]; NaN for a missing line."""
    counts = library().get_num_coordinates(lines)
    points = library().get_coordinates(lines, include_z=include_z)
    ends, stops = np.full((len(lines), 2, 2 + include_z), np.nan), counts.cumsum()
    has_points = counts > 0
    ends[has_points, 0] = points[(stops - counts)[has_points]]
    ends[has_points, 1] = points[stops[has_points] - 1]
    return ends


def distinct_points(points: Floats) -> tuple[Floats, np.ndarray]:
    """The distinct points, sorted by x and then y; and each point's position among them."""
    (xs, at_x), (ys, at_y) = (
        np.unique(points[..., i].ravel(), return_inverse=True) for i in (0, 1)
    )
    keys, indices = np.unique(at_x * np.int64(len(ys)) + at_y, return_inverse=True)
    at_x, at_y = divmod(keys, max(len(ys), 1))
    return np.column_stack([xs[at_x], ys[at_y]]), indices.reshape(points.shape[:-1])


def lengths(shapes: Any, geographic: bool) -> Floats:
    """The shapes' lengths in the unit of the coordinates, or for degrees in metres."""
    shapely = library()
    if not geographic:
        return np.asarray(shapely.length(shapes))
    lines, owners = parts(shapes)
    points, indices = shapely.get_coordinates(lines, return_index=True)
    is_step = np.diff(indices) == 0
    globe = checks.optional("pyproj", "gis").Geod(ellps="WGS84")
    steps = np.asarray(globe.line_lengths(*points.T))[is_step] if len(points) else []
    found = np.bincount(owners[indices[1:][is_step]], steps, len(shapes))
    return np.where(shapely.is_missing(shapes), np.nan, found)


def in_space(points: Floats, geographic: bool) -> Floats:
    """Coordinates for measuring straight-line distances: degrees become metres in 3D."""
    if not geographic:
        return points
    to_space = checks.optional("pyproj", "gis").Transformer.from_crs(4326, 4978, always_xy=True)
    return np.column_stack(to_space.transform(*points.T, np.zeros(len(points))))


def crs_of(given: Any) -> Any:
    """The pyproj CRS that `given` names, or None if it is empty."""
    if given is None or given == "":
        return None
    pyproj = checks.optional("pyproj", "gis")
    try:
        return pyproj.CRS.from_user_input(given)
    except pyproj.exceptions.CRSError:
        raise ValueError(f"the CRS {given!r} is not known; give one such as EPSG:32632") from None


def is_geographic(crs: Any) -> bool:
    """Whether a CRS is in degrees. The commonest are recognized without pyproj."""
    if re.fullmatch(_WGS84, str(crs)) or "longlat" in str(crs).lower():
        return True
    try:
        return bool(crs_of(crs).is_geographic)
    except (ImportError, ValueError, AttributeError):
        return bool(re.search(r"(?i)4326|4269|crs84", str(crs)))


def moved(points: Floats, crs: Any, to: Any) -> Floats:
    """The points, transformed from `crs` to the CRS `to`."""
    pyproj, source, target = checks.optional("pyproj", "gis"), crs_of(crs), crs_of(to)
    try:
        change = pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise ValueError(
            f"positions cannot be converted from the CRS {source.name!r} to {target.name!r}; "
            "a local CRS has no place on the globe"
        ) from None
    return np.column_stack(change.transform(*points.T))


def is_wgs84(crs: Any) -> bool:
    """Whether degrees in this CRS are those of GeoJSON and web maps, as they are without a CRS."""
    return crs is None or re.fullmatch(_WGS84, str(crs)) is not None


def metres_per_unit(point: Floats, crs: Any) -> float | None:
    """The metres on the ground of one unit eastwards from this point, or None if unknown."""
    try:
        ends = in_space(moved(point + np.array([[0, 0], [1, 0]]), crs, 4326), geographic=True)
    except (ImportError, ValueError, RuntimeError):
        return None
    metres = float(np.linalg.norm(ends[1] - ends[0]))
    return metres if 0 < metres < np.inf else None
