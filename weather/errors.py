"""The error for weather that cannot be used."""

from collections.abc import Iterable

from sundeck.reading.errors import FileError, quote
from sundeck.reading.suggestions import suggest

CHOICES_LISTED = 30


class WeatherError(FileError):
    """Weather that cannot be read, or that lacks what a run needs."""


def check_choice(what: str, value: object, choices: Iterable[str]) -> None:
    known = list(choices)
    if value not in known:
        raise WeatherError(f"no {what} {quote(value)}{suggest(str(value), known, CHOICES_LISTED)}")
