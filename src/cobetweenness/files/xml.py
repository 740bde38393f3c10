"""XML as a plain tree: no namespaces, no letter case in names, and no entities."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any
from xml.parsers import expat

from ..tables import numbers
from . import limits
from .errors import FileError


class Element:
    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.children: list[Element] = []
        self.text = ""

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def need(self, name: str) -> str:
        if not self.get(name):
            raise FileError(f"line {self.line}: <{self.tag}> has no {name}")
        return self.get(name)

    def each(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def anywhere(self, tag: str) -> Iterator[Element]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.anywhere(tag)


def root_tag(start: str) -> str | None:
    """The first element's name, if the text is XML."""
    if not start.lstrip().startswith("<"):
        return None
    found = re.search(
        r"<(?:[\w-]+:)?([A-Za-z][\w.-]*)[\s>/]", re.sub(r"(?s)<!--.*?(-->|$)", "", start)
    )
    return found[1].lower() if found else None


def _parser() -> Any:
    """A parser that fetches nothing, and refuses entities, which can expand without bound."""
    parser = expat.ParserCreate()

    def refuse(*declaration: object) -> None:
        raise FileError(f"line {parser.CurrentLineNumber}: XML entity declarations are refused")

    parser.EntityDeclHandler = refuse
    return parser


def parse(text: str, root: str) -> Element:
    parser, stack = _parser(), [Element("", {}, 1)]
    pieces: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber
        limits.check_nesting(len(stack), line)
        lowered = {name.lower(): value for name, value in attributes.items()}
        element = Element(tag.rpartition(":")[2].lower(), lowered, line)
        stack[-1].children.append(element)
        stack.append(element)
        pieces.append([])

    def end(tag: str) -> None:
        stack.pop().text = "".join(pieces.pop()).strip()

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda data: pieces[-1].append(data)
    try:  # the text is decoded already, whatever it declares
        parser.Parse(re.sub(r"(?i)^(\s*)<\?xml[^>]*\?>", r"\1", text), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise FileError(f"line {error.lineno}: the XML is cut off or broken: {cause}") from None
    (found,) = stack[0].children
    if found.tag != root:
        raise FileError(f"line {found.line}: it starts with <{found.tag}>, not <{root}>")
    return found


def refuse_entities(file: IO[bytes]) -> None:
    """Raise if XML meant for another parser declares entities before its first element."""

    def stop(*element: object) -> None:
        raise StopIteration

    parser = _parser()
    parser.StartElementHandler = stop
    with suppress(StopIteration, expat.ExpatError):
        parser.ParseFile(file)


def typed(text: str, kind: str) -> Any:
    """Convert text to its declared type. Text that does not fit the type is returned as it is."""
    kind, word = kind.lower(), text.strip().lower()
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(word, text)
    if kind in ("int", "integer", "long", "short", "byte", "float", "double", "bigdecimal"):
        value = numbers.typed(word)
        if isinstance(value, str):
            return text
        return float(value) if kind in ("float", "double") else value
    return text
