"""What every way of solving a loop shares: measuring the mismatch at its tears, and moving its guesses."""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.segments import execute

# A flow, a power or a signal agrees to this share of its largest value, for each kelvin that a temperature may differ.
RELATIVE_SCALE = 0.01
TREND_STEP, LONG_TREND = 900.0, 0.7  # over more seconds than that, only this share of a trend is expected to go on


def measure(machine: Machine, tear: Any, dt: float, first: bool) -> float:
    """Set a tear's residual after a pass, and give its size in kelvin.

    A torn stream is asked to hand on the heat that earlier mismatches left in it, so the tolerance loses no energy.
    """
    values = machine.values
    result = values[tear.result]
    residual, most = result - values[tear.guess], machine.status.payback
    if tear.relative and 1 < tear.weight * RELATIVE_SCALE * abs(result) < math.inf:
        tear.weight = 1 / (RELATIVE_SCALE * abs(result))
    if first:
        capacity = values[tear.flow] * values[tear.cp] * dt
        if tear.relative:
            most /= tear.weight
        tear.payback = clip(tear.owed / capacity, -most, most) if capacity > 0 else 0.0
    if tear.relative and result == 0:  # nothing may trickle through what is shut
        tear.residual = residual
        return max(abs(residual) * tear.weight, 1.0 if residual else 0.0)
    tear.residual = residual + tear.payback
    return abs(tear.residual) * tear.weight


def mismatch(machine: Machine, index: int, dt: float, first: bool) -> float:
    """Run the loop once, and give its worst residual in kelvin; infinity if the run failed or is undefined."""
    execute(machine, index, dt)
    loop = machine.segments[index]
    worst = overall = 0.0
    for k in range(loop.first_tear, loop.first_tear + loop.tears):
        tear = machine.tears[k]
        tear.previous = tear.residual
        size = measure(machine, tear, dt, first)
        worst, overall = max(worst, size), overall + size
    return worst if overall < math.inf and not machine.status.failure else math.inf


def shift(machine: Machine, tear: Any, move: float) -> float:
    """Move a guess, within its limits. Gives how far it went."""
    values = machine.values
    guess = values[tear.guess]
    moved = guess + move
    if tear.relative:
        moved = clip(moved, tear.low, tear.high) if values[tear.result] else 0.0
    values[tear.guess] = moved
    return moved - guess


def settle_tears(machine: Machine, dt: float, converged: bool) -> None:
    """After an accepted step: note what each tear owes, and guess at the next step."""
    values, status = machine.values, machine.status
    if converged:
        for tear in machine.tears:
            tear.owed += values[tear.flow] * values[tear.cp] * dt * (values[tear.result] - values[tear.guess])
    trend = 0.0 if dt != status.steady else 1.0 if dt <= TREND_STEP else LONG_TREND
    for tear in machine.tears:
        guess = tear.best + trend * (tear.best - tear.accepted)
        if tear.relative:
            guess = clip(guess, tear.low, tear.high) if values[tear.result] else 0.0
        values[tear.guess], tear.accepted = guess, tear.best
    status.steady = dt
