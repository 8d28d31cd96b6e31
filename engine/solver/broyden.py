"""Broyden's method, for loops with few tears. It remembers its inverse Jacobian, so most steps take two passes."""

import math

from sundeck.engine.contract.parameters import Array
from sundeck.engine.lanes import WIDTH, Lanes, any_above, filled, load, store, total
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.segments import execute
from sundeck.engine.solver.sizes import REGIMES
from sundeck.engine.solver.tears import TREND_STEP, measure, shift

PASSES = 8
SCATTER = 2654435761  # Knuth's multiplier, so that similar regimes do not share a Jacobian
MOVE, MADE, WEIGHTED = range(3)  # rows of the scratch space: the move that is due, the last one, and that weighted


def learn(inverse: Array, n: int, scratch: Array, before: Lanes, move: Lanes) -> Lanes:
    """Correct the inverse, and the `move` that it now asks for, by how that differs from the one `before`."""
    made, weighted, expected = load(scratch[MADE], 0), load(scratch[WEIGHTED], 0), before - move
    divisor, least = total(weighted * expected), 1e-6 * total(weighted * made)
    if not any_above(divisor * divisor, least * least):
        return move
    correction = (made - expected) / divisor
    for i in range(n):
        column = load(inverse, i * WIDTH)
        store(inverse, i * WIDTH, column + correction * total(weighted * column))
    return move + correction * total(weighted * move)


def forget(inverse: Array, n: int) -> None:
    """Back to plain substitution."""
    for i in range(n):
        store(inverse, i * WIDTH, filled(0.0))
        inverse[i * WIDTH + i] = 1.0


def broyden(machine: Machine, index: int, dt: float) -> bool:
    loop, status, values, scratch = machine.segments[index], machine.status, machine.values, machine.scratch
    n, tears = loop.tears, machine.tears[loop.first_tear :]
    # One inverse for each combination of switches and class of step length.
    length = 0 if dt < 120 else min(1 + int(dt * (1 / 700)), 7)
    regime = (((8 * status.regime + length) * SCATTER) >> 16) & (REGIMES - 1)
    inverse = machine.inverses[loop.memory + regime * n * WIDTH :]
    before = filled(0.0)
    store(scratch[MADE], 0, before)
    store(scratch[WEIGHTED], 0, before)

    for count in range(2 * PASSES):
        execute(machine, index, dt)
        move, worst, overall = filled(0.0), 0.0, 0.0
        for i in range(n):
            size = measure(machine, tears[i], dt, count == 0)
            move += load(inverse, i * WIDTH) * tears[i].residual
            worst, overall = max(worst, size), overall + size
        if status.failure or not overall < math.inf:
            break
        if worst <= status.tolerance:
            store(scratch[MOVE], 0, move)
            for i in range(n):
                tear = tears[i]
                tear.best = values[tear.result] if dt > TREND_STEP else values[tear.guess] + scratch[MOVE, i]
            return True

        if count == PASSES:  # what it remembers is no help here
            forget(inverse, n)
            move = filled(0.0)
            for i in range(n):
                move += load(inverse, i * WIDTH) * tears[i].residual
        elif count > 0:
            move = learn(inverse, n, scratch, before, move)
        store(scratch[MOVE], 0, move)
        before = move
        for i in range(n):
            made = scratch[MADE, i] = shift(machine, tears[i], scratch[MOVE, i])
            scratch[WEIGHTED, i] = made * tears[i].weight ** 2
    forget(inverse, n)
    return False
