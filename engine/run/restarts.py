"""Takes a system's state from the end of one run, and puts it into the memory of another."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from sundeck.engine.contract.component import type_name
from sundeck.engine.contract.stages import TRIAL
from sundeck.engine.contract.variables import Internal, State, StateArray, Switch
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.plan.memory_map import MemoryMap
from sundeck.engine.plan.program import Program
from sundeck.engine.results.end_state import EndState, decoded, encoded
from sundeck.engine.run.case import Case
from sundeck.engine.run.memory import Memory
from sundeck.engine.run.python_objects import PythonObjects

NAMED = 4  # differences in one message


def _remembered(program: Program, places: MemoryMap) -> Iterator[tuple[str, slice]]:
    """The name and the place in the block of all that lasts from one step to the next. A trial may remember nothing."""
    tasks = (*program.tasks, *program.schedule.sampled)
    lasting = {slot for task in tasks if task.stage and task.stage.role != TRIAL for slot in task.writes}
    for slot, owned in program.wiring.names.owned.items():
        declaration = owned.member.cls.declarations[owned.route[0]]
        if isinstance(declaration, State | StateArray | Switch):
            is_kept = owned.route[1] in ("value", "duty") and slot not in program.wiring.names.elements
        else:
            is_kept = slot in lasting or (isinstance(declaration, Internal) and not owned.member.model.is_compiled)
        if is_kept:
            start, stop, _ = places.extents[owned.member, owned.route] if owned.is_array else (slot, slot + 1, ())
            yield owned.name, slice(start, stop)


def _types(case: Case) -> dict[str, str]:
    return {one.name: type_name(one.cls) for one in case.plan.wiring.outline.components if not one.cls.implicit}


def _parameters(case: Case) -> dict[str, float]:
    constants = case.plan.wiring.names.constants
    return {name: float(case.values[one.term.slot]) for name, one in constants.items() if one.declaration}


def _moment(case: Case, time: float) -> str:
    return case.settings.calendar.describe(time).partition(" of year")[0]


def keep_end_state(case: Case, memory: Memory, objects: PythonObjects, time: float) -> Callable[[], EndState]:
    """A function that gives the state as it is now. Most results are never asked for it."""
    block, solutions, places = memory.block.copy(), memory.machine.tears["last_solution"].tolist(), memory.map
    attributes, left_out = _changed_attributes(case, objects)

    def end_state() -> EndState:
        program = case.program
        values = {name: block[place].copy() for name, place in _remembered(program, places)}
        guesses = {
            program.wiring.names.owned[slot].name: one for slot, one in zip(program.torn, solutions, strict=True)
        }
        moment = _moment(case, time)
        return EndState(case.base.name, moment, _types(case), values, _parameters(case), guesses, attributes, left_out)

    return end_state


def _changed_attributes(case: Case, objects: PythonObjects) -> tuple[dict[str, dict[str, Any]], list[str]]:
    """What is still as `prepare` made it is left for `prepare` to make again, perhaps from other parameters."""
    changed: dict[str, dict[str, Any]] = {}
    left_out = []
    for member in objects.members:
        prepared = vars(case.instances[member])
        for name, value in objects.attributes(member):
            try:
                plain = encoded(value)
                if name not in prepared or plain != encoded(prepared[name]):
                    changed.setdefault(member.name, {})[name] = plain
            except (TypeError, RecursionError):
                left_out.append(f"{member.name}.{name}")
    return changed, left_out


def start_from(state: EndState, case: Case, memory: Memory, objects: PythonObjects) -> list[str]:
    """Put a state into a new memory, and return warnings. A state of another system is an `InputError`."""
    places = dict(_remembered(case.program, memory.map))
    if differences := list(_differences(state, case, places)):
        problem = f'the start state is from "{state.deck}", which is another system: {_listed(differences, "; ")}'
        raise InputError(Fault(problem, case.base.name))
    for name, place in places.items():
        memory.block[place] = state.values[name]
    for slot, tear in zip(case.program.torn, memory.machine.tears, strict=True):
        guess = state.guesses.get(memory.names.owned[slot].name, math.nan)
        if math.isfinite(guess):
            tear["solution"] = tear["last_solution"] = memory.values[slot] = guess
    memory.take_up_values()
    for member in objects.members:
        found = state.attributes.get(member.name, {})
        vars(objects.instances[member]).update({name: decoded(value) for name, value in found.items()})
    return list(_doubts(state, case))


def _listed(texts: list[str], separator: str = ", ") -> str:
    return separator.join(texts[:NAMED]) + f" and {len(texts) - NAMED} more" * (len(texts) > NAMED)


def _differences(state: EndState, case: Case, places: dict[str, slice]) -> Iterator[str]:
    types = _types(case)
    yield from (f'it has no "{name}"' for name in types if name not in state.types)
    for name, kind in state.types.items():
        if types.get(name) != kind:
            yield f'its "{name}" is a {kind}, not a {types[name]}' if name in types else f'this deck has no "{name}"'
    if types == state.types:
        yield from (f'it has no "{name}"' for name in places if name not in state.values)
        for name, values in state.values.items():
            if name not in places:
                yield f'this deck has no "{name}"'
            elif len(values) != (size := places[name].stop - places[name].start):
                yield f'its "{name}" has {len(values)} values, not {size}'


def _doubts(state: EndState, case: Case) -> Iterator[str]:
    if (start := _moment(case, case.settings.start)) != state.moment:
        yield f"the start state is that of {state.moment}, but the run starts on {start}; to go on from it, set start"
    parameters = _parameters(case)
    common = sorted(parameters.keys() & state.parameters.keys())
    if changed := [name for name in common if not np.isclose(parameters[name], state.parameters[name], 1e-9, 0)]:
        yield f"the start state is from a run with other values of {_listed(changed)}; its states are taken as they are"
        owners = {name.partition(".")[0] for name in changed}
        if kept := [f"{one}.{name}" for one in state.attributes if one in owners for name in state.attributes[one]]:
            yield f"{_listed(kept)} came whole from the start state, with any old parameter that prepare had put in"
    if state.left_out:
        problem = f"the start state lacks {_listed(state.left_out)}, since only plain data are kept in one"
        yield f"{problem}; name what remembers nothing in the class's unsaved"
