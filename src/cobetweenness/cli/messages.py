"""Lines for standard error, and how they name an option."""

from __future__ import annotations

import shlex
import sys
from typing import Any

from ..adapters.labels import label_text

_FLAGS = {  # where the flag is not the keyword with dashes
    "k": "sample", "n_jobs": "jobs", "amount": "demand-column", "penalty": "turn-penalty",
    "closed": "close", "closed_edges": "close-edge", "through_edges": "through-edge",
    "lookup": "demand-lookup",
}  # fmt: skip


def as_flag(own: dict[str, str], keyword: str, value: Any, function: str) -> str:
    """Spell one of the library's options as it is typed in the command.

    `own` has the flags that are special to the job.
    """
    name = (_FLAGS | own).get(keyword, keyword.replace("_", "-"))
    if keyword == "by" and function == "read_demand":
        name = "demand-by"
    if value is False:
        return "--undirected" if keyword == "directed" else f"--no-{name}"
    if value is None or value is True:
        return f"--{name}"
    texts = map(str, value if isinstance(value, list) else [value])
    return " ".join(f"--{name}{'=' if x.startswith('-') else ' '}{shlex.quote(x)}" for x in texts)


def tell(message: str) -> None:
    print(label_text(message, printable=True), file=sys.stderr)
