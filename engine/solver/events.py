"""Event location: finds when switches open and close.

A switch keeps its mode through a trial, so the equations of a step are smooth. Its event function is positive until the
watched value reaches the threshold that ends the mode. If the function has changed sign after a trial, the step is cut
where the straight line through its last two samples is zero, and tried again. The same line predicts the next event.
The error of one such estimate is of second order in the distance between the samples. At the start of a mode there is
no line yet, and the mode is expected to last nearly as long as it did the last time.

A switch changes its mode at the end of a step. One with a dead band has some slack: that end may lie a little before or
after the crossing, as if the band were slightly narrower or wider for once. Early events are made up for by late ones,
so these errors average out. A deck with many switches is given more slack. The events of its thermostats then share the
ends of steps, and the number of steps does not grow with theirs.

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
EXPECTED_SHARE = 0.95  # of a mode's last duration. Falling short wastes no trial, and going beyond does
LONGEST_BAND_TIME = 3000.0  # s: for its slack, a watched value is taken to cross its dead band at least this fast
MAX_SLACK = 0.25  # of an interval of the grid, so that a short `max_step` also locates events closely
REACH_SHARE = 0.7  # of the time in which a watched mean could reach its threshold, at its present speed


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


def slack(machine: Machine, switch: Any, sample: float, dt: float) -> float:
    """By how many seconds the end of this step may miss the switch's crossing."""
    settings, band = machine.settings, machine.values[switch.on] - machine.values[switch.off]
    if not (band > 0 and sample < switch.last_sample):
        return 0.0
    band_time = band * (switch.sample_point * dt + switch.sample_age) / (switch.last_sample - sample)
    return min(settings.band_slack * min(band_time, LONGEST_BAND_TIME), MAX_SLACK * settings.grid_step)


def set_mode(machine: Machine, k: int, mode: int) -> None:
    events, switch = machine.events, machine.switches[k]
    events.sliding_count += int(mode == SLIDING) - int(switch.mode == SLIDING)
    weight = (k + 1) * (k + 1) * (k + 7919) % HASH_MODULUS  # no simple sum of some weights gives another
    events.mode_hash = (events.mode_hash + weight * (HASH_MODULUS + mode - int(switch.mode))) % HASH_MODULUS
    switch.expected_duration, switch.last_duration = EXPECTED_SHARE * switch.last_duration, switch.since_event
    switch.mode, switch.since_event, switch.saturated_time = mode, 0.0, 0.0
    machine.values[switch.duty] = FIRST_DUTY if mode == SLIDING else mode
    machine.step_size.last_smooth_step, machine.trial.duties_changed = 0.0, 1
    events.since_event = 0.0


def handle_event(machine: Machine, k: int) -> None:
    """Open a closed switch, or close an open one. One that chatters starts to slide instead."""
    switch = machine.switches[k]
    chatters = switch.event_count > 0 or (switch.since_event < CHATTER_TIME and not has_dead_band(machine, switch))
    slides = chatters and not machine.settings.hold_switches
    set_mode(machine, k, SLIDING if slides else CLOSED if switch.mode == OPEN else OPEN)
    switch.event_count += 1
    if switch.sample_point < 1 or slides or not has_dead_band(machine, switch):
        machine.events.must_sample = 1


def handle_crossings(machine: Machine) -> bool:
    """Take every crossing in the last trial as an event at the start of the step. Returns whether there was one."""
    found = False
    for k in range(len(machine.switches)):
        switch = machine.switches[k]
        if not has_crossed(switch, event_function(machine, switch)):
            continue
        if machine.settings.hold_switches and switch.event_count >= machine.values[switch.max_events]:
            continue
        handle_event(machine, k)
        machine.events.must_sample, found = 1, True
    return found


def first_event_time(machine: Machine, dt: float, is_first_try: bool) -> float:
    """Where to cut the step that was just tried for the sake of an event, or `dt` if it may stand.

    A mean is a sample at the middle of the step. On the first try, a crossing in the second half counts too.
    """
    first = dt
    for switch in machine.switches:
        if switch.mode == SLIDING:
            continue
        sample, at = event_function(machine, switch), switch.sample_point * dt
        crossed, time = has_crossed(switch, sample), crossing_time(switch, sample, dt)
        if crossed:
            if not is_first_try and switch.tried_sample <= sample:  # the line through both tries, which finds a jump
                rise = sample - switch.tried_sample
                time = min(time, at + sample * (switch.tried_time - at) / rise if rise > 0 else 0.0)
            time = min(time, at)
        switch.tried_sample, switch.tried_time = sample if crossed else math.nan, at
        if time < dt and (crossed or is_first_try):
            allowed = slack(machine, switch, sample, dt)
            if dt - time > allowed:
                first = min(first, time + machine.settings.aim * allowed)
    return first


def end_sliding(machine: Machine, k: int, sample: float, dt: float) -> None:
    """Let a sliding switch rest open or closed, if its duty has stayed there. Until then it is watched closely."""
    switch = machine.switches[k]
    machine.events.watch_limit = machine.settings.watch_step
    saturated = machine.values[switch.duty] == (1.0 if sample > 0 else 0.0)
    switch.saturated_time = switch.saturated_time + dt if saturated else 0.0
    if saturated and (switch.saturated_time >= SATURATION_TIME or has_dead_band(machine, switch)):
        set_mode(machine, k, CLOSED if sample > 0 else OPEN)


def look_ahead(machine: Machine, switch: Any, sample: float, dt: float) -> bool:
    """Plan the next step for a switch that has not crossed. Returns whether it is near enough to switch now."""
    events, settings = machine.events, machine.settings
    if switch.sample_point < 1:
        reach = sample * (0.5 * dt + switch.sample_age) / abs(switch.last_sample - sample) - 0.5 * dt
        if REACH_SHARE * reach < events.watch_limit:
            events.watch_limit = max(REACH_SHARE * reach, settings.watch_step)
        if machine.clock.offset + dt > settings.grid_step - TIME_ROUNDING:  # a mean may jump with the next interval
            return False
    ahead = crossing_time(switch, sample, dt) - dt
    if ahead < settings.grid_step:
        allowed = slack(machine, switch, sample, dt)
        # A line from a mean of the interval before may only show a jump, and a threshold that is never reached.
        is_sure = switch.sample_point == 1 or machine.clock.offset > 0
        if is_sure and allowed > 0 and ahead < min(allowed, 0.5 * dt, allowed - switch.earliness):
            switch.earliness += ahead
            return True
        late = max(settings.aim * allowed, min(switch.earliness, 0.5 * allowed))
        events.next_event_time = min(events.next_event_time, ahead + late)
    return False


def accept_events(machine: Machine, dt: float) -> None:
    """After an accepted step: handle the events that are due, keep the samples, and predict the next event."""
    events = machine.events
    has_line, events.must_sample = not events.must_sample, 0
    events.next_event_time = events.watch_limit = math.inf
    events.since_event += dt
    for k in range(len(machine.switches)):
        switch = machine.switches[k]
        switch.event_count = 0
        if machine.settings.hold_switches:
            continue
        sample = event_function(machine, switch)
        switch.since_event += dt
        if switch.mode == SLIDING:
            end_sliding(machine, k, sample, dt)
        elif has_crossed(switch, sample):
            switch.earliness = max(switch.earliness + min(crossing_time(switch, sample, dt) - dt, 0.0), 0.0)
            handle_event(machine, k)
        elif has_line and look_ahead(machine, switch, sample, dt):
            handle_event(machine, k)
        if switch.since_event == 0:
            sample = event_function(machine, switch)
            if switch.sample_point == 1 and switch.mode != SLIDING and switch.expected_duration > 0:
                events.next_event_time = min(events.next_event_time, switch.expected_duration)
        switch.last_sample, switch.sample_age = sample, (1 - switch.sample_point) * dt
