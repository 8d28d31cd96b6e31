"""One trial of a step: all components are solved, with each switch's duty held as it is.

The trial is compiled apart from the driver, and the rarer methods apart from the trial, so that a deck compiles only
what it needs. They reach each other through `call`, and pass their results in the machine's records.
"""

from typing import Any

from sundeck.engine.chains import call
from sundeck.engine.solver.anderson import anderson
from sundeck.engine.solver.broyden import MAX_TEARS, broyden
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.newton import newton
from sundeck.engine.solver.records import NO_FAILURE, WATCH
from sundeck.engine.solver.segments import run_segment


def run_anderson(machine: Machine, dt: float) -> None:
    machine.loop.converged = anderson(machine, machine.loop.segment, dt)


def run_newton(machine: Machine, dt: float) -> None:
    machine.loop.converged = newton(machine, machine.loop.segment, dt)


def call_method(machine: Machine, code: Any, segment: int, dt: float) -> bool:
    machine.failure.kind = NO_FAILURE  # a failure in the method before may be due to a wild guess
    machine.loop.segment = segment
    call(code, machine.methods.table, dt)
    return machine.loop.converged == 1


def solve_loop(machine: Machine, segment: int, dt: float) -> bool:
    if machine.segments[segment].tear_count <= MAX_TEARS:
        converged = broyden(machine, segment, dt)
    else:
        converged = call_method(machine, machine.methods.anderson, segment, dt)
    return converged or call_method(machine, machine.methods.newton, segment, dt)


def run_trial(machine: Machine, dt: float) -> None:
    """Solve the segments in order, up to and including that which computes what the switches watch."""
    trial, failure = machine.trial, machine.failure
    machine.counts.trials += 1
    failure.kind = NO_FAILURE
    converged = True
    for segment in range(0 if trial.duties_changed else 1, len(machine.segments) + WATCH + 1):
        if machine.segments[segment].tear_count == 0:
            run_segment(machine, segment, dt)
        elif not solve_loop(machine, segment, dt):
            converged, trial.unconverged_segment = False, segment
        if failure.kind:
            converged = False
            break
    trial.converged = converged
    trial.duties_changed = failure.kind != NO_FAILURE  # the first segment may be the one that failed


def call_trial(machine: Machine, dt: float) -> bool:
    """Try a step of `dt` seconds, and return whether all loops converged."""
    call(machine.methods.trial, machine.methods.table, dt)
    return machine.trial.converged == 1


SEPARATELY_COMPILED = {"trial": run_trial, "anderson": run_anderson, "newton": run_newton}  # by field of `methods`
