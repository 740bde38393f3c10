"""The NetworkX backend: what NetworkX's dispatcher looks for, under the names it expects."""

from __future__ import annotations

import inspect
from typing import Any

import networkx as nx

from ..adapters.networkx import NetworkXHost
from .functions import (
    betweenness_centrality,
    betweenness_centrality_subset,
    co_betweenness,
    edge_betweenness_centrality,
    edge_betweenness_centrality_subset,
    edge_co_betweenness,
    group_betweenness_centrality,
    prominent_group,
)
from .graph import Converted, read_lengths

__all__ = [
    "betweenness_centrality",
    "betweenness_centrality_subset",
    "can_run",
    "co_betweenness",
    "convert_from_nx",
    "convert_to_nx",
    "edge_betweenness_centrality",
    "edge_betweenness_centrality_subset",
    "edge_co_betweenness",
    "group_betweenness_centrality",
    "on_start_tests",
    "prominent_group",
    "should_run",
]

_MIN_VERTICES = 8


def convert_from_nx(G: Any, *args: Any, **kwargs: Any) -> Converted:
    return Converted(G)


def convert_to_nx(obj: Any, **kwargs: Any) -> Any:
    return obj.graph if isinstance(obj, Converted) else obj


def _graph_and_weight(name: str, args: Any, kwargs: Any) -> tuple[Any, Any]:
    arguments = inspect.signature(globals()[name]).bind(*args, **kwargs).arguments
    return convert_to_nx(arguments["G"]), arguments.get("weight")


def can_run(name: str, args: Any, kwargs: Any) -> bool | str:
    """True, or the reason why our answer would differ from NetworkX's."""
    if name in ("co_betweenness", "edge_co_betweenness"):
        return True
    try:
        graph, weight = _graph_and_weight(name, args, kwargs)
        if not isinstance(graph, nx.Graph):
            return "G is not a NetworkX graph"
        if name == "group_betweenness_centrality" and not len(graph):
            return "NetworkX's versions differ on groups in a graph without vertices"
        if name == "prominent_group" and (args[1] if len(args) > 1 else kwargs["k"]) == 0:
            return "the group is empty"
        if weight is not None:
            read_lengths(NetworkXHost(graph), weight)
    except (TypeError, ValueError) as reason:
        return str(reason)
    return True


def should_run(name: str, args: Any, kwargs: Any) -> bool | str:
    """True, or a reason to leave the call to NetworkX, where that is right and faster."""
    if name in ("betweenness_centrality", "edge_betweenness_centrality"):
        graph, weight = _graph_and_weight(name, args, kwargs)
        if weight is None and len(graph) < _MIN_VERTICES:
            return "the graph is too small to gain from conversion"
    return True


def on_start_tests(items: list[Any]) -> None:
    """Mark the one test in NetworkX's suite that pins a wrong value."""
    import pytest

    reason = "3 of the 5 paths use the edge (6, 8), so its value is 0.3, not 0.2; (7, 8) has 0.1"
    for item in items:
        if item.nodeid.endswith("TestEdgeSubsetBetweennessCentrality::test_diamond_multi_path"):
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))
