"""Checks an accepted step, and adds it to the history, the reports, the audit and the monitors."""

import math

from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.records import NOT_A_NUMBER, REVERSE_FLOW

FLOW_ROUNDING = 1e-9  # kg/s


def check_step(machine: Machine) -> None:
    """Fail if anything that is kept is not a number, or if a flow runs backwards."""
    values, failure = machine.values, machine.failure
    total = 0.0
    for k in range(len(machine.checked)):
        slots = machine.checked[k]
        total += (values[slots[0]] + values[slots[1]]) + (values[slots[2]] + values[slots[3]])
    if not abs(total) < math.inf:
        failure.kind = NOT_A_NUMBER
    for slot in machine.flows:
        if values[slot] < -FLOW_ROUNDING:
            failure.kind, failure.flow = REVERSE_FLOW, slot


def record_unconverged(machine: Machine) -> None:
    """Count the step. Of the first such step, keep the time and the tear with the largest residual."""
    unconverged, loop = machine.unconverged, machine.segments[machine.trial.unconverged_segment]
    unconverged.count += 1
    if unconverged.count == 1:
        unconverged.time = machine.clock.interval * machine.settings.grid_step + machine.clock.offset
        largest = -1.0
        for k in range(loop.first_tear, loop.first_tear + loop.tear_count):
            tear = machine.tears[k]
            if abs(tear.residual) * tear.weight > largest:
                largest, unconverged.tear, unconverged.residual = abs(tear.residual) * tear.weight, k, tear.residual


def record_excursions(machine: Machine, dt: float) -> None:
    values = machine.values
    for alarm in machine.alarms:
        alarm.seconds += values[alarm.slot] * dt
    for monitor in machine.monitors:
        value = values[monitor.value]
        counts = (
            monitor.low < value < monitor.high if monitor.is_inside else value < monitor.low or value > monitor.high
        )
        if counts and abs(values[monitor.active]) > FLOW_ROUNDING:
            monitor.steps += 1
            if value < monitor.low:
                monitor.below, monitor.lowest = monitor.below + dt, min(monitor.lowest, value)
            else:
                monitor.above, monitor.highest = monitor.above + dt, max(monitor.highest, value)


def record_step(machine: Machine, dt: float) -> None:
    values, interval, per_row = machine.values, machine.clock.interval, machine.settings.intervals_per_row
    row = interval if per_row == 1 else interval // per_row
    share = dt / (machine.settings.grid_step * per_row)
    day = machine.days[interval]
    row_has_begun = machine.clock.offset > 0 or interval > row * per_row
    for k in range(len(machine.recorded)):
        mean = values[machine.recorded[k]] * share
        machine.history[k, row] = machine.history[k, row] + mean if row_has_begun else mean
    for output in machine.observed:
        output.total += values[output.slot] * dt
    for k in range(len(machine.summed)):
        machine.sums[day, k] += values[machine.summed[k]] * dt
    for k in range(len(machine.peaked)):
        peak = machine.peaked[k]
        value = values[peak.slot]
        machine.peaks[day, k] = value if peak.keeps_last else max(machine.peaks[day, k], value)
    throughput = 0.0
    for power in machine.powers:
        power.total += values[power.slot] * dt
        throughput += abs(values[power.slot])
    for stream in machine.streams:
        cooling = values[stream.flow] * (values[stream.t_in] - values[stream.t_out])
        stream.total += cooling * dt
        throughput += abs(cooling) * values[stream.cp]
    machine.error_control.throughput = throughput
    for histogram in machine.histograms:
        value = values[histogram.value]
        for k in range(histogram.first_edge, histogram.stop_edge - 1):
            if machine.edges[k] <= value < machine.edges[k + 1]:
                machine.bins[machine.months[day], k] += values[histogram.weight] * dt
                break
