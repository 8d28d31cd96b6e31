"""Calls the methods that sample their inputs once in each interval, between two steps of the solver."""

import math
import sys
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from sundeck.engine.faults import InputError
from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.plan.order import Task
from sundeck.engine.run.case import Case
from sundeck.engine.run.memory import Memory


class SamplerError(Exception):
    """A sampled method failed. The cause is its own exception."""

    def __init__(self, task: Task) -> None:
        self.task = task


class _Sampler(NamedTuple):
    task: Task
    stage: PythonStage
    period: int  # in intervals of the grid


def sample_periods(case: Case) -> dict[Task, float]:
    """In seconds."""
    periods, settings = {}, case.settings
    for task in case.program.schedule.sampled:
        assert task.component and task.stage
        every, entry = task.stage.function.sampled_every, task.component.entry  # type: ignore[attr-defined]
        if isinstance(every, str) and not every.isidentifier():
            every = entry.holding(every).quantity("s", {}).value
        elif isinstance(every, str):
            if every not in task.component.cls.declarations:
                raise entry.fault(f'is sampled every "{every}", but declares no such parameter')
            every, entry = getattr(case.instances[task.component], every), task.component.setting(every)
        period = periods[task] = settings.step if every is None or math.isnan(every) else every
        unit = settings.step if settings.hold or period == settings.step else 1.0
        if not (period >= unit and math.isfinite(period) and abs(period / unit - round(period / unit)) < 1e-6):
            whole = f"steps of {unit:g} s, since switches are held" if settings.hold else "seconds"
            raise InputError(entry.place(f"is sampled every {period:g} s, which must be a whole number of {whole}"))
    return periods


class Samplers:
    """Time is counted in intervals of the grid from the run's start, and `per_row` of them make a step of the history.

    The samples keep time with 1 January 00:00, so that a restart does not shift them. A new run also begins with one.
    """

    def __init__(self, case: Case, memory: Memory, stages: Mapping[Task, PythonStage], per_row: int) -> None:
        settings = case.settings
        self._memory, self._seconds = memory, settings.step / per_row
        self._before = round(settings.start / settings.step) * per_row
        self._first = None if case.start_state else -settings.warmup_count * per_row
        periods = sample_periods(case).items()
        found = [_Sampler(task, stages[task], round(period / self._seconds)) for task, period in periods]
        self._levels = list(_in_levels(found, memory))

    def act(self, interval: int, look: Callable[[], bool]) -> int:
        """Call those that are due at the start of this interval, and return the next in which one is.

        `look` works out the present values, and returns whether it could.
        """
        shortest = sys.maxsize
        for level in self._levels:
            due = []
            for one in level:
                wait = one.period - (self._before + interval) % one.period
                shortest = min(shortest, wait)
                if wait == one.period or interval == self._first:
                    due.append((one, wait * self._seconds))
            if due and look():
                for one, _ in due:
                    one.stage.copy_in()
                for one, dt in due:
                    self._call(one, dt)
        return interval + shortest

    def _call(self, one: _Sampler, dt: float) -> None:
        values, slots = self._memory.values, sorted(one.task.writes)
        before = values[slots].tolist()
        try:
            one.stage.call(dt)
        except Exception as error:
            raise SamplerError(one.task) from error
        if values[slots].tolist() != before:
            self._memory.note_jump()


def _in_levels(samplers: list[_Sampler], memory: Memory) -> Iterator[list[_Sampler]]:
    """One that reads another's output comes after it. Those that read each other all see the values from before."""
    reads = {one.task: memory.names.sheet.feeding(one.task.reads) for one in samplers}
    while samplers:
        setters = {slot: one.task for one in samplers for slot in one.task.writes}
        level = [one for one in samplers if all(setters.get(slot, one.task) is one.task for slot in reads[one.task])]
        yield level or samplers
        samplers = [one for one in samplers if level and one not in level]
