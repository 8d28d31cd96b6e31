"""Drives the compiled solver through a run, block by block."""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.clock import DAY, Calendar
from sundeck.engine.faults import SimulationError
from sundeck.engine.native.kernels import solver_kernel
from sundeck.engine.run import explain
from sundeck.engine.run.case import Case
from sundeck.engine.run.days import days_of_steps, run_days
from sundeck.engine.run.memory import Memory
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.sources import Sources
from sundeck.engine.run.stint import stint_of
from sundeck.engine.run.turns import between_turns
from sundeck.engine.solver.sizes import GLANCE

BLOCK = 16384  # solver steps
BLOCK_NUMBERS = 4_000_000  # and at most this many numbers, in a deck with many series
FINEST_GRID = 60  # s: no series makes the solver take shorter steps than this
# In its last week a run, or a warm-up, tries for a finer tolerance, so that it ends with no heat left in its tears.
FINISH, FINER, FINEST_TOLERANCE = 7 * DAY, 1e-3, 1e-10
MOST_UNCONVERGED = 100_000


def steps_per_row(case: Case) -> int:
    """How many solver steps make a step of the history, so that every series' jumps fall on their edges."""
    settings = case.settings
    if settings.hold:
        return 1
    step = round(settings.step)
    needs = [round(instance.resolution()) for instance in case.components.values()]
    common = math.gcd(step, *needs, round(case.weather.interval) if case.weather else 0)
    if common < FINEST_GRID:
        return math.ceil(settings.step / min(settings.max_step, FINEST_GRID) - 1e-9)
    return step // common * math.ceil(common / min(settings.max_step, common) - 1e-9)


class Stepper:
    """`progress` is told the share of the run that is done, and may raise to stop it."""

    def __init__(
        self, case: Case, record: bool, cache: SourceCache | None, progress: Callable[[float], None] | None
    ) -> None:
        self.settings = settings = case.settings
        self.sources = Sources(case, cache)
        self.memory = Memory(case)
        self.machine = machine = self.memory.machine
        self.progress = progress
        self.per_row = steps_per_row(case)
        self.step = settings.step / self.per_row
        self.first_unconverged: float | None = None
        self.solver_seconds = 0.0
        self._run = solver_kernel("driver").run
        self._stint = stint_of(case.plan)

        self.status = status = machine.status[0]
        status["step"], status["glance"], status["per_row"] = self.step, min(GLANCE, self.step), self.per_row
        status["allowed"], status["finer"] = settings.tolerance, max(settings.tolerance * FINER, FINEST_TOLERANCE)
        status["hold"] = settings.hold
        if not record:
            machine.recorded = machine.recorded[:0]

        self.days = run_days(Calendar.of(case.weather), settings.start, settings.stop)
        machine.months = self.days.months
        self.seconds = np.zeros(self.days.count)
        self._clear_tallies()

    def _clear_tallies(self) -> None:
        machine = self.machine
        machine.sums = np.zeros((self.days.count, len(machine.summed)))
        machine.peaks = np.full((self.days.count, len(machine.peaked)), -np.inf)
        machine.bins = np.zeros((machine.months[-1] + 1, len(machine.edges)))
        machine.powers["total"] = machine.streams["total"] = self.seconds[:] = 0

    def warm_up(self) -> None:
        if self.settings.warmup_count:
            for _ in self._blocks(-self.settings.warmup_count, 0):
                pass
            self._clear_tallies()

    def blocks(self) -> Iterator[Array]:
        """Run, giving the history in blocks, in SI, by series and step. A failure cuts the last one short."""
        return self._blocks(0, self.settings.count)

    def _blocks(self, first: int, last: int) -> Iterator[Array]:
        machine, status, settings = self.machine, self.status, self.settings
        width = len(machine.sources) + len(machine.recorded) + 1
        size = max(1, min(BLOCK, BLOCK_NUMBERS // width) // self.per_row)
        for row in range(first, last, size):
            rows = min(size, last - row)
            start, count = settings.start + row * settings.step, rows * self.per_row
            if machine.series.shape[1] != count + 2:
                machine.series = np.empty((len(machine.sources), count + 2))
            self.sources.fill(machine.series, start - self.step, self.step)
            machine.history = np.empty((len(machine.recorded), rows))
            machine.days, lengths = days_of_steps(self.days, start, self.step, count)

            self._advance(start, count, settings.start + last * settings.step)
            done = int(status["row"])
            self.seconds += self.step * (
                lengths if done == count else np.bincount(machine.days[:done], minlength=len(lengths))
            )
            if status["unconverged"] and self.first_unconverged is None:
                self.first_unconverged = start + status["first_unconverged"]
            yield machine.history[:, : done // self.per_row]
            if status["failure"]:
                raise SimulationError(explain.failure(self.memory, start + done * self.step + status["offset"]))
            if done < count:
                raise SimulationError(f"{self.memory.case.base.name}: stopped, as {self.warnings()[-1]}")

    def _advance(self, start: float, count: int, stop: float) -> None:
        status, settings = self.status, self.settings
        machine = self.memory.open_machine()
        status["row"], status["rows"], status["finish"] = 0, count, math.ceil((stop - FINISH - start) / self.step)
        begin, row = settings.start - settings.warmup_count * settings.step, 0
        while row < count and not status["failure"] and status["unconverged"] < MOST_UNCONVERGED:
            trials = int(status["trials"])
            status["pause"] = trials + self._stint.trials
            with between_turns():
                clock = time.perf_counter()
                self._run(machine, 0, 0.0)
                taken = time.perf_counter() - clock + 1e-6
            row = int(status["row"])
            self.solver_seconds += taken
            self._stint.note(int(status["trials"]) - trials, taken)
            if self.progress:
                self.progress((start + row * self.step - begin) / (settings.stop - begin))

    def warnings(self) -> list[str]:
        if self.first_unconverged is None:
            return list(self.sources.warnings)
        return [*self.sources.warnings, explain.unconverged(self.memory, self.first_unconverged)]
