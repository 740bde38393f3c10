"""Which edges a caller means: by their labels, their rows' ids, their streets or a mask."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from .._utils.messages import named
from .._utils.series import is_series
from ..engine.inputs import Indices
from . import masks
from .labels import EdgeLabels, Labels


class TableRows(NamedTuple):
    """Rows by their numbers, and further edges by label.

    The command names rows in this way, since a plain mask could also be one of the edges.
    """

    rows: np.ndarray
    others: Iterable[Any] = ()


def find_items(labels: Labels, chosen: Any, argument: str) -> Indices:
    """The positions of the chosen vertices or edges."""
    if isinstance(labels, EdgeLabels):
        return find_edges(labels, chosen, argument)
    return labels.find_all(chosen, argument)


def find_edges(labels: EdgeLabels, chosen: Any, argument: str, both_ways: bool = True) -> Indices:
    """The positions of the chosen edges.

    With `both_ways`, the id of a two-way row stands for both its directions, and the name of a
    street for all its edges. Without it, each label must stand for one edge.
    """
    if isinstance(chosen, TableRows):
        return np.unique(
            np.concatenate([np.empty(0, np.int32), *find_groups(labels, chosen, argument)])
        )
    labels.refuse_bare_tuple(chosen, argument)
    chosen = _as_list(() if chosen is None else chosen)
    if not (both_ways and isinstance(chosen, list)) or masks.is_mask(chosen):
        return labels.find_all(chosen, argument)
    others = [x for x in chosen if not labels.on_street(x)]
    groups = (([labels.names[i] for i in labels.with_id(x)] or [x]) for x in others)
    found = labels.find_all([label for group in groups for label in group], argument)
    if len(others) == len(chosen):
        return found
    # Streets may share edges with each other and with the labels, which is no mistake.
    each = (labels.on_street(x) or labels.with_id(x) or [labels.find(x)] for x in chosen)
    return np.array(list(dict.fromkeys(chain.from_iterable(each))), np.int32)


def find_groups(labels: EdgeLabels, chosen: Any, argument: str) -> list[Indices]:
    """The chosen edges, in groups that close together: the directions of one row form a group."""
    table = labels.table
    if isinstance(chosen, TableRows):
        return _groups_of_rows(labels, chosen.rows) + find_groups(labels, chosen.others, argument)
    chosen = _as_list(chosen)
    if not isinstance(chosen, list) or masks.is_mask(chosen):
        edges = find_edges(labels, chosen, argument)
        if table and masks.is_mask(chosen) and masks.fits_rows(chosen, table, len(labels)):
            is_marked = masks.marks(chosen, argument)[masks.row_order(chosen, table)]
            return _groups_of_rows(labels, is_marked.nonzero()[0])
        return list(np.sort(edges)[:, None])
    if table is not None:
        links = [link for x in chosen if labels.with_id(x) for link in table.links_of(x)]
        _refuse_merged(labels, table.rows[links])
    where = f" in {named(argument)}"
    groups = [
        labels.with_id(x) or [labels.find(x, where)] for x in chosen if not labels.on_street(x)
    ]
    return _distinct(groups + _by_row(labels, {i for x in chosen for i in labels.on_street(x)}))


def _by_row(labels: EdgeLabels, edges: set[int]) -> list[list[int]]:
    """These edges, in a group for each row. An edge that has no row is a group of its own."""
    table, groups = labels.table, dict[int, list[int]]()
    if table is not None and edges:
        positions = labels.table_positions()[table.places]
        for row, edge in zip(table.rows.tolist(), positions.tolist(), strict=True):
            if edge in edges:
                groups.setdefault(row, []).append(edge)
    return [*groups.values(), *([edge] for edge in edges.difference(*groups.values()))]


def _as_list(chosen: Any) -> Any:
    """Any collection of labels as a list. A mask by label, or anything else, stays as it is."""
    if is_series(chosen) and not masks.is_mask(chosen):
        return chosen.tolist()
    is_plain = isinstance(chosen, Iterable) and not isinstance(chosen, str | bytes)
    return list(chosen) if is_plain and not hasattr(chosen, "items") else chosen


def _groups_of_rows(labels: EdgeLabels, rows: np.ndarray) -> list[Indices]:
    table = labels.table
    assert table is not None
    _refuse_merged(labels, rows)
    edges = labels.table_positions()[table.places[np.isin(table.rows, rows)]]
    return _distinct(_by_row(labels, set(edges[edges >= 0].tolist())))


def _refuse_merged(labels: EdgeLabels, rows: np.ndarray) -> None:
    """Raise a ValueError if one of the rows is merged with a row that is not among them."""
    table = labels.table
    assert table is not None
    is_chosen = np.isin(table.rows, rows)
    is_shared = is_chosen & np.isin(table.places, table.places[~is_chosen])
    if is_shared.any():
        row = int(table.rows[is_shared.argmax()])
        name = f"row {row}" if table.ids is None else f"the edge {table.ids[row]!r}"
        raise ValueError(
            f"{name} is merged with a parallel one, which would be chosen too; "
            + labels.how_to_unmerge()
        )


def _distinct(groups: list[list[int]]) -> list[Indices]:
    return [np.array(own, np.int32) for own in sorted({tuple(sorted(set(x))) for x in groups})]
