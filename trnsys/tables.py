"""The tables of a translated deck, with the line of the TRNSYS deck that each value came from."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.lines import Key
from sundeck.trnsys.expressions import number_in
from sundeck.trnsys.source import Place
from sundeck.trnsys.values import Placed

TEXTS = ("title", "unit", "file", "format", "help", "description", "weather", "python", "value", "total")


def as_entry(tables: Mapping[str, Any], places: Mapping[Key, Place], deck: Path, folder: Path) -> Entry:
    """A value with no place of its own takes that of the table around it. Numerals become numbers."""
    origins = {}

    def entry(value: Any, key: Key, place: Place) -> Entry:
        place = value.place if isinstance(value, Placed) else places.get(key, place)
        if place.file not in origins:
            origins[place.file] = Origin(place.file, folder=folder, lines={})
        origin = origins[place.file]
        origin.lines[key] = place.line
        if isinstance(value, Mapping):
            value = {name: entry(item, (*key, name), place) for name, item in value.items()}
        elif isinstance(value, list):
            value = [entry(item, (*key, str(index)), place) for index, item in enumerate(value)]
        elif isinstance(value, str):
            is_text = key[0] == "python" or (key[0] != "variables" and key[-1] in TEXTS)
            value = str(value) if is_text else _number_or_text(value)
        return Entry(value, origin, key)

    return entry(tables, (), Place(str(deck), 1))


def _number_or_text(text: str) -> int | float | str:
    if (number := number_in(text)) is None:
        return str(text)
    return int(number) if number == round(number) and abs(number) < 1e15 else number
