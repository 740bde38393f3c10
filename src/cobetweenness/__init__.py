"""Co-betweenness: how many shortest paths pass through two vertices, or two edges, together."""

from . import datasets
from .files import read_graph
from .measures.groups import best_group, group_betweenness, set_co_betweenness
from .measures.pairs import co_betweenness, edge_co_betweenness, top_pairs
from .register import register
from .results import CoBetweenness, Group, Pair

__version__ = "0.1.0"

__all__ = [
    "CoBetweenness",
    "Group",
    "Pair",
    "best_group",
    "co_betweenness",
    "datasets",
    "edge_co_betweenness",
    "group_betweenness",
    "read_graph",
    "register",
    "set_co_betweenness",
    "top_pairs",
]
