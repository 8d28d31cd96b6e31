"""Event location, sliding and the step limit, on a lump that relaxes towards 40 °C when heated and 0 °C when not."""

import math

import numpy as np
import pytest

from sundeck.engine.solver import sliding
from sundeck.engine.solver.driver import advance
from sundeck.engine.solver.events import crossing_time, set_mode
from sundeck.engine.solver.records import CLOSED, OPEN, SLIDING
from sundeck.engine.solver.trial import call_trial
from tests.solver.problems import Switched, observed_order

TIME_CONSTANT = 1e4


def relaxed(x, duties, dt):
    return 40 * duties + (x - 40 * duties) * math.exp(-dt / TIME_CONSTANT)


def thermostat(start, low, high, hours, **options):
    system = Switched([start], relaxed, np.negative, [-low], [-high], hours, **options)
    advance(system.machine)
    return system


def test_events_are_located_at_the_analytic_times():
    """From 25 °C it cools to 18 °C. Each half cycle between 18 and 22 °C then takes the same time."""
    times = thermostat(25, 18, 22, 6).changes()
    assert times[0] == pytest.approx(TIME_CONSTANT * math.log(25 / 18), abs=12)
    assert np.diff(times) == pytest.approx([TIME_CONSTANT * math.log(22 / 18)] * 9, abs=24)


def test_the_events_of_a_mean_are_located_where_it_moves_in_a_straight_line():
    ramp = Switched([25], lambda x, duties, dt: x + (duties - 0.5) * dt / 500, np.negative, -18, -22, 6, of_means=True)
    advance(ramp.machine)
    assert np.diff([0, *ramp.changes()]) == pytest.approx([7000, 4000, 4000, 4000], abs=30)


def test_an_event_costs_only_a_few_trials():
    system = thermostat(25, 18, 22, 48)
    assert system.machine.counts.trials < 48 + 7 * len(system.changes())


def test_an_event_on_a_straight_line_is_predicted():
    ramp = Switched([25], lambda x, duties, dt: x - (1 - duties) * dt / 1000, np.negative, -18, -22, 2)
    advance(ramp.machine)
    assert ramp.changes() == pytest.approx([7000], abs=10)
    repeated = ramp.machine.counts.trials - ramp.machine.counts.steps - ramp.estimates()
    assert repeated <= 1, "only the trial at the event is repeated"


def test_the_estimate_of_an_events_time_is_of_second_order():
    def error(dt):
        switch = thermostat(25, 0, 1, 0).machine.switches[0]
        switch.last_sample, switch.sample_age = math.exp(0.3 * dt / 1000) - 1, 0.0
        return abs(crossing_time(switch, math.exp(-0.7 * dt / 1000) - 1, dt) - 0.3 * dt)

    assert math.log2(error(20) / error(10)) == pytest.approx(2, abs=0.02)


def test_held_switches_change_only_between_intervals():
    system = Switched([25], relaxed, np.negative, [-18], [-22], 6)
    system.machine.settings.hold_switches = 1
    advance(system.machine)
    assert [time for time, _, _ in system.steps] == [3600 * (k + 1) for k in range(6)]
    assert system.changes()


def test_a_switch_with_no_dead_band_slides_at_the_equivalent_control():
    system = thermostat(12, 10, 10, 4)
    _, duties, states = system.steps[-1]
    assert system.machine.switches[0].mode == SLIDING
    assert (duties[0], states[0]) == (pytest.approx(10 / 40, abs=2e-3), pytest.approx(10, abs=0.02))
    assert system.machine.counts.steps < 40, "chattering at the shortest step would take over 1,000"


@pytest.mark.parametrize(("set_point", "mode"), [(45, CLOSED), (-5, OPEN)])
def test_sliding_ends_when_no_duty_can_hold_the_threshold(set_point, mode):
    system = thermostat(10, 10, 10, 2)
    machine, switch = system.machine, system.machine.switches[0]
    assert switch.mode == SLIDING
    machine.values[[switch.on, switch.off]] = -set_point
    machine.clock.interval = 0
    advance(machine)
    assert (switch.mode, machine.values[switch.duty], machine.events.sliding_count) == (mode, mode, 0)


def duties_for(errors, count):
    """Solves errors(duties) = 0. Returns the duties of every trial."""
    tried = []
    system = Switched([0] * count, lambda x, duties, dt: tried.append(duties) or duties, errors, 0, 0, 1)
    for k in range(count):
        set_mode(system.machine, k, SLIDING)
    call_trial(system.machine, 60.0)
    assert sliding.find_duties(system.machine, 60.0)
    return np.array(tried)


def test_a_duty_converges_with_the_order_of_the_secant_method(monkeypatch):
    monkeypatch.setattr(sliding, "DUTY_TOLERANCE", 1e-14)
    errors = abs(duties_for(lambda d: 2 - np.exp(d), 1)[:, 0] - math.log(2))
    assert observed_order(errors[errors > 1e-13][-3:]) == pytest.approx(1.618, abs=0.15)


def test_bisection_finds_a_duty_where_the_secant_method_would_not():
    tried = duties_for(lambda d: -np.tanh(200 * (d - 0.8137)), 1)
    assert tried[-1] == pytest.approx([0.8137], abs=2e-3)


def test_duties_that_hardly_interact_are_found_together():
    wanted = np.linspace(0.1, 0.9, 10)
    tried = duties_for(lambda d: wanted - d + 1e-3 * (wanted - d).sum(), 10)
    assert tried[-1] == pytest.approx(wanted, abs=2e-3)
    assert len(tried) <= 5


def test_duties_that_interact_strongly_are_found_one_at_a_time():
    wanted = np.array([0.3, 0.7, 0.45])
    tried = duties_for(lambda d: np.tanh(50 * (wanted - d + 0.1 * (wanted - d).sum())), 3)
    assert tried[-1] == pytest.approx(wanted, abs=5e-3)
    assert len(tried) > sliding.MAX_JOINT_ITERATIONS + 1


def test_a_step_is_limited_by_how_far_a_state_may_move():
    system = thermostat(0, 50, 60, 3, duties=[CLOSED], max_change=1.0)
    changes = np.diff([0, *(states[0] for _, _, states in system.steps)])
    assert changes.max() <= 1.5
    assert len(changes) - system.estimates() < 1.5 * changes.sum()
    repeated = system.machine.counts.trials - len(changes) - system.estimates()
    assert repeated <= 1, "after the first rejection, each step suggests the next"


def street(houses):
    """Lumps with different time constants, each under its own thermostat."""
    constants = TIME_CONSTANT * np.linspace(1, 2, houses)

    def step(x, duties, dt):
        return 40 * duties + (x - 40 * duties) * np.exp(-dt / constants)

    system = Switched([20] * houses, step, np.negative, -18, -22, 12)
    advance(system.machine)
    return system


def test_many_thermostats_share_their_steps_and_still_keep_their_bands():
    few, many = street(40), street(400)
    assert many.machine.counts.trials < 1.5 * few.machine.counts.trials
    duties, states = (np.array([step[k] for step in many.steps]) for k in (1, 2))
    at_events = states[:-1][duties[1:] != duties[:-1]]
    misses = abs(at_events - 20) - 2
    assert len(at_events) > 10 * many.machine.counts.steps
    assert abs(misses).max() <= 0.2 * 4
    assert abs(misses.mean()) < 0.03 * 4, "early and late events balance"


def test_a_mean_that_only_just_reaches_its_threshold_is_seen():
    """A sine whose peaks pass the threshold for 40 minutes, across the end of an hour. No hour's mean reaches it."""

    def watch(time):
        return np.cos(2 * math.pi * (time - 3 * 3600) / (8 * 3600))

    level = math.cos(2 * math.pi * 1200 / (8 * 3600))
    system = Switched([0], lambda x, duties, dt: x + dt, watch, level, level - 1e-3, 5, of_means=True)
    advance(system.machine)
    assert system.changes() == pytest.approx([9600, 12000], abs=300)
