"""What the cases of a study have in common, and the case that each set of values makes of it."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from sundeck.analysis.sweeps.values import number_of
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.files import weather_files
from sundeck.engine.deck.snapshot import Snapshot
from sundeck.engine.deck.weather import WeatherChoice, given_weather, stored_weather
from sundeck.engine.file_store import FileStore
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.case import Case, prepare
from sundeck.engine.run.changes import changed, read_changes
from sundeck.engine.run.deck import Deck
from sundeck.reading.frozen import FrozenFile
from sundeck.weather import Weather

DECK, WEATHER, LABEL = "deck", "weather", "case"  # the columns that change nothing in a deck
ALIASES = {"simulation.weather": WEATHER, "step": "simulation.step"}
VARIANTS_KEPT = 64

T = TypeVar("T")
DeckChoice = Deck | str | Path
Point = Mapping[str, Any]  # a value for each varied name; None leaves the deck's own


@dataclass
class Study:
    """`plans` and `weathers` go by their labels. A point that names none takes the first, or the deck's own weather.

    All snapshots of a study take their files from one `store`, so an edit reaches none of its cases. `files` are those
    that the checked cases read, by the folder and the text that name them. `loaded` has each weather as each deck has
    it read, since a deck may ask for average days.
    """

    store: FileStore = field(default_factory=FileStore)
    plans: dict[str, Plan] = field(default_factory=dict)
    weathers: dict[str, Weather | str | Path] = field(default_factory=dict)
    step: str | float | None = None
    fixed: dict[str, Any] = field(default_factory=dict)
    files: dict[tuple[Path, str], FrozenFile] = field(default_factory=dict)
    loaded: dict[tuple[str, str], Weather] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._variants: dict[tuple[str, ...], Any] = {}
        self._given: dict[str, Deck] = {}
        self._fitting: dict[tuple[str, str], bool] = {}
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Study, tuple(getattr(self, one.name) for one in fields(self))

    @classmethod
    def of(
        cls, deck: Deck, weather: WeatherChoice, step: str | float | None, fixed: Mapping[str, Any] | None
    ) -> "Study":
        """`fixed` are the values that hold for every case."""
        study, fixed = cls(step=step), dict(fixed or {})
        study._add_plan(deck)
        named = fixed.pop("simulation.weather", None)
        for change, value in zip(read_changes(study.plan, fixed), fixed.values(), strict=True):
            study.fixed[change.name] = change.entry.plain() if is_word(value) else value
        if (weather := named if weather is None else weather) is not None:
            study.add_weather(weather)
        return study

    @property
    def plan(self) -> Plan:
        return next(iter(self.plans.values()))

    def all_weather(self) -> dict[str, Weather]:
        """By label: that which was given, or else each deck's own."""
        if self.weathers:
            return {label: self._weather(next(iter(self.plans)), label, {}) for label in self.weathers}
        options = _weather_options(self.fixed)
        plans = {label: self._variant(label, options) for label in self.plans}
        return {label: found for label, plan in plans.items() if (found := plan.snapshot.weather())}

    def full_name(self, name: str) -> str:
        if name in (DECK, WEATHER, LABEL):
            return name
        spelt = self.plan.snapshot.deck.spelling(name)
        return spelt if spelt in self.plan.wiring.outline.variables else ALIASES.get(name, spelt)

    def add_deck(self, deck: DeckChoice, load: Callable[[DeckChoice], Deck], folder: Path | None = None) -> str:
        """Gives its label."""
        if isinstance(deck, Deck):
            return self._add_plan(deck)
        if str(deck) not in self.plans:
            loaded = load(folder / deck if folder and (folder / deck).is_file() else deck)
            self.plans[str(deck)] = Plan(loaded.snapshot(self.store))
        return str(deck)

    def _add_plan(self, deck: Deck) -> str:
        taken = {label: self._given.get(label) for label in self.plans}
        if (label := _add(taken, deck.name, deck)) not in self.plans:
            self._given[label], self.plans[label] = deck, Plan(deck.snapshot(self.store))
        return label

    def keep_decks(self, labels: Iterable[str]) -> None:
        """Drop the others, such as one that only lists these."""
        self.plans = {label: self.plans[label] for label in labels}

    def add_weather(self, weather: Any, folder: Path | None = None) -> str:
        """Gives its label."""
        if isinstance(weather, Mapping):
            with Entry(weather, Origin("")).blamed():
                options = dict(weather)
                weather = stored_weather(options.pop("source", None), folder or Path(), options, self.store)
        if isinstance(weather, Weather):
            return _add(self.weathers, weather.name, weather)
        label = str(weather)
        if label not in self.weathers:
            file = Path(folder or "", label.replace("\\", "/") if folder else label)
            self.weathers[label] = file if os.path.isfile(file) else weather  # noqa: PTH113 (pathlib's may raise)
            self._weather(next(iter(self.plans)), label, {})
        return label

    def case(self, point: Point) -> Case:
        """The very case that `sundeck.run` makes of these values."""
        deck = point.get(DECK) or next(iter(self.plans))
        label = point.get(WEATHER) or next(iter(self.weathers), None)
        weather = self._weather(deck, label, _weather_options(point)) if label else None
        numbers: dict[str, Any] = {}
        others: dict[str, Any] = {}
        for name, value in (self.fixed | dict(point)).items():
            if value is not None and name not in (DECK, WEATHER, LABEL):
                (numbers if self._fits_plan(deck, name, value) else others)[name] = value
        return prepare(self._variant(deck, others), weather, self.step, numbers)

    def _weather(self, deck: str, label: str, varied: dict[str, Any]) -> Weather:
        """`varied` are a point's own options for reading it."""
        source = self.weathers[label]

        def read() -> Weather:
            changes = read_changes(self.plans[deck], _weather_options(self.fixed) | varied)
            own = self.plans[deck].snapshot.deck.root.get("simulation", {}).get("weather")
            return given_weather(source, own, {change.route[2]: change.entry.plain() for change in changes}, self.store)

        if varied:
            if isinstance(source, Path):
                self.files[self.store.folder, str(source)] = self.store[source]
            return self._kept((deck, label, repr(varied)), read)
        if (deck, label) not in self.loaded:
            self.loaded[deck, label] = read()
        return self.loaded[deck, label]

    def _fits_plan(self, label: str, name: str, value: Any) -> bool:
        """A guess from the first number of each name. A wrong one costs only time."""
        if is_word(value):
            return False
        if (label, name) not in self._fitting:
            [change] = read_changes(self.plans[label], {name: value})
            self._fitting[label, name] = change.constant is not None or change.route[0] == "economics"
        return self._fitting[label, name]

    def _variant(self, label: str, values: dict[str, Any]) -> Plan:
        """For changes that need a plan of their own, which the cases that make them then share."""
        plan = self.plans[label]

        def make() -> Plan:
            return Plan(Snapshot(changed(plan, read_changes(plan, values, self.store.folder)), self.store))

        return self._kept((label, repr(values)), make) if values else plan

    def _kept(self, key: tuple[str, ...], make: Callable[[], T]) -> T:
        with self._lock:
            if key not in self._variants:
                if len(self._variants) >= VARIANTS_KEPT:
                    del self._variants[next(iter(self._variants))]
                self._variants[key] = make()
            return self._variants[key]

    def note_files(self, case: Case) -> None:
        self.files |= case.plan.snapshot.files
        for entry in [] if self.weathers else weather_files(case.base.root):
            self.files[entry.origin.folder, entry.value] = self.store[entry.path()]


def is_word(value: Any) -> bool:
    """Whether a value is anything but a number, with or without a unit."""
    return type(value) not in (int, float) and number_of(value) is None


def _weather_options(values: Point) -> dict[str, Any]:
    return {
        name: value for name, value in values.items() if name.startswith("simulation.weather.") and value is not None
    }


def _add(known: dict[str, Any], name: str, item: Any) -> str:
    """Two different things of one name become "name" and "name 2"."""
    labels = (name if k == 1 else f"{name} {k}" for k in range(1, len(known) + 2))
    label = next(label for label in labels if known.get(label, item) is item)
    known[label] = item
    return label
