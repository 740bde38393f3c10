"""The progress bar of a long run."""

from __future__ import annotations

import sys
import threading
import time
from typing import Any, Self

_QUIET_SECONDS = 2.0


class Progress:
    """A bar that appears when asked for, or else after two seconds if someone can see it."""

    def __init__(self, progress: bool | None = None, unit: str = "searches") -> None:
        self.shows_progress, self._unit = progress, unit
        self._bar: Any = None
        self._owner = threading.get_ident()
        self._started = time.monotonic()
        self._expected = self._done = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def expect(self, count: int) -> None:
        """Add to (or take from) the number that the bar counts up to."""
        self._expected += count

    def remark(self, text: str) -> None:
        """Show the text before the bar, since a narrow terminal cuts off what follows the bar."""
        self.advance(0)
        if self._bar is not None:
            self._bar.set_description_str(text, refresh=False)

    def advance(self, count: int) -> None:
        self._done += count
        if self.shows_progress is None and time.monotonic() - self._started > _QUIET_SECONDS:
            self.shows_progress = _someone_is_watching()
        if not self.shows_progress or threading.get_ident() != self._owner:
            return
        if self._bar is None:
            from tqdm.auto import tqdm

            class Bar(tqdm):  # type: ignore[misc]
                monitor_interval = 0  # no thread that outlives the run

            self._bar = Bar(
                desc="co-betweenness",
                total=self._expected,
                initial=self._done,
                unit=f" {self._unit}",
                miniters=0,
            )
        self._bar.total = max(self._expected, self._done)
        self._bar.update(self._done - self._bar.n)


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
