"""The jobs pairs and corridors."""

from __future__ import annotations

from argparse import Namespace
from contextlib import suppress
from typing import Any

import numpy as np

import cobetweenness as cb

from .._utils.formatting import number
from ..adapters.labels import label_text
from ..files import writing
from . import inputs, maps, names
from .inputs import Loaded
from .messages import tell
from .outputs import Draft, Outputs, Table

_MATRIX_PAGE_UP_TO = 12_000  # vertices or edges; a larger graph's page shows only the table


def pairs(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, draft = loaded.host, outputs.data
    others = args.compare and inputs.load(
        Namespace(**vars(args) | {"file": args.compare, "example": None})
    )
    result = _checked(_pair_table(args, loaded), args, loaded.options["seed"])
    if others:
        result = result.compare(_pair_table(args, others))
    _comment_on(result, args, loaded)
    rows = list(zip(*(result[column].tolist() for column in result.columns), strict=True))
    table = outputs.with_streets((result.columns, rows), host, args.edges)
    if draft and draft.suffix == ".npz":
        matrix = _matrix(args, loaded, sparse=False)
        writing.write_npz(
            draft.path, matrix.labels, matrix=matrix.matrix, betweenness=matrix.betweenness
        )
    elif draft and draft.suffix == ".graphml":
        _write_graphml(draft, result, loaded, args.edges)
    elif draft:
        draft.write_table(table, host.directed)
    if outputs.picture:
        outputs.plot_options["top"] = None  # --top has counted the table's rows
        outputs.show(_to_show(result, args, loaded, outputs.picture))
    return table


def _pair_table(args: Namespace, loaded: Loaded) -> cb.PairTable:
    host, options, count = (
        loaded.host,
        loaded.options,
        None if args.top == "all" else args.top or 20,
    )
    nodes = args.nodes and names.vertices(args.nodes, host)
    named: list[Any] | None = None
    if nodes and len(nodes) == 1:
        if args.min_distance:
            raise ValueError("--min-distance cannot go with one vertex's partners in --nodes")
        own = host.vertices.names[host.vertices.find(nodes[0], " in --nodes")]
        row = cb.partners(host, own, measure=args.measure, **options)
        nodes, named = None, [(own, other) for other, _ in row.top(len(row)) if other != own]
    elif args.measure != "raw":
        matrix = _matrix(args, loaded, sparse="auto")
        both_ways = matrix.top(len(matrix) ** 2 if count is None else 2 * count)
        once: dict[frozenset[Any], Any] = {}  # the conditional form lists a pair in both orders
        named = [x for x in both_ways if once.setdefault(frozenset(x[:2]), x) is x]
    how = {"edges": args.edges, "nodes": nodes, "min_distance": args.min_distance or 0}
    return cb.pair_table(host, count, pairs=named and named[:count], **how, **options)


def _checked(result: cb.PairTable, args: Namespace, seed: int) -> cb.PairTable:
    runs = {"runs": args.runs} if args.runs else {}
    if args.stability:
        drop = 0.1 if args.drop is None else args.drop
        result = result.stability(drop, args.add or 0, args.stability_noise or 0, **runs, seed=seed)
    return result.significance(**runs, seed=seed) if args.significance else result


def _comment_on(result: cb.PairTable, args: Namespace, loaded: Loaded) -> None:
    """Say why the table is empty, or that it mostly lists neighbours."""
    host, options = loaded.host, loaded.options
    by_hops = options["weight"] is None
    unit = "hops" if by_hops else "the unit of the lengths"
    unit += ", which are 1 / strength" * bool(args.strength)
    if not len(result):
        said = "no pair is listed, as no shortest path passes two "
        said += "edges" if args.edges else "vertices"
        if args.min_distance:
            said += f" that lie so far apart; --min-distance is in {unit}"
            plain = _pair_table(Namespace(**vars(args) | {"min_distance": 0, "top": 20}), loaded)
            if len(plain):
                said += (
                    f", and the strongest pairs are up to {number(plain['distance'].max())} apart"
                )
        tell(said)
    elif args.min_distance is None and not args.nodes and args.measure == "raw":
        is_adjacent = result["distance"] == 0
        if not args.edges:
            between = host.edge_labels(host.directed).between
            ends = zip(result["u"], result["v"], strict=True)
            is_adjacent = np.array([bool(between(u, v) or between(v, u)) for u, v in ends])
        if is_adjacent.sum() > len(result) / 2:
            furthest = result["distance"][is_adjacent].max()
            advice = f"a --min-distance above {number(furthest)}, in {unit}, leaves them out"
            if by_hops:
                advice = f"--min-distance {1 if args.edges else 2} lists those that lie apart"
            tell(f"{is_adjacent.sum():,} of these {len(result):,} pairs are adjacent; {advice}")


def _matrix(args: Namespace, loaded: Loaded, sparse: Any) -> cb.CoBetweenness:
    host, options = loaded.host, loaded.options
    try:
        if args.edges:
            matrix = cb.edge_co_betweenness(host, sparse=sparse, **options)
        else:
            nodes = args.nodes and names.vertices(args.nodes, host)
            matrix = cb.co_betweenness(host, nodes=nodes, sparse=sparse, **options)
    except MemoryError as error:
        raise MemoryError(
            f"{str(error).partition('. ')[0]}. Only a .npz file and a --measure other than raw "
            "need the matrix; --nodes makes it smaller"
        ) from None
    return matrix if args.measure == "raw" else getattr(matrix, args.measure)()


def _to_show(result: cb.PairTable, args: Namespace, loaded: Loaded, draft: Draft) -> Any:
    """The table, or for a plain list's page the matrix, on which a click shows any partners."""
    size = len(loaded.host.tails if args.edges else loaded.host.vertices)
    is_plain = not (
        args.min_distance or args.stability or args.significance or args.compare or args.nodes
    )
    if draft.suffix == ".html" and is_plain and size <= _MATRIX_PAGE_UP_TO:
        with suppress(MemoryError):
            return _matrix(args, loaded, sparse="auto")
    return result


def _write_graphml(draft: Draft, result: cb.PairTable, loaded: Loaded, of_edges: bool) -> None:
    """The pairs that share a path, as edges between the items that they name."""
    host, shares = loaded.host, result["value"] > 0
    u, v, value, of_u, of_v = (
        result[name][shares].tolist()
        for name in ("u", "v", "value", "betweenness_u", "betweenness_v")
    )
    loads = dict(zip([*u, *v], [*of_u, *of_v], strict=True))
    labels = host.edge_labels(host.directed) if of_edges else host.vertices
    positions = np.array([labels.find(label) for label in loads], int)
    attributes = (host.edge_data if of_edges else host.vertex_data)(positions)
    writing.write_graphml(
        draft.path, loads, attributes, map(cb.Pair, u, v, value), host.directed, False
    )


def corridors(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options, draft = loaded.host, loaded.options, outputs.data
    found = cb.corridors(host, args.top or 10, **options)
    rows = [(i + 1, found.names[i], *corridor[:-1]) for i, corridor in enumerate(found)]
    table = outputs.with_streets((["rank", "name", *cb.Corridor._fields[:-1]], rows), host, False)
    edges = [corridor.edges for corridor in found]
    texts = ["; ".join(label_text(edge, host.directed) for edge in own) for own in edges]

    def with_edges(form: str) -> Table:
        cells = edges if form == "json" else texts
        return [*table[0], "edges"], [(*row, x) for row, x in zip(table[1], cells, strict=True)]

    if draft and draft.is_layer:
        maps.write_stretches(draft, host, table, edges)
    elif draft:
        draft.write_table(with_edges(draft.suffix[1:]), host.directed)
    outputs.show(found)
    return table if args.format == "table" else with_edges(args.format)
