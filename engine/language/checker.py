"""Checks an expression's dimensions, and writes it on a sheet."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

from sundeck.engine.faults import InputError
from sundeck.engine.language import operations as op
from sundeck.engine.language.parser import Literal, Node, Operation, Reference, parse
from sundeck.engine.language.sheet import Sheet, Term
from sundeck.reading import suggest
from sundeck.reading.dimension import ANGLE, DENSITY, DIFFERENCE, NUMBER, TIME, Dimension
from sundeck.reading.units import Quantity, Unit, literal, mismatch, unit

Resolve = Callable[[str], Term]

TRIGONOMETRY = {"sin": op.SIN, "cos": op.COS, "tan": op.TAN}
INVERSES = {"asin": op.ASIN, "acos": op.ACOS, "atan": op.ATAN}
OF_NUMBERS = {"exp": op.EXP, "log": op.LOG, "floor": op.FLOOR, "trunc": op.TRUNC}
ARITIES = dict.fromkeys([*TRIGONOMETRY, *INVERSES, *OF_NUMBERS, "log10", "ceil", "round", "abs", "sqrt"], 1)
ARITIES |= {"mod": 2, "fmod": 2, "clip": 3, "if": 3, "min": 0, "max": 0}  # 0: two or more


class Checker:
    def __init__(self, sheet: Sheet, resolve: Resolve) -> None:
        self.sheet = sheet
        self.resolve = resolve

    def term(self, value: object) -> Term:
        """A deck's number or expression, with the dimension that it has by itself."""
        return self.check(_tree(value))

    def term_in(self, value: object, declared: str, density: int | None = None) -> Term:
        """A deck's number or expression for a place that is declared in a unit.

        With the slot of a fluid's `density`, a volume flow will do for a mass flow.
        """
        tree, needed = _tree(value), unit(declared)
        if isinstance(tree, Literal) and tree.unit.text:
            tree = Literal(tree.number, tree.unit.read_as(needed.dimension), tree.text)
        term = self.check(tree)
        if term.bare:
            return Term(self.scaled(term.slot, needed), needed.dimension, False, needed.text)
        slot, dimension = term.slot, term.dimension
        if declared.endswith("/day") and not dimension.s:  # an amount, where an amount a day is asked for
            slot, dimension = self.apply(op.DIVIDE, slot, self.sheet.number(86400)), dimension.times(TIME, -1)
        if density is not None and needed.dimension.s == -1 and dimension.times(DENSITY) == needed.dimension:
            slot, dimension = self.apply(op.MULTIPLY, slot, density), needed.dimension
        if not dimension.matches(needed.dimension):
            raise InputError(mismatch(tree.text, term.dimension, needed))
        written = term.unit if term.dimension.same_powers(needed.dimension) else ""
        return Term(slot, needed.dimension, False, written or needed.text)

    def scaled(self, slot: int, given: Unit) -> int:
        if given.scale != 1:
            slot = self.apply(op.MULTIPLY, slot, self.sheet.number(given.scale))
        return self.apply(op.ADD, slot, self.sheet.number(given.offset)) if given.offset else slot

    def apply(self, operation: int, a: int, b: int | None = None) -> int:
        return self.sheet.apply(operation, a, b)

    def check(self, node: Node) -> Term:
        if isinstance(node, Literal):
            slot = self.sheet.number(node.unit.to_si(node.number))
            return Term(slot, node.unit.dimension, not node.unit.text, node.unit.text)
        if isinstance(node, Reference):
            return self.resolve(node.text)
        # A long sum leans left; walking down it in a loop keeps the stack flat.
        chain = [node]
        while isinstance(first := chain[-1].operands[0], Operation):
            chain.append(first)
        term = self.check(chain[-1].operands[0])
        for link in reversed(chain):
            terms = [term, *map(self.check, link.operands[1:])]
            slot, dimension = self.operation(link, terms)
            written = (t.unit for t in terms if t.unit and t.dimension == dimension)
            bare = dimension == NUMBER and all(t.bare for t in terms)
            term = Term(slot, dimension, bare, next(written, ""))
        return term

    def operation(self, node: Operation, terms: list[Term]) -> tuple[int, Dimension]:
        a, b = terms[0], terms[-1]
        match node.name:
            case "+" | "-":
                sign = 1 if node.name == "+" else -1
                dimension = self.alike(node, terms, levels=False)
                level = a.dimension.level + sign * b.dimension.level
                return self.apply(op.ADD if sign > 0 else op.SUBTRACT, a.slot, b.slot), dimension.at_level(level)
            case "*" | "/":
                power = 1 if node.name == "*" else -1
                slot = self.apply(op.MULTIPLY if power > 0 else op.DIVIDE, a.slot, b.slot)
                return slot, self.product(a, b, power)
            case "negative":
                return self.apply(op.SUBTRACT, self.sheet.zero, a.slot), a.dimension.at_level(-a.dimension.level or 0)
            case "^":
                return self.power(node, a, b)
            case "<" | "<=" | ">" | ">=" | "==" | "!=":
                self.alike(node, terms)
                low, high = (a, b) if node.name in ("<", ">=") else (b, a)
                slot = self.apply(op.EQUAL if node.name in ("==", "!=") else op.GREATER, high.slot, low.slot)
                return self.opposite(slot) if node.name in ("<=", ">=", "!=") else slot, NUMBER
            case "not":
                return self.opposite(self.truth(node, a)), NUMBER
            case "and":
                return self.apply(op.WEIGH, self.truth(node, a), self.truth(node, b)), NUMBER
            case "or":
                neither = self.apply(op.WEIGH, *(self.opposite(self.truth(node, term)) for term in terms))
                return self.opposite(neither), NUMBER
        return self.function(node, terms)

    def function(self, node: Operation, terms: list[Term]) -> tuple[int, Dimension]:
        name, a, number = node.name, terms[0], self.sheet.number
        if name not in ARITIES:
            raise InputError(f'no function "{name}"{suggest(name, ARITIES)}')
        if len(terms) != ARITIES[name] and (ARITIES[name] or len(terms) < 2):
            raise InputError(f'"{node.text}": {name} takes {ARITIES[name] or "2 or more"} values, not {len(terms)}')
        slots = [term.slot for term in terms]
        match name:
            case "min" | "max":
                pick = op.MINIMUM if name == "min" else op.MAXIMUM
                return reduce(lambda x, y: self.apply(pick, x, y), slots), self.alike(node, terms)
            case "clip":
                return self.apply(op.MINIMUM, self.apply(op.MAXIMUM, *slots[:2]), slots[2]), self.alike(node, terms)
            case "if":
                test = self.truth(node, a)
                branches = self.apply(op.WEIGH, test, slots[1]), self.apply(op.WEIGH, self.opposite(test), slots[2])
                return self.apply(op.ADD, *branches), self.alike(node, terms[1:])
            case "mod" | "fmod":
                whole = self.apply(op.FLOOR if name == "mod" else op.TRUNC, self.apply(op.DIVIDE, *slots))
                return self.apply(op.SUBTRACT, a.slot, self.apply(op.MULTIPLY, whole, slots[1])), self.alike(
                    node, terms
                )
            case "abs":
                return self.apply(op.ABS, a.slot), a.dimension
            case "sqrt":
                return self.power(node, a, Term(number(0.5), NUMBER))
            case _ if name in TRIGONOMETRY and a.dimension in (ANGLE, NUMBER):
                return self.apply(TRIGONOMETRY[name], a.slot), NUMBER
        self.plain(node, a)
        match name:
            case "log10":
                return self.apply(op.DIVIDE, self.apply(op.LOG, a.slot), number(math.log(10))), NUMBER
            case "round":
                return self.apply(op.FLOOR, self.apply(op.ADD, a.slot, number(0.5))), NUMBER
            case "ceil":
                below = self.apply(op.FLOOR, self.apply(op.SUBTRACT, self.sheet.zero, a.slot))
                return self.apply(op.SUBTRACT, self.sheet.zero, below), NUMBER
        return self.apply((OF_NUMBERS | INVERSES)[name], a.slot), ANGLE if name in INVERSES else NUMBER

    def product(self, a: Term, b: Term, power: int) -> Dimension:
        dimension = a.dimension.times(b.dimension, power)
        if dimension != DIFFERENCE:
            return dimension
        if a.dimension.level == b.dimension.level == 0:
            # A temperature may come back out of a product, as in a mean weighted by flow.
            return dimension if NUMBER in (a.dimension, b.dimension) else dimension.at_level(math.nan)
        degrees, factor = (a, b) if a.dimension.level else (b, a)
        weight = self.sheet.literals.get(factor.slot) or math.nan
        return dimension.at_level(round(degrees.dimension.level * weight**power, 12))

    def power(self, node: Operation, base: Term, exponent: Term) -> tuple[int, Dimension]:
        self.plain(node, exponent)
        if base.dimension != NUMBER and not math.isfinite(self.sheet.literals.get(exponent.slot, math.nan)):
            raise InputError(
                f'"{node.text}" raises {base.dimension.describe()} to a power that is not a written number'
            )
        dimension = NUMBER.times(base.dimension, self.sheet.literals[exponent.slot]) if any(base.dimension) else NUMBER
        return self.apply(op.POWER, base.slot, exponent.slot), dimension

    def alike(self, node: Operation, terms: list[Term], levels: bool = True) -> Dimension:
        """The one dimension of operands that must agree. A bare 0 agrees with any."""
        given = [term for term in terms if not (term.bare and term.slot == self.sheet.zero)] or terms
        first = given[0].dimension
        for term in given[1:]:
            if not (first.matches(term.dimension) if levels else first.same_powers(term.dimension)):
                message = f'"{node.text}" mixes {first.describe()} with {term.dimension.describe()}'
                if first.same_powers(term.dimension):
                    raise InputError(f"{message}; write temperatures in degC or degF, and differences in K")
                measured = term if first == NUMBER else given[0]
                raise InputError(f"{message}; give each a unit like {measured.unit or measured.dimension.si_unit()}")
        return first

    def plain(self, node: Operation, term: Term) -> None:
        if term.dimension != NUMBER:
            hint = f"divide it by 1 {term.unit or term.dimension.si_unit()}, or test it with > or <"
            raise InputError(f'"{node.text}" needs a plain number, not {term.dimension.describe()}; {hint}')

    def truth(self, node: Operation, term: Term) -> int:
        """A test or a signal as a share of the time, from 0 to 1."""
        self.plain(node, term)
        formula = self.sheet.formulas.get(term.slot)
        if formula and formula.operation in (op.GREATER, op.EQUAL, op.WEIGH):
            return term.slot
        return self.apply(op.MINIMUM, self.apply(op.ABS, term.slot), self.sheet.one)

    def opposite(self, slot: int) -> int:
        return self.apply(op.SUBTRACT, self.sheet.one, slot)


def _tree(value: object) -> Node:
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, int | float) and abs(value) < 1e300:
        return Literal(float(value), unit(""), str(value))
    raise InputError("needs a finite number, or a text that holds a number with its unit or an expression")


def evaluate(value: object, declared: str | None, constants: Mapping[str, Quantity]) -> Quantity:
    """Work out a number or an expression of `constants`, in SI. `declared` is the unit needed, or None for any."""
    if type(value) in (int, float) or (isinstance(value, str) and literal(value)):
        return _plain_value(value, declared)
    return _worked_out(value, declared, constants)


@lru_cache(maxsize=1024)
def _plain_value(value: Any, declared: str | None) -> Quantity:
    return _worked_out(value, declared, {})


def _worked_out(value: object, declared: str | None, constants: Mapping[str, Quantity]) -> Quantity:
    sheet = Sheet()

    def resolve(name: str) -> Term:
        found = constants.get(name, Quantity(math.pi, NUMBER) if name == "pi" else None)
        if found is None:
            raise InputError(f'no constant "{name}"{suggest(name, constants)}')
        return Term(
            sheet.number(found.value), found.dimension, found.dimension == NUMBER and not found.unit, found.unit
        )

    checker = Checker(sheet, resolve)
    term = checker.term(value) if declared is None else checker.term_in(value, declared)
    return Quantity(sheet.literals[term.slot], term.dimension, term.unit)
