"""A TRNSYS deck that is used as any other."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from sundeck.engine import InputError
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.outline import Outline
from sundeck.engine.file_store import FileStore
from sundeck.engine.run.deck import Deck
from sundeck.reading.units import to_si
from sundeck.trnsys.paths import find_file
from sundeck.trnsys.source import Source
from sundeck.trnsys.translation import Translation
from sundeck.weather import Weather


class TrnsysDeck(Deck):
    """Its tables are a translation. A new value for a constant that decided a mode or a count makes another."""

    def __init__(self, path: str | Path) -> None:
        super().__init__(name=str(path))
        path = Path(path).expanduser()
        self._source = Source.read(find_file(path.name, path.parent) or path)
        self.path = self._source.path.absolute()
        self._updates: tuple[Entry, ...] = ()
        self._places: dict[str, Path | None] = {}  # where the files that the deck names were found
        self._store: FileStore | None = None  # of a snapshot, whose variants must not look at the disk
        self._translate({})

    @classmethod
    def read(cls, source: str | Path) -> Self:
        return cls(source)

    def _translate(self, changes: Mapping[str, str]) -> None:
        self._places = dict(self._places) if self._store else {}
        translation = Translation(self._source, changes, self._store or FileStore(), self._places)
        self.root, self.faults = translation.root, translation.faults.found
        self._names, self._read, self._own_types = translation.names, translation.read, translation.python_files
        self._shaping = {name for key, name in self._names.items() if key in translation.equations.shaping}
        self._step = "".join(self._names.get(word.text.lower(), "") for word in translation.reader.simulation[2:])
        self.notes = {name: f"UNIT {of.number} TYPE {of.type} {of.title}" for name, of in translation.owners.items()}

    def _translate_again(self) -> None:
        values = {
            name: entry.value for one in self._updates for name, entry in one.get("variables", {}).table().items()
        }
        self._translate({key: str(values[name]) for key, name in self._names.items() if name in values})
        for one in self._updates:
            super().update(one)

    def frozen(self, store: FileStore) -> Self:
        if any(store[file.path] != file for file in self._own_types):  # they say what a unit's numbers mean
            self._translate_again()
        twin = super().frozen(store)
        twin._store = store
        return twin

    def named_files(self, outline: Outline) -> list[Entry]:
        return [*super().named_files(outline), *(Entry(file, self.root.origin) for file in self._read)]

    def weather_from(self, store: FileStore) -> Weather | None:
        entry = self.root.get("simulation", {}).get("weather")
        if isinstance(entry.value, str) and entry.value.startswith("./") and not store[entry.path()].exists:
            raise entry.fault(f'no file "{entry.value[2:]}"; put it beside the deck, or name another with --weather')
        return super().weather_from(store)

    def spelling(self, name: str) -> str:
        return self._names.get(name.lower(), name)

    def reshaped_by(self, name: str) -> bool:
        return name in self._shaping or bool(self.faults)

    def step_change(self, step: str | float) -> dict[str, Any]:
        try:
            return {self._step: to_si(step, "h") / 3600} if self._step else {}
        except InputError:
            return {}  # it is refused as the run's step

    def update(self, tables: Mapping[str, Any] | Entry) -> Self:
        origin = Origin(self.name, folder=self.root.origin.folder)
        change = tables if isinstance(tables, Entry) else Entry.of(tables, origin)
        self._updates += (change,)
        if not any(map(self.reshaped_by, change.get("variables", {}).table())):
            return super().update(change)
        self._translate_again()
        return self
