"""How much a deck's results hang on inputs that are not known well."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from sundeck.analysis.economics.table import UNITS as FIGURES
from sundeck.analysis.sweeps.request import Loader, Request, read_deck
from sundeck.analysis.sweeps.running import Execution, run_cases
from sundeck.analysis.sweeps.study import DeckChoice, Study
from sundeck.analysis.uncertainty import designs, measures
from sundeck.analysis.uncertainty.result import Figures, Sensitivity
from sundeck.engine import InputError, SimulationError
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.reading import suggest

__all__ = ["Sensitivity", "sensitivity"]

METHODS = ("one-at-a-time", "monte-carlo", "sobol")
SAMPLES = {"monte-carlo": 500, "sobol": 256}


def sensitivity(
    deck: DeckChoice,
    vary: Mapping[str, Any],
    weather: WeatherChoice = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    method: str = METHODS[0],
    outputs: str | Sequence[str] = (),
    samples: int | None = None,
    seed: int = 0,
    out: str | Path | None = None,
    restart: bool = False,
    jobs: int | None = None,
    scheduler: Any = None,
    progress: Callable[[float], None] | None = None,
    load: Loader = read_deck,
) -> Sensitivity:
    """Vary inputs "one-at-a-time", all together by "monte-carlo", or so as to give "sobol" indices.

    >>> sundeck.sensitivity("hot-water", {"daily": "normal(200, 30)", "area": "+-10%"}, method="monte-carlo")

    `vary` gives each input a pair of bounds, a longer list, a text as `--vary` takes it, or a distribution of
    scipy.stats. `outputs` are reports or economic figures, by default all. The rest is as for `sundeck.run_sweep`.
    """
    if method not in METHODS:
        raise InputError(f'no method "{method}"{suggest(str(method), METHODS)}')
    if not vary:
        raise InputError("nothing is varied; give inputs such as --vary area=+-10% or --vary daily=150:250")
    if samples is not None and method not in SAMPLES:
        raise InputError(f"{method} draws no samples; choose the method {' or '.join(SAMPLES)}")
    request = Request(load)
    request.ask(vary)
    study = request.study([deck], [weather], step, set)
    ranges = request.ranges(study, pairs=True)
    outputs = [outputs] if isinstance(outputs, str) else outputs
    _check_outputs(outputs, _possible_outputs(study))
    rows: dict[str, range] = {}
    if method in SAMPLES:
        draw = designs.sobol if method == "sobol" else designs.monte_carlo
        cases = draw(ranges, SAMPLES[method] if samples is None else samples, seed)
    else:
        cases, rows = designs.one_at_a_time(ranges)

    sweep = run_cases(study, cases, Execution(Path(out) if out else None, restart, None, jobs, scheduler, progress))
    if len(sweep.errors) == len(sweep):
        raise SimulationError(f"every case failed. The first: {sweep.errors[0]}")
    _check_outputs(outputs, list(sweep.total))
    found = Sensitivity(sweep.title, method, {}, {}, {}, sweep.units, sweep)
    for name, values in sweep.inputs.items():
        tried = values[rows[name]].tolist() if rows else sorted(values.tolist())
        found.ranges[name] = [tried[0], tried[-1]]
    for name in outputs or sweep.total:
        output = sweep.total[name]
        if rows:
            effects = measures.swings(sweep, output, rows)
        elif method == "sobol":
            effects = measures.sobol_indices(sweep, output, seed)
        else:
            effects = measures.rank_correlations(sweep, output)
        found.statistics[name] = {"base": float(output[0])} if rows else measures.statistics(output)
        found.effects[name] = dict(sorted(effects.items(), key=lambda item: -_size(item[1])))
    return found


def _possible_outputs(study: Study) -> list[str]:
    plans = study.plans.values()
    priced = any(plan.snapshot.deck.root.get("economics").value for plan in plans)
    return [report.name for plan in plans for report in plan.reporting.reports] + list(FIGURES) * priced


def _check_outputs(outputs: Sequence[str], known: Sequence[str]) -> None:
    if unknown := [f'no report or figure "{name}"{suggest(name, known)}' for name in outputs if name not in known]:
        raise InputError(*unknown)


def _size(effect: Figures) -> float:
    first = abs(next(iter(effect.values())))
    return -1 if math.isnan(first) else first
