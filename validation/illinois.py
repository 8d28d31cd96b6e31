"""The four solar and heat pump systems of Shams and Mass (1977), whose ratings are lost, compared by their trends."""

from collections.abc import Iterator
from functools import cache

import numpy as np

import sundeck
from validation.findings import Finding, Target, real_weather

TITLE = "Shams and Mass (1977): solar and heat pump heating in Illinois"
AREAS = {"liquid": (11.1, 16.7, 22.3, 27.9), "air": (11.7, 17.6, 23.4, 29.3)}
PUBLISHED = {  # % solar at those areas, from Table 2
    "Chicago": {
        "liquid-parallel": (19.5, 26.5, 32.3, 38.8),
        "liquid-series": (19.9, 27.2, 32.6, 39.7),
        "air-parallel": (17.1, 22.7, 26.7, 32.4),
        "air-series": (17.8, 25.7, 30.6, 37.7),
    },
    "Springfield": {
        "liquid-parallel": (18.8, 27.1, 32.2, 37.6),
        "liquid-series": (19.9, 27.5, 31.7, 38.7),
        "air-parallel": (19.1, 21.1, 24.8, 28.1),
        "air-series": (21.1, 26.9, 28.7, 34.6),
    },
}
HEAT_PUMP_ALONE = {"Chicago": 8889, "Springfield": 8034}  # kWh
KWH_A_GJ = 1e9 / 3.6e6


@cache
def season(city: str, system: str, area: float, average_day: bool = True) -> dict[str, float]:
    """The reports for September to May."""
    year = real_weather(f"IL-{city}.tmy2", average_day)
    result = sundeck.run(f"illinois/{system}", weather=year, set={"area": area, "tilt": year.site.latitude + 15})
    return dict(result.rows("season")["heating"])


def percent(city: str, system: str, report: str = "FSOLAR", average_day: bool = True) -> np.ndarray:
    areas = AREAS[system.partition("-")[0]]
    return np.array([100 * season(city, system, area, average_day)[report] for area in areas])


def _listed(values: np.ndarray | tuple[float, ...]) -> str:
    return ", ".join(f"{value:.1f}" for value in values)


def _span(values: np.ndarray) -> str:
    return f"{values.min():+.1f} to {values.max():+.1f}"


def solar_shares() -> Finding:
    systems = list(PUBLISHED["Chicago"])
    ours = {city: np.array([percent(city, system) for system in systems]) for city in PUBLISHED}
    paper = {city: np.array(list(figures.values())) for city, figures in PUBLISHED.items()}
    rows = [
        [city, system, _listed(paper[city][k]), _listed(ours[city][k]), _span(ours[city][k] - paper[city][k])]
        for city in PUBLISHED
        for k, system in enumerate(systems)
    ]
    chicago = ours["Chicago"]
    steps = np.diff(chicago)
    liquid, series = chicago[:2] - chicago[2:], chicago[1::2] - chicago[::2]
    south = ours["Springfield"] - chicago
    diminishing = bool((steps > 0).all() and (np.diff(steps) < 0).all())
    return Finding(
        "Percent solar at four areas",
        """The `illinois` decks on average days from TMY2, September to May, as in the paper. Solar heat counts
whether it reaches the load directly or through the heat pump. Assumed for all cases: the collectors, stores and
controls of the IEA systems, a store in a basement at 12 °C that spares nothing for hot water below 30 °C, and the
three-ton heat pump of Audit's thesis, which in series draws the store down to 5 °C.

Two trends disagree. The paper's heat pump reaches its store only through a basement room, which it does not
describe; here it draws on the tank itself, so the liquid collectors run colder and gain more. And the paper's sun
came from other sources for each city, while TMY2 has Springfield the sunnier.""",
        ["city", "system", "published", "simulated", "difference"],
        rows,
        [
            Target("each added area gives more, but less than the last", f"{_span(steps)} points a step", diminishing),
            Target("liquid beats air in Chicago", f"by {_span(liquid)}", bool((liquid > 0).all())),
            Target("series collects more than parallel in Chicago", f"by {_span(series)}", bool((series > 0).all())),
            Target("series adds under a point with liquid, as published", _span(series[0]), bool(series[0].max() < 1)),
            Target(
                "the two cities are within 4.3 points of each other, as published",
                f"Springfield {_span(south)}",
                bool(np.abs(south).max() <= 4.3),
            ),
        ],
    )


def heat_pump_alone() -> Finding:
    used = {city: KWH_A_GJ * season(city, "liquid-parallel", 0)["WHP"] for city in HEAT_PUMP_ALONE}
    ratio = used["Springfield"] / used["Chicago"]
    return Finding(
        "The heat pump alone",
        "Its electricity with no collector, backup left out. Its rating is assumed, so only the ratio is a test.",
        ["city", "published, kWh", "simulated, kWh"],
        [[city, f"{HEAT_PUMP_ALONE[city]}", f"{used[city]:.0f}"] for city in used],
        [Target("Springfield uses less than Chicago (published: 0.90 of it)", f"{ratio:.2f}", ratio < 1)],
    )


def beyond_the_paper() -> Finding:
    columns = (("FSOLAR", True), ("FSOLAR", False), ("F", False))
    return Finding(
        "Average days, and what is bought",
        """Chicago at the third area. Average days flatter the collectors a little. The series systems collect
more but buy more too, because the heat pump lifts heat that a warmer store would have given directly.""",
        ["system", "% solar, average days", "% solar, hourly year", "% not bought, hourly year"],
        [
            [system, *(f"{percent('Chicago', system, *column)[2]:.1f}" for column in columns)]
            for system in PUBLISHED["Chicago"]
        ],
    )


def findings() -> Iterator[Finding]:
    yield solar_shares()
    yield heat_pump_alone()
    yield beyond_the_paper()
