"""--flows: the load on each vertex or edge, of all paths or of selected ones."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

from ..adapters.host import Host
from ..measures.flows import flows
from ..results import Flows
from ..results.flows import Side, data_of
from . import loads
from .inputs import Loaded
from .messages import edges, tell, vertices
from .outputs import Draft, Outputs, Table, by_item


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    result = flows(
        host,
        through=vertices(args.through, host) if args.through else None,
        through_edges=edges(args.through_edge, host, args.match) if args.through_edge else None,
        match=args.match or "any",
        trips=outputs.trips is not None,
        **options,
    )
    data = data_of(result)
    tell(f"{data.title()}: a load of {result.total:,.10g}")

    if outputs.trips:
        _write_trips(outputs.trips, result, host)
    table = _table(result, args.edges, has_sides=len(data.loads.edges) > 1)
    return loads.write(args, host, outputs, result, table)


def _table(result: Flows, of_edges: bool, has_sides: bool) -> Table:
    """A row for each item, in the graph's order."""
    parts: dict[str, Flows | Side] = {"value": result}
    if has_sides:
        parts |= {"upstream": result.upstream, "downstream": result.downstream}
    columns = {name: part.edges if of_edges else part.vertices for name, part in parts.items()}
    if not of_edges:
        columns |= {"origins": result.origins, "destinations": result.destinations}
    cells = (np.asarray(values).tolist() for values in columns.values())
    return by_item(list(columns), list(zip(columns["value"], *cells, strict=True)), of_edges)


def _write_trips(draft: Draft, result: Flows, host: Host) -> None:
    trips, names = result.trips().tocoo(), host.vertices.names
    cells = zip(trips.row.tolist(), trips.col.tolist(), trips.data.tolist(), strict=True)
    rows = ((names[s], names[t], value) for s, t, value in cells)
    draft.write_csv(("origin", "destination", "trips"), rows, host.directed)
