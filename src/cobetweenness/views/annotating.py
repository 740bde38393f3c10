"""Names that stay legible: beside their places, and never on top of each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.patheffects import withStroke

from .chart import Annotation
from .text import PLAIN, short

_DIRECTIONS = np.array(
    [(0, 1), (0, -1), (1, 0), (-1, 0), (0.7, 0.7), (-0.7, 0.7), (0.7, -0.7), (-0.7, -0.7)]
)
_FURTHER = (12, 26, 44, 66)  # points by which a needed name may stand off
_HIDDEN_DISC, _LEADER = 12, 1.2  # what they cost, against a hidden dot of ink; the latter per point


def place(
    ax: Any,
    annotations: Sequence[Annotation],
    points: np.ndarray,
    radii: np.ndarray,
    ink: np.ndarray,
    taken: list[np.ndarray],
) -> list[Annotation]:
    """Write each annotation in turn where it hides least, and return those that found room.

    `points` and `radii` are those of the named items, `ink` has dots along the heavy lines, and
    `taken` has the boxes to keep off. The layout must be settled.
    """
    to_points = 72 / ax.figure.dpi
    centres, ink = (ax.transData.transform(x.reshape(-1, 2)) * to_points for x in (points, ink))
    discs = np.hstack([centres - 0.8 * radii[:, None], centres + 0.8 * radii[:, None]])
    frame, taken = ax.bbox.extents * to_points, [box * to_points for box in taken]
    needed, shown = discs[np.array([annotation.is_needed for annotation in annotations], bool)], []
    for i, annotation in enumerate(annotations):
        note = _note(ax, annotation, points[i], None)
        half = note.get_window_extent().size / 2 * to_points + (4 if annotation.fill else 1)
        note.remove()
        others, offers = np.delete(discs, i, axis=0), []
        for gap, shift in _shifts(annotation, half, radii[i], centres[i] - centres.mean(axis=0)):
            box = np.r_[centres[i] + shift - half, centres[i] + shift + half]
            is_inside = (box[:2] >= frame[:2]).all() and (box[2:] <= frame[2:]).all()
            is_in_the_way = not annotation.is_needed and _overlaps(box, needed)
            if is_inside and not is_in_the_way and not _overlaps(box, np.reshape(taken, (-1, 4))):
                hidden = _HIDDEN_DISC * _overlaps(box, others) + _overlaps(box, np.c_[ink, ink])
                hidden *= bool(shift.any() or not annotation.may_cover)
                offers.append((hidden + _LEADER * gap, gap, shift, box))
        if offers:
            _, gap, shift, box = min(offers, key=lambda offer: offer[0])
            _note(ax, annotation, points[i], radii[i] if gap else None).set_position(shift)
            taken.append(box)
            shown.append(annotation)
    return shown


def _shifts(
    annotation: Annotation, half: np.ndarray, radius: float, outward: np.ndarray
) -> Iterator[tuple[float, np.ndarray]]:
    fits_inside = not annotation.of_edge and np.hypot(*half) < radius + 2
    if fits_inside or annotation.may_cover:
        yield 0, np.zeros(2)
    directions = _DIRECTIONS[np.argsort(-_DIRECTIONS @ outward, kind="stable")]
    for gap in (0, *_FURTHER) if annotation.is_needed else (0,):
        for direction in directions:
            yield gap, direction * (radius + 1 + gap) + np.sign(direction) * half


def _overlaps(box: np.ndarray, others: np.ndarray) -> int:
    return int(((others[:, :2] < box[2:]) & (others[:, 2:] > box[:2])).all(axis=1).sum())


def _note(ax: Any, annotation: Annotation, point: np.ndarray, leader_gap: float | None) -> Any:
    leader = {"arrowstyle": "-", "linewidth": 0.6, "color": "#333333", "shrinkA": 0}
    style: dict[str, Any] = {"path_effects": [withStroke(linewidth=2.5, foreground="white")]}
    if annotation.fill:
        badge = {"boxstyle": "circle,pad=0.25", "facecolor": annotation.fill, "edgecolor": "white"}
        style = {"color": "white", "bbox": badge}
    return ax.annotate(
        short(annotation.text), point, (0, 0), textcoords="offset points", ha="center", va="center",
        fontsize=9 if annotation.is_needed else 8, zorder=7, in_layout=False, gid="name",
        fontweight="bold" if annotation.is_needed else "normal",
        fontstyle="italic" if annotation.of_edge and not annotation.is_needed else "normal",
        arrowprops=None if leader_gap is None else leader | {"shrinkB": leader_gap},
        **style, **PLAIN,
    )  # fmt: skip
