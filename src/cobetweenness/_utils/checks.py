"""Checks of plain arguments, with errors that name the cause."""

from __future__ import annotations

import importlib
import math
import numbers
import operator
from collections.abc import Callable, Iterable
from decimal import Decimal
from types import ModuleType
from typing import Any

import numpy as np

from ..engine.inputs import Floats
from .messages import named

_PACKAGES = {"dask": "'dask[array,distributed]'", "gis": "geopandas"}  # what to install


def whole_number(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def flag(value: Any, name: str) -> bool:
    if value is True or value is False:
        return value
    if isinstance(value, np.bool_ | numbers.Integral) and value in (0, 1):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {value!r}")


def as_float(value: Any) -> float:
    """The value as a float, or NaN if it is not a real number. Text is never parsed."""
    if isinstance(value, np.ndarray) and value.shape == ():
        value = value[()]
    if not isinstance(value, numbers.Real | Decimal | np.bool_):
        return math.nan
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.nan


def as_floats(values: Iterable[Any]) -> np.ndarray:
    """An array of `as_float` of each value."""
    return np.array([x if type(x) is float else as_float(x) for x in values], float)


def limit(value: Any, name: str) -> float:
    """Check that the value is a number that is zero or more. It may be infinite."""
    number = as_float(value)
    if not number >= 0:
        raise ValueError(f"{named(name)} must be a number that is zero or more, not {value!r}")
    return number


def amounts(values: Any, describe: Callable[[int], str]) -> Floats:
    """Check that the values are finite numbers, zero or more, and copy them to an array."""
    try:
        array = np.asanyarray(values)
        plain = array.dtype.kind in "fiub" and array.ndim == 1 and not hasattr(array, "mask")
    except ValueError:  # ragged
        plain = False
    floats: Floats = np.array(array if plain else [as_float(x) for x in values], float)
    bad = ~((floats >= 0) & (floats < math.inf))
    if bad.any():
        first = int(bad.argmax())
        value = values[first].item() if isinstance(values[first], np.generic) else values[first]
        raise ValueError(
            f"{describe(first)} is {value!r}; it must be a finite number that is zero or more"
        )
    return floats


def optional(module: str, extra: str) -> ModuleType:
    """Import a module that an extra provides, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = _PACKAGES.get(extra, module.partition(".")[0])
        raise ImportError(
            f"this needs the '{extra}' extra of cobetweenness: pip install {package}"
        ) from error


def one_of(value: Any, name: str, *allowed: str) -> None:
    if not isinstance(value, str) or value not in allowed:
        listed = ", ".join(map(repr, allowed[:-1]))
        raise ValueError(f"{name} must be {listed} or {allowed[-1]!r}, not {value!r}")


def generator(seed: Any) -> np.random.Generator:
    """NumPy's generator for a seed, which may be a `random.Random` or a `RandomState` too."""
    if isinstance(seed, np.random.RandomState):
        seed = seed.randint(2**31, size=4)
    try:
        return np.random.default_rng(
            seed.getrandbits(128) if hasattr(seed, "getrandbits") else seed
        )
    except (TypeError, ValueError):
        raise ValueError(
            f"seed must be a whole number that is zero or more, or a generator, not {seed!r}"
        ) from None


def between(value: Any, name: str, least: float, most: float) -> float:
    number = as_float(value)
    if not least <= number <= most:
        raise ValueError(f"{named(name)} must be a number from {least} to {most}, not {value!r}")
    return number
