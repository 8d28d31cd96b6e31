"""Runs the solver and the components as plain Python, so that a debugger can follow them."""

from bdb import BdbQuit
from collections.abc import Callable, Mapping, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from sundeck.engine.contract.layout import FORMULA
from sundeck.engine.interpreter.functions import PlainFunctions
from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.interpreter.views import Views, with_records
from sundeck.engine.language.operations import work_out
from sundeck.engine.plan.order import Task
from sundeck.engine.run.memory import Memory
from sundeck.engine.solver import driver, integrator, trial

FIRST_CALLS = 2000  # of stages, before the first pause

Stage = tuple[Task, Callable[..., None], Any]  # with the function and the object that it takes


class InterpretedSolver:
    """Links a run's memory to the plain functions."""

    first_calls = FIRST_CALLS

    def __init__(self, memory: Memory, in_python: Mapping[Task, PythonStage]) -> None:
        self.memory, self._in_python = memory, in_python
        self._binding = memory.program.binding
        self._views = Views(memory.map.tables.unlinked(memory.block), memory.block, PlainFunctions())
        self._exceptions: dict[Task, Exception] = {}
        self._chains = [self._chain([*map(self._stage, group.tasks)]) for group in memory.program.schedule.groups]

    def _chain(self, stages: Sequence[Stage]) -> SimpleNamespace:
        return SimpleNamespace(code=self._run_chain if stages else None, table=stages)

    def _stage(self, task: Task) -> Stage:
        if not task.integrated:
            return self._own_stage(task)
        job = with_records(self.memory.integrations[task])
        job.chain = self._chain([self._own_stage(task)])
        return task, integrator.integrate, job

    def _own_stage(self, task: Task) -> Stage:
        if task.is_python:
            return task, PythonStage.run, self._in_python[task]
        start = self._binding.own_table(task)
        if task.component is None or task.stage is None:
            return task, work_out, self._views.at(FORMULA, start)
        view = self._views.at(task.component.model.layout, start, name=task.component.name)
        return task, self._views.functions.function(task.stage.function), view

    def _run_chain(self, stages: Sequence[Stage], dt: float) -> int:
        """An exception is kept and not raised, since it may come from a wild guess that the solver then drops."""
        for task, function, target in stages:
            try:
                function(*(target, np.float64(dt))[: function.__code__.co_argcount])
            except BdbQuit:
                raise
            except Exception as error:
                if not isinstance(error, integrator.DerivativesError):
                    self._exceptions[task] = error.with_traceback(error.__traceback__ and error.__traceback__.tb_next)
                return self._binding.starts[task]
        return 0

    def attach(self) -> None:
        self._machine = machine = with_records(self.memory.machine)
        machine.chains, machine.methods = self._chains, SimpleNamespace(table=machine, **trial.SEPARATELY_COMPILED)

    def advance(self) -> None:
        with np.errstate(all="ignore"):
            driver.advance(self._machine)

    def exception(self) -> tuple[Task, Exception]:
        task = self._binding.task_at(int(self.memory.machine.failure["stage"]))
        return task, self._exceptions[task]
