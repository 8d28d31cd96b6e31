"""A run in progress: it owns its memory, advances through time, and can save and restore its whole state."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.faults import InputError, SimulationError
from sundeck.engine.plan.order import Task
from sundeck.engine.results.history import HistoryInMemory, Recording, Timeline
from sundeck.engine.results.result import Result
from sundeck.engine.run import explain
from sundeck.engine.run.case import Case
from sundeck.engine.run.compiled import CompiledSolver
from sundeck.engine.run.grid import Grid
from sundeck.engine.run.memory import Memory
from sundeck.engine.run.outcome import Outcome, result_of
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.sources import Sources
from sundeck.engine.run.turns import between_turns
from sundeck.engine.solver.records import EXCEPTION
from sundeck.engine.solver.series import MARGIN
from sundeck.engine.solver.tolerances import tolerances
from sundeck.reading.units import unit
from sundeck.weather.years import DAY

# In its last week a run, or a warm-up, tries for a finer tolerance, so that it ends with no energy left in its tears.
FINAL_PERIOD = 7 * DAY
MAX_UNCONVERGED = 100_000  # steps, after which a run is stopped
PAUSE_SECONDS, MAX_PAUSE_GROWTH = 0.1, 16  # the solver returns to Python about this often, for Ctrl-C and progress

Progress = Callable[[float], None]


class Solver(Protocol):
    """The solver's functions and the components' equations, linked to one run's memory."""

    first_calls: int

    def attach(self) -> None:
        """Take up the machine's arrays as they are now, after some have been replaced."""

    def advance(self) -> None:
        """Run `driver.advance`."""

    def exception(self) -> tuple[Task, Exception]:
        """The stage that made the run fail, and what it raised."""


@dataclass(frozen=True)
class SavedState:
    """A simulation at one moment. It holds no addresses, so it serves any simulation whose snapshot has this digest."""

    digest: str
    row: int
    arrays: dict[str, Any]
    history: tuple[Array, ...]
    stored_at_start: dict[str, float] | None
    first_unconverged: float | None


class Simulation:
    """`row` counts the steps of the history that are done. It is negative until the warm-up is over.

    Parameters
    ----------
    case
        What to simulate. It is left as it is.
    record
        Whether to keep a history.
    interpret
        Whether to run plain Python in place of compiled code.
    cache
        Holds series that other runs have computed.
    """

    def __init__(
        self, case: Case, *, record: bool = True, interpret: bool = False, cache: SourceCache | None = None
    ) -> None:
        self.case, settings = case, case.settings
        self.grid = grid = Grid(case, len(case.program.series) + record * _count_recorded(case))
        self.timeline = Timeline(settings.start, settings.step, grid.days.first, grid.days.dates)
        self.memory = Memory(case.program, case.values, case.instances, grid.days.months, record)
        self.units = self.memory.units
        self.row = -settings.warmup_count
        self._interpret = interpret
        self._sources = Sources(case, cache)
        self._solver = _new_solver(self.memory, interpret)
        self._history: list[Array] = []
        self._block = range(0)  # of rows, for which the machine holds the series
        self._stored_at_start: dict[str, float] | None = None
        self._first_unconverged: float | None = None
        self._failure: SimulationError | None = None
        self._solver_seconds = 0.0
        self._trials_between_pauses = self._solver.first_calls // (len(case.program.tasks) + 1) + 1

        machine = self.memory.machine
        allowed = tolerances(settings.accuracy, settings.tolerance, grid.step, len(machine.switches))
        machine.settings[()] = (grid.step, grid.samples, grid.per_row, settings.hold, *allowed)

    @property
    def done(self) -> bool:
        return self.row >= self.case.settings.count

    def advance(
        self, rows: int | None = None, *, progress: Progress | None = None, keep: Callable[[Array], None] | None = None
    ) -> None:
        """Simulate some steps of the history, after any warm-up. How a run is cut into pieces changes no result.

        Parameters
        ----------
        rows
            How many steps; by default all that are left.
        progress
            Is told the share of the run that is done, and may raise an exception to stop it.
        keep
            Takes the history, in pieces by series and step, in place of the simulation's own memory.
        """
        if self._failure:
            raise self._failure
        count = self.case.settings.count
        stop = count if rows is None else min(max(self.row, 0) + rows, count)
        while self.row < 0:
            self._advance_in_block(0, progress, None)
        if self._stored_at_start is None:
            self.memory.clear_totals()
            self._stored_at_start = self.memory.stored()
        while self.row < stop:
            self._advance_in_block(stop, progress, keep or self._history.append)

    def _advance_in_block(self, stop: int, progress: Progress | None, keep: Callable[[Array], None] | None) -> None:
        machine, grid = self.memory.machine, self.grid
        if self.row not in self._block:
            self._load_block()
            machine.clock["interval"] = 0
        first, start = self._block.start, grid.time(self._block.start)
        machine.clock["stop_interval"] = intervals = (min(stop, self._block.stop) - first) * grid.per_row
        reached = int(machine.clock["interval"])
        while reached < intervals and not machine.failure["kind"] and machine.unconverged["count"] < MAX_UNCONVERGED:
            self._run_solver()
            reached = int(machine.clock["interval"])
            if machine.unconverged["count"] and self._first_unconverged is None:
                self._first_unconverged = start + float(machine.unconverged["time"])
            if progress:
                progress(grid.share(start + reached * grid.step))

        done = reached // grid.per_row
        if keep:
            keep(self._in_declared_units(machine.history[:, self.row - first : done]))
        self.row = first + done
        if machine.failure["kind"] or reached < intervals:
            self._fail(start + reached * grid.step + float(machine.clock["offset"]))

    def _load_block(self) -> None:
        """Compute the series for the block of rows that holds the present one."""
        machine, grid = self.memory.machine, self.grid
        block = grid.block_at(self.row)
        start, count = grid.time(block.start), len(block) * grid.per_row
        shape = len(machine.sources), count * grid.samples + 2 * MARGIN
        series = machine.series if machine.series.shape == shape else np.empty(shape)
        self._block = range(0)  # in case the series fail
        self._sources.fill(series, start - grid.step, grid.step, grid.samples)
        machine.series, machine.days = series, grid.days.of_intervals(start, grid.step, count)
        machine.history = np.empty((len(machine.recorded), len(block)))
        end = grid.time(0 if self.row < 0 else self.case.settings.count)
        machine.clock["final_interval"] = math.ceil((end - FINAL_PERIOD - start) / grid.step)
        self._solver.attach()
        self._block = block

    def _run_solver(self) -> None:
        machine = self.memory.machine
        before, planned = int(machine.counts["trials"]), self._trials_between_pauses
        machine.clock["pause_trials"] = before + planned
        with between_turns():
            started = time.perf_counter()
            self._solver.advance()
            seconds = time.perf_counter() - started + 1e-6
        self._solver_seconds += seconds
        rate = (int(machine.counts["trials"]) - before) / seconds
        self._trials_between_pauses = max(1, min(round(rate * PAUSE_SECONDS), MAX_PAUSE_GROWTH * planned))

    def _in_declared_units(self, rows: Array) -> Array:
        for series, text in zip(rows, self.units.values(), strict=True):
            if (declared := unit(text)).scale != 1:
                series[:] = declared.from_si(series)
        return rows

    def _fail(self, when: float) -> None:
        kind, calendar, error = self.memory.machine.failure["kind"], self.case.settings.calendar, None
        if kind == EXCEPTION:
            task, error = self._solver.exception()
            reason = f"on {calendar.describe(when)}, {explain.exception(self.memory, task, error)}"
        elif kind:
            reason = f"on {calendar.describe(when)}, {explain.failed_check(self.memory)}"
        else:
            reason = f"stopped, as {self._warnings()[-1]}"
        self._failure = SimulationError(f"{self.case.base.name}: {reason}")
        raise self._failure from (error if self._interpret else None)

    def _warnings(self) -> list[str]:
        if self._first_unconverged is None:
            return list(self._sources.warnings)
        when = self.case.settings.calendar.describe(self._first_unconverged)
        return [*self._sources.warnings, explain.unconverged(self.memory, when)]

    def result(self, recording: Recording | None = None) -> Result:
        """Of the run so far. `recording` is its history, if that went elsewhere."""
        intervals = self.row * self.grid.per_row
        if self._failure:  # part of a row may be done
            intervals = self._block.start * self.grid.per_row + int(self.memory.machine.clock["interval"])
        outcome = Outcome(
            dates=self.grid.days.dates,
            seconds=self.grid.seconds_by_day(max(intervals, 0)),
            stored_at_start=self._stored_at_start or {},
            warnings=self._warnings(),
            failure=self._failure,
            solver_seconds=self._solver_seconds,
            recording=recording or HistoryInMemory(self.units, self.timeline, self._history),
        )
        return result_of(self.case, self.memory, outcome)

    @cached_property
    def _digest(self) -> str:
        return f"{self.case.snapshot.digest()} {bool(self.units)}"

    def save_state(self) -> SavedState:
        """All that the rest of the run and its result depend on."""
        machine = self.memory.machine
        cut_short = self.row in self._block and machine.clock["interval"] != self._interval_of_row()
        if self._failure or cut_short:
            raise SimulationError("the state cannot be saved, because the last step failed or was interrupted")
        arrays, history = self.memory.save(), tuple(self._history)
        return SavedState(self._digest, self.row, arrays, history, self._stored_at_start, self._first_unconverged)

    def restore_state(self, state: SavedState) -> None:
        """Go back, or forward, to a saved state. It may be restored any number of times."""
        if state.digest != self._digest:
            raise InputError(
                f"{self.case.base.name}: the saved state is from a run with another deck, other files or other weather"
            )
        machine = self.memory.machine
        self.memory.restore(state.arrays)
        self.row, self._history, self._failure = state.row, list(state.history), None
        self._stored_at_start, self._first_unconverged = state.stored_at_start, state.first_unconverged
        if not self.done:
            self._load_block()
            machine.clock["interval"] = self._interval_of_row()

    def _interval_of_row(self) -> int:
        return (self.row - self._block.start) * self.grid.per_row


def _count_recorded(case: Case) -> int:
    reporting = case.plan.reporting
    arrays = (getattr(case.instances[member], name).value for member, name in reporting.recorded_arrays.values())
    return len(reporting.recorded) + sum(map(len, arrays))


def _new_solver(memory: Memory, interpret: bool) -> Solver:
    if not interpret:
        return CompiledSolver(memory)
    from sundeck.engine.run.interpreted import InterpretedSolver

    return InterpretedSolver(memory)
