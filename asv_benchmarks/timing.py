"""Timing, peak memory and tables, for the side-by-side benchmarks."""

import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any


def best_of(count: int, call: Callable[[], Any]) -> float:
    best = math.inf
    for _ in range(count):
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
        del result  # freed outside the timing
    return best


def in_turns(count: int, *calls: Callable[[], Any]) -> list[float]:
    """Each call's best time. They take turns, so that all meet the same noise."""
    rounds = [[best_of(1, call) for call in calls] for _ in range(count)]
    return [min(times) for times in zip(*rounds, strict=True)]


def in_process(setup: str, call: str, count: int = 1, **environment: str) -> list[float]:
    """What the setup prints, the call's seconds, and the peak MB of a fresh process, on Linux."""
    code = f"""
import igraph, numpy as np, cobetweenness as cb, timing
from suite import graphs
{setup}
print(timing.best_of({count}, lambda: {call}), timing.status("VmHWM"))"""
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=Path(__file__).parent, env=os.environ | environment
    )
    return [float(word) for word in output.split()]


def whole_process(program: str) -> tuple[float, float]:
    """The seconds and peak MB of a fresh Python, from its start to its end."""
    command = [sys.executable, "-c", f"{program}\nimport timing; print(timing.status('VmHWM'))"]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True, check=True)
    return time.perf_counter() - start, float(done.stdout.split()[-1])


def status(field: str) -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 / 1e6 for line in lines if line.startswith(field))


def row(*cells: Any) -> None:
    def text(cell: Any) -> str:
        if isinstance(cell, float):
            return f"{cell:,.0f}" if cell >= 100 else f"{cell:#.3g}"
        return "" if cell is None else str(cell)

    print("|", " | ".join(map(text, cells)), "|", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def mean(ratios: Iterable[float]) -> float:
    return statistics.geometric_mean(ratios)
