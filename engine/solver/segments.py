"""Runs a segment's stages."""

from sundeck.engine.native.calls import call
from sundeck.engine.solver.machine import RAISED, Machine


def execute(machine: Machine, index: int, dt: float) -> None:
    segment, status = machine.segments[index], machine.status
    if segment.code:
        status.calls += segment.calls
        culprit = call(segment.code, segment.table, dt)
        if culprit and not status.failure:
            status.failure, status.culprit = RAISED, culprit
