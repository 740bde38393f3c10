"""Random graphs with the degrees of a given one, by igraph's rewiring."""

from __future__ import annotations

import random as standard_random
import threading
from collections.abc import Iterator

import numpy as np

from .._utils import checks
from .._utils.messages import warn
from ..engine.core import arrays
from ..engine.inputs import EdgeList
from ..engine.perturbing import simplified

_SWAPS_PER_EDGE = 10  # igraph's own advice
_GENERATOR = threading.Lock()  # igraph draws from the one generator of the `random` module


def rewired(graph: EdgeList, count: int, random: np.random.Generator) -> Iterator[EdgeList]:
    """Graphs without loops or parallel edges, in which each vertex has its degrees in `graph`.

    Parallel edges count once towards a degree. The lengths are dealt out anew in each graph.
    """
    igraph, graph = checks.optional("igraph", "igraph"), simplified(graph)
    ends = np.column_stack([graph.tails, graph.heads]).tolist()
    original = igraph.Graph(graph.n, ends, directed=graph.directed)
    for _ in range(count):
        copy = original.copy()
        if len(ends) > 1 and graph.n > 3:  # igraph refuses less, where no swap is possible
            with _GENERATOR:
                callers_state = standard_random.getstate()
                try:
                    standard_random.seed(int(random.integers(2**63)))
                    seeded = standard_random.getstate()
                    copy.rewire(_SWAPS_PER_EDGE * len(ends))
                    if standard_random.getstate() == seeded:
                        warn("igraph was given a generator of its own, so the seed has no effect")
                finally:
                    standard_random.setstate(callers_state)
        tails, heads = (
            np.ascontiguousarray(x, np.int32) for x in arrays.split_pairs(copy.get_edgelist())
        )
        lengths = None if graph.lengths is None else random.permutation(graph.lengths)
        yield graph._replace(tails=tails, heads=heads, lengths=lengths)
