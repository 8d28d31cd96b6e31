"""A site as people write it: 52.1, 33.87 South, 33°52'S, UTC+5:30 or 5280 ft."""

import re

from sundeck.reading import Table
from sundeck.reading.unit_names import FOOT

SITE_NAMES = {
    "latitude": "latitude, lat",
    "longitude": "longitude, lon, long, lng",
    "utc_offset": "utc offset, time zone, tz",
    "elevation": "elevation, elev, el, site elevation, altitude",
}
_SIDES = {"latitude": "s|south|süd|sud|sur|n|north|nord", "longitude": "w|west|ouest|oeste|e|east|ost"}
_NEGATIVE = ("s", "south", "süd", "sud", "sur", "w", "west", "ouest", "oeste")
_WHOLE = r"(?P<sign>[-+−–]?) ?(?P<whole>\d+(?:[.,]\d+)?)"
_PART = r"\d\d?(?:\.\d+)?"
_MINUTE, _SECOND = r"['′’´]|m(?=in|\b|\d)(?:in)?", r"[\"″”]|['′’]{2}"


def _pattern(name: str) -> str:
    if name == "elevation":
        return r"(?P<sign>[-−–]?)(?P<whole>\d{1,2},\d{3}(?!\d|[.,]\d)|\d+(?:[.,]\d+)?) ?(?P<side>ft\b|feet\b|')?"
    if name == "utc_offset":
        return rf"(?:UTC|GMT)? ?{_WHOLE}(?::(?P<minutes>\d\d))?"
    side = rf"(?:{_SIDES[name]})(?![^\W\d_])"
    # Minutes with no mark of their own count only where the hemisphere follows them.
    minutes = (
        rf"(?:(?::|(?=[°º d]+(?:eg)? ?{_PART} ?(?:{_MINUTE}|(?:{_PART} ?)?{side}))[°º d]+(?:eg)? ?)(?P<minutes>{_PART})"
    )
    seconds = rf" ?(?:{_MINUTE})?(?:[ :]?(?P<seconds>{_PART}) ?(?:{_SECOND}|(?={side})|(?<=:\d\d)))?)?"
    return rf"(?:(?P<before>{side}) ?)?{_WHOLE}{minutes}{seconds} ?(?:[°º]|deg(?:rees?)?\.?)? ?(?P<side>{side})?"


def _value(name: str, found: re.Match[str], unit: str) -> float:
    """`unit` is what stands in brackets after the name, or ends it."""
    parts = found.groupdict()
    whole = parts["whole"].replace(",", "" if name == "elevation" and re.search(r",\d{3}$", parts["whole"]) else ".")
    size = float(whole) + float(parts.get("minutes") or 0) / 60 + float(parts.get("seconds") or 0) / 3600
    words = re.findall(r"[^\W\d_]+|'", f"{parts.get('before') or ''} {parts.get('side') or ''}".lower())
    words = words or re.findall(r"[^\W\d_]+", re.sub(r"^deg(rees?)?", "", unit.lower()))[:2]
    is_negative = parts["sign"] not in ("", "+")
    if name == "elevation":
        return size * (FOOT if {"ft", "feet", "'"} & set(words) else 1.0) * (-1 if is_negative else 1)
    is_other_side = name in _SIDES and len(words) == 1 and words[0] in _NEGATIVE
    # With a minus sign as well, as in -105 W, the hemisphere is said twice.
    return -size if is_negative or is_other_side else size


def read_site_value(name: str, text: str, unit: str = "") -> float | None:
    """In degrees north or east, hours ahead of UTC, or metres; None if the text is no such thing."""
    found = re.fullmatch(rf"{_pattern(name)}(?: ?m)?", text.strip(), re.IGNORECASE)
    return _value(name, found, unit) if found else None


def site_value_in(table: Table, header: str, name: str, row: int) -> float | None:
    return read_site_value(name, table.texts(header)[row], table.unit(header) or table.suffix(header)[1])


def site_in(table: Table) -> dict[str, float]:
    """From lines such as "# latitude: 52.1" above the header, or from columns with such names."""
    head = "\n".join(text[:500] for _, text in table.preamble)
    site = {}
    for name, usual in SITE_NAMES.items():
        header = next((header for header in usual.split(", ") if header in table), "")
        cells = set(table.texts(header)) if header else set()
        # A column that varies is something else, such as the elevation of the sun.
        value = site_value_in(table, header, name, 0) if len(cells) == 1 else None
        if value is not None:
            site[name] = value
            table.note_use(header, name, f"{value:g}")
        words = usual.replace(", ", "|").replace(" ", "[ _]?")
        unit = r"(?:[ _](?P<ending>ft|m|deg)\b| ?[\[(](?P<unit>[^\])]*)[\])])?"
        if found := re.search(rf"\b(?:{words}){unit}(?![^\W\d])[ \t:=,;\"]+{_pattern(name)}", head, re.IGNORECASE):
            site[name] = _value(name, found, found["unit"] or found["ending"] or "")
    return site
