"""Translates a TRNSYS deck into the tables of an ordinary one."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from sundeck.engine import Component, InputError
from sundeck.engine.contract.python_files import load_python
from sundeck.engine.faults import Faults
from sundeck.engine.file_store import FileStore
from sundeck.reading import FileError
from sundeck.reading.frozen import FrozenFile
from sundeck.trnsys.adapters import ADAPTERS
from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.adapters.own import REGISTERED, Own, layout_of
from sundeck.trnsys.expressions import number_in
from sundeck.trnsys.links import Links
from sundeck.trnsys.paths import file_name, find_file, output_name
from sundeck.trnsys.reader import Reader, Unit
from sundeck.trnsys.reports import Reports
from sundeck.trnsys.source import Place, Source, Word, shown
from sundeck.trnsys.tables import as_entry
from sundeck.trnsys.values import Placed, identifier, quantity

LISTING = 6  # the logical unit of TRNSYS's listing file
TYPE_IN_TITLE = re.compile(r"(?<![a-z])type ?\d+[a-z]?(-\w+)*", re.IGNORECASE)


class Translation(Links):
    """`root` holds the deck's tables; if there are `faults`, only its weather and its constants' names.

    `read` lists the other files that the deck reads. `places` gives, and takes, the path that each name was found at.
    """

    def __init__(
        self, source: Source, changes: Mapping[str, str], store: FileStore, places: dict[str, Path | None]
    ) -> None:
        faults = Faults()
        self.original = source
        self.reader = Reader(source, changes, faults)
        super().__init__(self.reader.equations, self.reader.units, faults)
        self.folder = source.folder
        self.python_files: list[FrozenFile] = []
        self._store, self._file_places = store, places
        self.simulation: dict[str, Any] = {}
        self.step = "1 h"
        self.plotted: list[tuple[dict[str, Any], Unit]] = []
        self.own: dict[int, type[Component]] = dict(REGISTERED)
        self.python: list[str] = []
        self.read: list[str] = [str(file.absolute()) for file in source.files[1:]]
        self._claimed: set[int] = set()
        self._reads_by_name = False  # whether a constant gives the logical unit of a file that is read
        with faults.gather():
            try:
                self._translate()
            except RecursionError:
                raise Place(str(source.path), 1).fault("too long a chain of units; shorten it") from None
        tables = {"title": source.path.stem, "python": self.python, "simulation": self.simulation, **self.tables}
        if faults.found:
            weather = {key: value for key, value in self.simulation.items() if key == "weather"}
            tables = {
                "simulation": weather,
                "variables": dict.fromkeys(self.names.values(), 1),
                "report": {"none": "0"},
            }
        self.root = as_entry(
            {key: value for key, value in tables.items() if value}, self.places, source.path, source.folder
        )

    def _translate(self) -> None:
        self._read_own_types()
        with self.faults.gather():
            self._read_times()
        for unit in self.units.values():
            with self.faults.gather():
                self._adapt(unit)
        self._look_for_other_files()
        if not self.reader.sound:
            return  # what is missing from the deck would only be blamed again
        self.check_equations()
        for number in self.outputs:
            with self.faults.gather():
                self.adapters[number].build()
        self.write_equations()
        if self._reads_by_name:
            self._look_for_spare_files()
        if not self.faults.found:
            self._add_reports()
            self._put_in_order()

    def _add_reports(self) -> None:
        reports = Reports(self)
        if not reports.table and not self.tables["components"]:
            raise self.places["simulation",].fault("the deck has nothing to simulate or print; add units")
        self.tables["report"], self.simulation["record"] = reports.table, reports.record
        if self.original.windows:
            for printer in self.tables["printers"].values():
                printer["encoding"] = "windows"

    def _put_in_order(self) -> None:
        """For whoever reads the converted deck: the components as their units stood, and the printers last."""
        positions = {number: position for position, number in enumerate(self.units)}
        ranks = {name: positions[unit.number] for name, unit in self.owners.items()}
        components = sorted(self.tables["components"].items(), key=lambda one: ranks.get(one[0], -1))
        self.tables["components"] = dict(components)
        self.tables["printers"] = self.tables.pop("printers")

    def _read_own_types(self) -> None:
        start = Place(str(self.original.path), 1)
        listed = [
            Word(str(Path(name).resolve()), start)
            for name in os.environ.get("SUNDECK_TYPES", "").split(os.pathsep)
            if name
        ]
        for word in (*listed, *self.original.python):
            with self.faults.gather():
                name = self._found(word, "a file of your own Types")
                try:
                    python = load_python(self.folder / name, self._store)
                except FileError as error:
                    raise word.place.fault(str(error)) from None
                self.own |= {layout.number: cls for cls in python.types.values() if (layout := layout_of(cls))}
                self.python_files += python.files
                self.python.append(name)

    def _read_times(self) -> None:
        if not self.reader.simulation:
            return
        start, stop, step = self.reader.simulation
        self.start, self.step = self.constant(start), quantity(self.constant(step), "h")
        seconds = self.equations.number(step) * 3600
        if 1e-7 < abs(seconds - round(seconds)) < 1e-3 * seconds:  # such as 0.016667 for a minute
            self.step = f"{round(seconds)} s" if number_in(step.text) else f"round({self.constant(step)} * 3600) * 1 s"
        times = {"start": quantity(self.start, "h"), "stop": quantity(self.constant(stop), "h"), "step": self.step}
        self.simulation |= {key: Placed.at(start.place, text) for key, text in times.items()} | {"switching": "hold"}
        self.places["simulation",] = start.place

    def start_hours(self) -> float:
        return self.equations.number(self.reader.simulation[0]) if self.reader.simulation else 0.0

    def stop_hours(self) -> float:
        return self.equations.number(self.reader.simulation[1])

    def _adapt(self, unit: Unit) -> None:
        kind = Own if unit.type in self.own else ADAPTERS.get(unit.type)
        if kind is None:
            what = ", the multi-zone building," * (unit.type == 56)
            title = f" {shown(unit.title)}" if unit.title else ""
            raise unit.place.fault(
                f"UNIT {unit.number}{title}: Type {unit.type}{what} is not supported; "
                "take it out, or register a component of your own under that number"
            )
        if not unit.damaged:
            words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", TYPE_IN_TITLE.sub("", unit.title).strip(" _-"))
            name = identifier(words.lower(), kind.kind)
            adapter = self.adapters[unit.number] = kind(unit, self.new_name(name), self)
            self.outputs[unit.number] = list(adapter.outputs())

    def _look_for_other_files(self) -> None:
        """Those of the units that are not supported, which may read them or write them."""
        for unit in self.units.values():
            if unit.type not in ADAPTERS and unit.type not in self.own:
                for word in unit.parameters:
                    number = number_in(word.text)
                    if number is None and word.text.lower() in self.names and not self.changes(word):
                        number = self.equations.number(word)
                    if number in self.reader.files and number not in self._claimed:
                        with self.faults.gather():
                            self._found(self.reader.files[int(number)], f"for UNIT {unit.number}, if that reads it")

    def _look_for_spare_files(self) -> None:
        """Those that another value of a constant would read, so that a sweep over it knows all its files."""
        written = {file_name(printer["file"]).lower() for printer in self.tables["printers"].values()}
        for number, word in self.reader.files.items():
            if number not in {*self._claimed, LISTING} and file_name(word.text).lower() not in written:
                with suppress(InputError):
                    self._found(word, "")

    def _assigned(self, adapter: Adapter, index: int) -> Word:
        number = adapter.count(index, "the logical unit", -1, 10**9)
        self._claimed.add(number)
        if number not in self.reader.files:
            raise adapter.fault(f'logical unit {number} has no file; add ASSIGN "name" {number}', adapter.word(index))
        return self.reader.files[number]

    def _found(self, word: Word, what: str) -> str:
        path = self._file_places[word.text] = self._file_places.get(word.text) or find_file(word.text, self.folder)
        if path is None:
            raise word.place.fault(f"no file {shown(file_name(word.text))}, {what}; put it beside the deck")
        self.read.append(str(path))
        return Placed.at(
            word.place, (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()
        )

    def input_file(self, adapter: Adapter, index: int) -> str:
        """The file that a parameter's logical unit names. If it is missing, that is noted, and the unit goes on."""
        self._reads_by_name |= number_in(adapter.word(index).text) is None
        word = self._assigned(adapter, index)
        with self.faults.gather():
            return self._found(word, f"for UNIT {adapter.unit.number}")
        return word.text

    def output_file(self, adapter: Adapter, index: int) -> str:
        if adapter.number(index) not in self.reader.files and adapter.number(index) in (-1, 0, LISTING):
            return f"{self.original.path.stem}.lst"
        word = self._assigned(adapter, index)
        return Placed.at(word.place, output_name(word.text))

    def read_weather(self, adapter: Adapter, index: int) -> None:
        """A file that is missing is no fault yet, since the run may be given other weather."""
        self._reads_by_name |= number_in(adapter.word(index).text) is None
        word = self._assigned(adapter, index)
        try:
            name = self._found(word, "")
        except InputError:
            name = Placed.at(word.place, f"./{file_name(word.text)}")
        if self.simulation.setdefault("weather", name) != name:
            raise adapter.fault(
                f"reads a second weather file; a run has one, {shown(self.simulation['weather'])}", word
            )
