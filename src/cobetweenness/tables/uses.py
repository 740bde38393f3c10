"""GMNS's `allowed_uses`: lists of uses, such as truck or walk, and of groups of uses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from .column_names import word

UseGroups = Mapping[str, Sequence[str]]  # each group's uses or further groups, in lower case

_NOT_MOTORIZED = re.compile("walk(ing)?|ped(estrians?)?|foot|bikes?|bicycles?")


def is_column(name: str) -> bool:
    return word(name).startswith("allowedus")


def split(cell: str) -> list[str]:
    """The items of a cell that holds a list, in lower case."""
    return [item.strip(" '\"").casefold() for item in re.split(r"[,;|]", cell.strip("[](){}"))]


def allow(cell: str, use: str, groups: UseGroups) -> bool:
    """Whether a cell allows a use, or all the uses of a group. A missing value allows any."""
    listed = split(cell)
    if listed in ([""], ["nan"], ["all"]):
        return True
    wanted = _single_uses([use.casefold()], groups)
    return bool(wanted) and wanted <= _single_uses(listed, groups)


def is_path(cell: str, groups: UseGroups) -> bool:
    """Whether a cell allows only walking and cycling."""
    uses = _single_uses(split(cell), groups)
    return bool(uses) and all(map(_NOT_MOTORIZED.fullmatch, uses))


def _single_uses(names: Iterable[str], groups: UseGroups) -> set[str]:
    """The uses that these names stand for. A group may hold groups, or a use of its own name."""
    left, seen = list(names), set[str]()
    while left:
        if (name := left.pop()) not in seen:
            seen.add(name)
            left += groups.get(name, ())
    return {name for name in seen if name in groups.get(name, [name])}
