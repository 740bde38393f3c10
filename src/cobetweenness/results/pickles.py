"""The format number of pickled results. A pickle holds only plain data and arrays."""

from __future__ import annotations

from typing import Any

_FORMAT = 1


def stamp(**state: Any) -> dict[str, Any]:
    return {"format": _FORMAT, **state}


def check(state: dict[str, Any]) -> None:
    if state["format"] > _FORMAT:
        raise ValueError("this result was saved by a newer cobetweenness; upgrade to open it")
