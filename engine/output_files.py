"""Writing a file so that it appears only when whole."""

import glob
import os
import secrets
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sundeck.engine.faults import Fault, InputError, OutputError
from sundeck.engine.locks import try_lock

NEW = 1.0  # s


def check_writable(path: Path) -> None:
    """Refuse an output that could not be written, before any work is done."""
    if path.is_dir():
        raise InputError(Fault("is a folder; give a file name", str(path)))
    if not path.parent.is_dir():
        raise InputError(Fault(f'there is no folder "{path.parent}"; make it first', str(path)))
    if path.exists() and not path.is_file():
        raise InputError(Fault("is not an ordinary file; give another name", str(path)))
    if not os.access(path.parent, os.W_OK):
        raise InputError(Fault("its folder cannot be written; choose another", str(path)))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft's name beside the file. The draft takes the file's place if the block succeeds, and goes if not.

    A draft is locked while its process lives. Those of the same file that a killed process has left are removed.
    """
    check_writable(path)
    target = path.resolve()
    stem = f".{target.name[:100]}."
    _remove_abandoned(target.parent, stem)
    draft = target.with_name(f"{stem}{secrets.token_hex(4)}.partial")
    try:
        with draft.open("xb") as holder:
            if sys.platform == "win32":  # which neither renames nor removes a file that is open
                holder.close()
            else:
                try_lock(holder)
            yield draft
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
            draft.replace(target)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise OutputError(f"{path}: cannot be written: {reason}. Any older file of that name is untouched") from None
    finally:
        draft.unlink(missing_ok=True)


def _remove_abandoned(folder: Path, stem: str) -> None:
    for draft in folder.glob(f"{glob.escape(stem)}{'[0-9a-f]' * 8}.partial"):
        with suppress(OSError):
            with draft.open("r+b") as file:
                # A new draft is not yet locked for a moment, and is still empty then.
                was_locked = sys.platform != "win32" and file.read(1)
                is_abandoned = try_lock(file) and (was_locked or time.time() - draft.stat().st_mtime > NEW)
            if is_abandoned:
                draft.unlink()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"cannot be made a folder: {error.strerror}", str(folder))) from None
