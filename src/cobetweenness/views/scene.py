"""A network as it is drawn."""

from __future__ import annotations

import enum
import math
from typing import NamedTuple

import numpy as np


class Frame(enum.Enum):
    LAYOUT = enum.auto()  # the coordinates mean nothing
    PLANE = enum.auto()
    GLOBE = enum.auto()  # longitude and latitude


class Scene(NamedTuple):
    points: np.ndarray
    ends: np.ndarray  # [edge, 2]
    lines: list[np.ndarray]  # each edge's way from its tail to its head
    directed: bool
    frame: Frame
    metres: float | None = None  # in a unit of x, in the middle of a map

    @property
    def aspect(self) -> float:
        return aspect(self.frame, self.points)

    def widest(self) -> float:
        """The widest band in points, chosen so that a typical edge is longer than it is wide."""
        if not len(self.ends):
            return 10
        spans = np.hypot(*(self.points[self.ends[:, 0]] - self.points[self.ends[:, 1]]).T)
        extent = np.ptp(self.points, axis=0).max() or 1
        return float(np.clip(200 * np.median(spans) / extent, 5, 11))


def middle_of(line: np.ndarray) -> np.ndarray:
    along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    return np.array([np.interp(along[-1] / 2, along, axis) for axis in line.T])


def aspect(frame: Frame, points: np.ndarray) -> float:
    """How much longer a unit of y is than one of x."""
    if frame is not Frame.GLOBE or not len(points):
        return 1
    middle = (points[:, 1].min() + points[:, 1].max()) / 2
    return 1 / max(math.cos(math.radians(middle)), 0.05)


def shifted(lines: list[np.ndarray], distances: np.ndarray, stretch: float) -> list[np.ndarray]:
    """Each line moved to its right by its distance, in units of x. `stretch` is the aspect."""
    if not lines:
        return []
    sizes = np.array([len(line) for line in lines])
    points, lasts = np.concatenate(lines), sizes.cumsum() - 1
    ahead = np.diff(points * [1, stretch], axis=0, append=0)
    ahead[lasts] = 0
    ahead /= np.maximum(np.hypot(*ahead.T), 1e-300)[:, None]
    ahead += np.roll(ahead, 1, axis=0)  # at a bend, the mean of the two directions
    ahead /= np.maximum(np.hypot(*ahead.T), 1e-300)[:, None]
    right = ahead[:, ::-1] * [1, -1 / stretch]
    return np.split(points + right * distances.repeat(sizes)[:, None], lasts[:-1] + 1)
