"""Writing a file so that it appears only when whole."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sundeck.engine.faults import Fault, InputError, OutputError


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
    """Gives a draft's name beside the file. The draft takes the file's place if the block succeeds, and goes if not."""
    check_writable(path)
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.partial")
    try:
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise OutputError(f"{path}: cannot be written: {reason}. Any older file of that name is untouched") from None
    finally:
        draft.unlink(missing_ok=True)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"cannot be made a folder: {error.strerror}", str(folder))) from None
