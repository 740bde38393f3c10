"""pandas frames as graphs: tables of edges, and square matrices with labels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import warn
from .._utils.series import is_series, plain_array, plain_matrix
from ..spatial.places import Places
from ..tables import amounts, identity, reading
from ..tables.errors import TableError
from ..tables.frame import FrameSheet
from ..tables.listing import Ties
from ..tables.options import TableOptions
from ..tables.rows import RowMap
from . import captions, zones
from .arrays import ArrayHost
from .host import Host, missing_attribute
from .labels import Labels
from .matrix import MatrixHost

_OPTIONS = "in Python, these options are arguments of cb.read_graph(frame, ...)"


def is_matrix(frame: Any) -> bool:
    """It is a matrix if its rows and its columns have the same labels."""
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


def adapt_frame(frame: Any, directed: bool, weight: str | None) -> Host:
    if not is_matrix(frame):
        return FrameHost(frame, directed, weight)
    host = MatrixHost(plain_matrix(frame[frame.index]), directed)
    host.vertices = Labels(frame.index.tolist())
    return host


def read_sheet(frame: Any, choices: TableOptions) -> tuple[FrameSheet, Ties]:
    sheet = FrameSheet(frame)
    if sheet.header is None and sheet.width > 3 and all(x.kind in "fiub" for x in frame.dtypes):
        raise ValueError(
            f"which of the columns {frame.columns.tolist()[:20]} are the ends? For a table of "
            "edges, call them source and target; for a matrix, give rows and columns the same "
            "labels"
        )
    return sheet, reading.read(sheet, choices)


def read_frame(frame: Any, choices: TableOptions) -> tuple[FrameSheet, Ties]:
    """For a frame of the caller's, whose errors say where the options go."""
    try:
        return read_sheet(frame, choices)
    except TableError as error:
        raise ValueError(f"{error} ({_OPTIONS})" if "--" in str(error) else str(error)) from None


def read_trips(frame: Any, host: Host) -> Any:
    """A demand's CSR matrix, from rows of origin, destination and amount."""
    sheet, found = read_frame(frame, TableOptions(two_mode=False, is_network=False))
    others = {sheet.name(j) or str(j): j for j in range(sheet.width) if j not in found.ends.columns}
    numeric = [name for name, j in others.items() if sheet.profile(j).is_numeric]
    j = others[amounts.choose(list(others), numeric, "cb.read_demand(frame, G, amount=...)")]
    values = checks.amounts(sheet.values(j), lambda i: f"the demand in {sheet.where(i)}")
    network, originals = found.network, found.originals or {}
    rows = (values > 0).nonzero()[0]
    trips = zones.Trips(
        [originals[name] for name in network.names],
        network.tails[rows],
        network.heads[rows],
        values[rows],
        [sheet.name(j) for j in found.ends.columns],
        lambda i: sheet.where(rows[i]),
    )
    placed = zones.place(trips, host)
    for warning in found.warnings + placed.warnings:
        warn(f"demand: {warning}")
    return placed.matrix


class FrameHost(ArrayHost):
    """An edge for each row; two for a two-way row among one-way ones."""

    def __init__(self, frame: Any, directed: bool, weight: str | None) -> None:
        sheet, found = read_frame(frame, TableOptions(weight=weight, directed=directed or None))
        self._sheet, self._ties = sheet, found
        for warning in found.warnings:
            warn(f"{warning} ({_OPTIONS})")
        network, originals = found.network, found.originals or {}
        names = [originals[name] for name in network.names]
        super().__init__(names, network.tails, network.heads, directed or bool(found.directed))
        self.simple = False

    def own_keys(self) -> Sequence[Any] | None:
        return identity.keys(self._sheet, self._ties.ends.columns, self._ties.row_numbers())

    def edge_rows(self, names: Sequence[Any]) -> RowMap:
        found = self._ties
        rows, places = found.row_numbers(), np.arange(len(names))
        return RowMap(
            self._sheet.index,
            names,
            rows,
            places,
            backward=found.backward,
            portions=found.portions(),
            ids=identity.ids(self._sheet, found.ends.columns),
            levels=identity.levels(self._sheet, found.ends.columns),
        )

    def places(self) -> Places | None:
        layer = self._ties.layer
        return None if layer is None else layer.places(self._ties.network.names)

    def shapes(self) -> Sequence[Any] | None:
        layer = self._ties.layer
        return None if layer is None else layer.lines[self._ties.pieces].tolist()

    def streets(self) -> Sequence[Any] | None:
        sheet, found = self._sheet, self._ties
        others = {sheet.name(j): j for j in range(sheet.width) if j not in found.ends.columns}
        key = captions.street_key(others)
        return None if key is None else found.per_edge(others[key], sheet.values).tolist()

    def edge_data(self, edges: np.ndarray) -> list[dict[Any, Any]]:
        sheet, found = self._sheet, self._ties
        columns = {
            name: found.per_edge(j, sheet.values)[edges].tolist()
            for j, name in enumerate(sheet.frame.columns)
            if j not in found.ends.columns
        }
        return [{name: cells[i] for name, cells in columns.items()} for i in range(len(edges))]

    def is_labelled(self, series: Any) -> bool:
        return not series.index.equals(self._sheet.index) and super().is_labelled(series)

    def read_weight(self, weight: Any) -> Any:
        sheet, columns = self._sheet, self._sheet.frame.columns.tolist()
        layer = self._ties.layer
        if isinstance(weight, str | int):
            j = columns.index(weight) if weight in columns else None
            if j is None and layer is not None and weight == "length":
                j = sheet.look_up("length")
                if j is None:
                    return layer.lengths()[self._ties.pieces]
            if j is None:
                raise missing_attribute(weight, columns)
            return self._of_parts(self._ties.per_edge(j, sheet.values))
        if is_series(weight):
            is_aligned = weight.index.equals(sheet.index)
            weight = plain_array(weight if is_aligned else weight.reindex(sheet.index))
        is_vector = isinstance(weight, list | tuple) or getattr(weight, "ndim", 0) == 1
        if is_vector and len(weight) == sheet.height:
            return self._of_parts(np.asarray(weight)[self._ties.row_numbers()])
        return weight

    def _of_parts(self, lengths: np.ndarray) -> np.ndarray:
        portions = self._ties.portions()
        if portions is None:
            return lengths
        where = self._sheet.where
        rows = self._ties.row_numbers()
        whole = checks.amounts(lengths, lambda i: f"the length in {where(rows[i])}")
        return np.asarray(whole * portions)
