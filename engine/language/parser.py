"""Parses an expression's text into a tree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from sundeck.engine.faults import InputError
from sundeck.reading.units import NAME, NUMERAL, TYPOGRAPHY, Unit, literal, scan_unit, unit

MAX_NESTING = 50
MAX_LENGTH = 20_000

IDENTIFIER = r"[^\W\d]\w*"
REFERENCE = re.compile(rf"{IDENTIFIER}(?:\.{IDENTIFIER})*(?:\[\d{{1,6}}\])?")
NUMBER = re.compile(NUMERAL)
OPERATOR = re.compile(r"\*\*|<=|>=|==|!=|[-+*/^<>]|and\b|or\b")
BINDING = {"or": 1, "and": 2, **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 4), "+": 5, "-": 5, "*": 6, "/": 6}
BINDING |= {"^": 8, "**": 8}
NOT, TEST, SIGN = 3, 4, 7


@dataclass(frozen=True)
class Literal:
    number: float
    unit: Unit
    text: str


@dataclass(frozen=True)
class Reference:
    text: str


@dataclass(frozen=True)
class Operation:
    """A function or an operator on its operands."""

    name: str
    operands: tuple["Node", ...]
    text: str


Node = Literal | Reference | Operation


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0

    def peek(self, pattern: re.Pattern[str] | str) -> str:
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1
        found = re.compile(pattern).match(self.text, self.position)
        return found.group() if found else ""

    def take(self, pattern: re.Pattern[str] | str) -> str:
        found = self.peek(pattern)
        self.position += len(found)
        return found

    def fail(self, expected: str) -> InputError:
        rest = self.text[self.position :].strip()
        if re.match(r",\d", rest) and self.text[self.position - 1 : self.position].isdigit():
            return InputError(
                f'"{self.text}" has a comma in a number; write 1.5 with a point, and 1500 without a comma'
            )
        place = f'at "{rest[:20]}"' if rest else "at the end"
        return InputError(f'cannot read "{self.text[:80]}": expected {expected} {place}')

    def expression(self, floor: int, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise InputError(f"the expression nests more than {MAX_NESTING} deep; split it into variables")
        self.peek("")
        begin = self.position
        left = self.operand(depth)
        tested = False
        while (operator := self.peek(OPERATOR)) and (binding := BINDING[operator]) >= floor:
            if binding == TEST and tested:
                raise InputError(f'"{self.text}" chains two tests; join them with "and"')
            tested = binding == TEST
            self.take(OPERATOR)
            right = self.expression(SIGN if binding > SIGN else binding + 1, depth + 1)
            name = "^" if operator == "**" else operator
            left = Operation(name, (left, right), self.text[begin : self.position].strip())
        return left

    def operand(self, depth: int) -> Node:
        begin = self.position
        if sign := self.take(r"[-+]|not\b"):
            inner = self.expression(NOT if sign == "not" else SIGN, depth + 1)
            text = self.text[begin : self.position].strip()
            if sign == "-" and isinstance(inner, Literal):  # -4 degF is a temperature, not the negative of one
                return Literal(-inner.number, inner.unit, text)
            return inner if sign == "+" else Operation("not" if sign == "not" else "negative", (inner,), text)
        if self.take(r"\("):
            inner = self.expression(0, depth + 1)
            if not self.take(r"\)"):
                raise self.fail('")"')
            return inner
        if number := self.take(NUMBER):
            return Literal(float(number), self.unit(), self.text[begin : self.position].strip())
        if not (name := self.take(REFERENCE)):
            raise self.fail("a number or a name")
        if not self.take(r"\("):
            return Reference(name)
        operands = [self.expression(0, depth + 1)]
        while self.take(","):
            operands.append(self.expression(0, depth + 1))
        if not self.take(r"\)"):
            raise self.fail('"," or ")"')
        return Operation(name, tuple(operands), self.text[begin : self.position])

    def unit(self) -> Unit:
        after_number = self.position
        name = self.peek(NAME)
        per = self.position > after_number and self.peek(r"/[^\s\d]")  # "200 /m2", but not "1/area"
        if (name and not self.peek(r"(and|or)\b")) or per:
            if found := scan_unit(self.text, self.position):
                self.position = found[1]
                return found[0]
            if name:
                unit(name)  # raises, with a suggestion
        self.position = after_number
        return unit("")


@lru_cache(maxsize=16384)
def parse(text: str) -> Node:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the expression is longer than {MAX_LENGTH} characters; split it into variables")
    if found := literal(text):
        return Literal(*found, text.strip())
    parser = _Parser(text.translate(TYPOGRAPHY))
    try:
        tree = parser.expression(0, 0)
    except (OverflowError, ZeroDivisionError):
        raise parser.fail("a smaller power") from None
    if parser.peek("."):
        raise parser.fail('"==" for a test' if parser.peek("=") else "an operator")
    return tree


def references(node: Node) -> Iterator[str]:
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Reference):
            yield node.text
        elif isinstance(node, Operation):
            pending.extend(node.operands)
