"""A name that a study varies, and the column of values that it takes."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sundeck.analysis.runs import check_case
from sundeck.analysis.sweeps.study import DECK, LABEL, WEATHER, DeckChoice, Study, is_word
from sundeck.analysis.sweeps.values import AROUND, Spread, number_of, read_values, with_unit
from sundeck.engine import Fault, InputError
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.changes import read_changes
from sundeck.engine.run.deck import Deck
from sundeck.reading.units import Quantity, literal, mismatch, unit

STEP = "simulation.step"


@dataclass(frozen=True)
class Column:
    """`given` are the values as a run takes them; `shown` are the same as plain numbers in `unit`, or as texts.

    `place` is where they were written, and `lines` has each one's line, if they come from a file.
    """

    name: str
    unit: str
    given: list[Any]
    shown: list[Any]
    place: Fault
    lines: Sequence[int] = ()
    deck_unit: str = ""

    def fault(self, message: str, row: int) -> Fault:
        return replace(self.place, message=message, line=self.lines[row] if self.lines else self.place.line)


@dataclass
class Input:
    """`unit` is the one that the deck used, and `present` the deck's value, if that is a number.

    File names start from `folder`, or else from the working directory.
    """

    study: Study
    name: str
    place: Fault
    folder: Path | None = None
    load: Callable[[DeckChoice], Deck] | None = None
    unit: str = field(default="", init=False)
    present: Quantity | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.name = self.study.full_name(self.name)
        with self.blamed():
            if self.name in self.study.fixed or (self.name == STEP and self.study.step is not None):
                raise InputError("is both set and varied; keep one")
            if self.name not in (DECK, WEATHER, LABEL):
                self._units = {label: _deck_unit(plan, self.name) for label, plan in self.study.plans.items()}
                self.unit = next(iter(self._units.values()))
                self.present = self._present()

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(*(placed(fault, self.place) for fault in error.faults)) from None

    def _present(self) -> Quantity | None:
        """With the values that are set for every case, since the deck's own may follow from them."""
        with suppress(InputError):
            case, own = self.study.case({}), unit(self.unit)
            found = case.constants.get(self.name)
            if found and found.dimension.same_powers(own.dimension):
                return found._replace(unit=self.unit)
            # No constant, or one that was written as another kind of thing: a volume flow for a mass flow.
            entry = case.snapshot.deck.root
            for key in read_changes(case.plan, {self.name: 1})[0].route:
                entry = entry.get(key)
            found = entry.quantity(self.unit or None, case.constants)
            return found._replace(unit=self.unit) if found.dimension.same_powers(own.dimension) else None
        return None

    def read(self, given: Any, pairs: bool = False) -> list[Any] | Spread:
        if self.present is None and isinstance(given, str) and AROUND.match(given.strip()):
            self.study.case({})  # raises the deck's faults, if they are why its value is not known
        with self.blamed():
            return read_values(given, self.present, pairs)

    def column(self, values: Sequence[Any], lines: Sequence[int] = ()) -> Column:
        """A value of None stands for the deck's own."""
        with self.blamed():
            if self.name in (DECK, WEATHER, LABEL):
                labels = [self._label(value) for value in values]
                return Column(self.name, "", labels, labels, self.place, lines)
            numbers = [number_of(value) for value in values]
            if len(set(self._units.values())) > 1 and any(found and not found[1].text for found in numbers):
                used = ", ".join(f"{text or 'none'} in {label}" for label, text in self._units.items())
                raise InputError(f"the decks give it different units ({used}); write a unit with the values")
            text = self._shown_unit(values)
            given = [self._word(value) if value is not None and is_word(value) else value for value in values]
            shown = [self._shown(value, one, text) for value, one in zip(values, numbers, strict=True)]
            if any(isinstance(value, str) for value in shown):
                shown = [value if isinstance(value, str) else f"{value} {text}".strip() for value in shown]
                text = ""
            return Column(self.name, text, given, shown, self.place, lines, self.unit)

    def is_whole(self, spread: Spread) -> bool:
        """Whether the deck takes only whole numbers here, as for a count, or a variable that stands for one."""
        middle = math.floor(spread.at([0.5])[0])
        return not self._takes(with_unit(middle + 0.37, spread.unit)) and all(
            self._takes(with_unit(number, spread.unit)) for number in (middle, middle + 1)
        )

    def _takes(self, value: Any) -> bool:
        with suppress(InputError):
            check_case(self.study.case({self.name: value}))
            return True
        return False

    def _label(self, value: Any) -> str:
        if self.name == LABEL:
            return "" if value is None else str(value)
        if value is None:
            raise InputError(f"a case names no {self.name}; fill in every row")
        if self.name == WEATHER:
            return self.study.add_weather(value, self.folder)
        assert self.load
        return self.study.add_deck(value, self.load, self.folder)

    def _word(self, value: Any) -> Any:
        with suppress(OSError, ValueError):
            if isinstance(value, str) and self.folder and (self.folder / value).is_file():
                return str(self.folder / value)
        return read_changes(self.study.plan, {self.name: value})[0].entry.plain()

    def _shown_unit(self, values: Sequence[Any]) -> str:
        """The deck's, unless all values are of another kind, as are volume flows for a mass flow."""
        own = unit(self.unit)
        written = {found[1]: value for value in values if (found := number_of(value))}
        foreign = [one for one in written if one.text and not one.dimension.same_powers(own.dimension)]
        if not foreign:
            return self.unit
        if len(foreign) < len(written) or not all(one.dimension.same_powers(foreign[0].dimension) for one in foreign):
            raise InputError(mismatch(written[foreign[0]], foreign[0].dimension, own))
        return foreign[0].text

    def _shown(self, value: Any, found: Any, text: str) -> Any:
        present = self.present
        shown = unit(text).read_as(present.dimension) if present else unit(text)
        if value is None:
            fits = present and present.dimension.same_powers(shown.dimension)
            return _tidy(shown.from_si(present.value), 12) if present and fits else "as in the deck"
        if found is None:
            return value if isinstance(value, str) else json.dumps(value, default=str)
        number, own = found
        if own.text in ("", text):
            return _tidy(number, 17)
        return _tidy(shown.from_si(own.read_as(shown.dimension).to_si(number)), 12)


def placed(fault: Fault, place: Fault) -> Fault:
    """A fault of a changed value, at the place where the value was written."""
    return replace(place, message=fault.message) if fault.file in ("", "set") else fault


def _tidy(number: float, digits: int) -> float:
    number = float(f"{number:.{digits}g}")
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _deck_unit(plan: Plan, name: str) -> str:
    """The unit of a bare number given for this name. An unknown name is refused."""
    value = read_changes(plan, {name: 1})[0].entry.value
    if isinstance(value, str) and (found := literal(value)):
        return found[1].text
    owner, _, key = name.rpartition(".")
    member = plan.wiring.outline.members.get(owner)
    return member.cls.declarations[key].unit if member else "h" if name == STEP else ""
