"""The worst closures."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._utils.formatting import count
from ..adapters.labels import Labels
from ..views.chart import Caption
from .base import NotebookTable
from .description import Description


class Closure(NamedTuple):
    """Some vertices or edges, and the harm of closing them.

    Attributes
    ----------
    members : list
        The labels of what is closed.
    displaced : float
        The load that used a member.
    stranded : float
        The load that had a path and has none now.
    extra : float
        Σ amount × added length, over the pairs that still have a path.

    See Also
    --------
    worst_closures, Rerouting

    Examples
    --------
    >>> import cobetweenness as cb, networkx as nx
    >>> cb.worst_closures(nx.cycle_graph(3), 1, edges=True)
    [Closure(members=[(0, 1)], displaced=1.0, stranded=0.0, extra=1.0)]
    """

    members: list[Any]
    displaced: float
    stranded: float
    extra: float

    def _repr_html_(self) -> str:
        return _table([self], None, {}, {})


class Closures(list[Closure]):
    """A list that a notebook shows as a table. A pickle keeps only the list."""

    _caption: Caption | None = None
    _names: dict[Any, str] | None = None  # of the members
    _extras: dict[float, str] | None = None  # the added lengths with their unit, if it is known

    def describe(self, labels: Labels, members: list[int], by: str) -> Closures:
        description = Description(labels)
        added = f"added length in {description.lengths}"
        if description.length_unit:
            added = "added length"
            self._extras = {own.extra: description.length(own.extra) for own in self}
        harm = added if by == "extra" else f"stranded {description.unit}"
        self._caption = description.caption(f"the worst closures, by {harm}")
        self._names = {labels.names[i]: description.names.item(i) for i in members}
        return self

    def _repr_html_(self) -> str:
        return _table(self, self._caption, self._names or {}, self._extras or {})

    def __reduce__(self) -> tuple[Any, ...]:
        return Closures, (list(self),)


def _table(
    closures: list[Closure],
    caption: Caption | None,
    names: dict[Any, str],
    extras: dict[float, str],
) -> str:
    rows: list[tuple[str | float, ...]] = []
    for members, displaced, stranded, extra in closures:
        closed = "; ".join(names.get(x, str(x)) for x in members)
        rows.append((closed, displaced, stranded, extras.get(extra, extra)))
    caption = caption or Caption(count(len(closures), "closures"), "", [])
    return NotebookTable(caption, ["closed", "displaced", "stranded", "extra length"], rows).html()
