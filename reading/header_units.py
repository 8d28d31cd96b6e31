"""Units as headers spell them. A header is more careless than a deck, but the quantity that is needed is known."""

import re
from collections.abc import Iterator
from functools import cache

from sundeck.reading.dimension import NUMBER, TEMPERATURE, TIME, Dimension
from sundeck.reading.errors import InputError
from sundeck.reading.unit_names import PRESSURE
from sundeck.reading.units import Unit, unit

# These are known in any letter case and without their signs, as in wm2, M3H and kg_s.
_USUAL = """
    W kW MW kJ/h MJ/h Btu/h kBtu/h J kJ MJ GJ Wh kWh MWh Btu kBtu MMBtu degC degF K % m m2 m3 ft ft2 mm cm L gal kg
    s h kg/s kg/h kg/min kg/d L/s L/min L/h L/d m3/s m3/h gpm cfm lb/h m/s ft/s Pa kPa bar W/K W/(m2*K) rad
    W/m2 kW/m2 kJ/(h*m2) kJ/(m2*h) MJ/(h*m2) MJ/(m2*h) Btu/(h*ft2) Btu/(ft2*h) Wh/m2 kWh/m2 J/m2 kJ/m2 MJ/m2 J/cm2
    Btu/ft2 EUR/kWh EUR/MWh USD/kWh USD/MWh GBP/kWh GBP/MWh CHF/kWh ct/kWh
"""
_ALIASES = {
    "degC": ("celsius", "oc", "gradc"),
    "degF": ("fahrenheit",),
    "K": ("kelvin",),
    "%": ("percent", "pct"),
    "W": ("watt", "watts"),
    "m": ("metres", "meters"),
    "ft": ("feet",),
    "kg/h": ("kgph",),
    "m/s": ("mps",),
    "L/min": ("lpm",),
    "L/h": ("lph",),
    "ct/kWh": ("ckwh", "pkwh"),
}
_BEFORE_UNITS = ("in", "unit", "units", "einheit")
_JOINED = re.compile(r"(?<=[a-z]{2})([kM]?Wh?|F|(?i:mph|kmh|kph|kwh?))$")  # as in LoadW and windspeedmph
_STATISTIC = re.compile(r"[ _](avg|mean|smp|tot|total|sum)$", re.IGNORECASE)  # which loggers put after the unit
_SPEED = Dimension(m=1, s=-1)
_OTHERS = {
    "fraction": Unit("", 1.0, NUMBER),
    "01": Unit("", 1.0, NUMBER),
    "tenths": Unit("tenths", 0.1, NUMBER),
    **dict.fromkeys(("oktas", "octas"), Unit("oktas", 1 / 8, NUMBER)),
    "0.1c": Unit("0.1 °C", 0.1, TEMPERATURE),
    **dict.fromkeys(("hpa", "mbar", "mb"), Unit("hPa", 100.0, PRESSURE)),
    "inhg": Unit("inHg", 3386.389, PRESSURE),
    "psi": Unit("psi", 6894.757, PRESSURE),
    **dict.fromkeys(("kmh", "kph", "kmph"), Unit("km/h", 1 / 3.6, _SPEED)),
    "mph": Unit("mph", 0.44704, _SPEED),
    **dict.fromkeys(("kn", "kt", "knots"), Unit("knots", 1852 / 3600, _SPEED)),
}


def plain_unit(text: str) -> str:
    """What is left of a unit without its letter case and signs."""
    text = text.lower().replace("²", "2").replace("³", "3").replace("℃", "c").replace("℉", "f").replace("€", "eur")
    text = text.replace("hr", "h").replace("sqm", "m2")
    text = re.sub(r"(?<=[a-z])((\^|\*\*)?-1|⁻¹)|deg(rees?)?|per(?!cent)|(?<!\d)\.", "", text)
    return re.sub(r"[^a-z0-9%.]", "", text)


@cache
def _spellings() -> dict[str, Unit]:
    usual = {plain_unit(text): unit(text) for text in _USUAL.split()}
    return usual | {word: unit(text) for text, words in _ALIASES.items() for word in words} | _OTHERS


def meanings(text: str) -> Iterator[Unit]:
    """What a header's unit may stand for, the likeliest first."""
    loose = _spellings().get(plain_unit(text)) or (unit("deg") if re.fullmatch("(?i)deg(rees?)?|[°º]", text) else None)
    # A slash or a small m for milli is not lost: kW/h is no kWh, and mW is no MW.
    if loose and not re.search(r"\bm[WJ]|[$£¥]", text) and ("/" not in text or "/" in loose.text or text == "mp/h"):
        yield loose
    try:
        yield unit(text)
    except InputError:
        return


def fits(found: Unit, needed: Dimension, may_be_summed: bool = False) -> bool:
    """If it `may_be_summed`, an energy will do for a power, as the sum over a row's interval."""
    return found.read_as(needed).dimension.matches(needed) or (may_be_summed and is_sum(found, needed))


def is_sum(found: Unit, needed: Dimension) -> bool:
    return found.dimension.matches(needed.times(TIME))


def is_surely_a_unit(text: str) -> bool:
    """False for what may be a label as well, as in G(h), T_C or "heat (min)"."""
    key = plain_unit(text)
    return key in _spellings() and (
        len(key) > 2 or key in ("kw", "wh", "kj", "m2", "m3") or bool(re.search("°|deg", text))
    )


def units_mentioned(text: str) -> Iterator[tuple[str, bool]]:
    """What may be a unit anywhere in a name or a title, and whether it surely is one. "5 kW" is a size, and no unit."""
    text = text[:300]
    yield from ((a or b, True) for a, b in re.findall(r"\[([^\]]{1,30})\]|\(([^)]{1,30})\)", text))
    words = [word for word in re.split(r"[\s_,;:]+|(?<=[a-z]{2})\.", re.sub(r"\[.*?\]|\(.*?\)", " ", text)) if word]
    for before, word in zip(["", *words], words, strict=False):
        if before[-1:].isdigit():
            continue
        if plain_unit(word) in _spellings() and not word[0].isdigit():
            yield word, is_surely_a_unit(word) or len(words) == 1 or before.lower() in _BEFORE_UNITS
        elif joined := _JOINED.search(word):
            yield joined[0], False


def suffixes(header: str) -> Iterator[tuple[str, str]]:
    """The ways in which a header may be a name followed by a unit, as is load_kW. The longest unit comes first."""
    header = _STATISTIC.sub("", header)
    for cut in re.finditer(r"[ _/,]+(in )?", header[:80]):
        stem, ending = header[: cut.start()], header[cut.end() :]
        key = re.sub("(?<=m2)(day|month)$", "", plain_unit(ending))
        if stem and re.search("[a-zA-Z%℃℉]", ending) and (key in _spellings() or ending.lower() == "deg"):
            yield stem, ending
