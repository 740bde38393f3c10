"""What the columns of an edge table mean, in a file or in a data frame.

The rules see the header and a sample of the rows, all as text.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

SAMPLE_ROWS = 1000
FORWARD, BOTH_WAYS, BACKWARD = 1, 0, -1

Rows = Sequence[Sequence[str]]

_THING = "(node|vertex|actor|person|user|name|id|zone|taz|station|stop)"
_TAIL = "source|src|from|origin|orig|sender|ego|init|tail"
_HEAD = "target|tgt|dst|dest|destination|to|receiver|recipient|alter|term|head"
_PLAIN_ENDS = (  # the plainest first
    ("source", "target"),
    ("from", "to"),
    (f"{_THING}?({_TAIL}){_THING}{{0,2}}", f"{_THING}?({_HEAD}){_THING}{{0,2}}"),
    (f"(start|o){_THING}{{1,2}}|{_THING}start", f"(end|d){_THING}{{1,2}}|{_THING}end"),
    ("quelle|von|origen|fuente|origem|sorgente|bron", "ziel|nach|destino|destinazione|doel"),
    ("source", "cible"),
    ("u", "v"),
)
_AMOUNT = re.compile(
    "weight|length|distance|dist|cost|time|value|count|trips|demand|amount|flow|volume|score|"
    "strength|minutes|km"
)
_DIRECTION_WORDS = {
    FORWARD: "directed dirigido dirigida dirige dirigee oriente orientee gerichtet diretto "
    "orientato direcionado direcionada gericht skierowana orientovana ориентированное "
    "ориентированныи направленное 有向 有向的 有向性",
    BOTH_WAYS: "undirected mutual nodirigido nodirigida nondirige nondirigee nonoriente "
    "nonorientee ungerichtet nondiretto nonorientato naodirecionado naodirecionada naodirigido "
    "naodirigida ongericht nieskierowana neorientovana неориентированное неориентированныи "
    "ненаправленное 无向 无向的 無向 無向性",
}
_KINDS = {word: way for way, words in _DIRECTION_WORDS.items() for word in words.split()}
_TYPE_COLUMNS = {"type", "typ", "tipo", "тип", "类型", "タイフ"}
_GEPHI_HEADER = ["source", "target", "type", "id"]
_ARROWS = {"->": FORWARD, "-->": FORWARD, "→": FORWARD, "<-": BACKWARD, "←": BACKWARD}
_ARROWS |= {"--": BOTH_WAYS, "<->": BOTH_WAYS, "↔": BOTH_WAYS}
_TRUTHS = {"true": FORWARD, "1": FORWARD, "yes": FORWARD, "t": FORWARD}
_TRUTHS |= {"false": BOTH_WAYS, "0": BOTH_WAYS, "no": BOTH_WAYS, "f": BOTH_WAYS}
_FLAGS = {"1": FORWARD, "0": BOTH_WAYS, "2": BOTH_WAYS, "-1": BACKWARD}
_FLAG_DOUBT = (
    "dir_flag -1 was taken as one-way against the order of the ends, but in GMNS it may only "
    "describe the geometry; a column `directed` settles that"
)


class Ends(NamedTuple):
    tail: int
    head: int
    rival: tuple[int, int] | None = None  # other columns that may be the ends


class Direction(NamedTuple):
    """A column that says which way each edge leads."""

    column: int
    words: dict[str, int]
    doubt: str = ""  # about the edges that lead backward

    def of(self, cell: str) -> int | None:
        return self.words.get(cell.removesuffix(".0"), self.words.get(word(cell) or cell))


def word(cell: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", cell.casefold()))


def is_amount(name: str) -> bool:
    return _AMOUNT.fullmatch(word(name)) is not None


def named_ends(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say that they are the ends, the likeliest first."""
    words = [word(cell) for cell in header]
    pairs = []
    for patterns in _PLAIN_ENDS:
        tails, heads = ([i for i, w in enumerate(words) if re.fullmatch(p, w)] for p in patterns)
        if tails and heads:
            pairs.append((tails[0], heads[0]))
    pairs += _twins(words)
    if "start" in words and "end" in words:  # as often times as places
        pairs.append((words.index("start"), words.index("end")))
    return list(dict.fromkeys(pairs))


def _twins(words: list[str]) -> list[tuple[int, int]]:
    """Such as gene1 and gene2, or personA and personB; but not E1 and E2 beside E3."""
    places = {w: i for i, w in reversed(list(enumerate(words)))}
    return [
        (i, places[w[:-1] + second])
        for i, w in enumerate(words)
        for first, second, third in ("123", "abc")
        if w.endswith(first)
        and re.fullmatch(r"\D{3,}|\D+(?=1).", w)
        and not _AMOUNT.fullmatch(w[:-1])
        and w[:-1] not in ("x", "y", "lat", "lon", "lng", "year", "date")
        and w[:-1] + second in places
        and (w[:-1] + third not in places or w == "v1")
    ]


def find_ends(
    header: Sequence[str] | None, rows: Rows, numeric: Sequence[bool], amount: int | None = None
) -> Ends | None:
    """The first of these that holds; None if nothing does.

    1. The header names them.
    2. Without a header they are the first two, or stand around an arrow.
    3. Just two columns are left when the amounts and unnamed columns are set aside.
    4. Just two of those hold text.
    """
    named = [] if header is None else named_ends(header)
    if named:
        pair = named[0]
    elif header is None:
        pair = (0, 2) if has_arrows(rows) else (0, 1)
    else:
        rest = [i for i, x in enumerate(header) if x and i != amount and not is_amount(x)]
        texts = [i for i in rest if not numeric[i]]
        if len(rest) != 2 and len(texts) != 2:
            return None
        first, second = rest if len(rest) == 2 else texts
        pair = first, second
        named = [(rest[0], rest[1])]
    return Ends(*pair, _rival(pair, named, rows, numeric, header))


def _rival(
    pair: tuple[int, int],
    named: list[tuple[int, int]],
    rows: Rows,
    numeric: Sequence[bool],
    header: Sequence[str] | None,
) -> tuple[int, int] | None:
    """The ends of most networks share names. Doubt a pair that does not, if another does."""
    values = [{row[i] for row in rows} - {""} for i in range(min(len(numeric), 40))]

    def is_linked(i: int, j: int) -> bool:
        if max(i, j) >= len(values) or all(row[i] == row[j] for row in rows):
            return False
        return 5 * len(values[i] & values[j]) >= max(len(values[i]), len(values[j]), 1)

    others = [other for other in named if other != pair]
    if header and word(header[pair[0]]) == "from" and numeric[pair[0]]:  # they may be years
        for i, j in others:
            if is_linked(i, j) and len(values[i]) != len({row[pair[0]] for row in rows}):
                return i, j
    if not {row[pair[0]] for row in rows}.isdisjoint(row[pair[1]] for row in rows):
        return None
    texts = [i for i in range(len(values)) if not numeric[i] and len(values[i]) > 1]
    others += [both for both in combinations(texts, 2) if header is None or set(both) & set(pair)]
    return next((both for both in others if is_linked(*both)), None)


def has_arrows(rows: Rows) -> bool:
    return all(len(row) > 2 and row[1] in _ARROWS for row in rows)


def find_direction(header: Sequence[str] | None, rows: Rows, ends: Ends) -> Direction | None:
    """Arrows; Gephi's Type, in its languages; or GMNS's `directed`, or else its `dir_flag`."""
    if header is None and has_arrows(rows):
        return Direction(1, _ARROWS)
    for i, name in enumerate(map(word, header or [])):
        if i in ends[:2]:
            continue
        cells = {row[i] for row in rows} - {""}
        known = [word(cell) in _KINDS for cell in cells]
        if cells and (any(known) if name in _TYPE_COLUMNS else all(known) and cells != {"mutual"}):
            return Direction(i, _KINDS)
        if cells and i == 2 and list(map(word, header or []))[:4] == _GEPHI_HEADER:
            return Direction(i, _KINDS)  # in a language that we do not know
        if name == "directed" and cells:
            return Direction(i, _TRUTHS | _KINDS)
    for i, name in enumerate(map(word, header or [])):
        if name == "dirflag" and any(row[i] for row in rows):
            return Direction(i, _FLAGS, _FLAG_DOUBT)
    return None


def is_from_osmnx(header: Sequence[str] | None, ends: Ends) -> bool:
    """OSMnx lists a two-way street once each way, so its tables are directed."""
    if header is None or (header[ends.tail], header[ends.head]) != ("u", "v"):
        return False
    return "oneway" in header or {"key", "osmid"} <= set(header)
