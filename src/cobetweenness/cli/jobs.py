"""The subcommands: what each does, which options it takes, and which function runs it."""

from __future__ import annotations

from typing import NamedTuple

from . import options
from .options import Options, at_least, choice, edge, output, positive, switch, value, values

_TABLES = ".csv .parquet .feather"


class Job(NamedTuple):
    name: str
    function: str  # "module.function" in this package; it returns the table to print
    summary: str
    example: str
    prints: str  # what the columns of its table mean
    own: Options
    writes: str = _TABLES  # the suffixes that -o takes
    lacks: tuple[str, ...] = ()  # the shared options that it does not take
    flags: dict[str, str] | None = None  # for the library's keywords, where this job's differ
    has_loads: bool = False  # for --annotate; the other jobs annotate the load of all paths


LOAD = (
    "The load of a vertex or edge is the number of shortest paths that pass it, or with a demand "
    "the number of trips. Equally short paths share their pair's count."
)
_LOADS = f"{_TABLES} .npz .graphml .geojson .gpkg"
_EDGES = switch("list edges instead of vertices")
_TOP = positive("N", "list the N largest (default: print 10, and write all to -o)")
_CANDIDATES = values(
    "WORD",
    "choose only among these: vertices or COLUMN=VALUE, and with --edges ids, streets, ends as "
    "U,V or 'U -- V', or conditions on rows such as 'km>2' (default: all)",
)
_GROUP_FILES = f"{_TABLES} .geojson .gpkg"
_GROUP: Options = {
    "--count": positive("N", "how many to choose", required=True),
    "--edges": switch("choose edges instead of vertices"),
    "--candidates": _CANDIDATES,
}

# fmt: off
PAIRS = Job(
    "pairs", "findings.pairs", "list the pairs that share most paths, and test them",
    "advice.csv --directed --min-distance 2 --stability --plot pairs.png",
    "For each pair u and v, `value` is the load that passes both, `standardized` is that on a "
    "scale from 0 to 1, `u_given_v` is the share of v's load that also passes u, `betweenness_u` "
    "is u's own load, `distance` is how far apart they lie, and `u_first` is the share of the "
    "value that meets u before v.",
    {
        "--edges": switch("list pairs of edges instead of pairs of vertices"),
        "--top": value("N", "list the N strongest pairs, or `all` (default: 20)",
                       type=options.count_or_all),
        "--min-distance": value("DISTANCE", "list only the pairs at least this far apart; by "
                                "hops, 2 leaves out adjacent vertices; it needs the raw --measure",
                                type=float),
        "--measure": choice(["raw", "standardized", "conditional"], "rank by the shared paths "
                            "(raw, the default), by that on a scale from 0 to 1, or by the share "
                            "of one's paths that also pass the other", default="raw"),
        "--nodes": values("NAME", "only the pairs among these vertices; with one, its partners"),
        "--stability": switch("measure the pairs again on randomly changed graphs"),
        "--drop": value("SHARE", "the share of the edges that each run of --stability removes "
                        "(default: 0.1)", type=float),
        "--add": value("SHARE", "the share of new edges that each run of --stability adds",
                       type=float),
        "--stability-noise": value("X", "each run of --stability multiplies each length by a "
                                   "random factor; 0.05 is about 5%%", type=float),
        "--significance": switch("test the pairs against random graphs of the same degrees"),
        "--runs": positive("N", "the runs of --stability (default: 100) and --significance (199)"),
        "--compare": value("FILE", "measure the pairs in this second network too, and add its own"),
    },
    f"{_TABLES} .json .graphml .npz", flags={"noise": "stability-noise"},
)
CORRIDORS = Job(
    "corridors", "findings.corridors", "list the stretches with most travel from end to end",
    "streets.gpkg --weight length --top 6 -o corridors.gpkg --plot corridors.png",
    "For each stretch from u to v, `load` is what rides all of it, `travel` is that load times "
    "its `length`, and `share` is its part of the travel of all trips.",
    {"--top": positive("N", "list N corridors (default: 10)")},
    f"{_TABLES} .json .geojson .gpkg",
    lacks=("--endpoints", "--annotate", "--bend", "--split", *options.TURNS_FILE, *options.MIXES),
)
FLOWS = Job(
    "flows", "loads.flows", "list the load of all paths, or of those through one place",
    "roads.csv --weight km --demand trips.csv --edges --through-edge 7 8",
    "The column `value` is the load of the counted paths, `upstream` and `downstream` are its "
    "parts before and after a single --through vertex or edge, and `origins` and `destinations` "
    "are how many of those paths start and end at the vertex.",
    {
        "--edges": _EDGES,
        "--top": _TOP,
        "--through": values("V", "count only the paths through these vertices"),
        "--through-edge": edge("count only the paths along this edge"),
        "--match": choice(["any", "all"], "whether a path must pass any of the --through vertices "
                          "and edges (the default), or all of them"),
        "--od-output": output(_TABLES, "write the counted trips by origin and destination"),
    },
    _LOADS, has_loads=True,
)
REROUTE = Job(
    "reroute", "loads.reroute", "list how loads change if some vertices or edges close",
    "roads.csv --weight km --demand trips.csv --edges --close-edge 7 8",
    "The column `value` is the load after the closure minus the load before it.",
    {
        "--edges": _EDGES,
        "--top": _TOP,
        "--close": values("V", "close these vertices"),
        "--close-edge": edge("close this edge"),
        "--close-row": values("N", "close the edges in these rows of the FILE, counted from 0",
                              type=at_least(0)),
        "--od-output": output(_TABLES, "write the trips that are delayed or stranded"),
    },
    _LOADS, has_loads=True,
)
WORST_CLOSURES = Job(
    "worst-closures", "choosing.worst_closures", "list the vertices or edges worst to lose",
    "roads.csv --weight km --demand trips.csv --edges --top 5",
    "For each closure, `displaced` is the load that used it, `stranded` is the load that has no "
    "path left, and `extra` is the length that all the detours add together.",
    {
        "--edges": _EDGES,
        "--top": positive("N", "list the N worst (default: 10)"),
        "--size": choice([1, 2], "close one at a time (the default), or two together", type=int),
        "--by": choice(["extra", "stranded"], "rank by the length that detours add (the default), "
                       "or by the trips that lose their last path"),
        "--max-overlap": value("SHARE", "skip a closure if more than this share of its load, such "
                               "as 0.5, also passes a worse one on the list", type=float),
        "--candidates": _CANDIDATES,
    },
    lacks=("--annotate",),
)
BEST_GROUP = Job(
    "best-group", "choosing.best_group", "choose a few that together see most paths",
    "network.gexf --count 3 --exact",
    "The column `value` is the load that passes at least one of the members so far, and `gain` is "
    "how much this member changes it.",
    _GROUP | {
        "--exact": switch("search until the group is proved to be the best"),
        "--time-limit": value("SECONDS", "search as with --exact, but stop after this time",
                              type=float),
    },
    _GROUP_FILES, lacks=("--split",), flags={"size": "count"},
)
BEST_PREDICTORS = Job(
    "best-predictors", "choosing.best_predictors", "choose a few whose loads predict all loads",
    "backbone.csv --weight metric --edges --count 4",
    "The column `value` is the share of the variance of all loads that the members so far "
    "explain, and `gain` is what this member adds to it.",
    _GROUP, _GROUP_FILES,
)
PREDICT = Job(
    "predict", "loads.predict", "predict all loads from a few measured ones",
    "backbone.csv --weight metric --edges --measured counts.csv",
    "The column `value` is the predicted load, and `mean` is the load that was expected before "
    "the measurements.",
    {
        "--measured": value("FILE", "the measured loads: rows of node,load, or with --edges of "
                            "source,target,load or id,load", required=True),
        "--load-column": value("COLUMN", "the column of --measured with the loads"),
        "--edges": _EDGES,
        "--top": _TOP,
    },
    lacks=("--normalized",), has_loads=True,
)
EXPLAIN = Job(
    "explain", "", "show how a file is read, and compute nothing",
    "survey.xlsx --where 'advice > 0'", "", options.DEMAND_FILE | options.TURNS_FILE, "",
    lacks=(*options.TRAFFIC, *options.ROUTING, *options.MIXES, *options.RUNNING, *options.OUTPUT),
)
# fmt: on

JOBS = {
    job.name: job
    for job in (
        PAIRS, CORRIDORS, FLOWS, REROUTE, WORST_CLOSURES, BEST_GROUP, BEST_PREDICTORS, PREDICT,
        EXPLAIN,
    )
}  # fmt: skip
