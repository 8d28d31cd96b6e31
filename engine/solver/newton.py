"""The damped Newton method, for loops on which the quicker methods stall.

Each iteration forms the Jacobian J of the residual by forward differences, solves J s = -r, and takes the first of
x + s, x + s/2, x + s/4, ... that makes the sum of the squared residuals smaller. Near a solution the whole step is
taken, and convergence is quadratic down to the error of the differences. Variables and residuals are scaled by the
tears' weights, so all numbers here are in kelvin.

The method can be caught where the residual is least but not zero, as where a flow that drives itself collapses.
So an iteration that gains little is followed by damped substitution, which drifts on as the real system would.

Dennis and Schnabel (1983), Numerical Methods for Unconstrained Optimization and Nonlinear Equations.
"""

import math
from typing import Any

from sundeck.engine.contract.equations import clip
from sundeck.engine.contract.parameters import Array
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import NO_FAILURE
from sundeck.engine.solver.tears import evaluate_loop, move_guess

MAX_ITERATIONS = 12
MAX_HALVINGS = 8
LEAST_GAIN = 0.8  # an iteration must leave less than this of the sum of the squared residuals
DRIFT_PASSES, DRIFT_DAMPING = 16, 0.5
DIFFERENCE = 1e-3  # K, for the Jacobian: far above rounding errors, and below the usual tolerance
MAX_STEP = 200.0  # K, so that a loop with no solution is not "solved" at a temperature of millions
MIN_PIVOT = 1e-6  # stands in for a smaller one; the Jacobian of an idle circuit is singular
NEGLIGIBLE = 1e-4  # K: a flow or a power below this is set to zero, which Newton's steps would only approach

# The scratch space has a row for each column of -J, and then these.
STEP, START, WEIGHT = range(3)
SCRATCH_VECTORS = 3


def solve_linear(rows: Array, n: int) -> None:
    """Gauss-Jordan elimination with partial pivoting. `rows[:n]` are the columns; the solution replaces `rows[n]`."""
    for column in range(n):
        pivot = column
        for i in range(column, n):
            if abs(rows[column, i]) > abs(rows[column, pivot]):
                pivot = i
        divisor = rows[column, pivot]
        if abs(divisor) < MIN_PIVOT:
            divisor = MIN_PIVOT
        for j in range(n, column - 1, -1):
            rows[j, column], rows[j, pivot] = rows[j, pivot], rows[j, column]
        for j in range(n, column, -1):
            rows[j, column] /= divisor
            for i in range(n):
                if i != column:
                    rows[j, i] -= rows[column, i] * rows[j, column]


def squared_residual(tears: Any, n: int) -> float:
    total = 0.0
    for i in range(n):
        total += (tears[i].residual * tears[i].weight) ** 2
    return total


def linearise(machine: Machine, segment: int, dt: float) -> bool:
    """Put x, r and -J at the present guesses into the scratch space. Returns False if the loop cannot be evaluated."""
    loop, values, rows = machine.segments[segment], machine.values, machine.scratch
    n, tears = loop.tear_count, machine.tears[loop.first_tear :]
    residual, start, weight = rows[n + STEP], rows[n + START], rows[n + WEIGHT]
    for i in range(n):
        weight[i], start[i] = tears[i].weight, values[tears[i].guess]
        residual[i] = tears[i].residual * weight[i]
    for j in range(n):
        difference = DIFFERENCE if start[j] + DIFFERENCE / weight[j] <= tears[j].high else -DIFFERENCE
        values[tears[j].guess] = start[j] + difference / weight[j]
        norm = evaluate_loop(machine, segment, dt, False)
        values[tears[j].guess] = start[j]
        if norm == math.inf:
            return False
        for i in range(n):
            rows[j, i] = (residual[i] - tears[i].residual * weight[i]) / difference
    return True


def line_search(machine: Machine, segment: int, dt: float, squared_before: float) -> float:
    """Halve the step until the residual falls, and return the residual's norm at the new guesses."""
    loop, rows = machine.segments[segment], machine.scratch
    n, tears = loop.tear_count, machine.tears[loop.first_tear :]
    step, start, weight = rows[n + STEP], rows[n + START], rows[n + WEIGHT]
    norm = math.inf
    for halvings in range(MAX_HALVINGS + 1):
        machine.failure.kind = NO_FAILURE  # a step that is too long may take a component out of its range
        for i in range(n):
            guess = start[i] + clip(step[i], -MAX_STEP, MAX_STEP) * 0.5**halvings / weight[i]
            if tears[i].is_relative:
                guess = clip(guess, tears[i].low, tears[i].high) if abs(guess) * weight[i] > NEGLIGIBLE else 0.0
            machine.values[tears[i].guess] = guess
        norm = evaluate_loop(machine, segment, dt, False)
        if norm <= machine.trial.tolerance or (norm < math.inf and squared_residual(tears, n) < squared_before):
            break
    return norm


def drift(machine: Machine, segment: int, dt: float) -> float:
    """Move the guesses along their residuals for as long as these keep their direction. Returns the residual's norm."""
    loop = machine.segments[segment]
    n, tears, norm = loop.tear_count, machine.tears[loop.first_tear :], math.inf
    before = machine.scratch[n + STEP]
    for _ in range(DRIFT_PASSES):
        for i in range(n):
            before[i] = tears[i].residual * tears[i].weight ** 2
            move_guess(machine, tears[i], DRIFT_DAMPING * tears[i].residual)
        norm, along = evaluate_loop(machine, segment, dt, False), 0.0
        for i in range(n):
            along += before[i] * tears[i].residual
        if not (machine.trial.tolerance < norm < math.inf and along > 0):
            break
    return norm


def newton(machine: Machine, segment: int, dt: float) -> bool:
    """Iterate a loop from the solution of the last step, and return whether it converged."""
    loop, values = machine.segments[segment], machine.values
    n, tears = loop.tear_count, machine.tears[loop.first_tear :]
    for i in range(n):
        values[tears[i].guess] = tears[i].solution = tears[i].last_solution
    norm = evaluate_loop(machine, segment, dt, True)
    for _ in range(MAX_ITERATIONS):
        if norm <= machine.trial.tolerance or norm == math.inf:
            break
        squared = squared_residual(tears, n)
        if not linearise(machine, segment, dt):
            return False
        solve_linear(machine.scratch, n)
        norm = line_search(machine, segment, dt, squared)
        if machine.trial.tolerance < norm < math.inf and squared_residual(tears, n) > LEAST_GAIN * squared:
            norm = drift(machine, segment, dt)
        for i in range(n):
            tears[i].solution = values[tears[i].guess]
    return norm <= machine.settings.tolerance  # a trial may aim for less, but need not reach it
