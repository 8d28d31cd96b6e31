"""Whether a deck's constants lie within their declared limits."""

import math
from typing import Any

from sundeck.engine.contract.parameters import Count, Measured
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.names import SITE
from sundeck.engine.plan.reporting import Reporting
from sundeck.reading.units import Quantity, unit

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


class OwnConstants:
    """The constants as the deck gives them, so that a case need check only those in which it differs.

    `terms` has each one's name, term and value. The value is NaN, which differs from all, if it is out of range.
    """

    def __init__(self, reporting: Reporting) -> None:
        names = reporting.names
        terms = {name: constant.term for name, constant in names.constants.items()} | reporting.constants
        terms |= {name: Term(slot, unit(SITE[name]).dimension, unit=SITE[name]) for name, slot in names.site.items()}
        values = names.sheet.constants({}).tolist()
        self.quantities = {name: Quantity(values[term.slot], term.dimension, term.unit) for name, term in terms.items()}
        self.terms: list[tuple[str, Term, float]] = []
        for name, term in terms.items():
            value, declaration = values[term.slot], name in names.constants and names.constants[name].declaration
            self.terms.append((name, term, math.nan if range_fault(value, declaration or ANY_NUMBER) else value))
