"""Lets compiled code call the stages that are plain Python. No exception may pass through it, not even Ctrl-C."""

import ctypes
from bdb import BdbQuit
from collections.abc import Callable, Mapping
from typing import Any

from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.native import CALLBACK
from sundeck.engine.plan.order import Task
from sundeck.engine.signals import diverted_to
from sundeck.engine.solver.machine import Callback


class Callbacks:
    """`of` has what compiled code needs to call each task, and `exceptions` the last that each has raised."""

    def __init__(self, stages: Mapping[Task, PythonStage]) -> None:
        self._tasks = list(stages)
        self.exceptions: dict[Task, Exception] = {}
        self._stages = list(stages.values())
        self._function = CALLBACK(self._call)
        self.of = {task: Callback() for task in stages}
        for index, callback in enumerate(self.of.values()):
            callback.chain[()] = ctypes.cast(self._function, ctypes.c_void_p).value, index
        self._interruption: BaseException | None = None
        self._is_in_stage = False

    def _call(self, result: int, exception: int, index: int, dt: float) -> int:
        """An exception is kept and not raised, since it may come from a wild guess that the solver then drops."""
        if self._interruption is None:
            try:
                self._is_in_stage = True
                self._stages[index].run(dt)
                self._is_in_stage = False
                return 0
            except BaseException as error:
                self._is_in_stage = False
                if isinstance(error, Exception) and not isinstance(error, BdbQuit):
                    self.exceptions[self._tasks[index]] = error
                else:
                    self._interruption = error
        ctypes.c_int64.from_address(result).value = 1
        return 1

    def _on_signal(self, handle: Callable[[], Any]) -> None:
        """On the way into a callback, ctypes would print the exception and go on."""
        try:
            handle()
        except BaseException as error:
            if self._is_in_stage:
                raise
            self._interruption = error

    def during(self, solver: Callable[[], None]) -> None:
        """Run the solver, and then raise any interruption. All stages fail after one, so the solver soon returns."""
        with diverted_to(self._on_signal):
            solver()
        interruption, self._interruption = self._interruption, None
        if interruption:
            raise interruption
