"""Every shipped deck at three steps in three climates."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import sundeck
from sundeck.engine.deck.files import shipped_decks
from sundeck.reading.dimension import ENERGY
from sundeck.reading.units import unit
from validation.findings import Finding, Target, weather_file

TITLE = "The same answer at any time step"
SITES = {"Madison": "WI-Madison.tmy2", "Phoenix": "AZ-Phoenix.tmy2", "Barrow": "AK-Barrow.tmy2"}
STEPS = ("1 h", "15 min", "1 min")


@dataclass(frozen=True)
class Agreement:
    """`error` is that of the worst energy at one hour, as a share of the load."""

    report: str
    error: float
    residual: float
    unconverged: int


def agreement(deck: sundeck.Deck, weather: sundeck.Weather) -> Agreement:
    runs = [sundeck.run(deck, weather, step, {"simulation.years": 1}, record=False) for step in STEPS]
    units = {report.name: unit(report.unit) for report in runs[0].reports}
    hourly, fine = ({n: u.to_si(run.total[n]) for n, u in units.items() if u.dimension == ENERGY} for run in runs[::2])
    worst = max(hourly, key=lambda name: abs(hourly[name] - fine[name]))
    error = (hourly[worst] - fine[worst]) / fine["QLOAD"]
    return Agreement(worst, error, max(run.audit.residual for run in runs), sum(run.unconverged_steps for run in runs))


def findings() -> Iterator[Finding]:
    weathers = [sundeck.read_weather(weather_file(name)) for name in SITES.values()]
    rows, every = [], []
    with ThreadPoolExecutor() as pool:
        for name in shipped_decks():
            deck = sundeck.load(name)
            found = list(pool.map(partial(agreement, deck), weathers))
            every += found
            errors = [f"{100 * one.error:+.2f} {one.report}" for one in found]
            rows.append([f"`{name}`", *errors, f"{max(one.residual for one in found):.0e}"])
    error, residual = max(abs(one.error) for one in every), max(one.residual for one in every)
    unconverged = sum(one.unconverged for one in every)
    yield Finding(
        "Every shipped deck",
        "One year on each TMY2 file, at steps of one hour, 15 minutes and one minute. Under each site is the annual "
        "energy that differs most between one hour and one minute, in percent of the annual load. The residual is the "
        "largest of the nine runs.",
        ["deck", *SITES, "residual"],
        rows,
        [
            Target("each energy within 0.5 % of the load", f"{100 * error:.2f} %", error <= 0.005),
            Target("energy residual under 1e-6", f"{residual:.0e}", residual < 1e-6),
            Target("no unconverged step", f"{unconverged}", unconverged == 0),
        ],
    )
