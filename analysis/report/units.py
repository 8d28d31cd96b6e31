"""The units that a report shows: the deck's own, SI or US."""

import re
from dataclasses import dataclass

from sundeck.engine.faults import InputError
from sundeck.engine.results.text import numbers
from sundeck.reading import suggest
from sundeck.reading.dimension import DIFFERENCE, NAMES, TEMPERATURE, TIME, Dimension
from sundeck.reading.unit_names import CELSIUS, FAHRENHEIT
from sundeck.reading.units import NAME, Number, Quantity, Unit, unit

SYSTEMS = ("si", "us")
TO_US = {
    **dict.fromkeys(("J", "kJ", "Wh"), "Btu"),
    **dict.fromkeys(("MJ", "kWh", "kwh"), "kBtu"),
    **dict.fromkeys(("GJ", "MWh", "GWh"), "MMBtu"),
    **dict.fromkeys(("K", "delta_degC", *CELSIUS), "degF"),
    **dict.fromkeys(("L", "l", "litre", "litres", "liter", "liters"), "gal"),
    **dict.fromkeys(("kg", "t", "tonne"), "lb"),
    **dict.fromkeys(("Pa", "kPa", "MPa", "bar"), "psi"),
    **{"m": "ft", "cm": "in", "mm": "in", "lpm": "gpm", "mK": "(ft*degF)", "kgK": "(lb*degF)"},
    **{"W": "(Btu/h)", "kW": "(kBtu/h)", "MW": "(MMBtu/h)"},
}
TO_SI = {
    **dict.fromkeys(("Btu", "BTU", "btu"), "kJ"),
    **dict.fromkeys(("kBtu", "therm", "therms"), "kWh"),
    **dict.fromkeys(("R", "°R", "delta_degF", *FAHRENHEIT), "K"),
    **dict.fromkeys(("lb", "lbm", "lbs"), "kg"),
    **dict.fromkeys(("gpm", "GPM"), "L/min"),
    **dict.fromkeys(("cfm", "CFM"), "m3/h"),
    **dict.fromkeys(("Btuh", "BTUH", "ton", "tons"), "W"),
    **{"MMBtu": "GJ", "ft": "m", "in": "mm", "inch": "mm", "gal": "L", "psi": "kPa"},
}
DEGREES = {"si": {TEMPERATURE: "degC", DIFFERENCE: "K"}, "us": {TEMPERATURE: "degF", DIFFERENCE: "delta_degF"}}
SYMBOLS = {"degC": "°C", "degF": "°F", "delta_degC": "K", "delta_degF": "Δ°F", "deg": "°"}
POWERS = str.maketrans("234", "²³⁴")


def known(text: str) -> Unit | None:
    """None for a label that is no unit, such as a currency."""
    try:
        return unit(text)
    except InputError:
        return None


def dimension_of(text: str) -> Dimension | None:
    return found.dimension if (found := known(text)) else None


def typeset(text: str) -> str:
    """W/(m2*K) as W/(m²·K)."""
    text = NAME.sub(lambda name: SYMBOLS.get(name[0], name[0]), text)
    return re.sub(r"(?<=[mtnsK])\^?([234])\b", lambda power: power[1].translate(POWERS), text).replace("*", "·")


@dataclass(frozen=True)
class Units:
    """With no `system`, every figure keeps the unit that the deck gave it."""

    system: str | None = None

    def __post_init__(self) -> None:
        if self.system is not None and self.system not in SYSTEMS:
            raise InputError(f'no system of units "{self.system}"{suggest(str(self.system), SYSTEMS)}')

    def of(self, text: str) -> str:
        """The unit in which to show a figure that is given in `text`."""
        given, (currency, _, per) = known(text), text.partition("/")
        if given is None and known(f"$/{per}"):
            return currency + self.of(f"$/{per}").removeprefix("$")
        if self.system is None or given is None:
            return text
        if given.dimension in DEGREES[self.system]:
            return DEGREES[self.system][given.dimension]
        swaps = TO_US if self.system == "us" else TO_SI
        swapped = NAME.sub(lambda name: swaps.get(name[0], name[0]), given.text)
        if swapped == given.text:
            return text
        if self.system == "si" and (named := NAMES.get(given.dimension, ("", ""))[1]).startswith("W"):
            return named
        swapped = re.sub(r"^\((\w+)/h\)/\(?([^()/]+)\)?$", r"\1/(h*\2)", swapped)
        swapped = re.sub(r"^\((\w+/h)\)$", r"\1", swapped)
        return swapped if dimension_of(swapped) == given.dimension else text

    def label(self, text: str) -> str:
        return typeset(self.of(text))

    def convert(self, value: Number, text: str) -> Number:
        shown = self.of(text)
        if shown == text:
            return value
        source, target = (known(one) or unit(f"$/{one.partition('/')[2]}") for one in (text, shown))
        return target.from_si(source.to_si(value))

    def difference(self, value: float, text: str) -> float:
        """Like `convert`, for the distance between two figures: degrees get no offset."""
        return self.convert(value, text) - self.convert(0.0, text)

    def figure(self, value: float | None, text: str) -> str:
        return numbers([None if value is None else self.convert(value, text)])[0]

    def written(self, value: float | str, text: str) -> str:
        """An input, with its unit and without trailing zeros. A word stays as it is."""
        if isinstance(value, str):
            return value
        number, label = self.convert(value, text), self.label(text)
        digits = f"{number:,.0f}" if 1e4 <= abs(number) < 1e12 else f"{number:,.5g}"
        return digits + label if label in ("", "°") else f"{digits}\xa0{label}"

    def constant(self, quantity: Quantity) -> str:
        given = unit(quantity.unit).read_as(quantity.dimension)
        if quantity.unit and given.dimension.times(TIME, -1) == quantity.dimension:
            given = unit(f"{quantity.unit}/day")  # a daily amount
        elif not given.dimension.matches(quantity.dimension):
            given = unit(quantity.dimension.si_unit())
        return self.written(given.from_si(quantity.value), given.text)
