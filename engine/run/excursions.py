"""A run's monitors as the solver's records, and the warnings that follow from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.member import Member
from sundeck.engine.plan.monitors import Kind, Monitor
from sundeck.engine.plan.program import Program
from sundeck.engine.solver.records import MONITOR
from sundeck.reading.units import unit

SHORTEST = 18.0  # s, which shows as 0.01 h
TEMPERATURE_SLACK = 0.05  # K beyond a limit, which a loop's residual or an event's timing may give
SLACK = 1e-3  # the same for any other quantity, as a share of the limit or of 1
LEAST_PARTLY_ON = 0.01  # of the run's time
OTHERS_NAMED = 3
_TOO_HOT = "Boiling is not modelled; limit the heat, or give the circuit's fluid its pressure or its t_max"
_TOO_COLD = "Freezing is not modelled; add a cut-out, or give the circuit's fluid its concentration or its t_min"


def hours(seconds: float) -> str:
    return f"{seconds / 3600:,.{0 if seconds > 36000 else 2}f} h"


class _Watch(NamedTuple):
    """A monitor with one case's limits."""

    monitor: Monitor
    low: float
    high: float
    subject: str


class _Excursion(NamedTuple):
    watch: _Watch
    is_high: bool
    seconds: float
    extreme: float
    steps: int


class Excursions:
    """`records` are for the machine. They leave out the monitors that this case's constants show to be needless."""

    def __init__(self, program: Program, values: Array, instances: Mapping[Member, Any]) -> None:
        self._watches: list[_Watch] = []
        rows, number, is_steady = [], values.item, program.is_steady
        for monitor in program.monitors:
            low, high, subject = number(monitor.low), number(monitor.high), monitor.about
            if monitor.member:
                low, high, subject = getattr(instances[monitor.member], monitor.about)
            is_inside = monitor.kind is Kind.DUTY
            least, most = (low, high) if is_inside else (low - _slack(monitor, low), high + _slack(monitor, high))
            value = number(monitor.value)
            counts = least < value < most if is_inside else value < least or value > most
            never = is_steady(monitor.value) and not counts
            if not (never or (is_steady(monitor.active) and not number(monitor.active))):
                self._watches.append(_Watch(monitor, low, high, subject))
                rows.append((monitor.value, monitor.active, least, most, is_inside, 0, 0.0, 0.0, math.inf, -math.inf))
        self._blank = np.array(rows, MONITOR)
        self.records = self._blank.copy()

    def clear(self) -> None:
        self.records[:] = self._blank

    def warnings(self, duration: float) -> list[str]:
        """One for each group and side. `duration` is that of the run so far, in s."""
        groups: dict[tuple[object, bool], list[_Excursion]] = {}
        for found in self._found(duration):
            groups.setdefault((found.watch.monitor.group, found.is_high), []).append(found)
        return [_describe(found) for found in groups.values()]

    def _found(self, duration: float) -> Iterator[_Excursion]:
        for k in self.records["steps"].nonzero()[0].tolist():
            watch, record = self._watches[k], self.records[k]
            kind = watch.monitor.kind
            least = LEAST_PARTLY_ON * duration if kind is Kind.DUTY else 0.0 if kind is Kind.INTEGRATOR else SHORTEST
            for is_high, seconds, extreme in ((False, "below", "lowest"), (True, "above", "highest")):
                if record[seconds] and record[seconds] >= least:
                    yield _Excursion(
                        watch, is_high, float(record[seconds]), float(record[extreme]), int(record["steps"])
                    )


def _slack(monitor: Monitor, limit: float) -> float:
    return TEMPERATURE_SLACK if monitor.unit == "degC" else SLACK * max(abs(limit), 1.0)


def _describe(group: Sequence[_Excursion]) -> str:
    kind = group[0].watch.monitor.kind
    is_ranked_by_time = kind in (Kind.DUTY, Kind.INTEGRATOR)
    worst = max(group, key=lambda one: one.seconds if is_ranked_by_time else one.extreme * (1 if one.is_high else -1))
    watch, name, time = worst.watch, worst.watch.monitor.name, hours(worst.seconds)
    if kind is Kind.DUTY:
        return (
            f"{name} was partly on for {time}, and {watch.subject} took the mean of on and off as a steady value. "
            "Switch with a dead band to have each cycle simulated, or wire a demand to what modulates"
        )
    others = list(dict.fromkeys(f'"{one.watch.monitor.name}"' for one in group if one.watch.monitor.name != name))
    more = f" and {len(others) - OTHERS_NAMED:,} more" * (len(others) > OTHERS_NAMED)
    also = f" (also {', '.join(others[:OTHERS_NAMED])}{more})" * bool(others)
    if kind is Kind.INTEGRATOR:
        return (
            f'in {worst.steps:,} steps the derivatives of "{name}"{also} failed their error test at the shortest '
            "substep; make any jump in them a Switch, and look for a state that runs away"
        )
    shown = unit(watch.monitor.unit)
    limit, extreme = (
        f"{shown.from_si(value):.4g} {shown.text.replace('degC', '°C')}".strip()
        for value in (watch.high if worst.is_high else watch.low, worst.extreme)
    )
    what = f"was {'above' if worst.is_high else 'below'} {limit} for {time}, and reached {extreme}"
    if kind is Kind.CUT:
        return f'"{name}"{also} {what}; it was taken as {limit}. If that is meant, write it with clip()'
    if kind is Kind.DECLARED:
        return f'"{name}"{also} {what}, which is outside the range that it is declared for'
    subject = f'the {watch.subject} {"at" if kind is Kind.FLUID else "in"} "{name}"{also}'
    return (
        f"{subject} {what}. {_TOO_HOT if worst.is_high else _TOO_COLD}" if shown.text == "degC" else f"{subject} {what}"
    )
