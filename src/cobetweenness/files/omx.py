"""Open Matrix files: HDF5, with square matrices in /data and the zones' names in /lookup."""

from __future__ import annotations

import io
import re
from typing import Any

import numpy as np

from .._utils import checks
from .._utils.messages import option
from .._utils.series import text_of
from ..adapters.zones import Trips
from ..engine.slices import row_blocks
from ..tables.column_names import find_name
from . import limits
from .errors import FileError
from .source import Source

_TRIPS = re.compile("(?i)(total.?)?(trips|demand)")
_SKIM = re.compile("(?i).*(time|dist|cost|toll|skim).*")


def recognizes(source: Source) -> bool:
    return source.data.startswith(b"\x89HDF")


def read(source: Source, amount: str | None) -> tuple[Trips, str, list[str]]:
    """The trips, the name of their matrix, and any warnings."""
    h5py = checks.optional("h5py", "omx")
    try:
        with h5py.File(io.BytesIO(source.data)) as file:
            matrices = _datasets(h5py, file, "data", 2)
            if not matrices:
                raise FileError("it is HDF5, but has no matrix in /data as OMX files do")
            name = _choose(list(matrices), amount)
            matrix, warnings = matrices[name], list[str]()
            if amount is None and _SKIM.fullmatch(name):
                warnings.append(
                    f"its matrix {name!r} is taken as trips; {option('amount')} confirms that"
                )
            if len(set(matrix.shape)) > 1 or matrix.dtype.kind not in "fiub":
                raise FileError(f"its matrix {name!r} is not a square of numbers")
            limits.check(matrix.size, 10 * limits.MAX_CELLS, "cells")
            mapping, zones = _zones(_datasets(h5py, file, "lookup", 1), len(matrix), warnings)
            rows, columns, values = _entries(matrix, warnings)
    except (OSError, KeyError, RuntimeError) as error:
        raise FileError(f"the OMX file is cut off or damaged ({error})") from None

    def where(i: int) -> str:
        return f"the cell from {zones[rows[i]]!r} to {zones[columns[i]]!r}"

    for i in (~((values > 0) & (values < np.inf))).nonzero()[0][:1].tolist():
        raise FileError(f"{where(i)} is {values[i]:g}; it must be a finite number, zero or more")
    heading = "node" if "node" in mapping.lower() else "zone"
    return Trips(zones, rows, columns, values, [heading], where), name, warnings


def _datasets(h5py: Any, file: Any, group: str, ndim: int) -> dict[str, Any]:
    """A group's datasets by name, without those for which HDF5 points to other files."""

    def own(parent: Any, name: str) -> Any:
        return parent[name] if isinstance(parent.get(name, getlink=True), h5py.HardLink) else None

    folder = own(file, group)
    found = {name: own(folder, name) for name in folder} if isinstance(folder, h5py.Group) else {}
    return {
        name: x
        for name, x in found.items()
        if isinstance(x, h5py.Dataset) and x.ndim == ndim and not (x.external or x.is_virtual)
    }


def _choose(names: list[str], amount: str | None) -> str:
    if amount is None:
        likely = [name for name in names if _TRIPS.fullmatch(name)] if len(names) > 1 else names
        if len(likely) != 1:
            listed = ", ".join(map(repr, names[:50]))
            raise FileError(
                f"which of its matrices {listed} holds the trips? Give {option('amount')}"
            )
        return likely[0]
    position = find_name(names, amount)
    if position is None:
        raise FileError(f"there is no matrix {amount!r}; there are: {', '.join(map(repr, names))}")
    return names[position]


def _zones(lookups: dict[str, Any], size: int, warnings: list[str]) -> tuple[str, list[str]]:
    """The zone mapping's name and values. A mapping with repeats holds districts, not zones."""
    fitting = {}
    for name, lookup in lookups.items():
        values = lookup[:].tolist() if len(lookup) == size else []
        zones = [x.decode(errors="replace") if isinstance(x, bytes) else text_of(x) for x in values]
        if len(set(zones)) == size:
            fitting[name] = zones
    if not fitting:
        warnings.append(f"it has no mapping of its {size:,} zones, so they are numbered from 1")
        return "", [str(i + 1) for i in range(size)]
    likely = [name for name in fitting if re.search("(?i)zon|taz", name)] or list(fitting)
    if any(fitting[name] != fitting[likely[0]] for name in likely):
        raise FileError(f"its mappings {likely} name the zones differently; keep one of them")
    return likely[0], fitting[likely[0]]


def _entries(matrix: Any, warnings: list[str]) -> tuple[Any, Any, Any]:
    """The rows, columns and values of the cells that are neither zero nor missing."""
    found, n_missing = [(np.empty(0, int), np.empty(0, int), np.empty(0))], 0
    for some in row_blocks(*matrix.shape):
        block = np.array(matrix[some], float)
        is_missing = np.isnan(block) | (block == matrix.attrs.get("NA", np.nan))
        n_missing += int((is_missing & (block != 0)).sum())
        i, j = ((block != 0) & ~is_missing).nonzero()
        found.append((i + some.start, j, block[i, j]))
    if n_missing:
        warnings.append(f"{n_missing:,} cells have no value, and count as no trips")
    rows, columns, values = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, values
