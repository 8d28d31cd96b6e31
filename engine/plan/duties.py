"""Finds where the mean of something that is switched on and off may feed what is not linear.

A switch that would chatter runs at a duty, and its flows and powers are then means over on and off. That is right for
all that is linear in them, and for a store, which evens them out. It is wrong for a meter that sets them against
another power, and for a peak. The search goes upstream from each such place, and stops at temperatures and stores.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sundeck.engine.contract.variables import Input, Internal, Passage, Signal, State, StateArray, Switch
from sundeck.engine.language.operations import ABS, GREATER, MAXIMUM, MINIMUM, SUBTRACT
from sundeck.engine.plan.monitors import Kind, Monitor
from sundeck.engine.plan.order import Task
from sundeck.engine.plan.reporting import Reporting
from sundeck.engine.plan.schedule import Schedule
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.units import unit

PARTLY_ON = (0.02, 0.98)
A_TEST = "a test in an expression"


class _Sink(NamedTuple):
    """A slot that is used in a way that is not linear, while the slot `active` is not zero."""

    name: str
    slot: int
    active: int


def duty_monitors(schedule: Schedule, reporting: Reporting) -> list[Monitor]:
    sheet, writers = schedule.sheet, dict[int, list[Task]]()
    sinks = [one for one in (*_of_components(schedule), *_of_reports(schedule, reporting)) if not sheet.fixed[one.slot]]
    for task in (task for group in schedule.groups[:-1] for task in group.tasks) if sinks else ():
        for slot in task.writes:
            writers.setdefault(slot, []).append(task)
    low, high = map(sheet.number, PARTLY_ON)
    return [
        Monitor(Kind.DUTY, name, slot, sink.active, low, high, (Kind.DUTY, sink.name), about=sink.name)
        for sink in sinks
        if sink.active != sheet.zero
        for slot, name in _duties_upstream(schedule, writers, sink.slot).items()
    ]


def _of_components(schedule: Schedule) -> Iterator[_Sink]:
    for member in schedule.wiring.outline.members.values():
        for name, declaration in member.declared(Input).items():
            if declaration.nonlinear_while:
                slot, active = (schedule.names.slot(member, (one,)) for one in (name, declaration.nonlinear_while))
                yield _Sink(f'"{member.name}"', slot, active)


def _of_reports(schedule: Schedule, reporting: Reporting) -> Iterator[_Sink]:
    sheet = schedule.sheet
    for binning in reporting.binnings:
        yield _Sink(f'the report "{binning.report.name}"', binning.value, sheet.one)
    for report in (report for report in reporting.reports if report.name in reporting.slots):
        name, reported = f'the report "{report.name}"', reporting.slots[report.name]
        if report.kind == "maximum":
            yield _Sink(name, reported, sheet.one)
        for slot in sorted(sheet.feeding([reported]) & sheet.formulas.keys()):
            formula = sheet.formulas[slot]
            if formula.operation == GREATER and slot not in schedule.tests:  # as in the hours with power > 0
                yield from (_Sink(name, operand, sheet.one) for operand in formula[1:])
            elif formula.operation in (MINIMUM, MAXIMUM, ABS):  # as in max(load - supply, 0) and min(load, supply)
                inner = (sheet.formulas.get(operand) for operand in formula[1:])
                pairs = [(one.a, one.b) for one in inner if one and one.operation == SUBTRACT]
                for a, b in pairs or [(formula.a, formula.b)] * (formula.a != formula.b):
                    yield from (_Sink(name, a, b), _Sink(name, b, a))


def _duties_upstream(schedule: Schedule, writers: dict[int, list[Task]], start: int) -> dict[int, str]:
    """Their slots and names."""
    names, found, pending, seen = schedule.names, dict[int, str](), [start], set[int | Task]()
    while pending:
        if (slot := pending.pop()) in seen or not _follows_at_once(schedule, slot):
            continue
        seen.add(slot)
        owned = names.owned.get(slot)
        if slot in schedule.tests or (owned and isinstance(owned.member.cls.declarations[owned.route[0]], Switch)):
            found[slot] = f'"{owned.name}"' if owned else A_TEST
            continue
        for task in (task for task in writers.get(slot, ()) if task not in seen):
            seen.add(task)
            members = list(task.component.with_parts()) if task.component else []
            is_store = any(member.declared(State | StateArray) for member in members)
            flows = {names.slot(one, (name, "flow")) for one in members if is_store for name in one.declared(Passage)}
            pending += sorted(task.reads - flows)
            for member, name in ((m, n) for m in members for n, one in m.declared(Signal).items() if one.is_duty):
                if (duty := names.slot(member, (name,))) in task.reads | task.writes:
                    found.setdefault(duty, f'"{member.name}.{name}"')
    return found


def _follows_at_once(schedule: Schedule, slot: int) -> bool:
    """False for what a store evens out."""
    if not (owned := schedule.names.owned.get(slot)):
        return True
    is_held = isinstance(owned.member.cls.declarations[owned.route[0]], State | StateArray | Internal)
    return not (is_held or owned.is_array or unit(owned.unit).dimension.same_powers(TEMPERATURE))
