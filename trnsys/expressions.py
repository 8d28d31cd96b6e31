"""Rewrites TRNSYS's expressions in the language of Sundeck's decks."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from sundeck.engine import InputError
from sundeck.reading import suggest
from sundeck.reading.units import literal
from sundeck.trnsys.source import shown

NUMERAL = r"(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
NAME = r"[^\s\d.,()\[\]*/^+=\"-][^\s,()\[\]*/^+=\"-]*"
TOKEN = re.compile(rf"(?P<number>{NUMERAL})|(?P<name>{NAME})|\[\s*(\d{{1,9}})\s*,\s*(\d{{1,9}})\s*\]|\*\*|\S", re.ASCII)
MAX_NESTING = 24

LOGIC, TEST, SUM, PRODUCT, SIGN, POWER, ATOM = range(7)  # how tightly a piece holds together
OPERATORS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER, "**": POWER}
TESTS = {"gt": ">", "ge": ">=", "lt": "<", "le": "<=", "eql": "==", "ne": "!="}
WARNING_TESTS = {"gtwarn": ">", "gewarn": ">=", "eqwarn": "==", "newarn": "!="}
RENAMED = {"ln": "log", "log": "log10", "int": "trunc", "mod": "fmod"}
ARITIES = dict.fromkeys(("not", "abs", "exp", "ln", "log", "int", "sin", "cos", "tan", "asin", "acos", "atan"), 1)
ARITIES |= dict.fromkeys((*TESTS, "and", "or", "min", "max", "mod"), 2) | dict.fromkeys((*WARNING_TESTS, "ae"), 3)


def number_in(text: str) -> float | None:
    """The value of a text that is one finite number."""
    if not re.fullmatch(rf"[-+]?{NUMERAL}", text, re.ASCII):
        return None
    value = float(text.lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def numeral(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


class Piece(NamedTuple):
    text: str
    binding: int = ATOM

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    @property
    def truth(self) -> str:
        """As 1 or 0: any number but 0 is true."""
        return self.within(TEST) if self.binding <= TEST else f"{self.text} != 0"


class _Parser:
    def __init__(self, text: str, name: Callable[[str], str], output: Callable[[int, int], str]) -> None:
        self.text = text
        self.name = name
        self.output = output
        self.tokens = list(TOKEN.finditer(text))[::-1]

    def peek(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def take(self, symbol: str) -> bool:
        return self.peek() == symbol and bool(self.tokens.pop())

    def fail(self, expected: str) -> InputError:
        place = f"at {shown(self.text[self.tokens[-1].start() :])}" if self.tokens else "at the end"
        return InputError(f"cannot read {shown(self.text)}: expected {expected} {place}")

    def expression(self, floor: int, depth: int) -> Piece:
        if depth > 2 * MAX_NESTING:
            raise InputError("the expression nests too deep; split it into several equations")
        left = self.operand(depth)
        while (binding := OPERATORS.get(self.peek(), -1)) >= floor:
            operator = self.tokens.pop()[0]
            if binding == POWER:
                left = Piece(f"{left.within(ATOM)}^{self.expression(POWER, depth + 1).within(ATOM)}", POWER)
            else:
                right = self.expression(binding + 1, depth + 1)
                left = Piece(f"{left.within(binding)} {operator} {right.within(binding + 1)}", binding)
        return left

    def operand(self, depth: int) -> Piece:
        if self.take("+"):
            return self.expression(SIGN, depth + 1)
        if self.take("-"):
            return Piece(f"-{self.expression(SIGN, depth + 1).within(POWER)}", SIGN)
        if self.take("("):
            inner = self.expression(SUM, depth + 1)
            if not self.take(")"):
                raise self.fail('")"')
            return inner
        if not self.tokens or self.tokens[-1].lastindex is None:
            raise self.fail("a number, a name or [unit,output]")
        token = self.tokens.pop()
        if token["number"]:
            if (value := number_in(token[0])) is None:
                raise InputError(f"{shown(token[0])} is too large a number")
            return Piece(numeral(value))
        if not token["name"]:
            return Piece(self.output(int(token[3]), int(token[4])))
        if not self.take("("):
            return Piece(self.name(token[0]))
        values = [self.expression(SUM, depth + 1)]
        while self.take(","):
            values.append(self.expression(SUM, depth + 1))
        if not self.take(")"):
            raise self.fail('"," or ")"')
        return _call(token[0].lower(), values)


def _call(function: str, values: list[Piece]) -> Piece:
    if function not in ARITIES:
        raise InputError(f"no function {shown(function)}{suggest(function, ARITIES, limit=40)}")
    if len(values) != ARITIES[function]:
        raise InputError(f"{function.upper()} takes {ARITIES[function]} values, not {len(values)}")
    a, b = values[0], values[:2][-1]
    if test := (TESTS | WARNING_TESTS).get(function):
        return Piece(f"{a.within(SUM)} {test} {b.within(SUM)}", TEST)
    match function:
        case "and" | "or":
            return Piece(f"{a.truth} {function} {b.truth}", LOGIC)
        case "not":
            return Piece(f"not ({a.text})", LOGIC) if a.binding <= TEST else Piece(f"{a.text} == 0", TEST)
        case "ae":
            return Piece(f"abs({a.within(SUM)} - {b.within(PRODUCT)}) < {values[2].within(SUM)}", TEST)
        case "sin" | "cos" | "tan":
            return Piece(f"{function}({a.within(PRODUCT)} * 1 deg)")
        case "asin" | "acos" | "atan":
            return Piece(f"({function}({a.text}) / 1 deg)")
    return Piece(f"{RENAMED.get(function, function)}({', '.join(value.text for value in values)})")


def rewrite(text: str, name: Callable[[str], str], output: Callable[[int, int], str]) -> str:
    """`name` and `output` give the variable that stands for each name and each [unit,output]."""
    parser = _Parser(text, name, output)
    written = parser.expression(SUM, 0).text
    if parser.tokens:
        raise parser.fail("an operator")
    # "2 / h" would be read as two an hour.
    return f"({written})" if number_in(written) is None and literal(written) else written


def names_in(text: str) -> list[str]:
    """The names in a TRNSYS expression, in lower case, without the functions. An output counts as the name "["."""
    tokens = list(TOKEN.finditer(text))
    return [
        token[0].lower() if token["name"] else "["
        for token, following in zip(tokens, [*(token[0] for token in tokens[1:]), ""], strict=False)
        if token[3] or (token["name"] and following != "(")
    ]
