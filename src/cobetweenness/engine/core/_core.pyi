from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs import Floats, Indices
from ..kernel_args import (
    ClosedArcs,
    Items,
    KeptDags,
    MatrixRows,
    Roots,
    SelectedLoads,
    Selection,
    SmallParts,
    SourceBatch,
)
from ..network import Arcs, Network

BATCH: int
FEW: int

class Workspace:
    sums: Any
    def __init__(self, network: Network, cancelled: NDArray[np.uint8]) -> None: ...
    def twin(self, network: Network) -> Workspace: ...

def take_noted(space: Workspace) -> tuple[np.ndarray, np.ndarray] | None: ...
def count_reached(space: Workspace, arcs: Arcs, roots: Indices) -> int: ...
def pair_weights(
    space: Workspace, arcs: Arcs, senders: SourceBatch, targets: Indices
) -> Floats: ...
def total_loads(
    space: Workspace, arcs: Arcs, senders: SourceBatch, of_vertices: bool, totals: Floats
) -> None: ...
def tabulate_loads(
    space: Workspace,
    arcs: Arcs,
    senders: SourceBatch,
    items: Items,
    kept: KeptDags | None,
    table: MatrixRows,
    loaded: NDArray[np.uint8],
) -> None: ...
def trace_back(
    space: Workspace, arcs: Arcs, roots: Roots, senders: SourceBatch, columns: Items
) -> Floats: ...
def fill_parts(
    space: Workspace,
    network: Network,
    parts: SmallParts,
    factor: float,
    out: MatrixRows,
    loads: Floats,
) -> None: ...
def measure_paths(
    space: Workspace, arcs: Arcs, roots: Indices, ends: Indices
) -> tuple[Floats, Floats]: ...
def measure_distances(
    space: Workspace, arcs: Arcs, roots: Indices, ends: Indices, is_taken: Any, out: Floats
) -> None: ...
def arcs_between(space: Workspace, arcs: Arcs, root: int, end: int) -> Indices: ...
def total_travel(space: Workspace, arcs: Arcs, senders: SourceBatch, totals: Floats) -> None: ...
def group_load(
    space: Workspace, arcs: Arcs, senders: SourceBatch, members: Indices, at_least: int
) -> float: ...
def group_gains(
    space: Workspace, arcs: Arcs, senders: SourceBatch, members: Indices, gains: Floats
) -> None: ...
def selected_loads(
    space: Workspace,
    network: Network,
    senders: SourceBatch,
    selection: Selection,
    sums: SelectedLoads,
    trips: Floats | None,
) -> float: ...
def all_loads(
    space: Workspace,
    network: Network,
    senders: SourceBatch,
    at_vertices: Floats,
    on_arcs: Floats,
    trips: Floats | None,
    distances: Floats | None = None,
    selection: Selection | None = None,
) -> float: ...
def weigh_closures(
    space: Workspace,
    network: Network,
    after: Workspace,
    arcs: Arcs,
    left_out: int,
    senders: SourceBatch,
    closures: ClosedArcs,
    chosen: Indices,
    harm: Floats,
    at_ends: Floats,
) -> None: ...
def add_dense_transpose(matrix: Floats, rows: slice, columns: slice, factor: float) -> None: ...
def list_sweep_one(
    space: Workspace,
    arcs: Arcs,
    senders: SourceBatch,
    firsts: Indices,
    item_of: Indices,
    of_vertices: bool,
    only_later: bool,
    own_loads: Floats | None,
) -> tuple[tuple[Indices, Indices, Floats], tuple[Indices, Indices, Floats]]: ...
def list_sweep_two(
    space: Workspace,
    arcs: Arcs,
    roots: Indices,
    firsts: Indices,
    table: list[np.ndarray],
    item_of: Indices,
    of_vertices: bool,
    only_later: bool,
) -> tuple[Indices, Indices, Floats]: ...
