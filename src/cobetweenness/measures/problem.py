"""A graph and the options that all measures share, checked in one place."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from .._utils import checks
from .._utils.messages import named, option
from ..adapters import adapt
from ..adapters.edge_choice import find_items
from ..adapters.labels import EdgeLabels, Labels
from ..adapters.precision import as_meant
from ..engine import mixing, routers, totals, unsent
from ..engine.flows import Members
from ..engine.inputs import EdgeList, Floats, Indices
from ..engine.network import Network
from ..engine.rules import Attraction
from ..engine.runner import Runner
from ..engine.totals import Sweep, T
from ..engine.traffic import Traffic
from . import diagnostics
from .demand import check_demand
from .mixes import Mix, length_sets
from .provenance import provenance_of
from .solved import Solved, check_agreement, check_columns, solved_of
from .turns import check_turns

Chosen = Iterable[Any] | None
ParallelEdges = Literal["distinct", "merge"] | None
Split = Literal["paths", "hops"]
L = TypeVar("L", bound=Labels)

_MAX_THREADS = 1024


@dataclass
class Options:
    """What `co_betweenness` documents, and the other measures take too."""

    directed: bool | None = None
    normalized: bool = False
    endpoints: bool = False
    cutoff: float | None = None
    sources: Chosen = None
    targets: Chosen = None
    demand: Any = None
    no_through: Chosen = None
    parallel_edges: ParallelEdges = None
    turns: Any = None
    bend: float | None = None
    split: Split = "paths"
    k: int | None = None
    seed: Any = None
    n_jobs: int | None = None
    progress: bool | None = None

    @classmethod
    def among(cls, arguments: dict[str, Any], without: tuple[str, ...] = ()) -> Options:
        """The shared options among a public function's arguments, which must have them all.

        Each function spells them out, for help() and type checkers, and passes `locals()`.
        """
        return cls(
            **{name: arguments[name] for name in cls.__dataclass_fields__ if name not in without}
        )


class Sample(NamedTuple):
    k: int
    population: int


class Problem:
    """What a measure is asked: the graph as arrays, the traffic, and how to scale the answer.

    With ``warns=False`` it gives no warnings, as the NetworkX backend needs.
    """

    graph: EdgeList

    def __init__(
        self, graph: Any, weight: Any, options: Options, of_edges: bool = False, warns: bool = True
    ) -> None:
        self.of_edges, self._weight, self._options = of_edges, weight, options
        self.normalized = checks.flag(options.normalized, "normalized")
        self.endpoints = checks.flag(options.endpoints, "endpoints")
        if of_edges and self.endpoints:
            raise ValueError("endpoints=True has a meaning for vertices only")
        self.n_jobs = _threads(options.n_jobs)
        progress, cutoff = options.progress, options.cutoff
        self.progress = None if progress is None else checks.flag(progress, "progress")
        cutoff = math.inf if cutoff is None else _cutoff(cutoff)

        solved = self.solved = solved_of(weight)
        self._read_graph(graph, weight, options, solved)
        zones = self.host.no_through() if options.no_through is None else options.no_through
        is_zone = self._mark(zones, "no_through")
        if is_zone is not None and is_zone.any():
            self.graph = self.graph._replace(is_zone=is_zone > 0)
        turns = check_turns(
            options.turns, options.bend, self.host, self.graph, lambda: self.edge_labels
        )
        checks.one_of(options.split, "split", "paths", "hops")
        if options.split == "hops" and turns is not None:
            raise ValueError(f"{option('split', 'hops')} does not go with turns or bend")
        self.graph = self.graph._replace(turns=turns, splits_at_hops=options.split == "hops")
        self.size = len(self.graph.tails) if of_edges else self.graph.n
        sources = self.all_sources = self._mark(options.sources, "sources")
        self.sample: Sample | None = None
        if options.k is not None:
            sources = self._draw(sources, options.k, options.seed)
        demand = check_demand(options.demand, self.host)
        if solved is not None:
            check_agreement(solved, self.graph, demand, options)
            check_columns(solved, self.host)
            self.graph, demand = solved.solution.graph, solved.traffic.demand
        self.given_demand = demand
        if self.graph.splits_at_hops and self.graph.mix is None:
            limit = None if cutoff == math.inf else cutoff
            demand = routers.reversible(self.graph, demand, limit, self.n_jobs)
        if demand.has_rows:  # only those that send anything are searched from
            self.sent = demand.sent_by_each()
            sources = np.where(self.sent > 0, 1.0 if sources is None else sources, 0.0)
        limits = options.cutoff, options.sources, options.targets
        self.has_few_paths = any(limit is not None for limit in limits)
        self.traffic = Traffic(
            demand,
            sources,
            self._mark(options.targets, "targets"),
            None if cutoff == math.inf else cutoff,
            self.endpoints,
        )
        self.unsent = 0.0  # the trips that a constrained rule cannot send
        if warns:
            rule = self.given_demand
            if isinstance(rule, Attraction) and rule.constrained:
                lost = self.add_up(
                    lambda own: unsent.by_origin(
                        own.graph, rule, own.traffic.cutoff, own.n_jobs
                    ).copy()
                )
                diagnostics.about_unsent(self.host.vertices, lost, rule.origins)
                self.unsent = float(lost.sum())
            if self.graph.splits_at_hops and options.parallel_edges is None:
                diagnostics.about_merged_hops(self.graph, self.edge_labels)
            diagnostics.about_lengths(self.host, weight)
            diagnostics.about_amounts(
                self.host.vertices, sources=options.sources, targets=options.targets
            )
            diagnostics.about_halving(self.graph, options.demand)

    def _read_graph(self, graph: Any, weight: Any, options: Options, solved: Solved | None) -> None:
        """Set the host, and the graph with its lengths."""
        directed, mix = options.directed, weight if isinstance(weight, Mix) else None
        column = (
            weight if mix is None else next((x for x in mix.weights if isinstance(x, str)), None)
        )
        if solved is not None:
            column = solved.weight_name
            directed = solved.solution.graph.directed if directed is None else directed
        self.host = adapt(graph, directed, column)
        self.graph = self.host.edge_list(None if mix else weight, directed, options.parallel_edges)
        if mix is not None and solved is None:
            sets = length_sets(mix, self.host)
            self.graph = self.graph._replace(lengths=sets.mean(), mix=sets)

    def add_up(self, compute: Callable[[Problem], T]) -> T:
        """What `compute` gives for this problem; for a mix, its sum over the sets of lengths."""
        if self.graph.mix is None:
            return compute(self)

        def of_one(graph: EdgeList, traffic: Traffic) -> T:
            own = copy.copy(self)
            own.graph, own.traffic, own.progress = graph, traffic, False
            return compute(own)

        return mixing.add_up(self.graph, self.traffic, of_one, self.n_jobs, self.progress)

    @property
    def sweep(self) -> Sweep:
        """Runs a plan on threads. A mix has one bar for all its sets, and none for each."""
        return totals.on_threads(self.n_jobs, self.graph.mix is None and self.progress)

    def refuse_mix(self, what: str) -> None:
        if self.graph.mix is not None:
            raise ValueError(
                f"{what} does not go with a mix of routes, such as noise or an equilibrium"
            )

    def _mark(self, labels: Chosen, argument: str) -> Floats | None:
        if labels is None:
            return None
        marks = np.zeros(self.graph.n)
        marks[self.host.vertices.find_all(labels, argument, distinct=False)] = 1
        return marks

    def _draw(self, sources: Floats | None, k: Any, seed: Any) -> Floats | None:
        population = np.arange(self.graph.n) if sources is None else sources.nonzero()[0]
        self.sample = Sample(checks.whole_number(k, "k", 1), len(population))
        if k > len(population):
            raise ValueError(
                f"{named('k')} is {k}, but there are only {len(population)} sources to sample"
            )
        random = checks.generator(seed)
        if k == len(population):
            return sources
        drawn = np.zeros(self.graph.n)
        drawn[random.choice(population, k, replace=False)] = 1
        return drawn

    @property
    def labels(self) -> Labels:
        return self.edge_labels if self.of_edges else self.host.vertices

    @cached_property
    def edge_labels(self) -> EdgeLabels:
        return self.host.edge_labels(self.graph.directed)

    @property
    def sample_size(self) -> int | None:
        """The number of sampled sources, or None if the result is exact."""
        sample = self.sample
        return None if sample is None or sample.k == sample.population else sample.k

    def drawn(self, labels: L) -> L:
        """A copy of the labels, with the drawing and the provenance that a result keeps."""
        labels = copy.copy(labels)
        labels.drawing = self.host.drawing(self.graph.directed)
        labels.provenance = provenance_of(self, self._weight, self._options)
        return labels

    def described(self, chosen: Indices | None) -> Labels:
        """The labels of a matrix's rows, with what its pictures and exports need."""
        labels = self.drawn(self.labels)
        labels = labels if chosen is None else labels.take(chosen)
        data = self.host.edge_data if self.of_edges else self.host.vertex_data
        labels.attributes = data(np.arange(self.size) if chosen is None else chosen)
        return labels

    def choose(self, labels: Chosen) -> Indices | None:
        argument = "edges" if self.of_edges else "nodes"
        return None if labels is None else find_items(self.labels, labels, argument)

    def members(self, items: Indices, of_edges: bool) -> Members:
        """Select the paths that meet any of these vertices or edges."""
        none = np.empty(0, np.int32)
        return Members(none, items, False) if of_edges else Members(items, none, False)

    def scale(self, group_size: int = 1) -> float:
        """The factor for `normalized`, as NetworkX has it, and for the sample."""
        scale = 1.0 if self.sample is None else self.sample.population / self.sample.k
        ends = self.graph.n - (0 if self.endpoints or self.of_edges else group_size)
        if self.normalized and ends > 1:
            scale /= ends * (ends - 1) / (1 if self.graph.directed else 2)
        return scale

    def refuse_split(self) -> None:
        if self.graph.splits_at_hops:
            raise ValueError(
                f"{option('split', 'hops')} does not go with top pairs, groups or a matrix on "
                "Dask; it works for flows, closures and the matrices in memory"
            )

    def refuse_turns_of_vertices(self) -> None:
        if self.graph.turns is not None and not self.of_edges:
            raise ValueError(
                "turns and bend do not go with pairs or groups of vertices; ask for those of "
                f"edges with {option('edges', True)}, or for flows"
            )

    def network(self, fold: bool = True) -> Network:
        self.refuse_split()
        self.refuse_mix("a matrix or a list of pairs on Dask")
        self.refuse_turns_of_vertices()
        return Network(self.graph, self.traffic, of_edges=self.of_edges, fold=fold)

    def runner(self, fold: bool = True) -> Runner:
        return Runner(self.network(fold), self.n_jobs, self.progress)


def _cutoff(given: Any) -> float:
    return float(as_meant([given], np.array([checks.limit(given, "cutoff")]))[0])


def _threads(n_jobs: Any) -> int | None:
    if n_jobs is None or (isinstance(n_jobs, int) and n_jobs == -1):
        return None
    return min(checks.whole_number(n_jobs, "n_jobs", 1), _MAX_THREADS)
