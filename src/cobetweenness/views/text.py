"""Titles, and names that stay legible: plain text, never on top of each other."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_LONGEST = 28
_SIDES = [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)]


class Caption(NamedTuple):
    title: str
    remarks: list[str]

    def adding(self, remark: str) -> Caption:
        return Caption(self.title, [*self.remarks, remark])


def short(text: str) -> str:
    half = _LONGEST // 2
    return text if len(text) <= _LONGEST else f"{text[:half]}…{text[1 - half :]}"


def set_title(ax: Any, caption: Caption) -> None:
    title, remarks = caption
    lines = [title[0].upper() + title[1:], *textwrap.wrap("; ".join(remarks), 90)]
    ax.set_title("\n".join(lines), fontsize=10, **PLAIN)


def place_names(
    ax: Any, names: Sequence[str], points: np.ndarray, areas: np.ndarray, links: np.ndarray
) -> int:
    """Put names beside their vertices, the first ones first; return how many found room.

    Of the free sides, each takes the one that hides fewest vertices and heavy `links`.
    """
    figure = ax.figure.figure
    figure.draw_without_rendering()  # settles the layout, so that sizes are true
    centres = ax.transData.transform(points)
    radii = np.sqrt(areas) / 2
    reach = radii[:, None] * figure.dpi / 72 * 0.8
    discs = np.hstack([centres - reach, centres + reach])
    along = np.linspace(0, 1, 60)[:, None, None]
    ink = ax.transData.transform((along * links[:, 0] + (1 - along) * links[:, 1]).reshape(-1, 2))
    frame = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    taken: list[Bbox] = []
    for i, name in enumerate(names):
        note = ax.annotate(
            name, points[i], (0, 0), textcoords="offset points", ha="center", va="center",
            fontsize=9, zorder=5, path_effects=[withStroke(linewidth=2.5, foreground="white")],
            in_layout=False, **PLAIN,
        )  # fmt: skip
        box = note.get_window_extent()
        half = box.size / 2 * 72 / figure.dpi
        outward = centres[i] - centres.mean(axis=0)
        sides = sorted(_SIDES, key=lambda side: -np.dot(side, outward))
        shifts = [np.multiply(side, radii[i] + 2) + np.sign(side) * half for side in sides]
        if np.hypot(*half) < radii[i] + 1:  # it fits inside
            shifts = [np.zeros(2)]
            note.set_path_effects([])
        offers = []
        for shift in shifts:
            moved = box.translated(*(shift * figure.dpi / 72)).padded(1)
            inside = all(frame.contains(*corner) for corner in moved.get_points())
            if inside and not moved.count_overlaps(taken):
                hidden = ((discs[:, :2] < moved.max) & (discs[:, 2:] > moved.min)).all(axis=1)
                crossed = ((ink > moved.min) & (ink < moved.max)).all(axis=1).sum()
                offers.append((100 * (hidden.sum() - hidden[i]) + crossed, shift, moved))
        if offers:
            _, shift, moved = min(offers, key=lambda offer: offer[0])
            note.set_position(shift)
            taken.append(moved)
        else:
            note.remove()
    return len(taken)
