"""What the command does: read, compute by the route that fits, and write."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable
from contextlib import ExitStack
from itertools import accumulate
from pathlib import Path
from typing import Any

from .. import checks
from ..atomic import replacing
from ..files import writing
from ..measures.groups import best_group
from ..measures.pairs import co_betweenness, edge_co_betweenness, top_pairs
from ..results import CoBetweenness, Pair
from ..results.matrix import entries_of
from . import inputs

_LARGE = 5_000  # vertices or edges; beyond this the top pairs come without the matrix
_PLOTTED_PAIRS = 200


def run(args: Namespace) -> None:
    if args.plot:
        checks.optional("matplotlib", "plot")
    # Opened first, so that a path that cannot be written fails before the work.
    with ExitStack() as files:
        output = files.enter_context(replacing(args.output)) if args.output else None
        picture = files.enter_context(replacing(args.plot)) if args.plot else None
        graph, weight = inputs.load(args)
        n = len(graph.vertices)
        options = {
            "weight": weight,
            "cutoff": args.cutoff,
            "demand": None if args.demand is None else inputs.read_demand(args.demand),
            "k": args.sample,
            "seed": args.seed,
            "n_jobs": args.jobs,
        }
        if args.sample and args.sample > n:
            raise ValueError(f"--sample is {args.sample}, but there are {n} vertices")
        nodes = None if args.nodes is None else inputs.vertices(args.nodes, graph)
        rows: list[Any]
        if args.best_group:
            group = best_group(graph, args.best_group, candidates=nodes, **options)
            columns: tuple[str, ...] = ("node", "gain", "value")
            rows = list(zip(group.nodes, group.gains, accumulate(group.gains), strict=True))
            if output:
                _write_csv(output, columns, rows, graph)
        else:
            columns, (rows, result) = Pair._fields, _pairs(args, graph, nodes, options)
            if not rows and result is not None:
                _explain_no_pairs(result)
            if output:
                _write(args, output, graph, rows, result)
            if picture and result is not None:
                _draw(result, picture, args.plot.suffix)
    writing.FORMATS[args.format](sys.stdout, columns, rows, graph.directed)


def _pairs(
    args: Namespace, graph: Any, nodes: list[Any] | None, options: dict[str, Any]
) -> tuple[list[Pair], CoBetweenness | None]:
    """The top pairs, and as much of the matrix as the outputs need."""
    count = args.top or 10
    size = len(graph.tails if args.edges else nodes or graph.vertices)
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


def _explain_no_pairs(result: CoBetweenness) -> None:
    loads = sorted(zip(result.labels, result.betweenness, strict=True), key=lambda x: -x[1])
    busiest = ", ".join(f"{label} ({load:.6g})" for label, load in loads[:5] if load)
    inputs.tell(
        "no pair is listed, as no shortest path passes through two of them"
        + (f"; on their own, the busiest are {busiest}" if busiest else "")
    )


def _write(
    args: Namespace, path: Path, graph: Any, top: list[Pair], result: CoBetweenness | None
) -> None:
    suffix = args.output.suffix.lower()
    pairs: Iterable[Pair] = top if args.top or result is None else _all_pairs(result)
    if suffix == ".csv" or result is None:
        _write_csv(path, Pair._fields, pairs, graph)
    elif suffix == ".npz":
        writing.write_npz(path, result.matrix, result.labels, result.betweenness)
    else:
        loads = dict(zip(result.labels, result.betweenness.tolist(), strict=True))
        writing.write_graphml(path, loads, pairs, graph.directed, args.measure == "conditional")


def _all_pairs(result: CoBetweenness) -> Iterable[Pair]:
    names = result.labels
    return (Pair(names[u], names[v], value) for u, v, value in entries_of(result).pairs())


def _write_csv(path: Path, columns: tuple[str, ...], rows: writing.Rows, graph: Any) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writing.write_csv(file, columns, rows, graph.directed)


def _draw(result: CoBetweenness, path: Path, suffix: str) -> None:
    from matplotlib.figure import Figure  # without pyplot, so no display is looked for

    from ..views import FIGURE

    figure = Figure(**FIGURE)
    result.plot(figure.add_subplot(), max_pairs=_PLOTTED_PAIRS)
    figure.savefig(path, format=suffix[1:].lower(), dpi=150)
