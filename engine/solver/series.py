"""The series, within a step that is split."""

import math

from sundeck.engine.contract.equations import clip
from sundeck.engine.solver.machine import Machine


def read_sources(machine: Machine, offset: float, dt: float) -> None:
    """Give each series its mean over part of the step, as a straight line that keeps the whole step's mean."""
    values, series, row, step = machine.values, machine.series, machine.status.row, machine.status.step
    part = dt != step
    for k in range(len(machine.sources)):
        source = machine.sources[k]
        value = series[k, row + 1]
        if part or source.end:
            slope = source.rate * step
            if math.isnan(slope):
                # The monotonised central slope: the line stays between its neighbours' means.
                behind, ahead = value - series[k, row], series[k, row + 2] - value
                most = 2 * min(abs(behind), abs(ahead)) if behind * ahead > 0 else 0.0
                slope = clip(0.5 * (behind + ahead), -most, most)
            value += slope * ((offset + 0.5 * dt) / step - 0.5)
            if source.end:
                values[source.end] = value + slope * 0.5 * dt / step
        values[source.slot] = value
