import numpy as np
from numpy.typing import NDArray

from ..inputs import Floats, Indices, Matrix
from ..network import Arcs, Items, Network

BATCH: int

class Workspace:
    def __init__(self, network: Network, cancelled: NDArray[np.uint8]) -> None: ...

def total_loads(
    space: Workspace, arcs: Arcs, sources: Indices, demand: Floats | None, items: Items
) -> Floats: ...
def tabulate_loads(
    space: Workspace,
    arcs: Arcs,
    sources: Indices,
    demand: Floats | None,
    items: Items,
    table: Matrix,
    table_rows: Indices,
    column: int,
    loaded: NDArray[np.uint8],
) -> None: ...
def trace_back(
    space: Workspace,
    arcs: Arcs,
    roots: Indices,
    sources: Indices,
    table: Matrix,
    table_rows: Indices,
    columns: Items,
    out: Matrix,
    out_rows: Indices,
) -> Floats: ...
def measure_paths(
    space: Workspace, arcs: Arcs, roots: Indices, ends: Indices
) -> tuple[Floats, Floats]: ...
def group_load(
    space: Workspace,
    arcs: Arcs,
    sources: Indices,
    demand: Floats | None,
    members: Indices,
    at_least: int,
) -> float: ...
def group_gains(
    space: Workspace, arcs: Arcs, sources: Indices, demand: Floats | None, members: Indices
) -> Floats: ...
