"""What the command does: read, compute by the route that fits, and write."""

from __future__ import annotations

import csv
import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import accumulate
from pathlib import Path
from typing import Any

from .. import checks, datasets
from ..atomic import replacing
from ..files import reading, writing
from ..files.records import Request
from ..labels import label_text
from ..measures.groups import best_group
from ..measures.pairs import co_betweenness, edge_co_betweenness, top_pairs
from ..result import CoBetweenness, Pair

_LARGE = 5_000  # vertices or edges; beyond this the top pairs come without the matrix
_PLOTTED_PAIRS = 200


def run(args: Namespace) -> None:
    if args.plot:
        checks.optional("matplotlib", "plot")
    # Opened first, so that a path that cannot be written fails before the work.
    with ExitStack() as files:
        output, picture = (
            p and files.enter_context(replacing(p)) for p in (args.output, args.plot)
        )
        graph, weight = _load(args)
        names = {str(vertex): vertex for vertex in graph}
        options = {
            "weight": weight,
            "cutoff": args.cutoff,
            "demand": None if args.demand is None else _demand(args.demand, names),
            "k": args.sample,
            "seed": args.seed,
            "n_jobs": args.jobs,
        }
        if args.sample and args.sample > len(graph):
            raise ValueError(f"--sample is {args.sample}, but there are {len(graph)} vertices")
        nodes = None if args.nodes is None else _nodes(args.nodes, names)
        rows: list[Any]
        if args.best_group:
            group = best_group(graph, args.best_group, candidates=nodes, **options)
            columns: tuple[str, ...] = ("node", "gain", "value")
            rows = list(zip(group.nodes, group.gains, accumulate(group.gains), strict=True))
            if output:
                _write_csv(output, columns, rows, graph)
        else:
            columns, (rows, result) = Pair._fields, _pairs(args, graph, nodes, options)
            if output:
                _write(args, output, graph, rows, result)
            if picture and result is not None:
                _draw(result, picture, args.plot.suffix)
    writing.FORMATS[args.format](sys.stdout, columns, rows, graph.is_directed())


def _tell(message: str) -> None:
    print(label_text(message, printable=True), file=sys.stderr)


def _load(args: Namespace) -> tuple[Any, str | None]:
    if args.example:
        found = reading.Reading(getattr(datasets, args.example)(), args.weight, 0, [], [])
    else:
        request = Request(args.weight, args.directed, args.source_column, args.target_column)
        found = reading.read(args.file, request)
    graph = found.graph
    first: dict[str, Any] = next(iter(graph.edges(data=True)), ({},))[-1]
    unused = ", ".join(repr(key) for key, value in first.items() if isinstance(value, int | float))
    lengths = "by hops" + f" (--weight could use {unused})" * bool(unused)
    facts = [
        f"{len(graph):,} vertices",
        f"{graph.number_of_edges():,} edges",
        "directed" if graph.is_directed() else "undirected",
        lengths if found.weight is None else f"weight column {found.weight!r}",
        f"{found.merged:,} merged rows",
        *found.notes,
        *([f"estimating from {args.sample:,} sources"] if args.sample else []),
    ]
    name = "standard input" if args.file == "-" else args.file or args.example
    _tell(f"{name}: {', '.join(facts)}")
    for warning in found.warnings:
        _tell(f"warning: {warning}")
    return graph, found.weight


def _demand(path: str, names: dict[str, Any]) -> dict[tuple[Any, Any], float]:
    demand, warnings = reading.read_demand(path)
    for warning in warnings:
        _tell(f"warning: {path}: {warning}")
    return {(names.get(s, s), names.get(t, t)): amount for (s, t), amount in demand.items()}


def _nodes(words: list[str], names: dict[str, Any]) -> list[Any]:
    """A word that is no name itself may be a list with commas."""
    lists = ([w] if w in names else next(csv.reader([w], skipinitialspace=True)) for w in words)
    return [names.get(name, name) for listed in lists for name in listed if name]


def _pairs(
    args: Namespace, graph: Any, nodes: list[Any] | None, options: dict[str, Any]
) -> tuple[list[Pair], CoBetweenness | None]:
    """The top pairs, and as much of the matrix as the outputs need."""
    count = args.top or 10
    size = graph.number_of_edges() if args.edges else len(nodes or graph)
    suffix = args.output and args.output.suffix.lower()
    writes_all = suffix == ".npz" or (suffix and not args.top)

    def matrix(chosen: list[Any] | None) -> CoBetweenness:
        if args.edges:
            return edge_co_betweenness(graph, edges=chosen, **options)
        return co_betweenness(graph, nodes=chosen, **options)

    if size > _LARGE and args.measure == "raw" and not (writes_all or (args.plot and args.edges)):
        wanted = max(count, _PLOTTED_PAIRS if args.plot else 0)
        pairs = top_pairs(graph, wanted, edges=args.edges, nodes=nodes, **options)
        if not args.plot and suffix != ".graphml":
            return pairs, None
        involved = dict.fromkeys(label for pair in pairs for label in pair[:2])
        return pairs[:count], matrix(list(involved))
    try:
        result = matrix(nodes)
    except MemoryError as error:
        raise MemoryError(
            f"{str(error).partition('. ')[0]}. Choose vertices with --nodes, or ask only for the "
            "--top pairs of the raw measure, which need no matrix"
        ) from None
    if args.measure != "raw":
        result = getattr(result, args.measure)()
    return result.top(count), result


def _write(
    args: Namespace, path: Path, graph: Any, top: list[Pair], result: CoBetweenness | None
) -> None:
    suffix = args.output.suffix.lower()
    pairs: Iterable[Pair] = top if args.top or result is None else result._all_pairs()
    if suffix == ".csv" or result is None:
        _write_csv(path, Pair._fields, pairs, graph)
    elif suffix == ".npz":
        writing.write_npz(path, result)
    else:
        writing.write_graphml(path, result, pairs, graph.is_directed())


def _write_csv(path: Path, columns: tuple[str, ...], rows: writing.Rows, graph: Any) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writing.write_csv(file, columns, rows, graph.is_directed())


def _draw(result: CoBetweenness, path: Path, suffix: str) -> None:
    from matplotlib.figure import Figure  # without pyplot, so no display is looked for

    from ..plot import FIGURE

    figure = Figure(**FIGURE)
    result.plot(figure.add_subplot(), max_pairs=_PLOTTED_PAIRS)
    figure.savefig(path, format=suffix[1:].lower(), dpi=150)
