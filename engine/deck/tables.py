"""A deck's tables: read from a file or built in Python, edited, and written as TOML."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import tomli_w

from sundeck.engine.contract.component import Component, type_name
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.files import FORMAT, find_deck, merge, parse_text, read_deck, resolve, weather_files
from sundeck.engine.deck.lines import Key
from sundeck.engine.deck.outline import Outline
from sundeck.engine.deck.weather import own_weather
from sundeck.engine.faults import Fault, Faults, InputError
from sundeck.engine.file_store import FileStore
from sundeck.engine.output_files import replacing
from sundeck.weather import Weather


class DeckTables:
    """`root` is never changed in place: an edit replaces it. `faults` are those found in making it."""

    faults: Sequence[Fault] = ()

    def __init__(
        self, tables: Mapping[str, Any] | Entry | None = None, *, folder: str | Path | None = None, name: str = "deck"
    ) -> None:
        origin = Origin(name, folder=Path(folder).resolve() if folder else None)
        self.root = tables if isinstance(tables, Entry) else resolve(Entry.of(tables or {}, origin))
        self.name = name
        self.path: Path | None = None

    @classmethod
    def read(cls, source: str | Path) -> Self:
        """A deck file, or a shipped deck by its name."""
        path = find_deck(source)
        deck = cls(read_deck(path), name=str(source))
        deck.path = path
        return deck

    @classmethod
    def from_toml(cls, text: str, *, folder: str | Path | None = None, name: str = "deck") -> Self:
        return cls(resolve(parse_text(text, name, Path(folder or "").resolve())), name=name)

    def __repr__(self) -> str:
        return f"<Deck {self.name}: {self.title}>"

    @property
    def title(self) -> str:
        return str(self.root.get("title", self.name).value)

    @property
    def description(self) -> str:
        return str(self.root.get("description", "").value)

    @property
    def files(self) -> list[Entry]:
        """The entries that name a Python or data file. Finding them runs the deck's Python files."""
        return self.named_files(Outline(self.root, Faults(), FileStore()))

    def named_files(self, outline: Outline) -> list[Entry]:
        return outline.named_files()

    def weather(self) -> Weather | None:
        """The weather that the deck names."""
        return self.weather_from(FileStore())

    def weather_from(self, store: FileStore) -> Weather | None:
        return own_weather(self.root.get("simulation", {}).get("weather"), store)

    def update(self, tables: Mapping[str, Any] | Entry) -> Self:
        """Merge tables into the deck, as a deck that extends it would."""
        change = (
            tables if isinstance(tables, Entry) else Entry.of(tables, Origin(self.name, folder=self.root.origin.folder))
        )
        self.root = resolve(self.root.holding(merge(self.root, change).value))
        return self

    def spelling(self, name: str) -> str:
        """The deck's own spelling of a name that a run changes. This and the next two serve other deck languages."""
        return name

    def reshaped_by(self, name: str) -> bool:
        """Whether a new value for this name needs a new plan, though it is a plain number."""
        return False

    def step_change(self, step: str | float) -> dict[str, Any]:
        """What else must change with the step."""
        return {}

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def frozen(self, store: FileStore) -> Self:
        """A copy for a snapshot, whose files are those of the `store`."""
        return self.copy()

    def add(self, name: str, type: str | type[Component], /, **settings: Any) -> Self:
        """Add a component."""
        return self.update({"components": {name: {"type": type, **settings}}})

    def circuit(self, name: str, path: str | Sequence[str], fluid: str | Mapping[str, Any] = "water") -> Self:
        return self.update({"circuits": {name: {"fluid": fluid, "path": path}}})

    def report(self, name: str, formula: str | None = None, /, **table: Any) -> Self:
        """Add a report: a formula, or `integral=`, `mean=` and so on, with `unit=`."""
        return self.update({"report": {name: table if formula is None else {"formula": formula, **table}}})

    def variables(self, **values: Any) -> Self:
        return self.update({"variables": values})

    def simulation(self, **settings: Any) -> Self:
        return self.update({"simulation": settings})

    def to_toml(self, folder: Path | None = None) -> str:
        """The deck with all that it extends merged in. With a `folder`, file names are as seen from there."""
        names = {}
        for entry in (*self.files, *weather_files(self.root)) if folder else ():
            if folder and entry.origin.folder != folder:
                path = entry.path().resolve()
                names[entry.origin, entry.key] = (
                    path.relative_to(folder) if path.is_relative_to(folder) else path
                ).as_posix()
        return self.toml_with(names)

    def toml_with(self, texts: Mapping[tuple[Origin, Key], str]) -> str:
        """The same with other texts in some entries, which go by their origin and key."""

        def plain(entry: Entry) -> Any:
            if isinstance(entry.value, dict):
                return {name: plain(item) for name, item in entry.value.items() if item.value is not None}
            if isinstance(entry.value, list):
                return [plain(item) for item in entry.value]
            if (entry.origin, entry.key) in texts:
                return texts[entry.origin, entry.key]
            return type_name(entry.value) if isinstance(entry.value, type) else entry.value

        return tomli_w.dumps({"format": FORMAT} | plain(self.root), multiline_strings=True)

    def save(self, path: str | Path) -> None:
        path = Path(path)
        try:
            text = self.to_toml(path.resolve().parent)
        except TypeError as error:
            raise InputError(f"{self.name} cannot be written as TOML: {error}") from None
        with replacing(path) as draft:
            draft.write_text(text, encoding="utf-8")
