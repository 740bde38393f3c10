"""The matrix as a picture, ordered so that blocks show."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, PowerNorm
from matplotlib.ticker import FuncFormatter

from .._utils.formatting import number
from . import colors, text
from .chart import Caption

MAX_ROWS = 60  # each keeps a legible name


def draw(ax: Any, block: np.ndarray, names: list[str], meaning: str, caption: Caption) -> None:
    scale = PowerNorm(0.5, 0, float(block.max()) or 1)  # the diagonal would drown the rest
    shades = LinearSegmentedColormap.from_list("shared", ["white", colors.SHARED, "#4a2100"])
    image = ax.imshow(block, cmap=shades, norm=scale, interpolation="nearest")
    bar = ax.figure.colorbar(image, ax=ax, shrink=0.7, format=FuncFormatter(lambda x, _: number(x)))
    bar.set_label(meaning, fontsize=9, **text.PLAIN)
    side = min(ax.get_window_extent().size) * 72 / ax.figure.dpi
    size = min(9, max(6, 0.7 * side / len(names)))
    ticks = range(0, len(names), int(np.ceil(1.1 * size * len(names) / side)))
    shown = [text.short(names[i]) for i in ticks]
    ax.set_xticks(ticks, shown, rotation=90, fontsize=size, **text.PLAIN)
    ax.set_yticks(ticks, shown, fontsize=size, **text.PLAIN)
    text.write_caption(ax, caption, side)


def order_by_similarity(standardized: np.ndarray) -> np.ndarray:
    from scipy.cluster.hierarchy import leaves_list, linkage
    from scipy.spatial.distance import squareform

    if len(standardized) < 3:
        return np.arange(len(standardized))
    distances = squareform(1 - standardized.astype(float), checks=False)
    return np.asarray(leaves_list(linkage(distances, "average", optimal_ordering=True)))
