"""The capacity, alpha and beta by which each edge slows down."""

from __future__ import annotations

import math
import re
from numbers import Real
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.formatting import number
from .._utils.messages import option, warn
from ..adapters.host import missing_attribute
from ..engine.inputs import Floats
from .problem import Problem
from .solved import numbers_in

_OF_TNTP = {"capacity", "free_flow_time", "b", "power"}
_PART = r"(?i)(^|[^a-z])%s($|[^a-z])"  # of a name, as alpha is of VDF_alpha1
_GMNS_ENDS = ["from_node_id", "to_node_id"]


class DelayParameters:
    """Reads each edge's capacity, alpha and beta, and remembers which attributes they came from."""

    def __init__(self, problem: Problem) -> None:
        host = self._host = problem.host
        self._table = problem.edge_labels.table
        self._data = host.edge_data(np.arange(len(host.tails))) or [{}] * len(host.tails)
        self._columns = {name for attributes in self._data for name in attributes}
        self._used: list[str] = []

    def read(
        self, capacity: Any, alpha: Any, beta: Any
    ) -> tuple[tuple[Floats, Floats, Floats], str]:
        """The three, and the formula that they make."""
        if self._table is not None and self._table.shares is not None:
            warn(
                "parallel rows were merged, and have the capacity of only one; if each is a road, "
                f"give {option('parallel_edges', 'distinct', of='read_graph')}"
            )
        capacities, words = self._read(capacity, "capacity", may_be_zero=False), _words(capacity)
        if words == "capacity" and self._is_per_lane():
            capacities = capacities * self._read("lanes", "number of lanes", may_be_zero=False)
            words = "(capacity × lanes)"
        usual = ("b", "power") if self._columns >= _OF_TNTP else (0.15, 4)
        alpha = self._by_default("alpha", usual[0]) if alpha is None else alpha
        beta = self._by_default("beta", usual[1]) if beta is None else beta
        numbers = capacities, self._read(alpha, "alpha"), self._read(beta, "beta")
        return numbers, f"length × (1 + {_words(alpha)} × (load / {words})^{_words(beta)})"

    def used(self, weight: str | None) -> dict[str, Floats]:
        names = [*self._used, *([weight] if weight and weight in self._columns else [])]
        return {name: numbers_in(self._data, name) for name in names}

    def _is_per_lane(self) -> bool:
        """As in GMNS, which a copy of the graph shows only by its `link_id`."""
        ends = list(self._table.levels or ())[:2] if self._table else []
        return "lanes" in self._columns and (ends == _GMNS_ENDS or "link_id" in self._columns)

    def _by_default(self, name: str, default: Any) -> Any:
        alike = sorted(x for x in map(str, self._columns) if re.search(_PART % name, x))
        if alike:
            warn(
                f"{name} is taken as {default!r}, though there is a column {alike[0]!r}; to use "
                f"that, give {option(name, alike[0])}"
            )
        return default

    def _read(self, given: Any, name: str, may_be_zero: bool = True) -> Floats:
        values = self._values(given, name)
        found = checks.as_floats(values)
        is_valid = (found >= 0 if may_be_zero else found > 0) & (found < math.inf)
        for i in (~is_valid).nonzero()[0].tolist():
            raise ValueError(
                f"the {name} of the edge {self._host.describe_edge(i)} is "
                f"{'missing' if values[i] is None else repr(values[i])}; it must be a finite "
                + ("number that is zero or more" if may_be_zero else "number above zero")
            )
        return found

    def _values(self, given: Any, name: str) -> list[Any]:
        if isinstance(given, str):
            if self._data and given not in self._columns:
                raise missing_attribute(given, self._columns)
            self._used.append(given)
            return [attributes.get(given) for attributes in self._data]
        if isinstance(given, Real) and not isinstance(given, bool):
            return [given] * len(self._data)
        if given is None or (self._table is not None and self._table.portions is not None):
            raise TypeError(
                f"{name} must be a number or the name of a column, not {type(given).__name__}"
            )
        try:
            return list(self._host.lengths(given).values.tolist())
        except (TypeError, ValueError) as error:
            cause = str(error).replace("the length", f"the {name}", 1).replace("weight", name, 1)
            raise type(error)(cause) from None


def _words(given: Any) -> str:
    if isinstance(given, Real):
        return number(float(given))
    return given if isinstance(given, str) else "given values"
