"""The jobs that choose a few vertices or edges: worst-closures, best-group and best-predictors."""

from __future__ import annotations

from argparse import Namespace
from itertools import accumulate

import numpy as np

import cobetweenness as cb

from .._utils.formatting import number
from .._utils.messages import option
from ..adapters.labels import label_text
from . import maps, names
from .inputs import Loaded
from .messages import tell
from .outputs import Outputs, Table, by_item

_HARM = ["displaced", "stranded", "extra"]


def worst_closures(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options, size = loaded.host, loaded.options, args.size or 1
    worst = cb.worst_closures(
        host,
        args.top or 10,
        size=size,
        edges=args.edges,
        candidates=names.candidates(args.candidates, host, args.edges),
        by=args.by or "extra",
        max_overlap=args.max_overlap,
        **options,
    )
    table: Table
    if any(len(closure.members) > size for closure in worst):  # a street has two directions
        columns, listed = outputs.with_streets((["closed", *_HARM], worst), host, args.edges)
        texts = ("; ".join(label_text(x, host.directed) for x in own.members) for own in worst)
        table = columns, [(x, *own[1:]) for x, own in zip(texts, listed, strict=True)]
    else:
        rows = [(*closure.members, *closure[1:]) for closure in worst]
        table = ["u", "v", *_HARM], rows
        if size == 1:
            table = by_item((_HARM, rows), args.edges, loaded.congestion)
        table = outputs.with_streets(table, host, args.edges)
    if outputs.data:
        outputs.data.write_table(table, host.directed)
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
    if min(group.gains, default=0) < -1e-9 * group.value:
        tell(
            "a gain is negative because the paths that start or end at a new member stop "
            f"counting; {option('endpoints', True)} counts them too"
        )
    return _write_group(group, args, loaded, outputs)


def best_predictors(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded.host, loaded.options
    candidates = names.candidates(args.candidates, host, args.edges)
    matrix = (cb.edge_co_betweenness if args.edges else cb.co_betweenness)(host, **options)
    return _write_group(matrix.best_predictors(args.count, candidates), args, loaded, outputs)


def _write_group(group: cb.Group, args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    steps = zip(group.nodes, group.gains, accumulate(group.gains), strict=True)
    table = by_item((["gain", "value"], list(steps)), args.edges, loaded.congestion)
    host, draft = loaded.host, outputs.data
    listed = outputs.with_streets(table, host, args.edges)
    if draft and draft.is_layer:
        labels = host.edge_labels(host.directed) if args.edges else host.vertices
        ranked = ["rank", *table[0]], [(i, *row) for i, row in enumerate(table[1], 1)]
        members = np.array([labels.find(label) for label in group.nodes], int)
        maps.write_items(outputs, host, ranked, members, args.edges, "group")
    elif draft:
        draft.write_table(listed, host.directed)
    outputs.show(group)
    return listed
