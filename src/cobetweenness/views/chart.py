"""What a picture or a page shows, as plain data. Positions are among the scene's own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .scene import Scene, middle_of

NOTHING = np.empty(0, int)
_PICTURE, _MIN_DISC = 500, 8  # points across
_OVERLAP = 1.2  # of the way to the nearest vertex, which a disc may span


class Caption(NamedTuple):
    """What was measured, the main finding, and the small print. None starts with a capital."""

    title: str
    finding: str
    facts: list[str]

    def adding(self, *facts: str) -> Caption:
        return self._replace(facts=[*self.facts, *facts])


def capitalized(text: str) -> str:
    """The text with a capital first letter. It must not start with a user's name for an item."""
    return text[:1].upper() + text[1:]


class Band(NamedTuple):
    """An amount on each edge or vertex, in one colour. NaN is for one that was not measured."""

    values: np.ndarray
    color: str
    meaning: str


class Markers(NamedTuple):
    vertices: np.ndarray = NOTHING
    edges: np.ndarray = NOTHING
    meaning: str = ""


class PairArcs(NamedTuple):
    """Pairs of the chart's vertices or edges, the most important first."""

    ends: np.ndarray  # [pair, 2]
    values: np.ndarray
    meaning: str
    has_arrow: np.ndarray  # for each pair, whether it points from its first end to its second
    arrow_meaning: str = ""  # unless `meaning` explains the arrows too


class DrawnCorridor(NamedTuple):
    name: str
    amounts: str  # its length and its load, in words
    load: float
    color: str
    ends: np.ndarray  # its two vertices
    edges: np.ndarray


class Swatch(NamedTuple):
    name: str
    color: str
    shape: str


class VertexGroups(NamedTuple):
    title: str
    swatches: list[Swatch]
    codes: np.ndarray  # each vertex's swatch


class Annotation(NamedTuple):
    """A name beside a vertex, or beside the middle of an edge."""

    text: str
    position: int
    of_edge: bool = False
    is_needed: bool = False  # it may stand further off, with a line to its place
    fill: str = ""  # the colour of a badge around it
    may_cover: bool = False  # it stands on its edge if it can


class Series(NamedTuple):
    """A dot, or a bar from `values` to `highs`, in each row of a dot plot. NaN draws none."""

    style: str  # "value", "other", "expected", "spread" or "error"
    meaning: str
    values: np.ndarray
    highs: np.ndarray | None = None


class DotPlot(NamedTuple):
    caption: Caption
    names: list[tuple[str, str, str]]  # for each row: u, the sign between the two, and v
    quantity: str
    series: list[Series]
    notes: dict[str, list[str]]  # columns of text, by their headings
    groups: VertexGroups | None = None  # its codes are [2, row], with -1 for none
    threshold: tuple[str, float] | None = None  # the meaning and place of a line across all rows


class Chart(NamedTuple):
    caption: Caption
    scene: Scene
    of_edges: bool
    bands: list[Band]  # they add up
    quantity: str  # that a width or an area stands for
    marked: Markers
    named: np.ndarray  # the items that the finding names
    groups: VertexGroups | None = None
    arcs: PairArcs | None = None
    corridors: tuple[DrawnCorridor, ...] = ()  # they are drawn in place of the bands
    close_up: np.ndarray | None = None  # the corners of the part that a picture shows, if not all

    def noting(self, fact: str) -> Chart:
        return self._replace(caption=self.caption.adding(fact))

    def noting_directions(self) -> Chart:
        if self.of_edges and self.scene.directed and not self.corridors:
            return self.noting("each direction lies to the right of its link")
        return self

    def sizes(self) -> np.ndarray:
        return np.asarray(np.nansum([band.values for band in self.bands], axis=0))

    def centres(self, items: np.ndarray) -> np.ndarray:
        """The points of these vertices, or the middles of these edges."""
        if not self.of_edges:
            return np.asarray(self.scene.points[items])
        middles = [middle_of(self.scene.lines[i]) for i in items.ravel()]
        return np.reshape(middles, (*items.shape, 2))

    def usual_disc(self) -> float:
        """The diameter of the largest vertex in points, where there is room."""
        n = len(self.scene.points)
        return 28 if n <= 40 else 22 if n <= 400 else 15

    def largest_disc(self) -> float:
        """The diameter of the largest vertex, reduced where discs would bury their neighbours."""
        sizes, points = self.sizes(), self.scene.points * [1, self.scene.aspect]
        if self.of_edges or len(points) <= 40 or not sizes.any() or not np.ptp(points, 0).any():
            return self.usual_disc()
        busiest = np.argsort(-sizes)[: min(30, np.count_nonzero(sizes))]
        gaps = [np.partition(np.hypot(*(points - points[v]).T), 1)[1] for v in busiest]
        room = np.array(gaps) * _PICTURE / np.ptp(points, 0).max()
        fitting = np.median(_OVERLAP * room / np.sqrt(sizes[busiest] / sizes.max()))
        return float(np.clip(fitting, _MIN_DISC, self.usual_disc()))
