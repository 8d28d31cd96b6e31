"""Sets the inputs of a stepped simulation and reads its outputs, by name and in the user's units."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from sundeck.engine.faults import Fault, InputError
from sundeck.engine.language.checker import evaluate
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.interface import is_name
from sundeck.engine.plan.names import Held
from sundeck.engine.plan.ranges import ANY_NUMBER, range_fault
from sundeck.engine.run.memory import Memory
from sundeck.reading import suggest
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.units import ABSOLUTE_ZERO, Unit, unit

LARGEST = 1e300
TOTAL, RECORD_WORDS = 1, 2  # the word of an observed record that has its integral, and its length


class _Input(NamedTuple):
    """`low` and `high` are in SI."""

    value: int
    is_given: int
    scale: float
    offset: float
    low: float
    high: float


def unit_of_term(term: Term) -> Unit:
    return unit(term.unit or term.dimension.si_unit()).read_as(term.dimension)


class Exchange:
    """`inputs` and `outputs` lead from the user's names to those of the plan, whose outputs have these `terms`."""

    def __init__(
        self, memory: Memory, terms: Mapping[str, Term], inputs: Mapping[str, str], outputs: Mapping[str, str]
    ) -> None:
        self._memory, self._block = memory, memory.block.data
        self._totals = memory.machine.observed.view(np.float64).data
        self._held = {name: memory.names.held[own] for name, own in inputs.items()}
        self._units = {name: unit_of_term(terms[own]) for name, own in outputs.items()}
        self._units |= {name: unit_of_term(held.own) for name, held in self._held.items()}
        self.units = {name: one.text for name, one in self._units.items()}
        self.required = [name for name, held in self._held.items() if held.is_required]
        self._inputs = {name: _input(held, self._units[name]) for name, held in self._held.items()}
        # Each output with the place of its state in the block, or else with the word of its integral.
        words = {own: RECORD_WORDS * (k + 1) + TOTAL for k, own in enumerate(terms)}
        places = {own: self._place_of_state(term.slot) if is_name(own) else 0 for own, term in terms.items()}
        self._outputs = [
            (name, places[own], words[own], self._units[name].scale, self._units[name].offset)
            for name, own in outputs.items()
        ]
        self._blank = memoryview(memory.machine.observed.tobytes())
        self._observed = memory.machine.observed.view(np.uint8).data

    def _place_of_state(self, slot: int) -> int:
        """Or 0, which is no state's."""
        names = self._memory.names
        if slot in names.elements:
            _, array, index = names.elements[slot]
            owned = names.owned[array]
            return self._memory.map.extents[owned.member, (owned.route[0], "value")].start + index
        return self._memory.program.schedule.state_values.get(slot, 0)

    def set(self, values: Mapping[str, Any]) -> None:
        """Take all of them, or raise an `InputError` and take none. None hands an input back to the deck."""
        block, inputs, changes = self._block, self._inputs, []
        for name, given in values.items():
            if name not in inputs:
                advice = suggest(str(name), inputs) or "; list it in inputs when the simulation is made"
                raise InputError(f'no input "{name}"{advice}')
            slot, is_given, scale, offset, low, high = inputs[name]
            value: float | None
            value = given * scale + offset if type(given) is float or type(given) is int else math.nan
            if not low <= value <= high:
                value = self.in_si(name, given) if given is not None else None
            if value != (block[slot] if block[is_given] else None):
                changes.append((slot, is_given, value))
        for name in self.required:
            if values.get(name, block[inputs[name].is_given] or None) is None:
                raise InputError(f'the deck has no value for the input "{name}", so it must be given one')
        if changes:
            for slot, is_given, value in changes:
                block[slot], block[is_given] = value or 0.0, float(value is not None)  # type: ignore[call-overload]
            self._memory.note_jump()

    def in_si(self, name: str, given: Any) -> float:
        """A number in the input's unit, or a text with a unit of its own. Raises an `InputError` if it will not do."""
        own, held = self._units[name], self._held[name]
        try:
            if isinstance(given, str):
                declared = own.text if own.dimension == unit(own.text).dimension else held.own.dimension.si_unit()
                value = evaluate(given, declared, {}).value
            elif isinstance(given, Real | np.bool_) or (isinstance(given, np.ndarray) and given.size == 1):
                value = own.to_si(float(np.asarray(given).item()))
            else:
                raise InputError(f'is {repr(given)[:60]}, but must be a number, or a text such as "1 {own.text}"')
        except InputError as error:
            raise InputError(Fault(error.faults[0].message, key=name)) from None
        if not math.isfinite(value):
            raise InputError(Fault(f"is {value}, but must be a finite number", key=name))
        if own.dimension == TEMPERATURE and value < ABSOLUTE_ZERO:
            raise InputError(Fault(f"is {value:g} °C, which is below absolute zero", key=name))
        if fault := range_fault(value, held.declaration or ANY_NUMBER, own.text):
            raise InputError(Fault(fault, key=name))
        return value

    def number_for(self, name: str, given: Any) -> float:
        """As `in_si`, but in the input's own unit."""
        return self._units[name].from_si(self.in_si(name, given))

    def inputs(self) -> dict[str, float | None]:
        """The values that they have been given. One that follows the deck has the deck's constant, or else None."""
        found: dict[str, float | None] = {}
        for name, held in self._held.items():
            slot = held.value if self._block[held.is_given] else held.own.slot
            is_known = slot == held.value or (self._memory.names.sheet.fixed[slot] and math.isfinite(self._block[slot]))
            found[name] = self._units[name].from_si(self._block[slot]) if is_known else None
        return found

    def take_outputs(self) -> dict[str, float]:
        """States as they are, and the means of the others since this was last called: NaN if no time has passed."""
        block, totals, found = self._block, self._totals, {}
        if self._outputs:
            seconds = totals[TOTAL] or math.nan
            for name, place, word, scale, offset in self._outputs:
                found[name] = ((block[place] if place else totals[word] / seconds) - offset) / scale
            self._observed[:] = self._blank
        return found


def _input(held: Held, own: Unit) -> _Input:
    declaration = held.declaration or ANY_NUMBER
    low, high = map(unit(declaration.unit).to_si, (declaration.minimum, declaration.maximum))
    low = max(low, ABSOLUTE_ZERO) if own.dimension == TEMPERATURE else low
    return _Input(held.value, held.is_given, own.scale, own.offset, max(low, -LARGEST), min(high, LARGEST))
