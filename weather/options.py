"""The options of `read_weather`, which come from users' decks and so are checked."""

from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any, get_args

import numpy as np

from sundeck.reading.errors import InputError, quote
from sundeck.reading.times import TIME_NAMES
from sundeck.reading.units import to_si
from sundeck.weather.errors import WeatherError, check_choice
from sundeck.weather.formats.quantities import NAMES
from sundeck.weather.records import Stamp
from sundeck.weather.site import LIMITS, Site

MEANS = ("ghi", "t_air", "t_max", "t_min", "t_dew", "wind_speed")
LAYOUT = ("columns", "units", "stamp")
OF_OWN_TABLES = (*LAYOUT, "day_first", "decimal")
OF_FILES = ("sheet", "encoding", "time_zone", "time_shift")
MAX_SHIFT = 24  # h


def _is_number(value: Any) -> bool:
    is_number = isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)
    return is_number and -1e15 < value < 1e15


def _are_twelve(value: Any) -> bool:
    is_list = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
    return is_list and len(value) == 12 and all(map(_is_number, value))


def _are_texts(value: object) -> bool:
    return isinstance(value, Mapping) and all(isinstance(text, str) for text in (*value, *value.values()))


def _is_shift(value: Any) -> bool:
    try:
        return (isinstance(value, str) or _is_number(value)) and abs(to_si(value, "h")) <= MAX_SHIFT * 3600
    except InputError:
        return False


_YES_OR_NO = (lambda value: isinstance(value, bool), "true or false")
OPTIONS: dict[str, tuple[Callable[[Any], bool], str]] = {
    "file": (lambda value: isinstance(value, str | PathLike), "a path in quotes"),
    "climate": (lambda value: isinstance(value, str), 'a name such as "madison"'),
    "name": (lambda value: isinstance(value, str), "a text in quotes"),
    **{name: (_is_number, f"a plain number of {unit}") for name, (_, _, unit) in LIMITS.items()},
    "seed": (
        lambda value: _is_number(value) and not isinstance(value, float | np.floating) and value >= 0,
        "a whole number from 0",
    ),
    "average_day": _YES_OR_NO,
    "columns": (_are_texts, 'a table such as { t_air = "Outside" }'),
    "units": (_are_texts, 'a table such as { t_air = "degF" }'),
    "stamp": (
        lambda value: isinstance(value, str) and value in get_args(Stamp),
        '"start", "middle", "end" or "instant"',
    ),
    "day_first": _YES_OR_NO,
    "decimal": (lambda value: isinstance(value, str) and value in (".", ","), '"." or ","'),
    "sheet": (lambda value: isinstance(value, str), "a name in quotes"),
    "encoding": (lambda value: isinstance(value, str), 'a name such as "cp1251"'),
    "time_zone": (lambda value: isinstance(value, str), 'a name such as "Europe/Berlin" or "UTC"'),
    "time_shift": (_is_shift, 'a time of up to a day, such as "-30 min", or a number of hours'),
    **dict.fromkeys(MEANS, (_are_twelve, "a list of twelve numbers, January first")),
}


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are set. None counts as not set."""
    for name, value in options.items():
        check_choice("weather option", name, OPTIONS)
        is_valid, needed = OPTIONS[name]
        if value is not None and not is_valid(value):
            raise WeatherError(f"the weather option {name} is {quote(value)}, but must be {needed}")
    given = {name: value for name, value in options.items() if value is not None}
    for quantity in (*given.get("columns", ()), *given.get("units", ())):
        check_choice("weather quantity", quantity, (*NAMES, *TIME_NAMES, *MEANS))
    Site(**{name: given.get(name, 0) for name in LIMITS})
    return given
