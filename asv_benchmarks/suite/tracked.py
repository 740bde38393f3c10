"""What asv tracks from commit to commit: time and peak memory, on generated graphs."""

from abc import ABC, abstractmethod

import networkx as nx

import cobetweenness as cb

from . import graphs


class Measure(ABC):
    params = (["scale-free", "grid/length"],)
    param_names = ("graph",)
    size = 2500

    def setup(self, name: str) -> None:
        self.graph = graphs.load(name, self.size)
        self.weight = graphs.weight(self.graph)

    @abstractmethod
    def run(self) -> object: ...

    def time_run(self, name: str) -> None:
        self.run()

    def peakmem_run(self, name: str) -> None:
        self.run()


class Vertices(Measure):
    params = (graphs.GENERATED,)

    def run(self) -> object:
        return cb.co_betweenness(self.graph, self.weight)


class Edges(Measure):
    def run(self) -> object:
        return cb.edge_co_betweenness(self.graph, self.weight)


class TopPairs(Measure):
    size = 6000

    def run(self) -> object:
        return cb.top_pairs(self.graph, 100, self.weight)


class Flows(Measure):
    def run(self) -> object:
        return cb.flows(self.graph, self.weight, through_edges=[self.graph.ecount() // 2])


class Radius(Measure):
    params = (["plain", "decay"],)
    param_names = ("demand",)

    def setup(self, name: str) -> None:
        self.graph = graphs.streets(40_000)
        self.demand = cb.Gravity(decay=4 / 800) if name == "decay" else None

    def run(self) -> object:
        return cb.flows(self.graph, "length", cutoff=800, demand=self.demand)


class Closures(Measure):
    params = (["worst links", "busiest link"],)
    param_names = ("question",)

    def setup(self, name: str) -> None:
        if not hasattr(cb, "reroute"):
            raise NotImplementedError  # which tells asv to skip an earlier commit
        self.name, self.graph = name, graphs.streets(900)
        self.link = cb.flows(self.graph, "length").edges.top(1)[0][0]

    def run(self) -> object:
        if self.name == "worst links":
            return cb.worst_closures(self.graph, 10, "length", edges=True)
        return cb.reroute(self.graph, "length", closed_edges=[self.link])


class Findings(Measure):
    params = (["pairs apart", "corridors"],)
    param_names = ("question",)

    def setup(self, name: str) -> None:
        if not hasattr(cb, "corridors"):
            raise NotImplementedError
        self.name = name
        self.graph = (
            graphs.streets(2500) if name == "corridors" else graphs.load("scale-free", 2500)
        )

    def run(self) -> object:
        if self.name == "corridors":
            return cb.corridors(self.graph, 10, "length")
        return cb.pair_table(self.graph, 100, min_distance=2)


class Equilibrium(Measure):
    params = (["grid/length"],)

    def setup(self, name: str) -> None:
        if not hasattr(cb, "equilibrium"):
            raise NotImplementedError
        super().setup(name)
        zones = range(0, self.graph.vcount(), 50)
        self.demand = {(s, t): 10 for s in zones for t in zones if s != t}

    def run(self) -> object:
        return cb.equilibrium(self.graph, self.weight, self.demand, capacity=200, gap=1e-3)


class BestGroup(Measure):
    def run(self) -> object:
        return cb.best_group(self.graph, 3, self.weight)


class Backend(Measure):
    def setup(self, name: str) -> None:
        super().setup(name)
        self.graph = self.graph.to_networkx()
        nx.config.cache_converted_graphs = False

    def run(self) -> object:
        return nx.betweenness_centrality(self.graph, weight=self.weight, backend="cobetweenness")


class Adapters(Measure):
    """With no rows chosen, all the time goes to conversion and layout."""

    params = (["igraph", "networkx", "scipy"],)
    param_names = ("library",)

    def setup(self, name: str) -> None:
        graph = graphs.load("scale-free", 50_000)
        convert = {"networkx": graph.to_networkx, "scipy": graph.get_adjacency_sparse}
        self.graph = convert.get(name, graph.copy)()

    def run(self) -> object:
        return cb.co_betweenness(self.graph, nodes=[])


class Karate:
    def setup(self) -> None:
        self.graph = cb.datasets.karate()

    def time_run(self) -> None:
        cb.co_betweenness(self.graph)
