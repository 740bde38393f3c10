"""NumPy combines arrays by position, so it is kept from results whose labels do not line up."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence, ValuesView
from itertools import combinations
from typing import Any

import numpy as np

from ..adapters.labels import EdgeLabels, Labels
from .names import drawing_of


class _OnClassOnly:
    """A method that NumPy finds, as it looks on the class, but that instances seem to lack.

    Dask's operators, as in `lazy - result`, refuse an instance that has `__array_ufunc__`.
    """

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method

    def __get__(self, instance: Any, owner: Any = None) -> Callable[..., Any]:
        if instance is not None:
            raise AttributeError(self._method.__name__)
        return self._method


class LabelledArray:
    """The base of results that NumPy takes as arrays. NumPy's functions return plain arrays."""

    def _axis(self) -> Labels:
        """The labels along each axis."""
        raise NotImplementedError

    @_OnClassOnly
    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        return _call(getattr(ufunc, method), ufunc.__name__, inputs, options)

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        return _call(function, function.__name__, inputs, options)


def _call(function: Any, name: str, inputs: Sequence[Any], options: dict[str, Any]) -> Any:
    """Check the results among a NumPy function's arguments, and call it on their arrays."""
    if list(_axes(options.get("out"))):
        raise TypeError(f"numpy.{name} cannot write into a result; give an array as out")
    axes = list(_axes([inputs, options.values()]))
    if not axes:  # they lie in a container that is not searched, and would come back here
        raise TypeError(f"pass the results to numpy.{name} in a list")
    if not name.startswith("save"):  # np.savez keeps its arrays apart
        for first, second in combinations(axes, 2):
            _check(first, second, name)
    return function(*_plain(inputs), **{key: _plain(x) for key, x in options.items()})


def _is_container(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype == object and value.ndim > 0
    return isinstance(value, Sequence | ValuesView) and not isinstance(value, str | bytes)


def _axes(value: Any) -> Iterator[Labels]:
    """Yield the labels of the results in an argument, however deep in lists they lie."""
    if isinstance(value, LabelledArray):
        yield value._axis()  # noqa: SLF001
    elif _is_container(value):
        for part in value:
            yield from _axes(part)


def _plain(value: Any) -> Any:
    """The argument with an array in place of each result."""
    if isinstance(value, LabelledArray):
        return np.asarray(value)
    if next(_axes(value), None) is None:
        return value
    return (tuple if isinstance(value, tuple) else list)(map(_plain, value))


def _check(first: Labels, second: Labels, function: str) -> None:
    """Raise a ValueError if the two have a label in common, but at different positions."""
    if first.kind != second.kind or first.names is second.names:
        return
    either_way = any(isinstance(x, EdgeLabels) and not x.directed for x in (first, second))
    ours, theirs = _keys(first, either_way), _keys(second, either_way)
    if ours == theirs or _stands_in_for(first, second) or _stands_in_for(second, first):
        return
    known = set(ours)
    for i, key in enumerate(theirs):
        if key in known and ours[i : i + 1] != [key]:
            raise ValueError(
                f"numpy.{function} goes by position, but the {first.kind} {second.names[i]!r} is "
                f"at position {ours.index(key)} in one result and {i} in another; compare two "
                "graphs with cb.pair_table(G).compare(cb.pair_table(H)), or line the results up "
                "by label with .to_pandas()"
            )


def _keys(labels: Labels, either_way: bool) -> list[Any]:
    """The labels, in a form that is equal for the same edge. A missing key counts as 0."""
    if not isinstance(labels, EdgeLabels):
        return list(labels.names)
    ends = frozenset if either_way else tuple
    return [(ends(x[:2]), x[2:] or (0,)) if isinstance(x, tuple) else x for x in labels.names]


def _stands_in_for(numbered: Labels, named: Labels) -> bool:
    """Whether one graph's vertices are only the positions 0, 1, …, and the other's are not."""
    own, other = drawing_of(numbered).names, drawing_of(named).names
    positions = range(len(own))
    return list(own) == list(positions) and not set(other) <= set(positions)
