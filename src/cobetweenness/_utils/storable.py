"""The user's attributes in a pickle."""

from __future__ import annotations

from typing import Any

import numpy as np


def storable(value: Any) -> Any:
    """Plain data as it is, and any other attribute as text, so that a pickle always opens."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if type(value) is dict:
        return {storable(key): storable(entry) for key, entry in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(storable, value))
    return value if value is None or type(value) in (str, int, float, bool) else str(value)
