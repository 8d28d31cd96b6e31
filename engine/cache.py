"""The folder that holds compiled code, and other results that are slow to compute, between runs."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import platformdirs

from sundeck.engine.faults import SundeckError
from sundeck.engine.output_files import replacing


def cache_folder() -> Path:
    """`SUNDECK_CACHE`, or the user's cache folder, or where that cannot be written, one for this process alone."""
    folder = Path(os.environ.get("SUNDECK_CACHE") or platformdirs.user_cache_path("sundeck"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return temporary_folder()
    return folder


@cache
def temporary_folder() -> Path:
    """A folder that lasts as long as this process."""
    folder = Path(tempfile.mkdtemp(prefix="sundeck-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def cached_array(name: str, key: str, compute: Callable[[], np.ndarray]) -> np.ndarray:
    """An array that is slow to compute, kept in Sundeck's cache folder for later runs.

    Parameters
    ----------
    name
        A word for the kind of array, with which its file's name begins.
    key
        A text that holds everything on which the array depends, including the versions of any libraries.
    compute
        Computes the array. It is called if the cache lacks it.
    """
    path = cache_folder() / f"{name}-{hashlib.sha256(key.encode()).hexdigest()[:24]}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.asarray(np.load(path))
    values = compute()
    with suppress(SundeckError), replacing(path) as draft, draft.open("wb") as file:
        np.save(file, values)
    return values
