"""UCINET's DL: full and half matrices, edge lists and node lists, of one mode or two."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...tables import numbers
from ...tables.column_names import whole_number
from ...tables.edge_table import EdgeTable
from ...tables.vertices import two_modes
from .. import limits
from ..builder import keep_relation, read_as_matrix
from ..errors import FileError
from ..options import ReadOptions
from ..source import Source, line_at

TITLE = "UCINET DL"
SUFFIXES: tuple[str, ...] = (".dl",)

_TOKEN = re.compile(r"""\"([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,]+)""")
_PARAMETER = re.compile(r"(?i)\b(n|nr|nc|nm|format|diagonal)\b[ \t=,:]+(\w+)")
_LABELS = re.compile(
    r"(?i)\b(?:(row|col|column|matrix|level)\s+)?labels(?:[ \t=,]+(embedded)\b:?|\s*:)"
)
_LAYOUTS = {
    "fullmatrix": "full", "fm": "full", "upperhalf": "upper", "uh": "upper",
    "lowerhalf": "lower", "lh": "lower", "edgelist": "edges", "edgelist1": "edges",
    "el1": "edges", "edgelist2": "edges", "el2": "edges", "nodelist": "nodes",
    "nodelist1": "nodes", "nl1": "nodes", "nodelist2": "nodes", "nl2": "nodes",
    "nodelist1b": "counted",
}  # fmt: skip

TokenLines = list[tuple[int, list[str]]]
Entries = Iterator[tuple[int, int, int, int, str | None]]  # line, matrix, row, column, value


@dataclass
class _Mode:
    """The vertices of the rows or of the columns. Labels match in any letter case."""

    size: int
    labels: list[str] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)

    def add(self, label: str, line: int) -> int:
        if len(self.labels) == self.size:
            raise FileError(f"line {line}: {label!r} is beyond the {self.size} labels declared")
        self.positions.setdefault(label.casefold(), len(self.labels))
        self.positions.setdefault(label, len(self.labels))
        self.labels.append(label)
        return len(self.labels) - 1

    def find(self, token: str, embedded: bool, line: int) -> int:
        known = self.positions.get(token, self.positions.get(token.casefold()))
        if embedded:
            return self.add(token, line) if known is None else known
        number = whole_number(token)
        if number and number <= self.size:
            return number - 1
        if known is None:
            raise FileError(f"line {line}: {token!r} is not a vertex number from 1 to {self.size}")
        return known

    def names(self) -> list[str]:
        return self.labels + [str(i + 1) for i in range(len(self.labels), self.size)]


@dataclass
class _Header:
    layout: str
    rows: _Mode
    columns: _Mode  # the same object, if there is one mode
    n_matrices: int
    has_diagonal: bool
    embedded: set[str] = field(default_factory=set)  # "row", "col"
    titles: list[str] = field(default_factory=list)


def recognizes(source: Source) -> bool:
    return re.match(r"(?i)\s*dl[\s,]+(n|nr|nc|nm|format)\b", source.start) is not None


def read(source: Source, options: ReadOptions) -> EdgeTable:
    text = source.text
    data = re.search(r"(?im)\bdata\s*:|^[ \t]*data[ \t]*$", text)
    if data is None:
        raise FileError(
            f"line {line_at(text, len(text))}: `data:` is missing; the file may be cut off"
        )
    header = _header(text[: data.start()], len(source.data))
    first_line = line_at(text, data.end())
    lines = enumerate(text[data.end() :].split("\n"), first_line)
    rows = [(number, tokens) for number, line in lines if (tokens := _tokens(line))]
    is_matrix = header.layout in ("full", "upper", "lower")
    entries = list(_matrices(header, rows, first_line) if is_matrix else _lists(header, rows))

    one_mode = header.rows is header.columns
    labels = header.rows.names() + ([] if one_mode else header.columns.names())
    names = labels if one_mode else two_modes(header.rows.names(), header.columns.names())
    table = EdgeTable(
        [str(i + 1) for i in range(len(names))],
        np.array([entry[2] for entry in entries], np.int32),
        np.array([entry[3] for entry in entries], np.int32) + (0 if one_mode else header.rows.size),
        {options.value_name: [entry[4] for entry in entries]},
        [entry[0] for entry in entries],
        directed=True if one_mode else None,
        vertex_data={i: {"label": name} for i, name in enumerate(names)},
        notes=[] if one_mode else ["two modes"],
    )
    table.use_labels()
    titles = dict(zip(map(str, range(1, header.n_matrices + 1)), header.titles, strict=True))
    keep_relation(table, [str(entry[1] + 1) for entry in entries], titles, options)
    if is_matrix and one_mode:
        read_as_matrix(table, options, table.numbers(options.value_name))
    return table


def _tokens(line: str) -> list[str]:
    return ["".join(groups) for groups in _TOKEN.findall(line)]


def _header(text: str, file_size: int) -> _Header:
    marks = list(_LABELS.finditer(text))
    ends = [mark.start() for mark in marks[1:]] + [len(text)]
    parameters = list(_PARAMETER.finditer(text, 0, marks[0].start() if marks else len(text)))
    lists = []
    for mark, end in zip(marks, ends, strict=False):
        # A label may look like a parameter, so here one needs an equals sign or a known value.
        later = [
            found
            for found in _PARAMETER.finditer(text, mark.end(), end)
            if "=" in found[0] or found[2].lower() in (*_LAYOUTS, "absent", "present")
        ]
        parameters += later
        lists.append((mark, _tokens(text[mark.end() : later[0].start() if later else end])))
    given = {found[1].lower(): found[2].lower() for found in parameters}

    layout = given.get("format", "fullmatrix")
    if layout not in _LAYOUTS:
        raise FileError(f"line 1: DL's {layout} is not read; export it as fullmatrix or edgelist1")
    height, width = (whole_number(given.get(key, given.get("n", ""))) for key in ("nr", "nc"))
    n_matrices = whole_number(given.get("nm", "1"))
    if height is None or width is None or not n_matrices:
        raise FileError("line 1: DL needs n, or nr and nc, as whole numbers")
    limits.check_declared(max(height, width, n_matrices), file_size, 1)
    by_axis = {(mark[1] or "")[:3].lower(): labels for mark, labels in lists if labels}
    differ = "row" in by_axis and by_axis.get("col", by_axis["row"]) != by_axis["row"]
    differ = differ and set(by_axis["row"]) != set(by_axis["col"])
    is_two_mode = layout.endswith("2") or height != width or differ
    is_two_mode |= "n" not in given and not layout.endswith("1") and "row" not in by_axis
    rows = _Mode(height)
    header = _Header(
        _LAYOUTS[layout], rows, _Mode(width) if is_two_mode else rows, n_matrices,
        given.get("diagonal") not in ("absent", "no", "false"),
    )  # fmt: skip
    if not is_two_mode and {"row", "col"} <= by_axis.keys() and by_axis["row"] != by_axis["col"]:
        raise FileError("line 1: rows and columns are in different orders; export it again")
    for mark, labels in lists:
        axis, line = (mark[1] or "")[:3].lower(), line_at(text, mark.start())
        if mark[2]:
            header.embedded |= {axis} if axis else {"row", "col"}
        elif axis in ("mat", "lev"):
            header.titles = labels[:n_matrices]
        elif not (mode := header.columns if axis == "col" else header.rows).labels:
            for label in labels:
                (header.columns if len(mode.labels) == mode.size else mode).add(label, line)
    header.titles += [str(i + 1) for i in range(len(header.titles), n_matrices)]
    return header


def _is_edge(token: str, line: int) -> bool:
    if token.lower() in ("", ".", "na"):  # missing
        return False
    value = numbers.typed(token)
    if isinstance(value, str):
        raise FileError(f"line {line}: {token!r} is not a number")
    return value != 0


def _matrices(header: _Header, rows: TokenLines, first_line: int) -> Entries:
    tokens = ((line, token) for line, some in rows for token in some if token != "!")
    last_line = rows[-1][0] if rows else first_line

    def take() -> tuple[int, str]:
        found = next(tokens, None)
        if found is None:
            raise FileError(f"line {last_line}: the matrix ends too soon; the file may be cut off")
        return found

    def take_label(mode: _Mode) -> int:
        line, label = take()
        return mode.find(label, True, line)

    height, width = header.rows.size, header.columns.size
    limits.check(header.n_matrices * height * max(width, 1), limits.MAX_CELLS, "cells", first_line)
    for matrix in range(header.n_matrices):
        order: list[int] | range = range(width)
        if "col" in header.embedded:
            order = [take_label(header.columns) for _ in range(width)]
        for i in range(height):
            row = take_label(header.rows) if "row" in header.embedded else i
            span = {"full": range(width), "upper": range(i, width), "lower": range(i + 1)}
            for j in span[header.layout]:
                if j >= width or (i == j and not header.has_diagonal):
                    continue
                line, token = take()
                if _is_edge(token, line):
                    yield line, matrix, row, order[j], token
                    if header.layout != "full" and i != j and header.rows is header.columns:
                        yield line, matrix, order[j], row, token
    for line, token in tokens:
        raise FileError(f"line {line}: {token!r} is beyond the declared size of the matrix")


def _lists(header: _Header, rows: TokenLines) -> Entries:
    matrix = n_rows = 0
    for line, tokens in rows:
        if tokens[0] in ("!", "|"):
            matrix, n_rows = matrix + 1, 0
            continue
        if matrix >= header.n_matrices:
            raise FileError(f"line {line}: more relations follow than the {matrix} declared")
        n_rows += 1
        value = None
        if header.layout == "counted":  # line i is row i, and starts with its number of edges
            if whole_number(tokens[0]) != len(tokens) - 1:
                raise FileError(f"line {line}: {tokens[0]!r} is not the number of edges listed")
            tokens = [str(n_rows), *tokens[1:]]
        row = header.rows.find(tokens[0], "row" in header.embedded, line)
        if header.layout == "edges":
            if len(tokens) > 3:
                raise FileError(f"line {line}: an edge has two vertices and at most one value")
            tokens, value = tokens[:2], tokens[2] if len(tokens) == 3 else None
        for token in tokens[1:]:
            column = header.columns.find(token, "col" in header.embedded, line)
            if value is None or _is_edge(value, line):
                yield line, matrix, row, column, value
