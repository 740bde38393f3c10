"""Which rows of the user's table the vertices or edges came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.series import text_of
from ..engine.inputs import TOLERANCE, Floats


@dataclass
class RowMap:
    """Pairs of a table's row and an item, which is a vertex or an edge.

    A two-way row is in two pairs, and merged rows share an item. The fields' names are pickle keys.
    """

    index: Any  # of the table: a range, or a frame's
    items: Sequence[Any]  # labels
    rows: np.ndarray  # for each pair
    places: np.ndarray  # for each pair, its position among the items
    shares: Floats | None = None  # for each pair, its share of its item's value; None if it has all
    backward: np.ndarray | None = None  # for each pair, whether its edge leads against the row
    ids: Sequence[Any] | None = None  # for each row
    levels: Sequence[Any] | None = None  # the names of the columns of the ends, and of the key
    index_names: Sequence[Any] = (None,)  # of an index that was stored as a list
    portions: Floats | None = None  # for each pair, its share of a row whose line has several parts

    def links_of(self, label: Any) -> list[int]:
        """The positions of the pairs whose rows have this id."""
        return self._pairs_by_id.get(text_of(label), [])

    @cached_property
    def _pairs_by_id(self) -> dict[str, list[int]]:
        pairs: dict[str, list[int]] = {}
        if self.ids is not None:
            for pair, row in enumerate(self.rows.tolist()):
                pairs.setdefault(text_of(self.ids[row]), []).append(pair)
        return pairs

    def spread(self, values: Floats, chosen: np.ndarray | None = None) -> Floats:
        """For each row, its share of its items' values, in all its pairs or in the chosen ones.

        A row that has no item gets NaN.
        """
        parts = values[self.places] * (1 if self.shares is None else self.shares)
        parts = parts if self.portions is None else parts * self.portions
        parts = parts if chosen is None else np.where(chosen, parts, 0)
        size = len(self.index)
        sums = np.bincount(self.rows, parts, size)
        return np.where(np.bincount(self.rows, minlength=size) > 0, sums, np.nan)

    def pandas_index(self) -> Any:
        pandas = checks.optional("pandas", "pandas")
        if not isinstance(self.index, range | list):
            return self.index
        if len(self.index_names) > 1:
            return pandas.MultiIndex.from_tuples(self.index, names=self.index_names)
        return pandas.Index(self.index, name=self.index_names[0], tupleize_cols=False)

    def as_dict(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def state(self) -> dict[str, Any]:
        """The fields as plain data, so that a pickle opens without pandas."""
        if isinstance(self.index, range | list):
            return self.as_dict()
        return self.as_dict() | {"index": self.index.tolist(), "index_names": [*self.index.names]}


def shares_of_shortest(edges: np.ndarray, lengths: Floats | None) -> Floats:
    """Each row's share of the load of its edge in `edges`: the shortest rows share it evenly."""
    is_used = np.ones(len(edges), bool)
    if lengths is not None:
        least = np.full(edges.max(initial=0) + 1, np.inf)
        np.fmin.at(least, edges, lengths)
        is_used = lengths <= least[edges] * (1 + TOLERANCE)
    return np.asarray(is_used / np.maximum(np.bincount(edges, is_used), 1)[edges])
