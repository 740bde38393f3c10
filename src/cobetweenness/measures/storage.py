"""Where a matrix is written: new memory, the caller's array, or a .npy file."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import numpy as np

from ..engine import memory
from ..engine.inputs import Matrix
from ..engine.slices import row_blocks


def float_type(dtype: Any) -> np.dtype[Any]:
    try:
        chosen: np.dtype[Any] = np.dtype(dtype)
        if chosen.char in "df" and chosen.isnative:
            return chosen
    except TypeError:
        pass
    raise TypeError(f"dtype must be float64 or float32, not {dtype!r}")


@dataclass
class Storage:
    """Holds the only reference to the matrix: Windows cannot rename a file that is mapped."""

    matrix: Matrix


def zeros(
    out: Any, size: int, dtype: Any, inputs: Sequence[Any]
) -> AbstractContextManager[Storage]:
    """A C-contiguous square of zeros to fill. `out` may share no memory with the inputs."""
    dtype = float_type(dtype)
    if out is None:
        return nullcontext(Storage(memory.new_matrix(size, dtype)))
    if isinstance(out, np.ndarray):
        _check_array(out, size, dtype, inputs)
        return _cleared(out if out.flags.c_contiguous else out.T)
    if isinstance(out, str | os.PathLike):
        return _file(Path(out), size, dtype)
    raise TypeError(f"out must be a NumPy array or a .npy path, not {type(out).__name__}")


def _check_array(out: Matrix, size: int, dtype: Any, inputs: Sequence[Any]) -> None:
    if out.shape != (size, size):
        raise ValueError(f"out must have shape ({size}, {size}), not {out.shape}")
    if out.dtype not in (dtype, np.float32):
        raise TypeError(f"out must hold float64 or float32 and agree with dtype, not {out.dtype}")
    if type(out) not in (np.ndarray, np.memmap):
        raise TypeError(f"out must be a plain array or a memory map, not {type(out).__name__}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    if not (out.flags.forc and out.flags.aligned):
        raise ValueError("out must be contiguous and aligned")
    if any(isinstance(x, np.ndarray) and np.may_share_memory(out, x) for x in inputs):
        raise ValueError("out shares memory with the graph, the weights or the demand")


@contextmanager
def _cleared(out: Matrix) -> Iterator[Storage]:
    for some in row_blocks(*out.shape):
        out[some] = 0
    yield Storage(out)
    if isinstance(out, np.memmap):
        out.flush()


@contextmanager
def _file(path: Path, size: int, dtype: Any) -> Iterator[Storage]:
    from .._utils.atomic import replacing

    if path.suffix != ".npy":
        raise ValueError(f"a path for out must end in .npy: {path}")
    with replacing(path) as draft:
        needed, free = size * size * dtype.itemsize, shutil.disk_usage(draft.parent).free
        if needed > free:
            raise OSError(
                errno.ENOSPC,
                f"{path} needs {memory.format_size(needed)}, but only "
                f"{memory.format_size(free)} of disk space is free",
            )
        storage = Storage(np.lib.format.open_memmap(draft, "w+", dtype, (size, size)))
        if hasattr(os, "posix_fallocate"):
            # Writing to a mapped hole on a full disk would kill the process.
            with draft.open("rb+") as file:
                os.posix_fallocate(file.fileno(), 0, draft.stat().st_size)
        yield storage
        cast("np.memmap[Any, Any]", storage.matrix).flush()
        del storage.matrix
    storage.matrix = np.load(path, mmap_mode="r+")
