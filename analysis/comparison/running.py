"""Runs a method and a deck side by side."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from sundeck.analysis.comparison.binned import BIN, PARALLEL
from sundeck.analysis.comparison.charts import F_CHART, PHI_F_CHART
from sundeck.analysis.comparison.climate import Climate
from sundeck.analysis.comparison.duration import DURATION_GRAPH
from sundeck.analysis.comparison.heating import Heating
from sundeck.analysis.comparison.hybrid import AVERAGE_PERFORMANCE
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Method
from sundeck.analysis.comparison.own import Function, load_function, own_method
from sundeck.analysis.comparison.probes import PREFIX, Readings, instrumented
from sundeck.analysis.comparison.result import Comparison, Comparisons, Design, Figures
from sundeck.analysis.comparison.system import System, Unfit
from sundeck.analysis.methods.estimate import SECONDS, month_names
from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.checking import check_cases
from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.sweeps.running import Execution, run_cases
from sundeck.analysis.sweeps.study import DECK, Point, Study
from sundeck.engine import Fault, InputError, ParameterError, SimulationError
from sundeck.engine.deck.snapshot import Snapshot
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.case import Case
from sundeck.engine.run.simulate import simulate
from sundeck.engine.run.verification import NOT_KNOWN, split_progress, tighter, tighter_values
from sundeck.reading import suggest
from sundeck.reading.dimension import ENERGY
from sundeck.reading.units import unit
from sundeck.weather.arrays import Floats
from sundeck.weather.years import MONTH_NAMES

METHODS = {one.name: one for one in (F_CHART, PHI_F_CHART, BIN, PARALLEL, AVERAGE_PERFORMANCE, DURATION_GRAPH)}
SHORT_MONTH = 0.9  # of its days
ROUNDING = 1e-9  # of the year's load


def find_method(method: str | Function) -> Method:
    if callable(method):
        return own_method(method)
    if not isinstance(method, str):
        raise InputError(Fault(f"must be a name or a function, not a {type(method).__name__}", key="method"))
    if method.lower() in METHODS:
        return METHODS[method.lower()]
    if ".py" in method:
        return own_method(load_function(method))
    raise InputError(Fault(f'no method "{method}"{suggest(method, METHODS)}; or give file.py:function', key="method"))


def compare_one(study: Study, method: Method, verify: bool, progress: Callable[[float], None] | None) -> Comparison:
    case = _instrumented(study, method, {}).case({})
    first, second = split_progress(progress, verify)
    found = _of_run(method, case, first)
    if not verify:
        return found
    try:
        return _with_errors(found, _of_run(method, replace(case, settings=tighter(case)), second))
    except SimulationError as error:
        return _with_errors(found, str(error))


def _of_run(method: Method, case: Case, progress: Callable[[float], None] | None) -> Comparison:
    result = simulate(case, record=False, progress=progress)
    rows = result.rows("month")
    monthly = {report.name: [row[report.name] for row in rows.values()] for report in result.reports}
    readings = Readings(System(case), rows, monthly, result.units)
    return _compared(method, readings, result.warnings, result.checks, _energy_unit(case))


def _with_errors(found: Comparison, better: Comparison | str) -> Comparison:
    """`better` is the same comparison at a tighter accuracy, or else why that failed."""
    if isinstance(better, str):
        return replace(found, warnings=[*found.warnings, f"{NOT_KNOWN}: {better}"])
    errors = {name: abs(value - better.detailed.total[name]) for name, value in found.detailed.total.items()}
    return replace(found, error_estimates=errors)


def _designs(study: Study, sweep: Sweep, points: Sequence[Point], method: Method) -> list[Design]:
    designs, shown = [], ""
    for k, point in enumerate(points):
        varied = {name: values[k : k + 1].tolist()[0] for name, values in sweep.inputs.items()}
        try:
            if k in sweep.errors:
                raise InputError(sweep.errors[k])
            case = study.case(point)
            shown = shown or _energy_unit(case)
            readings = Readings(
                System(case), sweep.months, {name: rows[k] for name, rows in sweep.monthly.items()}, sweep.units
            )
            checks = {name: float(values[k]) for name, values in sweep.checks.items()}
            comparison = _compared(method, readings, list(sweep.warnings.get(k, ())), checks, shown)
        except InputError as error:
            designs.append(Design(varied, None, str(error)))
        else:
            designs.append(Design(varied, comparison))
    return designs


def compare_range(study: Study, cases: Cases, method: Method, verify: bool, how: Execution) -> Comparisons:
    check_cases(study, cases)
    points = [cases.point(k) for k in range(len(cases))]
    for label in list(study.plans):
        own = [point for point in points if point.get(DECK, label) == label]
        study = _instrumented(study, method, next((point for point in own if _is_sound(study, point)), own[0]))
    first, second = split_progress(how.progress, verify)
    sweep = run_cases(study, cases, replace(how, progress=first))
    designs = _designs(study, sweep, points, method)
    compared = [study.case(point) for point, one in zip(points, designs, strict=True) if one.comparison and verify]
    if compared:
        study = replace(study, fixed=study.fixed | tighter_values(*compared))
        again = _designs(study, run_cases(study, cases, replace(how, progress=second)), points, method)
        designs = [
            replace(one, comparison=one.comparison and _with_errors(one.comparison, better.comparison or better.error))
            for one, better in zip(designs, again, strict=True)
        ]
    if not sweep.errors and all(design.error for design in designs):
        raise InputError(designs[0].error)
    units = {name: sweep.units[name] for name in sweep.inputs}
    units |= {name: text for design in designs if design.comparison for name, text in design.comparison.units.items()}
    return Comparisons(sweep.title, method.name, units, designs)


def _is_sound(study: Study, point: Point) -> bool:
    with suppress(InputError):
        return bool(study.case(point))
    return False


def _instrumented(study: Study, method: Method, point: Point) -> Study:
    """Refuse the point's deck, or else put the probes into it."""
    system, label = System(study.case(point)), point.get(DECK) or next(iter(study.plans))
    with _refusing(system, method):
        method.check(system, Heating(system))
        Climate(system)
    deck = instrumented(study.plans[label].snapshot.deck, system, method.probes(system))
    return replace(study, plans=study.plans | {label: Plan(Snapshot(deck, study.store))})


@contextmanager
def _refusing(system: System, method: Method) -> Iterator[None]:
    try:
        yield
    except (Unfit, ParameterError) as unfit:
        fitting = [name for name, other in METHODS.items() if other is not method and _fits(other, system)]
        message = f"{method.name} does not describe this deck: {unfit}"
        message += f". Try --method {' or '.join(fitting)}" if fitting else ""
        members, component = system.case.plan.wiring.outline.members, getattr(unfit, "component", None)
        raise InputError(
            members[component.name].entry.place(message) if component else Fault(message, system.case.base.name)
        ) from None


def _fits(method: Method, system: System) -> bool:
    with suppress(Unfit):
        method.check(system, Heating(system))
        return system.case.weather is not None
    return False


def _energy_unit(case: Case) -> str:
    """The one that the deck reports most."""
    reports = [one for one in case.plan.reporting.reports if not one.name.startswith(PREFIX)]
    counts = Counter(one.unit for one in reports if unit(one.unit).dimension == ENERGY)
    return counts.most_common(1)[0][0] if counts else "kWh"


def _compared(
    method: Method, readings: Readings, warnings: list[str], checks: Mapping[str, Any], shown: str
) -> Comparison:
    system, case = readings.system, readings.system.case
    with _refusing(system, method):
        method.check(system, Heating(system))
        inputs = Inputs(readings)
        answer = method.answer(inputs)
    estimate, given = answer.estimate, system.given
    load = readings.named_energy("load") if "load" in given else answer.load
    bought = readings.named_energy("bought") if "bought" in given else answer.bought
    pairs = {"QLOAD": (estimate.load, load), **answer.parts, "QAUX": (estimate.bought, bought)}

    warnings = [warning for warning in warnings if f'"{PREFIX}' not in warning]  # about the probes, not the deck
    ran = readings.seconds > 0
    if (short := ran & (readings.seconds < SHORT_MONTH * SECONDS)).any():
        warnings = [f"the run has only part of {month_names(short)}, and the method is for whole months", *warnings]
    if readings.seconds.max() > 1.5 * SECONDS.max():
        system.note("each month's figures are the sum of that month in all the years of the run")
    scale = readings.seconds / SECONDS / unit(shown).scale
    simplified, detailed = (
        _figures({name: (pair[side] * scale)[ran] for name, pair in pairs.items()}) for side in (0, 1)
    )
    weather = inputs.weather
    return Comparison(
        title=case.base.title,
        method=method.name,
        load=case.table("methods").get("load", answer.about).value,
        weather={name: getattr(weather, name) for name in ("name", "origin", "synthetic")},
        months=[month for month, present in zip(MONTH_NAMES, ran, strict=True) if present],
        units=dict.fromkeys(pairs, shown) | {"F": ""},
        simplified=simplified,
        detailed=detailed,
        inputs=answer.inputs,
        details={name: values[ran].tolist() for name, values in estimate.details.items()},
        notes=system.notes,
        warnings=[*answer.warnings, *estimate.warnings, *warnings],
        checks=dict(checks),
    )


def _figures(energies: Mapping[str, Floats]) -> Figures:
    """Each row gets its total at the end, so that F follows from both in one way."""
    rows = {name: np.append(values, values.sum()) for name, values in energies.items()}
    noise = ROUNDING * rows["QLOAD"][-1]
    rows = {name: np.where(np.abs(values) > noise, values, 0.0) for name, values in rows.items()}
    rows["F"] = 1 - rows["QAUX"] / np.where(rows["QLOAD"] > 0, rows["QLOAD"], np.nan)
    return Figures(
        {name: float(values[-1]) for name, values in rows.items()},
        {name: values[:-1].tolist() for name, values in rows.items()},
    )
