"""--explain: how the file was read."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from ..adapters.labels import label_text
from ..adapters.table import TableHost
from ..files import writing

_FIRST_EDGES = 5
_EXAMPLES = 3
_LONGEST_EXAMPLE = 20


def show(host: TableHost) -> None:
    graph, records, sheet = host.graph, host.table, host.table.sheet
    assert sheet is not None
    roles = dict(records.roles)
    if graph.column is not None and (j := sheet.look_up(graph.column)) is not None:
        roles.setdefault(j, "strength" if graph.options.weight is None else "length")
    rows = [
        (
            sheet.name(j) or f"column {j + 1}",
            roles.get(j, "carried along"),
            _examples(sheet.profile(j).values),
        )
        for j in range(sheet.width)
    ]
    writing.write_table(sys.stdout, ("column", "role", "such as"), rows, host.directed)

    print()
    lengths, names = graph.listed_lengths(), host.vertices.names
    for i, edge in enumerate(graph.edge_of_listed[:_FIRST_EDGES].tolist()):
        ends = (
            (graph.tails[edge], graph.heads[edge])
            if host.directed
            else (records.tails[i], records.heads[i])
        )
        text = label_text((names[ends[0]], names[ends[1]]), host.directed)
        length = "" if lengths is None else f", length {lengths[i]:g}"
        print(label_text(f"{records.where(i)}: {text}{length}", printable=True))

    idle = len(names) - len(np.union1d(host.tails, host.heads))
    left_out = sheet.height - len(np.unique(records.row_numbers()))
    print(f"\n{sheet.height:,} rows, of which {left_out:,} give no edge")
    print(f"{len(names):,} vertices, of which {idle:,} have no edge")
    print(
        f"{len(host.tails):,} {'directed' if host.directed else 'undirected'} edges, of which "
        f"{(host.tails == host.heads).sum():,} are loops; {graph.merged:,} repeats were merged"
    )


def _examples(values: Any) -> str:
    texts = values[:_EXAMPLES].to_pylist()
    return ", ".join(
        x if len(x) <= _LONGEST_EXAMPLE else f"{x[:_LONGEST_EXAMPLE]}..." for x in texts
    )
