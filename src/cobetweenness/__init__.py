"""Co-betweenness: how many shortest paths pass through two vertices, or two edges, together."""

from . import datasets
from ._utils.messages import CoBetweennessWarning, ReadWarning
from .files import explain, read_demand, read_graph, read_turns
from .measures.closures import reroute, worst_closures
from .measures.congestion import equilibrium
from .measures.findings import corridors, pair_table
from .measures.flows import flows
from .measures.groups import best_group, group_betweenness, set_co_betweenness
from .measures.mixes import Mix
from .measures.pairs import co_betweenness, edge_co_betweenness, top_pairs
from .measures.rows import partners, predict
from .measures.rules import Between, Gravity
from .measures.solved import Equilibrium
from .register import register
from .results import (
    Closure,
    CoBetweenness,
    Corridor,
    Corridors,
    Flows,
    Group,
    Pair,
    PairTable,
    Rerouting,
    Values,
)
from .version import __version__ as __version__

__all__ = [
    "Between",
    "Closure",
    "CoBetweenness",
    "CoBetweennessWarning",
    "Corridor",
    "Corridors",
    "Equilibrium",
    "Flows",
    "Gravity",
    "Group",
    "Mix",
    "Pair",
    "PairTable",
    "ReadWarning",
    "Rerouting",
    "Values",
    "best_group",
    "co_betweenness",
    "corridors",
    "datasets",
    "edge_co_betweenness",
    "equilibrium",
    "explain",
    "flows",
    "group_betweenness",
    "pair_table",
    "partners",
    "predict",
    "read_demand",
    "read_graph",
    "read_turns",
    "register",
    "reroute",
    "set_co_betweenness",
    "top_pairs",
    "worst_closures",
]
