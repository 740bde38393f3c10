"""Results as GeoPackage and GeoJSON layers, which GDAL writes through pyogrio."""

from __future__ import annotations

import io
import json
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._utils import atomic, checks
from ..spatial import geometry
from ..spatial.places import Places

_TYPES = {
    "integer": "Int64",
    "floating": "float64",
    "mixed-integer-float": "float64",
    "boolean": "boolean",
}


def check(target: Path, places: Places | None) -> None:
    """Raise, before any computing, if these positions cannot be written to this file."""
    remedy = "give --node-table with the columns id, lon and lat"
    if target.suffix.lower() == ".gpkg":
        if places is None:
            raise ValueError(f"a GeoPackage needs positions, but there are none; {remedy}")
        checks.optional("geopandas", "gis")
        journal = Path(f"{target.resolve()}-wal")
        if journal.exists():
            raise OSError(f"cannot write {target}: another program has it open; close it there")
    elif places is None:
        raise ValueError(
            f"GeoJSON needs longitude and latitude, but there are no positions; {remedy}"
        )
    elif not places.geographic and places.crs is None:
        raise ValueError(
            f"GeoJSON needs longitude and latitude, not plain x and y; {remedy}, or write a .gpkg"
        )
    elif not geometry.is_wgs84(places.crs):
        _check_degrees(places)
    if places.crs is not None and not places.geographic:
        geometry.crs_of(places.crs)


def _check_degrees(places: Places) -> None:
    geometry.crs_of(places.crs)
    try:
        degrees = geometry.moved(places.points[~np.isnan(places.points[:, 0])], places.crs, 4326)
        if not np.isfinite(degrees).all():
            raise ValueError("some positions lie outside their CRS")
    except ValueError as error:
        raise ValueError(
            f"GeoJSON needs longitude and latitude, but {error}; write a .gpkg"
        ) from None


def write(
    draft: Path, target: Path, name: str, table: Any, shapes: Any, places: Places, ids: Any = None
) -> None:
    """Fill the draft of `target`. A GeoPackage keeps the other layers that `target` has.

    `table` is a frame without its geometry, and `ids` are a GeoPackage's numbers for its rows.
    """
    geopandas, table = checks.optional("geopandas", "gis"), _plain(table)
    taken = [column.lower() for column in table.columns]
    crs = places.crs or (4326 if places.geographic else None)
    shapes = geopandas.GeoSeries(shapes, table.index, crs=crs, name=_unused("geometry", taken))
    layer = geopandas.GeoDataFrame(table, geometry=shapes)
    if target.suffix.lower() == ".geojson":
        content = io.BytesIO()  # GDAL does not report a disk that fills as it closes the file
        with _writing(target, target):
            write_frame = checks.optional("pyogrio", "gis").write_dataframe
            write_frame(layer.to_crs(4326), content, layer=name, driver="GeoJSON", use_arrow=True)
        draft.write_bytes(content.getbuffer())
        return
    options = {"FID": _unused("fid", taken), "GEOMETRY_NAME": _unused("geom", taken)}
    if ids is not None and (ids[1:] > ids[:-1]).all():
        layer[options["FID"]] = ids
    atomic.fill_from(target, draft, partial(_add_layer, draft, target, layer, name, options))


def _add_layer(draft: Path, target: Path, layer: Any, name: str, options: dict[str, str]) -> None:
    """Fill the draft with the GeoPackage `target` as it is now, and this layer."""
    pyogrio = checks.optional("pyogrio", "gis")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "layer.gpkg"
        if target.is_file() and _is_database(target):
            shutil.copyfile(target, copy)
        with _writing(target, copy):
            if copy.exists():
                pyogrio.list_layers(copy)  # or else pyogrio would write over it
            pyogrio.write_dataframe(layer, copy, layer=name, layer_options=options, use_arrow=True)
            # GDAL builds the spatial index as it closes the file, and reports no failure there.
            if not pyogrio.read_info(copy, layer=name)["capabilities"]["fast_spatial_filter"]:
                raise RuntimeError("its index was not written; the disk may be full")
        shutil.copyfile(copy, draft)


@contextmanager
def _writing(target: Path, copy: Path) -> Iterator[None]:
    """Report GDAL's errors about a copy as errors about the file that the user named."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            yield
    except RuntimeError as error:
        cause = str(error).replace(str(copy), target.name)
        raise OSError(f"cannot write {target}: {cause}") from None


def _is_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"


def _unused(name: str, taken: list[str]) -> str:
    found, number = name, 1
    while found.lower() in taken:
        number += 1
        found = f"{name}_{number}"
    return found


def _is_huge(value: Any) -> bool:
    """Whether it is a whole number that no field of a layer holds, so that it must become text."""
    return isinstance(value, int | np.integer) and not -(2**63) <= int(value) < 2**63


def _as_text(value: Any) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def _plain(table: Any) -> Any:
    """A copy whose column names differ in more than case, with text for unsupported types."""
    pandas, columns = checks.optional("pandas", "gis"), dict[str, Any]()
    for j, name in enumerate(table.columns):
        values = table.iloc[:, j]
        if values.dtype.name == "geometry":
            values = values.to_wkt()
        if values.dtype == object or values.dtype.kind == "u":
            kind = pandas.api.types.infer_dtype(values.dropna())
            if kind in _TYPES and not any(map(_is_huge, values.tolist())):
                values = values.astype(_TYPES[kind])
            elif kind not in ("bytes", "date"):
                values = values.astype(object).map(_as_text, na_action="ignore").astype("string")
        columns[_unused(str(name) or f"column {j + 1}", [x.lower() for x in columns])] = values
    return pandas.DataFrame(columns, table.index)
