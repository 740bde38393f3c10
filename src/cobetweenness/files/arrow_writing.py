"""Results as Parquet and Feather files, with GeoParquet's geometry where they are on a map."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow as pa

from ..adapters.labels import label_text
from ..results.exports import fresh_name
from ..spatial import geometry
from ..spatial.places import Places
from ..tables.arrow import ArrowSheet
from ..tables.frame import FrameSheet
from ..tables.numbers import typed_cells
from ..tables.sheet import Sheet

Columns = list[tuple[str, Any]]  # names and Arrow arrays


def from_rows(names: Sequence[str], rows: Sequence[Sequence[Any]], directed: bool) -> Columns:
    """The columns of a result's table. An edge in a cell becomes text, as in a CSV file."""

    def cell(value: Any) -> Any:
        if isinstance(value, tuple | list):
            return label_text(value, directed)
        return None if value == "" else value

    return [(name, _array([cell(row[j]) for row in rows])) for j, name in enumerate(names)]


def from_frame(frame: Any) -> Columns:
    """The columns of a pandas frame, or of a dict of arrays."""
    return [(str(name), _array(values)) for name, values in frame.items()]


def from_sheet(sheet: Sheet, j: int) -> Any:
    """A user's column in its own type. Delimited text becomes numbers if it holds only those."""
    if isinstance(sheet, ArrowSheet):
        own = sheet.table.column(j)
        return sheet.array(j) if "_view" in str(own.type) else own  # Parquet lacks some of those
    if isinstance(sheet, FrameSheet):
        return _array(sheet.frame.iloc[:, j])
    cells = typed_cells(sheet.column(j).to_pylist(), sheet.decimal)
    return _array([None if x == "" else x for x in cells])


def _array(values: Any) -> Any:
    """An Arrow array of the values' type, or of text if they have several. NaN becomes null."""
    with suppress(pa.ArrowException, OverflowError, TypeError, UnicodeError):
        return pa.array(values, from_pandas=True)
    texts = (None if x is None or (isinstance(x, float) and x != x) else str(x) for x in values)
    return pa.array([x and x.encode(errors="replace") for x in texts], pa.string())


def write(
    path: Path, suffix: str, columns: Columns, shapes: Any = None, places: Places | None = None
) -> None:
    """Write Parquet or Feather, as the suffix says; with `places`, add the rows' geometry."""
    named: dict[str, Any] = {}
    for j, (name, cells) in enumerate(columns):
        named[fresh_name(name or f"column {j + 1}", list(named))] = cells
    metadata = None
    if places is not None:
        name = fresh_name("geometry", list(named))
        named[name], described = _geometry(shapes, places)
        geo = {"version": "1.1.0", "primary_column": name, "columns": {name: described}}
        metadata = {"geo": json.dumps(geo)}
    table = pa.table(named, metadata=metadata)
    with path.open("wb") as file:
        if suffix == ".parquet":
            from pyarrow import parquet

            parquet.write_table(table, file)
        else:
            with pa.ipc.new_file(file, table.schema) as writer:
                writer.write_table(table.unify_dictionaries())


def _geometry(shapes: Any, places: Places) -> tuple[Any, dict[str, Any]]:
    """The shapes as WKB, and GeoParquet's description of them."""
    shapes, crs = geometry.parse(shapes), places.crs or (4326 if places.geographic else None)
    kinds = {x.geom_type + " Z" * x.has_z for x in shapes if x is not None}
    cells = geometry.library().to_wkb(shapes, output_dimension=3, flavor="iso")
    return pa.array(cells, pa.binary()), {
        "encoding": "WKB",
        "geometry_types": sorted(kinds),
        "crs": crs and geometry.crs_of(crs).to_json_dict(),
    }
