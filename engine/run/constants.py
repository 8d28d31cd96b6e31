"""The constants of one case, and whether they are in range."""

import math
from collections.abc import Mapping
from typing import Any

from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.plan.names import SITE
from sundeck.engine.plan.plan import Plan
from sundeck.engine.plan.ranges import ANY_NUMBER, range_fault
from sundeck.reading.units import Quantity, literal


def read_constants(
    plan: Plan, numbers: list[float], entries: Mapping[str, Entry], faults: Faults
) -> dict[str, Quantity]:
    """By name, from the numbers in all slots. `entries` stand in for the deck's, where a run changes them."""
    names, quantities = plan.wiring.names, dict(plan.constants.quantities)
    no_site = any(math.isnan(numbers[slot]) for slot in names.site.values())
    for name, term, own in plan.constants.terms:
        value = numbers[term.slot]
        if value == own:
            continue
        quantities[name] = Quantity(value, term.dimension, term.unit)
        constant = names.constants.get(name)
        if constant is None or (math.isnan(value) and names.site_users and no_site):  # then the weather is the fault
            continue
        entry = entries.get(name, constant.entry)
        typed = not isinstance(entry.value, str) or bool(literal(entry.value))
        if fault := range_fault(value, constant.declaration or ANY_NUMBER, constant.term.unit, typed):
            faults.add(entry.place(fault if typed else f'"{entry.value}" {fault}'))
    for name in names.site if no_site else ():
        quantities.pop(name, None)
    for fluid in plan.wiring.fluids.values():
        if not (numbers[fluid.cp] > 0 and numbers[fluid.density] > 0):
            faults.add(fluid.entry.place("cp and density must be more than 0"))
    return quantities


class SoundConstants(dict[str, Quantity]):
    """Those of a system with faults. Asking for a name that has one fails with no message, as its fault is known."""

    def __init__(self, plan: Plan, constants: Mapping[str, Quantity]) -> None:
        self._names = names = plan.wiring.names
        self._unsound = {name for name in SITE if name not in constants} | plan.reporting.faulty
        for name, quantity in constants.items():
            declaration = names.constants[name].declaration if name in names.constants else None
            if range_fault(quantity.value, declaration or ANY_NUMBER):
                self._unsound.add(name)
            else:
                self[name] = quantity

    def at_fault(self, name: str) -> bool:
        return name in self._unsound or self._names.at_fault(name)

    def __contains__(self, name: Any) -> bool:
        if self.at_fault(name):
            raise InputError
        return super().__contains__(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401
