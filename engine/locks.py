"""A lock on an open file, which the system releases when the file is closed or its process dies."""

import errno
import os
import sys
from importlib import import_module
from typing import IO

FAR = 2**40  # Windows locks bytes, and keeps others from using them, so the one locked is far beyond the file's end


def try_lock(file: IO[bytes]) -> bool | None:
    """True if it is locked now, False if another holds the lock, and None on a file system that has no locks."""
    try:
        if sys.platform == "win32":
            _lock_on_windows(file.fileno())
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return False if error.errno in (errno.EACCES, errno.EAGAIN, errno.EDEADLK) else None
    return True


def _lock_on_windows(descriptor: int) -> None:
    msvcrt = import_module("msvcrt")
    position = os.lseek(descriptor, 0, os.SEEK_CUR)
    os.lseek(descriptor, FAR, os.SEEK_SET)
    try:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    finally:
        os.lseek(descriptor, position, os.SEEK_SET)
