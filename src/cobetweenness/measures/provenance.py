"""A problem in words, for its result to keep."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._utils.formatting import count, number
from ..adapters.host import Host
from ..adapters.provenance import Provenance
from ..adapters.zones import PlacedTrips
from ..engine.rules import Attraction, BetweenGroups
from ..engine.traffic import Uniform
from .mixes import Mix, in_words
from .rules import Between, Gravity
from .solved import solved_of

if TYPE_CHECKING:
    from .problem import Options, Problem


def provenance_of(problem: Problem, weight: Any, options: Options) -> Provenance:
    graph, demand = problem.graph, problem.traffic.demand
    lengths, length_unit = _lengths(problem.host, weight)
    unit = "paths" if isinstance(demand, Uniform | BetweenGroups) else "trips"
    total = _total(problem)
    provenance = Provenance(
        source=problem.host.title(),
        n_vertices=graph.n,
        n_edges=len(graph.tails),
        directed=graph.directed,
        lengths=lengths or "the given lengths",
        demand=_demand(options.demand, total, graph.directed, _has_chosen_ends(problem)),
        options=tuple(_options(problem, options)),
        unit=f"{unit} per pair" if problem.normalized else unit,
        total=None if problem.normalized or problem.traffic.cutoff is not None else total,
        needs_paths=unit == "paths",
        length_unit=length_unit,
    )
    solved = solved_of(weight)
    if solved is None or solved.labels.provenance is None:
        return provenance
    return at_equilibrium(provenance, solved.labels.provenance)


def at_equilibrium(provenance: Provenance, own: Provenance, gap: float | None = None) -> Provenance:
    """With the lengths and the demand of an equilibrium's `own`, and its gap if that is new."""
    lengths = own.lengths if gap is None else f"{own.lengths} at equilibrium (gap {gap:.0e})"
    demand = own.demand if provenance.total in (None, own.total) else provenance.demand
    return provenance._replace(lengths=lengths, demand=demand, length_unit=own.length_unit)


def _lengths(host: Host, weight: Any) -> tuple[str, str]:
    """The name of the lengths, and their unit."""
    if isinstance(weight, Mix):
        units = {"" if x is None else host.length_unit(x) for x in weight.weights}
        return in_words(weight, host), units.pop() if len(units) == 1 else ""
    if weight is None:
        return "hops", ""
    return host.length_name(weight) or _name(weight), host.length_unit(weight)


def _name(values: Any) -> str:
    """The name of an attribute, a Series or a layer's column, or "" if there is none."""
    if isinstance(values, tuple) and len(values) == 2 and hasattr(values[0], "columns"):
        values = values[1]
    name = values if isinstance(values, str) else getattr(values, "name", None)
    return name if isinstance(name, str) else ""


def _total(problem: Problem) -> float | None:
    """The load of all pairs together, or None if only a search could tell."""
    traffic, graph = problem.traffic._replace(sources=problem.all_sources), problem.graph
    demand, factor = traffic.demand, 1 if graph.directed else 0.5
    if isinstance(demand, Uniform | BetweenGroups) and (graph.is_zone is not None or graph.turns):
        return None  # it takes a search to tell which pairs have a path
    if isinstance(demand, Uniform) and traffic.is_symmetric:
        return graph.n * (graph.n - 1) * factor
    if demand.has_rows:
        sent = problem.sent if traffic.targets is None else demand.sent_to(traffic.targets > 0)
        return float((sent * traffic.ends()[0]).sum()) * factor  # BLAS would leave threads spinning
    has_sums = isinstance(demand, BetweenGroups) or (
        isinstance(demand, Attraction) and demand.constrained
    )
    if demand.is_product or (has_sums and traffic.targets is None):
        return traffic.at_most() * factor
    return None


def _has_chosen_ends(problem: Problem) -> bool:
    return problem.all_sources is not None or problem.traffic.targets is not None


def _demand(given: Any, total: float | None, directed: bool, is_part: bool) -> str:
    if given is None:
        return "each ordered pair counts once" if directed else "each pair counts once"
    if isinstance(given, Between):
        return f"only pairs that differ in {_name(given.groups) or 'their group'}"
    if isinstance(given, Gravity):
        words = _gravity(given)
    else:
        words = "a given demand"
        if total is not None:
            trips = count(total, "trips")
            words = f"{trips} out of a demand" if is_part else f"a demand of {trips}"
        words += f" from {given.file}" if isinstance(given, PlacedTrips) and given.file else ""
    return words if directed else f"{words} (halved, as the graph is undirected)"


def _gravity(rule: Gravity) -> str:
    origins, destinations = (
        "every vertex" if x is None else _name(x) or f"given {role}"
        for x, role in ((rule.origins, "origins"), (rule.destinations, "destinations"))
    )
    words = (
        f"{'trips shared out' if rule.constrained else 'trips'} from {origins} to {destinations}"
    )
    if callable(rule.decay):
        return f"{words}, with a decay"
    return f"{words}, with a decay of {number(rule.decay)}" if rule.decay else words


def _options(problem: Problem, options: Options) -> list[str]:
    graph, traffic, said = problem.graph, problem.traffic, []
    if problem.host.directed and not graph.directed:
        said.append("the edges' directions ignored")
    if problem.all_sources is not None:
        said.append(f"from {count(float(problem.all_sources.sum()), 'sources')}")
    if traffic.targets is not None:
        said.append(f"to {count(float(traffic.targets.sum()), 'targets')}")
    if traffic.cutoff is not None:
        said.append(f"up to a distance of {number(traffic.cutoff)}")
    if graph.is_zone is not None:
        said.append(f"{count(float(graph.is_zone.sum()), 'zones')} that no route passes")
    if graph.turns is not None and len(graph.turns.firsts):
        said.append(f"{count(len(graph.turns.firsts), 'turns')} banned or priced")
    if graph.turns is not None and graph.turns.bend:
        said.append(f"each degree of turning costs {number(graph.turns.bend)}")
    if graph.splits_at_hops:
        said.append("ties split at each hop")
    if traffic.endpoints:
        said.append("a path meets its own ends")
    if problem.normalized:
        said.append("normalized")
    if problem.sample_size is not None:
        said.append(f"estimated from {count(problem.sample_size, 'sources')}")
    return said
