"""Says why a run failed, or a loop did not converge, in the deck's own words."""

import numpy as np

from sundeck.engine.deck.clock import Calendar
from sundeck.engine.language.units import unit
from sundeck.engine.native.kernels import component_kernel
from sundeck.engine.plan.order import Task
from sundeck.engine.run.memory import Memory
from sundeck.engine.solver.machine import BACKWARDS, RAISED


def failure(memory: Memory, time: float) -> str:
    status = memory.machine.status[0]
    culprit = int(status["culprit"])
    if status["failure"] == RAISED:
        task = memory.task_called_with(culprit)
        assert task.component
        assert task.stage
        kernel = component_kernel(task.component.cls)
        message = kernel.explain(memory.own_table(task), task.stage.index, float(status["dt"]))
        cause = f'"{task.component.name}" stopped the run: {message}{_inputs(memory, task)}'
    elif status["failure"] == BACKWARDS:
        cause = (
            f'the flow through "{memory.program.flows[culprit].name}" would be {memory.values[culprit]:.4g} kg/s. '
            "Flow cannot run against a path: check the pumps and draws that meet there"
        )
    else:
        cause = _undefined(memory)
    return f"{memory.case.base.name}: on {Calendar.of(memory.case.weather).describe(time)}, {cause}"


def _undefined(memory: Memory) -> str:
    """The first thing in the step that is not a number, though all that it reads are."""
    program, owned = memory.program, memory.names.owned
    for member, name in program.series:
        if not np.isfinite(memory.numbers(memory.names.slot(member, (name,)))).all():
            return f'"{member.name}.{name}" is not a number. Check its data'
    read = program.schedule.read
    for task in program.tasks:
        for slot in sorted(task.writes):
            if np.isfinite(memory.numbers(task.rebound.get(slot, slot))).all():
                continue
            if task.component:
                return (
                    f'"{owned[slot].name}" is not a number{_inputs(memory, task)}. '
                    f'Look in "{task.component.name}" for a division by zero, as at zero flow, or a value out of range'
                )
            if slot in read and (user := _user(memory, slot)):
                return f"the expression for {user} is not a number{_inputs(memory, task)}; guard it with if()"
    return "a value is not a number. Record more series to find it"


def _user(memory: Memory, slot: int) -> str | None:
    """The report or input that a formula feeds, if it is undefined as well."""
    program = memory.program
    reached = {slot}
    for task in program.tasks:
        if task.reads & reached:
            if task.component:
                return f'an input of "{task.component.name}"'
            reached |= {one for one in task.writes if not np.isfinite(memory.values[one])}
    return next((f'report "{name}"' for name, one in program.reporting.slots.items() if one in reached), None)


def _inputs(memory: Memory, task: Task) -> str:
    shown = []
    for slot in sorted(task.reads):
        owned = memory.names.owned.get(slot)
        if (
            owned
            and not owned.is_array
            and (owned.unit or not task.component or owned.member.component is not task.component)
        ):
            value = unit(owned.unit).from_si(float(memory.values[slot]))
            shown.append(f"{owned.name} = {value:.5g} {owned.unit}".strip())
    return f" (it reads {', '.join(shown[:6])})" if shown else ""


def unconverged(memory: Memory, time: float) -> str:
    status = memory.machine.status[0]
    slot = memory.program.torn[int(status["unconverged_tear"])]
    owned = memory.names.owned[slot]
    group = next(group for group in memory.program.schedule.groups if slot in group.tears)
    components = sorted({task.component.name for task in group.tasks if task.component})
    listed = ", ".join(components[:10]) + (", ..." if len(components) > 10 else "")
    declared = unit(owned.unit)
    by = f"{abs(status['unconverged_by']) / declared.scale:.3g} {'K' if owned.unit == 'degC' else owned.unit}".strip()
    return (
        f"{status['unconverged']} steps did not converge, "
        f"the first on {Calendar.of(memory.case.weather).describe(time)}: "
        f'in the loop of {listed}, "{owned.name}" was still off by {by}. Give the loop a store or a loss, '
        "and make any jump in a component's equations a Switch"
    )
