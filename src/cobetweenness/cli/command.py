"""What the command does: read, do the job that is asked for, and print its table."""

from __future__ import annotations

import sys
from argparse import Namespace
from contextlib import ExitStack

from .. import checks
from ..files import writing
from . import flows, groups, inputs, pairs, predict
from .outputs import Outputs


def run(args: Namespace) -> None:
    if args.plot and args.plot.suffix.lower() == ".html":
        checks.optional("bokeh", "explore")
    elif args.plot:
        checks.optional("matplotlib", "plot")
    job = pairs.run
    if args.flows:
        job = flows.run
    elif args.predict:
        job = predict.run
    elif args.best_group or args.best_predictors:
        job = groups.run
    with ExitStack() as files:
        outputs = Outputs(args, files)  # first, so that a bad path fails before the work
        loaded = inputs.load(args)
        columns, rows = job(args, loaded, outputs)
    writing.FORMATS[args.format](sys.stdout, columns, rows, loaded.host.directed)
