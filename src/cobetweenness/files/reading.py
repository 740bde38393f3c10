"""Which reader a file goes to."""

from __future__ import annotations

import os
from typing import Any

import pyarrow as pa

from .._utils import gc_pause
from .._utils.series import is_frame
from ..tables import identity
from ..tables.edge_table import EdgeTable
from ..tables.errors import TableError
from ..tables.graph import TableGraph
from . import delimited, formats, frames, layers, nodes, sheets, sidecars
from .errors import FileError, naming
from .formats import unsupported
from .options import ReadOptions
from .source import Source


def read(path: Any, request: ReadOptions) -> TableGraph:
    """`path` may also be a frame."""
    with naming(path), gc_pause.paused():
        is_folder = isinstance(path, str | os.PathLike) and os.path.isdir(path)
        has_name = isinstance(path, str | os.PathLike) and path != "-"
        name = os.path.basename(os.path.abspath(path)) if has_name else ""
        path = sidecars.links_in(path) if is_folder else path
        source = None if is_frame(path) else Source(path, request.encoding)
        records = frames.read(path, request) if source is None else read_records(source, request)
        is_workbook = source is not None and "xl/workbook.xml" in source.members
        del source
        has_own_sheet = records.sheet is not None
        if not has_own_sheet:
            sheets.give_rows(records, request)
        if not is_frame(path):
            sidecars.find_shapes(path, records, request)
        if has_own_sheet and not (request.keeps_cells or is_frame(path)):
            assert records.sheet is not None
            records.sheet.keep_only(identity.columns(records.sheet, records.ends))
        pa.default_memory_pool().release_unused()
        if is_folder and records.directed is None:
            records.directed = True
        if request.node_table is not None:
            nodes.attach(request.node_table, records, request)
        elif is_workbook and request.label is not None:
            nodes.attach(path, records, request)
        if not is_frame(path):
            sidecars.find_nodes(path, records, request)
        nodes.place_on_lines(records)
        return TableGraph(records, request, name)


def read_records(source: Source, request: ReadOptions) -> EdgeTable:
    if len(source.data) < 1000 and not source.start.strip():
        raise FileError("it is empty, so there is no edge in it")
    name = request.input_format or _recognize(source, request)
    if name == "layer":
        records = layers.read(source, request)
    elif name in formats.BY_NAME:
        chosen = formats.BY_NAME[name]
        if request.names_ends or request.header:
            raise FileError(
                f"this is {chosen.TITLE}, but --source-column, --target-column and --header are "
                "for tables; if it is one, give --input-format edgelist"
            )
        records = chosen.read(source, request)
        records.notes.insert(0, chosen.TITLE)
    else:
        records = _read_table(source, request)
    if request.relation is not None and not records.has_relations:
        raise FileError("it holds a single relation, so --relation has nothing to choose")
    records.notes += source.notes
    records.warnings += source.warnings
    records.decimal = request.decimal or records.decimal
    return records


def _recognize(source: Source, request: ReadOptions) -> str | None:
    """By content first, since standard input has no name and names can be wrong."""
    if layers.suffix_of(source):
        return "layer"
    unsupported.refuse_binary(source)
    if source.members:
        return None
    has_table_options = request.names_ends or request.header is not None
    for name, candidate in formats.BY_NAME.items():
        if has_table_options and name in formats.LIKE_TABLES:
            continue
        if candidate.recognizes(source):
            return name
    unsupported.refuse_text(source)
    return None


def _read_table(source: Source, request: ReadOptions) -> EdgeTable:
    """If the file's extension promised another format, that has the last word on errors."""
    promised = [x for x in formats.BY_NAME.values() if source.suffix in x.SUFFIXES]
    if request.input_format or request.names_ends or source.members or not promised:
        return delimited.read(source, request)
    try:
        records = delimited.read(source, request)
    except TableError as error:
        try:
            return promised[0].read(source, request)
        except TableError as other:
            raise FileError(f"as {promised[0].TITLE}: {other}. As a table: {error}") from None
    records.warnings.append(
        f"it is named {source.suffix} but is not {promised[0].TITLE}, and was read as a table; "
        "--input-format settles that"
    )
    return records
