"""What the caller says that a table means."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .uses import UseGroups


@dataclass
class TableOptions:
    """The options of `read_graph` for any table. A column is a name or a number from 1."""

    weight: str | None = None
    strength: str | None = None
    directed: bool | None = None
    both_ways: bool = False
    direction_column: str | None = None  # several with commas between, or "none"
    source_column: str | None = None
    target_column: str | None = None
    where: Sequence[str] = ()
    two_mode: bool | None = None
    name_separator: str | None = None
    merge_names: bool | None = None
    snap: float | None = None  # given at all, it says that lines meet where their ends do
    junctions: str | None = None  # "shared" splits lines at the vertices they share, "ends" never
    largest_component: bool = False
    parallel_edges: str | None = None
    repeats: str | None = None
    label: str | None = None
    has_turns: bool = False  # whether the caller will give turns, which need parallel edges apart
    use_groups: UseGroups | None = None  # of the GMNS network that the table belongs to
    decimal: str | None = None
    encoding: str | None = None
    is_network: bool = True  # False for trips or loads, which are not filtered or directed

    @property
    def amount(self) -> str | None:
        """The column of lengths or strengths that is asked for."""
        return self.strength if self.weight is None else self.weight

    @property
    def value_name(self) -> str:
        """The name for the edges' number, in formats where it has no name of its own."""
        return self.amount or "weight"

    @property
    def names_ends(self) -> bool:
        return self.source_column is not None or self.target_column is not None
