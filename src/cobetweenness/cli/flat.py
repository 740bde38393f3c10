"""Command lines without a subcommand, in which an option such as --flows names the job.

Programs rely on this form, so it keeps its options and gains none.
"""

from __future__ import annotations

from argparse import Namespace
from typing import NamedTuple

from . import jobs, options
from .jobs import Job

_PAIRS = jobs.PAIRS._replace(function="flat_pairs.run", writes=".csv .npz .graphml")
_COUNT = options.positive("N", "")
OPTIONS: options.Options = {
    **{flag: jobs.PAIRS.own[flag] for flag in ("--measure", "--nodes")},
    **jobs.FLOWS.own, **jobs.REROUTE.own,
    "--explain": options.switch(""),
    "--flows": options.switch(""),
    "--worst-closures": _COUNT,
    "--closure-size": jobs.WORST_CLOSURES.own["--size"],
    **{flag: jobs.WORST_CLOSURES.own[flag] for flag in ("--by", "--candidates")},
    "--best-group": _COUNT,
    **{flag: jobs.BEST_GROUP.own[flag] for flag in ("--exact", "--time-limit")},
    "--best-predictors": _COUNT,
    "--predict": options.value("FILE", ""),
    "--load-column": jobs.PREDICT.own["--load-column"],
    "--output": options.output(jobs.FLOWS.writes, ""),
}  # fmt: skip


class _Trigger(NamedTuple):
    job: Job
    asked_by: tuple[str, ...]  # any of these options
    refuses: tuple[str, ...]


_TRIGGERS = (
    _Trigger(jobs.FLOWS, ("flows", "through", "through_edge", "od_output"), ("nodes", "measure")),
    _Trigger(jobs.REROUTE, ("close", "close_edge", "close_row"), ("nodes", "measure")),
    _Trigger(jobs.WORST_CLOSURES, ("worst_closures",), ("nodes", "measure", "top", "annotate")),
    _Trigger(jobs.PREDICT, ("predict",), ("nodes", "measure", "normalized")),
    _Trigger(jobs.BEST_GROUP, ("best_group",), ("top", "measure")),
    _Trigger(jobs.BEST_PREDICTORS, ("best_predictors",), ("top", "measure")),
)


def translate(args: Namespace) -> None:
    """Set `args.job`, and the options of that subcommand. A clash raises a ValueError."""
    if (args.closure_size or args.by or args.candidates) and not args.worst_closures:
        raise ValueError("--closure-size, --by and --candidates need --worst-closures")
    if (args.exact or args.time_limit is not None) and not args.best_group:
        raise ValueError("--exact and --time-limit need --best-group")
    if args.load_column and not args.predict:
        raise ValueError("--load-column needs --predict")
    if args.noise is not None or args.capacity is not None:
        raise ValueError("--noise and --capacity need a command first, such as flows or pairs")
    job, args.is_flat = _choose(args), True
    args.job = jobs.EXPLAIN if args.explain else job
    args.count, args.top = args.best_group or args.best_predictors, args.top or args.worst_closures
    args.size, args.measured = args.closure_size, args.predict
    args.candidates = args.candidates or args.nodes


def _choose(args: Namespace) -> Job:
    def given(names: tuple[str, ...]) -> list[str]:
        is_given = vars(args) | {"measure": args.measure != "raw"}
        return [_flag(name) for name in names if is_given[name]]

    flags = [given(trigger.asked_by) for trigger in _TRIGGERS]
    if flags[1]:  # a closure's changes in load are its flows
        flags[0] = given(("through", "through_edge"))
    asked = [(trigger, own[0]) for trigger, own in zip(_TRIGGERS, flags, strict=True) if own]
    trigger, name = asked[0] if asked else (_Trigger(_PAIRS, (), ()), "the list of pairs")
    if clashes := [flag for _, flag in asked[1:]] + given(trigger.refuses):
        raise ValueError(f"{name} cannot go with {', '.join(clashes)}")
    suffixes = trigger.job.writes.split()
    if args.output and (suffix := args.output.suffix.lower()) not in suffixes:
        raise ValueError(
            f"{name} can be written only to {', '.join(suffixes)}; {suffix} is for --flows and "
            "--close"
        )
    return trigger.job


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
