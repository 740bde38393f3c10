"""From the cells that name vertices to their numbers."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .sheet import MISSING, TEXT

SPREADSHEET_ERROR = (
    r"#(N/A|N/D|NV|N/B|[¡¿]?(REF|VALUE|VALOR|VALEUR|WERT|BEZUG|DIV/0|NUM|ZAHL|NULL|SPILL|CALC)!|"
    r"¿?(NAME|NOM|NOMBRE)\?|ERROR!)"
)
_WHOLE = re.compile(r"-?\d{1,15}(\.0+)?|\d\.\d{6,}e\+(0\d|1[0-4])")
_PUNCTUATION = r"""[-_.,'’" ]"""
# Between digits and as a sign it carries meaning: 1.10 is not 11.0. Nor is the user _al al.
_MEANINGFUL_OR_IDLE = re.compile(
    rf"((?<=\d){_PUNCTUATION}+(?=\d)|^[-.](?=\d)|^_+|_+$)|{_PUNCTUATION}"
)


@dataclass
class NamedGraph:
    """Vertices by their names, and edges by the positions of their ends."""

    names: list[str]  # all different
    tails: np.ndarray
    heads: np.ndarray
    aliases: dict[str, int] = field(default_factory=dict, kw_only=True)  # further names

    @classmethod
    def from_cells(cls, tails: Any, heads: Any) -> Self:
        """The graph of two columns of names. Its vertices come in order of first mention."""
        encoded = pc.dictionary_encode(pa.chunked_array([tails, heads]))
        if not len(encoded):
            return cls([], np.empty(0, np.int32), np.empty(0, np.int32))
        names = encoded.chunks[-1].dictionary
        codes = np.concatenate([np.asarray(x.indices) for x in encoded.chunks]).reshape(2, -1)
        first = np.full(len(names), codes.size)
        for end, column in enumerate(codes):
            np.minimum.at(first, column, np.arange(end, codes.size, 2))
        order = first.argsort()
        position = order.argsort().astype(np.int32)
        return cls(names.take(order).to_pylist(), position[codes[0]], position[codes[1]])

    def reverse(self, edges: np.ndarray) -> None:
        """Swap the ends of the edges that a mask marks."""
        tails, heads = self.tails, self.heads
        self.tails, self.heads = np.where(edges, heads, tails), np.where(edges, tails, heads)

    def rename(self, names: list[str]) -> bool:
        """Rename the vertices, merging those that get the same name. Returns whether any changed.

        The old names become aliases.
        """
        if names == self.names:
            return False
        positions = {name: i for i, name in enumerate(dict.fromkeys(names))}
        moved = [positions[name] for name in names]
        self.aliases = {name: moved[i] for name, i in self.aliases.items()}
        self.aliases |= {x: i for x, i in zip(self.names, moved, strict=True) if x not in positions}
        self.names = list(positions)
        self.tails, self.heads = (np.array(moved, np.int32)[x] for x in (self.tails, self.heads))
        return True

    def merge_look_alikes(self) -> int:
        """Give look-alike names their first spelling, and return how many spellings that drops."""
        firsts = {name: group[0] for group in look_alikes(self.names) for name in group[1:]}
        self.rename([firsts.get(name, name) for name in self.names])
        return len(firsts)

    def part_modes(self) -> None:
        """Make tails and heads different vertices, even where they have the same name."""
        rows, tails = np.unique(self.tails, return_inverse=True)
        columns, heads = np.unique(self.heads, return_inverse=True)
        sides = [[self.names[i] for i in side.tolist()] for side in (rows, columns)]
        if not set(sides[0]).isdisjoint(sides[1]):
            self.names, self.aliases = two_modes(*sides), {}
            self.tails, self.heads = tails.astype(np.int32), (heads + len(rows)).astype(np.int32)

    def drop_unused(self, names: set[str]) -> None:
        """Remove the vertices with these names, unless an edge still has them."""
        is_kept = np.array([name not in names for name in self.names], bool)
        is_kept[self.tails] = is_kept[self.heads] = True
        moved = is_kept.cumsum(dtype=np.int32) - 1
        self.names = [name for name, kept in zip(self.names, is_kept, strict=True) if kept]
        self.aliases = {name: int(moved[i]) for name, i in self.aliases.items() if is_kept[i]}
        self.tails, self.heads = moved[self.tails], moved[self.heads]


def two_modes(rows: list[str], columns: list[str]) -> list[str]:
    """The names of both modes' vertices, kept apart if the modes share any."""
    if set(rows).isdisjoint(columns):
        return rows + columns
    return [f"row {name}" for name in rows] + [f"column {name}" for name in columns]


def whole_numbers(names: list[str]) -> list[str]:
    """The names with 20.0 as 20, if all are whole numbers, which programs may save as floats."""
    if not all(x in MISSING or (_WHOLE.fullmatch(x) and float(x).is_integer()) for x in names):
        return names
    return [str(int(float(x))) if "." in x and x not in MISSING else x for x in names]


def look_alikes(names: list[str]) -> list[list[str]]:
    """Groups of names that differ only in case, spaces and punctuation."""
    if len(names) < 2:
        return []
    cells = pa.array([name.encode(errors="replace") for name in names], TEXT)
    rough = pc.utf8_lower(pc.utf8_normalize(cells, "NFKC"))
    codes = np.asarray(
        pc.dictionary_encode(pc.replace_substring_regex(rough, _PUNCTUATION, "")).indices
    )
    groups: dict[str, list[str]] = {}
    for i in (np.bincount(codes)[codes] > 1).nonzero()[0].tolist():
        key = _MEANINGFUL_OR_IDLE.sub(r"\1", unicodedata.normalize("NFKC", names[i]).casefold())
        groups.setdefault(key, []).append(names[i])
    return [group for key, group in groups.items() if len(group) > 1 and key]
