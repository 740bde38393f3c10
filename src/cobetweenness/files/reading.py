"""Sends a file to the reader of its format, and makes the graph."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

import pyarrow as pa

from .._utils import gc_pause
from .._utils.messages import option
from .._utils.series import is_table
from ..tables import identity
from ..tables.edge_table import EdgeTable
from ..tables.errors import TableError
from ..tables.graph import TableGraph
from ..tables.reading import apply_options
from . import columnar, delimited, formats, frames, layers, nodes, positions, sidecars
from .errors import FileError, naming
from .formats import unsupported
from .options import ReadOptions
from .source import Source


def read(path: Any, options: ReadOptions) -> TableGraph:
    """The graph of a file, a GMNS folder or a frame, with its node table and sidecars."""
    with naming(path), gc_pause.paused():
        is_folder = isinstance(path, str | os.PathLike) and os.path.isdir(path)
        has_name = isinstance(path, str | os.PathLike) and path != "-"
        name = os.path.basename(os.path.abspath(path)) if has_name else ""
        path = sidecars.link_file_in(path) if is_folder else path
        source = None if is_table(path) else Source(path, options.encoding)
        if source is not None and sidecars.is_link_file(path):
            groups = sidecars.use_groups_beside(path, options, source.warnings)
            options = replace(options, use_groups=groups)
        table = frames.read(path, options) if source is None else read_edges(source, options)
        is_workbook = source is not None and "xl/workbook.xml" in source.members
        del source
        has_own_sheet = table.sheet is not None
        if not has_own_sheet:
            apply_options(table, options)
        if not is_table(path):
            sidecars.find_shapes(path, table, options)
        if has_own_sheet and not (options.keeps_cells or is_table(path)):
            assert table.sheet is not None
            table.sheet.keep_only(identity.columns(table.sheet, table.ends.columns))
        pa.default_memory_pool().release_unused()
        if is_folder and table.directed is None:
            table.directed = True
        if options.node_table is not None:
            nodes.attach(options.node_table, table, options)
        elif is_workbook and options.label is not None:
            nodes.attach(path, table, options)
        if not is_table(path):
            sidecars.find_nodes(path, table, options)
        positions.place_vertices(table)
        return TableGraph(table, options, name)


def read_edges(source: Source, options: ReadOptions) -> EdgeTable:
    if len(source.data) < 1000 and not source.start.strip():
        raise FileError("it is empty, so there is no edge in it")
    sheet = None if layers.suffix_of(source) else columnar.open_sheet(source, options)
    name = None if sheet else options.input_format or _recognize(source, options)
    if sheet is not None:
        table = columnar.read_file(sheet, options)
    elif name == "layer":
        table = layers.read(source, options)
    elif name in formats.BY_NAME:
        chosen = formats.BY_NAME[name]
        if options.names_ends or options.header:
            raise FileError(
                f"this is {chosen.TITLE}, but {option('source_column')}, "
                f"{option('target_column')} and {option('header')} are for tables; "
                f"if it is one, give {option('input_format', 'edgelist')}"
            )
        table = chosen.read(source, options)
        table.notes.insert(0, chosen.TITLE)
    else:
        table = _read_table(source, options)
    if options.relation is not None and not table.has_relations:
        raise FileError(
            f"it holds a single relation, so {option('relation')} has nothing to choose"
        )
    table.notes += source.notes
    table.warnings += source.warnings
    table.decimal = options.decimal or table.decimal
    return table


def _recognize(source: Source, options: ReadOptions) -> str | None:
    """The name of the file's format, told from its content; None for a table."""
    if layers.suffix_of(source):
        return "layer"
    unsupported.refuse_binary(source)
    if source.members:
        return None
    has_table_options = options.names_ends or options.header is not None
    for name, candidate in formats.BY_NAME.items():
        if has_table_options and name in formats.LIKE_TABLES:
            continue
        if candidate.recognizes(source):
            return name
    unsupported.refuse_text(source)
    return None


def _read_table(source: Source, options: ReadOptions) -> EdgeTable:
    """Read a table. If that fails, try the format that the file's extension promised."""
    promised = [x for x in formats.BY_NAME.values() if source.suffix in x.SUFFIXES]
    if options.input_format or options.names_ends or source.members or not promised:
        return delimited.read(source, options)
    try:
        table = delimited.read(source, options)
    except TableError as error:
        try:
            return promised[0].read(source, options)
        except TableError as other:
            raise FileError(f"as {promised[0].TITLE}: {other}. As a table: {error}") from None
    table.warnings.append(
        f"it is named {source.suffix} but is not {promised[0].TITLE}, and was read as a table; "
        f"{option('input_format')} settles that"
    )
    return table
