"""A graph that is plain arrays already, as a file's is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .host import Host
from .labels import Labels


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
        self.set_ends(tails, heads)

    def edge_names(self) -> Sequence[Any]:
        return self.end_names()

    def read_weight(self, weight: Any) -> Any:
        return weight
