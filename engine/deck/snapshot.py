"""Everything that a run depends on, frozen when the run is asked for."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from sundeck.engine.contract.component import Part
from sundeck.engine.contract.model import model_of, source_digest
from sundeck.engine.contract.parameters import Parts
from sundeck.engine.deck.outline import Outline
from sundeck.engine.deck.tables import DeckTables
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.file_store import FileStore
from sundeck.reading.frozen import FrozenFile
from sundeck.weather import Weather


def digest_of(value: Any) -> str:
    """A hash of a value that its `repr` shows whole."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


class Snapshot:
    """A deck's tables, the bytes of the files that they name, the classes of its components, and its weather.

    Nothing that happens later to the deck or on the disk changes it. `files` go by the folder and the text that name
    them. The weather is read when it is first asked for, since a run may bring its own.
    """

    def __init__(self, deck: DeckTables, store: FileStore, weather: Weather | None = None) -> None:
        self.deck = deck.frozen(store)
        self.store = store
        self.outline = Outline(self.deck.root, Faults(), store)
        self.files: dict[tuple[Path, str], FrozenFile] = {}
        for entry in self.deck.named_files(self.outline):
            with suppress(InputError):  # planning reports it
                self.files[entry.origin.folder, entry.value] = store[entry.path()]
        for module in (file for python in self.outline.modules for file in python.files[1:]):
            self.files[module.path.parent, module.path.name] = module
        self._weather = weather

    def __reduce__(self) -> tuple[Any, ...]:
        return Snapshot, (self.deck, self.store, self._weather)

    def weather(self) -> Weather | None:
        self._weather = self._weather or self.deck.weather_from(self.store)
        return self._weather

    def of_case(self, deck: DeckTables, weather: Weather | None) -> Self:
        """With other weather, and with tables that differ only in numbers, so that they name the same files."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), deck=deck, _weather=weather)
        return twin

    def is_current(self, deck: DeckTables) -> bool:
        """Whether a snapshot of that deck, taken now, would be the same."""
        same_tables = deck.root is self.deck.root and (deck.name, deck.path) == (self.deck.name, self.deck.path)
        users = (model for model in self.outline.models.values() if not model.is_built_in)
        return same_tables and self.store.is_unchanged() and all(model_of(one.cls) == one for one in users)

    def tables(self) -> Any:
        """The tables that a run reads, in a form that is the same for any order of keys, and has no comments."""
        return _canonical(self.deck.root.plain() | {"sweep": None})

    def ordered_parts(self) -> Iterator[list[str]]:
        """Such as a wall's layers. The order of anything else in a deck changes no result."""
        for _, member in sorted(self.outline.members.items()):
            for group, declaration in member.declared(Parts).items():
                if declaration.ordered and member.parts[group]:
                    yield [part.name for part in member.parts[group]]

    def code(self) -> list[str]:
        """Hashes of the components that are not Sundeck's own, with the values that their code reads."""
        compiled = sorted(model.lasting_key for model in self.outline.models.values() if not model.is_built_in)
        return [python.digest for python in self.outline.modules] + compiled

    def digest(self) -> str:
        """A hash of the whole content. It is the same in any process, and for the same files in another folder."""
        files = sorted((name, file.digest) for (_, name), file in self.files.items())
        weather = self.weather()
        return digest_of((self.tables(), list(self.ordered_parts()), files, self.code(), weather and weather.digest))


def _canonical(value: Any) -> Any:
    if isinstance(value, dict):
        return sorted((name, _canonical(item)) for name, item in value.items())
    return source_digest([value]) if isinstance(value, type) and issubclass(value, Part) else value
