"""Runs a case, and gathers its result."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from sundeck.engine.contract.catalog import type_name
from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.clock import Calendar
from sundeck.engine.faults import Fault, InputError, SimulationError
from sundeck.engine.language.units import unit
from sundeck.engine.plan.system import describe_system
from sundeck.engine.results.files import check_writable, replacing
from sundeck.engine.results.history import HistoryInMemory, Recording, Timeline
from sundeck.engine.results.reports import Days, Histogram
from sundeck.engine.results.result import FAILED, Result, Setup, about_weather
from sundeck.engine.run.case import Case
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.stepper import Stepper

SHORTEST_ALARM = 18  # s, which shows as 0.01 h


def simulate(
    case: Case,
    *,
    out: str | Path | None = None,
    record: bool = True,
    progress: Callable[[float], None] | None = None,
    cache: SourceCache | None = None,
    finish: Callable[[Result], None] | None = None,
) -> Result:
    """Run a case. The history goes to the file `out` as it is made, or else stays in memory, if `record`.

    `finish` may add to the result before the file is sealed. `progress` gets the share done, and may raise to stop.
    """
    if out is not None:
        _check_output(Path(out), case)
    run = _Run(case, record or out is not None, cache, progress)
    if out is None:
        history = HistoryInMemory(run.units, run.timeline)
        run.go(history.append)
        result = run.result(history)
        if finish:
            finish(result)
        return result

    from sundeck.engine.results.hdf5 import HistoryInFile, HistoryWriter

    out = Path(out)
    with replacing(out) as draft:
        with HistoryWriter(draft, run.units, run.timeline) as writer:
            try:
                run.go(writer.append)
            except SimulationError as error:
                failure: SimulationError | None = error
            else:
                failure = None
            result = run.result(writer.recording(), failure)
            if finish and not failure:
                finish(result)
            writer.seal(result)
        if failure:
            kept = draft.replace(out.with_suffix(f".failed{out.suffix}"))
            raise SimulationError(f"{failure}\nThe history up to then is in {kept}") from None
    result.recording = HistoryInFile(out.resolve(), writer.identity, run.units, run.timeline)
    return result


def _check_output(out: Path, case: Case) -> None:
    check_writable(out)
    inputs = [case.base.path, *(entry.path() for entry in case.base.files), case.weather and Path(case.weather.file)]
    if out.exists() and any(path and path.is_file() and out.samefile(path) for path in inputs):
        raise InputError(Fault("is read by this run; give the history another name", str(out)))


class _Run:
    """A case made ready. `go` simulates it, and hands its history to `keep` a block at a time."""

    def __init__(
        self, case: Case, record: bool, cache: SourceCache | None, progress: Callable[[float], None] | None
    ) -> None:
        self.case = case
        self.stepper = Stepper(case, record, cache, progress)
        self.units = {name: term.unit for name, term in case.plan.reporting.recorded.items()} if record else {}
        days = self.stepper.days
        self.timeline = Timeline(case.settings.start, case.settings.step, days.first, days.dates)
        self.stored: dict[str, float] = {}

    def go(self, keep: Callable[[Array], None]) -> None:
        self.stepper.warm_up()
        self.stored = self.stepper.memory.stored()
        conversions = [(row, found) for row, text in enumerate(self.units.values()) if (found := unit(text)).scale != 1]
        for block in self.stepper.blocks():
            for row, declared in conversions:
                block[row] = declared.from_si(block[row])
            keep(block)

    def result(self, history: Recording, failure: SimulationError | None = None) -> Result:
        case, stepper, program = self.case, self.stepper, self.case.program
        machine, status, ledger = stepper.machine, stepper.status, program.ledger
        powers = machine.powers["total"].tolist()
        audit = ledger.audit(
            powers, machine.streams["total"].tolist(), machine.values, self.stored, stepper.memory.stored()
        )
        warnings = stepper.warnings()
        for (_, text), seconds in zip(ledger.alarms, powers[len(ledger.powers) :], strict=True):
            if seconds >= SHORTEST_ALARM:
                warnings.append(f"{text} for {seconds / 3600:,.{0 if seconds > 36000 else 2}f} h")
        warnings += [text for text in (audit.warning(), failure and f"{FAILED}: {failure}") if text]

        values = {report.name: machine.sums[:, k] for k, report in enumerate(program.summed)}
        for k, report in enumerate(program.peaked):
            values[report.name] = machine.peaks[:, k] * (-1 if report.kind == "minimum" else 1)
        histograms = [
            Histogram(
                binning.report,
                binning.edge_unit,
                unit(binning.edge_unit).from_si(binning.edges),
                unit(binning.report.unit).from_si(machine.bins[:, place["first"] : place["last"] - 1]),
            )
            for binning, place in zip(case.plan.reporting.binnings, machine.histograms, strict=True)
        ]
        statistics = {name: int(status[name]) for name in ("steps", "trials", "calls")}
        return Result(
            title=case.base.title,
            reports=case.plan.reporting.reports,
            days=Days(stepper.days.dates, stepper.seconds, values),
            season_dates=case.plan.seasons,
            constants=case.constants,
            binned=histograms,
            audit=audit,
            unconverged_steps=int(status["unconverged"]),
            warnings=warnings,
            statistics=statistics | {"solver_seconds": stepper.solver_seconds},
            recording=history,
            describe=partial(_setup, case),
        )


def _setup(case: Case) -> Setup:
    weather, settings = case.weather, case.settings
    about = None
    if weather:
        site = ("latitude", "longitude", "elevation", "utc_offset")
        about = about_weather(weather) | {name: float(getattr(weather.site, name)) for name in site}
    calendar = Calendar.of(weather)
    period = f"{calendar.describe(settings.start)} to {calendar.describe(settings.stop - 1)}"
    citations = {type_name(type(one)): one.citation for one in case.components.values() if one.citation}
    system = describe_system(case.plan.wiring)
    return Setup(case.base.name, case.deck.to_toml(), about, settings.step, period, system, citations)
