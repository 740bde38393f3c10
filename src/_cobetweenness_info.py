"""Our backend as NetworkX lists it. Every `import networkx` loads this, so it imports nothing."""

_FUNCTIONS = (
    "betweenness_centrality",
    "betweenness_centrality_subset",
    "co_betweenness",
    "edge_betweenness_centrality",
    "edge_betweenness_centrality_subset",
    "edge_co_betweenness",
    "group_betweenness_centrality",
    "prominent_group",
)


def get_info() -> dict[str, object]:
    return {
        "backend_name": "cobetweenness",
        "project": "cobetweenness",
        "package": "cobetweenness",
        "short_summary": "Betweenness and co-betweenness on a compiled, threaded core.",
        "default_config": {"n_jobs": None},
        "functions": {name: {} for name in _FUNCTIONS},
    }
