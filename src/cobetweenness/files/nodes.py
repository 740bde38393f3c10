"""Tables of vertices that go with a network: positions, zones and other attributes."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from ..adapters import columns
from . import numbers, tables
from .errors import FileError, naming
from .records import Records
from .request import Request
from .source import Source
from .tables.edge_list import whole_numbers

_ID_COLUMNS = ("nodeid", "node", "id", "osmid", "vertex", "name", "label")
_AXES = {"x": "x", "y": "y", "xcoord": "x", "ycoord": "y"}


def links_in(folder: Any) -> Path:
    """The links of a GMNS folder."""
    found = _named(Path(folder), r"(road_)?links?\.csv(\.gz)?")
    if found is None:
        raise FileError("it is a folder, but has no link.csv as GMNS folders do")
    return found


def _named(folder: Path, pattern: str) -> Path | None:
    names = sorted(name for name in os.listdir(folder) if re.fullmatch(pattern, name.lower()))
    return folder / names[0] if names else None


def beside(path: Any, records: Records) -> Path | None:
    """GMNS keeps node.csv beside link.csv, and TNTP X_node.tntp beside X_net.tntp."""
    folder, name = Path(path).parent, Path(path).name.lower()
    if is_gmns(records) and re.fullmatch(r"(road_)?links?\.csv(\.gz)?", name):
        return _named(folder, r"nodes?\.csv(\.gz)?")
    stem = re.fullmatch(r"(.*)_net\.tntp(\.gz)?", name)
    return _named(folder, rf"{re.escape(stem[1])}_nodes?\.tntp(\.gz)?") if stem else None


def is_gmns(records: Records) -> bool:
    return list(map(columns.word, records.end_columns)) == ["fromnodeid", "tonodeid"]


def attach(path: Any, records: Records) -> None:
    """A vertex that has no edge is added. Nothing is changed if the table cannot be read."""
    with naming(path):
        source = Source(path)
        if source.suffix == ".tntp":  # rows end in a semicolon, and the header may follow a ~
            source.text = re.sub(r"(?m)[;~]|^[ \t]*<.*", " ", source.text)
        table = tables.read_table(
            source, Request(delimiter=" " if source.suffix == ".tntp" else None)
        )
        header = table.row(0)
        if all(map(numbers.is_number, header[1:])) and len(header) == 3:
            header = ["id", "x", "y"]
        else:
            table.keep(slice(1, None))
        words = [columns.word(name) for name in header]
        key = next((words.index(name) for name in _ID_COLUMNS if name in words), 0)
        ids = whole_numbers(table.column(key).to_pylist())
        known = records.aliases | {name: i for i, name in enumerate(records.names)}
        seen = {""}
        for line, name in zip(table.lines, ids, strict=True):
            if name in seen:
                raise FileError(f"line {line}: the id {name!r} is empty or repeated")
            seen.add(name)
        if seen.isdisjoint(known):
            raise FileError(f"its column {header[key]!r} names no vertex of the network")

    for name in ids:
        if name not in known:
            known[name] = len(records.names)
            records.names.append(name)
            if records.shown is not None:
                records.shown.append(name)
    for j, word in enumerate(words):
        for name, cell in zip(ids, table.column(j).to_pylist(), strict=True):
            if cell and j != key:
                value = numbers.typed(cell.replace(",", ".") if table.decimal == "," else cell)
                value = cell if isinstance(value, str) else value
                records.vertex_data.setdefault(known[name], {})[_AXES.get(word, header[j])] = value
    cells = {
        word: table.column(j).to_pylist()
        for j, word in enumerate(words)
        if word in ("zoneid", "nodetype")
    }
    _read_zones(records, [known[name] for name in ids], cells)
    records.notes.append(f"node table {Path(path).name}")


def _read_zones(records: Records, vertices: list[int], cells: dict[str, list[str]]) -> None:
    """A zone's trips belong to its centroid, or else to its nodes. No path passes a centroid."""
    kinds = zip(vertices, cells.get("nodetype", []), strict=False)
    centroids = {i for i, kind in kinds if "centroid" in kind.lower()}
    records.no_through = sorted(centroids.union(records.no_through))
    members: dict[str, list[int]] = {}
    for i, zone in zip(vertices, cells.get("zoneid", []), strict=False):
        if zone:
            members.setdefault(whole_numbers([zone])[0], []).append(i)
    for zone, some in members.items():
        records.zone_nodes[zone] = [
            records.names[i] for i in [x for x in some if x in centroids] or some
        ]
