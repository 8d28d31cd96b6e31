"""A run in progress: it owns its memory, advances through time, and can save and restore its whole state."""

from collections.abc import Callable
from functools import cached_property
from time import perf_counter
from typing import NamedTuple, Protocol, Self

from sundeck.engine.contract.parameters import Array
from sundeck.engine.faults import ComponentError, InputError, SimulationError
from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.plan.order import Task
from sundeck.engine.results.history import HistoryInMemory, Recording, Timeline, in_own_unit
from sundeck.engine.results.reports import Days
from sundeck.engine.results.result import Result
from sundeck.engine.run import explain
from sundeck.engine.run.blocks import Blocks, Pieces
from sundeck.engine.run.case import Case
from sundeck.engine.run.compiled import CompiledSolver
from sundeck.engine.run.grid import Grid
from sundeck.engine.run.memory import Memory, words_of
from sundeck.engine.run.outcome import Outcome, daily_values, result_of
from sundeck.engine.run.python_objects import Attributes, PythonObjects
from sundeck.engine.run.restarts import keep_end_state, start_from
from sundeck.engine.run.samplers import SamplerError, Samplers
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.sources import Sources
from sundeck.engine.run.turns import between_turns
from sundeck.engine.solver.records import CLOCK, EXCEPTION, NEVER

MAX_UNCONVERGED = 100_000  # steps, after which a run is stopped
PAUSE_SECONDS, MAX_PAUSE_GROWTH = 0.1, 16  # the solver returns to Python about this often, for Ctrl-C and progress
FEW_INTERVALS = 16  # for so few, planning a pause would take longer than the steps
INTERVAL, STOP_INTERVAL, ONLY_LOOKS = map((CLOCK.names or ()).index, ("interval", "stop_interval", "only_looks"))
INTERRUPTED = "the last step was interrupted; restore a saved state, or start again"

Progress = Callable[[float], None]


class Solver(Protocol):
    """The solver's functions and the components' equations, linked to one run's memory."""

    first_calls: int

    @property
    def advance(self) -> Callable[[], None]:
        """Runs `driver.advance`."""

    def attach(self) -> None:
        """Take up the machine's arrays as they are now, after some have been replaced."""

    def exception(self) -> tuple[Task, Exception]:
        """The stage that made the run fail, and what it raised."""


class SavedState(NamedTuple):
    """A simulation at one moment. It holds no addresses, so it serves any simulation that has this digest."""

    digest: str
    deck: str
    row: int
    arrays: list[bytes]
    attributes: Attributes | None
    history: Pieces | None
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
    goes_back
        Whether to keep the series, so that restoring a state is quick.
    """

    def __init__(
        self,
        case: Case,
        *,
        record: bool = True,
        interpret: bool = False,
        cache: SourceCache | None = None,
        goes_back: bool = False,
    ) -> None:
        self.case, settings = case, case.settings
        self.grid = grid = Grid(case, len(case.program.series) + record * _count_recorded(case))
        self.timeline = Timeline(settings.start, settings.step, grid.days.first, grid.days.dates)
        self._objects = objects = PythonObjects(case)
        self.memory = memory = Memory(case.program, case.values, objects.instances, grid.days.months, record)
        self._doubts = start_from(case.start_state, case, memory, objects) if case.start_state else []
        self.units = memory.units
        self.row = -settings.warmup_count
        self._record, self._interpret = record, interpret
        self._blocks = Blocks(Sources(case, cache), grid, goes_back)
        stages = objects.stages(memory)
        self._solver = _new_solver(memory, stages, interpret)
        self._samplers = None
        if case.program.schedule.sampled:
            self._samplers = Samplers(case, memory, stages, grid.per_row)
        self._history: Pieces | None = None
        self._kept_rows = 0  # of the history, that have been taken from the machine
        self._block = range(0)  # of rows, for which the machine holds the series
        self._stored_at_start: dict[str, float] | None = None
        self._first_unconverged: float | None = None
        self._failure: SimulationError | None = None
        self._solver_seconds = 0.0
        self._trials_between_pauses = self._solver.first_calls // (len(case.program.tasks) + 1) + 1

        machine = memory.machine
        machine.settings[()] = grid.solver_settings(len(machine.switches))
        self._clock, self._failed, self._unconverged = map(
            words_of, (machine.clock, machine.failure, machine.unconverged)
        )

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
        if self._stored_at_start is None:
            while self.row < 0:
                self._advance_in_block(0, progress)
            self.memory.clear_totals()
            self._stored_at_start = self.memory.stored()
        stop = self.case.settings.count
        if rows is not None and self.row + rows < stop:
            stop = self.row + rows
        while self.row < stop:
            try:
                self._advance_in_block(stop, progress)
            finally:
                if keep and (piece := self._new_rows()) is not None:
                    for series, text in zip(piece, self.units.values(), strict=True):
                        series[:] = in_own_unit(series, text)
                    keep(piece)

    def _advance_in_block(self, stop: int, progress: Progress | None) -> None:
        if self.row not in self._block:
            self._keep_history()
            self._load_block()
        clock, block, per_row = self._clock, self._block, self.grid.per_row
        intervals = ((stop if stop < block.stop else block.stop) - block.start) * per_row
        reached = clock[INTERVAL]
        while reached < intervals:
            try:
                clock[STOP_INTERVAL] = until = self._sample(reached, intervals) if self._samplers else intervals
                if not self._failed[0]:
                    self._run_solver(until - reached)
            except SamplerError as error:
                assert isinstance(error.__cause__, Exception)
                self._fail(error.task, error.__cause__)
            except BaseException:
                if self._interpret or self._objects.members:  # compiled code stops only between two steps
                    self._failure = SimulationError(f"{self.case.base.name}: {INTERRUPTED}")
                raise
            finally:
                reached = clock[INTERVAL]
                self.row = block.start + reached // per_row
            if self._failed[0] or self._unconverged[0]:
                self._look_at_trouble()
            if progress:
                progress(self.grid.share(self.grid.time(block.start) + reached * self.grid.step))

    def _sample(self, reached: int, intervals: int) -> int:
        """Call the samplers that are due, and return up to which interval of the block the solver may then run."""
        assert self._samplers
        first = self._block.start * self.grid.per_row
        return min(self._samplers.act(first + reached, self._look) - first, intervals)

    def _look(self) -> bool:
        if not self._failed[0]:
            self._clock[ONLY_LOOKS] = 1
            try:
                self._solver.advance()
            finally:
                self._clock[ONLY_LOOKS] = 0
        return not self._failed[0]

    def _load_block(self) -> None:
        self._block = range(0)  # in case the series fail
        block = self._blocks.load(self.memory.machine, self.row)
        self._solver.attach()
        self._block = block
        self._clock[INTERVAL] = self._interval_of_row()

    def _interval_of_row(self) -> int:
        return (self.row - self._block.start) * self.grid.per_row

    def _run_solver(self, intervals: int) -> None:
        if intervals <= FEW_INTERVALS:
            started = perf_counter()
            self._solver.advance()
            self._solver_seconds += perf_counter() - started
            return
        machine = self.memory.machine
        before, planned = int(machine.counts["trials"]), self._trials_between_pauses
        machine.clock["pause_trials"] = before + planned
        with between_turns():
            started = perf_counter()
            self._solver.advance()
            seconds = perf_counter() - started + 1e-6
        machine.clock["pause_trials"] = NEVER
        self._solver_seconds += seconds
        rate = (int(machine.counts["trials"]) - before) / seconds
        self._trials_between_pauses = max(1, min(round(rate * PAUSE_SECONDS), MAX_PAUSE_GROWTH * planned))

    def _new_rows(self) -> Array | None:
        """Those of the history that the machine has filled since this was last asked."""
        first, self._kept_rows = self._kept_rows, max(self.row, 0)
        if first == self._kept_rows:
            return None
        rows = self.memory.machine.history[:, first - self._block.start : self.row - self._block.start]
        if rows.shape[1] < len(self._block):
            return rows.copy()
        self._block = range(0)  # so that the machine gets another array before it writes again
        return rows

    def _keep_history(self) -> None:
        if self._record and (rows := self._new_rows()) is not None:
            self._history = Pieces(rows, self._history)

    def _look_at_trouble(self) -> None:
        machine = self.memory.machine
        if self._unconverged[0] and self._first_unconverged is None:
            self._first_unconverged = self.grid.time(self._block.start) + float(machine.unconverged["time"])
        if self._failed[0] == EXCEPTION:
            self._fail(*self._solver.exception())
        elif self._failed[0] or self._unconverged[0] >= MAX_UNCONVERGED:
            self._fail()

    def _fail(self, task: Task | None = None, error: Exception | None = None) -> None:
        time = self.grid.time(self._block.start) + self._clock[INTERVAL] * self.grid.step
        when = self.case.settings.calendar.describe(time + float(self.memory.machine.clock["offset"]))
        if task and error:
            reason = f"on {when}, {explain.exception(self.memory, task, error)}"
        elif self._failed[0]:
            reason = f"on {when}, {explain.failed_check(self.memory)}"
        else:
            reason = f"stopped, as {self._warnings()[-1]}"
        is_users = task and task.component and task.is_python and not task.component.model.is_built_in
        has_traceback = error is not None and (self._interpret or is_users)
        self._failure = (ComponentError if has_traceback else SimulationError)(f"{self.case.base.name}: {reason}")
        raise self._failure from (error if has_traceback else None)

    def _warnings(self) -> list[str]:
        warnings = [*self._blocks.sources.warnings, *self._doubts, *self._objects.warnings()]
        if self._first_unconverged is None:
            return warnings
        when = self.case.settings.calendar.describe(self._first_unconverged)
        return [*warnings, explain.unconverged(self.memory, when)]

    def days(self) -> Days:
        """The reports of the days that have begun, or of the first."""
        intervals = self.row * self.grid.per_row
        if self.row in self._block:  # part of a row may be done
            intervals += self._clock[INTERVAL] - self._interval_of_row()
        seconds = self.grid.seconds_by_day(max(intervals, 0))
        count = len(seconds) if self.done else int(seconds.nonzero()[0].max(initial=0)) + 1
        return Days(self.grid.days.dates[:count], seconds[:count], daily_values(self.memory, count))

    def result(self, recording: Recording | None = None) -> Result:
        """Of the run so far. `recording` is its history, if that went elsewhere."""
        days = self.days()
        self._keep_history()
        now = self.grid.time(self.row)
        outcome = Outcome(
            days=days,
            stored_at_start=self._stored_at_start or {},
            warnings=self._warnings(),
            failure=self._failure,
            solver_seconds=self._solver_seconds,
            recording=recording or HistoryInMemory(self.units, self.timeline, list(self._history or ())),
            end_state=None if self._failure else keep_end_state(self.case, self.memory, self._objects, now),
        )
        return result_of(self.case, self.memory, outcome)

    @cached_property
    def _digest(self) -> str:
        return (
            f"{self.case.snapshot.digest()} {self._record} {self.case.plan.interface} {self.case.settings.warmup_count}"
        )

    def save_state(self) -> SavedState:
        """All that the rest of the run and its result depend on."""
        if self._failure or (self.row in self._block and self._clock[INTERVAL] != self._interval_of_row()):
            raise SimulationError("the state cannot be saved, because the last step failed or was interrupted")
        self._keep_history()
        arrays, attributes = self.memory.save(), self._objects.save() if self._objects.members else None
        totals = self._history, self._stored_at_start, self._first_unconverged
        return SavedState(self._digest, self.case.base.name, self.row, arrays, attributes, *totals)

    def restore_state(self, state: SavedState) -> None:
        """Go back, or forward, to a saved state. It may be restored any number of times."""
        if state.digest != self._digest:
            problem = "the saved state is from a run with another deck, other files or other weather"
            raise InputError(f'{self.case.base.name}: {problem}, or other inputs and outputs: one of "{state.deck}"')
        self.memory.restore(state.arrays)
        if state.attributes:
            self._objects.restore(state.attributes)
        self.row, self._history, self._failure = state.row, state.history, None
        self._kept_rows = max(state.row, 0)
        self._stored_at_start, self._first_unconverged = state.stored_at_start, state.first_unconverged
        if self.row not in self._block:
            self._block = range(0)
        elif self.row == self._block.start:  # the state may still have the clock of the block before
            self._load_block()

    def copy(self) -> Self:
        """Another simulation in the same state, which goes its own way."""
        twin = type(self)(self.case, record=self._record, interpret=self._interpret)
        twin._blocks, twin._digest = self._blocks, self._digest
        twin.restore_state(self.save_state())
        return twin


def _count_recorded(case: Case) -> int:
    reporting = case.plan.reporting
    arrays = (getattr(case.instances[member], name).value for member, name in reporting.recorded_arrays.values())
    return len(reporting.recorded) + sum(map(len, arrays))


def _new_solver(memory: Memory, stages: dict[Task, PythonStage], interpret: bool) -> Solver:
    if not interpret:
        return CompiledSolver(memory, stages)
    from sundeck.engine.run.interpreted import InterpretedSolver

    return InterpretedSolver(memory, stages)
