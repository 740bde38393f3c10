"""The matrix as a picture, ordered so that blocks show."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.colors import PowerNorm

from . import text

if TYPE_CHECKING:
    from ..result import CoBetweenness

_MOST_ROWS = 60  # each keeps a legible name


def draw(result: CoBetweenness, ax: Any) -> None:
    rows = np.sort(np.argsort(-result.betweenness, kind="stable")[:_MOST_ROWS])
    busy, idle = rows[result.betweenness[rows] > 0], rows[result.betweenness[rows] == 0]
    rows = np.r_[busy[_by_similarity(result.standardized()._block(busy, busy))], idle]
    block = result._block(rows, rows)
    scale = PowerNorm(0.5, 0, float(block.max()) or 1)  # the diagonal would drown the rest
    image = ax.imshow(block, cmap="Blues", norm=scale, interpolation="nearest")
    ax.figure.colorbar(image, ax=ax, shrink=0.7)

    labels = result._labels
    names = [text.short(labels.names[i], getattr(labels, "directed", None)) for i in rows]
    side = min(ax.get_window_extent().size) * 72 / ax.figure.dpi
    size = min(9, max(6, 0.7 * side / len(rows)))
    ticks = range(0, len(rows), int(np.ceil(1.1 * size * len(rows) / side)))
    shown = [names[i] for i in ticks]
    ax.set_xticks(ticks, shown, rotation=90, fontsize=size, **text.PLAIN)
    ax.set_yticks(ticks, shown, fontsize=size, **text.PLAIN)
    text.set_title(
        ax,
        result._title(),
        f"the {len(rows)} with the largest betweenness" * (len(rows) < len(result)),
        "C(row|column)" * (result._measure == "conditional"),
    )


def _by_similarity(standardized: np.ndarray) -> np.ndarray:
    from scipy.cluster.hierarchy import leaves_list, linkage
    from scipy.spatial.distance import squareform

    if len(standardized) < 3:
        return np.arange(len(standardized))
    distances = squareform(1 - standardized.astype(float), checks=False)
    return np.asarray(leaves_list(linkage(distances, "average", optimal_ordering=True)))
