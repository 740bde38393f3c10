"""--predict: every load, from a table of measured ones."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import numpy as np

from ..engine.inputs import Floats
from ..files import measured
from ..measures.flows import flows
from ..measures.pairs import co_betweenness, edge_co_betweenness
from ..measures.problem import Options, Problem
from ..results import prediction
from . import annotate
from .inputs import Loaded
from .outputs import Outputs, Table, by_item, largest_first

_MATRIX_UP_TO = 10_000  # rows; beyond this, each measured item's row takes a sweep of its own


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    labels = host.edge_labels(host.directed) if args.edges else host.vertices
    given = measured.read(args.predict, args.edges, args.load_column, host.options.encoding)
    chosen, loads = prediction.read_measured(given, labels)
    if len(labels) <= _MATRIX_UP_TO:
        result = (edge_co_betweenness if args.edges else co_betweenness)(host, **options)
        means, rows = result.betweenness, result.matrix[chosen]
    else:
        means, rows = _by_flows(loaded, [labels.names[i] for i in chosen], args.edges)
    predicted = prediction.conditional_mean(means, rows, chosen, loads)
    cells = list(zip(labels.names, predicted.tolist(), means.tolist(), strict=True))
    table = by_item(["value", "mean"], cells, args.edges)
    if outputs.data:
        outputs.data.write_csv(*largest_first(table, predicted, args.top), host.directed)
    if outputs.rows:
        annotate.write(outputs.rows, host, predicted, args.edges)
    if outputs.picture:
        shared = Options(**{name: x for name, x in options.items() if name != "weight"})
        labels = Problem(host, options["weight"], shared, args.edges, warns=False).drawn(labels)
        outputs.show(prediction.as_values(predicted, labels, chosen))
    return largest_first(table, predicted, args.top or 10)


def _by_flows(loaded: Loaded, chosen: list[Any], of_edges: bool) -> tuple[Floats, Floats]:
    def row(members: list[Any] | None) -> Floats:
        if of_edges:
            return np.asarray(flows(loaded.host, through_edges=members, **loaded.options).edges)
        return np.asarray(flows(loaded.host, through=members, **loaded.options).vertices)

    return row(None), np.array([row([label]) for label in chosen])
