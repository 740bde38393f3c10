"""Names from the command line, and lines for standard error."""

from __future__ import annotations

import csv
import shlex
import sys
from typing import Any

from ..adapters.host import Host
from ..adapters.labels import label_text

_FLAGS = {  # where the flag is not the keyword with dashes
    "k": "sample", "n_jobs": "jobs", "amount": "demand-column", "penalty": "turn-penalty",
    "closed": "close", "closed_edges": "close-edge", "through_edges": "through-edge",
}  # fmt: skip


def as_flag(keyword: str, value: Any, function: str) -> str:
    """Spell one of the library's options as it is typed in the command."""
    name = _FLAGS.get(keyword, keyword.replace("_", "-"))
    if keyword == "by" and function == "read_demand":
        name = "demand-by"
    if value is False:
        return "--undirected" if keyword == "directed" else f"--no-{name}"
    return f"--{name}" if value is None or value is True else f"--{name} {shlex.quote(str(value))}"


def tell(message: str) -> None:
    print(label_text(message, printable=True), file=sys.stderr)


def vertices(words: list[str], host: Host) -> list[Any]:
    """A word that is no name itself may be a list with commas."""
    names: list[str] = []
    for word in words:
        names += (
            [word] if word in host.vertices else next(csv.reader([word], skipinitialspace=True))
        )
    return [name for name in names if name]


def edges(named: list[list[str]], host: Host, match: str | None = None) -> list[Any]:
    """U V stands for all the parallel edges between them; a single word is an id."""
    labels, chosen = host.edge_labels(host.directed), list[Any]()
    for words in named:
        found = labels.between(*words) if len(words) == 2 else []
        if len(found) > 1 and match == "all":
            raise ValueError(
                f"{len(found)} edges join {words}; for --match all, merge parallel edges"
            )
        chosen += [labels.names[i] for i in found] or [
            words[0] if len(words) == 1 else tuple(words)
        ]
    return chosen
