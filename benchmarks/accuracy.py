"""The error and the cost of a year at default settings: layouts that nobody tuned, and the shipped decks."""

import statistics
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import sundeck
from benchmarks._errors import DEFINITION, YEAR, Error, reference, worst_error
from benchmarks.measure import best_seconds
from benchmarks.sam import sam_model
from sundeck.engine.deck.files import shipped_decks
from validation.findings import Finding, Target, shared_file

TITLE = "Accuracy at default settings"
HOURS = 8760
HEADER = ["deck", "error, %", "estimated, %", "steps an hour", "trials an hour", "ms", "times SAM's time"]


class Year(NamedTuple):
    error: Error
    result: sundeck.Result
    seconds: float
    against_sam: float

    def row(self, name: str) -> list[str]:
        counts = [f"{self.result.statistics[count] / HOURS:.1f}" for count in ("steps", "trials")]
        errors = [f"{self.error.size:+.2f} {self.error.report}", f"{self.error.estimate:.2f}"]
        return [f"`{name}`", *errors, *counts, f"{1e3 * self.seconds:.0f}", f"{self.against_sam:.2f}"]


def years_of(decks: Mapping[str, sundeck.Deck]) -> dict[str, Year]:
    with ThreadPoolExecutor() as pool:
        references = list(pool.map(reference, decks.values()))
    model, years = sam_model(), {}
    for (name, deck), right in zip(decks.items(), references, strict=True):
        run = partial(sundeck.run, deck, set=YEAR | {"simulation.warmup": 0})
        sam, seconds = best_seconds(model.execute, run, rounds=5)
        result = sundeck.run(deck, set=YEAR, record=False, verify=True)
        years[name] = Year(worst_error(result, right), run(), seconds, seconds / sam)
    return years


def _targets(years: Mapping[str, Year]) -> list[Target]:
    worst = max(years, key=lambda name: abs(years[name].error.size))
    error, unconverged = abs(years[worst].error.size), sum(one.result.unconverged_steps for one in years.values())
    return [
        Target("every error at most 0.3 %", f"{error:.2f} %, in `{worst}`", error <= 0.3),
        Target("no unconverged step", f"{unconverged}", unconverged == 0),
    ]


def findings() -> Iterator[Finding]:
    files = sorted(shared_file("layouts/README.md").parent.glob("0*.toml"))
    years = years_of({file.stem: sundeck.load(file) for file in files})
    ratios = [one.against_sam for one in years.values()]
    yield Finding(
        "Layouts as a new user writes them",
        f"{DEFINITION} The estimate is that of `verify`, for the same energy. The solver splits an hour into steps, "
        "and tries some of them more than once. The time is that of `sundeck.run` for one year with no warm-up, in "
        "turns with SAM's hourly year of a solar water heater. The slowest layouts cycle: in `02-apartments` a boiler "
        "turns a tank over within minutes, and error control follows each cycle although the thermostat would make up "
        "for most of its error.",
        HEADER,
        [year.row(name) for name, year in years.items()],
        [
            *_targets(years),
            Target("no year over 5 times SAM's time", f"{max(ratios):.1f} times", max(ratios) <= 5),
            Target(
                "the median at most 1.5 times", f"{statistics.median(ratios):.2f}", statistics.median(ratios) <= 1.5
            ),
        ],
    )
    years = years_of({name: sundeck.load(name) for name in shipped_decks()})
    yield Finding(
        "The shipped decks",
        "The same, each on its own weather. None sets `max_step`. The cycles of `combisystem` are chaotic: any tiny "
        "change moves its `W` by some tenths of a percent, at any step and in the reference too.",
        HEADER,
        [year.row(name) for name, year in years.items()],
        _targets(years),
    )
