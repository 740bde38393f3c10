"""A file's bytes and text: limits, compression and encodings."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import sys
import unicodedata
import zlib
from contextlib import suppress
from typing import IO, Any
from xml.parsers import expat

from ..engine.memory import format_size

MOST_BYTES = 2_000_000_000
MOST_LINES = 20_000_000
MOST_CELLS = 200_000_000
MOST_VERTICES = 10_000_000
_ALWAYS_UNPACKED = 256_000_000  # bytes; a matrix of zeros packs almost as well as a bomb
_MOST_EXPANSION = 100

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class FileError(ValueError):
    """The file is broken, ambiguous or beyond a limit."""


def read_bytes(path: Any) -> bytes:
    """The content of a path, or of standard input for "-", unpacked if it is gzipped."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a path, or '-' for standard input, not {path!r}")
    if path == "-":
        data = _read_up_to(sys.stdin.buffer, MOST_BYTES)
    else:
        with open(path, "rb") as file:
            data = _read_up_to(file, MOST_BYTES)
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _read_up_to(gzip.GzipFile(fileobj=io.BytesIO(data)), unpacking_limit(len(data)))
    except (EOFError, OSError, zlib.error) as error:
        raise FileError(f"the gzip data is cut off or damaged ({error})") from None


def unpacking_limit(packed: int) -> int:
    return min(MOST_BYTES, max(_ALWAYS_UNPACKED, _MOST_EXPANSION * packed))


def _read_up_to(file: IO[bytes] | gzip.GzipFile, limit: int) -> bytes:
    content = io.BytesIO()
    while piece := file.read(1 << 22):
        content.write(piece)
        if content.tell() > limit:
            raise FileError(f"the content is larger than the limit of {format_size(limit)}")
    return content.getvalue()


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise FileError(f"{count:,} {what} are more than the limit of {limit:,}")


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 10 * min(even, odd) and max(even, odd) > len(data[:400]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(data: bytes) -> str:
    """Text with plain newlines and spaces, and composed accents.

    What is not Unicode is Windows-1252.
    """
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before, legacy = error.object[: error.start], None
        if encoding == "utf-8" and before.isascii():
            with suppress(UnicodeDecodeError):
                legacy = data.decode("cp1252")
        if legacy is None:
            line = before.decode(encoding, "replace").count("\n") + 1
            raise FileError(
                f"line {line}: the text is cut off, or mixes encodings, or is not text; "
                "save it as UTF-8"
            ) from None
        text = legacy
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise FileError(f"line {line}: a NUL byte, so this is not a text file, or it is damaged")
    check_count(text.count("\n"), MOST_LINES, "lines")
    return plain(text)


def plain(text: str) -> str:
    """Spellings that look the same become the same."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def check_xml(file: IO[bytes], whole: bool = True) -> None:
    """Refuse entity declarations, which can expand without bound, and broken XML."""
    parser = expat.ParserCreate()

    def refuse(*declaration: object) -> None:
        raise FileError(f"line {parser.CurrentLineNumber}: XML entity declarations are refused")

    def stop(*element: object) -> None:
        raise StopIteration

    parser.EntityDeclHandler = refuse
    if not whole:  # declarations come before the first element
        parser.StartElementHandler = stop
    try:
        with suppress(StopIteration):
            parser.ParseFile(file)
    except expat.ExpatError as error:
        if whole:
            cause = expat.ErrorString(error.code)
            raise FileError(f"line {error.lineno}: the XML is cut off or broken: {cause}") from None
