"""--worst-closures."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

import numpy as np

from ..adapters.edge_choice import TableRows
from ..adapters.labels import label_text
from ..adapters.table import TableHost
from ..measures.closures import reroute, worst_closures
from ..tables import conditions
from . import traffic
from .inputs import Loaded
from .outputs import Outputs, Table, by_item

_HARM = ["displaced", "stranded", "extra"]


def run(args: Namespace, loaded: Loaded, outputs: Outputs) -> Table:
    host, options = loaded
    size = args.closure_size or 1
    worst = worst_closures(
        host,
        args.worst_closures,
        size=size,
        edges=args.edges,
        candidates=args.candidates and _candidates(args.candidates, host, args.edges),
        by=args.by or "extra",
        **options,
    )
    table: Table
    if any(len(closure.members) > size for closure in worst):  # a street has two directions
        texts = ("; ".join(label_text(x, host.directed) for x in own.members) for own in worst)
        table = ["closed", *_HARM], [(x, *own[1:]) for x, own in zip(texts, worst, strict=True)]
    elif size == 2:
        table = ["u", "v", *_HARM], [(*own.members, *own[1:]) for own in worst]
    else:
        table = by_item(_HARM, [(*own.members, *own[1:]) for own in worst], args.edges)
    if outputs.data:
        outputs.data.write_csv(table[0], table[1], host.directed)
    if outputs.picture:
        if not worst:
            raise ValueError("there is nothing to close, so there is no picture")
        options = options | {"closed_edges" if args.edges else "closed": worst[0].members}
        outputs.show(reroute(host, **options))
    return table


def _candidates(words: list[str], host: TableHost, of_edges: bool) -> Any:
    """Edges go by their ids, or by conditions on their rows."""
    if not of_edges:
        return traffic.chosen(words, host, "--candidates")
    labels, sheet = host.edge_labels(host.directed), host.table.sheet
    assert sheet is not None
    if all(labels.with_id(word) or not any(sign in word for sign in "=<> ") for word in words):
        return words
    is_chosen = np.zeros(sheet.height, bool)
    for word in words:
        is_chosen |= conditions.rows_meeting(sheet, conditions.parse(sheet, [word]))
    return TableRows(is_chosen.nonzero()[0])
