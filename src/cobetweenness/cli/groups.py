"""--best-group."""

from __future__ import annotations

from argparse import Namespace
from itertools import accumulate

from ..measures.groups import best_group
from .inputs import Loaded, vertices
from .outputs import Outputs, Table


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    candidates = None if args.nodes is None else vertices(args.nodes, host)
    group = best_group(host, args.best_group, candidates=candidates, **options)
    columns = "node", "gain", "value"
    rows = list(zip(group.nodes, group.gains, accumulate(group.gains), strict=True))
    if outputs.data:
        outputs.data.write_csv(columns, rows, host.directed)
    return columns, rows
