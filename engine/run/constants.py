"""The constants of one case, and whether they are in range."""

import math
from collections.abc import Mapping
from typing import Any

from sundeck.engine.contract.parameters import Count, Measured
from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.language.sheet import Term
from sundeck.engine.language.units import Quantity, literal, unit
from sundeck.engine.plan.names import SITE
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.keeping import per_plan

ANY_NUMBER: Measured[float] = Measured()


def range_fault(value: float, declaration: Measured[Any], written: str = "", typed: bool = False) -> str:
    """What is wrong with a value in SI, if anything. The limits are shown in the unit that it was `written` in.

    `typed` says that the deck gives the number itself, and not an expression for it.
    """
    declared = unit(declaration.unit)
    own = declared.from_si(value)
    slack = 1e-12 * abs(own)
    if not math.isfinite(value):
        return "is not a finite number; look for a division by zero"
    if own < declaration.minimum - slack:
        words, limit = "at least", declaration.minimum
    elif own > declaration.maximum + slack:
        words, limit = "at most", declaration.maximum
    elif own <= declaration.above:
        words, limit = "more than", declaration.above
    else:
        return f"must be a whole number, not {own:g}" if isinstance(declaration, Count) and own != round(own) else ""
    shown = unit(written).read_as(declared.dimension)
    shown = shown if written and shown.dimension == declared.dimension else declared
    given, bound = (f"{shown.from_si(number):g} {shown.text}".strip() for number in (value, declared.to_si(limit)))
    fits_negated = typed and limit == 0 and 0 < -own <= declaration.maximum
    mend = f'; if the minus sign is a convention, as in a rating\'s slope, type "{given[1:]}"' if fits_negated else ""
    return f"is {given}, but must be {words} {bound}{mend}"


class Constants:
    """Those of a plan. Only the numbers in which a case differs from the last sound one are looked at."""

    def __init__(self, plan: Plan) -> None:
        self.wiring = plan.wiring
        self.names = names = plan.wiring.names
        terms = {name: constant.term for name, constant in names.constants.items()} | plan.reporting.constants
        terms |= {name: Term(slot, unit(SITE[name]).dimension, unit=SITE[name]) for name, slot in names.site.items()}
        self._terms = list(terms.items())
        self._slots = [term.slot for term in terms.values()]
        self._last: tuple[list[float], dict[str, Quantity]] = ([math.nan] * len(terms), {})

    def of(self, numbers: list[float], entries: Mapping[str, Entry], faults: Faults) -> dict[str, Quantity]:
        """By name, from the numbers in all slots. `entries` stand in for the deck's, where a run changes them."""
        now, (before, kept) = [numbers[slot] for slot in self._slots], self._last
        quantities = kept.copy()
        if now != before:
            sound = True
            for (name, term), value, old in zip(self._terms, now, before, strict=True):
                if value != old:
                    quantities[name] = Quantity(value, term.dimension, term.unit)
                    sound &= self._check(name, numbers, entries, faults)
            if sound:
                self._last = (now, quantities.copy())
        for name, slot in self.names.site.items():
            if math.isnan(numbers[slot]):
                quantities.pop(name, None)
        for fluid in self.wiring.fluids.values():
            if not (numbers[fluid.cp] > 0 and numbers[fluid.density] > 0):
                faults.add(fluid.entry.place("cp and density must be more than 0"))
        return quantities

    def _check(self, name: str, numbers: list[float], entries: Mapping[str, Entry], faults: Faults) -> bool:
        """Notes the fault of a constant that is out of range, and says whether it is sound."""
        constant = self.names.constants.get(name)
        if constant is None:
            return True
        value = numbers[constant.term.slot]
        if (
            math.isnan(value)
            and self.names.site_users
            and any(math.isnan(numbers[k]) for k in self.names.site.values())
        ):
            return False  # the missing weather is the fault
        entry = entries.get(name, constant.entry)
        typed = not isinstance(entry.value, str) or bool(literal(entry.value))
        if fault := range_fault(value, constant.declaration or ANY_NUMBER, constant.term.unit, typed):
            faults.add(entry.place(fault if typed else f'"{entry.value}" {fault}'))
        return not fault


constants_of = per_plan(Constants)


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
