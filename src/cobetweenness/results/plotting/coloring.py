"""The groups that `color=` asks for."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from ..._utils.formatting import count
from ..._utils.series import text_of
from ...adapters import captions, per_vertex
from ...adapters.host import missing_attribute
from ...adapters.labels import EdgeLabels, Labels
from ...views import colors
from ...views.chart import Swatch, VertexGroups
from ..names import drawing_of


def groups_of(color: Any, labels: Labels) -> VertexGroups:
    """For each vertex of the drawing. The largest groups get a colour of their own."""
    texts = [None if per_vertex.is_missing(x) else text_of(x) for x in _values(color, labels)]
    sizes = Counter(text for text in texts if text is not None)
    named = sorted(name for name, _ in sizes.most_common(len(colors.GROUPS)))
    swatches = [Swatch(name, *look) for name, look in zip(named, colors.GROUPS, strict=False)]
    codes: dict[str | None, int] = {name: i for i, name in enumerate(named)}
    if len(sizes) > len(named):
        codes |= dict.fromkeys(sizes.keys() - named, len(swatches))
        swatches.append(
            Swatch(count(len(sizes) - len(named), "other groups"), *colors.OTHER_GROUPS)
        )
    if None in texts:
        codes[None] = len(swatches)
        swatches.append(Swatch("(none)", *colors.NO_GROUP))
    title = color if isinstance(color, str) else getattr(color, "name", None)
    title = title if isinstance(title, str) else "group"
    return VertexGroups(title, swatches, np.array([codes[text] for text in texts], int))


def _values(color: Any, labels: Labels) -> Any:
    drawing = drawing_of(labels)
    own = labels.vertices if isinstance(labels, EdgeLabels) else labels
    if isinstance(color, str):
        columns = drawing.columns
        if columns is None and own.attributes and len(own) == len(drawing.names):
            columns = captions.columns_of(own.attributes)  # it was stored without its graph's
        if color not in (columns or {}):
            raise missing_attribute(color, columns or {}, "vertex")
        assert columns is not None
        return columns[color]
    if len(own) < len(drawing.names):
        own = Labels(drawing.names, None if own.ids is None else range(len(drawing.names)))
    return per_vertex.by_labels(color, "color", own)
