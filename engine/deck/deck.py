"""A deck: read from a file, or built in Python."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import tomli_w

from sundeck.engine.contract.catalog import type_name
from sundeck.engine.contract.component import Component
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.files import FORMAT, find_deck, merge, parse_text, read_deck, resolve, weather_files
from sundeck.engine.faults import InputError
from sundeck.engine.plan.plan import PLANNING, Plan
from sundeck.engine.results.files import replacing
from sundeck.weather import Weather, read_weather

if TYPE_CHECKING:
    from sundeck.engine.run.case import WeatherChoice


class Deck:
    """A system's description. `tables` are those of a deck file, as dicts; file names start from `folder`."""

    def __init__(
        self, tables: Mapping[str, Any] | Entry | None = None, *, folder: str | Path | None = None, name: str = "deck"
    ) -> None:
        origin = Origin(name, folder=Path(folder).resolve() if folder else None)
        self.root = tables if isinstance(tables, Entry) else resolve(Entry.of(tables or {}, origin))
        self.name = name
        self.path: Path | None = None
        self._plan: Plan | None = None
        self._weather: Weather | None = None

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

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_plan": None}

    @property
    def title(self) -> str:
        return str(self.root.get("title", self.name).value)

    @property
    def description(self) -> str:
        return str(self.root.get("description", "").value)

    @property
    def plan(self) -> Plan:
        """Making it runs the deck's Python files."""
        with PLANNING:
            self._plan = self._plan or Plan(self.root)
            return self._plan

    @property
    def files(self) -> list[Entry]:
        """The entries that name a Python or data file."""
        return self.plan.wiring.files

    def weather(self) -> Weather | None:
        """The weather that the deck names."""
        entry = self.root.get("simulation", {}).get("weather")
        with PLANNING, entry.blamed():
            if self._weather is None and isinstance(entry.value, dict):
                self._weather = read_weather(folder=entry.origin.folder, **entry.plain())
            elif self._weather is None and entry.value is not None:
                self._weather = read_weather(entry.text().replace("\\", "/"), folder=entry.origin.folder)
        return self._weather

    def update(self, tables: Mapping[str, Any] | Entry) -> Self:
        """Merge tables into the deck, as a deck that extends it would."""
        change = (
            tables if isinstance(tables, Entry) else Entry.of(tables, Origin(self.name, folder=self.root.origin.folder))
        )
        self.root = resolve(self.root.holding(merge(self.root, change).value))
        self._plan = None
        simulation = change.get("simulation", {})
        if simulation.value is False or "weather" in simulation.table():
            self._weather = None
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

    def check(self, weather: "WeatherChoice" = None) -> list[str]:
        """Raise an `InputError` with every fault in the system. `sundeck.check` looks at the other tables too."""
        from sundeck.engine.run.case import prepare

        return prepare(self, weather).check()

    def to_toml(self, folder: Path | None = None) -> str:
        """The deck with all that it extends merged in. With a `folder`, file names are as seen from there."""
        named = [*self.files, *weather_files(self.root)] if folder else []
        places = {(entry.origin, entry.key) for entry in named}

        def plain(entry: Entry) -> Any:
            if isinstance(entry.value, dict):
                return {name: plain(item) for name, item in entry.value.items() if item.value is not None}
            if isinstance(entry.value, list):
                return [plain(item) for item in entry.value]
            if folder and (entry.origin, entry.key) in places and entry.origin.folder != folder:
                path = entry.path().resolve()
                return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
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
