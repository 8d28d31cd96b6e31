"""Makes a result from the totals in a run's memory."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sundeck.engine.contract.component import type_name
from sundeck.engine.contract.parameters import Array
from sundeck.engine.faults import SimulationError
from sundeck.engine.plan.system import describe_system
from sundeck.engine.results.end_state import EndState
from sundeck.engine.results.history import Recording
from sundeck.engine.results.reports import Days, Histogram
from sundeck.engine.results.result import FAILED, Result, Setup, about_weather
from sundeck.engine.run.case import Case
from sundeck.engine.run.excursions import SHORTEST, hours
from sundeck.engine.run.memory import Memory
from sundeck.reading.units import unit


class Outcome(NamedTuple):
    """What a simulation knows beside its memory."""

    days: Days
    stored_at_start: dict[str, float]
    warnings: list[str]
    failure: SimulationError | None
    solver_seconds: float
    recording: Recording
    end_state: Callable[[], EndState] | None


def daily_values(memory: Memory, days: int) -> dict[str, Array]:
    """Copies of each report's integrals or extremes on the first so many days, in SI."""
    machine, program = memory.machine, memory.program
    values = dict(zip((report.name for report in program.summed), machine.sums[:days].T.copy(), strict=True))
    for k, report in enumerate(program.peaked):
        values[report.name] = machine.peaks[:days, k] * (-1 if report.kind == "minimum" else 1)
    return values


def result_of(case: Case, memory: Memory, outcome: Outcome) -> Result:
    """It shares no array with the memory, so the run may go on."""
    machine, ledger = memory.machine, case.program.ledger
    powers, streams = machine.powers["total"].tolist(), machine.streams["total"].tolist()
    audit = ledger.audit(powers, streams, machine.values, outcome.stored_at_start, memory.stored())
    warnings = list(outcome.warnings)
    for (_, text), seconds in zip(ledger.alarms, machine.alarms["seconds"].tolist(), strict=True):
        if seconds >= SHORTEST:
            problem, semicolon, advice = text.partition("; ")
            warnings.append(f"{problem} for {hours(seconds)}{semicolon}{advice}")
    warnings += memory.excursions.warnings(float(outcome.days.seconds.sum()))
    warnings += [text for text in (audit.warning(), outcome.failure and f"{FAILED}: {outcome.failure}") if text]

    bins = machine.bins[: machine.months[len(outcome.days.dates) - 1] + 1]
    histograms = [
        Histogram(
            binning.report,
            binning.edge_unit,
            unit(binning.edge_unit).from_si(binning.edges),
            unit(binning.report.unit).from_si(bins[:, place["first_edge"] : place["stop_edge"] - 1]),
        )
        for binning, place in zip(case.plan.reporting.binnings, machine.histograms, strict=True)
    ]
    counts = dict(zip(machine.counts.dtype.names, machine.counts.tolist(), strict=True))
    return Result(
        title=case.base.title,
        reports=case.plan.reporting.reports,
        days=outcome.days,
        season_dates=case.plan.seasons,
        constants=case.constants,
        binned=histograms,
        audit=audit,
        unconverged_steps=int(machine.unconverged["count"]),
        warnings=warnings,
        statistics=counts | {"solver_seconds": outcome.solver_seconds},
        recording=outcome.recording,
        describe=partial(_setup, case, float(outcome.days.seconds.sum())),
        find_end_state=outcome.end_state,
    )


def _setup(case: Case, seconds: float) -> Setup:
    deck, weather, settings = case.snapshot.deck, case.weather, case.settings
    about = None
    if weather:
        site = ("latitude", "longitude", "elevation", "utc_offset")
        about = about_weather(weather) | {name: float(getattr(weather.site, name)) for name in site}
    calendar = settings.calendar
    period = f"{calendar.describe(settings.start)} to {calendar.describe(settings.start + max(seconds - 1, 0))}"
    period += ", from the end state of another run" if case.start_state else ""
    citations = {type_name(type(one)): one.citation for one in case.components.values() if one.citation}
    system, tables = describe_system(case.plan.wiring), [table.to_dict() for table in case.tables]
    return Setup(deck.name, deck.to_toml(), about, settings.step, period, system, citations, tables)
