"""Anderson acceleration, for loops with many tears. The cost of a pass grows only in proportion to their number.

Let the columns of F be the last few changes of the weighted residual, and those of G the changes of g that went with
them. Each iteration is

    gamma = argmin |r - F gamma|,    x <- g(x) - G gamma.

The least-squares problem is solved through F = Q R, which grows by one step of modified Gram-Schmidt in each pass. The
same operations are applied to G, so R is never stored: x <- g(x) - (G / R) Q' r. The history restarts when it is full.
On a linear loop the method is equivalent to GMRES.

Walker and Ni (2011), Anderson acceleration for fixed-point iterations, SIAM J. Numer. Anal. 49, 1715-1735.
"""

import math
from typing import Any

from sundeck.engine.contract.parameters import Array
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.tears import evaluate_loop, move_guess

MAX_PASSES = 60
DEPTH = 12  # columns of the history
MIN_NEW_SHARE = 1e-8  # of a column's squared length that must be new; with less, F is nearly singular and restarts

# Rows of the scratch space: the columns of Q, the columns of G / R, the last residual, and the last change of x.
Q, G, LAST_RESIDUAL, LAST_STEP = 0, DEPTH, 2 * DEPTH, 2 * DEPTH + 1
SCRATCH_ROWS = LAST_STEP + 1


def extend_history(rows: Array, tears: Any, n: int, count: int) -> int:
    """Add the last pass to a history of `count` columns, and return the new count."""
    new_q, new_g = rows[Q + count], rows[G + count]
    length = remaining = 0.0  # squared
    for i in range(n):
        new_q[i] = (tears[i].residual - rows[LAST_RESIDUAL, i]) * tears[i].weight
        new_g[i] = rows[LAST_STEP, i] + tears[i].residual - rows[LAST_RESIDUAL, i]
        length += new_q[i] ** 2
    for column in range(count):
        projection = 0.0
        for i in range(n):
            projection += new_q[i] * rows[Q + column, i]
        for i in range(n):
            new_q[i] -= projection * rows[Q + column, i]
            new_g[i] -= projection * rows[G + column, i]
    for i in range(n):
        remaining += new_q[i] ** 2
    if not remaining > MIN_NEW_SHARE * length:
        return 0
    for i in range(n):
        new_q[i] /= math.sqrt(remaining)
        new_g[i] /= math.sqrt(remaining)
    return count + 1


def anderson(machine: Machine, segment: int, dt: float) -> bool:
    """Iterate a loop from its present guesses, and return whether it converged."""
    loop, rows = machine.segments[segment], machine.scratch
    n, tears, step = loop.tear_count, machine.tears[loop.first_tear :], rows[LAST_STEP]
    count = 0
    for passes in range(MAX_PASSES):
        norm = evaluate_loop(machine, segment, dt, passes == 0)
        if norm == math.inf:
            return False
        if norm <= machine.trial.tolerance:
            for i in range(n):
                tears[i].solution = machine.values[tears[i].guess] + tears[i].residual
            return True

        if passes > 0:
            count = extend_history(rows, tears, n, count if count < DEPTH else 0)
        for i in range(n):
            step[i] = rows[LAST_RESIDUAL, i] = tears[i].residual
        for column in range(count):
            gamma = 0.0
            for i in range(n):
                gamma += rows[Q + column, i] * tears[i].residual * tears[i].weight
            for i in range(n):
                step[i] -= gamma * rows[G + column, i]
        for i in range(n):
            step[i] = move_guess(machine, tears[i], step[i])
    return False
