"""Limits the step where means over it would mislead: while a state moves fast, or a duty follows the weather."""

import math

from sundeck.engine.solver.machine import SLIDING, Machine

LEEWAY = 1.5  # on a state's largest change, before a step that was made is thrown away
SLIDING_STEP = 1200.0  # s: a duty that follows the weather bends too much for a longer step


def step_for_states(machine: Machine, dt: float) -> float:
    """How much of the step just tried the states allow."""
    allowed = dt
    for limit in machine.limits:
        change = abs(machine.values[limit.end] - machine.values[limit.value])
        if change > LEEWAY * limit.change:
            allowed = min(allowed, dt / math.ceil(change / limit.change))
    return allowed


def note_pace(machine: Machine, dt: float) -> None:
    """After an accepted step, and before its ends become the next one's starts: set how long that may be."""
    status, values = machine.status, machine.values
    pace = math.inf
    for limit in machine.limits:
        change = abs(values[limit.end] - values[limit.value])
        if change * status.step > limit.change * dt and dt > 1.5 * status.glance:
            pace = min(pace, dt * limit.change / change)
    if status.sliding:
        for switch in machine.switches:
            if switch.mode == SLIDING and switch.lag < 1:
                pace = min(pace, SLIDING_STEP)
    status.pace = pace
