"""Results as GeoPackage and GeoJSON layers, which GDAL writes through pyogrio."""

from __future__ import annotations

import shutil
import tempfile
import warnings
from pathlib import Path
from typing import Any

from .._utils import checks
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
    if places.crs is not None and not places.geographic:
        geometry.crs_of(places.crs)


def write(
    draft: Path, target: Path, name: str, table: Any, shapes: Any, places: Places, ids: Any = None
) -> None:
    """Fill the draft of `target`. A GeoPackage keeps the other layers that `target` has.

    `table` is a frame without its geometry, and `ids` are a GeoPackage's numbers for its rows.
    """
    geopandas, pyogrio = checks.optional("geopandas", "gis"), checks.optional("pyogrio", "gis")
    table = _plain(table)
    taken = [column.lower() for column in table.columns]
    crs = places.crs or (4326 if places.geographic else None)
    shapes = geopandas.GeoSeries(shapes, table.index, crs=crs, name=_unused("geometry", taken))
    layer = geopandas.GeoDataFrame(table, geometry=shapes)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "'crs' was not provided")
        copy = Path(folder) / f"layer{target.suffix.lower()}"
        if copy.suffix == ".geojson":
            layer, options = layer.to_crs(4326), {}
        else:
            options = {"FID": _unused("fid", taken), "GEOMETRY_NAME": _unused("geom", taken)}
            if ids is not None and (ids[1:] > ids[:-1]).all():
                layer[options["FID"]] = ids
            if target.is_file() and _is_database(target):
                shutil.copyfile(target, copy)
        try:
            if copy.exists():
                pyogrio.list_layers(copy)  # or else pyogrio would write over it
            pyogrio.write_dataframe(layer, copy, layer=name, layer_options=options, use_arrow=True)
        except RuntimeError as error:
            cause = str(error).replace(str(copy), target.name)
            raise OSError(f"cannot write {target}: {cause}") from None
        shutil.copyfile(copy, draft)


def _is_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"


def _unused(name: str, taken: list[str]) -> str:
    found, number = name, 1
    while found.lower() in taken:
        number += 1
        found = f"{name}_{number}"
    return found


def _plain(table: Any) -> Any:
    """A copy whose column names differ in more than case, with text for unsupported types."""
    pandas, columns = checks.optional("pandas", "gis"), dict[str, Any]()
    for j, name in enumerate(table.columns):
        values = table.iloc[:, j]
        if values.dtype.name == "geometry":
            values = values.to_wkt()
        if values.dtype == object:
            kind = pandas.api.types.infer_dtype(values.dropna())
            if kind in _TYPES:
                values = values.astype(_TYPES[kind])
            elif kind not in ("bytes", "date"):
                values = values.map(str, na_action="ignore").astype("string")
        columns[_unused(str(name) or f"column {j + 1}", [x.lower() for x in columns])] = values
    return pandas.DataFrame(columns, table.index)
