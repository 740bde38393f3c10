"""The command's options."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from ..files.request import FORMAT_NAMES
from ..version import __version__

_EXAMPLES = """\
examples:
  cobetweenness --example karate
  cobetweenness --example abilene --weight weight --measure conditional
  cobetweenness friends.xlsx --plot friends.png -o pairs.graphml
  cobetweenness roads.csv --directed --weight length --edges --demand trips.csv
  cobetweenness network.gexf --best-group 3
  cat edges.txt | cobetweenness - --top 100 --format csv
"""


def _at_least(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} up")
        return int(text)

    return parse


def _path_ending(*suffixes: str) -> Callable[[str], Path]:
    def parse(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"{text!r} must end in {', '.join(suffixes)}")
        return Path(text)

    return parse


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cobetweenness",
        usage="%(prog)s (FILE | --example NAME) [options]",
        description="Print the pairs of vertices, or of edges, that share most shortest paths.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cobetweenness {__version__}")
    # fmt: off
    add = parser.add_argument_group("input").add_argument
    add("file", nargs="?", metavar="FILE",
        help="a table (text or .xlsx) or a graph file, compressed or not; - is standard input")
    add("--example", choices=["karate", "abilene"], help="a built-in network instead of a file")
    add("--weight", metavar="COLUMN", help="the lengths (not strengths); default: count hops")
    add("--strength", metavar="COLUMN", help="the strengths of the ties; a length is 1/strength")
    add("--directed", action="store_true", default=None, help="rows go from source to target")
    add("--undirected", action="store_false", default=None, dest="directed",
        help="ignore the directions that the file declares")

    add = parser.add_argument_group("where the file is not read as you meant it").add_argument
    add("--input-format", metavar="FORMAT", help=", ".join(FORMAT_NAMES))
    add("--delimiter", metavar="CHARACTER", help="between cells; also `tab` and `space`")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    add("--header", action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns")
    add("--relation", metavar="NAME", help="one of several relations, networks or sheets")
    add("--source-column", metavar="COLUMN", help="by name, or by number from 1")
    add("--target-column", metavar="COLUMN", help="by name, or by number from 1")

    add = parser.add_argument_group("what to compute").add_argument
    add("--edges", action="store_true", help="pairs of edges instead of vertices")
    add("--measure", choices=["raw", "standardized", "conditional"], default="raw",
        help="conditional is the share of v's paths that also pass u; default: raw")
    add("--top", type=_at_least(1), metavar="N", help="default: print 10 pairs, and write all")
    add("--nodes", nargs="+", metavar="NAME", help="only these vertices (spaces or commas between)")
    add("--best-group", type=_at_least(1), metavar="N",
        help="choose N vertices that together see many paths")
    add("--demand", metavar="FILE", help="trips between vertices: source,target,amount or a matrix")
    add("--cutoff", type=float, metavar="DISTANCE", help="count only pairs at most this far apart")
    add("--sample", type=_at_least(1), metavar="K", help="estimate from K random sources")
    add("--seed", type=_at_least(0), metavar="N", help="makes the sample repeatable")
    add("--jobs", type=_at_least(1), metavar="N", help="threads; default: one for each CPU")

    add = parser.add_argument_group("output").add_argument
    add("--format", choices=["table", "csv", "json"], default="table", help="of standard output")
    add("-o", "--output", type=_path_ending(".csv", ".npz", ".graphml"), metavar="FILE",
        help=".csv (pairs), .npz (matrix and labels) or .graphml (for Gephi)")
    add("--plot", type=_path_ending(".png", ".svg", ".pdf", ".jpg", ".jpeg"), metavar="FILE",
        help="a picture: .png, .svg, .pdf or .jpg")
    # fmt: on
    return parser


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser()
    args = parser.parse_args(argv)
    if (args.file is None) == (args.example is None):
        parser.error("give either a FILE (before --nodes) or --example; --help shows how")
    if args.example and (args.source_column or args.target_column or args.directed):
        parser.error("--example is undirected and has no columns")
    if args.weight and args.strength:
        parser.error("--weight and --strength both give the lengths; choose one")
    if args.edges and args.nodes:
        parser.error("--nodes chooses vertices, so it cannot go with --edges")
    if args.file == args.demand == "-":
        parser.error("only one of FILE and --demand can be standard input")
    if args.best_group:
        if args.edges or args.plot or args.top or args.measure != "raw":
            parser.error("--best-group cannot go with --edges, --plot, --top or --measure")
        if args.output and args.output.suffix.lower() != ".csv":
            parser.error("--best-group can be written only to .csv")
    for output in filter(None, (args.output, args.plot)):
        for given in filter(None, (args.file, args.demand)):
            if output.exists() and Path(given).exists() and output.samefile(given):
                parser.error(f"{output} is an input, and would be overwritten")
    return args
