import numpy as np

from ..inputs import Floats
from ..pool import PoolState

class Ways:
    def __init__(
        self,
        lengths: Floats,
        log_counts: Floats,
        own_lengths: Floats,
        portions: Floats,
        exact_below: Floats,
        tolerance: float,
    ) -> None: ...
    def take(self, state: PoolState, x: int, kept: np.ndarray) -> Floats: ...
