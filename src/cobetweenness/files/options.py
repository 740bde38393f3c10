"""The caller's options for a file. Each overrules what the file declares or what is guessed."""

from __future__ import annotations

import codecs
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._utils.checks import as_float
from .._utils.messages import option
from ..tables.column_names import find_name
from ..tables.options import TableOptions
from .errors import FileError

FORMAT_NAMES = (
    "edgelist", "matrix", "adjlist", "dl", "dot", "gexf", "gml", "graphml", "json", "konect",
    "layer", "lgl", "metis", "mtx", "ncol", "networkx", "pajek", "sif", "tntp",
)  # fmt: skip
_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass
class ReadOptions(TableOptions):
    """What a table means, and how its file is written."""

    input_format: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    relation: str | None = None
    node_table: Any = None  # a path or a frame
    keeps_cells: bool = False  # whether to keep every column, to show or write it later

    def __post_init__(self) -> None:
        if self.weight is not None and self.strength is not None:
            raise ValueError("give a weight (a length) or a strength, not both")
        if self.repeats not in (None, "sum"):
            raise ValueError(f"repeats must be 'sum', not {self.repeats!r}")
        if self.repeats and (self.weight is not None or self.parallel_edges == "distinct"):
            raise ValueError(
                f"{option('repeats', 'sum')} adds the strengths of merged rows, so it cannot go "
                f"with {option('weight')} or {option('parallel_edges', 'distinct')}"
            )
        if self.snap is not None and not 0 <= as_float(self.snap) < math.inf:
            raise ValueError(
                f"{option('snap')} must be a distance of zero or more, not {self.snap!r}"
            )
        if self.junctions not in (None, "ends", "shared"):
            raise ValueError(f"junctions must be 'ends' or 'shared', not {self.junctions!r}")
        if self.name_separator == "":
            raise ValueError("the name separator is empty")
        if self.input_format is not None:
            self.input_format = self.input_format.lower()
            if self.input_format in ("csv", "tsv", "xlsx", "parquet", "feather", "snap", "gmns"):
                self.input_format = "edgelist"
            if self.input_format in ("gpkg", "geojson", "shp", "fgb", "osm", "pbf"):
                self.input_format = "layer"
            if self.input_format not in FORMAT_NAMES:
                known = ", ".join(FORMAT_NAMES)
                raise ValueError(f"the input format {self.input_format!r} is not one of: {known}")
        if self.delimiter is not None:
            self.delimiter = _DELIMITER_WORDS.get(self.delimiter.lower(), self.delimiter)
            if len(self.delimiter) != 1 or self.delimiter in '"\r\n\0':
                raise ValueError(
                    f"the delimiter must be one character, 'tab' or 'space', not {self.delimiter!r}"
                )
        if self.parallel_edges not in (None, "distinct", "merge"):
            raise ValueError(
                f"parallel_edges must be 'distinct' or 'merge', not {self.parallel_edges!r}"
            )
        if self.both_ways and self.directed is False:
            raise ValueError(
                f"{option('both_ways', True)} makes a directed graph, "
                f"so it cannot go with {option('directed', False)}"
            )
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"the decimal mark must be '.' or ',', not {self.decimal!r}")
        if self.encoding is not None:
            try:
                b"a".decode(self.encoding, "ignore")
                self.encoding = codecs.lookup(self.encoding).name
            except (LookupError, UnicodeError):
                raise ValueError(f"{self.encoding!r} is not a text encoding") from None

    def choose(self, names: Sequence[str], what: str) -> int:
        """The position of the network or sheet that `relation` names, or of the only one."""
        listed = ", ".join(map(repr, names[:20]))
        if self.relation is None:
            if len(names) == 1:
                return 0
            raise FileError(
                f"it holds {len(names)} {what} ({listed}); choose one with {option('relation')}"
            )
        position = find_name(names, self.relation)
        if position is None:
            raise FileError(f"{option('relation', self.relation)} is none of its {what}: {listed}")
        return position
