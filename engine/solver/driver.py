"""Steps a machine through time, splitting each step where a switch flips or a loop needs it."""

import math

from sundeck.engine.solver.duty import find_duties
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.pace import note_pace, step_for_states
from sundeck.engine.solver.segments import execute
from sundeck.engine.solver.series import read_sources
from sundeck.engine.solver.switching import first_flip, flip_tripped, note_readings
from sundeck.engine.solver.tally import inspect, tally
from sundeck.engine.solver.tears import settle_tears

SLIDING_TOLERANCE = 0.03  # of the usual one, or the loops' noise would drown a reading that is held still
ATTEMPTS = 6  # at shortening a step, before falling back on a glance


def longest_step(machine: Machine) -> float:
    """The step to try next."""
    status = machine.status
    left = status.step - status.offset
    if status.hold:
        return left
    dt = status.glance if status.fresh else max(status.horizon, status.glance)
    if status.pace < left:
        dt = min(dt, max(left / math.ceil(left / status.pace), status.glance))
    return left if dt > left - 0.5 * status.glance else dt


def solve(machine: Machine) -> tuple[float, bool]:
    """Find the next step that can be accepted. Gives its length, and whether its loops converged."""
    status = machine.status
    dt = longest_step(machine)
    attempts = 0
    while True:
        status.dt = dt
        status.payback = status.allowed * (SLIDING_TOLERANCE if status.sliding else 1.0)
        status.tolerance = min(status.payback, status.finer) if status.row >= status.finish else status.payback
        read_sources(machine, status.offset, dt)
        converged, held = find_duties(machine, dt)
        if status.hold or dt <= 1.5 * status.glance:
            if status.failure or not flip_tripped(machine):
                return dt, converged
            continue
        allowed = 0.25 * dt
        if converged and held:
            allowed = min(first_flip(machine, dt, attempts == 0), step_for_states(machine, dt))
        if allowed > dt - 0.5 * status.glance:
            return dt, True
        attempts += 1
        dt = max(allowed, status.glance) if attempts < ATTEMPTS else status.glance


def note_unconverged(machine: Machine) -> None:
    """Count the step, and of the first, keep the time and the worst tear."""
    status, loop = machine.status, machine.segments[machine.status.stuck]
    status.unconverged += 1
    if status.unconverged == 1:
        status.first_unconverged, worst = status.row * status.step + status.offset, -1.0
        for k in range(loop.first_tear, loop.first_tear + loop.tears):
            tear = machine.tears[k]
            if abs(tear.residual) * tear.weight > worst:
                worst, status.unconverged_tear, status.unconverged_by = (
                    abs(tear.residual) * tear.weight,
                    k,
                    tear.residual,
                )


def advance(machine: Machine) -> None:
    """Run the block's steps to its end, a pause or a failure."""
    status, values = machine.status, machine.values
    while status.row < status.rows:
        dt, converged = solve(machine)
        if not status.failure:
            inspect(machine, dt)
        if status.failure:
            return
        if not converged:
            note_unconverged(machine)

        tally(machine, dt)
        execute(machine, status.commit, dt)
        if status.failure:
            return
        settle_tears(machine, dt, converged)
        note_readings(machine, dt)
        note_pace(machine, dt)
        for carry in machine.carries:
            values[carry.value] = values[carry.end]

        status.steps += 1
        status.offset += dt
        if status.offset > status.step - 1e-6:
            status.offset = 0.0
            status.row += 1
            if status.trials >= status.pause:
                return
