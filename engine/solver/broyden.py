"""Broyden's "good" method, for loops with few tears.

With H an approximation to the inverse of the Jacobian of -r, each iteration is

    s = H r(x),    x <- x + s,    y = r(x before) - r(x),    H <- H + (s - H y) (s' W H) / (s' W H y),

where W is the diagonal matrix of the squared weights. H starts as the identity, which is successive substitution. It is
kept from step to step, so most steps need two to four passes. Convergence is superlinear, and a linear loop with n
tears is solved within 2n iterations.

A vector is one value of `Lanes`, and H is stored by columns.

Broyden (1965), A class of methods for solving nonlinear simultaneous equations, Math. Comp. 19, 577-593.
"""

import math
from typing import Any

from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH, Lanes, any_above, filled, load, store, total
from sundeck.engine.solver.hashing import scattered
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.segments import run_segment
from sundeck.engine.solver.tears import SHORT_STEP, move_guess, update_residual

MAX_TEARS = WIDTH
RESTART_AFTER = 8  # passes, after which the kept H is judged to be of no help
MAX_PASSES = 2 * RESTART_AFTER
MIN_DENOMINATOR = 1e-6  # of s' W s; with a smaller one the update would make H nearly singular, and is skipped

# The Jacobian depends on the modes of the switches and on the length of the step, so a loop keeps several H.
INVERSES = 256  # a power of two
SHORTEST_CLASS, CLASS_WIDTH, LENGTH_CLASSES = 120.0, 700.0, 8  # steps under 120 s form a class, then every 700 s

PROPOSED, TAKEN, WEIGHTED = range(3)  # rows of the scratch space: H r, then s within the tears' limits, then W s


def kept_inverse(machine: Machine, loop: Any, dt: float) -> Array:
    length_class = 0 if dt < SHORTEST_CLASS else min(1 + int(dt * (1 / CLASS_WIDTH)), LENGTH_CLASSES - 1)
    key = LENGTH_CLASSES * machine.events.mode_hash + length_class
    index = scattered(key) & (INVERSES - 1)
    return machine.inverses[loop.first_inverse + index * loop.tear_count * WIDTH :]


def reset_inverse_jacobian(inverse: Array, n: int) -> None:
    for i in range(n):
        store(inverse, i * WIDTH, filled(0.0))
        inverse[i * WIDTH + i] = 1.0


def update_inverse_jacobian(inverse: Array, n: int, scratch: Array, last_step: Lanes, step: Lanes) -> Lanes:
    """Make the rank-one update of H. `last_step` and `step` are the old H times the last and the present residual.

    Returns the new H times the present residual.
    """
    s, weighted_s, h_y = load(scratch[TAKEN], 0), load(scratch[WEIGHTED], 0), last_step - step
    denominator, least = total(weighted_s * h_y), MIN_DENOMINATOR * total(weighted_s * s)
    if not any_above(denominator * denominator, least * least):
        return step
    direction = (s - h_y) / denominator
    for i in range(n):
        column = load(inverse, i * WIDTH)
        store(inverse, i * WIDTH, column + direction * total(weighted_s * column))
    return step + direction * total(weighted_s * step)


def broyden(machine: Machine, segment: int, dt: float) -> bool:
    """Iterate a loop from its present guesses, and return whether it converged."""
    loop, values, scratch = machine.segments[segment], machine.values, machine.scratch
    n, tears, inverse = loop.tear_count, machine.tears[loop.first_tear :], kept_inverse(machine, loop, dt)
    last_step = filled(0.0)
    store(scratch[TAKEN], 0, last_step)
    store(scratch[WEIGHTED], 0, last_step)

    for passes in range(MAX_PASSES):
        # This is `evaluate_loop`, with H r formed in the same sweep: the solver spends most of its own time here.
        run_segment(machine, segment, dt)
        step, norm, all_sizes = filled(0.0), 0.0, 0.0
        for i in range(n):
            size = update_residual(machine, tears[i], dt, passes == 0)
            step += load(inverse, i * WIDTH) * tears[i].residual
            norm, all_sizes = max(norm, size), all_sizes + size
        if machine.failure.kind or not all_sizes < math.inf:
            break
        if norm <= machine.trial.tolerance:
            # Over short steps the solution moves so little that one more iterate, which is free, improves its trend.
            store(scratch[PROPOSED], 0, step)
            for i in range(n):
                tear = tears[i]
                tear.solution = values[tear.result] if dt > SHORT_STEP else values[tear.guess] + scratch[PROPOSED, i]
            return True

        if passes == RESTART_AFTER:
            reset_inverse_jacobian(inverse, n)
            step = filled(0.0)
            for i in range(n):
                step += load(inverse, i * WIDTH) * tears[i].residual
        elif passes > 0:
            step = update_inverse_jacobian(inverse, n, scratch, last_step, step)
        store(scratch[PROPOSED], 0, step)
        last_step = step
        for i in range(n):
            taken = scratch[TAKEN, i] = move_guess(machine, tears[i], scratch[PROPOSED, i])
            scratch[WEIGHTED, i] = taken * tears[i].weight ** 2
    reset_inverse_jacobian(inverse, n)
    return False
