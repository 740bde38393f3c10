"""A table whose rows are lines on a map."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow.compute as pc

from ..engine.inputs import Floats
from ..spatial import geometry
from ..spatial.places import Places, located
from .sheet import Sheet
from .vertices import NamedGraph

_LINE = r"(?i)^(srid=\d+;)?(multi)?(linestring|linearring)\s*([zm]+\s*)?(\(|empty)"
_LOOKED_AT = 200  # rows, and columns
_NEAR = 0.25  # of the lengths of a line and of a usual one


def is_line(cell: str) -> bool:
    return re.match(_LINE, cell) is not None


def find_column(sheet: Sheet) -> int | None:
    """The position of the column that holds lines; a GeoDataFrame's active one is preferred."""
    if sheet.geometry is not None:
        return sheet.geometry if geometry.are_lines(sheet.shapes(sheet.geometry)).any() else None
    rows = np.arange(0, sheet.height, 1 + sheet.height // _LOOKED_AT)
    for j in range(min(sheet.width, _LOOKED_AT)):
        if pc.any(pc.match_substring_regex(sheet.cells(j, rows), _LINE)).as_py():
            return j
    return None


@dataclass
class Layer:
    """A table's lines, in pieces: a row's whole line, or a part that is an edge itself."""

    column: int
    shapes: Any  # of the rows, as they were given
    lines: Any  # of the pieces; None for a row that has no line
    crs: Any
    geographic: bool
    is_guess: bool  # nothing but the coordinates say that they are degrees
    portions: Floats | None = None  # each piece's share of its row's length; None if all are 1
    points: Floats | None = None  # of the vertices in `names`
    names: list[str] | None = None

    @classmethod
    def of(cls, sheet: Sheet, column: int) -> Layer:
        cells = sheet.shapes(column)
        shapes, crs = geometry.parse(cells), sheet.crs
        if crs is None and (srid := re.match(r"(?i)srid=([1-9]\d*);", str(cells[0]))):
            crs = f"EPSG:{srid[1]}"
        lines = np.where(geometry.are_lines(shapes), shapes, None)
        some = geometry.end_points(lines[:: 1 + len(lines) // 10_000]).reshape(-1, 2)
        places = located(some, crs) if np.isfinite(some).any() else Places(some, False)
        return cls(column, shapes, lines, crs, places.geographic, places.is_guess)

    def lengths(self) -> Floats:
        return geometry.lengths(self.lines, self.geographic)

    def places(self, names: list[str]) -> Places:
        assert self.points is not None and self.names is not None
        points = self.points
        if names != self.names:
            known = {name: i for i, name in enumerate(self.names)}
            points = np.r_[points, [[np.nan, np.nan]]][[known.get(name, -1) for name in names]]
        return Places(points, self.geographic, self.is_guess, self.crs)

    def place(self, graph: NamedGraph) -> tuple[float, float]:
        """Put each vertex at an end of its lines, given an edge for each row.

        Returns two shares: of the further ends of a vertex, those that lie near there too; and of
        the further ends at a point, those that bring no other vertex to it.
        """
        ends = geometry.end_points(self.lines)
        has_line = np.isfinite(ends).all(axis=(1, 2))
        ends, vertices = ends[has_line], np.column_stack([graph.tails, graph.heads])[has_line]
        spots, at = geometry.distinct_points(ends)
        at = np.where(_are_reversed(vertices, at)[:, None], at[:, ::-1], at)
        ends = spots[at]
        self.names, self.points = graph.names, np.full((len(graph.names), 2), np.nan)
        placed, firsts = np.unique(vertices, return_index=True)
        self.points[placed] = ends.reshape(-1, 2)[firsts]
        if not len(placed):
            return 0, 0
        spans = geometry.library().length(self.lines[has_line])
        gaps = np.hypot(*(ends - self.points[vertices]).T)
        n_far = np.count_nonzero(gaps > _NEAR * (spans + np.median(spans)))
        n_meetings = len(np.unique(at * np.int64(len(graph.names)) + vertices))
        return (
            1 - n_far / max(vertices.size - len(placed), 1),
            1 - (n_meetings - len(spots)) / max(vertices.size - len(spots), 1),
        )


def _are_reversed(vertices: np.ndarray, spots: np.ndarray) -> np.ndarray:
    """A mask of the lines drawn from head to tail, judged by where their neighbours end."""
    keys = vertices[:, :, None] * np.int64(spots.size) + spots[:, None, :]
    _, codes, counts = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
    votes = counts[codes].reshape(-1, 2, 2)  # [line, vertex, end]
    return np.asarray(votes[:, 0, 1] + votes[:, 1, 0] > votes[:, 0, 0] + votes[:, 1, 1])
