"""The vertices or edges of one graph in another, matched by their labels."""

from __future__ import annotations

import numpy as np

from .._utils.series import text_of
from .labels import EdgeLabels, Labels


def positions_in(other: Labels, labels: Labels, chosen: np.ndarray) -> np.ndarray:
    """The position among `other` of each chosen item of `labels`, or -1 if it is absent.

    A file gives names as text, so 7 also matches "7". Edges match by their ends, and parallel
    ones by their labels too.
    """
    if not (isinstance(labels, EdgeLabels) and isinstance(other, EdgeLabels)):
        exact = {name: i for i, name in enumerate(other.names)}
        by_text = {text_of(name): i for name, i in exact.items()}
        names = (labels.names[i] for i in chosen.tolist())
        return np.array([exact.get(x, by_text.get(text_of(x), -1)) for x in names], int)
    vertices = positions_in(other.vertices, labels.vertices, np.arange(len(labels.vertices)))
    found = np.full(len(chosen), -1)
    for i, edge in enumerate(chosen.tolist()):
        ends = vertices[[labels.tails[edge], labels.heads[edge]]].tolist()
        same = [] if -1 in ends else other.between(*(other.vertices.names[v] for v in ends))
        if len(same) > 1:
            same = [x for x in same if _key(other.names[x]) == _key(labels.names[edge])]
        found[i] = same[0] if same else -1
    return found


def _key(label: object) -> object:
    """What tells an edge from those parallel to it. A label without a key stands for the first."""
    if isinstance(label, tuple):
        return label[2] if len(label) > 2 else 0
    return label
