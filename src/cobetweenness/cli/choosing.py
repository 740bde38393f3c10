"""The jobs that choose a few vertices or edges: worst-closures, best-group and best-predictors."""

from __future__ import annotations

from argparse import Namespace
from itertools import accumulate

import cobetweenness as cb

from .._utils.formatting import number
from ..adapters.labels import label_text
from . import names
from .inputs import Loaded
from .messages import tell
from .outputs import Outputs, Table, by_item

_HARM = ["displaced", "stranded", "extra"]


def worst_closures(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    (host, options), size = loaded, args.size or 1
    worst = cb.worst_closures(
        host,
        args.top or 10,
        size=size,
        edges=args.edges,
        candidates=names.candidates(args.candidates, host, args.edges),
        by=args.by or "extra",
        **options,
    )
    table: Table
    if any(len(closure.members) > size for closure in worst):  # a street has two directions
        texts = ("; ".join(label_text(x, host.directed) for x in own.members) for own in worst)
        table = ["closed", *_HARM], [(x, *own[1:]) for x, own in zip(texts, worst, strict=True)]
    else:
        rows = [(*closure.members, *closure[1:]) for closure in worst]
        table = (["u", "v", *_HARM], rows) if size == 2 else by_item(_HARM, rows, args.edges)
    if outputs.data:
        outputs.data.write_csv(table[0], table[1], host.directed)
    if outputs.picture:
        if not worst:
            raise ValueError("there is nothing to close, so there is no picture")
        options = options | {"closed_edges" if args.edges else "closed": worst[0].members}
        outputs.plot_options["top"] = None  # --top has counted the closures
        outputs.show(cb.reroute(host, **options))
    return table


def best_group(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    group = cb.best_group(
        loaded.host,
        args.count,
        candidates=names.candidates(args.candidates, loaded.host, args.edges),
        edges=args.edges,
        exact=args.exact or args.time_limit is not None,
        time_limit=args.time_limit,
        **loaded.options,
    )
    others = f"group of this size{' among these candidates' if args.candidates else ''}"
    if group.is_optimal:
        tell(f"no {others} has more")
    else:
        tell(f"not proved the best: a {others} may have up to {number(group.upper_bound)}")
    return _write_group(group, args, loaded, outputs)


def best_predictors(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    candidates = names.candidates(args.candidates, host, args.edges)
    matrix = (cb.edge_co_betweenness if args.edges else cb.co_betweenness)(host, **options)
    return _write_group(matrix.best_predictors(args.count, candidates), args, loaded, outputs)


def _write_group(group: cb.Group, args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    steps = zip(group.nodes, group.gains, accumulate(group.gains), strict=True)
    table = by_item(["gain", "value"], list(steps), args.edges)
    if outputs.data:
        outputs.data.write_csv(*table, loaded.host.directed)
    outputs.show(group)
    return table
