"""The objects of a run's plain Python components, and what they remember in attributes that they do not declare."""

import copy
from collections.abc import Iterator
from functools import partial
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

from sundeck.engine.deck.member import Member
from sundeck.engine.faults import Faults
from sundeck.engine.interpreter.functions import PlainFunctions
from sundeck.engine.interpreter.objects import PythonStage
from sundeck.engine.interpreter.views import Views
from sundeck.engine.plan.order import Task
from sundeck.engine.run.case import Case
from sundeck.engine.run.instances import Instances
from sundeck.engine.run.memory import Memory
from sundeck.reading.notes import Notes

CODE = (FunctionType, MethodType, BuiltinFunctionType, ModuleType, partial)  # which may be bound to its own object

Attributes = dict[str, dict[str, Any]]  # by the name of a member


class _Itself:
    """Stands in a saved attribute for the object that holds it, which is another one in another simulation."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __deepcopy__(self, memo: dict[Any, Any]) -> Any:
        return memo[self.name]


class PythonObjects:
    """`instances` are those of the case, but each plain Python component is prepared anew, since the run changes it."""

    def __init__(self, case: Case) -> None:
        self.members = [member for component in case.program.in_python for member in component.with_parts()]
        self.instances = case.instances
        self._uncopied: dict[str, None] = {}
        self._stages: dict[Task, PythonStage] = {}
        if self.members:
            faults = Faults()
            others = {member: one for member, one in case.instances.items() if member.model.is_compiled}
            with Notes().taking():  # the case has these warnings already
                self.instances = Instances(case.plan, case.values, case.values.tolist(), {}, faults, others).of
            faults.raise_any()

    def stages(self, memory: Memory) -> dict[Task, PythonStage]:
        if not self.members:
            return {}
        program = memory.program
        views = Views(memory.map.tables.unlinked(memory.block), memory.block, PlainFunctions())
        self._stages = {
            task: PythonStage(task.stage, self.instances[one], one.model.layout, views, program.binding.own_table(task))
            for task in (*program.tasks, *program.schedule.sampled)
            if (one := task.component) and task.stage and task.is_python
        }
        return self._stages

    def warnings(self) -> list[str]:
        unset = dict.fromkeys(name for stage in self._stages.values() for name in stage.unset)
        advice = "and then kept the value of some earlier trial; set it in every case, or once in prepare"
        return [*self._uncopied, *(f'"{name}" was not always set, {advice}' for name in unset)]

    def attributes(self, member: Member) -> Iterator[tuple[str, Any]]:
        """Those that are part of the run's state."""
        passed_over = {"name", *member.cls.declarations, *getattr(member.cls, "unsaved", ())}
        found = list(vars(self.instances[member]).items())
        return ((name, value) for name, value in found if name not in passed_over and not isinstance(value, CODE))

    def save(self) -> Attributes:
        saved: Attributes = {}
        memo: dict[int, Any] = {id(self.instances[member]): _Itself(member.name) for member in self.members}
        for member in self.members:
            saved[member.name] = {}
            for name, value in self.attributes(member):
                try:
                    saved[member.name][name] = copy.deepcopy(value, memo)
                except Exception:
                    saved[member.name][name] = NotImplemented
                    problem = f'"{member.name}.{name}" cannot be copied, so a saved state lacks it'
                    warning = f'{problem}; if it remembers nothing, write unsaved = ("{name}",) in the class'
                    self._uncopied[warning] = None
        return saved

    def restore(self, saved: Attributes) -> None:
        memo: dict[Any, Any] = {member.name: self.instances[member] for member in self.members}
        for member in self.members:
            found, kept = vars(self.instances[member]), saved[member.name]
            for name, _ in self.attributes(member):
                if name not in kept:
                    del found[name]
            found |= {name: copy.deepcopy(value, memo) for name, value in kept.items() if value is not NotImplemented}
