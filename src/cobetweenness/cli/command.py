"""What the command does: read, do the job that is asked for, and print its table."""

from __future__ import annotations

import sys
import warnings
from argparse import Namespace
from contextlib import ExitStack
from functools import partial
from importlib import import_module

from .._utils import checks
from .._utils.messages import spelling_options
from ..files import explanation, writing
from ..results.plotting.pages import check_tiles
from . import annotate, inputs, jobs, maps, names
from .messages import as_flag, tell
from .outputs import Outputs


def run(args: Namespace) -> None:
    """The library's warnings become lines like the command's own, each said once."""
    said: set[str] = set()
    spelling = partial(as_flag, args.job.flags or {})

    def show(message: Warning | str, *rest: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            tell(f"warning: {message}")

    with warnings.catch_warnings(action="always", category=UserWarning), spelling_options(spelling):
        warnings.showwarning = show  # type: ignore[assignment]
        _run(args)


def _run(args: Namespace) -> None:
    if args.plot and args.plot.suffix.lower() == ".html":
        checks.optional("bokeh", "explore")
    elif args.plot:
        checks.optional("matplotlib", "plot")
    if args.job is jobs.EXPLAIN:
        explanation.write(sys.stdout, inputs.load(args).host)
        return
    with ExitStack() as files:
        outputs = Outputs(args, files)  # first, so that a bad path fails before the work
        loaded = inputs.load(args)
        outputs.add_geometry(loaded.host, to_data=".gpkg" in args.job.writes)
        for draft in (outputs.data, outputs.rows):
            if draft and draft.is_layer:
                maps.check(draft, loaded.host)
        if args.color is not None:
            outputs.plot_options["color"] = names.find_column(args.color, loaded.host, "--color")
        if args.tiles is not None:
            check_tiles(args.tiles, loaded.host.places())
        if outputs.rows:
            annotate.check(loaded.host, args.edges)
        module, function = args.job.function.split(".")
        run_job = getattr(import_module(f".{module}", __package__), function)
        columns, rows = run_job(args, loaded, outputs)
        if outputs.rows and not args.job.has_loads:
            annotate.write(outputs.rows, loaded, loaded.betweenness(args.edges), args.edges)
    writing.FORMATS[args.format](sys.stdout, columns, rows, loaded.host.directed)
