"""Global, beam and diffuse radiation from whichever of them a file has."""

from dataclasses import replace

import numpy as np

from sundeck.weather.arrays import Floats, Integers
from sundeck.weather.columns import LIGHT
from sundeck.weather.data import Weather
from sundeck.weather.daylight import Daylight
from sundeck.weather.gaps import Gap, find_gaps
from sundeck.weather.pieces import cut
from sundeck.weather.splits import clearness_index, erbs
from sundeck.weather.sun import Sun


def complete_radiation(
    light: dict[str, Floats], lines: Integers, frame: Weather
) -> tuple[dict[str, Floats], list[Gap], list[str]]:
    """The three columns with no value missing, their gaps, and warnings. `frame` gives the site and the times."""
    if "ghi" not in light and not ("dhi" in light and len(light) > 1):
        return {}, [], []
    sun = frame.record_sun()
    none = np.full(frame.records, np.nan)
    ghi, dni, dhi, flat = (light.get(name, none) for name in LIGHT)
    recorded = {"ghi": ghi if "ghi" in light else dhi + _or(dni, flat)}
    recorded |= {name: values for name, values in (("dni", _or(dni, flat)), ("dhi", dhi)) if not np.isnan(values).all()}
    gaps = []
    for name, values in recorded.items():
        gaps += find_gaps(name, np.isnan(values), np.isnan(values) & (sun.share_up > 0), lines, frame.interval)

    flat = _or(flat, dni * sun.cos_zenith)
    ghi = _bridged(_or(ghi, dhi + flat), sun)
    dhi = _or(dhi, np.maximum(ghi - flat, 0))
    dhi = np.minimum(_or(dhi, ghi * erbs(clearness_index(ghi, sun.extraterrestrial))), ghi)
    if np.isnan(dni).any():
        beam, rest = beam_and_diffuse(frame, ghi, ghi - dhi)
        dni, dhi = _or(dni, beam), np.where(np.isnan(dni), rest, dhi)
    notes = [] if len(light) > 1 else ["the file has global radiation only, so the Erbs correlation splits it"]
    return {"ghi": ghi, "dni": dni, "dhi": dhi}, gaps, notes


def beam_and_diffuse(frame: Weather, ghi: Floats, beam_horizontal: Floats) -> tuple[Floats, Floats]:
    """The normal beam and the diffuse of each record. What the sun is too low to bring as beam counts as diffuse."""
    weather = replace(frame, columns={"ghi": ghi, "beam_horizontal": beam_horizontal})
    daylight = Daylight(weather, cut(0, frame.interval, frame.records, frame.interval))
    rays = daylight.beam_from_horizontal(daylight.column("beam_horizontal"))
    normal = daylight.pick(rays.record_means)
    flat = daylight.step_means(normal * daylight.pick(rays.cos_zenith))
    return daylight.step_means(normal), np.maximum(ghi - flat, 0)


def _or(values: Floats, fallback: Floats) -> Floats:
    return np.where(np.isnan(values), fallback, values)


def _bridged(ghi: Floats, sun: Sun) -> Floats:
    """Fills gaps at the clearness of the daylight on either side."""
    if not np.isnan(ghi).any():
        return ghi
    known = np.flatnonzero(~np.isnan(ghi) & (sun.extraterrestrial > 50))
    if not len(known):
        return np.nan_to_num(ghi)
    clearness = np.interp(np.arange(len(ghi)), known, clearness_index(ghi, sun.extraterrestrial)[known])
    return _or(ghi, clearness * sun.extraterrestrial)
