"""What the measures return."""

from .closures import Closure
from .corridors import Corridor, Corridors
from .flows import Flows
from .group import Group
from .matrix import CoBetweenness, Pair
from .pair_table import PairTable
from .rerouting import Rerouting
from .values import Values

__all__ = [
    "Closure",
    "CoBetweenness",
    "Corridor",
    "Corridors",
    "Flows",
    "Group",
    "Pair",
    "PairTable",
    "Rerouting",
    "Values",
]
