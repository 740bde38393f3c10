"""The one way in which titles, pictures, pages and notebooks name a vertex or an edge."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any

import numpy as np

from .._utils.formatting import count
from ..adapters.captions import street_text
from ..adapters.drawing import Drawing
from ..adapters.labels import EdgeLabels, Labels

_COORDINATES = re.compile(r"(POINT ?)?\(?-?\d+\.\d+[ ,;_]+-?\d+\.\d+\)?")
_NUMBER = re.compile(r"-?\d+")
_LONG_ID = re.compile(r"-?\d{6,}")


def drawing_of(labels: Labels) -> Drawing:
    """The graph to draw, or only the result's own items if it was pickled without its graph."""
    if labels.drawing is not None:
        return labels.drawing
    if isinstance(labels, EdgeLabels):
        return Drawing(labels.vertices.names, labels.tails, labels.heads, labels.directed)
    return Drawing(labels.names, np.empty(0, np.int32), np.empty(0, np.int32), False)


def rows_of(labels: Labels) -> np.ndarray:
    """Each item's position among the drawing's vertices or edges."""
    return np.arange(len(labels)) if labels.rows is None else labels.rows


def vertices_of(labels: Labels) -> Labels:
    return labels.vertices if isinstance(labels, EdgeLabels) else labels


def spread_over_drawing(values: np.ndarray, labels: Labels, missing: float) -> np.ndarray:
    """The items' values at their rows in the drawing, with `missing` at all other rows."""
    drawing = drawing_of(labels)
    spread = np.full(
        len(drawing.tails if isinstance(labels, EdgeLabels) else drawing.names), missing
    )
    spread[rows_of(labels)] = values
    return spread


def _plain(label: Any) -> str:
    if not isinstance(label, tuple):
        return str(label)
    parts = (f"{x:.8g}" if isinstance(x, float) else _plain(x) for x in label)
    return f"({', '.join(parts)})"


def _is_point(label: Any) -> bool:
    if isinstance(label, tuple):
        return len(label) in (2, 3) and all(isinstance(x, float) for x in label)
    return isinstance(label, str) and _COORDINATES.fullmatch(label) is not None


class Names:
    """`item`, `id` and `by_street` take positions among the labels, and the others drawn rows."""

    def __init__(self, labels: Labels) -> None:
        self.labels, self.drawing = labels, drawing_of(labels)
        self.of_edges = isinstance(labels, EdgeLabels)
        self._sign = "→" if self.drawing.directed else "–"

    def _row(self, i: int) -> int:
        return i if self.labels.rows is None else int(self.labels.rows[i])

    def item(self, i: int) -> str:
        if not self.of_edges:
            return self.vertex(self._row(i))
        return self.edge(self._row(i)) + self._key(i)

    def id(self, i: int) -> str:
        """The item's label as text, without any caption or street name."""
        return self.plain(self._row(i)) + (self._key(i) if self.of_edges else "")

    def plain(self, row: int) -> str:
        drawing = self.drawing
        if not self.of_edges:
            return _plain(drawing.names[row])
        tail, head = (_plain(drawing.names[ends[row]]) for ends in (drawing.tails, drawing.heads))
        return f"{tail} {self._sign} {head}"

    def _key(self, i: int) -> str:
        label = self.labels.names[i]
        return f" ({label[2]})" if isinstance(label, tuple) and len(label) > 2 and label[2] else ""

    def _caption(self, v: int) -> str:
        return "" if self.drawing.captions is None else self.drawing.captions[v]

    def _is_nameless(self, v: int) -> bool:
        """Whether the vertex has no better name than its coordinates or a long number."""
        name, drawing = self.drawing.names[v], self.drawing
        is_street_map = drawing.places is not None or drawing.streets is not None
        is_number = is_street_map and _LONG_ID.fullmatch(str(name)) is not None
        return not self._caption(v) and (is_number or _is_point(name))

    def vertex(self, v: int) -> str:
        streets = self._streets_at(v) if self._is_nameless(v) else []
        if len(streets) > 1:
            return self.junction(v)
        own = self._caption(v) or _plain(self.drawing.names[v])
        return f"{own} on {streets[0]}" if streets else own

    def vertex_label(self, v: int) -> str:
        """The name to write beside a vertex, or "" if it is not worth writing."""
        return "" if self._is_nameless(v) else self.vertex(v)

    def is_numbered(self, v: int) -> bool:
        """Whether the vertex has only a number, of any length, or its coordinates for a name."""
        name = self.drawing.names[v]
        return not self._caption(v) and (bool(_NUMBER.fullmatch(str(name))) or _is_point(name))

    def junction(self, v: int) -> str:
        """Two of the streets that meet at a vertex, such as "High St & Mill Rd"; or fewer."""
        return " & ".join(self._streets_at(v)[:2])

    def by_street(self, edges: list[int]) -> list[str]:
        """Names for the edges at these positions: whole streets, parts of streets, single edges."""
        assert isinstance(self.labels, EdgeLabels)
        chosen, left, found = set(edges), set(edges), []
        streets = self.labels.edges_by_street.items() if len(edges) > 1 else ()
        for name, own in sorted(streets, key=lambda street: -len(street[1])):
            if len(own) > 1 and chosen.issuperset(own) and not left.isdisjoint(own):
                found.append(name)
                left.difference_update(own)
        parts: dict[str | int, list[int]] = {}
        for i in filter(left.__contains__, edges):
            parts.setdefault(self.street(self._row(i)) or i, []).append(i)
        return found + [
            f"{count(len(own), 'edges')} of {name}" if len(own) > 1 else self.item(own[0])
            for name, own in parts.items()
        ]

    def street(self, edge: int) -> str:
        return "" if self.drawing.streets is None else street_text(self.drawing.streets[edge])

    def edge(self, edge: int) -> str:
        street = self.street(edge)
        ends = int(self.drawing.tails[edge]), int(self.drawing.heads[edge])
        if street:
            tail, head = (self._along(street, v) for v in ends)
            return street if tail == head == "…" else f"{street} ({tail} {self._sign} {head})"
        if any(_is_point(self.drawing.names[v]) and not self._caption(v) for v in ends):
            return f"edge {edge}"
        return f" {self._sign} ".join(map(self.vertex, ends))

    def _along(self, street: str, v: int) -> str:
        """The name of a vertex on a street; a nameless one takes that of the crossing street."""
        if not self._is_nameless(v):
            return self.vertex(v)
        return next((other for other in self._streets_at(v) if other != street), "…")

    @cached_property
    def _incidence(self) -> tuple[np.ndarray, np.ndarray]:
        ends = np.column_stack([self.drawing.tails, self.drawing.heads]).ravel()
        order = ends.argsort(kind="stable")
        return ends[order].searchsorted(np.arange(len(self.drawing.names) + 1)), order // 2

    def _streets_at(self, v: int) -> list[str]:
        if self.drawing.streets is None:
            return []
        starts, edges = self._incidence
        return sorted({self.street(edge) for edge in edges[starts[v] : starts[v + 1]]} - {""})
