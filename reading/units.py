"""Units as people type them: m², m^2, m2, kJ/hr-m2-K, W/m2K, W m-2 K-1, Btu/(h*ft2*degF)."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

from sundeck.reading.arrays import Floats
from sundeck.reading.dimension import DIFFERENCE, NUMBER, TEMPERATURE, Dimension
from sundeck.reading.errors import InputError
from sundeck.reading.suggestions import suggest
from sundeck.reading.unit_names import CELSIUS, ELECTRIC, FAHRENHEIT, NAMES, look_up

Number = TypeVar("Number", float, Floats)

TYPOGRAPHY = str.maketrans(
    {"²": "2", "³": "3", "¹": "1", "⁻": "-", "−": "-", "–": "-", "º": "°", "⋅": "·", "×": "*", "\xa0": " "}
)
NAME = re.compile(r"[%$€£¥¢℃℉]|[A-Za-z_µ°]+")
POWER = re.compile(r"(?:\^|\*\*)(?:\((-?\d(?:\.\d+)?)\)|(-?\d(?:\.\d+)?))|(\d)(?!\d)")
NEGATIVE_POWER = re.compile(r"(-\d)(?![\d.])")
NUMERAL = r"(?:\d+(?:_\d{3})*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
ABSOLUTE_ZERO = -273.15  # °C
LITERAL = re.compile(rf"\s*([-+]?{NUMERAL})\s*(.*?)\s*", re.DOTALL)
OVER_A_NAME = re.compile(r"/(?![kMG]?Wh|[kMG][JW]|m[23]|kg|therm|gal)")  # "1/F" is a quotient, and "0.2/kWh" a price
MAX_NESTING = 8


class Quantity(NamedTuple):
    """A number in SI with its dimension, and the unit that the deck gave it in."""

    value: float
    dimension: Dimension
    unit: str = ""


@dataclass(frozen=True)
class Unit:
    text: str
    scale: float
    dimension: Dimension
    offset: float = 0.0

    def to_si(self, value: Number) -> Number:
        return value * self.scale + self.offset

    def from_si(self, value: Number) -> Number:
        return (value - self.offset) / self.scale

    def read_as(self, needed: Dimension) -> "Unit":
        """The same degrees as a temperature or as a difference, where the place of a plain value says which."""
        if self.dimension == TEMPERATURE and needed == DIFFERENCE:
            return Unit(self.text, self.scale, DIFFERENCE)
        if self.dimension == DIFFERENCE and needed == TEMPERATURE and not self.text.startswith("delta"):
            return Unit(self.text, self.scale, TEMPERATURE, ABSOLUTE_ZERO)
        return self


class _Scanner:
    """Reads as much of a unit as it can. Inside an expression (`loose` false), a space ends it."""

    def __init__(self, text: str, position: int, loose: bool) -> None:
        self.text = text
        self.position = position
        self.loose = loose
        self.unknown = ""

    def skip(self, pattern: str) -> str:
        found = re.compile(pattern).match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found.group().strip() if found else ""

    def product(self, depth: int) -> tuple[float, Dimension] | None:
        space = r"\s*" if self.loose or depth else ""
        power = -1 if self.skip("1?/") else 1
        total = None
        while True:
            before, sign = self.position, ""
            if total:
                sign = self.skip(rf"{space}(?:[*/·.]|-(?=[^\W\d]|°)|per\s)?{space}")
                # What follows a slash stays below it until a star: kJ/hr-m2-K, W/m2K, W/m2 K.
                power = -1 if sign in ("/", "per") else 1 if sign == "*" else power
            factor = None if sign == "-" and power > 0 and not space else self.factor(depth)
            if factor is None or (total and self.text[before : self.position].strip(" */·.-") in ELECTRIC):
                self.position = before
                return total
            scale, dimension = total or (1.0, NUMBER)
            total = scale * factor[0] ** power, dimension.times(factor[1], power)

    def factor(self, depth: int) -> tuple[float, Dimension] | None:
        if self.skip(r"\(\s*"):
            found = self.product(depth + 1) if depth < MAX_NESTING else None
            if not self.skip(r"\s*\)"):
                return None
        else:
            name = self.skip(NAME.pattern)
            found = look_up(name) if name else None
            self.unknown = self.unknown or (name if found is None else "")
        if found is None:
            return None
        raised = POWER.match(self.text, self.position)
        raised = raised or (NEGATIVE_POWER.match(self.text, self.position) if self.loose or depth else None)
        if not raised:
            return found
        self.position = raised.end()
        power = float(next(group for group in raised.groups() if group))
        return found[0] ** power, NUMBER.times(found[1], power)


def _finish(text: str, found: tuple[float, Dimension]) -> Unit:
    if text in CELSIUS or text in FAHRENHEIT:
        return Unit(text, found[0], TEMPERATURE, -32 * found[0] if text in FAHRENHEIT else 0.0)
    return Unit(text, float(found[0]), found[1])


def scan_unit(text: str, position: int) -> tuple[Unit, int] | None:
    """The unit that starts at this position of an expression, and where it ends."""
    scanner = _Scanner(text, position, loose=False)
    found = scanner.product(0)
    return (_finish(text[position : scanner.position], found), scanner.position) if found else None


@lru_cache(maxsize=4096)
def unit(text: str) -> Unit:
    """A unit from its text; "" is a plain number."""
    text = re.sub(r"(deg|°)(?:rees?)? ([CFK])\b", r"°\2", text.translate(TYPOGRAPHY).strip())
    if text in ("", "-", "1"):
        return Unit("", 1.0, NUMBER)
    scanner = _Scanner(text, 0, loose=True)
    try:
        found = scanner.product(0)
    except (OverflowError, ZeroDivisionError):
        found = None
    if found is None or scanner.position < len(text) or not 0 < found[0] < math.inf:
        hint = suggest(scanner.unknown, NAMES, limit=0) or '; write units such as "kg/h" or "W/(m2*K)"'
        raise InputError(f'unknown unit "{scanner.unknown or text}"{hint}')
    return _finish(text, found)


@lru_cache(maxsize=4096)
def literal(text: str) -> tuple[float, Unit] | None:
    """A text that is one number and perhaps a unit, or None if it is anything more."""
    found = LITERAL.fullmatch(text.translate(TYPOGRAPHY))
    # A spaced star or slash before a name belongs to an expression, unless only common units follow.
    if not found or any(name not in NAMES for name in re.findall(r"\s[-*/]\s*\(?([A-Za-z_]+)", " " + found[2])):
        return None
    if OVER_A_NAME.match(text, found.end(1)):
        return None
    try:
        return float(found[1]), unit(found[2])
    except InputError:
        return None


def to_si(value: float | str, declared: str) -> float:
    """A plain value in SI: "15 min", or a bare number in the `declared` unit."""
    needed = unit(declared)
    given = literal(value) if isinstance(value, str) else (float(value), needed)
    if given is None:
        raise InputError(f'"{value}" is not a number with a unit, such as "15 {declared}"')
    actual = given[1].read_as(needed.dimension) if given[1].text else needed
    if not actual.dimension.matches(needed.dimension):
        raise InputError(mismatch(str(value), actual.dimension, needed))
    return actual.to_si(given[0])


def recast(value: Number, own: str, wanted: str) -> Number:
    """From one unit to another of the same kind."""
    return value if own == wanted else unit(wanted).from_si(unit(own).to_si(value))


def mismatch(text: str, given: Dimension, needed: Unit) -> str:
    message = f'"{text}" is {given.describe()}, but {needed.dimension.describe()} is needed'
    if given.same_powers(needed.dimension):
        return f"{message}; write temperatures in degC or degF, and differences in K or delta_degF"
    number = LITERAL.fullmatch(text)
    example = f"{number[1] if number else 1} {'L' if needed.text == 'm3' else needed.text}".strip()
    return f'{message}, such as "{example}"'
