"""Open Matrix files: HDF5, with matrices in /data and the zones' names in /lookup."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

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


class _Lookup(NamedTuple):
    name: str
    zones: list[str | None]  # None where the lookup has its value for "missing"
    is_declared: bool = False  # whether its attribute DIM ties it to the rows or the columns


def recognizes(source: Source) -> bool:
    return source.data.startswith(b"\x89HDF")


def read(source: Source, amount: str | None, lookup: str | None) -> tuple[Trips, str, list[str]]:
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
            if matrix.dtype.kind not in "fiub":
                raise FileError(f"its matrix {name!r} does not hold numbers")
            limits.check(matrix.size, 10 * limits.MAX_CELLS, "cells")
            lookups = _datasets(h5py, file, "lookup", 1)
            origins, destinations = _lookups(lookups, matrix.shape, lookup, warnings)
            rows, columns, values = _entries(matrix, warnings)
    except (OSError, KeyError, RuntimeError) as error:
        raise FileError(f"the OMX file is cut off or damaged ({error})") from None

    def where(i: int) -> str:
        return f"the cell from {origins.zones[rows[i]]!r} to {destinations.zones[columns[i]]!r}"

    for i in (~((values > 0) & (values < np.inf))).nonzero()[0][:1].tolist():
        raise FileError(f"{where(i)} is {values[i]:g}; it must be a finite number, zero or more")
    zones = [x for x in dict.fromkeys(origins.zones + destinations.zones) if x is not None]
    known: dict[str | None, int] = {zone: i for i, zone in enumerate(zones)}
    tails, heads = (
        np.array([known.get(zone, -1) for zone in side.zones], int)[cells]
        for side, cells in ((origins, rows), (destinations, columns))
    )
    is_kept = (tails >= 0) & (heads >= 0)
    if not is_kept.all():
        warnings.append(
            f"{values[~is_kept].sum():,.8g} trips are left out, since their row or column has no "
            "zone in its lookup"
        )
        rows, columns = rows[is_kept], columns[is_kept]
    heading = "node" if "node" in origins.name.lower() else "zone"
    trips = Trips(zones, tails[is_kept], heads[is_kept], values[is_kept], [heading], where)
    return trips, name, warnings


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


def _lookups(
    datasets: dict[str, Any], shape: tuple[int, int], asked: str | None, warnings: list[str]
) -> tuple[_Lookup, _Lookup]:
    """The lookups that name the rows and the columns."""
    sides = [list(_fitting(datasets, axis, size)) for axis, size in enumerate(shape)]
    if asked is not None:
        sides = _asked_for(sides, asked)
    rows, columns = map(_likeliest, sides)
    if rows and columns:
        return rows, columns
    if shape[0] != shape[1]:
        raise FileError(
            f"its matrix is not a square, and no lookup names its {'columns' if rows else 'rows'}"
        )
    if only := rows or columns:
        warnings.append(
            f"its lookup {only.name!r} is only for the {'rows' if rows else 'columns'}, but was "
            f"taken for the {'columns' if rows else 'rows'} too, which have none"
        )
    else:
        warnings.append(f"it has no mapping of its {shape[0]:,} zones, so they are numbered from 1")
        only = _Lookup("", [str(i + 1) for i in range(shape[0])])
    return only, only


def _fitting(datasets: dict[str, Any], axis: int, size: int) -> Iterator[_Lookup]:
    """The lookups that can name the rows (axis 0) or the columns. Repeats mean districts."""
    for name, dataset in datasets.items():
        declared, missing = _attribute(dataset, "DIM"), _attribute(dataset, "NA")
        declared = _text(declared) if _text(declared) in ("0", "1") else None
        if len(dataset) != size or declared not in (None, str(axis)):
            continue
        texts = map(_text, dataset[:].tolist())
        zones = [None if missing is not None and x == _text(missing) else x for x in texts]
        if len(set(zones) - {None}) == size - zones.count(None):
            yield _Lookup(name, zones, declared is not None)


def _asked_for(sides: list[list[_Lookup]], asked: str) -> list[list[_Lookup]]:
    """For each side, the lookup that an option names: one for both sides, or ROWS,COLUMNS."""
    names = list({lookup.name: None for side in sides for lookup in side})
    wanted = [asked] if asked in names else [name.strip() for name in asked.split(",", 1)]
    for name in wanted:
        if name not in names:
            listed = ", ".join(map(repr, names[:50])) or "none"
            raise FileError(f"no lookup {name!r} gives each zone its own name; these do: {listed}")
    return [
        [x for x in side if x.name == name] or [x for x in side if x.is_declared]
        for side, name in zip(sides, (wanted[0], wanted[-1]), strict=True)
    ]


def _likeliest(side: list[_Lookup]) -> _Lookup | None:
    of_zones = [x for x in side if re.search("(?i)zon|taz", x.name)]
    likely = [x for x in side if x in of_zones or x.is_declared] if of_zones else side
    if any(x.zones != likely[0].zones for x in likely):
        raise FileError(
            f"its lookups {[x.name for x in likely]} name the zones differently; choose one, as "
            f"in {option('lookup', likely[0].name)}"
        )
    return likely[0] if likely else None


def _attribute(dataset: Any, name: str) -> Any:
    """An attribute's single value, or None. Programs differ in its name's case, and its shape."""
    key = next((key for key in dataset.attrs if str(key).upper() == name), None)
    values = [] if key is None else np.ravel(dataset.attrs[key]).tolist()
    return values[0] if len(values) == 1 else None


def _text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else text_of(value)


def _missing_number(matrix: Any) -> float | None:
    """The value that the attribute NA declares as missing, rounded as the matrix's cells are."""
    try:
        missing = float(_attribute(matrix, "NA"))
    except (TypeError, ValueError):
        return None
    with np.errstate(over="ignore"):
        return float(matrix.dtype.type(missing)) if matrix.dtype.kind == "f" else missing


def _entries(matrix: Any, warnings: list[str]) -> tuple[Any, Any, Any]:
    """The rows, columns and values of the cells that are neither zero nor missing."""
    found, n_missing = [(np.empty(0, int), np.empty(0, int), np.empty(0))], 0
    missing = _missing_number(matrix)
    for some in row_blocks(*matrix.shape):
        block = np.array(matrix[some], float)
        block[np.isnan(block) if missing != missing else block == missing] = 0
        n_missing += int(np.isnan(block).sum())
        i, j = ((block != 0) & ~np.isnan(block)).nonzero()
        found.append((i + some.start, j, block[i, j]))
    if n_missing:
        warnings.append(f"{n_missing:,} cells have no value, and count as no trips")
    rows, columns, values = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, values
