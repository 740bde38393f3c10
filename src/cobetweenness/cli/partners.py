"""--nodes with one name: its partners, which are one row of the matrix."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import numpy as np

from ..engine.inputs import Floats
from ..engine.ranking import largest
from ..files import writing
from ..measures.flows import flows
from ..measures.pairs import co_betweenness
from ..results import Pair
from .inputs import Loaded
from .messages import tell
from .outputs import Draft, Outputs, Table


def run(args: Namespace, loaded: Loaded, outputs: Outputs, name: Any) -> Table:
    host, options = loaded
    own, names = host.vertices.find(name, " in --nodes"), host.vertices.names
    through = flows(host, through=[name], **options)
    values = np.array(through.vertices) if args.measure == "raw" else _ratios(args, loaded, own)
    values[own] = 0
    order = largest(values, len(values))
    if not order:
        tell(f"no shortest path passes through {names[own]} and another vertex")
    pairs = [Pair(names[own], names[i], float(values[i])) for i in order]
    if args.measure == "conditional":  # the share of the named vertex's paths
        pairs = [Pair(v, u, value) for u, v, value in pairs]

    if outputs.data:
        _write(args, loaded, outputs.data, [own, *order[: args.top]], pairs[: args.top])
    outputs.show(through, edges=False)
    return Pair._fields, pairs[: args.top or 10]


def _ratios(args: Namespace, loaded: Loaded, own: int) -> Floats:
    """Without `normalized`, by which the two flows would be scaled differently."""
    host, options = loaded.host, dict[str, Any](loaded.options, normalized=False)
    row = np.asarray(flows(host, through=[host.vertices.names[own]], **options).vertices)
    divisor = row[own]
    if args.measure == "standardized":
        divisor = np.sqrt(row[own]) * np.sqrt(np.asarray(flows(host, **options).vertices))
    ratios: Floats = np.divide(row, divisor, out=np.zeros(len(row)), where=row > 0)
    return np.minimum(ratios, 1)


def _write(
    args: Namespace, loaded: Loaded, draft: Draft, vertices: list[int], pairs: list[Pair]
) -> None:
    host, options = loaded
    names = [host.vertices.names[i] for i in vertices]
    if draft.suffix == ".csv":
        draft.write_csv(Pair._fields, pairs, host.directed)
    elif draft.suffix == ".npz":  # the matrix of the chosen vertices, as with any number of them
        result = co_betweenness(host, nodes=names[:1], **options)
        result = result if args.measure == "raw" else getattr(result, args.measure)()
        writing.write_npz(
            draft.path, names[:1], matrix=result.matrix, betweenness=result.betweenness
        )
    else:
        loads = flows(host, **options).vertices
        scale = 1.0
        if args.normalized and not args.endpoints:  # flows divide by all pairs
            scale = len(loads) / max(len(loads) - 2, 1)
        own, data = (
            {name: loads[name] * scale for name in names},
            host.vertex_data(np.array(vertices)),
        )
        has_arcs = args.measure == "conditional"
        writing.write_graphml(draft.path, own, data, pairs, host.directed, has_arcs)
