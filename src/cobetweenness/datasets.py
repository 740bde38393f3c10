"""Two of the networks in the co-betweenness paper, as NetworkX graphs."""

from __future__ import annotations

from typing import Any

__all__ = ["abilene", "karate"]

_ABILENE = [
    ("Seattle", "Sunnyvale", 861),
    ("Seattle", "Denver", 2095),
    ("Sunnyvale", "Los Angeles", 366),
    ("Sunnyvale", "Denver", 1295),
    ("Los Angeles", "Houston", 1893),
    ("Denver", "Kansas City", 639),
    ("Kansas City", "Houston", 902),
    ("Kansas City", "Indianapolis", 548),
    ("Houston", "Atlanta", 1176),
    ("Indianapolis", "Atlanta", 587),
    ("Indianapolis", "Chicago", 260),
    ("Atlanta", "Washington", 846),
    ("Chicago", "New York", 700),
    ("Washington", "New York", 233),
]

# The cities' rough longitudes and latitudes.
_CITIES = {
    "Seattle": (-122.3, 47.6), "Sunnyvale": (-122.0, 37.4), "Los Angeles": (-118.2, 34.1),
    "Denver": (-105.0, 39.7), "Kansas City": (-94.6, 39.1), "Houston": (-95.4, 29.8),
    "Indianapolis": (-86.2, 39.8), "Chicago": (-87.6, 41.9), "Atlanta": (-84.4, 33.7),
    "Washington": (-77.0, 38.9), "New York": (-74.0, 40.7),
}  # fmt: skip


def karate() -> Any:
    """Zachary's karate club: 34 actors, numbered from 1 as in the paper, and 78 edges.

    From W. W. Zachary, "An information flow model for conflict and fission in small
    groups" (1977), by way of NetworkX. The vertex attribute `club` is the side that an
    actor took. Zachary's edge strengths are left out, since they are not lengths.

    Returns
    -------
    networkx.Graph
        A new graph at each call.

    See Also
    --------
    abilene

    Notes
    -----
    It is built in memory; nothing is fetched.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.datasets.karate().nodes[34]
    {'club': 'Officer'}
    """
    import networkx as nx

    club = nx.karate_club_graph()
    graph = nx.Graph(name="Zachary's karate club")
    graph.add_nodes_from((actor + 1, data) for actor, data in club.nodes(data=True))
    graph.add_edges_from((u + 1, v + 1) for u, v in club.edges)
    return graph


def abilene() -> Any:
    """Internet2's Abilene backbone: 11 cities and 14 edges, with routing weights in `weight`.

    The network is the one in Kolaczyk, Chua and Barthélemy's paper, which prints no
    weights. These agree with the OSPF weights distributed with CFR-RL. They give the
    components and asymmetries that the paper describes; hop counts and kilometres do not.
    The cities have `lon` and `lat`.

    Returns
    -------
    networkx.Graph
        A new graph at each call.

    See Also
    --------
    karate

    Notes
    -----
    It is built in memory; nothing is fetched.

    Examples
    --------
    >>> import cobetweenness as cb
    >>> cb.datasets.abilene()["Chicago"]["New York"]
    {'weight': 700}
    """
    import networkx as nx

    graph = nx.Graph(name="Abilene")
    graph.add_weighted_edges_from(_ABILENE)
    graph.add_nodes_from((city, {"lon": x, "lat": y}) for city, (x, y) in _CITIES.items())
    return graph
