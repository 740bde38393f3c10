"""Which column holds the trips, or the measured loads."""

from __future__ import annotations

import re

from .column_names import word
from .errors import TableError

# The likeliest first. A cost is never an amount, unless there is no other column.
_AMOUNTS = (
    "trips?|demand|volume|vehicles|veh|passengers|flow|load|traffic|[kmg]?bps|amount",
    "count|value|weight",
)
_COSTS = "length|dist(ance)?|cost|(travel)?time|minutes|km|year|hour|.*id"


def choose(names: list[str], numeric: list[str], remedy: str) -> str:
    """The column of amounts among `names`, which are not ends. `remedy` is the option for it."""

    def matching(pattern: str, names: list[str]) -> list[str]:
        return [name for name in names if re.fullmatch(pattern, word(name))]

    others = [name for name in numeric if name not in matching(_COSTS, numeric)]
    by_likelihood = (
        names if len(names) == 1 else [],
        *(matching(x, names) for x in _AMOUNTS),
        others,
    )
    likeliest = next(filter(None, by_likelihood), [])
    if len(likeliest) != 1:
        raise TableError(
            "it needs one column of amounts, such as source,target,trips; "
            f"choose among {numeric or names} with {remedy}"
        )
    return likeliest[0]
