"""The four systems of IEA SHC Task 1 (Freeman, 1981), simulated, beside TRNSYS's percent solar."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

import sundeck
from sundeck.analysis.methods.estimate import SECONDS
from sundeck.weather import Weather
from validation.findings import Finding, Target, real_weather
from validation.iea_f_chart import SITES

TITLE = "IEA Task 1 (1981): the simulated systems"
PLACES = {  # the weather file and the tilt
    "Madison": ("WI-Madison.tmy2", 53),
    "Hamburg": ("TRY2010_03_Jahr.dat", 63.5),
    "Santa Maria": ("CA-Santa_maria.tmy2", 44),
}
PUBLISHED = {  # % solar: TRNSYS, and the range of all detailed programs
    ("Madison", "liquid", 336): (68.5, "67.2 to 74.5"),
    ("Madison", "air", 336): (63.9, "63.4 to 63.9"),
    ("Hamburg", "liquid", 336): (44.5, "41.2 to 50.0"),
    ("Hamburg", "liquid", 168): (43.0, "41.5 to 45.0"),
    ("Santa Maria", "liquid", 336): (95.5, "95.5 to about 97.7"),
}


@cache
def scaled_weather(place: str) -> Weather:
    """A real year whose months have the report's sun on the collector and its air temperature."""
    site, (file, tilt) = SITES[place], PLACES[place]
    weather = real_weather(file)
    months = weather.months
    for _ in range(3):  # more than once, since a brightened hour may meet the limit of a clear sky
        on_plane = weather.sample(0, 3600, 8760).plane(np.radians(tilt)).total
        factors = np.array(site.incident) * 1e9 / (np.bincount(months, on_plane) * 3600 * site.area)
        light = {name: weather.column(name) * factors[months] for name in ("ghi", "dni", "dhi")}
        t_air = weather.column("t_air") + (site.t_air - weather.monthly().t_air)[months]
        weather = replace(weather, columns={**light, "t_air": t_air})
    return weather


def settings(place: str, storage: float) -> dict[str, Any]:
    """The deck's variables there. The straight line through the months that have a load gives the UA and the gains."""
    site = SITES[place]
    load, t_air = np.array(site.space_load) * 1e9 / SECONDS, np.array(site.t_air)
    ua, offset = np.polyfit(20 - t_air[load > 0], load[load > 0], 1)
    house = {"ua": float(ua), "gains": float(-offset), "house.monthly_loads": site.space_load}
    return {"area": site.area, "tilt": PLACES[place][1], "storage": storage, **house}


def simulate(place: str, kind: str, storage: float, **changes: float) -> dict[str, float]:
    return sundeck.run(f"iea/{kind}", scaled_weather(place), set=settings(place, storage) | changes, record=False).total


def findings() -> Iterator[Finding]:
    rows, targets = [], []
    for (place, kind, storage), (published, others) in PUBLISHED.items():
        total = simulate(place, kind, storage)
        percent, name = 100 * total["F"], f"{place}, {kind}, {storage} kJ/(m² K)"
        dull = 100 * simulate(place, kind, storage, b0=0.17)["F"]
        energies = [f"{total[energy]:.1f}" for energy in ("QSUN", "QSPACE")]
        rows.append(
            [name, *energies, f"{published}", others, f"{percent:.1f}", f"{percent - published:+.1f}", f"{dull:.1f}"]
        )
        targets.append(Target(f"{name} within 5 points", f"{percent - published:+.1f}", abs(percent - published) <= 5))
    yield Finding(
        "Percent solar",
        """The decks `iea/liquid` and `iea/air`. The report's hourly weather is not to be had, so a typical year
stands in (TMY2, and for Hamburg the DWD's). Each month's beam and diffuse are multiplied by one factor that gives
the report's sun on the collector, and its air is shifted to the report's mean. A straight line through the
report's loads gives the house's UA and gains, and each month's hourly load is then scaled to the report's total.

Assumed for all cases: an isotropic sky, a mixed tank, a 350 L preheat tank, stores whose losses do not heat the
house, and b0 = 0.10, the reflection of two sheets of glass. The report gives no modifier, and the result depends
on it: the last column has b0 = 0.17, which is also quoted for two covers, and with which the air system is more
than 5 points low.""",
        ["system", "sun, GJ", "space load, GJ", "TRNSYS", "all programs", "simulated", "difference", "b0 = 0.17"],
        rows,
        targets,
    )
