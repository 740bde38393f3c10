"""What the sheets of pandas frames and Arrow tables share: their columns have types."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from .._utils.series import text_of
from .sheet import TEXT, Sheet


class TypedSheet(Sheet):
    """A sheet whose cells are values of any type, which the rules see as text."""

    labels: list[Any]  # of the columns, as their owner knows them

    def factorize(self, j: int) -> tuple[np.ndarray, list[Any]]:
        """Each cell's position among the distinct values, or -1 if missing; and those values."""
        raise NotImplementedError

    def values(self, j: int) -> np.ndarray:
        """A column as a NumPy array, in which a missing number is NaN."""
        raise NotImplementedError

    def attribute(self, j: int) -> Any:
        """A column for a graph's attributes. A missing value is never taken for a length of 1."""
        raise NotImplementedError

    def has_only_numbers(self, j: int) -> bool:
        """Whether the column's type is one of numbers or truth values."""
        raise NotImplementedError

    def vertex_columns(self, columns: Sequence[int]) -> tuple[list[Any], dict[str, Any] | None]:
        """A distinct text for each distinct value, so that 1 and "1" are two vertices."""
        originals: dict[str, Any] = {}
        names: dict[Any, str] = {}
        cells = []
        for j in columns:
            codes, values = self.factorize(j)
            for value in values:
                if value not in names:
                    name = text_of(value)
                    while not name or name in originals:
                        name = repr(name)
                    names[value], originals[name] = name, value
            cells.append(texts_at([names[value] for value in values], codes))
        return cells, originals


def texts_at(texts: list[str], codes: np.ndarray) -> Any:
    """An Arrow array of the texts at these positions, with an empty one for -1."""
    encoded = [text.encode(errors="backslashreplace") for text in texts]
    return pa.array([*encoded, b""], TEXT).take(codes % (len(texts) + 1))
