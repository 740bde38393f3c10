"""From the words of a command line to a job and its checked options."""

from __future__ import annotations

import argparse
import difflib
import re
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from ..adapters.labels import label_text
from ..version import __version__
from . import flat, options
from .jobs import JOBS, LOAD, Job

_OVERVIEW = """\
Find the pairs of vertices, or of edges, that shortest paths pass together.

commands:
{commands}

examples:
  cobetweenness pairs --example karate --min-distance 2
  cobetweenness flows roads.csv --weight km --edges --plot page.html

`cobetweenness COMMAND --help` lists the options of a command."""


def parse(argv: Sequence[str] | None) -> Namespace:
    """Return the options, with the job as `job`. An option that was not given has its default."""
    words = list(sys.argv[1:] if argv is None else argv)
    job = _subcommand(words)
    parser = _flat_parser() if job is None else _parser(job)
    if job is None and words and (fault := _about_mistyped(words)):
        parser.error(fault)
    args, unknown = parser.parse_known_args(words if job is None else words[1:])
    if unknown:
        parser.error(_about_unknown(unknown, job))
    every = [*options.SHARED.values(), *(other.own for other in JOBS.values())]
    for flag, definition in (item for group in every for item in group.items()):
        vars(args).setdefault(flag[2:].replace("-", "_"), definition.get("default"))
    args.job, args.output = job, vars(args).get("output")
    try:
        _check_together(args)
        if job is None:
            flat.translate(args)
        _check_outputs(args)
    except ValueError as error:
        parser.error(str(error))
    return args


def _subcommand(words: list[str]) -> Job | None:
    """The first word is a subcommand, unless it names a file and no other input is given."""
    job = JOBS.get(words[0]) if words else None
    if job is None or not Path(words[0]).exists():
        return job
    try:
        others, _ = _flat_parser(is_trial=True).parse_known_args(words[1:])
    except argparse.ArgumentError:
        return job
    return job if others.file or others.example or {"-h", "--help"} & set(words) else None


def _about_mistyped(words: list[str]) -> str:
    """The error for a first word that seems meant as a subcommand, or else ""."""
    first = words[0]
    if not re.fullmatch(r"\w[\w-]{0,40}", first) or Path(first).exists():
        return ""
    said = f"{first!r} is neither a command nor a file; the commands are {', '.join(JOBS)}"
    if near := difflib.get_close_matches(first.lower(), JOBS):
        return f"{said}; did you mean {near[0]}?"
    return said if words[1:] and not words[1].startswith("-") else ""


class _JobHelp(argparse.RawDescriptionHelpFormatter):
    def format_help(self) -> str:
        """Show that an edge is one word or two, which argparse cannot express."""
        return super().format_help().replace("U [V ...]", "U [V]")


def _parser(job: Job) -> ArgumentParser:
    paragraphs = [f"{job.summary.capitalize()}.", *([LOAD, job.prints] if job.prints else [])]
    about = "\n\n".join(textwrap.fill(text, 78, break_on_hyphens=False) for text in paragraphs)
    parser = ArgumentParser(
        f"cobetweenness {job.name}",
        "%(prog)s FILE [options]",
        f"{about}\n\nexample:\n  cobetweenness {job.name} {job.example}",
        formatter_class=_JobHelp,
        allow_abbrev=False,
    )
    network = "the network: a table, workbook, GIS layer or graph file; - is standard input"
    parser.add_argument("file", nargs="?", metavar="FILE", help=network)
    for flag, definition in job.own.items():
        parser.add_argument(flag, **definition)
    for title, shared in options.SHARED.items():
        group = parser.add_argument_group(title)
        if shared is options.OUTPUT and job.writes:
            group.add_argument("-o", "--output", **options.output(job.writes, "write the result"))
        for flag, definition in shared.items():
            if flag not in job.lacks:
                group.add_argument(flag, **definition)
    return parser


def _flat_parser(is_trial: bool = False) -> ArgumentParser:
    """Its help is the overview of the subcommands. A trial neither prints nor exits."""
    commands = "\n".join(f"  {job.name:17}{job.summary}" for job in JOBS.values())
    parser = ArgumentParser(
        "cobetweenness",
        "%(prog)s COMMAND FILE [options]",
        _OVERVIEW.format(commands=commands),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        add_help=False,
        allow_abbrev=False,
        exit_on_error=not is_trial,
    )
    hidden = argparse.SUPPRESS
    if not is_trial:
        parser.add_argument("-h", "--help", action="help", help=hidden)
        version = f"cobetweenness {__version__}"
        parser.add_argument("--version", action="version", version=version, help=hidden)
    parser.add_argument("file", nargs="?", help=hidden)
    for group in (*options.SHARED.values(), flat.OPTIONS):
        for flag, definition in group.items():
            flags = ("-o", flag) if flag == "--output" else (flag,)
            parser.add_argument(*flags, **definition).help = hidden
    return parser


def _about_unknown(words: list[str], job: Job | None) -> str:
    """Name the subcommands that have the flag, or else the flag that may have been meant."""
    shared = [flag for group in options.SHARED.values() for flag in group]
    known = [*shared, *flat.OPTIONS] if job is None else [*shared, *job.own, "--output"]
    names = sorted((flag[2:] for flag in known if job is None or flag not in job.lacks), key=len)
    said = f"unrecognized arguments: {' '.join(words)}"
    if not words[0].startswith("-") and job is None:
        said += f"; the commands are {', '.join(JOBS)}"
    for flag in (word.partition("=")[0] for word in words if word.startswith("-")):
        stem = flag.lstrip("-").lower().replace("_", "-")
        near = [x for x in names if x.startswith(stem)] or difflib.get_close_matches(stem, names)
        if owners := [name for name, other in JOBS.items() if flag in other.own]:
            said += f"; {flag} is an option of cobetweenness {' or '.join(owners)}"
            break
        if stem and near and flag not in shared:
            said += f"; did you mean --{near[0]}?"
            break
    return label_text(said, printable=True)


def _check_together(args: Namespace) -> None:
    """Raise a ValueError for options that do not go together, or that lack another."""
    for words in [*(args.through_edge or []), *(args.close_edge or [])]:
        if len(words) == 3 and args.file is None and args.example is None:
            args.file = words.pop()  # an edge is one word or two, so a third is the FILE
        if len(words) > 2:
            raise ValueError(
                "--through-edge and --close-edge take an edge's two ends, or its id or street; "
                f"put a name with spaces in quotes, as {' '.join(words)!r}"
            )
    sizes = args.origins, args.destinations, args.origins_layer, args.destinations_layer
    args.is_gravity = args.constrained or any(x is not None for x in (*sizes, args.decay))
    is_page = args.plot and args.plot.suffix.lower() == ".html"
    closes = args.close or args.close_edge or args.close_row
    faults = {
        "give either a FILE (before any list of names) or --example; --help shows how": (
            (args.file is None) == (args.example is None)
        ),
        "--example is undirected and has no columns": (
            args.example and (args.source_column or args.target_column or args.directed)
        ),
        "--weight and --strength both give the lengths; choose one": args.weight and args.strength,
        "--nodes chooses vertices, so it cannot go with --edges": args.edges and args.nodes,
        "only one of FILE and --demand can be standard input": args.file == args.demand == "-",
        "--demand-column and --demand-by need --demand": (
            (args.demand_column or args.demand_by) and not args.demand
        ),
        "--demand-lookup needs --demand": args.demand_lookup and not args.demand,
        "--turn-penalty needs --turns": args.turn_penalty and not args.turns,
        "choose one demand: --demand, --between, or --origins, --destinations, --decay and "
        "--constrained": sum(map(bool, (args.demand, args.between is not None, args.is_gravity)))
        > 1,
        "--endpoints has a meaning for vertices only, so it cannot go with --edges": (
            args.endpoints and args.edges
        ),
        "--match needs --through or --through-edge": (
            args.match and not (args.through or args.through_edge)
        ),
        "--drop, --add and --stability-noise need --stability": (
            {args.drop, args.add, args.stability_noise} != {None} and not args.stability
        ),
        "--runs needs --stability or --significance": (
            args.runs and not (args.stability or args.significance)
        ),
        "--min-distance goes only with the raw --measure": (
            args.min_distance and (args.measure != "raw")
        ),
        "--draws needs --noise": args.draws and args.noise is None,
        "--alpha, --beta, --gap and --max-iterations need --capacity": (
            {args.alpha, args.beta, args.gap, args.max_iterations} != {None}
            and args.capacity is None
        ),
        "--noise and --capacity both choose the routes; give one": (
            args.noise is not None and args.capacity is not None
        ),
        "--capacity needs trips, from --demand or from --origins and --destinations": (
            args.capacity is not None and not (args.demand or args.is_gravity)
        ),
        "--capacity needs --weight, for the times on empty roads": (
            args.capacity is not None and not (args.weight or args.strength)
        ),
        "--od-output does not go with --capacity in reroute, since all trips then move": (
            args.capacity is not None and args.od_output and args.job is JOBS["reroute"]
        ),
        "--color needs --plot": args.color is not None and not args.plot,
        "--tiles needs a page: --plot FILE.html": args.tiles is not None and not is_page,
        "name what closes, with --close, --close-edge or --close-row": (
            args.job is JOBS["reroute"] and not closes
        ),
    }
    for message, applies in faults.items():
        if applies:
            raise ValueError(message)


def _check_outputs(args: Namespace) -> None:
    """Raise a ValueError if an output would replace an input, or another output."""
    outputs = [path for path in (args.output, args.plot, args.od_output, args.annotate) if path]
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise ValueError("two outputs have the same path")
    named = [args.file, args.demand, args.node_table, args.measured, args.turns, args.compare]
    named += [file_and_layer(x)[0] for x in (args.origins_layer, args.destinations_layer) if x]
    inputs = [Path(path) for path in named if path]
    inputs += [table for path in inputs for table in _companions(path)]
    for output in outputs:
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise ValueError(f"{output} is an input, and would be overwritten")


def _companions(path: Path) -> list[Path]:
    """The tables of a GMNS network that may be read without being named."""
    if not path.is_dir() and "link" not in path.name.lower():
        return []
    folder = path if path.is_dir() else path.parent
    names = r"(?i)(nodes?|(road_)?links?|geometry|config|movements?|turns?|use_group)\.csv"
    return [x for x in folder.glob("*") if re.fullmatch(names, x.name)]


def file_and_layer(text: str) -> tuple[str, str | None]:
    """FILE:LAYER, unless the whole is a file's name."""
    path, colon, layer = text.rpartition(":")
    return (path, layer) if colon and not Path(text).exists() and path[1:] else (text, None)
