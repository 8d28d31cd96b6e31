"""Event location: finds when switches open and close.

A switch keeps its mode through a trial, so the equations of a step are smooth. Its event function is positive until the
watched value reaches the threshold that ends the mode. If the function has changed sign after a trial, the step is cut
where the straight line through its last two samples is zero, and tried again. The same line predicts the next event.
The error of one such estimate is of second order in the distance between the samples. The switch changes its mode at
the end of the first accepted step in which the sign has changed.

Shampine and Thompson (2000), Event location for ordinary differential equations, Comput. Math. Appl. 39, 43-54.
"""

import math
from typing import Any

from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import CLOSED, OPEN, SLIDING

CHATTER_TIME = 1800.0  # s: a switch with no dead band starts to slide if it returns within this time
SATURATION_TIME = 300.0  # s: it stops sliding once its duty has been 0 or 1 for this long
FIRST_DUTY = 0.5
HASH_MODULUS = 1_000_003  # a prime
TIME_ROUNDING = 1e-6  # s


def event_function(machine: Machine, switch: Any) -> float:
    values = machine.values
    watched = values[switch.watched]
    return values[switch.on] - watched if switch.mode == OPEN else watched - values[switch.off]


def has_crossed(switch: Any, sample: float) -> bool:
    return sample < 0 if switch.mode == OPEN else switch.mode == CLOSED and sample <= 0


def crossing_time(switch: Any, sample: float, dt: float) -> float:
    """When, from the start of a step of `dt`, the line through the last sample and this one reaches zero."""
    if sample >= switch.last_sample:
        return math.inf
    between = switch.sample_point * dt + switch.sample_age
    return between * switch.last_sample / (switch.last_sample - sample) - switch.sample_age


def has_dead_band(machine: Machine, switch: Any) -> bool:
    return machine.values[switch.on] > machine.values[switch.off]


def set_mode(machine: Machine, switch: Any, mode: int) -> None:
    events = machine.events
    events.sliding_count += int(mode == SLIDING) - int(switch.mode == SLIDING)
    switch.mode, switch.since_event, switch.saturated_time = mode, 0.0, 0.0
    machine.values[switch.duty] = FIRST_DUTY if mode == SLIDING else mode
    machine.step_size.last_smooth_step, machine.trial.duties_changed = 0.0, 1
    events.mode_hash = 0
    for other in machine.switches:
        events.mode_hash = (3 * events.mode_hash + other.mode) % HASH_MODULUS


def handle_event(machine: Machine, switch: Any) -> None:
    """Open a closed switch, or close an open one. One that chatters starts to slide instead."""
    chatters = switch.event_count > 0 or (switch.since_event < CHATTER_TIME and not has_dead_band(machine, switch))
    slides = chatters and not machine.settings.hold_switches
    set_mode(machine, switch, SLIDING if slides else CLOSED if switch.mode == OPEN else OPEN)
    switch.event_count += 1
    machine.events.just_switched = 1


def handle_crossings(machine: Machine) -> bool:
    """Take every crossing in the last trial as an event at the start of the step. Returns whether there was one."""
    found = False
    for switch in machine.switches:
        if not has_crossed(switch, event_function(machine, switch)):
            continue
        if machine.settings.hold_switches and switch.event_count >= machine.values[switch.max_events]:
            continue
        handle_event(machine, switch)
        found = True
    return found


def first_event_time(machine: Machine, dt: float, extrapolate: bool) -> float:
    """The time of the first event in the step that was just tried, or `dt` if it has none.

    A mean is a sample at the middle of the step. With `extrapolate`, a crossing in the second half counts too.
    """
    first = dt
    for switch in machine.switches:
        if switch.mode != SLIDING:
            sample = event_function(machine, switch)
            if has_crossed(switch, sample):
                first = min(first, switch.sample_point * dt, crossing_time(switch, sample, dt))
            elif extrapolate:
                first = min(first, crossing_time(switch, sample, dt))
    return first


def accept_events(machine: Machine, dt: float) -> None:
    """After an accepted step: handle the events that are due, keep the samples, and predict the next event."""
    events = machine.events
    can_predict, events.just_switched, events.next_event_time = not events.just_switched, 0, math.inf
    within_interval = machine.clock.offset + dt < machine.settings.grid_step - TIME_ROUNDING
    for switch in machine.switches:
        switch.event_count = 0
        if machine.settings.hold_switches:
            continue
        sample = event_function(machine, switch)
        switch.since_event += dt
        if switch.mode == SLIDING:
            saturated = machine.values[switch.duty] == (1.0 if sample > 0 else 0.0)
            switch.saturated_time = switch.saturated_time + dt if saturated else 0.0
            if saturated and (switch.saturated_time >= SATURATION_TIME or has_dead_band(machine, switch)):
                set_mode(machine, switch, CLOSED if sample > 0 else OPEN)
                sample = event_function(machine, switch)
        elif has_crossed(switch, sample):
            handle_event(machine, switch)
        elif can_predict and (within_interval or switch.sample_point == 1):  # a mean jumps with the next weather
            events.next_event_time = min(events.next_event_time, crossing_time(switch, sample, dt) - dt)
        switch.last_sample, switch.sample_age = sample, (1 - switch.sample_point) * dt
