"""Files that are replaced whole or not at all."""

from __future__ import annotations

import glob
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO

# For each draft that builds on the file it replaces: that file's version, and how to fill it again.
_BASED_ON: dict[Path, tuple[object, Callable[[], None]]] = {}


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield an empty file to write, which replaces `path` if the block raises no error."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise OSError(f"cannot write {path}: it is not a regular file")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(f"cannot write {path}: it is read-only")
    prefix = f".{target.name[:50]}."
    try:
        _clear_abandoned(target.parent, prefix)
        draft, holder = _new_draft(target.parent, prefix)
    except OSError as error:
        raise type(error)(f"cannot write {path}: {error.strerror}") from None
    try:
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        with _one_at_a_time(target.parent) if draft in _BASED_ON else nullcontext():
            if draft in _BASED_ON and _BASED_ON[draft][0] != _version(target):
                _BASED_ON[draft][1]()
            os.fsync(holder.fileno())
            if sys.platform == "win32":  # an open file cannot be renamed there
                holder.close()
            draft.replace(target)
    finally:
        _BASED_ON.pop(draft, None)
        holder.close()
        draft.unlink(missing_ok=True)


def fill_from(target: Path, draft: Path, fill: Callable[[], None]) -> None:
    """Call `fill`, which writes a draft of `replacing` that keeps some of what `target` holds.

    If another process changes `target` before the draft takes its place, `fill` is called again.
    """
    _BASED_ON[draft] = _version(target), fill
    fill()


def _version(path: Path) -> object:
    """A value that changes whenever the file is written or replaced."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@contextmanager
def _one_at_a_time(folder: Path) -> Iterator[None]:
    """Wait until no other process is in this block for the folder, where the system has locks."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def _new_draft(folder: Path, prefix: str) -> tuple[Path, IO[bytes]]:
    """Create a draft, open and locked. The system frees the lock if the process dies."""
    while True:
        draft = folder / f"{prefix}{os.urandom(4).hex()}.partial"
        holder = draft.open("xb")
        try:
            _lock(holder)
            if draft.exists():  # another process may have deleted it just before the lock
                return draft, holder
        except BlockingIOError:  # another process is about to delete it
            pass
        except OSError:  # no locks on this file system, so no process deletes drafts there
            return draft, holder
        holder.close()


def _clear_abandoned(folder: Path, prefix: str) -> None:
    for draft in folder.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.partial"):
        with suppress(OSError):
            if sys.platform == "win32":  # this fails while any process has the file open
                draft.unlink()
                continue
            with draft.open("rb+") as file:
                _lock(file)
                draft.unlink()


def _lock(file: IO[bytes]) -> None:
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
