"""What all Types' adapters share: reading a unit's lists, and adding components to the translated deck."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from sundeck.engine import InputError
from sundeck.trnsys.expressions import number_in, numeral
from sundeck.trnsys.reader import Unit
from sundeck.trnsys.source import Word
from sundeck.trnsys.values import CP, KG_H, C, Placed, Signal, quantity

if TYPE_CHECKING:
    from sundeck.trnsys.translation import Translation

T = TypeVar("T")


class Adapter:
    """Turns one unit into components. Parameters, inputs and outputs are counted from 1, as in TRNSYS.

    `outputs` is asked of every unit first, and may not look at inputs; `build` then may.
    """

    kind: ClassVar[str] = "unit"  # its name, if its title gives none

    def __init__(self, unit: Unit, name: str, deck: "Translation") -> None:
        self.unit = unit
        self.name = name
        self.deck = deck

    def outputs(self) -> Sequence[Signal | None]:
        """None stands for an output that Sundeck does not give."""
        return ()

    def build(self) -> None:
        """Add the components, or the printer."""

    def fault(self, message: str, word: Word | None = None) -> InputError:
        return (word or self.unit).place.fault(f"UNIT {self.unit.number} (Type {self.unit.type}): {message}")

    def _item(self, values: Sequence[T], index: int, statement: str) -> T:
        if index > len(values):
            raise self.fault(f"needs at least {index} {statement}, and has {len(values)}")
        return values[index - 1]

    def word(self, index: int) -> Word:
        return self._item(self.unit.parameters, index, "PARAMETERS")

    def parameter(self, index: int, unit: str = "") -> str:
        word = self.word(index)
        return Placed.at(word.place, quantity(self.deck.constant(word), unit))

    def derivative(self, index: int, unit: str = "") -> str:
        word = self._item(self.unit.derivatives, index, "DERIVATIVES")
        return Placed.at(word.place, quantity(self.deck.constant(word), unit))

    def number(self, index: int) -> float:
        """A parameter whose value decides how the unit is built."""
        return self.deck.equations.number(self.word(index))

    def count(self, index: int, what: str, low: int = 0, high: int = 1000) -> int:
        return self.deck.equations.whole(self.word(index), f"UNIT {self.unit.number}: {what}", low, high)

    def mode(self, index: int, what: str, known: Mapping[int, T]) -> T:
        value = self.number(index)
        if value not in known:
            choices = ", ".join(map(str, known))
            raise self.fault(f"{what} {value:g} is not supported; Sundeck knows {choices}", self.word(index))
        return known[round(value)]

    def input(self, index: int, unit: str = "") -> str:
        link = self._item(self.unit.inputs, index, "INPUTS")
        if link.connected:
            return Placed.at(link.place, self.deck.source(link, unit))
        word = self.unit.initial[index - 1]
        return Placed.at(word.place, quantity(self.deck.constant(word), unit))

    def on_from(self, index: int, threshold: float) -> str:
        """An input that counts as on or off."""
        text, signal = self.input(index), self.deck.signal(self.unit.inputs[index - 1])
        if (value := number_in(text)) is not None:
            return str(int(value >= threshold))
        return text if signal and signal.binary else f"{text} >= {threshold}"

    def first(self, index: int) -> str:
        """An input's initial value."""
        word = self._item(self.unit.initial, index, "INPUTS")
        return "0" if self.deck.changes(word) else self.deck.constant(word)

    def stream(self, index: int, cp: int, **fluid: str) -> dict[str, Any]:
        """A passage that is fed by an input's temperature and the next one's flow. `cp` is a parameter's number."""
        feed = {"t_in": self.input(index, C), "flow": self.input(index + 1, KG_H)}
        return feed | {"fluid": {"cp": self.parameter(cp, CP), **fluid}}

    def out(self, label: str, unit: str = "", text: str = "", **traits: Any) -> Signal:
        """An output: the component's own of that name, unless a `text` is given, in which @ is the component."""
        return Signal(label.replace(".", "_"), (text or f"@.{label}").replace("@", self.name), unit, **traits)

    def outlet(self, index: int, passage: str = "", first: str = "") -> list[Signal | None]:
        """The temperature and the flow that leave. At the start they are the initial values of the inputs."""
        start = f"{passage}." if passage else ""
        return [
            self.out(f"{start}t_out", C, first=first or self.first(index)),
            self.out(f"{start}flow", KG_H, first=self.first(index + 1)),
        ]

    def period(self, index: int) -> dict[str, str]:
        """The setting for a parameter that gives hours, or if it is negative, months."""
        if self.number(index) < 0:
            return {"months": numeral(-self.count(index, "a period in months", -1200, -1))}
        return {"period": self.parameter(index, "h")}

    def flips(self, index: int) -> dict[str, str]:
        """How often a switch may flip in a step, from a controller's parameter."""
        return {"flips": self.parameter(index)}

    def part(self, label: str) -> str:
        """The name of a further component or variable of this unit."""
        return self.deck.part_name(self.name, label)

    def add(self, type: str, name: str = "", /, **settings: Any) -> None:
        """Settings of None are left out."""
        given = {key: value for key, value in settings.items() if value is not None}
        self.deck.add("components", name or self.name, {"type": type, **given}, self.unit)

    def define(self, label: str, text: str) -> str:
        """Add a variable. Gives its name."""
        self.deck.add("variables", self.part(label), text, self.unit)
        return self.part(label)
