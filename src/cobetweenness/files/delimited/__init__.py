"""Tables, in delimited text or a workbook: the one kind of file that needs guesses."""

from __future__ import annotations

from ...tables import column_names
from ...tables.sheet import Sheet
from ..edge_table import EdgeTable
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source
from . import edge_list, header, matrix, matrix_shape, text, workbook
from .grid import CellGrid

_MANY = 20  # columns


def read_table(source: Source, request: ReadOptions, of_nodes: bool = False) -> CellGrid:
    if source.members:
        table = workbook.read(source, request, of_nodes)
    else:
        table = text.read(source.text, request.delimiter)
    if not len(table):
        raise FileError("there is no edge in it; if names start with # or %, put them in quotes")
    table.decimal = request.decimal or table.decimal
    return table


def read_sheet(source: Source) -> Sheet:
    """A plain table, whose first row names its columns."""
    table = read_table(source, ReadOptions())
    names = table.row(0)
    table.keep(slice(1, None))
    return table.sheet(names, len(names))


def _leaves_no_doubt(named: header.Header | None) -> bool:
    """Among the many labels of a matrix, two may look like ends by chance: `sp. 1`, `sp. 2`."""
    return named is not None and (
        len(named.names) < _MANY or bool(column_names.plain_ends(named.names))
    )


def read(source: Source, request: ReadOptions) -> EdgeTable:
    """A header that names the ends makes an edge list. Failing that, the shape decides."""
    table = read_table(source, request)
    found = None
    if request.input_format == "matrix":
        found = matrix.read(table, request, matrix_shape.find(table, request))
    else:
        named = header.find_named(table, request)
        may_be_matrix = not (request.input_format or request.names_ends or request.header is False)
        if may_be_matrix and (shape := matrix_shape.guess(table, _leaves_no_doubt(named))):
            found = matrix.read(table, request, shape)
    if found is None:
        found = edge_list.read(table, request, named or header.find_unnamed(table, request))
    found.notes[1:1] = table.notes
    found.warnings += table.warnings
    found.has_relations = bool(source.members)
    found.decimal, found.may_group_by_points = table.decimal, table.delimiter == ";"
    return found
