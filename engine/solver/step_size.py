"""Chooses the length of the next step. Steps are shortened where means over them would mislead."""

import math

from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import SLIDING

MIN_STEP = 10.0  # s. A switch that would return within this time is said to chatter
REJECTION_FACTOR = 1.5  # a step is rejected if a state moves by more than this times its `max_change`
SLIDING_STEP = 1200.0  # s: a duty that follows the weather bends too much for a longer step


def is_shortest(machine: Machine, dt: float) -> bool:
    """Whether a step is too short to be split."""
    return dt <= 1.5 * machine.settings.min_step


def propose_step(machine: Machine) -> float:
    """The step to try first: up to the predicted event or the next point of the grid, in equal parts if limited."""
    settings, events, limit = machine.settings, machine.events, machine.step_size.step_limit
    remaining = settings.grid_step - machine.clock.offset
    if settings.hold_switches:
        return remaining
    # An event makes outputs jump, so the shortest step follows it, to sample the event functions again.
    dt = settings.min_step if events.just_switched else max(events.next_event_time, settings.min_step)
    if limit < remaining:
        dt = min(dt, max(remaining / math.ceil(remaining / limit), settings.min_step))
    return remaining if dt > remaining - 0.5 * settings.min_step else dt


def step_allowed_by_states(machine: Machine, dt: float) -> float:
    """How much of the step that was just tried the states' `max_change` allows."""
    allowed = dt
    for limit in machine.change_limits:
        change = abs(machine.values[limit.end] - machine.values[limit.value])
        if change > REJECTION_FACTOR * limit.max_change:
            allowed = min(allowed, dt / math.ceil(change / limit.max_change))
    return allowed


def update_step_limit(machine: Machine, dt: float) -> None:
    """After an accepted step, and before the states are advanced: set how long the next step may be."""
    values, step_limit = machine.values, math.inf
    for limit in machine.change_limits:
        change = abs(values[limit.end] - values[limit.value])
        if change * machine.settings.grid_step > limit.max_change * dt and not is_shortest(machine, dt):
            step_limit = min(step_limit, dt * limit.max_change / change)
    if machine.events.sliding_count:
        for switch in machine.switches:
            if switch.mode == SLIDING and switch.sample_point < 1:
                step_limit = min(step_limit, SLIDING_STEP)
    machine.step_size.step_limit = step_limit
