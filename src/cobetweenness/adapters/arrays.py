"""A graph that is plain arrays already, as a file's is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .host import Host
from .labels import Labels
from .places import Places


class ArrayHost(Host):
    simple = True
    habit = "merge"

    def __init__(
        self,
        names: Sequence[Any],
        tails: np.ndarray,
        heads: np.ndarray,
        directed: bool,
        *,
        aliases: Mapping[Any, int] | None = None,
    ) -> None:
        self.vertices = Labels(names, aliases=aliases)
        self.directed = directed
        self.zones: list[Any] = []
        self.known_places: Places | None = None
        self.known_shapes: Sequence[Any] | None = None
        self.set_ends(tails, heads)

    def keep_parallel_edges(self) -> None:
        self.simple, self.habit = False, "distinct"

    def places(self) -> Places | None:
        return self.known_places

    def shapes(self) -> Sequence[Any] | None:
        return self.known_shapes

    def no_through(self) -> list[Any]:
        return self.zones

    def edge_names(self) -> Sequence[Any]:
        """(u, v); or (u, v, key), counting from 0, if some edges have the same ends."""
        ends = self.end_names()
        if self.simple:
            return ends
        keys, seen = [], Counter[Any]()
        for pair in ends if self.directed else map(frozenset, ends):
            keys.append(seen[pair])
            seen[pair] += 1
        return self.end_names(keys) if any(keys) else ends

    def read_weight(self, weight: Any) -> Any:
        return weight
