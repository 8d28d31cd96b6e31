"""Adds an accepted step to the history, the reports and the audit."""

import math

from sundeck.engine.solver.machine import BACKWARDS, UNDEFINED, Machine
from sundeck.engine.solver.segments import execute


def inspect(machine: Machine, dt: float) -> None:
    """Work out the reports' expressions. Fail if anything that is kept is not a number, or a flow runs backwards."""
    values, status = machine.values, machine.status
    execute(machine, status.report, dt)
    overall = 0.0
    for k in range(len(machine.checked)):
        slots = machine.checked[k]
        overall += (values[slots[0]] + values[slots[1]]) + (values[slots[2]] + values[slots[3]])
    if not abs(overall) < math.inf:
        status.failure = UNDEFINED
    for slot in machine.flows:
        if values[slot] < -1e-9:
            status.failure, status.culprit = BACKWARDS, slot


def tally(machine: Machine, dt: float) -> None:
    values, status = machine.values, machine.status
    row = status.row if status.per_row == 1 else status.row // status.per_row
    share = dt / (status.step * status.per_row)
    day = machine.days[status.row]
    begun = status.offset > 0 or status.row > row * status.per_row
    for k in range(len(machine.recorded)):
        mean = values[machine.recorded[k]] * share
        machine.history[k, row] = machine.history[k, row] + mean if begun else mean
    for k in range(len(machine.summed)):
        machine.sums[day, k] += values[machine.summed[k]] * dt
    for k in range(len(machine.peaked)):
        peak = machine.peaked[k]
        machine.peaks[day, k] = values[peak.slot] if peak.last else max(machine.peaks[day, k], values[peak.slot])
    for power in machine.powers:
        power.total += values[power.slot] * dt
    for stream in machine.streams:
        stream.total += values[stream.flow] * (values[stream.t_in] - values[stream.t_out]) * dt
    for histogram in machine.histograms:
        value = values[histogram.value]
        for k in range(histogram.first, histogram.last - 1):
            if machine.edges[k] <= value < machine.edges[k + 1]:
                machine.bins[machine.months[day], k] += values[histogram.weight] * dt
                break
