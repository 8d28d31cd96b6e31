"""Runs the solver and the components as machine code."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from functools import cache, partial
from typing import Any

import numpy as np

from sundeck.engine.contract.layout import FORMULA, LINK, WORD_BYTES, Kind, layout_of_arrays
from sundeck.engine.contract.model import Model
from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.language.operations import work_out
from sundeck.engine.native import Equations, Kernel, kernel, kernels
from sundeck.engine.plan.arrays import address
from sundeck.engine.plan.order import CALLBACK, INTEGRATOR, OPERATION, Routine, Task
from sundeck.engine.run.callbacks import Callbacks
from sundeck.engine.run.memory import Memory
from sundeck.engine.solver import broyden
from sundeck.engine.solver.driver import advance
from sundeck.engine.solver.integrator import integrate
from sundeck.engine.solver.machine import Callback, Integration, Machine
from sundeck.engine.solver.segments import call_back
from sundeck.engine.solver.trial import SEPARATELY_COMPILED

DRIVER = "driver"
FIRST_CALLS = 400_000  # of stages, before the first return to Python: some hundredths of a second
FIRST_PYTHON_CALLS = 2000
MEMBERS = {
    cls: [(member.name, member.metadata["field"].kind is Kind.ARRAY) for member in fields(cls)]
    for cls in (Machine, Integration, Callback)
}


def stage_kernel(model: Model) -> Kernel:
    return kernel(_stage_equations(model))


def _stage_equations(model: Model) -> Equations:
    return Equations(model.layout, model.functions, model.code_key, users=not model.is_built_in)


@cache
def _engine_equations(name: str) -> Equations:
    """Those of a deck's arithmetic, of the integrator, of a call into Python, or of a part of the solver."""
    if name == OPERATION:
        return Equations.of(FORMULA, [work_out])
    if name == CALLBACK:
        return Equations.of(layout_of_arrays(Callback), [call_back])
    if name == INTEGRATOR:
        return Equations.of(layout_of_arrays(Integration), [integrate])
    return Equations.of(layout_of_arrays(Machine), [advance if name == DRIVER else SEPARATELY_COMPILED[name]])


def _kernels_of(routines: Iterable[Routine]) -> dict[Routine, Kernel]:
    """All are asked for at once, so that they compile side by side."""
    wanted = {one: _engine_equations(one) if isinstance(one, str) else _stage_equations(one[0]) for one in routines}
    return dict(zip(wanted, kernels(list(wanted.values())), strict=True))


def _table_of(arrays: Any, known: dict[str, int]) -> list[int]:
    """The table through which compiled code sees a dataclass of arrays. `known` spares asking some for an address."""
    words: list[int] = []
    for name, has_shape in MEMBERS[type(arrays)]:
        array = getattr(arrays, name)
        words.append(known.get(name) or address(array))
        if has_shape:
            words += array.shape
    return words


class CompiledSolver:
    """Links a run's memory to machine code. Making one compiles whatever is not compiled yet."""

    def __init__(self, memory: Memory, in_python: Mapping[Task, PythonStage]) -> None:
        self.memory = memory
        binding, machine = memory.program.binding, memory.machine
        tears = memory.map.most_tears
        needed = {"trial": True, "newton": tears > 0, "anderson": tears > broyden.MAX_TEARS}
        methods = [name for name in needed if needed[name]]
        # Operations are there even with no use for them yet, so that a deck's first expression compiles nothing.
        integrands = (task.own_routine for task in memory.integrations)
        self._kernels = _kernels_of((OPERATION, DRIVER, *methods, *binding.routines, *integrands))
        codes = np.array([*map(self._code, binding.routines), 0], np.int64)
        self._tables = tables = memory.map.tables.linked(memory.block, codes)
        self._origin = origin = address(tables)
        machine.chains["code"] = codes[memory.map.first_routines]
        machine.chains["table"] = origin + WORD_BYTES * memory.map.first_tables
        for task, job in memory.integrations.items():
            job.chain[()] = self._code(task.own_routine), origin + WORD_BYTES * binding.integrands[task]
            table = _table_of(job, {})
            tables[binding.starts[task] : binding.starts[task] + len(table)] = table
        for name in methods:
            machine.methods[name] = self._code(name)

        self._callbacks = None
        if binding.callbacks:
            self._callbacks = Callbacks({task: in_python[task] for task in binding.callbacks})
            for task, start in binding.callbacks.items():
                (tables[start],) = _table_of(self._callbacks.of[task], {})
        self.first_calls = FIRST_PYTHON_CALLS if self._callbacks else FIRST_CALLS

    def _code(self, routine: Routine) -> int:
        return self._kernels[routine].addresses[0 if isinstance(routine, str) else routine[1]]

    def attach(self) -> None:
        self._machine_table = np.array([0] * LINK + _table_of(self.memory.machine, self.memory.addresses), np.int64)
        table = self.memory.machine.methods["table"] = address(self._machine_table) + WORD_BYTES * LINK
        driver = self._kernels[DRIVER].bound(table, 0, 0.0)
        self.advance: Callable[[], None] = partial(self._callbacks.during, driver) if self._callbacks else driver

    def exception(self) -> tuple[Task, Exception]:
        """Compiled code does not keep an exception, so the stage is run again from Python."""
        machine, binding = self.memory.machine, self.memory.program.binding
        task = binding.task_at((int(machine.failure["stage"]) - self._origin) // WORD_BYTES)
        assert task.component
        assert task.stage
        if self._callbacks and task.is_python:
            return task, self._callbacks.exceptions[task]
        table = self._origin + WORD_BYTES * binding.own_table(task)
        try:
            self._kernels[task.own_routine].run(table, task.stage.index, float(machine.trial["dt"]))
        except Exception as error:
            return task, error.with_traceback(None)
        return task, ArithmeticError("its equations failed")
