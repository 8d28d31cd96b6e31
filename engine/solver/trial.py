"""One trial of a step: every component, with each switch's duty as it stands.

It is compiled apart from the driver, and the rarer methods apart from it, so that a deck compiles only what it needs.
"""

from sundeck.engine.native.calls import call
from sundeck.engine.solver.broyden import broyden
from sundeck.engine.solver.machine import RUNNING, Machine
from sundeck.engine.solver.segments import execute
from sundeck.engine.solver.sizes import MOST_TEARS


def solve_by(machine: Machine, method: int, index: int, dt: float) -> bool:
    status = machine.status
    status.failure, status.segment, status.solved = RUNNING, index, 0  # a failure may be due to a wild guess
    call(method, status.table, dt)
    return status.solved == 1


def trial(machine: Machine, dt: float) -> None:
    """Solve all segments in order, then take the switches' readings. Sets `solved` if every loop converged."""
    status = machine.status
    status.trials += 1
    status.failure = RUNNING
    converged = True
    for index in range(0 if status.switched else 1, status.watch + 1):
        tears = machine.segments[index].tears
        if tears == 0:
            execute(machine, index, dt)
        else:
            few = tears <= MOST_TEARS
            solved = broyden(machine, index, dt) if few else solve_by(machine, status.anderson, index, dt)
            if not (solved or solve_by(machine, status.newton, index, dt)):
                converged, status.stuck = False, index
        if status.failure:
            converged = False
            break
    status.solved, status.switched = converged, status.failure
