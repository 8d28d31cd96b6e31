"""Error control: chooses steps from estimates of the local error, which it gets by step doubling.

Components see each other's means over a step, so the energy that they exchange has a local error of c dt^3. To measure
it, a step is solved whole, and is then taken in two halves. The difference in each energy flow of the audit is the
estimate. This asks nothing of a component, and the whole step is the only work that is thrown away.

Doing so at every step would triple the cost. But c depends mainly on the regime: on the modes of the switches, the time
since the last event, the part of the day, and how much power is flowing. So each regime keeps a running mean of c for
each flow, which is measured on its first visits and then on a few of the later ones. The mean keeps the sign, because
errors that cancel do no harm to a total. A regime's steps have the length at which c dt^3 is the allowed error.

All steps are allowed the same error, since that needs the fewest steps for a given sum of errors. The sum is held to a
share of the system's largest energy flow. An error in one flow passes on to others, so a small flow is allowed more
than that share of itself, but less than a large one.

A store's profile can be wrong while the energy that it exchanges is still right, so the states' ends are compared too.
That only keeps long steps from misleading: the shorter ones are left to the energies, if the system has any.

Hairer, Nørsett and Wanner (1993), Solving Ordinary Differential Equations I, on Richardson extrapolation.
"""

import math

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.events import TIME_ROUNDING
from sundeck.engine.solver.hashing import scattered
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.series import part_of_day
from sundeck.engine.solver.tolerances import MIN_STEP

MEMORY = 0.98  # the weight that a regime's earlier estimates keep at each new one
MAX_GAP = 32  # steps of a regime between its estimates
IDLE_GAP = 3 * MAX_GAP  # the same where the grid limits the step, and not the error
LEEWAY = 1.2  # on the step that the error allows: equal parts of an interval mostly fall well short of their limit
SHORTEST_STEP = 30.0  # s, that the error may ask for. Events are not located closely enough to gain from shorter ones
WATCHES_FOR_STATES = 1.5  # watch steps: the shortest that the states may ask for
LEAST_MEAN_STEP = 800.0  # s: a run with more steps than this gives is cycling, and its errors mostly cancel
OWN_WEIGHT, LEAST_WEIGHT = 3.0, 0.15  # a flow's size for its allowed error: times its own, and at least of the largest
LEAST_ENERGY, LEAST_STATE = 1.0, 1.0  # in SI units: in a system at rest, rounding is not to be measured against nothing

MAX_SWITCHES = 24  # more have so many patterns of modes that none would come again
EARLY, LATE = 60.0, 900.0  # s since an event, which divide the regimes
LEVELS = 8  # of the power that flows, each twice the one before
MAX_PROBES = 8


def step_allowed_by_error(machine: Machine) -> float:
    """In the present regime."""
    regime = machine.regimes[machine.error_control.regime]
    return LEEWAY * regime.step if regime.estimates else math.inf


def find_regime(machine: Machine, key: int) -> int:
    """The place of a key in the hash table of regimes. If the table is crowded there, it shares another's."""
    place, mask = scattered(key), len(machine.regimes) - 1
    for probe in range(MAX_PROBES):
        regime = machine.regimes[(place + probe) & mask]
        if regime.key == key or not regime.key:
            regime.key = key
            return (place + probe) & mask
    return place & mask


def choose_regime(machine: Machine) -> None:
    """Before a step. The halves of an estimate stay in the regime of the whole, and fixed steps need none."""
    control, events = machine.error_control, machine.events
    if control.halves_left or machine.settings.hold_switches:
        return
    key, bound = LEVELS * part_of_day(machine), control.largest_flow
    for _ in range(LEVELS - 1):
        key, bound = key + int(control.throughput > bound), 2 * bound
    if len(machine.switches) <= MAX_SWITCHES:
        age = int(events.since_event >= EARLY) + int(events.since_event >= LATE)
        key += 4 * LEVELS * (3 * events.mode_hash + age)
    control.regime = find_regime(machine, key + 1)


def estimate_is_due(machine: Machine, dt: float) -> bool:
    """Whether the next step, of `dt`, is to be solved whole and then in halves."""
    control = machine.error_control
    if control.halves_left or machine.settings.hold_switches or not can_estimate(dt):
        return False
    if not (len(machine.states) or machine.error_rates.shape[1]):
        return False
    regime = machine.regimes[control.regime]
    regime.wait -= 1
    return regime.wait < 0


def can_estimate(dt: float) -> bool:
    return dt > 2 * MIN_STEP


def begin_estimate(machine: Machine, dt: float) -> None:
    """Note what the totals of the audit would be after the step that was just solved. Its halves come next."""
    values, control = machine.values, machine.error_control
    for power in machine.powers:
        power.total_if_whole = power.total + values[power.slot] * dt
    for stream in machine.streams:
        stream.total_if_whole = stream.total + values[stream.flow] * (values[stream.t_in] - values[stream.t_out]) * dt
    for state in machine.states:
        state.end_if_whole = values[state.end]
    control.half_step, control.halves_left = 0.5 * dt, 2


def totals(machine: Machine, k: int) -> tuple[float, float]:
    """Of one of the audit's energy flows, in J: as it is, and as it would be after the whole step."""
    if k < len(machine.powers):
        return machine.powers[k].total, machine.powers[k].total_if_whole
    stream = machine.streams[k - len(machine.powers)]
    return stream.total * machine.values[stream.cp], stream.total_if_whole * machine.values[stream.cp]


def step_for_energies(machine: Machine, dt: float) -> float:
    """Add this estimate's errors of the energy flows to the regime's, and return the step that they allow."""
    control = machine.error_control
    rates, rate, largest = machine.error_rates[control.regime], 0.0, LEAST_ENERGY
    for k in range(len(rates)):
        largest = max(largest, abs(totals(machine, k)[0]))
    for k in range(len(rates)):
        total, if_whole = totals(machine, k)
        rates[k] = MEMORY * rates[k] + (total - if_whole) / dt
        rate = max(rate, abs(rates[k]) / clip(OWN_WEIGHT * abs(total) / largest, LEAST_WEIGHT, 1.0))
    control.largest_flow = largest / control.elapsed
    mean_step = max(control.elapsed / control.steps, LEAST_MEAN_STEP)
    return step_with_error(machine, rate, machine.settings.error_share * control.largest_flow * mean_step)


def step_for_states(machine: Machine, dt: float) -> float:
    """The same for the states, each of whose errors is taken relative to the largest value that it has had."""
    regime, error = machine.regimes[machine.error_control.regime], 0.0
    for state in machine.states:
        end = machine.values[state.end]
        state.size = max(state.size, abs(end), LEAST_STATE)
        error = max(error, abs(end - state.end_if_whole) / state.size)
    regime.state_rate = MEMORY * regime.state_rate + error / dt
    step = step_with_error(machine, regime.state_rate, machine.settings.state_error)
    return max(step, machine.settings.watch_step * WATCHES_FOR_STATES) if machine.error_rates.shape[1] else step


def step_with_error(machine: Machine, rate: float, allowed: float) -> float:
    """Where c dt^3 is the allowed error. `rate` is the regime's sum of c dt^2."""
    squared_step = machine.regimes[machine.error_control.regime].squared_step
    return (allowed * squared_step / rate) ** (1 / 3) if rate > 0 else math.inf


def finish_estimate(machine: Machine) -> None:
    """Compare the two halves with the whole step, and set the regime's step from the difference."""
    regime, dt = machine.regimes[machine.error_control.regime], 2 * machine.error_control.half_step
    regime.squared_step = MEMORY * regime.squared_step + dt * dt
    regime.step = max(min(step_for_energies(machine, dt), step_for_states(machine, dt)), SHORTEST_STEP)
    regime.estimates += 1
    gap = IDLE_GAP if regime.step > 2 * machine.settings.grid_step else MAX_GAP
    regime.wait = min(regime.estimates * regime.estimates // 4, gap)


def accept_error(machine: Machine, dt: float) -> None:
    """After an accepted step and its events: finish an estimate, or give it up if an event has come between."""
    control = machine.error_control
    control.elapsed += dt
    control.steps += 1
    if control.halves_left:
        control.halves_left -= 1
        if abs(dt - control.half_step) > TIME_ROUNDING or (control.halves_left and machine.events.since_event == 0):
            control.halves_left, machine.regimes[control.regime].wait = 0, 2
        elif not control.halves_left:
            finish_estimate(machine)
