"""A value for each vertex, in any of the forms that callers have."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping, Set, Sized
from typing import Any

import numpy as np

from .._utils.messages import warn
from .._utils.series import from_arrow, is_series, plain_array
from . import masks
from .host import Host
from .labels import Labels


def read(given: Any, argument: str, host: Host) -> Any:
    """A list or array in the graph's order, with None for a vertex that has no value."""
    if isinstance(given, str):
        return host.vertex_attribute(given)
    return by_labels(host.in_vertex_order(from_arrow(given)), argument, host.vertices)


def by_labels(given: Any, argument: str, vertices: Labels) -> Any:
    """A value for each vertex, from a mapping, a Series, pairs or a sequence."""
    if is_series(given) or isinstance(given, Mapping):
        return _by_label(given, argument, vertices)
    if isinstance(given, Iterator):
        given = list(given)
    if _are_items(given, vertices):
        return _by_label(dict(given), argument, vertices)
    if not isinstance(given, Iterable) or isinstance(given, Set | bytes):
        raise TypeError(
            f"{argument} must be an attribute's name, a mapping by label or a sequence, "
            f"not {type(given).__name__}"
        )
    values = given if isinstance(given, np.ndarray) else list(given)
    if getattr(values, "ndim", 1) != 1 or len(values) != len(vertices):
        size = f"shape {values.shape}" if isinstance(values, np.ndarray) else f"{len(values):,}"
        raise ValueError(
            f"{argument} needs one value for each of {len(vertices):,} vertices: {size}"
        )
    warn_if_order_differs(vertices, argument)
    return values


def _are_items(given: Any, vertices: Labels) -> bool:
    """Whether it holds pairs of a label and a value, each label once, as `G.degree` does."""
    is_collection = isinstance(given, Iterable) and isinstance(given, Sized)
    if not is_collection or isinstance(given, np.ndarray):
        return False
    are_pairs = all(isinstance(x, tuple) and len(x) == 2 and x[0] in vertices for x in given)
    return are_pairs and 0 < len(given) == len({vertices.position(x[0]) for x in given})


def _by_label(given: Any, argument: str, vertices: Labels) -> list[Any]:
    """A value for each vertex, from a mapping, or a Series by label or by node table row."""
    values = plain_array(given).tolist() if is_series(given) else list(given.values())
    table = vertices.table
    if table is not None and is_series(given) and masks.fits_rows(given, table, len(vertices)):
        values = [values[i] for i in masks.row_order(given, table)[table.rows]]
        positions = vertices.table_positions()[table.places]
    else:
        positions = vertices.find_all(list(given.keys()), argument)
    by_position = dict(zip(positions.tolist(), values, strict=True))
    return [by_position.get(i) for i in range(len(vertices))]


def warn_if_order_differs(vertices: Labels, argument: str) -> None:
    table = vertices.table
    listed = np.empty(0) if table is None else vertices.table_positions()[table.places]
    if (np.diff(listed[listed >= 0]) < 0).any():
        warn(
            f"{argument} has no labels, so it is in the graph's order, list(G), but the node table "
            "has another; to go by label, pass a mapping, or a Series or frame"
        )


def is_missing(value: Any) -> bool:
    is_na = value is getattr(sys.modules.get("pandas"), "NA", None)
    return value is None or is_na or bool(value != value or value == "")
