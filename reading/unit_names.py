"""Single unit names. The common ones are listed, since pint takes half a second to start; pint knows the rest."""

import math
from functools import cache
from typing import Any

from sundeck.reading.dimension import ANGLE, DIFFERENCE, ENERGY, NUMBER, POWER, TIME, Dimension

LENGTH, MASS, VOLUME, PRESSURE = Dimension(m=1), Dimension(kg=1), Dimension(m=3), Dimension(-1, 1, -2)
GALLON, FOOT, BTU = 3.785411784e-3, 0.3048, 1055.05585262
PREFIXES = {"": 1.0, "k": 1e3, "M": 1e6, "G": 1e9}

CELSIUS = ("degC", "°C", "C", "℃", "degc", "DEGC", "celsius", "Celsius")
FAHRENHEIT = ("degF", "°F", "F", "℉", "degf", "DEGF", "fahrenheit", "Fahrenheit")

# Decks have no dimension of current, so these are plain numbers, and may not follow another unit: "kg/A" is a quotient.
ELECTRIC = ("V", "A")

COMMON: dict[tuple[str, ...], tuple[float, Dimension]] = {
    ("$", "€", "£", "¥"): (1, NUMBER),
    ("%", "percent"): (0.01, NUMBER),
    ("m",): (1, LENGTH),
    ("cm",): (0.01, LENGTH),
    ("mm",): (0.001, LENGTH),
    ("ft",): (FOOT, LENGTH),
    ("in", "inch"): (0.0254, LENGTH),
    ("L", "l", "litre", "litres", "liter", "liters"): (0.001, VOLUME),
    ("gal",): (GALLON, VOLUME),
    ("gpm", "GPM"): (GALLON / 60, VOLUME.times(TIME, -1)),
    ("lpm", "LPM"): (0.001 / 60, VOLUME.times(TIME, -1)),
    ("cfm", "CFM"): (FOOT**3 / 60, VOLUME.times(TIME, -1)),
    ("kg", "Kg", "KG"): (1, MASS),
    ("g",): (0.001, MASS),
    ("t", "tonne"): (1000, MASS),
    ("lb", "lbm", "lbs"): (0.45359237, MASS),
    ("s", "sec"): (1, TIME),
    ("min", "mins", "minute", "minutes"): (60, TIME),
    ("h", "hr", "hrs", "hour", "hours"): (3600, TIME),
    ("d", "day", "days"): (86400, TIME),
    ("yr", "a", "year", "years"): (365 * 86400, TIME),
    ("K", "kelvin", "°K", "delta_degC", *CELSIUS): (1, DIFFERENCE),
    ("delta_degF", "R", "°R", *FAHRENHEIT): (5 / 9, DIFFERENCE),
    ("mK",): (1, LENGTH.times(DIFFERENCE)),  # as in W/mK; nobody here means a millikelvin
    ("rad",): (1, ANGLE),
    ("deg", "°", "degree", "degrees"): (math.pi / 180, ANGLE),
    ("Btu", "BTU", "btu"): (BTU, ENERGY),
    ("kBtu",): (BTU * 1e3, ENERGY),
    ("MMBtu",): (BTU * 1e6, ENERGY),
    ("therm", "therms"): (BTU * 1e5, ENERGY),
    ("Btuh", "BTUH"): (BTU / 3600, POWER),
    ("ton", "tons"): (BTU * 12000 / 3600, POWER),  # of refrigeration
    ("Wp",): (1, POWER),
    ("kWp", "KW", "kw"): (1e3, POWER),
    ("kwh", "KWh", "KWH"): (3.6e6, ENERGY),
    ("KJ", "kj"): (1e3, ENERGY),
    ("atm",): (101325, PRESSURE),
    ("bar",): (1e5, PRESSURE),
    **{(prefix + "J",): (scale, ENERGY) for prefix, scale in PREFIXES.items()},
    **{(prefix + "W",): (scale, POWER) for prefix, scale in PREFIXES.items()},
    **{(prefix + "Wh",): (scale * 3600, ENERGY) for prefix, scale in PREFIXES.items()},
    **{(prefix + "Pa",): (scale, PRESSURE) for prefix, scale in PREFIXES.items()},
    ELECTRIC: (1, NUMBER),
}
NAMES = {name: meaning for names, meaning in COMMON.items() for name in names}
# Money is a plain number. These are kept out of NAMES, so that "2 * EUR" can still mean a variable.
CURRENCIES = dict.fromkeys(("EUR", "Euro", "euro", "USD", "GBP", "CHF", "SEK", "NOK", "DKK", "PLN", "CZK"), 1.0)
CURRENCIES |= dict.fromkeys(("CAD", "AUD", "NZD", "JPY", "CNY", "INR", "ZAR", "BRL"), 1.0)
CURRENCIES |= dict.fromkeys(("ct", "Ct", "cent", "cents", "Cent", "¢", "pence"), 0.01)
AMBIGUOUS = {"MBtu", "MBTU", "mBtu"}  # a thousand in the trade, a million elsewhere


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(name: str) -> tuple[float, Dimension] | None:
    try:
        zero, one = (_registry().Quantity(value, name).to_base_units() for value in (0.0, 1.0))
    except Exception:  # pint's parser raises many kinds
        return None
    powers = dict(one.unit_items())
    dimension = Dimension(*(powers.pop(base, 0) for base in ("meter", "kilogram", "second", "kelvin", "radian")))
    # Pint's plain numbers, such as `count` and `alpha`, would silently swallow a deck's variables of those names.
    return None if powers or zero.magnitude or dimension == NUMBER else (float(one.magnitude), dimension)


def look_up(name: str) -> tuple[float, Dimension] | None:
    """The size in SI and the dimension of a unit's name."""
    if name in NAMES:
        return NAMES[name]
    if name in CURRENCIES:
        return CURRENCIES[name], NUMBER
    for degree in ("K", "°C", "°F", "degC", "degF", "C", "F"):  # kgK, hK, lb°F
        if name.endswith(degree) and (stem := name.removesuffix(degree)) in NAMES:
            return NAMES[stem][0] * NAMES[degree][0], NAMES[stem][1].times(DIFFERENCE)
    return None if name in AMBIGUOUS or len(name) > 40 else _from_pint(name)
