"""--nodes with one name and no subcommand: that vertex's row of the matrix."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import numpy as np

import cobetweenness as cb

from ..files import writing
from .inputs import Loaded
from .messages import tell
from .outputs import Draft, Outputs, Table


def run(args: Namespace, loaded: Loaded, outputs: Outputs, name: Any) -> Table:
    host, options = loaded.host, loaded.options
    own, names = host.vertices.find(name, " in --nodes"), host.vertices.names
    values = np.array(cb.partners(host, name, measure=args.measure, **options))
    values[own] = 0
    order = writing.ranked(values, len(values))
    if not order:
        tell(f"no shortest path passes through {names[own]} and another vertex")
    pairs = [cb.Pair(names[own], names[i], float(values[i])) for i in order]
    if args.measure == "conditional":  # the share of the named vertex's paths
        pairs = [cb.Pair(v, u, value) for u, v, value in pairs]
    if outputs.data:
        _write(args, loaded, outputs.data, [own, *order[: args.top]], pairs[: args.top])
    if outputs.picture:
        outputs.show(cb.flows(host, through=[name], **options), edges=False)
    return cb.Pair._fields, pairs[: args.top or 10]


def _write(
    args: Namespace, loaded: Loaded, draft: Draft, vertices: list[int], pairs: list[cb.Pair]
) -> None:
    host, options = loaded.host, loaded.options
    names = [host.vertices.names[i] for i in vertices]
    if draft.suffix == ".csv":
        draft.write_csv(cb.Pair._fields, pairs, host.directed)
    elif draft.suffix == ".npz":  # the matrix of the chosen vertices, as with any number of them
        result = cb.co_betweenness(host, nodes=names[:1], **options)
        result = result if args.measure == "raw" else getattr(result, args.measure)()
        writing.write_npz(
            draft.path, names[:1], matrix=result.matrix, betweenness=result.betweenness
        )
    else:
        loads = dict(zip(names, loaded.betweenness(False)[vertices].tolist(), strict=True))
        attributes, has_arcs = host.vertex_data(np.array(vertices)), args.measure == "conditional"
        writing.write_graphml(draft.path, loads, attributes, pairs, host.directed, has_arcs)
