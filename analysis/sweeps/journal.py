"""The rows of an unfinished sweep, each added to a file as it is done, so that a killed process loses none."""

import base64
import json
import os
import time
import zlib
from pathlib import Path
from typing import Any, Self

import numpy as np

from sundeck.analysis.sweeps.identity import differences
from sundeck.analysis.sweeps.runner import Layout, Row
from sundeck.engine import Fault, InputError, OutputError
from sundeck.engine.locks import try_lock

KIND = "sundeck sweep journal"
FORMAT = 1
SYNC = 5.0  # s between writes through to the disk, against a power cut


def journal_path(out: Path) -> Path:
    return out.with_name(f"{out.name}.journal")


def stale(path: Path, changes: list[str]) -> InputError:
    return InputError(
        Fault(
            f"holds results from before {' and '.join(changes)} changed, which cannot be mixed with new ones; "
            "undo the change, write to another file, or start again with --restart",
            str(path),
        )
    )


class Journal:
    """Each line is a checksum and then JSON. A torn or damaged line is passed over, and its case runs again."""

    def __init__(self, out: Path, identity: dict[str, str]) -> None:
        self.path = journal_path(out)
        self.header = {"format": KIND, "format_version": FORMAT, "identity": identity}
        self._identity = identity
        self._synced = time.monotonic()
        self._has_rows = True  # until it is read, it may have
        try:
            self._file = self.path.open("a+b", buffering=0)
        except OSError as error:
            raise InputError(Fault(f"cannot be written: {error.strerror}", str(self.path))) from None
        if try_lock(self._file) is False:
            self._file.close()
            raise InputError(Fault("another sweep is writing it; wait, or choose another name", str(out)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, *details: object) -> None:
        self._file.close()
        if kind is None or not self._has_rows:
            self.path.unlink(missing_ok=True)

    def resume(self, restart: bool) -> dict[int, Row]:
        """The rows that an earlier run of the same sweep left."""
        rows: dict[int, Row] = {}
        layouts: dict[Layout, Layout] = {}
        with self.path.open("rb") as file:
            first = b"" if restart else file.readline()
            header = _decoded(first)
            if first.endswith(b"\n") and not (isinstance(header, dict) and header.get("format") == KIND):
                raise InputError(Fault("is damaged, or no sweep's journal; move it, or use --restart", str(self.path)))
            for line in file if header else ():
                if not rows and (changes := differences(header["identity"], self._identity)):
                    raise stale(self.path, changes)
                if found := _decoded(line):
                    number, (*texts, reports), numbers, warnings, error, shared = found
                    layout = Layout._make([*map(tuple, texts), reports])
                    values = np.frombuffer(base64.b64decode(numbers), "<f8")
                    rows[number] = Row(layouts.setdefault(layout, layout), values, tuple(warnings), error, shared)
        self._has_rows = bool(rows)
        if rows:
            self._write(b"\n")  # ends a torn line
        else:
            self._file.truncate(0)
            self._write(_encoded(self.header))
        return rows

    def add(self, number: int, row: Row) -> None:
        numbers = base64.b64encode(row.numbers.astype("<f8").tobytes()).decode()
        self._write(_encoded([number, row.layout, numbers, row.warnings, row.error, row.shared]))
        self._has_rows = True

    def _write(self, line: bytes) -> None:
        try:
            while line:
                line = line[self._file.write(line) :]
            if time.monotonic() - self._synced > SYNC:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            kept = "The cases done so far are kept; run the same command again to finish"
            raise OutputError(f"{self.path}: cannot be written: {error.strerror}. {kept}") from None


def _encoded(value: Any) -> bytes:
    text = json.dumps(value).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)


def _decoded(line: bytes) -> Any:
    checksum, _, text = line.rstrip(b"\n").partition(b" ")
    return json.loads(text) if text and checksum == b"%08x" % zlib.crc32(text) else None
