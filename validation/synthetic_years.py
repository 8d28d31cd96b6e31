"""Whether a system does as well on a synthetic year as on the real year that its monthly means came from."""

from collections.abc import Iterator

import sundeck
from validation.audit import SITES, totals
from validation.findings import Finding, beside, within

TITLE = "Synthetic years"


def findings() -> Iterator[Finding]:
    rows, errors = [], []
    for site in SITES:
        synthetic = sundeck.read_weather(site.lower())
        for area in (10, 30, 60):
            real, made = (totals("solar", site, weather, area=area)["F"] for weather in (None, synthetic))
            errors.append(made - real)
            rows.append([site, str(area), *beside(real, made)])
    yield Finding(
        "A solar house on a built-in climate and on its TMY2 file",
        "F of `solar-heat-pump/solar`, with each site's tilt, gains and mains, on the default seed.",
        ["site", "m²", "real", "synthetic", "difference"],
        rows,
        [within("F", 0.03, errors)],
    )
