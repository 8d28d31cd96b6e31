"""Anderson acceleration, for loops with many tears: a pass costs in proportion to their number."""

import math

from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.sizes import DEPTH
from sundeck.engine.solver.tears import mismatch, shift

PASSES = 60


def anderson(machine: Machine, dt: float) -> None:
    index = machine.status.segment
    loop, tears = machine.segments[index], machine.tears
    n, first = loop.tears, loop.first_tear
    # Rows hold orthonormal changes of the scaled residual; DEPTH rows on, the changes of the result that go with them.
    rows = machine.scratch
    kept = 0
    for count in range(PASSES):
        worst = mismatch(machine, index, dt, count == 0)
        if worst == math.inf:
            return
        if worst <= machine.status.tolerance:
            for k in range(first, first + n):
                tears[k].best = machine.values[tears[k].guess] + tears[k].residual
            machine.status.solved = 1
            return

        if count > 0:
            kept = kept if kept < DEPTH else 0
            before = after = 0.0
            for i in range(n):
                tear = tears[first + i]
                rows[kept, i] = (tear.residual - tear.previous) * tear.weight
                rows[DEPTH + kept, i] = tear.move + tear.residual - tear.previous
                before += rows[kept, i] ** 2
            for other in range(kept):
                overlap = 0.0
                for i in range(n):
                    overlap += rows[kept, i] * rows[other, i]
                for i in range(n):
                    rows[kept, i] -= overlap * rows[other, i]
                    rows[DEPTH + kept, i] -= overlap * rows[DEPTH + other, i]
            for i in range(n):
                after += rows[kept, i] ** 2
            if after > 1e-8 * before:
                for i in range(n):
                    rows[kept, i] /= math.sqrt(after)
                    rows[DEPTH + kept, i] /= math.sqrt(after)
                kept += 1
            else:
                kept = 0

        for i in range(n):
            tears[first + i].move = tears[first + i].residual
        for other in range(kept):
            weight = 0.0
            for i in range(n):
                weight += rows[other, i] * tears[first + i].residual * tears[first + i].weight
            for i in range(n):
                tears[first + i].move -= weight * rows[DEPTH + other, i]
        for k in range(first, first + n):
            tears[k].move = shift(machine, tears[k], tears[k].move)
