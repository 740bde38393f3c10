"""Every option of the command, defined once. `jobs.py` says which job takes which."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..files.options import FORMAT_NAMES

Options = dict[str, dict[str, Any]]  # from a flag to the arguments of argparse's add_argument


def at_least(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} up")
        return int(text)

    return parse


def count_or_all(text: str) -> int | str:
    return text if text == "all" else at_least(1)(text)


def value(metavar: str, help: str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": help, **more}


def positive(metavar: str, help: str, **more: Any) -> dict[str, Any]:
    return value(metavar, help, type=at_least(1), **more)


def values(metavar: str, help: str, **more: Any) -> dict[str, Any]:
    return value(metavar, help, nargs="+", action="extend") | more


def choice(choices: list[Any], help: str, **more: Any) -> dict[str, Any]:
    return {"choices": choices, "help": help, **more}


def switch(help: str, **more: Any) -> dict[str, Any]:
    return {"action": "store_true", "default": False, "help": help, **more}


def edge(help: str) -> dict[str, Any]:
    how = "given by its two ends, or by its id or street alone; repeat the option for more edges"
    return {"nargs": "+", "action": "append", "metavar": ("U", "V"), "help": f"{help}, {how}"}


def output(suffixes: str, help: str) -> dict[str, Any]:
    """The path of a file to write, which must end in one of the suffixes."""

    def parse(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes.split():
            raise argparse.ArgumentTypeError(f"{text!r} must end in {suffixes.replace(' ', ', ')}")
        return Path(text)

    return value("FILE", f"{help} ({suffixes.replace(' ', ', ')})", type=parse)


_YES_OR_NO = {"action": argparse.BooleanOptionalAction, "default": None}

# fmt: off
NETWORK: Options = {
    "--example": choice(["karate", "abilene"], "use a built-in network instead of a FILE"),
    "--weight": value("COLUMN", "the edges' lengths; without it, each edge has length 1"),
    "--strength": value("COLUMN", "the edges' strengths; the length is then 1/strength"),
    "--directed": switch("each row leads only from its source to its target", default=None),
    "--undirected": switch("ignore the directions that the file declares",
                           action="store_false", default=None, dest="directed"),
    "--both-ways": switch("make two directed edges of each undirected one"),
    "--direction-column": value("COLUMN", "the column that says which rows are one-way; with A,B "
                                "the first that is not blank decides; `none` ignores them all"),
    "--parallel-edges": choice(["merge", "distinct"],
                               "merge repeated edges (the default), or keep them apart"),
    "--where": value("'COLUMN OP VALUE'", "keep only the rows that meet this condition; OP is "
                     "=, !=, <, <=, >, >= or has; may be repeated", action="append", default=[]),
    "--repeats": choice(["sum"], "make an edge stronger, and so shorter, the more rows list it: "
                        "add up their --strength, or without one count them"),
    "--node-table": value("FILE", "a table of the vertices' attributes, positions and zones"),
    "--label": value("COLUMN", "the column of the node table that names the vertices"),
    "--snap": value("DISTANCE", "join lines whose ends are at most this far apart", type=float),
    "--junctions": choice(["ends", "shared"], "join lines only at their ends, or split them at "
                          "every vertex that they share (the default for OpenStreetMap)"),
    "--largest-component": switch("keep only the connected component with most vertices, whatever "
                                  "the edges' directions"),
}

READING: Options = {
    "--input-format": value("FORMAT", f"the file's format: {', '.join(FORMAT_NAMES)}"),
    "--delimiter": value("CHARACTER", "the character between cells, or `tab` or `space`"),
    "--decimal": choice([".", ","], "the decimal mark, a point or a comma", metavar="MARK"),
    "--encoding": value("NAME", "the text's encoding, such as cp1251 or shift_jis"),
    "--header": switch("whether the first row names the columns", **_YES_OR_NO),
    "--relation": value("NAME", "which relation, network, sheet or layer of the file to read"),
    "--source-column": value("COLUMN", "the column where edges start, by name or number from 1"),
    "--target-column": value("COLUMN", "the column where edges end; commas join several"),
    "--two-mode": switch("whether the two columns of an edge's ends hold different kinds of "
                         "thing, such as people and events", **_YES_OR_NO),
    "--name-separator": value("MARK", "the mark between several names in one cell"),
    "--merge-names": switch("whether names that differ only in case and punctuation are one "
                            "vertex", **_YES_OR_NO),
}

DEMAND_FILE: Options = {
    "--demand": value("FILE", "the trips: rows of source,target,amount, a matrix, TNTP or OMX"),
    "--demand-column": value("COLUMN", "the column or OMX matrix of --demand with the amounts"),
    "--demand-lookup": value("NAME", "the lookup of an OMX file that names the zones"),
    "--demand-by": choice(["zone", "node"], "whether --demand names vertices, or zones: the "
                          "districts of a road model, where trips start and end"),
}

TRAFFIC: Options = DEMAND_FILE | {
    "--sources": values("V", "count only the paths from these vertices: names, or COLUMN=VALUE"),
    "--targets": values("V", "count only the paths to these vertices: names, or COLUMN=VALUE"),
    "--cutoff": value("DISTANCE", "count only the paths up to this length", type=float),
    "--between": value("COLUMN", "count only the paths whose ends differ in this vertex column"),
    "--origins": value("COLUMN", "how many trips each vertex sends, such as its homes"),
    "--destinations": value("COLUMN", "how much each vertex attracts trips, such as its shops"),
    "--origins-layer": value("FILE[:LAYER]", "a GIS layer of the points or buildings where trips "
                             "start; each counts at its nearest junction, as 1 or as its value in "
                             "the column --origins"),
    "--destinations-layer": value("FILE[:LAYER]", "the same for where trips end, with the column "
                                  "--destinations"),
    "--decay": value("BETA", "weigh each trip by exp(-BETA * distance)", type=float),
    "--constrained": switch("make the trips from each vertex add up to its --origins; otherwise "
                            "a vertex sends more trips the more destinations it reaches"),
    "--endpoints": switch("count a path as passing its own two ends (vertices only)"),
    "--normalized": switch("divide every value by the number of pairs of vertices that could "
                           "count; that number varies with the command, --edges, --endpoints and "
                           "what is selected or closed, but not with the demand"),
}

TURNS_FILE: Options = {
    "--turns": value("FILE", "a table from,via,to of banned turns, or the movement.csv that lists "
                     "the allowed turns of a road network in the GMNS format"),
    "--turn-penalty": value("COLUMN", "the column of --turns with what each turn costs"),
}

ROUTING: Options = TURNS_FILE | {
    "--bend": value("X", "prefer straight routes: a change of direction adds X times its angle to "
                    "the length, so a right angle adds 90 X", type=float),
    "--no-through": values("V", "vertices where paths may start or end, but not pass (default: "
                           "the zones of a road model, which stand for its districts); with no V, "
                           "paths may pass every vertex, zones too", nargs="*"),
    "--split": choice(["paths", "hops"], "share traffic evenly among equally short paths (the "
                      "default), or among next hops as routers do", default="paths"),
}

MIXES: Options = {
    "--noise": value("X", "spread the trips over routes that are nearly as short: each length is "
                     "multiplied by a random factor; 0.05 is about 5%%", type=float),
    "--draws": positive("N", "how many sets of such lengths share the trips (default: 20)"),
    "--capacity": value("COLUMN", "each edge's capacity, or one number for all; roads then slow "
                        "down as they fill, until no trip has a quicker route"),
    "--alpha": value("COLUMN", "with --capacity, an edge takes its length times 1 + alpha * (load "
                     "/ capacity)^beta; a column or a number (default: TNTP's b, or 0.15)"),
    "--beta": value("COLUMN", "a column or a number too (default: TNTP's power, or 4)"),
    "--gap": value("X", "with --capacity, stop once the trips could save only this share of their "
                   "time (default: 1e-4)", type=float),
    "--max-iterations": positive("N", "with --capacity, stop here in any case (default: 1000)"),
}

RUNNING: Options = {
    "--sample": positive("K", "estimate the answer from K random sources"),
    "--seed": value("N", "makes random choices repeatable", type=at_least(0)),
    "--jobs": positive("N", "the number of threads (default: one for each CPU)"),
}

OUTPUT: Options = {
    "--format": choice(["table", "csv", "json"], "how the result is printed (default: table)",
                       default="table"),
    "--annotate": output(".csv .parquet .feather .geojson .gpkg", "write your own rows again with "
                         "their load: the edges with --edges, or else the node table"),
    "--plot": output(".png .svg .pdf .jpg .jpeg .html", "draw a picture, or a page to explore"),
    "--color": value("COLUMN", "colour the vertices of --plot by this column"),
    "--tiles": value("URL", "a base map for a --plot page: its address, or a provider's name"),
}
# fmt: on

SHARED = {
    "the network": NETWORK,
    "which paths count": TRAFFIC,
    "which way paths go": ROUTING,
    "a spread of routes, or congestion": MIXES,
    "output": OUTPUT,
    "running": RUNNING,
    "if the file is not read as you meant it": READING,
}
