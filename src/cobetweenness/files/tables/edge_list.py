"""A table read as an edge list."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pyarrow.compute as pc

from ...adapters import columns
from ..errors import FileError
from ..records import Records
from ..request import Request, find_name, whole_number
from .header import Header, are_numbered, numeric_columns
from .table import Table, flatten, number_names
from .text import SPREADSHEET_ERROR

_TITLE_HINT = "if it is a title, start it with '# '"
_SETTLE = "--source-column and --target-column"
_WHOLE = re.compile(r"-?\d{1,15}(\.0+)?|\d\.\d{6,}e\+(0\d|1[0-4])")


def read(table: Table, request: Request, header: Header | None) -> Records:
    title = table.rows(0, header.first_row - 1) if header and header.first_row else []
    names = cut_to_body(table, header)
    width = len(names) if names else max(table.usual_width(), 2)
    rows = [row[:width] for row in table.rows(0, columns.SAMPLE_ROWS)]
    ends = _choose_ends(names, rows, request, header.line if header else table.lines[0])

    records = from_columns(table, ends.tail, ends.head)
    records.end_columns = (names[ends.tail], names[ends.head]) if names else ()
    others = _column_names(names, width, ends)
    records.columns = {name: table.column(i) for i, name in others.items()}
    records.column_aliases = {str(i + 1): name for i, name in others.items()}
    if header and header.is_comment and len(others) == 1:
        records.column_aliases["weight"] = next(iter(others.values()))
    _read_directions(records, table, columns.find_direction(names, rows, ends), request)
    if columns.is_from_osmnx(names, ends):
        records.directed = True

    def show(pair: tuple[int, ...]) -> str:
        return " and ".join(repr(names[i]) if names else f"column {i + 1}" for i in pair[:2])

    where = "no header" if header is None else f"header on line {header.line}"
    records.notes[:0] = ["edge list", where, f"ends {show(ends[:2])}"]
    if ends.rival:
        records.warnings.append(
            f"line {table.lines[0]}: the ends were taken from {show(ends[:2])}, but "
            f"{show(ends.rival)} fit too; {_SETTLE} settle that"
        )
    elif names is None and not (request.names_ends or request.input_format):
        _doubt_lists(records, rows, ends)
        if request.header is None:
            _doubt_counts(records, rows[0])
    above = flatten(row for row in title if len(row) == width and not columns.named_ends(row))
    if header and not above.isdisjoint(records.names if above else ()):
        records.warnings.append(f"rows above the header on line {header.line} were not read")
    return records


def cut_to_body(table: Table, header: Header | None) -> list[str] | None:
    """Leave only the rows below the header, all of its width; return the columns' names."""
    names = None
    if header is not None:
        names = list(header.names)
        table.keep(slice(header.first_row, None))
        if not len(table):
            raise FileError(f"line {header.line}: there is a header but no edge")
        if table.widths[0] == len(names) + 1 and are_numbered(table.rows(0, 100)):
            names.insert(0, "")  # R writes row numbers without a heading
        while len(names) > 2 and not names[-1]:
            names.pop()
    _check_widths(table, max(len(names) if names else table.usual_width(), 2), names is not None)
    if names and len(names) > 1:
        same = pc.and_(pc.equal(table.column(0), names[0]), pc.equal(table.column(1), names[1]))
        for i in np.asarray(same).nonzero()[0][:100]:
            if table.row(i)[: len(names)] == names:
                raise FileError(f"line {table.lines[i]}: the header is repeated")
    return names


def _check_widths(table: Table, width: int, has_header: bool) -> None:
    odd = table.widths < width
    longer = (table.widths > width).nonzero()[0]
    if len(longer):  # empty cells at the end do no harm
        before = np.r_[0, np.asarray(pc.binary_length(table.cells)).cumsum()]
        starts = table.starts[longer]
        odd[longer] = before[starts + table.widths[longer]] > before[starts + width]
    if not odd.any():
        return
    i = int(odd.argmax())
    cause = "the file may be cut off" if i == len(table) - 1 else "the row is ragged"
    if table.widths[i] > width:
        cause = "put a cell that holds the delimiter in quotes, or name the column"
    if not has_header:
        cause = _TITLE_HINT if i == 0 else cause
        cause += "; for a vertex and its neighbours on each line, give --input-format adjlist"
    raise FileError(
        f"line {table.lines[i]}: {table.widths[i]} cell(s) where {width} are expected; {cause}"
    )


def _choose_ends(
    names: list[str] | None, rows: list[list[str]], request: Request, line: int
) -> columns.Ends:
    width = len(rows[0])

    def find(column: str) -> int:
        position = find_name(names or [""] * width, column)
        if position is None:
            raise FileError(f"there is no column {column!r}; the rows have {width} cells")
        return position

    amount = find_name(names, request.amount) if names and request.amount else None
    guessed = columns.find_ends(names, rows, numeric_columns(rows, width), amount)
    chosen = [
        None if x is None else find(x) for x in (request.source_column, request.target_column)
    ]
    if guessed is None and None in chosen:
        raise FileError(
            f"line {line}: which of {(names or [])[:20]} are the ends? Give {_SETTLE}, "
            "or --input-format matrix"
        )
    if guessed is not None and chosen == [None, None]:
        return guessed
    spare = [end for end in (guessed or ())[:2] if end not in chosen]
    tail = spare[0] if chosen[0] is None else chosen[0]
    head = spare[-1] if chosen[1] is None else chosen[1]
    if tail == head:
        raise FileError(f"{_SETTLE} name the same column")
    return columns.Ends(tail, head)


def from_columns(table: Table, tail: int, head: int) -> Records:
    """The vertices and ends that two columns name."""
    cells = {"source": table.column(tail), "target": table.column(head)}
    for end, column in cells.items():
        _check_names(column, end, table)
    records = Records(*number_names(*cells.values()), lines=table.lines)
    _restore_whole_numbers(records)
    return records


def _check_names(column: Any, end: str, table: Table) -> None:
    i = pc.index(column, "").as_py()
    if i >= 0:
        hint = "" if i else f"; {_TITLE_HINT}"
        raise FileError(f"line {table.lines[i]}: the {end} name is empty{hint}")
    if pc.any(pc.starts_with(column, "#")).as_py():
        i = pc.index(pc.match_substring_regex(column, f"^{SPREADSHEET_ERROR}$"), True).as_py()
        if i >= 0:
            raise FileError(
                f"line {table.lines[i]}: the {end} is {column[i].as_py()}, a spreadsheet's error "
                "value; mend the formula, or delete the row"
            )


def whole_numbers(names: list[str]) -> list[str]:
    """Ids that a program saved as floats: 20.0 is 20, if all names are whole numbers."""
    if not all(_WHOLE.fullmatch(name) and float(name).is_integer() for name in names):
        return names
    return [str(int(float(name))) if "." in name else name for name in names]


def _restore_whole_numbers(records: Records) -> None:
    restored = whole_numbers(records.names)
    if restored == records.names:
        return
    positions = {name: i for i, name in enumerate(dict.fromkeys(restored))}
    moved = np.array([positions[name] for name in restored], np.int32)
    records.aliases = dict(zip(records.names, moved.tolist(), strict=True))
    records.names = list(positions)
    records.tails, records.heads = moved[records.tails], moved[records.heads]
    records.notes.append("ids such as 1.0 read as 1")


def _column_names(names: list[str] | None, width: int, ends: columns.Ends) -> dict[int, str]:
    """Without a header, the first column after the ends is called `weight`."""
    found: dict[str, int] = {}
    others = [i for i in range(width) if i not in ends[:2]]
    for i in others[1:] if names is None and ends[:2] == (0, 2) and width > 3 else others:
        name = names[i] if names else "" if found else "weight"
        found[name if name and name not in found else f"column {i + 1}"] = i
    return {i: name for name, i in found.items()}


def _read_directions(
    records: Records, table: Table, direction: columns.Direction | None, request: Request
) -> None:
    if direction is None:
        return
    encoded = pc.dictionary_encode(table.column(direction.column))
    cells, codes = encoded.dictionary.to_pylist(), np.asarray(encoded.indices)
    ways = [direction.of(cell) for cell in cells]
    usual = columns.FORWARD if columns.FORWARD in ways else columns.BOTH_WAYS
    if None in ways and request.directed is None:
        first = int((codes == ways.index(None)).argmax())
        records.warnings.append(
            f"{records.where(first)}: the direction {cells[ways.index(None)]!r} is not known, so "
            f"such edges are {'directed' if usual else 'undirected'}; fill it in, "
            "or give --directed or --undirected"
        )
    if set(ways) == {None}:
        return
    if request.directed:
        usual = columns.FORWARD
    way = np.array([usual if x is None else x for x in ways], np.int8)[codes]
    if direction.doubt and (way == columns.BACKWARD).any():
        first = int((way == columns.BACKWARD).argmax())
        records.warnings.append(f"{records.where(first)}: {direction.doubt}")
    back = way == columns.BACKWARD
    tails, heads = records.tails, records.heads
    records.tails, records.heads = np.where(back, heads, tails), np.where(back, tails, heads)
    records.arcs = way != columns.BOTH_WAYS


def _doubt_lists(records: Records, rows: list[list[str]], ends: columns.Ends) -> None:
    """A third column of vertices' names suggests lists of neighbours, all of one length."""
    if ends.head != 1 or len(rows[0]) < 3 or numeric_columns(rows, 3)[2]:
        return
    thirds = {row[2] for row in rows} - {""}
    if 2 * len(thirds & flatten(row[:2] for row in rows)) > len(thirds):
        records.warnings.append(
            f"{records.where(0)}: column 3 holds names too, and was not read as edges; give "
            "--input-format adjlist if each line lists neighbours, or edgelist if not"
        )


def _doubt_counts(records: Records, first: list[str]) -> None:
    """Some edge lists start with the numbers of their vertices and edges."""
    n, m = map(whole_number, first[:2])
    if len(first) == 2 and m == len(records.tails) - 1 > 2 and n and len(records.names) <= n + 2:
        records.warnings.append(
            f"{records.where(0)} was read as an edge, but may give the numbers of vertices and "
            "edges; give --header if it does, or --no-header"
        )
