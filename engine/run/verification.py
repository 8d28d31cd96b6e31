"""Estimates a run's error by repeating it at a much tighter accuracy."""

import math
import time
from dataclasses import replace
from typing import Literal

from sundeck.engine.deck.settings import LEAST_ACCURACY, Settings
from sundeck.engine.faults import SimulationError
from sundeck.engine.results.errors import percent, worst_error
from sundeck.engine.results.result import Result
from sundeck.engine.run.case import Case
from sundeck.engine.run.grid import intervals_per_row
from sundeck.engine.run.simulation import Progress, Simulation
from sundeck.engine.solver.tolerances import LEAST_TOLERANCE

Verify = bool | Literal["auto"]

ACCURACY_FACTOR, TOLERANCE_FACTOR = 25, 10  # by which the repeat is tighter
# The repeat also has a short `max_step`, so that it finds errors to which the solver's own estimates are blind.
LONGEST_STEP = 6000.0  # s, times the root of the run's accuracy: 5 min by default
INTERVAL_PARTS, STEP_PARTS = 3, 6  # at least, of each interval of the run's grid and of its mean step
EVEN_STEPS = (1200, 600, 300, 240, 180, 120, 60, 30, 20)  # s
FIRST_SHARE = 0.15  # of the time for both runs, roughly
AUTO_SECONDS = 2.0  # that "auto" may be expected to add
GIVE_UP_SECONDS = 3.0
NOT_KNOWN = "the error is not known, since the run failed at a tighter accuracy"
ONLY_LOOPS = (
    "with switches held, the estimated errors cover only the tolerance of the loops; "
    "to see the error of the step, run again with a shorter one"
)


class _TooSlow(Exception):
    pass


def tighter(case: Case, mean_step: float = math.inf) -> Settings:
    """The settings of the run that verifies a case, whose own steps took `mean_step` seconds if that is known."""
    settings = case.settings
    interval = settings.step / intervals_per_row(case)
    longest = min(LONGEST_STEP * math.sqrt(settings.accuracy), interval / INTERVAL_PARTS)
    longest = min(longest, next((step for step in EVEN_STEPS if step <= mean_step / STEP_PARTS), EVEN_STEPS[-1]))
    return replace(
        settings,
        accuracy=max(settings.accuracy / ACCURACY_FACTOR, LEAST_ACCURACY),
        tolerance=max(settings.tolerance / TOLERANCE_FACTOR, LEAST_TOLERANCE),
        max_step=settings.max_step if settings.hold else max(longest, 1.0),
    )


def tighter_values(*cases: Case) -> dict[str, str]:
    """The same as values to `set`, and tight enough for all these cases."""
    found = [tighter(case) for case in cases]
    return {
        "simulation.accuracy": f"{100 * min(one.accuracy for one in found)!r} %",
        "simulation.tolerance": f"{min(one.tolerance for one in found)!r} K",
        "simulation.max_step": f"{min(one.max_step for one in found)!r} s",
    }


def split_progress(progress: Progress | None, verifies: bool) -> tuple[Progress | None, Progress | None]:
    """One callback as two, for a run and for its repeat."""
    if not (progress and verifies):
        return progress, None
    return lambda done: progress(FIRST_SHARE * done), lambda done: progress(1 - (1 - FIRST_SHARE) * (1 - done))


def add_error_estimates(
    result: Result, case: Case, verify: Verify, *, interpret: bool = False, progress: Progress | None = None
) -> None:
    """Give a case's result its `error_estimates`, and a warning if they exceed the accuracy that was asked for."""
    span = (case.settings.count + case.settings.warmup_count) * case.settings.step
    mean_step = span / result.statistics["steps"]
    tight = tighter(case, mean_step)
    # Error control takes about twice the first run's steps again, beside those of `max_step`.
    expected_seconds = result.statistics["solver_seconds"] * (2 + mean_step / tight.max_step)
    is_optional, started = verify == "auto", time.perf_counter()
    if is_optional and (tight.hold or interpret or expected_seconds > AUTO_SECONDS):
        return

    def watch(share: float) -> None:
        if is_optional and share < 1 and time.perf_counter() - started > GIVE_UP_SECONDS:
            raise _TooSlow
        if progress:
            progress(share)

    simulation = Simulation(replace(case, settings=tight), record=False, interpret=interpret)
    try:
        simulation.advance(progress=watch)
    except _TooSlow:
        return
    except SimulationError as error:
        result.warnings.append(f"{NOT_KNOWN}: {error}")
        return
    total, better = result.total, simulation.result()
    result.error_estimates = {name: abs(total[name] - value) for name, value in better.total.items()}
    if better.unconverged_steps and not result.unconverged_steps:
        steps = f"{better.unconverged_steps:,} steps of the tighter run did not converge"
        result.warnings.append(f"the estimated errors may be off, since {steps}")
    if tight.hold:
        result.warnings.append(ONLY_LOOPS)
    if (worst := worst_error(result)) and worst.share > case.settings.accuracy:
        result.warnings.append(
            f"the estimated error, {worst}, exceeds the accuracy of {percent(case.settings.accuracy)}; "
            f'set simulation.accuracy = "{100 * case.settings.accuracy / 5:.2g} %" for a closer answer'
        )
