"""The weather that a deck names, or that a run is given in its place."""

import pickle
from functools import lru_cache
from pathlib import Path
from typing import Any

from sundeck.engine.deck.entry import Entry
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.file_store import FileStore
from sundeck.reading import FileError
from sundeck.reading.frozen import FrozenFile
from sundeck.weather import Weather
from sundeck.weather.reading import named_file, weather_from

WeatherChoice = Weather | str | Path | None
KEPT = 4


def own_weather(entry: Entry, store: FileStore) -> Weather | None:
    """From the entry `weather` of a deck's [simulation] table."""
    with entry.blamed():
        if isinstance(entry.value, dict):
            options = entry.plain()
            return stored_weather(options.pop("source", None), entry.origin.folder, options, store)
        if entry.value is not None:
            return stored_weather(entry.text().replace("\\", "/"), entry.origin.folder, {}, store)
    return None


def given_weather(weather: Weather | str | Path, own: Entry, options: dict[str, Any], store: FileStore) -> Weather:
    """Of the deck's `own` options, only that for average days is about the study and not about its file."""
    if isinstance(weather, Weather):
        return weather
    if isinstance(own.value, dict) and "average_day" in own.value:
        options = {"average_day": own.value["average_day"].value} | options
    try:
        return stored_weather(weather, Path(), options, store)
    except FileError as error:
        raise InputError(Fault(error.message, error.file, error.line, "" if error.file else "weather")) from None


def stored_weather(source: Any, folder: Path, options: dict[str, Any], store: FileStore) -> Weather:
    """As `read_weather`, with any file taken from the store."""
    path = named_file(source, folder, options)
    return _parsed(source, pickle.dumps(options), store[path] if path else None)


@lru_cache(maxsize=KEPT)
def _parsed(source: Any, options: bytes, file: FrozenFile | None) -> Weather:
    """Kept under the file's content and the options, since parsing takes ten times as long as a year's run."""
    return weather_from(source, pickle.loads(options), file)
