"""The arguments that every `plot` and `explore` has."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..._utils import checks


class PlotOptions(NamedTuple):
    pos: Any
    color: Any
    top: int | None

    @classmethod
    def of(cls, pos: Any, color: Any, top: Any) -> PlotOptions:
        return cls(pos, color, None if top is None else checks.whole_number(top, "top", 1))
