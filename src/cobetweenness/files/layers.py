"""GIS layers, which GDAL reads through pyogrio. Only the formats named here ever reach it."""

from __future__ import annotations

import io
import re
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._utils import checks
from .._utils.messages import option
from ..adapters import frames
from ..tables import attributes, conditions
from ..tables.edge_table import EdgeTable
from ..tables.frame import FrameSheet
from . import xml
from .errors import FileError
from .options import ReadOptions
from .source import Source

_SIGNATURES = {
    ".gpkg": rb"(?s)SQLite format 3\x00.{52}GP(KG|1\d)",
    ".shp": rb"\x00\x00\x27\x0a\x00\x00",
    ".fgb": rb"fgb.fgb",
    ".pbf": rb"(?s)\x00\x00\x00.\n\tOSMHeader",
}
TITLES = {
    ".gpkg": "GeoPackage",
    ".shp": "Shapefile",
    ".fgb": "FlatGeobuf",
    ".geojson": "GeoJSON",
    ".pbf": "OpenStreetMap PBF",
    ".osm": "OpenStreetMap XML",
}
FORMATS = "GeoPackage, Shapefile, GeoJSON, FlatGeobuf or OpenStreetMap file"
_OPENSTREETMAP = (".pbf", ".osm")
_OTHER_WAYS = ("railway", "waterway", "aerialway", "barrier", "man_made")  # GDAL's columns
_GEOJSON = r'(?s)\s*\{.*?"(type"\s*:\s*"Feature(Collection)?|geometry"\s*:\s*\{\s*"coordinates)"'
_OF_A_SHAPEFILE = r"(?i).*\.(shp|shx|dbf|prj|cpg)"
LINES, POINTS, PLACES = "LineString|Curve", "Point", "Point|Polygon|Surface|Unknown"
_WORDS = {LINES: "layers of lines", POINTS: "layers of points", PLACES: "layers of places"}


class LoadedLayer(NamedTuple):
    frame: Any
    name: str | None  # if the file has several layers
    feature_ids: Any


def suffix_of(source: Source) -> str | None:
    """The usual suffix of the file's format, if it is a GIS layer."""
    if any(name.lower().endswith(".shp") for name in source.members):
        return ".shp"
    for suffix, signature in _SIGNATURES.items():
        if re.match(signature, source.data):
            return suffix
    if xml.root_tag(source.start.lstrip()) == "osm":
        return ".osm"
    is_graph = re.search(
        r'"(links|edges|nodes)"\s*:\s*\[', source.start[:2000].partition('"feat')[0]
    )
    return ".geojson" if re.match(_GEOJSON, source.start) and not is_graph else None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    suffix = suffix_of(source)
    if suffix is None:
        raise FileError(f"it is no {FORMATS}")
    for name in ("delimiter", "header"):
        if getattr(options, name) is not None:
            raise FileError(f"its format is {TITLES[suffix]}, but {option(name)} is for text")
    loaded = load(source, options, LINES)
    notes: list[str] = []
    if suffix in _OPENSTREETMAP and loaded.name == "lines":
        ways, notes = _ways_asked_for(loaded.frame, options)
        loaded = loaded._replace(frame=ways)
    shapes = getattr(loaded.frame, "geom_type", None)
    if not len(loaded.frame):
        raise FileError("its layer is empty, so there is no edge in it")
    if shapes is not None and not options.names_ends and not shapes.str.contains(LINES).any():
        kinds = ", ".join(shapes.dropna().unique()) or "no geometry"
        raise FileError(f"its layer has no lines, but {kinds}; a network needs lines")
    sheet, table = frames.read_edge_list(loaded.frame, options)
    table.originals = {}  # a file's names are text
    attributes.add(table, sheet, sheet.attribute)
    table.notes[0] = TITLES[suffix] + (f" layer {loaded.name!r}" if loaded.name else "")
    table.notes[1:1] = notes
    table.has_relations, table.feature_ids = True, loaded.feature_ids
    return table


def _ways_asked_for(frame: Any, options: ReadOptions) -> tuple[Any, list[str]]:
    """OpenStreetMap's lines with a `highway`, unless `where` asks for another kind; and a note."""
    key, sheet = "highway", FrameSheet(frame)
    asked = conditions.parse(sheet, options.where)
    for j, sign, value in ((x.column, x.operator, x.value) for x in asked):
        keeps_blanks = (sign == "!=") != (value == "")
        if sheet.name(j) == "highway" and sign == "=" and not value:
            return frame, []
        if sheet.name(j) in _OTHER_WAYS and not keeps_blanks:
            key = sheet.name(j)
    ways = frame[frame[key].notna()].reset_index(drop=True)
    if len(frame) and not len(ways):
        raise FileError(
            f"none of its {len(frame):,} lines has a {key}; choose others with a condition such "
            f"as {option('where', 'railway = rail')}"
        )
    unused = set(_OTHER_WAYS) - {sheet.name(x.column) for x in asked}
    ways = ways.drop(columns=[name for name in unused if ways[name].isna().all()])
    return ways, [f"the {len(ways):,} of {len(frame):,} lines with a {key}"]


def load(source: Source, options: ReadOptions, kinds: str) -> LoadedLayer:
    """The layer that is asked for, or else the only one of these kinds."""
    checks.optional("geopandas", "gis")
    pyogrio, suffix = checks.optional("pyogrio", "gis"), str(suffix_of(source))
    with _on_disk(source, suffix) as path, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Measured|.*non conformant file extension|Several feat")
        try:
            layers = pyogrio.list_layers(path).tolist()
            is_default = suffix in _OPENSTREETMAP and kinds == LINES and options.relation is None
            name = "lines" if is_default else _choose(layers, options, kinds)
            if suffix in _OPENSTREETMAP:
                frame = _read_openstreetmap(path, name)
            elif suffix == ".shp":
                frame = _read_shapefile(path, name, options.encoding, source.warnings)
            else:
                # GDAL names a GeoJSON's numbers after its field `id`, and Arrow would mix them up.
                has_numbers = suffix == ".gpkg" or (
                    suffix == ".geojson"
                    and "id" not in pyogrio.read_info(path, layer=name)["fields"]
                )
                frame = _read_frame(path, layer=name, fid_as_index=has_numbers)
        except FileError:
            raise
        except (RuntimeError, ValueError, OSError, pa.ArrowException) as error:
            cause = str(error).replace(str(path), source.name).partition("; It might help")[0]
            if "utf" in cause.lower() or "Wrapping" in cause:  # the second is older pyarrow's word
                cause += f"; if its text is not UTF-8, give {option('encoding')}"
            raise FileError(f"the {TITLES[suffix]} cannot be read: {cause}") from None
    if suffix == ".geojson" and "id" not in frame and frame.index.tolist() != [*range(len(frame))]:
        frame.insert(0, "id", frame.index)  # the features' own, which GDAL takes for its numbers
    ids = frame.index.to_numpy() if suffix == ".gpkg" else None
    return LoadedLayer(frame.reset_index(drop=True), name if len(layers) > 1 else None, ids)


def _read_frame(path: Path, **which: Any) -> Any:
    """A layer's frame. Whole numbers stay whole, and curves become lines of short steps."""
    pyogrio, pandas = checks.optional("pyogrio", "gis"), checks.optional("pandas", "gis")
    whole = {pa.int64(): pandas.Int64Dtype(), pa.int32(): pandas.Int32Dtype()}
    read = partial(pyogrio.read_dataframe, path, on_invalid="ignore", **which)
    by_arrow = partial(read, use_arrow=True, arrow_to_pandas_kwargs={"types_mapper": whole.get})
    try:
        frame = by_arrow()
    except NotImplementedError:  # GDAL straightens curves only when it reads row by row
        frame = read(columns=[], use_arrow=False)
        if len(pyogrio.read_info(path, layer=which["layer"])["fields"]):
            frame = by_arrow(read_geometry=False).set_geometry(frame.geometry.array)
    for name, values in frame.items():
        if getattr(values.dtype, "storage", None) == "pyarrow":  # text that nothing has decoded yet
            pa.array(values).validate(full=True)
        elif values.dtype == object and np.ndarray in set(map(type, values)):
            frame[name] = values.map(lambda x: x.tolist() if isinstance(x, np.ndarray) else x)
    return frame


def _read_shapefile(path: Path, name: str, encoding: str | None, doubts: list[str]) -> Any:
    """A Shapefile's frame, checked against its .dbf. Warnings are added to `doubts`."""
    pyogrio = checks.optional("pyogrio", "gis")
    try:
        frame = _read_frame(path, layer=name, encoding=encoding)
    except (UnicodeError, pa.ArrowException):
        if encoding is not None or pyogrio.read_info(path, layer=name)["encoding"] == "UTF-8":
            raise
        encoding = "cp1252"
        frame = _read_frame(path, layer=name, encoding=encoding)
        doubts.append(
            "no .cpg file names the encoding of its text, which is not UTF-8, so it was read as "
            f"Windows-1252; {option('encoding')} settles that"
        )
    info = pyogrio.read_info(path, layer=name, encoding=encoding)
    if not len(info["fields"]):
        doubts.append("its .dbf file is missing, empty or cut off, so the shapes have no columns")
    if len(frame) < info["features"]:  # GDAL skips the rows marked as deleted, and stops at damage
        try:
            pyogrio.read_dataframe(path, layer=name, encoding=encoding, use_arrow=False)
            is_whole = _stated_rows(path, name) >= info["features"]
        except RuntimeError:
            is_whole = False
        if not is_whole:
            raise FileError(
                "the Shapefile is cut off or damaged, probably its .dbf file: only "
                f"{len(frame):,} of its {info['features']:,} rows can be read"
            )
    return frame


def _stated_rows(path: Path, name: str) -> int:
    """The number of rows that the header of a Shapefile's .dbf states; 0 if there is none."""
    folder = path if path.is_dir() else path.parent
    for table in (folder / f"{name}.dbf", folder / f"{name}.DBF"):
        if table.is_file():
            with table.open("rb") as file:
                return int.from_bytes(file.read(8)[4:], "little")
    return 0


def _read_openstreetmap(path: Path, name: str) -> Any:
    """One of the layers that GDAL makes of the file. Unlike Arrow, this fails if it is cut off."""
    # GDAL's own index needs the nodes in the order of their ids, which editors do not keep.
    index = {"USE_CUSTOM_INDEXING": "NO"} if path.suffix.lower() == ".osm" else {}
    read = checks.optional("pyogrio", "gis").read_dataframe
    with warnings.catch_warnings():  # an extract's border cuts areas, which then have no geometry
        warnings.filterwarnings("ignore", "Non closed ring|organizePolygons")
        return read(path, layer=name, on_invalid="ignore", use_arrow=False, **index)


def _choose(layers: list[list[Any]], options: ReadOptions, kinds: str) -> str:
    names = [name for name, _ in layers]
    if options.relation is None and len(names) > 1:
        for pattern in (kinds, "Unknown|Geometry"):
            if fitting := [name for name, kind in layers if re.search(pattern, kind or "")]:
                return str(fitting[options.choose(fitting, _WORDS[kinds])])
        raise FileError(f"it has no {_WORDS[kinds]}, only {', '.join(map(repr, names[:20]))}")
    if not names:
        raise FileError("it has no layer")
    return str(names[options.choose(names, "layers")])


@contextmanager
def _on_disk(source: Source, suffix: str) -> Iterator[Path]:
    """A path that GDAL can open: the file's own, with its companions or journal, or else a copy."""
    is_plain = source.is_as_on_disk and not source.members and source.name.endswith(suffix)
    if is_plain and not re.search("[!;?#]", str(path := Path(source.path).absolute())):
        yield path
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if source.members:
            with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
                for member in (x for x in source.members if re.fullmatch(_OF_A_SHAPEFILE, x)):
                    own = re.sub(r"[^\w. -]", "_", member.rpartition("/")[2])
                    if (folder / own).exists():
                        raise FileError(f"the archive holds {own} twice; unpack it")
                    (folder / own).write_bytes(archive.read(member))
            yield folder
            return
        if suffix == ".shp" and not source.is_as_on_disk:
            raise FileError("a Shapefile needs its .shx and .dbf beside it, or in one zip archive")
        copy = folder / f"layer{suffix}"
        copy.write_bytes(source.data)
        for other in Path(source.path).parent.iterdir() if suffix == ".shp" else ():
            if other.stem == Path(source.path).stem and re.fullmatch(_OF_A_SHAPEFILE, other.name):
                copy.with_suffix(other.suffix.lower()).write_bytes(other.read_bytes())
        yield copy
