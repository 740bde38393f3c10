"""The names of a result's rows, and how a name is found among them."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from ..engine.inputs import Indices


class UnknownLabelError(KeyError, ValueError):
    """A failed look-up, and a bad argument value: it can be caught as either."""

    __str__ = ValueError.__str__


class Labels:
    """Labels of vertices. With `ids`, each also answers to that whole number."""

    kind, plural = "vertex", "vertices"

    def __init__(
        self,
        names: Sequence[Any],
        ids: Sequence[int] | None = None,
        aliases: Mapping[Any, int] | None = None,
    ) -> None:
        self.names, self.ids = names, ids
        self._aliases = aliases or {}  # further names, with their positions
        self.translate: Callable[[Any], Any] | None = None  # from a host library's own objects

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def _positions(self) -> dict[Any, int]:
        positions = dict(zip(self.names, range(len(self)), strict=True))
        return positions if self.ids is None else positions | {x: i for i, x in enumerate(self.ids)}

    def position(self, label: Any) -> int | None:
        return self._look_up(label if self.translate is None else self.translate(label))

    def _look_up(self, label: Any) -> int | None:
        if isinstance(self.names, range):
            with suppress(TypeError):
                number = operator.index(label)
                return self.names.index(number) if number in self.names else None
        try:
            return self._positions.get(label, self._aliases.get(label))
        except TypeError:  # not hashable
            return None

    def __contains__(self, label: Any) -> bool:
        return self.position(label) is not None

    def find(self, label: Any, where: str = "") -> int:
        position = self.position(label)
        if position is None:
            known = f"the labels are {reprlib.repr(list(self.names[:7]))}"
            raise UnknownLabelError(f"unknown {self.kind} {label!r}{where}; {known}")
        return position

    def find_all(self, labels: Any, argument: str, *, distinct: bool = True) -> Indices:
        # igraph's sequences are iterable by index alone.
        is_sequence = hasattr(labels, "__getitem__") and hasattr(labels, "__len__")
        if isinstance(labels, str | bytes) or not (isinstance(labels, Iterable) or is_sequence):
            raise TypeError(f"{argument} must be a list of labels, such as [{labels!r}]")
        where = f" in {argument}"
        found = np.array([self.find(label, where) for label in labels], np.int32)
        if distinct and len(set(found.tolist())) < len(found):
            repeated = self.names[int(np.bincount(found).argmax())]
            raise ValueError(f"the {self.kind} {repeated!r} is repeated in {argument}")
        return found

    def take(self, positions: Indices) -> Labels:
        chosen = positions.tolist()
        ids = None if self.ids is None else [self.ids[i] for i in chosen]
        taken = Labels([self.names[i] for i in chosen], ids)
        taken.translate = self.translate
        return taken

    def state(self) -> dict[str, Any]:
        """Plain data for pickles, which `restore` must go on reading."""
        return {"names": self.names, "ids": self.ids}


class EdgeLabels(Labels):
    """Labels of edges. An edge also answers to its ends: in either order, if undirected."""

    kind, plural = "edge", "edges"

    def __init__(
        self, names: Sequence[Any], vertices: Labels, tails: Indices, heads: Indices, directed: bool
    ) -> None:
        super().__init__(names)
        self.vertices, self.tails, self.heads, self.directed = vertices, tails, heads, directed

    @cached_property
    def _between(self) -> dict[tuple[int | None, int | None], list[int]]:
        between: dict[tuple[int | None, int | None], list[int]] = {}
        for i, ends in enumerate(zip(self.tails.tolist(), self.heads.tolist(), strict=True)):
            for way in {ends} if self.directed else {ends, (ends[1], ends[0])}:
                between.setdefault(way, []).append(i)
        return between

    def _look_up(self, label: Any) -> int | None:
        position = super()._look_up(label)
        if position is not None:
            return position
        if isinstance(label, tuple) and label and isinstance(label[-1], dict):
            return self._look_up(label[:-1])  # from NetworkX's G.edges(data=True)
        if not isinstance(label, tuple | list | np.ndarray) or len(label) not in (2, 3):
            return None
        tail, head = map(self.vertices.position, label[:2])
        found = self._between.get((tail, head), [])
        if len(label) == 3:
            names = ((i, self.names[i]) for i in found)
            found = [i for i, name in names if isinstance(name, tuple) and name[2:] == (label[2],)]
        if len(found) > 1:
            choices = reprlib.repr([self.names[i] for i in found])
            raise UnknownLabelError(f"{label!r} stands for several edges; name one of {choices}")
        return found[0] if found else None

    def take(self, positions: Indices) -> EdgeLabels:
        ends = self.tails[positions], self.heads[positions]
        taken = EdgeLabels(super().take(positions).names, self.vertices, *ends, self.directed)
        taken.translate = self.translate
        return taken

    def state(self) -> dict[str, Any]:
        ends = {"tails": self.tails, "heads": self.heads, "directed": self.directed}
        return {"names": self.names, "vertices": self.vertices.state(), **ends}


def restore(state: dict[str, Any]) -> Labels:
    if "vertices" in state:
        ends = state["tails"], state["heads"], state["directed"]
        return EdgeLabels(state["names"], restore(state["vertices"]), *ends)
    return Labels(state["names"], state["ids"])


def label_text(label: Any, directed: bool | None = None, *, printable: bool = False) -> str:
    """A label for people to read. With `directed` given, a tuple is an edge."""
    text = str(label)
    if directed is not None and isinstance(label, tuple):
        text = f"{label[0]} {'->' if directed else '--'} {label[1]}"
        text += "".join(f" ({key})" for key in label[2:])
    if printable and not text.isprintable():
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return text
