"""The five systems of Audit's thesis (1978), Tables 2.3, 2.8 and 2.9, rerun on typical years."""

from collections.abc import Iterator, Mapping

import sundeck
from sundeck.weather import Weather
from validation.findings import Finding, Target, beside, real_weather, within

TITLE = "Audit (1978): five solar and heat pump systems"
SITES: dict[str, tuple[str, dict[str, float]]] = {
    "Madison": ("WI-Madison.tmy2", {}),
    "Albuquerque": ("NM-Albuquerque.tmy2", {"tilt": 51, "gains": 2444, "mains": 15}),
}
TWO_COVERS = {"ul": 21, "tau_alpha": 0.76}
# Site, deck, covers, and F by collector area.
PUBLISHED = [
    ("Madison", "heat-pump", 0, {0: 0.356}),
    ("Madison", "solar", 1, {10: 0.229, 30: 0.449, 60: 0.656}),
    ("Madison", "solar", 2, {10: 0.249, 30: 0.493, 60: 0.718}),
    ("Madison", "in-line", 1, {10: 0.304, 30: 0.579, 60: 0.752}),
    ("Madison", "parallel", 1, {10: 0.529, 30: 0.655, 60: 0.766}),
    ("Madison", "parallel", 2, {10: 0.542, 30: 0.678, 60: 0.811}),
    ("Madison", "dual-source", 1, {10: 0.507, 30: 0.650, 60: 0.773}),
    ("Albuquerque", "heat-pump", 0, {0: 0.344}),
    ("Albuquerque", "solar", 1, {10: 0.530, 30: 0.891}),
    ("Albuquerque", "in-line", 1, {10: 0.628, 30: 0.918}),
    ("Albuquerque", "parallel", 1, {10: 0.730, 30: 0.925}),
    ("Albuquerque", "dual-source", 1, {10: 0.695, 30: 0.923}),
]
SHARES = {  # percent of the load that is QU, QAIR, QAUX and WAH
    "parallel": (44.9, 20.6, 14.1, 20.4),
    "dual-source": (57.8, 7.2, 12.6, 22.4),
    "in-line": (57.9, 0, 27.6, 14.5),
    "solar": (44.9, 0, 55.1, 0),
    "heat-pump": (0, 35.6, 31.2, 33.2),
}


def real_year(site: str) -> Weather:
    return real_weather(SITES[site][0])


def totals(deck: str, site: str = "Madison", weather: Weather | None = None, **changes: float) -> Mapping[str, float]:
    """One year of a shipped deck, with the site's variables, by default on its TMY2 file."""
    system = sundeck.load(f"solar-heat-pump/{deck}")
    return sundeck.run(system, weather or real_year(site), set=SITES[site][1] | changes, record=False).total


def base_cases() -> Finding:
    rows, errors, reached = [], [], {}
    for site, deck, covers, by_area in PUBLISHED:
        for area, published in by_area.items():
            f = totals(deck, site, None, area=area, **(TWO_COVERS if covers == 2 else {}))["F"]
            reached[site, deck, covers, area] = f
            errors.append(f - published)
            rows.append([site, deck, str(covers or ""), str(area or ""), *beside(published, f)])
    mean = sum(map(abs, errors)) / len(errors)
    lead = min(
        reached[site, deck, 1, area] - reached[site, "in-line", 1, area]
        for site in SITES
        for deck in ("parallel", "dual-source")
        for area in (10, 30)
    )
    return Finding(
        "The share of the load that is not bought, F (Tables 2.3 and 2.9)",
        "The shipped decks `solar-heat-pump/*` at hourly steps, on TMY2 files, since the thesis's own years are lost. "
        "Assumed for all cases: constant gains that give the thesis's space load (820 kJ/h in Madison, 2444 kJ/h in "
        "Albuquerque); an albedo of 0.2; the shape of the draw; a preheat tank of 300 L with flows of 3000 kJ/(h K); "
        "controllers with no dead band, but 1 K between the two sources; and the heat pump's curve apart from its "
        "points at -15 and -1 °C, with a cut-out on air at -20 °C. Most values are low, and more so with more area.",
        ["site", "system", "covers", "m²", "published", "simulated", "difference"],
        rows,
        [
            within(f"all {len(errors)} values", 0.05, errors),
            Target("within 0.025 on average", f"{mean:.3f}", mean <= 0.025),
            Target("parallel and dual source ahead of in-line at 10 and 30 m²", f"by {lead:.3f} or more", lead > 0),
        ],
    )


def shares() -> Finding:
    rows, errors = [], []
    for deck, published in SHARES.items():
        total = totals(deck)
        energies = (total["QU"], total["QAIR"], total["QAUX_sp"] + total["QAUX_hw"], total["WAH"])
        pairs = [(given / 100, energy / total["QLOAD"]) for given, energy in zip(published, energies, strict=True)]
        errors += [share - given for given, share in pairs]
        rows.append([deck, *(f"{given:.3f} / {share:.3f}" for given, share in pairs)])
    return Finding(
        "Where the energy comes from (Table 2.8)",
        "Shares of the load in Madison at 30 m², published / simulated.",
        ["system", "QU", "QAIR", "QAUX", "WAH"],
        rows,
        [within("each share", 0.06, errors)],
    )


def findings() -> Iterator[Finding]:
    yield base_cases()
    yield shares()
