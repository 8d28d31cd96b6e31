"""Chooses the length of the next step, from the limits that error control, events and components set."""

import math

from sundeck.engine.solver.error_control import step_allowed_by_error
from sundeck.engine.solver.machine import Machine

REJECTION_FACTOR = 1.5  # a step is rejected if a state moves by more than this times its `max_change`
PARTS_ROUNDING = 1e-9


def is_shortest(machine: Machine, dt: float) -> bool:
    """Whether a step is too short to be split."""
    return dt <= 1.5 * machine.settings.min_step


def propose_step(machine: Machine) -> float:
    """The step to try first: up to the predicted event or the next point of the grid, in equal parts if limited."""
    settings, events, control = machine.settings, machine.events, machine.error_control
    remaining = settings.grid_step - machine.clock.offset
    if settings.hold_switches:
        return remaining
    if control.halves_left:
        return control.half_step
    # Where an event may have made event functions jump, the shortest step follows it, to sample them again.
    dt = settings.min_step if events.must_sample else max(events.next_event_time, settings.min_step)
    limit = min(machine.step_size.step_limit, events.watch_limit, step_allowed_by_error(machine))
    if limit < remaining:
        dt = min(dt, max(remaining / math.ceil(remaining / limit - PARTS_ROUNDING), settings.min_step))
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
    machine.step_size.step_limit = step_limit
