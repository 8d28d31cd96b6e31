"""Writes printer files, each whole or not at all, and only where a deck may."""

import os
import shutil
from pathlib import Path

from sundeck.engine import Fault, InputError, OutputError
from sundeck.engine.deck.files import weather_files
from sundeck.engine.faults import Faults
from sundeck.engine.output_files import check_writable, replacing
from sundeck.engine.results.result import Result
from sundeck.engine.run.case import Case
from sundeck.trnsys.paths import output_path, windows_bytes
from sundeck.trnsys.printers.layouts import Sheet
from sundeck.trnsys.printers.table import Printer


class PrinterFiles:
    """Raises an `InputError` for all that is wrong with a case's printers. Several may share a file, in turn."""

    def __init__(self, case: Case, folder: str | Path | None = None, history: str | Path | None = None) -> None:
        deck = case.base
        self.folder = deck.root.origin.folder if folder is None else Path(folder).expanduser()
        self.printers: dict[Path, list[Printer]] = {}
        named = [file.path for file in case.plan.snapshot.files.values()] + [
            one.path() for one in weather_files(deck.root)
        ]
        self._read = [Path(path) for path in (deck.path, *named, case.weather and case.weather.file) if path]
        self._history = history
        if os.path.exists(self.folder) and not self.folder.is_dir():  # noqa: PTH110
            raise InputError(Fault("is not a folder; give --out-dir another name", str(self.folder)))
        faults = Faults()
        for entry in case.table("printers").table().values():
            with faults.gather():
                printer = Printer(entry, case)
                with printer.file.blamed():
                    self.printers.setdefault(self._place(printer.file.text()), []).append(printer)
        faults.raise_any()

    def _place(self, name: str) -> Path:
        path = output_path(name, self.folder)
        # Names that differ only in letter case are one file on Windows, so they are here too.
        path = next((other for other in self.printers if str(other).lower() == str(path).lower()), path)
        if any(_same(path, other) for other in self._read):
            raise InputError(f'"{name}" is read by this run; give the printer another file, or use --out-dir')
        if self._history and _same(path, Path(self._history)):
            raise InputError(f'"{name}" is the history file too; give --out another name')
        if any(other in path.parents or path in other.parents for other in self.printers):
            raise InputError(f'"{name}" and another printer need a file and a folder of one name; rename one')
        nearest = next(place for place in (path, *path.parents) if os.path.lexists(place))
        try:
            check_writable(path if nearest == path else nearest / "any")
        except InputError as error:
            raise InputError(f'"{name}": {error.faults[0].message}') from None
        return path

    def write(self, result: Result) -> list[Path]:
        for path, printers in self.printers.items():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise OutputError(f"{path.parent}: cannot be made: {error.strerror}") from None
            with replacing(path) as draft:
                if printers[0].append and path.exists():
                    shutil.copyfile(path, draft)
                with draft.open("ab") as file:
                    for printer in printers:
                        encode = windows_bytes if printer.windows else str.encode
                        file.writelines(encode(line + "\r\n") for line in Sheet(printer, result).lines())
        return list(self.printers)


def _same(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except (OSError, ValueError):
        return str(path) == os.path.realpath(other)
