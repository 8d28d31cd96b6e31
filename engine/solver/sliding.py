"""Sliding modes: switches that would chatter run at the duty that holds them on their thresholds.

The duty d of a sliding switch is Utkin's equivalent control. It solves e(d) = watched(d) - off = 0 for d from 0 to 1,
where each value of e costs one trial of the step. The root is found by the secant method, whose order is 1.6, with
bisection whenever its step leaves the bracket. The slope is kept from step to step, so two trials mostly suffice.

Several duties are first moved together (Jacobi), which serves when they hardly affect each other. If that fails, they
are solved for one at a time (Gauss-Seidel).

Filippov (1964), Differential equations with discontinuous right-hand side, AMS Translations 42, 199-231.
"""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import SLIDING
from sundeck.engine.solver.trial import call_trial

DUTY_TOLERANCE = 1e-3
SWEEP_TOLERANCE = 5 * DUTY_TOLERANCE  # a duty that a sweep moves by less than this counts as settled
OWN_MOVE = 0.3
MAX_JOINT_ITERATIONS = 8
MAX_SINGLE_ITERATIONS = 20  # bisection alone reaches the tolerance in 10
MAX_SWEEPS = 4
NO_LOW, NO_HIGH = -1.0, 2.0  # the ends of a bracket that are not known yet


def secant_step(machine: Machine, switch: Any, dt: float, bracketed: bool, largest: float) -> bool:
    """Move a switch's duty towards its root. Returns False if it is there, or is at the limit nearest to it.

    `largest` is the largest move of any duty before this trial.
    A much smaller move tells nothing of the switch's own slope.
    """
    values = machine.values
    duty, error = values[switch.duty], values[switch.watched] - values[switch.off]
    scale = dt if switch.sample_point == 1 else 1.0  # a state moves further in a longer step
    if abs(duty - switch.last_duty) > (OWN_MOVE * largest if switch.slope < 0 else 0.0):
        switch.slope = (error - switch.last_error) / (duty - switch.last_duty) / scale
    switch.last_duty, switch.last_error = duty, error
    limit = 1.0 if error > 0 else 0.0
    if duty == limit:
        return False
    target = duty - error / (switch.slope * scale) if switch.slope < 0 else limit
    if switch.slope < 0 and abs(target - duty) < DUTY_TOLERANCE and 0 < target < 1:
        return False
    target = clip(target, 0.0, 1.0)
    if bracketed:
        if error > 0:
            switch.low = duty
        else:
            switch.high = duty
        if switch.high - switch.low < DUTY_TOLERANCE:
            return False
        if not switch.low < target < switch.high:
            target = limit if switch.high - switch.low > 1 else 0.5 * (switch.low + switch.high)
    values[switch.duty], machine.trial.duties_changed = target, 1
    return True


def largest_move(machine: Machine, first: int, stop: int) -> float:
    """Of some switches' duties, before the last trial."""
    largest = 0.0
    for k in range(first, stop):
        move = abs(machine.values[machine.switches[k].duty] - machine.switches[k].last_duty)
        largest = move if move > largest else largest
    return largest


def iterate_duties(machine: Machine, first: int, stop: int, dt: float, alone: bool) -> bool:
    """Move the sliding ones among some switches together, and return whether they came to rest.

    Only a duty that moves `alone` is bracketed: other duties would move its root out of the bracket.
    """
    switches = machine.switches
    for k in range(first, stop):
        switches[k].low, switches[k].high, switches[k].last_duty = NO_LOW, NO_HIGH, math.nan
    for _ in range(MAX_SINGLE_ITERATIONS if alone else MAX_JOINT_ITERATIONS):
        moved, largest = False, largest_move(machine, first, stop)
        for k in range(first, stop):
            if switches[k].mode == SLIDING and secant_step(machine, switches[k], dt, alone, largest):
                moved = True
        if not moved:
            return True
        call_trial(machine, dt)
        if machine.failure.kind:
            break
    return False


def find_duties(machine: Machine, dt: float) -> bool:
    """After a trial of the step, repeat it until all duties are right, and return whether they are."""
    switches, count = machine.switches, len(machine.switches)
    if iterate_duties(machine, 0, count, dt, machine.events.sliding_count == 1):
        return True
    settled = 0
    for turn in range(MAX_SWEEPS * count):
        if machine.failure.kind:
            break
        k = turn % count
        before = machine.values[switches[k].duty]
        iterate_duties(machine, k, k + 1, dt, True)
        settled = settled + 1 if abs(machine.values[switches[k].duty] - before) < SWEEP_TOLERANCE else 0
        if settled >= count:
            return True
    return False
