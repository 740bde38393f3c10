"""Tables in memory as graphs: lists of edges, and pandas' square matrices with labels."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._utils import checks
from .._utils.messages import ReadWarning, as_keyword, option, spelling_options, warn
from .._utils.series import is_frame, plain_matrix
from ..tables import amounts, diagnostics, reading
from ..tables.arrow import ArrowSheet, to_table
from ..tables.edge_table import EdgeTable
from ..tables.errors import TableError
from ..tables.frame import FrameSheet
from ..tables.graph import TableGraph
from ..tables.options import TableOptions
from ..tables.typed import TypedSheet
from . import zones
from .host import Host
from .labels import Labels
from .matrix import MatrixHost
from .table import TableHost


def is_matrix(frame: Any) -> bool:
    """Whether the frame is a matrix: its rows and its columns have the same labels."""
    labels = frame.index
    if not (len(labels) == frame.shape[1] and labels.is_unique and set(labels) == set(frame)):
        return False
    is_numbered = list(labels) == list(range(len(labels)))
    if is_numbered and len(labels) <= 3 and plain_matrix(frame[labels]).diagonal().any():
        raise ValueError(
            "the frame may be a matrix or a table of edges; pass frame.to_numpy() for a matrix, "
            "or call the columns of the ends source and target"
        )
    return True


def adapt_frame(frame: Any, directed: bool | None, weight: str | None) -> Host:
    """The host of a frame that is passed as `G`. Parallel rows stay apart, in their order."""
    if is_frame(frame) and is_matrix(frame):
        host = MatrixHost(plain_matrix(frame[frame.index]), bool(directed))
        host.vertices = Labels(frame.index.tolist())
        return host
    with _options_of("read_graph"):
        options = TableOptions(weight=weight, directed=directed or None)
        sheet, table = read_edge_list(frame, options)
    if directed is None and table.directed is None:
        table.warnings += diagnostics.about_direction(table, options)
    for warning in table.warnings:  # those of `TableGraph` are about options of `read_graph`
        warn(warning, ReadWarning)
    graph = TableGraph(table, TableOptions(directed=directed or None), as_listed=True)
    return TableHost(graph, sheet)


def sheet_of(frame: Any) -> TypedSheet:
    return FrameSheet(frame) if is_frame(frame) else ArrowSheet(to_table(frame))


def read_edge_list(frame: Any, options: TableOptions) -> tuple[TypedSheet, EdgeTable]:
    sheet = sheet_of(frame)
    if not is_frame(frame) and _is_square(sheet):
        raise ValueError(
            "the table may be a matrix, which as G or demand must be a NumPy array or a pandas "
            "frame; for a table of edges, call the columns of the ends source and target"
        )
    return sheet, read_sheet(sheet, options)


def _is_square(sheet: TypedSheet) -> bool:
    """Whether a table without an index has the same labels on its rows and its columns."""
    if sheet.header is None:
        return sheet.height == sheet.width and all(map(sheet.has_only_numbers, range(sheet.width)))
    if sheet.height != sheet.width - 1:
        return False
    return set(sheet.column(0).to_pylist()) == set(sheet.header[1:])


def read_sheet(sheet: TypedSheet, options: TableOptions) -> EdgeTable:
    is_bare = sheet.header is None and sheet.width > 3
    if is_bare and all(map(sheet.has_only_numbers, range(sheet.width))):
        raise ValueError(
            f"which of the columns {sheet.labels[:20]} are the ends? For a table of "
            "edges, call them source and target; for a matrix, give rows and columns the same "
            "labels"
        )
    return reading.read_edge_list(sheet, options)


def read_trips(frame: Any, host: Host) -> Any:
    """The CSR matrix of a frame that is passed as `demand`, with origin, destination and amount."""
    with _options_of("read_demand"):
        sheet, table = read_edge_list(frame, TableOptions(two_mode=False, is_network=False))
        if not is_frame(frame) and set(sheet.header or [""]) <= set(map(str, host.vertices.names)):
            raise ValueError(
                "the columns of demand name vertices, but nothing names its rows; pass a matrix "
                "as a NumPy array, or give the columns origin, destination and trips"
            )
        ends = table.ends.columns
        others = {sheet.name(j) or str(j): j for j in range(sheet.width) if j not in ends}
        numeric = [name for name, j in others.items() if sheet.profile(j).is_numeric]
        j = others[amounts.choose(list(others), numeric, option("amount"))]
        values = checks.amounts(sheet.values(j), lambda i: f"the demand in {sheet.where(i)}")
        placed = zones.place(zones.Trips.of(table, values[table.row_numbers()]), host)
    for warning in table.warnings + placed.warnings:
        warn(f"demand: {warning}", ReadWarning)
    return placed.matrix


@contextmanager
def _options_of(reader: str) -> Iterator[None]:
    """A measure has no options for reading, so messages name those of this function instead."""
    try:
        with spelling_options(lambda name, value, _: f"{reader}'s {as_keyword(name, value, '')}"):
            yield
    except TableError as error:
        raise ValueError(str(error)) from None
