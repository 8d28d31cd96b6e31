"""Real weather files against pvlib's annual figures, twin files against each other, and steps against each other."""

import math

import sundeck
from sundeck.weather import Sample
from validation.findings import Finding, Target, real_weather

TITLE = "Weather files"

# From pvlib 0.16: horizontal, mean air temperature, 45 degrees south, east wall, west wall, in kWh/m2 and degC.
ANNUAL = {
    "Madison TMY2": ("WI-Madison.tmy2", 1436.4, 7.96, 1558, 828, 837),
    "Albuquerque TMY2": ("NM-Albuquerque.tmy2", 2047.5, 13.24, 2228, 1216, 1093),
    "Barrow TMY2": ("AK-Barrow.tmy2", 732.0, -12.53, 856, 502, 513),
    "Madison TMY3": ("WI-Madison_Dane_Co_Regional_Arpt_Isis.tmy3", 1427.4, 7.73, 1530, 846, 825),
    "Chicago TMY3": ("IL-Chicago_Ohare_Intl_Ap.tmy3", 1406.6, 9.99, 1498, 828, 804),
    "NSRDB": ("test_read_psm3.csv", 1748.9, 8.08, 1954, 1095, 979),
    "PVGIS": ("tmy_45.000_8.000_2005_2023.csv", 1435.9, 13.56, 1644, 830, 868),
}
TWINS = {
    "Madison": (ANNUAL["Madison TMY3"][0], "726410TYA.CSV"),
    "Chicago": ("USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw", ANNUAL["Chicago TMY3"][0]),
    "Albuquerque": (ANNUAL["Albuquerque TMY2"][0], "USA NM Albuquerque (TMY2).csv"),
}
PLANES = {"45° south": (45, 180), "east wall": (90, 90), "west wall": (90, 270)}


def findings() -> list[Finding]:
    return [_annual(), _twins(), _steps()]


def _year(file: str, step: int = 3600) -> Sample:
    return real_weather(file).sample(0, step, 8760 * 3600 // step)


def _energy(year: Sample, tilt: float, azimuth: float, tracking: str = "fixed") -> float:
    return float(year.plane(math.radians(tilt), math.radians(azimuth), tracking=tracking).total.mean()) * 8.76


def _annual() -> Finding:
    rows, on_horizontal, on_planes = [], [], []
    for name, (file, horizontal, t_air, *planes) in ANNUAL.items():
        year = _year(file)
        ghi = float(year.ghi.mean()) * 8.76
        pairs = list(zip((_energy(year, *angles) for angles in PLANES.values()), planes, strict=True))
        on_horizontal.append(abs(ghi / horizontal - 1))
        on_planes += [abs(ours / theirs - 1) for ours, theirs in pairs]
        rows.append(
            [name, f"{ghi:.1f} ({horizontal:.1f})", f"{year.t_air.mean():.2f} ({t_air:.2f})"]
            + [f"{ours:.0f} ({theirs})" for ours, theirs in pairs]
        )
    return Finding(
        "Annual radiation and temperature",
        "In kWh/m² and °C, under an isotropic sky with albedo 0.2. In brackets is pvlib 0.16, with the sun in the "
        "middle of each interval. A wrong time stamp would show on the walls.",
        ["file", "horizontal", "mean air", *PLANES],
        rows,
        [
            Target("horizontal within 0.2 %", f"{100 * max(on_horizontal):.3f} %", max(on_horizontal) <= 0.002),
            Target("planes within 1.5 %", f"{100 * max(on_planes):.2f} %", max(on_planes) <= 0.015),
        ],
    )


def _twins() -> Finding:
    rows, largest = [], 0.0
    for name, pair in TWINS.items():
        weathers = [real_weather(file) for file in pair]
        first, second = (sundeck.run("hot-water", weather, record=False).total["F"] for weather in weathers)
        largest = max(largest, abs(first - second))
        formats = " and ".join(weather.origin.split(",")[0] for weather in weathers)
        rows.append([name, formats, f"{first:.5f}", f"{second:.5f}"])
    return Finding(
        "One year in two files",
        "The solar fraction F of `hot-water`. Madison's second file is its first after a spreadsheet saved it.",
        ["site", "formats", "first", "second"],
        rows,
        [Target("the same F within 0.001", f"{largest:.6f}", largest <= 0.001)],
    )


def _steps() -> Finding:
    mounts = {
        "45° south": (45, 180, "fixed"),
        "east wall": (90, 90, "fixed"),
        "single axis": (0, 180, "single-axis"),
        "two axes": (0, 180, "two-axis"),
    }
    rows, largest = [], 0.0
    for file in ("WI-Madison.tmy2", "AZ-Phoenix.tmy2", "AK-Barrow.tmy2"):
        hourly, fine = _year(file), _year(file, 60)
        apart = [100 * (_energy(hourly, *mount) / _energy(fine, *mount) - 1) for mount in mounts.values()]
        largest = max(largest, *map(abs, apart))
        rows.append([hourly.weather.name, *(f"{value:+.3f}" for value in apart)])
    return Finding(
        "Hourly steps against one minute",
        "The difference in a year's energy on a plane, in %.",
        ["site", *mounts],
        rows,
        [Target("within 0.15 %", f"{largest:.3f} %", largest <= 0.15)],
    )
