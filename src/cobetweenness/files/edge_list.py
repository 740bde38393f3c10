"""A table read as an edge list: its title, header and columns."""

from __future__ import annotations

import re
from collections import Counter

from .cells import Table
from .records import Records, Request, is_number
from .source import FileError

LONGEST_TITLE = 30  # rows

_THING = "(node|vertex|actor|person|user|name|id)"
_TAIL = f"{_THING}?(source|src|from|origin|sender|ego|init|tail|start){_THING}{{0,2}}"
_HEAD = f"{_THING}?(target|tgt|dst|dest|destination|to|receiver|recipient|alter|term|head|end)"
_ENDS = (  # the plainest first: a file may have `source` and `start` both
    ("source", "target"),
    ("from", "to"),
    (_TAIL, f"{_HEAD}{_THING}{{0,2}}"),
    (f"{_THING}(1|a)", f"{_THING}(2|b)"),
    ("u", "v"),
)
AMOUNT = re.compile("weight|length|distance|dist|cost|time|value|count|trips|demand|amount|flow")
_TITLE_HINT = "if it is a title, start it with '# '"
_SETTLE = "--source-column and --target-column"


def _word(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def _named_ends(row: list[str]) -> list[int] | None:
    words = [_word(cell) for cell in row]
    for patterns in _ENDS:
        found = [[i for i, w in enumerate(words) if re.fullmatch(p, w)] for p in patterns]
        if all(found):
            return [columns[0] for columns in found]
    return None


def _position(header: list[str], column: str) -> int | None:
    for same in (str, str.casefold):
        if same(column) in (cells := list(map(same, header))):
            return cells.index(same(column))
    return None


def named_header(table: Table, request: Request) -> int | None:
    """The row that names the ends, in words that we know or that the caller gave."""
    given = [c for c in (request.source_column, request.target_column) if c and not c.isdecimal()]
    for i, row in enumerate(table.rows[:LONGEST_TITLE]):
        if given:
            if all(_position(row, column) is not None for column in given):
                return i
        elif (ends := _named_ends(row)) and len(row) >= len(
            table.rows[min(i + 1, len(table.rows) - 1)]
        ) - 1:
            words = {row[end] for end in ends}
            others = (other for j, other in enumerate(table.rows) if j != i and other != row)
            # `u,v` and `start,end` are also edges that people write.
            if _word(row[ends[0]]) in ("source", "from") or all(map(words.isdisjoint, others)):
                return i
    if given:
        raise FileError(
            f"no header has the column {' and '.join(map(repr, given))}; "
            f"line {table.lines[0]} has: {', '.join(map(repr, table.rows[0]))}"
        )
    return None


def _numeric_columns(rows: list[list[str]], width: int) -> list[bool]:
    rows = [row for row in rows[:1000] if len(row) == width]
    return [bool(rows) and all(is_number(row[i]) for row in rows) for i in range(width)]


def _unnamed_header(table: Table, request: Request) -> int | None:
    """A header in other words shows by text above a column of numbers."""
    rows = table.rows
    width = Counter(map(len, rows[:1000])).most_common(1)[0][0]
    fitting = (i for i, row in enumerate(rows) if len(row) == width and sum(map(bool, row)) > 1)
    first = next(fitting, 0)
    row, body = rows[first], rows[first + 1 :]
    numeric = _numeric_columns(body, len(row))
    if not body or any(map(is_number, row)) or (sum(numeric) < 3 and _recurs(row[:2], body)):
        return None
    if any(cell and is_numeric for cell, is_numeric in zip(row, numeric, strict=True)):
        return first
    if request.weight is not None and _position(row, request.weight) is not None:
        return first
    names = [name for other in body for name in other[:2]]
    unsettled = request.source_column is None and request.target_column is None
    if unsettled and len(set(names)) < len(names) and min(map(len, row[:2])) > 1 and len(row) > 1:
        raise FileError(
            f"line {table.lines[first]}: {row[0]!r} and {row[1]!r} appear nowhere else, so this "
            f"may be a header or an edge; give {_SETTLE} those names for a header, "
            "or 1 and 2 if not"
        )
    return None


def _recurs(names: list[str], rows: list[list[str]]) -> bool:
    return not all(map((set(names) - {""}).isdisjoint, rows))


def _ends(header: list[str] | None, body: list[list[str]], request: Request) -> list[int] | None:
    if header is None:
        return [0, 1]
    if named := _named_ends(header):
        return named
    weight = None if request.weight is None else _position(header, request.weight)
    rest = [i for i, x in enumerate(header) if x and i != weight and not AMOUNT.fullmatch(_word(x))]
    numeric = _numeric_columns(body, len(header))
    choices = (rest, [i for i in rest if not numeric[i]])
    return next((columns for columns in choices if len(columns) == 2), None)


def _column(column: str, header: list[str] | None, width: int) -> int:
    position = None if header is None else _position(header, column)
    if position is None and column.isdecimal() and 1 <= int(column) <= width:
        position = int(column) - 1
    if position is None:
        raise FileError(f"there is no column {column!r}; the rows have {width} cells")
    return position


def read(table: Table, request: Request, at: int | None) -> tuple[Records, Request]:
    """`at` is the named header, if any. In the request returned, the weight has a name."""
    at = _unnamed_header(table, request) if at is None else at
    header, start = (None, 0) if at is None else (table.rows[at], at + 1)
    body, lines = table.rows[start:], table.lines[start:]
    if not body:
        raise FileError(f"line {table.lines[-1]}: there is a header but no edge")
    if header and len(body[0]) == len(header) + 1 and _are_numbered(body):
        header = ["", *header]  # R writes row numbers without a heading
    width = len(header) if header else Counter(map(len, body)).most_common(1)[0][0]
    while header and width > 2 and not header[width - 1]:
        width -= 1
    _check_rows(body, lines, header, max(width, 2))

    ends = _ends(header, body, request)
    given = [request.source_column, request.target_column]
    chosen = [None if column is None else _column(column, header, width) for column in given]
    if None in chosen and ends is None:
        raise FileError(
            f"line {table.lines[start - 1]}: which of {header} are the ends? Give {_SETTLE}"
        )
    spare = [end for end in ends or [] if end not in chosen]
    tail = spare[0] if chosen[0] is None else chosen[0]
    head = spare[-1] if chosen[1] is None else chosen[1]
    if tail == head:
        raise FileError(f"{_SETTLE} name the same column")

    records = Records(
        [row[tail] for row in body],
        [row[head] for row in body],
        lines=lines,
        decimal_comma=table.decimal_comma,
    )
    _check_names(records)
    names = _column_names(header, width, {tail, head})
    records.columns = {name: [row[i] for row in body] for i, name in names.items()}
    if request.weight is not None and request.weight.isdecimal():
        request = request._replace(weight=names.get(_column(request.weight, header, width), "?"))
    _read_types(records)
    if at:
        title = [name for row in table.rows[:at] if len(row) == width for name in row[:width]]
        if _recurs(title, [records.tails, records.heads]) and not _named_ends(table.rows[0]):
            records.warnings.append(
                f"rows above the header on line {table.lines[at]} were not read"
            )
    records.notes.append("no header" if at is None else f"header on line {table.lines[at]}")
    return records, request


def _are_numbered(body: list[list[str]]) -> bool:
    return len(body) > 2 and all(row[0] == str(i) and row[-1] for i, row in enumerate(body, 1))


def _check_rows(
    body: list[list[str]], lines: list[int], header: list[str] | None, width: int
) -> None:
    for line, row in zip(lines, body, strict=True):
        if len(row) != width and (len(row) < width or any(row[width:])):
            cause = "the file may be cut off" if line == lines[-1] else "the row is ragged"
            if len(row) > width:
                cause = "put a cell that holds the delimiter in quotes, or name the column"
            if line == lines[0] and header is None:
                cause = _TITLE_HINT
            raise FileError(f"line {line}: {len(row)} cell(s) where {width} are expected; {cause}")
        if row == header:
            raise FileError(f"line {line}: the header is repeated")


def _check_names(records: Records) -> None:
    for names, end in ((records.tails, "source"), (records.heads, "target")):
        for i, name in enumerate(names):
            if not name:
                hint = "" if i else f"; {_TITLE_HINT}"
                raise FileError(f"{records.where(i)}: the {end} name is empty{hint}")


def _column_names(header: list[str] | None, width: int, ends: set[int]) -> dict[int, str]:
    """Without a header, the first other column is called `weight`."""
    names: dict[int, str] = {}
    for i in range(width):
        if i not in ends:
            name = header[i] if header else "" if names else "weight"
            names[i] = name if name and name not in names.values() else f"column {i + 1}"
    return names


def _read_types(records: Records) -> None:
    """Gephi's column `Type` says of each edge whether it is directed."""
    for name, cells in records.columns.items():
        if name.casefold() == "type":
            kinds = [cell.casefold() for cell in cells]
            if set(kinds) <= {"directed", "undirected"}:
                records.arcs = [kind == "directed" for kind in kinds]
