"""Files of trips."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..adapters import columns
from .errors import FileError, naming
from .reading import read_records
from .request import Request
from .source import Source


def read_demand(path: Any) -> tuple[dict[tuple[str, str], float], list[str]]:
    """Amounts by (source, target), with repeated pairs added up; and any warnings."""
    with naming(path):
        records = read_records(Source(path), Request(directed=True))
        named = [name for name in records.columns if columns.is_amount(name)]
        choices = list(records.columns), named, records.numeric_columns()
        found = [x for x in choices if len(x) == 1]
        if not found:
            raise FileError("a demand needs one column of amounts, such as source,target,trips")
        demand: Counter[tuple[str, str]] = Counter()
        amounts = records.amounts(found[0][0]).tolist()
        for tail, head, amount in zip(records.tails, records.heads, amounts, strict=True):
            demand[records.names[tail], records.names[head]] += amount
    return dict(demand), records.warnings
