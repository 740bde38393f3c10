"""The record that a result keeps of the graph and the options that it was computed with."""

from __future__ import annotations

from typing import NamedTuple


class Provenance(NamedTuple):
    source: str  # the file's name or the graph's; "" if it has none
    n_vertices: int
    n_edges: int
    directed: bool
    lengths: str  # their name, or "hops"
    demand: str
    options: tuple[str, ...]
    unit: str  # of a load, in the plural
    total: float | None  # the load of all pairs together, where that is known
    needs_paths: bool  # the total holds only if each pair has a path
    length_unit: str = ""  # such as "km" or "min"; "" if it is not known, and for hops
