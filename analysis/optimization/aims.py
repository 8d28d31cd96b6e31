"""Goals and constraints: reports, economic figures, or expressions of them and of the deck's constants."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from sundeck.analysis.sweeps.runner import Row
from sundeck.engine import Fault, InputError
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.language.checker import evaluate
from sundeck.reading import suggest
from sundeck.reading.dimension import NUMBER
from sundeck.reading.units import Quantity, literal, mismatch, unit

Quantities = Mapping[str, Quantity]


def quantities(row: Row) -> dict[str, Quantity]:
    found = {}
    for (name, value), text in zip(row.total.items(), row.layout.units, strict=True):
        try:
            found[name] = Quantity(unit(text).to_si(value), unit(text).dimension, text)
        except InputError:
            found[name] = Quantity(value, NUMBER)  # a currency
    return found


def _worked_out(text: str, declared: str | None, known: Quantities) -> Quantity:
    if re.fullmatch(r"[^\W\d][\w.]*", text) and text not in known:
        raise InputError(f'no report, figure or constant "{text}"{suggest(text, known)}')
    return evaluate(text, declared, known)


@dataclass(frozen=True)
class Goal:
    text: str
    maximize: bool

    def value(self, row: Row, known: Quantities) -> tuple[float, str]:
        """With its unit."""
        if self.text in row.layout.names:
            k = row.layout.names.index(self.text)
            return float(row.numbers[k]), row.layout.units[k]
        with Entry(self.text, Origin("maximize" if self.maximize else "minimize")).blamed():
            found = _worked_out(self.text, None, known)
        text = found.unit or found.dimension.si_unit()
        return unit(text).from_si(found.value), text


@dataclass(frozen=True)
class Constraint:
    """`larger` must be at least `smaller`, or if it is `strict`, more."""

    text: str
    larger: str
    smaller: str
    strict: bool

    def slack(self, known: Quantities) -> float:
        """In SI; negative where it is broken. A bare number is in the unit of the other side."""
        with Entry(self.text, Origin(f'constraint "{self.text}"')).blamed():
            figure, limit, sign = (
                (self.smaller, self.larger, -1) if literal(self.larger) else (self.larger, self.smaller, 1)
            )
            found = _worked_out(figure, None, known)
            needed = found.unit or found.dimension.si_unit()
            if not (number := literal(limit)):
                other = _worked_out(limit, None, known)
                if not other.dimension.matches(found.dimension):
                    raise InputError(mismatch(limit, other.dimension, unit(needed)))
            elif number[0] and not number[1].text and needed != found.unit:
                raise InputError(f'give {limit} a unit, such as "{limit} {needed}"')
            else:
                other = evaluate(limit, needed, {})
        slack = 0.0 if found.value == other.value else sign * (found.value - other.value)
        return -math.ulp(0) if self.strict and not slack else slack


def read_constraints(text: str) -> list[Constraint]:
    """One comparison, or a chain of them: "0.5 <= F <= 0.7"."""
    parts = [part.strip() for part in re.split(r"([<>]=?)", text.replace("≤", "<=").replace("≥", ">="))]
    sides, signs = parts[::2], parts[1::2]
    if not signs or not all(sides) or any("=" in side for side in sides):
        raise InputError(Fault(f'"{text}" must be a comparison with <= or >=, such as "F >= 0.6"', "constraint"))
    return [
        Constraint(f"{left} {sign} {right}", *((left, right) if ">" in sign else (right, left)), "=" not in sign)
        for left, sign, right in zip(sides, signs, sides[1:], strict=False)
    ]
