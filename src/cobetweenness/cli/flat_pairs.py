"""The pairs of a command line without a subcommand, whose columns are u, v and value."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._utils.formatting import number
from ..adapters.host import Host
from ..files import writing
from ..measures.pairs import co_betweenness, edge_co_betweenness, is_better_sparse, top_pairs
from ..measures.problem import Options, Problem
from ..results import CoBetweenness, Pair
from ..results.matrix import entries_of
from . import partners
from .inputs import Loaded
from .messages import tell
from .names import vertices
from .outputs import Draft, Outputs, Table

_LARGE = 5_000  # vertices or edges; beyond this the top pairs come without the matrix
_PLOTTED_PAIRS = 200


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    graph, options = loaded.host, loaded.options
    nodes = None if args.nodes is None else vertices(args.nodes, graph)
    if nodes is not None and len(nodes) == 1:
        return partners.run(args, loaded, outputs, nodes[0])
    rows, result = _pairs(args, graph, nodes, options)
    if not rows and result is not None:
        _explain_no_pairs(result)
    if outputs.data:
        _write(args, outputs.data, graph, rows, result)
    outputs.show(result)
    return Pair._fields, rows


def _pairs(
    args: Namespace, graph: Host, nodes: list[Any] | None, options: dict[str, Any]
) -> tuple[list[Pair], CoBetweenness | None]:
    """The top pairs, and as much of the matrix as the outputs need."""
    count = args.top or 10
    size = len(graph.tails if args.edges else nodes or graph.vertices)
    suffix = args.output and args.output.suffix.lower()
    writes_all = suffix == ".npz" or (suffix and not args.top)

    sparse = not nodes and suffix != ".npz" and _is_mostly_zeros(graph, args.edges, **options)

    def matrix(chosen: list[Any] | None, sparse: bool = sparse) -> CoBetweenness:
        if args.edges:
            return edge_co_betweenness(graph, edges=chosen, sparse=sparse, **options)
        return co_betweenness(graph, nodes=chosen, sparse=sparse, **options)

    draws_all = args.plot and (args.edges or args.plot.suffix.lower() == ".html")
    is_plain = args.measure == "raw" and args.split == "paths"
    if size > _LARGE and is_plain and not (sparse or writes_all or draws_all):
        wanted = (args.top or _PLOTTED_PAIRS) if args.plot else count
        pairs = top_pairs(graph, wanted, edges=args.edges, nodes=nodes, **options)
        if not args.plot and suffix != ".graphml":
            return pairs, None
        involved = dict.fromkeys(label for pair in pairs for label in pair[:2])
        entries = replace(entries_of(matrix(list(involved))), has_top_pairs=nodes is None)
        return pairs[:count], CoBetweenness(entries)
    has_few_paths = any(options.get(name) is not None for name in ("cutoff", "sources", "targets"))
    try:
        try:
            result = matrix(nodes)
        except MemoryError:
            if sparse or suffix == ".npz" or not has_few_paths:
                raise
            result = matrix(nodes, sparse=True)
    except MemoryError as error:
        why = ". A .npz file holds the zeros too, and a .csv does not" if suffix == ".npz" else ""
        raise MemoryError(
            f"{str(error).partition('. ')[0]}{why}. Choose vertices with --nodes, or ask only "
            "for the --top pairs of the raw measure or for --flows, which need no matrix"
        ) from None
    if args.measure != "raw":
        result = getattr(result, args.measure)()
    return result.top(count), result


def _explain_no_pairs(result: CoBetweenness) -> None:
    loads = sorted(zip(result.labels, result.betweenness, strict=True), key=lambda x: -x[1])
    busiest = ", ".join(f"{label} ({number(load)})" for label, load in loads[:5] if load)
    tell(
        "no pair is listed, as no shortest path passes through two of them"
        + (f"; on their own, the busiest are {busiest}" if busiest else "")
    )


def _write(
    args: Namespace, draft: Draft, graph: Host, top: list[Pair], result: CoBetweenness | None
) -> None:
    path, suffix = draft.path, draft.suffix
    pairs: Iterable[Pair] = top if args.top or result is None else _all_pairs(result)
    if suffix == ".csv" or result is None:
        draft.write_csv(Pair._fields, pairs, graph.directed)
    elif suffix == ".npz":
        writing.write_npz(path, result.labels, matrix=result.matrix, betweenness=result.betweenness)
    else:
        loads = dict(zip(result.labels, result.betweenness.tolist(), strict=True))
        own, has_arcs = entries_of(result).labels.attributes, args.measure == "conditional"
        writing.write_graphml(path, loads, own, pairs, graph.directed, has_arcs)


def _all_pairs(result: CoBetweenness) -> Iterable[Pair]:
    names = result.labels
    return (Pair(names[u], names[v], value) for u, v, value in entries_of(result).pairs())


def _is_mostly_zeros(host: Host, of_edges: bool, weight: Any, **options: Any) -> bool:
    return is_better_sparse(Problem(host, weight, Options(**options), of_edges, warns=False))
