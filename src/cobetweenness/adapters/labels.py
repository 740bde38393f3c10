"""The names of a result's rows, and how a name is found among them."""

from __future__ import annotations

import difflib
import operator
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from .._utils.messages import named, option
from .._utils.series import is_frame
from .._utils.storable import storable
from ..engine.inputs import Indices
from ..tables.rows import RowMap
from . import masks
from .captions import street_names, street_text
from .drawing import Drawing
from .provenance import Provenance


class UnknownLabelError(KeyError, ValueError):
    """A failed look-up, and a bad argument value: it can be caught as either."""

    __str__ = ValueError.__str__


class Labels:
    """Labels of vertices. With `ids`, a vertex can also be looked up by its whole number."""

    kind, plural = "vertex", "vertices"

    def __init__(
        self,
        names: Sequence[Any],
        ids: Sequence[int] | None = None,
        aliases: Mapping[Any, int] | None = None,
    ) -> None:
        self.names, self.ids = names, ids
        self.aliases = aliases or {}  # further names, with their positions
        self.takes_numbers = False  # for names that a file could only give as text
        self.translate: Callable[[Any], Any] | None = None  # from a host library's own objects
        self.drawing: Drawing | None = None
        self.provenance: Provenance | None = None
        self.rows: Indices | None = None  # their positions in the drawing, if they are not all
        self.table: RowMap | None = None  # the user's table
        self.attributes: list[dict[Any, Any]] | None = None  # for exports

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
            position = self._positions.get(label, self.aliases.get(label))
        except TypeError:  # not hashable
            return None
        if position is None and self.takes_numbers and isinstance(label, int | np.integer):
            return self._look_up(str(label))
        return position

    def __contains__(self, label: Any) -> bool:
        return self.position(label) is not None

    def find(self, label: Any, where: str = "", for_edges: str = "") -> int:
        """The label's position. `for_edges` is the option to suggest if it names two vertices."""
        position = self.position(label)
        if position is None:
            hint = self._hint(label)
            ends = label[:2] if isinstance(label, tuple | list) and len(label) in (2, 3) else ()
            if for_edges and self.kind == "vertex" and ends and all(x in self for x in ends):
                hint = f"for an edge, use {for_edges}"
            raise UnknownLabelError(f"unknown {self.kind} {label!r}{where}; {hint}")
        return position

    def _hint(self, label: Any) -> str:
        if not len(self):
            return "there is none"
        known = reprlib.repr(list(self.names[:7]))
        return f"the nearest is {self._nearest(label)!r}, and the labels are {known}"

    def _nearest(self, label: Any) -> Any:
        return nearest(label, self.names)

    def refuse_bare_tuple(self, labels: Any, argument: str) -> None:
        """Raise if a single label that is a tuple, such as an edge, was passed for a list."""
        if isinstance(labels, tuple) and not all(map(self._knows, labels)) and labels in self:
            raise TypeError(f"{argument} must be a list of labels, such as [{labels!r}]")

    def _knows(self, label: Any) -> bool:
        return label in self

    def find_all(self, labels: Any, argument: str, *, distinct: bool = True) -> Indices:
        if is_frame(labels):
            raise TypeError(f"{argument} must be labels or a mask of the rows, and not a frame")
        # igraph's sequences are iterable by index alone.
        is_sequence = hasattr(labels, "__getitem__") and hasattr(labels, "__len__")
        if isinstance(labels, str | bytes) or not (isinstance(labels, Iterable) or is_sequence):
            raise TypeError(f"{argument} must be a list of labels, such as [{labels!r}]")
        self.refuse_bare_tuple(labels, argument)
        if not hasattr(labels, "items"):
            labels = list(labels)
        if masks.is_mask(labels) and not any(isinstance(name, bool) for name in self.names):
            return self._marked(labels, argument)
        where, for_edges = f" in {named(argument)}", _option_for_edges(argument)
        found = np.array([self.find(label, where, for_edges) for label in labels], np.int32)
        if distinct and len(set(found.tolist())) < len(found):
            repeated = self.names[int(np.bincount(found).argmax())]
            raise ValueError(f"the {self.kind} {repeated!r} is repeated in {named(argument)}")
        return found

    def _marked(self, mask: Any, argument: str) -> Indices:
        """The positions that a mask selects: by the table's rows, by label, or by position."""
        table, marks = self.table, masks.marks(mask, argument)
        index = masks.index_of(mask)
        if table is not None and masks.fits_rows(mask, table, len(self)):
            links = marks[masks.row_order(mask, table)][table.rows]
            found = self.table_positions()[table.places[links]]
            return np.unique(found[found >= 0]).astype(np.int32)
        if index is not None:
            chosen = [label for label, is_marked in zip(index, marks, strict=True) if is_marked]
            return self.find_all(chosen, f"the index of {argument}")
        if len(marks) != len(self):
            raise ValueError(
                f"{argument} is a mask of {len(marks):,} values, but there are "
                f"{len(self):,} {self.plural}"
            )
        return marks.nonzero()[0].astype(np.int32)

    def table_positions(self) -> np.ndarray:
        """For each item of the table, its position here, or -1."""
        assert self.table is not None
        if self.table.items is self.names:
            return np.arange(len(self))
        known = {} if isinstance(self.names, range) else self._positions
        found = (known[x] if x in known else self._look_up(x) for x in self.table.items)
        return np.array([-1 if position is None else position for position in found], int)

    def take(self, positions: Indices) -> Labels:
        chosen = positions.tolist()
        ids = None if self.ids is None else [self.ids[i] for i in chosen]
        taken = Labels([self.names[i] for i in chosen], ids)
        self._pass_on(taken, positions)
        return taken

    def _pass_on(self, taken: Labels, positions: Indices) -> None:
        taken.translate, taken.drawing, taken.provenance = (
            self.translate,
            self.drawing,
            self.provenance,
        )
        taken.rows = positions if self.rows is None else self.rows[positions]
        taken.table, taken.takes_numbers = self.table, self.takes_numbers
        if self.aliases:
            moved = {old: new for new, old in enumerate(positions.tolist())}
            taken.aliases = {name: moved[i] for name, i in self.aliases.items() if i in moved}

    def _shared_state(self) -> dict[str, Any]:
        """What all labels pickle. A selection keeps the whole drawing only if that is a map."""
        drawn = {}
        if self.drawing is not None and (self.rows is None or self.drawing.places is not None):
            drawn = {"drawing": self.drawing.state(), "rows": self.rows}
        return drawn | {
            "aliases": dict(self.aliases),
            "takes_numbers": self.takes_numbers,
            "table": None if self.table is None else self.table.state(),
            "attributes": self.attributes and list(map(storable, self.attributes)),
            "setting": self.provenance and self.provenance._asdict(),
        }

    def state(self) -> dict[str, Any]:
        """Plain data for pickles, which `restore` must go on reading."""
        return {"names": self.names, "ids": self.ids, **self._shared_state()}


class EdgeLabels(Labels):
    """Labels of edges. An edge can also be looked up by its ends, its row's id or its street."""

    kind, plural = "edge", "edges"

    def __init__(
        self, names: Sequence[Any], vertices: Labels, tails: Indices, heads: Indices, directed: bool
    ) -> None:
        super().__init__(names)
        self.vertices, self.tails, self.heads, self.directed = vertices, tails, heads, directed
        self.streets: Sequence[Any] | None = None  # for each edge, as `street_names` reads them
        self.merged_streets: Set[str] = frozenset()  # as `Host.merged_streets` gives them

    @cached_property
    def _sorted_ends(self) -> tuple[np.ndarray, np.ndarray]:
        keys = self._key(self.tails.astype(np.int64), self.heads)
        order = keys.argsort(kind="stable")
        return keys[order], order

    def _key(self, tail: Any, head: Any) -> Any:
        if not self.directed:
            tail, head = np.minimum(tail, head), np.maximum(tail, head)
        return tail * len(self.vertices) + head

    def between(self, u: Any, v: Any) -> list[int]:
        """The positions of the edges from u to v."""
        tail, head = self.vertices.position(u), self.vertices.position(v)
        if tail is None or head is None:
            return []
        (keys, order), key = self._sorted_ends, self._key(tail, head)
        return list(order[keys.searchsorted(key) : keys.searchsorted(key, "right")].tolist())

    def _look_up(self, label: Any) -> int | None:
        position = super()._look_up(label)
        if position is not None:
            return position
        if isinstance(label, tuple) and label and isinstance(label[-1], dict):
            return self._look_up(label[:-1])  # from NetworkX's G.edges(data=True)
        if not isinstance(label, tuple | list | np.ndarray):
            found = self.with_id(label) or self.on_street(label)
        elif len(label) not in (2, 3):
            return None
        else:
            found = [i for i in self.between(*label[:2]) if self._has_key(i, label[2:])]
        if len(found) > 1:
            choices = reprlib.repr([self.names[i] for i in found])
            raise UnknownLabelError(
                f"{label!r} stands for several edges, but one is needed here; name one of {choices}"
            )
        return found[0] if found else None

    def _has_key(self, i: int, key: Any) -> bool:
        """Whether edge i matches the key. A table may have keys that simple labels lack."""
        if not len(key):
            return True
        name = self.names[i]
        if not isinstance(name, tuple):
            return False
        return name[2] == key[0] if len(name) > 2 else self.table is not None

    def with_id(self, label: Any) -> list[int]:
        """The edges of the row with this id. A two-way row in a directed graph has two."""
        table = self.table
        if table is None or isinstance(label, tuple | list | np.ndarray):
            return []
        links = table.links_of(label)
        places = table.places[links].tolist()
        if table.shares is not None and table.shares[links].sum() < len(set(places)) - 1e-9:
            raise UnknownLabelError(
                f"the edge with the id {label!r} is merged with a parallel one, so only its ends "
                f"can name it; {self.how_to_unmerge()}"
            )
        found = (self._look_up(table.items[place]) for place in dict.fromkeys(places))
        return [position for position in found if position is not None]

    @cached_property
    def edges_by_street(self) -> dict[str, list[int]]:
        """The edges of each street. One with several names also goes by those names joined."""
        found: dict[str, list[int]] = {}
        for edge, value in enumerate(self.streets or ()):
            for name in dict.fromkeys([*street_names(value), street_text(value)]):
                found.setdefault(name, []).append(edge)
        found.pop("", None)
        return found

    def on_street(self, label: Any) -> list[int]:
        """The edges of the street with this name; none if the name is also a row's id."""
        if not isinstance(label, str) or (self.table is not None and self.table.links_of(label)):
            return []
        if label in self.merged_streets:
            raise UnknownLabelError(
                f"a row of {label!r} is merged with a parallel one of another name; "
                + self.how_to_unmerge()
            )
        return self.edges_by_street.get(label, [])

    def how_to_unmerge(self) -> str:
        """Advice on merged rows. In an undirected graph they may be a road's two directions."""
        apart = f"keep them apart with {option('parallel_edges', 'distinct', of='read_graph')}"
        if self.directed:
            return apart
        directed = option("directed", True, of="read_graph")
        return f"if the rows run opposite ways, give {directed}; otherwise {apart}"

    def _knows(self, label: Any) -> bool:
        return bool(self.on_street(label)) or label in self

    def _hint(self, label: Any) -> str:
        if not (isinstance(label, str) and self.edges_by_street) or label.isdecimal():
            return super()._hint(label)
        hint = f"the nearest street is {nearest(label, list(self.edges_by_street))!r}"
        has_ids = self.table is not None and self.table.ids is not None
        return f"{hint}, and the nearest id is {self._nearest(label)!r}" if has_ids else hint

    def _nearest(self, label: Any) -> Any:
        """The edge to suggest: the same ends reversed, or else an edge at one of them."""
        if not isinstance(label, tuple | list) or len(label) < 2:
            ids = None if self.table is None else self.table.ids
            return super()._nearest(label) if ids is None else nearest(label, ids)
        known = self.vertices
        ends = [x if x in known else nearest(x, known.names) for x in label[:2]]
        u, v = map(known.find, ends)
        closeness = 2 * ((self.tails == u) & (self.heads == v))
        closeness += np.isin(self.tails, [u, v]).astype(int) + np.isin(self.heads, [u, v])
        i = int(closeness.argmax())
        own = known.names[self.tails[i]], known.names[self.heads[i]]
        return self.names[i] if isinstance(self.names[i], tuple) else own

    def take(self, positions: Indices) -> EdgeLabels:
        ends = self.tails[positions], self.heads[positions]
        taken = EdgeLabels(super().take(positions).names, self.vertices, *ends, self.directed)
        self._pass_on(taken, positions)
        taken.streets = self.streets and [self.streets[i] for i in positions.tolist()]
        taken.merged_streets = self.merged_streets
        return taken

    def state(self) -> dict[str, Any]:
        ends = {"tails": self.tails, "heads": self.heads, "directed": self.directed}
        return {
            "names": self.names,
            "vertices": self.vertices.state(),
            "merged_streets": sorted(self.merged_streets),
            **ends,
            **self._shared_state(),
        }


def _option_for_edges(argument: str) -> str:
    """How to pass edges in place of this argument's vertices, or "" if there is no way."""
    if argument in ("through", "closed"):
        return option(f"{argument}_edges")
    if argument in ("measured", "candidates", "nodes"):
        return f"{option('edges', True)}, or for a matrix edge_co_betweenness"
    return ""


def nearest(label: Any, names: Sequence[Any]) -> Any:
    """The name most like the label: by value among whole numbers, and otherwise by spelling."""
    text, texts = str(label), [str(name) for name in names]
    if all(re.fullmatch(r"-?\d{1,30}", x) for x in (text, *texts)):
        return min(names, key=lambda name: abs(int(name) - int(text)))
    folded = [x.casefold() for x in texts]
    for least in (0.8, 0):  # a high cutoff rejects most names quickly
        if found := difflib.get_close_matches(text.casefold()[:200], folded, 1, least):
            break
    return names[folded.index(found[0])]


def restore(state: dict[str, Any]) -> Labels:
    if "vertices" in state:
        ends = state["tails"], state["heads"], state["directed"]
        labels: Labels = EdgeLabels(state["names"], restore(state["vertices"]), *ends)
    else:
        labels = Labels(state["names"], state["ids"])
    if state.get("drawing"):
        labels.drawing, labels.rows = Drawing.restore(state["drawing"]), state["rows"]
    labels.aliases, labels.attributes = state.get("aliases", {}), state.get("attributes")
    labels.takes_numbers = state.get("takes_numbers", False)
    labels.table = RowMap(**state["table"]) if state.get("table") else None
    labels.provenance = Provenance(**state["setting"]) if state.get("setting") else None
    if isinstance(labels, EdgeLabels) and labels.drawing is not None:
        streets, rows = labels.drawing.streets, labels.rows
        labels.streets = streets if rows is None else streets and [streets[i] for i in rows]
        labels.merged_streets = frozenset(state.get("merged_streets", ()))
    return labels


def label_text(label: Any, directed: bool | None = None, *, printable: bool = False) -> str:
    """A label for people to read. With `directed` given, a tuple is an edge."""
    text = str(label)
    if directed is not None and isinstance(label, tuple):
        text = f"{label[0]} {'->' if directed else '--'} {label[1]}"
        text += "".join(f" ({key})" for key in label[2:])
    if printable and not text.isprintable():
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return text
