"""Tables in delimited text or a workbook, whose layout has to be guessed."""

from __future__ import annotations

from ...tables import column_names
from ...tables.edge_table import EdgeTable
from ...tables.sheet import Sheet
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source
from . import edge_list, header, matrix, matrix_shape, text, workbook
from .grid import CellGrid

_MANY_COLUMNS = 20


def read_table(source: Source, options: ReadOptions, of_nodes: bool = False) -> CellGrid:
    if source.members:
        grid = workbook.read(source, options, of_nodes)
    else:
        grid = text.read(source.text, options.delimiter)
    if not len(grid):
        raise FileError("there is no edge in it; if names start with # or %, put them in quotes")
    grid.decimal = options.decimal or grid.decimal
    return grid


def read_sheet(source: Source) -> Sheet:
    """Read a plain table whose first row names its columns."""
    grid = read_table(source, ReadOptions())
    names = grid.row(0)
    grid.keep(slice(1, None))
    return grid.sheet(names, len(names))


def _clearly_names_ends(named: header.Header | None) -> bool:
    """Whether a header surely names the ends. A wide matrix may have `sp. 1` and `sp. 2`."""
    return named is not None and (
        len(named.names) < _MANY_COLUMNS or bool(column_names.plain_ends(named.names))
    )


def read(source: Source, options: ReadOptions) -> EdgeTable:
    """Read an edge list if a header names the ends, and otherwise decide by the shape."""
    grid = read_table(source, options)
    found = None
    if options.input_format == "matrix":
        found = matrix.read(grid, options, matrix_shape.find(grid, options))
    else:
        named = header.find_named(grid, options)
        may_be_matrix = not (options.input_format or options.names_ends or options.header is False)
        if may_be_matrix and (
            shape := matrix_shape.guess(grid, _clearly_names_ends(named), options.header)
        ):
            found = matrix.read(grid, options, shape)
    if found is None:
        found = edge_list.read(grid, options, named or header.find_unnamed(grid, options))
    found.notes[1:1] = grid.notes
    found.warnings += grid.warnings
    found.has_relations = bool(source.members)
    found.decimal, found.may_group_by_points = grid.decimal, grid.delimiter == ";"
    return found
