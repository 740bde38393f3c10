"""What the names of columns say."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

Pair = tuple[int, int]

_THING = "(node|vertex|actor|person|user|name|id|zone|taz|station|stop|bus)"
_TAIL = "source|src|from|origin|orig|sender|ego|init|tail"
_HEAD = "target|tgt|dst|dest|destination|to|receiver|recipient|alter|term|head"
_PLAIN_ENDS = (  # the plainest first
    ("source", "target"),
    ("from", "to"),
    (f"{_THING}?({_TAIL}){_THING}{{0,2}}", f"{_THING}?({_HEAD}){_THING}{{0,2}}"),
    (f"(start|o){_THING}{{1,2}}|{_THING}start", f"(end|d){_THING}{{1,2}}|{_THING}end"),
    (f"a{_THING}{{1,2}}", f"[bz]{_THING}{{1,2}}"),
    ("nodea", "nodez"),
    (
        "(id)?(quelle|von|origen|fuente|origem|sorgente|bron)",
        "(id)?(ziel|nach|destino|destinazione|doel)",
    ),
    ("source", "cible"),
    ("u", "v"),
)
_AMOUNT = re.compile(
    "weight|length|distance|dist|cost|time|value|count|trips|demand|amount|flow|volume|score|"
    "strength|minutes|km"
)
_IDS = ("linkid", "edgeid", "id", "key")  # the likeliest first


def word(cell: str) -> str:
    """A name in lower case, without accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", cell.casefold()))


def find_name(names: Sequence[str], wanted: str, *, by_number: bool = True) -> int | None:
    """The position of a name: matched exactly, then in any case, then as a number from 1."""
    for same in (str, str.casefold):
        alike = list(map(same, names))
        if same(wanted) in alike:
            return alike.index(same(wanted))
    number = whole_number(wanted) if by_number else None
    return number - 1 if number and number <= len(names) else None


def whole_number(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else None


def is_amount(name: str) -> bool:
    return _AMOUNT.fullmatch(word(name)) is not None


def is_vertex(name: str) -> bool:
    """Whether a name is a general word for a vertex, such as node or station."""
    return re.fullmatch(f"{_THING}+|[nuv]", word(name)) is not None


def find_id(header: Sequence[str]) -> int | None:
    """The position of the column whose name says that it holds the edges' ids."""
    words = list(map(word, header))
    return next((words.index(name) for name in _IDS if name in words), None)


def named_ends(header: Sequence[str]) -> list[Pair]:
    """The pairs of columns whose names say that they are the ends, the likeliest first."""
    words = [word(cell) for cell in header]
    pairs = plain_ends(header) + _twins(words)
    places = [i for i, w in enumerate(words) if re.fullmatch(".+(node|bus|vertex)(id)?", w)]
    if len(places) == 2:  # such as hv_bus and lv_bus
        pairs.append((places[0], places[1]))
    if "start" in words and "end" in words:  # as often times as places
        pairs.append((words.index("start"), words.index("end")))
    return list(dict.fromkeys(pairs))


def plain_ends(header: Sequence[str]) -> list[Pair]:
    """The pairs of columns whose names can mean little but the ends, such as from and to."""
    words = [word(cell) for cell in header]
    pairs = []
    for patterns in _PLAIN_ENDS:
        tails, heads = ([i for i, w in enumerate(words) if re.fullmatch(p, w)] for p in patterns)
        if tails and heads:
            pairs.append((tails[0], heads[0]))
    return pairs


def _twins(words: list[str]) -> list[Pair]:
    """Pairs of columns such as gene1 and gene2, or personA and personB, that have no third."""
    places = {w: i for i, w in reversed(list(enumerate(words)))}
    return [
        (i, places[w[:-1] + second])
        for i, w in enumerate(words)
        for first, second, third in ("123", "abc", "012")
        if w.endswith(first)
        and re.fullmatch(r"\D{3,}|\D+[01]", w)
        and not _AMOUNT.fullmatch(w[:-1])
        and w[:-1] not in ("x", "y", "lat", "lon", "lng", "year", "date")
        and w[:-1] + second in places
        and (w[:-1] + third not in places or w == "v1")
    ]


def numbered_families(header: Sequence[str]) -> dict[str, list[int]]:
    """Groups of columns such as friend1, friend2 and friend3, keyed by their common stem."""
    numbered: dict[str, dict[int, int]] = {}
    for i, name in enumerate(header):
        if found := re.fullmatch(r"(\D+)(\d{1,3})", word(name)):
            numbered.setdefault(found[1], {}).setdefault(int(found[2]), i)
    return {
        stem: [places[number] for number in sorted(places)]
        for stem, places in numbered.items()
        if len(places) > 1 and min(places) <= 1 and max(places) - min(places) < len(places)
    }


def are_declared(tail: str, head: str) -> bool:
    """Whether a standard makes these two headings the ends, as PSI-MITAB does for interactions."""
    return (word(tail), word(head)) == ("idsinteractora", "idsinteractorb")


def are_nodes(tail: str, head: str) -> bool:
    """Whether these two headings of a layer can mean nothing but the ids of its ends."""
    both = word(tail), word(head)
    return both in (("source", "target"), ("u", "v")) or all("node" in name for name in both)
