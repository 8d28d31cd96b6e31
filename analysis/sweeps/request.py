"""Makes a study and its cases from what was asked for, or else from the deck's [sweep] table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from sundeck.analysis.sweeps.case_list import CaseList, flattened, read_cases
from sundeck.analysis.sweeps.cases import SAMPLINGS, Cases, Ranges, check_whole, grid, sampled, unit_samples
from sundeck.analysis.sweeps.inputs import Input
from sundeck.analysis.sweeps.study import DECK, LABEL, WEATHER, DeckChoice, Study
from sundeck.engine import Fault, InputError
from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.faults import Faults
from sundeck.engine.run.deck import Deck
from sundeck.reading.notes import Notes

SWEEP_KEYS = {
    "vary": "The values of each variable or component.parameter: a list, or a text as --vary takes it",
    "weather": "A list of weather files or built-in names",
    "deck": "A list of decks to run in place of this one",
    "cases": "A CSV file or a workbook with a case in each row",
    "samples": "How many cases to draw, in place of the full grid",
    "sampling": '"latin" or "sobol"',
    "seed": "Chooses other samples",
}
Loader = Callable[[DeckChoice], Deck]


def read_deck(deck: DeckChoice) -> Deck:
    return deck if isinstance(deck, Deck) else Deck.read(deck)


@dataclass(frozen=True)
class Wish:
    """Values for a name, with the place that gave them."""

    name: str
    values: Any
    place: Fault
    folder: Path | None = None


@dataclass
class Request:
    """The arguments of a sweep that say which cases it has."""

    load: Loader
    wishes: list[Wish] = field(default_factory=list)
    cases: "CaseList | None" = None
    samples: int | None = None
    sampling: str | None = None
    seed: int | None = None
    _faults: Faults = field(default_factory=Faults, init=False)

    def ask(self, vary: Mapping[str, Any] | None) -> None:
        if not isinstance(vary, Mapping | None):
            raise InputError('vary must be a dict, such as {"area": [10, 30, 60]}')
        self.wishes += [Wish(str(k), values, Fault("", "vary", 0, str(k))) for k, values in (vary or {}).items()]

    def study(
        self,
        deck: DeckChoice | Sequence[DeckChoice],
        weather: WeatherChoice | Sequence[WeatherChoice],
        step: str | float | None,
        fixed: Mapping[str, Any] | None,
    ) -> Study:
        """Takes up the deck's [sweep] table, unless values or cases were asked for."""
        decks: list[Any] = list(deck) if isinstance(deck, list | tuple) else [deck]
        weathers: list[Any] = list(weather) if isinstance(weather, list | tuple) else [weather]
        if not decks or not weathers:
            raise InputError(f"the list of {'weather' if decks else 'decks'} is empty")
        decks[0] = first = self.load(decks[0])
        study = Study.of(first, weathers[0] if len(weathers) == 1 else None, step, fixed)
        given = [DECK] * (len(decks) > 1) + [WEATHER] * (weathers[0] is not None)
        if not self.wishes and self.cases is None:
            self._read_table(first.root.get("sweep", {}), {*given, *(fixed or {})})
        for name, values in ((WEATHER, weathers), (DECK, decks)):
            if name in given and any(study.full_name(wish.name) == name for wish in self.wishes):
                raise InputError(f"the {name} is both given and varied; keep one")
            if len(values) > 1:
                self.wishes.insert(0, Wish(name, values, Fault("", "", 0, name)))
        return study

    def _read_table(self, table: Entry, overruled: set[str]) -> None:
        """Its faults are raised with those of the values, by `ranges`."""
        given, varied = dict(table.table()), {}
        with self._faults.gather():
            if cases := given.pop("cases", None):
                self.cases = cases.path()
        for name, least in (("samples", 1), ("seed", 0)):
            if (entry := given.pop(name, None)) and getattr(self, name) is None:
                with self._faults.gather(), entry.blamed():
                    check_whole(name, entry.value, least)
                    setattr(self, name, entry.value)
        with self._faults.gather():
            if sampling := given.pop("sampling", None):
                self.sampling = self.sampling or sampling.choice(SAMPLINGS)
        with self._faults.gather():
            varied = given.pop("vary").table() if "vary" in given else {}
        for name, entry in flattened(given | varied):
            if name not in overruled:
                self.wishes.append(Wish(name, entry.plain(), entry.place(""), entry.origin.folder))

    def ranges(self, study: Study, pairs: bool) -> Ranges:
        """Each wish with its values. With `pairs`, two numbers in a list are bounds."""
        faults, ranges = self._faults, []
        for wish in sorted(self.wishes, key=lambda wish: wish.name != DECK):
            with faults.gather():
                varied = Input(study, wish.name, wish.place, wish.folder, self.load)
                values = varied.read(wish.values, pairs)
                if varied.name == DECK and isinstance(values, list):
                    study.keep_decks(varied.column(values).given)
                ranges.append((varied, values))
        faults.raise_any()
        return ranges

    def make_cases(self, study: Study) -> Cases:
        ranges = self.ranges(study, pairs=self.samples is not None)
        if self.samples is None:
            if self.sampling is not None:
                raise InputError(f'sampling by "{self.sampling}" needs a number of samples')
            axes = grid(ranges)
        else:
            drawn = [one for one in ranges if one[0].name not in (DECK, WEATHER)]
            if self.cases is not None or not drawn:
                raise InputError("samples are drawn from ranges to vary, such as area=1:100, and not from listed cases")
            shares = unit_samples(self.samples, len(drawn), self.sampling or SAMPLINGS[0], self.seed or 0)
            axes = grid([one for one in ranges if one[0].name in (DECK, WEATHER)]) | sampled(drawn, shares)
        notes = Notes()
        if self.cases is not None:
            with notes.taking():
                axes[LABEL] = read_cases(self.cases, study, partial(Input, study, load=self.load))
        if not axes:
            raise InputError("nothing is varied; give --vary area=10,30,60, a list of cases, or a [sweep] table")
        return Cases(axes, Notes(notes.tables[:1]))
