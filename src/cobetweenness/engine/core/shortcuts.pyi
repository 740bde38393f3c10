import numpy as np

from ..inputs import Floats, Indices

def eliminate(
    n: int,
    tails: Indices,
    heads: Indices,
    lengths: Floats,
    most_links: int,
    most_work: float,
    cancelled: np.ndarray,
) -> tuple[Indices, Indices, Indices, Floats, Floats] | None: ...
def count_levels(offsets: Indices, heads: Indices, root: int) -> int: ...
def two_step_lengths(offsets: Indices, heads: Indices, lengths: Floats, tried: int) -> Floats: ...
