"""Advances a machine through time: tries a step, shortens it until it can be accepted, and records it."""

from sundeck.engine.solver.error_control import (
    accept_error,
    begin_estimate,
    can_estimate,
    choose_regime,
    estimate_is_due,
)
from sundeck.engine.solver.events import TIME_ROUNDING, accept_events, first_event_time, handle_crossings
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.recording import check_step, record_excursions, record_step, record_unconverged
from sundeck.engine.solver.records import COMMIT, REPORT
from sundeck.engine.solver.segments import run_segment
from sundeck.engine.solver.series import interpolate_series
from sundeck.engine.solver.sliding import find_duties
from sundeck.engine.solver.step_size import is_shortest, propose_step, step_allowed_by_states, update_step_limit
from sundeck.engine.solver.tears import accept_tears, predict_tears
from sundeck.engine.solver.trial import call_trial

FINE_TOLERANCE = 0.03  # of the usual one, or the loops' residuals would hide the small error of a duty or of a step
FAILED_STEP_FACTOR = 0.25  # shortens a step whose loops or duties did not converge
INSTANT = 0.01  # s: the means over so short a step stand for the values at its start
MAX_REJECTIONS = 6  # of one step, after which the shortest step is taken


def try_step(machine: Machine, dt: float) -> bool:
    """Solve a step of `dt` seconds in the present modes, and return whether its loops and duties converged."""
    settings, trial, sliding = machine.settings, machine.trial, machine.events.sliding_count > 0
    tolerance = settings.tolerance * (FINE_TOLERANCE if sliding or trial.is_estimate else 1.0)
    is_final = machine.clock.interval >= machine.clock.final_interval
    trial.dt, trial.max_correction = dt, tolerance
    trial.tolerance = min(tolerance, settings.final_tolerance) if is_final else tolerance
    interpolate_series(machine, dt)
    call_trial(machine, dt)
    duties_found = not sliding or (not machine.failure.kind and find_duties(machine, dt))
    return duties_found and trial.converged == 1


def find_step(machine: Machine) -> float:
    """Try ever shorter steps until one can be accepted, and return its length. Its values are then in the machine.

    If an estimate of the error is due, a step that could be accepted is only noted, and its first half is taken.
    """
    choose_regime(machine)
    min_step, dt, rejections = machine.settings.min_step, propose_step(machine), 0
    is_whole = estimate_is_due(machine, dt)
    machine.trial.is_estimate = is_whole or machine.error_control.halves_left > 0
    predict_tears(machine, dt)
    while True:
        solved = try_step(machine, dt)
        if machine.settings.hold_switches or is_shortest(machine, dt):
            if machine.failure.kind or not handle_crossings(machine):
                return dt
            machine.error_control.halves_left = 0  # the whole step did not have this event
            continue
        allowed = FAILED_STEP_FACTOR * dt
        if solved:
            allowed = min(first_event_time(machine, dt, rejections == 0), step_allowed_by_states(machine, dt))
        if allowed > dt - 0.5 * min_step:
            if not is_whole or not can_estimate(dt):
                return dt
            begin_estimate(machine, dt)
            dt, is_whole = 0.5 * dt, False
            continue
        rejections += 1
        dt = max(allowed, min_step) if rejections < MAX_REJECTIONS else min_step


def accept_step(machine: Machine, dt: float) -> None:
    """Record the step that was last tried, and make its end the start of the next one. This may fail."""
    values, converged = machine.values, machine.trial.converged == 1
    run_segment(machine, len(machine.segments) + REPORT, dt)
    check_step(machine)
    if machine.failure.kind:
        return
    if not converged:
        record_unconverged(machine)
    record_step(machine, dt)
    record_excursions(machine, dt)
    run_segment(machine, len(machine.segments) + COMMIT, dt)
    if machine.failure.kind:
        return
    accept_tears(machine, dt, converged)
    accept_events(machine, dt)
    accept_error(machine, dt)
    update_step_limit(machine, dt)
    for state in machine.states:
        values[state.value] = values[state.end]


def look(machine: Machine) -> None:
    """Work out all values at the start of the next step, for components that sample them."""
    trial = machine.trial
    trial.dt, trial.tolerance, trial.max_correction = INSTANT, machine.settings.tolerance, 0.0
    predict_tears(machine, INSTANT)
    interpolate_series(machine, INSTANT)
    call_trial(machine, INSTANT)
    if not machine.failure.kind:
        run_segment(machine, len(machine.segments) + REPORT, INSTANT)


def advance(machine: Machine) -> None:
    """Take steps until the clock's stop, a pause or a failure."""
    clock = machine.clock
    if clock.only_looks:
        look(machine)
        return
    while clock.interval < clock.stop_interval:
        dt = find_step(machine)
        if not machine.failure.kind:
            accept_step(machine, dt)
        if machine.failure.kind:
            return
        machine.counts.steps += 1
        clock.offset += dt
        if clock.offset > machine.settings.grid_step - TIME_ROUNDING:
            clock.interval, clock.offset = clock.interval + 1, 0.0
            if machine.counts.trials >= clock.pause_trials:
                return
