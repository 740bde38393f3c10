"""The whole graph, as a result keeps it for its pictures."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._utils.storable import storable
from ..engine.inputs import Floats, Indices
from ..spatial.places import NUMBER, Places
from .captions import Columns, street_names


class Drawing(NamedTuple):
    names: Sequence[Any]
    tails: Indices
    heads: Indices
    directed: bool
    places: Places | None = None
    shapes: Sequence[Any] | None = None  # per edge: WKT, a Shapely line, or None
    captions: Sequence[str] | None = None  # per vertex, what pictures call it; "" for its name
    streets: Sequence[Any] | None = None  # per edge, as `street_text` reads them
    columns: Columns | None = None  # the vertices' attributes, by which pictures colour them

    def state(self) -> dict[str, Any]:
        """The drawing as plain data, for pickles."""
        shapes = self.shapes and list(map(_as_text, self.shapes))
        places = self.places
        if places is not None and places.crs is not None:
            places = places._replace(crs=str(places.crs))
        return {
            "names": self.names,
            "tails": self.tails,
            "heads": self.heads,
            "directed": self.directed,
            "places": places and tuple(places),
            "shapes": shapes,
            "captions": self.captions,
            "streets": self.streets and list(map(_as_stored, self.streets)),
            "columns": storable(self.columns),
        }

    @classmethod
    def restore(cls, state: dict[str, Any]) -> Drawing:
        return cls(**state)._replace(places=state["places"] and Places(*state["places"]))

    def among(self, vertices: np.ndarray) -> tuple[Drawing, np.ndarray]:
        """The drawing of these vertices, given in ascending order; and the edges that it keeps."""
        edges = (np.isin(self.tails, vertices) & np.isin(self.heads, vertices)).nonzero()[0]
        tails, heads = (
            vertices.searchsorted(x[edges]).astype(np.int32) for x in (self.tails, self.heads)
        )
        places = self.places and self.places._replace(points=self.places.points[vertices])
        shapes = self.shapes and [self.shapes[i] for i in edges.tolist()]
        names = [self.names[i] for i in vertices.tolist()]
        return Drawing(names, tails, heads, self.directed, places, shapes), edges

    def lines(self, points: Floats, with_shapes: bool) -> list[Floats]:
        """Each edge's points from tail to head, following its geometry if that joins the two."""
        lines = list(np.stack([points[self.tails], points[self.heads]], axis=1))
        if not with_shapes or self.shapes is None:
            return lines
        slack = 0.02 * np.ptp(points[np.isfinite(points)[:, 0]], axis=0).max()
        for i, shape in enumerate(self.shapes):
            bends = _bends(shape)
            if len(bends) > 1:
                gaps = [abs(way[[0, -1]] - lines[i]).max() for way in (bends, bends[::-1])]
                if min(gaps) <= slack:
                    lines[i] = bends if gaps[0] <= gaps[1] else bends[::-1]
        return lines


def _as_stored(street: Any) -> str | list[str]:
    names = street_names(street)
    return names if len(names) > 1 else "".join(names)


def _as_text(shape: Any) -> str:
    text = getattr(shape, "wkt", shape)
    return text if isinstance(text, str) else ""


def _bends(shape: Any) -> Floats:
    text = _as_text(shape)
    if "LINESTRING" not in text[:40].upper():
        return np.empty((0, 2))
    found = re.findall(rf"[(,]\s*({NUMBER})\s+({NUMBER})", text)
    return np.array(found, float).reshape(-1, 2)
