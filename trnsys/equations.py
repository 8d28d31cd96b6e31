"""A deck's constants and equations: which of them are constant, and the values of those that shape the deck."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sundeck.engine import InputError
from sundeck.engine.language.checker import evaluate
from sundeck.reading import suggest
from sundeck.trnsys.expressions import names_in, number_in, numeral, rewrite
from sundeck.trnsys.source import Place, Word, shown


class Equation(NamedTuple):
    name: str
    text: str
    place: Place


class Equations:
    """By name in lower case. `shaping` gathers the names whose values have decided a count, a mode or the like."""

    def __init__(self, equations: Mapping[str, Equation], shaping: set[str]) -> None:
        self.of = equations
        self.shaping = shaping
        self.uses = {key: names_in(equation.text) for key, equation in equations.items()}
        self._values: dict[str, float] = {}
        self._constant: dict[str, bool] = {}

    def unknown(self, name: str) -> str:
        return f"no constant or equation {shown(name)}{suggest(name, [one.name for one in self.of.values()], limit=6)}"

    def in_order(self, key: str, done: Mapping[str, object]) -> Iterator[str]:
        """An equation, after all that it uses and that is not done yet."""
        path = {key: iter(self.uses[key])} if key not in done else {}
        while path:
            last = next(reversed(path))
            used = next(path[last], None)
            if used is None:
                del path[last]
                yield last
            elif used in path:
                loop = " -> ".join(self.of[one].name for one in [*list(path)[list(path).index(used) :], used])
                raise self.of[used].place.fault(f"depends on itself: {loop}; give one of these a value of its own")
            elif used in self.of and used not in done:
                path[used] = iter(self.uses[used])

    def is_constant(self, key: str) -> bool:
        for one in self.in_order(key, self._constant):
            self._constant[one] = all(self._constant.get(used, used not in ("[", "time")) for used in self.uses[one])
        return self._constant[key]

    def number(self, word: Word) -> float:
        """The value of a number, or of a constant's name."""
        if (value := number_in(word.text)) is not None:
            return value
        key = word.text.lower()
        if key not in self.of and key != "time":
            raise word.place.fault(f"expected a number here, and there is {self.unknown(word.text)}")
        if key == "time" or not self.is_constant(key):
            raise word.place.fault(f"{shown(word.text)} changes during the run, but must be constant here")
        for one in self.in_order(key, self._values):
            self._values[one] = self._work_out(self.of[one])
            self.shaping.add(one)
        return self._values[key]

    def whole(self, word: Word, what: str, low: int = 0, high: int = 100_000) -> int:
        value = self.number(word)
        if abs(value - round(value)) > 1e-6 or not low <= value <= high:
            raise word.place.fault(f"{what} is {value:g}, but must be a whole number from {low} to {high}")
        return round(value)

    def _work_out(self, equation: Equation) -> float:
        def value_of(name: str) -> str:
            if name.lower() not in self._values:
                raise InputError(self.unknown(name))
            return f"({numeral(self._values[name.lower()])})"

        try:
            value = evaluate(rewrite(equation.text, value_of, lambda unit, output: ""), None, {}).value
        except InputError as error:
            raise equation.place.fault(f"{equation.name}: {error}") from None
        if not math.isfinite(value):
            raise equation.place.fault(f"{equation.name}: is not a finite number; look for a division by zero")
        return value
