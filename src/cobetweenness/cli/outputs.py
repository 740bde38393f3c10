"""The files that the command writes. Each takes its place only if the whole command succeeds."""

from __future__ import annotations

import copy
import warnings
from argparse import Namespace
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._utils.atomic import replacing
from ..adapters.captions import street_text
from ..adapters.host import Host
from ..files import arrow_writing, writing
from ..results.names import Names
from ..spatial import geometry
from ..views import FIGURE, first_axes
from .messages import tell

Table = tuple[Sequence[str], Sequence[Sequence[Any]]]  # columns and rows
_LABEL_COLUMNS = ("node", "source", "target", "closed", "u", "v")


class Draft(NamedTuple):
    path: Path
    target: Path  # whose place it will take
    is_on_map: bool = False  # whether a Parquet or Feather file gets the geometry

    @property
    def suffix(self) -> str:
        return self.target.suffix.lower()

    @property
    def is_arrow(self) -> bool:
        return self.suffix in (".parquet", ".feather")

    @property
    def is_layer(self) -> bool:
        return self.is_on_map or self.suffix in (".gpkg", ".geojson")

    def write_csv(self, columns: Sequence[str], rows: writing.Lines, directed: bool) -> None:
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writing.write_csv(file, columns, rows, directed)

    def write_table(self, table: tuple[Sequence[str], writing.Lines], directed: bool) -> None:
        """Write CSV, JSON, Parquet or Feather, as the suffix says."""
        if self.is_arrow:
            columns = arrow_writing.from_rows(table[0], list(table[1]), directed)
            arrow_writing.write(self.path, self.suffix, columns)
            return
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writing.FORMATS[self.suffix[1:]](file, *table, directed)


class Outputs:
    def __init__(self, args: Namespace, files: ExitStack) -> None:
        def draft(path: Path | None) -> Draft | None:
            if path is None:
                return None
            return Draft(files.enter_context(replacing(path)), path)

        self.data, self.picture, self.trips = map(draft, (args.output, args.plot, args.od_output))
        self.rows = draft(args.annotate)
        self.plot_options = {"color": args.color, "top": args.top}
        self._tiles, self._is_flat = args.tiles, vars(args).get("is_flat", False)

    def add_geometry(self, host: Host, to_data: bool) -> None:
        """Make Parquet and Feather files layers if the network has lines, a CRS or degrees.

        `to_data` is whether the job's own rows can be drawn.
        """
        drafts = (self.data if to_data else None), self.rows
        places = host.places() if any(draft and draft.is_arrow for draft in drafts) else None
        if places is None or not (places.geographic or places.crs or host.shapes()):
            return
        if not geometry.is_installed():
            tell("warning: no geometry is written, since that needs the extra 'gis'")
            return
        data, self.rows = (x and x._replace(is_on_map=x.is_arrow) for x in drafts)
        self.data = data or self.data

    def with_streets(self, table: Table, host: Host, of_edges: bool) -> Table:
        """The table with street names beside its labels, if the graph has any.

        Edges in `source` and `target`, or in `closed`, get the column `street`, and numbered
        vertices in `node` get `junction`. Pairs in `u` and `v` get `u_street` and `v_street`, or
        `u_junction` and `v_junction`. A line without a subcommand keeps its columns.
        """
        columns, rows = table
        name_of = None if self._is_flat else _street_finder(host, of_edges)
        found = [i for i, column in enumerate(columns) if column in _LABEL_COLUMNS]
        if name_of is None or not found:
            return table
        kind, end = "street" if of_edges else "junction", found[-1] + 1
        if "source" in columns:
            parts = found + [i for i, column in enumerate(columns) if column == "key"]
            added, cells = [kind], [[name_of(tuple(row[i] for i in parts))] for row in rows]
        else:
            added = [f"{columns[i]}_{kind}" if len(found) > 1 else kind for i in found]
            cells = [[name_of(row[i]) for i in found] for row in rows]
        return [*columns[:end], *added, *columns[end:]], [
            (*row[:end], *own, *row[end:]) for row, own in zip(rows, cells, strict=True)
        ]

    def show(self, result: Any, **of_page: Any) -> None:
        """Its page or its picture, if one was asked for."""
        draft = self.picture
        if draft is None:
            return
        if draft.suffix == ".html":
            page = result.explore(**self.plot_options, tiles=self._tiles, **of_page)
            draft.path.write_text(page.html, "utf-8")
            return
        from matplotlib.figure import Figure  # without pyplot, so no display is looked for

        from ..views.fonts import MISSING_GLYPH

        figure = Figure(**FIGURE)
        result.plot(first_axes(figure), **self.plot_options)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", MISSING_GLYPH)  # `plot` has said so, once
            figure.savefig(draft.path, format=draft.suffix[1:], dpi=150)


def _street_finder(host: Host, of_edges: bool) -> Callable[[Any], str] | None:
    """A function from a label, or a list of edges, to its streets; None if it would add nothing."""
    if not any(map(street_text, host.streets() or ())):
        return None
    labels = host.edge_labels(host.directed) if of_edges else copy.copy(host.vertices)
    labels.drawing = host.drawing(host.directed)
    names = Names(labels)

    def street(cell: Any) -> str:
        edges = (
            labels.find(x) for x in (cell if isinstance(cell, list) else [cell]) if x in labels
        )
        return "; ".join(filter(None, dict.fromkeys(map(names.street, edges))))

    def junction(cell: Any) -> str:
        v = labels.position(cell)  # a compared network may have other vertices
        return names.junction(v) if v is not None and names.is_numbered(v) else ""

    if of_edges:
        return street
    return junction if any(map(names.is_numbered, range(len(labels)))) else None


def by_item(table: Table, of_edges: bool, more: Mapping[str, Mapping[Any, float]]) -> Table:
    """Each row starts with a label, for which the table has no column yet.

    An edge's label becomes its two ends, and its key goes last, after the columns in `more`.
    """
    columns, rows = table
    if not of_edges:
        return ["node", *columns], rows
    key = ["key"] if rows and len(rows[0][0]) > 2 else []
    return ["source", "target", *columns, *more, *key], [
        (*x[:2], *rest, *(own[x] for own in more.values()), *x[2:]) for x, *rest in rows
    ]


def largest_first(table: Table, values: np.ndarray, count: int | None) -> Table:
    return table[0], [table[1][i] for i in writing.ranked(values, count)]
