"""Says why a run failed, or a loop did not converge, in the deck's own words."""

import numpy as np

from sundeck.engine.contract.python_files import code_fault
from sundeck.engine.faults import Fault
from sundeck.engine.plan.order import Task
from sundeck.engine.run.memory import Memory
from sundeck.engine.solver.records import REVERSE_FLOW
from sundeck.reading.units import unit


def exception(memory: Memory, task: Task, error: Exception) -> str:
    assert task.component
    text = str(error) or type(error).__name__
    if task.is_python and task.stage and not task.component.model.is_built_in:
        text = str(_own_part(error, task.stage.function.__code__.co_filename))
    return f'"{task.component.name}" stopped the run: {text}{_inputs(memory, task)}'


def _own_part(error: Exception, file: str) -> Fault:
    """Where in the user's file it was raised. The engine's own frames are cut from its traceback."""
    trace = error.__traceback__
    while trace and trace.tb_frame.f_globals.get("__name__", "").startswith("sundeck.engine."):
        trace = trace.tb_next
    return code_fault(error.with_traceback(trace), file)


def failed_check(memory: Memory) -> str:
    """Why a step that was solved could not be recorded."""
    failure = memory.machine.failure
    if failure["kind"] != REVERSE_FLOW:
        return _undefined(memory)
    slot = int(failure["flow"])
    return (
        f'the flow through "{memory.program.flows[slot].name}" would be {memory.values[slot]:.4g} kg/s. '
        "Flow cannot run against a path: check the pumps and draws that meet there"
    )


def _undefined(memory: Memory) -> str:
    """The first thing in the step that is not a number, though all that it reads are."""
    program, owned = memory.program, memory.names.owned
    for member, name in program.series:
        if not np.isfinite(memory.numbers(memory.names.slot(member, (name,)))).all():
            return f'"{member.name}.{name}" is not a number. Check its data'
    read = program.schedule.read
    for task in (*program.schedule.sampled, *program.tasks):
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


def unconverged(memory: Memory, when: str) -> str:
    first = memory.machine.unconverged
    slot = memory.program.torn[int(first["tear"])]
    owned = memory.names.owned[slot]
    group = next(group for group in memory.program.schedule.groups if slot in group.tears)
    components = sorted({task.component.name for task in group.tasks if task.component})
    listed = ", ".join(components[:10]) + (", ..." if len(components) > 10 else "")
    declared = unit(owned.unit)
    by = f"{abs(first['residual']) / declared.scale:.3g} {'K' if owned.unit == 'degC' else owned.unit}".strip()
    return (
        f"{first['count']} steps did not converge, the first on {when}: "
        f'in the loop of {listed}, "{owned.name}" was still off by {by}. Give the loop a store or a loss, '
        "make any jump in a component's equations a Switch, and round off an infinite slope such as that of sqrt at 0"
    )
