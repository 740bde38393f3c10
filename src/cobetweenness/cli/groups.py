"""--best-group and --best-predictors."""

from __future__ import annotations

from argparse import Namespace
from itertools import accumulate

from .._utils.formatting import number
from ..measures.groups import best_group
from ..measures.pairs import co_betweenness, edge_co_betweenness
from .inputs import Loaded
from .messages import tell, vertices
from .outputs import Outputs, Table, by_item


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    candidates = None if args.nodes is None else vertices(args.nodes, host)
    if args.best_predictors:
        matrix = (edge_co_betweenness if args.edges else co_betweenness)(host, **options)
        group = matrix.best_predictors(args.best_predictors, candidates)
    else:
        how = {"edges": args.edges, "exact": args.exact, "time_limit": args.time_limit}
        group = best_group(host, args.best_group, candidates=candidates, **how, **options)
        among = "" if candidates is None else " among these candidates"
        if group.is_optimal:
            tell(f"no group of this size{among} has more")
        else:
            tell(
                f"not proved the best: a group of this size{among} may have up to "
                + number(group.upper_bound)
            )
    steps = zip(group.nodes, group.gains, accumulate(group.gains), strict=True)
    table = by_item(["gain", "value"], list(steps), args.edges)
    if outputs.data:
        outputs.data.write_csv(*table, host.directed)
    outputs.show(group)
    return table
