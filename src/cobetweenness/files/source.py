"""A file's bytes and text: compression, encodings and line endings."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from .._utils.messages import option
from ..engine.memory import format_size
from . import limits
from .errors import FileError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_COMPRESSIONS: dict[str, tuple[bytes, Any]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_UNPACK_ERRORS = (
    EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError, ValueError,
)  # fmt: skip
_MAX_WRAPPINGS = 3
_START_BYTES = 200_000


class Source:
    """The unpacked content of a path, or of standard input for "-"."""

    def __init__(self, path: Any, encoding: str | None = None) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"path must be a path, or '-' for standard input, not {path!r}")
        self.path = path
        self.name = os.path.basename(os.fspath(path)).lower()
        self.notes: list[str] = []  # for the command's summary line
        self.warnings: list[str] = []
        self.members: list[str] = []  # of a zip archive that is a document, such as a workbook
        self._encoding = encoding
        if path == "-":
            self.data = _read_up_to(sys.stdin.buffer, limits.MAX_BYTES)
        else:
            with open(path, "rb") as file:
                limits.check(os.fstat(file.fileno()).st_size, limits.MAX_BYTES, "bytes")
                self.data = _read_up_to(file, limits.MAX_BYTES)
        packed, room = self.data, limits.unpacked_bytes(len(self.data))
        for _ in range(_MAX_WRAPPINGS):
            self._unpack(room)
        self.is_as_on_disk = self.data is packed and os.path.isfile(path)

    @classmethod
    def beside(cls, path: Any, encoding: str | None) -> Source:
        """Open a file that goes with a network. `encoding` applies only if it is not Unicode."""
        source = cls(path)
        if encoding is not None and _marked_encoding(source.data) is None:
            try:
                source.data.decode()
            except UnicodeDecodeError:
                source._encoding = encoding
        return source

    @property
    def suffix(self) -> str:
        return os.path.splitext(re.sub(r"\.(gz|bz2|xz|zip)$", "", self.name))[1]

    def _unpack(self, room: int) -> None:
        kind = "zip archive or .xlsx workbook"
        try:
            if self.data.startswith(b"PK\x03\x04"):
                self._unzip(room)
                return
            for kind, (signature, opener) in _COMPRESSIONS.items():  # noqa: B007
                if re.match(signature, self.data):
                    self.data = _read_up_to(opener(io.BytesIO(self.data)), room)
                    return
        except FileError:
            raise
        except _UNPACK_ERRORS as error:
            what = f"{kind} data" if kind in _COMPRESSIONS else kind
            raise FileError(f"the {what} is cut off or damaged ({error})") from None

    def _unzip(self, room: int) -> None:
        with zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            names = [x for x in archive.namelist() if not re.search(r"/$|^__MACOSX/", x)]
            content = [x for x in names if not re.match(r"(?i)(.*/)?(readme|licen[cs]e)", x)]
            if len(content) == 1 and not content[0].startswith("xl/"):
                self.name = content[0].lower()
                self.data = _read_up_to(archive.open(content[0]), room)
            else:
                limits.check(sum(x.file_size for x in archive.infolist()), room, "unpacked bytes")
                self.members = names

    @cached_property
    def start(self) -> str:
        """The beginning of the text, for recognizing the format. Bad bytes raise no error."""
        encoding = self._encoding or _marked_encoding(self.data) or "utf-8"
        try:
            return _plain_lines(self.data[:_START_BYTES].decode(encoding, "replace"))
        except UnicodeError:
            return ""

    @cached_property
    def text(self) -> str:
        """The decoded text, with plain newlines and spaces, and with composed accents."""
        breaks = max(self.data.count(b"\n"), self.data.count(b"\r"))
        limits.check(breaks, limits.MAX_LINES, "lines")
        text = _plain_lines(self._decode())
        if "\0" in text:
            line = line_at(text, text.index("\0"))
            raise FileError(
                f"line {line}: a NUL byte, so this is not a text file, or it is damaged"
            )
        return plain(text)

    def _decode(self) -> str:
        """Decode as the caller or a byte-order mark says; else as UTF-8, declared or Windows-1252.

        An XML declaration ranks low, since it is often left as it was when a file is saved again.
        """
        known = self._encoding or _marked_encoding(self.data)
        declared = None if known else _declared_encoding(self.data)
        encoding = known or "utf-8"
        try:
            return self.data.decode(encoding)
        except UnicodeDecodeError as error:
            before = self.data[: error.start]
        except UnicodeError:
            before = b""
        is_cut_off = len(before) == len(self.data) - 1 and self.data[-1] in range(0xC2, 0xC6)
        if declared or (not known and before.isascii() and not is_cut_off):
            try:
                text = self.data.decode(declared or "cp1252")
            except (LookupError, ValueError):
                pass
            else:
                if not declared:
                    self._warn_if_garbled(text)
                guessed = f"Windows-1252 (a guess: see {option('encoding')})"
                self.notes.append(f"encoding {declared or guessed}")
                return text
        line = before.decode(encoding, "replace").count("\n") + 1
        raise FileError(
            f"line {line}: the text is cut off, or mixes encodings, or is not {encoding}; "
            f"name its encoding with {option('encoding')}, or save it as UTF-8"
        )

    def _warn_if_garbled(self, text: str) -> None:
        """Warn of runs of accents and symbols, which other encodings give in Windows-1252."""
        odd = re.search("[^\0-\x7f]{3}|[ÂÃ\xa1-\xa9][\xa1-\xbf]", text)
        if odd:
            self.warnings.append(
                f"line {line_at(text, odd.start())}: the text is not UTF-8, and {odd[0]!r} "
                f"suggests that it is not Windows-1252 either; name it with {option('encoding')}"
            )

    def lines(self, comments: str = "") -> Iterator[tuple[int, str]]:
        """The numbered, trimmed lines, without blank ones and those that start a comment."""
        for number, line in enumerate(self.text.split("\n"), 1):
            line = line.strip()
            if line and line[0] not in comments:
                yield number, line


def _read_up_to(file: Any, limit: int) -> bytes:
    content = io.BytesIO()
    while piece := file.read(1 << 22):
        content.write(piece)
        if content.tell() > limit:
            raise FileError(f"the content is larger than the limit of {format_size(limit)}")
    return content.getvalue()


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, reveal."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 10 * min(even, odd) and max(even, odd) > len(data[:400]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    found = re.match(rb"""(?i)\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data[:400])
    return found[1].decode() if found else None


def _plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a").lstrip("\ufeff")


def plain(text: str) -> str:
    """Compose accents and replace no-break spaces, so that text that looks equal is equal."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
