"""What a name is varied over, as people write it: lists, ranges, bounds and distributions."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from sundeck.engine import Array, InputError
from sundeck.reading.dimension import DIFFERENCE, TEMPERATURE
from sundeck.reading.units import LITERAL, Quantity, Unit, literal, mismatch, unit

MAX_CASES = 500_000
DECIMALS = "write decimals with a point, as in 1.5"
AROUND = re.compile(r"(?:±|\+/?-)(.*)")
DISTRIBUTIONS = {
    "uniform": "uniform(low, high)",
    "triangular": "triangular(low, likeliest, high)",
    "normal": "normal(mean, deviation)",
    "lognormal": "lognormal(mean, deviation)",
}


@dataclass(frozen=True)
class Spread:
    """A continuum of values. `quantile` gives those below which some shares lie, in `unit` ("" for the deck's)."""

    quantile: Callable[[Array], Array]
    unit: str = ""

    def at(self, shares: Iterable[float]) -> list[float]:
        return np.asarray(self.quantile(np.asarray(shares, float)), float).tolist()


def check_count(count: float) -> None:
    if count > MAX_CASES:
        amount = f"{count:,.0f}" if count < 1e15 else "far too many"
        raise InputError(
            f"that makes {amount} cases, and a study may have {MAX_CASES:,}; take fewer values, or samples"
        )


def with_unit(number: float, text: str) -> float | str:
    return f"{number!r} {text}" if text else number


def read_values(given: Any, present: Quantity | None = None, pairs: bool = False) -> list[Any] | Spread:
    """`present` is the deck's own value, for "+-10%". With `pairs`, two numbers in a list are bounds."""
    if hasattr(given, "ppf"):
        return Spread(given.ppf)
    if isinstance(given, str):
        return _from_text(given.strip(), present)
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        given = [given]
    if isinstance(given, Sized):
        check_count(len(given))
    values = [plain(value) for value in (sorted(given) if isinstance(given, set | frozenset) else given)]
    if not values:
        raise InputError("has no values; give at least one")
    if pairs and len(values) == 2 and not isinstance(given, range) and all(map(number_of, values)):
        return _distribution("uniform", [str(value) for value in values])
    return values


def number_of(value: Any) -> tuple[float, Unit] | None:
    """The number and unit of a plain value, or None for a word, an expression or a table."""
    if type(value) in (int, float):
        return (value, unit("")) if abs(value) < 1e300 else None
    found = literal(value) if isinstance(value, str) else None
    return found if found and math.isfinite(found[0]) else None


def plain(value: Any) -> Any:
    """One value, in Python's own types."""
    value = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    if type(value) in (int, float) and not number_of(value):
        raise InputError(f"{value:.3g} is not a finite number" if isinstance(value, float) else "is too large a number")
    return str(value) if isinstance(value, Path) else value


def _from_text(text: str, present: Quantity | None) -> list[Any] | Spread:
    if around := AROUND.fullmatch(text):
        return _around(around[1].strip(), present)
    if (call := re.fullmatch(r"(\w+)\((.*)\)", text)) and call[1].lower() in DISTRIBUTIONS:
        return _distribution(call[1].lower(), split(call[2]), present)
    items = split(text)
    if not all(items):
        raise InputError("has an empty value; write a list such as 10,30,60, or a range such as 30:70:10")
    if len(items) == 1 and len(ends := _range_parts(text)) == 2:
        return _distribution("uniform", ends)
    if re.search(r"\d\s*;\s*\d", text) or any(re.fullmatch(r"0\d+", item) for item in items[1:]):
        raise InputError(f"commas separate the values; {DECIMALS}, and thousands with no mark")
    values: list[Any] = []
    for item in items:
        values += _range(parts, present) if (parts := _range_parts(item)) else [item]
        check_count(len(values))
    # One unit at the end serves the whole list: 50,80 gal.
    numbers = [number_of(item) if ":" not in item else None for item in items]
    if numbers[-1] and (last := numbers[-1][1].text) and all(one and not one[1].text for one in numbers[:-1]):
        return [f"{item} {last}" for item in items[:-1]] + items[-1:]
    return values


def split(text: str) -> list[str]:
    """Cut at the commas that are outside brackets."""
    items, depth = [""], 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]


def _range_parts(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(":")]
    is_date = re.match(r"\d\d?-\d\d? ", text)
    return parts if len(parts) > 1 and LITERAL.fullmatch(parts[0]) and not is_date else []


def _number(text: str) -> tuple[float, Unit]:
    if found := number_of(text):
        return found
    if written := LITERAL.fullmatch(text):
        unit(written[2])  # says what is wrong with the unit, if that is the fault
    raise InputError(f'"{text}" is not a number')


def _in_one_unit(levels: list[str], differences: list[str], present: Quantity | None = None) -> tuple[list[float], str]:
    """Numbers that belong together, in the first unit among them, which those without a unit share."""
    found = [_number(text) for text in levels + differences]
    common = next((own for _, own in found[: len(levels)] if own.text), None)
    if common is None:
        common = found[-1][1]
        if common.dimension == DIFFERENCE and present and present.dimension == TEMPERATURE:
            raise InputError(
                f'"{differences[-1]}" leaves the unit of "{levels[0]}" in doubt; give both one, or neither'
            )
    numbers = []
    for k, (text, (number, own)) in enumerate(zip(levels + differences, found, strict=True)):
        if own.text and common.text and own.text != common.text:
            if not own.dimension.same_powers(common.dimension):
                raise InputError(mismatch(text, own.dimension, common))
            level = common.from_si(own.read_as(common.dimension).to_si(number))
            number = float(f"{level if k < len(levels) else number * own.scale / common.scale:.12g}")
        numbers.append(number)
    return numbers, common.text


def _range(parts: list[str], present: Quantity | None) -> list[float | str]:
    written = ":".join(parts)
    if len(parts) != 3:
        raise InputError(f'"{written}" must be first:last:step, such as 30:70:10; {DECIMALS}')
    numbers, text = _in_one_unit(parts[:2], parts[2:], present)
    # In decimal arithmetic 0.1:0.3:0.1 ends at the very number that "0.3" is.
    first, last, step = (Decimal(repr(number)) for number in numbers)
    if not step:
        raise InputError(f'the step of "{written}" is 0; write first:last:step, such as 30:70:10; {DECIMALS}')
    steps = (last - first) / step
    if steps < 0:
        raise InputError(f'the range "{written}" is empty; swap its ends, or change the sign of its step')
    check_count(float(steps) + 1)
    return [with_unit(float(first + k * step), text) for k in range(int(steps + Decimal("1e-9")) + 1)]


def _around(amount: str, present: Quantity | None) -> Spread:
    if present is None:
        raise InputError("has no plain value in the deck to vary around; give its bounds, as low:high")
    own = unit(present.unit).read_as(present.dimension)
    number, given = _number(amount)
    middle = own.from_si(present.value)
    if given.text == "%":
        if own.dimension == TEMPERATURE:
            raise InputError("is a temperature, of which a percentage means nothing; write +-5 K, or low:high")
        width = abs(middle) * number / 100
    elif given.text and not given.dimension.same_powers(own.dimension):
        raise InputError(mismatch(amount, given.dimension, own.read_as(DIFFERENCE)))
    else:
        width = number * given.scale / own.scale if given.text else number
    return _distribution("uniform", [f"{middle + sign * width:.12g}" for sign in (-1, 1)])


def _distribution(kind: str, texts: list[str], present: Quantity | None = None) -> Spread:
    form = DISTRIBUTIONS[kind]
    if len(texts) != form.count(",") + 1:
        raise InputError(f"write {form}; {DECIMALS}")
    if kind in ("uniform", "triangular"):
        numbers, text = _in_one_unit(texts, [])
        low, high = numbers[0], numbers[-1]
        if low >= high or numbers != sorted(numbers):
            raise InputError(f"the range from {' to '.join(texts)} is empty; its numbers must rise")
        if kind == "uniform":
            return Spread(lambda shares: np.where(shares < 1, low + shares * (high - low), high), text)
    else:
        numbers, text = _in_one_unit(texts[:1], texts[1:], present)
        if numbers[1] <= 0 or (kind == "lognormal" and numbers[0] <= 0):
            raise InputError(f"in {form}, the {'mean and the ' * (kind == 'lognormal')}deviation must be more than 0")

    from scipy import stats

    if kind == "triangular":
        return Spread(stats.triang((numbers[1] - low) / (high - low), low, high - low).ppf, text)
    mean, deviation = numbers
    if kind == "normal":
        return Spread(stats.norm(mean, deviation).ppf, text)
    variance = math.log1p((deviation / mean) ** 2)
    return Spread(stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2)).ppf, text)
