"""A table's columns as text: the one form in which the rules see a file or a frame."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._utils.messages import option
from .._utils.series import MISSING as MISSING
from .._utils.series import text_of
from . import numbers
from .column_names import find_name
from .errors import TableError
from .uses import UseGroups

TEXT = pa.large_string()
TRUTHS = dict.fromkeys(["true", "t", "yes", "y", "1"], True)
TRUTHS |= dict.fromkeys(["false", "f", "no", "n", "0"], False)
_SAMPLE_ROWS = 50_000

# The cells of a column as an Arrow array of text, in some rows or with None in all.
Cells = Callable[[int, np.ndarray | None], Any]


class Kind(Enum):
    EMPTY = auto()
    WHOLE = auto()
    FRACTION = auto()
    TIME = auto()
    GEOMETRY = auto()
    TEXT = auto()


_PATTERNS = {  # the first that fits all values decides
    Kind.WHOLE: r"[+-]?\d+(\.0+)?|\d(\.\d+)?e\+\d\d",
    Kind.FRACTION: r"(?i)[+-]?((\d{1,3}([.,]\d{3})+|\d*)[.,]?\d+\.?(e[+-]?\d+)?|inf(inity)?)",
    Kind.TIME: r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2}|\d\d?:\d\d)([ T:].*)?",
    Kind.GEOMETRY: r"(?is)(srid=\d+;)?(multi)?(point|linestring|polygon)\b.*\(.*",
}


class Profile(NamedTuple):
    """A column, in a sample of the rows that is the same for all columns."""

    cells: Any
    values: Any  # the distinct cells that are not missing
    kind: Kind

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.FRACTION)

    @property
    def is_flag(self) -> bool:
        """Whether the column holds only truth values, or 0 and 1."""
        values = self.values[:20].to_pylist()
        return bool(values) and all(truth(value) is not None for value in values)

    def numbers(self) -> np.ndarray:
        """The cells as floats, good enough for guesses, with NaN for what is not a number."""
        return numbers.from_text(self.cells, ".", str)


def truth(cell: str) -> bool | None:
    return TRUTHS.get(cell.lower().removesuffix(".0"))


def is_time(cell: str) -> bool:
    return re.fullmatch(_PATTERNS[Kind.TIME], cell) is not None


def is_among(cells: Any, values: Sequence[str]) -> np.ndarray:
    return np.asarray(pc.is_in(cells, pa.array(values, TEXT)))


def distinct(cells: Any) -> tuple[list[str], np.ndarray]:
    """The different cells, and each cell's position among them."""
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.to_pylist(), np.asarray(encoded.indices)


class Sheet:
    """A table by columns. `header` is None if they have no names; `where` names a row."""

    def __init__(
        self,
        header: list[str] | None,
        shape: tuple[int, int],
        cells: Cells,
        where: Callable[[int], str],
        decimal: str | None = None,
    ) -> None:
        self.header, (self.height, self.width) = header, shape
        self.cells, self.where, self.decimal = cells, where, decimal
        self.index: Any = range(self.height)  # a frame's own, if it is one
        self.header_place = ""  # such as "line 1: "
        self.aliases: dict[str, int] = {}  # further names of columns, in lower case
        self.geometry: int | None = None  # a GeoDataFrame's own column
        self.crs: Any = None
        self.use_groups: UseGroups = {}
        self._profiles: dict[int, Profile] = {}
        self._tags: dict[int, tuple[str, Any]] = {}  # the name and cells of columns past the last

    def column(self, j: int, rows: np.ndarray | None = None) -> Any:
        if j not in self._tags:
            return self.cells(j, rows)
        return self._tags[j][1] if rows is None else self._tags[j][1].take(rows)

    def tag(self, key: str) -> int | None:
        """A column with this key's values in GDAL's `other_tags`; None if no row has the key."""
        if (tags := self.look_up("other_tags")) is None:
            return None
        known = (j for j, (name, _) in self._tags.items() if name == key)
        if (j := next(known, self.width + len(self._tags))) not in self._tags:
            pattern = rf'(?:^|,)\s*"{re.escape(key)}"=>"(?P<value>(?:[^"\\]|\\.)*)"'
            values = pc.struct_field(pc.extract_regex(self.column(tags), pattern), "value")
            if values.null_count == len(values):
                return None
            self._tags[j] = key, pc.replace_substring_regex(values.fill_null(""), r"\\(.)", r"\1")
        return j

    def keep_only(self, columns: Sequence[int]) -> None:
        """Let go of the other columns' cells, which may take more memory than the graph."""
        kept = {j: self.column(j) for j in columns}
        self.cells = lambda j, rows: kept[j] if rows is None else kept[j].take(rows)
        self._profiles.clear()

    def vertex_columns(self, columns: Sequence[int]) -> tuple[list[Any], dict[str, Any] | None]:
        """The cells of columns that name vertices; and for a frame, the value behind each text."""
        return [self.column(j) for j in columns], None

    def shapes(self, j: int) -> Any:
        """A column of geometries, or of their WKT."""
        return self.column(j).to_pylist()

    def numbers(self, j: int) -> np.ndarray:
        return numbers.from_text(self.column(j), self.decimal, self.where)

    def profile(self, j: int) -> Profile:
        if j not in self._profiles:
            step = -(-self.height // _SAMPLE_ROWS)
            cells = self.column(j, np.arange(0, self.height, step) if step > 1 else None)
            values = pc.unique(cells)
            values = values.filter(pa.array(~is_among(values, MISSING)))
            self._profiles[j] = Profile(cells, values, _kind(values))
        return self._profiles[j]

    def name(self, j: int) -> str:
        """A column's name, which is empty if it has none."""
        if j in self._tags:
            return self._tags[j][0]
        return self.header[j] if self.header else ""

    def title(self, *columns: int) -> str:
        """The names or numbers of columns, as a message shows them."""
        return " and ".join(
            repr(self.name(j)) if self.name(j) else f"column {j + 1}" for j in columns
        )

    def handle(self, j: int) -> str:
        """The name or number by which an option can refer to a column."""
        name = self.name(j)
        return name if j in self._tags or (name and self.look_up(name) == j) else str(j + 1)

    def look_up(self, wanted: str) -> int | None:
        j = find_name(self.header or [""] * self.width, wanted)
        return self.aliases.get(wanted.casefold()) if j is None else j

    def find_several(self, wanted: str, *, or_tag: bool = False) -> tuple[int, ...]:
        """The columns that an option names: one, or several with commas between."""
        names = [wanted] if self.look_up(wanted) is not None else wanted.split(",")
        return tuple(dict.fromkeys(self.find(name.strip(), or_tag=or_tag) for name in names))

    def find(self, wanted: str, *, or_tag: bool = False) -> int:
        j = self.look_up(wanted)
        if j is None and or_tag:
            j = self.tag(wanted)
        if j is None:
            known = f"the rows have {self.width} cells"
            if self.header:
                known = f"there are: {', '.join(map(repr, self.header[:50]))}"
            raise TableError(f"there is no column {wanted!r}; {known}")
        return j

    def where_option(self, j: int, test: str) -> str:
        """The option that keeps the rows whose column `j` passes a test, such as "> 0"."""
        return option("where", f"{self.handle(j)} {test}")


def _kind(values: Any) -> Kind:
    if not len(values):
        return Kind.EMPTY
    for kind, pattern in _PATTERNS.items():
        fits = (pc.match_substring_regex(x, f"^(?:{pattern})$") for x in (values[:5], values))
        if all(pc.all(matches).as_py() for matches in fits):
            return kind
    return Kind.TEXT


def as_text(values: list[Any]) -> Any:
    texts = ("" if value is None else text_of(value) for value in values)
    return pa.array([text.encode(errors="replace") for text in texts], TEXT)
