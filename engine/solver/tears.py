"""What the methods for algebraic loops share: the residual at the tears, and the guess for the next step.

A loop that is cut open at its tears is a function g, and the methods seek its fixed point x = g(x). The residual is
r(x) = g(x) + correction - x. Its norm is the largest |r| times the tear's weight, which is in kelvin.

A torn stream that is accepted with g(x) different from x has received more or less heat than it passed on. That energy
is carried to the next steps, where `correction` adds it to the stream. So energy is conserved at any tolerance.
"""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.segments import run_segment

RELATIVE_SCALE = 0.01  # for a flow, a power or a signal, this share of its largest value counts as one kelvin
SHORT_STEP = 900.0  # s: over steps up to this long, the solution is expected to keep its trend
LONG_STEP_TREND = 0.7  # the share of the trend that is expected to go on over longer steps


def update_residual(machine: Machine, tear: Any, dt: float, first_pass: bool) -> float:
    """Set a tear's residual after a pass through its loop, and return its size in kelvin."""
    values = machine.values
    result = values[tear.result]
    residual, max_correction = result - values[tear.guess], machine.trial.max_correction
    if tear.is_relative and 1 < tear.weight * RELATIVE_SCALE * abs(result) < math.inf:
        tear.weight = 1 / (RELATIVE_SCALE * abs(result))
    if first_pass:  # the correction is then held, so that the methods see one smooth function
        capacity = values[tear.flow] * values[tear.cp] * dt
        if tear.is_relative:
            max_correction /= tear.weight
        tear.correction = clip(tear.carried_energy / capacity, -max_correction, max_correction) if capacity > 0 else 0.0
    if tear.is_relative and result == 0:  # nothing may trickle through what is shut
        tear.residual = residual
        return max(abs(residual) * tear.weight, 1.0 if residual else 0.0)
    tear.residual = residual + tear.correction
    return abs(tear.residual) * tear.weight


def evaluate_loop(machine: Machine, segment: int, dt: float, first_pass: bool) -> float:
    """Make one pass through a loop, and return the residual's norm: infinity if a stage failed or gave no number."""
    run_segment(machine, segment, dt)
    loop = machine.segments[segment]
    norm = total = 0.0
    for k in range(loop.first_tear, loop.first_tear + loop.tear_count):
        size = update_residual(machine, machine.tears[k], dt, first_pass)
        norm, total = max(norm, size), total + size
    return norm if total < math.inf and not machine.failure.kind else math.inf


def within_limits(machine: Machine, tear: Any, guess: float) -> float:
    if tear.is_relative:
        return clip(guess, tear.low, tear.high) if machine.values[tear.result] else 0.0
    return guess


def move_guess(machine: Machine, tear: Any, change: float) -> float:
    """Change a guess as far as its limits allow, and return the change that was made."""
    before = machine.values[tear.guess]
    after = machine.values[tear.guess] = within_limits(machine, tear, before + change)
    return after - before


def accept_tears(machine: Machine, dt: float, converged: bool) -> None:
    """After an accepted step: carry the energy of the residuals, and note the trend of the solution."""
    values, step_size = machine.values, machine.step_size
    if converged:  # what an unconverged loop loses is left for the audit to show
        for tear in machine.tears:
            tear.carried_energy += values[tear.flow] * values[tear.cp] * dt * (values[tear.result] - values[tear.guess])
    per_second = 2 / (dt + step_size.last_smooth_step) if step_size.last_smooth_step > 0 else 0.0
    for tear in machine.tears:
        tear.trend, tear.last_solution = (tear.solution - tear.last_solution) * per_second, tear.solution
    step_size.trend_span, step_size.last_smooth_step = dt + step_size.last_smooth_step, dt


def predict_tears(machine: Machine, dt: float) -> None:
    """Set the first guesses for a step of `dt`, from the middle of the last step to the middle of this one.

    A trend is followed for no longer than the two steps took from which it comes.
    """
    last, span = machine.step_size.last_smooth_step, machine.step_size.trend_span
    ahead = min(0.5 * (last + dt), span) * (1.0 if dt <= SHORT_STEP else LONG_STEP_TREND) if last else 0.0
    for tear in machine.tears:
        machine.values[tear.guess] = within_limits(machine, tear, tear.last_solution + ahead * tear.trend)
