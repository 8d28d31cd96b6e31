"""Opening HDF5 files of any of Sundeck's formats, so that a full disk or a damaged file gives a message."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py

from sundeck.engine.faults import Fault, InputError
from sundeck.engine.signals import diverted_to

PACKING = {"compression": "gzip", "compression_opts": 1, "shuffle": True, "fletcher32": True}


class _ForgivingFile(io.FileIO):
    """Keeps a failure to write from the HDF5 library, which cannot close a file after one, and crashes at exit."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        whole = rest = memoryview(data).cast("B")
        try:
            while len(rest) and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return len(whole)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = error
            return 0

    def check(self) -> None:
        if self.failure:
            raise self.failure


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds back Ctrl-C and SIGTERM until the block ends. h5py runs finalisers, in which Python drops an exception."""
    caught: list[Callable[[], Any]] = []
    try:
        with diverted_to(caught.append):
            yield
    finally:
        for handle in caught[:1]:
            handle()


@contextmanager
def writing(path: Path, **options: Any) -> Iterator[tuple[h5py.File, Callable[[], None]]]:
    """A new HDF5 file, and a function that raises an `OSError` if the disk has filled. So does the block's end."""
    with _ForgivingFile(path, "w+") as stream:
        try:
            with h5py.File(stream, "w", track_order=True, **options) as file:
                yield file, stream.check
        finally:
            stream.check()


@contextmanager
def reading(path: Path, kind: str, newest: int) -> Iterator[h5py.File]:
    """Open one of Sundeck's HDF5 files, and refuse by name one that is missing, foreign, damaged or too new."""

    def refusal(message: str) -> InputError:
        return InputError(Fault(message, str(path)))

    if not path.is_file():
        raise refusal("no such file" if not path.exists() else "is not a file")
    try:
        if not h5py.is_hdf5(path):
            raise refusal(f"is not a {kind}: it is no HDF5 file")
        with h5py.File(path, "r", locking=False) as file:
            found = file.attrs.get("format")
            if not isinstance(found, str) or found != kind:
                raise refusal(f"is not a {kind}" + (f", but a {found}" if isinstance(found, str) else ""))
            if (version := int(file.attrs["format_version"])) > newest:
                raise refusal(f"is of format version {version}, and this Sundeck reads up to {newest}; upgrade Sundeck")
            yield file
    except InputError:
        raise
    except PermissionError:
        raise refusal("may not be read; check its permissions") from None
    except (OSError, KeyError, ValueError, TypeError, RuntimeError):
        raise refusal("is cut off or damaged; copy it again, or run again") from None
