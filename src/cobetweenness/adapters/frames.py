"""pandas frames as graphs: tables of edges, and square matrices with labels."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import checks
from . import columns
from .arrays import ArrayHost
from .host import Host, missing_attribute
from .labels import Labels
from .matrix import MatrixHost


def adapt_frame(frame: Any, directed: bool, weight: str | None) -> Host:
    """It is a matrix if its rows and its columns have the same labels."""
    labels = frame.index
    if not (labels.is_unique and len(labels) == frame.shape[1] and set(labels) == set(frame)):
        return TableHost(frame, directed, weight)
    values = frame[labels].to_numpy()
    if list(labels) == list(range(len(labels))) and len(labels) <= 3 and values.diagonal().any():
        raise ValueError(
            "the frame may be a matrix or a table of edges; pass frame.to_numpy() for a matrix, "
            "or call the columns of the ends source and target"
        )
    host = MatrixHost(values, directed)
    host.vertices = Labels(labels.tolist())
    return host


class TableHost(ArrayHost):
    """An edge for each row; two for an undirected row among directed ones."""

    def __init__(self, frame: Any, directed: bool, weight: str | None) -> None:
        self._index = frame.index
        if columns.named_ends([str(name) for name in frame.index.names]):
            frame = frame.reset_index()  # as OSMnx has it
        self._frame = frame
        has_header = not all(isinstance(name, int) for name in frame.columns.tolist())
        header = [str(name) for name in frame.columns] if has_header else None
        top = frame.head(columns.SAMPLE_ROWS).to_numpy(object, na_value="").tolist()
        sample = [list(map(str, row)) for row in top]
        ends = _find_ends(frame, header, sample, weight)
        both = frame.iloc[:, list(ends[:2])]
        if both.isna().any(axis=None):
            row = self._index[both.isna().any(axis=1).to_numpy().argmax()]
            raise ValueError(f"an end of the edge in the row {row!r} is missing")
        codes, names = checks.optional("pandas", "pandas").factorize(both.to_numpy(object).ravel())

        directed = directed or columns.is_from_osmnx(header, ends)
        ways = np.full(len(frame), columns.FORWARD if directed else columns.BOTH_WAYS)
        if direction := columns.find_direction(header, sample, ends):
            found = [direction.of(str(cell)) for cell in frame.iloc[:, direction.column]]
            if None in found:
                row = self._index[found.index(None)]
                raise ValueError(f"the direction of the edge in the row {row!r} is not known")
            ways = np.array(found) if any(found) else ways
        directed = directed or bool(ways.any())
        self._rows = np.arange(len(frame)).repeat(1 + (directed & (ways == columns.BOTH_WAYS)))
        back = (np.diff(self._rows, prepend=-1) == 0) | (ways[self._rows] == columns.BACKWARD)
        tails, heads = codes[2 * self._rows + back], codes[2 * self._rows + ~back]
        super().__init__(names.tolist(), tails, heads, directed)
        self.simple = False

    def is_labelled(self, series: Any) -> bool:
        return not series.index.equals(self._index) and super().is_labelled(series)

    def read_weight(self, weight: Any) -> Any:
        if isinstance(weight, str | int):
            if weight not in self._frame:
                raise missing_attribute(weight, self._frame)
            weight = self._frame[weight]
        elif hasattr(weight, "reindex") and not weight.index.equals(self._index):
            weight = weight.reindex(self._index)
        is_vector = isinstance(weight, list | tuple) or getattr(weight, "ndim", 0) == 1
        if is_vector and len(weight) == len(self._frame):
            return np.asarray(weight)[self._rows]
        return weight


def _find_ends(
    frame: Any, header: list[str] | None, sample: columns.Rows, weight: str | None
) -> columns.Ends:
    numeric = [dtype.kind in "fiub" for dtype in frame.dtypes]
    amount = header.index(weight) if header and weight in header else None
    ends = columns.find_ends(header, sample, numeric, amount) if len(numeric) > 1 else None
    names = frame.columns.tolist()
    hint = "call the columns of the ends source and target"
    if header is None and len(names) > 3 and all(numeric):
        ends = None  # more likely a matrix that is not square
    if ends is None:
        raise ValueError(
            f"which of the columns {names[:20]} are the ends? For a table of edges, {hint}; "
            "for a matrix, give rows and columns the same labels"
        )
    if ends.rival:
        taken, other = ([names[i] for i in pair] for pair in (ends[:2], ends.rival))
        checks.warn(f"the ends were taken from {taken}, but {other} fit too; {hint}")
    return ends
