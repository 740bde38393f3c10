"""Fonts for names in any script."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.text import Text

from .._utils.messages import warn

MISSING_GLYPH = r"Glyph \d+ .* missing from|Matplotlib currently does not support"


@contextmanager
def covering(ax: Any, texts: Iterable[str]) -> Iterator[None]:
    """The axes' text falls back on installed fonts that have the letters of these."""
    families = list(matplotlib.rcParams["font.family"])
    missing = {ord(x) for text in texts for x in text if not x.isascii() and x.isprintable()}
    for family in families if missing else ():
        missing -= _letters(font_manager.findfont(font_manager.FontProperties(family=[family])))
    for font in font_manager.fontManager.ttflist:
        if not missing:
            break
        is_plain = font.style == "normal" and font.weight in (400, "normal", "regular")
        if is_plain and not font.name.replace(" ", "").startswith(("LastResort", "cm")):
            has = missing & _letters(font.fname)
            if has:
                families.append(font.name)
                missing -= has
    if missing:
        warn(
            f"no font that matplotlib knows has {chr(min(missing))!r}, so some names show as "
            "boxes. Install one, such as a Noto font, and delete matplotlib's cache of fonts in "
            f"{matplotlib.get_cachedir()}; or make a page, which uses the browser's fonts"
        )
    if families != matplotlib.rcParams["font.family"]:
        for text in ax.findobj(Text):  # such as the title, which is made with the axes
            text.set_fontfamily(families)
    with matplotlib.rc_context({"font.family": families}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", MISSING_GLYPH)
        yield


def _letters(path: str) -> set[int]:
    with suppress(OSError, RuntimeError):  # it was removed since, or cannot be read
        return set(font_manager.get_font(path).get_charmap())
    return set()
