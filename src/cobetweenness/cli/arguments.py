"""The command's options."""

from __future__ import annotations

import argparse
import difflib
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ..adapters.labels import label_text
from ..files.options import FORMAT_NAMES
from ..version import __version__
from . import jobs

_EXAMPLES = """\
examples:
  cobetweenness --example karate
  cobetweenness --example abilene --weight weight --measure conditional
  cobetweenness friends.xlsx --plot friends.png -o pairs.graphml
  cobetweenness roads.csv --directed --weight length --edges --demand trips.csv
  cobetweenness city_net.tntp --weight free_flow_time --edges --flows --through-edge 7 8
  cobetweenness network.gexf --best-group 3
  cat edges.txt | cobetweenness - --top 100 --format csv
"""
_LAYERS = (".geojson", ".gpkg")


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
        help="a table (text or .xlsx), a GIS layer or a graph file; - is standard input")
    add("--example", choices=["karate", "abilene"], help="a built-in network instead of a file")
    add("--weight", metavar="COLUMN", help="the lengths (not strengths); default: count hops")
    add("--strength", metavar="COLUMN", help="the strengths of the ties; a length is 1/strength")
    add("--directed", action="store_true", default=None, help="rows go from source to target")
    add("--undirected", action="store_false", default=None, dest="directed",
        help="ignore the directions that the file declares")
    add("--both-ways", action="store_true", help="make two arcs of each undirected edge")
    add("--parallel-edges", choices=["merge", "distinct"], help="default: merge repeated edges")
    add("--where", action="append", default=[], metavar="'COLUMN OP VALUE'",
        help="keep these rows; OP is =, !=, <, <=, >, >= or has; may be repeated")
    add("--repeats", choices=["sum"], help="merged rows add their strengths, or else 1 each")
    add("--node-table", metavar="FILE", help="attributes, positions and zones of the vertices")
    add("--label", metavar="COLUMN", help="of the node table: it names the vertices")
    add("--snap", type=float, metavar="DISTANCE", help="join the ends of lines that are so near")
    add("--explain", action="store_true", help="show how the file is read, and compute nothing")

    add = parser.add_argument_group("where the file is not read as you meant it").add_argument
    add("--input-format", metavar="FORMAT", help=", ".join(FORMAT_NAMES))
    add("--delimiter", metavar="CHARACTER", help="between cells; also `tab` and `space`")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")
    add("--header", action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns")
    add("--relation", metavar="NAME", help="one of several relations, networks, sheets or layers")
    add("--source-column", metavar="COLUMN", help="by name, or by number from 1")
    add("--target-column", metavar="COLUMN", help="likewise; commas join several")
    add("--two-mode", action=argparse.BooleanOptionalAction,
        help="whether the two ends are different kinds of thing")
    add("--name-separator", metavar="MARK", help="between several names in one cell")
    add("--merge-names", action=argparse.BooleanOptionalAction,
        help="whether names that differ only in case and punctuation are one vertex")

    add = parser.add_argument_group("what to compute").add_argument
    add("--edges", action="store_true", help="pairs of edges instead of vertices")
    add("--measure", choices=["raw", "standardized", "conditional"], default="raw",
        help="conditional is the share of v's paths that also pass u; default: raw")
    add("--top", type=_at_least(1), metavar="N", help="default: print 10 pairs, and write all")
    add("--nodes", nargs="+", action="extend", metavar="NAME",
        help="only these vertices; or one, for its partners")
    add("--demand", metavar="FILE", help="trips: source,target,amount, a matrix, TNTP or OMX")
    add("--demand-column", metavar="COLUMN", help="its amounts or OMX matrix, by name or number")
    add("--demand-by", choices=["zone", "node"], help="what its names stand for")
    add("--no-through", nargs="*", action="extend", metavar="V",
        help="vertices that paths may not pass; default: the file's zones")
    add("--cutoff", type=float, metavar="DISTANCE", help="count only pairs at most this far apart")
    add("--sample", type=_at_least(1), metavar="K", help="estimate from K random sources")
    add("--seed", type=_at_least(0), metavar="N", help="makes the sample repeatable")
    add("--jobs", type=_at_least(1), metavar="N", help="threads; default: one for each CPU")
    add("--endpoints", action="store_true", help="a path also meets its own two ends")
    add("--normalized", action="store_true", help="divide by the number of pairs")

    add = parser.add_argument_group("which way they go").add_argument
    add("--turns", metavar="FILE", help="GMNS's movements, or banned turns as from,via,to")
    add("--turn-penalty", metavar="COLUMN", help="of that file: what each turn costs")
    add("--bend", type=float, metavar="X", help="add X to the length for each degree of turning")
    add("--split", choices=["paths", "hops"], default="paths",
        help="ties share evenly by whole paths (the default), or at each hop as with routers")

    add = parser.add_argument_group("which pairs count").add_argument
    add("--sources", nargs="+", action="extend", metavar="V",
        help="where paths start: names, or COLUMN=VALUE")
    add("--targets", nargs="+", action="extend", metavar="V", help="where they end, likewise")
    add("--between", metavar="COLUMN", help="only pairs whose ends differ in this column")
    add("--origins", metavar="COLUMN", help="how much each vertex sends, such as its homes")
    add("--destinations", metavar="COLUMN", help="how much each attracts, such as its shops")
    add("--origins-layer", metavar="FILE[:LAYER]",
        help="points or buildings; each sends 1, or its --origins, from its nearest junction")
    add("--destinations-layer", metavar="FILE[:LAYER]", help="likewise")
    add("--decay", type=float, metavar="BETA", help="weigh a pair by exp(-BETA * distance)")
    add("--constrained", action="store_true", help="each vertex shares out just its --origins")

    add = parser.add_argument_group("flows").add_argument
    add("--flows", action="store_true", help="list the load on each vertex, or --edges")
    add("--through", nargs="+", action="extend", metavar="V",
        help="only the paths through these vertices")
    add("--through-edge", nargs="+", action="append", metavar=("U", "V"),
        help="or along this edge, by its two ends or by its id; may be repeated")
    add("--match", choices=["any", "all"], help="how many of them a path must meet; default: any")
    add("--od-output", type=_path_ending(".csv"), metavar="FILE",
        help="write those paths' load by origin and destination, or the pairs that a closure hits")

    add = parser.add_argument_group("closures").add_argument
    add("--close", nargs="+", action="extend", metavar="V",
        help="list the change in each load if these vertices close")
    add("--close-edge", nargs="+", action="append", metavar=("U", "V"),
        help="or this edge, by its two ends or by its id; may be repeated")
    add("--close-row", nargs="+", action="extend", type=_at_least(0), metavar="N",
        help="or the links in these rows, counted from 0")
    add("--worst-closures", type=_at_least(1), metavar="N",
        help="list the N vertices, or --edges, that are worst to lose")
    add("--closure-size", type=int, choices=[1, 2], help="2 lists the worst pairs")
    add("--by", choices=["extra", "stranded"],
        help="the harm: added length (the default), or trips lost")
    add("--candidates", nargs="+", action="extend", metavar="WORD",
        help="what may be closed: names or ids, or COLUMN=VALUE")

    add = parser.add_argument_group("where to watch").add_argument
    add("--best-group", type=_at_least(1), metavar="N",
        help="choose N vertices, or --edges, that together see many paths")
    add("--exact", action="store_true", help="search until the group is proved the best")
    add("--time-limit", type=float, metavar="SECONDS", help="for that search; implies --exact")
    add("--best-predictors", type=_at_least(1), metavar="N",
        help="choose N whose loads tell most about all loads")
    add("--predict", metavar="FILE",
        help="all loads from measured ones: node,load; with --edges source,target,load or id,load")
    add("--load-column", metavar="COLUMN", help="the loads in that file")

    add = parser.add_argument_group("output").add_argument
    add("--format", choices=["table", "csv", "json"], default="table", help="of standard output")
    add("-o", "--output", type=_path_ending(".csv", ".npz", ".graphml", *_LAYERS), metavar="FILE",
        help=".csv, .npz (arrays), .graphml (for Gephi) or, for flows, .geojson or .gpkg")
    add("--annotate", type=_path_ending(".csv", *_LAYERS), metavar="FILE",
        help="your own rows with their load: the links with --edges, or else the node table")
    add("--plot", type=_path_ending(".png", ".svg", ".pdf", ".jpg", ".jpeg", ".html"),
        metavar="FILE", help="a picture (.png, .svg, .pdf, .jpg) or a page to explore (.html)")
    add("--color", metavar="COLUMN", help="of the vertices: the groups that --plot shows")
    add("--tiles", metavar="URL", help="a base map that the page fetches; or a provider's name")
    # fmt: on
    return parser


def _about_unknown(words: list[str], parser: argparse.ArgumentParser) -> str:
    """A flag is taken for the shortest that it begins, or else for the nearest by spelling."""
    flags = sorted(re.findall(r"--([a-z][a-z-]*[a-z])", parser.format_help()), key=len)
    said = f"unrecognized arguments: {' '.join(words)}"
    for word in words:
        stem = word.partition("=")[0].lstrip("-").lower().replace("_", "-")
        near = [x for x in flags if x.startswith(stem)] or difflib.get_close_matches(stem, flags)
        if word.startswith("-") and stem and near:
            said += f"; did you mean --{near[0]}?"
            break
    return label_text(said, printable=True)


def _check_edges(parser: argparse.ArgumentParser, args: argparse.Namespace) -> None:
    """An edge is one word or two. A third can only be the FILE."""
    for words in [*(args.through_edge or []), *(args.close_edge or [])]:
        if len(words) == 3 and args.file is None and args.example is None:
            args.file = words.pop()
        if len(words) > 2:
            parser.error("--through-edge and --close-edge take an edge's two ends, or its id")


def _companions(path: Path) -> list[Path]:
    """The tables of a GMNS network that may be read without being named."""
    if not path.is_dir() and "link" not in path.name.lower():
        return []
    folder = path if path.is_dir() else path.parent
    names = r"(?i)(nodes?|(road_)?links?|geometry|config|movements?|turns?)\.csv"
    return [x for x in folder.glob("*") if re.fullmatch(names, x.name)]


def file_and_layer(text: str) -> tuple[str, str | None]:
    """FILE:LAYER, unless the whole is a file's name."""
    path, colon, layer = text.rpartition(":")
    return (path, layer) if colon and not Path(text).exists() and path[1:] else (text, None)


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser()
    args, unknown = parser.parse_known_args(argv)
    if unknown:
        parser.error(_about_unknown(unknown, parser))
    _check_edges(parser, args)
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
    if (args.demand_column or args.demand_by) and not args.demand:
        parser.error("--demand-column and --demand-by need --demand")
    if (args.closure_size or args.by or args.candidates) and not args.worst_closures:
        parser.error("--closure-size, --by and --candidates need --worst-closures")
    if args.turn_penalty and not args.turns:
        parser.error("--turn-penalty needs --turns")
    layers = [args.origins_layer, args.destinations_layer]
    args.is_gravity = args.constrained or any(
        x is not None for x in (args.origins, args.destinations, args.decay, *layers)
    )
    if bool(args.demand) + (args.between is not None) + args.is_gravity > 1:
        parser.error(
            "choose one demand: --demand, --between, or --origins, --destinations, --decay "
            "and --constrained"
        )
    if args.endpoints and args.edges:
        parser.error("--endpoints has a meaning for vertices only, so it cannot go with --edges")
    if args.match and not (args.through or args.through_edge):
        parser.error("--match needs --through or --through-edge")
    if args.color is not None and not args.plot:
        parser.error("--color needs --plot")
    if args.tiles is not None and not (args.plot and args.plot.suffix.lower() == ".html"):
        parser.error("--tiles needs a page: --plot FILE.html")
    args.exact = args.exact or args.time_limit is not None
    if args.exact and not args.best_group:
        parser.error("--exact and --time-limit need --best-group")
    if args.load_column and not args.predict:
        parser.error("--load-column needs --predict")
    try:
        args.job = jobs.choose(args)
    except ValueError as error:
        parser.error(str(error))
    outputs = [path for path in (args.output, args.plot, args.od_output, args.annotate) if path]
    if len({path.resolve() for path in outputs}) < len(outputs):
        parser.error("two outputs have the same path")
    named = [args.file, args.demand, args.node_table, args.predict, args.turns]
    named += [file_and_layer(layer)[0] for layer in layers if layer]
    given = [Path(path) for path in named if path]
    given += [table for path in given for table in _companions(path)]
    for output in outputs:
        if output.exists() and any(path.exists() and output.samefile(path) for path in given):
            parser.error(f"{output} is an input, and would be overwritten")
    return args
