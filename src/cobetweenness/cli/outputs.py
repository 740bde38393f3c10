"""The files that the command writes. Each takes its place only if the whole command succeeds."""

from __future__ import annotations

import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._utils.atomic import replacing
from ..files import writing
from ..views import FIGURE, first_axes

Table = tuple[Sequence[str], Sequence[Sequence[Any]]]  # columns and rows


class Draft(NamedTuple):
    path: Path
    target: Path  # whose place it will take

    @property
    def suffix(self) -> str:
        return self.target.suffix.lower()

    @property
    def is_layer(self) -> bool:
        return self.suffix in (".gpkg", ".geojson")

    def write_csv(self, columns: Sequence[str], rows: writing.Lines, directed: bool) -> None:
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writing.write_csv(file, columns, rows, directed)


class Outputs:
    def __init__(self, args: Namespace, files: ExitStack) -> None:
        def draft(path: Path | None) -> Draft | None:
            if path is None:
                return None
            return Draft(files.enter_context(replacing(path)), path)

        self.data, self.picture, self.trips = map(draft, (args.output, args.plot, args.od_output))
        self.rows = draft(args.annotate)
        self.plot_options = {"color": args.color, "top": args.top}
        self._tiles = args.tiles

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


def by_item(columns: Sequence[str], rows: Sequence[Sequence[Any]], of_edges: bool) -> Table:
    """Each row starts with a label. An edge's becomes its two ends, and its key goes last."""
    if not of_edges:
        return ["node", *columns], rows
    key = ["key"] if rows and len(rows[0][0]) > 2 else []
    return ["source", "target", *columns, *key], [(*x[:2], *rest, *x[2:]) for x, *rest in rows]


def largest_first(table: Table, values: np.ndarray, count: int | None) -> Table:
    return table[0], [table[1][i] for i in writing.ranked(values, count)]
