"""Finds when switches flip."""

import math
from typing import Any

from sundeck.engine.solver.machine import CLOSED, OPEN, SLIDING, Machine

RETURN = 1800.0  # s: a switch with no dead band slides if it flips back within this
LINGER = 300.0  # s: and stops sliding once its duty has been 0 or 1 for this long


def margin(machine: Machine, switch: Any) -> float:
    """How far the reading is from flipping the switch."""
    values = machine.values
    reading = values[switch.reading]
    return values[switch.on] - reading if switch.mode == OPEN else reading - values[switch.off]


def tripped(switch: Any, distance: float) -> bool:
    return distance < 0 if switch.mode == OPEN else switch.mode == CLOSED and distance <= 0


def crossing(switch: Any, distance: float, dt: float) -> float:
    """When, from the start of the step, the line through the last reading and this one reaches the threshold."""
    if distance >= switch.margin:
        return math.inf
    return (switch.lag * dt + switch.age) * switch.margin / (switch.margin - distance) - switch.age


def has_band(machine: Machine, switch: Any) -> bool:
    return machine.values[switch.on] > machine.values[switch.off]


def flip(machine: Machine, switch: Any) -> None:
    """A switch that flips straight back slides instead."""
    chatters = switch.flips > 0 or (switch.rested < RETURN and not has_band(machine, switch))
    set_mode(machine, switch, SLIDING if chatters and not machine.status.hold else CLOSED + OPEN - switch.mode)
    switch.flips += 1
    switch.rested = 0.0
    machine.status.fresh = 1


def set_mode(machine: Machine, switch: Any, mode: int) -> None:
    status = machine.status
    status.sliding += int(mode == SLIDING) - int(switch.mode == SLIDING)
    switch.mode = mode
    machine.values[switch.duty] = 0.5 if mode == SLIDING else mode
    status.steady, status.switched = 0.0, 1
    status.regime = 0
    for other in machine.switches:
        status.regime = (3 * status.regime + other.mode) % 1_000_003


def flip_tripped(machine: Machine) -> bool:
    """Flip each switch whose reading is past its threshold."""
    flipped = False
    for switch in machine.switches:
        if not tripped(switch, margin(machine, switch)):
            continue
        if machine.status.hold and switch.flips >= machine.values[switch.limit]:
            continue
        flip(machine, switch)
        flipped = True
    return flipped


def first_flip(machine: Machine, dt: float, foresee: bool) -> float:
    """When the first switch flips in the step just tried, if its reading shows that, or with `foresee` points to it."""
    first = dt
    for switch in machine.switches:
        if switch.mode != SLIDING:
            distance = margin(machine, switch)
            if tripped(switch, distance):
                first = min(first, switch.lag * dt, crossing(switch, distance, dt))
            elif foresee:
                first = min(first, crossing(switch, distance, dt))
    return first


def note_readings(machine: Machine, dt: float) -> None:
    """After an accepted step: keep the readings, foresee the next flip, and make those that are due."""
    status = machine.status
    known, status.fresh, status.horizon = not status.fresh, 0, math.inf
    cut_short = status.offset + dt < status.step - 1e-6
    for switch in machine.switches:
        switch.flips = 0
        if status.hold:
            continue
        distance = margin(machine, switch)
        switch.rested += dt
        if switch.mode == SLIDING:
            if machine.values[switch.duty] != (1.0 if distance > 0 else 0.0):
                switch.rested = 0.0
            elif switch.rested >= LINGER or has_band(machine, switch):
                set_mode(machine, switch, CLOSED if distance > 0 else OPEN)
                distance, switch.rested = margin(machine, switch), 0.0
        elif tripped(switch, distance):
            flip(machine, switch)
        elif known and (cut_short or switch.lag == 1):  # one step's weather says little about the next one's
            status.horizon = min(status.horizon, crossing(switch, distance, dt) - dt)
        switch.margin, switch.age = distance, (1 - switch.lag) * dt
