"""A chosen group."""

from __future__ import annotations

from typing import Any, NamedTuple


class Group(NamedTuple):
    """Vertices in the order chosen, their group betweenness, and what each added to it."""

    nodes: list[Any]
    value: float
    gains: list[float]
