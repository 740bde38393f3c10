"""The files that lie beside a road model's edge list, and are read without being named."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .._utils.messages import option
from ..adapters import units
from ..spatial import geometry
from ..spatial.places import find_in_dicts
from ..tables import column_names, uses
from ..tables.edge_table import EdgeTable
from ..tables.options import TableOptions
from ..tables.vertices import whole_numbers
from . import delimited, nodes
from .errors import FileError
from .options import ReadOptions
from .source import Source

_LINK_FILE = r"(road_)?links?\.csv(\.gz)?"


class _TurnsFile(str):
    """A path that the command takes as it is, and that Python callers must read first."""

    def __repr__(self) -> str:
        return f"read_turns({super().__repr__()}, G)"


def link_file_in(folder: Any) -> Path:
    """The path of link.csv in a GMNS folder."""
    sidecar = _named(Path(folder), _LINK_FILE)
    if sidecar is None:
        raise FileError("it is a folder, but has no link.csv as GMNS folders do")
    return sidecar


def turns_in(folder: Any) -> Path | None:
    return _named(Path(folder), r"(movements?|turns?)\.csv(\.gz)?")


def _named(folder: Path, pattern: str) -> Path | None:
    names = sorted(name for name in os.listdir(folder) if re.fullmatch(pattern, name.lower()))
    return folder / names[0] if names else None


def _has_rows(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return path.suffix == ".gz" or len(file.read(10_000).strip().splitlines()) > 1
    return True


def _is_gmns(path: Any, table: EdgeTable) -> bool:
    """Whether this is GMNS's link.csv. Its headings may be cut short, as a Shapefile's are."""
    ends = [column_names.word(name).removesuffix("id") for name in table.headings]
    return ends == ["fromnode", "tonode"] and is_link_file(path)


@contextmanager
def _only_warning(what: str, warnings: list[str]) -> Iterator[None]:
    """Turn an error into a warning, since the caller did not ask for the file that has it."""
    try:
        yield
    except (ValueError, OSError) as error:
        warnings.append(f"{what} beside it was not read: {error}")


def _columns(path: Path, options: TableOptions, *names: str) -> list[list[str]]:
    """These columns of a GMNS table, with an empty cell for its NaN; [] for one that it lacks."""
    sheet = delimited.read_sheet(Source.beside(path, options.encoding))
    return [
        [] if (j := sheet.look_up(x)) is None else _given(sheet.column(j).to_pylist())
        for x in names
    ]


def _given(cells: Any) -> list[Any]:
    return ["" if isinstance(cell, str) and cell == "NaN" else cell for cell in cells]


def use_groups_beside(path: Any, options: TableOptions, warnings: list[str]) -> uses.UseGroups:
    """The groups of GMNS's use_group.csv, if that lies beside this file."""
    sidecar = os.path.isfile(path) and _named(Path(path).parent, r"use_groups?\.csv(\.gz)?")
    if sidecar and _has_rows(sidecar):
        with _only_warning(sidecar.name, warnings):
            names, members = _columns(sidecar, options, "use_group", "uses")
            if not (names and members):
                raise FileError("it needs the columns use_group and uses")
            return {x.casefold(): uses.split(own) for x, own in zip(names, members, strict=True)}
    return {}


def is_link_file(path: Any) -> bool:
    return re.fullmatch(_LINK_FILE, Path(path).name.lower()) is not None


def find_shapes(path: Any, table: EdgeTable, options: ReadOptions) -> None:
    """Read GMNS's geometry.csv, for the edges that have no geometry of their own."""
    sheet = table.sheet
    sidecar = _is_gmns(path, table) and _named(Path(path).parent, r"geometry\.csv(\.gz)?")
    if not sidecar or sheet is None or (key := sheet.look_up("geometry_id")) is None:
        return
    with _only_warning(sidecar.name, table.warnings):
        ids, shapes = _columns(sidecar, options, "geometry_id", "geometry")
        by_id = dict(zip(whole_numbers(ids), shapes, strict=False))
        listed = [by_id.get(x, "") for x in whole_numbers(sheet.column(key).to_pylist())]
        if (j := sheet.look_up("geometry")) is not None:
            listed = [own or x for own, x in zip(_given(sheet.shapes(j)), listed, strict=True)]
        table.row_shapes = listed
        table.columns["geometry"] = [listed[row] for row in table.row_numbers().tolist()]


def find_nodes(path: Any, table: EdgeTable, options: ReadOptions) -> None:
    """Read the node table beside the file: GMNS's node.csv, or X_node.tntp for X_net.tntp."""
    folder, sidecar, is_gmns = Path(path).parent, None, _is_gmns(path, table)
    if is_gmns:
        sidecar = _named(folder, r"nodes?\.csv(\.gz)?")
        is_settled = table.directed is not None or options.directed is not None
        if sidecar and not (is_settled or options.both_ways):
            table.is_direction_doubted = True
            table.warnings.append(
                "no column gives the edges' direction, so they are undirected, though a GMNS "
                "folder would be directed; "
                f"give {option('directed', True)} or {option('directed', False)}"
            )
        turns = turns_in(folder)
        if turns and not options.has_turns and _has_rows(turns):
            table.warnings.append(
                f"the turns in {turns.name} count only if they are given: "
                + option("turns", _TurnsFile(str(turns)), of="flows")
            )
    elif stem := re.fullmatch(r"(.*)_net\.tntp(\.gz)?", Path(path).name.lower()):
        sidecar = _named(folder, rf"{re.escape(stem[1])}_nodes?\.tntp(\.gz)?")
    if sidecar is not None and options.node_table is None:
        with _only_warning("the node table", table.warnings):
            nodes.attach(sidecar, table, options)
    if is_gmns and (config := _named(folder, r"config\.csv")):
        with _only_warning(config.name, table.warnings):
            columns = _columns(config, options, "crs", "long_length", "short_length")
            crs, *stated = (next(iter(cells), "") for cells in columns)
            _take_crs(crs, table)
            if "length" in table.columns:
                table.units["length"] = units.of_gmns(table, stated)


def _take_crs(text: str, table: EdgeTable) -> None:
    if not text:
        return
    crs = f"EPSG:{text}" if text.isdecimal() else text
    places = find_in_dicts(list(table.vertex_data.values()))
    if places and places.geographic and not geometry.is_geographic(crs):
        raise FileError(f"its CRS is {text!r}, but the nodes seem to be in degrees")
    table.graph_data["crs"] = crs
