"""Finds the duty fractions that hold chattering switches on their thresholds."""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.native.calls import call
from sundeck.engine.solver.machine import SLIDING, Machine

PRECISION = 1e-3
JOINT_ROUNDS = 8
SINGLE_ROUNDS = 20
SWEEPS = 4


def trial(machine: Machine, dt: float) -> bool:
    call(machine.status.trial, machine.status.table, dt)
    return machine.status.solved == 1


def nudge(machine: Machine, switch: Any, dt: float, alone: bool) -> bool:
    """One safeguarded secant step on a switch's duty. False if the duty is right as it is."""
    values = machine.values
    duty, error = values[switch.duty], values[switch.reading] - values[switch.off]
    reach = dt if switch.lag == 1 else 1.0  # a state moves further in a longer step
    if abs(duty - switch.tried) > 0:
        switch.slope = (error - switch.error) / (duty - switch.tried) / reach
    switch.tried, switch.error = duty, error
    bound = 1.0 if error > 0 else 0.0
    if duty == bound:
        return False
    target = duty - error / (switch.slope * reach) if switch.slope < 0 else bound
    if switch.slope < 0 and abs(target - duty) < PRECISION and 0 < target < 1:
        return False
    target = clip(target, 0.0, 1.0)
    if alone:  # with other duties moving, a bracket would go stale
        if error > 0:
            switch.low = duty
        else:
            switch.high = duty
        if switch.high - switch.low < PRECISION:
            return False
        if not switch.low < target < switch.high:
            target = bound if switch.high - switch.low > 1 else 0.5 * (switch.low + switch.high)
    values[switch.duty], machine.status.switched = target, 1
    return True


def find_duties(machine: Machine, dt: float) -> tuple[bool, bool]:
    """Try the step. Gives whether its loops converged, and whether the duties were found.

    All sliding switches move together first, which serves when they hardly affect each other; then one at a time.
    """
    switches, status = machine.switches, machine.status
    count = len(switches)
    converged = trial(machine, dt)
    if status.sliding == 0 or status.failure:
        return converged, True
    quiet = 0
    for turn in range(-1, SWEEPS * count):
        first, last = (0, count) if turn < 0 else (turn % count, turn % count + 1)
        alone = turn >= 0 or status.sliding == 1
        before = machine.values[switches[first].duty]
        for k in range(first, last):
            switches[k].low, switches[k].high, switches[k].tried = -1.0, 2.0, math.nan
        for _ in range(SINGLE_ROUNDS if alone else JOINT_ROUNDS):
            moved = False
            for k in range(first, last):
                if switches[k].mode == SLIDING and nudge(machine, switches[k], dt, alone):
                    moved = True
            if not moved:
                break
            converged = trial(machine, dt)
            if status.failure:
                return False, True
        still = turn >= 0 and abs(machine.values[switches[first].duty] - before) < 5 * PRECISION
        quiet = quiet + 1 if still else 0
        if (turn < 0 and not moved) or quiet >= count:
            return converged, True
    return converged, False
