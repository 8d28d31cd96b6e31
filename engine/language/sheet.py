"""A sheet of numbered slots, some of which are formulas of others. Every number of a run has a slot on it."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.language.operations import COPY, operate
from sundeck.reading.dimension import Dimension


class Formula(NamedTuple):
    operation: int
    a: int
    b: int


class Term(NamedTuple):
    """A checked expression. `bare` means made of unitless numbers only; `unit` is the one that it was written in."""

    slot: int
    dimension: Dimension
    bare: bool = False
    unit: str = ""


class Sheet:
    def __init__(self) -> None:
        self.initial: list[float] = []
        self.fixed: list[bool] = []
        self.formulas: dict[int, Formula] = {}  # in an order in which they can be worked out
        self.literals: dict[int, float] = {}
        self._constant_formulas: list[tuple[int, Formula]] = []
        self._known: dict[Formula | float, int] = {}
        self.zero = self.number(0.0)
        self.one = self.number(1.0)

    def new(self, value: float = 0.0, *, fixed: bool = False) -> int:
        """A slot of its own, for a constant if `fixed`, or else for something that the run sets."""
        self.initial.append(value)
        self.fixed.append(fixed)
        return len(self.fixed) - 1

    def number(self, value: float) -> int:
        value = float(value)
        if value not in self._known:
            self._known[value] = slot = self.new(value, fixed=True)
            self.literals[slot] = value
        return self._known[value]

    def apply(self, operation: int, a: int, b: int | None = None) -> int:
        """The slot of a formula. The same formula twice is one slot."""
        formula = Formula(operation, a, a if b is None else b)
        if formula.a in self.literals and formula.b in self.literals:
            with np.errstate(all="ignore"):
                return self.number(operate(operation, np.float64(self.literals[a]), self.literals[formula.b]))
        if formula not in self._known:
            self._known[formula] = self._add(formula)
        return self._known[formula]

    def named(self, slot: int) -> int:
        """A constant's copy that shares its slot with nothing, so that a run may give it another value."""
        if slot in self.literals:
            return self.new(self.literals[slot], fixed=True)
        return self._add(Formula(COPY, slot, slot))

    def _add(self, formula: Formula) -> int:
        slot = self.new(fixed=self.fixed[formula.a] and self.fixed[formula.b])
        if self.fixed[slot]:
            self._constant_formulas.append((slot, formula))
        else:
            self.formulas[slot] = formula
        return slot

    def upstream(self, slots: Iterable[int]) -> set[int]:
        """These constants, and all that they follow from."""
        found = set(slots)
        for slot, formula in reversed(self._constant_formulas):
            if slot in found:
                found |= {formula.a, formula.b}
        return found

    def feeding(self, slots: Iterable[int]) -> set[int]:
        """These slots, and all that they follow from through formulas that are not constant."""
        found = set(pending := list(slots))
        for slot in pending:  # which grows
            operands = set(self.formulas[slot][1:] if slot in self.formulas else ()) - found
            found |= operands
            pending += operands
        return found

    def constants(self, given: Mapping[int, float]) -> Array:
        """All slots, with the constants worked out, and `given` in place of what the deck said."""
        values = np.array(self.initial)
        for slot, value in given.items():
            values[slot] = value
        with np.errstate(all="ignore"):
            for slot, (operation, a, b) in self._constant_formulas:
                if slot not in given:
                    values[slot] = operate(operation, values[a], values[b])
        return values
