"""The files that the command writes. Each takes its place only if the whole command succeeds."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from ..atomic import replacing
from ..files import writing
from ..views import FIGURE

Table = tuple[Sequence[str], Sequence[Sequence[Any]]]  # columns and rows


class Draft(NamedTuple):
    path: Path
    suffix: str  # of the path that it will take

    def write_csv(self, columns: Sequence[str], rows: writing.Rows, directed: bool) -> None:
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writing.write_csv(file, columns, rows, directed)

    def draw(self, plot: Callable[[Any], object]) -> None:
        from matplotlib.figure import Figure  # without pyplot, so no display is looked for

        figure = Figure(**FIGURE)
        plot(figure.add_subplot())
        figure.savefig(self.path, format=self.suffix[1:], dpi=150)


class Outputs:
    def __init__(self, args: Namespace, files: ExitStack) -> None:
        def draft(path: Path | None) -> Draft | None:
            if path is None:
                return None
            return Draft(files.enter_context(replacing(path)), path.suffix.lower())

        self.data, self.picture, self.trips = map(draft, (args.output, args.plot, args.od_output))
